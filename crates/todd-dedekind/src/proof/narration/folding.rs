//! Routine steps, told together with the law beside them.

use itertools::Itertools;
use todd_arith::Result;
use todd_poly::{Operator, Polynomial};

use super::{Piece, Sentence, by_equations};
use crate::proof::certificate::{Rule, Step};
use crate::proof::checker::{Case, name_of};

/// Several steps that are told as one.
pub(super) struct Folded {
    pub(super) count: usize,
    pub(super) sentence: Sentence,
    /// The case on which the last of them is taken.
    pub(super) before_last: Case,
}

impl Rule {
    fn is_routine(&self) -> bool {
        matches!(
            self,
            Self::Period { .. } | Self::Negate | Self::Coprime { .. } | Self::Inverse
        )
    }
}

impl Case {
    /// One law with the routine steps around it, as the change of each sum from before them to after them. None if the
    /// first step stands alone.
    ///
    /// The steps are taken on a copy whose goals are the sums themselves, so that none of them cancels.
    pub(super) fn fold_routine_steps(&self, steps: &[Step]) -> Result<Option<Folded>> {
        let names = self
            .sums()
            .into_iter()
            .map(|(pair, index)| name_of(pair, index))
            .collect_vec();
        let goals = names
            .iter()
            .map(|name| Polynomial::symbol(name).into())
            .collect();
        let mut traced = Self {
            goals,
            links: Vec::new(),
            ..self.clone()
        };
        let (mut case, mut before_last, mut count) = (Some(self.clone()), self.clone(), 0);
        let (mut main, mut routine, mut reasons) = (None, Vec::new(), Vec::new());
        for step in steps {
            let (Step::Sums { pair, law }, Some(current)) = (step, case) else {
                break;
            };
            let next = traced
                .clone()
                .after(step)
                .ok()
                .and_then(|mut left| left.pop());
            let Some(next) = next.filter(|_| law.is_routine() || main.is_none()) else {
                break;
            };
            if law.is_routine() {
                routine.extend(law.law());
            } else {
                main = Some(current.law_in_words(pair, law)?.0);
            }
            if let Rule::Period { equal, .. } = &**law {
                reasons.push(equal);
            }
            (case, before_last, traced, count) =
                (current.clone().after(step)?.pop(), current, next, count + 1);
        }
        let mut displays = Vec::new();
        for (name, value) in names.iter().zip(&traced.goals) {
            let (old, new) = (self.symbol(name), traced.formula(value)?);
            displays.extend((old != new).then(|| old.join(Operator::Equal, new)));
        }
        if count < 2 || displays.is_empty() {
            return Ok(None);
        }
        let routine = routine.into_iter().unique().collect_vec();
        let laws = match &routine[..] {
            [] => String::new(),
            [only] => format!("the {only} law"),
            [first @ .., last] => format!("the {} and {last} laws", first.join(", ")),
        };
        let equations = by_equations(reasons);
        let congruences = if equations.is_empty() {
            equations
        } else {
            [say![", whose congruences hold"], equations].concat()
        };
        let pieces = match main {
            Some(main) if laws.is_empty() => main,
            Some(main) => [
                main,
                say![&*format!(" and by {laws}")],
                congruences,
                say![","],
            ]
            .concat(),
            None if laws.is_empty() => say!["As the arguments are coprime,"],
            None => [say![&*format!("By {laws}")], congruences, say![","]].concat(),
        };
        Ok(Some(Folded {
            count,
            sentence: (pieces, displays),
            before_last,
        }))
    }
}
