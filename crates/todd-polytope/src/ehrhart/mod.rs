//! The number of lattice points of tP, as a function of t.

mod steps;

use itertools::Itertools;
use num_traits::{One, ToPrimitive, Zero};
use steps::{StepPolynomial, interpolated};
use todd_arith::integer::{from_compact, prime_powers, to_compact};
use todd_arith::linear::Int;
use todd_arith::random::random_words;
use todd_arith::rational::{Exact, binomial_row, lcm};
use todd_arith::runtime::{checkpoint, invalid, mismatch, share};
use todd_arith::{BigInt, BigRational, Result};
use todd_poly::Expression;
use todd_poly::evaluation::Evaluator;
use todd_series::lattice::Share;

use crate::counter::Counter;
use crate::geometry::Geometry;
use crate::methods::{Method, Methods};
use crate::polytope::Polytope;
use crate::weight::{LatticeSum, Weight};

/// Up to this period the constituents are interpolated from counts, and the formula is made from them.
const SHORT_PERIOD: usize = 6;

/// Past this period only the formula is given.
const MOST_CONSTITUENTS: usize = 10_000;

/// A smaller period is proved by comparing all residues, if that takes at most so many terms.
const MOST_COMPARED_TERMS: f64 = 5e7;

/// The Ehrhart quasi-polynomial of a polytope P: the number of lattice points of tP, for integers t ≥ 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ehrhart {
    formula: Expression,
    dimension: Option<usize>,
    period: BigInt,
    is_least: bool,
    constituents: Option<Vec<Vec<BigRational>>>,
    volume: BigRational,
    h_star: Option<Vec<BigInt>>,
}

/// The constituents of Q at a period, from the counts at the s of least size. A negative s counts the interior.
fn by_counts(methods: &Methods, geometry: &Geometry, period: usize) -> Result<Vec<Vec<Exact>>> {
    let (d, period) = (geometry.dimension() as i64, period as i64);
    let weight = Weight::monomial(vec![0; geometry.vertices[0].len() - 1]);
    let point = |residue: i64, k: i64| {
        let s = residue + period * (k - (d + 1) / 2);
        let question = LatticeSum {
            weight: &weight,
            s: &s.abs().into(),
            is_interior: s < 0,
        };
        let (count, _) = share(
            (residue * (d + 1) + k) as u64,
            (period * (d + 1)) as u64,
            || methods.sum(question, Method::Auto),
        )?;
        Ok((
            Exact::from(s),
            Exact::from(from_compact(&if s < 0 && d % 2 == 1 {
                -count
            } else {
                count
            })),
        ))
    };
    (0..period)
        .map(|residue| {
            Ok(interpolated(
                &(0..=d)
                    .map(|k| point(residue, k))
                    .collect::<Result<Vec<_>>>()?,
            ))
        })
        .collect()
}

/// The least divisor of a period that is shown to be one too, and whether no smaller one can be.
fn least_period(
    at: &impl Fn(&Int) -> Vec<Exact>,
    mut period: BigInt,
    terms: usize,
) -> Result<(BigInt, bool)> {
    let Ok(primes) = prime_powers(&period) else {
        return Ok((period, false));
    };
    let mut is_least = true;
    for (prime, exponent) in primes {
        for _ in 0..exponent {
            let smaller = to_compact(&(&period / prime));
            let differs = |s: u64| checkpoint().is_err() || at(&s.into()) != at(&(&smaller + s));
            if random_words(prime).take(12).any(differs) {
                break;
            }
            let all = period
                .to_u64()
                .filter(|&all| all as f64 * (terms + 50) as f64 <= MOST_COMPARED_TERMS);
            is_least &= all.is_some();
            if all.is_none_or(|all| (0..all).any(differs)) {
                break;
            }
            period /= prime;
        }
    }
    checkpoint().map(|()| (period, is_least))
}

impl Polytope {
    /// Its Ehrhart quasi-polynomial.
    ///
    /// # Errors
    /// If it is unbounded or has a strict inequality, or past the limits.
    pub fn ehrhart(&self) -> Result<Ehrhart> {
        if !self.strict_rows().is_empty() {
            return Err(invalid(
                "the quasi-polynomial of a set with a strict inequality is not supported",
            ));
        }
        let Some(geometry) = Geometry::new(self)? else {
            let zero = BigRational::zero();
            let constituents = Some(vec![vec![zero.clone()]]);
            return Ok(Ehrhart {
                formula: Expression::integer(0),
                dimension: None,
                period: BigInt::one(),
                is_least: true,
                constituents,
                volume: zero,
                h_star: None,
            });
        };
        let (d, step, methods) = (
            geometry.dimension(),
            from_compact(geometry.step()),
            Methods::new(&geometry),
        );
        // The denominators of Q.
        let multiple = geometry
            .vertices
            .iter()
            .fold(BigInt::one(), |common, vertex| {
                lcm(&common, &(from_compact(&vertex[0]) / &step))
            });
        let is_short = |period: &BigInt| period.to_usize().filter(|&period| period <= SHORT_PERIOD);
        let mut steps = match is_short(&multiple) {
            Some(period) => {
                StepPolynomial::of_constituents(&by_counts(&methods, &geometry, period)?)
            }
            None => {
                let question = LatticeSum {
                    weight: &Weight::monomial(vec![0; self.variables.len()]),
                    s: &Int::ONE,
                    is_interior: false,
                };
                StepPolynomial::of_cones(
                    methods.cones()?,
                    d,
                    methods
                        .cones()?
                        .estimate(question, Method::Dual.strategy(Share::WHOLE))?
                        .1,
                )?
            }
        };
        let at = steps.evaluator()?;
        let (own_period, is_least) = least_period(&at, multiple.clone(), steps.term_count())?;
        let in_t = |s: &Int| {
            at(s)
                .into_iter()
                .zip(0..)
                .map(|(c, k)| (c / Exact::from(&step).pow(k)).into())
                .collect_vec()
        };
        let period = &own_period * &step;
        let constituent = |t: usize| {
            checkpoint().map(|()| {
                if Int::from(t) % geometry.step() == Int::ZERO {
                    in_t(&(Int::from(t) / geometry.step()))
                } else {
                    vec![BigRational::zero(); d + 1]
                }
            })
        };
        let constituents = period
            .to_usize()
            .filter(|&count| count <= MOST_CONSTITUENTS)
            .map(|count| (0..count).map(constituent).try_collect())
            .transpose()?;
        let first: Vec<BigRational> = in_t(&Int::ZERO);
        let h_star = (multiple.is_one() && step.is_one()).then(|| h_star(&at(&Int::ZERO)));
        if let Some(period) = is_short(&own_period) {
            steps =
                StepPolynomial::of_constituents(&(0..period).map(|s| at(&s.into())).collect_vec());
        }
        Ok(Ehrhart {
            formula: steps.formula(&step),
            dimension: Some(d),
            period,
            is_least,
            constituents,
            volume: first[d].clone(),
            h_star,
        })
    }
}

/// Σ h*ₖ·zᵏ = (1 − z)ᵈ⁺¹·Σ L(t)·zᵗ.
fn h_star(polynomial: &[Exact]) -> Vec<BigInt> {
    let value = |t: usize| {
        polynomial
            .iter()
            .rev()
            .fold(Exact::zero(), |sum, c| sum * Exact::from(t) + c)
            .floor()
    };
    let binomials = binomial_row(polynomial.len() as u32);
    (0..polynomial.len())
        .map(|k| {
            (0..=k)
                .map(|j| &binomials[j] * value(k - j) * if j % 2 == 0 { 1 } else { -1 })
                .sum()
        })
        .collect()
}

impl Ehrhart {
    /// One formula in t, with fractional parts `frac(…)` for what is periodic.
    pub fn formula(&self) -> &Expression {
        &self.formula
    }

    /// The dimension of the polytope; None if it is empty.
    pub fn dimension(&self) -> Option<usize> {
        self.dimension
    }

    /// A period of its coefficients, which is the least if [`is_period_least`](Self::is_period_least).
    pub fn period(&self) -> &BigInt {
        &self.period
    }

    /// False only if the period is too long to be factored, or for a smaller one to be proved.
    pub fn is_period_least(&self) -> bool {
        self.is_least
    }

    /// For t ≡ 0, 1, … modulo the period, the coefficients from t⁰ up; None if there are more than 10,000.
    pub fn constituents(&self) -> Option<&[Vec<BigRational>]> {
        self.constituents.as_deref()
    }

    /// The volume. That of a flat polytope is measured in the lattice of the directions of its own space.
    pub fn volume(&self) -> &BigRational {
        &self.volume
    }

    /// For a polytope whose vertices are lattice points, h*₀ … h*_d.
    pub fn h_star(&self) -> Option<&[BigInt]> {
        self.h_star.as_deref()
    }

    /// The value of the formula.
    ///
    /// # Errors
    /// Past the limits.
    pub fn at(&self, t: &BigInt) -> Result<BigRational> {
        let mut evaluator = Evaluator::new(1.0);
        evaluator.scope.push(("t", t.into()));
        evaluator
            .rational(&self.formula, "the formula")
            .map(Into::into)
    }

    /// Compares the formula, and the constituents, with counts of the polytope at some t that did not go into it.
    /// Returns those t.
    ///
    /// # Errors
    /// With [`ErrorKind::Mismatch`](crate::ErrorKind::Mismatch) at the first difference, or past the limits.
    pub fn check(&self, polytope: &Polytope) -> Result<Vec<BigInt>> {
        let far = random_words(0)
            .take(3)
            .map(|word| BigInt::from(word % 100_000 + 1000));
        let points = far.chain([&self.period * 1000]).collect_vec();
        for t in &points {
            let count = Counter::new()
                .with_dilation(t.clone().into())
                .count(polytope)?;
            let own = self
                .constituents()
                .map(|all| &all[(t % &self.period).to_usize().unwrap_or(0)]);
            let by_constituent = own.map(|own| {
                own.iter()
                    .rev()
                    .fold(BigRational::zero(), |sum, c| sum * t + c)
            });
            if self.at(t)? != count || by_constituent.is_some_and(|value| value != count) {
                return Err(mismatch(format!(
                    "at t = {t} the polytope has {count} points, which the formula does not give"
                )));
            }
        }
        Ok(points)
    }
}
