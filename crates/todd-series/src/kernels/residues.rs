//! The cocycle modulo a large prime: a witness for cones of any size.

use std::hash::{DefaultHasher, Hash, Hasher};

use num_traits::Zero;
use todd_arith::euclid::{Euclid, Quotient};
use todd_arith::integer::Modulus;
use todd_arith::interpolation::interpolate;
use todd_arith::rational::bernoulli_numbers;
use todd_arith::runtime::checkpoint;
use todd_arith::{BigRational, Result};

use crate::Cone;

/// A cone's linear forms modulo a 62-bit prime.
///
/// The prime and the points of evaluation are drawn from a hash of the cone, so a run can be repeated.
/// A wrong number of b bits passes with a chance of about b/2⁶¹.
#[derive(Clone, Debug)]
pub struct Residues {
    field: Modulus,
    seed: u64,
    p: u64,
    q: u64,
    quotients: Vec<u64>,
    /// The shift on each ray; none if there is no shift.
    heights: Vec<u64>,
}

impl Residues {
    /// Picks the prime and reduces the cone's continued fraction.
    pub fn new(cone: &Cone) -> Self {
        let (p, q) = cone.normal_form();
        let mut hasher = DefaultHasher::new();
        (p, q).hash(&mut hasher);
        let seed = hasher.finish();
        let mut field = Modulus(seed >> 3 | 1 << 61 | 1);
        while !field.is_prime()
            || field.reduce(q).is_zero()
            || field.reduce(&cone.shift().denominator()).is_zero()
        {
            field.0 += 2;
        }
        let euclid = Euclid::new(q, p);
        let quotients = euclid.quotients().map(|quotient| match quotient {
            Quotient::Word(a) => a % field.0,
            Quotient::Large(a) => field.reduce(a),
        });
        let inverse = field
            .inverse(field.reduce(&cone.shift().denominator()))
            .unwrap_or(0);
        let heights = if cone.shift().is_integral() {
            Vec::new()
        } else {
            cone.heights(&euclid)
        };
        let heights = heights
            .iter()
            .map(|height| field.mul(field.reduce(height), inverse))
            .collect();
        Self {
            field,
            seed,
            p: field.reduce(p),
            q: field.reduce(q),
            quotients: quotients.collect(),
            heights,
        }
    }

    /// The prime.
    pub fn prime(&self) -> u64 {
        self.field.0
    }

    /// A fraction modulo the prime, unless the prime divides its denominator.
    pub fn of(&self, value: &BigRational) -> Option<u64> {
        let f = self.field;
        Some(f.mul(f.reduce(value.numer()), f.inverse(f.reduce(value.denom()))?))
    }

    /// tᵢⱼ modulo the prime for i + j = degree, by rising j: the cocycle at degree + 1 points, interpolated.
    pub fn t(&self, degree: u32) -> Result<Vec<u64>> {
        let (f, n) = (self.field, degree as usize);
        // The denominators below have no prime factor above degree + 1.
        let over = |a: u64, b: u64| f.mul(a, f.inverse(b).unwrap_or(0));
        let mut factorials = vec![1];
        (1..=u64::from(degree)).for_each(|k| factorials.push(f.mul(factorials[k as usize - 1], k)));
        let bernoulli = bernoulli_numbers(degree)?;
        let td =
            (0..=n).map(|k| over(self.of(bernoulli[k].as_ratio()).unwrap_or(0), factorials[k]));
        let td: Vec<_> = td
            .enumerate()
            .map(|(k, c)| if k == 1 { f.sub(0, c) } else { c })
            .collect();
        let inverses: Vec<_> = factorials
            .iter()
            .map(|&factorial| over(1, factorial))
            .collect();
        // td(z; θ) is td(z) times e^(−θz).
        let shifted = |&theta: &u64| -> Vec<u64> {
            let exponential: Vec<_> = inverses
                .iter()
                .zip(0..)
                .map(|(&inverse, k)| f.mul(inverse, f.pow(f.sub(0, theta), k)))
                .collect();
            (0..=n)
                .map(|m| (0..=m).fold(0, |sum, k| f.add(sum, f.mul(td[k], exponential[m - k]))))
                .collect()
        };
        let series: Vec<_> = if self.heights.is_empty() {
            vec![td.clone(); 2]
        } else {
            self.heights.iter().map(shifted).collect()
        };
        let quadrant = |both: &[Vec<u64>]| {
            both[0]
                .iter()
                .zip(both[1].iter().rev())
                .map(|(&a, &b)| f.mul(a, b))
                .collect()
        };
        let quadrants: Vec<_> = series.windows(2).map(quadrant).collect();

        // A point on one of the rays is a pole of two terms; then the search starts again past it.
        let (mut y, mut values) = (self.seed % f.0, Vec::new());
        while values.len() <= n {
            checkpoint()?;
            y = f.add(y, 1);
            match self.evaluate(&quadrants, y) {
                Some(value) => values.push(value),
                None => values.clear(),
            }
        }
        let coefficients = interpolate(&f, &f.sub(y, n as u64), &1, values);
        Ok((0..=n)
            .map(|j| f.mul(coefficients[j], f.mul(factorials[j], factorials[n - j])))
            .collect())
    }

    /// q·xy·Σ ± h(M, M′)/(M·M′) at (1, y), where `quadrants` has the coefficients of h for each piece, or once for all.
    fn evaluate(&self, quadrants: &[Vec<u64>], y: u64) -> Option<u64> {
        let f = self.field;
        let (mut m, mut next_m) = (f.mul(self.q, y), f.add(1, f.mul(self.p, y)));
        let (mut top, mut bottom) = (0, 1);
        for (k, &a) in self.quotients.iter().chain([&0]).enumerate() {
            let (h, _) = quadrants[k.min(quadrants.len() - 1)]
                .iter()
                .fold((0, 1), |(h, power), &c| {
                    (f.add(f.mul(h, m), f.mul(c, power)), f.mul(power, next_m))
                });
            let (term, pole) = (f.mul(h, bottom), f.mul(m, next_m));
            top = if k % 2 == 0 {
                f.add(f.mul(top, pole), term)
            } else {
                f.sub(f.mul(top, pole), term)
            };
            bottom = f.mul(bottom, pole);
            (m, next_m) = (next_m, f.sub(m, f.mul(a, next_m)));
        }
        Some(f.mul(f.mul(self.q, y), f.mul(top, f.inverse(bottom)?)))
    }
}
