//! Partial zeta values.

use pyo3::prelude::*;
use todd_arith::{BigRational, Job};
use todd_report::ZetaReport;
use todd_zeta::{Form, NarrowClass};

use crate::convert::{Fraction, Int};
use crate::document::Document;
use crate::job;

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
        let (table, fractions) = (report.table(), |values: &[BigRational]| {
            values.iter().map(Fraction::from).collect()
        });
        let triple = |form: &Form| form.coefficients().clone().map(Int).into();
        let cycle = |class: &NarrowClass| {
            class
                .reduced_forms()
                .map(|(form, m)| (triple(&form), Int(m)))
                .collect()
        };
        Self {
            discriminant: Int(table.discriminant().value().clone()),
            fundamental: table.discriminant().is_fundamental(),
            unit_norm: table.classes()[0].unit_norm(),
            unit: report
                .unit()
                .map(|unit| (Int(unit.t().clone()), Int(unit.u().clone()))),
            at: table.at().into(),
            rows: table
                .rows()
                .map(|(class, values)| (triple(class.form()), fractions(values)))
                .collect(),
            total: table.total().map(fractions),
            cycles: cycles.then(|| table.classes().iter().map(cycle).collect()),
        }
    }
}

#[pyfunction]
pub(crate) fn zeta_fields(py: Python, document: &Document, cycles: bool) -> PyResult<Fields> {
    let report = document.get::<ZetaReport>()?;
    job::run(py, Job::new(), move || Ok(Fields::new(&report, cycles)))
}
