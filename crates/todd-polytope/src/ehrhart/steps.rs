//! Quasi-polynomials as polynomials in s and in fractional parts {h·s}, whose size does not grow with the period.

use std::collections::BTreeMap;

use itertools::Itertools;
use num_traits::{One, Zero};
use todd_arith::integer::{from_compact, power, to_compact};
use todd_arith::interpolation::{Rationals, interpolate};
use todd_arith::linear::Int;
use todd_arith::rational::{Exact, lcm, over_one_denominator};
use todd_arith::runtime::progress;
use todd_arith::{BigInt, Result};
use todd_poly::functions::FRAC;
use todd_poly::{Expression, Operator, Polynomial};
use todd_series::engine::{Summand, generic_direction};

use super::poles::Wave;
use crate::cost;
use crate::geometry::Geometry;
use crate::symbolic::brion::{Corner, Piece};
use crate::symbolic::fractions::Fractions;
use crate::symbolic::sum::numbered;
use crate::symbolic::waves::as_fractional_parts;

/// The fractional part {slope·s + offset}, with both from 0 to below 1.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Part {
    slope: Exact,
    offset: Exact,
}

impl Part {
    fn of_slope(slope: Exact) -> Self {
        Self {
            slope,
            offset: Exact::zero(),
        }
    }

    /// The integers (a, b, m) for which it is ((a·s + b) mod m)/m.
    fn integers(&self) -> [BigInt; 3] {
        let modulus = lcm(self.slope.denom(), self.offset.denom());
        let [a, b] =
            [&self.slope, &self.offset].map(|entry| (entry * Exact::from(&modulus)).floor());
        [a, b, modulus]
    }
}

/// A product of powers of fractional parts, in their order.
type Product = Vec<(Part, u32)>;

/// The name of s in a polynomial.
pub(super) const S: &str = "s";

/// For each power of s, the coefficient of each product of fractional parts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct StepPolynomial(Vec<BTreeMap<Product, Exact>>);

impl StepPolynomial {
    fn add(&mut self, power: usize, fractions: Product, coefficient: Exact) {
        let sum = self.0[power].remove(&fractions).unwrap_or_default() + coefficient;
        self.0[power].extend((!sum.is_zero()).then_some((fractions, sum)));
    }

    /// With these coefficients at s ≡ 0, 1, …: each is a polynomial in {s/period}.
    pub(super) fn of_constituents(constituents: &[Vec<Exact>]) -> Self {
        let period = constituents.len();
        let mut steps = Self(vec![BTreeMap::new(); constituents[0].len()]);
        for power in 0..steps.0.len() {
            let values = constituents.iter().map(|own| own[power].clone()).collect();
            for (coefficient, exponent) in
                interpolate(&Rationals, &Exact::zero(), &Exact::new(1, period), values)
                    .into_iter()
                    .zip(0..)
            {
                steps.add(
                    power,
                    Vec::from_iter(
                        (exponent > 0).then(|| (Part::of_slope(Exact::new(1, period)), exponent)),
                    ),
                    coefficient,
                );
            }
        }
        steps
    }

    /// A sum of waves by their orders, whose size is the sum of those orders and not the common period.
    pub(super) fn of_waves(waves: &BTreeMap<usize, Wave>, degree: usize) -> Self {
        let mut steps = Self::zero(degree);
        for (&order, wave) in waves {
            let part = |offset| {
                (
                    Part {
                        slope: Exact::new(1, order),
                        offset: Exact::new(offset, order),
                    },
                    1,
                )
            };
            for (power, values) in wave.iter().enumerate() {
                for (offset, multiple) in
                    as_fractional_parts(values, |value, factor| value * factor)
                {
                    steps.add(power, Vec::from_iter(offset.map(part)), multiple);
                }
            }
        }
        steps
    }

    /// The formula 0, with room for the powers of s up to this.
    pub(super) fn zero(degree: usize) -> Self {
        Self(vec![BTreeMap::new(); degree + 1])
    }

    /// Adds a polynomial in s and in variables that stand for fractional parts.
    fn add_polynomial(&mut self, polynomial: &Polynomial, meaning: impl Fn(&str) -> Option<Part>) {
        for (monomial, coefficient) in polynomial.terms() {
            let product = monomial
                .powers()
                .filter_map(|(name, exponent)| Some((meaning(name)?, exponent)))
                .sorted();
            self.add(
                monomial.exponent(S) as usize,
                product.collect(),
                coefficient.into(),
            );
        }
    }

    /// From a polynomial in s and in the fractional parts of a table.
    pub(super) fn of_polynomial(
        polynomial: &Polynomial,
        degree: usize,
        fractions: &Fractions,
    ) -> Self {
        let part = |name: &str| {
            let argument = fractions.fraction_of(name)?.value();
            let [slope, offset] = [1, 0]
                .map(|power| Exact::from(argument.coefficient_of(S, power).constant_term()).frac());
            Some(Part { slope, offset })
        };
        let mut steps = Self::zero(degree);
        steps.add_polynomial(polynomial, part);
        steps
    }

    /// By Brion's theorem. A nonsingular corner of sQ begins at the heights ⌈s·hⱼ⌉ = s·hⱼ + {−s·hⱼ}. Each piece has its own few
    /// variables, so that a formula may have thousands of fractional parts.
    pub(super) fn of_cones(geometry: &Geometry, expected_pieces: f64) -> Result<Self> {
        let d = geometry.dimension();
        cost::ehrhart_formula(d, expected_pieces).admit("the formula")?;
        let corners = geometry.corners(&Polynomial::one())?;
        let pieces: Vec<Piece> = corners
            .iter()
            .map(Corner::pieces)
            .flatten_ok()
            .map(|piece| piece?)
            .try_collect()?;
        let direction = generic_direction(d, pieces.iter().flat_map(|piece| &piece.edges));
        let (one, coordinates, names) = (Polynomial::one(), numbered('y', d), numbered('p', d));
        let summand = Summand::new(&one, &coordinates, direction)?;
        let mut steps = Self::zero(d);
        for (piece, done) in pieces.iter().zip(0..) {
            progress(done, pieces.len() as u64)?;
            let slopes = piece
                .heights
                .iter()
                .map(|height| (-Exact::from(height.constant_term())).frac())
                .collect_vec();
            let height = |(height, slope): (&Polynomial, &Exact)| {
                let first = slopes
                    .iter()
                    .position(|other| other == slope)
                    .filter(|_| !slope.is_zero());
                height * Polynomial::symbol(S)
                    + first.map_or_else(Polynomial::zero, |k| Polynomial::symbol(&names[k]))
            };
            let term = summand.constant_term(
                &piece.edges,
                &piece.heights.iter().zip(&slopes).map(height).collect_vec(),
            )?;
            let meaning = |name: &str| {
                names
                    .iter()
                    .position(|own| own == name)
                    .map(|k| Part::of_slope(slopes[k].clone()))
            };
            steps.add_polynomial(&if piece.sign > 0 { term } else { -term }, meaning);
        }
        Ok(steps)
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
        let of_power = |terms: &BTreeMap<Product, Exact>| {
            let scaled = terms.iter().map(|(fractions, c)| {
                c / Exact::from(
                    fractions
                        .iter()
                        .map(|(h, e)| power(&h.integers()[2], *e))
                        .product::<BigInt>(),
                )
            });
            let (numerators, denominator) = over_one_denominator(&scaled.collect_vec())?;
            let factors = |fractions: &Product| {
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
            .map(|h| h.integers().each_ref().map(to_compact))
            .collect_vec();
        Ok(move |s: &Int| {
            let tops = slopes
                .iter()
                .map(|[slope, offset, modulus]| (slope * s + offset) % modulus)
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
        // {h·s + c} = {h·(t + step·c/h)/step}
        let shifted = |part: &Part| match &part.offset * Exact::from(step) / &part.slope {
            shift if shift.is_zero() => t.clone(),
            shift => t.clone().join(Operator::Plus, Expression::fraction(&shift)),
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
                        .map(|(h, e)| fraction(&h.slope, shifted(h)).raised(*e)),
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
