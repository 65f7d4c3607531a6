//! Runs a request and hands its report over: the same steps for every command.

use std::io::{self, Write};
use std::path::Path;

use todd_arith::Job;
use todd_report::Format;
use todd_report::commands::{Answer, Request};
use todd_report::delivery::{Picture, Verdict, stack_advice};

use crate::failure::{Failure, Outcome, note, refuse};
use crate::options::Options;
use crate::output::terminal_json::Indented;
use crate::output::{Output, extension};
use crate::progress;

/// The outputs of one run. All are opened before the work, and none is in its place before all are whole.
pub(crate) struct Delivery<'a> {
    options: &'a Options,
    job: Job,
    prints_report: bool,
    pictures: Vec<(Picture, Output)>,
    streams: Vec<(Output, Box<Stream>)>,
}

/// What stands around TikZ pictures to make them a document.
const TIKZ_DOCUMENT: [&str; 2] = [
    "\\documentclass{article}\n\\usepackage{tikz}\n\\begin{document}\n\\raggedright\n",
    "\\end{document}\n",
];

type Stream = dyn FnOnce(&mut Output) -> io::Result<()>;

impl<'a> Delivery<'a> {
    pub(crate) fn new(options: &'a Options) -> Outcome<Self> {
        Ok(Self {
            options,
            job: options.job()?,
            prints_report: true,
            pictures: Vec::new(),
            streams: Vec::new(),
        })
    }

    /// Adds a picture of the report, if a file is named for it.
    pub(crate) fn with_picture(mut self, kind: Picture, path: Option<&Path>) -> Outcome<Self> {
        if let Some(path) = path {
            extension::check_picture(path, kind.name())?;
            self.pictures.push((kind, Output::open(path)?));
        }
        Ok(self)
    }

    /// Adds a table that is written as it is computed, before the report.
    pub(crate) fn with_stream(
        mut self,
        path: &Path,
        write: impl FnOnce(&mut Output) -> io::Result<()> + 'static,
    ) -> Outcome<Self> {
        self.streams.push((Output::open(path)?, Box::new(write)));
        extension::mention_mismatch(path, "csv", &[]);
        Ok(self)
    }

    /// Whether the report itself is written.
    pub(crate) fn with_report(self, prints_report: bool) -> Self {
        Self {
            prints_report,
            ..self
        }
    }

    pub(crate) fn run(mut self, request: impl Request) -> Outcome {
        let result = self
            .prints_report
            .then(|| {
                self.options.open_result(
                    request.formats(),
                    self.pictures.iter().any(|(kind, _)| *kind == Picture::Tikz),
                )
            })
            .transpose()?;
        let job = if progress::start() {
            self.job.clone().on_progress(progress::set)
        } else {
            self.job.clone()
        };
        let mut finished = Vec::new();
        for (mut output, write) in self.streams.drain(..) {
            job.run(|| output.fill(write))?;
            finished.push(output);
        }
        if result.is_none() && self.pictures.is_empty() && !self.options.check {
            return Output::publish(finished);
        }

        request.readings().iter().for_each(note);
        let report = job.run(|| request.run())?;
        for (kind, mut output) in self.pictures.drain(..) {
            let Some(picture) = job.run(|| report.picture(kind)) else {
                return refuse(format!("this result has no picture in {}", kind.name()));
            };
            let [before, after] = if kind == Picture::Tikz && self.options.standalone {
                TIKZ_DOCUMENT
            } else {
                [""; 2]
            };
            output.fill(|out| write!(out, "{before}{picture}{after}"))?;
            finished.push(output);
        }
        let mut notes = report.notes();
        if let Some(mut output) = result {
            match self.options.system {
                Some(system) => {
                    let mut paste = Vec::new();
                    job.run(|| report.write(Format::Gp, &mut paste))
                        .map_err(|error| Failure::Refused(error.to_string()))?;
                    let script = job.run(|| system.translate(&String::from_utf8_lossy(&paste)))?;
                    output.fill(|out| out.write_all(script.as_bytes()))?;
                }
                None => job.run(|| output.fill(|out| self.write(&*report, out)))?,
            }
            notes
                .extend(stack_advice(output.written()).filter(|_| {
                    self.options.format == Format::Gp && self.options.system.is_none()
                }));
            finished.push(output);
        }
        Output::publish(finished)?;

        notes.extend(
            report
                .checked_against()
                .map(|witness| format!("checked against {witness}")),
        );
        notes.iter().for_each(note);
        match report.verdict() {
            Verdict::Done => Ok(()),
            Verdict::Unknown => Err(Failure::Undecided),
            Verdict::False => Err(Failure::Disproved(String::new())),
        }
    }

    fn write(&self, report: &dyn Answer, out: &mut Output) -> io::Result<()> {
        let [before, after] = self.options.frame(report.is_prose());
        out.write_all(before.as_bytes())?;
        match self.options.format {
            Format::Json if out.is_terminal() => {
                report.write(Format::Json, &mut Indented::new(&mut *out))?
            }
            format => report.write(format, out)?,
        }
        out.write_all(after.as_bytes())
    }
}

/// Runs a request that has no output but its report.
pub(crate) fn deliver(options: &Options, request: impl Request) -> Outcome {
    Delivery::new(options)?.run(request)
}

/// Runs a request whose report may also be drawn, into files for SVG and for TikZ. A picture on standard output replaces the report.
pub(crate) fn deliver_with_pictures(
    options: &Options,
    [svg, tikz]: [Option<&Path>; 2],
    request: impl Request,
) -> Outcome {
    let takes_stdout = svg
        .into_iter()
        .chain(tikz)
        .any(crate::output::is_standard_stream);
    let delivery = Delivery::new(options)?
        .with_picture(Picture::Svg, svg)?
        .with_picture(Picture::Tikz, tikz)?;
    delivery
        .with_report(options.output.is_some() || !takes_stdout)
        .run(request)
}
