//! The report of `todd verify`.

mod json;
mod list;
mod print;
pub(crate) mod request;

use std::io::{self, Write};

use todd_dedekind::identity::Verification;

use crate::format::Verdict;
use crate::{Format, Report};

/// What testing one or more identities found.
#[derive(Clone, Debug)]
pub struct VerifyReport(Vec<Verification>);

impl VerifyReport {
    /// The report of these results.
    pub fn new(results: Vec<Verification>) -> Self {
        Self(results)
    }

    /// The results.
    pub fn results(&self) -> &[Verification] {
        &self.0
    }
}

impl Report for VerifyReport {
    fn verdict(&self) -> Verdict {
        if self.0.iter().all(Verification::holds) { Verdict::Done } else { Verdict::False }
    }

    fn formats() -> &'static [Format] {
        &[Format::Text, Format::Json]
    }

    fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        format.refuse(Self::formats())?;
        if format == Format::Text {
            return self.0.iter().enumerate().try_for_each(|(k, result)| {
                out.write_all(if k == 0 { b"" } else { b"\n" })
                    .and_then(|()| print::write_result(out, result))
            });
        }
        self.write_json(out)
    }
}
