//! Fills the request of each command from the keywords of its function.

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use todd_poly::Polynomial;
use todd_report::DistributionReport;
use todd_report::commands::{
    Claim, Classes, ConeInput, ConeRequest, CountRequest, DistributionRequest, EhrhartRequest,
    EvalRequest, ExplainRequest, ExponentialSumRequest, FanInput, FanRequest, Goal, Indices,
    MergeRequest, PolytopeInput, ProveRequest, ReciprocityRequest, ReplayRequest, Request,
    SavedSeriesRequest, SeriesRequest, ShiftInput, SumRequest, Values, VerifyRequest, ZetaRequest,
};

use crate::convert::{Fraction, Int};
use crate::document::Document;
use crate::errors::raise;
use crate::job;
use crate::keywords::{Keywords, required};

fn polynomials(given: &Keywords, name: &str) -> PyResult<Option<Vec<Polynomial>>> {
    let entries = given.get::<Vec<Entry>>(name)?;
    Ok(entries.map(|entries| entries.into_iter().map(Entry::into_polynomial).collect()))
}

fn cone(given: &Keywords) -> PyResult<ConeInput> {
    let ways = ["p", "rays", "singularity", "quotients"].map(|name| given.has(name));
    if ways.into_iter().filter(|is_given| *is_given).count() > 1 {
        return Err(PyTypeError::new_err(
            "give either p and q, or rays, a singularity or quotients",
        ));
    }
    if let Some(quotients) = polynomials(given, "quotients")? {
        return Ok(ConeInput::Quotients(quotients));
    }
    if let Some(entries) = polynomials(given, "singularity")? {
        return match &entries[..] {
            [n, a] => Ok(ConeInput::Singularity(n.clone(), vec![1.into(), a.clone()])),
            [order, weights @ ..] if weights.len() > 1 => {
                Ok(ConeInput::Singularity(order.clone(), weights.into()))
            }
            _ => Err(PyValueError::new_err(
                "singularity takes 2 integers (n, a), or (r, a1, ..., an)",
            )),
        };
    }
    match (
        given.get::<Entry>("p")?,
        given.get::<Entry>("q")?,
        given.get::<Vec<Vec<Entry>>>("rays")?,
    ) {
        (Some(p), Some(q), None) => {
            ConeInput::of_pair([p, q].map(Entry::into_polynomial)).map_err(raise)
        }
        (None, None, Some(rays)) => Ok(ConeInput::Rays(
            rays.into_iter()
                .map(|ray| ray.into_iter().map(Entry::into_polynomial).collect())
                .collect(),
        )),
        (Some(_), None, None) | (None, Some(_), None) => {
            Err(PyTypeError::new_err("give both p and q"))
        }
        _ => Err(PyTypeError::new_err("give either p and q, or rays")),
    }
}

/// An entry of a ray.
#[derive(FromPyObject)]
enum Entry {
    Number(Int),
    Formula(crate::engine::Wrapped),
}

impl Entry {
    fn into_polynomial(self) -> Polynomial {
        match self {
            Self::Number(number) => number.0.into(),
            Self::Formula(formula) => formula.native.0,
        }
    }
}

fn shift(given: &Keywords) -> PyResult<ShiftInput> {
    if let Some(coset) = given.get::<Vec<Fraction>>("coset")? {
        if given.has("shift") {
            return Err(PyTypeError::new_err("give either a shift or a coset"));
        }
        return Ok(ShiftInput::Coset(
            coset.into_iter().map(|entry| entry.0).collect(),
        ));
    }
    match given.get::<Vec<Fraction>>("shift")?.as_deref() {
        None if given.flag("shift_in_rows")? => Ok(ShiftInput::Columns),
        None => Ok(ShiftInput::None),
        Some([x, y]) => Ok(ShiftInput::Given([x.0.clone(), y.0.clone()])),
        Some(_) => Err(PyValueError::new_err("shift takes 2 fractions")),
    }
}

fn series(given: &Keywords) -> PyResult<SeriesRequest> {
    let degrees = match given.smalls("part")?.as_deref() {
        Some(&[low, high]) => low..=high,
        _ => 0..=given.small("degree")?.unwrap_or(SeriesRequest::DEGREE),
    };
    Ok(SeriesRequest {
        cone: cone(given)?,
        shift: shift(given)?,
        degrees,
        method: given.choice("method")?,
        normalized: given.flag("normalized")?,
        ambient: given.flag("ambient")?,
        by_cone: given.flag("by_cone")?.then_some(given.choice("kind")?),
        check: given.flag("check")?,
    })
}

pub(crate) fn sum(given: &Keywords) -> PyResult<SumRequest> {
    let one = given.smalls("index")?.map(Indices::One);
    let pair = given.integers("pair")?.map(|[p, q]| ConeInput::Pair(p, q));
    Ok(SumRequest {
        cone: match pair {
            Some(pair) => pair,
            None if ["p", "rays", "singularity"]
                .iter()
                .any(|name| given.has(name)) =>
            {
                cone(given)?
            }
            None => ConeInput::default(),
        },
        shift: shift(given)?,
        indices: given
            .small("weight")?
            .map(Indices::Weight)
            .or(one)
            .unwrap_or_default(),
        split: given.flag("split")?,
        digits: given.small("digits")?,
        method: given.choice("method")?,
        check: given.flag("check")?,
    })
}

fn explain(given: &Keywords) -> PyResult<ExplainRequest> {
    let (vertices, explore) = (fractions(given, "vertices")?, given.flag("explore")?);
    let has_cone = ["p", "q", "rays", "singularity"]
        .iter()
        .any(|name| given.has(name));
    Ok(ExplainRequest {
        cone: (has_cone || !(explore || vertices.is_some()))
            .then(|| cone(given))
            .transpose()?,
        vertices,
        explore,
        worksheet: None,
        figure: given.small("figure")?,
        kind: given.choice("kind")?,
        degree: given
            .small("degree")?
            .unwrap_or(ExplainRequest::default().degree),
        check: given.flag("check")?,
    })
}

fn claim(given: &Keywords) -> PyResult<Claim> {
    Ok(Claim {
        names: given.get("names")?.unwrap_or_default(),
        equation: given.get("equation")?,
        conditions: given.get("where")?.unwrap_or_default(),
        common_factors: given.flag("common_factors")?,
        weight: given.small("weight")?,
    })
}

fn verify(given: &Keywords) -> PyResult<VerifyRequest> {
    let at: Vec<(String, Int)> = given.get("at")?.unwrap_or_default();
    Ok(VerifyRequest {
        claim: claim(given)?,
        max: given.small("max")?,
        at: at
            .into_iter()
            .map(|(name, value)| (name, value.0))
            .collect(),
        rays: given.plane_rays()?,
    })
}

fn prove(given: &Keywords) -> PyResult<ProveRequest> {
    let instance: Vec<(String, Int)> = given.get("instance")?.unwrap_or_default();
    let instance = instance
        .into_iter()
        .map(|(name, value)| (name, value.0))
        .collect();
    Ok(ProveRequest {
        claim: claim(given)?,
        budget: given.small("budget")?,
        instance,
        every_step: given.get("steps")?.unwrap_or(false),
    })
}

fn eval(given: &Keywords) -> PyResult<EvalRequest> {
    let at: Vec<(String, Vec<Fraction>, bool)> = given.get("at")?.unwrap_or_default();
    let values = |(name, values, is_one): (String, Vec<Fraction>, bool)| {
        let mut values: Vec<_> = values.into_iter().map(|value| value.0).collect();
        (
            name,
            values
                .pop_if(|_| is_one)
                .map_or(Values::List(values), Values::One),
        )
    };
    Ok(EvalRequest {
        expression: required(given.get("expression")?, "expression")?,
        at: at.into_iter().map(values).collect(),
        conditions: given.get("where")?.unwrap_or_default(),
        digits: given.small("digits")?,
        budget: given.small("budget")?,
        check: given.flag("check")?,
    })
}

fn classes(given: &Keywords) -> PyResult<Classes> {
    let by_discriminant = match (
        given.integer("D")?,
        if given.has("modulus") {
            None
        } else {
            given.integers("ideal")?
        },
    ) {
        (None, Some(_)) => return Err(PyTypeError::new_err("an ideal needs its discriminant D")),
        (Some(d), Some(ideal)) => Some(Classes::Ideal(ideal, d)),
        (d, None) => d.map(Classes::Discriminant),
    };
    let others = [
        given.integer("field")?.map(Classes::Field),
        given.integers("form")?.map(Classes::Form),
        given.integers("matrix")?.map(Classes::Matrix),
    ];
    only(
        [by_discriminant].into_iter().chain(others),
        "D, field, form, ideal with D, and matrix",
    )
}

/// The one of several ways to name a thing that was taken.
fn only<T>(ways: impl IntoIterator<Item = Option<T>>, names: &str) -> PyResult<T> {
    let mut taken = ways.into_iter().flatten();
    taken
        .next()
        .filter(|_| taken.next().is_none())
        .ok_or_else(|| PyTypeError::new_err(format!("give one of {names}")))
}

fn zeta(given: &Keywords) -> PyResult<ZetaRequest> {
    Ok(ZetaRequest {
        classes: classes(given)?,
        modulus: given.list("modulus")?,
        ideal: given.list("ideal")?.filter(|_| given.has("modulus")),
        at: given.smalls("at")?.unwrap_or(ZetaRequest::default().at),
        method: given.choice("method")?,
        digits: given.small("digits")?,
        unit: given.flag("unit")?,
        cycles: given.flag("cycles")?,
        check: given.flag("check")?,
        field_hint: |d| format!("call zeta(field={d})"),
    })
}

pub(crate) fn distribution(given: &Keywords) -> PyResult<DistributionRequest> {
    let usual = DistributionRequest::default();
    let shard = |document: &PyRef<Document>| {
        Ok(document.get::<DistributionReport>()?.distribution().clone())
    };
    let shards = match (
        given.get::<Vec<PyRef<Document>>>("shards")?,
        given.get::<String>("text")?,
    ) {
        (Some(documents), _) => Some(documents.iter().map(shard).collect::<PyResult<_>>()?),
        (_, Some(text)) => Some(vec![
            DistributionReport::from_json(&text)
                .map_err(raise)?
                .distribution()
                .clone(),
        ]),
        _ => None,
    };
    Ok(DistributionRequest {
        index: given.index()?.unwrap_or(usual.index),
        min_q: given.small("min_q")?.unwrap_or(usual.min_q),
        max_q: given.small("max_q")?.unwrap_or_default(),
        modes: given.small("modes")?.unwrap_or(usual.modes),
        grid: given.small("grid")?.unwrap_or(usual.grid),
        shards,
        check: given.flag("check")?,
    })
}

fn exponential_sums(given: &Keywords) -> PyResult<ExponentialSumRequest> {
    let DistributionRequest {
        index,
        modes,
        check,
        ..
    } = distribution(given)?;
    Ok(ExponentialSumRequest {
        index,
        q: required(given.small("q")?, "q")?,
        modes,
        check,
    })
}

fn fractions(given: &Keywords, name: &str) -> PyResult<Option<Vec<Vec<todd_arith::BigRational>>>> {
    let rows = given.get::<Vec<Vec<Fraction>>>(name)?;
    Ok(rows.map(|rows| {
        rows.into_iter()
            .map(|row| row.into_iter().map(|entry| entry.0).collect())
            .collect()
    }))
}

fn polytope(given: &Keywords) -> PyResult<PolytopeInput> {
    let rows = |name: &str| fractions(given, name);
    let (inequalities, equations, has_vertices) = (
        rows("inequalities")?,
        rows("equations")?,
        given.flag("vrep")?,
    );
    let ways = [
        given.get("file")?.map(|(name, text)| PolytopeInput::File {
            name,
            text,
            has_vertices,
        }),
        rows("vertices")?.map(PolytopeInput::Vertices),
        given.get("where")?.map(PolytopeInput::Conditions),
        (inequalities.is_some() || equations.is_some())
            .then(|| PolytopeInput::Rows([inequalities, equations].map(Option::unwrap_or_default))),
    ];
    only(ways, "a polytope, where, and inequalities with equations")
}

fn polynomial(given: &Keywords, name: &str) -> PyResult<Option<Polynomial>> {
    Ok(given.get::<Entry>(name)?.map(Entry::into_polynomial))
}

fn goal(given: &Keywords) -> PyResult<Goal> {
    let sum = given
        .get::<String>("sum")?
        .map(|text| todd_polytope::with_products(&text).parse().map_err(raise))
        .transpose()?;
    let goals = [
        sum.map(Goal::Sum),
        polynomial(given, "integrate")?.map(Goal::Integral),
        given.flag("generating")?.then_some(Goal::Generating),
    ];
    if goals.iter().all(Option::is_none) {
        Ok(Goal::Count)
    } else {
        only(goals, "sum, integrate and generating")
    }
}

fn fan(given: &Keywords) -> PyResult<FanRequest> {
    let cones = given.get::<Vec<Vec<Int>>>("cones")?.unwrap_or_default();
    let cones = cones
        .iter()
        .map(|cone| {
            cone.iter()
                .map(|number| number.small("the number of a ray"))
                .collect()
        })
        .collect::<PyResult<_>>()?;
    let ways = [
        given.rows("rays")?.map(|rays| FanInput::Rays(rays, cones)),
        given.list("weights")?.map(FanInput::Weights),
        given
            .flag("is_normal")?
            .then(|| polytope(given))
            .transpose()?
            .map(FanInput::Normal),
    ];
    Ok(FanRequest {
        fan: only(ways, "rays, weights and polytope")?,
        divisor: polynomials(given, "divisor")?,
        is_drawn: false,
        check: given.flag("check")?,
    })
}

fn count(given: &Keywords) -> PyResult<CountRequest> {
    let shard = given.smalls("shard")?.map(<[u64; 2]>::try_from).transpose();
    Ok(CountRequest {
        polytope: polytope(given)?,
        goal: goal(given)?,
        parameters: given.get("parameters")?.unwrap_or_default(),
        at: given
            .get::<Vec<(String, Int)>>("at")?
            .into_iter()
            .flatten()
            .map(|(name, value)| (name, value.0))
            .collect(),
        dilate: given.get::<Fraction>("dilate")?.map(|factor| factor.0),
        is_drawn: false,
        interior: given.flag("interior")?,
        method: given.choice("method")?,
        shard: shard
            .map_err(|_| PyValueError::new_err("shard takes 2 integers"))?
            .map(Into::into),
        check: given.flag("check")?,
    })
}

/// Runs a command.
#[pyfunction]
pub(crate) fn run(py: Python, command: &str, keywords: Keywords) -> PyResult<Document> {
    fn answer(py: Python, given: &Keywords, request: impl Request) -> PyResult<Document> {
        job::run(py, given.job()?, move || {
            let readings = request.readings();
            request.run().map(|report| Document::new(report, readings))
        })
    }
    let given = &keywords;
    let check = given.flag("check")?;
    match command {
        "series" => answer(py, given, series(given)?),
        "saved series" => answer(
            py,
            given,
            SavedSeriesRequest {
                text: required(given.get("text")?, "text")?,
                check,
            },
        ),
        "sum" => answer(py, given, sum(given)?),
        "cone" => answer(
            py,
            given,
            ConeRequest {
                cone: cone(given)?,
                check,
            },
        ),
        "explain" => answer(py, given, explain(given)?),
        "eval" => answer(py, given, eval(given)?),
        "prove" => answer(py, given, prove(given)?),
        "saved proof" => answer(
            py,
            given,
            ReplayRequest {
                every_step: false,
                text: required(given.get("text")?, "text")?,
            },
        ),
        "verify" => answer(py, given, verify(given)?),
        "reciprocity" => answer(
            py,
            given,
            ReciprocityRequest {
                weight: required(given.small("weight")?, "weight")?,
                check,
            },
        ),
        "zeta" => answer(py, given, zeta(given)?),
        "fan" => answer(py, given, fan(given)?),
        "count" => answer(py, given, count(given)?),
        "merged count" => answer(
            py,
            given,
            MergeRequest {
                shards: required(given.get("shards")?, "shards")?,
            },
        ),
        "ehrhart" => answer(
            py,
            given,
            EhrhartRequest {
                polytope: polytope(given)?,
                sum: polynomial(given, "sum")?,
                series: given.flag("series")?,
                check,
            },
        ),
        "distribution" => answer(py, given, distribution(given)?),
        "exponential sums" => answer(py, given, exponential_sums(given)?),
        _ => Err(PyValueError::new_err(format!(
            "there is no command {command:?}"
        ))),
    }
}
