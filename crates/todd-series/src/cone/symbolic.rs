//! Plane cones whose partial quotients are polynomials.

use num_traits::{One, Zero};
use todd_arith::Result;
use todd_arith::runtime::invalid;
use todd_poly::Polynomial;

/// The cones from (1, 0) to (p, q) with q/p = [a₁; …, aₙ], for all values at which each aₖ is a positive integer.
///
/// ```
/// use todd_series::SymbolicCone;
///
/// let cone = SymbolicCone::new(vec!["a".parse()?, "b".parse()?])?;
/// assert_eq!(cone.normal_form().1.to_string(), "a*b + 1");
/// let xy = cone.todd_part(2)?.coefficient_of("x", 1).coefficient_of("y", 1);
/// assert_eq!(xy, "(a^2*b - a*b^2 + 3*a*b + 3)/12".parse()?);
/// # Ok::<(), todd_series::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SymbolicCone {
    quotients: Vec<Polynomial>,
    /// (pₖ, qₖ) for k = −1 … n.
    rays: Vec<[Polynomial; 2]>,
}

impl SymbolicCone {
    /// The cone with these partial quotients.
    ///
    /// # Errors
    /// If one is never a positive integer on its face, or has x or y in it; or if p and q would be too large.
    pub fn new(quotients: Vec<Polynomial>) -> Result<Self> {
        for quotient in &quotients {
            if quotient.variables().any(|name| ["x", "y"].contains(&name)) {
                return Err(invalid(
                    "x and y are the variables of the series; give the symbols other names",
                ));
            }
            let is_fraction = quotient.degree() == 0 && !quotient.is_integral();
            if is_fraction || !(-quotient).has_negative_coefficient() {
                return Err(invalid(format!(
                    "a partial quotient must be a positive integer, which {quotient:.60} is not"
                )));
            }
        }
        crate::cost::symbolic(&quotients, 1..=1, false)?.admit("the cone with symbols")?;
        let mut rays = vec![
            [Polynomial::one(), Polynomial::zero()],
            [Polynomial::zero(), Polynomial::one()],
        ];
        for (k, quotient) in quotients.iter().enumerate() {
            let next = |c: usize| Ok(&rays[k][c] + quotient.checked_mul(&rays[k + 1][c])?);
            rays.push([next(0)?, next(1)?]);
        }
        Ok(Self { quotients, rays })
    }

    /// a₁ … aₙ.
    pub fn quotients(&self) -> &[Polynomial] {
        &self.quotients
    }

    /// p and q.
    pub fn normal_form(&self) -> (&Polynomial, &Polynomial) {
        let [p, q] = &self.rays[self.rays.len() - 1];
        (p, q)
    }

    /// p* = (−1)ⁿ⁻¹·qₙ₋₁, an inverse of p modulo q.
    pub fn inverse(&self) -> Polynomial {
        let [_, previous] = &self.rays[self.rays.len() - 2];
        if self.quotients.len() % 2 == 1 {
            previous.clone()
        } else {
            -previous
        }
    }

    /// The rays (pₖ, qₖ) of its regular decomposition, for k = −1 … n.
    pub(crate) fn convergents(&self) -> &[[Polynomial; 2]] {
        &self.rays
    }
}
