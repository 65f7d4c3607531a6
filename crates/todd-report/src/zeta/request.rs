//! What `todd zeta` is asked.

use itertools::Itertools;
use todd_arith::{BigInt, Result};
use todd_dedekind::modular::ModularMatrix;
use todd_zeta::{Discriminant, Form, Method, Table};

use super::positive::PiMultiple;
use super::{ZetaReport, csv_header};
use crate::Format;
use crate::numbers::Digits;
use crate::request::{Answer, Batch, Columns, Request, integers};

/// Which narrow classes are meant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Classes {
    /// All of a discriminant.
    Discriminant(BigInt),
    /// All of the field Q(√d).
    Field(BigInt),
    /// That of the form (a, b, c).
    Form([BigInt; 3]),
    /// That of the ideal [a, (b + √D)/2], given as (a, b) and D.
    Ideal([BigInt; 2], BigInt),
    /// That of a hyperbolic matrix, by rows.
    Matrix([BigInt; 4]),
}

/// Partial zeta values.
#[derive(Clone, Debug)]
pub struct ZetaRequest {
    /// The classes.
    pub classes: Classes,
    /// The arguments s.
    pub at: Vec<i32>,
    /// The significant digits of decimals to show.
    pub digits: Option<u32>,
    /// How the values are computed.
    pub method: Method,
    /// Whether to add the fundamental unit.
    pub unit: bool,
    /// Whether to add each class's reduced forms.
    pub cycles: bool,
    /// Whether to check the values by the other methods.
    pub check: bool,
    /// How the user would ask for the field Q(√d), for an error that points there.
    pub field_hint: fn(&str) -> String,
}

impl Default for ZetaRequest {
    fn default() -> Self {
        Self {
            classes: Classes::Discriminant(5.into()),
            at: vec![0, -1, -2],
            digits: None,
            method: Method::Auto,
            unit: false,
            cycles: false,
            check: false,
            field_hint: |d| format!("give --field {d}"),
        }
    }
}

impl ZetaRequest {
    /// The s at which classes have values, and the positive even ones, at which the field has.
    fn arguments(&self) -> (Vec<i32>, Vec<i32>) {
        self.at.iter().copied().unique().partition(|s| *s <= 0 || s % 2 != 0)
    }

    fn table(&self) -> Result<ZetaReport> {
        let (mut at, positive) = self.arguments();
        at.extend(positive.iter().map(|s| 1 - s));
        let all = |discriminant| Table::all(&discriminant, &at, self.method).map(ZetaReport::new);
        let one = |form: Form| Table::one(form.class()?, &at, self.method).map(ZetaReport::new);
        match self.classes.clone() {
            Classes::Discriminant(d) => all(Discriminant::or_point_to_field(d, self.field_hint)?),
            Classes::Field(d) => all(Discriminant::of_field(d)?),
            Classes::Form([a, b, c]) => one(Form::new(a, b, c)?),
            Classes::Ideal([a, b], d) => one(Form::from_ideal(a, b, &Discriminant::new(d)?)?),
            Classes::Matrix(entries) => {
                let (form, power) = Form::from_matrix(entries.clone())?;
                Ok(ZetaReport {
                    matrix: Some(ModularMatrix::new(entries)?),
                    ..one(form)?.with_matrix_power(power)
                })
            }
        }
    }

    /// The same values, for the discriminant of each row.
    pub fn batch(self) -> Result<Batch> {
        // A wrong s is the fault of no row.
        Self { at: self.at.clone(), digits: self.digits, ..Self::default() }.run()?;
        Ok(Batch {
            columns: Columns::integers(["D"]),
            formats: self.formats(),
            csv_header: csv_header("D,", &self.at),
            is_classical: false,
            answer: Box::new(move |row| {
                let [d] = integers(&row);
                Self { classes: Classes::Discriminant(d), ..self.clone() }.run()
            }),
        })
    }
}

impl Request for ZetaRequest {
    fn formats(&self) -> &'static [Format] {
        if self.unit || self.cycles { &[Format::Text, Format::Json] } else { Format::ALL }
    }

    fn run(self) -> Result<Box<dyn Answer>> {
        let digits = Digits::new(self.digits)?;
        let report = self.table()?;
        let report = if self.unit { report.with_unit()? } else { report };
        let report = if self.cycles { report.with_cycles()? } else { report };
        let report = if self.check { report.checked()? } else { report };
        let (at, positive) = self.arguments();
        let pi_multiples =
            positive.iter().map(|&s| PiMultiple::new(&report.table, s, digits)).try_collect()?;
        let table = if positive.is_empty() { report.table } else { report.table.first_columns(at.len()) };
        Ok(Box::new(ZetaReport { table, pi_multiples, digits, ..report }))
    }
}
