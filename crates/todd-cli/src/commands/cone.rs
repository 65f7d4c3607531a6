//! `todd cone`.

use clap::Args;
use todd_report::commands::ConeRequest;

use crate::arguments::Rays;
use crate::delivery::deliver;
use crate::failure::Outcome;
use crate::options::Options;

/// A cone's normal form, its decompositions into nonsingular cones, and its singularity
#[derive(Args, Debug)]
#[command(after_help = "\
Examples:
  todd cone 3 7
  todd cone --rays -1,2 3,1 --format json
  todd cone --rays 1,0,0 0,1,0 2,5,13
  todd cone --singularity 7,5
  todd cone 1 10^40")]
pub(super) struct Cone {
    #[command(flatten)]
    cone: Rays,
}

impl Cone {
    pub(super) fn run(self, options: &Options) -> Outcome {
        deliver(
            options,
            ConeRequest {
                cone: self.cone.read()?,
                check: options.check,
            },
        )
    }
}
