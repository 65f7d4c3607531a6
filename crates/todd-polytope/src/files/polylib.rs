//! The files of PolyLib and barvinok: a matrix of rows `k a … b … c`, with k = 1 for a·x + b·p + c ≥ 0 and k = 0 for an
//! equation; then a matrix of conditions on the parameters alone, and perhaps a line of their names.

use itertools::Itertools;
use todd_arith::Result;
use todd_arith::linear::{Int, Vector};
use todd_arith::runtime::invalid;
use todd_poly::Expression;

use crate::polytope::{Description, MAX_DIGITS, Polytope, Rows, check_variables};

/// The lines that say something, each with its number and without its comment.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let without_comment = text
        .lines()
        .map(|line| line.split('#').next().unwrap_or_default().trim());
    (1..)
        .zip(without_comment)
        .filter(|(_, line)| !line.is_empty())
}

/// The integers with which a line begins. Words may follow them.
fn integers(line: &str) -> Vector {
    line.split_whitespace()
        .map_while(|word| word.parse().ok().filter(|_| word.len() <= MAX_DIGITS))
        .collect()
}

struct Matrix {
    width: usize,
    rows: Vec<Vector>,
}

fn header(line: &str) -> Option<(usize, usize)> {
    let (count, width) = integers(line)
        .iter()
        .map(|n| usize::try_from(n).ok())
        .collect_tuple()?;
    count.zip(width).filter(|&(_, width)| width >= 2)
}

impl Matrix {
    fn read<'a>(
        (count, width): (usize, usize),
        lines: &mut impl Iterator<Item = (usize, &'a str)>,
    ) -> Result<Self> {
        let row = |_| {
            let (number, line) = lines.next().ok_or_else(|| {
                invalid(format!("the file ends before the {count} rows of a matrix"))
            })?;
            let row = Some(integers(line))
                .filter(|row| row.len() == width && (row[0].is_zero() || row[0].is_one()));
            row.ok_or_else(|| invalid(format!("line {number}: a row of PolyLib has {width} integers here, of which the first is 0 or 1")))
        };
        Ok(Self {
            width,
            rows: (0..count).map(row).try_collect()?,
        })
    }
}

/// A file whose first matrix has the form of PolyLib.
pub(super) struct File<'a> {
    first: Matrix,
    rest: Vec<(usize, &'a str)>,
}

impl<'a> File<'a> {
    pub(super) fn new(text: &'a str) -> Option<Self> {
        let mut lines = lines(text);
        let first = Matrix::read(header(lines.next()?.1)?, &mut lines).ok()?;
        (first.width > 2).then(|| Self {
            first,
            rest: lines.collect(),
        })
    }

    /// Whether a second matrix follows, which no other format has.
    pub(super) fn has_context(&self) -> bool {
        self.rest
            .first()
            .is_some_and(|(_, line)| header(line).is_some())
    }

    /// Whether nothing follows the first matrix.
    pub(super) fn is_bare(&self) -> bool {
        self.rest.is_empty()
    }

    /// The polyhedron in the variables and the parameters, and the names of the parameters.
    pub(super) fn read(self) -> Result<(Polytope, Vec<String>)> {
        let mut lines = self.rest.into_iter();
        let context = Matrix::read(
            lines
                .next()
                .and_then(|(_, line)| header(line))
                .unwrap_or((0, 2)),
            &mut lines,
        )?;
        let variables = self
            .first
            .width
            .checked_sub(context.width)
            .ok_or_else(|| invalid("the second matrix is wider than the first"))?;
        let n = check_variables(self.first.width - 2)?;
        let padded = context
            .rows
            .iter()
            .map(|row| [&row[..1], &vec![Int::ZERO; variables], &row[1..]].concat());
        let mut rows = Rows::default();
        for row in self.first.rows.iter().cloned().chain(padded) {
            let list = if row[0].is_zero() {
                &mut rows.equations
            } else {
                &mut rows.inequalities
            };
            list.push([&row[n + 1..], &row[1..=n]].concat());
        }
        let mut polytope = Polytope::new(n, Description::Rows(rows))?;
        polytope.variables.truncate(variables);
        let is_name = |word: &String| {
            word.parse() == Ok(Expression::Variable(word.clone()))
                && !polytope.variables.contains(word)
        };
        let named = lines
            .next()
            .map(|(_, line)| line.split_whitespace().map(String::from).collect_vec());
        let named = named.filter(|names| {
            names.len() == n - variables && names.iter().all(is_name) && names.iter().all_unique()
        });
        let parameters =
            named.unwrap_or_else(|| (1..=n - variables).map(|k| format!("p{k}")).collect());
        polytope.variables.extend(parameters.iter().cloned());
        Ok((polytope, parameters))
    }
}
