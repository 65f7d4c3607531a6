//! The number of lattice points of tP, or a sum over them, as a function of t: Ehrhart's quasi-polynomial (Beck and Robins,
//! *Computing the Continuous Discretely*, chapter 3). In a fixed dimension it takes time polynomial in the digits.

mod boxes;
mod poles;
mod routes;
mod series;
mod steps;

use itertools::Itertools;
use num_traits::{One, ToPrimitive, Zero};
use todd_arith::integer::{from_compact, prime_powers, to_compact};
use todd_arith::linear::Int;
use todd_arith::random::random_words;
use todd_arith::rational::{Exact, binomial_row, lcm};
use todd_arith::runtime::{checkpoint, mismatch};
use todd_arith::{BigInt, BigRational, Result};
use todd_poly::evaluation::Evaluator;
use todd_poly::{Expression, Polynomial};

use self::routes::SHORT_PERIOD;
pub use self::series::EhrhartSeries;
use self::steps::StepPolynomial;
use crate::counter::Counter;
use crate::geometry::Geometry;
use crate::polytope::Polytope;
use crate::weight::Weight;

/// Past this period only the formula is given.
const MOST_CONSTITUENTS: usize = 10_000;

/// A smaller period is proved by comparing all residues, if that takes at most this many terms.
const MOST_COMPARED_TERMS: f64 = 5e7;

/// The Ehrhart quasi-polynomial of a polytope P: the number of lattice points of tP, for integers t ≥ 0, or the
/// sum of a weight over them. With a strict inequality it holds for t ≥ 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ehrhart {
    formula: Expression,
    dimension: Option<usize>,
    period: BigInt,
    is_least: bool,
    constituents: Option<Vec<Vec<BigRational>>>,
    volume: BigRational,
    h_star: Option<Vec<BigInt>>,
    weight: Polynomial,
    /// The formula in s = t/step.
    steps: StepPolynomial,
    step: BigInt,
    /// Of each vertex.
    denominators: Vec<BigInt>,
    is_strict: bool,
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
    /// If it is unbounded, or over the limits.
    pub fn ehrhart(&self) -> Result<Ehrhart> {
        self.ehrhart_of(&Polynomial::one())
    }

    /// The sum of a polynomial over the lattice points of its multiples, as a quasi-polynomial.
    ///
    /// # Errors
    /// If it is unbounded, if the weight has another variable, or over the limits.
    pub fn ehrhart_of(&self, weight: &Polynomial) -> Result<Ehrhart> {
        let summed = Weight::new(weight, &self.variables)?;
        let mut ehrhart = Ehrhart::of_empty_set(weight);
        let Some(geometry) = Geometry::new(self)? else {
            return Ok(ehrhart);
        };
        let d = geometry.dimension();
        ehrhart.dimension = Some(d);
        ehrhart.step = from_compact(geometry.step());
        ehrhart.denominators = geometry
            .vertices
            .iter()
            .map(|vertex| from_compact(&vertex[0]))
            .collect();
        ehrhart.is_strict = !self.strict_rows().is_empty();
        let multiple = ehrhart
            .denominators
            .iter()
            .fold(BigInt::one(), |common, own| lcm(&common, own));
        let own_multiple = &multiple / &ehrhart.step;
        let is_count = weight.is_one() && !ehrhart.is_strict;
        let steps = match is_count {
            true => routes::of_count(self, &geometry, &own_multiple)?,
            false => routes::of_sum(&geometry, &summed, self.strict_rows())?,
        };
        let first = steps.evaluator()?(&Int::ZERO);
        ehrhart.h_star = (is_count && multiple.is_one()).then(|| h_star(&first));
        ehrhart.volume = match is_count {
            true => (&first[d] / Exact::from(&ehrhart.step).pow(d as i32)).into(),
            false => self.integral(&Polynomial::one())?,
        };
        ehrhart.with_steps(steps, own_multiple)
    }
}

/// The value of a polynomial whose coefficients are given from the lowest up.
fn value_at(coefficients: &[Exact], t: usize) -> Exact {
    coefficients
        .iter()
        .rev()
        .fold(Exact::zero(), |sum, c| sum * Exact::from(t) + c)
}

/// Σ h*ₖ·zᵏ = (1 − z)ᵈ⁺¹·Σ L(t)·zᵗ.
fn h_star(polynomial: &[Exact]) -> Vec<BigInt> {
    let value = |t: usize| value_at(polynomial, t).floor();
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
    fn of_empty_set(weight: &Polynomial) -> Self {
        Self {
            formula: Expression::integer(0),
            dimension: None,
            period: BigInt::one(),
            is_least: true,
            constituents: Some(vec![vec![BigRational::zero()]]),
            volume: BigRational::zero(),
            h_star: None,
            weight: weight.clone(),
            steps: StepPolynomial::zero(0),
            step: BigInt::one(),
            denominators: Vec::new(),
            is_strict: false,
        }
    }

    /// With the period, the constituents and the formula of a step polynomial in s, whose period divides `multiple`.
    fn with_steps(mut self, steps: StepPolynomial, multiple: BigInt) -> Result<Self> {
        let at = steps.evaluator()?;
        let (own_period, is_least) = least_period(&at, multiple, steps.term_count())?;
        let step = to_compact(&self.step);
        let constituent = |t: usize| {
            let is_multiple = (Int::from(t) % &step).is_zero();
            let in_t = |(c, k): (Exact, i32)| {
                if is_multiple {
                    (c / Exact::from(&self.step).pow(k)).into()
                } else {
                    BigRational::zero()
                }
            };
            checkpoint().map(|()| {
                at(&(Int::from(t) / &step))
                    .into_iter()
                    .zip(0..)
                    .map(in_t)
                    .collect_vec()
            })
        };
        self.period = &own_period * &self.step;
        let listed = self
            .period
            .to_usize()
            .filter(|&count| count <= MOST_CONSTITUENTS);
        self.constituents = listed
            .map(|count| (0..count).map(constituent).try_collect())
            .transpose()?;
        self.steps = match own_period
            .to_usize()
            .filter(|&period| period <= SHORT_PERIOD)
        {
            Some(period) => {
                StepPolynomial::of_constituents(&(0..period).map(|s| at(&s.into())).collect_vec())
            }
            None => steps,
        };
        Ok(Self {
            formula: self.steps.formula(&self.step),
            is_least,
            ..self
        })
    }

    /// The series Σ L(t)·zᵗ. With a strict inequality it begins at t = 1.
    ///
    /// # Errors
    /// If the degree of its denominator exceeds the limits.
    pub fn series(&self) -> Result<EhrhartSeries> {
        let (at, step) = (
            self.steps.evaluator()?,
            self.step.to_usize().unwrap_or(usize::MAX),
        );
        let value = |t: usize| match t.is_multiple_of(step) && (t > 0 || !self.is_strict) {
            true => value_at(&at(&(t / step).into()), t / step),
            false => Exact::zero(),
        };
        let excess = self.weight.degree() as usize;
        EhrhartSeries::new(
            value,
            self.dimension.map_or(0, |d| d + 1 + excess),
            &self.denominators,
            excess,
        )
    }

    /// One formula in t, with fractional parts `frac(…)` for what is periodic.
    pub fn formula(&self) -> &Expression {
        &self.formula
    }

    /// False if there is a strict inequality, with which the formula holds for t ≥ 1 alone.
    pub fn holds_at_zero(&self) -> bool {
        !self.is_strict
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
    /// If the work is over the limits.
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
    /// With [`ErrorKind::Mismatch`](crate::ErrorKind::Mismatch) at the first difference, or over the limits.
    pub fn check(&self, polytope: &Polytope) -> Result<Vec<BigInt>> {
        let far = random_words(0)
            .take(3)
            .map(|word| BigInt::from(word % 100_000 + 1000));
        let points = far.chain([&self.period * 1000]).collect_vec();
        for t in &points {
            let count = Counter::new()
                .with_weight(self.weight.clone())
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
                    "at t = {t} the lattice points add up to {count}, which the formula does not give"
                )));
            }
        }
        Ok(points)
    }
}
