//! A series as text, LaTeX and GP.

use std::io::{self, Write};

use itertools::Itertools;
use num_traits::One;
use todd_arith::{BigRational, Result};
use todd_dedekind::{Parts, SeriesCase};
use todd_poly::{Expression, Style};
use todd_series::AnyCone;
use todd_series::engine::{Coefficient, PieceTerms, ToddPart, todd_variables};

use super::{AnySeriesReport, ShownTerm, map_parts, numbered_pieces, todd_parts};
use crate::Format;
use crate::latex::{self, Row, equation};
use crate::layout::{Wrapped, over_coset, summands_of, vectors, write_wrapped};

/// A long fraction may be broken before each sign.
fn breakable(summand: &str) -> Vec<&str> {
    let signs = summand
        .match_indices(' ')
        .map(|(at, _)| at)
        .filter(|&at| matches!(summand.get(at..at + 3), Some(" + " | " - ")));
    [0].into_iter()
        .chain(signs)
        .chain([summand.len()])
        .tuple_windows()
        .map(|(from, to)| summand[from..to].trim())
        .collect()
}

impl AnySeriesReport {
    fn variable_names(&self, style: Style) -> Vec<String> {
        let name = |name: &String| match name.split_at(1) {
            (letter, number) if style == Style::Unicode && !number.is_empty() => {
                style.indexed(letter, number)
            }
            _ => style.name(name),
        };
        todd_variables(self.series.cone().dimension())
            .iter()
            .map(name)
            .collect()
    }

    /// The terms of a part of numbers with their signs. Unless it `is_first`, even its first term has one, and a zero has no term.
    fn summands(&self, part: &ToddPart, style: Style, is_first: bool) -> Result<Vec<String>> {
        let names = self.variable_names(style);
        let terms = self
            .terms(part)?
            .into_iter()
            .filter_map(|term| match term.coefficient {
                Coefficient::Number(number) if number != 0.into() => Some((
                    number.into(),
                    names
                        .iter()
                        .map(String::as_str)
                        .zip(term.exponents)
                        .collect(),
                )),
                _ => None,
            });
        let before = (!is_first).then(|| (BigRational::one(), Vec::new()));
        Ok(style
            .summands(before.into_iter().chain(terms))
            .split_off(usize::from(!is_first)))
    }

    /// The summands of each part of a case, if its coefficients are numbers or it is in the ambient coordinates.
    fn parts_in<'a>(
        &'a self,
        case: &'a SeriesCase,
        style: Style,
    ) -> Box<dyn Iterator<Item = io::Result<Vec<String>>> + 'a> {
        match case.parts() {
            Parts::Todd(parts) => Box::new(map_parts(parts, move |part| {
                self.summands(part, style, true)
            })),
            Parts::Ambient(parts) => Box::new(
                parts
                    .iter()
                    .map(move |part| Ok(summands_of(&part.to_expression(), style))),
            ),
        }
    }

    /// All parts of a case as one sum.
    fn sum(&self, case: &SeriesCase, style: Style) -> io::Result<String> {
        let summands: Vec<Vec<String>> = match case.parts() {
            Parts::Ambient(parts) => vec![
                parts
                    .iter()
                    .map(|part| format!("+ ({})", part.to_expression().written(style)))
                    .collect(),
            ],
            Parts::Todd(parts) if self.is_family() => {
                map_parts(parts, |part| self.symbolic_summands(part, style)).try_collect()?
            }
            Parts::Todd(parts) => {
                map_parts(parts, |part| self.summands(part, style, false)).try_collect()?
            }
        };
        let mut summands = summands.concat();
        match summands.first_mut() {
            Some(first) => {
                *first = style.sign(first.starts_with('-'), true).to_owned() + &first[2..]
            }
            None => summands.push("0".into()),
        }
        Ok(style.sum(summands))
    }

    fn monomial(&self, exponents: &[i32], style: Style, between: &str) -> String {
        self.variable_names(style)
            .iter()
            .zip(exponents)
            .map(|(name, r)| style.power(name, &r.to_string(), true))
            .join(between)
    }

    fn symbolic_summands(&self, part: &ToddPart, style: Style) -> Result<Vec<String>> {
        let summand = |term: &ShownTerm| {
            format!(
                "+ ({})*{}",
                self.written(&term.coefficient, style),
                self.monomial(&term.exponents, style, "*")
            )
        };
        Ok(self
            .terms(part)?
            .iter()
            .filter(|term| !term.coefficient.is_zero())
            .map(summand)
            .collect())
    }

    /// The name and the value of each term with symbols that is not 0: tᵣ, or in a normalized series the coefficient.
    fn named_terms(&self, part: &ToddPart, style: Style) -> io::Result<Vec<(String, Coefficient)>> {
        let named: Result<Vec<_>> = if self.is_normalized {
            let named = |term: ShownTerm| {
                (
                    format!("[{}]", self.monomial(&term.exponents, style, " ")),
                    term.coefficient,
                )
            };
            self.terms(part)
                .map(|terms| terms.into_iter().map(named).collect())
        } else {
            let named = |(place, index): (usize, &Vec<u32>)| {
                Ok((style.indexed("t", &index.iter().join(",")), part.t(place)?))
            };
            part.indices().iter().enumerate().map(named).collect()
        };
        Ok(named
            .map_err(io::Error::other)?
            .into_iter()
            .filter(|(_, value)| !value.is_zero())
            .collect())
    }

    /// Whether the terms are listed by name, and not added up.
    fn names_its_terms(&self) -> bool {
        self.is_family() && !self.series.expansion().is_ambient()
    }

    fn title(&self) -> String {
        let cone = self.series.cone();
        let rays = vectors(&cone.rays(), Style::Plain);
        let subject = match (cone, &self.det) {
            (AnyCone::Family(family), _) => match family.quotients() {
                Some(cone) => format!("cones with q/p = [{}]", cone.quotients().iter().join(", ")),
                None => format!("cones {rays}"),
            },
            (_, Some(det)) if cone.dimension() < cone.ambient_dimension() => {
                format!("cone {rays}, of determinant {det} in its own lattice")
            }
            (_, Some(det)) => format!("cone {rays}, of determinant {det}"),
            (_, None) => format!("cone {rays}"),
        };
        let name = match (self.is_family(), self.is_normalized) {
            _ if self.series.expansion().is_ambient() => "Series S(z) = Σ exp(-⟨m,z⟩)",
            (false, false) => "Todd series",
            (false, true) => "Normalized Todd series",
            (true, true) => "Coefficients of the normalized Todd series",
            (true, false) if self.is_plane() => "Todd series Σ tᵢ,ⱼ xⁱyʲ/(i! j!)",
            (true, false) => "Todd series Σ tᵣ xʳ/r!",
        };
        let coset = match cone {
            AnyCone::Plane(cone) if !cone.shift().is_integral() => {
                format!(", shifted by {}", cone.shift())
            }
            _ => over_coset(&cone.coset()),
        };
        format!("{name} of the {subject}{coset}")
    }

    fn write_by_degree(
        &self,
        out: &mut dyn Write,
        parts: impl Iterator<Item = io::Result<Vec<String>>>,
    ) -> io::Result<()> {
        let width = self
            .degrees()
            .map(|degree| degree.to_string().len())
            .max()
            .unwrap_or(0);
        self.degrees()
            .zip(parts)
            .try_for_each(|(degree, summands)| {
                write_wrapped(
                    out,
                    &format!("  degree {degree:>width$}:  "),
                    &summands?
                        .iter()
                        .flat_map(|summand| breakable(summand))
                        .collect_vec(),
                )
            })
    }

    fn write_named_terms(&self, out: &mut dyn Write, part: &ToddPart) -> io::Result<()> {
        writeln!(out)?;
        for (name, value) in self.named_terms(part, Style::Unicode)? {
            let mut lines = Wrapped::new(out, &format!("  {name} = "));
            match &value {
                Coefficient::Formula(formula)
                    if self.has_quotients() && formula.as_polynomial().is_some() =>
                {
                    formula
                        .numerator()
                        .for_each_summand(Style::Unicode, |summand| lines.word(summand));
                }
                _ => lines.word(&self.written(&value, Style::Unicode)),
            }
            lines.finish()?;
        }
        Ok(())
    }

    fn values_in(&self, piece: &PieceTerms, style: Style) -> io::Result<Vec<Vec<String>>> {
        Ok(self
            .values(piece)
            .map_err(io::Error::other)?
            .iter()
            .map(|value| summands_of(value, style))
            .collect())
    }

    pub(super) fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}", self.title())?;
        for case in self.series.cases() {
            if *case.condition() != Expression::integer(1) {
                writeln!(out, "\nWhere {}:", case.condition().as_condition())?;
            }
            if self.names_its_terms() {
                todd_parts(case)
                    .iter()
                    .try_for_each(|part| self.write_named_terms(out, part))?;
            } else {
                writeln!(out)?;
                let style = if self.series.expansion().is_ambient() {
                    Style::Plain
                } else {
                    Style::Unicode
                };
                self.write_by_degree(out, self.parts_in(case, style))?;
            }
            for (number, piece) in numbered_pieces(case) {
                let verb = if piece.piece.sign > 0 {
                    "added"
                } else {
                    "subtracted"
                };
                let rays = vectors(&piece.piece.rays, Style::Plain);
                writeln!(
                    out,
                    "\nCone {number}, {verb}: {rays}, with M = {}\n",
                    piece.forms.iter().join("; ")
                )?;
                self.write_by_degree(
                    out,
                    self.values_in(piece, Style::Plain)?.into_iter().map(Ok),
                )?;
            }
        }
        Ok(())
    }

    pub(super) fn write_line(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        let case = &self.series.cases()[0];
        match format {
            Format::Latex => {
                latex::write_formulas(out, vec![(String::new(), self.sum(case, Style::Latex)?)])
            }
            _ => writeln!(out, "{}", self.sum(case, Style::Unicode)?),
        }
    }

    pub(super) fn write_gp(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut cases = Vec::new();
        for case in self.series.cases() {
            let place = match self.series.cases().len() {
                1 => String::new(),
                _ => format!(" where {}", case.condition().as_condition()),
            };
            for (number, piece) in numbered_pieces(case) {
                let forms = piece
                    .forms
                    .iter()
                    .map(|form| form.written(Style::Gp))
                    .join(", ");
                let parts = self
                    .values_in(piece, Style::Gp)?
                    .iter()
                    .map(|summands| summands.join(" "))
                    .join(", ");
                writeln!(
                    out,
                    r"\\ cone {number}{place}: sign {}, forms [{forms}], parts [{parts}]",
                    piece.piece.sign
                )?;
            }
            cases.push((case.condition(), self.sum(case, Style::Gp)?));
        }
        writeln!(
            out,
            "{}",
            crate::gp::by_cases("todd", &self.series.cone().variables(), cases)
        )
    }

    fn latex_by_degree(
        &self,
        name: &str,
        parts: impl Iterator<Item = io::Result<Vec<String>>>,
    ) -> io::Result<Vec<Row>> {
        self.degrees()
            .zip(parts)
            .map(|(degree, summands)| {
                Ok(equation(
                    format!("{name}^{{({degree})}}"),
                    summands?.join(" "),
                ))
            })
            .collect()
    }

    pub(super) fn write_latex(&self, out: &mut dyn Write) -> io::Result<()> {
        let is_todd = !self.is_normalized && !self.series.expansion().is_ambient();
        let mut rows = Vec::new();
        for case in self.series.cases() {
            if *case.condition() != Expression::integer(1) {
                rows.push((
                    r"\text{where }".into(),
                    case.condition().written(Style::Latex),
                ));
            }
            if self.names_its_terms() {
                for part in todd_parts(case) {
                    let terms = self.named_terms(part, Style::Latex)?.into_iter();
                    rows.extend(
                        terms.map(|(name, value)| {
                            equation(name, self.written(&value, Style::Latex))
                        }),
                    );
                }
            } else {
                let name = if is_todd { r"\operatorname{Todd}" } else { "S" };
                rows.extend(self.latex_by_degree(name, self.parts_in(case, Style::Latex))?);
            }
            for (number, piece) in numbered_pieces(case) {
                let forms = piece
                    .forms
                    .iter()
                    .map(|form| form.written(Style::Latex))
                    .join(", ");
                rows.push((
                    format!(r"\sigma_{{{number}}}"),
                    format!(
                        r": \text{{sign }} {:+}, \quad M = ({forms})",
                        piece.piece.sign
                    ),
                ));
                rows.extend(self.latex_by_degree(
                    &format!("T_{{{number}}}"),
                    self.values_in(piece, Style::Latex)?.into_iter().map(Ok),
                )?);
            }
        }
        latex::write_rows(out, rows)
    }
}
