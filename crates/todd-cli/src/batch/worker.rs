//! Answers chunks of records.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use memchr::memchr;
use todd_arith::BigInt;
use todd_dedekind::Witness;
use todd_dedekind::internal::classical_words;
use todd_report::Format;
use todd_report::internal::push_classical_row;

use super::Task;
use super::feed::{Chunk, Feed};
use super::turns::{Turns, lock};
use crate::failure::Outcome;
use crate::input::{Layout, PlainRow, Row, line_count};

/// Chunks grow from one record until they take about this long, so that slow rows are shared out too.
const CHUNK_TIME: Duration = Duration::from_millis(4);
const MAX_CHUNK_BYTES: usize = 1 << 16;

/// A worker that holds this many bytes of answers waits for its turn, and writes them.
const MAX_HELD_BYTES: usize = 1 << 20;

pub(super) struct Shared {
    pub(super) task: Task,
    pub(super) format: Format,
    pub(super) layout: Layout,
    pub(super) feed: Mutex<Feed>,
    pub(super) turns: Turns,
}

/// What one worker has not yet written.
#[derive(Default)]
struct Held {
    answers: Vec<u8>,
    /// Pairs that come after `answers`, kept to be computed side by side.
    words: Vec<(i64, u64)>,
    witnesses: Vec<Witness>,
}

impl Shared {
    pub(super) fn work(&self) -> Outcome {
        let (mut chunk, mut held, mut bytes) = (Chunk::default(), Held::default(), 1);
        while lock(&self.feed).next(bytes, &mut chunk) {
            let start = Instant::now();
            self.answer(&chunk, &mut held)?;
            let taken = chunk.records.len();
            bytes = if start.elapsed() < CHUNK_TIME {
                (2 * taken).max(bytes).min(MAX_CHUNK_BYTES)
            } else {
                taken / 2
            };
            if let Some(failure) = chunk.failure.take() {
                return self.write(&chunk, &mut held).and(Err(failure));
            }
            self.turns.finish(chunk.number, &mut held.answers, &held.witnesses)?;
        }
        Ok(())
    }

    fn answer_words(&self, held: &mut Held) {
        if held.words.is_empty() {
            return;
        }
        classical_words(&held.words, |p, q, top, bottom| {
            push_classical_row(self.format, &mut held.answers, (p, q), (top, bottom))
        });
        held.words.clear();
    }

    fn write(&self, chunk: &Chunk, held: &mut Held) -> Outcome {
        self.turns.write(chunk.number, &mut held.answers)
    }

    fn answer(&self, chunk: &Chunk, held: &mut Held) -> Outcome {
        let (separators, in_words) =
            (self.layout.plain_separators(), self.task.is_classical && self.format != Format::Latex);
        let (mut rest, mut line) = (&chunk.records[..], chunk.first_line);
        while !rest.is_empty() {
            let plain = PlainRow::read(rest, separators);
            if let Some((pair, plain)) =
                plain.and_then(|plain| plain.words().filter(|_| in_words).zip(Some(plain)))
            {
                held.words.push(pair);
                (rest, line) = (&rest[plain.length..], line + 1);
                continue;
            }
            let (row, length, lines) = match plain.and_then(|plain| plain.integers().zip(Some(plain.length)))
            {
                Some((pair, length)) => (Ok(Some(pair)), length, 1),
                None => {
                    let record = &rest[..memchr(b'\n', rest).map_or(rest.len(), |at| at + 1)];
                    (self.layout.row(record), record.len(), line_count(record))
                }
            };
            self.answer_words(held);
            self.answer_row(row, line, chunk, held)?;
            (rest, line) = (&rest[length..], line + lines);
        }
        self.answer_words(held);
        Ok(())
    }

    fn answer_row(&self, row: Row, line: u64, chunk: &Chunk, held: &mut Held) -> Outcome {
        let pair: (BigInt, BigInt) = match row {
            Ok(Some(pair)) => pair,
            Ok(None) => return Ok(()),
            Err(fault) => return self.write(chunk, held).and_then(|()| self.turns.refuse_row(line, fault)),
        };
        match (self.task.answer)(pair, &mut held.answers) {
            Ok(witness) => held.witnesses.extend(witness.filter(|witness| !held.witnesses.contains(witness))),
            Err(failure) => self
                .write(chunk, held)
                .and_then(|()| self.turns.fail_row(line, self.layout.columns()[1], failure))?,
        }
        if held.answers.len() > MAX_HELD_BYTES { self.write(chunk, held) } else { Ok(()) }
    }
}
