//! Primes and divisors of machine words, and the Kronecker symbol.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::large::residue;
use super::modular::{Modulus, gcd_words};
use crate::runtime::{Result, checkpoint, limit};

fn word(n: &BigInt, what: &str) -> Result<u64> {
    n.abs()
        .to_i64()
        .map(|n| n as u64)
        .ok_or_else(|| limit(format!("{what} exceeds the limit of 2^63 - 1")))
}

/// Whether n is a prime. Past 2⁶³ only a number with a small factor is decided.
pub fn is_prime(n: &BigInt) -> Result<bool> {
    if !n.is_positive() || (n.bits() > 63 && (2..1000u32).any(|d| (n % d).is_zero())) {
        return Ok(false);
    }
    Ok(Modulus(word(n, "a number to be proved prime")?).is_prime())
}

/// A proper divisor of a composite n without small factors, by Pollard's rho, in about n^¼ steps.
fn rho(n: Modulus) -> u64 {
    let attempt = |c: u64| {
        let step = |x: u64| n.add(n.mul(x, x), c);
        let pairs = std::iter::successors(Some((2, step(2))), |&(slow, fast)| {
            Some((step(slow), step(step(fast))))
        });
        pairs
            .map(|(slow, fast)| gcd_words(slow.abs_diff(fast), n.0))
            .find(|&common| common != 1)
    };
    (1..)
        .filter_map(attempt)
        .find(|&common| common != n.0)
        .unwrap_or(n.0)
}

/// The primes of n ≠ 0 with their exponents, from the least.
pub fn prime_powers(n: &BigInt) -> Result<Vec<(u64, u32)>> {
    let mut rest = word(n, "a number to be factored")?;
    let mut primes = Vec::new();
    for d in 2..200 {
        while rest > 0 && rest.is_multiple_of(d) {
            primes.push(d);
            rest /= d;
        }
    }
    let mut open = vec![rest];
    while let Some(n) = open.pop().filter(|&n| n > 1) {
        if Modulus(n).is_prime() {
            primes.push(n);
        } else {
            let divisor = rho(Modulus(n));
            open.extend([divisor, n / divisor]);
        }
    }
    primes.sort_unstable();
    Ok(primes
        .chunk_by(u64::eq)
        .map(|run| (run[0], run.len() as u32))
        .collect())
}

/// The positive divisors of n ≠ 0, from the least.
pub fn divisors(n: &BigInt) -> Result<Vec<u64>> {
    let mut divisors = vec![1];
    for (prime, exponent) in prime_powers(n)? {
        divisors = divisors
            .iter()
            .flat_map(|d| (0..=exponent).map(move |e| d * prime.pow(e)))
            .collect();
    }
    divisors.sort_unstable();
    Ok(divisors)
}

/// The Kronecker symbol (a/n), which for odd n ≥ 1 is Jacobi's, by quadratic reciprocity.
pub fn kronecker(a: &BigInt, n: &BigInt) -> Result<i32> {
    if n.is_zero() || (a.is_even() && n.is_even()) {
        return Ok(i32::from(n.is_zero() && a.magnitude().is_one()));
    }
    let mod_8 = |x: &BigInt| Modulus(8).reduce(x);
    // (2/m) to this power, for odd m.
    let of_twos = |twos: u64, m: &BigInt| {
        if twos % 2 == 1 && matches!(mod_8(m), 3 | 5) {
            -1
        } else {
            1
        }
    };
    let twos = n.trailing_zeros().unwrap_or(0);
    let mut symbol = of_twos(twos, a)
        * if a.is_negative() && n.is_negative() {
            -1
        } else {
            1
        };
    let mut n = n.abs() >> twos;
    let mut a = residue(a, &n);
    while let Some(twos) = a.trailing_zeros() {
        checkpoint()?;
        a >>= twos;
        symbol *= of_twos(twos, &n)
            * if mod_8(&a) % 4 == 3 && mod_8(&n) % 4 == 3 {
                -1
            } else {
                1
            };
        (a, n) = (residue(&n, &a), a);
    }
    Ok(if n.is_one() { symbol } else { 0 })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn divisors_agree_with_search() {
        for n in (1..300).chain([211 * 211, 211 * 223, 2 * 199 * 199]) {
            assert_eq!(
                divisors(&n.into()).unwrap(),
                (1..=n).filter(|d| n % d == 0).collect::<Vec<u64>>()
            );
        }
        let square = BigInt::from(2_147_483_647).pow(2);
        assert_eq!(prime_powers(&square).unwrap(), [(2_147_483_647, 2)]);
    }

    #[test]
    fn the_symbol_is_eulers_criterion_and_multiplicative() {
        let symbol = |a: i64, n: i64| kronecker(&a.into(), &n.into()).unwrap();
        for a in -30..30 {
            for p in [3, 5, 7, 23] {
                let euler = Modulus(p).pow(Modulus(p).reduce(&a.into()), p / 2);
                assert_eq!(Modulus(p).reduce(&symbol(a, p as i64).into()), euler);
                assert!(
                    [-4, -1, 2, 9, 10]
                        .iter()
                        .all(|&m| symbol(a, m * p as i64) == symbol(a, m) * symbol(a, p as i64))
                );
            }
        }
        assert_eq!(
            [
                symbol(3, 2),
                symbol(7, 2),
                symbol(-3, -1),
                symbol(-1, 0),
                symbol(2, 0)
            ],
            [-1, 1, -1, 1, 0]
        );
    }
}
