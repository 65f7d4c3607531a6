//! What `todd sum` is asked.

use todd_arith::runtime::invalid;
use todd_arith::{BigInt, Result};
use todd_dedekind::{Method, Sums};
use todd_series::{Shift, SimplicialCone};

use super::SumReport;
use super::space::SpaceReport;
use crate::cone_input::ConeInput;
use crate::format::Format;
use crate::numbers::Digits;
use crate::request::{Answer, Batch, Columns, Request, ShiftInput, integers};

/// Which sums are meant.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Indices {
    /// That whose index is all ones, which in the plane is the classical sum.
    #[default]
    Ones,
    /// That of this index.
    One(Vec<u32>),
    /// All whose indices add up to this.
    Weight(u32),
}

/// Dedekind sums at one pair, or of one cone.
#[derive(Clone, Debug, Default)]
pub struct SumRequest {
    /// A pair, which need not be coprime, or a cone.
    pub cone: ConeInput,
    /// The shift of a pair or a plane cone.
    pub shift: ShiftInput,
    /// Which sums.
    pub indices: Indices,
    /// Whether to add the integral and the fractional part.
    pub split: bool,
    /// The significant digits of decimals to show.
    pub digits: Option<u32>,
    /// How they are computed.
    pub method: Method,
    /// Whether to check them in a second way.
    pub check: bool,
}

impl SumRequest {
    fn sums(&self) -> Result<Sums> {
        if self.split && self.shift != ShiftInput::None {
            return Err(invalid("shifted sums have no integral and fractional part"));
        }
        let sums = match &self.indices {
            Indices::Ones => Sums::index(1, 1)?,
            Indices::One(index) => match index[..] {
                [i, j] => Sums::index(i, j)?,
                _ => {
                    return Err(invalid(format!(
                        "a pair needs two indices, as in 1,3, but there are {}",
                        index.len()
                    )));
                }
            },
            Indices::Weight(weight) => Sums::weight(*weight)?,
        };
        Ok(sums.with_method(self.method).with_split(self.split))
    }

    fn report(
        &self,
        sums: &Sums,
        digits: Digits,
        [p, q]: [BigInt; 2],
        shift: Shift,
    ) -> Result<Box<dyn Answer>> {
        if self.shift == ShiftInput::None {
            return Ok(Box::new(SumReport {
                digits,
                ..SumReport::compute(sums, p, q, self.check)?
            }));
        }
        let report = SumReport::compute(&sums.clone().with_shift(shift.clone()), p, q, self.check)?;
        Ok(Box::new(SumReport {
            digits,
            shift: Some(shift),
            ..report
        }))
    }

    /// The same sums, at the pair of each row.
    pub fn batch(self) -> Result<Batch> {
        let sums = self.sums()?;
        let digits = Digits::new(self.digits)?;
        let has_shift = self.shift != ShiftInput::None;
        Ok(Batch {
            columns: Columns::of_cone(self.shift == ShiftInput::Columns),
            formats: Format::ALL,
            csv_header: SumReport::header(has_shift, self.split),
            is_classical: sums.is_classical() && !self.check && self.digits.is_none() && !has_shift,
            answer: Box::new(move |row| {
                self.report(
                    &sums,
                    digits,
                    integers(&row),
                    self.shift.in_row(&row).shift()?,
                )
            }),
        })
    }
}

impl Request for SumRequest {
    fn run(mut self) -> Result<Box<dyn Answer>> {
        let digits = Digits::new(self.digits)?;
        let shift = self.shift.shift()?;
        match std::mem::take(&mut self.cone) {
            ConeInput::Pair(p, q) => self.report(&self.sums()?, digits, [p, q], shift),
            ConeInput::Space(_) if self.split || self.shift != ShiftInput::None => Err(invalid(
                "a shift, and the integral and the fractional part, need a plane cone",
            )),
            ConeInput::Space(rays) => Ok(Box::new(SpaceReport::new(
                SimplicialCone::new(rays)?,
                &self,
                digits,
            )?)),
            plane => {
                let cone = plane.cone(|_| Ok(()))?.with_shift(shift);
                let (p, q) = cone.normal_form();
                self.report(
                    &self.sums()?,
                    digits,
                    [p.clone(), q.clone()],
                    cone.normal_shift(),
                )
            }
        }
    }
}
