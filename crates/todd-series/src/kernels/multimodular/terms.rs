//! The term of one piece, Σ e^(z·e)/Π(1 − e^(z·βⱼ)) over its points, added up in each lane.
//!
//! As z/(eᶻ − 1) = exp(−z/2 − Σₖ B₂ₖ·z²ᵏ/(2k·(2k)!)), the whole denominator is one exponential of the even power sums
//! of the β, and the numerator needs only the power sums of the e. A total is kept as a fraction, so that no piece
//! needs an inverse.

use std::ops::RangeInclusive;

use itertools::Itertools;
use todd_arith::Result;
use todd_arith::euclid::gcd_words;
use todd_arith::integer::{Field, to_compact};
use todd_arith::linear::Int;
use todd_arith::rational::bernoulli_numbers;

use crate::cone::simplicial::MAX_DIMENSION;

/// The constants of the series in one field.
struct Constants {
    field: Field,
    /// 1/m, and 2⁶⁴/m!.
    inverses: Vec<u64>,
    over_factorials: Vec<u64>,
    /// −B₂ₖ/(2·(2k)!) from k = 1.
    logarithm: Vec<u64>,
}

/// What all terms of one expansion share.
pub(super) struct Tables {
    n: usize,
    /// The coefficients that are wanted, counted from z⁻ⁿ.
    wanted: RangeInclusive<usize>,
    directions: usize,
    constants: Vec<Constants>,
}

impl Tables {
    /// For the coefficients of these powers of z, which are at least −n.
    pub(super) fn new(
        n: usize,
        orders: &RangeInclusive<i32>,
        fields: &[Field],
        directions: usize,
    ) -> Result<Self> {
        let [first, last] = [orders.start(), orders.end()].map(|order| (order + n as i32) as usize);
        let bernoulli = bernoulli_numbers(last as u32)?;
        let even = bernoulli[..=last]
            .iter()
            .step_by(2)
            .skip(1)
            .map(|b| [b.numer(), b.denom()].map(to_compact))
            .collect_vec();
        let constants = |&field: &Field| {
            let inverses = (0..=last as u64)
                .map(|m| field.inverse(field.of_word(m.max(1))))
                .collect_vec();
            let products = inverses.iter().scan(field.of_word(1), |product, &inverse| {
                *product = field.mul(*product, inverse);
                Some(*product)
            });
            let plain = products.collect_vec();
            let term = |([top, bottom], &over): (&[Int; 2], &u64)| {
                field.mul(
                    field.mul(field.of(&-top), field.inverse(field.of(bottom))),
                    field.half(over),
                )
            };
            let logarithm = even
                .iter()
                .zip(plain.iter().step_by(2).skip(1))
                .map(term)
                .collect();
            Constants {
                field,
                inverses,
                over_factorials: plain.iter().map(|&over| field.of_word(over)).collect(),
                logarithm,
            }
        };
        Ok(Self {
            n,
            wanted: first..=last,
            directions,
            constants: fields.iter().map(constants).collect(),
        })
    }

    fn outputs(&self) -> usize {
        self.wanted.end() + 1 - self.wanted.start()
    }
}

/// Lists that are used again for each term.
#[derive(Default)]
struct Scratch {
    beta: Vec<u64>,
    steps: Vec<u64>,
    powers: Vec<u64>,
    sums: Vec<u64>,
    series: Vec<u64>,
    moments: Vec<u64>,
}

/// A sum of terms.
pub(super) struct Terms<'a> {
    tables: &'a Tables,
    /// For each lane a denominator, and the numerator of each wanted coefficient.
    totals: Vec<u64>,
    /// The coordinates of the points of a piece times its index, point after point.
    points: Vec<u64>,
    rows: Vec<u64>,
    scratch: Scratch,
}

impl<'a> Terms<'a> {
    pub(super) fn new(tables: &'a Tables) -> Self {
        let zero = |constants: &Constants| {
            [vec![constants.field.of_word(1)], vec![0; tables.outputs()]]
                .concat()
                .repeat(tables.directions)
        };
        let totals = tables.constants.iter().flat_map(zero).collect();
        Self {
            tables,
            totals,
            points: Vec::new(),
            rows: Vec::new(),
            scratch: Scratch::default(),
        }
    }

    #[must_use]
    pub(super) fn plus(mut self, other: &Self) -> Self {
        let width = self.tables.outputs() + 1;
        for (k, (ours, theirs)) in self
            .totals
            .chunks_mut(width)
            .zip(other.totals.chunks(width))
            .enumerate()
        {
            let f = self.tables.constants[k / self.tables.directions].field;
            let denominators = [theirs[0], ours[0]];
            ours.iter_mut()
                .zip(theirs)
                .skip(1)
                .for_each(|(ours, &theirs)| *ours = f.dot(&[*ours, theirs], &denominators));
            ours[0] = f.mul(ours[0], theirs[0]);
        }
        self
    }

    /// For each field, direction and power of z in turn, its coefficient; None if some term divided by 0 in a field.
    pub(super) fn finish(self) -> Option<Vec<u64>> {
        let mut values = Vec::new();
        for (k, total) in self.totals.chunks(self.tables.outputs() + 1).enumerate() {
            let f = self.tables.constants[k / self.tables.directions].field;
            let inverse = Some(f.inverse(total[0])).filter(|&inverse| inverse != 0)?;
            values.extend(
                total[1..]
                    .iter()
                    .map(|&numerator| f.mul(numerator, inverse)),
            );
        }
        Some(values)
    }

    /// Adds a piece of index 1 with these points, or with the point 0 if there is none.
    pub(super) fn add_long(&mut self, is_negative: bool, lanes: &[u64], points: &[Int]) {
        for k in 0..self.tables.constants.len() {
            self.points.clear();
            self.points.extend(
                points
                    .iter()
                    .map(|entry| self.tables.constants[k].field.residue(entry)),
            );
            self.points.resize(points.len().max(self.tables.n), 0);
            self.add_in_field(k, is_negative, lanes, 1);
        }
    }

    /// Adds a piece whose points are those of this lattice with coordinate j from least(j) to below that plus the index.
    pub(super) fn add_box(
        &mut self,
        is_negative: bool,
        lanes: &[u64],
        index: u64,
        rows: &[i64],
        least: impl Fn(usize) -> u64,
    ) {
        self.list_box(index, rows, least);
        (0..self.tables.constants.len())
            .for_each(|k| self.add_in_field(k, is_negative, lanes, index));
    }

    /// Modulo the rays the points are a group of `index` elements. Euclid on a column leaves one row that is not 0
    /// there, whose multiples give the cosets of the elements that are 0 there.
    fn list_box(&mut self, index: u64, lattice: &[i64], least: impl Fn(usize) -> u64) {
        let (n, points, rows) = (self.tables.n, &mut self.points, &mut self.rows);
        let mut ends = [0; MAX_DIMENSION];
        points.clear();
        for (j, end) in ends[..n].iter_mut().enumerate() {
            *end = least(j) + index;
            points.push(if *end == index { 0 } else { index });
        }
        rows.clear();
        rows.extend(
            lattice
                .iter()
                .map(|entry| entry.rem_euclid(index as i64) as u64),
        );
        let add_cosets = |points: &mut Vec<u64>, step: &[u64], count: u64| {
            let known = points.len();
            points.resize(known * count as usize, 0);
            for start in (known..points.len()).step_by(n) {
                let (earlier, new) = points.split_at_mut(start);
                for (((new, old), step), &end) in new
                    .iter_mut()
                    .zip(&earlier[start - known..])
                    .zip(step)
                    .zip(&ends)
                {
                    *new = if old + step >= end {
                        old + step - index
                    } else {
                        old + step
                    };
                }
            }
        };
        // Mostly the group is cyclic, and one row generates it.
        if let Some(row) = rows.chunks(n).find(|row| {
            row.iter()
                .try_fold(index, |common, &entry| {
                    Some(gcd_words(common, entry)).filter(|&common| common > 1)
                })
                .is_none()
        }) {
            return add_cosets(points, row, index);
        }
        for column in (0..n).take_while(|_| index > 1) {
            let (pivot, others) = rows.split_at_mut(n);
            for other in others.chunks_mut(n) {
                while other[column] != 0 {
                    let quotient = pivot[column] / other[column];
                    pivot.iter_mut().zip(&*other).for_each(|(entry, step)| {
                        *entry = (*entry + (index - step) * quotient) % index
                    });
                    pivot.swap_with_slice(other);
                }
            }
            let count = index / gcd_words(index, pivot[column]);
            add_cosets(points, pivot, count);
            pivot
                .iter_mut()
                .for_each(|entry| *entry = *entry * count % index);
        }
    }

    fn add_in_field(&mut self, k: usize, is_negative: bool, lanes: &[u64], index: u64) {
        let Tables { n, directions, .. } = *self.tables;
        let width = self.tables.outputs() + 1;
        let lanes = lanes[k * directions * (n + 2)..]
            .chunks_exact(n + 2)
            .take(directions);
        for (lane, total) in
            lanes.zip(self.totals[k * directions * width..].chunks_exact_mut(width))
        {
            let term = Term {
                constants: &self.tables.constants[k],
                wanted: &self.tables.wanted,
                lane,
                index,
                points: &self.points,
            };
            let is_negative = is_negative != (n % 2 == 1);
            // With the dimension a constant, the short loops are unrolled.
            match n {
                2 => term.add(2, is_negative, total, &mut self.scratch),
                3 => term.add(3, is_negative, total, &mut self.scratch),
                4 => term.add(4, is_negative, total, &mut self.scratch),
                5 => term.add(5, is_negative, total, &mut self.scratch),
                6 => term.add(6, is_negative, total, &mut self.scratch),
                _ => term.add(n, is_negative, total, &mut self.scratch),
            }
        }
    }
}

/// One piece in one lane.
struct Term<'a> {
    constants: &'a Constants,
    wanted: &'a RangeInclusive<usize>,
    lane: &'a [u64],
    index: u64,
    points: &'a [u64],
}

/// Multiplies each power by its step, and returns their sum. Fewer than 2⁶⁴ elements cannot wrap.
#[inline(always)]
fn advance(f: Field, powers: &mut [u64], steps: &[u64]) -> u128 {
    powers
        .iter_mut()
        .zip(steps)
        .fold(0u128, |sum, (power, &step)| {
            *power = f.mul(*power, step);
            sum.wrapping_add((*power).into())
        })
}

impl Term<'_> {
    #[inline(always)]
    fn add(&self, n: usize, is_negative: bool, total: &mut [u64], scratch: &mut Scratch) {
        let Constants {
            field: f,
            ref inverses,
            ref over_factorials,
            ref logarithm,
        } = *self.constants;
        let (first, last) = (*self.wanted.start(), *self.wanted.end());
        let Scratch {
            beta,
            steps,
            powers,
            sums,
            series,
            moments,
        } = scratch;
        // The coordinates of the points are times the index, so the lane is scaled by that too.
        beta.clear();
        beta.extend(self.lane[..n].iter().map(|&entry| f.mul(entry, self.index)));
        let scale = f.mul(self.lane[n + 1], self.index);
        let offset = f.sub(
            f.mul(self.lane[n], self.index),
            f.half(beta.iter().fold(0, |sum, &b| f.add(sum, b))),
        );
        let mut denominator = beta.iter().fold(scale, |product, &b| f.mul(product, b));

        // The exponential, in z².
        beta.iter_mut().for_each(|b| *b = f.mul(*b, *b));
        powers.clear();
        powers.resize(n, f.of_word(1));
        sums.clear();
        sums.extend(logarithm.iter().map(|&factor| {
            f.mul(
                f.of_word(f.reduce(advance(f, &mut powers[..n], &beta[..n]))),
                factor,
            )
        }));
        series.clear();
        series.push(f.of_word(1));
        for m in 1..=last / 2 {
            let next = f.mul(f.dot(&sums[..m], series.iter().rev()), inverses[m]);
            series.push(next);
        }

        // The power sums of the exponents over m!. For one coefficient every second one is enough.
        steps.clear();
        steps.extend(
            self.points
                .chunks_exact(n)
                .map(|point| f.add(f.dot(point, &self.lane[..n]), offset)),
        );
        moments.clear();
        moments.resize(last + 1, 0);
        moments[0] = f.of_word(steps.len() as u64);
        let stride = if first == last { 2 } else { 1 };
        let lowest = if stride == 2 && last % 2 == 0 { 2 } else { 1 };
        powers.clear();
        if stride == 2 {
            powers.extend(steps.iter_mut().map(|step| {
                let square = f.mul(*step, *step);
                let plain = std::mem::replace(step, square);
                if lowest == 1 { plain } else { square }
            }));
        } else {
            powers.extend_from_slice(steps);
        }
        for m in (lowest..=last).step_by(stride) {
            let sum = if m == lowest {
                powers.iter().map(|&power| u128::from(power)).sum()
            } else {
                advance(f, powers, steps)
            };
            moments[m] = f.mul(f.reduce(sum), over_factorials[m]);
        }

        // The coefficient of zᵒ is over the scale to the power o.
        let mut factor = if is_negative {
            f.sub(0, total[0])
        } else {
            total[0]
        };
        (n..last).for_each(|_| denominator = f.mul(denominator, scale));
        (last..n).for_each(|_| factor = f.mul(factor, scale));
        for (m, numerator) in (first..last + 1).zip(&mut total[1..]).rev() {
            factor = f.mul(factor, scale);
            let coefficient = f.dot(&series[..=m / 2], moments[..=m].iter().rev().step_by(2));
            *numerator = f.dot(&[*numerator, coefficient], &[denominator, factor]);
        }
        total[0] = f.mul(total[0], denominator);
    }
}
