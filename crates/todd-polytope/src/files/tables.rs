//! The files of LattE, whose table those of cdd have too: a table of rows (b, a₁, …, aₙ), or of points (d, v₁, …, vₙ).

use itertools::Itertools;
use todd_arith::Result;
use todd_arith::linear::{Int, Vector, unit};
use todd_arith::rational::Exact;
use todd_arith::runtime::invalid;

use super::scanner::Scanner;
use crate::polytope::{Description, Polytope, Rows, check_variables, integral};

pub(super) struct Table {
    pub(super) n: usize,
    pub(super) rows: Vec<Vector>,
    /// The rows that are equations, or whole lines.
    pub(super) linear: Vec<usize>,
    pub(super) nonnegative: Vec<usize>,
}

impl Table {
    pub(super) fn with_columns(scanner: &mut Scanner) -> Result<Self> {
        let columns = scanner.count("the number of columns")?;
        let n = columns
            .checked_sub(1)
            .filter(|&n| n > 0)
            .ok_or_else(|| scanner.error("there must be at least 2 columns"))?;
        Ok(Self {
            n: check_variables(n)?,
            rows: Vec::new(),
            linear: Vec::new(),
            nonnegative: Vec::new(),
        })
    }

    /// Reads one more row, and says whether all its entries were integers.
    pub(super) fn read_row(&mut self, scanner: &mut Scanner) -> Result<bool> {
        let entries = scanner.numbers(self.n + 1)?;
        self.rows.push(integral(&entries)?);
        Ok(entries.iter().all(Exact::is_integer))
    }

    pub(super) fn polytope(self, has_vertices: bool, scanner: &Scanner) -> Result<Polytope> {
        let is_linear: hashbrown::HashSet<_> = self.linear.into_iter().collect();
        if has_vertices {
            if let Some(k) = self.rows.iter().position(|row| row[0] < Int::ZERO) {
                return Err(invalid(format!(
                    "row {}: the first entry of a point is its denominator, and must not be negative",
                    k + 1
                )));
            }
            if !self.nonnegative.is_empty() || is_linear.iter().any(|&k| !self.rows[k][0].is_zero())
            {
                return Err(scanner.error(
                    "`nonnegative`, and `linearity` of a point, are not supported among vertices",
                ));
            }
            let opposite = is_linear
                .iter()
                .sorted()
                .map(|&k| self.rows[k].iter().map(|entry| -entry).collect());
            return Polytope::new(
                self.n,
                Description::Points(self.rows.iter().cloned().chain(opposite).collect()),
            );
        }
        let rows = self.rows.into_iter().enumerate();
        let (equations, mut inequalities): (Vec<_>, Vec<_>) = rows.partition_map(|(k, row)| {
            if is_linear.contains(&k) {
                itertools::Either::Left(row)
            } else {
                itertools::Either::Right(row)
            }
        });
        inequalities.extend(self.nonnegative.iter().map(|&k| unit(self.n + 1, k + 1)));
        Polytope::new(
            self.n,
            Description::Rows(Rows {
                inequalities,
                strict: Vec::new(),
                equations,
            }),
        )
    }
}

pub(super) fn latte(text: &str, has_vertices: bool) -> Result<Polytope> {
    let mut scanner = Scanner::new(text);
    let count =
        scanner.count("the number of rows of a file of LattE, or a file of cdd or Normaliz")?;
    let mut table = Table::with_columns(&mut scanner)?;
    (0..count).try_for_each(|_| table.read_row(&mut scanner).map(drop))?;
    while let Some(word) = scanner.next() {
        match word {
            "linearity" => table.linear.extend(scanner.places("a row", count)?),
            "nonnegative" => table
                .nonnegative
                .extend(scanner.places("a variable", table.n)?),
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
