//! The literal cocycle with polynomials as coefficients. Its poles cancel by exact division.

use itertools::Itertools;
use num_traits::{One, Zero};
use todd_arith::Result;
use todd_poly::Polynomial;
use todd_poly::poles::WithPoles;

use crate::kernels::plane::{Part, cocycle};
use crate::{Homogeneous, SymbolicCone, cost};

impl Part for WithPoles {
    type Form = Polynomial;

    /// f has simple poles along both axes, so xy·f is a polynomial. Horner's rule puts the forms into that.
    fn substitution(f: &Homogeneous, [m, next_m]: &[Polynomial; 2]) -> Result<Self> {
        let mut sum = Polynomial::zero();
        let mut power = Polynomial::one();
        for j in -1..=f.degree() + 1 {
            if j >= 0 {
                power = power.checked_mul(next_m)?;
            }
            sum = sum.checked_mul(m)? + &power * Polynomial::from(f.coefficient(j)?);
        }
        Self::from(sum).over(m)?.over(next_m)
    }

    fn add(self, sign: i32, term: Self) -> Result<Self> {
        self.plus(&if sign > 0 { term } else { term.negated() })
    }

    fn times_to_polynomial(self, factor: &Polynomial) -> Result<Polynomial> {
        let mut product = self;
        let mut rest = factor.clone();
        // A pole that divides the factor is cheaper to cancel there.
        for pole in std::mem::take(&mut product.poles) {
            match rest.divide_exactly(&pole)? {
                Some(quotient) => rest = quotient,
                None => product.poles.push(pole),
            }
        }
        product.numerator = product.numerator.checked_mul(&rest)?;
        product.without_poles()
    }
}

impl SymbolicCone {
    /// The homogeneous part of this degree in x and y of the Todd series, by the literal cocycle.
    ///
    /// # Errors
    /// If the degree or the estimated cost is past the limits.
    pub fn todd_part(&self, degree: u32) -> Result<Polynomial> {
        cost::symbolic(self.quotients(), degree..=degree, true)?.admit("the literal expansion")?;
        let pieces = [1, -1]
            .into_iter()
            .cycle()
            .zip(
                self.forms()
                    .into_iter()
                    .tuple_windows()
                    .map(|(m, next_m)| [m, next_m]),
            )
            .map(|(sign, forms)| (sign, forms, Default::default()));
        let det_xy = self.normal_form().1 * Polynomial::symbol("x") * Polynomial::symbol("y");
        cocycle(
            WithPoles::default(),
            pieces,
            self.quotients().len() as u64 + 1,
            &det_xy,
            degree,
        )
    }
}
