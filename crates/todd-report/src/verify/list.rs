//! The built-in laws, as a lesson in the notation.

use std::io::{self, Write};

use serde::Serialize;
use todd_dedekind::identity::Law;

use crate::wire::write_json;
use crate::{Format, Report};

const SCHEMA: &str = "todd.laws/1";

const OPERATORS: [[&str; 2]; 8] = [
    ["+ - * / % ^ !", "on exact fractions"],
    ["= != < <= > >=", "also in chains; true is 1 and false is 0"],
    ["A ≡ B (mod M), A = B mod M", "(A - B)/M is an integer"],
    ["&& || !, and, or", "in conditions"],
    ["q odd, q even, q prime, d | n", "in conditions"],
    [
        "sum(k=a,b, ...), prod(k=a,b, ...)",
        "over the integers from a to b",
    ],
    ["sumdiv(n,d, ...)", "over the positive divisors of n"],
    ["if(c,a,b)", "a if c holds, and else b"],
];

fn write_notation(out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        "All but the cocycles can be given to --equation as they stand, with --where for the condition and --weight for N.\n"
    )?;
    let function = |function: &todd_poly::Function| {
        let aliases = if function.aliases().is_empty() {
            String::new()
        } else {
            format!(" (also {})", function.aliases().join(", "))
        };
        vec![
            function.usage().collect::<Vec<_>>().join(", "),
            format!("{}{aliases}", function.summary()),
        ]
    };
    let rows: Vec<_> = OPERATORS
        .into_iter()
        .map(crate::layout::cells)
        .chain(todd_dedekind::identity::TABLE.functions().map(function))
        .collect();
    crate::layout::write_table(out, rows.into_iter())
}

/// The built-in laws.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Document {
    schema: &'static str,
    laws: Vec<Entry>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Entry {
    name: &'static str,
    summary: &'static str,
    statements: &'static [&'static str],
    #[serde(skip_serializing_if = "Option::is_none")]
    condition: Option<&'static str>,
}

/// The report of `todd verify --list`.
#[derive(Clone, Copy, Debug)]
pub(super) struct LawList;

impl Report for LawList {
    fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        format.refuse(&[Format::Text, Format::Json])?;
        if format == Format::Json {
            let entry = |law: &Law| Entry {
                name: law.name(),
                summary: law.summary(),
                statements: law.statements(),
                condition: law.condition(),
            };
            return write_json(
                out,
                &Document {
                    schema: SCHEMA,
                    laws: Law::all().iter().map(entry).collect(),
                },
            );
        }
        for law in Law::all() {
            writeln!(
                out,
                "{}: {}\n  {}",
                law.name(),
                law.summary(),
                law.statements().join("\n  ")
            )?;
            law.condition()
                .iter()
                .try_for_each(|condition| writeln!(out, "  where {condition}"))?;
            writeln!(out)?;
        }
        write_notation(out)
    }
}

#[test]
fn the_schema_is_current() {
    crate::wire::assert_schema::<Document>(SCHEMA);
}
