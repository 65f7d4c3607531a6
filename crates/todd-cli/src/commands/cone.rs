//! `todd cone`.

use clap::Args;
use todd_report::ConeReport;

use crate::arguments::Rays;
use crate::context::{Context, name_witness};
use crate::failure::Outcome;

/// A cone's normal form, its dual, and its two decompositions into nonsingular cones
#[derive(Args, Debug)]
#[command(after_help = "\
Examples:
  todd cone 3 7
  todd cone --rays -1,2 3,1 --format json
  todd cone 1 10^40")]
pub(super) struct Cone {
    #[command(flatten)]
    cone: Rays,
}

impl Cone {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        let (vectors, check) = (self.cone.read()?, context.options.check);
        name_witness(
            context.emit(|| Ok(ConeReport::compute(ConeReport::admit_cone(vectors)?, check)?))?.witness(),
        )
    }
}
