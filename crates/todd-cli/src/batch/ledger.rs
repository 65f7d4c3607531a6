//! What has become of the rows of a batch, and what the user is told about them.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Mutex;

use super::turns::lock;
use crate::failure::{Failure, Outcome, note};
use crate::input::{Doubt, Fault, Remark};

/// This many remarks of one kind are shown.
const REMARKS_SHOWN: u64 = 3;

#[derive(Default)]
pub(super) struct Tally {
    pub(super) refused: u64,
    pub(super) disproved: u64,
    pub(super) witnesses: BTreeSet<String>,
    remarks: BTreeMap<Doubt, u64>,
}

/// Its methods that print are called in the turn of their row, so that messages come in order.
pub(super) struct Ledger {
    tally: Mutex<Tally>,
    input_name: String,
    keep_going: bool,
}

impl Ledger {
    pub(super) fn new(input_name: String, keep_going: bool) -> Self {
        Self {
            tally: Mutex::default(),
            input_name,
            keep_going,
        }
    }

    pub(super) fn add_witness(&self, witness: String) {
        lock(&self.tally).witnesses.insert(witness);
    }

    /// Reports a row that has no answer. That stops the batch unless it is to keep going.
    pub(super) fn fail(&self, line: u64, column: usize, failure: Failure) -> Outcome {
        let failure = failure.within(format!(
            "{}, line {line}, column {}",
            self.input_name,
            column + 1
        ));
        if !self.keep_going {
            return Err(failure);
        }
        failure.report();
        match failure {
            Failure::Disproved(_) => lock(&self.tally).disproved += 1,
            _ => lock(&self.tally).refused += 1,
        }
        Ok(())
    }

    pub(super) fn refuse(&self, line: u64, fault: Fault) -> Outcome {
        self.fail(line, fault.column, Failure::Refused(fault.cause))
    }

    /// Says how a line was read that may have been meant otherwise.
    pub(super) fn remark(&self, line: u64, remark: &Remark) {
        let mut tally = lock(&self.tally);
        let count = tally.remarks.entry(remark.doubt).or_default();
        *count += 1;
        if *count <= REMARKS_SHOWN {
            let last = if *count == REMARKS_SHOWN {
                " (further lines like it are not mentioned)"
            } else {
                ""
            };
            note(format!(
                "{}, line {line}: {}{last}",
                self.input_name, remark.text
            ));
        }
    }

    /// Whether a remark of this kind would still be shown.
    pub(super) fn wants(&self, remark: &Remark) -> bool {
        lock(&self.tally)
            .remarks
            .get(&remark.doubt)
            .is_none_or(|&count| count < REMARKS_SHOWN)
    }

    pub(super) fn close(&self) -> Tally {
        std::mem::take(&mut lock(&self.tally))
    }
}
