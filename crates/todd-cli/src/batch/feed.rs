//! Hands out the input in numbered chunks.

use std::io::Read;
use std::path::Path;

use todd_report::commands::Columns;

use super::ledger::Ledger;
use crate::claims::{self, Use};
use crate::failure::{Failure, Outcome};
use crate::input::{self, Layout, Preamble, Records, line_count, name_of, unreadable};

/// Whole records, with their place in the input.
#[derive(Default)]
pub(super) struct Chunk {
    pub(super) number: u64,
    pub(super) first_line: u64,
    pub(super) records: Vec<u8>,
    /// Why the input breaks off here, if it does.
    pub(super) failure: Option<Failure>,
}

pub(super) struct Feed {
    /// Dropped at the end of the input.
    records: Option<Records<Box<dyn Read + Send>>>,
    name: String,
    /// The first row, which was read along with the preamble.
    first: Vec<u8>,
    chunks: u64,
    lines: u64,
    bytes: u64,
    /// Of a file; 0 for a pipe.
    size: u64,
}

impl Feed {
    pub(super) fn open(path: &Path, force: bool) -> Outcome<Self> {
        let size = path.metadata().map_or(0, |found| found.len());
        let records = Some(Records::new(input::open(path, Use::Streamed)?, force));
        claims::check_stderr()?;
        Ok(Self {
            records,
            name: name_of(path),
            first: Vec::new(),
            chunks: 0,
            lines: 0,
            bytes: 0,
            size,
        })
    }

    /// Appends records of about this many bytes; none at the end.
    fn read(&mut self, bytes: usize, into: &mut Vec<u8>) -> Outcome {
        match self.records.as_mut().map(|records| records.take(bytes)) {
            Some(Ok(records)) => into.extend_from_slice(records),
            Some(Err(error)) => {
                self.records = None;
                return Err(unreadable(
                    &format!("{}, line {}", self.name, self.lines + 1),
                    &error,
                ));
            }
            None => {}
        }
        Ok(())
    }

    /// Reads up to the first row, and passes on the lines above it that prove to be bad rows.
    pub(super) fn skip_preamble(&mut self, columns: &Columns, ledger: &Ledger) -> Outcome<Layout> {
        let mut preamble = Preamble::new(columns.clone());
        let layout = loop {
            let mut record = Vec::new();
            self.read(1, &mut record)?;
            if record.is_empty() {
                break Layout::bare(columns.clone());
            }
            if let Some(layout) = preamble.offer(self.lines + 1, &record) {
                self.first = record;
                break layout;
            }
            self.lines += line_count(&record);
        };
        preamble
            .remarks
            .iter()
            .for_each(|(line, remark)| ledger.remark(*line, remark));
        preamble
            .doubtful
            .into_iter()
            .try_for_each(|(line, fault)| ledger.refuse(line, fault))?;
        Ok(layout)
    }

    /// Refills `chunk` with about this many bytes; false at the end of the input.
    pub(super) fn next(&mut self, bytes: usize, chunk: &mut Chunk) -> bool {
        chunk.records.clear();
        chunk.records.append(&mut self.first);
        chunk.failure = if chunk.records.is_empty() {
            self.read(bytes, &mut chunk.records).err()
        } else {
            None
        };
        if chunk.records.is_empty() && chunk.failure.is_none() {
            return false;
        }
        (chunk.number, chunk.first_line) = (self.chunks, self.lines + 1);
        self.chunks += 1;
        self.lines += line_count(&chunk.records);
        self.bytes += chunk.records.len() as u64;
        if self.size > 0 {
            crate::progress::set(self.bytes, self.size);
        }
        true
    }
}
