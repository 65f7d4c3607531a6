//! Polynomials and truncated series. Their operators are in `python/todd/_polynomial.py`.

use pyo3::prelude::*;
use todd_arith::{Job, Result};
use todd_poly::{Quotient, Style};

use crate::convert::{Fraction, Int};
use crate::errors::raise;
use crate::job;

#[pyclass(frozen, eq, hash, from_py_object, module = "todd._todd")]
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Polynomial(pub(crate) todd_poly::Polynomial);

/// The native polynomial inside a `todd.Polynomial`, which unlike it can be pickled.
#[derive(FromPyObject)]
pub(crate) struct Wrapped {
    #[pyo3(attribute("_native"))]
    pub(crate) native: Polynomial,
}

#[pyclass(frozen, eq, from_py_object, module = "todd._todd")]
#[derive(Clone, PartialEq)]
pub(crate) struct Truncated(todd_series::TruncatedSeries);

/// Work on fewer terms times bits than this keeps the interpreter's lock, since a thread would cost more.
const QUICK_WORK: usize = 100_000;

/// Work that may be long.
fn compute<T: Send + 'static>(
    py: Python,
    work: impl FnOnce() -> Result<T> + Send + 'static,
) -> PyResult<T> {
    job::run(py, Job::new(), work)
}

fn style(latex: bool) -> Style {
    if latex { Style::Latex } else { Style::Plain }
}

fn borrowed(values: &[(String, Polynomial)]) -> Vec<(&str, todd_poly::Polynomial)> {
    values
        .iter()
        .map(|(name, value)| (name.as_str(), value.0.clone()))
        .collect()
}

/// The numerator and the denominator.
pub(crate) fn sides(quotient: &Quotient) -> (Polynomial, Polynomial) {
    (
        Polynomial(quotient.numerator().clone()),
        Polynomial(quotient.denominator().clone()),
    )
}

type Powers = Vec<(String, u32)>;

#[pymethods]
impl Polynomial {
    #[staticmethod]
    fn parse(py: Python, text: String) -> PyResult<Self> {
        compute(py, move || text.parse().map(Self))
    }

    #[staticmethod]
    fn number(value: Fraction) -> Self {
        Self(value.0.into())
    }

    #[staticmethod]
    fn from_json(text: &str) -> PyResult<Self> {
        serde_json::from_str(text)
            .map(Self)
            .map_err(|error| raise(todd_arith::runtime::invalid(error.to_string())))
    }

    fn to_json(&self) -> String {
        serde_json::to_string(&self.0).unwrap_or_default()
    }

    fn plus(&self, py: Python, other: &Self) -> PyResult<Self> {
        if (self.0.term_count() + other.0.term_count()) * (self.0.bits() + other.0.bits())
            < QUICK_WORK
        {
            return Ok(Self(&self.0 + &other.0));
        }
        let (ours, theirs) = (self.0.clone(), other.0.clone());
        compute(py, move || Ok(Self(ours + theirs)))
    }

    fn times(&self, py: Python, other: Self) -> PyResult<Self> {
        let ours = self.0.clone();
        let is_quick =
            ours.term_count() * other.0.term_count() * (ours.bits() + other.0.bits()) < QUICK_WORK;
        let work = move || ours.checked_mul(&other.0).map(Self);
        if is_quick {
            work().map_err(raise)
        } else {
            compute(py, work)
        }
    }

    fn divided(&self, py: Python, divisor: Self) -> PyResult<Self> {
        let ours = self.0.clone();
        compute(py, move || ours.over(&divisor.0).map(Self))
    }

    fn gcd(&self, py: Python, other: Self) -> PyResult<Self> {
        let ours = self.0.clone();
        compute(py, move || ours.gcd(&other.0).map(Self))
    }

    fn power(&self, py: Python, exponent: Int) -> PyResult<Self> {
        let (ours, exponent) = (self.0.clone(), exponent.small("the exponent")?);
        compute(py, move || ours.pow(exponent).map(Self))
    }

    fn substitute(&self, py: Python, values: Vec<(String, Self)>) -> PyResult<Self> {
        let ours = self.0.clone();
        compute(py, move || ours.substitute(&borrowed(&values)).map(Self))
    }

    fn parts(&self, variables: Vec<String>) -> Vec<(u32, Self)> {
        let variables: Vec<_> = variables.iter().map(String::as_str).collect();
        self.0
            .parts(&variables)
            .into_iter()
            .map(|(degree, part)| (degree, Self(part)))
            .collect()
    }

    fn coefficient(&self, variable: &str, exponent: Int) -> PyResult<Self> {
        Ok(Self(
            self.0
                .coefficient_of(variable, exponent.small("the exponent")?),
        ))
    }

    fn variables(&self) -> Vec<String> {
        self.0.variables().map(String::from).collect()
    }

    fn terms(&self) -> Vec<(Powers, Fraction)> {
        let powers = |monomial: todd_poly::Monomial| {
            monomial
                .powers()
                .map(|(name, exponent)| (name.into(), exponent))
                .collect()
        };
        self.0
            .terms()
            .map(|(monomial, coefficient)| (powers(monomial), Fraction(coefficient)))
            .collect()
    }

    fn written(&self, latex: bool) -> String {
        self.0.written(style(latex))
    }
}

impl Truncated {
    fn apply(
        &self,
        py: Python,
        work: impl FnOnce(&todd_series::TruncatedSeries) -> Result<todd_series::TruncatedSeries>
        + Send
        + 'static,
    ) -> PyResult<Self> {
        let ours = self.0.clone();
        compute(py, move || work(&ours).map(Self))
    }
}

#[pymethods]
impl Truncated {
    #[staticmethod]
    fn of(polynomial: Polynomial, variables: Option<Vec<String>>, degree: Int) -> PyResult<Self> {
        let usual = todd_series::TruncatedSeries::usual_variables(&polynomial.0);
        let variables = variables
            .as_ref()
            .map_or(usual, |names| names.iter().map(String::as_str).collect());
        todd_series::TruncatedSeries::new(polynomial.0.clone(), &variables, degree.small("degree")?)
            .map(Self)
            .map_err(raise)
    }

    #[staticmethod]
    fn td(py: Python, z: Polynomial, degree: Int) -> PyResult<Self> {
        let degree = degree.small("degree")?;
        compute(py, move || todd_series::td(&z.0, degree).map(Self))
    }

    fn plus(&self, py: Python, other: Self) -> PyResult<Self> {
        self.apply(py, move |ours| ours.plus(&other.0))
    }

    fn times(&self, py: Python, other: Self) -> PyResult<Self> {
        self.apply(py, move |ours| ours.times(&other.0))
    }

    fn plus_polynomial(&self, py: Python, other: Polynomial) -> PyResult<Self> {
        self.apply(py, move |ours| ours.plus_polynomial(&other.0))
    }

    fn times_polynomial(&self, py: Python, other: Polynomial) -> PyResult<Self> {
        self.apply(py, move |ours| ours.times_polynomial(&other.0))
    }

    fn divided(&self, py: Python, divisor: Polynomial) -> PyResult<Self> {
        self.apply(py, move |ours| ours.divided_by(&divisor.0))
    }

    fn power(&self, py: Python, exponent: Int) -> PyResult<Self> {
        let exponent = exponent.small("the exponent")?;
        self.apply(py, move |ours| ours.pow(exponent))
    }

    fn substitute(&self, py: Python, values: Vec<(String, Polynomial)>) -> PyResult<Self> {
        self.apply(py, move |ours| ours.substitute(&borrowed(&values)))
    }

    fn degree(&self) -> i64 {
        self.0.degree()
    }

    fn variables(&self) -> Vec<String> {
        self.0.variables().into_iter().map(String::from).collect()
    }

    /// The known terms: a numerator, and the poles that divide it.
    fn fraction(&self) -> (Polynomial, Vec<Polynomial>) {
        let (numerator, poles) = self.0.fraction();
        (
            Polynomial(numerator.clone()),
            poles.iter().cloned().map(Polynomial).collect(),
        )
    }

    fn part(&self, degree: Int) -> PyResult<(Polynomial, Polynomial)> {
        Ok(sides(&self.0.part(degree.small("degree")?).map_err(raise)?))
    }

    fn to_polynomial(&self) -> PyResult<Polynomial> {
        self.0.to_polynomial().map(Polynomial).map_err(raise)
    }

    fn written(&self, latex: bool) -> String {
        self.0.written(style(latex))
    }
}
