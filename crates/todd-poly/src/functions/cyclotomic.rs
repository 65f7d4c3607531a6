//! Exact numbers in a field of roots of unity.
//!
//! A number is Σ cₖ·ζᵏ over k mod n, for ζ = e^(2πi/n). For each prime p of n the p roots ζ^(k + jn/p) add up to
//! 0. If pᵃ exactly divides n, just one of them has the leading digit p − 1 in k mod pᵃ, and writing that one by
//! the others changes no digit of another prime. The φ(n) roots that remain are a basis which holds 1, so in it
//! a number is 0, or rational, on its face.

use itertools::Itertools;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use todd_arith::integer::{multiply, prime_powers};
use todd_arith::rational::{Enclosure, Exact, cosines, lcm};
use todd_arith::runtime::{checkpoint, limit};
use todd_arith::{BigInt, Result, gcd};

use super::meter::Meter;
use crate::cost::cyclotomic_steps;

/// The highest degree φ(n) of a field.
pub const MAX_FIELD_DEGREE: u64 = 8192;

/// Σ numeratorsₖ·ζᵏ / denominator, where n is the number of numerators.
#[derive(Clone, Debug)]
pub struct Cyclotomic {
    numerators: Vec<BigInt>,
    denominator: BigInt,
}

/// The order as a length, unless its field exceeds the limit.
pub(super) fn check_order(n: &BigInt) -> Result<usize> {
    let degree = |powers: Vec<(u64, u32)>| {
        powers
            .iter()
            .map(|&(p, a)| (p - 1) * p.pow(a - 1))
            .product::<u64>()
    };
    match usize::try_from(n) {
        Ok(order) if order < 1 << 30 && degree(prime_powers(n)?) <= MAX_FIELD_DEGREE => Ok(order),
        _ => Err(limit(format!(
            "the field of the roots of unity of order {} exceeds the limit of degree {MAX_FIELD_DEGREE}",
            todd_arith::integer::brief(n)
        ))),
    }
}

impl Cyclotomic {
    /// Σ c·ζᵏ / denominator for terms (k, c), and a positive denominator.
    pub(super) fn new(
        n: usize,
        terms: impl IntoIterator<Item = (usize, BigInt)>,
        denominator: BigInt,
    ) -> Self {
        let mut numerators = vec![BigInt::zero(); n];
        terms.into_iter().for_each(|(k, c)| numerators[k % n] += c);
        Self {
            numerators,
            denominator,
        }
        .reduced()
    }

    pub(super) fn rational(value: &Exact) -> Self {
        Self {
            numerators: vec![value.numer().clone()],
            denominator: value.denom().clone(),
        }
    }

    fn order(&self) -> usize {
        self.numerators.len()
    }

    fn terms(&self) -> impl Iterator<Item = (usize, &BigInt)> + Clone {
        self.numerators
            .iter()
            .enumerate()
            .filter(|(_, c)| !c.is_zero())
    }

    /// The terms as powers of a root of this order, which is a multiple of ours.
    fn terms_in(&self, n: usize) -> impl Iterator<Item = (usize, &BigInt)> + Clone {
        self.terms().map(move |(k, c)| (k * (n / self.order()), c))
    }

    /// In the basis, in lowest terms, and with the least order that the exponents show.
    fn reduced(mut self) -> Self {
        let n = self.order();
        for (p, a) in prime_powers(&n.into()).unwrap_or_default() {
            let (p, below) = (p as usize, p.pow(a - 1) as usize);
            for k in (0..n).filter(|k| k / below % p == p - 1) {
                let c = std::mem::take(&mut self.numerators[k]);
                (1..if c.is_zero() { 1 } else { p })
                    .for_each(|j| self.numerators[(k + j * (n / p)) % n] -= &c);
            }
        }
        let step = self.terms().fold(n, |step, (k, _)| step.gcd(&k));
        if step > 1 {
            return Self {
                numerators: self.numerators.into_iter().step_by(step).collect(),
                ..self
            }
            .reduced();
        }
        let common = self
            .terms()
            .fold(self.denominator.clone(), |common, (_, c)| gcd(&common, c));
        if !common.is_one() {
            self.numerators
                .iter_mut()
                .chain([&mut self.denominator])
                .for_each(|c| *c /= &common);
        }
        self
    }

    pub(super) fn to_rational(&self) -> Option<Exact> {
        (self.order() == 1)
            .then(|| Exact::new(self.numerators[0].clone(), self.denominator.clone()))
    }

    pub(super) fn bits(&self) -> u64 {
        self.numerators
            .iter()
            .map(BigInt::bits)
            .fold(self.denominator.bits(), u64::max)
    }

    /// The order of a field that holds both.
    fn common_order(&self, other: &Self, meter: &mut Meter) -> Result<usize> {
        let n = check_order(&lcm(&self.order().into(), &other.order().into()))?;
        meter.spend_on((self.bits() + other.bits()) as f64)?;
        meter.spend(
            cyclotomic_steps([n, 6], self.bits().max(other.bits()) as f64),
            "the arithmetic with roots of unity",
        )?;
        Ok(n)
    }

    pub(super) fn negated(mut self) -> Self {
        self.numerators
            .iter_mut()
            .for_each(|c| *c = -std::mem::take(c));
        self
    }

    pub(super) fn plus(&self, other: &Self, meter: &mut Meter) -> Result<Self> {
        let n = self.common_order(other, meter)?;
        let ours = self.terms_in(n).map(|(k, c)| (k, c * &other.denominator));
        let theirs = other.terms_in(n).map(|(k, c)| (k, c * &self.denominator));
        Ok(Self::new(
            n,
            ours.chain(theirs),
            &self.denominator * &other.denominator,
        ))
    }

    pub(super) fn times(&self, other: &Self, meter: &mut Meter) -> Result<Self> {
        let n = self.common_order(other, meter)?;
        let counts = [self.terms().count(), other.terms().count()];
        meter.spend(
            cyclotomic_steps(counts, self.bits().max(other.bits()) as f64),
            "the arithmetic with roots of unity",
        )?;
        let theirs = other.terms_in(n).collect_vec();
        let mut numerators = vec![BigInt::zero(); n];
        for (k, a) in self.terms_in(n) {
            checkpoint()?;
            theirs
                .iter()
                .for_each(|(l, b)| numerators[(k + l) % n] += multiply(a, b));
        }
        Ok(Self {
            numerators,
            denominator: multiply(&self.denominator, &other.denominator),
        }
        .reduced())
    }

    /// The image under ζ → ζᵍ.
    fn conjugate(&self, g: usize) -> Self {
        Self::new(
            self.order(),
            self.terms().map(|(k, c)| (k * g, c.clone())),
            self.denominator.clone(),
        )
    }

    /// The product of the images under g, g², …, gᵐ mod n, for m ≥ 1, by doubling.
    fn conjugates(&self, g: usize, m: usize, n: usize, meter: &mut Meter) -> Result<Self> {
        if m == 1 {
            return Ok(self.conjugate(g));
        }
        let g_to = |e: usize| (0..e).fold(1, |power, _| power * g % n);
        let half = self.conjugates(g, m / 2, n, meter)?;
        let even = half.times(&half.conjugate(g_to(m / 2)), meter)?;
        if m % 2 == 1 {
            even.times(&self.conjugate(g_to(m)), meter)
        } else {
            Ok(even)
        }
    }

    /// The inverse of a number that is not 0: the product of its other conjugates, over its norm.
    ///
    /// `norm` is the product of the conjugates under a subgroup, which grows by one generator at a time.
    pub(super) fn inverse(&self, meter: &mut Meter) -> Result<Self> {
        let n = self.order();
        let mut subgroup = std::collections::BTreeSet::from([1]);
        let mut norm = self.clone();
        let mut others = Self::rational(&Exact::one());
        for g in (2..n).rev().filter(|g| g.gcd(&n) == 1) {
            let cosets = std::iter::successors(Some(g), |power| Some(power * g % n))
                .take_while(|power| !subgroup.contains(power))
                .collect_vec();
            if cosets.is_empty() {
                continue;
            }
            subgroup.extend(
                subgroup
                    .iter()
                    .cartesian_product(&cosets)
                    .map(|(h, power)| h * power % n)
                    .collect_vec(),
            );
            // What g fixes already needs no further factors; so it is with −1 and a real number.
            if norm
                .conjugate(g)
                .plus(&norm.clone().negated(), meter)?
                .terms()
                .next()
                .is_some()
            {
                let further = norm.conjugates(g, cosets.len(), n, meter)?;
                norm = norm.times(&further, meter)?;
                others = others.times(&further, meter)?;
            }
        }
        let norm = norm
            .to_rational()
            .ok_or_else(|| todd_arith::runtime::mismatch("a norm is not rational"))?;
        others.times(&Self::rational(&norm.pow(-1)), meter)
    }

    /// The real part, within 2⁻ᵇⁱᵗˢ times the sum of the coefficients' sizes.
    pub(super) fn enclose(&self, bits: u64) -> Result<Enclosure> {
        let cosines = cosines(self.order(), bits + 1)?;
        let middle: BigInt = self.terms().map(|(k, c)| multiply(c, &cosines[k])).sum();
        let error: BigInt = self.terms().map(|(_, c)| c.abs() * 2).sum();
        Ok([&middle - &error, middle + error]
            .map(|end| Exact::new(end, &self.denominator << (bits + 1))))
    }

    /// The real part as Σ c·cos(π·angle), in pairs (c, angle) with distinct angles from 0 to below 1/2.
    pub fn cosine_terms(&self) -> Vec<(Exact, Exact)> {
        let n = self.order();
        let folded = self.terms().map(|(k, c)| match 2 * k.min(n - k) {
            twice if 2 * twice > n => (n - twice, -c),
            twice => (twice, c.clone()),
        });
        let sums = folded
            .filter(|(twice, _)| 2 * twice != n)
            .into_grouping_map()
            .sum()
            .into_iter()
            .sorted();
        sums.filter(|(_, c)| !c.is_zero())
            .map(|(twice, c)| {
                (
                    Exact::new(c, self.denominator.clone()),
                    Exact::new(twice, n),
                )
            })
            .collect()
    }
}
