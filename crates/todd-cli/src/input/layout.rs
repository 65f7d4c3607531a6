//! Which fields of a row hold the values.

use itertools::Itertools;
use todd_report::commands::Columns;

use super::fault::Fault;
use super::fields::{SEPARATORS, Separator, unbracketed};

/// The columns that a header names.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Header {
    pub(super) separator: Separator,
    /// In lower case.
    pub(super) names: Vec<String>,
    /// The field of each value, counted from 0. The first two are equal for one column `p/q`.
    pub(super) places: Vec<usize>,
    /// Whether each row begins with a label that has no name in the header, as R and pandas print them.
    pub(super) has_row_labels: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Layout {
    pub(super) columns: Columns,
    /// Without one, each row holds the values and nothing else.
    pub(super) header: Option<Header>,
}

impl Header {
    /// The header in this text, if it names all of the columns.
    pub(super) fn find(text: &str, columns: &Columns) -> Option<Result<Self, Fault>> {
        SEPARATORS.into_iter().find_map(|separator| {
            let fields = separator
                .split(unbracketed(text))
                .ok()?
                .into_iter()
                .map(|field| field.trim_matches('\''))
                .collect_vec();
            // Case tells columns apart only where two of those that are asked for differ in nothing else.
            let has_cases = !columns
                .names
                .iter()
                .map(|name| name.to_lowercase())
                .all_unique();
            let is_named = |field: &str, name: &str| {
                if has_cases {
                    field == name
                } else {
                    field.eq_ignore_ascii_case(name)
                }
            };
            let named = |name: &str| {
                fields
                    .iter()
                    .positions(|field| is_named(field, name))
                    .collect_vec()
            };
            let mut found = columns.names.iter().map(|name| named(name)).collect_vec();
            if columns.is_pair && found[..2].iter().any(Vec::is_empty) {
                found[..2].fill(named("p/q"));
            }
            if let [alone] = &mut found[..]
                && alone.is_empty()
                && columns.names[0] == "D"
            {
                *alone = [named("disc"), named("discriminant")].concat();
            }
            let places = found
                .iter()
                .map(|places| places.first().copied())
                .collect::<Option<_>>()?;
            if let Some(&again) = found.iter().find_map(|places| places.get(1)) {
                return Some(Err(Fault::new(
                    again,
                    format!("the header names two columns `{}`", fields[again]),
                )));
            }
            let names = fields.iter().map(|field| field.to_lowercase()).collect();
            Some(Ok(Self {
                separator,
                names,
                places,
                has_row_labels: false,
            }))
        })
    }

    pub(super) fn width(&self) -> usize {
        self.names.len()
    }
}

impl Layout {
    pub(crate) fn bare(columns: Columns) -> Self {
        Self {
            columns,
            header: None,
        }
    }

    /// The bytes that may stand between p and q in a plain row; none if rows hold anything but a pair.
    pub(crate) fn plain_separators(&self) -> &'static [u8] {
        match &self.header {
            _ if self.columns != Columns::pair() => b"",
            None => b" ,\t;",
            Some(header)
                if header.width() == 2 && header.places == [0, 1] && !header.has_row_labels =>
            {
                match header.separator {
                    Separator::Mark(',') => b",",
                    Separator::Mark(';') => b";",
                    Separator::Mark(_) => b"\t",
                    Separator::Spaces => b" \t",
                }
            }
            Some(_) => b"",
        }
    }

    pub(crate) fn has_column(&self, name: &str) -> bool {
        self.header
            .iter()
            .any(|header| header.names.iter().any(|own| own == name))
    }

    /// The field of the last value, counted from 0.
    pub(crate) fn last_column(&self) -> usize {
        let last = self.columns.names.len() - 1;
        self.header.as_ref().map_or(last, |header| {
            header.places[last] + usize::from(header.has_row_labels)
        })
    }

    /// The names of the values, for a message: `p and q`.
    pub(super) fn named_values(&self) -> String {
        match self.columns.names.split_last() {
            Some((last, others @ [_, ..])) => format!("{} and {last}", others.join(", ")),
            _ => self.columns.names.concat(),
        }
    }
}
