//! The Todd cocycle, literally: one Laurent series for each nonsingular cone, added up with signs.

use todd_arith::limits::check_degree;
use todd_arith::runtime::progress;
use todd_arith::{BigInt, Result};

use super::{Size, td_coefficients};
use crate::{Cone, Decomposition, Homogeneous, LaurentSeries, Piece, PowerSeries};

/// How many negative powers of x each part carries, so that they are seen to cancel.
///
/// A sum of the terms up to one ray has a single pole ρ·yᵈ⁺¹/M, which shows in the very first of them.
const POLES_SHOWN: i32 = 2;

/// Todd_σ = det(σ)·xy·Σ ± td(M)·td(M′)/(M·M′) over the nonsingular pieces of σ, up to `degree`.
///
/// For a determinant of b bits this takes O(b·degree³) operations on integers of O(b·degree) bits.
///
/// # Errors
/// If the degree or the estimated cost is past the limits.
pub fn todd_series(cone: &Cone, degree: u32) -> Result<PowerSeries> {
    Size::of_cone(cone).literal(0..=degree)?.admit("the literal expansion")?;
    let quadrant = quadrant_series(degree)?;
    let mut sum = LaurentSeries::new([], quadrant.precision())?;
    for piece in counted_pieces(cone) {
        let piece = piece?;
        sum = sum.plus(&LaurentSeries::from_fn(-2, sum.precision(), |d| piece.term(&quadrant.part(d)?))?)?;
    }
    sum.times_part(&det_xy(cone.det()))?.to_power_series() // fails if a pole survives
}

/// The homogeneous part of [`todd_series`] of this degree alone.
///
/// # Errors
/// If the degree or the estimated cost is past the limits.
pub fn todd_part(cone: &Cone, degree: u32) -> Result<Homogeneous> {
    Size::of_cone(cone).literal(degree..=degree)?.admit("the literal expansion")?;
    let quadrant = quadrant_part(degree)?;
    let sum = Homogeneous::sum(quadrant.degree(), counted_pieces(cone).map(|piece| piece?.term(&quadrant)))?;
    sum.times(&det_xy(cone.det()))?.to_polynomial()
}

/// S_σ = Todd_σ/(det(σ)·xy), from the Todd series up to `degree`: its parts run from −2 to `degree` − 2.
///
/// # Errors
/// As for [`todd_series`].
pub fn normalized_series(cone: &Cone, degree: u32) -> Result<LaurentSeries> {
    let factor = Homogeneous::monomial(1, 0, 0).divided_by(&det_xy(cone.det()), 0)?;
    todd_series(cone, degree)?.to_laurent_series()?.times_part(&factor)
}

impl Piece {
    /// One part of ± td(M)·td(M′)/(M·M′), from the same part of td(x)·td(y)/(xy).
    fn term(&self, quadrant: &Homogeneous) -> Result<Homogeneous> {
        let [m, next_m] = self.forms();
        let term = quadrant.substitute(m, next_m, quadrant.degree() + 2 + POLES_SHOWN)?;
        Ok(if self.counterclockwise { term } else { term.negated() })
    }

    /// What this piece adds to the Todd series of its cone: ± q·xy·td(M)·td(M′)/(M·M′), up to `degree`.
    ///
    /// # Errors
    /// If the degree or the estimated cost is past the limits.
    pub fn contribution(&self, degree: u32) -> Result<LaurentSeries> {
        Size::of_one_piece(&self.cone_det).literal(0..=degree)?.admit("the term of one cone")?;
        LaurentSeries::from_fn(0, degree as i32 + 1, |d| self.contribution_part(d as u32))
    }

    /// The part of the [`contribution`](Self::contribution) of this degree alone.
    ///
    /// # Errors
    /// If the degree or the estimated cost is past the limits.
    pub fn contribution_part(&self, degree: u32) -> Result<Homogeneous> {
        self.term(&quadrant_part(degree)?)?.times(&det_xy(&self.cone_det))
    }
}

fn det_xy(det: &BigInt) -> Homogeneous {
    Homogeneous::monomial(det.clone(), 1, 1)
}

/// The part of degree `degree` − 2 of td(x)·td(y)/(xy), the normalized series of the first quadrant.
fn quadrant_part(degree: u32) -> Result<Homogeneous> {
    let td = td_coefficients(check_degree("degree", degree)?)?;
    let products: Vec<_> = td.iter().zip(td.iter().rev()).map(|(a, b)| a * b).collect();
    Homogeneous::from_exact(degree as i32 - 2, -1, &products)
}

fn quadrant_series(degree: u32) -> Result<LaurentSeries> {
    LaurentSeries::from_fn(-2, degree as i32 - 1, |d| quadrant_part((d + 2) as u32))
}

/// The regular pieces, with progress reported. In this order each cancels the pole that the last one
/// left, so the partial sums stay small.
fn counted_pieces(cone: &Cone) -> impl Iterator<Item = Result<Piece>> + '_ {
    let total = cone.continued_fraction().len() as u64 + 1;
    cone.pieces(Decomposition::Regular)
        .zip(0..)
        .map(move |(piece, done)| progress(done, total).map(|()| piece))
}
