//! Tests and derivations of identities.

use pyo3::prelude::*;
use todd_dedekind::identity::{Case, Law, Verification};
use todd_report::{ReciprocityReport, VerifyReport};

use crate::convert::{Fraction, Int};
use crate::document::Document;

/// A fraction, or the formula of an irrational number.
#[derive(IntoPyObject)]
pub(crate) enum Side {
    Rational(Fraction),
    Irrational(String),
}

type Sides = (Vec<(String, Int)>, Side, Side);

fn sides(case: &Case) -> Sides {
    let variables = case
        .variables()
        .map(|(name, value)| (name.into(), Int(value.clone())))
        .collect();
    let side = |k: usize, value: &todd_arith::BigRational| {
        case.formulas()[k].map_or(Side::Rational(value.into()), |formula| {
            Side::Irrational(formula.to_string())
        })
    };
    (variables, side(0, case.left()), side(1, case.right()))
}

/// The fields of `todd.Outcome`.
#[derive(IntoPyObject)]
pub(crate) struct Outcome {
    name: Option<String>,
    statements: Vec<String>,
    holds: bool,
    cases: u64,
    undefined: u64,
    sums_by_definition: u64,
    sums_by_formula: u64,
    counterexample: Option<Sides>,
    points: Vec<Sides>,
}

impl Outcome {
    fn new(result: &Verification) -> Self {
        Self {
            name: result.name().map(String::from),
            statements: result.statements().into(),
            holds: result.holds(),
            cases: result.cases(),
            undefined: result.undefined(),
            sums_by_definition: result.sums_by_definition(),
            sums_by_formula: result.sums_by_formula(),
            counterexample: result.counterexample().map(sides),
            points: result.points().iter().map(sides).collect(),
        }
    }
}

#[pyfunction]
pub(crate) fn outcomes(document: &Document) -> PyResult<Vec<Outcome>> {
    Ok(document
        .get::<VerifyReport>()?
        .results()
        .iter()
        .map(Outcome::new)
        .collect())
}

type Text = &'static str;

#[pyfunction]
pub(crate) fn laws() -> Vec<(Text, Text, Vec<Text>, Option<Text>)> {
    Law::all()
        .iter()
        .map(|law| {
            (
                law.name(),
                law.summary(),
                law.statements().into(),
                law.condition(),
            )
        })
        .collect()
}

#[pyfunction]
pub(crate) fn identities(document: &Document) -> PyResult<Vec<(String, String)>> {
    let report = document.get::<ReciprocityReport>()?;
    Ok(report
        .identities()
        .iter()
        .map(|law| (law.equation().into(), law.latex().into()))
        .collect())
}
