//! The keywords of a call, by the names that the user wrote.

use std::str::FromStr;

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use todd_arith::{BigInt, Error, Job};

use crate::convert::Int;
use crate::errors::raise;

/// A keyword that is absent counts as `None`, and leaves the request's default.
#[derive(FromPyObject)]
pub(crate) struct Keywords<'py>(Bound<'py, PyDict>);

impl<'py> Keywords<'py> {
    pub(crate) fn get<T: FromPyObjectOwned<'py>>(&self, name: &str) -> PyResult<Option<T>> {
        let value = self.0.get_item(name)?.filter(|value| !value.is_none());
        value
            .map(|value| value.extract::<T>().map_err(Into::into))
            .transpose()
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        matches!(self.0.get_item(name), Ok(Some(value)) if !value.is_none())
    }

    pub(crate) fn flag(&self, name: &str) -> PyResult<bool> {
        self.0
            .get_item(name)?
            .map_or(Ok(false), |value| value.is_truthy())
    }

    pub(crate) fn integer(&self, name: &str) -> PyResult<Option<BigInt>> {
        Ok(self.get::<Int>(name)?.map(|n| n.0))
    }

    pub(crate) fn small<T: for<'a> TryFrom<&'a BigInt>>(&self, name: &str) -> PyResult<Option<T>> {
        self.get::<Int>(name)?.map(|n| n.small(name)).transpose()
    }

    pub(crate) fn smalls<T: for<'a> TryFrom<&'a BigInt>>(
        &self,
        name: &str,
    ) -> PyResult<Option<Vec<T>>> {
        self.get::<Vec<Int>>(name)?
            .map(|list| list.iter().map(|n| n.small(name)).collect())
            .transpose()
    }

    pub(crate) fn integers<const N: usize>(&self, name: &str) -> PyResult<Option<[BigInt; N]>> {
        self.get(name)?.map(|list| exactly(list, name)).transpose()
    }

    pub(crate) fn list(&self, name: &str) -> PyResult<Option<Vec<BigInt>>> {
        Ok(self
            .get::<Vec<Int>>(name)?
            .map(|list| list.into_iter().map(|n| n.0).collect()))
    }

    pub(crate) fn rows(&self, name: &str) -> PyResult<Option<Vec<Vec<BigInt>>>> {
        let rows = self.get::<Vec<Vec<Int>>>(name)?;
        Ok(rows.map(|rows| {
            rows.into_iter()
                .map(|row| row.into_iter().map(|n| n.0).collect())
                .collect()
        }))
    }

    /// N vectors of the plane.
    pub(crate) fn plane_rays<const N: usize>(&self) -> PyResult<Option<[[BigInt; 2]; N]>> {
        let shaped = |rows: Vec<Vec<BigInt>>| {
            let rays: Option<Vec<[BigInt; 2]>> =
                rows.into_iter().map(|row| row.try_into().ok()).collect();
            rays.and_then(|rays| rays.try_into().ok()).ok_or_else(|| {
                PyValueError::new_err(format!("rays takes {N} vectors of 2 integers"))
            })
        };
        self.rows("rays")?.map(shaped).transpose()
    }

    pub(crate) fn index(&self) -> PyResult<Option<(u32, u32)>> {
        match self.smalls("index")?.as_deref() {
            None => Ok(None),
            Some(&[i, j]) => Ok(Some((i, j))),
            Some(_) => Err(PyValueError::new_err("index takes 2 integers")),
        }
    }

    /// A method or a kind, by its name.
    pub(crate) fn choice<T: FromStr<Err = Error> + Default>(&self, name: &str) -> PyResult<T> {
        self.get::<String>(name)?
            .map_or_else(|| Ok(T::default()), |text| text.parse().map_err(raise))
    }

    /// `force` and `threads`.
    pub(crate) fn job(&self) -> PyResult<Job> {
        let job = Job::new().force(self.flag("force")?);
        self.small("threads")?
            .into_iter()
            .try_fold(job, Job::threads)
            .map_err(raise)
    }
}

pub(crate) fn required<T>(value: Option<T>, name: &str) -> PyResult<T> {
    value.ok_or_else(|| PyTypeError::new_err(format!("{name} must be given")))
}

fn exactly<const N: usize>(list: Vec<Int>, name: &str) -> PyResult<[BigInt; N]> {
    let numbers: Vec<_> = list.into_iter().map(|n| n.0).collect();
    numbers
        .try_into()
        .map_err(|_| PyValueError::new_err(format!("{name} takes {N} integers")))
}
