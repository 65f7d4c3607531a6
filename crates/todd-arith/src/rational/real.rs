//! Real numbers as shrinking intervals with exact ends, and their correctly rounded digits.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::exact::Exact;
use crate::cost::multiplication_steps;
use crate::integer::{div_rem, multiply, power, to_decimal};
use crate::runtime::{Cost, Result, checkpoint, invalid, limit};

/// The most significant digits of a decimal.
pub const MAX_SHOWN_DIGITS: u32 = 100_000;

/// Two fractions with a real number between them.
pub type Enclosure = [Exact; 2];

/// π·2^bits, within 2.
///
/// By Machin, π = 16·arctan(1/5) − 4·arctan(1/239). Each term is rounded by less than 3 units and there are fewer
/// than `bits` + 64 of them, which 64 guard bits absorb.
pub fn pi(bits: u64) -> Result<BigInt> {
    let arctan = |m: u32| -> Result<BigInt> {
        let mut odd_power = (BigInt::one() << (bits + 64)) / m;
        let mut sum = BigInt::zero();
        for k in 0u64.. {
            if odd_power.is_zero() {
                break;
            }
            checkpoint()?;
            sum += &odd_power / (2 * k + 1);
            odd_power = -odd_power / (m * m);
        }
        Ok(sum)
    };
    Ok((arctan(5)? * 16 - arctan(239)? * 4) >> 64)
}

/// cos(2πk/n)·2^bits for k below n < 2³², each within 2.
///
/// In units of the working precision, the angle is within 5 and the fewer than 2³² terms of its exponential
/// series, none above 2⁷ in value, put ζ within 2⁴⁵. A product adds the errors of factors of size 1, and 3
/// for rounding; so every power is within 2⁸⁰, which 128 guard bits absorb.
pub fn cosines(n: usize, bits: u64) -> Result<Vec<BigInt>> {
    let working = bits + 128;
    let long = working as f64;
    let products = 4.0 * n as f64 + long / 4.0;
    Cost {
        steps: products * multiplication_steps(long, long),
        bytes: n as f64 * long / 8.0,
    }
    .admit("the digits of the cosines")?;
    let times = |a: &BigInt, b: &BigInt| multiply(a, b) >> working;
    let angle = pi(working)? * 2 / n;
    let mut zeta = [BigInt::zero(), BigInt::zero()];
    let mut term = BigInt::one() << working;
    for k in 0usize.. {
        if term.is_zero() {
            break;
        }
        checkpoint()?;
        zeta[k % 2] += if k % 4 < 2 { term.clone() } else { -&term };
        term = times(&term, &angle) / (k + 1);
    }
    let next = |[re, im]: &[BigInt; 2]| {
        Some([
            times(re, &zeta[0]) - times(im, &zeta[1]),
            times(re, &zeta[1]) + times(im, &zeta[0]),
        ])
    };
    let powers = std::iter::successors(Some([BigInt::one() << working, BigInt::zero()]), next);
    Ok(powers.take(n).map(|[re, _]| re >> 128).collect())
}

/// A fraction with this many significant digits; a tie goes to the even digit.
fn rounded(value: &Exact, digits: u32) -> String {
    if value.is_zero() {
        return "0".into();
    }
    let ten = BigInt::from(10);
    let least = power(&ten, digits - 1);
    // A guess at the exponent of the leading digit; the loop corrects it by exact comparisons.
    let mut exponent = ((value.numer().bits() as f64 - value.denom().bits() as f64)
        * std::f64::consts::LOG10_2) as i64;
    let mut whole = loop {
        let shift = i64::from(digits) - 1 - exponent;
        let top = multiply(&value.numer().abs(), &power(&ten, shift.max(0) as u32));
        let bottom = multiply(value.denom(), &power(&ten, (-shift).max(0) as u32));
        let (whole, rest) = div_rem(&top, &bottom);
        match (whole < least, whole >= &least * 10) {
            (true, _) => exponent -= 1,
            (_, true) => exponent += 1,
            _ => break &whole + u8::from(rest * 2 + u8::from(whole.bit(0)) > bottom),
        }
    };
    if whole == &least * 10 {
        whole = least;
        exponent += 1;
    }
    let text = to_decimal(&whole);
    let unsigned = match exponent {
        -5..0 => format!("0.{}{text}", "0".repeat((-1 - exponent) as usize)),
        0.. if exponent < digits.into() => {
            format!(
                "{}.{}",
                &text[..=exponent as usize],
                &text[exponent as usize + 1..]
            )
        }
        _ => format!(
            "{}{}{}e{exponent}",
            &text[..1],
            if digits > 1 { "." } else { "" },
            &text[1..]
        ),
    };
    format!(
        "{}{}",
        if value.is_negative() { "-" } else { "" },
        unsigned.trim_end_matches('.')
    )
}

/// A real number, correctly rounded to this many significant digits.
///
/// `enclose(bits)` must shrink to the number as `bits` grows, and give a fraction as both of its ends.
pub fn to_digits(digits: u32, enclose: impl Fn(u64) -> Result<Enclosure>) -> Result<String> {
    match digits {
        0 => return Err(invalid("the number of digits must be at least 1")),
        1..=MAX_SHOWN_DIGITS => {}
        _ => {
            return Err(limit(format!(
                "{digits} digits exceed the limit of {MAX_SHOWN_DIGITS}"
            )));
        }
    }
    let mut bits = 64 + u64::from(digits) * 10 / 3;
    loop {
        let [low, high] = enclose(bits)?.map(|end| rounded(&end, digits));
        if low == high {
            return Ok(low);
        }
        bits *= 2;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fractions_are_rounded_to_the_nearest_and_ties_to_even() {
        for (top, bottom, digits, text) in [
            (-1, 14, 3, "-0.0714"),
            (1, 8, 2, "0.12"),
            (3, 8, 2, "0.38"),
            (9995, 1000, 3, "10.0"),
            (100, 1, 3, "100"),
            (1000, 1, 3, "1.00e3"),
            (1, 3_000_000, 2, "3.3e-7"),
            (25, 1, 1, "2e1"),
            (0, 1, 5, "0"),
        ] {
            assert_eq!(rounded(&Exact::new(top, bottom), digits), text);
        }
    }

    #[test]
    fn pi_and_the_cosines_are_as_close_as_promised() {
        assert_eq!(
            ((pi(200).unwrap() * BigInt::from(10).pow(30)) >> 200u32).to_string(),
            "3141592653589793238462643383279"
        );
        let cosines = cosines(12, 300).unwrap();
        for (k, halves) in [(0, 2), (2, 1), (3, 0), (4, -1), (6, -2), (10, 1)] {
            assert!((&cosines[k] - (BigInt::from(halves) << 299u32)).abs() <= 2.into());
        }
    }
}
