//! Estimates of work and memory, by which hopeless requests are refused before they start.
//!
//! Floating point here decides only whether a computation runs, never its result.

use super::error::{Error, ErrorKind, Result};
use super::job::forced;

/// A step is about a nanosecond, so this is about a quarter of an hour.
const MAX_STEPS: f64 = 1e12;
const GIB: f64 = (1u64 << 30) as f64;
const MAX_BYTES: f64 = 2.0 * GIB;

/// What a computation is expected to take.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cost {
    /// Operations on machine words.
    pub steps: f64,
    /// Memory held at once, or the size of the result in print.
    pub bytes: f64,
}

impl Cost {
    /// The most steps that are admitted.
    pub const MAX_STEPS: f64 = MAX_STEPS;

    /// Work that needs next to no memory.
    pub fn steps(steps: f64) -> Self {
        Self { steps, bytes: 0.0 }
    }

    /// Whether this cost is within the limits, whatever the job allows.
    pub fn is_within_limits(self) -> bool {
        self.steps <= MAX_STEPS && self.bytes <= MAX_BYTES
    }

    /// Refuses `what` if this cost exceeds the limits and the current job does not lift them.
    pub fn admit(self, what: &str) -> Result<()> {
        let Self { steps, bytes } = self;
        if self.is_within_limits() || forced() {
            return Ok(());
        }
        let amount = |x: f64| {
            if x < 1e300 {
                format!("about {x:.1e}")
            } else {
                "over 1e300".into()
            }
        };
        let message = if steps <= MAX_STEPS {
            format!(
                "{what} would take {} bytes, which exceeds the size limit of {} GiB",
                amount(bytes),
                MAX_BYTES / GIB
            )
        } else {
            format!(
                "{what} would take {} steps, which exceeds the work limit of {MAX_STEPS:.0e}",
                amount(steps)
            )
        };
        Err(Error::new(ErrorKind::Estimate, message))
    }

    /// Refuses `what`, which was found on the way to be past a limit that a job may lift.
    pub fn refuse(what: impl Into<String>) -> Result<()> {
        if forced() {
            Ok(())
        } else {
            Err(Error::new(ErrorKind::Estimate, what))
        }
    }
}

impl std::iter::Sum for Cost {
    fn sum<I: Iterator<Item = Self>>(costs: I) -> Self {
        costs.fold(Self::default(), |a, b| Self {
            steps: a.steps + b.steps,
            bytes: a.bytes + b.bytes,
        })
    }
}
