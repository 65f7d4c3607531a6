//! The distribution of Dedekind sums.

use pyo3::prelude::*;
use todd_arith::Result;
use todd_dedekind::distribution::{Distribution, Graph, Summary, Sweep};
use todd_report::DistributionReport;

use crate::convert::Int;
use crate::document::Document;
use crate::job::{Settings, raise};

fn graph([i, j]: [Int; 2]) -> PyResult<Graph> {
    Graph::new(i.small("index")?, j.small("index")?).map_err(raise)
}

fn finish(
    py: Python,
    settings: &Settings,
    measure: impl FnOnce() -> Result<Distribution> + Send + 'static,
) -> PyResult<Document> {
    let check = settings.0;
    let report = settings.run(py, move || {
        measure()
            .map(DistributionReport::new)
            .and_then(|report| if check { report.checked() } else { Ok(report) })
    })?;
    Ok(Document::new(report, |report| report.witness().map(String::from)))
}

#[pyfunction]
pub(crate) fn sweep(
    py: Python,
    index: [Int; 2],
    range: [Int; 2],
    modes: Int,
    grid: Int,
    settings: Settings,
) -> PyResult<Document> {
    let (range, modes, grid) =
        (range[0].small("min_q")?..=range[1].small("max_q")?, modes.small("modes")?, grid.small("grid")?);
    let (graph, check) = (graph(index)?, settings.0);
    finish(py, &settings, move || {
        let sweep = Sweep::new(graph, range)?.with_modes(modes)?.with_grid(grid)?;
        check.then(|| sweep.admit_check()).transpose()?;
        sweep.run()
    })
}

#[pyfunction]
pub(crate) fn read_distribution(py: Python, text: String, settings: Settings) -> PyResult<Document> {
    finish(py, &settings, move || Ok(DistributionReport::from_json(&text)?.distribution().clone()))
}

#[pyfunction]
pub(crate) fn merge(py: Python, shards: Vec<PyRef<Document>>, settings: Settings) -> PyResult<Document> {
    let shards =
        shards.iter().map(|shard| shard.get::<DistributionReport>()).collect::<PyResult<Vec<_>>>()?;
    finish(py, &settings, move || {
        Distribution::merge(shards.iter().map(|shard| shard.distribution().clone()))
    })
}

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
            s.weyl().iter().map(|w| (w.m().into(), w.re(), w.im())).collect(),
        )
    };
    let histogram = report.distribution().summary().histogram().map(Vec::from).collect();
    Ok((sweep.graph().index(), *sweep.range().start(), decay.iter().map(stage).collect(), histogram))
}

#[pyfunction]
pub(crate) fn plot(document: &Document) -> PyResult<String> {
    Ok(document.get::<DistributionReport>()?.plot())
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
pub(crate) fn points(index: [Int; 2], range: [Int; 2]) -> PyResult<Points> {
    let sweep =
        Sweep::new(graph(index)?, range[0].small("min_q")?..=range[1].small("max_q")?).map_err(raise)?;
    Ok(Points(Box::new(
        sweep.graph().points(sweep.range()).map(|point| (point.p(), point.q(), point.residue())),
    )))
}

type Exponential = (Mode, f64, f64, Option<f64>);

#[pyfunction]
pub(crate) fn exponential_sums(
    py: Python,
    index: [Int; 2],
    q: Int,
    modes: Int,
    settings: Settings,
) -> PyResult<Vec<Exponential>> {
    let (graph, q, modes) = (graph(index)?, q.small("q")?, modes.small("modes")?);
    let sums = settings.run(py, move || graph.exponential_sums(q, modes))?;
    Ok(sums.iter().map(|sum| (sum.m().into(), sum.re(), sum.im(), sum.weil_bound())).collect())
}
