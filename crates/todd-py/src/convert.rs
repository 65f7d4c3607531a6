//! Numbers between Python and Rust. Long integers cross as bytes, never as decimal text.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::PyType;
use pyo3::{Borrowed, intern};
use todd_arith::integer::brief;
use todd_arith::{BigInt, BigRational};
use todd_series::Ray;

use crate::errors::LimitError;

/// Anything with `__index__` on the way in, and an `int` on the way out.
#[derive(Clone)]
pub(crate) struct Int(pub(crate) BigInt);

impl FromPyObject<'_, '_> for Int {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        static INDEX: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
        if object.is_instance_of::<pyo3::types::PyInt>() {
            return object
                .extract::<i64>()
                .map(BigInt::from)
                .or_else(|_| object.extract())
                .map(Self);
        }
        // `__index__` is called once, and what it raises is passed on.
        INDEX
            .import(object.py(), "operator", "index")?
            .call1((object,))?
            .extract()
    }
}

fn int<'py>(py: Python<'py>, n: &BigInt) -> PyResult<Bound<'py, PyAny>> {
    Ok(match i64::try_from(n) {
        Ok(word) => word.into_pyobject(py)?.into_any(),
        Err(_) => n.into_pyobject(py)?.into_any(),
    })
}

impl<'py> IntoPyObject<'py> for Int {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        int(py, &self.0)
    }
}

impl Int {
    /// As a machine integer. Python's own conversion would raise `OverflowError`, and not name the argument.
    pub(crate) fn small<T: for<'a> TryFrom<&'a BigInt>>(&self, name: &str) -> PyResult<T> {
        T::try_from(&self.0).map_err(|_| {
            let is_unsigned = self.0 < BigInt::ZERO && T::try_from(&BigInt::from(-1)).is_err();
            if is_unsigned {
                PyValueError::new_err(format!("{name} {} must not be negative", brief(&self.0)))
            } else {
                LimitError::new_err(format!("{name} {} is far over the limit", brief(&self.0)))
            }
        })
    }
}

pub(crate) fn ray(ray: &Ray) -> (Int, Int) {
    (Int(ray.x().clone()), Int(ray.y().clone()))
}

/// A `fractions.Fraction` on the way out, and a pair (numerator, denominator) on the way in.
pub(crate) struct Fraction(pub(crate) BigRational);

impl FromPyObject<'_, '_> for Fraction {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let (Int(top), Int(bottom)) = object.extract()?;
        todd_arith::fraction(top, bottom)
            .map(Self)
            .map_err(crate::errors::raise)
    }
}

/// An exact number of a JSON document. Python would refuse its digits past 4,300.
#[pyfunction]
pub(crate) fn parse_fraction(text: &str) -> Option<Fraction> {
    todd_arith::rational::parse_fraction(text)
        .ok()
        .map(Fraction)
}

impl From<&BigRational> for Fraction {
    fn from(value: &BigRational) -> Self {
        Self(value.clone())
    }
}

impl<'py> IntoPyObject<'py> for Fraction {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    /// The constructor would run a quadratic gcd on what is already in lowest terms, and has no public way to
    /// skip it. So the two slots are filled directly; should a later Python rename them, the constructor is used.
    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        static CLASS: PyOnceLock<Py<PyType>> = PyOnceLock::new();
        static NEW: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
        let class = CLASS.import(py, "fractions", "Fraction")?;
        let new = NEW.get_or_try_init(py, || {
            py.get_type::<PyAny>().getattr("__new__").map(Bound::unbind)
        })?;
        let (top, bottom) = (int(py, self.0.numer())?, int(py, self.0.denom())?);
        let fraction = new.bind(py).call1((class,))?;
        let filled = fraction
            .setattr(intern!(py, "_numerator"), &top)
            .and_then(|()| fraction.setattr(intern!(py, "_denominator"), &bottom));
        filled
            .map(|()| fraction)
            .or_else(|_| class.call1((top, bottom)))
    }
}
