//! The built-in laws, as a lesson in the notation.

use std::io::{self, Write};

use serde::Serialize;
use todd_dedekind::identity::Law;

use crate::wire::write_json;
use crate::{Format, Report};

const SCHEMA: &str = "todd.laws/1";

const NOTATION: &str = "\
All but cocycle can be given to --equation as they stand, with --where for the condition and --weight for N.

  + - * / % ^ !                 as in PARI/GP, on exact fractions
  s(p,q), s(i,j,p,q)            Dedekind sums
  t(i,j,p,q)                    i!*j! times the coefficient of x^i*y^j in the Todd series
  B(n), binomial(n,k)           with B(1) = -1/2
  gcd(a,b), inv(a,m)            inv is the inverse of a modulo m, from 0 to m - 1
  abs(x), sign(x), floor(x)
  sum(k=a,b, ...)               over the integers from a to b
  sumdiv(n,d, ...)              over the positive divisors of n
  == != < <= > >= && || !       in conditions; true is 1 and false is 0
";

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
                &Document { schema: SCHEMA, laws: Law::all().iter().map(entry).collect() },
            );
        }
        for law in Law::all() {
            writeln!(out, "{}: {}\n  {}", law.name(), law.summary(), law.statements().join("\n  "))?;
            law.condition().iter().try_for_each(|condition| writeln!(out, "  where {condition}"))?;
            writeln!(out)?;
        }
        out.write_all(NOTATION.as_bytes())
    }
}

#[test]
fn the_schema_is_current() {
    crate::wire::assert_schema::<Document>(SCHEMA);
}
