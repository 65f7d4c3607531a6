//! What a lesson is made of, whether it ends up as text or as a page. Strings hold the markup of `math`.

use todd_series::Decomposition;

pub(super) const KINDS: [Decomposition; 2] =
    [Decomposition::Regular, Decomposition::HirzebruchJung];

/// The name of a decomposition on the command line, and in the page's attributes.
pub(super) fn kind_name(kind: Decomposition) -> &'static str {
    if kind == Decomposition::Regular {
        "regular"
    } else {
        "hirzebruch-jung"
    }
}

/// Ties a cone in a figure to its term.
pub(super) fn cone_tag(kind: Decomposition, number: usize) -> String {
    format!("{}-{number}", kind_name(kind))
}

pub(super) struct Slide {
    pub(super) title: String,
    /// The decomposition that it belongs to, if only one.
    pub(super) kind: Option<Decomposition>,
    pub(super) figures: Vec<Figure>,
    pub(super) blocks: Vec<Block>,
}

pub(super) struct Figure {
    pub(super) drawing: super::figures::Drawing,
    pub(super) caption: String,
}

#[derive(Clone)]
pub(super) enum Block {
    Prose(String),
    /// A displayed formula, with the tag of the cone whose term it is.
    Formula(String, Option<String>),
    /// The first row is the header. Cells are prose, and a row may carry the tag of a cone.
    Table(Vec<(Vec<String>, Option<String>)>),
    /// A long number in full.
    Whole(String),
    /// Stands in for a figure in the terminal.
    Sketch(Vec<String>),
    ForDegree(u32, Vec<Block>),
}

pub(super) fn prose(text: impl Into<String>) -> Block {
    Block::Prose(text.into())
}

pub(super) fn formula(markup: impl Into<String>) -> Block {
    Block::Formula(markup.into(), None)
}

pub(super) fn table(
    head: &[&str],
    rows: impl IntoIterator<Item = (Vec<String>, Option<String>)>,
) -> Block {
    Block::Table(
        [(head.iter().map(|&cell| cell.into()).collect(), None)]
            .into_iter()
            .chain(rows)
            .collect(),
    )
}

pub(super) fn slide(title: impl Into<String>, figures: Vec<Figure>, blocks: Vec<Block>) -> Slide {
    Slide {
        title: title.into(),
        kind: None,
        figures,
        blocks,
    }
}
