//! The singularity of a plane cone, in the terms of geometers.

use std::io::{self, Write};

use itertools::Itertools;
use num_traits::{One, Signed, ToPrimitive, Zero};
use serde::Serialize;
use todd_arith::integer::to_decimal;
use todd_arith::rational::Exact;
use todd_arith::runtime::mismatch;
use todd_arith::{BigInt, BigRational, Result};
use todd_poly::Style;
use todd_series::{Cone, Run, Singularity};

use crate::latex::{Row, equation};
use crate::layout::{plain, runs, write_wrapped};
use crate::wire::{Fraction, Integer, Repeated};

/// Discrepancies are listed one by one up to this many in JSON, and in a run up to the other in print.
const MAX_LISTED: u32 = 10_000;
const MAX_PRINTED: u32 = 8;

/// The point 1/n(1,a). A nonsingular cone has n = 1 and a = 0.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct Entry {
    n: Integer,
    a: Integer,
    /// The entries of n/a = b1 - 1/(b2 - ...).
    chain: Vec<Repeated>,
    /// Those of n/(n - a).
    dual_chain: Vec<Repeated>,
    /// Of the exceptional curves, in the order of the chain. Absent if there are more than 10,000.
    #[serde(skip_serializing_if = "Option::is_none")]
    discrepancies: Option<Vec<Fraction>>,
    /// In that case, the same as arithmetic progressions.
    #[serde(skip_serializing_if = "Option::is_none")]
    discrepancy_runs: Option<Vec<Progression>>,
    /// K^2 of the minimal resolution.
    k_squared: Fraction,
    embedding_dimension: Integer,
    du_val: bool,
    /// Whether it is a T singularity; du Val points are.
    t: bool,
    wahl: bool,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Progression {
    first: Fraction,
    step: Fraction,
    count: Integer,
}

fn term(first: &BigRational, step: &BigRational, k: impl Into<Exact>) -> BigRational {
    match k.into() {
        k if k.is_zero() => first.clone(),
        k => (Exact::from(first.clone()) + Exact::from(step.clone()) * k).into(),
    }
}

impl Entry {
    pub(super) fn new(point: &Singularity) -> Self {
        let repeated = |runs: Vec<Run>| {
            runs.iter()
                .map(|run| Repeated::new(run.b(), run.count()))
                .collect()
        };
        let progressions = point.discrepancies().collect_vec();
        let is_listed = progressions
            .iter()
            .map(|(_, _, count)| count)
            .sum::<BigInt>()
            <= MAX_LISTED.into();
        let each = progressions.iter().flat_map(|(first, step, count)| {
            (0..count.to_u32().unwrap_or(0)).map(|k| (&term(first, step, k)).into())
        });
        let whole = progressions.iter().map(|(first, step, count)| Progression {
            first: first.into(),
            step: step.into(),
            count: count.into(),
        });
        Self {
            n: point.n().into(),
            a: point.a().into(),
            chain: repeated(point.chain()),
            dual_chain: repeated(point.dual_chain()),
            discrepancies: is_listed.then(|| each.collect()),
            discrepancy_runs: (!is_listed).then(|| whole.collect()),
            k_squared: (&point.k_squared()).into(),
            embedding_dimension: (&point.embedding_dimension()).into(),
            du_val: point.is_du_val(),
            t: point.is_t(),
            wahl: point.is_wahl(),
        }
    }
}

/// K² from adjunction against K² = 2 − 2/n − r − 12·s(a, n).
pub(super) fn check(point: &Singularity) -> Result<()> {
    let curves: BigInt = point.chain().iter().map(Run::count).sum();
    let s = Exact::from(todd_dedekind::dedekind_sum(
        point.a().clone(),
        point.n().clone(),
    )?);
    if Exact::from(2 - curves) - Exact::new(2, point.n().clone()) - s * Exact::from(12)
        != point.k_squared().into()
    {
        return Err(mismatch("K^2 is not 2 - 2/n - r - 12*s(a,n)"));
    }
    Ok(())
}

fn chain(chain: &[Run], style: Style) -> String {
    format!(
        "[{}]",
        runs(chain.iter().map(|run| (run.b(), run.count())), style)
    )
}

/// The discrepancies, with dots inside a long progression.
fn discrepancies(point: &Singularity, style: Style) -> Vec<String> {
    let shown = |(first, step, count): (BigRational, BigRational, BigInt)| {
        let at = |k: BigInt| style.number(&term(&first, &step, k));
        match count.to_u32() {
            Some(few @ ..=MAX_PRINTED) => (0..few).map(|k| at(k.into())).collect(),
            _ => vec![
                at(0.into()),
                at(1.into()),
                if style == Style::Latex {
                    r"\dots"
                } else {
                    "…"
                }
                .into(),
                at(count - 1),
            ],
        }
    };
    point.discrepancies().flat_map(shown).collect()
}

pub(super) fn write_text(out: &mut dyn Write, cone: &Cone) -> io::Result<()> {
    let point = cone.singularity();
    let kind = match (point.is_du_val(), point.is_wahl(), point.is_t()) {
        (true, ..) => format!(
            "du Val of type A_{}, and so T, but not Wahl",
            to_decimal(point.a())
        ),
        (_, true, _) => "Wahl, and so T, but not du Val".into(),
        (_, _, true) => "T, but neither du Val nor Wahl".into(),
        _ => "neither du Val, T nor Wahl".into(),
    };
    writeln!(out, "\nIts singularity is {point}, which is {kind}")?;
    writeln!(
        out,
        "  chain:                {}",
        chain(&point.chain(), Style::Plain)
    )?;
    writeln!(
        out,
        "  dual chain:           {}",
        chain(&point.dual_chain(), Style::Plain)
    )?;
    let listed = discrepancies(&point, Style::Plain).join(", ");
    write_wrapped(
        out,
        "  discrepancies:        ",
        &listed.split(' ').collect_vec(),
    )?;
    writeln!(out, "  K²:                   {}", plain(&point.k_squared()))?;
    writeln!(
        out,
        "  embedding dimension:  {}",
        to_decimal(&point.embedding_dimension())
    )?;
    let [u, v] = cone.rays();
    if u.x().is_one()
        && u.y().is_zero()
        && v.x().is_positive()
        && v.x() < v.y()
        && v.x() != point.a()
        && v.y().bits() < 64
    {
        writeln!(
            out,
            "  The point 1/{1}(1,{0}) has the dual chain; for that, give --singularity {1},{0}",
            v.x(),
            v.y()
        )?;
    }
    Ok(())
}

pub(super) fn latex(point: &Singularity) -> Vec<Row> {
    vec![
        equation(
            r"\text{type}",
            format!(
                r"\frac{{1}}{{{}}}(1, {})",
                to_decimal(point.n()),
                to_decimal(point.a())
            ),
        ),
        equation(
            r"\text{dual chain}",
            chain(&point.dual_chain(), Style::Latex),
        ),
        equation(
            r"\text{discrepancies}",
            discrepancies(point, Style::Latex).join(", "),
        ),
        equation("K^{2}", Style::Latex.number(&point.k_squared())),
    ]
}
