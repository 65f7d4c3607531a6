//! The files of LattE and of cdd: one table of rows (b, a₁, …, aₙ), or of points (d, v₁, …, vₙ).

use itertools::Itertools;
use todd_arith::Result;
use todd_arith::linear::{Int, Vector, unit};

use super::scanner::Scanner;
use crate::polytope::{Description, Polytope, Rows, check_variables, integral};

/// Options of cdd and lrs that change the set.
const CHANGING: [&str; 6] = ["project", "eliminate", "strict_inequality", "truncate", "bound", "minkowski"];

struct Table {
    n: usize,
    rows: Vec<Vector>,
    /// The rows that are equations, or whole lines.
    linear: Vec<usize>,
    nonnegative: Vec<usize>,
}

impl Table {
    fn with_columns(scanner: &mut Scanner) -> Result<Self> {
        let columns = scanner.count("the number of columns")?;
        let n = columns
            .checked_sub(1)
            .filter(|&n| n > 0)
            .ok_or_else(|| scanner.error("there must be at least 2 columns"))?;
        Ok(Self { n: check_variables(n)?, rows: Vec::new(), linear: Vec::new(), nonnegative: Vec::new() })
    }

    fn read_row(&mut self, scanner: &mut Scanner, has_vertices: bool) -> Result<()> {
        let row = integral(&scanner.numbers(self.n + 1)?)?;
        if has_vertices && row[0] < Int::ZERO {
            return Err(
                scanner.error("the first entry of a point is its denominator, and must not be negative")
            );
        }
        self.rows.push(row);
        Ok(())
    }

    fn polytope(self, has_vertices: bool, scanner: &Scanner) -> Result<Polytope> {
        let is_linear: hashbrown::HashSet<_> = self.linear.into_iter().collect();
        if has_vertices {
            if !self.nonnegative.is_empty() || is_linear.iter().any(|&k| !self.rows[k][0].is_zero()) {
                return Err(scanner
                    .error("`nonnegative`, and `linearity` of a point, are not supported among vertices"));
            }
            return Polytope::new(self.n, Description::Points(self.rows));
        }
        let rows = self.rows.into_iter().enumerate();
        let (equations, mut inequalities): (Vec<_>, Vec<_>) = rows.partition_map(|(k, row)| {
            if is_linear.contains(&k) { itertools::Either::Left(row) } else { itertools::Either::Right(row) }
        });
        inequalities.extend(self.nonnegative.iter().map(|&k| unit(self.n + 1, k + 1)));
        Polytope::new(self.n, Description::Rows(Rows { inequalities, strict: Vec::new(), equations }))
    }
}

pub(super) fn latte(text: &str, has_vertices: bool) -> Result<Polytope> {
    let mut scanner = Scanner::new(text);
    let count = scanner.count("the number of rows of a file of LattE, or a file of cdd or Normaliz")?;
    let mut table = Table::with_columns(&mut scanner)?;
    (0..count).try_for_each(|_| table.read_row(&mut scanner, has_vertices))?;
    while let Some(word) = scanner.next() {
        match word {
            "linearity" => table.linear.extend(scanner.places("a row", count)?),
            "nonnegative" => table.nonnegative.extend(scanner.places("a variable", table.n)?),
            _ => {
                return Err(scanner.expected(
                    &format!("`linearity`, `nonnegative` or the end after {count} rows"),
                    Some(word),
                ));
            }
        }
    }
    table.polytope(has_vertices, &scanner)
}

pub(super) fn cdd(text: &str) -> Result<Polytope> {
    // A comment runs to the end of its line. In place of the number of rows, lrs writes a row of stars.
    let is_comment = |line: &&str| {
        line.trim_start().starts_with(['*', '#', '%']) && !line.trim_end().ends_with(" rational")
    };
    let text = text.lines().map(|line| if is_comment(&line) { "" } else { line }).join("\n");
    let mut scanner = Scanner::new(&text);
    let mut has_vertices = false;
    let mut is_nonnegative = false;
    let mut linear_lists = Vec::new();
    let mut table = None;
    while let Some(word) = scanner.next() {
        match word {
            "V-representation" if table.is_none() => has_vertices = true,
            "linearity" | "equality" | "partial_enum" | "partial_enumeration" => linear_lists.push(scanner),
            "nonnegative" => is_nonnegative = true,
            "begin" if table.is_some() => return Err(scanner.error("the file holds a second polyhedron")),
            "begin" => table = Some(cdd_table(&mut scanner, has_vertices)?),
            _ if table.is_some() && CHANGING.contains(&word) => {
                return Err(scanner.error(format!("`{word}` changes the set, and is not supported")));
            }
            _ => {}
        }
        // The rest of the line is free text, or the arguments of an option.
        scanner.rest = &scanner.rest[scanner.rest.find('\n').unwrap_or(scanner.rest.len())..];
    }
    let mut table = table.ok_or_else(|| scanner.expected("`begin`", None))?;
    for mut list in linear_lists {
        table.linear.extend(list.places("a row", table.rows.len())?);
    }
    table.nonnegative.extend((0..table.n).filter(|_| is_nonnegative));
    // cdd takes a table of rays alone for a cone at the origin.
    if has_vertices && !table.rows.is_empty() && table.rows.iter().all(|row| row[0].is_zero()) {
        table.rows.push(unit(table.n + 1, 0));
    }
    table.polytope(has_vertices, &scanner)
}

fn cdd_table(scanner: &mut Scanner, has_vertices: bool) -> Result<Table> {
    let is_open = scanner.peek().is_some_and(|word| word.starts_with('*') && scanner.takes(word));
    let count = if is_open { None } else { Some(scanner.count("the number of rows")?) };
    let mut table = Table::with_columns(scanner)?;
    let kind = scanner.next();
    if !matches!(kind, Some("integer" | "rational" | "real")) {
        return Err(scanner.expected("`integer`, `rational` or `real`", kind));
    }
    while count.map_or(scanner.peek() != Some("end"), |count| table.rows.len() < count) {
        table.read_row(scanner, has_vertices)?;
    }
    scanner.expect("end").map(|()| table)
}
