//! `todd distribution`.

use std::path::{Path, PathBuf};

use clap::Args;
use todd_dedekind::distribution::{Distribution as Measured, Graph, Sweep};
use todd_report::internal::write_points;
use todd_report::{DistributionReport, ExponentialSumReport};

use crate::arguments::{index, small};
use crate::context::{Context, name_witness};
use crate::failure::{Failure, Outcome, refuse};
use crate::input::{name_of, read_json};
use crate::output::is_standard_stream;

/// The estimated steps to print one point.
const POINT_STEPS: f64 = 300.0;

/// How evenly the points (p/q, R q^(N-2) s_ij(p,q)) mod 1 fill the unit square
#[derive(Args, Debug)]
#[command(after_help = "\
Examples:
  todd distribution --index 1,3 --max-q 500 --plot points.svg
  todd distribution --index 2,2 --exponential-sum 101
  todd distribution --max-q 300 --format json --output low.json
  todd distribution --min-q 301 --max-q 400 --format json --output high.json
  todd distribution --merge low.json high.json")]
pub(super) struct Distribution {
    /// The sum: I, J ≥ 1 of even weight N = I + J
    #[arg(long, value_name = "I,J", default_value = "1,1", value_parser = index)]
    index: (u32, u32),
    /// Sweep all coprime 0 < p < q ≤ X
    #[arg(long, value_name = "X", value_parser = small::<u32>)]
    max_q: Option<u32>,
    /// Start at this q, which makes a shard
    #[arg(long, value_name = "X0", default_value = "2", value_parser = small::<u32>)]
    min_q: u32,
    /// Measure every nonzero m with both entries from -M to M
    #[arg(long, value_name = "M", default_value = "2", value_parser = small::<u32>)]
    modes: u32,
    /// The histogram has G × G cells
    #[arg(long, value_name = "G", default_value = "32", value_parser = small::<u32>)]
    grid: u32,
    /// Draw the points and the decay as SVG
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// Write the exact points as CSV; with -, they take the place of the report
    #[arg(long, value_name = "FILE")]
    points: Option<PathBuf>,
    /// Join shards that were saved as JSON into the result of one run
    #[arg(long, value_name = "FILE", num_args = 1.., conflicts_with_all = ["index", "max_q", "min_q", "modes", "grid"])]
    merge: Vec<PathBuf>,
    /// The sums K(m·F, q) of this one q, beside the Weil bound
    #[arg(long, value_name = "Q", value_parser = small::<u32>, conflicts_with_all = ["max_q", "min_q", "grid", "plot", "points", "merge"])]
    exponential_sum: Option<u32>,
}

fn read_shard(path: &Path, force: bool) -> Outcome<Measured> {
    let report = DistributionReport::from_json(&read_json(path, force)?);
    Ok(report
        .map_err(|error| Failure::Refused(error.to_string()).within(name_of(path)))?
        .distribution()
        .clone())
}

impl Distribution {
    fn sweep(&self) -> Outcome<Sweep> {
        let graph = Graph::new(self.index.0, self.index.1)?;
        let Some(max_q) = self.max_q else {
            return refuse("give --max-q X, --exponential-sum Q or --merge FILE...");
        };
        Ok(Sweep::new(graph, self.min_q..=max_q)?.with_modes(self.modes)?.with_grid(self.grid)?)
    }

    pub(super) fn run(self, context: &mut Context) -> Outcome {
        let check = context.options.check;
        if let Some(q) = self.exponential_sum {
            let graph = Graph::new(self.index.0, self.index.1)?;
            return name_witness(
                context.emit(|| Ok(ExponentialSumReport::compute(&graph, q, self.modes, check)?))?.witness(),
            );
        }
        self.merge.iter().for_each(|path| context.protect(path));
        let shards = self
            .merge
            .iter()
            .map(|path| read_shard(path, context.options.force))
            .collect::<Outcome<Vec<_>>>()?;
        let merged = (!shards.is_empty()).then(|| Measured::merge(shards)).transpose()?;
        let sweep = merged.as_ref().map_or_else(|| self.sweep(), |merged| Ok(merged.sweep().clone()))?;
        context.job.run(|| {
            check.then(|| sweep.admit_check()).transpose()?;
            self.points.as_ref().map(|_| sweep.admit(POINT_STEPS, "listing the points")).transpose()
        })?;

        let [plot, points] =
            [&self.plot, &self.points].map(|path| path.as_ref().map(|path| context.open(path)).transpose());
        let (plot, points) = (plot?, points?);
        let stdout_is_taken = self.plot.iter().chain(&self.points).any(|path| is_standard_stream(path));
        let result = (!stdout_is_taken || context.options.names_output())
            .then(|| context.open_result::<DistributionReport>())
            .transpose()?;
        if let Some(mut output) = points {
            context.compute(|| Ok(write_points(&sweep, &mut output)?))?;
            output.finish()?;
        }
        if result.is_none() && plot.is_none() && !check {
            return Ok(());
        }
        let report = context.compute(|| {
            let report = DistributionReport::new(merged.map_or_else(|| sweep.run(), Ok)?);
            Ok(if check { report.checked()? } else { report })
        })?;
        plot.map(|output| output.finish_with(&report.plot())).transpose()?;
        result.map(|output| context.write(output, &report)).transpose()?;
        name_witness(report.witness())
    }
}
