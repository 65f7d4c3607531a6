//! The generating function of the lattice points of a polyhedron.

use std::io::{self, Write};

use itertools::Itertools;
use serde::Serialize;
use todd_arith::BigInt;
use todd_poly::Style;
use todd_polytope::{GeneratingFunction, GeneratingTerm};

use crate::format::{Format, Report};
use crate::layout::{cells, summands_of, write_csv};
use crate::wire::{Integer, vectors, write_json};
use crate::{gp, latex};

const SCHEMA: &str = "todd.generating/1";

/// The sum of x^m over the lattice points m of a set, as a rational function.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Document<'a> {
    schema: &'static str,
    variables: &'a [String],
    terms: Vec<Term>,
    /// What the result was checked against.
    #[serde(skip_serializing_if = "Option::is_none")]
    check: Option<String>,
}

/// The sign, times the sum of x^m over the numerator, over the product of 1 - x^w over the denominator.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Term {
    sign: i32,
    numerator: Vec<Vec<Integer>>,
    denominator: Vec<Vec<Integer>>,
}

pub(super) struct GeneratingReport {
    pub(super) function: GeneratingFunction,
    pub(super) is_checked: bool,
    pub(super) notes: Vec<String>,
}

impl GeneratingReport {
    /// Each term with its sign.
    fn summands(&self, style: Style) -> Vec<String> {
        summands_of(&self.function.formula(), style)
    }
}

impl Report for GeneratingReport {
    fn checked_against(&self) -> Option<String> {
        self.is_checked
            .then(|| "the rows, at the coefficients near its apexes".into())
    }

    fn notes(&self) -> Vec<String> {
        self.notes.clone()
    }

    fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        let (variables, terms) = (self.function.variables(), self.function.terms().iter());
        match format {
            Format::Text => self
                .summands(Style::Plain)
                .iter()
                .try_for_each(|term| writeln!(out, "{term}")),
            Format::Latex => latex::write_formulas(
                out,
                vec![(String::new(), self.function.formula().written(Style::Latex))],
            ),
            Format::Gp => writeln!(
                out,
                "{}",
                gp::formula(variables, Style::Gp.sum(self.summands(Style::Gp)))
            ),
            Format::Csv => {
                let listed = |exponents: &[BigInt]| exponents.iter().join(" ");
                let row = |term: &GeneratingTerm| {
                    vec![
                        term.sign().to_string(),
                        listed(term.numerator()),
                        term.denominator()
                            .iter()
                            .map(|edge| listed(edge))
                            .join("; "),
                    ]
                };
                write_csv(
                    out,
                    [cells(["sign", "numerator", "denominator"])]
                        .into_iter()
                        .chain(terms.map(row)),
                )
            }
            Format::Json => {
                let term = |term: &GeneratingTerm| Term {
                    sign: term.sign(),
                    numerator: vectors(&[term.numerator().into()]),
                    denominator: vectors(term.denominator()),
                };
                write_json(
                    out,
                    &Document {
                        schema: SCHEMA,
                        variables,
                        terms: terms.map(term).collect(),
                        check: self.checked_against(),
                    },
                )
            }
        }
    }
}

#[test]
fn the_schema_is_current() {
    crate::wire::assert_schema::<Document>(SCHEMA);
}
