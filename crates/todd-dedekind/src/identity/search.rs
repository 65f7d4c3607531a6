//! Which cases an identity is tested on.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use todd_arith::limits::{check_degree, check_size};
use todd_arith::runtime::{Cost, invalid};
use todd_arith::{BigInt, Result};

/// The most cases of one search, unless a job lifts the estimates.
const MAX_CASES: f64 = 1e8;

/// The cases to test. Variables without a given value run from 1 to a maximum, smallest cases first.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Search {
    pub(super) max: Option<u32>,
    pub(super) weight: Option<u32>,
    pub(super) values: BTreeMap<String, BigInt>,
}

impl Search {
    /// All variables run, up to a maximum that suits their number.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the maximum.
    #[must_use]
    pub fn with_max(self, max: u32) -> Self {
        Self {
            max: Some(max),
            ..self
        }
    }

    /// Sets the weight of a law that has one, or the variable `N` of an equation.
    ///
    /// # Errors
    /// If the weight exceeds the limit.
    pub fn with_weight(self, weight: u32) -> Result<Self> {
        Ok(Self {
            weight: Some(check_degree("weight", weight)?),
            ..self
        })
    }

    /// Gives a variable one value, of any size.
    ///
    /// # Errors
    /// If it already has one, or the value exceeds the limit on digits.
    pub fn at(mut self, variable: &str, value: impl Into<BigInt>) -> Result<Self> {
        let value = value.into();
        check_size(value.bits())?;
        match self.values.insert(variable.into(), value) {
            Some(_) => Err(invalid(format!("`{variable}` is given two values"))),
            None => Ok(self),
        }
    }

    pub(crate) fn value_count(&self) -> usize {
        self.values.len()
    }

    /// Without the values of other variables than these.
    #[doc(hidden)]
    #[must_use]
    pub fn for_variables(mut self, variables: &[&str]) -> Self {
        self.values
            .retain(|name, _| variables.contains(&name.as_str()));
        self
    }

    /// Fails if a value is given to a variable that is not among `variables`.
    pub(super) fn check_names(&self, variables: &[&str], of: &str) -> Result<()> {
        let Some(unknown) = self
            .values
            .keys()
            .find(|name| !variables.contains(&name.as_str()))
        else {
            return Ok(());
        };
        let known = if variables.is_empty() {
            "none".into()
        } else {
            variables.join(", ")
        };
        Err(invalid(format!(
            "`{unknown}` is not a variable of {of}, which has {known}"
        )))
    }
}

pub(super) fn admit_cases(cases: f64) -> Result<()> {
    if cases <= MAX_CASES {
        return Ok(());
    }
    Cost::refuse(format!(
        "about {cases:.1e} cases exceed the limit of {MAX_CASES:.0e}; lower the maximum"
    ))
}

/// Visits the tuples of `length` numbers from 1 to `max`: by their largest entry, then lexicographically.
pub(crate) fn for_each_tuple(
    length: usize,
    max: u32,
    visit: &mut dyn FnMut(&[u32]) -> Result<ControlFlow<()>>,
) -> Result<()> {
    if length == 0 {
        return visit(&[]).map(drop);
    }
    for largest in 1..=max {
        let mut tuple = vec![1; length];
        loop {
            if !tuple.contains(&largest) {
                tuple[length - 1] = largest;
            }
            if visit(&tuple)?.is_break() {
                return Ok(());
            }
            let Some(position) = tuple.iter().rposition(|&entry| entry < largest) else {
                break;
            };
            tuple[position] += 1;
            tuple[position + 1..].fill(1);
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    #[test]
    fn every_tuple_comes_once_and_small_ones_first() {
        let mut seen = Vec::new();
        for_each_tuple(3, 4, &mut |tuple| {
            seen.push(tuple.to_vec());
            Ok(ControlFlow::Continue(()))
        })
        .unwrap();
        let all = (0..3).map(|_| 1..=4).multi_cartesian_product();
        assert_eq!(
            seen,
            all.sorted_by_key(|tuple| tuple.iter().copied().max())
                .collect_vec()
        );
    }
}
