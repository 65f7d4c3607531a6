//! Products and exact quotients of large polynomials, by blocks of a dense array with word accumulators.
//!
//! The first columns of a row of exponents choose a block, and the others a cell of that block. The last column is left out,
//! since the total degree determines it. One block of the result is added up at a time, in an array that fits the cache.
//! A long coefficient is cut into limbs, which take neighbouring cells as the powers of one more variable would.

use std::collections::BTreeMap;

use dashu_int::IBig;
use dashu_int::ops::{BitTest, DivRem};
use itertools::{Itertools, izip};
use todd_arith::Result;
use todd_arith::runtime::in_order;

use super::keys::largest;

/// With fewer products of terms than this, setting up the blocks does not pay.
pub(super) const LEAST_PRODUCTS: usize = 1500;

/// The most cells of the array, and the most products of limbs for one product of terms.
const MAX_CELLS: usize = 1 << 17;
const MAX_LIMB_PRODUCTS: usize = 400;

/// A product with more products of limbs than this is spread over the threads.
const THREADED_PRODUCTS: usize = 4_000_000;

/// Room is reserved for at most this many terms of a product.
const MOST_RESERVED: usize = 1 << 21;

/// Each sum of products of limbs stays below 2 to this power. So does a limb of a dividend, and their sum fits an `i128`.
const SUM_BITS: usize = 125;

/// The rows of exponents of some terms, in falling order, and their integer coefficients.
pub(super) type Terms<'a> = (&'a [u32], &'a [IBig]);

pub(super) type OwnedTerms = (Vec<u32>, Vec<IBig>);

fn most_bits(coefficients: &[IBig]) -> usize {
    // dashu counts one bit less for a negative power of 2.
    coefficients.iter().map(BitTest::bit_len).max().unwrap_or(0) + 1
}

/// How the coefficients of two factors are cut.
#[derive(Clone, Copy)]
struct Limbs {
    bits: usize,
    /// For each factor.
    counts: [usize; 2],
}

impl Limbs {
    /// For coefficients of at most these bits, if at most `summands` products of terms meet in one term.
    fn new(sizes: [usize; 2], summands: usize) -> Option<Self> {
        let summand_bits = |count: usize| count.next_power_of_two().ilog2() as usize;
        if sizes.iter().all(|&size| size < 64)
            && sizes[0] + sizes[1] + summand_bits(summands) <= SUM_BITS
        {
            return Some(Self {
                bits: 63,
                counts: [1, 1],
            });
        }
        // The shorter coefficient has at most √MAX_LIMB_PRODUCTS limbs, and so many of their products meet in a cell.
        let bits = (SUM_BITS - summand_bits(summands * MAX_LIMB_PRODUCTS.isqrt())) / 2;
        let counts = sizes.map(|size| size.div_ceil(bits));
        (counts[0] * counts[1] <= MAX_LIMB_PRODUCTS).then_some(Self { bits, counts })
    }

    /// The cells that one term of the product takes.
    fn cells(self) -> usize {
        self.counts[0] + self.counts[1] - 1
    }

    /// Gives each of this many limbs of n to `take`, from the lowest. The last has all that is left, which must fit.
    fn cut(self, n: &IBig, count: usize, mut take: impl FnMut(usize, i128)) {
        if count == 1 {
            return take(0, n.try_into().unwrap_or_default());
        }
        let (sign, words) = n.as_sign_words();
        let word_bits = dashu_int::Word::BITS as usize;
        for k in 0..count {
            let (first, offset) = (k * self.bits / word_bits, k * self.bits % word_bits);
            let mut size = words
                .get(first)
                .map_or(0, |&word| u128::from(word) >> offset);
            for (&word, shift) in words
                .iter()
                .skip(first + 1)
                .zip((word_bits - offset..128).step_by(word_bits))
            {
                size |= u128::from(word) << shift;
            }
            let limb = if k + 1 < count {
                size & ((1 << self.bits) - 1)
            } else {
                size
            } as i128;
            take(
                k,
                if sign == dashu_int::Sign::Negative {
                    -limb
                } else {
                    limb
                },
            );
        }
    }

    /// The number that has these sums in place of its limbs.
    fn joined(self, cells: &[i128]) -> IBig {
        match cells {
            [only] => (*only).into(),
            _ if cells.iter().all(|&cell| cell == 0) => IBig::ZERO,
            _ => cells.iter().rev().fold(IBig::ZERO, |high, &cell| {
                (high << self.bits) + IBig::from(cell)
            }),
        }
    }
}

/// The terms that share the first columns of their rows.
#[derive(Default)]
struct Block {
    key: u64,
    /// The cell and the value of each limb that is not 0.
    limbs: Vec<(u32, i64)>,
    /// The least and the largest of those cells.
    low: usize,
    high: usize,
}

/// Where each row of exponents lies.
struct Layout {
    /// One more than the largest entry, for each column but the last.
    radices: Vec<u32>,
    /// This many columns choose the block.
    outer: usize,
    limbs: Limbs,
}

/// The number that has these digits, the first being the highest.
fn mixed_radix(digits: &[u32], radices: &[u32]) -> u64 {
    digits
        .iter()
        .zip(radices)
        .fold(0, |value, (&digit, &radix)| {
            value * u64::from(radix) + u64::from(digit)
        })
}

/// The number of runs of rows that share their first columns.
fn count_blocks(rows: &[u32], width: usize, outer: usize) -> f64 {
    rows.chunks_exact(width)
        .map(|row| &row[..outer])
        .dedup()
        .count() as f64
}

impl Layout {
    /// The cheapest layout for a result with these largest entries, whose factors have about these blocks and terms. None if a
    /// hash table would be faster.
    fn new(
        largest: &[u32],
        limbs: Limbs,
        blocks: impl Fn(usize) -> [f64; 2],
        products: f64,
    ) -> Option<Self> {
        let radices: Vec<u32> = largest[..largest.len() - 1]
            .iter()
            .map(|most| most.checked_add(1))
            .collect::<Option<_>>()?;
        let volume = |columns: &[u32]| {
            columns
                .iter()
                .map(|&radix| f64::from(radix))
                .product::<f64>()
        };
        let cells = |outer: usize| volume(&radices[outer..]) * limbs.cells() as f64;
        let overhead = |outer: usize| {
            let pairs: f64 = blocks(outer).iter().product();
            crate::cost::block_overhead_steps(
                pairs,
                pairs.min(volume(&radices[..outer])),
                cells(outer),
                products,
            )
        };
        let fitting = (0..radices.len())
            .filter(|&outer| cells(outer) <= MAX_CELLS as f64 && volume(&radices[..outer]) < 1e18);
        let (outer, steps) = fitting
            .take(4)
            .map(|outer| (outer, overhead(outer)))
            .min_by(|a, b| a.1.total_cmp(&b.1))?;
        (steps < crate::cost::hashed_product_steps(products, limbs.cells() > 1)).then_some(Self {
            radices,
            outer,
            limbs,
        })
    }

    fn key(&self, row: &[u32]) -> u64 {
        mixed_radix(&row[..self.outer], &self.radices)
    }

    /// The first cell of a term.
    fn cell(&self, row: &[u32]) -> usize {
        mixed_radix(&row[self.outer..], &self.radices[self.outer..]) as usize * self.limbs.cells()
    }

    /// A row with the first columns of a block.
    fn row_of(&self, mut key: u64) -> Vec<u32> {
        let mut row = vec![0; self.radices.len() + 1];
        for (entry, &radix) in row[..self.outer]
            .iter_mut()
            .zip(&self.radices[..self.outer])
            .rev()
        {
            (*entry, key) = ((key % u64::from(radix)) as u32, key / u64::from(radix));
        }
        row
    }

    /// Sets the other columns to those of the term with this number in its block.
    fn complete(&self, row: &mut [u32], mut term: u32) {
        let last = self.radices.len();
        for (entry, &radix) in row[self.outer + 1..last]
            .iter_mut()
            .zip(&self.radices[self.outer + 1..])
            .rev()
        {
            (*entry, term) = (term % radix, term / radix);
        }
        row[self.outer] = term;
        row[last] = row[0] - row[1..last].iter().sum::<u32>();
    }

    /// Adds a term of one factor, which is below the terms so far, to its block.
    fn push(&self, block: &mut Block, row: &[u32], coefficient: &IBig, factor: usize) {
        let (cell, count) = (self.cell(row), self.limbs.counts[factor]);
        if block.limbs.is_empty() {
            (block.key, block.high) = (self.key(row), cell + count - 1);
        }
        block.low = cell;
        self.limbs.cut(coefficient, count, |k, limb| {
            block
                .limbs
                .extend((limb != 0).then_some(((cell + k) as u32, limb as i64)))
        });
    }

    fn blocks(&self, (rows, coefficients): Terms, factor: usize) -> Vec<Block> {
        let terms = rows.chunks_exact(self.radices.len() + 1).zip(coefficients);
        let mut blocks = Vec::new();
        for (_, own) in &terms.chunk_by(|(row, _)| &row[..self.outer]) {
            let mut block = Block::default();
            own.for_each(|(row, coefficient)| self.push(&mut block, row, coefficient, factor));
            blocks.push(block);
        }
        blocks
    }
}

/// One block of a result, while it is added up. Nothing wraps, by the choice of the limbs.
struct Accumulator {
    cells: Vec<i128>,
    /// A bit for each cell that may not be 0. All those are in the words from `low` to below `end`.
    marks: Vec<u64>,
    low: usize,
    end: usize,
    limbs: Limbs,
}

impl Accumulator {
    fn new(layout: &Layout) -> Self {
        let terms: u32 = layout.radices[layout.outer..].iter().product();
        let size = terms as usize * layout.limbs.cells();
        Self {
            cells: vec![0; size],
            marks: vec![0; size.div_ceil(64)],
            low: size,
            end: 0,
            limbs: layout.limbs,
        }
    }

    fn cover(&mut self, low: usize, high: usize) {
        (self.low, self.end) = (self.low.min(low / 64), self.end.max(high / 64 + 1));
    }

    fn add_term(&mut self, cell: usize, coefficient: &IBig) {
        let count = self.limbs.cells();
        self.cover(cell, cell + count - 1);
        self.marks[cell / 64] |= 1 << (cell % 64);
        self.limbs
            .cut(coefficient, count, |k, limb| self.cells[cell + k] += limb);
    }

    fn add_product(&mut self, a: &Block, b: &Block) {
        let (low, high) = (a.low + b.low, a.high + b.high);
        self.cover(low, high);
        let [short, long] = if a.limbs.len() < b.limbs.len() {
            [&a.limbs, &b.limbs]
        } else {
            [&b.limbs, &a.limbs]
        };
        // Where the products are many for their range, it is cheaper to mark the range than each cell.
        let is_dense = 2 * short.len() * long.len() > high - low + 32;
        if is_dense {
            self.marks[low / 64..high / 64].fill(u64::MAX);
            self.marks[high / 64] |= u64::MAX >> (63 - high % 64);
        }
        for &(first, factor) in short {
            let cells = &mut self.cells[first as usize..];
            let mut add = |&(cell, limb): &(u32, i64)| {
                let sum = &mut cells[cell as usize];
                *sum = sum.wrapping_add(i128::from(factor).wrapping_mul(limb.into()));
            };
            if is_dense {
                long.iter().for_each(add);
            } else {
                for limb in long {
                    add(limb);
                    let cell = first.wrapping_add(limb.0) as usize;
                    self.marks[cell / 64] |= 1 << (cell % 64);
                }
            }
        }
    }

    /// Takes out the highest term that is not 0, as its number in the block and its coefficient.
    #[inline]
    fn pop(&mut self) -> Option<(u32, IBig)> {
        let count = self.limbs.cells();
        while let Some(word) = self
            .marks
            .get(self.low..self.end)
            .and_then(|words| words.iter().rposition(|&word| word != 0))
        {
            self.end = self.low + word + 1;
            let place = 64 * (self.end - 1) + self.marks[self.end - 1].ilog2() as usize;
            let term = if count == 1 { place } else { place / count };
            let coefficient = self.limbs.joined(&self.cells[term * count..][..count]);
            for cell in term * count..(term + 1) * count {
                self.cells[cell] = 0;
                self.marks[cell / 64] &= !(1 << (cell % 64));
            }
            if !coefficient.is_zero() {
                return Some((term as u32, coefficient));
            }
        }
        (self.low, self.end) = (self.cells.len(), 0);
        None
    }
}

/// The product of two polynomials whose rows have this width; None if blocks do not suit it.
pub(super) fn product(factors: [Terms; 2], width: usize) -> Option<OwnedTerms> {
    let [a_terms, b_terms] = factors.map(|(_, coefficients)| coefficients.len());
    let limbs = Limbs::new(
        factors.map(|(_, coefficients)| most_bits(coefficients)),
        a_terms.min(b_terms),
    )?;
    let [a_largest, b_largest] = factors.map(|(rows, _)| largest(rows, width));
    let largest = a_largest
        .iter()
        .zip(b_largest)
        .map(|(a, b)| a + b)
        .collect_vec();
    let counts = |outer: usize| factors.map(|(rows, _)| count_blocks(rows, width, outer));
    let layout = Layout::new(&largest, limbs, counts, a_terms as f64 * b_terms as f64)?;

    let [a, b] = [0, 1].map(|k| layout.blocks(factors[k], k));
    let places = (0..a.len() as u32).cartesian_product(0..b.len() as u32);
    let mut pairs = places
        .map(|(i, j)| (a[i as usize].key + b[j as usize].key, i, j))
        .collect_vec();
    pairs.sort_unstable_by_key(|&(key, ..)| std::cmp::Reverse(key));
    let by_key = pairs.chunk_by(|x, y| x.0 == y.0).collect_vec();

    let add_up = |blocks: &&[&[(u64, u32, u32)]]| {
        // Memory that is reserved and never written costs nothing, while growing a list copies it.
        let products =
            |&(_, i, j): &(u64, u32, u32)| a[i as usize].limbs.len() * b[j as usize].limbs.len();
        let mut sum = Accumulator::new(&layout);
        let most = blocks
            .iter()
            .map(|pairs| {
                pairs
                    .iter()
                    .map(products)
                    .sum::<usize>()
                    .min(sum.cells.len())
            })
            .sum::<usize>()
            .min(MOST_RESERVED);
        let (mut rows, mut coefficients) =
            (Vec::with_capacity(most * width), Vec::with_capacity(most));
        for pairs in *blocks {
            pairs
                .iter()
                .for_each(|&(_, i, j)| sum.add_product(&a[i as usize], &b[j as usize]));
            let mut row = layout.row_of(pairs[0].0);
            while let Some((term, coefficient)) = sum.pop() {
                layout.complete(&mut row, term);
                rows.extend_from_slice(&row);
                coefficients.push(coefficient);
            }
        }
        rows.shrink_to_fit();
        coefficients.shrink_to_fit();
        (rows, coefficients)
    };
    let is_large = a_terms * b_terms * limbs.counts[0] * limbs.counts[1] > THREADED_PRODUCTS;
    let threads = if is_large {
        todd_arith::runtime::thread_count().unwrap_or(1)
    } else {
        1
    };
    let shares = by_key
        .chunks(
            by_key
                .len()
                .div_ceil(if threads > 1 { 8 * threads } else { 1 }),
        )
        .collect_vec();
    in_order(&shares, threads > 1, add_up).reduce(
        |(mut rows, mut coefficients), (more_rows, more)| {
            rows.extend(more_rows);
            coefficients.extend(more);
            (rows, coefficients)
        },
    )
}

/// How a division by blocks ends.
pub(super) enum Division {
    Exact(OwnedTerms),
    HasRemainder,
    /// Blocks do not suit it, or a coefficient of the quotient is longer than was foreseen.
    Unsuited,
}

/// Long division of integer polynomials. The quotient's exponents must keep to `room`, which keeps each product in the array.
/// `admit` is told the number of its terms now and then.
pub(super) fn quotient(
    dividend: Terms,
    divisor: Terms,
    room: &[u32],
    admit: impl Fn(usize) -> Result<()>,
) -> Result<Division> {
    let (width, top_bits, divisor_bits) = (room.len(), most_bits(dividend.1), most_bits(divisor.1));
    // The quotient may have longer coefficients than the dividend, but that is rare.
    let quotient_bits = (top_bits + 10).saturating_sub(divisor_bits).max(16);
    let limbs = Limbs::new([quotient_bits, divisor_bits], divisor.1.len());
    let limbs = limbs.filter(|limbs| top_bits <= (limbs.cells() - 1) * limbs.bits + SUM_BITS);
    let quotient_bits = limbs.map_or(0, |limbs| {
        if limbs.bits == 63 {
            quotient_bits
        } else {
            limbs.bits * limbs.counts[0]
        }
    });
    // The quotient is taken to be like the divisor, unless the dividend is too large for that.
    let scale = (dividend.1.len() as f64 / (divisor.1.len() as f64).powi(2)).max(1.0);
    let counts =
        |outer: usize| [scale, 1.0].map(|factor| factor * count_blocks(divisor.0, width, outer));
    let largest = room
        .iter()
        .zip(largest(divisor.0, width))
        .map(|(a, b)| a + b)
        .collect_vec();
    let Some(layout) = limbs.and_then(|limbs| {
        Layout::new(
            &largest,
            limbs,
            counts,
            scale * (divisor.1.len() as f64).powi(2),
        )
    }) else {
        return Ok(Division::Unsuited);
    };

    let (leading_row, leading) = (&divisor.0[..width], &divisor.1[0]);
    let leading_key = layout.key(leading_row);
    // The blocks of the divisor without its leading term, and what is left of its first block.
    let mut others = layout.blocks((&divisor.0[width..], &divisor.1[1..]), 1);
    let beside_leading = others
        .first()
        .is_some_and(|block| block.key == leading_key)
        .then(|| others.remove(0));

    let mut terms = dividend.0.chunks_exact(width).zip(dividend.1).peekable();
    let (mut sum, mut rows, mut coefficients) = (Accumulator::new(&layout), Vec::new(), Vec::new());
    // The negated blocks of the quotient, and for each lower key the pairs of blocks whose product has it.
    let mut found: Vec<Block> = Vec::new();
    let mut pending: BTreeMap<u64, Vec<(usize, usize)>> = BTreeMap::new();
    while let Some(key) = terms
        .peek()
        .map(|(row, _)| layout.key(row))
        .max(pending.keys().next_back().copied())
    {
        let mut row = layout.row_of(key);
        while let Some((own, coefficient)) =
            terms.next_if(|(own, _)| own.iter().zip(&row[..layout.outer]).all(|(a, b)| a == b))
        {
            sum.add_term(layout.cell(own), coefficient);
        }
        for (i, j) in pending.remove(&key).unwrap_or_default() {
            sum.add_product(&found[i], &others[j]);
        }
        let (mut block, mut single) = (Block::default(), Block::default());
        while let Some((term, coefficient)) = sum.pop() {
            layout.complete(&mut row, term);
            let (factor, remainder) = coefficient.div_rem(leading);
            let divides = izip!(&row, leading_row, room)
                .all(|(entry, below, most)| entry >= below && entry - below <= *most);
            if !divides || !remainder.is_zero() {
                return Ok(Division::HasRemainder);
            }
            if factor.bit_len() >= quotient_bits {
                return Ok(Division::Unsuited);
            }
            rows.extend(
                row.iter()
                    .zip(leading_row)
                    .map(|(entry, below)| entry - below),
            );
            let (own, negated) = (&rows[rows.len() - width..], -&factor);
            layout.push(&mut block, own, &negated, 0);
            if let Some(beside) = &beside_leading {
                single.limbs.clear();
                layout.push(&mut single, own, &negated, 0);
                sum.add_product(&single, beside);
            }
            coefficients.push(factor);
            if coefficients.len() % 1024 == 0 {
                admit(coefficients.len())?;
            }
        }
        if !block.limbs.is_empty() {
            for (j, other) in others.iter().enumerate() {
                pending
                    .entry(block.key + other.key)
                    .or_default()
                    .push((found.len(), j));
            }
            found.push(block);
        }
    }
    Ok(Division::Exact((rows, coefficients)))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::super::product::hashed_product;
    use super::*;
    use crate::Polynomial;

    /// Up to 120 terms in so many variables, with exponents below `reach`, and coefficients at or near ±2^bits.
    fn polynomial(variables: usize, reach: u32, bits: usize) -> impl Strategy<Value = Polynomial> {
        let term = (
            prop::collection::vec(0..reach, variables),
            -1..2i64,
            any::<bool>(),
        );
        prop::collection::vec(term, 40..120).prop_map(move |terms| {
            let term = |(exponents, offset, is_negative): (Vec<u32>, i64, bool)| {
                let size = Polynomial::from((todd_arith::BigInt::from(1) << bits) + offset);
                let powers = exponents
                    .iter()
                    .zip(["w", "x", "y", "z"])
                    .map(|(&e, name)| Polynomial::symbol(name).pow(e).unwrap());
                powers.fold(if is_negative { -size } else { size }, |product, power| {
                    product * power
                })
            };
            terms
                .into_iter()
                .unique_by(|(exponents, ..)| exponents.clone())
                .map(term)
                .sum()
        })
    }

    fn pair() -> impl Strategy<Value = (Polynomial, Polynomial)> {
        let bits =
            || prop::sample::select(&[1usize, 30, 56, 57, 58, 61, 62, 63, 64, 114, 128, 300][..]);
        let shapes = prop::sample::select(&[(1usize, 200u32), (2, 12), (3, 6), (4, 4), (4, 9)][..]);
        (shapes, bits(), bits())
            .prop_flat_map(|((n, reach), a, b)| (polynomial(n, reach, a), polynomial(n, reach, b)))
    }

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(80))]

        #[test]
        fn blocks_multiply_as_the_hash_table_does_and_divide_again((a, b) in pair()) {
            let (variables, [a_rows, b_rows]) = a.aligned(&b);
            let factors = [(&*a_rows, &*a.numerators), (&*b_rows, &*b.numerators)];
            let expected = hashed_product(factors, variables.len() + 1, a.bits() + b.bits() + 1);
            let product = &a * &b;
            prop_assert_eq!((&product.rows, &product.numerators), (&expected.0, &expected.1));
            prop_assert_eq!(product.divide_exactly(&b)?, Some(a.clone()));
            prop_assert_eq!((product + Polynomial::symbol("w")).divide_exactly(&b)?, None);
        }
    }

    #[test]
    fn a_quotient_may_have_longer_coefficients_than_its_dividend() -> Result<()> {
        let [dividend, divisor, quotient] = ["(1 - x^30)^40", "(1 - x)^5", "(1 - x)^35"]
            .map(|text| text.parse::<Polynomial>().unwrap());
        let rest = dividend.over(&divisor)?.over(&quotient)?;
        assert!(rest.bits() > dividend.bits() + 64);
        assert_eq!(rest * divisor * quotient, dividend);
        Ok(())
    }

    #[test]
    fn threads_change_no_product() -> Result<()> {
        let f: Polynomial = "(1 + w + x + y + z)^13".parse()?;
        let [one, three] = [1, 3].map(|threads| {
            todd_arith::runtime::Job::new()
                .threads(threads)
                .unwrap()
                .run(|| &f * &f)
        });
        assert_eq!(one, three);
        assert_eq!(
            one.evaluate(
                &["w", "x", "y", "z"].map(|name| (name, todd_arith::BigInt::from(1).into()))
            )?,
            todd_arith::BigInt::from(5).pow(26).into()
        );
        Ok(())
    }
}
