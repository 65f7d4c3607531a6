//! Sums of trigonometric functions over 0 < k < q, and those of Zagier and of Fourier and Dedekind.
//!
//! The summand becomes a polynomial in cotangents, by 1/sin² = 1 + cot² and tan x = cot x − 2·cot 2x. A power of a cotangent
//! is a combination of its derivatives, and the sum of a product of two derivatives is a Dedekind sum.

use std::collections::BTreeMap;

use itertools::Itertools;
use num_traits::{One, ToPrimitive, Zero};
use todd_arith::interpolation::{Rationals, interpolate};
use todd_arith::rational::{Exact, bernoulli_numbers, lcm};
use todd_arith::{BigInt, gcd};
use todd_poly::poles::WithPoles;
use todd_poly::{Expression, Function, Polynomial};

use super::super::statement::{Read, Reader, Stop, constant, number, outside};
use super::super::sums::Index;
use super::super::unfolding::{is_zero, small_integer, whole};
use super::summand::{Summand, cotangent_name, place_in, sine_name, varies};
use super::{MAX_CONSTANT_PERIOD, MAX_DEGREE, Range, frequency, offset};

/// The coefficients of a polynomial in c = cot x, in the basis 1, cot, cot′, cot″, …, by the degree of each.
fn in_derivatives(f: &Polynomial, cotangent: &str) -> Read<Vec<(u32, Polynomial)>> {
    let (c, degree) = (Polynomial::symbol(cotangent), f.degree_in(cotangent));
    if degree > MAX_DEGREE {
        return outside("a summand of this degree");
    }
    let derivatives = std::iter::successors(Some(c.clone()), |last| {
        Some(-(whole(1) + &c * &c) * last.derivative(cotangent))
    });
    let basis = [whole(1)]
        .into_iter()
        .chain(derivatives)
        .take(degree as usize + 1)
        .collect_vec();
    let (mut rest, mut found) = (f.clone(), Vec::new());
    for n in (0..=degree).rev() {
        let element = &basis[n as usize];
        let coefficient = rest
            .coefficient_of(cotangent, n)
            .over(&element.coefficient_of(cotangent, n))?;
        rest = rest - &coefficient * element;
        found.extend((!coefficient.is_zero()).then_some((n, coefficient)));
    }
    Ok(found)
}

/// The summand as a polynomial in cotangents, over a denominator that does not vary. Doubled angles are added to the list.
fn in_cotangents(value: &WithPoles, angles: &mut Vec<WithPoles>) -> Read<[Polynomial; 2]> {
    let below = value.denominator()?;
    let mut fixed = below.clone();
    for name in below.variables().filter(|name| varies(name)) {
        let Some(rest) =
            fixed.divide_exactly(&Polynomial::symbol(name).pow(below.degree_in(name))?)?
        else {
            return outside("a division by a sum of trigonometric functions");
        };
        fixed = rest;
    }
    let (given, mut total) = (angles.len(), Polynomial::zero());
    for (monomial, coefficient) in value.numerator.terms() {
        let mut term = Polynomial::from(coefficient);
        for (name, exponent) in monomial
            .powers()
            .filter(|(name, _)| !name.starts_with("#sin") && !name.starts_with("#cot"))
        {
            if varies(name) {
                return outside("a sum with its variable both inside and outside an angle");
            }
            term = term * Polynomial::symbol(name).pow(exponent)?;
        }
        for angle in 0..given {
            let exponent = |name: String| {
                i64::from(monomial.exponent(&name)) - i64::from(below.degree_in(&name))
            };
            let (sines, cotangents) = (exponent(sine_name(angle)), exponent(cotangent_name(angle)));
            if sines > 0 || sines % 2 != 0 {
                return outside(
                    "a trigonometric sum that is not a polynomial in cotangents and tangents",
                );
            }
            let mut factor = Polynomial::symbol(&cotangent_name(angle));
            term = term * (whole(1) + &factor * &factor).pow((-sines / 2) as u32)?;
            if cotangents < 0 {
                let double = angles[angle].times(&number(2))?;
                factor = factor
                    - whole(2) * Polynomial::symbol(&cotangent_name(place_in(angles, &double)?));
            }
            term = term * factor.pow(cotangents.unsigned_abs() as u32)?;
        }
        total += term;
    }
    Ok([total, fixed])
}

impl<'a> Reader<'a> {
    /// The sum over k from 0 or 1, up to below q or up to about q/2, where each angle is πak/q with a prime to q.
    pub(super) fn sum_of_angles(
        &mut self,
        value: &WithPoles,
        summand: &mut Summand<'a>,
        range: &Range,
        term: &'a Expression,
    ) -> Read<WithPoles> {
        let q = self.common_period(summand.angles.iter())?;
        let [f, denominator] = in_cotangents(value, &mut summand.angles)?;
        let is_half = range.end.numerator.over_leading_term(&q) == Exact::new(1, 2).into();
        let (_, excess) = self.past_period(range, &q, is_half)?;
        let has_middle = is_half && self.residue(&q, 2)? == 0;
        let is_even = f.terms().all(|(monomial, _)| {
            monomial
                .powers()
                .filter(|(name, _)| varies(name))
                .map(|(_, e)| e)
                .sum::<u32>()
                % 2
                == 0
        });
        let has_offset = summand
            .angles
            .iter()
            .any(|angle| !offset(angle).is_ok_and(|x| is_zero(&x)));
        let is_suited = (excess.is_zero() || has_middle && excess.is_one())
            && (range.first.is_zero() || range.first.is_one());
        if !is_suited || has_offset || is_half && !is_even {
            return outside("a trigonometric sum over anything but a period, or half of one");
        }
        let frequencies: Vec<_> = summand
            .angles
            .iter()
            .map(|angle| frequency(angle, &q))
            .try_collect()?;
        let mut total = self.sum_of_cotangents(&f, &frequencies, &q)?;
        if is_half {
            // The terms at k and q − k are equal. At k = q/2, every cotangent is 0.
            let at_zeros = |f: Polynomial, angle| f.coefficient_of(&cotangent_name(angle), 0);
            let middle = (0..frequencies.len()).fold(f, at_zeros) * whole(has_middle.into());
            let middle = if excess.is_one() { middle } else { -middle };
            total = total
                .plus(&middle.into())?
                .times(&number(Exact::new(1, 2)))?;
        }
        total = total.over(&denominator)?;
        if range.first.is_zero() {
            self.scope.push((summand.variable(), BigInt::zero()));
            total = total.plus(&self.value(term)?)?;
            self.scope.pop();
        }
        Ok(total)
    }

    /// The sum over 0 < k < q of a polynomial in the cot(πak/q), with at most two of the frequencies a in each term.
    fn sum_of_cotangents(
        &mut self,
        f: &Polynomial,
        frequencies: &[Polynomial],
        q: &Polynomial,
    ) -> Read<WithPoles> {
        for a in frequencies {
            self.require_coprime(a, q)?;
        }
        let mut products = vec![(Vec::new(), f.clone())];
        for (angle, a) in frequencies.iter().enumerate() {
            for (factors, rest) in std::mem::take(&mut products) {
                for (degree, coefficient) in in_derivatives(&rest, &cotangent_name(angle))? {
                    products.push((
                        [
                            &factors[..],
                            &Vec::from_iter((degree > 0).then_some((degree, a))),
                        ]
                        .concat(),
                        coefficient,
                    ));
                }
            }
        }
        let mut total = number(0);
        for (factors, coefficient) in products {
            let sum = match factors[..] {
                [] => (q - whole(1)).into(),
                [(i, _)] => sum_of_derivative(i, q)?.into(),
                [(i, a), (j, b)] => self.sum_of_two_derivatives((i, j), [a, b], q)?,
                _ => return outside("a product of cotangents of three different angles"),
            };
            total = total.plus(&sum.times(&coefficient.into())?)?;
        }
        Ok(total)
    }

    /// Σ cot⁽ⁱ⁻¹⁾(πak/q)·cot⁽ʲ⁻¹⁾(πbk/q) = (−1)^((i−j)/2)·2ᴺ/(ij)·(qᴺ⁻¹·sᵢⱼ(a/b, q) − B̄ᵢ(0)·B̄ⱼ(0)), and 0 for odd N = i + j.
    fn sum_of_two_derivatives(
        &mut self,
        (i, j): Index,
        [a, b]: [&Polynomial; 2],
        q: &Polynomial,
    ) -> Read<WithPoles> {
        let n = i + j;
        if n % 2 == 1 {
            return Ok(number(0));
        }
        let ratio = |a: &Polynomial, b: &Polynomial| {
            a.divide_exactly(b)
                .ok()
                .flatten()
                .filter(Polynomial::is_integral)
        };
        let (index, p) = match (ratio(a, b), ratio(b, a)) {
            (Some(p), _) => ((i, j), p),
            (None, Some(p)) => ((j, i), p),
            (None, None) => ((i, j), a * &self.require_coprime(b, q)?[0]),
        };
        let sum = self
            .sum(index, &p.into(), &q.clone().into(), false)?
            .times(&q.pow(n - 1)?.into())?;
        let at_zero = self
            .periodic_bernoulli(i, &number(0))?
            .times(&self.periodic_bernoulli(j, &number(0))?)?;
        let sign = if i.abs_diff(j) % 4 == 0 { 1 } else { -1 };
        Ok(sum.plus(&at_zero.negated())?.times(&number(
            Exact::from(2).pow(n as i32) * Exact::new(sign, i * j),
        ))?)
    }

    /// `zagier(q, a, …)` or `fourier_dedekind(m, q, a, …)`, which are defined where q ≥ 1 is prime to each a.
    pub(in crate::proof::checker) fn sum_over_roots(
        &mut self,
        function: &'static Function,
        arguments: &[Polynomial],
    ) -> Read<WithPoles> {
        let place = usize::from(function.name() != "zagier");
        let (m, q, all) = (
            arguments[..place].first(),
            &arguments[place],
            &arguments[place + 1..],
        );
        self.require_positive(q)?;
        let counts: BTreeMap<_, _> = all.iter().counts().into_iter().collect();
        for a in counts.keys() {
            if self.evident_cofactors(a, q).is_none() {
                self.cofactors(a, q)?;
            }
        }
        let frequencies = counts.keys().map(|&a| a.clone()).collect_vec();
        let mut factors = counts
            .values()
            .enumerate()
            .map(|(angle, &count)| Polynomial::symbol(&cotangent_name(angle)).pow(count as u32));
        let product = factors.fold_ok(whole(1), |product, factor| product * factor)?;
        match m {
            None if counts.len() <= 2 && all.len() % 2 == 0 => self.sum_of_cotangents(
                &if all.len() % 4 == 0 {
                    product
                } else {
                    -product
                },
                &frequencies,
                q,
            ),
            // 1/(1 − ζ) = (1 + i·cot)/2, and the odd terms cancel.
            Some(m) if m.is_zero() && all.len() == 2 => Ok(self
                .sum_of_cotangents(&(whole(1) - product), &frequencies, q)?
                .over(&(whole(4) * q))?),
            _ => self.by_quasi_polynomial(function, arguments, place),
        }
    }

    /// With n constants a ≥ 1, and 0 ≤ m ≤ Σa, the sum over the q-th roots of unity is by the residue theorem a polynomial in q
    /// of degree at most n on each class modulo the a. It is interpolated. `place` is that of q among the arguments.
    fn by_quasi_polynomial(
        &mut self,
        function: &'static Function,
        arguments: &[Polynomial],
        place: usize,
    ) -> Read<WithPoles> {
        let (q, most) = (&arguments[place], i64::from(MAX_CONSTANT_PERIOD));
        let fixed = |f: &Polynomial| small_integer(&f.constant()?.into(), most).filter(|n| *n >= 0);
        let constants = |list: &[Polynomial]| list.iter().map(fixed).collect::<Option<Vec<_>>>();
        let (Some(m), Some(a)) = (
            constants(&arguments[..place]),
            constants(&arguments[place + 1..]),
        ) else {
            return outside(format!("{}(…) with these arguments", function.name()));
        };
        let period = a
            .iter()
            .fold(BigInt::one(), |period, &a| lcm(&period, &a.into()))
            .to_u32();
        let is_suited =
            m.iter().sum::<i64>() <= a.iter().sum() && (1..=MAX_DEGREE as usize).contains(&a.len());
        let Some(period) =
            period.filter(|period| is_suited && (1..=4 * MAX_CONSTANT_PERIOD).contains(period))
        else {
            return outside(format!("{}(…) with these arguments", function.name()));
        };
        let first = self.residue(q, period)? + period;
        if !gcd(&first.into(), &period.into()).is_one() {
            return Err(Stop::Excluded);
        }
        let mut values = Vec::new();
        for point in (0..=a.len() as u32).map(|k| first + k * period) {
            let mut at_point = arguments.iter().cloned().map(WithPoles::from).collect_vec();
            at_point[place] = number(point);
            let Some(value) = self
                .basic_call(function, &at_point)?
                .as_ref()
                .and_then(constant)
            else {
                return outside("irrational numbers");
            };
            values.push(value * Exact::from(point).pow(place as i32));
        }
        let coefficients = interpolate(&Rationals, &first.into(), &period.into(), values);
        let sum = coefficients
            .into_iter()
            .rev()
            .fold(whole(0), |sum, c| sum * q + Polynomial::from(c));
        Ok(WithPoles::from(sum).over(&q.pow(place as u32)?)?)
    }
}

/// Σ cot⁽ⁱ⁻¹⁾(πk/q) = (−4)^(i/2)·Bᵢ·(qⁱ − 1)/i for even i, and 0 for odd i.
fn sum_of_derivative(i: u32, q: &Polynomial) -> Read<Polynomial> {
    if i % 2 == 1 {
        return Ok(whole(0));
    }
    let factor =
        Exact::from(-4).pow(i as i32 / 2) * &bernoulli_numbers(i)?[i as usize] / Exact::from(i);
    Ok((q.pow(i)? - whole(1)) * Polynomial::from(factor))
}
