//! Serde support: the variables, and each term as its exponents and its coefficient.

use itertools::Itertools;
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use todd_arith::Result;
use todd_arith::rational::{Exact, parse_fraction};
use todd_arith::runtime::invalid;

use super::Polynomial;

#[derive(Serialize, Deserialize)]
struct Stored {
    variables: Vec<String>,
    terms: Vec<(Vec<u32>, String)>,
}

impl Stored {
    /// By arithmetic, so that the invariants hold whatever was stored.
    fn restore(self) -> Result<Polynomial> {
        let variables: Vec<_> = self
            .variables
            .iter()
            .map(|name| Polynomial::variable(name))
            .try_collect()?;
        let term = |(exponents, coefficient): &(Vec<u32>, String)| {
            if exponents.len() != variables.len() {
                return Err(invalid(
                    "a term does not have one exponent for each variable",
                ));
            }
            let coefficient = Polynomial::from(Exact::from(parse_fraction(coefficient)?));
            variables
                .iter()
                .zip(exponents)
                .try_fold(coefficient, |term, (variable, &exponent)| {
                    term.checked_mul(&variable.pow(exponent)?)
                })
        };
        self.terms.iter().map(term).sum()
    }
}

impl Serialize for Polynomial {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let terms = self.terms().map(|(monomial, coefficient)| {
            (
                monomial.row[1..].to_vec(),
                Exact::from(coefficient).to_string(),
            )
        });
        Stored {
            variables: self.variables().map(String::from).collect(),
            terms: terms.collect(),
        }
        .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Polynomial {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Stored::deserialize(deserializer)?
            .restore()
            .map_err(D::Error::custom)
    }
}
