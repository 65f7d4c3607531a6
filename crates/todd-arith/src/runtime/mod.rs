//! How a computation runs and fails: errors, limits, the [`Job`], and the refusal of hopeless work.

mod allowance;
mod error;
mod estimate;
mod job;
pub mod limits;
mod vectors;

pub use allowance::{LAST_RESORT_STEPS, attempt, spend};
pub use error::{
    Error, ErrorKind, Result, invalid, limit, mismatch, precision, printable, syntax, undefined,
};
pub use estimate::Cost;
pub use job::{Job, checkpoint, in_order, parallel, progress, share, thread_count, unchecked};
pub use vectors::vector_level;
