//! Lets the workers write in the order of their chunks.

use std::io::Write;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use todd_dedekind::Witness;

use crate::failure::{Failure, Outcome, refuse};
use crate::input::Fault;
use crate::output::Output;

/// The output, and what has been written to it.
#[derive(Default)]
pub(super) struct Tally {
    /// Taken away when the batch ends.
    pub(super) output: Option<Output>,
    /// The chunk whose turn it is.
    next: u64,
    pub(super) has_answers: bool,
    pub(super) refused: u64,
    pub(super) disproved: u64,
    pub(super) witnesses: Vec<Witness>,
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

    /// Waits for the turn of this chunk, and then writes and empties `answers`.
    pub(super) fn write(&self, chunk: u64, answers: &mut Vec<u8>) -> Outcome {
        let waited = self.passed.wait_while(self.lock(), |tally| tally.next != chunk);
        let mut tally = waited.unwrap_or_else(PoisonError::into_inner);
        tally.has_answers |= !answers.is_empty();
        let Some(output) = &mut tally.output else { return refuse("the batch has stopped") };
        output.write_all(answers).and_then(|()| output.flush())?;
        answers.clear();
        Ok(())
    }

    /// Ends the current turn.
    pub(super) fn pass(&self, witnesses: &[Witness]) {
        let mut tally = self.lock();
        let new: Vec<_> =
            witnesses.iter().filter(|witness| !tally.witnesses.contains(witness)).copied().collect();
        tally.witnesses.extend(new);
        tally.next += 1;
        drop(tally);
        self.passed.notify_all();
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
