//! Euclid's algorithm on many pairs of words at once, in doubles, in the widest vector lanes that the processor has.
//!
//! All of it is exact. Every value is an integer below 2⁵³ in size, which a double holds, so sums and products
//! are not rounded. Only a/b is, for integers below 2⁵¹. Rounding could lift it to the next integer n only from
//! within n·2⁻⁵³, but it lies at least 1/b below, and n·b < a + b < 2⁵³. So its floor is the true quotient.

use std::array::from_fn;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x4};

/// Enough to hide the latency of a division, and few enough that not many wait for the slowest.
pub(super) const LANES: usize = 16;
const GROUPS: usize = LANES / 4;

/// Numbers from here on take plain steps first.
const LIMIT: u64 = 1 << 51;

type Lanes = [f64; LANES];
type Groups<S> = [f64x4<S>; GROUPS];

/// The integer in a lane, for |x| < 2⁵¹. Next to 1.5·2⁵² the doubles are the integers, with their bits in order.
#[inline]
fn integer(x: f64) -> i64 {
    const SHIFT: f64 = (3u64 << 51) as f64;
    (x + SHIFT).to_bits().wrapping_sub(SHIFT.to_bits()) as i64
}

#[inline(always)]
fn load<S: Simd>(simd: S, lanes: &Lanes) -> Groups<S> {
    let mut groups = [f64x4::splat(simd, 0.0); GROUPS];
    for (group, four) in groups.iter_mut().zip(lanes.chunks(4)) {
        *group = f64x4::from_slice(simd, four);
    }
    groups
}

#[inline(always)]
fn store<S: Simd>(groups: &Groups<S>, lanes: &mut Lanes) {
    for (group, four) in groups.iter().zip(lanes.chunks_mut(4)) {
        group.store_slice(four);
    }
}

/// A pair is finished when one of its numbers is 0.
#[inline(always)]
fn are_finished<S: Simd>(a: &Groups<S>, b: &Groups<S>) -> bool {
    let mut finished = (a[0] * b[0]).simd_eq(0.0);
    for k in 1..GROUPS {
        finished &= (a[k] * b[k]).simd_eq(0.0);
    }
    finished.all_true()
}

/// The quotient, or 0 in the lanes where there is no divisor left.
#[inline(always)]
fn unless_finished<S: Simd>(quotient: f64x4<S>, divisor: f64x4<S>) -> f64x4<S> {
    divisor.simd_eq(0.0).select(divisor, quotient)
}

/// Euclid's algorithm under way on q > p. All fields stay within ±q, so no operation wraps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Run {
    pub(super) remainders: [u64; 2],
    /// qₖ₋₁ and qₖ. At the end only the first is kept up.
    pub(super) convergents: [u64; 2],
    /// aₖ − aₖ₋₁ + …, which is the alternating sum if k is odd and its negative otherwise.
    pub(super) alternating: i64,
    pub(super) odd: bool,
}

impl Run {
    /// Plain steps, until the run ends or its numbers are below `limit`.
    #[inline]
    pub(super) fn down_to(limit: u64, p: u64, q: u64) -> Self {
        let (mut remainders, mut convergents, mut alternating, mut odd) =
            ([q, p], [0, 1], 0, false);
        while remainders[0] >= limit && remainders[1] != 0 {
            let ([a, b], [before, last]): ([u64; 2], [u64; 2]) = (remainders, convergents);
            (remainders, convergents) = (
                [b, a % b],
                [last, before.wrapping_add((a / b).wrapping_mul(last))],
            );
            (alternating, odd) = (((a / b) as i64).wrapping_sub(alternating), !odd);
        }
        Self {
            remainders,
            convergents,
            alternating,
            odd,
        }
    }
}

/// One of the two remainders, its two cofactors, and the sum of the quotients by which it was reduced.
type Side = [Lanes; 4];

/// Reduces each side by the other in turn, until every pair is finished.
#[inline(always)]
fn finish_runs<S: Simd>(simd: S, sides: &mut [Side; 2]) {
    #[inline(always)]
    fn reduce<S: Simd>(
        [remainder, u, v, sum]: &mut [Groups<S>; 4],
        [divisor, other_u, other_v, _]: &[Groups<S>; 4],
    ) {
        for k in 0..GROUPS {
            let quotient = unless_finished((remainder[k] / divisor[k]).floor(), divisor[k]);
            remainder[k] -= quotient * divisor[k];
            u[k] = quotient.mul_add(other_u[k], u[k]);
            v[k] = quotient.mul_add(other_v[k], v[k]);
            sum[k] += quotient;
        }
    }
    let [[a0, a1, a2, a3], [b0, b1, b2, b3]] = &*sides;
    let mut a = [
        load(simd, a0),
        load(simd, a1),
        load(simd, a2),
        load(simd, a3),
    ];
    let mut b = [
        load(simd, b0),
        load(simd, b1),
        load(simd, b2),
        load(simd, b3),
    ];
    while !are_finished(&a[0], &b[0]) {
        reduce(&mut a, &b);
        reduce(&mut b, &a);
    }
    for field in 0..4 {
        store(&a[field], &mut sides[0][field]);
        store(&b[field], &mut sides[1][field]);
    }
}

/// The same for a bare gcd. Any integer multiple keeps that, so this takes the nearest, which needs fewer steps.
#[inline(always)]
fn finish_gcds<S: Simd>(simd: S, sides: &mut [Lanes; 2]) {
    let (mut a, mut b) = (load(simd, &sides[0]), load(simd, &sides[1]));
    while !are_finished(&a, &b) {
        for k in 0..GROUPS {
            a[k] -= unless_finished((a[k] / b[k]).round_ties_even(), b[k]) * b[k];
        }
        std::mem::swap(&mut a, &mut b);
    }
    store(&a, &mut sides[0]);
    store(&b, &mut sides[1]);
}

/// The finished runs on the pairs (p, q), for p < q < 2⁶³.
#[inline]
pub(super) fn runs(level: Level, pairs: &[(u64, u64); LANES]) -> [Run; LANES] {
    let mut runs: [Run; LANES] = from_fn(|k| Run::down_to(LIMIT, pairs[k].0, pairs[k].1));
    let remainders = |side: usize| from_fn(|k| runs[k].remainders[side] as i64 as f64);
    let [zeros, ones] = [[0.0; LANES], [1.0; LANES]];
    let mut sides = [
        [remainders(0), ones, zeros, zeros],
        [remainders(1), zeros, ones, zeros],
    ];
    dispatch!(level, simd => finish_runs(simd, &mut sides));

    // A run that ended above the limit has a rounded gcd in its lane, and is left as it is.
    for (k, run) in runs
        .iter_mut()
        .enumerate()
        .filter(|(_, run)| run.remainders[1] != 0)
    {
        let odd = sides[0][0][k] == 0.0;
        let [common, u, v] = from_fn(|field| integer(sides[usize::from(odd)][field][k]) as u64);
        let alternating = integer(sides[0][3][k] - sides[1][3][k]) - run.alternating;
        (run.remainders, run.convergents[0]) =
            ([common, 0], u * run.convergents[0] + v * run.convergents[1]);
        (run.alternating, run.odd) = (alternating * (2 * i64::from(odd) - 1), run.odd != odd);
    }
    runs
}

/// The greatest common divisors of pairs below 2⁶³.
#[inline]
pub(super) fn gcds(level: Level, mut pairs: [(u64, u64); LANES]) -> [u64; LANES] {
    for (a, b) in &mut pairs {
        while (*a).max(*b) >= LIMIT && *b != 0 {
            (*a, *b) = (*b, *a % *b);
        }
    }
    let mut sides = [
        from_fn(|k| pairs[k].0 as i64 as f64),
        from_fn(|k| pairs[k].1 as i64 as f64),
    ];
    dispatch!(level, simd => finish_gcds(simd, &mut sides));
    from_fn(|k| {
        if pairs[k].1 == 0 {
            pairs[k].0
        } else {
            integer(sides[0][k] + sides[1][k]).unsigned_abs()
        }
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use todd_arith::euclid::gcd_words;

    use super::*;

    /// Random numbers of every length, and those at powers of 2, the limit among them.
    fn number() -> impl Strategy<Value = u64> {
        prop_oneof![
            (any::<u64>(), 1..64u32).prop_map(|(n, shift)| n >> shift),
            (prop_oneof![2..63u32, 50..53u32], 0..7u64)
                .prop_map(|(bits, offset)| (1 << bits) + offset - 3),
        ]
    }

    proptest! {
        #[test]
        fn lanes_agree_with_plain_steps(numbers in prop::array::uniform16((number(), number(), 0..3u32))) {
            let pairs = numbers.map(|(a, b, shape)| {
                let (p, q) = (a.min(b), a.max(b).max(1));
                ([p, q - p, q / p.max(1)][shape as usize] % q, q)
            });
            let kept = |run: Run| Run { convergents: [run.convergents[0], 0], ..run };
            let unordered = numbers.map(|(a, b, _)| (a, b));
            for level in [Level::baseline(), Level::new()] {
                prop_assert_eq!(runs(level, &pairs).map(kept), pairs.map(|(p, q)| kept(Run::down_to(0, p, q))));
                prop_assert_eq!(gcds(level, unordered), unordered.map(|(a, b)| gcd_words(a, b)));
            }
        }
    }
}
