//! The result of `todd zeta` in the formats other than JSON.

use std::io::{self, Write};

use itertools::Itertools;
use todd_arith::BigRational;
use todd_arith::integer::to_decimal;

use super::ZetaReport;
use crate::layout::{counted, plain, write_csv, write_table};

impl ZetaReport {
    /// The header, a row for each class, and the total.
    pub(super) fn rows(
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

    pub(super) fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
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

    fn numbers(&self) -> impl Iterator<Item = ([String; 3], &[BigRational])> {
        self.table
            .rows()
            .map(|(class, values)| (class.form().coefficients().each_ref().map(to_decimal), values))
    }

    /// Each row begins with the cells `first`.
    pub(super) fn write_csv(&self, out: &mut dyn Write, first: &[String]) -> io::Result<()> {
        let total = self.table.total().map(|total| (["total", "", ""].map(String::from), total));
        let rows = self.numbers().chain(total);
        write_csv(
            out,
            rows.map(|(form, values)| {
                first.iter().cloned().chain(form).chain(values.iter().map(plain)).collect()
            }),
        )
    }

    pub(super) fn write_gp(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(
            out,
            "\\\\ a row for each class: its form, and the values at s = {}",
            self.table.at().iter().join(", ")
        )?;
        let rows = self.numbers().map(|(form, values)| {
            format!("Qfb({}), {}", form.join(", "), values.iter().map(plain).join(", "))
        });
        writeln!(out, "Mat([{}])", rows.format("; "))
    }
}
