//! The document of a family.

use std::io::{self, Write};

use itertools::Itertools;
use serde::Serialize;
use todd_poly::{Polynomial, Style};

use super::{FamilyReport, FamilyTerm};
use crate::wire::{Formula, Lazy, write_json};

const SCHEMA: &str = "todd.family/1";

/// The Todd series of a family of cones, whose variables are positive integers.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Document<'a> {
    schema: &'static str,
    variables: &'a [String],
    /// The cone is that from (1, 0) to (p, q).
    p: Formula,
    q: Formula,
    /// The partial quotients of q/p, if those were given.
    #[serde(skip_serializing_if = "Option::is_none")]
    quotients: Option<Vec<Formula>>,
    /// Whether every part is divided by q*x*y, so that its degree and exponents are lowered.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    normalized: bool,
    /// Disjoint, and covering every value at which there is a cone.
    cases: Vec<CaseEntry<'a>>,
    /// What the result was checked against.
    #[serde(skip_serializing_if = "Option::is_none")]
    check: Option<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct CaseEntry<'a> {
    /// "1" if there is no condition.
    #[serde(rename = "where")]
    condition: Formula,
    #[cfg_attr(test, schemars(with = "Vec<Part>"))]
    parts: Lazy<'a, Part>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Part {
    degree: i32,
    /// Every term by rising j, zeros too.
    terms: Vec<Term>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct Term {
    pub(super) i: i32,
    pub(super) j: i32,
    /// Of x^i*y^j.
    pub(super) coefficient: Formula,
    /// i!*j! times the coefficient; in a normalized series, that of the Todd term before the division.
    pub(super) t: Formula,
}

impl FamilyReport {
    pub(super) fn entry(&self, term: &FamilyTerm) -> Term {
        let (i, j) = term.exponents();
        let [coefficient, t] =
            [&term.coefficient(), &term.t].map(|value| Formula(self.written(value, Style::Plain)));
        Term {
            i,
            j,
            coefficient,
            t,
        }
    }

    pub(super) fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let part = |terms: &Vec<FamilyTerm>| {
            let (i, j) = terms[0].exponents();
            Part {
                degree: i + j,
                terms: terms.iter().map(|term| self.entry(term)).collect(),
            }
        };
        let parts = self
            .cases
            .iter()
            .map(|case| {
                move || Box::new(case.parts.iter().map(part)) as Box<dyn Iterator<Item = Part>>
            })
            .collect_vec();
        let cases = self
            .cases
            .iter()
            .zip(&parts)
            .map(|(case, parts)| CaseEntry {
                condition: Formula(case.condition.as_condition()),
                parts: Lazy(parts),
            });
        let formula = |polynomial: &Polynomial| Formula(polynomial.to_string());
        let document = Document {
            schema: SCHEMA,
            variables: &self.variables,
            p: formula(&self.pair[0]),
            q: formula(&self.pair[1]),
            quotients: self
                .quotients
                .as_ref()
                .map(|quotients| quotients.iter().map(formula).collect()),
            normalized: self.is_normalized(),
            cases: cases.collect(),
            check: self.check.clone(),
        };
        write_json(out, &document)
    }
}

#[test]
fn the_schema_is_current() {
    crate::wire::assert_schema::<Document>(SCHEMA);
}
