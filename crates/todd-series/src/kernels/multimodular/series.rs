//! The Todd series of a cone in any dimension.
//!
//! With ε the sign of a piece, and M₁ … Mₙ the coordinates of Σ xᵢvᵢ in its rays,
//!
//! ```text
//! Todd(x) = q·x₁⋯xₙ·Σ ε·Π td(Mⱼ)/Mⱼ = q·x₁⋯xₙ·Σₘ exp(−Σ xᵢ⟨m,vᵢ⟩),
//! ```
//!
//! where m runs over the functionals with each ⟨m,vᵢ⟩ ≥ 0. One term has poles, so the sum is formed along lines x = zc.

use std::ops::RangeInclusive;

use itertools::Itertools;
use num_traits::{Signed, ToPrimitive};
use todd_arith::cost::euclid_steps;
use todd_arith::integer::{Field, Primes, from_compact, power, residue, to_compact};
use todd_arith::limits::check_degree;
use todd_arith::linear::{Int, Vector, dot, hermite, logarithm, transposed, unit};
use todd_arith::rational::{Exact, bernoulli_numbers, factorial, lcm};
use todd_arith::runtime::{Cost, invalid, limit};
use todd_arith::{BigInt, Result};
use todd_poly::Polynomial;

use super::{Expansion, Grid, Share, Side, VertexCone, chinese_remaindering};
use crate::cone::simplicial::{MAX_DIMENSION, SimplicialCone, compact, dependent};
use crate::series::indices_of;

/// The sum over the functionals with ⟨m,vᵢ⟩ ≥ sᵢ, added over some lists s.
struct Sum {
    rays: Vec<Vector>,
    corner: VertexCone,
    is_second: bool,
}

impl Sum {
    fn new(rays: Vec<Vector>, heights: &[Vector], is_second: bool) -> Result<Self> {
        Ok(Self {
            corner: VertexCone::new(rays.clone())?.at_each(heights),
            rays,
            is_second,
        })
    }

    fn with_plan<T>(&self, orders: RangeInclusive<i32>, work: impl FnOnce(&Expansion) -> T) -> T {
        let corner = |_| Ok(self.corner.clone());
        let Self { is_second, .. } = *self;
        work(&Expansion {
            dimension: self.rays.len(),
            count: 1,
            corner: &corner,
            orders,
            side: Some(Side::Dual),
            is_second,
            share: Share::WHOLE,
        })
    }

    /// The coefficients of these powers of z along the lines through these points.
    fn along(
        &self,
        points: &[Vector],
        orders: RangeInclusive<i32>,
        fields: &[Field],
        steps: f64,
    ) -> Result<Option<Vec<u64>>> {
        let columns = transposed(&self.rays, self.rays.len());
        let direction = |x: &Vector| {
            [Int::ZERO]
                .into_iter()
                .chain(columns.iter().map(|column| -dot(column, x)))
                .collect()
        };
        self.with_plan(orders, |plan| {
            plan.run(fields, &points.iter().map(direction).collect_vec(), steps)
        })
    }

    /// The steps for so many lanes, unless they are hopeless.
    fn admit(&self, orders: RangeInclusive<i32>, primes: f64, points: f64) -> Result<f64> {
        let (cost, _) = self.with_plan(orders, |plan| plan.estimate(primes * points))?;
        let lifting = Cost {
            steps: primes * (1e5 + points * primes * 30.0),
            bytes: 0.0,
        };
        [cost, lifting]
            .into_iter()
            .sum::<Cost>()
            .admit("the sum over the pieces of the cone")
            .map(|()| cost.steps)
    }
}

impl SimplicialCone {
    /// The homogeneous parts of these degrees of the Todd series, as polynomials in x1 … xn; xi goes with the i-th ray.
    ///
    /// # Errors
    /// If a degree or the estimated cost is past the limits.
    pub fn todd_parts(&self, degrees: RangeInclusive<u32>) -> Result<Vec<Polynomial>> {
        let indices = self.indices(degrees)?;
        let term = |(index, t): (&Vec<u32>, Exact)| {
            let mut powers = index
                .iter()
                .zip(1..)
                .map(|(&r, k)| Polynomial::symbol(&format!("x{k}")).pow(r));
            let coefficient =
                t / Exact::from(index.iter().map(|&r| factorial(r)).product::<BigInt>());
            Ok((
                index.iter().sum::<u32>(),
                powers.fold_ok(Polynomial::from(coefficient), |term, power| term * power)?,
            ))
        };
        let terms = indices
            .iter()
            .zip(self.t_by_pieces(&indices, &[], false)?)
            .map(term)
            .collect::<Result<Vec<_>>>()?;
        Ok(terms
            .chunk_by(|a, b| a.0 == b.0)
            .map(|part| part.iter().map(|(_, term)| term.clone()).sum())
            .collect())
    }
}

#[doc(hidden)]
impl SimplicialCone {
    /// All indices of these degrees, unless they are too many.
    pub fn indices(&self, degrees: RangeInclusive<u32>) -> Result<Vec<Vec<u32>>> {
        let n = self.rays.len();
        let top = f64::from(check_degree("degree", u64::from(*degrees.end()))?);
        let count: f64 = (1..=n).map(|k| (top + k as f64) / k as f64).product();
        let bits = top * (self.det.bits() as f64 + (top + 2.0).log2());
        Cost {
            steps: count * euclid_steps(bits),
            bytes: count * (200.0 + 30.0 * n as f64 + bits),
        }
        .admit("the series")?;
        Ok(degrees.flat_map(|degree| indices_of(n, degree)).collect())
    }

    /// About how many pieces there are.
    pub fn expected_pieces(&self) -> Result<f64> {
        Ok(Sum::new(
            compact(&self.rays),
            &[vec![Int::ZERO; self.rays.len()]],
            false,
        )?
        .with_plan(0..=0, |plan| plan.estimate(1.0))?
        .1)
    }

    fn check_indices(&self, indices: &[Vec<u32>]) -> Result<RangeInclusive<u32>> {
        if let Some(index) = indices.iter().find(|index| index.len() != self.rays.len()) {
            return Err(invalid(format!(
                "an index has {} entries, but there are {} rays",
                index.len(),
                self.rays.len()
            )));
        }
        let weights = indices
            .iter()
            .map(|index| index.iter().map(|&r| u64::from(r)).sum::<u64>());
        let (low, high) = weights
            .minmax()
            .into_option()
            .ok_or_else(|| invalid("the range of degrees is empty"))?;
        Ok(low as u32
            ..=check_degree("weight with the dimension", high + self.rays.len() as u64)?
                - self.rays.len() as u32)
    }

    /// The tᵣ = (−1)ᴺ·qᴺ⁻ⁿ⁺¹·Σ Π B_{rᵢ}(kᵢ/q) by the cocycle. Along the rays in `halved`, a functional that vanishes
    /// there counts half, which makes B₁ the sawtooth. With `is_second`, other pieces and other primes are used.
    pub fn t_by_pieces(
        &self,
        indices: &[Vec<u32>],
        halved: &[usize],
        is_second: bool,
    ) -> Result<Vec<Exact>> {
        let (n, q, degrees) = (
            self.rays.len(),
            self.det.abs(),
            self.check_indices(indices)?,
        );
        crate::cost::apexes(n, (halved.len() as f64).exp2())
            .admit("the sum over the faces of the cone")?;
        let heights = halved
            .iter()
            .powerset()
            .map(|open| {
                (0..n)
                    .map(|k| u8::from(open.contains(&&k)).into())
                    .collect()
            })
            .collect_vec();
        let sum = Sum::new(compact(&self.rays), &heights, is_second)?;
        // Each qʳ·Bᵣ(k/q) is an integer over L, so tᵣ·qⁿ⁻¹·Lⁿ is an integer; and |Bᵣ| ≤ r! gives |tᵣ| ≤ qᴺ·N!.
        let common = bernoulli_numbers(*degrees.end())?[..=*degrees.end() as usize]
            .iter()
            .fold(BigInt::from(1), |common, b| lcm(&common, b.denom()));
        let denominator = power(&q, n as u32 - 1) * power(&common, (*degrees.end()).min(n as u32));
        let bound =
            &denominator * power(&q, *degrees.end()) * factorial(*degrees.end()) * heights.len();
        let primes = Primes::count_for(bound.bits() as f64);
        let grid = Grid::new(indices)?;
        let orders = *degrees.start() as i32 - n as i32..=*degrees.end() as i32 - n as i32;
        let steps = sum.admit(orders.clone(), primes, grid.size() as f64)?;
        let factor = to_compact(&(&denominator * &q));
        let numerators = chinese_remaindering(primes, is_second, |fields, seed| {
            let points = grid.points(seed);
            let Some(values) = sum.along(&points, orders.clone(), fields, steps)? else {
                return Ok(None);
            };
            let factors = points
                .iter()
                .map(|x| x.iter().product::<Int>() * &factor)
                .collect_vec();
            let factors = fields
                .iter()
                .flat_map(|f| factors.iter().map(|factor| f.of(factor)))
                .collect_vec();
            let value = |k: usize, point: usize, degree: u32| {
                let (lane, order) = (
                    k * points.len() + point,
                    (degree - degrees.start()) as usize,
                );
                fields[k].mul(
                    factors[lane],
                    values[lane * degrees.clone().count() + order],
                )
            };
            grid.coefficients(fields, seed, value).map(Some)
        })?;
        Ok(numerators
            .into_iter()
            .map(|top| Exact::new(from_compact(&top), &denominator * heights.len()))
            .collect())
    }

    /// The steps of [`t_by_definition`](Self::t_by_definition) for so many indices up to this weight.
    pub fn definition_steps(&self, indices: &[Vec<u32>]) -> f64 {
        let n = self.rays.len() as f64;
        let top = f64::from(indices.iter().flatten().copied().max().unwrap_or(0)) + 1.0;
        let product = todd_arith::cost::multiplication_steps(
            top * self.det.bits() as f64,
            top * self.det.bits() as f64,
        );
        (logarithm(&to_compact(&self.det)) * (n - 1.0)).exp2()
            * n
            * (indices.len() as f64 + top * top + 4.0)
            * 2.0
            * product
    }

    /// The same tᵣ from their definition, over the qⁿ⁻¹ lists kᵢ = ⟨m,vᵢ⟩ mod q; with `is_periodic` B₁ is the sawtooth.
    pub fn t_by_definition(&self, indices: &[Vec<u32>], is_periodic: bool) -> Result<Vec<Exact>> {
        self.check_indices(indices)?;
        Cost::steps(self.definition_steps(indices)).admit("the defining sum")?;
        let (n, q) = (self.rays.len(), self.det.abs());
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
        let point = |steps: Vec<u64>| {
            let steps = steps.into_iter().map(Int::from).collect_vec();
            columns
                .iter()
                .map(|column| residue(&from_compact(&dot(column, &steps)), &q))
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
        let sums = crate::todd::points::bernoulli_sums(points, total, &q, indices, is_periodic)?;
        let factor = |index: &Vec<u32>| {
            Exact::from(-&q).pow(index.iter().sum::<u32>() as i32)
                * Exact::from(&q).pow(1 - n as i32)
        };
        Ok(sums
            .into_iter()
            .zip(indices)
            .map(|(sum, index)| sum * factor(index))
            .collect())
    }

    /// Σ_s Σ_ζ Π ζ^(aᵢsᵢ)/(1 − ζ^aᵢ), over the lists s and the p-th roots of unity ζ ≠ 1, for aᵢ prime to p.
    ///
    /// The cone on e₁ … eₙ₋₁ and (−a₁/aₙ, …, −aₙ₋₁/aₙ, p) has these roots as its group. So this is the constant term
    /// of p times its sum, less that of the root 1, which is the sum of the first orthant.
    pub fn sum_over_roots(
        p: &BigInt,
        a: &[BigInt],
        heights: &[Vec<BigInt>],
        is_second: bool,
    ) -> Result<Exact> {
        let n = a.len();
        let inverse = a
            .last()
            .and_then(|last| todd_arith::euclid::inverse_mod(last, p))
            .ok_or_else(dependent)?;
        if n > MAX_DIMENSION {
            return Err(limit(format!(
                "{n} arguments are past the limit of {}",
                MAX_DIMENSION
            )));
        }
        let orthant = (0..n).map(|k| unit(n, k)).collect_vec();
        let mut rays = orthant.clone();
        rays[n - 1] = a[..n - 1]
            .iter()
            .map(|a| residue(&(-a * &inverse), p))
            .chain([p.clone()])
            .map(|entry| to_compact(&entry))
            .collect();
        let heights = compact(heights);
        let [whole, trivial] = [
            Sum::new(rays, &heights, is_second)?,
            Sum::new(orthant, &heights, false)?,
        ];
        // Each 1/(1 − ζ) is an algebraic integer over p, and at most p in size.
        let denominator = power(p, n as u32);
        let primes = Primes::count_for(
            ((2 * n + 1) as u64 * p.bits()) as f64 + (heights.len() as f64).log2(),
        );
        let steps = whole.admit(0..=0, primes, 1.0)?;
        let [order, factor] = [p, &denominator].map(to_compact);
        let top = chinese_remaindering(primes, is_second, |fields, seed| {
            let point = Grid::new(&[vec![0; n]])?.points(seed);
            let both = whole
                .along(&point, 0..=0, fields, steps)?
                .zip(trivial.along(&point, 0..=0, fields, 0.0)?);
            let value = |((f, whole), trivial): ((&Field, u64), u64)| {
                f.mul(f.sub(f.mul(f.of(&order), whole), trivial), f.of(&factor))
            };
            Ok(both.map(|(whole, trivial)| {
                vec![fields.iter().zip(whole).zip(trivial).map(value).collect()]
            }))
        })?;
        Ok(Exact::new(from_compact(&top[0]), denominator))
    }
}
