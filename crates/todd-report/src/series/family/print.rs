//! A family in the formats other than JSON.

use std::io::{self, Write};

use itertools::Itertools;
use num_traits::Zero;
use todd_poly::{Expression, Quotient, Style};

use super::{FamilyCase, FamilyReport, FamilyTerm};
use crate::layout::{Wrapped, cells, write_csv};
use crate::{Format, Report, latex};

impl FamilyReport {
    /// The name and the value of each term that is not 0: tᵢⱼ, or in a normalized series the coefficient.
    fn named_terms<'a>(
        part: &'a [FamilyTerm],
        style: Style,
    ) -> impl Iterator<Item = (String, std::borrow::Cow<'a, Quotient>)> {
        part.iter()
            .filter(|term| !term.t.is_zero())
            .map(move |term| {
                let (i, j) = term.exponents();
                match term.over_q {
                    None => (
                        style.indexed("t", &format!("{i},{j}")),
                        std::borrow::Cow::Borrowed(&term.t),
                    ),
                    Some(_) => (
                        format!(
                            "[{} {}]",
                            style.power("x", &i.to_string(), true),
                            style.power("y", &j.to_string(), true)
                        ),
                        std::borrow::Cow::Owned(term.coefficient()),
                    ),
                }
            })
    }

    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let [p, q] = &self.pair;
        let subject = match &self.quotients {
            Some(quotients) => format!("with q/p = [{}]", quotients.iter().join(", ")),
            None => format!("(1, 0), ({p}, {q})"),
        };
        match self.is_normalized() {
            true => writeln!(
                out,
                "Coefficients of the normalized Todd series of the cones {subject}"
            )?,
            false => writeln!(
                out,
                "Todd series Σ tᵢ,ⱼ xⁱyʲ/(i! j!) of the cones {subject}"
            )?,
        }
        for case in &self.cases {
            if case.condition != Expression::integer(1) {
                writeln!(out, "\nWhere {}:", case.condition.as_condition())?;
            }
            for part in &case.parts {
                writeln!(out)?;
                for (name, value) in Self::named_terms(part, Style::Unicode) {
                    let mut lines = Wrapped::new(out, &format!("  {name} = "));
                    match value.as_polynomial().filter(|_| self.quotients.is_some()) {
                        Some(polynomial) => polynomial
                            .for_each_summand(Style::Unicode, |summand| lines.word(summand)),
                        None => lines.word(&self.written(&value, Style::Unicode)),
                    }
                    lines.finish()?;
                }
            }
        }
        Ok(())
    }

    fn write_latex(&self, out: &mut dyn Write) -> io::Result<()> {
        let rows = self.cases.iter().flat_map(|case| {
            let condition = (case.condition != Expression::integer(1)).then(|| {
                (
                    r"\text{where }".into(),
                    case.condition.written(Style::Latex),
                )
            });
            let terms = case
                .parts
                .iter()
                .flat_map(|part| Self::named_terms(part, Style::Latex));
            condition.into_iter().chain(
                terms
                    .map(|(name, value)| latex::equation(name, self.written(&value, Style::Latex))),
            )
        });
        latex::write_rows(out, rows)
    }

    fn write_gp(&self, out: &mut dyn Write) -> io::Result<()> {
        let series = |case: &FamilyCase| {
            let term = |(k, term): (usize, &FamilyTerm)| {
                let (i, j) = term.exponents();
                format!(
                    "{}({})*x^{i}*y^{j}",
                    Style::Gp.sign(false, k == 0),
                    self.written(&term.coefficient(), Style::Gp)
                )
            };
            Style::Gp.sum(
                case.parts
                    .iter()
                    .flatten()
                    .filter(|term| !term.t.is_zero())
                    .enumerate()
                    .map(term)
                    .collect(),
            )
        };
        let cases = self
            .cases
            .iter()
            .map(|case| (&case.condition, series(case)));
        writeln!(
            out,
            "{}",
            crate::gp::by_cases("todd", &self.variables, cases.collect())
        )
    }
}

impl Report for FamilyReport {
    fn checked_against(&self) -> Option<String> {
        self.check.clone()
    }

    fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        match format {
            Format::Text => self.write_text(out),
            Format::Json => self.write_json(out),
            Format::Latex => self.write_latex(out),
            Format::Gp => self.write_gp(out),
            Format::Csv => {
                let terms = self.cases.iter().flat_map(|case| {
                    case.parts
                        .iter()
                        .flatten()
                        .map(move |term| (case, self.entry(term)))
                });
                let rows = terms.map(|(case, term)| {
                    vec![
                        case.condition.as_condition(),
                        term.i.to_string(),
                        term.j.to_string(),
                        term.coefficient.0,
                        term.t.0,
                    ]
                });
                write_csv(
                    out,
                    [cells(["where", "i", "j", "coefficient", "t"])]
                        .into_iter()
                        .chain(rows),
                )
            }
        }
    }
}
