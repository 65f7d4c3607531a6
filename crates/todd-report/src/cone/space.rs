//! A cone outside the plane with its pieces, which are cut as they are printed.

use std::io::{self, Write};

use itertools::Itertools;
use serde::Serialize;
use todd_arith::integer::to_decimal;
use todd_arith::runtime::{Cost, checkpoint};
use todd_arith::{BigInt, Result};
use todd_series::SimplicialCone;

use crate::format::{Format, Report};
use crate::latex;
use crate::layout::{counted, write_csv};
use crate::wire::{Integer, Lazy, vectors, write_json};

const SCHEMA: &str = "todd.cone/2";

/// A cone in any dimension, as a signed sum of nonsingular cones, but for cones of lower dimension.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Document<'a> {
    schema: &'static str,
    rays: Vec<Vec<Integer>>,
    det: Integer,
    #[cfg_attr(test, schemars(with = "Vec<Piece>"))]
    pieces: Lazy<'a, Piece>,
    /// What the result was checked against.
    #[serde(skip_serializing_if = "Option::is_none")]
    check: Option<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Piece {
    sign: i32,
    rays: Vec<Vec<Integer>>,
}

pub(super) struct SpaceReport {
    cone: SimplicialCone,
    is_checked: bool,
}

fn listed(rays: &[Vec<BigInt>], [open, close]: [&str; 2], between: &str) -> String {
    rays.iter()
        .map(|ray| format!("{open}{}{close}", ray.iter().map(to_decimal).join(", ")))
        .join(between)
}

impl SpaceReport {
    pub(super) fn new(cone: SimplicialCone, check: bool) -> Result<Self> {
        let bits = cone
            .rays()
            .iter()
            .flatten()
            .map(BigInt::bits)
            .max()
            .unwrap_or(0) as f64;
        let bytes = cone.expected_pieces()? * cone.rays().len().pow(2) as f64 * (5.0 + bits / 4.0);
        Cost {
            steps: 100.0 * bytes,
            bytes,
        }
        .admit("listing the pieces")?;
        if check {
            cone.check_pieces()?;
        }
        Ok(Self {
            cone,
            is_checked: check,
        })
    }
}

impl Report for SpaceReport {
    fn checked_against(&self) -> Option<String> {
        self.is_checked.then(|| {
            "the determinants of the pieces, and their signed count at random points".into()
        })
    }

    fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        let pieces = self
            .cone
            .pieces()
            .map_err(io::Error::other)?
            .take_while(|_| checkpoint().is_ok());
        let sign = |sign: i32| if sign > 0 { "+" } else { "-" };
        match format {
            Format::Text => {
                writeln!(
                    out,
                    "The cone {}, of determinant {}\n",
                    self.cone,
                    to_decimal(self.cone.det())
                )?;
                let count = pieces.into_iter().try_fold(0u64, |count, (k, rays)| {
                    writeln!(out, "  {}  {}", sign(k), listed(&rays, ["(", ")"], "  "))
                        .map(|()| count + 1)
                })?;
                writeln!(
                    out,
                    "\nIt is the signed sum of {}, but for cones of lower dimension.",
                    counted(count, "nonsingular cone", "nonsingular cones")
                )
            }
            Format::Json => {
                let pieces = std::cell::Cell::new(Some(pieces.map(|(sign, rays)| Piece {
                    sign,
                    rays: vectors(&rays),
                })));
                let list = || Box::new(pieces.take().into_iter().flatten()) as _;
                let (rays, det) = (vectors(self.cone.rays()), self.cone.det().into());
                write_json(
                    out,
                    &Document {
                        schema: SCHEMA,
                        rays,
                        det,
                        pieces: Lazy(&list),
                        check: self.checked_against(),
                    },
                )
            }
            Format::Csv => {
                let head = ["piece".into(), "sign".into()]
                    .into_iter()
                    .chain((1..=self.cone.rays().len()).map(|k| format!("x{k}")))
                    .collect();
                let rows = pieces.zip(1u64..).flat_map(|((sign, rays), number)| {
                    rays.into_iter().map(move |ray| {
                        [number.to_string(), sign.to_string()]
                            .into_iter()
                            .chain(ray.iter().map(to_decimal))
                            .collect()
                    })
                });
                write_csv(out, [head].into_iter().chain(rows))
            }
            Format::Latex => latex::write_rows(
                out,
                pieces.map(|(k, rays)| {
                    (
                        sign(k).into(),
                        format!(r"\langle {} \rangle", listed(&rays, ["(", ")"], ", ")),
                    )
                }),
            ),
            Format::Gp => {
                writeln!(
                    out,
                    r"\\ a row for each piece: its sign, and the matrix whose rows are its rays"
                )?;
                writeln!(
                    out,
                    "Mat([{}])",
                    pieces
                        .map(|(k, rays)| format!("{k}, Mat([{}])", listed(&rays, ["", ""], "; ")))
                        .format("; ")
                )
            }
        }?;
        checkpoint().map_err(io::Error::other)
    }
}

#[test]
fn the_schema_is_current() {
    crate::wire::assert_schema::<Document>(SCHEMA);
}
