//! `todd reciprocity`.

use clap::Args;
use todd_report::ReciprocityReport;

use crate::arguments::small;
use crate::context::{Context, name_witness};
use crate::failure::Outcome;

/// Derive the laws that tie s_ij(p,q) to s_ij(q,p)
#[derive(Args, Debug)]
#[command(after_help = "\
Examples:
  todd reciprocity --weight 2
  todd reciprocity --weight 6 --format latex --check")]
pub(super) struct Reciprocity {
    /// The weight i + j of the sums
    #[arg(long, value_name = "N", default_value = "2", value_parser = small::<u32>)]
    weight: u32,
}

impl Reciprocity {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        let check = context.options.check;
        name_witness(context.emit(|| Ok(ReciprocityReport::compute(self.weight, check)?))?.witness())
    }
}
