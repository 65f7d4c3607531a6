//! The Todd series of a cone outside the plane.

use std::io::{self, Write};

use itertools::Itertools;
use num_traits::Signed;
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};
use todd_arith::integer::{from_compact, to_decimal};
use todd_arith::limits::check_degree;
use todd_arith::linear::{dot, dual_basis};
use todd_arith::rational::{Exact, factorial, parse_fraction};
use todd_arith::runtime::{Cost, invalid, mismatch};
use todd_arith::{BigInt, Result};
use todd_dedekind::{Method, Quantity, Witness};
use todd_poly::{Polynomial, Style};
use todd_series::SimplicialCone;
use todd_series::lattice::compact;

use super::SeriesOptions;
use super::json::GENERAL_SCHEMA;
use crate::format::{Format, Report};
use crate::latex;
use crate::layout::{write_csv, write_wrapped};
use crate::wire::{Formula, Fraction, Integer, read_json, vectors, write_json};

/// Homogeneous parts of the Todd series of a cone in any dimension, in which xi goes with the i-th ray.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct SpaceDocument {
    schema: String,
    rays: Vec<Vec<Integer>>,
    det: Integer,
    /// Whether every part is divided by det*x1*...*xn, so that its degree and exponents are lowered.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    normalized: bool,
    parts: Vec<SpacePart>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    cones: Option<Vec<SpacePiece>>,
    /// What the result was checked against.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    check: Option<String>,
}

#[derive(PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct SpacePart {
    degree: i32,
    /// Every term by falling exponents, zeros too.
    terms: Vec<SpaceTerm>,
}

#[derive(PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct SpaceTerm {
    exponents: Vec<i32>,
    coefficient: Fraction,
    /// The coefficient times the factorials of the exponents; in a normalized series, that before the division.
    t: Fraction,
}

/// A nonsingular cone of the decomposition.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct SpacePiece {
    sign: i32,
    rays: Vec<Vec<Integer>>,
    /// The coordinates M1, ..., Mn in its rays of the sum of xi times the i-th ray of the whole cone.
    forms: Vec<Formula>,
    /// Its signed term in each degree. Those of all cones add up to the parts.
    contribution: Vec<Formula>,
}

/// A piece: its sign, its rays, its forms, and the numerator over their product of its term in each degree.
struct Piece(i32, Vec<Vec<BigInt>>, Vec<Polynomial>, Vec<Polynomial>);

pub(super) struct SpaceReport {
    cone: SimplicialCone,
    indices: Vec<Vec<u32>>,
    t: Vec<Exact>,
    is_normalized: bool,
    pieces: Option<Vec<Piece>>,
    witness: Option<Witness>,
}

/// Whether a saved series is one of these: of the general version, with no shift.
pub(super) fn is_saved(text: &str) -> bool {
    #[derive(Deserialize)]
    struct Outline {
        shift: Option<IgnoredAny>,
    }
    read_json::<Outline>(text, &[GENERAL_SCHEMA], "series")
        .is_ok_and(|outline| outline.shift.is_none())
}

fn names(n: usize) -> Vec<String> {
    (1..=n).map(|k| format!("x{k}")).collect()
}

impl Piece {
    fn new(
        cone: &SimplicialCone,
        (sign, rays): (i32, Vec<Vec<BigInt>>),
        options: &SeriesOptions,
    ) -> Result<Self> {
        let names = names(rays.len());
        let (_, duals) = dual_basis(&compact(&rays))?
            .ok_or_else(|| mismatch("a piece is not of full dimension"))?;
        let own = compact(cone.rays());
        let form = |dual: &Vec<_>| {
            own.iter()
                .zip(&names)
                .map(|(ray, x)| {
                    Polynomial::symbol(x) * Polynomial::from(from_compact(&dot(dual, ray)))
                })
                .sum()
        };
        let forms: Vec<Polynomial> = duals.iter().map(form).collect();
        let variables = names.iter().map(String::as_str).collect_vec();
        let top = *options.degrees.end();
        let mut product = Polynomial::from(i64::from(sign));
        for form in &forms {
            product = product.truncated_product(
                &todd_series::td(form, top)?.to_polynomial()?,
                &variables,
                top,
            )?;
        }
        let factor = match options.normalized {
            true => cone.det().signum().into(),
            false => variables
                .iter()
                .fold(Polynomial::from(cone.det().abs()), |factor, x| {
                    factor * Polynomial::symbol(x)
                }),
        };
        let parts = product.parts(&variables);
        let numerators = options.degrees.clone().map(|degree| {
            parts
                .get(&degree)
                .map_or_else(Polynomial::default, |part| part * &factor)
        });
        Ok(Self(sign, rays, forms, numerators.collect()))
    }

    fn terms(&self, style: Style) -> impl Iterator<Item = String> {
        let below = todd_poly::Expression::joined(
            todd_poly::Operator::Times,
            self.2.iter().map(Polynomial::to_expression),
        );
        let term = move |top: &Polynomial| {
            below
                .iter()
                .map(|below| {
                    top.to_expression()
                        .join(todd_poly::Operator::Over, below.clone())
                        .written(style)
                })
                .collect()
        };
        self.3.iter().map(term)
    }

    fn entry(&self) -> SpacePiece {
        let forms = self
            .2
            .iter()
            .map(|form| Formula(form.to_string()))
            .collect();
        SpacePiece {
            sign: self.0,
            rays: vectors(&self.1),
            forms,
            contribution: self.terms(Style::Plain).map(Formula).collect(),
        }
    }
}

impl SpaceReport {
    pub(super) fn new(cone: SimplicialCone, options: &SeriesOptions) -> Result<Self> {
        let indices = cone.indices(options.degrees.clone())?;
        let pieces = options.by_cone.then(|| {
            let terms =
                cone.expected_pieces()? * cone.indices(0..=*options.degrees.end())?.len() as f64;
            Cost {
                steps: 2e4 * terms,
                bytes: terms
                    * (300.0 + cone.det().bits() as f64 * f64::from(*options.degrees.end())),
            }
            .admit("the contribution of every cone")?;
            cone.pieces()?
                .map(|piece| Piece::new(&cone, piece, options))
                .collect()
        });
        let pieces = pieces.transpose()?;
        let t = Quantity::Todd.of(&cone, &indices, options.method)?;
        let witness = options
            .check
            .then(|| Quantity::Todd.check(&cone, &indices, &t, options.method))
            .transpose()?;
        Ok(Self {
            cone,
            indices,
            t,
            is_normalized: options.normalized,
            pieces,
            witness,
        })
    }

    /// Reads a saved series, which must be whole and agree with itself. Its pieces are kept as they were cut.
    pub(super) fn from_json(text: &str, check: bool) -> Result<Self> {
        let document: SpaceDocument = read_json(text, &[GENERAL_SCHEMA], "series")?;
        let read = |rays: &[Vec<Integer>]| {
            rays.iter()
                .map(|ray| ray.iter().map(Integer::read).collect())
                .collect::<Result<Vec<Vec<_>>>>()
        };
        let cone = SimplicialCone::new(read(&document.rays)?)?;
        let first = document
            .parts
            .first()
            .ok_or_else(|| invalid("the series has no part"))?;
        let low = i64::from(first.degree)
            + if document.normalized {
                cone.rays().len() as i64
            } else {
                0
            };
        let low = u32::try_from(low).map_err(|_| invalid("a degree is too low"))?;
        let degrees =
            low..=check_degree("degree", u64::from(low) + document.parts.len() as u64 - 1)?;
        let indices = cone.indices(degrees.clone())?;
        let terms = document.parts.iter().flat_map(|part| &part.terms);
        let t: Vec<_> = terms
            .map(|term| parse_fraction(&term.t.0).map(Exact::from))
            .try_collect()?;
        if t.len() != indices.len() {
            return Err(invalid("the parts do not list each of their terms once"));
        }
        let options = SeriesOptions {
            degrees,
            normalized: document.normalized,
            ..SeriesOptions::part(0)
        };
        let piece = |saved: &SpacePiece| {
            let rays = SimplicialCone::new(read(&saved.rays)?)?;
            let is_piece = rays.rays().len() == cone.rays().len()
                && rays.det().bits() == 1
                && saved.sign.unsigned_abs() == 1;
            let piece = is_piece
                .then(|| Piece::new(&cone, (saved.sign, rays.rays().into()), &options))
                .transpose()?;
            piece
                .filter(|piece| piece.entry() == *saved)
                .ok_or_else(|| mismatch("a piece in `cones` does not agree with itself"))
        };
        let pieces = document
            .cones
            .as_ref()
            .map(|cones| cones.iter().map(piece).try_collect())
            .transpose()?;
        let mut report = Self {
            cone,
            indices,
            t,
            is_normalized: document.normalized,
            pieces,
            witness: None,
        };
        if report.parts() != document.parts || document.det != report.cone.det().into() {
            return Err(mismatch(
                "`det`, the exponents, `t` and `coefficient` do not agree",
            ));
        }
        report.witness = check
            .then(|| Quantity::Todd.check(&report.cone, &report.indices, &report.t, Method::Auto))
            .transpose()?;
        Ok(report)
    }

    /// The exponents and the coefficient as they are shown, and t, of the terms of each degree.
    fn terms(&self) -> Vec<Vec<(Vec<i32>, Exact, &Exact)>> {
        let divisor = if self.is_normalized {
            self.cone.det().clone()
        } else {
            1.into()
        };
        let terms = self.indices.iter().zip(&self.t).map(|(index, t)| {
            let below = index
                .iter()
                .fold(divisor.clone(), |product, &r| product * factorial(r));
            (
                index
                    .iter()
                    .map(|&r| r as i32 - i32::from(self.is_normalized))
                    .collect_vec(),
                t / Exact::from(below),
                t,
            )
        });
        terms
            .chunk_by(|(exponents, ..)| exponents.iter().sum::<i32>())
            .into_iter()
            .map(|(_, part)| part.collect())
            .collect()
    }

    fn parts(&self) -> Vec<SpacePart> {
        let term = |(exponents, coefficient, t): (Vec<i32>, Exact, &Exact)| SpaceTerm {
            exponents,
            coefficient: coefficient.as_ratio().into(),
            t: t.as_ratio().into(),
        };
        let part = |terms: Vec<(Vec<i32>, _, _)>| SpacePart {
            degree: terms[0].0.iter().sum(),
            terms: terms.into_iter().map(term).collect(),
        };
        self.terms().into_iter().map(part).collect()
    }

    /// Each degree with its summands.
    fn summands(&self, style: Style) -> Vec<(i32, Vec<String>)> {
        let indexed = |k: usize| {
            if style == Style::Unicode {
                style.indexed("x", &k.to_string())
            } else {
                style.name(&format!("x{k}"))
            }
        };
        let names = (1..=self.cone.rays().len()).map(indexed).collect_vec();
        let part = |terms: Vec<(Vec<i32>, Exact, _)>| {
            let degree = terms[0].0.iter().sum();
            let nonzero = terms
                .into_iter()
                .filter(|(_, coefficient, _)| *coefficient != 0.into());
            (
                degree,
                style.summands(nonzero.map(|(exponents, c, _)| {
                    (
                        c.into(),
                        names.iter().map(String::as_str).zip(exponents).collect(),
                    )
                })),
            )
        };
        self.terms().into_iter().map(part).collect()
    }

    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let name = if self.is_normalized {
            "Normalized Todd"
        } else {
            "Todd"
        };
        writeln!(
            out,
            "{name} series of the cone {}, of determinant {}\n",
            self.cone,
            to_decimal(self.cone.det())
        )?;
        let parts = self.summands(Style::Unicode);
        parts.iter().try_for_each(|(degree, summands)| {
            write_wrapped(out, &format!("  degree {degree}:  "), summands)
        })?;
        for (piece, number) in self.pieces.iter().flatten().zip(1..) {
            let rays = piece
                .1
                .iter()
                .map(|ray| format!("({})", ray.iter().map(to_decimal).join(", ")))
                .join(", ");
            writeln!(
                out,
                "\nCone {number}, {}: {rays}, with M = {}\n",
                if piece.0 > 0 { "added" } else { "subtracted" },
                piece.2.iter().join("; ")
            )?;
            parts
                .iter()
                .zip(piece.terms(Style::Plain))
                .try_for_each(|((degree, _), term)| writeln!(out, "  degree {degree}:  {term}"))?;
        }
        Ok(())
    }
}

impl Report for SpaceReport {
    fn checked_against(&self) -> Option<String> {
        self.witness.map(|witness| witness.to_string())
    }

    fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        let pieces = self.pieces.iter().flatten().zip(1..);
        match format {
            Format::Text => self.write_text(out),
            Format::Json => {
                let document = SpaceDocument {
                    schema: GENERAL_SCHEMA.into(),
                    rays: vectors(self.cone.rays()),
                    det: self.cone.det().into(),
                    normalized: self.is_normalized,
                    parts: self.parts(),
                    cones: self
                        .pieces
                        .as_ref()
                        .map(|pieces| pieces.iter().map(Piece::entry).collect()),
                    check: self.checked_against(),
                };
                write_json(out, &document)
            }
            Format::Csv if self.pieces.is_some() => {
                format.refuse(&[Format::Text, Format::Json, Format::Latex, Format::Gp])
            }
            Format::Csv => {
                let head = (1..=self.cone.rays().len())
                    .map(|k| format!("r{k}"))
                    .chain(["coefficient".into(), "t".into()])
                    .collect();
                let row = |term: SpaceTerm| {
                    term.exponents
                        .iter()
                        .map(i32::to_string)
                        .chain([term.coefficient.0, term.t.0])
                        .collect()
                };
                write_csv(
                    out,
                    [head].into_iter().chain(
                        self.parts()
                            .into_iter()
                            .flat_map(|part| part.terms)
                            .map(row),
                    ),
                )
            }
            Format::Latex => {
                let name = if self.is_normalized {
                    "S"
                } else {
                    r"\operatorname{Todd}"
                };
                let parts = self.summands(Style::Latex);
                let whole = parts.iter().map(|(degree, summands)| {
                    latex::equation(format!("{name}^{{({degree})}}"), summands.join(" "))
                });
                let terms = pieces.flat_map(|(piece, k)| {
                    parts
                        .iter()
                        .zip(piece.terms(Style::Latex))
                        .map(move |((degree, _), term)| {
                            latex::equation(format!("T_{{{k}}}^{{({degree})}}"), term)
                        })
                });
                latex::write_rows(out, whole.chain(terms))
            }
            Format::Gp => {
                pieces.into_iter().try_for_each(|(piece, k)| {
                    writeln!(
                        out,
                        r"\\ cone {k}: sign {}, parts [{}]",
                        piece.0,
                        piece.terms(Style::Gp).join(", ")
                    )
                })?;
                let part = |(k, (_, summands)): (usize, (i32, Vec<String>))| {
                    format!(
                        "{}({})",
                        Style::Gp.sign(false, k == 0),
                        Style::Gp.sum(summands)
                    )
                };
                writeln!(
                    out,
                    "{}",
                    Style::Gp.sum(
                        self.summands(Style::Gp)
                            .into_iter()
                            .enumerate()
                            .map(part)
                            .collect()
                    )
                )
            }
        }
    }
}

#[test]
fn the_schema_is_current() {
    /// A shifted plane series, or a series outside the plane.
    #[derive(schemars::JsonSchema)]
    #[serde(untagged)]
    #[allow(dead_code)]
    enum General {
        Shifted(Box<super::json::Document>),
        Space(SpaceDocument),
    }
    crate::wire::assert_schema::<General>(GENERAL_SCHEMA);
}
