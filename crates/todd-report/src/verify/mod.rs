//! The report of `todd verify`.

mod json;
mod list;
pub(crate) mod print;
pub(crate) mod readings;
pub(crate) mod request;

use std::io::{self, Write};

use todd_dedekind::identity::Verification;

use crate::format::Verdict;
use crate::{Format, Report};

/// What testing one or more identities found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct VerifyReport {
    results: Vec<Verification>,
    notes: Vec<String>,
    /// The command that would try to prove what holds.
    proving: Option<String>,
}

impl VerifyReport {
    /// The report of these results.
    pub fn new(results: Vec<Verification>) -> Self {
        Self {
            results,
            notes: Vec::new(),
            proving: None,
        }
    }

    /// The results.
    pub fn results(&self) -> &[Verification] {
        &self.results
    }
}

impl Report for VerifyReport {
    fn notes(&self) -> Vec<String> {
        self.notes.clone()
    }

    fn verdict(&self) -> Verdict {
        if self.results.iter().all(Verification::holds) {
            Verdict::Done
        } else {
            Verdict::False
        }
    }

    fn formats() -> &'static [Format] {
        &[Format::Text, Format::Json]
    }

    fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        format.refuse(Self::formats())?;
        if format == Format::Text {
            self.results
                .iter()
                .enumerate()
                .try_for_each(|(k, result)| {
                    out.write_all(if k == 0 { b"" } else { b"\n" })
                        .and_then(|()| print::write_result(out, result))
                })?;
            let proving = self
                .proving
                .iter()
                .filter(|_| self.verdict() == Verdict::Done);
            return proving
                .into_iter()
                .try_for_each(|command| writeln!(out, "That is not a proof. Try: {command}"));
        }
        self.write_json(out)
    }
}
