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
use num_traits::Signed;
use todd_arith::integer::{Field, Primes, from_compact, power, residue, to_compact};
use todd_arith::linear::{Int, Vector, dot, transposed, unit};
use todd_arith::rational::{Exact, bernoulli_numbers, factorial, lcm};
use todd_arith::runtime::{Cost, limit};
use todd_arith::{BigInt, Result};
use todd_poly::Polynomial;

use super::{Expansion, Grid, Share, Side, VertexCone, chinese_remaindering};
use crate::cone::coset::Coset;
use crate::cone::simplicial::{MAX_DIMENSION, SimplicialCone, compact, dependent};
use crate::series::{ToddPart, weights_of};

/// The sum over the functionals θ + m with m in Zⁿ and ⟨m,vᵢ⟩ ≥ sᵢ, added over some lists s.
struct ShiftedSum {
    coset: Coset,
    rays: Vec<Vector>,
    corner: VertexCone,
    is_second: bool,
}

impl ShiftedSum {
    fn new(rays: Vec<Vector>, heights: &[Vector], is_second: bool) -> Result<Self> {
        Ok(Self {
            coset: Coset::default(),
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

    /// The coefficients of these powers of z along the lines through these points, each times the coset's denominator.
    fn along(
        &self,
        points: &[Vector],
        orders: RangeInclusive<i32>,
        fields: &[Field],
        steps: f64,
    ) -> Result<Option<Vec<u64>>> {
        let columns = transposed(&self.rays, self.rays.len());
        let scale = to_compact(&self.coset.denominator());
        let direction = |x: &Vector| {
            let linear = columns
                .iter()
                .map(|column| -dot(column, x) * &scale)
                .collect_vec();
            [vec![to_compact(self.coset.on(&linear).numer())], linear].concat()
        };
        self.with_plan(orders, |plan| {
            plan.run(fields, &points.iter().map(direction).collect_vec(), steps)
        })
    }

    /// The steps for this many lanes, unless they are hopeless.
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
    /// If a degree or the estimated cost exceeds the limits.
    pub fn todd_parts(&self, degrees: RangeInclusive<u32>) -> Result<Vec<Polynomial>> {
        let variables = (1..=self.rays.len()).map(|k| format!("x{k}")).collect_vec();
        self.parts_by_kernel(degrees)?
            .iter()
            .map(|part| Ok(part.to_polynomial(&variables)?.unwrap_or_default()))
            .collect()
    }
}

#[doc(hidden)]
impl SimplicialCone {
    /// The parts of these degrees, by the cocycle modulo primes.
    pub fn parts_by_kernel(&self, degrees: RangeInclusive<u32>) -> Result<Vec<ToddPart>> {
        self.parts_from(degrees, |indices| self.t_by_pieces(indices, &[], false))
    }

    /// The least integer heights of the functionals m − θ, for each set of the rays in `halved` on which m must be positive.
    fn apex_heights(&self, halved: &[usize]) -> Vec<Vector> {
        let bounds = compact(&self.rays)
            .iter()
            .map(|ray| -self.coset().on(ray))
            .collect_vec();
        let least = |k: usize, is_strict: bool| {
            to_compact(&if is_strict {
                bounds[k].floor() + 1
            } else {
                bounds[k].ceil()
            })
        };
        halved
            .iter()
            .powerset()
            .map(|strict| {
                (0..bounds.len())
                    .map(|k| least(k, strict.contains(&&k)))
                    .collect()
            })
            .collect()
    }

    /// About how many pieces there are.
    pub fn expected_pieces(&self) -> Result<f64> {
        Ok(ShiftedSum::new(
            compact(&self.rays),
            &[vec![Int::ZERO; self.rays.len()]],
            false,
        )?
        .with_plan(0..=0, |plan| plan.estimate(1.0))?
        .1)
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
            weights_of(indices, self.rays.len())?,
        );
        crate::cost::apexes(n, (halved.len() as f64).exp2())
            .admit("the sum over the faces of the cone")?;
        let heights = self.apex_heights(halved);
        let sum = ShiftedSum {
            coset: self.coset().clone(),
            ..ShiftedSum::new(compact(&self.rays), &heights, is_second)?
        };
        let scale = self.coset().denominator();
        // Each qʳ·Bᵣ(k/q) is an integer over L, so tᵣ·qⁿ⁻¹·Lⁿ is an integer; and |Bᵣ| ≤ r! gives |tᵣ| ≤ qᴺ·N!.
        // A coset with the denominator D needs a further factor Dᴺ, which comes from taking each point x times D.
        let common = bernoulli_numbers(*degrees.end())?[..=*degrees.end() as usize]
            .iter()
            .fold(BigInt::from(1), |common, b| lcm(&common, b.denom()));
        let denominator = power(&q, n as u32 - 1) * power(&common, (*degrees.end()).min(n as u32));
        let bound = &denominator
            * power(&(&q * &scale), *degrees.end())
            * factorial(*degrees.end())
            * heights.len();
        let primes = Primes::count_for(bound.bits() as f64);
        let grid = Grid::new(indices)?;
        let orders = *degrees.start() as i32 - n as i32..=*degrees.end() as i32 - n as i32;
        let steps = sum.admit(orders.clone(), primes, grid.size() as f64)?;
        let factor = to_compact(&(&denominator * &q * power(&scale, n as u32)));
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
        let below =
            |index: &Vec<u32>| &denominator * heights.len() * power(&scale, index.iter().sum());
        Ok(numerators
            .iter()
            .zip(indices)
            .map(|(top, index)| Exact::new(from_compact(top), below(index)))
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
                "{n} arguments exceed the limit of {}",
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
            ShiftedSum::new(rays, &heights, is_second)?,
            ShiftedSum::new(orthant, &heights, false)?,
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
