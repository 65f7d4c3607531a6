//! What `todd reciprocity` is asked.

use todd_arith::Result;

use super::ReciprocityReport;
use crate::request::{Answer, Request};
use crate::{Format, Report};

/// The laws of one weight.
#[derive(Clone, Debug)]
pub struct ReciprocityRequest {
    /// i + j.
    pub weight: u32,
    /// Whether to test each law with the defining sums.
    pub check: bool,
}

impl Default for ReciprocityRequest {
    fn default() -> Self {
        Self {
            weight: 2,
            check: false,
        }
    }
}

impl Request for ReciprocityRequest {
    fn formats(&self) -> &'static [Format] {
        ReciprocityReport::formats()
    }

    fn run(self) -> Result<Box<dyn Answer>> {
        Ok(Box::new(ReciprocityReport::compute(
            self.weight,
            self.check,
        )?))
    }
}
