//! The options that every command has, and what they set up.

use std::fmt::Display;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use todd_arith::Job;
use todd_report::{Format, Report};

use crate::arguments::small;
use crate::failure::{Outcome, note, refuse};
use crate::output::{Output, is_standard_stream, resolve};
use crate::progress::Progress;
use crate::terminal_json::Indented;

/// A parser for clap that offers these names of a library type.
pub(crate) fn one_of<T>(names: &'static [&'static str]) -> impl TypedValueParser<Value = T>
where
    T: std::str::FromStr<Err = todd_arith::Error> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(names).try_map(|name| name.parse())
}

#[derive(Args, Debug)]
#[command(next_help_heading = "Options of every command")]
pub(crate) struct Options {
    /// The form of the result; latex and gp suit formulas, csv suits tables
    #[arg(long, global = true, default_value = "text", value_parser = one_of::<Format>(&["text", "json", "csv", "latex", "gp"]))]
    pub(crate) format: Format,
    /// Write the result to this file, whole or not at all
    #[arg(long, short, global = true, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Compute the result in a second, independent way, and exit 1 on a difference
    #[arg(long, global = true)]
    pub(crate) check: bool,
    /// Threads for parallel work; results never depend on it [default: all cores]
    #[arg(long, global = true, value_name = "N", value_parser = small::<usize>)]
    threads: Option<usize>,
    /// Run a request whose estimated work or memory is past the limits
    #[arg(long, global = true)]
    pub(crate) force: bool,
}

impl Options {
    pub(crate) fn names_output(&self) -> bool {
        self.output.is_some()
    }
}

pub(crate) struct Context {
    pub(crate) options: Options,
    /// Reports no progress.
    pub(crate) job: Job,
    /// The files that are read or written, which no further output may replace.
    claimed: Vec<PathBuf>,
}

impl Context {
    pub(crate) fn new(options: Options) -> Outcome<Self> {
        let job = Job::new().force(options.force);
        let job = options.threads.map_or(Ok(job.clone()), |threads| job.threads(threads))?;
        Ok(Self { options, job, claimed: Vec::new() })
    }

    pub(crate) fn threads(&self) -> usize {
        self.options.threads.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from))
    }

    pub(crate) fn result_path(&self) -> PathBuf {
        self.options.output.clone().unwrap_or_else(|| "-".into())
    }

    pub(crate) fn writes_to_terminal(&self) -> bool {
        is_standard_stream(&self.result_path()) && io::stdout().is_terminal()
    }

    /// Notes a file that is read.
    pub(crate) fn protect(&mut self, path: &Path) {
        self.claimed.extend(resolve(path).ok().filter(|path| path.is_file()));
    }

    /// Opens an output. That comes before the work, so that a wrong path costs nothing.
    pub(crate) fn open(&mut self, path: &Path) -> Outcome<Output> {
        let is_device = path.metadata().is_ok_and(|found| !found.is_file());
        let target = if is_standard_stream(path) {
            Some("-".into())
        } else {
            resolve(path).ok().filter(|_| !is_device)
        };
        if target.as_ref().is_some_and(|target| self.claimed.contains(target)) {
            let name =
                if is_standard_stream(path) { "standard output".into() } else { path.display().to_string() };
            return refuse(format!(
                "{name} is already read or written by this command; give each output its own file"
            ));
        }
        self.claimed.extend(target);
        Output::open(path)
    }

    /// Opens the output of a result that has the formats of `R`.
    pub(crate) fn open_result<R: Report>(&mut self) -> Outcome<Output> {
        self.options.format.among(R::formats())?;
        self.open(&self.result_path())
    }

    /// Runs `work` under the options, with a progress bar.
    pub(crate) fn compute<T>(&self, work: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
        let Some(progress) = Progress::on_terminal() else { return self.job.run(work) };
        let bar = progress.clone();
        let result = self.job.clone().on_progress(move |done, total| bar.set(done, total)).run(work);
        progress.clear();
        result
    }

    pub(crate) fn write(&self, mut output: Output, report: &impl Report) -> Outcome {
        match self.options.format {
            Format::Json if self.writes_to_terminal() => {
                report.write(Format::Json, &mut Indented::new(&mut output))?
            }
            format => self.job.run(|| report.write(format, &mut output))?,
        }
        output.finish()
    }

    /// Computes a report and writes it.
    pub(crate) fn emit<R: Report>(&mut self, work: impl FnOnce() -> Outcome<R>) -> Outcome<R> {
        let output = self.open_result::<R>()?;
        let report = self.compute(work)?;
        self.write(output, &report).map(|()| report)
    }
}

/// Names what a result was checked against.
pub(crate) fn name_witness(witness: Option<impl Display>) -> Outcome {
    witness.into_iter().for_each(|witness| note(format!("checked against {witness}")));
    Ok(())
}
