//! The cocycle in the plane, on dense lists of coefficients: each piece gives a Laurent series in y/x, and these are added with
//! their signs. It is the sum of [`crate::todd`], with each pole expanded in place of being kept as a factor.

use todd_arith::limits::check_degree;
use todd_arith::rational::Exact;
use todd_arith::runtime::{progress, share};
use todd_arith::{BigInt, Result};

use crate::cost::Size;
use crate::todd::td::shifted_td;
use crate::{Cone, Decomposition, Homogeneous, LaurentSeries, Piece, PowerSeries};

/// How many negative powers of x each part carries, so that they are seen to cancel.
///
/// A sum of the terms up to one ray has a single pole ρ·yᵈ⁺¹/M, which shows in the very first of them.
const POLES_SHOWN: i32 = 2;

/// The part of a quadrant's series at the linear forms of a piece, with its poles expanded in powers of y/x.
fn at_forms(quadrant: &Homogeneous, [m, next_m]: &[Homogeneous; 2]) -> Result<Homogeneous> {
    quadrant.substitute(m, next_m, quadrant.degree() + 2 + POLES_SHOWN)
}

/// The Todd series of a cone up to `degree`, by the literal cocycle.
///
/// For a determinant of b bits this takes O(b·degree³) operations on integers of O(b·degree) bits.
///
/// ```
/// use todd_series::{Cone, todd_series};
///
/// assert_eq!(todd_series(&Cone::standard(3, 7)?, 4)?.t(2, 2)?.to_string(), "289/36");
/// # Ok::<(), todd_series::Error>(())
/// ```
///
/// # Errors
/// If the degree or the estimated cost exceeds the limits.
pub fn todd_series(cone: &Cone, degree: u32) -> Result<PowerSeries> {
    cone.size()
        .literal(0..=degree)?
        .admit("the literal expansion")?;
    let parts = (0..=degree).map(|d| share(d.into(), u64::from(degree) + 1, || todd_part(cone, d)));
    PowerSeries::new(parts.collect::<Result<Vec<_>>>()?, degree)
}

/// The homogeneous part of [`todd_series`] of this degree alone.
///
/// ```
/// use todd_series::{Cone, todd_part};
///
/// assert_eq!(todd_part(&Cone::standard(3, 7)?, 1)?.to_string(), "1/2*x + 1/2*y");
/// # Ok::<(), todd_series::Error>(())
/// ```
///
/// # Errors
/// If the degree or the estimated cost exceeds the limits.
pub fn todd_part(cone: &Cone, degree: u32) -> Result<Homogeneous> {
    let size = cone.size();
    size.literal(degree..=degree)?
        .admit("the literal expansion")?;
    let unshifted = quadrant_part(degree, &Default::default())?;
    // Each piece cancels the pole that the last one left, so the partial sums stay small.
    let mut sum = Homogeneous::zero(degree as i32 - 2);
    for (piece, done) in cone.pieces(Decomposition::Regular).zip(0..) {
        progress(done, size.pieces as u64)?;
        let shifted = (!cone.shift().is_integral())
            .then(|| quadrant_part(degree, &piece.heights))
            .transpose()?;
        let term = at_forms(shifted.as_ref().unwrap_or(&unshifted), piece.forms())?;
        sum = if piece.orientation() > 0 {
            sum + term
        } else {
            sum - term
        };
    }
    (sum * det_xy(cone.det())).without_poles()
}

/// S_σ = Todd_σ/(det(σ)·xy), from the Todd series up to `degree`: its parts run from −2 to `degree` − 2.
///
/// ```
/// use todd_series::{Cone, normalized_series};
///
/// assert_eq!(normalized_series(&Cone::standard(3, 7)?, 2)?.coefficient(-1, -1)?.to_string(), "1/7");
/// # Ok::<(), todd_series::Error>(())
/// ```
///
/// # Errors
/// As for [`todd_series`].
pub fn normalized_series(cone: &Cone, degree: u32) -> Result<LaurentSeries> {
    let factor = Homogeneous::monomial(1, 0, 0).divided_by(&det_xy(cone.det()), 0)?;
    todd_series(cone, degree)?
        .to_laurent_series()?
        .times_part(&factor)
}

impl Piece {
    /// What this piece adds to the Todd series of its cone: ± q·xy·td(M)·td(M′)/(M·M′), up to `degree`.
    ///
    /// # Errors
    /// If the degree or the estimated cost exceeds the limits.
    pub fn contribution(&self, degree: u32) -> Result<LaurentSeries> {
        Size::of_one_piece(&self.cone_det)
            .literal(0..=degree)?
            .admit("the term of one cone")?;
        LaurentSeries::from_fn(0, degree as i32 + 1, |d| self.contribution_part(d as u32))
    }

    /// The part of the [`contribution`](Self::contribution) of this degree alone.
    ///
    /// # Errors
    /// If the degree or the estimated cost exceeds the limits.
    pub fn contribution_part(&self, degree: u32) -> Result<Homogeneous> {
        let term = at_forms(&quadrant_part(degree, &self.heights)?, self.forms())?;
        term.times(&det_xy(&(&self.cone_det * self.orientation())))
    }
}

fn det_xy(det: &BigInt) -> Homogeneous {
    Homogeneous::monomial(det.clone(), 1, 1)
}

/// The part of degree `degree` − 2 of td(x; θ′)·td(y; θ)/(xy), the normalized series of the first quadrant.
fn quadrant_part(degree: u32, [first, second]: &[Exact; 2]) -> Result<Homogeneous> {
    let degree = check_degree("degree", degree)?;
    let (of_x, of_y) = (shifted_td(degree, second)?, shifted_td(degree, first)?);
    let products: Vec<_> = of_y
        .iter()
        .zip(of_x.iter().rev())
        .map(|(a, b)| a * b)
        .collect();
    Homogeneous::from_exact(degree as i32 - 2, -1, &products)
}
