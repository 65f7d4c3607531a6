//! The quasi-polynomial of a rational function N(z)/Π(1 − zᵈ), by partial fractions. The primitive k-th roots of unity ζ
//! give Sylvester's wave of order k, which is Σ ζ⁻ᵗ·Res eᵗᵘ·F(ζe⁻ᵘ) at u = 0. So the work grows with the exponents d, and not
//! with their least common multiple.
//!
//! A number in Q(ζ) is a list of k fractions, the coefficients of 1, ζ, …, ζᵏ⁻¹. Lists that differ only at the roots that
//! are not primitive stand for the same number.

use itertools::Itertools;
use num_traits::Zero;
use todd_arith::Result;
use todd_arith::integer::from_compact;
use todd_arith::linear::Int;
use todd_arith::rational::Exact;
use todd_arith::runtime::checkpoint;

/// For each power of t, the values of its coefficient at t = 0, 1, …, k − 1.
pub(super) type Wave = Vec<Vec<Exact>>;

/// A power series in u over Q(ζ), cut off after the multiplicity of the pole.
type Series = Vec<Vec<Exact>>;

/// N(z)/Π(1 − zᵈ), where the numerator has the lower degree.
pub(super) struct Fraction {
    pub(super) numerator: Vec<u64>,
    pub(super) exponents: Vec<usize>,
}

/// The order of each pole of 1/Π(1 − zᵈ) as a root of unity, with its multiplicity.
pub(super) fn poles(exponents: &[usize]) -> Vec<(usize, usize)> {
    let divisors = |&d: &usize| {
        (1..=d.isqrt())
            .filter(move |&k| d.is_multiple_of(k))
            .flat_map(move |k| [k, d / k])
            .dedup()
    };
    exponents
        .iter()
        .flat_map(divisors)
        .counts()
        .into_iter()
        .sorted()
        .collect()
}

/// The first coefficients of e^(rate·u).
fn exponential(rate: i64, length: usize) -> Vec<Exact> {
    let mut coefficients = vec![Exact::from(1)];
    for j in 1..length {
        coefficients.push(&coefficients[j - 1] * Exact::new(rate, j));
    }
    coefficients
}

/// Subtracts the mean on each class modulo `step`, a divisor of the order. That changes no value at a primitive root.
fn remove_means(number: &mut [Exact], step: usize) {
    let share = Exact::new(step, number.len());
    for first in 0..step {
        let mean = number[first..].iter().step_by(step).cloned().sum::<Exact>() * &share;
        number[first..]
            .iter_mut()
            .step_by(step)
            .for_each(|entry| *entry = &*entry - &mean);
    }
}

/// Divides by 1 − ζᵈ, which is not 0, by running sums along each cycle of steps d.
fn divide_by_difference(number: &mut [Exact], d: usize) {
    let order = number.len();
    let cycles = num_integer::gcd(order, d);
    remove_means(number, cycles);
    for first in 0..cycles {
        for (last, next) in (0..order / cycles)
            .map(|j| (first + j * (d % order)) % order)
            .tuple_windows()
        {
            number[next] = &number[next] + &number[last];
        }
    }
}

/// Divides by 1 − ζᵈe⁻ᵈᵘ; or if that vanishes at u = 0, by its quotient by u.
fn divide_by_factor(series: &mut Series, d: usize) {
    let order = series[0].len();
    let is_pole = d.is_multiple_of(order);
    let coefficients = exponential(-(d as i64), series.len() + 1);
    for n in 0..series.len() {
        let (lower, higher) = series.split_at_mut(n);
        let own = &mut higher[0];
        for (known, coefficient) in lower
            .iter()
            .rev()
            .zip(&coefficients[1 + usize::from(is_pole)..])
        {
            for (r, entry) in known.iter().enumerate() {
                own[(r + d) % order] = &own[(r + d) % order] + entry * coefficient;
            }
        }
        if is_pole {
            own.iter_mut()
                .for_each(|entry| *entry = &*entry / Exact::from(d));
        } else {
            divide_by_difference(own, d);
        }
    }
}

impl Fraction {
    /// N(ζe⁻ᵘ).
    fn numerator_at(&self, order: usize, length: usize) -> Series {
        let mut moments = vec![vec![Int::ZERO; order]; length];
        for (power, &count) in self
            .numerator
            .iter()
            .enumerate()
            .filter(|(_, count)| **count > 0)
        {
            let mut term = Int::from(count);
            for moment in &mut moments {
                moment[power % order] += &term;
                term *= power;
            }
        }
        let scaled = |(moment, factor): (&Vec<Int>, Exact)| {
            moment
                .iter()
                .map(|sum| Exact::from(from_compact(sum)) * &factor)
                .collect()
        };
        moments
            .iter()
            .zip(exponential(-1, length))
            .map(scaled)
            .collect()
    }

    /// The wave of a pole of this order and multiplicity.
    pub(super) fn wave(&self, order: usize, multiplicity: usize) -> Result<Wave> {
        let mut series = self.numerator_at(order, multiplicity);
        for &d in &self.exponents {
            checkpoint()?;
            divide_by_factor(&mut series, d);
        }
        // Σ ζ⁻ᵗ·f(ζ) over all k-th roots is k times the coefficient of ζᵗ, once f is 0 at those that are not primitive.
        let traced = |(mut number, factor): (Vec<Exact>, Exact)| {
            for (divisor, _) in poles(&[order])
                .into_iter()
                .filter(|&(divisor, _)| divisor < order)
            {
                remove_means(&mut number, divisor);
            }
            let factor = factor * Exact::from(order);
            number.into_iter().map(|entry| entry * &factor).collect()
        };
        Ok(series
            .into_iter()
            .rev()
            .zip(exponential(1, multiplicity))
            .map(traced)
            .collect())
    }
}

/// Adds a wave to another one of its order.
pub(super) fn add_wave(total: &mut Wave, wave: Wave) {
    for (power, values) in wave.into_iter().enumerate() {
        if power == total.len() {
            total.push(vec![Exact::zero(); values.len()]);
        }
        total[power]
            .iter_mut()
            .zip(values)
            .for_each(|(sum, value)| *sum = &*sum + value);
    }
}

#[test]
fn the_waves_add_up_to_the_coefficients() {
    for exponents in [
        vec![1, 2, 3, 4, 6],
        vec![12, 18, 8],
        vec![5, 5, 5, 7],
        vec![30],
    ] {
        let fraction = Fraction {
            numerator: vec![3, 0, 1, 4, 1, 5],
            exponents,
        };
        let mut plain = [&fraction.numerator[..], &[0; 80]].concat();
        for &d in &fraction.exponents {
            (d..plain.len()).for_each(|t| plain[t] += plain[t - d]);
        }
        let wave = |(order, multiplicity)| fraction.wave(order, multiplicity).unwrap();
        let waves = poles(&fraction.exponents)
            .into_iter()
            .map(wave)
            .collect_vec();
        for (t, &count) in plain.iter().enumerate() {
            let term = |(values, power): (&Vec<Exact>, i32)| {
                &values[t % values.len()] * Exact::from(t).pow(power)
            };
            let sum: Exact = waves
                .iter()
                .flat_map(|wave| wave.iter().zip(0..))
                .map(term)
                .sum();
            assert_eq!(sum, Exact::from(count), "t = {t}");
        }
    }
}
