//! The report of `todd zeta`.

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

const SCHEMA: &str = "todd.zeta/1";

/// Partial zeta values of narrow classes.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Document<'a> {
    schema: &'static str,
    discriminant: Integer,
    /// Null if D is too large for that to be decided.
    fundamental: Option<bool>,
    /// The narrow class number, if all classes are listed.
    #[serde(skip_serializing_if = "Option::is_none")]
    class_number: Option<Integer>,
    /// The norm of the fundamental unit.
    unit_norm: i32,
    /// The fundamental unit (t + u*sqrt(D))/2, if it was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    unit: Option<UnitEntry>,
    /// For a matrix as input, which power of the primitive matrix it is.
    #[serde(skip_serializing_if = "Option::is_none")]
    matrix_power: Option<Integer>,
    #[cfg_attr(test, schemars(with = "Vec<Class>"))]
    classes: Lazy<'a, Class>,
    /// The sum over the classes for each s, if all are listed.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, schemars(with = "Option<std::collections::BTreeMap<String, Fraction>>"))]
    total: Option<Ordered<Fraction>>,
    /// What the result was checked against.
    #[serde(skip_serializing_if = "Option::is_none")]
    check: Option<&'a str>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct UnitEntry {
    t: Integer,
    u: Integer,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Class {
    /// The least form of the class with a > 0, c > 0 and b > a + c.
    form: [Integer; 3],
    /// The value for each s.
    #[cfg_attr(test, schemars(with = "std::collections::BTreeMap<String, Fraction>"))]
    values: Ordered<Fraction>,
    /// The reduced forms of the class, if they were asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    cycle: Option<Vec<Step>>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Step {
    form: [Integer; 3],
    /// The next form is (a*m^2 - b*m + c, 2*a*m - b, a).
    m: Integer,
}

/// A table of partial zeta values.
#[derive(Clone, Debug)]
pub struct ZetaReport {
    table: Table,
    unit: Option<Unit>,
    cycles: bool,
    matrix_power: Option<u64>,
    check: Option<String>,
}

fn coefficients(form: &Form) -> [Integer; 3] {
    form.coefficients().each_ref().map(Integer::from)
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

    /// The header, a row for each class, and the total.
    fn rows(
        &self,
        heads: [&str; 2],
        number: fn(&BigRational) -> String,
    ) -> impl Iterator<Item = Vec<String>> + Clone {
        let row = move |name: String, values: &[BigRational]| {
            [name].into_iter().chain(values.iter().map(number)).collect()
        };
        let head =
            [heads[0].into()].into_iter().chain(self.table.at().iter().map(|s| format!("s = {s}"))).collect();
        let classes = self.table.rows().map(move |(class, values)| row(class.form().to_string(), values));
        [head].into_iter().chain(classes).chain(self.table.total().map(|total| row(heads[1].into(), total)))
    }

    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let (discriminant, classes) = (self.table.discriminant(), self.table.classes());
        let scope = self
            .table
            .total()
            .map_or("one class".into(), |_| counted(classes.len(), "narrow class", "narrow classes"));
        writeln!(
            out,
            "Discriminant {discriminant}: {scope}; the fundamental unit has norm {:+}",
            classes[0].unit_norm()
        )?;
        match discriminant.is_fundamental() {
            Some(true) => {}
            Some(false) => writeln!(
                out,
                "D is not fundamental: the classes are those of an order, and do not add up to ζ_K."
            )?,
            None => writeln!(out, "D is too large to tell whether it is fundamental.")?,
        }
        if let Some(power @ 2..) = self.matrix_power {
            writeln!(
                out,
                "The matrix is the primitive one to the power {power}; the values are those of its class."
            )?;
        }
        self.unit.iter().try_for_each(|unit| writeln!(out, "The fundamental unit is {unit}"))?;
        writeln!(out)?;
        write_table(out, self.rows(["class", "total"], plain))?;
        for class in classes.iter().filter(|_| self.cycles) {
            writeln!(out, "\nThe cycle of {}", class.form())?;
            let steps = class
                .reduced_forms()
                .map(|(form, m)| vec![form.to_string(), format!("m = {}", to_decimal(&m))]);
            write_table(out, steps.collect_vec().into_iter())?;
        }
        Ok(())
    }

    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let table = &self.table;
        let by_s = |values: &[BigRational]| {
            Ordered(table.at().iter().zip(values).map(|(s, v)| (s.to_string(), v.into())).collect())
        };
        let step = |(form, m)| Step { form: coefficients(&form), m: Integer::from(&m) };
        let class = |(class, values): (&NarrowClass, &[BigRational])| Class {
            form: coefficients(class.form()),
            values: by_s(values),
            cycle: self.cycles.then(|| class.reduced_forms().map(step).collect()),
        };
        let document = Document {
            schema: SCHEMA,
            discriminant: table.discriminant().value().into(),
            fundamental: table.discriminant().is_fundamental(),
            class_number: table.total().map(|_| (table.classes().len() as u64).into()),
            unit_norm: table.classes()[0].unit_norm(),
            unit: self.unit.as_ref().map(|unit| UnitEntry { t: unit.t().into(), u: unit.u().into() }),
            matrix_power: self.matrix_power.map(Integer::from),
            classes: Lazy(&|| Box::new(table.rows().map(class))),
            total: table.total().map(by_s),
            check: self.witness(),
        };
        write_json(out, &document)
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

#[test]
fn the_schema_is_current() {
    crate::wire::assert_schema::<Document>(SCHEMA);
}
