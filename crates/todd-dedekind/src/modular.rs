//! Rademacher's functions on SL₂(Z), and the multiplier of Dedekind's η.
//!
//! ```
//! use todd_dedekind::modular::ModularMatrix;
//!
//! let matrix = ModularMatrix::new([2, 3, 1, 2].map(Into::into))?;
//! assert_eq!((matrix.phi(), matrix.psi(), matrix.eta_exponent()), (4.into(), 1.into(), 1));
//! # Ok::<(), todd_dedekind::Error>(())
//! ```

use num_traits::{One, Signed, Zero};
use todd_arith::integer::{Modulus, brief, multiply};
use todd_arith::rational::Exact;
use todd_arith::runtime::undefined;
use todd_arith::{BigInt, Result};

use crate::dedekind_sum;

/// A matrix (a b; c d) of integers with determinant 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ModularMatrix {
    entries: [BigInt; 4],
    phi: BigInt,
}

impl ModularMatrix {
    /// The matrix with these entries, by rows.
    ///
    /// # Errors
    /// Unless its determinant is 1.
    pub fn new(entries: [BigInt; 4]) -> Result<Self> {
        Self::with_sums(entries, |d, c| {
            dedekind_sum(d.clone(), c.clone()).map(Exact::from)
        })
    }

    /// The same, with the caller's own s(d, c).
    pub(crate) fn with_sums(
        entries: [BigInt; 4],
        s: impl FnOnce(&BigInt, &BigInt) -> Result<Exact>,
    ) -> Result<Self> {
        let [a, b, c, d] = &entries;
        let det = multiply(a, d) - multiply(b, c);
        if !det.is_one() {
            return Err(undefined(format!(
                "the matrix has determinant {}, not 1",
                brief(&det)
            )));
        }
        let phi = if c.is_zero() {
            b * d
        } else {
            (Exact::new(a + d, c.clone()) - Exact::from(c.signum() * 12) * s(d, &c.abs())?).floor()
        };
        Ok(Self { entries, phi })
    }

    /// Φ = (a + d)/c − 12·sgn(c)·s(d, |c|), or b/d if c = 0. It is an integer.
    pub fn phi(&self) -> BigInt {
        self.phi.clone()
    }

    /// Ψ = Φ − 3·sgn(c·(a + d)), which depends on the conjugacy class alone.
    pub fn psi(&self) -> BigInt {
        let [a, _, c, d] = &self.entries;
        &self.phi - c.signum() * (a + d).signum() * 3
    }

    /// The e from 0 to 23 with η(Mτ) = exp(πi·e/12)·√(cτ + d)·η(τ), for the principal root.
    pub fn eta_exponent(&self) -> u32 {
        let [_, _, c, d] = &self.entries;
        let correction = if c.is_zero() && d.is_negative() {
            6.into()
        } else {
            c.signum() * 3
        };
        Modulus(24).reduce(&(&self.phi - correction)) as u32
    }
}
