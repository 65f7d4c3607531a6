//! `todd verify`.

use clap::Args;
use itertools::Itertools;
use todd_arith::Error;
use todd_dedekind::identity::{Equation, Law, Search, Verification};
use todd_report::VerifyReport;
use todd_report::internal::LawList;

use crate::arguments::{integer, integers, small, text};
use crate::context::Context;
use crate::failure::{Failure, Outcome, excerpt, refuse};

/// Test the known reciprocity laws, or an identity of your own
#[derive(Args, Debug)]
#[command(after_help = "\
Examples:
  todd verify
  todd verify apostol --weight 10 --max 12
  todd verify dedekind --at p=3^100,q=10^50+1
  todd verify cocycle --rays 1,0 -1,2 -1,-3
  todd verify --equation 's(p,q) = 0' --where '(p^2 + 1) % q == 0'")]
pub(super) struct Verify {
    /// Built-in laws, as --list names them [default: all]
    #[arg(value_name = "NAME")]
    names: Vec<String>,
    /// An identity in PARI/GP's notation, or @FILE
    #[arg(long, value_name = "TEXT", conflicts_with = "names", allow_hyphen_values = true)]
    equation: Option<String>,
    /// A condition on the cases. Variables stay pairwise coprime unless one of these mentions gcd
    #[arg(long = "where", value_name = "TEXT", requires = "equation", allow_hyphen_values = true)]
    conditions: Vec<String>,
    /// Also test cases whose variables have common factors
    #[arg(long, requires = "equation")]
    common_factors: bool,
    /// Variables run from 1 to M [default: to suit their number]
    #[arg(long, value_name = "M", value_parser = small::<u32>)]
    max: Option<u32>,
    /// Fix variables at values of any size
    #[arg(long, value_name = "NAME=VALUE,...", value_delimiter = ',')]
    at: Vec<String>,
    /// Three rays for the law cocycle
    #[arg(long, num_args = 3, value_names = ["A,B", "C,D", "E,F"], action = clap::ArgAction::Set)]
    rays: Vec<String>,
    /// The weight of a law that has one, or the variable N of an equation
    #[arg(long, value_name = "N", value_parser = small::<u32>)]
    weight: Option<u32>,
    /// Show the built-in laws and the notation
    #[arg(long, conflicts_with_all = ["names", "equation", "max", "at", "rays", "weight"])]
    list: bool,
}

/// Shows the text around a syntax error, with a mark under its column.
fn point_at(text: &str, error: Error) -> Failure {
    let Some(column) = error.column() else { return error.into() };
    let skipped = column.saturating_sub(60);
    let line: String =
        text.chars().skip(skipped).take(90).map(|c| if c.is_control() { ' ' } else { c }).collect();
    Failure::Refused(format!("{error}\n  {line}\n  {:>1$}", "^", column - skipped))
}

impl Verify {
    fn search(&self) -> Outcome<Search> {
        let search = self.max.into_iter().fold(Search::new(), Search::with_max);
        let mut search = self.weight.into_iter().try_fold(search, Search::with_weight)?;
        for assignment in &self.at {
            let Some((name, value)) = assignment.split_once('=') else {
                return refuse(format!("--at takes values as in p=3,q=7, but got {}", excerpt(assignment)));
            };
            search = search.at(name.trim(), integer(value.trim())?)?;
        }
        for (ray, name) in self.rays.iter().zip(["u", "v", "w"]) {
            let [x, y] = integers(ray, "--rays A,B C,D E,F")?;
            search = search.at(&format!("{name}1"), x)?.at(&format!("{name}2"), y)?;
        }
        Ok(search)
    }

    fn results(&self) -> Outcome<Vec<Verification>> {
        let search = self.search()?;
        if let Some(argument) = &self.equation {
            let written = text(argument)?;
            let mut equation = Equation::parse(&written).map_err(|error| point_at(&written, error))?;
            for argument in &self.conditions {
                let written = text(argument)?;
                equation = equation
                    .provided(&written)
                    .map_err(|error| point_at(&written, error).within("--where"))?;
            }
            return Ok(vec![equation.with_common_factors(self.common_factors).verify(&search)?]);
        }
        let named = self.names.iter().map(|name| Law::named(name));
        let laws = if self.names.is_empty() { Law::all_for(&search)? } else { named.try_collect()? };
        laws.iter()
            .map(|law| law.verify(&search).map_err(|error| Failure::from(error).within(law.name())))
            .collect()
    }

    pub(super) fn run(self, context: &mut Context) -> Outcome {
        if context.options.check {
            return refuse("verify is itself a check, and has no second one; leave out --check");
        }
        if self.list {
            return context.emit(|| Ok(LawList)).map(drop);
        }
        let report = context.emit(|| self.results().map(VerifyReport::new))?;
        if report.results().iter().all(Verification::holds) {
            Ok(())
        } else {
            Err(Failure::Disproved(String::new()))
        }
    }
}
