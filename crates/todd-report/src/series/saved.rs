//! What `todd series --from` is asked.

use std::io::{self, Write};

use itertools::Itertools;
use todd_arith::Result;

use super::AnySeriesReport;
use crate::latex::NEXT_DISPLAY;
use crate::request::{Answer, Request};
use crate::wire::documents;
use crate::{Format, Report};

/// A saved series, or the lines of a saved batch.
#[derive(Clone, Debug)]
pub struct SavedSeriesRequest {
    /// The JSON.
    pub text: String,
    /// Whether to check the values against the engine.
    pub check: bool,
}

impl SavedSeriesRequest {
    fn read(&self, document: &str) -> Result<Box<dyn Answer>> {
        let report = AnySeriesReport::from_json(document)?;
        Ok(Box::new(if self.check {
            report.checked()?
        } else {
            report
        }))
    }
}

impl Request for SavedSeriesRequest {
    fn run(self) -> Result<Box<dyn Answer>> {
        let documents = documents(&self.text);
        if let [document] = documents[..] {
            return self.read(document);
        }
        let read = |(number, document): (u64, &str)| {
            self.read(document)
                .map_err(|error| error.within(format!("document {number}")))
        };
        Ok(Box::new(Rows(
            (1..).zip(documents).map(read).try_collect()?,
        )))
    }
}

/// Reports that are printed as the rows of one batch.
struct Rows(Vec<Box<dyn Answer>>);

impl Report for Rows {
    fn checked_against(&self) -> Option<String> {
        let witnesses = self.0.iter().filter_map(|report| report.checked_against());
        Some(witnesses.sorted().dedup().join(", or ")).filter(|names| !names.is_empty())
    }

    fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        for (k, report) in self.0.iter().enumerate() {
            if k > 0 && format == Format::Latex {
                out.write_all(NEXT_DISPLAY.as_bytes())?;
            }
            let has_header = k == 0 && format == Format::Csv;
            if has_header {
                report.write(format, out)?
            } else {
                report.write_row(format, out)?
            }
        }
        Ok(())
    }
}
