//! `todd series`.

use std::path::{Path, PathBuf};

use clap::Args;
use todd_arith::ErrorKind;
use todd_dedekind::Method;
use todd_report::commands::{Answer, Request, SavedSeriesRequest, SeriesRequest};

use super::METHODS;
use crate::arguments::{Rays, formula, items, small, text};
use crate::batch::Input;
use crate::delivery::deliver;
use crate::failure::Outcome;
use crate::input::{name_of, read_json};
use crate::options::{Options, one_of};

/// The homogeneous parts of a cone's Todd series
#[derive(Args, Debug)]
#[command(after_help = "\
Examples:
  todd series 3 7 --degree 6 --format json
  todd series --rays 1,3 2,1 --part 2 --by-cone
  todd series --quotients a,b,c --part 2
  todd series 3 7 --shift 1/2,1/3
  todd series --rays 1,0,0 0,1,0 2,5,13 --degree 3
  todd series 3 n --degree 6
  todd series 3 10^30+1 --part 12 --method literal --check")]
#[command(mut_arg("input", |input| input.conflicts_with_all(["p", "rays", "singularity", "quotients"])))]
pub(super) struct Series {
    #[command(flatten)]
    cone: Rays,
    #[command(flatten)]
    shift: crate::arguments::Shift,
    /// The cones with q/p = [A; B, ...]: each t_ij as a polynomial in entries such as a, 2 or n+1
    #[arg(long, value_name = "A,B,...", conflicts_with_all = ["p", "rays", "singularity"])]
    quotients: Option<String>,
    /// The parts from degree 0 to N
    #[arg(long, value_name = "N", default_value_t = SeriesRequest::default().degree, value_parser = small::<u32>)]
    degree: u32,
    /// The part of degree N alone
    #[arg(long, value_name = "N", conflicts_with = "degree", value_parser = small::<u32>)]
    part: Option<u32>,
    /// closed is the Higher Hickerson formula, literal the cocycle, definition the sum over the finite group
    #[arg(long, default_value = "auto", value_parser = one_of::<Method>(METHODS))]
    method: Method,
    /// Divide those parts by det·xy, which lowers each degree by 2; LaTeX calls the result S
    #[arg(long)]
    normalized: bool,
    /// Add each nonsingular cone's sign, linear forms and contribution
    #[arg(long)]
    by_cone: bool,
    #[command(flatten)]
    input: Input,
    /// Print a series that was saved as JSON; --check verifies it
    #[arg(long, value_name = "FILE", value_parser = crate::arguments::file(), conflicts_with_all = ["p", "rays", "singularity", "quotients", "input", "degree", "part", "method", "normalized", "by_cone", "shift"])]
    from: Option<PathBuf>,
}

impl Series {
    pub(super) fn run(self, options: &Options) -> Outcome {
        if let Some(path) = &self.from {
            return deliver(options, Saved::read(path, options)?);
        }
        let request = SeriesRequest {
            shift: self.shift.read()?,
            degree: self.degree,
            part: self.part,
            method: self.method,
            normalized: self.normalized,
            by_cone: self.by_cone,
            check: options.check,
            ..SeriesRequest::default()
        };
        if self.input.is_given() {
            return self.input.offering_shift().run(options, request.batch()?);
        }
        if let Some(list) = &self.quotients {
            let quotients = items(&text(list)?)
                .into_iter()
                .map(formula)
                .collect::<Outcome<_>>()?;
            return deliver(
                options,
                SeriesRequest {
                    quotients: Some(quotients),
                    ..request
                },
            );
        }
        if let Some(pair) = self.cone.symbols() {
            return deliver(
                options,
                SeriesRequest {
                    symbols: Some(pair),
                    ..request
                },
            );
        }
        deliver(
            options,
            SeriesRequest {
                cone: self.cone.read()?,
                ..request
            },
        )
    }
}

/// A saved series, with the name of its file for errors.
struct Saved(String, SavedSeriesRequest);

impl Saved {
    fn read(path: &Path, options: &Options) -> Outcome<Self> {
        let request = SavedSeriesRequest {
            text: read_json(path, options.force)?,
            check: options.check,
        };
        Ok(Self(name_of(path), request))
    }
}

impl Request for Saved {
    fn run(self) -> todd_arith::Result<Box<dyn Answer>> {
        let Self(name, request @ SavedSeriesRequest { check, .. }) = self;
        request.run().map_err(|error| match error.kind() {
            // Exit status 1 is for a check that was asked for.
            ErrorKind::Mismatch if !check => error
                .of_kind(ErrorKind::Invalid)
                .within(format!("{name} is damaged")),
            _ => error.within(name),
        })
    }
}
