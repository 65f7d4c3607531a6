//! The fast path for rows of the plainest kind: `[-]p`, one separator, `q`. It reads eight digits at a time.

use todd_arith::BigInt;
use todd_arith::integer::{join_digits, parse_digits};
use todd_arith::limits::MAX_DIGITS;

/// Numbers of this many digits are below the limit of the sums in machine words.
const WORD_DIGITS: usize = 18;

const POWERS_OF_TEN: [u64; 9] = [
    1,
    10,
    100,
    1000,
    10_000,
    100_000,
    1_000_000,
    10_000_000,
    100_000_000,
];

#[derive(Clone, Copy)]
struct Digits<'a> {
    text: &'a [u8],
    /// Modulo 2⁶⁴.
    value: u64,
}

/// The digits at the start, and the bytes after them.
#[inline]
fn leading_digits(bytes: &[u8]) -> (Digits<'_>, &[u8]) {
    const ONES: u64 = u64::MAX / 255;
    let (mut length, mut value) = (0, 0u64);
    loop {
        let rest = &bytes[length..];
        let eight = rest
            .first_chunk()
            .copied()
            .unwrap_or_else(|| std::array::from_fn(|k| rest.get(k).copied().unwrap_or(0)));
        let digits = u64::from_le_bytes(eight) ^ (ONES * u64::from(b'0'));
        // A byte above 9 has or gets its top bit. A carry reaches only bytes after the first such one.
        let count =
            ((digits | digits.wrapping_add(ONES * 0x76)) & (ONES * 0x80)).trailing_zeros() / 8;
        let padded = digits.checked_shl(64 - 8 * count).unwrap_or(0);
        value = value
            .wrapping_mul(POWERS_OF_TEN[count as usize])
            .wrapping_add(join_digits(padded));
        length += count as usize;
        if count < 8 {
            return (
                Digits {
                    text: &bytes[..length],
                    value,
                },
                &bytes[length..],
            );
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct PlainRow<'a> {
    negative: bool,
    pair: [Digits<'a>; 2],
    /// Of its record.
    pub(crate) length: usize,
}

impl<'a> PlainRow<'a> {
    /// The first of the records, if it is plain.
    #[inline]
    pub(crate) fn read(records: &'a [u8], separators: &[u8]) -> Option<Self> {
        let negative = records.first() == Some(&b'-');
        let (p, rest) = leading_digits(&records[usize::from(negative)..]);
        let (between, rest) = rest.split_first()?;
        let (q, rest) = leading_digits(rest);
        let is_separated =
            separators.iter().any(|separator| separator == between) && rest.first() == Some(&b'\n');
        let is_plain = is_separated
            && !p.text.is_empty()
            && q.text.first().is_some_and(|&first| first != b'0');
        is_plain.then(|| Self {
            negative,
            pair: [p, q],
            length: records.len() - rest.len() + 1,
        })
    }

    #[inline]
    pub(crate) fn words(self) -> Option<(i64, u64)> {
        let [p, q] = self.pair;
        let signed = || {
            if self.negative {
                -(p.value as i64)
            } else {
                p.value as i64
            }
        };
        (p.text.len().max(q.text.len()) <= WORD_DIGITS).then(|| (signed(), q.value))
    }

    /// None if they may be past the limit, which is for the general path to say.
    pub(crate) fn integers(self) -> Option<(BigInt, BigInt)> {
        let parse = |text| {
            parse_digits(
                str::from_utf8(text)
                    .ok()
                    .filter(|text| text.len() <= MAX_DIGITS)?,
            )
        };
        let (p, q) = (parse(self.pair[0].text)?, parse(self.pair[1].text)?);
        Some((if self.negative { -p } else { p }, q))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::super::Layout;
    use super::*;

    #[test]
    fn words_end_below_the_limit_of_the_sums() {
        let words = |digits| {
            PlainRow::read(format!("1 {}\n", "9".repeat(digits)).as_bytes(), b" ")
                .unwrap()
                .words()
        };
        assert!(
            words(WORD_DIGITS).unwrap().1 < todd_dedekind::tuned::WORD_LIMIT
                && words(WORD_DIGITS + 1).is_none()
        );
    }

    proptest! {
        #[test]
        fn a_plain_row_is_read_as_the_general_path_reads_it(row in "-?[0-9]{0,26}[ ,;\t/:é][0-9]{0,26}[:/é]{0,1}\n", next in "[0-9 ]{0,9}") {
            let records = format!("{row}{next}");
            let layout = Layout::bare(todd_report::commands::Columns::pair());
            let Some(plain) = PlainRow::read(records.as_bytes(), layout.plain_separators()) else { return Ok(()) };
            let values = plain.integers().map(|(p, q)| Ok(vec![p.into(), q.into()]));
            prop_assert_eq!((Vec::from_iter(values), plain.length), (layout.read(row.as_bytes()).rows, row.len()));
            prop_assert!(plain.words().is_none_or(|(p, q)| Some((p.into(), q.into())) == plain.integers()));
        }
    }
}
