//! LaTeX that stays on the page of an `article`.
//!
//! A result is written for math mode. LaTeX cannot break a display across pages, so a long result is a run of
//! blocks, between which one display is closed and the next opened.

mod lines;
mod width;

use std::io::{self, Write};

use itertools::Itertools;

use self::lines::lines;
use self::width::width;

/// What stands between two blocks.
pub const NEXT_DISPLAY: &str = "$$ $$\n";

const STANDALONE: [&str; 2] = [
    "\\documentclass{article}\n\\usepackage{amsmath}\n\\begin{document}\n\\raggedright\n$$\n",
    "$$\n\\end{document}\n",
];

/// The text of an `article` is 345 pt wide.
const PAGE_WIDTH: f64 = 340.0;

/// A left side that is wider than this is not aligned.
const LEFT_WIDTH: f64 = 100.0;

/// A continued line is indented by this.
const INDENT: f64 = 15.0;

/// Rows of fractions that fit a page twice over.
const BLOCK_ROWS: usize = 10;

/// One row, as what stands left and right of the place where rows are aligned.
pub(crate) type Row = (String, String);

/// `left = right`, aligned at the sign.
pub(crate) fn equation(left: impl Into<String>, right: impl AsRef<str>) -> Row {
    (left.into(), format!("= {}", right.as_ref()))
}

fn write_blocks(
    out: &mut dyn Write,
    [begin, end]: [&str; 2],
    rows: impl Iterator<Item = String>,
    block_rows: usize,
) -> io::Result<()> {
    for (k, block) in rows.chunks(block_rows).into_iter().enumerate() {
        let between = if k == 0 { "" } else { NEXT_DISPLAY };
        writeln!(
            out,
            "{between}{begin}\n  {}\n{end}",
            block.format(" \\\\\n  ")
        )?;
    }
    Ok(())
}

/// Writes rows under each other, and breaks those that are too wide.
pub(crate) fn write_rows(
    out: &mut dyn Write,
    rows: impl IntoIterator<Item = Row>,
) -> io::Result<()> {
    let unaligned = |(left, right): Row| match width(&left) {
        ..=LEFT_WIDTH => (left, right),
        _ => (String::new(), format!("{left} {right}")),
    };
    let rows = rows.into_iter().map(unaligned).collect_vec();
    if rows.is_empty() {
        return writeln!(out, "\\text{{none}}");
    }
    let room = PAGE_WIDTH - INDENT - rows.iter().map(|(left, _)| width(left)).fold(0.0, f64::max);
    let broken = rows.iter().flat_map(|(left, right)| {
        lines(right, room)
            .into_iter()
            .enumerate()
            .map(move |(k, line)| match k {
                0 => format!("{left} &{line}").trim_start().to_owned(),
                _ => format!("&\\quad {line}"),
            })
    });
    write_blocks(
        out,
        ["\\begin{aligned}", "\\end{aligned}"],
        broken,
        BLOCK_ROWS,
    )
}

/// Like [`write_rows`], but with no environment around a single row that fits.
pub(crate) fn write_formulas(out: &mut dyn Write, rows: Vec<Row>) -> io::Result<()> {
    match &rows[..] {
        [(left, right)] if width(left) + width(right) <= PAGE_WIDTH => {
            writeln!(out, "{}", format!("{left} {right}").trim_start())
        }
        _ => write_rows(out, rows),
    }
}

/// Writes a table with a header, or if it is too wide an equation `name(row, column) = cell` for each cell.
pub(crate) fn write_table(
    out: &mut dyn Write,
    table: &[Vec<String>],
    name: impl Fn(&str, &str) -> String,
) -> io::Result<()> {
    let Some((head, rows)) = table.split_first() else {
        return Ok(());
    };
    let column_width = |k: usize| 10.0 + table.iter().map(|row| width(&row[k])).fold(0.0, f64::max);
    if (0..head.len()).map(column_width).sum::<f64>() > PAGE_WIDTH {
        let cells = rows.iter().cartesian_product(1..head.len());
        return write_rows(
            out,
            cells.map(|(row, k)| equation(name(&row[0], &head[k]), &row[k])),
        );
    }
    let begin = format!(
        "\\begin{{array}}{{l{}}}\n  {} \\\\",
        "r".repeat(head.len() - 1),
        head.join(" & ")
    );
    write_blocks(
        out,
        [&begin, "\\end{array}"],
        rows.iter().map(|row| row.join(" & ")),
        2 * BLOCK_ROWS,
    )
}

/// A formula inside a paragraph. A long one may be broken anywhere, also in a number.
pub(crate) fn inline(formula: &str) -> String {
    match width(formula) <= LEFT_WIDTH {
        true => format!("${formula}$"),
        false => format!(
            "${}$",
            lines(formula, LEFT_WIDTH)
                .iter()
                .map(|line| line
                    .trim_end_matches("\\backslash")
                    .replace("\\backslash ", ""))
                .join(" \\allowbreak ")
        ),
    }
}

/// Plain text for LaTeX's text mode.
pub(crate) fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '^' | '~' => format!("\\{c}{{}}"),
        '<' | '>' | '|' => format!("\\({c}\\)"),
        '\\' => r"\textbackslash{}".into(),
        '…' => "...".into(),
        '≡' => r"\(\equiv\)".into(),
        _ if c.is_ascii() => c.into(),
        _ => "?".into(),
    };
    text.chars().map(escape).collect()
}

/// What stands before and after a result, to make it a whole document. Prose is not set in a display.
pub fn standalone(is_prose: bool) -> [&'static str; 2] {
    STANDALONE.map(|text| {
        if is_prose {
            text.trim_matches('$').trim_end_matches("$$\n")
        } else {
            text
        }
    })
}
