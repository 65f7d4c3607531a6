//! The report of `todd zeta`.

mod json;
mod print;

use std::io::{self, Write};

use itertools::Itertools;
use serde::Serialize;
use todd_arith::integer::to_decimal;
use todd_arith::runtime::Cost;
use todd_arith::{BigRational, Result};
use todd_series::internal::Notation;
use todd_zeta::{Form, NarrowClass, Table, Unit};

use crate::layout::{counted, plain, write_csv, write_latex, write_table};
use crate::wire::{Fraction, Integer, Lazy, Ordered, write_json};
use crate::{Format, Report};

/// A table of partial zeta values.
#[derive(Clone, Debug)]
pub struct ZetaReport {
    table: Table,
    unit: Option<Unit>,
    cycles: bool,
    matrix_power: Option<u64>,
    check: Option<String>,
}

impl ZetaReport {
    /// The report of a table.
    pub fn new(table: Table) -> Self {
        Self { table, unit: None, cycles: false, matrix_power: None, check: None }
    }

    /// Adds the fundamental unit, which may have about √D digits.
    ///
    /// # Errors
    /// Past the limits.
    pub fn with_unit(self) -> Result<Self> {
        Ok(Self { unit: Some(self.table.classes()[0].fundamental_unit()?), ..self })
    }

    /// Adds each class's cycle of reduced forms, in text and JSON.
    ///
    /// # Errors
    /// If they would be too long to list.
    pub fn with_cycles(self) -> Result<Self> {
        let forms = self.table.classes().iter().map(NarrowClass::period).sum::<u64>() as f64;
        let bytes = forms * (250.0 + self.table.discriminant().value().bits() as f64 / 2.0);
        Cost { steps: 4.0 * bytes, bytes }.admit("listing the cycles")?;
        Ok(Self { cycles: true, ..self })
    }

    /// Notes that the class came from this power of its primitive matrix.
    #[must_use]
    pub fn with_matrix_power(self, power: u64) -> Self {
        Self { matrix_power: Some(power), ..self }
    }

    /// Runs [`Table::check`], and notes its witnesses.
    ///
    /// # Errors
    /// If it fails.
    pub fn checked(self) -> Result<Self> {
        let witnesses = self.table.check()?.into_iter().zip(self.table.at()).into_group_map();
        let totals = witnesses.into_iter().sorted_by_key(|(_, at)| -at[0]);
        let totals = totals
            .map(|(witness, at)| format!("; the total at s = {} against {witness}", at.iter().join(", ")));
        let check = format!("the other two of the methods cycle, meyer and siegel{}", totals.format(""));
        Ok(Self { check: Some(check), ..self })
    }

    /// The fundamental unit, if it was added.
    pub fn unit(&self) -> Option<&Unit> {
        self.unit.as_ref()
    }

    /// The table.
    pub fn table(&self) -> &Table {
        &self.table
    }

    /// What it was checked against, if it was.
    pub fn witness(&self) -> Option<&str> {
        self.check.as_deref()
    }
}

impl Report for ZetaReport {
    fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        if self.unit.is_some() || self.cycles {
            format.refuse(&[Format::Text, Format::Json])?;
        }
        let numbers = self
            .table
            .rows()
            .map(|(class, values)| (class.form().coefficients().each_ref().map(to_decimal), values));
        match format {
            Format::Text => self.write_text(out),
            Format::Json => self.write_json(out),
            Format::Csv => {
                writeln!(out, "a,b,c,{}", self.table.at().iter().map(|s| format!("zeta({s})")).join(","))?;
                let total = self.table.total().map(|total| (["total", "", ""].map(String::from), total));
                write_csv(
                    out,
                    numbers
                        .chain(total)
                        .map(|(form, values)| form.into_iter().chain(values.iter().map(plain)).collect()),
                )
            }
            Format::Latex => {
                let rows = self.rows(["\\text{class}", "\\text{total}"], |x| Notation::Latex.number(x));
                let columns = format!("{{l{}}}", "r".repeat(self.table.at().len()));
                write_latex(out, ("array", &columns), rows.map(|row| row.join(" & ")))
            }
            Format::Gp => {
                writeln!(
                    out,
                    "\\\\ a row for each class: its form, and the values at s = {}",
                    self.table.at().iter().join(", ")
                )?;
                let rows = numbers.map(|(form, values)| {
                    format!("Qfb({}), {}", form.join(", "), values.iter().map(plain).join(", "))
                });
                writeln!(out, "Mat([{}])", rows.format("; "))
            }
        }
    }
}
