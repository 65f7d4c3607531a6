//! Lets the workers write in the order of their chunks.
//!
//! One chunk has the turn. A worker whose chunk is finished before its turn leaves the answers in a queue and
//! takes the next chunk; whoever ends a turn also writes those that wait behind it. When the queue is full,
//! workers wait, which bounds the memory.

use std::collections::BTreeMap;
use std::io::Write;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use todd_report::delivery::NEXT_DISPLAY;

use crate::failure::{Outcome, refuse};
use crate::output::Output;

const MAX_WAITING_CHUNKS: usize = 64;
const MAX_WAITING_BYTES: usize = 1 << 20;

#[derive(Default)]
struct Queue {
    /// The chunk whose turn it is.
    turn: u64,
    /// The answers of later chunks that are already finished.
    waiting: BTreeMap<u64, Vec<u8>>,
}

impl Queue {
    fn has_room_for(&self, bytes: usize) -> bool {
        let waiting_bytes: usize = self.waiting.values().map(Vec::len).sum();
        self.waiting.len() < MAX_WAITING_CHUNKS && waiting_bytes + bytes <= MAX_WAITING_BYTES
    }
}

struct Sink {
    output: Output,
    has_rows: bool,
}

pub(super) struct Turns {
    queue: Mutex<Queue>,
    passed: Condvar,
    /// Apart from the queue, so that a slow write holds up no other worker. Taken away when the batch ends.
    sink: Mutex<Option<Sink>>,
}

pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Turns {
    pub(super) fn new(output: Output) -> Self {
        Self {
            queue: Mutex::default(),
            passed: Condvar::new(),
            sink: Mutex::new(Some(Sink {
                output,
                has_rows: false,
            })),
        }
    }

    /// Waits for the turn of this chunk, and then writes and empties `answers`. The chunk keeps the turn.
    pub(super) fn write(&self, chunk: u64, answers: &mut Vec<u8>) -> Outcome {
        drop(
            self.passed
                .wait_while(lock(&self.queue), |queue| queue.turn != chunk),
        );
        let Some(sink) = &mut *lock(&self.sink) else {
            return refuse("the batch has stopped");
        };
        // Each row of LaTeX begins a new display, but for the very first.
        let first_row = answers
            .strip_prefix(NEXT_DISPLAY.as_bytes())
            .filter(|_| !sink.has_rows);
        sink.output.write_all(first_row.unwrap_or(answers))?;
        sink.output.flush()?;
        sink.has_rows |= !answers.is_empty();
        answers.clear();
        Ok(())
    }

    /// Takes the last answers of a chunk, and passes the turn on if it has it.
    pub(super) fn finish(&self, mut chunk: u64, answers: &mut Vec<u8>) -> Outcome {
        if self.leave_waiting(chunk, answers) {
            return Ok(());
        }
        self.write(chunk, answers)?;
        while let Some(mut waiting) = self.give_turn_to(chunk + 1) {
            chunk += 1;
            self.write(chunk, &mut waiting)?;
        }
        self.passed.notify_all();
        Ok(())
    }

    /// Queues the answers, if it is not their turn and there is room.
    fn leave_waiting(&self, chunk: u64, answers: &mut Vec<u8>) -> bool {
        let mut queue = lock(&self.queue);
        let waits = queue.turn != chunk && queue.has_room_for(answers.len());
        if waits {
            queue.waiting.insert(chunk, answers.clone());
            answers.clear();
        }
        waits
    }

    /// Returns the chunk's answers if they are waiting.
    fn give_turn_to(&self, chunk: u64) -> Option<Vec<u8>> {
        let mut queue = lock(&self.queue);
        queue.turn = chunk;
        queue.waiting.remove(&chunk)
    }

    /// Ends the batch: no worker writes after this.
    pub(super) fn close(&self) -> Option<Output> {
        lock(&self.sink).take().map(|sink| sink.output)
    }
}
