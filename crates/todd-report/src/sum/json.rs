//! The document of `todd sum`.

use super::SumReport;
use crate::layout::{cells, plain, write_csv, write_latex, write_table};
use crate::wire::{Fraction, Integer, write_json};
use crate::{Format, Report};
use itertools::Itertools;
use serde::Serialize;
use std::io::{self, Write};
use todd_arith::integer::to_decimal;
use todd_arith::{BigInt, BigRational, Result};
use todd_dedekind::{Sum, Sums, Witness};
use todd_series::internal::Notation;

const SCHEMA: &str = "todd.sum/1";

/// Generalized Dedekind sums at one pair.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Document {
    schema: &'static str,
    p: Integer,
    q: Integer,
    sums: Vec<Entry>,
    /// What the result was checked against.
    #[serde(skip_serializing_if = "Option::is_none")]
    check: Option<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Entry {
    i: u32,
    j: u32,
    value: Fraction,
    /// The integral part, of p mod q, if it was asked for and exists.
    #[serde(skip_serializing_if = "Option::is_none")]
    integral: Option<Fraction>,
    /// The fractional part, likewise.
    #[serde(skip_serializing_if = "Option::is_none")]
    fractional: Option<Fraction>,
}

impl SumReport {
    pub(super) fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let entry = |sum: &Sum| Entry {
            i: sum.index().0,
            j: sum.index().1,
            value: sum.value().into(),
            integral: sum.split().map(|split| split.integral().into()),
            fractional: sum.split().map(|split| split.fractional().into()),
        };
        let (sums, check) =
            (self.sums.iter().map(entry).collect(), self.witness.map(|witness| witness.to_string()));
        write_json(out, &Document { schema: SCHEMA, p: (&self.p).into(), q: (&self.q).into(), sums, check })
    }
}

#[test]
fn the_schema_is_current() {
    crate::wire::assert_schema::<Document>(SCHEMA);
}
