//! The report of `todd fan`.

pub(crate) mod request;

use std::io::{self, Write};

use itertools::Itertools;
use num_traits::{One, Zero};
use serde::Serialize;
use todd_arith::BigRational;
use todd_poly::{Expression, Polynomial, Style};
use todd_polytope::{Fan, ToddClass};
use todd_series::engine::constants;

use crate::format::{Format, Picture, Report};
use crate::layout::{self, plain, write_csv, write_wrapped};
use crate::wire::{Formula, Fraction, Integer, vectors, write_json};
use crate::{gp, latex};

const SCHEMA: &str = "todd.fan/1";

/// The Todd class of a complete simplicial fan, as a polynomial in the divisors of its rays.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Document<'a> {
    schema: &'static str,
    rays: Vec<Vec<Integer>>,
    /// The rays of each maximal cone, numbered from 1.
    cones: Vec<Vec<usize>>,
    parts: Vec<Part<'a>>,
    /// The coefficient of each ray in the divisor, if one was given.
    #[serde(skip_serializing_if = "Option::is_none")]
    divisor: Option<Vec<Formula>>,
    /// Its Euler characteristic, for all integer values of its symbols.
    #[serde(skip_serializing_if = "Option::is_none")]
    chi: Option<Formula>,
    /// What the result was checked against.
    #[serde(skip_serializing_if = "Option::is_none")]
    check: Option<&'a str>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Part<'a> {
    degree: u32,
    /// The monomials whose rays lie in a cone, by falling exponents, zeros too.
    terms: Vec<Term<'a>>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Term<'a> {
    /// One for each ray.
    exponents: &'a [u32],
    coefficient: Fraction,
}

struct FanReport {
    fan: Fan,
    class: ToddClass,
    /// A divisor, and its Euler characteristic.
    chi: Option<(Vec<Polynomial>, Expression)>,
    check: Option<String>,
    notes: Vec<String>,
}

impl FanReport {
    fn degrees(&self) -> impl Iterator<Item = u32> + use<> {
        0..=self.fan.dimension() as u32
    }

    fn names(&self, style: Style) -> Vec<String> {
        let name = |k: usize| {
            if style == Style::Unicode {
                style.indexed("D", &k.to_string())
            } else {
                style.name(&format!("D{k}"))
            }
        };
        (1..=self.fan.rays().len()).map(name).collect()
    }

    fn summands(&self, degrees: impl Iterator<Item = u32>, style: Style) -> Vec<String> {
        let names = self.names(style);
        let term = |(exponents, c): (&[u32], &BigRational)| {
            (
                c.clone(),
                names
                    .iter()
                    .map(String::as_str)
                    .zip(exponents.iter().map(|&r| r as i32))
                    .collect(),
            )
        };
        style.summands(
            degrees
                .flat_map(|degree| self.class.part(degree))
                .filter(|(_, c)| !c.is_zero())
                .map(term),
        )
    }

    fn numbered_cones(&self) -> Vec<Vec<usize>> {
        self.fan
            .cones()
            .iter()
            .map(|cone| cone.iter().map(|place| place + 1).collect())
            .collect()
    }

    /// The divisor as a sum of the Dᵢ.
    fn divisor(divisor: &[Polynomial]) -> Expression {
        let term = |(a, k): (&Polynomial, usize)| {
            let is_negative = a.term_count() == 1 && a.has_negative_coefficient();
            let size = Some(if is_negative { -a } else { a.clone() }).filter(|size| !size.is_one());
            let factors = size
                .iter()
                .map(Polynomial::to_expression)
                .chain([Expression::Variable(format!("D{k}"))]);
            (
                is_negative,
                Expression::product(&1.into(), factors.collect(), Vec::new()),
            )
        };
        Expression::sum(
            divisor
                .iter()
                .zip(1..)
                .filter(|(a, _)| !a.is_zero())
                .map(term),
        )
    }

    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(
            out,
            "Todd class of a complete fan in dimension {}\n",
            self.fan.dimension()
        )?;
        let rays = constants(self.fan.rays())
            .into_iter()
            .zip(self.names(Style::Unicode));
        write_wrapped(
            out,
            "  rays:      ",
            &rays
                .map(|(ray, name)| format!("{name}: {}", layout::vectors(&[ray], Style::Plain)))
                .collect_vec(),
        )?;
        write_wrapped(
            out,
            "  cones:     ",
            &self
                .numbered_cones()
                .iter()
                .map(|cone| format!("{{{}}}", cone.iter().join(",")))
                .collect_vec(),
        )?;
        writeln!(out)?;
        for degree in self.degrees() {
            write_wrapped(
                out,
                &format!("  degree {degree}:  "),
                &self.summands([degree].into_iter(), Style::Unicode),
            )?;
        }
        self.chi.iter().try_for_each(|(divisor, chi)| {
            writeln!(out, "\nχ(O({})) = {chi}", Self::divisor(divisor))
        })
    }

    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let terms = |degree| {
            self.class
                .part(degree)
                .map(|(exponents, c)| Term {
                    exponents,
                    coefficient: c.into(),
                })
                .collect()
        };
        let document = Document {
            schema: SCHEMA,
            rays: vectors(self.fan.rays()),
            cones: self.numbered_cones(),
            parts: self
                .degrees()
                .map(|degree| Part {
                    degree,
                    terms: terms(degree),
                })
                .collect(),
            divisor: self
                .chi
                .as_ref()
                .map(|(divisor, _)| divisor.iter().map(Formula::of).collect()),
            chi: self.chi.as_ref().map(|(_, chi)| Formula(chi.to_string())),
            check: self.check.as_deref(),
        };
        write_json(out, &document)
    }

    /// With a divisor, the table is its Euler characteristic.
    fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let names = self.names(Style::Plain).into_iter();
        if let Some((divisor, chi)) = &self.chi {
            let row = divisor
                .iter()
                .map(Polynomial::to_string)
                .chain([chi.to_string()]);
            return write_csv(
                out,
                [names.chain(["chi".into()]).collect(), row.collect()].into_iter(),
            );
        }
        let rows = self
            .degrees()
            .flat_map(|degree| self.class.part(degree))
            .map(|(exponents, c)| {
                exponents
                    .iter()
                    .map(u32::to_string)
                    .chain([plain(c)])
                    .collect()
            });
        write_csv(
            out,
            [names.chain(["coefficient".into()]).collect()]
                .into_iter()
                .chain(rows),
        )
    }
}

impl Report for FanReport {
    fn checked_against(&self) -> Option<String> {
        self.check.clone()
    }

    fn notes(&self) -> Vec<String> {
        self.notes.clone()
    }

    fn picture(&self, kind: Picture) -> Option<String> {
        crate::explain::fan_picture(&self.fan, kind)
    }

    fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        match format {
            Format::Text => self.write_text(out),
            Format::Json => self.write_json(out),
            Format::Csv => self.write_csv(out),
            Format::Latex => {
                let part = |degree| {
                    latex::equation(
                        format!(r"\operatorname{{Td}}_{{{degree}}}"),
                        self.summands([degree].into_iter(), Style::Latex).join(" "),
                    )
                };
                let chi = self.chi.iter().map(|(divisor, chi)| {
                    latex::equation(
                        format!(
                            r"\chi(\mathcal{{O}}({}))",
                            Self::divisor(divisor).written(Style::Latex)
                        ),
                        chi.written(Style::Latex),
                    )
                });
                latex::write_rows(out, self.degrees().map(part).chain(chi))
            }
            Format::Gp => {
                writeln!(
                    out,
                    "Td = {};",
                    Style::Gp.sum(self.summands(self.degrees(), Style::Gp))
                )?;
                let Some((divisor, chi)) = &self.chi else {
                    return Ok(());
                };
                let symbols = divisor
                    .iter()
                    .flat_map(Polynomial::variables)
                    .unique()
                    .map(String::from)
                    .collect_vec();
                let arguments = symbols.iter().map(|name| Style::Gp.name(name)).join(",");
                let left = if symbols.is_empty() {
                    "chi".into()
                } else {
                    format!("chi({arguments})")
                };
                writeln!(
                    out,
                    "{}",
                    gp::formula(&symbols, format!("{left} = {};", chi.written(Style::Gp)))
                )
            }
        }
    }
}

#[test]
fn the_schema_is_current() {
    crate::wire::assert_schema::<Document>(SCHEMA);
}
