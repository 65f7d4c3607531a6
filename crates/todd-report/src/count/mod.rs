//! The report of `todd count`.

mod formula;
mod generating;
mod json;
pub(crate) mod request;

use std::io::{self, Write};

use todd_arith::BigRational;
use todd_poly::Style;
use todd_polytope::{Polytope, Shard};

use crate::format::{Format, Report};
use crate::latex;
use crate::layout::plain;

struct CountReport {
    value: BigRational,
    dimension: usize,
    /// If one was asked for, what the picture shows, and whether only its interior counts.
    polygon: Option<(Polytope, bool)>,
    check: Option<String>,
    notes: Vec<String>,
}

impl Report for CountReport {
    fn picture(&self, kind: crate::format::Picture) -> Option<String> {
        self.polygon.as_ref().and_then(|(polygon, is_interior)| {
            crate::explain::counted_picture(polygon, *is_interior, kind)
        })
    }

    fn checked_against(&self) -> Option<String> {
        self.check.clone()
    }

    fn notes(&self) -> Vec<String> {
        self.notes.clone()
    }

    fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        match format {
            Format::Json => self.write_json(out),
            Format::Csv => writeln!(out, "value\n{}", plain(&self.value)),
            Format::Latex => {
                latex::write_formulas(out, vec![(String::new(), Style::Latex.number(&self.value))])
            }
            Format::Text | Format::Gp => writeln!(out, "{}", plain(&self.value)),
        }
    }
}

struct ShardReport {
    shard: Shard,
    dimension: usize,
    notes: Vec<String>,
}

impl Report for ShardReport {
    fn notes(&self) -> Vec<String> {
        self.notes.clone()
    }

    fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        format
            .refuse(&[Format::Text, Format::Json])
            .and_then(|()| self.write_json(out))
    }
}
