//! One step of the search: every subproblem gives one more variable each value that it can have.

use itertools::Itertools;
use todd_arith::Result;
use todd_arith::linear::Int;
use todd_arith::runtime::{checkpoint, in_order, spend, thread_count};

use super::bounds::Range;
use super::table::{Table, class_of, hash};
use crate::cost;

/// How the value of one variable changes one row.
pub(super) struct Change {
    /// Its place in the subproblem before, unless the row begins here.
    pub(super) place: Option<usize>,
    pub(super) constant: i64,
    pub(super) coefficient: i64,
    /// Of the sum of its later terms; None if the row ends here.
    pub(super) later: Option<Range>,
    pub(super) is_equation: bool,
}

impl Change {
    fn before(&self, subproblem: &[i64]) -> i64 {
        self.place.map_or(self.constant, |place| subproblem[place])
    }

    /// The constant of a row that stays open. All inequalities that can no longer fail have the same.
    fn remaining(&self, subproblem: &[i64], value: i64) -> Option<i64> {
        let constant = self.before(subproblem) + self.coefficient * value;
        self.later.map(|later| {
            if self.is_equation {
                constant
            } else {
                constant.min(-later.low)
            }
        })
    }
}

/// What one variable does to the subproblems.
pub(super) struct Step {
    pub(super) range: Range,
    pub(super) changes: Vec<Change>,
    /// Its exponent in each term of the weight.
    pub(super) exponents: Vec<usize>,
}

impl Step {
    /// The values with which each row can still be met.
    fn allowed(&self, subproblem: &[i64]) -> Range {
        let mut values = self.range;
        for change in self.changes.iter().filter(|change| change.coefficient != 0) {
            let (before, later) = (change.before(subproblem), change.later.unwrap_or_default());
            values.require(change.coefficient, -before - later.high);
            if change.is_equation {
                values.require(-change.coefficient, before + later.low);
            }
        }
        values
    }

    pub(super) fn empty_table(&self) -> Table {
        let open_rows = self.changes.iter().filter(|change| change.later.is_some());
        Table::new(open_rows.count(), self.exponents.len())
    }

    /// The subproblems that follow from these, in tables that have no key in common.
    /// The steps are counted before the work is spread over threads, so that they do not depend on the threads.
    pub(super) fn apply(&self, tables: &[Table]) -> Result<Vec<Table>> {
        let subproblems = tables.iter().flat_map(Table::entries);
        let choices: f64 = subproblems
            .map(|(key, _)| 1.0 + self.allowed(key).count() as f64)
            .sum();
        let steps = cost::search_steps(choices, self.changes.len(), self.exponents.len());
        spend(steps)?;
        let threads = if steps > cost::THREADED_SEARCH_STEPS {
            thread_count()?
        } else {
            1
        };
        let parts = (0..threads).collect_vec();
        let found: Vec<Vec<Table>> = in_order(&parts, true, |&part| {
            self.apply_to_part(tables, part, threads)
        })
        .try_collect()?;
        if threads == 1 {
            return Ok(found.into_iter().flatten().collect());
        }
        let merged = |&class: &usize| {
            let mut table = self.empty_table();
            found
                .iter()
                .flat_map(|own| own[class].entries())
                .for_each(|(key, sums)| table.add(key, sums));
            table
        };
        Ok(in_order(&parts, true, merged).collect())
    }

    /// What follows from one of this many parts of each table, in as many classes of keys.
    fn apply_to_part(&self, tables: &[Table], part: usize, parts: usize) -> Result<Vec<Table>> {
        let mut next = (0..parts).map(|_| self.empty_table()).collect_vec();
        let held: usize = tables.iter().map(Table::len).sum();
        let mut key = Vec::new();
        for table in tables {
            for (subproblem, sums) in (table.len() * part / parts..table.len() * (part + 1) / parts)
                .map(|place| table.get(place))
            {
                let values = self.allowed(subproblem);
                let found =
                    next.iter().map(Table::len).sum::<usize>() as f64 + values.count() as f64;
                cost::search_table(
                    held as f64 + found * parts as f64,
                    self.changes.len(),
                    sums.len(),
                )
                .admit("the table of subproblems")?;
                checkpoint()?;
                for value in values.low..=values.high {
                    key.clear();
                    key.extend(
                        self.changes
                            .iter()
                            .filter_map(|change| change.remaining(subproblem, value)),
                    );
                    let key_hash = hash(&key);
                    let class = if parts == 1 {
                        0
                    } else {
                        class_of(key_hash, parts as u64) as usize
                    };
                    self.add_terms(next[class].sums_of(&key, key_hash), sums, value);
                }
            }
        }
        Ok(next)
    }

    fn add_terms(&self, totals: &mut [Int], sums: &[Int], value: i64) {
        for ((total, sum), &exponent) in totals.iter_mut().zip(sums).zip(&self.exponents) {
            if exponent == 0 {
                *total += sum;
            } else {
                *total += sum * Int::from(value).pow(exponent);
            }
        }
    }
}
