//! The search for a proof. Nothing here needs to be trusted, since the checker replays what it finds.

mod attempt;
mod budget;
mod estimates;
mod euclid;
mod ideal;
mod relations;
mod signs;
mod splits;

use attempt::{Attempt, Tools};
use itertools::Itertools;
use todd_arith::{ErrorKind, Result};
use todd_poly::Polynomial;

use super::certificate::{Reason, Step, Text};
use super::checker::Case;

/// Splits go no deeper than this.
const MAX_DEPTH: usize = 2500;

/// The case at which a search gave up.
pub(super) struct Stuck {
    pub(super) case: Case,
    /// None if no step is left to try.
    pub(super) cause: Option<String>,
}

/// What a search found, or where it gave up; an error only if it was cancelled.
type Found<T> = Result<std::result::Result<T, Box<Stuck>>>;

impl Reason {
    /// For −f = 0, if this is for f = 0.
    fn negated(mut self) -> Self {
        self.equations
            .iter_mut()
            .for_each(|[Text(multiplier), _]| *multiplier = -&*multiplier);
        self
    }
}

/// What ends the work on a case.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Aim {
    /// The goals are 0.
    Proof,
    /// The goals have no sums in them.
    ClosedForm,
}

impl Attempt<'_> {
    fn finish(&mut self, aim: Aim) -> Result<bool> {
        if aim == Aim::Proof {
            self.close()?;
        }
        Ok(self.is_closed() || (aim == Aim::ClosedForm && self.case.pairs.is_empty()))
    }

    /// Works on the case without splitting it. Returns the split to go on with, unless it is finished or stuck.
    fn settle(&mut self, aim: Aim) -> Result<Option<Step>> {
        self.solve()?;
        self.close_if_impossible()?;
        self.euclid(false)?;
        if aim == Aim::Proof && self.finish(aim)? {
            return Ok(None);
        }
        // Estimates are tried before reciprocity too, so the splits that come first must not follow it.
        if (self.needs_integrality() || self.is_inequality())
            && let Some(split) = self.plain_split()?
        {
            return Ok(Some(split));
        }
        let mut unswapped = self.clone();
        self.euclid(true)?;
        let split = self.plain_split()?;
        if (aim == Aim::Proof || split.is_none()) && self.finish(aim)? {
            return Ok(None);
        }
        if self.is_closed() || split.is_some() {
            return Ok(split.filter(|_| !self.is_closed()));
        }
        if self.estimate(&unswapped)? {
            return Ok(None);
        }
        let before_reciprocity = self.needs_integrality().then(|| unswapped.clone());
        // In one variable, splits by residue always end.
        let in_pairs = self
            .case
            .pairs
            .values()
            .flat_map(|pair| pair.p.variables().chain(pair.q.variables()));
        if in_pairs.unique().count() > 1 {
            // Reciprocity changes the moduli, by which relations are found, so they are tried before it too.
            unswapped.relate(false)?;
            unswapped.euclid(true)?;
            unswapped.relate(true)?;
            if !unswapped.finish(aim)? {
                self.relate(true)?;
            }
            if unswapped.case.pairs.len() < self.case.pairs.len() || unswapped.is_closed() {
                *self = unswapped;
            }
        }
        if self.finish(aim)? {
            return Ok(None);
        }
        let step = self.further_step(aim)?;
        if step.is_some() || aim == Aim::ClosedForm {
            return Ok(step);
        }
        // Reciprocity only adds to the denominators, unless it has removed a sum.
        if let Some(mut plain) = before_reciprocity {
            plain.identify()?;
            if plain.case.pairs.len() <= self.case.pairs.len() {
                *self = plain;
            }
        }
        if self.is_closed() {
            Ok(None)
        } else {
            self.last_resort()
        }
    }
}

/// The steps taken, and the cases that met the aim without being closed.
fn search(cases: Vec<Case>, aim: Aim, budget: u64) -> Found<(Vec<Step>, Vec<Case>)> {
    let tools = Tools::new(budget);
    let mut stack = cases.into_iter().rev().collect_vec();
    let mut steps = Vec::new();
    let mut leaves = Vec::new();
    while let Some(case) = stack.pop() {
        let mut attempt = Attempt {
            case: case.clone(),
            steps: Vec::new(),
            tools: &tools,
        };
        let split = attempt.settle(aim).and_then(|split| match split {
            Some(step) if attempt.case.assumptions.len() < MAX_DEPTH => {
                let count = if let Step::Residues { modulus, .. } = step {
                    modulus as usize
                } else {
                    3
                };
                let size: Polynomial = attempt
                    .case
                    .goals
                    .iter()
                    .map(|goal| goal.numerator.clone())
                    .sum();
                tools
                    .budget
                    .spend(5 * count)
                    .and_then(|()| tools.budget.spend_on(&size, 30 * count))?;
                stack.extend(attempt.case.clone().after(&step)?.into_iter().rev());
                attempt.steps.push(step);
                Ok(true)
            }
            _ => Ok(false),
        });
        match split {
            Err(error) if error.kind() == ErrorKind::Cancelled => return Err(error),
            Err(error) => {
                let case = if attempt.case.goals.is_empty() {
                    case
                } else {
                    attempt.case
                };
                return Ok(Err(Stuck {
                    case,
                    cause: Some(error.to_string()),
                }
                .into()));
            }
            Ok(is_split) if is_split || attempt.is_closed() => {}
            Ok(_) if aim == Aim::ClosedForm && attempt.case.pairs.is_empty() => {
                leaves.push(attempt.case)
            }
            Ok(_) => {
                return Ok(Err(Stuck {
                    case: attempt.case,
                    cause: None,
                }
                .into()));
            }
        }
        steps.extend(attempt.steps);
    }
    Ok(Ok((steps, leaves)))
}

/// Steps that close all these cases.
pub(super) fn prove(cases: Vec<Case>, budget: u64) -> Found<Vec<Step>> {
    Ok(search(cases, Aim::Proof, budget)?.map(|(steps, _)| steps))
}

/// Cases that cover these, and whose goals have no sums.
pub(super) fn eliminate_sums(cases: Vec<Case>, budget: u64) -> Found<Vec<Case>> {
    Ok(search(cases, Aim::ClosedForm, budget)?.map(|(_, leaves)| leaves))
}
