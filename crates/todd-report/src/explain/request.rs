//! What `todd explain` is asked.

use todd_arith::Result;
use todd_dedekind::{Method, check_parts};
use todd_series::Decomposition;

use super::{Lesson, admit};
use crate::cone_input::ConeInput;
use crate::request::{Answer, Request};
use crate::{Format, Report};

/// A lesson on one cone.
#[derive(Clone, Debug)]
pub struct ExplainRequest {
    /// The cone.
    pub cone: ConeInput,
    /// The decomposition that is followed.
    pub kind: Decomposition,
    /// The degree whose terms are followed.
    pub degree: u32,
    /// Whether to check the series that the lesson shows.
    pub check: bool,
}

impl Default for ExplainRequest {
    fn default() -> Self {
        Self { cone: ConeInput::default(), kind: Decomposition::Regular, degree: 2, check: false }
    }
}

impl Request for ExplainRequest {
    fn formats(&self) -> &'static [Format] {
        Lesson::formats()
    }

    fn run(self) -> Result<Box<dyn Answer>> {
        let vectors = self.cone.vectors()?;
        admit(vectors.iter().flatten())?;
        let mut lesson = Lesson::new(ConeInput::Rays(vectors).cone(|_| Ok(()))?, self.kind, self.degree)?;
        if self.check {
            lesson.witness = Some(check_parts(&lesson.story.cone, &lesson.story.parts, Method::Auto)?);
        }
        Ok(Box::new(lesson))
    }
}
