//! Tables and wrapped lines.

use std::io::{self, Write};

use itertools::Itertools;
use todd_arith::BigRational;
use todd_series::internal::Notation;

pub(crate) const LINE_WIDTH: usize = 100;

/// A cell longer than this does not widen its column.
const MAX_COLUMN: usize = 60;

/// A fraction as `-1/14`.
pub(crate) fn plain(value: &BigRational) -> String {
    Notation::Plain.number(value)
}

/// `1 case`, `2 cases`.
pub fn counted(count: impl ToString, one: &str, many: &str) -> String {
    let count = count.to_string();
    format!("{count} {}", if count == "1" { one } else { many })
}

pub(crate) fn cells<const N: usize>(cells: [&str; N]) -> Vec<String> {
    cells.map(String::from).into()
}

/// Writes rows in columns, indented. They are made twice rather than kept, since there may be millions.
pub(crate) fn write_table(
    out: &mut dyn Write,
    rows: impl Iterator<Item = Vec<String>> + Clone,
) -> io::Result<()> {
    let mut widths: Vec<usize> = Vec::new();
    for row in rows.clone() {
        widths.resize(widths.len().max(row.len()), 0);
        let lengths = row.iter().map(|cell| cell.chars().count());
        widths
            .iter_mut()
            .zip(lengths)
            .filter(|(_, n)| *n <= MAX_COLUMN)
            .for_each(|(width, n)| *width = n.max(*width));
    }
    for row in rows {
        let line = row.iter().zip(&widths).map(|(cell, width)| format!("{cell:width$}")).join("  ");
        writeln!(out, "  {}", line.trim_end())?;
    }
    Ok(())
}

/// Writes rows as CSV. Every cell is a number or one of our column names, so none needs quotes.
pub(crate) fn write_csv(out: &mut dyn Write, mut rows: impl Iterator<Item = Vec<String>>) -> io::Result<()> {
    rows.try_for_each(|row| writeln!(out, "{}", row.join(",")))
}

/// Writes `lead` and the words after it, continuing on further lines under the first word.
pub(crate) fn write_wrapped(out: &mut dyn Write, lead: &str, words: &[impl AsRef<str>]) -> io::Result<()> {
    let indent = lead.chars().count();
    let mut column = indent;
    out.write_all(lead.as_bytes())?;
    for (k, word) in words.iter().enumerate() {
        let length = word.as_ref().chars().count();
        if k > 0 && column + 1 + length > LINE_WIDTH {
            write!(out, "\n{:indent$}", "")?;
            column = indent;
        } else if k > 0 {
            out.write_all(b" ")?;
            column += 1;
        }
        out.write_all(word.as_ref().as_bytes())?;
        column += length;
    }
    writeln!(out)
}
