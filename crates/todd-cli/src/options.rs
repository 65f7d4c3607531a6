//! The options that every command has.

use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use todd_arith::Job;
use todd_report::Format;

use crate::arguments::{file, small};
use crate::failure::{Outcome, refuse};
use crate::output::{Output, extension};

/// A parser for clap that offers these names of a library type.
pub(crate) fn one_of<T>(names: &'static [&'static str]) -> impl TypedValueParser<Value = T>
where
    T: std::str::FromStr<Err = todd_arith::Error> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(names).try_map(|name| name.parse())
}

#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "Options of every command")]
pub(crate) struct Options {
    /// The form of the result; latex and gp suit formulas, csv suits tables
    #[arg(long, global = true, default_value = "text", value_parser = one_of::<Format>(&["text", "json", "csv", "latex", "tex", "gp"]))]
    pub(crate) format: Format,
    /// Make LaTeX a whole document
    #[arg(long, global = true)]
    pub(crate) standalone: bool,
    /// Write the result to this file, whole or not at all
    #[arg(long, short, global = true, value_name = "FILE", value_parser = file())]
    pub(crate) output: Option<PathBuf>,
    /// Compute the result in a second, independent way, and exit 1 on a difference
    #[arg(long, global = true)]
    pub(crate) check: bool,
    /// Threads for parallel work; results never depend on it [default: all cores]
    #[arg(long, global = true, value_name = "N", value_parser = small::<usize>)]
    pub(crate) threads: Option<usize>,
    /// Run a request whose estimated work or memory is past the limits
    #[arg(long, global = true)]
    pub(crate) force: bool,
}

impl Options {
    /// The settings of the work, without reports of progress.
    pub(crate) fn job(&self) -> Outcome<Job> {
        let job = Job::new().force(self.force);
        Ok(self.threads.into_iter().try_fold(job, Job::threads)?)
    }

    pub(crate) fn result_path(&self) -> &Path {
        self.output.as_deref().unwrap_or(Path::new("-"))
    }

    /// Opens the output of a result that has these formats. With `has_tikz`, --standalone may be meant for the picture.
    pub(crate) fn open_result(&self, formats: &[Format], has_tikz: bool) -> Outcome<Output> {
        self.format.among(formats)?;
        if self.standalone && self.format != Format::Latex && !has_tikz {
            return refuse("--standalone makes a LaTeX document; add --format latex");
        }
        let output = Output::open(self.result_path())?;
        let offered: Vec<_> = formats.iter().map(|format| format.name()).collect();
        extension::mention_mismatch(self.result_path(), self.format.name(), &offered);
        Ok(output)
    }

    /// What stands before and after the result.
    pub(crate) fn frame(&self, is_prose: bool) -> [&'static str; 2] {
        if self.standalone && self.format == Format::Latex {
            todd_report::delivery::standalone(is_prose)
        } else {
            [""; 2]
        }
    }
}
