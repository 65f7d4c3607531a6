//! Lets the workers write in the order of their chunks.

use std::collections::BTreeMap;
use std::io::Write;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use todd_dedekind::Witness;

use crate::failure::{Failure, Outcome, refuse};
use crate::input::Fault;
use crate::output::Output;

const MAX_EARLY_CHUNKS: usize = 64;
const MAX_EARLY_BYTES: usize = 1 << 20;

/// What has become of the rows.
#[derive(Default)]
pub(super) struct Tally {
    /// The chunk whose turn it is.
    next: u64,
    /// The answers of later chunks that are already finished.
    early: BTreeMap<u64, Vec<u8>>,
    pub(super) has_answers: bool,
    pub(super) refused: u64,
    pub(super) disproved: u64,
    pub(super) witnesses: Vec<Witness>,
}

pub(super) struct Turns {
    tally: Mutex<Tally>,
    passed: Condvar,
    /// Apart from the tally, so that a slow write holds up no other worker. Taken away when the batch ends.
    output: Mutex<Option<Output>>,
    input_name: String,
    keep_going: bool,
}

pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Turns {
    pub(super) fn new(output: Output, input_name: String, keep_going: bool) -> Self {
        Self {
            tally: Mutex::default(),
            passed: Condvar::new(),
            output: Mutex::new(Some(output)),
            input_name,
            keep_going,
        }
    }

    /// Waits for the turn of this chunk, and then writes and empties `answers`.
    pub(super) fn write(&self, chunk: u64, answers: &mut Vec<u8>) -> Outcome {
        let waited = self.passed.wait_while(lock(&self.tally), |tally| tally.next != chunk);
        waited.unwrap_or_else(PoisonError::into_inner).has_answers |= !answers.is_empty();
        let Some(output) = &mut *lock(&self.output) else { return refuse("the batch has stopped") };
        output.write_all(answers).and_then(|()| output.flush())?;
        answers.clear();
        Ok(())
    }

    /// Takes the last answers of a chunk. If they are early and few, the worker need not wait for its turn.
    pub(super) fn finish(&self, mut chunk: u64, answers: &mut Vec<u8>, witnesses: &[Witness]) -> Outcome {
        let mut tally = lock(&self.tally);
        let new: Vec<_> =
            witnesses.iter().filter(|witness| !tally.witnesses.contains(witness)).copied().collect();
        tally.witnesses.extend(new);
        let early_bytes = answers.len() + tally.early.values().map(Vec::len).sum::<usize>();
        if tally.next != chunk && tally.early.len() < MAX_EARLY_CHUNKS && early_bytes <= MAX_EARLY_BYTES {
            tally.early.insert(chunk, answers.clone());
            answers.clear();
            return Ok(());
        }
        drop(tally);
        self.write(chunk, answers)?;
        loop {
            chunk += 1;
            let mut tally = lock(&self.tally);
            tally.next = chunk;
            let Some(mut answers) = tally.early.remove(&chunk) else { break };
            drop(tally);
            self.write(chunk, &mut answers)?;
        }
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
        let tally = &mut *lock(&self.tally);
        *if matches!(failure, Failure::Disproved(_)) { &mut tally.disproved } else { &mut tally.refused } +=
            1;
        Ok(())
    }

    pub(super) fn refuse_row(&self, line: u64, fault: Fault) -> Outcome {
        self.fail_row(line, fault.column, Failure::Refused(fault.cause))
    }

    /// Ends the batch: no worker writes after this.
    pub(super) fn close(&self) -> (Option<Output>, Tally) {
        let output = lock(&self.output).take();
        (output, std::mem::take(&mut lock(&self.tally)))
    }
}
