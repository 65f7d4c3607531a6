//! One cone's term as a polynomial and two simple poles, which shows how neighbours cancel.

use num_traits::Zero;
use todd_arith::rational::Exact;
use todd_arith::{BigRational, Result};

use crate::todd::td::td_coefficients;
use crate::{Homogeneous, Piece};

/// A piece's contribution in degree d, as polynomial + ρ·yᵈ⁺¹/M + ρ′·yᵈ⁺¹/M′.
#[derive(Clone, Debug)]
pub struct PartialFractions {
    /// The polynomial, of degree d.
    pub polynomial: Homogeneous,
    /// ρ and ρ′.
    pub residues: [BigRational; 2],
}

impl PartialFractions {
    /// Splits the contribution of `piece` in this degree.
    pub fn new(piece: &Piece, degree: u32) -> Result<Self> {
        // In powers of y/x the two poles begin at yᵈ⁺¹, so the terms before that are the polynomial.
        let expansion = piece.contribution_part(degree)?;
        let leading = (0..=degree as i32)
            .map(|j| expansion.coefficient(j))
            .collect::<Result<Vec<_>>>()?;

        // Where M = 0 and y = 1, only the term td_d·M′ᵈ of the numerator is left.
        let factor = &td_coefficients(degree)?[degree as usize]
            * Exact::from(&piece.cone_det * piece.orientation());
        let residue = |pole: &Homogeneous, other: &Homogeneous| -> Result<BigRational> {
            let [a, b] = [pole.coefficient(0)?, pole.coefficient(1)?].map(Exact::from);
            if a.is_zero() {
                return Ok(BigRational::zero());
            }
            let x = -b / a;
            let other = Exact::from(other.evaluate(x.as_ratio(), Exact::from(1).as_ratio())?);
            Ok((&factor * x * other.pow(degree as i32 - 1)).into())
        };
        let [m, next_m] = piece.forms();
        let residues = [residue(m, next_m)?, residue(next_m, m)?];
        Ok(Self {
            polynomial: Homogeneous::new(degree as i32, 0, &leading)?,
            residues,
        })
    }
}
