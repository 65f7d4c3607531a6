//! S in the ambient coordinates, from the Todd series of simplicial cones: S(z) = Σ ± Todd(x)/(q·x₁⋯xₙ), where x are the
//! coordinates of z in the rays of each.

use std::ops::RangeInclusive;

use itertools::Itertools;
use num_traits::Zero;
use todd_arith::Result;
use todd_arith::linear::{dual_basis, logarithm};
use todd_arith::rational::Exact;
use todd_arith::runtime::{Cost, progress, share};
use todd_poly::poles::WithPoles;
use todd_poly::{Polynomial, Quotient};

use crate::cone::simplicial::{compact, dependent};
use crate::cone::{PointedCone, SimplicialCone};
use crate::cost;
use crate::decomposition::constant_vectors;
use crate::series::{ToddPart, ambient_variables, todd_variables};

/// A way to the parts of the Todd series of a simplicial cone.
pub(crate) type Expander<'a> =
    dyn Fn(&SimplicialCone, RangeInclusive<u32>) -> Result<Vec<ToddPart>> + 'a;

/// The parts of Σ ± S(z) over some simplicial cones. Their degrees count from the first part, whose degree is −n. The entries of z
/// may be variables or numbers.
pub fn sum_over_simplices(
    simplices: &[(i32, SimplicialCone)],
    z: &[Polynomial],
    degrees: RangeInclusive<u32>,
    expand: &Expander,
) -> Result<Vec<WithPoles>> {
    let mut sums = vec![WithPoles::default(); degrees.clone().count()];
    let variables = todd_variables(z.len());
    for ((sign, cone), done) in simplices.iter().zip(0..) {
        progress(done, simplices.len() as u64)?;
        let (_, duals) = dual_basis(&compact(cone.rays()))?.ok_or_else(dependent)?;
        let scale = Polynomial::from(Exact::new(1, cone.index()));
        let coordinate = |dual: &Vec<Polynomial>| {
            dual.iter().zip(z).map(|(a, b)| a * b).sum::<Polynomial>() * &scale
        };
        let x = variables
            .iter()
            .map(String::as_str)
            .zip(constant_vectors(&duals).iter().map(coordinate))
            .collect_vec();
        let parts = share(done, simplices.len() as u64, || {
            expand(cone, degrees.clone())
        })?;
        for (sum, part) in sums.iter_mut().zip(parts) {
            let todd = part
                .to_polynomial(&variables)?
                .unwrap_or_else(Polynomial::zero)
                .substitute(&x)?;
            let numerator = WithPoles::from(todd * &scale * Polynomial::from(i64::from(*sign)));
            *sum = sum.plus(
                &x.iter()
                    .try_fold(numerator, |term, (_, form)| term.over(form))?,
            )?;
        }
    }
    sums.into_iter().map(WithPoles::cancelled).collect()
}

impl PointedCone {
    /// The homogeneous parts of S(z) = Σ e^(−⟨m,z⟩) as rational functions of z1 … zn, over the m of the coset that are nowhere
    /// negative on the cone. The degrees count from the first part, whose degree is −n.
    ///
    /// # Errors
    /// If a degree or the estimated cost exceeds the limits.
    pub fn ambient_parts(&self, degrees: RangeInclusive<u32>) -> Result<Vec<Quotient>> {
        self.ambient_parts_by(degrees, &SimplicialCone::parts_by_kernel)?
            .iter()
            .map(WithPoles::to_quotient)
            .collect()
    }

    /// The same with their poles kept apart, from any way to the series of a simplicial cone.
    #[doc(hidden)]
    pub fn ambient_parts_by(
        &self,
        degrees: RangeInclusive<u32>,
        expand: &Expander,
    ) -> Result<Vec<WithPoles>> {
        self.ambient_cost(self.dual().len() + 1 - self.dimension(), degrees.clone())?
            .admit("the series")?;
        let simplices = self.simplices_of_dual()?;
        self.ambient_cost(simplices.len(), degrees.clone())?
            .admit("the series")?;
        let z = ambient_variables(self.dimension())
            .iter()
            .map(|name| Polynomial::symbol(name))
            .collect_vec();
        sum_over_simplices(&simplices, &z, degrees, expand)
    }

    /// Of adding the series of this many simplicial cones, whose poles are those of the whole.
    fn ambient_cost(&self, simplices: usize, degrees: RangeInclusive<u32>) -> Result<Cost> {
        todd_arith::limits::check_degree("degree", *degrees.end())?;
        let bits = compact(self.dual())
            .iter()
            .flatten()
            .map(logarithm)
            .fold(1.0, f64::max);
        let (n, count) = (self.dimension(), simplices as f64);
        let costs = [
            cost::piece_terms(n, count, degrees.clone(), bits),
            cost::rational_sum(n, count, self.dual().len() as f64, degrees, bits),
        ];
        Ok(Cost {
            bytes: costs[1].bytes,
            ..costs.into_iter().sum()
        })
    }
}
