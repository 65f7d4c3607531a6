//! What `todd distribution` is asked.

use std::io::{self, Write};

use todd_arith::Result;
use todd_dedekind::distribution::{Distribution, Graph, Sweep};

use super::{DistributionReport, ExponentialSumReport, write_points};
use crate::request::{Answer, Request};
use crate::{Format, Report};

/// The distribution of the sums of one index.
#[derive(Clone, Debug)]
pub struct DistributionRequest {
    /// (i, j).
    pub index: (u32, u32),
    /// The least q.
    pub min_q: u32,
    /// The largest q.
    pub max_q: u32,
    /// The highest mode.
    pub modes: u32,
    /// The side of the histogram.
    pub grid: u32,
    /// Shards to join. If they are given, they say all of the above.
    pub shards: Option<Vec<Distribution>>,
    /// Whether to check the result against the sums themselves.
    pub check: bool,
}

impl Default for DistributionRequest {
    fn default() -> Self {
        Self {
            index: (1, 1),
            min_q: 2,
            max_q: 2,
            modes: 2,
            grid: 32,
            shards: None,
            check: false,
        }
    }
}

impl DistributionRequest {
    /// The sweep that is meant, unless its check would be hopeless; and its result, if the shards hold it.
    pub fn sweep(&self) -> Result<(Sweep, Option<Distribution>)> {
        let merged = self.shards.clone().map(Distribution::merge).transpose()?;
        let sweep = match &merged {
            Some(merged) => merged.sweep().clone(),
            None => Sweep::new(
                Graph::new(self.index.0, self.index.1)?,
                self.min_q..=self.max_q,
            )?
            .with_modes(self.modes)?
            .with_grid(self.grid)?,
        };
        if self.check {
            sweep.admit_check()?;
        }
        Ok((sweep, merged))
    }

    /// Streams the exact points as CSV.
    pub fn write_points(&self, out: &mut dyn Write) -> io::Result<()> {
        let (sweep, _) = self.sweep().map_err(io::Error::other)?;
        sweep
            .admit(todd_dedekind::cost::POINT_STEPS, "listing the points")
            .map_err(io::Error::other)?;
        write_points(&sweep, out)
    }
}

impl Request for DistributionRequest {
    fn formats(&self) -> &'static [Format] {
        DistributionReport::formats()
    }

    fn run(self) -> Result<Box<dyn Answer>> {
        let (sweep, merged) = self.sweep()?;
        let report = DistributionReport::new(merged.map_or_else(|| sweep.run(), Ok)?);
        Ok(Box::new(if self.check {
            report.checked()?
        } else {
            report
        }))
    }
}

/// The exponential sums of one q.
#[derive(Clone, Debug)]
pub struct ExponentialSumRequest {
    /// (i, j).
    pub index: (u32, u32),
    /// q.
    pub q: u32,
    /// The highest mode.
    pub modes: u32,
    /// Whether to check the points against the sums themselves.
    pub check: bool,
}

impl Request for ExponentialSumRequest {
    fn formats(&self) -> &'static [Format] {
        ExponentialSumReport::formats()
    }

    fn run(self) -> Result<Box<dyn Answer>> {
        let graph = Graph::new(self.index.0, self.index.1)?;
        Ok(Box::new(ExponentialSumReport::compute(
            &graph, self.q, self.modes, self.check,
        )?))
    }
}
