//! Rows of classical sums that never leave machine words.

use todd_arith::integer::{push_signed, push_unsigned};

use crate::Format;

/// The row that a `SumReport` writes for s(p, q) = top/bottom in machine words, in any format but LaTeX.
#[inline]
pub fn push_classical_row(
    format: Format,
    out: &mut Vec<u8>,
    (p, q): (i64, u64),
    (top, bottom): (i128, u128),
) {
    let around: Option<[&[u8]; 3]> = match format {
        Format::Json => Some([
            br#"{"schema":"todd.sum/1","p":""#,
            br#"","q":""#,
            br#"","sums":[{"i":1,"j":1,"value":""#,
        ]),
        Format::Csv => Some([b"", b",", b",1,1,"]),
        _ => None,
    };
    if let Some([before_p, before_q, before_value]) = around {
        out.extend_from_slice(before_p);
        push_signed(out, p.into());
        out.extend_from_slice(before_q);
        push_unsigned(out, q.into());
        out.extend_from_slice(before_value);
    }
    push_signed(out, top);
    if bottom != 1 {
        out.push(b'/');
        push_unsigned(out, bottom);
    }
    if format == Format::Json {
        out.extend_from_slice(br#""}]}"#);
    }
    out.push(b'\n');
}

#[cfg(test)]
mod tests {
    use todd_dedekind::Sums;
    use todd_dedekind::tuned::{WORD_LIMIT, classical_words};

    use super::*;
    use crate::{Report, SumReport};

    #[test]
    fn rows_in_words_are_the_plain_rows() {
        let pairs = [
            (3, 7),
            (-5, 12),
            (0, 1),
            (1, 29),
            (1, WORD_LIMIT - 1),
            (i64::MIN, WORD_LIMIT - 1),
        ];
        for format in [Format::Text, Format::Json, Format::Csv, Format::Gp] {
            let (mut fast, mut plain) = (Vec::new(), Vec::new());
            classical_words(&pairs, |p, q, top, bottom| {
                push_classical_row(format, &mut fast, (p, q), (top, bottom))
            });
            for (p, q) in pairs {
                let report =
                    SumReport::compute(&Sums::index(1, 1).unwrap(), p.into(), q.into(), false)
                        .unwrap();
                report.write_row(format, &mut plain).unwrap();
            }
            assert_eq!(String::from_utf8(fast), String::from_utf8(plain));
        }
    }
}
