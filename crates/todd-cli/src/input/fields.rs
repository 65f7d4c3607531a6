//! Cuts one record into fields.
//!
//! The `csv` crate reads past misplaced quotes and has no separator of "any spaces"; here both matter.

use super::fault::Fault;

/// More than the columns of a spreadsheet.
const MAX_FIELDS: usize = 20_000;

/// What stands between fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Separator {
    Mark(char),
    Spaces,
}

/// In the order in which a header is tried.
pub(super) const SEPARATORS: [Separator; 4] = [
    Separator::Mark('\t'),
    Separator::Mark(';'),
    Separator::Mark(','),
    Separator::Spaces,
];

/// White space, and the invisible marks that editors leave: byte-order marks, zero widths, DOS's end of file.
pub(super) fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{1a}')
}

impl Separator {
    /// The first of `;` and `,` that stands outside quotes, else a tab, else spaces.
    pub(super) fn of(text: &str) -> Self {
        let holds = |mark: &char| {
            text.split('"')
                .step_by(2)
                .any(|outside| outside.contains(*mark))
        };
        let is_tabbed = text
            .split('\t')
            .filter(|field| !field.trim().is_empty())
            .count()
            > 1
            && !text.contains(",\t")
            && !text.contains(";\t");
        ['\t', ';', ',']
            .into_iter()
            .skip(usize::from(!is_tabbed))
            .find(holds)
            .map_or(Self::Spaces, Self::Mark)
    }

    fn ends_field(self, c: char) -> bool {
        match self {
            Self::Mark(mark) => c == mark,
            Self::Spaces => is_blank(c),
        }
    }

    /// The fields, without their quotes and the blanks around them. Empty ones at the end are dropped.
    pub(super) fn split(self, text: &str) -> Result<Vec<&str>, Fault> {
        let is_padding = |c: char| is_blank(c) && self != Self::Mark(c);
        let (mut fields, mut rest) = (Vec::new(), text.trim_start_matches(is_padding));
        while !rest.is_empty() {
            if fields.len() == MAX_FIELDS {
                return Err(Fault::new(
                    MAX_FIELDS,
                    format!("the row exceeds the limit of {MAX_FIELDS} fields"),
                ));
            }
            let (field, after) = match rest.strip_prefix('"') {
                None => rest.split_at(rest.find(|c| self.ends_field(c)).unwrap_or(rest.len())),
                Some(inside) => {
                    let fault = |cause| Fault::new(fields.len(), cause);
                    let end =
                        closing_quote(inside).ok_or_else(|| fault("a quote is never closed"))?;
                    let after = inside[end + 1..]
                        .trim_start_matches(|c| is_padding(c) && !self.ends_field(c));
                    if after.starts_with(|c| !self.ends_field(c)) {
                        return Err(fault("text follows a closing quote"));
                    }
                    (&inside[..end], after)
                }
            };
            fields.push(field.trim_matches(is_blank));
            rest = after
                .strip_prefix(|c| self.ends_field(c))
                .unwrap_or(after)
                .trim_start_matches(is_padding);
        }
        while fields.last() == Some(&"") {
            fields.pop();
        }
        Ok(fields)
    }
}

/// The first quote that is not doubled.
fn closing_quote(text: &str) -> Option<usize> {
    let mut from = 0;
    loop {
        let at = from + text[from..].find('"')?;
        if !text[at + 1..].starts_with('"') {
            return Some(at);
        }
        from = at + 2;
    }
}

/// What stands inside `(…)` or `[…]`, if the brackets hold the whole text. A comma may follow them.
pub(super) fn unbracketed(text: &str) -> &str {
    let bare = text.trim_matches(is_blank).trim_end_matches([',', ';']);
    let inside = [('(', ')'), ('[', ']')]
        .into_iter()
        .find_map(|(open, close)| {
            let inside = bare.strip_prefix(open)?.strip_suffix(close)?;
            inside
                .find([open, close])
                .is_none_or(|first| inside[first..].starts_with(open))
                .then_some(inside)
        });
    inside.unwrap_or(text)
}
