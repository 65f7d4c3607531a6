//! Quasi-polynomials as polynomials in s and in fractional parts {h·s}, whose size does not grow with the period.

use std::collections::BTreeMap;

use itertools::Itertools;
use num_traits::{One, Zero};
use todd_arith::integer::{from_compact, power, to_compact};
use todd_arith::linear::{Int, Vector, dot, dual_basis};
use todd_arith::random::random_words;
use todd_arith::rational::{Exact, bernoulli_numbers, factorial, over_one_denominator};
use todd_arith::runtime::{Cost, checkpoint, mismatch, progress};
use todd_arith::{BigInt, Result};
use todd_poly::functions::FRAC;
use todd_poly::{Expression, Operator};
use todd_series::lattice::{indices_of, unimodular_pieces};

use crate::cones::Cones;

/// A product of powers of {h·s}, by rising h between 0 and 1.
type Fractions = Vec<(Exact, u32)>;

/// For each power of s, the coefficient of each product of fractional parts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct StepPolynomial(Vec<BTreeMap<Fractions, Exact>>);

/// A nonsingular corner: its sign, its edges, and the heights of its vertex along its normals.
struct Piece {
    sign: i32,
    edges: Vec<Vector>,
    heights: Vec<Exact>,
}

/// The coefficients of the polynomial with these values at these points.
pub(super) fn interpolated(points: &[(Exact, Exact)]) -> Vec<Exact> {
    let mut differences = points.iter().map(|(_, value)| value.clone()).collect_vec();
    for (order, k) in
        (1..points.len()).flat_map(|order| (order..points.len()).rev().map(move |k| (order, k)))
    {
        differences[k] =
            (&differences[k] - &differences[k - 1]) / (&points[k].0 - &points[k - order].0);
    }
    let mut coefficients = vec![Exact::zero(); points.len()];
    for ((node, _), difference) in points.iter().zip(differences).rev() {
        let mut carried = difference;
        for coefficient in &mut coefficients {
            let new = carried - &*coefficient * node;
            carried = std::mem::replace(coefficient, new);
        }
    }
    coefficients
}

impl StepPolynomial {
    fn add(&mut self, power: usize, fractions: Fractions, coefficient: Exact) {
        let sum = self.0[power].remove(&fractions).unwrap_or_default() + coefficient;
        self.0[power].extend((!sum.is_zero()).then_some((fractions, sum)));
    }

    /// With these coefficients at s ≡ 0, 1, …: each is a polynomial in {s/period}.
    pub(super) fn of_constituents(constituents: &[Vec<Exact>]) -> Self {
        let period = constituents.len();
        let mut steps = Self(vec![BTreeMap::new(); constituents[0].len()]);
        for power in 0..steps.0.len() {
            let points = constituents
                .iter()
                .enumerate()
                .map(|(r, own)| (Exact::new(r, period), own[power].clone()))
                .collect_vec();
            for (coefficient, exponent) in interpolated(&points).into_iter().zip(0..) {
                steps.add(
                    power,
                    Vec::from_iter((exponent > 0).then(|| (Exact::new(1, period), exponent))),
                    coefficient,
                );
            }
        }
        steps
    }

    /// By Brion's theorem. A nonsingular corner of sQ begins at the heights ⌈s·hⱼ⌉ = s·hⱼ + {−s·hⱼ}, so with βⱼ
    /// the product of a generic direction with its edges it adds the constant term of Π e^(zβⱼ⌈s·hⱼ⌉)/(1 − e^(zβⱼ)).
    pub(super) fn of_cones(cones: &Cones, d: usize, expected_pieces: f64) -> Result<Self> {
        let terms = expected_pieces
            * (1..=d)
                .map(|k| (d + 1 + k) as f64 / k as f64)
                .product::<f64>();
        Cost {
            steps: terms * 2e4 + d as f64 * expected_pieces.powi(2) * 100.0,
            bytes: terms * 600.0,
        }
        .admit("the formula")?;
        let mut pieces = Vec::new();
        for number in 0..cones.count() {
            let (corner, heights, denominator) = cones.parts(number, &Int::ONE)?;
            let (vertex, denominator) = corner.apex(&heights, &denominator);
            for (sign, normals) in unimodular_pieces(corner.normals().into())? {
                checkpoint()?;
                let heights = normals
                    .iter()
                    .map(|normal| {
                        Exact::new(
                            from_compact(&dot(normal, &vertex)),
                            from_compact(&denominator),
                        )
                    })
                    .collect();
                pieces.push(Piece {
                    sign,
                    edges: dual_basis(&normals)?
                        .ok_or_else(|| mismatch("a piece is singular"))?
                        .1,
                    heights,
                });
            }
        }
        // Small directions keep the coefficients short.
        let candidate = |size: u64| {
            random_words(size)
                .take(d)
                .map(|word| Int::from(word % (2 * size + 1)) - size)
                .collect_vec()
        };
        let is_generic = |c: &Vector| {
            pieces
                .iter()
                .flat_map(|piece| &piece.edges)
                .all(|edge| !dot(edge, c).is_zero())
        };
        let direction = (1..)
            .map(|k: u64| candidate(k + k * k * k / 4096))
            .find(is_generic)
            .unwrap_or_default();
        let mut steps = Self(vec![BTreeMap::new(); d + 1]);
        for (piece, done) in pieces.iter().zip(0..) {
            progress(done, pieces.len() as u64)?;
            steps.add_piece(piece, &direction)?;
        }
        Ok(steps)
    }

    fn add_piece(&mut self, piece: &Piece, direction: &[Int]) -> Result<()> {
        let d = piece.edges.len();
        let beta = piece
            .edges
            .iter()
            .map(|edge| Exact::from(from_compact(&dot(edge, direction))))
            .collect_vec();
        let divided_power = |x: &Exact, e: u32| x.pow(e as i32) / Exact::from(factorial(e));
        let bernoulli = bernoulli_numbers(d as u32)?;
        // Π βz/(e^(βz) − 1), with the sign and the product of the β.
        let mut series = vec![Exact::zero(); d + 1];
        series[0] = beta
            .iter()
            .fold(Exact::from(piece.sign), |factor, b| -factor / b);
        for b in &beta {
            let own = (0..=d)
                .map(|r| &bernoulli[r] * divided_power(b, r as u32))
                .collect_vec();
            series = (0..=d)
                .map(|m| (0..=m).map(|r| &own[r] * &series[m - r]).sum())
                .collect();
        }
        // The exponent is z times s·Σ βh, plus z·β times each fractional part that is not 0.
        let slope: Exact = beta.iter().zip(&piece.heights).map(|(b, h)| b * h).sum();
        let mut parts: BTreeMap<Exact, Exact> = BTreeMap::new();
        for (b, h) in beta
            .iter()
            .zip(&piece.heights)
            .filter(|(_, h)| !h.is_integer())
        {
            let sum = parts.entry((-h.clone()).frac()).or_default();
            *sum = &*sum + b;
        }
        for index in indices_of(parts.len() + 2, d as u32) {
            let used = || parts.iter().zip(&index[2..]).filter(|(_, e)| **e > 0);
            let start = &series[index[0] as usize] * divided_power(&slope, index[1]);
            let coefficient =
                used().fold(start, |product, ((_, b), &e)| product * divided_power(b, e));
            self.add(
                index[1] as usize,
                used().map(|((h, _), &e)| (h.clone(), e)).collect(),
                coefficient,
            );
        }
        Ok(())
    }

    pub(super) fn term_count(&self) -> usize {
        self.0.iter().map(BTreeMap::len).sum()
    }

    /// What gives the coefficients of the powers of s at a residue s, in integers until its end.
    pub(super) fn evaluator(&self) -> Result<impl Fn(&Int) -> Vec<Exact> + use<>> {
        let slopes = self
            .0
            .iter()
            .flat_map(BTreeMap::keys)
            .flatten()
            .map(|(h, _)| h)
            .sorted()
            .dedup()
            .collect_vec();
        let of_power = |terms: &BTreeMap<Fractions, Exact>| {
            let scaled = terms.iter().map(|(fractions, c)| {
                c / Exact::from(
                    fractions
                        .iter()
                        .map(|(h, e)| power(h.denom(), *e))
                        .product::<BigInt>(),
                )
            });
            let (numerators, denominator) = over_one_denominator(&scaled.collect_vec())?;
            let factors = |fractions: &Fractions| {
                fractions
                    .iter()
                    .map(|(h, e)| (slopes.partition_point(|other| *other < h), *e as usize))
                    .collect_vec()
            };
            Ok((
                numerators
                    .iter()
                    .map(to_compact)
                    .zip(terms.keys().map(factors))
                    .collect_vec(),
                denominator,
            ))
        };
        let powers = self.0.iter().map(of_power).collect::<Result<Vec<_>>>()?;
        let slopes = slopes
            .iter()
            .map(|h| [h.numer(), h.denom()].map(to_compact))
            .collect_vec();
        Ok(move |s: &Int| {
            let tops = slopes
                .iter()
                .map(|[top, bottom]| top * s % bottom)
                .collect_vec();
            let term = |(c, factors): &(Int, Vec<(usize, usize)>)| {
                factors
                    .iter()
                    .map(|&(k, e)| tops[k].pow(e))
                    .product::<Int>()
                    * c
            };
            powers
                .iter()
                .map(|(terms, denominator)| {
                    Exact::new(
                        from_compact(&terms.iter().map(term).sum()),
                        denominator.clone(),
                    )
                })
                .collect()
        })
    }

    /// The formula in t = step·s, which is 0 unless the step divides t.
    pub(super) fn formula(&self, step: &BigInt) -> Expression {
        let t = Expression::Variable("t".into());
        let fraction = |h: &Exact, x: Expression| {
            Expression::Call(
                &FRAC,
                vec![Expression::product(
                    &(h / Exact::from(step)),
                    vec![x],
                    Vec::new(),
                )],
            )
        };
        let terms = self.0.iter().enumerate().rev().flat_map(|(power, terms)| {
            terms
                .iter()
                .map(move |(fractions, c)| (power as u32, fractions, c))
        });
        let sum = Expression::sum(terms.map(|(power, fractions, c)| {
            let factors = (power > 0)
                .then(|| t.clone().raised(power))
                .into_iter()
                .chain(
                    fractions
                        .iter()
                        .map(|(h, e)| fraction(h, t.clone()).raised(*e)),
                );
            (
                c.is_negative(),
                Expression::product(
                    &(c.abs() / Exact::from(step).pow(power as i32)),
                    factors.collect(),
                    Vec::new(),
                ),
            )
        }));
        if step.is_one() {
            return sum;
        }
        let before = fraction(
            &Exact::one(),
            t.clone().join(Operator::Minus, Expression::integer(1)),
        );
        let divides = Expression::sum([
            (false, before),
            (true, fraction(&Exact::one(), t.clone())),
            (false, Expression::fraction(&Exact::new(1, step.clone()))),
        ]);
        divides.join(Operator::Times, sum)
    }
}
