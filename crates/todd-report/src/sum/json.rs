//! The document of `todd sum`.

use std::io::{self, Write};

use serde::Serialize;
use todd_dedekind::Sum;

use super::SumReport;
use crate::wire::{Fraction, Integer, write_json};

const SCHEMA: &str = "todd.sum/1";

/// Generalized Dedekind sums at one pair.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Document {
    schema: &'static str,
    p: Integer,
    q: Integer,
    /// x and y, if the sums are shifted.
    #[serde(skip_serializing_if = "Option::is_none")]
    shift: Option<[Fraction; 2]>,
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
    /// The value, correctly rounded, if digits were asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    decimal: Option<String>,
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
            decimal: self.digits.decimal(sum.value()),
            integral: sum.split().map(|split| split.integral().into()),
            fractional: sum.split().map(|split| split.fractional().into()),
        };
        let (sums, check) = (
            self.sums.iter().map(entry).collect(),
            self.witness.map(|witness| witness.to_string()),
        );
        write_json(
            out,
            &Document {
                schema: SCHEMA,
                p: (&self.p).into(),
                q: (&self.q).into(),
                shift: self.shift.as_ref().and_then(crate::wire::shift),
                sums,
                check,
            },
        )
    }
}

#[test]
fn the_schema_is_current() {
    crate::wire::assert_schema::<Document>(SCHEMA);
}
