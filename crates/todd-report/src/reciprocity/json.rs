//! The document of `todd reciprocity`.

use std::io::{self, Write};

use serde::Serialize;

use super::ReciprocityReport;
use crate::wire::write_json;

const SCHEMA: &str = "todd.reciprocity/1";

/// The reciprocity laws of one weight, for coprime p, q >= 1.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Document<'a> {
    schema: &'static str,
    weight: u32,
    identities: Vec<Entry<'a>>,
    /// What the result was checked against.
    #[serde(skip_serializing_if = "Option::is_none")]
    check: Option<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Entry<'a> {
    /// As read by `todd verify --equation`.
    equation: &'a str,
    latex: &'a str,
}

impl ReciprocityReport {
    pub(super) fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let laws = self.identities.iter();
        let identities = laws
            .map(|law| Entry {
                equation: law.equation(),
                latex: law.latex(),
            })
            .collect();
        write_json(
            out,
            &Document {
                schema: SCHEMA,
                weight: self.weight,
                identities,
                check: self.witness(),
            },
        )
    }
}

#[test]
fn the_schema_is_current() {
    crate::wire::assert_schema::<Document>(SCHEMA);
}
