//! Whether linear inequalities have a rational solution, by the dual simplex method with Bland's rule, in integers
//! (Schrijver, *Theory of Linear and Integer Programming*, chapter 11). It usually takes about as many pivots as there are rows.

use todd_arith::Result;
use todd_arith::linear::{Int, Vector, abs, primitive};
use todd_arith::runtime::spend;

/// The steps for one entry in a pivot.
const ENTRY_STEPS: f64 = 15.0;

/// Each row gives a positive multiple of one slack in terms of 1 and of the variables of the columns.
struct Tableau {
    rows: Vec<(usize, Vector)>,
    /// The slack that each column stands for. Column 0 is the constant.
    columns: Vec<usize>,
}

impl Tableau {
    /// Makes the slack of a row the variable of a column, and returns the row of the variable that was there.
    fn pivot(&mut self, row: usize, column: usize) -> Result<(usize, Vector)> {
        spend((self.rows.len() * self.columns.len()) as f64 * ENTRY_STEPS)?;
        let (slack, entries) = self.rows.swap_remove(row);
        let (size, sign) = (
            abs(&entries[column]),
            if entries[column] > Int::ZERO { 1 } else { -1 },
        );
        // size·variable = sign·(slack − the other terms)
        let mut solved: Vector = entries.iter().map(|entry| entry * -sign).collect();
        solved[column] = sign.into();
        for (_, other) in self
            .rows
            .iter_mut()
            .filter(|(_, other)| !other[column].is_zero())
        {
            let factor = std::mem::take(&mut other[column]);
            *other = primitive(
                other
                    .iter()
                    .zip(&solved)
                    .map(|(own, term)| own * &size + term * &factor)
                    .collect(),
            );
        }
        Ok((std::mem::replace(&mut self.columns[column], slack), solved))
    }
}

/// Whether some rational x has b + a·x ≥ 0 for every row (b, a).
pub(super) fn is_feasible(rows: &[Vector]) -> Result<bool> {
    let width = rows.first().map_or(0, Vec::len);
    let mut tableau = Tableau {
        rows: rows.iter().cloned().enumerate().collect(),
        columns: vec![usize::MAX; width],
    };
    // A coordinate has no sign, so once it is solved for, its row says nothing.
    for column in 1..width {
        if let Some(row) = tableau
            .rows
            .iter()
            .position(|(_, row)| !row[column].is_zero())
        {
            tableau.pivot(row, column)?;
        }
    }
    loop {
        let violated = (0..tableau.rows.len()).filter(|&row| tableau.rows[row].1[0] < Int::ZERO);
        let Some(row) = violated.min_by_key(|&row| tableau.rows[row].0) else {
            return Ok(true);
        };
        let rising = (1..width).filter(|&column| tableau.rows[row].1[column] > Int::ZERO);
        let Some(column) = rising.min_by_key(|&column| tableau.columns[column]) else {
            return Ok(false);
        };
        let solved = tableau.pivot(row, column)?;
        tableau.rows.push(solved);
    }
}

#[cfg(test)]
proptest::proptest! {
    #[test]
    fn it_agrees_with_the_double_description(rows in proptest::collection::vec([-4i32..5, -3..4, -3..4, -3..4], 1..9)) {
        let rows: Vec<Vector> = rows.iter().map(|row| row.map(Int::from).into()).collect();
        let positive = todd_arith::linear::unit(4, 0);
        let cone = todd_series::double_description::Generators::of(4, &[], [&positive].into_iter().chain(&rows))?;
        proptest::prop_assert_eq!(is_feasible(&rows)?, cone.rays.iter().any(|ray| !ray.vector()[0].is_zero()));
    }
}
