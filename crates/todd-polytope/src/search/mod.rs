//! Sums from the rows alone, by dynamic programming: the variables get their values in turn, and the choices that leave the
//! same right-hand sides are one subproblem. It needs no vertices, and its time is the number of subproblems times the width of
//! a range. That suits dice, knapsacks and tables with small margins.

use hashbrown::HashMap;
use itertools::Itertools;
use todd_arith::Result;
use todd_arith::linear::{Int, Vector};
use todd_arith::runtime::{progress, spend};

use crate::cost;
use crate::polytope::{Description, Polytope};
use crate::weight::Weight;

/// Entries and bounds are at most this in size. With at most 200 variables, each sum of their products is then below 2⁶³.
const LARGEST: i64 = 1 << 27;

/// The bounds are tightened in at most so many rounds.
const ROUNDS: usize = 50;

/// constant + Σ a·x ≥ 0, or = 0.
struct Row {
    constant: i64,
    /// Each variable that occurs, with its coefficient.
    terms: Vec<(usize, i64)>,
    is_equation: bool,
}

/// The least and the largest value of a variable, or of a sum.
#[derive(Clone, Copy, Default)]
struct Range {
    low: i64,
    high: i64,
}

impl Range {
    fn times(self, a: i64) -> Self {
        Self {
            low: (a * self.low).min(a * self.high),
            high: (a * self.low).max(a * self.high),
        }
    }

    /// Keeps the x with a·x ≥ bound.
    fn require(&mut self, a: i64, bound: i64) {
        match a.signum() {
            1 => self.low = self.low.max(-(-bound).div_euclid(a)),
            _ => self.high = self.high.min((-bound).div_euclid(-a)),
        }
    }
}

/// A system with small entries, in which the rows alone bound every variable.
pub(crate) struct Search {
    rows: Vec<Row>,
    ranges: Vec<Range>,
}

/// How the value of one variable changes one row.
struct Change {
    /// Its place in the subproblem before, unless the row begins here.
    place: Option<usize>,
    constant: i64,
    coefficient: i64,
    /// Of the sum of its later terms; None if the row ends here.
    later: Option<Range>,
    is_equation: bool,
}

impl Change {
    fn before(&self, subproblem: &[i64]) -> i64 {
        self.place.map_or(self.constant, |place| subproblem[place])
    }
}

impl Search {
    /// None unless the polytope is such a system. It must have no strict row.
    pub(crate) fn new(polytope: &Polytope) -> Option<Self> {
        let (Description::Rows(given), []) = (&polytope.description, &polytope.congruences[..])
        else {
            return None;
        };
        let row = |(entries, is_equation): (&Vector, bool)| {
            let entries: Vec<i64> = entries
                .iter()
                .map(|entry| {
                    i64::try_from(entry)
                        .ok()
                        .filter(|entry| (-LARGEST..=LARGEST).contains(entry))
                })
                .collect::<Option<_>>()?;
            Some(Row {
                constant: entries[0],
                terms: entries[1..]
                    .iter()
                    .copied()
                    .enumerate()
                    .filter(|&(_, a)| a != 0)
                    .collect(),
                is_equation,
            })
        };
        let all = given
            .inequalities
            .iter()
            .map(|row| (row, false))
            .chain(given.equations.iter().map(|row| (row, true)));
        let rows: Vec<Row> = all.map(row).collect::<Option<_>>()?;
        let ranges = propagated(&rows, polytope.variables.len())?;
        Some(Self { rows, ranges })
    }

    /// The most values that a variable has.
    pub(crate) fn width(&self) -> i64 {
        self.ranges
            .iter()
            .map(|range| range.high - range.low + 1)
            .max()
            .unwrap_or(0)
    }

    /// An order that keeps few rows open: next comes a variable of a begun row that is nearest to its end.
    fn order(&self) -> Vec<usize> {
        let mut left = self.rows.iter().map(|row| row.terms.len()).collect_vec();
        let rows_of = self
            .rows
            .iter()
            .enumerate()
            .flat_map(|(k, row)| row.terms.iter().map(move |&(variable, _)| (variable, k)))
            .into_group_map();
        let (mut waiting, mut order) = ((0..self.ranges.len()).collect_vec(), Vec::new());
        while !waiting.is_empty() {
            let rank = |variable: usize| {
                let own = rows_of
                    .get(&variable)
                    .into_iter()
                    .flatten()
                    .filter(|&&k| self.rows[k].terms.len() > 1);
                let (begun, new): (Vec<usize>, Vec<usize>) =
                    own.partition(|&&k| left[k] < self.rows[k].terms.len());
                (
                    begun.iter().map(|&k| left[k]).min().unwrap_or(usize::MAX),
                    new.len(),
                )
            };
            let next = waiting.remove(
                (0..waiting.len())
                    .min_by_key(|&k| rank(waiting[k]))
                    .unwrap_or(0),
            );
            rows_of
                .get(&next)
                .into_iter()
                .flatten()
                .for_each(|&k| left[k] -= 1);
            order.push(next);
        }
        order
    }

    /// The changes for the variable at one step of the order, given the rows that are open before it.
    fn changes(&self, order: &[usize], step: usize, open: &mut Vec<usize>) -> Vec<Change> {
        let before = std::mem::take(open);
        let change = |(k, row): (usize, &Row)| {
            let place = before.iter().position(|&other| other == k);
            let coefficient = row
                .terms
                .iter()
                .find(|&&(variable, _)| variable == order[step])
                .map_or(0, |&(_, a)| a);
            if place.is_none() && coefficient == 0 {
                return None;
            }
            let later = row
                .terms
                .iter()
                .filter(|(variable, _)| order[step + 1..].contains(variable))
                .map(|&(variable, a)| self.ranges[variable].times(a));
            let later = later.reduce(|a, b| Range {
                low: a.low + b.low,
                high: a.high + b.high,
            });
            open.extend(later.map(|_| k));
            Some(Change {
                place,
                constant: row.constant,
                coefficient,
                later,
                is_equation: row.is_equation,
            })
        };
        self.rows.iter().enumerate().filter_map(change).collect()
    }

    /// The sum of a weight, times its denominator. With `is_reversed` the variables are taken in the opposite order.
    pub(crate) fn sum(&self, weight: &Weight, is_reversed: bool) -> Result<Int> {
        let is_false = |row: &Row| {
            row.terms.is_empty() && (row.constant < 0 || (row.is_equation && row.constant != 0))
        };
        if self.rows.iter().any(is_false) || self.ranges.iter().any(|range| range.low > range.high)
        {
            return Ok(Int::ZERO);
        }
        let mut order = self.order();
        if is_reversed {
            order.reverse();
        }
        // For each subproblem, the sum of each term of the weight over the choices so far.
        let mut sums: HashMap<Vec<i64>, Vector> =
            [(Vec::new(), weight.coefficients.clone())].into();
        let mut open = Vec::new();
        for (step, &variable) in order.iter().enumerate() {
            progress(step as u64, order.len() as u64)?;
            let changes = self.changes(&order, step, &mut open);
            let exponents = weight
                .exponents
                .iter()
                .map(|exponents| exponents[variable] as usize)
                .collect_vec();
            let mut next: HashMap<Vec<i64>, Vector> = HashMap::new();
            let mut key = Vec::new();
            for (subproblem, terms) in &sums {
                let values = allowed(self.ranges[variable], &changes, subproblem);
                let cost = cost::search_layer(
                    next.len() + sums.len(),
                    (values.high - values.low + 1).max(0),
                    changes.len(),
                    terms.len(),
                );
                cost.admit("the table of subproblems")?;
                spend(cost.steps)?;
                for value in values.low..=values.high {
                    key.clear();
                    key.extend(
                        changes
                            .iter()
                            .filter_map(|change| remaining(change, subproblem, value)),
                    );
                    let target = next
                        .entry_ref(&key[..])
                        .or_insert_with(|| vec![Int::ZERO; terms.len()]);
                    for ((sum, term), &exponent) in target.iter_mut().zip(terms).zip(&exponents) {
                        if exponent == 0 {
                            *sum += term
                        } else {
                            *sum += term * Int::from(value).pow(exponent)
                        }
                    }
                }
            }
            sums = next;
        }
        Ok(sums.into_values().flatten().sum())
    }
}

/// The values with which each row can still be met.
fn allowed(mut values: Range, changes: &[Change], subproblem: &[i64]) -> Range {
    for change in changes.iter().filter(|change| change.coefficient != 0) {
        let (before, later) = (change.before(subproblem), change.later.unwrap_or_default());
        values.require(change.coefficient, -before - later.high);
        if change.is_equation {
            values.require(-change.coefficient, before + later.low);
        }
    }
    values
}

/// The constant of a row that stays open. All inequalities that can no longer fail have the same.
fn remaining(change: &Change, subproblem: &[i64], value: i64) -> Option<i64> {
    let constant = change.before(subproblem) + change.coefficient * value;
    change.later.map(|later| {
        if change.is_equation {
            constant
        } else {
            constant.min(-later.low)
        }
    })
}

/// The range of each variable, by bound propagation; None if one stays without a bound.
fn propagated(rows: &[Row], variables: usize) -> Option<Vec<Range>> {
    // A bound that is past the largest entry counts as none.
    let mut ranges = vec![
        Range {
            low: -LARGEST - 1,
            high: LARGEST + 1
        };
        variables
    ];
    let sides = rows
        .iter()
        .flat_map(|row| {
            [1, -1]
                .into_iter()
                .take(1 + usize::from(row.is_equation))
                .map(move |sign| (row, sign))
        })
        .collect_vec();
    for _ in 0..ROUNDS {
        let mut has_changed = false;
        for &(row, sign) in &sides {
            let largest = |&(variable, a): &(usize, i64)| {
                let end = if a * sign > 0 {
                    ranges[variable].high
                } else {
                    ranges[variable].low
                };
                (end.abs() <= LARGEST).then(|| a * sign * end)
            };
            let most = row.terms.iter().map(largest).collect_vec();
            let (unbounded, total) = (
                most.iter().filter(|most| most.is_none()).count(),
                most.iter().flatten().sum::<i64>() + sign * row.constant,
            );
            for (&(variable, a), own) in row
                .terms
                .iter()
                .zip(&most)
                .filter(|(_, own)| unbounded == usize::from(own.is_none()))
            {
                let mut range = ranges[variable];
                range.require(a * sign, own.unwrap_or(0) - total);
                if range.low > range.high {
                    // There is no solution, unless an end was only the stand-in for no bound.
                    return ranges
                        .iter()
                        .all(is_bounded)
                        .then(|| vec![Range { low: 1, high: 0 }; variables]);
                }
                has_changed |=
                    (range.low, range.high) != (ranges[variable].low, ranges[variable].high);
                ranges[variable] = range;
            }
        }
        if !has_changed {
            break;
        }
    }
    ranges.iter().all(is_bounded).then_some(ranges)
}

fn is_bounded(range: &Range) -> bool {
    range.low >= -LARGEST && range.high <= LARGEST
}
