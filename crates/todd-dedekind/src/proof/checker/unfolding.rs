//! What the extended fragment adds to the reading of a statement: sums under comparisons, lemmas, and functions that are
//! unfolded into Dedekind sums or new variables.

use std::rc::Rc;

use itertools::Itertools;
use num_traits::{One, Signed, ToPrimitive, Zero};
use todd_arith::BigInt;
use todd_arith::rational::{Exact, bernoulli_coefficients, lcm};
use todd_poly::poles::WithPoles;
use todd_poly::{Expression, Function, Operator, Polynomial};

use super::case::{Assumption, Unfolding};
use super::pair::Pair;
use super::statement::{Fragment, Read, Reader, Stop, number, outside};
use super::sums::{COMMON_FACTOR, Index, is_indeterminate, name_of, power, sum_named};

/// The most that a condition such as n ≥ 2 may raise the known factor of cⁿ.
const MAX_KNOWN_EXPONENT: i64 = 8;

/// The largest distance between the indices of Fibonacci numbers that are related.
const MAX_FIBONACCI_OFFSET: i64 = 100;

pub(super) fn whole(n: i64) -> Polynomial {
    n.into()
}

/// An integer multiple of a sum. The defining sum shows the general one.
fn denominator_of_sum((i, j): Index, q: &Polynomial) -> Read<Polynomial> {
    let common = |n: u32| -> Read<BigInt> {
        Ok(bernoulli_coefficients(n)?
            .iter()
            .fold(BigInt::one(), |common, c| lcm(&common, c.denom())))
    };
    Ok(match (i, j) {
        COMMON_FACTOR => whole(1),
        (1, 1) => whole(12) * q,
        _ => Polynomial::from(common(i)? * common(j)?) * q.pow(i + j)?,
    })
}

impl Reader<'_> {
    /// Records that a part of the statement has this value by a law.
    pub(super) fn record(&mut self, law: &'static str, formula: &Expression, value: &WithPoles) {
        let at =
            |formula: Expression, (name, value): &(&str, BigInt)| formula.at(name, &value.into());
        let formula = self.scope.iter().rev().fold(formula.clone(), at);
        if self
            .case
            .unfoldings
            .iter()
            .all(|known| known.formula != formula)
        {
            let pairs = self.case.pairs.clone();
            self.case.unfoldings.push(Rc::new(Unfolding {
                law,
                formula,
                value: value.clone(),
                pairs,
            }));
        }
    }

    /// Ends this reading with a case that the proof must show to be empty, because no law applies in it.
    pub(super) fn must_be_empty<T>(&self, what: &str) -> Read<T> {
        if self.allows_lemmas {
            Err(Stop::Lemma(number(1)))
        } else {
            outside(what)
        }
    }

    /// gcd(p, q) for q ≥ 1, as an indeterminate that Euclid's algorithm will find.
    pub(super) fn common_factor(&mut self, p: &Polynomial, q: &Polynomial) -> Read<WithPoles> {
        if self.evident_cofactors(p, q).is_some() {
            return Ok(number(1));
        }
        let pair = self.case.pair(Pair {
            p: p.clone(),
            q: q.clone(),
            cofactors: None,
        })?;
        Ok(self.case.sum(pair, COMMON_FACTOR)?)
    }

    pub(super) fn evident_cofactors(
        &self,
        p: &Polynomial,
        q: &Polynomial,
    ) -> Option<[Polynomial; 2]> {
        let of_unit = p
            .constant()
            .filter(|c| c.abs().is_one())
            .map(|_| [p.clone(), whole(0)]);
        let of_negative = || self.known_cofactors(&-p, q).map(|[u, v]| [-u, v]);
        of_unit
            .or_else(|| self.known_cofactors(p, q))
            .or_else(of_negative)
    }

    /// u and v with up + vq = 1, for q ≥ 1. Unless that is known, a further case asks for the proof that gcd(p, q) = 1.
    pub(super) fn require_coprime(
        &mut self,
        p: &Polynomial,
        q: &Polynomial,
    ) -> Read<[Polynomial; 2]> {
        if let Some(known) = self.evident_cofactors(p, q) {
            return Ok(known);
        }
        if !self.allows_lemmas {
            return outside(format!(
                "this sum unless gcd({p:.40},{q:.40}) == 1 is among the conditions"
            ));
        }
        if self.choose(2) == 1 {
            return Err(Stop::Lemma(self.common_factor(p, q)?.plus(&number(-1))?));
        }
        self.cofactors(p, q)
    }

    /// The residue of f. Each possible one is taken in turn.
    pub(super) fn residue(&mut self, f: &Polynomial, modulus: u32) -> Read<u32> {
        let chosen = self.once(
            "residue",
            [f.clone(), whole(modulus.into())],
            |reader, [f, m]| {
                let remainder = reader
                    .modulo(&f.clone().into(), &m.clone().into())?
                    .without_poles()?;
                if remainder.degree() == 0 {
                    return Ok(vec![remainder]);
                }
                let residue = whole(reader.choose(modulus as usize) as i64);
                reader.case.equations.push(&remainder - &residue);
                reader
                    .case
                    .assumptions
                    .push(Assumption::Sign(remainder - &residue, Operator::Equal));
                Ok(vec![residue])
            },
        )?;
        chosen[0]
            .constant_term()
            .to_integer()
            .to_u32()
            .ok_or(Stop::Excluded)
    }

    /// The value with each sum written as a new integer over its denominator. A link of the case ties the two together.
    pub(super) fn without_sums(&mut self, value: &WithPoles) -> Read<WithPoles> {
        let mut values = Vec::new();
        for name in value
            .variables()
            .filter(|name| is_indeterminate(name))
            .unique()
        {
            let (Some((pair, index)), Fragment::Extended, true) =
                (sum_named(name), self.fragment, self.is_claim)
            else {
                return outside("a sum in a comparison, a congruence or a floor");
            };
            let denominator = denominator_of_sum(index, &self.case.pairs[&pair].q)?;
            let multiple = Polynomial::symbol(&name_of(pair, index)) * &denominator;
            let named = self.once("sum", [multiple.clone(), whole(0)], |reader, _| {
                let meaning = reader.case.meaning(&multiple);
                let w = reader
                    .case
                    .fresh("w", meaning, (index == COMMON_FACTOR).then_some(1));
                reader.case.links.push((&multiple - &w).into());
                Ok(vec![w])
            })?;
            values.push((
                name.to_owned(),
                WithPoles::from(named[0].clone()).over(&denominator)?,
            ));
        }
        Ok(value.substitute(&values)?)
    }

    /// The value of a function that only the extended fragment knows, with the law that gives it.
    pub(super) fn unfolded(
        &mut self,
        function: &'static Function,
        arguments: &[WithPoles],
    ) -> Read<(&'static str, WithPoles)> {
        let name = function.name();
        if let ("s", [i, j, p, q, x, y]) = (name, arguments) {
            return Ok(("shifted sums", self.shifted_call([i, j], [p, q], [x, y])?));
        }
        let known = [
            "rademacher_phi",
            "rademacher_psi",
            "kronecker",
            "fibonacci",
            "lens",
            "zagier",
            "fourier_dedekind",
        ];
        if !known.contains(&name) {
            return outside(format!("{name}(…) with a variable in it"));
        }
        let integers: Vec<_> = arguments.iter().map(|x| self.integer(x)).try_collect()?;
        Ok(match (name, &integers[..]) {
            ("rademacher_phi", [a, b, c, d]) => ("definition", self.phi([a, b, c, d])?),
            ("rademacher_psi", [a, b, c, d]) => {
                let sign = self.sign(&(c * (a + d)).into())?;
                (
                    "definition",
                    self.phi([a, b, c, d])?.plus(&number(-3 * sign))?,
                )
            }
            ("kronecker", [a, n]) => ("Jacobi", self.jacobi(function, a, n)?),
            ("fibonacci", [n]) => ("Cassini", self.fibonacci(function, n)?),
            ("lens", [p, q, i]) => ("lens spaces", self.lens_call(function, p, q, i)?),
            _ => ("cotangent", self.sum_over_roots(function, &integers)?),
        })
    }

    /// Φ = (a + d)/c − 12·sign(c)·s(d, |c|), or b/d for c = 0. It is defined where ad − bc = 1.
    fn phi(&mut self, [a, b, c, d]: [&Polynomial; 4]) -> Read<WithPoles> {
        self.case.equations.push(a * d - b * c - whole(1));
        let sign = self.sign(&c.clone().into())?;
        if sign == 0 {
            return Ok((b * d).into());
        }
        let turned = |f: &Polynomial| f * whole(sign.into());
        let pair = self.case.pair(Pair {
            p: d.clone(),
            q: turned(c),
            cofactors: Some([a.clone(), -turned(b)]),
        })?;
        let sum = self.case.sum(pair, (1, 1))?.times(&number(-12 * sign))?;
        Ok(WithPoles::from(a + d).over(c)?.plus(&sum)?)
    }

    /// The Jacobi symbol is 1 − 2e with e = 0 or 1, and 12n·s(a, n) ≡ n + 1 − 2·(a/n) mod 8.
    fn jacobi(
        &mut self,
        function: &'static Function,
        a: &Polynomial,
        n: &Polynomial,
    ) -> Read<WithPoles> {
        if !self.is_claim || !self.decide(n, Operator::Greater)? || self.residue(n, 2)? == 0 {
            return self.must_be_empty("a Kronecker symbol that is not a Jacobi symbol");
        }
        self.require_coprime(a, n)?;
        let symbol = self.once("jacobi", [a.clone(), n.clone()], |reader, both| {
            let is_negative = |a, n| {
                Expression::Call(function, vec![a, n]).join(Operator::Less, Expression::integer(0))
            };
            let e = reader
                .case
                .fresh("e", reader.meaning(both, is_negative), Some(0));
            reader.case.facts.push(whole(1) - &e);
            let symbol = whole(1) - whole(2) * e;
            let right =
                n + whole(1) - whole(2) * &symbol + whole(8) * reader.case.fresh("z", None, None);
            let sum = reader.sum((1, 1), &a.clone().into(), &n.clone().into(), false)?;
            reader
                .case
                .links
                .push(sum.times(&(whole(12) * n).into())?.plus(&(-right).into())?);
            Ok(vec![symbol])
        })?;
        Ok(symbol[0].clone().into())
    }

    /// For n = m + c with a constant c, Fₘ₋₁ and Fₘ are new variables that meet Cassini's identity.
    fn fibonacci(&mut self, function: &'static Function, n: &Polynomial) -> Read<WithPoles> {
        let base = n - Polynomial::from(n.constant_term());
        let offset = n
            .constant_term()
            .to_integer()
            .to_i64()
            .filter(|c| c.abs() <= MAX_FIBONACCI_OFFSET);
        let Some(offset) = offset.filter(|_| self.case.is_evidently(&base, 1) == Ok(true)) else {
            return outside("this Fibonacci number");
        };
        let neighbours = self.once("fibonacci", [base, whole(0)], |reader, [m, _]| {
            let sign = whole(if reader.residue(m, 2)? == 0 { -1 } else { 1 });
            let least = i32::from(reader.case.is_evidently(m, 2)?);
            let [before, own] = [(m - whole(1), least), (m.clone(), 1)].map(|(index, least)| {
                let meaning = reader
                    .case
                    .meaning(&index)
                    .map(|index| Expression::Call(function, vec![index]));
                reader.case.fresh("F", meaning, Some(least))
            });
            reader
                .case
                .equations
                .push(&own * &own - &own * &before - &before * &before - sign);
            reader.case.facts.push(&own - &before);
            Ok(vec![before, own])
        })?;
        let step = |(before, own): (Polynomial, Polynomial), _| match offset > 0 {
            true => (own.clone(), own + before),
            false => (own - &before, before),
        };
        Ok((0..offset.abs())
            .fold((neighbours[0].clone(), neighbours[1].clone()), step)
            .1
            .into())
    }

    /// bᵉ for an integer b ≥ 1, and an exponent with variables. For each monomial m ≥ c of the exponent, bᵐ is
    /// bᶜ·(1 + (b − 1)·y) with a new variable y ≥ 0.
    pub(super) fn variable_power(
        &mut self,
        base: &WithPoles,
        exponent: &WithPoles,
    ) -> Read<WithPoles> {
        let b = &base.numerator;
        let is_integer = |x: &WithPoles| {
            x.poles.is_empty() && x.numerator.is_integral() && !x.variables().any(is_indeterminate)
        };
        if !is_integer(base) || !is_integer(exponent) || !self.case.is_evidently(b, 1)? {
            return outside("this power with a variable exponent");
        }
        let mut product = number(1);
        for (monomial, times) in exponent.numerator.terms() {
            let factor = match monomial.degree() {
                0 => b.clone(),
                _ => self
                    .once("^", [b.clone(), monomial.to_polynomial()], Self::name_power)?
                    .remove(0),
            };
            let Some(times) = times
                .to_integer()
                .to_i64()
                .filter(|times| times.abs() <= 100)
            else {
                return outside("a power of this size");
            };
            product = product.times(&power(&factor, times)?)?;
        }
        Ok(product.cancelled()?)
    }

    fn name_power(&mut self, [b, m]: &[Polynomial; 2]) -> Read<Vec<Polynomial>> {
        let Some(evident) = self.case.evident_least(m)? else {
            return outside("an exponent that may be negative");
        };
        let assumed = (2..=MAX_KNOWN_EXPONENT)
            .rev()
            .find(|&least| self.case.facts.contains(&(m - whole(least))));
        let y = self.case.fresh("y", None, Some(0));
        Ok(vec![
            b.pow(assumed.unwrap_or(evident.into()) as u32)? * (whole(1) + (b - whole(1)) * y),
        ])
    }
}

/// A small constant as a machine integer.
pub(super) fn small_integer(value: &Exact, most: i64) -> Option<i64> {
    value
        .numer()
        .to_i64()
        .filter(|n| value.is_integer() && n.abs() <= most)
}

/// Whether the value is the constant 0.
pub(super) fn is_zero(value: &WithPoles) -> bool {
    value.numerator.is_zero()
}
