//! `todd explain`.

use std::path::PathBuf;

use clap::Args;
use todd_report::{Format, Lesson};
use todd_series::Decomposition;

use crate::arguments::{Rays, small};
use crate::context::{Context, name_witness, one_of};
use crate::failure::Outcome;

/// A lesson that goes from the picture of a cone to its Dedekind sum
#[derive(Args, Debug)]
#[command(after_help = "\
Examples:
  todd explain 3 7
  todd explain 55 89 --html lesson.html
  todd explain --rays -1,2 3,1 --kind hirzebruch-jung --svg figure.svg")]
pub(super) struct Explain {
    #[command(flatten)]
    cone: Rays,
    /// The degree whose terms are followed; the page can switch between 0 and the larger of N and 4
    #[arg(long, value_name = "N", default_value = "2", value_parser = small::<u32>)]
    degree: u32,
    /// The decomposition that is followed
    #[arg(long, default_value = "regular", value_parser = one_of::<Decomposition>(&["regular", "hirzebruch-jung"]))]
    kind: Decomposition,
    /// Write the lesson as one self-contained page, instead of printing it
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Write the figure alone, instead of printing the lesson
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
}

impl Explain {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        let cone = Lesson::admit_cone(self.cone.read()?)?;
        let [html, svg] =
            [&self.html, &self.svg].map(|path| path.as_ref().map(|path| context.open(path)).transpose());
        let (html, svg, options) = (html?, svg?, &context.options);
        let prints =
            (html.is_none() && svg.is_none()) || options.names_output() || options.format != Format::Text;
        let result = prints.then(|| context.open_result::<Lesson>()).transpose()?;

        let lesson = context.compute(|| Ok(Lesson::new(cone, self.kind, self.degree)?))?;
        let witness = context.options.check.then(|| context.compute(|| Ok(lesson.check()?))).transpose()?;
        html.map(|output| output.finish_with(&lesson.html())).transpose()?;
        svg.map(|output| output.finish_with(&lesson.svg())).transpose()?;
        result.map(|output| context.write(output, &lesson)).transpose()?;
        name_witness(witness)
    }
}
