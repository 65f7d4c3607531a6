//! The integer solutions of rows b + a·x ≥ 0, in a lattice in which they have no equation left.

use itertools::Itertools;
use todd_arith::Result;
use todd_arith::linear::{Int, Vector, content, dot, floor_div, hermite, kernel, transposed, unit};

use super::simplex::is_feasible;

/// The row with coprime a that has the same integer solutions.
fn tightened(row: &Vector) -> Vector {
    let step = content(&row[1..]).max(Int::ONE);
    row.iter().map(|entry| floor_div(entry, &step)).collect()
}

/// The solutions are (1, x) = b₀ + Σ yᵢ·bᵢ in the basis b, for the integer solutions y of the rows.
pub(super) struct Solutions {
    pub(super) basis: Vec<Vector>,
    pub(super) rows: Vec<Vector>,
}

impl Solutions {
    /// None if there is seen to be no solution. With `is_thorough` the rows that are left have a polyhedron of full dimension,
    /// and else only the equations that are written as two rows are solved.
    pub(super) fn new(rows: Vec<Vector>, width: usize, is_thorough: bool) -> Result<Option<Self>> {
        let mut solutions = Self {
            basis: (0..width).map(|k| unit(width, k)).collect(),
            rows,
        };
        loop {
            let says_something =
                |row: &Vector| row[0] < Int::ZERO || row[1..].iter().any(|entry| !entry.is_zero());
            solutions.rows = solutions
                .rows
                .iter()
                .map(tightened)
                .filter(says_something)
                .unique()
                .collect();
            if !is_feasible(&solutions.rows)? {
                return Ok(None);
            }
            let equations = solutions.equations(is_thorough)?;
            if equations.is_empty() {
                return Ok(Some(solutions));
            }
            let mut lattice = kernel(&equations, solutions.basis.len());
            hermite(&mut lattice, 1);
            if lattice.first().is_none_or(|origin| !origin[0].is_one()) {
                return Ok(None);
            }
            solutions = solutions.in_basis(&lattice);
        }
    }

    fn equations(&self, is_thorough: bool) -> Result<Vec<Vector>> {
        let has_opposite = |row: &&Vector| {
            self.rows
                .iter()
                .any(|other| row.iter().zip(other).all(|(a, b)| (a + b).is_zero()))
        };
        let mut equations = self.rows.iter().filter(has_opposite).cloned().collect_vec();
        if equations.is_empty() && is_thorough {
            for (k, row) in self.rows.iter().enumerate() {
                let mut inside = self.rows.clone();
                inside[k][0] -= 1;
                equations.extend((!is_feasible(&inside)?).then(|| row.clone()));
            }
        }
        Ok(equations)
    }

    /// In new basis vectors, which are given in the present coordinates.
    fn in_basis(&self, vectors: &[Vector]) -> Self {
        let columns = transposed(&self.basis, self.basis[0].len());
        Self {
            basis: vectors
                .iter()
                .map(|vector| columns.iter().map(|column| dot(column, vector)).collect())
                .collect(),
            rows: self
                .rows
                .iter()
                .map(|row| vectors.iter().map(|vector| dot(vector, row)).collect())
                .collect(),
        }
    }

    /// Brings the first columns of the basis to Hermite form, and returns their rank with the result.
    pub(super) fn in_hermite_form(&self, columns: usize) -> (usize, Self) {
        let count = self.basis.len();
        let mut rows = self
            .basis
            .iter()
            .enumerate()
            .map(|(k, vector)| [&vector[..columns], &unit(count, k)].concat())
            .collect_vec();
        let rank = hermite(&mut rows, columns);
        (
            rank,
            self.in_basis(&rows.iter().map(|row| row[columns..].to_vec()).collect_vec()),
        )
    }
}
