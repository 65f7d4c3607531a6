//! Tests and derivations of identities.

use pyo3::prelude::*;
use todd_arith::Result;
use todd_dedekind::identity::{Case, Equation, Law, Search, Verification};
use todd_report::{ReciprocityReport, VerifyReport};

use crate::convert::{Fraction, Int};
use crate::document::Document;
use crate::job::{Settings, raise};

type Sides = (Vec<(String, Int)>, Fraction, Fraction);

fn sides(case: &Case) -> Sides {
    let variables = case.variables().map(|(name, value)| (name.into(), Int(value.clone()))).collect();
    (variables, case.left().into(), case.right().into())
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

/// The maximum, the weight, and the fixed values.
#[derive(FromPyObject)]
pub(crate) struct Cases(Option<Int>, Option<Int>, Vec<(String, Int)>);

impl Cases {
    fn search(self) -> PyResult<Search> {
        let (max, weight) =
            (self.0.map(|n| n.small("max")).transpose()?, self.1.map(|n| n.small("weight")).transpose()?);
        let search = weight
            .into_iter()
            .try_fold(max.into_iter().fold(Search::new(), Search::with_max), Search::with_weight);
        search
            .and_then(|search| self.2.into_iter().try_fold(search, |search, (name, n)| search.at(&name, n.0)))
            .map_err(raise)
    }
}

/// An equation comes with its conditions, and with whether common factors are allowed.
#[pyfunction]
pub(crate) fn verify(
    py: Python,
    names: Vec<String>,
    equation: Option<(String, Vec<String>, bool)>,
    cases: Cases,
    settings: Settings,
) -> PyResult<(Document, Vec<Outcome>)> {
    let search = cases.search()?;
    let results = settings.run(py, move || {
        if let Some((text, conditions, common_factors)) = equation {
            let equation = conditions
                .iter()
                .try_fold(Equation::parse(&text)?, |equation, text| equation.provided(text))?;
            return Ok(vec![equation.with_common_factors(common_factors).verify(&search)?]);
        }
        let named: Result<Vec<_>> = names.iter().map(|name| Law::named(name)).collect();
        if names.is_empty() { Law::all_for(&search) } else { named }?
            .iter()
            .map(|law| law.verify(&search))
            .collect()
    })?;
    let outcomes = results.iter().map(Outcome::new).collect();
    Ok((Document::new(VerifyReport::new(results), |_| None), outcomes))
}

type Text = &'static str;

#[pyfunction]
pub(crate) fn laws() -> Vec<(Text, Text, Vec<Text>, Option<Text>)> {
    Law::all()
        .iter()
        .map(|law| (law.name(), law.summary(), law.statements().into(), law.condition()))
        .collect()
}

#[pyfunction]
pub(crate) fn reciprocity(
    py: Python,
    weight: Int,
    settings: Settings,
) -> PyResult<(Document, Vec<(String, String)>)> {
    let (weight, check) = (weight.small("weight")?, settings.0);
    let report = settings.run(py, move || ReciprocityReport::compute(weight, check))?;
    let identities =
        report.identities().iter().map(|law| (law.equation().into(), law.latex().into())).collect();
    Ok((Document::new(report, ReciprocityReport::witness), identities))
}
