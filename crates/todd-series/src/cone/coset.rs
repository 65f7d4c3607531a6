//! The coset θ + Zⁿ over which a series is summed.

use num_traits::{One, Zero};
use todd_arith::integer::from_compact;
use todd_arith::linear::Int;
use todd_arith::rational::{Exact, lcm};
use todd_arith::runtime::invalid;
use todd_arith::{BigInt, BigRational, Result};

use super::Shift;

/// A rational vector θ, of which only the fractional parts matter. By default it is 0, in any dimension.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Coset {
    /// Empty if all are integers.
    entries: Vec<Exact>,
}

impl Coset {
    /// The coset of this vector, for a cone in this dimension.
    pub fn new(entries: &[BigRational], dimension: usize) -> Result<Self> {
        if entries.len() != dimension {
            return Err(invalid(format!(
                "the coset has {} entries, but the rays have {dimension}",
                entries.len()
            )));
        }
        // A shift has the same limits on its entries.
        let checked = |entry: &BigRational| {
            Ok(Shift::new(entry.clone(), BigRational::zero())?
                .x()
                .clone()
                .into())
        };
        Ok(Self::of(
            entries.iter().map(checked).collect::<Result<_>>()?,
        ))
    }

    pub(crate) fn of(entries: Vec<Exact>) -> Self {
        if entries.iter().all(Exact::is_integer) {
            Self::default()
        } else {
            Self { entries }
        }
    }

    /// In the plane, the shift (x, y) is the coset (y, x).
    pub fn of_shift(shift: &Shift) -> Self {
        Self::of(vec![shift.y().clone().into(), shift.x().clone().into()])
    }

    /// The shift that this is in the plane.
    pub fn to_shift(&self) -> Result<Shift> {
        match &self.entries[..] {
            [y, x] => Shift::new(x.clone().into(), y.clone().into()),
            _ => Ok(Shift::default()),
        }
    }

    /// The entries of θ; none if the coset is the lattice itself.
    pub fn entries(&self) -> &[Exact] {
        &self.entries
    }

    /// Whether the coset is the lattice itself.
    pub fn is_lattice(&self) -> bool {
        self.entries.is_empty()
    }

    /// ⟨θ, vector⟩.
    pub fn on(&self, vector: &[Int]) -> Exact {
        self.entries
            .iter()
            .zip(vector)
            .map(|(theta, entry)| theta * Exact::from(from_compact(entry)))
            .sum()
    }

    /// The least common denominator of the entries.
    pub fn denominator(&self) -> BigInt {
        self.entries
            .iter()
            .fold(BigInt::one(), |common, entry| lcm(&common, entry.denom()))
    }
}
