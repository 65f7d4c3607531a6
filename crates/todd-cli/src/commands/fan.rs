//! `todd fan`.

use std::path::PathBuf;

use clap::Args;
use itertools::Itertools;
use todd_report::commands::{FanInput, FanRequest, PolytopeInput};

use super::count::Polytope;
use crate::arguments::{entry, file, integer, integer_list, items, small, text, vector_entries};
use crate::delivery::deliver_with_pictures;
use crate::failure::{Outcome, excerpt, refuse};
use crate::options::Options;

/// The Todd class of a complete simplicial fan, and the Euler characteristic of a divisor
#[derive(Args, Debug)]
#[command(after_help = "\
Examples:
  todd fan --rays 1,0 0,1 -2,-3 --divisor 0,0,n
  todd fan --weights 1,2,3,5 --check
  todd fan --rays 1,0 0,1 -1,2 0,-1 --cones 1,2 2,3 3,4 4,1
  todd fan --vertices 0,0 7,0 2,5 --format json")]
pub(super) struct Fan {
    /// The primitive rays, which are numbered from 1 in this order
    #[arg(long, num_args = 1.., value_name = "A,B,...", conflicts_with = "source")]
    rays: Vec<String>,
    /// The maximal cones, by the numbers of their rays. They may be left out in the plane, and with n + 1 rays
    #[arg(long, num_args = 1.., value_name = "I,J,...", requires = "rays")]
    cones: Vec<String>,
    /// The fan of the weighted projective space with these weights
    #[arg(long, value_name = "A,B,...", conflicts_with_all = ["source", "rays"])]
    weights: Option<String>,
    #[command(flatten)]
    polytope: Polytope,
    /// Add the Euler characteristic of the divisor with these coefficients, which may have symbols
    #[arg(long, value_name = "A,B,...", allow_hyphen_values = true)]
    divisor: Option<String>,
    /// Draw a plane fan
    #[arg(long, value_name = "FILE", value_parser = file())]
    svg: Option<PathBuf>,
    /// Draw it as a TikZ picture
    #[arg(long, value_name = "FILE", value_parser = file())]
    tikz: Option<PathBuf>,
}

impl Fan {
    fn read(&self) -> Outcome<FanInput> {
        if let Some(weights) = &self.weights {
            return Ok(FanInput::Weights(integer_list(&text(weights)?)?));
        }
        if !self.rays.is_empty() {
            let number = |entry: &String| {
                small(entry).or_else(|cause| {
                    refuse(format!("the number {} of a ray: {cause}", excerpt(entry)))
                })
            };
            let rays = vector_entries(&self.rays)?
                .iter()
                .map(|ray| ray.iter().map(|entry| integer(entry)).try_collect())
                .try_collect()?;
            let cones = vector_entries(&self.cones)?
                .iter()
                .map(|cone| cone.iter().map(number).try_collect())
                .try_collect()?;
            return Ok(FanInput::Rays(rays, cones));
        }
        match self.polytope.read()? {
            PolytopeInput::None => refuse(
                "give a fan: --rays 1,0 0,1 -1,-1, or --weights 1,2,3, or a polytope for its normal fan",
            ),
            polytope => Ok(FanInput::Normal(polytope)),
        }
    }

    pub(super) fn run(self, options: &Options) -> Outcome {
        let divisor = |list: &str| {
            items(&text(list)?)
                .into_iter()
                .map(entry)
                .collect::<Outcome<_>>()
        };
        let request = FanRequest {
            fan: self.read()?,
            divisor: self.divisor.as_deref().map(divisor).transpose()?,
            is_drawn: self.svg.is_some() || self.tikz.is_some(),
            check: options.check,
        };
        deliver_with_pictures(
            options,
            [self.svg.as_deref(), self.tikz.as_deref()],
            request,
        )
    }
}
