//! What `todd ehrhart` is asked.

use itertools::Itertools;
use todd_arith::Result;

use super::EhrhartReport;
use crate::polytope_input::PolytopeInput;
use crate::request::{Answer, Request};

/// The Ehrhart quasi-polynomial of a polytope.
#[derive(Clone, Debug, Default)]
pub struct EhrhartRequest {
    /// The polytope.
    pub polytope: PolytopeInput,
    /// Whether to compare it with some counts.
    pub check: bool,
}

impl Request for EhrhartRequest {
    fn readings(&self) -> Vec<String> {
        self.polytope.readings()
    }

    fn run(self) -> Result<Box<dyn Answer>> {
        let (polytope, mut notes) = self.polytope.read()?;
        let ehrhart = polytope.ehrhart()?;
        let points = self.check.then(|| ehrhart.check(&polytope)).transpose()?;
        let check = points.map(|points| format!("the counts at t = {}", points.iter().join(", ")));
        notes.extend(
            (!ehrhart.is_period_least())
                .then(|| "the period is too long to tell whether it is the least".into()),
        );
        Ok(Box::new(EhrhartReport {
            ehrhart,
            variables: polytope.variables().len(),
            check,
            notes,
        }))
    }
}
