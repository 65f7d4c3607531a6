//! The Dedekind sums of a cone outside the plane.

use std::io::{self, Write};

use itertools::Itertools;
use serde::Serialize;
use todd_arith::Result;
use todd_arith::rational::Exact;
use todd_dedekind::{Quantity, Witness};
use todd_poly::Style;
use todd_series::SimplicialCone;

use super::request::{Indices, SumRequest};
use crate::format::{Format, Report};
use crate::latex;
use crate::layout::{cells, write_csv, write_table};
use crate::numbers::Digits;
use crate::wire::{Fraction, Integer, vectors, write_json};

const SCHEMA: &str = "todd.sum/2";

/// Dedekind sums of a cone in any dimension.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Document<'a> {
    schema: &'static str,
    rays: Vec<Vec<Integer>>,
    det: Integer,
    sums: Vec<Entry<'a>>,
    /// What the result was checked against.
    #[serde(skip_serializing_if = "Option::is_none")]
    check: Option<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Entry<'a> {
    /// One entry for each ray.
    index: &'a [u32],
    value: Fraction,
    /// The value, correctly rounded, if digits were asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    decimal: Option<String>,
}

pub(super) struct SpaceReport {
    cone: SimplicialCone,
    sums: Vec<(Vec<u32>, Exact)>,
    digits: Digits,
    witness: Option<Witness>,
}

impl SpaceReport {
    pub(super) fn new(cone: SimplicialCone, request: &SumRequest, digits: Digits) -> Result<Self> {
        let indices = match &request.indices {
            Indices::Ones => vec![vec![1; cone.rays().len()]],
            Indices::One(index) => vec![index.clone()],
            Indices::Weight(weight) => cone.indices(*weight..=*weight)?.into_iter().rev().collect(),
        };
        let values = Quantity::Dedekind.of(&cone, &indices, request.method)?;
        let witness = request
            .check
            .then(|| Quantity::Dedekind.check(&cone, &indices, &values, request.method))
            .transpose()?;
        Ok(Self {
            cone,
            sums: indices.into_iter().zip(values).collect(),
            digits,
            witness,
        })
    }
}

impl Report for SpaceReport {
    fn checked_against(&self) -> Option<String> {
        self.witness.map(|witness| witness.to_string())
    }

    fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        let rows = |style| {
            self.sums.iter().map(move |(index, value)| {
                (
                    index.iter().join(","),
                    self.digits.show(value.as_ratio(), style),
                )
            })
        };
        match (format, &self.sums[..]) {
            (Format::Text | Format::Gp, [(_, value)]) => {
                writeln!(out, "{}", self.digits.show(value.as_ratio(), Style::Plain))
            }
            (Format::Text, _) => write_table(
                out,
                [cells(["index", "s"])]
                    .into_iter()
                    .chain(rows(Style::Plain).map(|(index, value)| vec![index, value])),
            ),
            (Format::Gp, _) => writeln!(
                out,
                "Mat([{}])",
                rows(Style::Gp)
                    .map(|(index, value)| format!("[{index}], {value}"))
                    .format("; ")
            ),
            (Format::Latex, _) => {
                let row = |(index, value)| {
                    (
                        format!("s_{{{index}}}"),
                        format!("{} {value}", self.digits.relation()),
                    )
                };
                latex::write_formulas(out, rows(Style::Latex).map(row).collect())
            }
            (Format::Csv, _) => {
                let head = (1..=self.cone.rays().len())
                    .map(|k| format!("r{k}"))
                    .chain(["value".into()])
                    .collect();
                let row = |(index, value): (String, String)| {
                    index.split(',').map(String::from).chain([value]).collect()
                };
                write_csv(out, [head].into_iter().chain(rows(Style::Plain).map(row)))
            }
            (Format::Json, sums) => {
                let sums = sums.iter().map(|(index, value)| Entry {
                    index,
                    value: value.as_ratio().into(),
                    decimal: self.digits.decimal(value.as_ratio()),
                });
                let (rays, det) = (vectors(self.cone.rays()), self.cone.det().into());
                write_json(
                    out,
                    &Document {
                        schema: SCHEMA,
                        rays,
                        det,
                        sums: sums.collect(),
                        check: self.checked_against(),
                    },
                )
            }
        }
    }
}

#[test]
fn the_schema_is_current() {
    crate::wire::assert_schema::<Document>(SCHEMA);
}
