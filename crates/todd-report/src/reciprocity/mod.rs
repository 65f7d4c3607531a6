//! The report of `todd reciprocity`.

mod json;
pub(crate) mod request;

use std::io::{self, Write};

use itertools::Itertools;
use todd_arith::Result;
use todd_arith::runtime::progress;
use todd_dedekind::reciprocity::{Identity, derive};

use crate::latex::{self};
use crate::layout::counted;
use crate::{Format, Report};

const CHECKED_UP_TO: u32 = 7;

/// The derived laws of one weight.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReciprocityReport {
    weight: u32,
    identities: Vec<Identity>,
    checked: bool,
}

impl ReciprocityReport {
    /// Derives the laws, and tests each with the defining sums if `check` is set.
    ///
    /// # Errors
    /// Past the limits, or if the check fails.
    pub fn compute(weight: u32, check: bool) -> Result<Self> {
        let checks = check && weight.is_multiple_of(2);
        if checks {
            todd_dedekind::cost::reciprocity_check(weight).admit("the check")?;
        }
        let identities = derive(weight)?;
        for (identity, done) in identities.iter().zip(0..).filter(|_| check) {
            progress(done, identities.len() as u64)?;
            identity.check(CHECKED_UP_TO)?;
        }
        Ok(Self {
            weight,
            checked: check && !identities.is_empty(),
            identities,
        })
    }

    /// The laws.
    pub fn identities(&self) -> &[Identity] {
        &self.identities
    }

    /// What they were checked against, if they were.
    pub fn witness(&self) -> Option<String> {
        self.checked
            .then(|| format!("the defining sums at all coprime p, q up to {CHECKED_UP_TO}"))
    }
}

impl Report for ReciprocityReport {
    fn checked_against(&self) -> Option<String> {
        self.witness()
    }

    fn formats() -> &'static [Format] {
        &[Format::Text, Format::Json, Format::Latex, Format::Gp]
    }

    fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        let (weight, laws) = (self.weight, self.identities.iter());
        match format {
            Format::Text if weight == 0 => writeln!(out, "Weight 0 has no law: s(0,0,p,q) is q."),
            Format::Text if weight % 2 == 1 => {
                writeln!(
                    out,
                    "Weight {weight} has no law: every sum of odd weight is 0."
                )
            }
            Format::Text => {
                writeln!(
                    out,
                    "{} of weight {weight}, for coprime p, q ≥ 1:",
                    counted(laws.len(), "law", "laws")
                )?;
                laws.into_iter()
                    .try_for_each(|law| writeln!(out, "\n  {}", law.equation()))
            }
            Format::Json => self.write_json(out),
            Format::Latex => {
                latex::write_rows(out, laws.map(|law| (String::new(), law.latex().into())))
            }
            Format::Gp => {
                out.write_all(crate::gp::DEDEKIND_SUM.as_bytes())?;
                writeln!(
                    out,
                    "laws(p,q) = [{}];",
                    laws.map(|law| law.expression().written(todd_poly::Style::Gp))
                        .join(", ")
                )
            }
            Format::Csv => format.refuse(Self::formats()),
        }
    }
}
