//! Dedekind sums.

use std::any::Any;

use pyo3::prelude::*;
use rayon::prelude::*;
use todd_arith::Result;
use todd_arith::runtime::{checkpoint, parallel};
use todd_dedekind::Sum;
use todd_report::SumReport;
use todd_report::commands::{ConeInput, Indices, Request, ShiftInput};

use crate::convert::{Fraction, Int};
use crate::errors::raise;
use crate::job;
use crate::keywords::Keywords;

/// Up to this weight, and this many bits in the result, a sum takes microseconds and gets no thread of its own.
const QUICK_WEIGHT: u32 = 12;
const QUICK_BITS: u64 = 8192;

/// The sum if it is a quick classical one: the usual call in a loop, which the general path would slow threefold.
#[pyfunction]
pub(crate) fn quick_sum(p: Int, q: Int, i: Int, j: Int) -> PyResult<Option<Fraction>> {
    let is_quick = i.0 == j.0 && i.0 == 1.into() && 2 * p.0.bits().max(q.0.bits()) <= QUICK_BITS;
    is_quick
        .then(|| {
            todd_dedekind::dedekind_sum(p.0, q.0)
                .map(Fraction)
                .map_err(raise)
        })
        .transpose()
}

type Entry = (Fraction, Option<(Fraction, Fraction)>);

fn entries(report: &dyn Any) -> Vec<Entry> {
    let entry = |sum: &Sum| {
        (
            sum.value().into(),
            sum.split()
                .map(|split| (split.integral().into(), split.fractional().into())),
        )
    };
    report
        .downcast_ref::<SumReport>()
        .iter()
        .flat_map(|report| report.sums())
        .map(entry)
        .collect()
}

/// The sums that the keywords ask for, each with its two parts if they are asked for and exist.
#[pyfunction]
pub(crate) fn sums(py: Python, keywords: Keywords) -> PyResult<Vec<Entry>> {
    let request = crate::requests::sum(&keywords)?;
    let weight = match &request.indices {
        Indices::Ones => 2,
        Indices::One(index) => index.iter().fold(0, |sum: u32, &r| sum.saturating_add(r)),
        Indices::Weight(weight) => *weight,
    };
    let is_quick = request.method == todd_dedekind::Method::Auto
        && !request.check
        && (1..=QUICK_WEIGHT).contains(&weight)
        && request.shift == ShiftInput::None
        && matches!(&request.cone, ConeInput::Pair(p, q) if u64::from(weight) * p.bits().max(q.bits()) <= QUICK_BITS);
    let work = move || Ok(entries(&*request.run()?));
    if is_quick {
        work().map_err(raise)
    } else {
        job::run(py, keywords.job()?, work)
    }
}

#[pyfunction]
pub(crate) fn sums_of_pairs(
    py: Python,
    pairs: Vec<(Int, Int, Vec<Fraction>)>,
    keywords: Keywords,
) -> PyResult<Vec<Fraction>> {
    let request = crate::requests::sum(&keywords)?;
    job::run(py, keywords.job()?, move || {
        let batch = request.batch()?;
        let one = |(k, (Int(p), Int(q), shift)): (usize, (Int, Int, Vec<Fraction>))| {
            checkpoint()?;
            let report = (batch.answer)(
                [p.into(), q.into()]
                    .into_iter()
                    .chain(shift.into_iter().map(|entry| entry.0))
                    .collect(),
            );
            let report = report.map_err(|error| error.within(format!("the pair at index {k}")))?;
            Ok(entries(&*report).swap_remove(0).0)
        };
        // All are computed before the first error is chosen, so that it does not depend on the threads.
        let found: Vec<Result<Fraction>> =
            parallel(|| Ok(pairs.into_par_iter().enumerate().map(one).collect()))?;
        found.into_iter().collect()
    })
}
