//! Lists and matrices as GP, Python, NumPy, Mathematica and JSON print them.

use super::fault::{Fault, Row};
use super::fields::is_blank;
use super::json;
use super::layout::Layout;
use crate::failure::excerpt;

/// Deeper than any list of rows.
const MAX_DEPTH: usize = 12;

/// Calls that only wrap a list or a number.
const WRAPPERS: [&str; 12] = [
    "array", "matrix", "mat", "vector", "vec", "list", "fraction", "rational", "integer", "int",
    "int32", "int64",
];

enum Item<'a> {
    Value(&'a str),
    Object(&'a str),
    List(Vec<Item<'a>>),
}

/// What follows a label such as `%1 =`, `Out[3]=`, `Out[3]:` or `pairs =`, if the text begins with one.
pub(super) fn after_label(text: &str) -> Option<&str> {
    let (label, rest) = text.trim_start_matches(is_blank).split_once(['=', ':'])?;
    let label = label.trim_end();
    let is_number =
        |digits: &str| !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    let is_numbered = label
        .strip_prefix('%')
        .or_else(|| label.strip_prefix("Out[")?.strip_suffix(']'))
        .is_some_and(is_number);
    let is_name = label.starts_with(char::is_alphabetic)
        && label.chars().all(|c| c.is_alphanumeric() || c == '_');
    let rest = rest.trim_matches(is_blank);
    (is_numbered || (is_name && begins(rest))).then_some(rest)
}

/// What follows the name of a wrapper, if the text begins with one.
fn after_wrapper(text: &str) -> Option<&str> {
    let length = text.find(|c: char| !c.is_ascii_alphanumeric() && c != '.')?;
    let (name, rest) = text.split_at(length);
    let name = name.rsplit('.').next()?.to_ascii_lowercase();
    (WRAPPERS.contains(&name.as_str()) && rest.starts_with('(')).then_some(rest)
}

fn begins_object(text: &str) -> bool {
    text.strip_prefix('{')
        .is_some_and(|rest| rest.trim_start().starts_with(['"', '\'', '}']))
}

/// Whether the text begins as a list or an object does.
pub(super) fn begins(text: &str) -> bool {
    text.starts_with(['[', '{', '(']) || after_wrapper(text).is_some()
}

struct Reader<'a> {
    rest: &'a str,
}

impl<'a> Reader<'a> {
    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest.trim_start_matches(is_blank);
        taken
    }

    fn item(&mut self, depth: usize) -> Result<Item<'a>, String> {
        if depth > MAX_DEPTH {
            return Err(format!(
                "the list is nested deeper than the limit of {MAX_DEPTH} levels"
            ));
        }
        if let Some(call) = after_wrapper(self.rest) {
            self.rest = call;
            let is_keyword = |item: &Item| matches!(item, Item::Value(text) if text.contains('='));
            let mut arguments: Vec<_> = self
                .list(depth)?
                .into_iter()
                .filter(|item| !is_keyword(item))
                .collect();
            return Ok(if arguments.len() == 1 {
                arguments.remove(0)
            } else {
                Item::List(arguments)
            });
        }
        if begins_object(self.rest) {
            return Ok(Item::Object(
                self.take(self.object_length().ok_or("a brace is never closed")?),
            ));
        }
        if self.rest.starts_with(['[', '{', '(']) {
            return self.list(depth).map(Item::List);
        }
        match self
            .rest
            .find([',', ';', ']', '}', ')', '\r'])
            .unwrap_or(self.rest.len())
        {
            0 if self.rest.is_empty() => Err("a bracket is never closed".into()),
            0 => Err(format!(
                "the list has no value before {}",
                excerpt(self.rest)
            )),
            length => Ok(Item::Value(self.take(length).trim_matches(is_blank))),
        }
    }

    fn object_length(&self) -> Option<usize> {
        let mut whole =
            serde_json::Deserializer::from_str(self.rest).into_iter::<serde::de::IgnoredAny>();
        match whole.next() {
            Some(Ok(_)) => Some(whole.byte_offset()),
            _ => self.rest.find('}').map(|at| at + 1),
        }
    }

    /// The items up to the closing bracket. Those between semicolons, as in GP's matrices, make lists of their own.
    fn list(&mut self, depth: usize) -> Result<Vec<Item<'a>>, String> {
        let close = match self.take(1) {
            "[" => ']',
            "{" => '}',
            _ => ')',
        };
        let mut rows = Vec::new();
        let mut items = Vec::new();
        while !self.rest.starts_with(close) {
            items.push(self.item(depth + 1)?);
            if self.rest.starts_with([',', ';']) && self.take(1) == ";" {
                rows.push(Item::List(spread(std::mem::take(&mut items))));
            }
        }
        self.take(1 + usize::from(self.rest[1..].starts_with('~')));
        if rows.is_empty() {
            return Ok(spread(items));
        }
        rows.extend((!items.is_empty()).then(|| Item::List(spread(items))));
        Ok(rows)
    }
}

/// The items of a list that has spaces for commas, as NumPy prints it.
fn spread(items: Vec<Item>) -> Vec<Item> {
    match items[..] {
        [Item::Value(text)] if !text.contains(['^', '*', '/']) => {
            text.split_whitespace().map(Item::Value).collect()
        }
        _ => items,
    }
}

fn add_rows(item: &Item, layout: &Layout, rows: &mut Vec<Row>) {
    let items = match item {
        Item::Object(text) => return rows.push(json::object(text, layout)),
        Item::Value(text) => return rows.push(layout.only_values(&[text.trim_matches('"')])),
        Item::List(items) => items,
    };
    let value = |item: &Item<'_>| {
        if let Item::Value(text) = item {
            Some(text.trim_matches('"').to_owned())
        } else {
            None
        }
    };
    let is_whole_row = |text: &String| {
        layout.columns.names.len() == 1 || (layout.columns.is_pair && text.contains('/'))
    };
    match items.iter().map(value).collect::<Option<Vec<_>>>() {
        Some(values) if !values.iter().all(is_whole_row) => {
            rows.push(layout.only_values(&values.iter().map(String::as_str).collect::<Vec<_>>()));
        }
        _ => items.iter().for_each(|item| add_rows(item, layout, rows)),
    }
}

/// The rows of a list, or why the text is none.
pub(super) fn rows(text: &str, layout: &Layout) -> Result<Vec<Row>, Fault> {
    let mut reader = Reader {
        rest: text.trim_matches(is_blank).trim_end_matches([',', ';']),
    };
    let mut rows = Vec::new();
    while !reader.rest.is_empty() {
        if !begins(reader.rest) {
            return Err(Fault::new(
                0,
                format!("{} follows the list", excerpt(reader.rest)),
            ));
        }
        add_rows(
            &reader.item(0).map_err(|cause| Fault::new(0, cause))?,
            layout,
            &mut rows,
        );
        reader.take(usize::from(reader.rest.starts_with(',')));
    }
    let count = rows.len();
    for (fault, number) in rows
        .iter_mut()
        .zip(1..)
        .filter_map(|(row, number)| Some((row.as_mut().err()?, number)))
    {
        if count > 1 {
            fault.cause = format!("in item {number} of the list, {}", fault.cause);
        }
    }
    Ok(rows)
}
