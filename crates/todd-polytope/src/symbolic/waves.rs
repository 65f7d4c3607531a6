//! A periodic function as a sum of Sylvester's waves, each of its own period, and a wave as a sum of fractional parts.
//! The values may be numbers or polynomials, so each function is told how to multiply one by a fraction.

use std::ops::{Add, Sub};

use num_traits::Zero;
use todd_arith::rational::Exact;

/// For the values at 0, 1, … of one period, the wave of each divisor k that has one. It is the mean over the class modulo k,
/// less the waves of the proper divisors of k.
pub(crate) fn waves<T: Clone + Zero + Sub<Output = T>>(
    values: &[T],
    scaled: impl Fn(&T, Exact) -> T,
) -> Vec<(usize, Vec<T>)> {
    let mut waves: Vec<(usize, Vec<T>)> = Vec::new();
    for period in (1..=values.len()).filter(|&k| values.len().is_multiple_of(k)) {
        let value = |r: usize| {
            let sum = values[r..]
                .iter()
                .step_by(period)
                .cloned()
                .fold(T::zero(), Add::add);
            let shorter = waves.iter().filter(|(k, _)| period.is_multiple_of(*k));
            shorter.fold(
                scaled(&sum, Exact::new(period, values.len())),
                |rest, (k, wave)| rest - wave[r % k].clone(),
            )
        };
        let wave: Vec<T> = (0..period).map(value).collect();
        if wave.iter().any(|value| !value.is_zero()) {
            waves.push((period, wave));
        }
    }
    waves
}

/// A function of period k as a constant, whose offset is None, and multiples of {(t + offset)/k}.
///
/// Each of those rises by 1/k from t − 1 to t, and also falls by 1 where t + offset ≡ 0. The falls of the function add up to 0
/// and so do their rises, and the constant gives the right mean. Adding the same to each multiple only changes the
/// constant, which is used to leave out the last.
pub(crate) fn as_fractional_parts<T: Clone + Zero + Sub<Output = T>>(
    values: &[T],
    scaled: impl Fn(&T, Exact) -> T,
) -> Vec<(Option<usize>, T)> {
    let k = values.len();
    let fall =
        |offset: usize| values[(2 * k - offset - 1) % k].clone() - values[(k - offset) % k].clone();
    let parts: Vec<(usize, T)> = (0..k - 1)
        .map(|offset| (offset, fall(offset) - fall(k - 1)))
        .collect();
    let constant = parts
        .iter()
        .fold(values[0].clone(), |rest, (offset, multiple)| {
            rest - scaled(multiple, Exact::new(*offset, k))
        });
    let parts = parts
        .into_iter()
        .map(|(offset, multiple)| (Some(offset), multiple));
    [(None, constant)]
        .into_iter()
        .chain(parts)
        .filter(|(_, value)| !value.is_zero())
        .collect()
}

#[test]
fn the_waves_add_up_to_the_function() {
    let values = [3, -1, 4, 1, -5, 9, 2, 6, 5, 3, 5, 8].map(Exact::from);
    let scaled = |value: &Exact, factor| value * factor;
    for (t, value) in values.iter().enumerate() {
        let mut sum = Exact::zero();
        for (period, wave) in waves(&values, scaled) {
            for (offset, multiple) in as_fractional_parts(&wave, scaled) {
                sum = sum
                    + offset.map_or(1.into(), |offset| Exact::new(t + offset, period).frac())
                        * multiple;
            }
        }
        assert_eq!(&sum, value);
    }
}
