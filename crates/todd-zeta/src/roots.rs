//! The forms (a, b, ·) of one discriminant for every a up to √D/2, by a sieve.
//!
//! With δ = D mod 2 and b = 2x + δ, the condition 4a | b² − D says that a divides f(x) = x² + δx + (δ − D)/4.

use todd_arith::Result;
use todd_arith::integer::Modulus;
use todd_arith::runtime::checkpoint;

/// The roots of f modulo each a ≤ √D/2.
pub(crate) struct Roots {
    /// The roots of a are `roots[ends[a − 1]..ends[a]]`, in rising order.
    ends: Vec<u32>,
    roots: Vec<u32>,
}

impl Roots {
    /// For D ≤ 10¹⁶, so that a and the number of roots fit 32 bits.
    pub(crate) fn new(d: u64) -> Result<Self> {
        let last = (d.isqrt() / 2) as usize;
        let least_factors = least_prime_factors(last);
        let mut table = Self {
            ends: vec![0, 1],
            roots: vec![0],
        };
        let mut found = Vec::new();
        for (a, &least) in (0u32..).zip(&least_factors).skip(2) {
            if a % (1 << 16) == 0 {
                checkpoint()?;
            }
            let prime = if least == 0 { a } else { least.into() };
            let mut rest = a / prime;
            while rest % prime == 0 {
                rest /= prime;
            }
            if rest > 1 {
                table.combine(a / rest, rest, &mut found);
            } else if a == prime && prime > 2 {
                found.extend(
                    roots_mod_prime(d, prime.into())
                        .into_iter()
                        .flatten()
                        .map(|x| x as u32),
                );
            } else {
                // Above each root of the last power lie `prime` candidates, and here prime² ≤ a or prime = 2.
                let lifts = table
                    .of(a / prime)
                    .iter()
                    .flat_map(|&x| (x..a).step_by((a / prime) as usize));
                found.extend(lifts.filter(|&x| {
                    (2 * u64::from(x) + d % 2)
                        .pow(2)
                        .abs_diff(d)
                        .is_multiple_of(4 * u64::from(a))
                }));
            }
            found.sort_unstable();
            found.dedup();
            table.roots.append(&mut found);
            table.ends.push(table.roots.len() as u32);
        }
        Ok(table)
    }

    /// The roots modulo m·n from those modulo coprime m and n, by the Chinese remainder theorem.
    fn combine(&self, m: u32, n: u32, found: &mut Vec<u32>) {
        if self.of(m).is_empty() || self.of(n).is_empty() {
            return;
        }
        let ring = Modulus(m.into());
        let inverse = ring.inverse((n % m).into()).unwrap_or(0);
        for &y in self.of(n) {
            let lift =
                |&x: &u32| y + n * ring.mul(ring.sub(x.into(), (y % m).into()), inverse) as u32;
            found.extend(self.of(m).iter().map(lift));
        }
    }

    /// The largest a.
    pub(crate) fn last(&self) -> u32 {
        self.ends.len() as u32 - 1
    }

    /// The number of roots of all a.
    pub(crate) fn count(&self) -> usize {
        self.roots.len()
    }

    pub(crate) fn of(&self, a: u32) -> &[u32] {
        &self.roots[self.ends[a as usize - 1] as usize..self.ends[a as usize] as usize]
    }

    /// The place among all roots of the first root of a from x on.
    pub(crate) fn position(&self, a: u32, x: u32) -> usize {
        self.ends[a as usize - 1] as usize + self.of(a).partition_point(|&root| root < x)
    }
}

/// The least prime factor of each composite up to `last`, and 0 for the others.
fn least_prime_factors(last: usize) -> Vec<u16> {
    let mut least = vec![0; last + 1];
    for p in 2..=last.isqrt() {
        if least[p] == 0 {
            least[p * p..]
                .iter_mut()
                .step_by(p)
                .filter(|slot| **slot == 0)
                .for_each(|slot| *slot = p as u16);
        }
    }
    least
}

/// x = (±√D − δ)/2 modulo an odd prime.
fn roots_mod_prime(d: u64, prime: u64) -> Option<[u64; 2]> {
    let field = Modulus(prime);
    let root = square_root(field, d % prime)?;
    Some([root, field.sub(0, root)].map(|b| field.mul(field.sub(b, d % 2), prime.div_ceil(2))))
}

/// The Jacobi symbol (a/n) for odd n, by quadratic reciprocity.
pub(crate) fn jacobi(mut a: u64, mut n: u64) -> i32 {
    let mut symbol = 1;
    a %= n;
    while a != 0 {
        let twos = a.trailing_zeros();
        a >>= twos;
        if (twos % 2 == 1 && matches!(n % 8, 3 | 5)) != (a % 4 == 3 && n % 4 == 3) {
            symbol = -symbol;
        }
        (a, n) = (n % a, a);
    }
    if n == 1 { symbol } else { 0 }
}

/// A square root modulo an odd prime, by the method of Tonelli and Shanks.
fn square_root(field: Modulus, n: u64) -> Option<u64> {
    let Modulus(prime) = field;
    if jacobi(n, prime) != 1 {
        return (n == 0).then_some(0);
    }
    let mut order = (prime - 1).trailing_zeros();
    let half_power = field.pow(n, (prime - 1) >> (order + 1));
    // Throughout, root² = n·error, and the order of `error` is a power of 2 below that of `generator`.
    let mut root = field.mul(half_power, n);
    let mut error = field.mul(half_power, root);
    if error == 1 {
        return Some(root);
    }
    let mut generator = field.pow(
        (2..prime).find(|&z| jacobi(z, prime) == -1)?,
        (prime - 1) >> order,
    );
    while error != 1 {
        let squares = std::iter::successors(Some(error), |&x| Some(field.mul(x, x)));
        let error_order = squares.take_while(|&x| x != 1).count() as u32;
        let correction = field.pow(generator, 1 << (order - error_order - 1));
        generator = field.mul(correction, correction);
        (root, error, order) = (
            field.mul(root, correction),
            field.mul(error, generator),
            error_order,
        );
    }
    Some(root)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sieve_agrees_with_search() {
        for d in [
            5,
            8,
            12,
            17,
            1_000_001,
            5 << 20,
            8 * 3u64.pow(12),
            4 * 720_720,
            13 * 49 * 49 * 121,
        ] {
            let roots = Roots::new(d).unwrap();
            assert_eq!(u64::from(roots.last()), d.isqrt() / 2);
            for a in 1..=roots.last() {
                let is_root = |&x: &u32| {
                    (2 * u64::from(x) + d % 2).pow(2).abs_diff(d) % (4 * u64::from(a)) == 0
                };
                assert_eq!(
                    roots.of(a),
                    (0..a).filter(is_root).collect::<Vec<_>>(),
                    "D = {d}, a = {a}"
                );
            }
        }
    }
}
