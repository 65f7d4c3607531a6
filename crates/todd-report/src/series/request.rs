//! What `todd series` is asked.

use std::ops::RangeInclusive;

use todd_arith::Result;
use todd_arith::limits::check_degree;
use todd_arith::runtime::invalid;
use todd_dedekind::{Expansion, Method};
use todd_series::{AnyCone, Decomposition};

use super::AnySeriesReport;
use super::csv::Table;
use crate::cone_input::ConeInput;
use crate::request::{Answer, Batch, Request, ShiftInput};

/// Homogeneous parts of a cone's series.
#[derive(Clone, Debug)]
pub struct SeriesRequest {
    /// The cone.
    pub cone: ConeInput,
    /// Its shift or its coset.
    pub shift: ShiftInput,
    /// The degrees of the parts.
    pub degrees: RangeInclusive<u32>,
    /// How they are computed.
    pub method: Method,
    /// Whether to divide by det·x₁⋯xₙ.
    pub normalized: bool,
    /// Whether to give the parts of S in the ambient coordinates.
    pub ambient: bool,
    /// The decomposition whose pieces are added, each with its term.
    pub by_cone: Option<Decomposition>,
    /// Whether to check the parts in a second way.
    pub check: bool,
}

impl SeriesRequest {
    /// The highest degree, unless another is given.
    pub const DEGREE: u32 = 4;

    fn expansion(&self) -> Result<Expansion> {
        check_degree("degree", *self.degrees.end())?;
        if self.degrees.is_empty() {
            return Err(invalid("the range of degrees is empty"));
        }
        let (rays, coordinates) = self.cone.shape();
        let expansion = Expansion::new(self.degrees.clone())
            .with_method(self.method)
            .with_pieces(self.by_cone);
        Ok(expansion.with_ambient(self.ambient || rays > coordinates))
    }

    /// The same parts for each row, which gives the symbols of the cone, or if it has none a pair.
    pub fn batch(self) -> Result<Batch> {
        let (rays, coordinates) = self.cone.shape();
        let table = Table {
            expansion: self.expansion()?,
            dimension: rays.min(coordinates),
            is_plane: (rays, coordinates) == (2, 2),
            is_family: false,
            shows_shift: self.shift != ShiftInput::None,
        };
        Ok(Batch::of_cones(
            self.cone.clone(),
            self.shift.clone(),
            &table.header(),
            move |cone, shift| {
                Self {
                    cone,
                    shift,
                    ..self.clone()
                }
                .run()
            },
        ))
    }
}

impl Request for SeriesRequest {
    fn run(self) -> Result<Box<dyn Answer>> {
        let expansion = self.expansion()?;
        let coset = self.shift.coset(self.cone.shape().1)?;
        let cone = self
            .cone
            .cone(|size| expansion.admit(size, self.check))?
            .in_coset(&coset)?;
        if let AnyCone::Plane(cone) = &cone {
            expansion.admit(cone.size(), self.check)?;
        }
        let report = AnySeriesReport::new(expansion.of(cone)?, self.normalized)?;
        let report = AnySeriesReport {
            shows_shift: self.shift != ShiftInput::None,
            ..report
        };
        Ok(Box::new(if self.check {
            report.checked()?
        } else {
            report
        }))
    }
}
