//! What `todd explain` is asked.

use todd_arith::Result;
use todd_arith::runtime::invalid;
use todd_dedekind::{Method, check_parts};
use todd_series::Decomposition;

use super::{Lesson, Subject, admit};
use crate::cone_input::ConeInput;
use crate::request::{Answer, Request};
use crate::{Format, Report};

/// A lesson on one cone, or on a polygon.
#[derive(Clone, Debug)]
pub struct ExplainRequest {
    /// The cone; by default that from (1,0) to (3,7).
    pub cone: Option<ConeInput>,
    /// In place of the cone, points whose convex hull is the polygon.
    pub vertices: Option<Vec<Vec<todd_arith::BigRational>>>,
    /// Whether the page is the one for exploring, which begins at the cone if there is one.
    pub explore: bool,
    /// The number of the one figure that the pictures show, from 1.
    pub figure: Option<usize>,
    /// The decomposition that is followed.
    pub kind: Decomposition,
    /// The degree whose terms are followed.
    pub degree: u32,
    /// Whether to check the series that the lesson shows.
    pub check: bool,
}

impl Default for ExplainRequest {
    fn default() -> Self {
        Self {
            cone: None,
            vertices: None,
            explore: false,
            figure: None,
            kind: Decomposition::Regular,
            degree: 2,
            check: false,
        }
    }
}

impl Request for ExplainRequest {
    fn formats(&self) -> &'static [Format] {
        Lesson::formats()
    }

    fn run(self) -> Result<Box<dyn Answer>> {
        let mut lesson = match self.vertices.clone() {
            Some(_) if self.explore || self.cone.is_some() => {
                return Err(invalid("give either a cone or the vertices of a polygon"));
            }
            Some(points) => Lesson::on_polygon(points)?,
            None => self.on_cone()?,
        };
        let count = lesson.figures().count();
        if self.figure.is_some_and(|number| !(1..=count).contains(&number)) {
            return Err(invalid(format!("the figures of this lesson have the numbers 1 to {count}")));
        }
        lesson.figure = self.figure;
        if self.check {
            lesson.witness = Some(match &lesson.subject {
                Subject::Cone(cone, parts) => check_parts(cone, parts, Method::Auto)?.to_string(),
                Subject::Polygon(..) => {
                    "the count of `todd count`, the area and the points on the sides".into()
                }
            });
        }
        Ok(Box::new(lesson))
    }
}

impl ExplainRequest {
    fn on_cone(&self) -> Result<Lesson> {
        let vectors = self.cone.clone().unwrap_or(ConeInput::Pair(3.into(), 7.into())).vectors()?;
        admit(vectors.iter().flatten())?;
        let cone = ConeInput::Rays(vectors).cone(|_| Ok(()))?;
        let lesson = Lesson::new(cone.clone(), self.kind, self.degree)?;
        Ok(Lesson {
            explorer: self
                .explore
                .then(|| super::explorer::page(&cone, self.kind, self.degree))
                .transpose()?,
            ..lesson
        })
    }
}
