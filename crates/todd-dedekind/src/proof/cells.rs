//! Products of arithmetic progressions, merged where their formulas agree, and written as conditions.

use itertools::Itertools;
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};
use todd_arith::integer::prime_powers;
use todd_arith::{BigInt, Result};
use todd_poly::{Expression, Operator, Polynomial, Quotient};

/// first, first + step, …; with the step 0, one number.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Progression {
    pub(super) first: BigInt,
    pub(super) step: BigInt,
}

/// A progression for each variable, and the values there.
#[derive(Clone, Debug)]
pub(super) struct Cell {
    pub(super) sides: Vec<Progression>,
    pub(super) values: Vec<Quotient>,
}

impl Progression {
    fn conditions(&self, variable: &str) -> Vec<Expression> {
        let x = Expression::Variable(variable.into());
        let number = |n: &BigInt| Expression::integer(n.clone());
        if self.step.is_zero() {
            return vec![x.join(Operator::Equal, number(&self.first))];
        }
        let remainder = x.clone().join(Operator::Modulo, number(&self.step));
        let residue = (!self.step.is_one())
            .then(|| remainder.join(Operator::Equal, number(&self.first.mod_floor(&self.step))));
        residue
            .into_iter()
            .chain((self.first > self.step).then(|| x.join(Operator::AtLeast, number(&self.first))))
            .collect()
    }
}

impl Cell {
    /// Whether the cells differ in the k-th variable at most.
    fn is_beside(&self, other: &Self, k: usize) -> bool {
        self.sides
            .iter()
            .zip(&other.sides)
            .enumerate()
            .all(|(at, (ours, theirs))| at == k || ours == theirs)
    }
}

/// Lets a progression begin one step earlier, where its formulas give the values of the single number there.
fn absorb_number(cells: &mut Vec<Cell>, k: usize, variable: &str) -> bool {
    let singles = cells
        .iter()
        .enumerate()
        .filter(|(_, cell)| cell.sides[k].step.is_zero());
    let found =
        singles
            .cartesian_product(cells.iter().enumerate())
            .find(|((_, single), (_, wide))| {
                let (number, Progression { first, step }) =
                    (&single.sides[k].first, &wide.sides[k]);
                let at = [(variable, Polynomial::from(number.clone()))];
                let agree = |(formula, value): (&Quotient, &Quotient)| {
                    formula.substitute(&at).is_ok_and(|found| found == *value)
                };
                !step.is_zero()
                    && number + step == *first
                    && single.is_beside(wide, k)
                    && wide.values.iter().zip(&single.values).all(agree)
            });
    let Some(((single, _), (wide, _))) = found else {
        return false;
    };
    cells[wide].sides[k].first = cells[single].sides[k].first.clone();
    cells.remove(single);
    true
}

/// Joins progressions with equal formulas that interleave to one with a step that is a prime times smaller.
fn join_residues(cells: &mut Vec<Cell>, k: usize) -> Result<bool> {
    let key = |cell: &Cell| (cell.sides.clone(), cell.values.clone());
    let mut left: hashbrown::HashSet<_> = cells.iter().map(key).collect();
    let mut joined = Vec::new();
    for cell in cells.iter().sorted_by_key(|cell| &cell.sides[k]) {
        let Progression { first, step } = &cell.sides[k];
        let primes = if step.to_u32().is_some_and(|step| step > 1) {
            prime_powers(step)?
        } else {
            Vec::new()
        };
        for (prime, _) in primes {
            let with = |first: BigInt, step: BigInt| {
                let mut other = cell.clone();
                other.sides[k] = Progression { first, step };
                other
            };
            let parts = (0..prime).map(|n| key(&with(first + step / prime * n, step.clone())));
            if parts.clone().all(|part| left.contains(&part)) {
                for part in parts {
                    left.remove(&part);
                }
                joined.push(with(first.clone(), step / prime));
            }
        }
    }
    cells.retain(|cell| left.contains(&key(cell)));
    let is_changed = !joined.is_empty();
    cells.extend(joined);
    Ok(is_changed)
}

/// The condition of each distinct list of values.
pub(super) fn merged(
    mut cells: Vec<Cell>,
    variables: &[&str],
) -> Result<Vec<(Expression, Vec<Quotient>)>> {
    let mut is_changed = true;
    while std::mem::take(&mut is_changed) {
        for (k, variable) in variables.iter().enumerate() {
            while absorb_number(&mut cells, k, variable) {
                is_changed = true;
            }
            is_changed |= join_residues(&mut cells, k)?;
        }
    }
    let order = |side: &Progression| {
        (
            !side.step.is_zero(),
            if side.step.is_zero() {
                side.first.clone()
            } else {
                side.first.mod_floor(&side.step)
            },
        )
    };
    cells.sort_by_cached_key(|cell| cell.sides.iter().map(order).collect_vec());
    let condition = |cell: &Cell| {
        Expression::all(
            cell.sides
                .iter()
                .zip(variables)
                .flat_map(|(side, name)| side.conditions(name)),
        )
    };
    let by_values = cells.iter().into_group_map_by(|cell| &cell.values);
    let group = |values: &Vec<Quotient>| {
        Some((
            Expression::joined(
                Operator::Or,
                by_values[values].iter().copied().map(condition),
            )?,
            values.clone(),
        ))
    };
    Ok(cells
        .iter()
        .map(|cell| &cell.values)
        .unique()
        .filter_map(group)
        .collect())
}
