//! What `todd fan` is asked.

use todd_arith::runtime::{invalid, mismatch};
use todd_arith::{BigInt, BigRational, Result};
use todd_poly::Polynomial;
use todd_polytope::Fan;

use super::FanReport;
use crate::polytope_input::PolytopeInput;
use crate::request::{Answer, Request};

/// A fan as it was given, not yet checked.
#[derive(Clone, Debug)]
pub enum FanInput {
    /// Its rays, and its maximal cones with the rays numbered from 1, unless those follow from the rays.
    Rays(Vec<Vec<BigInt>>, Vec<Vec<usize>>),
    /// The weights of a weighted projective space.
    Weights(Vec<BigInt>),
    /// A polytope, whose normal fan is meant.
    Normal(PolytopeInput),
}

/// The Todd class of a complete simplicial fan.
#[derive(Clone, Debug)]
pub struct FanRequest {
    /// The fan.
    pub fan: FanInput,
    /// The coefficient of each ray in a divisor whose Euler characteristic is wanted.
    pub divisor: Option<Vec<Polynomial>>,
    /// Whether a picture will be asked for, which only a plane fan has.
    pub is_drawn: bool,
    /// Whether to check both in a second way.
    pub check: bool,
}

impl FanInput {
    fn read(self) -> Result<(Fan, Vec<String>)> {
        let from_zero = |cone: Vec<usize>| {
            cone.iter()
                .map(|number| {
                    number.checked_sub(1).ok_or_else(|| {
                        invalid("the rays are numbered from 1, but a cone has ray 0")
                    })
                })
                .collect()
        };
        let fan = match self {
            Self::Rays(rays, cones) if cones.is_empty() => Fan::on_rays(rays)?,
            Self::Rays(rays, cones) => Fan::new(
                rays,
                cones.into_iter().map(from_zero).collect::<Result<_>>()?,
            )?,
            Self::Weights(weights) => Fan::of_weights(&weights)?,
            Self::Normal(input) => {
                return input
                    .read()
                    .and_then(|(polytope, notes)| Ok((Fan::normal_to(&polytope)?, notes)));
            }
        };
        Ok((fan, Vec::new()))
    }
}

impl Request for FanRequest {
    fn readings(&self) -> Vec<String> {
        match &self.fan {
            FanInput::Normal(input) => input.readings(&[], false),
            _ => Vec::new(),
        }
    }

    fn run(self) -> Result<Box<dyn Answer>> {
        let (fan, notes) = self.fan.read()?;
        if self.is_drawn && fan.dimension() != 2 {
            return Err(invalid("a picture needs a fan in the plane"));
        }
        let chi = self
            .divisor
            .map(|divisor| fan.euler_formula(&divisor).map(|chi| (divisor, chi)))
            .transpose()?;
        let class = fan.todd_class()?;
        let mut check = None;
        if self.check {
            let integral = fan.integral(&class)?;
            if integral != BigRational::from_integer(1.into()) {
                return Err(mismatch(format!(
                    "the integral of the Todd class is {integral}, and not 1"
                )));
            }
            chi.iter()
                .try_for_each(|(divisor, chi)| fan.check_euler_formula(divisor, chi))?;
            check = Some(format!(
                "the integral of the Todd class{}",
                if chi.is_some() {
                    ", and Serre duality"
                } else {
                    ""
                }
            ));
        }
        Ok(Box::new(FanReport {
            fan,
            class,
            chi,
            check,
            notes,
        }))
    }
}
