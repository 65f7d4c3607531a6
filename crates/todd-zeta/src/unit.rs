//! Units of a real quadratic order.

use std::fmt;

use todd_arith::BigInt;
use todd_arith::integer::{multiply, to_decimal};

use crate::Discriminant;

/// The unit (t + u√D)/2, with t² − Du² = ±4.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unit {
    pub(crate) t: BigInt,
    pub(crate) u: BigInt,
    pub(crate) discriminant: Discriminant,
}

impl Unit {
    /// t, the trace.
    pub fn t(&self) -> &BigInt {
        &self.t
    }

    /// u.
    pub fn u(&self) -> &BigInt {
        &self.u
    }

    fn times(&self, other: &Self) -> Self {
        let t = (multiply(&self.t, &other.t)
            + multiply(&multiply(&self.u, &other.u), &self.discriminant.0))
            / 2;
        let u = (multiply(&self.t, &other.u) + multiply(&self.u, &other.t)) / 2;
        Self {
            t,
            u,
            discriminant: self.discriminant.clone(),
        }
    }

    /// The largest k for which the k-th power of this totally positive unit has at most the given trace.
    pub(crate) fn logarithm(&self, trace: &BigInt) -> u64 {
        let squares = std::iter::successors(Some(self.clone()), |unit| {
            (unit.t < *trace).then(|| unit.times(unit))
        });
        let one = Self {
            t: 2.into(),
            u: 0.into(),
            ..self.clone()
        };
        let descend = |(power, k): (Self, u64), square: Self| match power.times(&square) {
            larger if larger.t <= *trace => (larger, 2 * k + 1),
            _ => (power, 2 * k),
        };
        squares
            .collect::<Vec<_>>()
            .into_iter()
            .rev()
            .fold((one, 0), descend)
            .1
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "({} + {}*sqrt({}))/2",
            to_decimal(&self.t),
            to_decimal(&self.u),
            self.discriminant
        )
    }
}
