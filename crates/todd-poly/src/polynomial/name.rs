//! The names of variables, and their order.

use std::cmp::Ordering;
use std::sync::Arc;

/// Names are in alphabetical order, but a number at the end counts by its value: x2 comes before x10.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Name(pub(crate) Arc<str>);

impl Name {
    fn key(&self) -> (&str, usize, &str) {
        (
            self.0.trim_end_matches(|c: char| c.is_ascii_digit()),
            self.0.len(),
            &self.0,
        )
    }
}

impl Ord for Name {
    fn cmp(&self, other: &Self) -> Ordering {
        self.key().cmp(&other.key())
    }
}

impl PartialOrd for Name {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
