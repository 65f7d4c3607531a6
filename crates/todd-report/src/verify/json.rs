//! The document of `todd verify`.

use std::io::{self, Write};

use serde::Serialize;
use todd_dedekind::identity::{Case, Verification};

use super::VerifyReport;
use crate::wire::{Formula, Integer, Ordered, write_json};

const SCHEMA: &str = "todd.verify/1";

/// Tests of identities on finitely many cases.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Document<'a> {
    schema: &'static str,
    /// Over all of `results`, with the first counterexample.
    #[serde(flatten)]
    outcome: Outcome,
    results: Vec<Tested<'a>>,
    /// Likelier readings of a claim that fails, and other warnings.
    notes: &'a [String],
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Outcome {
    /// Whether no counterexample was found. This is not a proof.
    holds: bool,
    /// The cases in which both sides were compared.
    cases: Integer,
    /// Further cases, in which a side or a condition has no value.
    undefined: Integer,
    #[serde(skip_serializing_if = "Option::is_none")]
    counterexample: Option<Sides>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Tested<'a> {
    /// Absent for an equation of one's own.
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a str>,
    statements: &'a [String],
    /// The cases, in words.
    domain: &'a str,
    #[serde(flatten)]
    outcome: Outcome,
    #[serde(skip_serializing_if = "Option::is_none")]
    first_undefined: Option<&'a str>,
    sums_by_definition: Integer,
    sums_by_formula: Integer,
    /// If all variables were given values, the first 64 cases that hold.
    points: Vec<Sides>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(crate) struct Sides {
    #[cfg_attr(test, schemars(with = "std::collections::BTreeMap<String, Integer>"))]
    variables: Ordered<Integer>,
    /// A fraction, or if it is irrational a sum of cosines.
    left: Formula,
    right: Formula,
    /// In a chain, the link that has these sides.
    #[serde(skip_serializing_if = "Option::is_none")]
    link: Option<String>,
}

impl Sides {
    pub(crate) fn new(case: &Case) -> Self {
        let variables = Ordered(
            case.variables()
                .map(|(name, value)| (name.into(), value.into()))
                .collect(),
        );
        let [left, right] = super::print::sides(case).map(Formula);
        Self {
            variables,
            left,
            right,
            link: case.link().map(String::from),
        }
    }
}

impl Outcome {
    fn new(results: &[Verification]) -> Self {
        Self {
            holds: results.iter().all(Verification::holds),
            cases: results.iter().map(Verification::cases).sum::<u64>().into(),
            undefined: results
                .iter()
                .map(Verification::undefined)
                .sum::<u64>()
                .into(),
            counterexample: results
                .iter()
                .find_map(Verification::counterexample)
                .map(Sides::new),
        }
    }
}

impl VerifyReport {
    pub(super) fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let results = self.results.iter().map(|result| Tested {
            name: result.name(),
            statements: result.statements(),
            domain: result.domain(),
            outcome: Outcome::new(std::slice::from_ref(result)),
            first_undefined: result.first_undefined(),
            sums_by_definition: result.sums_by_definition().into(),
            sums_by_formula: result.sums_by_formula().into(),
            points: result.points().iter().map(Sides::new).collect(),
        });
        write_json(
            out,
            &Document {
                schema: SCHEMA,
                outcome: Outcome::new(&self.results),
                results: results.collect(),
                notes: &self.notes,
            },
        )
    }
}

#[test]
fn the_schema_is_current() {
    crate::wire::assert_schema::<Document>(SCHEMA);
}
