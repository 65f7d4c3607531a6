//! `todd series`.

use std::path::{Path, PathBuf};

use clap::Args;
use todd_arith::ErrorKind;
use todd_arith::limits::check_degree;
use todd_dedekind::Method;
use todd_report::{Format, Report, SeriesOptions, SeriesReport};

use super::METHODS;
use crate::arguments::{Rays, small, standard_vectors};
use crate::batch::{Batch, Task};
use crate::context::{Context, name_witness, one_of};
use crate::failure::{Failure, Outcome};
use crate::input::{json_documents, name_of, read_json};

/// The homogeneous parts of a cone's Todd series
#[derive(Args, Debug)]
#[command(after_help = "\
Examples:
  todd series 3 7 --degree 6 --format json
  todd series --rays 1,3 2,1 --part 2 --by-cone
  todd series 3 10^30+1 --part 12 --method literal --check")]
#[command(mut_arg("rays", |rays| rays.conflicts_with("input")))]
pub(super) struct Series {
    #[command(flatten)]
    cone: Rays,
    /// The parts from degree 0 to N
    #[arg(long, value_name = "N", default_value = "4", value_parser = small::<u32>)]
    degree: u32,
    /// The part of degree N alone
    #[arg(long, value_name = "N", conflicts_with = "degree", value_parser = small::<u32>)]
    part: Option<u32>,
    /// closed is the Higher Hickerson formula, literal the cocycle, definition the sum over the finite group
    #[arg(long, default_value = "auto", value_parser = one_of::<Method>(METHODS))]
    method: Method,
    /// Divide the series by det·xy, which lowers each degree by 2
    #[arg(long)]
    normalized: bool,
    /// Add each nonsingular cone's sign, linear forms and contribution
    #[arg(long)]
    by_cone: bool,
    #[command(flatten)]
    batch: Batch,
    /// Print a series that was saved as JSON; --check verifies it
    #[arg(long, value_name = "FILE", conflicts_with_all = ["p", "rays", "input", "degree", "part", "method", "normalized", "by_cone"])]
    from: Option<PathBuf>,
}

impl Series {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        let (format, check) = (context.options.format, context.options.check);
        if let Some(path) = &self.from {
            return reprint(path, context);
        }
        check_degree("degree", self.part.unwrap_or(self.degree))?;
        if self.by_cone {
            format.among(&[Format::Text, Format::Json, Format::Latex, Format::Gp])?;
        }
        let options = self.part.map_or(SeriesOptions::degree(self.degree), SeriesOptions::part);
        let options = options
            .with_method(self.method)
            .with_normalized(self.normalized)
            .with_by_cone(self.by_cone)
            .with_check(check);
        let compute = move |vectors| options.compute(options.admit_cone(vectors)?);
        if self.batch.is_given() {
            let answer = move |pair, out: &mut Vec<u8>| {
                let report = compute(standard_vectors(pair))?;
                report.write_row(format, out)?;
                Ok(report.witness())
            };
            return self.batch.run(
                context,
                Task { header: SeriesReport::csv_header(), is_classical: false, answer: Box::new(answer) },
            );
        }
        name_witness(context.emit(|| Ok(compute(self.cone.read()?)?))?.witness())
    }
}

/// Prints a saved series, or each line of the output of `series --input`.
fn reprint(path: &Path, context: &mut Context) -> Outcome {
    let (text, check) = (read_json(path, context.options.force)?, context.options.check);
    context.protect(path);
    let mut output = context.open_result::<SeriesReport>()?;
    let documents = json_documents(&text);
    let read = |&(line, document): &(usize, &str)| {
        let report = SeriesReport::from_json(document)
            .and_then(|report| if check { report.checked() } else { Ok(report) });
        let place =
            if documents.len() > 1 { format!("{}, line {line}", name_of(path)) } else { name_of(path) };
        report.map_err(|error| match error.kind() {
            ErrorKind::Mismatch if !check => {
                Failure::Refused(format!("the saved series is damaged: {error}")).within(place)
            }
            _ => Failure::from(error).within(place),
        })
    };
    let reports = context.compute(|| documents.iter().map(read).collect::<Outcome<Vec<_>>>())?;
    if let [report] = &reports[..] {
        return context.write(output, report).and_then(|()| name_witness(report.witness()));
    }
    for (k, report) in reports.iter().enumerate() {
        match context.options.format {
            Format::Csv if k == 0 => report.write(Format::Csv, &mut output)?,
            format => report.write_row(format, &mut output)?,
        }
    }
    output.finish()?;
    crate::batch::name_witnesses(reports.iter().filter_map(SeriesReport::witness))
}
