//! The defining sum.

use std::ops::{AddAssign, MulAssign, SubAssign};

use num_traits::{Signed, ToPrimitive, Zero};
use todd_arith::integer::{check_modulus, power, residue};
use todd_arith::rational::{Exact, bernoulli_numbers, binomial_row, over_one_denominator};
use todd_arith::runtime::{limit, progress};
use todd_arith::{BigInt, BigRational, Result};
use todd_series::Shift;
use todd_series::cost::Size;

use super::weight_of;

/// sᵢⱼ(p, q) = Σ_{k=0}^{q−1} B̄ᵢ(k/q)·B̄ⱼ(pk/q), term by term, in O(q·(i + j)) operations.
///
/// B̄ₙ(x) is the Bernoulli polynomial at the fractional part of x, except that B̄₁ is 0 at integers.
///
/// ```
/// assert_eq!(todd_dedekind::formulas::defining_sum(3, 1, 3, 7)?.to_string(), "6/343");
/// # Ok::<(), todd_dedekind::Error>(())
/// ```
///
/// # Errors
/// If q < 1, or if the weight or the estimated cost exceeds the limits.
pub fn defining_sum(
    i: u32,
    j: u32,
    p: impl Into<BigInt>,
    q: impl Into<BigInt>,
) -> Result<BigRational> {
    shifted_sum(i, j, &p.into(), &q.into(), &Shift::default())
}

/// sᵢⱼ(p, q; x, y) = Σ_{k=0}^{q−1} B̄ᵢ((k + y)/q)·B̄ⱼ(p(k + y)/q + x), term by term.
pub(crate) fn shifted_sum(
    i: u32,
    j: u32,
    p: &BigInt,
    q: &BigInt,
    shift: &Shift,
) -> Result<BigRational> {
    check_modulus(p, q)?;
    let size = Size::new(&BigInt::zero(), q).shifted(shift);
    crate::cost::defining_sum_cost(weight_of(i, j)?, size).admit("the defining sum")?;
    let terms =
        q.to_i64()
            .ok_or_else(|| limit("the defining sum has a limit of 2^63 - 1 terms"))? as u64;
    // Both arguments are fractions over m, whose numerators run through progressions modulo m.
    let ([x, y], d) = (shift.numerators(), shift.denominator());
    let m = q * &d;
    let (first, first_denominator) = Periodic::new(i, &m, [y.clone(), d.clone()])?;
    let (second, second_denominator) = Periodic::new(j, &m, [p * y + x * q, p * d])?;
    // No value along Horner's rule, and no partial sum, is larger than this.
    let fits_words = (first.bound() * second.bound() * &m).bits() < 126;
    let total = match (first.to_words(), second.to_words()) {
        (Some(first), Some(second)) if fits_words => add_terms(first, second, terms)?.into(),
        _ => add_terms(first, second, terms)?,
    };
    Ok(Exact::new(total, first_denominator * second_denominator).into())
}

/// Words, or long integers.
trait Number:
    Zero + Ord + for<'a> AddAssign<&'a Self> + for<'a> SubAssign<&'a Self> + for<'a> MulAssign<&'a Self>
{
}

impl Number for i128 {}
impl Number for BigInt {}

/// B̄ₙ(k/m) along a progression of k modulo m, times a denominator that makes it an integer polynomial in k.
struct Periodic<T> {
    /// From the highest power of k down.
    coefficients: Vec<T>,
    /// Whether it is the sawtooth, which is 0 at k = 0 although its polynomial is not.
    is_sawtooth: bool,
    k: T,
    step: T,
    modulus: T,
}

impl Periodic<BigInt> {
    /// Bₙ(k/m) = Σ C(n,e)·Bₑ·(k/m)ⁿ⁻ᵉ from a first k by a step, and its denominator.
    fn new(n: u32, m: &BigInt, progression: [BigInt; 2]) -> Result<(Self, BigInt)> {
        let (bernoulli, denominator) = over_one_denominator(&bernoulli_numbers(n)?[..=n as usize])?;
        let coefficients = (0..=n)
            .zip(bernoulli)
            .zip(binomial_row(n))
            .map(|((e, b), c)| b * c * power(m, e))
            .collect();
        let [k, step] = progression.map(|entry| residue(&entry, m));
        Ok((
            Self {
                coefficients,
                is_sawtooth: n == 1,
                k,
                step,
                modulus: m.clone(),
            },
            denominator * power(m, n),
        ))
    }

    fn bound(&self) -> BigInt {
        self.coefficients
            .iter()
            .fold(BigInt::zero(), |bound, c| bound * &self.modulus + c.abs())
    }

    fn to_words(&self) -> Option<Periodic<i128>> {
        let coefficients = self
            .coefficients
            .iter()
            .map(ToPrimitive::to_i128)
            .collect::<Option<_>>()?;
        let [k, step, modulus] = [&self.k, &self.step, &self.modulus].map(ToPrimitive::to_i128);
        Some(Periodic {
            coefficients,
            is_sawtooth: self.is_sawtooth,
            k: k?,
            step: step?,
            modulus: modulus?,
        })
    }
}

impl<T: Number> Periodic<T> {
    /// The value at k, which then moves on.
    #[inline]
    fn next_value(&mut self) -> T {
        let mut value = T::zero();
        if !(self.is_sawtooth && self.k.is_zero()) {
            for coefficient in &self.coefficients {
                value *= &self.k;
                value += coefficient;
            }
        }
        self.k += &self.step;
        if self.k >= self.modulus {
            self.k -= &self.modulus;
        }
        value
    }
}

fn add_terms<T: Number>(mut first: Periodic<T>, mut second: Periodic<T>, terms: u64) -> Result<T> {
    let mut total = T::zero();
    for done in 0..terms {
        if (done + 1) % (1 << 17) == 0 {
            progress(done, terms)?;
        }
        let mut term = first.next_value();
        term *= &second.next_value();
        total += &term;
    }
    Ok(total)
}
