//! Where a search gave up, in words.

use itertools::Itertools;
use todd_arith::Result;
use todd_poly::poles::WithPoles;
use todd_poly::{Operator, Polynomial};

use super::{equation, relation};
use crate::proof::checker::{Property, is_indeterminate};
use crate::proof::prover::Stuck;

impl Stuck {
    /// What stopped the search, where, and with which sums left.
    pub(in crate::proof) fn in_words(&self) -> Result<String> {
        let case = &self.case;
        let sums = case
            .goals
            .iter()
            .flat_map(WithPoles::variables)
            .filter(|name| is_indeterminate(name))
            .unique();
        let sums = sums
            .take(8)
            .map(|name| format!("{:.200}", case.symbol(name)))
            .join(", ");
        let changed = case
            .values
            .iter()
            .filter(|(name, value)| *value != Polynomial::symbol(name));
        let known = case
            .equations
            .iter()
            .filter(|f| f.variables().all(|name| case.meanings[name].is_some()));
        let place = changed
            .map(|(name, value)| equation(&Polynomial::symbol(name), value))
            .chain(known.map(|f| relation(f, Operator::Equal)));
        let place = place
            .map(|equation| format!("{:.100}", equation.stated(todd_poly::Style::Plain)))
            .join(", ");
        let left = match &case.goals[..] {
            [goal] if sums.is_empty() && self.cause.is_none() => {
                let property = match case.property {
                    Property::Zero => "0",
                    Property::Integer => "an integer",
                    Property::NotNegative => "at least 0",
                    Property::Positive => "positive",
                };
                format!(
                    "; {:.200} could not be shown to be {property}",
                    case.formula(goal)?
                )
            }
            _ if sums.is_empty() => String::new(),
            _ => format!("; {sums} could not be simplified"),
        };
        let cause = self.cause.as_deref().unwrap_or("no known law applies");
        Ok(format!(
            "{cause}{left}{}{place}",
            if place.is_empty() { "" } else { ", where " }
        ))
    }
}
