//! Lines that may have been meant in two ways. One is taken, and the user is told which.

/// The kinds of doubt. Only the first few remarks of each are shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Doubt {
    Comment,
    Total,
    Thousands,
    Header,
    ColumnOrder,
    RowLabels,
    Exponent,
    LineBreak,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Remark {
    pub(crate) doubt: Doubt,
    pub(crate) text: String,
}

impl Remark {
    pub(super) fn new(doubt: Doubt, text: impl Into<String>) -> Self {
        Self {
            doubt,
            text: text.into(),
        }
    }
}

/// Whether a label names a row that sums up the others.
pub(super) fn is_total(label: &str) -> bool {
    const WORDS: [&str; 16] = [
        "total",
        "totals",
        "subtotal",
        "sum",
        "all",
        "mean",
        "average",
        "count",
        "summe",
        "gesamt",
        "gesamtergebnis",
        "somme",
        "totale",
        "totaal",
        "suma",
        "合計",
    ];
    let label = label.chars().take(40).collect::<String>().to_lowercase();
    let mut words = label
        .split(|c: char| !c.is_alphabetic())
        .filter(|word| !word.is_empty());
    words.clone().count() <= 3 && words.any(|word| WORDS.contains(&word))
}
