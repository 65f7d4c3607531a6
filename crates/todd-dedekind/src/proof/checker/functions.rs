//! The functions of the notation at an unknown point. A value that is no quotient of polynomials becomes a new
//! variable, with the facts and equations that define it.

use itertools::Itertools;
use num_traits::{One, Signed, Zero};
use todd_arith::rational::{Exact, bernoulli_coefficients};
use todd_poly::functions::{FLOOR, INVERSE, index};
use todd_poly::poles::WithPoles;
use todd_poly::{Expression, Function, Operator, Polynomial};

use super::pair::Pair;
use super::statement::{Read, Reader, Stop, constant, number, outside};
use super::sums::is_indeterminate;
use crate::identity::{Way, evaluator};

/// The highest weight of a sum, and degree of a Bernoulli polynomial or a binomial coefficient.
const MAX_WEIGHT: u32 = 200;

pub(super) fn fixed_index(value: &WithPoles) -> Read<u32> {
    match constant(value) {
        Some(value) => Ok(index(&value, "an index")?),
        None => outside("an index with a variable in it"),
    }
    .and_then(|index| {
        if index > MAX_WEIGHT {
            outside(format!("an index above {MAX_WEIGHT}"))
        } else {
            Ok(index)
        }
    })
}

/// Bₙ(x).
pub(super) fn bernoulli(n: u32, x: &WithPoles) -> Read<WithPoles> {
    Ok(bernoulli_coefficients(n)?
        .into_iter()
        .map(number)
        .try_fold(number(0), |value, next| value.times(x)?.plus(&next))?)
}

/// The binomial coefficient, as a polynomial in x.
pub(super) fn binomial(x: &WithPoles, k: u32) -> Read<WithPoles> {
    let factor = |m: u32| {
        x.plus(&number(m).negated())?
            .times(&number(Exact::new(1, m + 1)))
    };
    Ok((0..k).try_fold(number(1), |product, m| product.times(&factor(m)?))?)
}

impl Reader<'_> {
    /// The value of a function; None if it is outside the basic fragment.
    pub(super) fn basic_call(
        &mut self,
        function: &'static Function,
        arguments: &[WithPoles],
    ) -> Read<Option<WithPoles>> {
        if let Some(numbers) = arguments.iter().map(constant).collect::<Option<Vec<_>>>() {
            let call =
                Expression::Call(function, numbers.iter().map(Expression::fraction).collect());
            return match evaluator(1.0, Way::Defined).evaluate(&call)? {
                todd_poly::functions::Value::Rational(value) => Ok(Some(number(value))),
                _ => outside("irrational numbers"),
            };
        }
        let value = match (function.name(), arguments) {
            ("s", [p, q]) => self.sum((1, 1), p, q, false),
            (name @ ("s" | "t"), [i, j, p, q]) => {
                self.sum((fixed_index(i)?, fixed_index(j)?), p, q, name == "t")
            }
            ("floor", [x]) => self.floor_and_fraction(x).map(|[floor, _]| floor),
            ("ceil", [x]) => self
                .floor_and_fraction(&x.clone().negated())
                .map(|[floor, _]| floor.negated()),
            ("frac", [x]) => self.floor_and_fraction(x).map(|[_, fraction]| fraction),
            ("saw", [x]) => self.periodic_bernoulli(1, x),
            ("Bbar", [n, x]) => self.periodic_bernoulli(fixed_index(n)?, x),
            ("B", [n, x]) => bernoulli(fixed_index(n)?, x),
            ("abs", [x]) => self.abs(x),
            ("sign", [x]) => self.sign(x).map(number),
            (name @ ("min" | "max"), [first, rest @ ..]) => {
                rest.iter().try_fold(first.clone(), |best, next| {
                    let better = if name == "min" {
                        Operator::Less
                    } else {
                        Operator::Greater
                    };
                    Ok(
                        if self.compares(&next.plus(&best.clone().negated())?, better)? {
                            next.clone()
                        } else {
                            best
                        },
                    )
                })
            }
            ("binomial", [x, k]) if constant(k).is_some_and(|k| !k.is_negative()) => {
                binomial(x, fixed_index(k)?)
            }
            ("gcd", _) => {
                let integers: Vec<_> = arguments.iter().map(|x| self.integer(x)).try_collect()?;
                Ok(integers[1..]
                    .iter()
                    .try_fold(integers[0].clone(), |common, next| self.gcd(&common, next))?
                    .into())
            }
            ("inv", [a, m]) => {
                let [a, m] = [self.integer(a)?, self.integer(m)?];
                Ok(self.inverse(a, m)?.into())
            }
            _ => return Ok(None),
        };
        value.map(Some)
    }

    /// −1, 0 or 1.
    pub(super) fn sign(&mut self, x: &WithPoles) -> Read<i32> {
        Ok(i32::from(self.compares(x, Operator::Greater)?)
            - i32::from(self.compares(x, Operator::Less)?))
    }

    pub(super) fn sum(
        &mut self,
        index: (u32, u32),
        p: &WithPoles,
        q: &WithPoles,
        is_t: bool,
    ) -> Read<WithPoles> {
        let [p, q] = [self.integer(p)?, self.integer(q)?];
        self.require_positive(&q)?;
        let cofactors = if is_t {
            Some(self.cofactors(&p, &q)?)
        } else {
            self.known_cofactors(&p, &q)
        };
        let pair = self.case.pair(Pair { p, q, cofactors })?;
        Ok(if is_t {
            self.case.t(pair, index)?
        } else {
            self.case.sum(pair, index)?
        })
    }

    pub(super) fn abs(&mut self, x: &WithPoles) -> Read<WithPoles> {
        Ok(if self.compares(x, Operator::Less)? {
            x.clone().negated()
        } else {
            x.clone()
        })
    }

    pub(super) fn periodic_bernoulli(&mut self, n: u32, x: &WithPoles) -> Read<WithPoles> {
        let [_, fraction] = self.floor_and_fraction(x)?;
        if n == 1 && self.compares(&fraction, Operator::Equal)? {
            Ok(number(0))
        } else {
            bernoulli(n, &fraction)
        }
    }

    pub(super) fn divide(&mut self, x: &WithPoles, y: &WithPoles) -> Read<WithPoles> {
        if !y.variables().any(is_indeterminate) {
            self.case.nonzero.push(y.numerator.clone());
        }
        let mut x = x.clone();
        // (up − 1)/q is the integer −v.
        for [p, q, u, v] in &self.case.coprime {
            for [p, q, u, v] in [[p, q, u, v], [q, p, v, u]] {
                let pattern = u * p - Polynomial::one();
                if y.numerator.primitive().1 == q.primitive().1
                    && let Some(rest) = x.numerator.divide_exactly(&pattern)?
                {
                    x.numerator = -rest * v * q;
                }
            }
        }
        Ok(x.divided_by(y)?)
    }

    pub(super) fn modulo(&mut self, x: &WithPoles, y: &WithPoles) -> Read<WithPoles> {
        let size = self.abs(y)?;
        let ratio = self.divide(x, &size)?;
        let [_, fraction] = self.floor_and_fraction(&ratio)?;
        Ok(fraction.times(&size)?.cancelled()?)
    }

    /// x as a quotient of integer polynomials.
    pub(super) fn over_integers(&mut self, x: &WithPoles) -> Read<[Polynomial; 2]> {
        let x = self.without_sums(x)?;
        let scale = Polynomial::from(x.numerator.primitive().0.denom().abs());
        Ok([&x.numerator * &scale, x.denominator()? * scale])
    }

    /// The unknowns of a function at these arguments, which `define` makes the first time.
    pub(super) fn once(
        &mut self,
        function: &'static str,
        arguments: [Polynomial; 2],
        define: impl FnOnce(&mut Self, &[Polynomial; 2]) -> Read<Vec<Polynomial>>,
    ) -> Read<Vec<Polynomial>> {
        if let Some((.., known)) = self
            .named
            .iter()
            .find(|(name, at, _)| *name == function && *at == arguments)
        {
            return Ok(known.clone());
        }
        let unknowns = define(self, &arguments)?;
        self.named.push((function, arguments, unknowns.clone()));
        Ok(unknowns)
    }

    pub(super) fn meaning(
        &self,
        [a, b]: &[Polynomial; 2],
        join: impl Fn(Expression, Expression) -> Expression,
    ) -> Option<Expression> {
        Some(join(self.case.meaning(a)?, self.case.meaning(b)?))
    }

    /// x, which is assumed to be an integer.
    pub(super) fn integer(&mut self, x: &WithPoles) -> Read<Polynomial> {
        let [top, bottom] = self.over_integers(x)?;
        if bottom.is_one() {
            return Ok(top);
        }
        let unknowns = self.once("/", [top, bottom], |reader, both @ [top, bottom]| {
            let least = reader
                .case
                .evident_least(top)?
                .filter(|_| reader.case.is_evidently(bottom, 0) == Ok(true));
            let w = reader.case.fresh(
                "w",
                reader.meaning(both, |a, b| a.join(Operator::Over, b)),
                least,
            );
            reader.case.equations.push(top - &w * bottom);
            Ok(vec![w])
        })?;
        Ok(unknowns[0].clone())
    }

    /// ⌊x⌋ = k and x − k = r/d, where x = n/d, n = kd + r and 0 ≤ r < d.
    pub(super) fn floor_and_fraction(&mut self, x: &WithPoles) -> Read<[WithPoles; 2]> {
        if let Some(x) = constant(x) {
            return Ok([number(x.floor()), number(x.frac())]);
        }
        let [top, bottom] = self.over_integers(x)?;
        if bottom.is_one() {
            return Ok([top.into(), number(0)]);
        }
        let both = if self.decide(&bottom, Operator::Less)? {
            [-top, -bottom]
        } else {
            [top, bottom]
        };
        let bottom = both[1].clone();
        let unknowns = self.once("floor", both, |reader, both @ [top, bottom]| {
            let floor = reader.meaning(both, |a, b| {
                Expression::Call(&FLOOR, vec![a.join(Operator::Over, b)])
            });
            let k = reader
                .case
                .fresh("k", floor, reader.case.evident_least(top)?.map(|_| 0));
            let r = reader.case.fresh(
                "r",
                reader.meaning(both, |a, b| a.join(Operator::Modulo, b)),
                Some(0),
            );
            reader.case.equations.push(top - &k * bottom - &r);
            reader.case.facts.push(bottom - &r - Polynomial::one());
            Ok(vec![k, r])
        })?;
        Ok([
            unknowns[0].clone().into(),
            WithPoles::from(unknowns[1].clone()).over(&bottom)?,
        ])
    }

    pub(super) fn known_cofactors(
        &self,
        a: &Polynomial,
        b: &Polynomial,
    ) -> Option<[Polynomial; 2]> {
        let ways = self
            .case
            .coprime
            .iter()
            .flat_map(|[p, q, u, v]| [[p, q, u, v], [q, p, v, u]]);
        ways.into_iter()
            .find(|[p, q, ..]| *p == a && *q == b)
            .map(|[_, _, u, v]| [u.clone(), v.clone()])
    }

    /// u and v with ua + vb = 1, for a and b that are assumed to be coprime.
    pub(super) fn cofactors(&mut self, a: &Polynomial, b: &Polynomial) -> Read<[Polynomial; 2]> {
        Ok(self
            .known_cofactors(a, b)
            .map_or_else(|| self.case.assume_coprime(a, b), Ok)?)
    }

    pub(super) fn gcd(&mut self, a: &Polynomial, b: &Polynomial) -> Read<Polynomial> {
        if self.known_cofactors(a, b).is_some() {
            return Ok(Polynomial::one());
        }
        if self.case.evident_least(a)? != Some(1) && self.decide(b, Operator::Equal)? {
            return Ok(self.abs(&a.clone().into())?.numerator);
        }
        let sorted = if a < b {
            [a.clone(), b.clone()]
        } else {
            [b.clone(), a.clone()]
        };
        let unknowns = self.once("gcd", sorted, |reader, [a, b]| {
            Ok(reader.case.name_gcd([a, b])?.0.into())
        })?;
        Ok(unknowns[0].clone())
    }

    /// The cofactor u of a, with 0 ≤ u < m.
    fn inverse(&mut self, a: Polynomial, m: Polynomial) -> Read<Polynomial> {
        self.require_positive(&m)?;
        let unknowns = self.once("inv", [a, m], |reader, both @ [a, m]| {
            // Cofactors that nothing has bounded yet may be any, so they may be the least.
            let is_free = |unknown: &Polynomial| {
                unknown
                    .variables()
                    .all(|name| reader.case.meanings[name].is_none())
            };
            let [u, _] = match reader
                .known_cofactors(a, m)
                .filter(|known| known.iter().all(is_free))
            {
                Some(known) => known,
                None => reader.case.assume_coprime(a, m)?,
            };
            let name = u.variables().next().ok_or(Stop::Excluded)?.to_owned();
            let call = |a, m| Expression::Call(&INVERSE, vec![a, m]);
            let meaning = reader
                .meaning(both, call)
                .map_or_else(|| outside("this inverse"), Ok)?;
            reader.case.meanings.insert(name.clone(), Some(meaning));
            reader.case.lower_bounds.insert(name, Zero::zero());
            reader.case.facts.push(m - &u - Polynomial::one());
            Ok(vec![u])
        })?;
        Ok(unknowns[0].clone())
    }
}
