//! Partial zeta values.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use todd_arith::{BigInt, BigRational, Result};
use todd_report::ZetaReport;
use todd_zeta::{Discriminant, Form, Method, NarrowClass, Table};

use crate::convert::{Fraction, Int};
use crate::document::Document;
use crate::job::{Settings, raise};

type Triple = (Int, Int, Int);

/// What `todd.ZetaTable` is made from.
#[derive(IntoPyObject)]
pub(crate) struct Fields {
    discriminant: Int,
    fundamental: Option<bool>,
    unit_norm: i32,
    unit: Option<(Int, Int)>,
    at: Vec<i32>,
    rows: Vec<(Triple, Vec<Fraction>)>,
    total: Option<Vec<Fraction>>,
    cycles: Option<Vec<Vec<(Triple, Int)>>>,
}

impl Fields {
    fn new(report: &ZetaReport, cycles: bool) -> Self {
        let (table, fractions) =
            (report.table(), |values: &[BigRational]| values.iter().map(Fraction::from).collect());
        let triple = |form: &Form| form.coefficients().clone().map(Int).into();
        let cycle =
            |class: &NarrowClass| class.reduced_forms().map(|(form, m)| (triple(&form), Int(m))).collect();
        Self {
            discriminant: Int(table.discriminant().value().clone()),
            fundamental: table.discriminant().is_fundamental(),
            unit_norm: table.classes()[0].unit_norm(),
            unit: report.unit().map(|unit| (Int(unit.t().clone()), Int(unit.u().clone()))),
            at: table.at().into(),
            rows: table.rows().map(|(class, values)| (triple(class.form()), fractions(values))).collect(),
            total: table.total().map(fractions),
            cycles: cycles.then(|| table.classes().iter().map(cycle).collect()),
        }
    }
}

type Source = Box<dyn FnOnce(&[i32], Method) -> Result<ZetaReport> + Send>;

/// How to make the table of the classes that these numbers name.
fn source(kind: &str, numbers: Vec<Int>) -> PyResult<Source> {
    fn all(discriminant: Result<Discriminant>, at: &[i32], method: Method) -> Result<ZetaReport> {
        Table::all(&discriminant?, at, method).map(ZetaReport::new)
    }
    fn one(form: Result<Form>, at: &[i32], method: Method) -> Result<ZetaReport> {
        Table::one(form?.class()?, at, method).map(ZetaReport::new)
    }
    let numbers: Vec<BigInt> = numbers.into_iter().map(|n| n.0).collect();
    let (count, n) = (numbers.len(), move |k: usize| numbers[k].clone());
    Ok(match (kind, count) {
        ("D", 1) => Box::new(move |at, method| {
            all(Discriminant::or_point_to_field(n(0), |d| format!("call zeta(field={d})")), at, method)
        }),
        ("field", 1) => Box::new(move |at, method| all(Discriminant::of_field(n(0)), at, method)),
        ("form", 3) => Box::new(move |at, method| one(Form::new(n(0), n(1), n(2)), at, method)),
        ("ideal", 3) => Box::new(move |at, method| {
            one(Form::from_ideal(n(0), n(1), &Discriminant::new(n(2))?), at, method)
        }),
        ("matrix", 4) => Box::new(move |at, method| {
            let (form, power) = Form::from_matrix(std::array::from_fn(n))?;
            Ok(one(Ok(form), at, method)?.with_matrix_power(power))
        }),
        _ => return Err(PyValueError::new_err("a form has 3 integers, an ideal 2, and a matrix 4")),
    })
}

/// The flags are whether to add the unit and the cycles.
#[pyfunction]
pub(crate) fn zeta(
    py: Python,
    classes: (String, Vec<Int>),
    at: Vec<Int>,
    flags: [bool; 2],
    method: &str,
    settings: Settings,
) -> PyResult<(Document, Fields)> {
    let (source, method, [unit, cycles], check) =
        (source(&classes.0, classes.1)?, method.parse().map_err(raise)?, flags, settings.0);
    let at: Vec<i32> = at.iter().map(|s| s.small("s =")).collect::<PyResult<_>>()?;
    settings.run(py, move || {
        let report = source(&at, method)?;
        let report = if unit { report.with_unit()? } else { report };
        let report = if cycles { report.with_cycles()? } else { report };
        let report = if check { report.checked()? } else { report };
        let fields = Fields::new(&report, cycles);
        Ok((Document::new(report, |report| report.witness().map(String::from)), fields))
    })
}
