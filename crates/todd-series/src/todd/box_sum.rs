//! The definition in any dimension: tᵣ = (−1)ᴺ·qᴺ⁻ⁿ⁺¹·Σ Π B_{rᵢ}({kᵢ/q}), over the qⁿ⁻¹ lists kᵢ = ⟨m,vᵢ⟩ mod q.

use std::ops::RangeInclusive;

use itertools::Itertools;
use num_traits::ToPrimitive;
use todd_arith::Result;
use todd_arith::integer::{from_compact, residue, to_compact};
use todd_arith::linear::{Int, dot, hermite, logarithm, transposed};
use todd_arith::rational::Exact;
use todd_arith::runtime::{Cost, limit};

use super::points::t_over_s;
use crate::cone::SimplicialCone;
use crate::cone::simplicial::compact;
use crate::series::{Coefficient, ToddPart, admitted_indices, weights_of};

#[doc(hidden)]
impl SimplicialCone {
    /// All indices of these degrees, unless they are too many.
    pub fn indices(&self, degrees: RangeInclusive<u32>) -> Result<Vec<Vec<u32>>> {
        admitted_indices(self.rays.len(), degrees, self.det.bits() as f64)
    }

    /// The parts of these degrees, from a way to find the tᵣ of a list of indices.
    pub fn parts_from(
        &self,
        degrees: RangeInclusive<u32>,
        t: impl FnOnce(&[Vec<u32>]) -> Result<Vec<Exact>>,
    ) -> Result<Vec<ToddPart>> {
        let indices = self.indices(degrees)?;
        let by_degree = indices
            .iter()
            .zip(t(&indices)?)
            .chunk_by(|(index, _)| index.iter().sum::<u32>());
        let parts = by_degree.into_iter().map(|(degree, terms)| {
            ToddPart::new(
                self.rays.len(),
                degree,
                terms.map(|(_, t)| Coefficient::Number(t)).collect(),
            )
        });
        Ok(parts.collect())
    }

    /// The steps of [`t_by_definition`](Self::t_by_definition) for this many indices up to this weight.
    pub fn definition_steps(&self, indices: &[Vec<u32>]) -> f64 {
        let n = self.rays.len() as f64;
        let top = f64::from(indices.iter().flatten().copied().max().unwrap_or(0)) + 1.0;
        let bits = (self.det.bits() + self.coset().denominator().bits() - 1) as f64;
        let product = todd_arith::cost::multiplication_steps(top * bits, top * bits);
        (logarithm(&to_compact(&self.det)) * (n - 1.0)).exp2()
            * n
            * (indices.len() as f64 + top * top + 4.0)
            * 2.0
            * product
    }

    /// The same tᵣ from their definition, over the qⁿ⁻¹ lists kᵢ = ⟨m,vᵢ⟩ mod q; with `is_periodic` B₁ is the sawtooth.
    pub fn t_by_definition(&self, indices: &[Vec<u32>], is_periodic: bool) -> Result<Vec<Exact>> {
        weights_of(indices, self.rays.len())?;
        Cost::steps(self.definition_steps(indices)).admit("the defining sum")?;
        let (n, q) = (self.rays.len(), self.index());
        // The lists are a lattice that holds q·Zⁿ, and its Hermite form counts them off.
        let mut basis = transposed(&compact(&self.rays), n);
        hermite(&mut basis, n);
        let counts: Option<Vec<u64>> = (0..n)
            .map(|k| (&q / from_compact(&basis[k][k])).to_u64())
            .collect();
        let counts = counts.ok_or_else(|| {
            limit("the defining sum has a limit of 2^64 - 1 terms along each ray")
        })?;
        let columns = transposed(&basis, n);
        // A coset moves each list by ⟨θ,vᵢ⟩, so all are taken times its denominator.
        let scale = self.coset().denominator();
        let modulus = &q * &scale;
        let starts = compact(&self.rays)
            .iter()
            .map(|ray| (self.coset().on(ray) * Exact::from(&scale)).floor())
            .collect_vec();
        let point = |steps: Vec<u64>| {
            let steps = steps.into_iter().map(Int::from).collect_vec();
            columns
                .iter()
                .zip(&starts)
                .map(|(column, start)| {
                    residue(
                        &(from_compact(&dot(column, &steps)) * &scale + start),
                        &modulus,
                    )
                })
                .collect()
        };
        let points = counts
            .iter()
            .map(|&count| 0..count)
            .multi_cartesian_product()
            .map(point);
        let total = counts
            .iter()
            .fold(1u64, |total, &count| total.saturating_mul(count));
        let sums = super::points::bernoulli_sums(points, total, &modulus, indices, is_periodic)?;
        let factor = |index: &Vec<u32>| t_over_s(&Exact::from(&q), index);
        Ok(sums
            .into_iter()
            .zip(indices)
            .map(|(sum, index)| sum * factor(index))
            .collect())
    }
}
