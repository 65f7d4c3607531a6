//! A count or a sum as a formula in parameters.

use std::io::{self, Write};

use itertools::Itertools;
use serde::Serialize;
use todd_poly::{Expression, Style};
use todd_polytope::{Case, Piecewise};

use crate::cases::{Cases, ShownCase};
use crate::format::{Format, Report};
use crate::wire::{Formula, write_json};

const SCHEMA: &str = "todd.count/2";

/// The number of lattice points of a set, or a sum over them, as a function of parameters that are any integers.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Document<'a> {
    schema: &'static str,
    parameters: &'a [String],
    /// They are disjoint. Where none holds the value is 0, unless `infinite` holds.
    cases: Vec<Entry>,
    /// Where the set has infinitely many points.
    #[serde(skip_serializing_if = "Option::is_none")]
    infinite: Option<Formula>,
    /// What the result was checked against.
    #[serde(skip_serializing_if = "Option::is_none")]
    check: Option<&'a str>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Entry {
    /// "1" if there is no condition.
    #[serde(rename = "where")]
    condition: Formula,
    value: Formula,
}

pub(super) struct FormulaReport {
    pub(super) formula: Piecewise,
    pub(super) check: Option<String>,
    pub(super) notes: Vec<String>,
}

fn shown(case: &Case) -> ShownCase<'_> {
    ShownCase {
        condition: case.condition(),
        value: case.value().clone(),
        classes: case.classes().iter().map(shown).collect(),
    }
}

impl Report for FormulaReport {
    fn checked_against(&self) -> Option<String> {
        self.check.clone()
    }

    fn notes(&self) -> Vec<String> {
        self.notes.clone()
    }

    fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        let (parameters, cases, infinite) = (
            self.formula.parameters(),
            self.formula.cases().iter(),
            self.formula.infinite(),
        );
        if format != Format::Json {
            let name = format!(
                "f({})",
                parameters
                    .iter()
                    .map(|name| Style::Latex.name(name))
                    .join(", ")
            );
            let elsewhere = Some(Expression::integer(0));
            return Cases {
                name,
                variables: parameters,
                cases: cases.map(shown).collect(),
                elsewhere,
                infinite,
            }
            .write(format, out);
        }
        let entry = |case: &Case| Entry {
            condition: Formula(case.condition().as_condition()),
            value: Formula(case.value().to_string()),
        };
        let infinite = infinite.map(|condition| Formula(condition.as_condition()));
        write_json(
            out,
            &Document {
                schema: SCHEMA,
                parameters,
                cases: cases.map(entry).collect(),
                infinite,
                check: self.check.as_deref(),
            },
        )
    }
}

#[test]
fn the_schema_is_current() {
    crate::wire::assert_schema::<Document>(SCHEMA);
}
