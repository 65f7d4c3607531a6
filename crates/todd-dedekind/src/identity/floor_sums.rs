//! Sums of a polynomial in k and the floor of a linear function of k, in logarithmic time.
//!
//! With x = (pk + r)/q, every rounding of x is a polynomial in k, in f = {x}, and in z, which is 1 if x is an
//! integer and 0 if not. The terms with z lie on an arithmetic progression. A power of f is a sum of Bernoulli
//! polynomials, and with ŝᵤᵥ(x) = sᵤᵥ(p, q; x, 0) + δ,
//!
//! ```text
//! Σ_{k=0}^{n−1} kᵐ·Bᵥ({x}) = qᵐ/(m + 1)·(Σᵤ C(m + 1, u)·(n/q)ᵐ⁺¹⁻ᵘ·ŝᵤᵥ((pn + r)/q) − ŝₘ₊₁,ᵥ(r/q)).
//! ```

use hashbrown::HashMap;
use itertools::Itertools;
use num_traits::{One, ToPrimitive, Zero};
use todd_arith::euclid::inverse_mod;
use todd_arith::integer::residue;
use todd_arith::rational::{Exact, bernoulli_polynomial, binomial_row, lcm};
use todd_arith::runtime::invalid;
use todd_arith::{BigInt, ErrorKind, Result, gcd};
use todd_poly::evaluation::Evaluator;
use todd_poly::functions::{Meter, index};
use todd_poly::notation::Level;
use todd_poly::{Expression, Operator, Polynomial};
use todd_series::Shift;

use super::source::{Source, Way};
use crate::reduced::Reduced;
use crate::{Method, check_parts, series_parts};

/// Up to this many terms are quicker one by one.
pub(super) const FEW_TERMS: f64 = 300.0;

/// Turns a term into a polynomial in k, which counts from 0, and in f0, z0, f1, z1, … of its linear functions.
struct Reader<'a, 'e> {
    evaluator: &'e mut Evaluator<'a>,
    variable: &'a str,
    first: &'e BigInt,
    linear: Vec<Polynomial>,
}

fn not_of_this_kind<T>() -> Result<T> {
    Err(invalid("the term is not a polynomial in a floor"))
}

fn symbols(number: usize) -> [String; 2] {
    ["f", "z"].map(|letter| format!("{letter}{number}"))
}

impl<'a> Reader<'a, '_> {
    fn polynomial(&mut self, expression: &'a Expression) -> Result<Polynomial> {
        expression
            .to_polynomial_with(&mut |part| self.other(part))?
            .map_or_else(not_of_this_kind, Ok)
    }

    /// A part that is no ring operation.
    fn other(&mut self, part: &'a Expression) -> Result<Polynomial> {
        if !part.free_variables().contains(self.variable) {
            return self
                .evaluator
                .rational(part, "a part of the term")
                .map(Polynomial::from);
        }
        let half = Polynomial::from(Exact::new(1, 2));
        match part {
            Expression::Variable(_) => {
                Ok(Polynomial::symbol("k") + Polynomial::from(self.first.clone()))
            }
            Expression::Call(function, arguments) => {
                let arguments: Vec<_> = arguments
                    .iter()
                    .map(|argument| self.polynomial(argument))
                    .try_collect()?;
                match (function.name(), &arguments[..]) {
                    ("floor", [x]) => Ok(x - &self.fraction(x)?[0]),
                    ("ceil", [x]) => Ok(x + &self.fraction(&-x)?[0]),
                    ("frac", [x]) => self.fraction(x).map(|[f, _]| f),
                    ("saw", [x]) => self
                        .fraction(x)
                        .map(|[f, z]| f + (z - Polynomial::one()) * half),
                    ("B", [n, x]) => bernoulli(n, x),
                    ("Bbar", [n, x]) => self.fraction(x).and_then(|[f, z]| {
                        Ok(bernoulli(n, &f)? + z * half * Polynomial::from(i64::from(n.is_one())))
                    }),
                    _ => not_of_this_kind(),
                }
            }
            Expression::Chain(first, rest)
                if rest
                    .iter()
                    .any(|(operator, _)| *operator == Operator::Modulo) =>
            {
                rest.iter()
                    .try_fold(self.polynomial(first)?, |left, (operator, operand)| {
                        let right = self.polynomial(operand)?;
                        let number = right
                            .constant()
                            .map(Exact::from)
                            .filter(|number| !number.is_zero());
                        match (operator, number) {
                            (Operator::Times, _) => left.checked_mul(&right),
                            (Operator::Over, Some(number)) => left.over(&number.into()),
                            (_, Some(number)) => Ok(&self
                                .fraction(&left.over(&number.abs().into())?)?[0]
                                * Polynomial::from(number.abs())),
                            _ => not_of_this_kind(),
                        }
                    })
            }
            _ => not_of_this_kind(),
        }
    }

    /// {x}, and whether x is an integer.
    fn fraction(&mut self, x: &Polynomial) -> Result<[Polynomial; 2]> {
        if x.degree() > 1 || x.variables().any(|name| name != "k") {
            return not_of_this_kind();
        }
        if x.coefficient_of("k", 1).is_integral() {
            let fraction = Exact::from(x.constant_term()).frac();
            return Ok([
                fraction.clone().into(),
                i64::from(fraction.is_zero()).into(),
            ]);
        }
        let known = self
            .linear
            .iter()
            .position(|other| (x - other).is_integral() || (x + other).is_integral());
        let number = known.unwrap_or(self.linear.len());
        self.linear.extend(known.is_none().then(|| x.clone()));
        let [f, z] = symbols(number).map(|name| Polynomial::symbol(&name));
        let is_same = (x - &self.linear[number]).is_integral();
        Ok([
            if is_same {
                f
            } else {
                Polynomial::one() - f - &z
            },
            z,
        ])
    }
}

fn bernoulli(n: &Polynomial, x: &Polynomial) -> Result<Polynomial> {
    let n = index(
        &n.constant().map_or_else(not_of_this_kind, Ok)?.into(),
        "the n of B(n,x)",
    )?;
    let mut coefficients = todd_arith::rational::bernoulli_coefficients(n)?
        .into_iter()
        .map(Polynomial::from);
    coefficients.try_fold(Polynomial::zero(), |value, next| {
        Ok(value.checked_mul(x)? + next)
    })
}

/// The sum of a polynomial in k alone over 0 ≤ k < n, by Faulhaber's formula.
fn polynomial_sum(term: &Polynomial, n: &BigInt, meter: &mut Meter) -> Result<Exact> {
    let degree = f64::from(term.degree());
    let each = degree * todd_arith::cost::euclid_steps(degree * (n.bits() as f64 + 8.0));
    meter.spend(term.term_count() as f64 * each, "the power sums")?;
    let power_sum = |(monomial, c): (todd_poly::Monomial, _)| {
        let m = monomial.degree() + 1;
        Ok(
            (bernoulli_polynomial(m, &n.into())? - Exact::from(todd_arith::bernoulli(m)?))
                * Exact::from(c)
                / Exact::from(m),
        )
    };
    term.terms().map(power_sum).sum()
}

/// The sums over 0 ≤ k < n with the linear function (pk + r)/q.
struct Floor<'m> {
    p: BigInt,
    q: BigInt,
    r: BigInt,
    n: BigInt,
    meter: &'m mut Meter,
    /// ŝᵤᵥ by rising v, for each end of the range and each weight.
    weights: HashMap<(bool, u32), Vec<Exact>>,
}

impl Floor<'_> {
    fn hat(&mut self, is_at_end: bool, u: u32, v: u32) -> Result<Exact> {
        let weight = u + v;
        if !self.weights.contains_key(&(is_at_end, weight)) {
            let x = Exact::new(
                if is_at_end {
                    &self.p * &self.n + &self.r
                } else {
                    self.r.clone()
                },
                self.q.clone(),
            );
            let pair = Reduced::new(
                &self.p,
                &self.q,
                &Shift::new(x.frac().into(), Default::default())?,
            );
            let cone = pair.cone()?;
            let parts = series_parts(&cone, weight..=weight, Method::Closed)?;
            self.meter.spend(
                crate::cost::closed_cost(cone.size(), weight..=weight)?.steps,
                "the floor sums",
            )?;
            let source = self.meter.memory::<Source>();
            source.by_formula += 1;
            if source.way == Way::Checked {
                source.add_witness(check_parts(&cone, &parts, Method::Closed)?);
            }
            let factor = -Exact::from(-pair.q()).pow(1 - weight as i32);
            let hats = (0..=weight)
                .map(|v| Ok(Exact::from(parts[0].t(v)?) * &factor * pair.excess(weight - v)));
            self.weights
                .insert((is_at_end, weight), hats.collect::<Result<_>>()?);
        }
        Ok(self.weights[&(is_at_end, weight)][v as usize].clone())
    }

    /// Σ kᵐ·Bᵥ(f).
    fn moment(&mut self, m: u32, v: u32) -> Result<Exact> {
        let ratio = Exact::new(self.n.clone(), self.q.clone());
        let mut sum = Exact::zero();
        for (u, binomial) in (0..).zip(binomial_row(m + 1)) {
            sum = sum * &ratio + self.hat(true, u, v)? * Exact::from(binomial);
        }
        Ok(
            (sum - self.hat(false, m + 1, v)?) * Exact::from(&self.q).pow(m as i32)
                / Exact::from(m + 1),
        )
    }

    /// The sum of a polynomial in k and f, by fᵉ = Σ_{v≤e} C(e + 1, v)·Bᵥ(f)/(e + 1).
    fn sum(&mut self, term: &Polynomial, f: &str) -> Result<Exact> {
        let size = todd_series::cost::Size {
            shift_bits: self.q.bits() as f64,
            ..todd_series::cost::Size::new(&self.p, &self.q)
        };
        let weights = crate::cost::closed_cost(size, 0..=term.degree() + 1)?.steps;
        let fractions = f64::from(term.degree()).powi(3)
            * todd_arith::cost::euclid_steps(
                f64::from(term.degree()) * (size.bits + self.n.bits() as f64),
            );
        todd_arith::runtime::Cost::steps(2.0 * weights + fractions).admit("the floor sum")?;
        let mut factors: HashMap<(u32, u32), Exact> = HashMap::new();
        for (monomial, c) in term.terms() {
            let e = monomial.exponent(f);
            for (v, binomial) in (0..=e).zip(binomial_row(e + 1)) {
                let factor = factors.entry((monomial.exponent("k"), v)).or_default();
                *factor = &*factor + Exact::from(c.clone()) * Exact::new(binomial, e + 1);
            }
        }
        factors
            .into_iter()
            .map(|((m, v), factor)| Ok(self.moment(m, v)? * factor))
            .sum()
    }

    /// The sum of a polynomial in k over those k at which q divides pk + r.
    fn sum_at_integers(&mut self, term: &Polynomial) -> Result<Exact> {
        let g = gcd(&self.p, &self.q);
        let step = &self.q / &g;
        let inverse = inverse_mod(&(&self.p / &g), &step).filter(|_| (&self.r % &g).is_zero());
        let Some(inverse) = inverse else {
            return Ok(Exact::zero());
        };
        let first = residue(&(-&self.r / &g * inverse), &step);
        let count = Exact::new(&self.n - &first, step.clone())
            .ceil()
            .max(BigInt::zero());
        let k = Polynomial::symbol("k") * Polynomial::from(step) + Polynomial::from(first);
        polynomial_sum(&term.substitute(&[("k", k)])?, &count, self.meter)
    }
}

/// `sum(variable = from, to, term)`, if each product in the term has at most one linear function under its floors.
pub(super) fn closed_sum<'a>(
    evaluator: &mut Evaluator<'a>,
    variable: &'a str,
    [from, to]: [&BigInt; 2],
    term: &'a Expression,
) -> Result<Option<Exact>> {
    let count = (to - from + 1u8).to_f64().unwrap_or(f64::INFINITY);
    if crate::cost::is_sum_quicker_by_terms(count, degree_bound(term, variable)) {
        return Ok(None);
    }
    match by_formula(evaluator, variable, [from, to], term) {
        // Term by term it may be within the limits.
        Err(error)
            if matches!(error.kind(), ErrorKind::Estimate | ErrorKind::Limit) && count < 1e9 =>
        {
            Ok(None)
        }
        found => found,
    }
}

/// About the degree of the term in the variable and in the floors that depend on it.
fn degree_bound(term: &Expression, variable: &str) -> f64 {
    let of_operands = || {
        term.operands()
            .into_iter()
            .map(|operand| degree_bound(operand, variable))
    };
    match term {
        Expression::Variable(name) => f64::from(name == variable),
        Expression::Power(parts) => match &parts[1] {
            Expression::Number(exponent) => {
                degree_bound(&parts[0], variable) * exponent.to_f64().unwrap_or(f64::MAX)
            }
            _ => degree_bound(&parts[0], variable),
        },
        Expression::Chain(..) if term.level() == Level::Product => of_operands().sum(),
        _ => of_operands().fold(0.0, f64::max),
    }
}

fn by_formula<'a>(
    evaluator: &mut Evaluator<'a>,
    variable: &'a str,
    [from, to]: [&BigInt; 2],
    term: &'a Expression,
) -> Result<Option<Exact>> {
    let mut reader = Reader {
        evaluator,
        variable,
        first: from,
        linear: Vec::new(),
    };
    let mut rest = match reader.polynomial(term) {
        Err(error) if error.kind() == ErrorKind::Cancelled => return Err(error),
        // Term by term, a real fault shows again.
        Err(_) => return Ok(None),
        Ok(polynomial) => polynomial,
    };
    let linear = reader.linear;
    let n: BigInt = to - from + 1;
    let mut parts = Vec::new();
    for [f, z] in (0..linear.len()).map(symbols) {
        let without = rest.substitute(&[(&f, 0.into()), (&z, 0.into())])?;
        let own = std::mem::replace(&mut rest, without) - &rest;
        if own
            .variables()
            .any(|name| name != "k" && name != f && name != z)
        {
            return Ok(None);
        }
        parts.push((own, f, z));
    }
    let meter = &mut evaluator.meter;
    let mut total = polynomial_sum(&rest, &n, meter)?;
    for (x, (own, f, z)) in linear.iter().zip(parts) {
        let [slope, start] = [x.coefficient_of("k", 1).constant_term(), x.constant_term()]
            .map(|value| Exact::from(value).frac());
        let q = lcm(slope.denom(), start.denom());
        let [p, r] = [slope, start].map(|value| value.numer() * (&q / value.denom()));
        let mut floor = Floor {
            p,
            q,
            r,
            n: n.clone(),
            meter,
            weights: HashMap::new(),
        };
        // Where z = 0 the part `own` is as it stands. Where z = 1 we have f = 0, at which that is 0.
        total = total + floor.sum(&own.substitute(&[(&z, 0.into())])?, &f)?;
        total =
            total + floor.sum_at_integers(&own.substitute(&[(&z, 1.into()), (&f, 0.into())])?)?;
    }
    Ok(Some(total))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use todd_poly::notation::{Dialect, parse_expression};

    use super::*;
    use crate::identity::{TABLE, evaluator};

    proptest! {
        #[test]
        fn closed_sums_agree_with_their_terms(
            term in prop::sample::select(vec![
                "k^2*floor(X)^3", "ceil(X)^2 - k*floor(X)", "saw(X)^2*(k + 1/2)", "frac(-X + k)*saw(X)", "(X*q % q)^2/3",
                "Bbar(3,X)*k + Bbar(1,X)", "floor(k/3)^2 + k*ceil(X + 1/2)", "k^4 - 2^p",
            ]),
            p in -20..20i32, q in 1..13i32, r in -20..20i32, from in -9..9i32, count in 1..40i32,
        ) {
            let term = parse_expression(&term.replace('X', "((p*k + r)/q)"), TABLE, Dialect::default())?;
            let sum = Expression::Fold(todd_poly::Fold::Sum, "k".into(), [Expression::integer(from), Expression::integer(from + count), term.clone()].into());
            let mut evaluator = evaluator(1.0, Way::Checked);
            evaluator.scope = vec![("p", p.into()), ("q", q.into()), ("r", r.into())];
            let closed = by_formula(&mut evaluator, "k", [&from.into(), &(from + count).into()], &term)?;
            prop_assert_eq!(closed, Some(evaluator.rational(&sum, "the sum")?));
        }
    }
}
