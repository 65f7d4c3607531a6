//! One record as a pair.

use std::borrow::Cow;

use itertools::Itertools;
use serde::Deserialize;
use serde_json::value::RawValue;
use todd_arith::BigInt;
use todd_arith::integer::check_modulus;

use super::cell::{self, date_fault, is_date, is_grouped};
use super::fields::{Separator, is_blank, unbracketed};
use super::layout::{Header, Layout};
use crate::failure::excerpt;

/// What a spreadsheet leaves in a cell whose formula failed. They begin as comments do.
const CELL_ERRORS: [&str; 8] =
    ["#N/A", "#VALUE!", "#REF!", "#DIV/0!", "#NUM!", "#NAME?", "#NULL!", "#ERROR!"];

/// Why a record is no row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fault {
    /// The field, counted from 0.
    pub(crate) column: usize,
    pub(crate) cause: String,
}

impl Fault {
    pub(super) fn new(column: usize, cause: impl Into<String>) -> Self {
        Self { column, cause: cause.into() }
    }
}

/// A pair with q ≥ 1, or nothing for a blank row or a comment.
pub(crate) type Row = Result<Option<(BigInt, BigInt)>, Fault>;

/// A record as text. One that is not UTF-8 is taken for Windows-1252; only its ASCII can bear on a pair.
pub(super) fn text_of(record: &[u8]) -> Cow<'_, str> {
    let record = record.strip_suffix(b"\n").unwrap_or(record);
    str::from_utf8(record)
        .map_or_else(|_| encoding_rs::WINDOWS_1252.decode_without_bom_handling(record).0, Cow::from)
}

/// What follows the mark of a comment, if the text is one.
pub(super) fn comment(text: &str) -> Option<&str> {
    let text = text.trim_start_matches(is_blank);
    let rest = ["#", "%", "//", "\\\\", "```"].into_iter().find_map(|mark| text.strip_prefix(mark));
    rest.filter(|_| !CELL_ERRORS.iter().any(|error| text.starts_with(error)))
}

pub(super) fn is_empty_row(text: &str) -> bool {
    text.chars().all(|c| is_blank(c) || ",;\"".contains(c))
}

fn pair(fields: [&str; 2], columns: [usize; 2]) -> Row {
    let [p, q] = [0, 1].map(|k| cell::integer(fields[k]).map_err(|cause| Fault::new(columns[k], cause)));
    let (p, q) = (p?, q?);
    check_modulus(&p, &q).map_err(|error| Fault::new(columns[1], error.to_string()))?;
    Ok(Some((p, q)))
}

/// A pair in one field: `3/7`, or a quoted `(3, 7)`.
fn joined(field: &str, column: usize) -> Row {
    let inside = unbracketed(field);
    let halves = if inside.len() < field.len() {
        inside.split([',', '/']).collect_tuple()
    } else {
        field.split('/').collect_tuple()
    };
    let is_padded = |half: &str| half.len() == 2 && half.starts_with('0');
    match halves {
        Some((p, q)) if !is_padded(p) && !is_padded(q) && !is_date(field) => pair([p, q], [column; 2]),
        _ if halves.is_some() || is_date(field) => Err(Fault::new(column, date_fault(field))),
        _ => Err(Fault::new(
            column,
            format!("{} is not a pair; a row holds p and q, as in 3,7 or 3/7", excerpt(field)),
        )),
    }
}

fn bare(text: &str) -> Row {
    let after_bracket =
        text.trim_start_matches(is_blank).strip_prefix('[').map(|rest| rest.trim_matches(is_blank));
    if after_bracket.is_some_and(|rest| rest.is_empty() || rest.starts_with(['[', '{'])) {
        return Err(Fault::new(
            0,
            "this is one JSON array; give a pair on each line, as `jq -c '.[]'` writes them",
        ));
    }
    let text = unbracketed(text).trim_matches(|c| is_blank(c) && c != '\t');
    let separator = Separator::of(text);
    let mut fields = separator.split(text)?;
    if separator == Separator::Mark('\t') {
        // Tabs also indent and align.
        fields.retain(|field| !field.is_empty());
    }
    match fields[..] {
        [] => Ok(None),
        [both] => joined(both, 0),
        [p, q] if !is_date(text) => pair([p, q], [0, 1]),
        [p, "/", q] => pair([p, q], [0, 0]),
        _ if is_date(text) => Err(Fault::new(0, date_fault(text))),
        _ if is_grouped(text) => Err(Fault::new(
            0,
            format!("{} is ambiguous: write p and q without separators of thousands", excerpt(text)),
        )),
        _ => Err(Fault::new(
            2,
            format!(
                "the row has {} fields; without a header that names p and q, it must have 2",
                fields.len()
            ),
        )),
    }
}

fn named(text: &str, header: &Header) -> Row {
    let Header { separator, width, columns: [p, q] } = *header;
    let (fields, last) = (separator.split(unbracketed(text))?, p.max(q));
    // Between spaces an empty field leaves no trace, and a note may have several words.
    let fits = match (fields.len().cmp(&width), separator) {
        (std::cmp::Ordering::Equal, _) | (std::cmp::Ordering::Less, Separator::Mark(_)) => true,
        (std::cmp::Ordering::Less, Separator::Spaces) => last < 2,
        (_, Separator::Spaces) => last == 1 && width > 2 && fields[2].starts_with(char::is_alphabetic),
        _ => false,
    };
    if !fits {
        let hint =
            if fields.len() > width { "; is a number written with separators of thousands?" } else { "" };
        return Err(Fault::new(
            width.min(fields.len()),
            format!("the row has {} fields, but the header has {width}{hint}", fields.len()),
        ));
    }
    let field = |column: usize| fields.get(column).copied().unwrap_or_default();
    match fields[..] {
        _ if p == q => joined(field(p), p),
        [only] if width == 2 && p == 0 && (only.contains('/') || is_date(only)) => joined(only, 0),
        _ => pair([field(p), field(q)], [p, q]),
    }
}

/// An object with `p` and `q`, as `sum` writes it; or with the `rays` that `series` writes for a pair.
fn json(text: &str) -> Row {
    #[derive(Deserialize)]
    struct Object<'a> {
        #[serde(borrow, alias = "P")]
        p: Option<&'a RawValue>,
        #[serde(borrow, alias = "Q")]
        q: Option<&'a RawValue>,
        #[serde(borrow)]
        rays: Option<[[&'a RawValue; 2]; 2]>,
    }
    let object: Object = serde_json::from_str(text).map_err(|error| {
        let cause = error.to_string().replace(" at line 1 column ", " at character ");
        Fault::new(0, format!("the line is not one whole JSON object: {cause:.200}"))
    })?;
    fn bare(value: &RawValue) -> &str {
        value.get().trim_matches('"')
    }
    match object {
        Object { p: Some(p), q: Some(q), .. } => pair(
            [bare(p), bare(q)].map(|text| text.replace("\\u2212", "-")).each_ref().map(String::as_str),
            [0, 1],
        ),
        Object { rays: Some([u, v]), .. } if u.map(bare) == ["1", "0"] => pair(v.map(bare), [0, 1]),
        Object { p, .. } => Err(Fault::new(
            usize::from(p.is_some()),
            format!("the object has no `{}`", if p.is_some() { "q" } else { "p" }),
        )),
    }
}

/// Whether the text is one field that holds a comment, as a spreadsheet saves it.
fn is_quoted_comment(text: &str) -> bool {
    matches!(Separator::of(text).split(text).as_deref(), Ok([only]) if comment(only).is_some())
}

/// What stands before a ` #`.
fn before_comment(text: &str) -> Option<&str> {
    let mut before = text.match_indices('#').map(|(at, _)| &text[..at]);
    before.find(|before| before.ends_with(is_blank) && !is_empty_row(before))
}

impl Layout {
    /// Reads one record.
    pub(crate) fn row(&self, record: &[u8]) -> Row {
        let text = text_of(record);
        let read = |text: &str| match self {
            _ if text.trim_start_matches(is_blank).starts_with('{') => json(text.trim_matches(is_blank)),
            Self::Bare => bare(text),
            Self::Named(header) => named(text, header),
        };
        match comment(&text) {
            // In a column of labels, `#4` may begin a row as well as a comment.
            Some(remark) if !remark.starts_with(is_blank) && read(&text).is_ok() => Err(Fault::new(
                0,
                "this may be a row or a comment; quote its first field, or put a space after the mark",
            )),
            Some(_) => Ok(None),
            None if is_empty_row(&text) => Ok(None),
            None => read(&text).or_else(|fault| match (self, Header::find(&text)) {
                _ if is_quoted_comment(&text) => Ok(None),
                // Files that were joined repeat their header.
                (Self::Named(header), Some(Ok(again))) if *header == again => Ok(None),
                (_, Some(_)) => {
                    Err(Fault::new(0, "a header stands among the rows, and they are not read by it"))
                }
                _ => before_comment(&text).and_then(|before| read(before).ok()).ok_or(fault),
            }),
        }
    }
}
