//! Lehmer's method: the leading 128 bits give about 60 bits' worth of quotients, which are then
//! applied to the whole numbers in one pass, in place.

use fearless_simd::dispatch;
use num_bigint::{BigInt, BigUint};
use num_traits::One;

use super::gcd_words;
use super::quotients::Sink;
use crate::integer::large::{div_rem, from_limbs, multiply};

/// Two numbers as little-endian limbs: the remainders a ≥ b, or a row of the matrix so far.
pub(super) type Pair = [Vec<u64>; 2];

/// A product M of matrices (quotient 1; 1 0), so that (a, b) before is M·(a, b) after.
#[derive(Clone, Copy)]
struct Steps {
    m: [[u64; 2]; 2],
    odd: bool,
}

impl Steps {
    const NONE: Self = Self {
        m: [[1, 0], [0, 1]],
        odd: false,
    };

    fn is_none(&self) -> bool {
        self.m[1][0] == 0
    }

    /// Appends a quotient. The entries stay below the a on which the steps began, so nothing wraps.
    #[inline]
    fn push(&mut self, quotient: u64) {
        for row in &mut self.m {
            *row = [row[0].wrapping_mul(quotient).wrapping_add(row[1]), row[0]];
        }
        self.odd = !self.odd;
    }

    /// Appends those quotients of a/b that hold for all numbers within 2 of a and b.
    ///
    /// Steps are taken while the remainder r and the gap b − r are at least 2³⁴. The entries of their
    /// matrix are then below 2⁶⁴/2³⁴ = 2³⁰, so an error below 2 in a and b moves r by less than 2³² and
    /// the gap by less than 2³³. Thus 0 < r < b holds for the true numbers too, which fixes the quotients.
    #[inline]
    fn extend(&mut self, mut a: u64, mut b: u64, sink: &mut impl Sink) {
        const SAFE: u64 = 1 << 34;
        while b >= SAFE {
            let (quotient, r) = (a / b, a % b);
            if r < SAFE || b.wrapping_sub(r) < SAFE {
                break;
            }
            sink.word(quotient);
            self.push(quotient);
            (a, b) = (b, r);
        }
    }

    /// Two rounds of `extend` on the leading 128 bits. The entries stay below 2⁶¹.
    fn of_leading(a: u128, b: u128, sink: &mut impl Sink) -> Self {
        let mut steps = Self::NONE;
        steps.extend((a >> 64) as u64, (b >> 64) as u64, sink);
        if steps.is_none() {
            return steps;
        }
        // The new remainders lie between 2⁹⁷ and 2¹²⁸, so the wrapped differences are the true ones.
        // They are off by less than 2³¹, which is below 1/4 of the last bit kept for the second round.
        let [[m00, m01], [m10, m11]] = steps.m.map(|row| row.map(u128::from));
        let x = a.wrapping_mul(m11).wrapping_sub(b.wrapping_mul(m01));
        let y = b.wrapping_mul(m00).wrapping_sub(a.wrapping_mul(m10));
        let (a, b) = if steps.odd {
            (x.wrapping_neg(), y.wrapping_neg())
        } else {
            (x, y)
        };
        let shift = 64 - a.leading_zeros();
        steps.extend((a >> shift) as u64, (b >> shift) as u64, sink);
        steps
    }

    /// (a, b) ← M⁻¹·(a, b). The results are positive and no longer than a, so they may be found modulo the
    /// next power of 2⁶⁴, where −n is !n + 1.
    fn reduce(&self, pair: &mut Pair) {
        let [[m00, m01], [m10, m11]] = self.m;
        let (plus, minus) = if self.odd {
            ([m10, m01], [m00, m11])
        } else {
            ([m11, m00], [m01, m10])
        };
        combine::<true>(pair, [[plus[0], minus[0]], [plus[1], minus[1]]]);
        if self.odd {
            pair.swap(0, 1);
        }
    }

    /// row ← row·M.
    fn advance(&self, row: &mut Pair) {
        let [[m00, m01], [m10, m11]] = self.m;
        let carries = combine::<false>(row, [[m00, m10], [m11, m01]]);
        if carries != [0, 0] {
            row.iter_mut()
                .zip(carries)
                .for_each(|(limbs, carry)| limbs.push(carry));
        }
    }
}

/// Replaces each of two numbers by own·itself ± other·the other, for its factors [own, other] below 2⁶³, and
/// returns the last carries. Two products and a carry are less than 2¹²⁸.
fn combine<const MINUS: bool>([a, b]: &mut Pair, factors: [[u64; 2]; 2]) -> [u64; 2] {
    #[inline(always)]
    fn limbs<const MINUS: bool>(
        a: &mut [u64],
        b: &mut [u64],
        [of_a, of_b]: [[u64; 2]; 2],
    ) -> [u64; 2] {
        let step = |[own, other]: [u64; 2], x: u64, y: u64, carry: &mut u64| {
            let products = (u128::from(own) * u128::from(x))
                .wrapping_add(u128::from(other) * u128::from(if MINUS { !y } else { y }));
            let sum = products.wrapping_add((*carry).into());
            *carry = (sum >> 64) as u64;
            sum as u64
        };
        let [mut carry_a, mut carry_b] = if MINUS { [of_a[1], of_b[1]] } else { [0, 0] };
        for (a, b) in a.iter_mut().zip(b) {
            (*a, *b) = (
                step(of_a, *a, *b, &mut carry_a),
                step(of_b, *b, *a, &mut carry_b),
            );
        }
        [carry_a, carry_b]
    }
    // No vectors are used: the point is `mulx`, which comes with them and ties up no register.
    dispatch!(crate::runtime::vector_level(), _simd => limbs::<MINUS>(a, b, factors))
}

/// Gives both numbers the length of the longer one, without leading zero limbs.
fn align([a, b]: &mut Pair) {
    let length = a.len().max(b.len());
    a.resize(length, 0);
    b.resize(length, 0);
    while a.last() == Some(&0) && b.last() == Some(&0) {
        a.pop();
        b.pop();
    }
}

fn bits(limbs: &[u64]) -> u64 {
    limbs.last().map_or(0, |top| {
        64 * limbs.len() as u64 - u64::from(top.leading_zeros())
    })
}

/// One Lehmer pass on aligned numbers of two limbs or more; false if it found no quotient.
fn pass(pair: &mut Pair, sink: &mut impl Sink, rows: &mut [Pair]) -> bool {
    let top = pair[0].len() - 1;
    let shift = pair[0][top].leading_zeros();
    let [a, b] = pair.each_ref().map(|limbs| {
        let third = if top >= 2 { limbs[top - 2] } else { 0 };
        (u128::from(limbs[top]) << 64 | u128::from(limbs[top - 1])) << shift
            | u128::from(third) << shift >> 64
    });
    let steps = Steps::of_leading(a, b, sink);
    if steps.is_none() {
        return false;
    }
    steps.reduce(pair);
    align(pair);
    rows.iter_mut().for_each(|row| steps.advance(row));
    true
}

/// One plain division, unless b is 0 or the remainder or its gap to b would be below `least`.
fn divide(pair: &mut Pair, least: &BigUint, sink: &mut impl Sink, rows: &mut [Pair]) -> bool {
    if pair[1].iter().all(|&limb| limb == 0) {
        return false;
    }
    let integers = |pair: &Pair| pair.each_ref().map(|limbs| BigInt::from(from_limbs(limbs)));
    let store = |pair: &mut Pair, values: [BigInt; 2]| {
        *pair = values.map(|n| n.magnitude().to_u64_digits());
        align(pair);
    };
    let [a, b] = integers(pair);
    let (quotient, r) = div_rem(&a, &b);
    if r.magnitude() < least || (&b - &r).magnitude() < least {
        return false;
    }
    sink.any(quotient.magnitude());
    store(pair, [b, r]);
    for row in rows {
        let [u, v] = integers(row);
        store(row, [multiply(&u, &quotient) + v, u]);
    }
    true
}

/// Runs Euclid's algorithm to its end on a ≥ b, multiplies `rows` by its matrix, and returns the gcd.
pub(super) fn gcd(mut pair: Pair, sink: &mut impl Sink, rows: &mut [Pair]) -> Vec<u64> {
    align(&mut pair);
    for row in rows.iter_mut() {
        align(row);
        row.iter_mut()
            .for_each(|limbs| limbs.reserve(pair[0].len()));
    }
    // Down to 63 bits, so that the matrix of the remaining steps suits `advance`.
    while bits(&pair[0]) > 63 {
        if !(pair[0].len() > 1 && pass(&mut pair, sink, rows)
            || divide(&mut pair, &BigUint::ZERO, sink, rows))
        {
            return std::mem::take(&mut pair[0]);
        }
    }
    let [mut a, mut b] = pair.map(|limbs| limbs.first().copied().unwrap_or(0));
    if rows.is_empty() {
        return vec![gcd_words(a, b)];
    }
    let mut steps = Steps::NONE;
    while b != 0 {
        sink.word(a / b);
        steps.push(a / b);
        (a, b) = (b, a % b);
    }
    rows.iter_mut().for_each(|row| steps.advance(row));
    vec![a]
}

/// Takes steps that leave b and a − b at least 2^floor, until a is within about a limb of that.
///
/// Returns their matrix. A pass leaves b and a − b above a/2⁶⁶, hence the margin.
pub(super) fn reduce_to(pair: &mut Pair, floor: u64, sink: &mut impl Sink) -> [Pair; 2] {
    let mut rows = [[vec![1], vec![0]], [vec![0], vec![1]]];
    align(pair);
    while bits(&pair[0]) > floor + 67 {
        if !(pass(pair, sink, &mut rows)
            || divide(pair, &(BigUint::one() << floor), sink, &mut rows))
        {
            break;
        }
    }
    rows
}
