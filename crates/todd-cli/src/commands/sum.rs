//! `todd sum`.

use clap::Args;
use todd_dedekind::{Method, Sums};
use todd_report::SumReport;

use super::METHODS;
use crate::arguments::{Pair, index, small};
use crate::batch::{Batch, Task};
use crate::context::{Context, name_witness, one_of};
use crate::failure::Outcome;

/// Generalized Dedekind sums s_ij(p,q)
#[derive(Args, Debug)]
#[command(after_help = "\
Examples:
  todd sum 3 7
  todd sum -5/12 --index 2,2 --split
  todd sum 3^2000 10^1000+1 --weight 12 --check")]
pub(super) struct Sum {
    #[command(flatten)]
    pair: Pair,
    /// Which sum; 1,1 is the classical one
    #[arg(long, value_name = "I,J", default_value = "1,1", value_parser = index)]
    index: (u32, u32),
    /// All sums with i + j = N
    #[arg(long, value_name = "N", conflicts_with = "index", value_parser = small::<u32>)]
    weight: Option<u32>,
    /// Add the integral and the fractional part, of p mod q, where they exist
    #[arg(long)]
    split: bool,
    /// closed is the Higher Hickerson formula, literal the cocycle, definition the sum of q terms
    #[arg(long, default_value = "auto", value_parser = one_of::<Method>(METHODS))]
    method: Method,
    #[command(flatten)]
    batch: Batch,
}

impl Sum {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        let (format, check, (i, j)) = (context.options.format, context.options.check, self.index);
        let sums = self
            .weight
            .map_or_else(|| Sums::index(i, j), Sums::weight)?
            .with_method(self.method)
            .with_split(self.split);
        if self.batch.is_given() {
            let (header, is_classical) = (SumReport::csv_header(&sums), sums.is_classical() && !check);
            let answer = move |(p, q), out: &mut Vec<u8>| {
                let report = SumReport::compute(&sums, p, q, check)?;
                report.write_row(format, out)?;
                Ok(report.witness())
            };
            return self.batch.run(context, Task { header, is_classical, answer: Box::new(answer) });
        }
        let (p, q) = self.pair.read()?;
        name_witness(context.emit(|| Ok(SumReport::compute(&sums, p, q, check)?))?.witness())
    }
}
