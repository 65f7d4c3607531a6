//! Which fields of a row hold p and q.

use itertools::Itertools;

use super::Fault;
use super::fields::{SEPARATORS, Separator, unbracketed};

/// The columns that a header names.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Header {
    pub(super) separator: Separator,
    pub(super) width: usize,
    /// Counted from 0. They are equal for one column `p/q`.
    pub(super) columns: [usize; 2],
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Layout {
    /// Each row is a pair and nothing else.
    Bare,
    Named(Header),
}

impl Header {
    /// The header in this text, if it names both p and q.
    pub(super) fn find(text: &str) -> Option<Result<Self, Fault>> {
        SEPARATORS.into_iter().find_map(|separator| {
            let fields = separator.split(unbracketed(text)).ok()?;
            let named = |name: &str| {
                fields
                    .iter()
                    .positions(|field| field.trim_matches('\'').eq_ignore_ascii_case(name))
                    .collect_vec()
            };
            let header = |columns| Some(Ok(Self { separator, width: fields.len(), columns }));
            match (&named("p")[..], &named("q")[..], &named("p/q")[..]) {
                (&[p], &[q], _) => header([p, q]),
                (&[_, again, ..], [_, ..], _) | ([_, ..], &[_, again, ..], _) => {
                    Some(Err(Fault::new(again, format!("the header names two columns `{}`", fields[again]))))
                }
                (_, _, &[both]) => header([both, both]),
                _ => None,
            }
        })
    }
}

impl Layout {
    /// The bytes that may stand between p and q in a plain row; none if rows hold more than that.
    pub(crate) fn plain_separators(&self) -> &'static [u8] {
        match self {
            Self::Bare => b" ,\t;",
            Self::Named(Header { separator, width: 2, columns: [0, 1] }) => match separator {
                Separator::Mark(',') => b",",
                Separator::Mark(';') => b";",
                Separator::Mark(_) => b"\t",
                Separator::Spaces => b" \t",
            },
            Self::Named(_) => b"",
        }
    }

    /// The columns of p and q, counted from 0.
    pub(crate) fn columns(&self) -> [usize; 2] {
        match self {
            Self::Bare => [0, 1],
            Self::Named(header) => header.columns,
        }
    }
}
