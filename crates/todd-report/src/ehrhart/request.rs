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
    /// The polynomial that is summed, if it is not 1.
    pub sum: Option<todd_poly::Polynomial>,
    /// Whether to add the Ehrhart series.
    pub series: bool,
    /// Whether to compare it with some counts.
    pub check: bool,
}

impl Request for EhrhartRequest {
    fn readings(&self) -> Vec<String> {
        self.polytope
            .readings(&[], true)
            .into_iter()
            .map(|note| note.replace("give --parameters", "use count with --parameters"))
            .collect()
    }

    fn run(self) -> Result<Box<dyn Answer>> {
        let (polytope, mut notes) = self.polytope.read()?;
        let ehrhart = polytope.ehrhart_of(&self.sum.unwrap_or(1.into()))?;
        let series = self.series.then(|| ehrhart.series()).transpose()?;
        let points = self.check.then(|| ehrhart.check(&polytope)).transpose()?;
        let check = points.map(|points| format!("the counts at t = {}", points.iter().join(", ")));
        notes.extend(
            (!ehrhart.is_period_least())
                .then(|| "the period is too long to tell whether it is the least".into()),
        );
        notes.extend(
            (!ehrhart.holds_at_zero())
                .then(|| "with a strict inequality, the formula holds for t ≥ 1".into()),
        );
        Ok(Box::new(EhrhartReport {
            series,
            ehrhart,
            variables: polytope.variables().len(),
            check,
            notes,
        }))
    }
}
