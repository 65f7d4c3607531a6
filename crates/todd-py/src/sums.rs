//! Dedekind sums.

use pyo3::prelude::*;
use rayon::prelude::*;
use todd_arith::Result;
use todd_arith::runtime::{checkpoint, parallel};
use todd_dedekind::{Sum, Sums};
use todd_report::SumReport;

use crate::convert::{Fraction, Int};
use crate::job::{Settings, raise, raise_within};

/// Up to this weight, and this many bits in the result, a sum takes microseconds and gets no thread of its own.
const QUICK_WEIGHT: u64 = 12;
const QUICK_BITS: u64 = 8192;

fn request(
    i: &Int,
    j: &Int,
    whole_weight: bool,
    method: &str,
) -> PyResult<impl FnOnce() -> Result<Sums> + use<>> {
    let (i, j) = (i.small(if whole_weight { "weight" } else { "index" })?, j.small("index")?);
    let method = method.parse().map_err(raise)?;
    Ok(move || Ok(if whole_weight { Sums::weight(i) } else { Sums::index(i, j) }?.with_method(method)))
}

/// The sum if it is a quick classical one: the usual call in a loop, which the general path would slow threefold.
#[pyfunction]
pub(crate) fn quick_sum(p: Int, q: Int, i: Int, j: Int) -> PyResult<Option<Fraction>> {
    let is_quick = i.0 == j.0 && i.0 == 1.into() && 2 * p.0.bits().max(q.0.bits()) <= QUICK_BITS;
    is_quick.then(|| todd_dedekind::dedekind_sum(p.0, q.0).map(Fraction).map_err(raise)).transpose()
}

type Entry = (Fraction, Option<(Fraction, Fraction)>);

/// The sum of index (i, j), or those of weight i, each with its two parts if they are asked for and exist.
#[pyfunction]
pub(crate) fn sums(
    py: Python,
    pair: [Int; 2],
    index: [Int; 2],
    whole_weight: bool,
    split: bool,
    method: &str,
    settings: Settings,
) -> PyResult<Vec<Entry>> {
    let ([Int(p), Int(q)], [i, j], check) = (pair, index, settings.0);
    let weight = u64::try_from(&i.0 + &j.0).unwrap_or(u64::MAX);
    let is_quick = method == "auto"
        && !check
        && (1..=QUICK_WEIGHT).contains(&weight)
        && weight * p.bits().max(q.bits()) <= QUICK_BITS;
    let request = request(&i, &j, whole_weight, method)?;
    let work = move || SumReport::compute(&request()?.with_split(split), p, q, check);
    let found = if is_quick { work().map_err(raise) } else { settings.run(py, work) }?;
    let entry = |sum: &Sum| {
        (sum.value().into(), sum.split().map(|split| (split.integral().into(), split.fractional().into())))
    };
    Ok(found.sums().iter().map(entry).collect())
}

#[pyfunction]
pub(crate) fn sums_of_pairs(
    py: Python,
    pairs: Vec<(Int, Int)>,
    index: [Int; 2],
    method: &str,
    settings: Settings,
) -> PyResult<Vec<Fraction>> {
    let (request, check) = (request(&index[0], &index[1], false, method)?, settings.0);
    let found: Vec<Result<Fraction>> = settings.run(py, move || {
        let sums = request()?;
        let one = |(Int(p), Int(q))| {
            checkpoint()?;
            Ok(SumReport::compute(&sums, p, q, check)?.sums()[0].value().into())
        };
        parallel(|| Ok(pairs.into_par_iter().map(one).collect()))
    })?;
    found
        .into_iter()
        .enumerate()
        .map(|(k, value)| value.map_err(|error| raise_within(&format!("the pair at index {k}: "), &error)))
        .collect()
}
