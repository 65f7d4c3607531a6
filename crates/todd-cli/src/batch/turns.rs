//! Lets the workers write in the order of their chunks.

use std::collections::BTreeMap;
use std::io::Write;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use todd_dedekind::Witness;

use crate::failure::{Failure, Outcome, refuse};
use crate::input::Fault;
use crate::output::Output;

const MAX_EARLY_CHUNKS: usize = 64;
const MAX_EARLY_BYTES: usize = 1 << 19;

/// The output, and what has been written to it.
#[derive(Default)]
pub(super) struct Tally {
    /// Taken away when the batch ends.
    pub(super) output: Option<Output>,
    /// The chunk whose turn it is.
    next: u64,
    /// The answers of later chunks that are already finished.
    early: BTreeMap<u64, Vec<u8>>,
    pub(super) has_answers: bool,
    pub(super) refused: u64,
    pub(super) disproved: u64,
    pub(super) witnesses: Vec<Witness>,
}

impl Tally {
    fn write(&mut self, answers: &mut Vec<u8>) -> Outcome {
        self.has_answers |= !answers.is_empty();
        let Some(output) = &mut self.output else { return refuse("the batch has stopped") };
        output.write_all(answers).and_then(|()| output.flush())?;
        answers.clear();
        Ok(())
    }
}

pub(super) struct Turns {
    tally: Mutex<Tally>,
    passed: Condvar,
    input_name: String,
    keep_going: bool,
}

impl Turns {
    pub(super) fn new(output: Output, input_name: String, keep_going: bool) -> Self {
        let tally = Mutex::new(Tally { output: Some(output), ..Tally::default() });
        Self { tally, passed: Condvar::new(), input_name, keep_going }
    }

    fn lock(&self) -> MutexGuard<'_, Tally> {
        self.tally.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn turn_of<'a>(&self, chunk: u64, tally: MutexGuard<'a, Tally>) -> MutexGuard<'a, Tally> {
        self.passed.wait_while(tally, |tally| tally.next != chunk).unwrap_or_else(PoisonError::into_inner)
    }

    /// Waits for the turn of this chunk, and then writes and empties `answers`.
    pub(super) fn write(&self, chunk: u64, answers: &mut Vec<u8>) -> Outcome {
        self.turn_of(chunk, self.lock()).write(answers)
    }

    /// Takes the last answers of a chunk. If they are early and few, the worker need not wait for its turn.
    pub(super) fn finish(&self, chunk: u64, answers: &mut Vec<u8>, witnesses: &[Witness]) -> Outcome {
        let mut tally = self.lock();
        let new: Vec<_> =
            witnesses.iter().filter(|witness| !tally.witnesses.contains(witness)).copied().collect();
        tally.witnesses.extend(new);
        let early_bytes = answers.len() + tally.early.values().map(Vec::len).sum::<usize>();
        if tally.next != chunk && tally.early.len() < MAX_EARLY_CHUNKS && early_bytes <= MAX_EARLY_BYTES {
            tally.early.insert(chunk, answers.clone());
            answers.clear();
            return Ok(());
        }
        let mut tally = self.turn_of(chunk, tally);
        tally.write(answers)?;
        for next in chunk + 1.. {
            tally.next = next;
            let Some(mut answers) = tally.early.remove(&next) else { break };
            tally.write(&mut answers)?;
        }
        drop(tally);
        self.passed.notify_all();
        Ok(())
    }

    /// Reports, in its turn, a row that has no answer. That stops the batch unless it is to keep going.
    pub(super) fn fail_row(&self, line: u64, column: usize, failure: Failure) -> Outcome {
        let failure = failure.within(format!("{}, line {line}, column {}", self.input_name, column + 1));
        if !self.keep_going {
            return Err(failure);
        }
        failure.report();
        let mut tally = self.lock();
        *if matches!(failure, Failure::Disproved(_)) { &mut tally.disproved } else { &mut tally.refused } +=
            1;
        Ok(())
    }

    pub(super) fn refuse_row(&self, line: u64, fault: Fault) -> Outcome {
        self.fail_row(line, fault.column, Failure::Refused(fault.cause))
    }

    /// Ends the batch: no worker writes after this.
    pub(super) fn close(&self) -> Tally {
        std::mem::replace(&mut self.lock(), Tally { next: u64::MAX, ..Tally::default() })
    }
}
