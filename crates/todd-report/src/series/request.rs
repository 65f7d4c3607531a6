//! What `todd series` is asked.

use std::ops::RangeInclusive;

use todd_arith::Result;
use todd_arith::limits::check_degree;
use todd_arith::runtime::invalid;
use todd_dedekind::Method;
use todd_poly::Polynomial;

use super::SeriesOptions;
use super::family::FamilyReport;
use crate::Format;
use crate::cone_input::ConeInput;
use crate::request::{Answer, Batch, Columns, Request, ShiftInput, integers};

/// Homogeneous parts of a cone's Todd series.
#[derive(Clone, Debug)]
pub struct SeriesRequest {
    /// The cone.
    pub cone: ConeInput,
    /// The partial quotients of q/p, instead: numbers or polynomials.
    pub quotients: Option<Vec<Polynomial>>,
    /// P and Q as polynomials with symbols, instead.
    pub symbols: Option<[Polynomial; 2]>,
    /// The shift of a plane cone.
    pub shift: ShiftInput,
    /// The parts from degree 0 to this.
    pub degree: u32,
    /// The part of this degree alone, instead.
    pub part: Option<u32>,
    /// How they are computed.
    pub method: Method,
    /// Whether to divide by det·xy.
    pub normalized: bool,
    /// Whether to add the contribution of each nonsingular cone.
    pub by_cone: bool,
    /// Whether to check them in a second way.
    pub check: bool,
}

impl Default for SeriesRequest {
    fn default() -> Self {
        Self {
            cone: ConeInput::default(),
            quotients: None,
            symbols: None,
            shift: ShiftInput::None,
            degree: 4,
            part: None,
            method: Method::Auto,
            normalized: false,
            by_cone: false,
            check: false,
        }
    }
}

impl SeriesRequest {
    fn degrees(&self) -> Result<RangeInclusive<u32>> {
        let top = check_degree("degree", self.part.unwrap_or(self.degree))?;
        Ok(self.part.unwrap_or(0)..=top)
    }

    /// The same parts, for the pair of each row.
    pub fn batch(self) -> Result<Batch> {
        self.degrees()?;
        Ok(Batch {
            columns: Columns::of_cone(self.shift == ShiftInput::Columns),
            formats: self.formats(),
            csv_header: super::csv_header(self.shift != ShiftInput::None),
            is_classical: false,
            answer: Box::new(move |row| {
                let [p, q] = integers(&row);
                Self {
                    cone: ConeInput::Pair(p, q),
                    shift: self.shift.in_row(&row),
                    ..self.clone()
                }
                .run()
            }),
        })
    }
}

impl Request for SeriesRequest {
    fn formats(&self) -> &'static [Format] {
        if self.by_cone {
            &[Format::Text, Format::Json, Format::Latex, Format::Gp]
        } else {
            Format::ALL
        }
    }

    fn run(self) -> Result<Box<dyn Answer>> {
        let Self {
            method,
            normalized,
            by_cone,
            check,
            ..
        } = self;
        let options = SeriesOptions {
            degrees: self.degrees()?,
            method,
            normalized,
            by_cone,
            check,
        };
        let has_symbols = self
            .symbols
            .iter()
            .flatten()
            .chain(self.quotients.iter().flatten())
            .any(|entry| entry.degree() > 0);
        let shift = self.shift.shift()?;
        if !shift.is_integral() && (has_symbols || matches!(self.cone, ConeInput::Space(_))) {
            return Err(invalid("a shift needs a plane cone of numbers"));
        }
        if let ConeInput::Space(rays) = self.cone {
            return Ok(Box::new(super::space::SpaceReport::new(
                todd_series::SimplicialCone::new(rays)?,
                &options,
            )?));
        }
        if has_symbols {
            if by_cone {
                return Err(invalid(
                    "the contribution of each cone needs numbers, and no symbols",
                ));
            }
            let family = match self.symbols {
                Some(pair) => FamilyReport::of_pair(pair, options.degrees, method, check)?,
                None => FamilyReport::of_quotients(
                    self.quotients.unwrap_or_default(),
                    options.degrees,
                    method,
                    check,
                )?,
            };
            return Ok(Box::new(if normalized {
                family.normalized()?
            } else {
                family
            }));
        }
        let cone = self
            .quotients
            .map_or(Ok(self.cone), |numbers| ConeInput::of_quotients(&numbers))?;
        let cone = cone.cone(|size| options.admit(size))?.with_shift(shift);
        Ok(Box::new(super::SeriesReport {
            shows_shift: self.shift != ShiftInput::None,
            ..options.compute(cone)?
        }))
    }
}
