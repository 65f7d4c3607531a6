//! A whole weight is one polynomial carried along the continued fraction.
//!
//! Let h(U, V) = c·Uᴺ + UV·F(U, V) + c·Vᴺ be the part of degree N of td(U)·td(V). The cocycle, summed up
//! to the cone (vₖ, vₖ₊₁) and freed of its poles at both ends, is (−1)ᵏ⁺¹·Pₖ(Mₖ, Mₖ₊₁) for a form Pₖ of
//! degree N − 2. It starts as P₋₁ = F, and since Mₖ₋₁ = a·Mₖ + Mₖ₊₁ with a = aₖ₊₁,
//!
//! ```text
//! Pₖ(U, V) = F(U, V) − Pₖ₋₁(aU + V, U) − c·((aU + V)ᴺ⁻¹ − Vᴺ⁻¹)/U.
//! ```
//!
//! That is one Taylor shift by a of the list (coefficients of Pₖ₋₁, c). The step is affine in P, so long
//! runs of steps are joined by binary splitting. A form is listed by rising power of U.
//!
//! With a shift the same step holds in any weight, but F and c change from cone to cone.

use num_traits::Zero;
use todd_arith::euclid::{Matrix, Quotient};
use todd_arith::integer::{Ring, substitute, taylor_shift};
use todd_arith::runtime::checkpoint;
use todd_arith::{BigInt, Result};

use super::columns::{Columns, ROOM_BITS};

/// F and c for one weight, scaled to integers.
#[derive(Clone, Debug)]
pub(super) struct Carrier {
    /// The coefficients of F, then c.
    constants: Vec<BigInt>,
    columns: Columns,
}

impl Carrier {
    pub(super) fn new(constants: Vec<BigInt>) -> Self {
        Self {
            columns: Columns::new(&constants),
            constants,
        }
    }

    fn terms(&self) -> usize {
        self.constants.len() - 1
    }

    /// Pₙ₋₁ for the quotients a₁ … aₙ.
    pub(super) fn carry(&self, quotients: &[Quotient]) -> Result<Vec<BigInt>> {
        // Joining two runs costs about as much as this many single steps.
        self.split(
            &self.constants[..self.terms()],
            quotients,
            64 + 16 * self.terms(),
        )
    }

    fn split(&self, form: &[BigInt], quotients: &[Quotient], leaf: usize) -> Result<Vec<BigInt>> {
        if quotients.len() <= leaf {
            return self.steps(form, quotients);
        }
        let (left, right) = quotients.split_at(quotients.len() / 2);
        let before = self.split(form, left, leaf)?;
        let own = self.split(&vec![BigInt::zero(); self.terms()], right, leaf)?;
        // The earlier U and V in terms of the later ones.
        let [[a, b], [c, d]] = &Matrix::of_quotients(right).0;
        let moved = substitute(&before, [d, c], [b, a])?;
        let even = right.len().is_multiple_of(2);
        Ok(own
            .into_iter()
            .zip(moved)
            .map(|(own, moved)| if even { own + moved } else { own - moved })
            .collect())
    }

    /// One step after another: in place for short quotients.
    fn steps(&self, form: &[BigInt], quotients: &[Quotient]) -> Result<Vec<BigInt>> {
        let with_c =
            |form: &[BigInt]| Columns::new(&[form, &self.constants[self.terms()..]].concat());
        let without_c = |list: &Columns| {
            list.to_integers()
                .into_iter()
                .take(self.terms())
                .collect::<Vec<_>>()
        };
        let mut list = with_c(form);
        for &quotient in quotients {
            checkpoint()?;
            match quotient {
                Quotient::Word(a) if a < 1 << ROOM_BITS => {
                    list.shift(a as u32);
                    list.reverse_and_subtract_from(&self.columns);
                }
                _ => list = with_c(&self.plain_step(without_c(&list), &quotient.into())?),
            }
        }
        Ok(without_c(&list))
    }

    /// What the cone before the quotient a adds to P.
    pub(super) fn own_part<T: Ring>(&self, a: &T) -> Result<Vec<T>> {
        self.plain_step(vec![T::zero(); self.terms()], a)
    }

    fn plain_step<T: Ring>(&self, list: Vec<T>, a: &T) -> Result<Vec<T>> {
        step(&self.constants, list, a)
    }
}

/// From Pₖ₋₁ to Pₖ, with the coefficients of F and then c as the constants.
pub(super) fn step<T: Ring>(constants: &[BigInt], mut list: Vec<T>, a: &T) -> Result<Vec<T>> {
    list.push(constants[list.len()].clone().into());
    taylor_shift(&mut list, a)?;
    list.pop();
    Ok(constants
        .iter()
        .zip(list.into_iter().rev())
        .map(|(f, shifted)| T::from(f.clone()) - shifted)
        .collect())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn number() -> impl Strategy<Value = BigInt> {
        (0..200usize, -1..2i32, any::<bool>()).prop_map(|(bits, offset, negative)| {
            ((BigInt::from(1) << bits) + offset) * if negative { -1 } else { 1 }
        })
    }

    proptest! {
        #[test]
        fn columns_and_splitting_agree_with_plain_steps(
            constants in prop::collection::vec(number(), 2..32),
            words in prop::collection::vec(prop_oneof![1..4u64, Just(0), Just(u64::MAX), (1..25u32, 0..2u64).prop_map(|(bits, less)| (1 << bits) - less)], 0..24),
            leaf in 1..25usize,
        ) {
            let (carrier, large) = (Carrier::new(constants.clone()), BigInt::from(1) << 64);
            let quotients: Vec<_> =
                words.iter().map(|&a| if a == 0 { Quotient::Large(&large) } else { Quotient::Word(a) }).collect();
            let start = constants[..carrier.terms()].to_vec();
            let plain = quotients.iter().try_fold(start.clone(), |form, &a| carrier.plain_step(form, &a.into()))?;
            prop_assert_eq!(carrier.split(&start, &quotients, leaf)?, plain);
        }
    }
}
