//! `todd sum`.

use clap::Args;
use todd_dedekind::Method;
use todd_report::commands::{Indices, SumRequest};

use super::METHODS;
use crate::arguments::{Pair, index, small};
use crate::batch::Input;
use crate::delivery::deliver;
use crate::failure::Outcome;
use crate::options::{Options, one_of};

/// Generalized Dedekind sums s_ij(p,q)
#[derive(Args, Debug)]
#[command(mut_arg("input", |input| input.conflicts_with("p")), mut_arg("keep_going", |flag| flag.conflicts_with("p")))]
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
    /// Show decimals with N significant digits, correctly rounded; JSON keeps the exact values too
    #[arg(long, value_name = "N", value_parser = small::<u32>)]
    digits: Option<u32>,
    /// closed is the Higher Hickerson formula, literal the cocycle, definition the sum of q terms
    #[arg(long, default_value = "auto", value_parser = one_of::<Method>(METHODS))]
    method: Method,
    #[command(flatten)]
    input: Input,
}

impl Sum {
    pub(super) fn run(self, options: &Options) -> Outcome {
        let request = SumRequest {
            indices: self.weight.map_or(Indices::One(self.index.0, self.index.1), Indices::Weight),
            split: self.split,
            digits: self.digits,
            method: self.method,
            check: options.check,
            ..SumRequest::default()
        };
        if self.input.is_given() {
            return self.input.run(options, request.batch()?);
        }
        deliver(options, SumRequest { pair: self.pair.read()?.into(), ..request })
    }
}
