//! `todd count` and `todd ehrhart`.

use std::path::PathBuf;

use clap::{ArgGroup, Args};
use itertools::Itertools;
use todd_polytope::Method;
use todd_report::Format;
use todd_report::commands::{CountRequest, EhrhartRequest, MergeRequest, PolytopeInput};
use todd_report::delivery::Picture;

use crate::arguments::{file, fraction, points, polynomial, small, text};
use crate::delivery::{Delivery, deliver};
use crate::failure::{Outcome, refuse};
use crate::input::{name_of, read_argument, read_json};
use crate::options::{Options, one_of};

#[derive(Args, Debug)]
#[command(group(ArgGroup::new("source").args(["file", "vertices", "conditions"])))]
struct Polytope {
    /// A file of LattE, cdd or Normaliz, or - for standard input
    #[arg(value_name = "FILE", value_parser = file())]
    file: Option<PathBuf>,
    /// The file is LattE's list of vertices, as a name that ends in .vrep says too
    #[arg(long, requires = "file")]
    vrep: bool,
    /// The convex hull of these points, as in 0,0 7/2,0 0,3
    #[arg(long, num_args = 1.., value_name = "X,Y,...")]
    vertices: Vec<String>,
    /// Linear equations and inequalities, as in 'x >= 0 && y >= 0 && 3*x + 5*y <= 100'; may be repeated
    #[arg(long = "where", value_name = "TEXT", allow_hyphen_values = true)]
    conditions: Vec<String>,
}

impl Polytope {
    fn read(&self) -> Outcome<PolytopeInput> {
        Ok(match &self.file {
            Some(path) => PolytopeInput::File {
                name: name_of(path),
                text: read_argument(path)?,
                has_vertices: self.vrep,
            },
            None if !self.vertices.is_empty() => PolytopeInput::Vertices(points(&self.vertices)?),
            None if !self.conditions.is_empty() => PolytopeInput::Conditions(
                self.conditions
                    .iter()
                    .map(|condition| text(condition))
                    .try_collect()?,
            ),
            None => PolytopeInput::None,
        })
    }
}

/// The number of lattice points of a polytope, or the sum of a polynomial over them
#[derive(Args, Debug)]
#[command(after_help = "\
Examples:
  todd count --where 'x >= 0 && y >= 0 && 3*x + 5*y <= 100'
  todd count --vertices 0,0 7/2,0 0,3 --dilate 10^20 --interior
  todd count --vertices 0,0,0 9,1,0 2,8,1 3,3,7 --sum 'x1^2*x3' --check")]
pub(super) struct Count {
    #[command(flatten)]
    polytope: Polytope,
    /// Add up this polynomial in the variables of --where, or in x1, x2, ...; or @FILE
    #[arg(long, value_name = "POLYNOMIAL", allow_hyphen_values = true)]
    sum: Option<String>,
    /// Multiply the polytope by an integer or a fraction T ≥ 0
    #[arg(long, value_name = "T")]
    dilate: Option<String>,
    /// Take the points of the relative interior alone
    #[arg(long)]
    interior: bool,
    /// cones sums over the corners, cut along their edges (primal) or normals (dual); list visits the points
    #[arg(long, default_value = "auto", value_parser = one_of::<Method>(&["auto", "cones", "primal", "dual", "list"]))]
    method: Method,
    /// Draw a polygon with its points
    #[arg(long, value_name = "FILE", value_parser = file(), conflicts_with = "shard")]
    svg: Option<PathBuf>,
    /// Draw it as a TikZ picture
    #[arg(long, value_name = "FILE", value_parser = file(), conflicts_with_all = ["shard", "merge"])]
    tikz: Option<PathBuf>,
    /// Compute part K of N, and print it as JSON
    #[arg(long, value_name = "K/N", value_parser = shard)]
    shard: Option<(u64, u64)>,
    /// Join all N parts into the result
    #[arg(long, value_name = "FILE", value_parser = file(), num_args = 1.., conflicts_with_all = ["source", "sum", "dilate", "interior", "method", "svg", "shard"])]
    merge: Vec<PathBuf>,
}

fn shard(argument: &str) -> Result<(u64, u64), String> {
    let (number, count) = argument.split_once('/').ok_or("expected K/N, as in 1/4")?;
    Ok((small(number)?, small(count)?))
}

impl Count {
    pub(super) fn run(self, options: &Options) -> Outcome {
        if !self.merge.is_empty() {
            if options.check {
                return refuse(
                    "a merge always checks that its shards add up, and has no second way; leave out --check",
                );
            }
            let shards = self
                .merge
                .iter()
                .map(|path| read_json(path, options.force).map(|text| (name_of(path), text)))
                .try_collect()?;
            return deliver(options, MergeRequest { shards });
        }
        let request = CountRequest {
            polytope: self.polytope.read()?,
            sum: self.sum.as_deref().map(polynomial).transpose()?,
            dilate: self.dilate.as_deref().map(fraction).transpose()?,
            is_drawn: self.svg.is_some() || self.tikz.is_some(),
            interior: self.interior,
            method: self.method,
            shard: self.shard,
            check: options.check,
        };
        // A shard is always JSON.
        let as_json = Options {
            format: Format::Json,
            ..options.clone()
        };
        let options = if self.shard.is_some() && options.format == Format::Text {
            &as_json
        } else {
            options
        };
        let takes_stdout = self
            .svg
            .iter()
            .chain(&self.tikz)
            .any(|path| crate::output::is_standard_stream(path));
        let delivery = Delivery::new(options)?
            .with_picture(Picture::Svg, self.svg.as_deref())?
            .with_picture(Picture::Tikz, self.tikz.as_deref())?;
        delivery
            .with_report(options.output.is_some() || !takes_stdout)
            .run(request)
    }
}

/// The number of lattice points of t times a polytope, as a formula in t
#[derive(Args, Debug)]
#[command(after_help = "\
Examples:
  todd ehrhart --vertices 0,0 1/2,0 0,1/2
  todd ehrhart --where 'x >= 0 && y >= 0 && 97*x + 101*y <= 1' --check")]
pub(super) struct Ehrhart {
    #[command(flatten)]
    polytope: Polytope,
}

impl Ehrhart {
    pub(super) fn run(self, options: &Options) -> Outcome {
        deliver(
            options,
            EhrhartRequest {
                polytope: self.polytope.read()?,
                check: options.check,
            },
        )
    }
}
