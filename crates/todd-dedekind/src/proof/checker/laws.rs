//! The laws that proofs rest on. Each gives the sums of a pair in terms of other sums, once its hypotheses are
//! checked. `docs/proofs.md` states them.

use itertools::Itertools;
use num_traits::{One, Zero};
use todd_arith::integer::divisors;
use todd_arith::rational::{Exact, bernoulli_numbers, binomial_row};
use todd_arith::runtime::mismatch;
use todd_arith::{BigInt, Result};
use todd_poly::Polynomial;
use todd_poly::poles::WithPoles;

use super::case::{Case, ensure};
use super::estimates::Estimates;
use super::pair::Pair;
use super::sums::{COMMON_FACTOR, Index, name_of, power};
use crate::formulas::delta;
use crate::proof::certificate::{Rule, Text};

/// The largest n of a Hecke relation.
pub(in crate::proof) const MAX_HECKE: u32 = 100;

/// The value of each sum of the pair, by its index.
type Values = Box<dyn Fn(&Case, Index) -> Result<WithPoles>>;

fn scaled(value: WithPoles, factor: impl Into<Polynomial>) -> WithPoles {
    WithPoles {
        numerator: value.numerator * factor.into(),
        ..value
    }
}

/// (−1)ᵉ·value if `is_negative`, and else the value.
pub(super) fn signed(value: WithPoles, is_negative: bool, exponent: u32) -> WithPoles {
    if is_negative && exponent % 2 == 1 {
        value.negated()
    } else {
        value
    }
}

/// sᵢⱼ(gp, gq) = g¹⁻ⁱ·sᵢⱼ(p, q).
fn scale(g: Polynomial, to: usize) -> Values {
    Box::new(move |case, (i, j)| case.sum(to, (i, j))?.times(&power(&g, 1 - i64::from(i))?))
}

/// The listed values. The other sums of the pair stay.
fn listed(number: usize, values: Estimates) -> Values {
    Box::new(move |case, index| {
        values
            .get(&index)
            .cloned()
            .map_or_else(|| case.sum(number, index), Ok)
    })
}

impl Case {
    /// The names of the sums of a pair, with their values by a law. New pairs and variables are added to the case.
    pub(in crate::proof) fn by_law(
        &mut self,
        [Text(p), Text(q)]: &[Text; 2],
        rule: &Rule,
    ) -> Result<Vec<(String, WithPoles)>> {
        let number = self
            .find_pair(p, q)
            .ok_or_else(|| mismatch(format!("no sum has the pair ({p:.60}, {q:.60})")))?;
        let found = self.law(number, rule).and_then(|values| {
            // The other laws leave a gcd as it is.
            let moves_gcd = matches!(
                rule,
                Rule::Period { .. }
                    | Rule::Negate
                    | Rule::Scale { .. }
                    | Rule::Gcd
                    | Rule::Coprime { .. }
            );
            let own = self
                .sums()
                .into_iter()
                .filter(|&(pair, index)| pair == number && (moves_gcd || index != COMMON_FACTOR));
            own.map(|(_, index)| Ok((name_of(number, index), values(self, index)?)))
                .collect()
        });
        match found {
            // A law divides only by what is shown to be positive. If that is the polynomial 0, there is no point.
            Err(error) if error.kind() == todd_arith::ErrorKind::Undefined => {
                self.is_empty = true;
                Ok(Vec::new())
            }
            found => found,
        }
    }

    fn law(&mut self, number: usize, rule: &Rule) -> Result<Values> {
        let Pair { p, q, cofactors } = self.pairs[&number].clone();
        let known = cofactors
            .clone()
            .ok_or_else(|| mismatch(format!("{p:.60} and {q:.60} are not known to be coprime")));
        let same = |to: usize| -> Values { Box::new(move |case, index| case.sum(to, index)) };
        Ok(match rule {
            Rule::Period {
                quotient,
                to,
                equal,
            } => {
                let (k, to) = (self.integer(quotient)?, self.integer(to)?);
                self.check_zero(&(&p - k.checked_mul(&q)? - to), equal)?;
                let cofactors = cofactors.map(|[u, v]| [u.clone(), v + u * k]);
                same(self.pair(Pair {
                    p: to.clone(),
                    q,
                    cofactors,
                })?)
            }
            Rule::Negate => {
                let to = self.pair(Pair {
                    p: -p,
                    q,
                    cofactors: cofactors.map(|[u, v]| [-u, v]),
                })?;
                Box::new(move |case, (i, j)| Ok(signed(case.sum(to, (i, j))?, true, j)))
            }
            Rule::Scale { factor, positive } => {
                // A factor of q is not 0.
                let g = self.integer(factor)?;
                self.check_at_least(g, 0, positive)?;
                scale(
                    g.clone(),
                    self.pair(Pair {
                        p: quotient(&p, g)?,
                        q: quotient(&q, g)?,
                        cofactors: None,
                    })?,
                )
            }
            Rule::Gcd => {
                let ([g, p, q], cofactors) = self.name_gcd([&p, &q])?;
                scale(
                    g,
                    self.pair(Pair {
                        p,
                        q,
                        cofactors: Some(cofactors),
                    })?,
                )
            }
            Rule::Coprime {
                cofactors: [u, v],
                equal,
            } => {
                let (u, v) = (self.integer(u)?, self.integer(v)?);
                self.check_zero(
                    &(u.checked_mul(&p)? + v.checked_mul(&q)? - Polynomial::one()),
                    equal,
                )?;
                same(self.pair(Pair {
                    p,
                    q,
                    cofactors: Some([u.clone(), v.clone()]),
                })?)
            }
            &Rule::SelfInverse {
                negative,
                ref quotient,
                ref equal,
            } => {
                let unit = Polynomial::from(if negative { -1 } else { 1 });
                self.check_zero(
                    &(p.pow(2)? - self.integer(quotient)?.checked_mul(&q)? - unit),
                    equal,
                )?;
                // sᵢⱼ(p, q) = sⱼᵢ(±p, q) = (±1)ⁱ·sⱼᵢ(p, q).
                Box::new(move |case, (i, j)| match i.cmp(&j) {
                    std::cmp::Ordering::Greater => {
                        Ok(signed(case.sum(number, (j, i))?, negative, i))
                    }
                    std::cmp::Ordering::Equal if negative && i % 2 == 1 => Ok(WithPoles::default()),
                    _ => case.sum(number, (i, j)),
                })
            }
            Rule::SelfNegative { quotient, equal } => {
                self.check_zero(&(&p + &p - self.integer(quotient)?.checked_mul(&q)?), equal)?;
                // sᵢⱼ(p, q) = sᵢⱼ(−p, q) = (−1)ʲ·sᵢⱼ(p, q).
                Box::new(move |case, (i, j)| {
                    if j % 2 == 1 {
                        Ok(WithPoles::default())
                    } else {
                        case.sum(number, (i, j))
                    }
                })
            }
            &Rule::Hecke { n } => self.hecke(n, &p, &q)?,
            Rule::Inverse => {
                let [u, v] = known?;
                let to = self.pair(Pair {
                    p: u,
                    q,
                    cofactors: Some([p, v]),
                })?;
                Box::new(move |case, (i, j)| case.sum(to, (j, i)))
            }
            &Rule::Integrality { refined } => {
                listed(number, self.by_integrality(number, &known?, refined)?)
            }
            Rule::IntegralityOfHypotheses => {
                listed(number, self.by_integrality(number, &known?, false)?)
            }
            Rule::Bound { negative, strict } => {
                listed(number, self.by_bound(number, *negative, strict.as_ref())?)
            }
            &Rule::Partly { parts, ref law } => {
                ensure(parts > 0, || "a sum needs at least one part".into())?;
                let values = self.law(number, law)?;
                Box::new(move |case, index| {
                    let kept = scaled(case.sum(number, index)?, i64::from(parts) - 1);
                    Ok(scaled(
                        values(case, index)?.plus(&kept)?,
                        Exact::new(1, parts),
                    ))
                })
            }
            Rule::TwoTerm { positive } => {
                self.check_at_least(&p, 1, positive)?;
                let [zero, one] = [0, 1].map(Polynomial::from);
                self.three_term(
                    [p.clone(), q],
                    known?,
                    [zero.clone(), one.clone(), zero, one],
                    p,
                    true,
                )?
            }
            Rule::ThreeTerm {
                base: [a, b],
                cofactors: [u, v],
                modulus,
                negative,
                reasons,
            } => {
                let [a, b, u, v, modulus] =
                    [a, b, u, v, modulus].map(|text| self.integer(text).cloned());
                let (a, b, u, v, modulus) = (a?, b?, u?, v?, modulus?);
                let determinant = if *negative {
                    -&modulus
                } else {
                    modulus.clone()
                };
                self.check_zero(
                    &(u.checked_mul(&a)? + v.checked_mul(&b)? - Polynomial::one()),
                    &reasons[0],
                )?;
                self.check_at_least(&b, 1, &reasons[1])?;
                self.check_zero(
                    &(a.checked_mul(&q)? - b.checked_mul(&p)? - determinant),
                    &reasons[2],
                )?;
                self.check_at_least(&modulus, 1, &reasons[3])?;
                self.three_term([p, q], known?, [a, b, u, v], modulus, *negative)?
            }
        })
    }

    /// Σ_{ad=n} dʲ⁻¹ Σ_b sᵢⱼ(ap + bq, dq) = n¹⁻ⁱ·σ_{N−1}(n)·sᵢⱼ(p, q), solved for its term with d = n and b = 0.
    fn hecke(&mut self, n: u32, p: &Polynomial, nq: &Polynomial) -> Result<Values> {
        ensure((2..=MAX_HECKE).contains(&n), || {
            format!("the n of a Hecke relation is from 2 to {MAX_HECKE}")
        })?;
        let n = i64::from(n);
        let q = quotient(nq, &n.into())?;
        let divisors = divisors(&n.into())?
            .into_iter()
            .map(|d| d as i64)
            .collect_vec();
        let mut others = Vec::new();
        for (d, b) in divisors
            .iter()
            .flat_map(|&d| (0..d).map(move |b| (d, b)))
            .filter(|&term| term != (n, 0))
        {
            let p = p * Polynomial::from(n / d) + &q * Polynomial::from(b);
            others.push((
                d,
                self.pair(Pair {
                    p,
                    q: &q * Polynomial::from(d),
                    cofactors: None,
                })?,
            ));
        }
        let centre = self.pair(Pair {
            p: p.clone(),
            q,
            cofactors: None,
        })?;
        Ok(Box::new(move |case, (i, j)| {
            let raised = |base: i64, exponent: u32| Exact::from(base).pow(exponent as i32 - 1);
            let sigma: Exact = divisors.iter().map(|&d| raised(d, i + j)).sum();
            let mut value = scaled(case.sum(centre, (i, j))?, sigma / raised(n, i));
            for &(d, pair) in &others {
                value = value.plus(&scaled(case.sum(pair, (i, j))?, -raised(d, j)))?;
            }
            Ok(scaled(value, raised(n, j).pow(-1)))
        }))
    }

    /// The cocycle on the pairs (c, d), (a, b) and (x, |D|), where D = ad − bc and x = uc + vd. With h = d/b and
    /// r = −D/b, and tₘ for t_{m,N−m},
    ///
    /// ```text
    /// C(N,m)·tₘ(c,d) = Σ_{i≥m} C(N,i)·C(i−1,m−1)·hᴺ⁻ⁱ·rⁱ⁻ᵐ·tᵢ(a,b)
    ///                + r⁻ᵐ·(Σ_{i≤m} C(N,i)·C(N−1−i,m−i)·(−h)ⁱ·tᵢ(x,|D|) − (−1)ᵐ·hᴺ·B_N)
    /// ```
    fn three_term(
        &mut self,
        [c, d]: [Polynomial; 2],
        [c_factor, d_factor]: [Polynomial; 2],
        [a, b, u, v]: [Polynomial; 4],
        modulus: Polynomial,
        is_negative: bool,
    ) -> Result<Values> {
        let sign = Polynomial::from(if is_negative { -1 } else { 1 });
        let x = u.checked_mul(&c)? + v.checked_mul(&d)?;
        let cofactors = [
            a.checked_mul(&c_factor)? + b.checked_mul(&d_factor)?,
            (u.checked_mul(&d_factor)? - v.checked_mul(&c_factor)?) * &sign,
        ];
        let h = WithPoles::from(d.clone()).over(&b)?;
        let r = WithPoles::from(-(&modulus * sign)).over(&b)?;
        let base = self.pair(Pair {
            p: a,
            q: b,
            cofactors: Some([u, v]),
        })?;
        let third = self.pair(Pair {
            p: x,
            q: modulus,
            cofactors: Some(cofactors),
        })?;
        Ok(Box::new(move |case, (m, j)| {
            // The sums with an index 0 of a coprime pair are trivial, and have no indeterminate.
            ensure(m > 0 && j > 0, || {
                "the three-term law needs indices from 1".into()
            })?;
            let n = m + j;
            let outer = binomial_row(n);
            let weight = |i: u32, top: u32, k: u32| -> BigInt {
                &outer[i as usize] * &binomial_row(top)[k as usize]
            };
            let mut near = WithPoles::default();
            for i in m..=n {
                let term = h
                    .pow(n - i)?
                    .times(&r.pow(i - m)?)?
                    .times(&case.t(base, (i, n - i))?)?;
                near = near.plus(&scaled(term, weight(i, i - 1, m - 1)))?;
            }
            let mut far = signed(
                scaled(h.pow(n)?, bernoulli_numbers(n)?[n as usize].clone()),
                true,
                m + 1,
            );
            for i in 0..=m {
                let term = signed(h.pow(i)?, true, i).times(&case.t(third, (i, n - i))?)?;
                far = far.plus(&scaled(term, weight(i, n - 1 - i, m - i)))?;
            }
            let t = near.plus(&(0..m).try_fold(far, |far, _| far.divided_by(&r))?)?;
            let whole = scaled(t, Exact::new(1, outer[m as usize].clone()))
                .times(&power(&d, 1 - i64::from(n))?)?;
            whole.plus(&Polynomial::from(-delta(m, j)?).into())
        }))
    }
}

/// f/g, which must be an integer polynomial.
fn quotient(f: &Polynomial, g: &Polynomial) -> Result<Polynomial> {
    let found = if g.is_zero() {
        None
    } else {
        f.divide_exactly(g)?
    };
    found
        .filter(Polynomial::is_integral)
        .ok_or_else(|| mismatch(format!("{g:.60} does not divide {f:.60}")))
}

#[cfg(test)]
mod tests {
    use todd_arith::euclid::inverse_mod;

    use super::*;
    use crate::formulas::defining_sum;
    use crate::proof::checker::sum_named;

    fn text(n: i64) -> Text {
        Text(n.into())
    }

    fn cofactors(p: i64, q: i64) -> Option<[i64; 2]> {
        let u = i64::try_from(inverse_mod(&p.into(), &q.into())?).ok()?;
        Some([u, (1 - u * p) / q])
    }

    /// Every law whose hypotheses the pair meets.
    fn laws(p: i64, q: i64) -> Vec<Rule> {
        let equal = Default::default;
        let mut laws = vec![
            Rule::Negate,
            Rule::Period {
                quotient: text(2),
                to: text(p - 2 * q),
                equal: equal(),
            },
        ];
        laws.extend(
            (2..=q)
                .filter(|n| q % n == 0)
                .map(|n| Rule::Hecke { n: n as u32 }),
        );
        laws.extend(
            (2..=q)
                .filter(|g| p % g == 0 && q % g == 0)
                .map(|g| Rule::Scale {
                    factor: text(g),
                    positive: equal(),
                }),
        );
        laws.extend((2 * p % q == 0).then(|| Rule::SelfNegative {
            quotient: text(2 * p / q),
            equal: equal(),
        }));
        for unit in [-1, 1].into_iter().filter(|unit| (p * p - unit) % q == 0) {
            laws.push(Rule::SelfInverse {
                negative: unit < 0,
                quotient: text((p * p - unit) / q),
                equal: equal(),
            });
        }
        if cofactors(p, q).is_some() {
            laws.push(Rule::Inverse);
            laws.extend((p > 0).then(|| Rule::TwoTerm { positive: equal() }));
            for (a, b) in [(2, 5), (-3, 4), (7, 3)]
                .into_iter()
                .filter(|(a, b)| a * q != b * p)
            {
                let (modulus, negative) = (text((a * q - b * p).abs()), a * q < b * p);
                let cofactors = cofactors(a, b).unwrap().map(text);
                laws.push(Rule::ThreeTerm {
                    base: [text(a), text(b)],
                    cofactors,
                    modulus,
                    negative,
                    reasons: Default::default(),
                });
            }
        }
        laws
    }

    #[test]
    fn each_law_agrees_with_the_defining_sums() {
        let indices = (0..=6)
            .cartesian_product(0..=6)
            .filter(|(i, j)| i + j <= 6)
            .collect_vec();
        for (p, q) in (-3..8).cartesian_product([2, 5, 6]) {
            for law in laws(p, q) {
                let mut case = Case::default();
                let cofactors = cofactors(p, q).map(|both| both.map(Polynomial::from));
                let pair = case
                    .pair(Pair {
                        p: p.into(),
                        q: q.into(),
                        cofactors,
                    })
                    .unwrap();
                case.goals = indices
                    .iter()
                    .map(|&index| case.sum(pair, index).unwrap())
                    .collect();
                let values = case.by_law(&[text(p), text(q)], &law).unwrap();
                case.rewrite_goals(&values).unwrap();
                for (goal, &(i, j)) in case.goals.iter().zip(&indices) {
                    let value = |name| {
                        let (number, (i, j)) = sum_named(name).unwrap();
                        let [p, q] = [&case.pairs[&number].p, &case.pairs[&number].q]
                            .map(|n| n.constant_term().to_integer());
                        (name, defining_sum(i, j, p, q).unwrap())
                    };
                    let found = goal
                        .numerator
                        .evaluate(&goal.variables().map(value).collect_vec());
                    assert_eq!(
                        found,
                        defining_sum(i, j, p, q),
                        "s({i},{j},{p},{q}) by {law:?}"
                    );
                }
            }
        }
    }
}
