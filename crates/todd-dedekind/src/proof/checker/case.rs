//! A case: a set of integer points, given by bounds, facts and equations, with what is to be shown on it.
//!
//! Every point of the statement lies in some case, for some integer values of the further variables. No pole of
//! a goal is 0 at a point of its case.

use std::collections::BTreeMap;
use std::rc::Rc;

use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use todd_arith::rational::Exact;
use todd_arith::runtime::mismatch;
use todd_arith::{BigInt, ErrorKind, Result, gcd};
use todd_poly::poles::WithPoles;
use todd_poly::{Expression, Operator, Polynomial};

use super::claims::Property;
use super::pair::Pair;
use super::sums::sum_named;
use crate::proof::certificate::{Reason, Text};

/// What sets a case apart from the others of its split.
#[derive(Clone, Debug)]
pub(in crate::proof) enum Assumption {
    /// How a polynomial compares with 0.
    Sign(Polynomial, Operator),
    /// The variable is this polynomial, which is a modulus times a new variable, plus a residue.
    Residue(String, Polynomial),
}

/// A part of the statement that was replaced by its value when it was read.
#[derive(Debug)]
pub(in crate::proof) struct Unfolding {
    pub(in crate::proof) law: &'static str,
    pub(in crate::proof) formula: Expression,
    pub(in crate::proof) value: WithPoles,
    /// The arguments of the sums in the value.
    pub(in crate::proof) pairs: BTreeMap<usize, Pair>,
}

#[derive(Clone, Debug, Default)]
pub(in crate::proof) struct Case {
    /// Every name so far, with its meaning in the variables of the statement; a cofactor has none.
    pub(in crate::proof) meanings: BTreeMap<String, Option<Expression>>,
    /// Each variable of the statement, in the present variables.
    pub(in crate::proof) values: Vec<(String, Polynomial)>,
    pub(in crate::proof) lower_bounds: BTreeMap<String, BigInt>,
    /// Integer polynomials that are not negative.
    pub(in crate::proof) facts: Vec<Polynomial>,
    /// Integer polynomials that are 0.
    pub(in crate::proof) equations: Vec<Polynomial>,
    /// The statement divides by these.
    pub(in crate::proof) nonzero: Vec<Polynomial>,
    /// p, q, u and v with up + vq = 1, as the statement assumes.
    pub(in crate::proof) coprime: Vec<[Polynomial; 4]>,
    /// The arguments of the sums in the goals.
    pub(in crate::proof) pairs: BTreeMap<usize, Pair>,
    pub(in crate::proof) goals: Vec<WithPoles>,
    pub(in crate::proof) property: Property,
    /// Formulas with sums in them that are 0. Once its sums are gone, a link becomes an equation.
    pub(in crate::proof) links: Vec<WithPoles>,
    /// The shifted sums in the goals. They are rational numbers of which nothing is known.
    pub(in crate::proof) unknowns: Vec<Expression>,
    pub(in crate::proof) unfoldings: Vec<Rc<Unfolding>>,
    pub(in crate::proof) assumptions: Vec<Assumption>,
    pub(in crate::proof) is_empty: bool,
}

pub(in crate::proof) fn ensure(holds: bool, failure: impl FnOnce() -> String) -> Result<()> {
    if holds {
        Ok(())
    } else {
        Err(mismatch(failure()))
    }
}

/// The gcd of the coefficients other than the constant, and the constant.
fn content_and_constant(f: &Polynomial) -> (BigInt, BigInt) {
    let coefficients = f.terms().filter(|(monomial, _)| monomial.degree() > 0);
    (
        coefficients.fold(BigInt::zero(), |common, (_, c)| gcd(&common, c.numer())),
        f.constant_term().to_integer(),
    )
}

/// The x of ±x + c.
fn lone_variable(f: &Polynomial) -> Option<String> {
    f.variables()
        .next()
        .filter(|_| f.degree() == 1 && f.variables().len() == 1)
        .map(String::from)
}

impl Case {
    /// A new variable, named after `stem`.
    pub(super) fn fresh(
        &mut self,
        stem: &str,
        meaning: Option<Expression>,
        least: Option<i32>,
    ) -> Polynomial {
        let mut name = stem.to_owned();
        for number in 1.. {
            if !self.meanings.contains_key(&name) {
                break;
            }
            name = format!("{stem}{number}");
        }
        self.meanings.insert(name.clone(), meaning);
        self.lower_bounds
            .extend(least.map(|least| (name.clone(), least.into())));
        Polynomial::symbol(&name)
    }

    /// A polynomial in the variables of the statement, if each of its variables has a meaning.
    pub(in crate::proof) fn meaning(&self, f: &Polynomial) -> Option<Expression> {
        let of = |name: &str| match sum_named(name) {
            Some((pair, index)) => self.pairs.get(&pair)?.call(index, |f| self.meaning(f)),
            None => self.meanings.get(name).cloned().flatten(),
        };
        f.variables()
            .all(|name| of(name).is_some())
            .then(|| f.to_expression_with(&|name| of(name).unwrap_or(Expression::Pi)))
    }

    /// Two new variables with up + vq = 1, which is to assume that p and q are coprime.
    pub(super) fn assume_coprime(
        &mut self,
        p: &Polynomial,
        q: &Polynomial,
    ) -> Result<[Polynomial; 2]> {
        let [u, v] = ["u", "v"].map(|stem| self.fresh(stem, None, None));
        self.equations
            .push(u.checked_mul(p)? + v.checked_mul(q)? - Polynomial::one());
        self.coprime
            .push([p.clone(), q.clone(), u.clone(), v.clone()]);
        Ok([u, v])
    }

    /// New variables g ≥ 1, a/g and b/g, for a and b that are not both 0; and the cofactors of the last two.
    pub(super) fn name_gcd(
        &mut self,
        both: [&Polynomial; 2],
    ) -> Result<([Polynomial; 3], [Polynomial; 2])> {
        let meanings: Option<Vec<_>> = both.iter().map(|f| self.meaning(f)).collect();
        let call =
            meanings.map(|arguments| Expression::Call(&todd_poly::functions::GCD, arguments));
        let g = self.fresh("g", call.clone(), Some(1));
        let mut parts = Vec::new();
        for whole in both {
            let meaning = self
                .meaning(whole)
                .zip(call.clone())
                .map(|(whole, g)| whole.join(Operator::Over, g));
            let least = self.evident_least(whole)?;
            let part = self.fresh(&lone_variable(whole).unwrap_or("w".into()), meaning, least);
            self.equations.push(whole - &g * &part);
            parts.push(part);
        }
        let cofactors = self.assume_coprime(&parts[0], &parts[1])?;
        Ok(([g, parts[0].clone(), parts[1].clone()], cofactors))
    }

    /// f with each bounded variable counted from its bound, or with `direction` −1 the way back.
    pub(in crate::proof) fn shifted(&self, f: &Polynomial, direction: i32) -> Result<Polynomial> {
        let bounds = f
            .variables()
            .filter_map(|name| Some((name, self.lower_bounds.get(name)?)));
        let moved = bounds.filter(|(_, least)| !least.is_zero());
        let values = moved.map(|(name, least)| {
            (
                name,
                Polynomial::symbol(name) + Polynomial::from(least * direction),
            )
        });
        f.substitute(&values.collect::<Vec<_>>())
    }

    /// Whether a monomial of the [`shifted`](Self::shifted) variables is never negative.
    pub(in crate::proof) fn is_nonnegative_monomial(&self, monomial: &todd_poly::Monomial) -> bool {
        monomial
            .powers()
            .all(|(name, exponent)| exponent % 2 == 0 || self.lower_bounds.contains_key(name))
    }

    /// A lower bound of f that its coefficients show: its shifted constant, if no other term is ever negative.
    fn floor_of(&self, f: &Polynomial) -> Result<Option<Exact>> {
        let f = self.shifted(f, 1)?;
        let mut terms = f.terms().filter(|(monomial, _)| monomial.degree() > 0);
        let grows =
            terms.all(|(monomial, c)| c.is_positive() && self.is_nonnegative_monomial(&monomial));
        Ok(grows.then(|| f.constant_term().into()))
    }

    /// Whether the coefficients of f show that it is at least this.
    pub(in crate::proof) fn is_evidently(&self, f: &Polynomial, least: i32) -> Result<bool> {
        Ok(self.floor_of(f)?.is_some_and(|floor| floor >= least.into()))
    }

    /// 1 or 0, if f is evidently at least that.
    pub(super) fn evident_least(&self, f: &Polynomial) -> Result<Option<i32>> {
        let floor = self.floor_of(f)?;
        Ok([1, 0]
            .into_iter()
            .find(|&least| floor.as_ref().is_some_and(|floor| *floor >= least.into())))
    }

    /// A polynomial of a certificate, which must have an integer value at each point.
    pub(super) fn integer<'a>(&self, Text(f): &'a Text) -> Result<&'a Polynomial> {
        let is_known = f.variables().all(|name| self.meanings.contains_key(name));
        ensure(f.is_integral() && is_known, || {
            format!("{f:.80} is not an integer polynomial in the variables")
        })?;
        Ok(f)
    }

    /// f less the multiples that the reason lists.
    fn rest(&self, f: &Polynomial, reason: &Reason) -> Result<Polynomial> {
        let mut rest = f.clone();
        for [Text(multiplier), Text(equation)] in &reason.equations {
            ensure(self.equations.contains(equation), || {
                format!("{equation:.80} = 0 is not known")
            })?;
            rest = rest - multiplier.checked_mul(equation)?;
        }
        for [Text(multiplier), Text(fact)] in &reason.facts {
            ensure(self.facts.contains(fact), || {
                format!("{fact:.80} >= 0 is not known")
            })?;
            ensure(self.is_evidently(multiplier, 0)?, || {
                format!("{multiplier:.80} may be negative")
            })?;
            rest = rest - multiplier.checked_mul(fact)?;
        }
        for [Text(multiplier), Text(root)] in &reason.squares {
            ensure(self.is_evidently(multiplier, 0)?, || {
                format!("{multiplier:.80} may be negative")
            })?;
            rest = rest - multiplier.checked_mul(&root.pow(2)?)?;
        }
        Ok(rest)
    }

    /// Fails unless the reason shows f = 0.
    pub(super) fn check_zero(&self, f: &Polynomial, reason: &Reason) -> Result<()> {
        let holds =
            reason.facts.is_empty() && reason.squares.is_empty() && self.rest(f, reason)?.is_zero();
        ensure(holds, || format!("{f:.80} = 0 does not follow"))
    }

    /// Fails unless the reason shows that the integer f is at least this. It is enough to pass the integer below.
    pub(super) fn check_at_least(&self, f: &Polynomial, least: i32, reason: &Reason) -> Result<()> {
        let holds = self
            .floor_of(&self.rest(f, reason)?)?
            .is_some_and(|floor| floor > (least - 1).into());
        ensure(holds, || format!("{f:.80} >= {least} does not follow"))
    }

    /// Puts fractions for variables in the goals and the links. Where a pole becomes 0 the case has no point.
    pub(super) fn rewrite_goals(&mut self, values: &[(String, WithPoles)]) -> Result<()> {
        for goal in self.goals.iter_mut().chain(&mut self.links) {
            match goal.substitute(values) {
                Err(error) if error.kind() == ErrorKind::Undefined => self.is_empty = true,
                rewritten => *goal = rewritten?,
            }
        }
        Ok(())
    }

    /// Puts an integer polynomial in place of a variable. Its bound stays, as a fact.
    pub(super) fn substitute(&mut self, variable: &str, value: &Polynomial) -> Result<()> {
        if let Some(least) = self.lower_bounds.remove(variable) {
            self.facts.push(value - Polynomial::from(least));
        }
        let values = [(variable, value.clone())];
        let in_pairs = self.pairs.values_mut().flat_map(Pair::polynomials);
        let lists = [&mut self.facts, &mut self.equations, &mut self.nonzero]
            .into_iter()
            .flatten();
        let others = self
            .coprime
            .iter_mut()
            .flatten()
            .chain(self.values.iter_mut().map(|(_, value)| value));
        for f in lists.chain(in_pairs).chain(others) {
            *f = f.substitute(&values)?;
        }
        self.rewrite_goals(&[(variable.into(), value.clone().into())])
    }

    /// Brings facts and equations to lowest terms, uses those in one variable of degree 1, and drops the evident.
    pub(super) fn tidy(&mut self) -> Result<()> {
        while !self.is_empty && (self.tidy_equations()? || self.tidy_facts()?) {}
        self.is_empty |= self.nonzero.iter().any(Polynomial::is_zero);
        if self.is_empty {
            Ok(())
        } else {
            self.tidy_sums()
        }
    }

    /// Whether a variable got its value.
    fn tidy_equations(&mut self) -> Result<bool> {
        for equation in std::mem::take(&mut self.equations) {
            let equation = equation.primitive().1;
            if equation.is_zero() || self.equations.contains(&equation) {
                continue;
            }
            // A prime that divides all other coefficients does not divide the constant of a primitive polynomial.
            self.is_empty |= !content_and_constant(&equation).0.is_one()
                || self.is_evidently(&equation, 1)?
                || self.is_evidently(&-&equation, 1)?;
            self.equations.push(equation);
        }
        let solved = self
            .equations
            .iter()
            .find_map(|f| Some((lone_variable(f)?, -f.constant_term())));
        let Some((variable, value)) = solved.filter(|_| !self.is_empty) else {
            return Ok(false);
        };
        self.substitute(&variable, &value.into()).map(|()| true)
    }

    /// Whether a bound rose.
    fn tidy_facts(&mut self) -> Result<bool> {
        let mut has_risen = false;
        for fact in std::mem::take(&mut self.facts) {
            self.is_empty |= self.is_evidently(&-&fact, 1)?;
            if self.is_empty || self.is_evidently(&fact, 0)? {
                continue;
            }
            let (content, constant) = content_and_constant(&fact);
            let fact =
                (fact - Polynomial::from(constant.mod_floor(&content))).over(&content.into())?;
            match lone_variable(&fact).filter(|_| fact.primitive().0.is_positive()) {
                Some(variable) => {
                    self.lower_bounds
                        .insert(variable, -fact.constant_term().to_integer());
                    has_risen = true;
                }
                None if self.facts.contains(&fact) => {}
                None => self.facts.push(fact),
            }
        }
        Ok(has_risen)
    }
}
