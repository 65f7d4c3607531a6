//! The distribution of Dedekind sums.

use pyo3::prelude::*;
use todd_dedekind::distribution::Summary;
use todd_report::DistributionReport;

use crate::document::Document;
use crate::errors::raise;
use crate::keywords::Keywords;

type Mode = (i32, i32);
type Stage = (u32, u64, f64, Vec<(Mode, f64, f64)>);
type Statistics = ((u32, u32), u32, Vec<Stage>, Vec<Vec<u64>>);

/// The index, the least q, the stages of the decay, and the histogram.
#[pyfunction]
pub(crate) fn statistics(document: &Document) -> PyResult<Statistics> {
    let report = document.get::<DistributionReport>()?;
    let (sweep, decay) = (report.distribution().sweep(), report.distribution().decay());
    let stage = |s: &Summary| {
        (
            s.max_q(),
            s.pairs(),
            s.discrepancy(),
            s.weyl()
                .iter()
                .map(|w| (w.m().into(), w.re(), w.im()))
                .collect(),
        )
    };
    let histogram = report
        .distribution()
        .summary()
        .histogram()
        .map(Vec::from)
        .collect();
    Ok((
        sweep.graph().index(),
        *sweep.range().start(),
        decay.iter().map(stage).collect(),
        histogram,
    ))
}

/// Yields p, q and the residue of each point.
#[pyclass(module = "todd._todd")]
pub(crate) struct Points(Box<dyn Iterator<Item = (u32, u32, u32)> + Send + Sync>);

#[pymethods]
impl Points {
    fn __iter__(this: PyRef<Self>) -> PyRef<Self> {
        this
    }

    fn __next__(&mut self) -> Option<(u32, u32, u32)> {
        self.0.next()
    }
}

#[pyfunction]
pub(crate) fn points(keywords: Keywords) -> PyResult<Points> {
    let (sweep, _) = crate::requests::distribution(&keywords)?
        .sweep()
        .map_err(raise)?;
    Ok(Points(Box::new(
        sweep
            .graph()
            .points(sweep.range())
            .map(|point| (point.p(), point.q(), point.residue())),
    )))
}

type Exponential = (Mode, f64, f64, Option<f64>);

#[pyfunction]
pub(crate) fn exponential_sums(document: &Document) -> PyResult<Vec<Exponential>> {
    let report = document.get::<todd_report::ExponentialSumReport>()?;
    Ok(report
        .sums()
        .iter()
        .map(|sum| (sum.m().into(), sum.re(), sum.im(), sum.weil_bound()))
        .collect())
}
