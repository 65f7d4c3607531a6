//! The document of `todd eval`.

use std::io::{self, Write};

use serde::Serialize;

use super::{EvalReport, Row};
use crate::wire::{Formula, Fraction, Ordered, write_json};

const SCHEMA: &str = "todd.eval/1";

/// The exact value of an expression: one `value`, a table in `rows`, or formulas in `cases`.
#[derive(Default, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Document<'a> {
    schema: &'static str,
    #[serde(flatten)]
    single: Entry,
    #[serde(skip_serializing_if = "Option::is_none")]
    variables: Option<&'a [String]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rows: Option<Vec<Entry>>,
    /// Disjoint, and covering all positive integers at which the expression is defined.
    #[serde(skip_serializing_if = "Option::is_none")]
    cases: Option<Vec<CaseEntry>>,
    /// The expression, as it was read.
    expression: String,
    /// What the Dedekind sums in it were checked against.
    #[serde(skip_serializing_if = "Option::is_none")]
    check: Option<&'a str>,
}

#[derive(Default, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Entry {
    /// A fraction, or if it is irrational a sum of cosines. Absent in a row where it is undefined.
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<Formula>,
    /// The value, correctly rounded, if digits were asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    decimal: Option<String>,
    /// The values of the variables.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(
        test,
        schemars(with = "Option<std::collections::BTreeMap<String, Fraction>>")
    )]
    at: Option<Ordered<Fraction>>,
}

/// A formula under a condition.
#[derive(Serialize, serde::Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(crate) struct CaseEntry {
    /// "1" if there is no condition.
    #[serde(rename = "where")]
    condition: Formula,
    value: Formula,
}

impl CaseEntry {
    pub(crate) fn new(case: &todd_dedekind::proof::ClosedCase) -> todd_arith::Result<Self> {
        Ok(Self {
            condition: Formula(case.condition.as_condition()),
            value: Formula(case.formula(0)?.to_string()),
        })
    }
}

impl super::closed::ClosedReport {
    pub(super) fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let cases: todd_arith::Result<_> = self.cases.iter().map(CaseEntry::new).collect();
        let document = Document {
            schema: SCHEMA,
            variables: Some(&self.variables),
            cases: Some(cases.map_err(io::Error::other)?),
            expression: self.expression.to_string(),
            check: self.check.as_deref(),
            ..Document::default()
        };
        write_json(out, &document)
    }
}

impl EvalReport {
    fn entry(&self, row: &Row) -> Entry {
        Entry {
            value: row
                .value
                .as_ref()
                .map(|value| Formula(value.exact.to_string())),
            decimal: row.value.as_ref().and_then(|value| value.decimal.clone()),
            at: Ordered::if_any(
                self.variables
                    .iter()
                    .cloned()
                    .zip(row.point.iter().map(|value| value.as_ratio().into()))
                    .collect(),
            ),
        }
    }

    pub(super) fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut entries = self.rows.iter().map(|row| self.entry(row));
        let common = Document {
            schema: SCHEMA,
            expression: self.expression.to_string(),
            check: self.check.as_deref(),
            ..Document::default()
        };
        let document = match self.is_table {
            true => Document {
                variables: Some(&self.variables),
                rows: Some(entries.collect()),
                ..common
            },
            false => Document {
                single: entries.next().unwrap_or_default(),
                ..common
            },
        };
        write_json(out, &document)
    }
}

#[test]
fn the_schema_is_current() {
    crate::wire::assert_schema::<Document>(SCHEMA);
}
