//! `todd eval`.

use clap::Args;
use itertools::Itertools;
use todd_report::commands::{EvalRequest, Request, Values};

use crate::arguments::{assignment, fraction, range, small, text};
use crate::batch::Input;
use crate::delivery::deliver;
use crate::failure::{Outcome, note};
use crate::options::Options;

/// The exact value of an expression, a table of its values, or its closed form
#[derive(Args, Debug)]
#[command(after_help = "\
Examples:
  todd eval '12*s(p,q) + 1' --at p=3,q=7
  todd eval 's(3,n)'
  todd eval 's(14,57)' --digits 10
  todd eval 'sum(k=1,100, cot(Pi*k/101)^2)'
  todd eval 's(p,q)' --at p=3,q=1..10 --where 'gcd(p,q) == 1'

`todd verify --list` shows the notation.")]
pub(super) struct Eval {
    /// An expression, or @FILE
    #[arg(allow_hyphen_values = true)]
    expression: String,
    /// Values of the variables: integers, fractions, or ranges such as 1..10, which make a table
    #[arg(long, value_name = "NAME=VALUE,...", value_delimiter = ',')]
    at: Vec<String>,
    /// A condition on the variables; rows that fail it are left out
    #[arg(long = "where", value_name = "TEXT", allow_hyphen_values = true)]
    conditions: Vec<String>,
    /// Show decimals with N significant digits, correctly rounded; JSON keeps the exact values too
    #[arg(long, value_name = "N", value_parser = small::<u32>)]
    digits: Option<u32>,
    /// Give up the search for a closed form after this many steps [default: 400000]
    #[arg(long, value_name = "STEPS", value_parser = small::<u64>)]
    budget: Option<u64>,
    #[command(flatten)]
    input: Input,
}

fn values(argument: &str) -> Outcome<(String, Values)> {
    let (name, value) = assignment(argument)?;
    let values = match range(value)? {
        Some((from, to)) => Values::Range(from, to),
        None => Values::One(fraction(value)?),
    };
    Ok((name, values))
}

impl Eval {
    pub(super) fn run(self, options: &Options) -> Outcome {
        let request = EvalRequest {
            expression: text(&self.expression)?,
            at: self
                .at
                .iter()
                .map(|argument| values(argument))
                .try_collect()?,
            conditions: self
                .conditions
                .iter()
                .map(|condition| text(condition))
                .try_collect()?,
            digits: self.digits,
            budget: self.budget,
            check: options.check,
        };
        if self.input.is_given() {
            request.readings().iter().for_each(note);
            self.input.run(options, request.batch()?)
        } else {
            deliver(options, request)
        }
    }
}
