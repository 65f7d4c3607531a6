//! What stands above the first row: titles, comments and a header.
//!
//! A line of text counts as a title only if a header follows it. Otherwise it is a bad row, so none is dropped.

use super::cell::is_date;
use super::fields::{Separator, is_blank};
use super::layout::{Header, Layout};
use super::row::{Fault, comment, is_empty_row, text_of};

/// After this many lines of text, no header is expected any more.
const MAX_TITLES: usize = 100;

#[derive(Default)]
pub(crate) struct Preamble {
    header: Option<Header>,
    /// A header in a comment, as NumPy writes it. It holds only if the first row is as wide.
    commented: Option<Header>,
    /// The lines that are titles if a header still comes, and bad rows if not.
    doubtful: Vec<(u64, Fault)>,
}

fn has_word(text: &str) -> bool {
    text.split(|c: char| !c.is_alphabetic()).any(|word| word.chars().nth(2).is_some())
        || !text.contains(|c: char| c.is_ascii_digit())
}

impl Preamble {
    /// Takes the record on this line, or gives the layout of the rows if they begin with it.
    pub(crate) fn offer(&mut self, line: u64, record: &[u8]) -> Option<Layout> {
        let text = text_of(record);
        let (layout, is_json) = (self.layout(&text), text.trim_start_matches(is_blank).starts_with('{'));
        if let Some(remark) = comment(&text) {
            self.commented = Header::find(remark).and_then(Result::ok).or(self.commented.take());
            return layout.row(record).is_err().then_some(layout);
        }
        let fault = match (layout.row(record), Header::find(&text).filter(|_| !is_json)) {
            _ if is_empty_row(&text) => return None,
            (Ok(Some(_)), _) => return Some(layout),
            (_, Some(Ok(header))) => {
                (self.header, self.doubtful) = (Some(header), Vec::new());
                return None;
            }
            (Ok(None), _) => return None,
            (_, Some(Err(fault))) | (Err(fault), None) => fault,
        };
        // A line without a word is a bad row at once, since a program at the other end of a pipe waits for it.
        // But it may be the date under a title, and a sentence about p and q looks like a header.
        let may_be_title = |header: &Header| header.separator == Separator::Spaces && header.width > 2;
        let is_under_title = !self.doubtful.is_empty() || self.header.as_ref().is_some_and(may_be_title);
        if is_json || self.doubtful.len() == MAX_TITLES || !is_under_title && !has_word(&text) {
            return Some(layout);
        }
        let hint =
            "; text above the rows needs a # before it, or a header below it that names the columns p and q";
        let is_text = self.header.is_none()
            && self.doubtful.is_empty()
            && !["header", "JSON"].iter().any(|word| fault.cause.contains(word))
            && !is_date(&text);
        self.doubtful.push((line, Fault { cause: fault.cause + if is_text { hint } else { "" }, ..fault }));
        None
    }

    fn layout(&self, row: &str) -> Layout {
        let fits = |header: &&Header| {
            (header.width, header.columns) != (2, [0, 1])
                && header.separator.split(row).is_ok_and(|fields| fields.len() == header.width)
        };
        // NumPy does not write its header with the separator of the rows.
        let commented =
            self.commented.as_ref().map(|header| Header { separator: Separator::of(row), ..header.clone() });
        self.header.as_ref().or(commented.as_ref().filter(fits)).cloned().map_or(Layout::Bare, Layout::Named)
    }

    /// The lines that turned out to be bad rows, once the rows have begun or the input has ended.
    pub(crate) fn bad_rows(self) -> Vec<(u64, Fault)> {
        self.doubtful
    }
}
