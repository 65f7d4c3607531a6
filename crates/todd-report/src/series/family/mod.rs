//! The Todd series of a family of cones: each tᵢⱼ is a formula in the symbols.

mod json;
mod print;

use std::ops::RangeInclusive;

use itertools::Itertools;
use num_traits::One;
use todd_arith::Result;
use todd_arith::rational::{Exact, factorial};
use todd_arith::runtime::{invalid, share};
use todd_dedekind::formulas::delta;
use todd_dedekind::identity::S;
use todd_dedekind::proof::{USUAL_BUDGET, closed_form};
use todd_dedekind::{Method, check_symbolic_part, symbolic_part};
use todd_poly::{Expression, Operator, Polynomial, Quotient, Style};
use todd_series::SymbolicCone;

/// One term of a series.
#[derive(Clone, Debug)]
pub struct FamilyTerm {
    /// (i, j), before any normalizing.
    pub index: (u32, u32),
    /// tᵢⱼ.
    pub t: Quotient,
    /// tᵢⱼ/q, in a normalized series.
    over_q: Option<Quotient>,
}

impl FamilyTerm {
    /// The exponents of x and y as they are shown.
    pub fn exponents(&self) -> (i32, i32) {
        let shift = i32::from(self.over_q.is_some());
        (self.index.0 as i32 - shift, self.index.1 as i32 - shift)
    }

    /// The coefficient as it is shown.
    pub fn coefficient(&self) -> Quotient {
        let scale = Exact::new(1, factorial(self.index.0) * factorial(self.index.1));
        self.over_q.as_ref().unwrap_or(&self.t) * Quotient::from(scale)
    }
}

/// The series under one condition.
#[derive(Clone, Debug)]
pub struct FamilyCase {
    /// The condition.
    pub condition: Expression,
    /// The terms of each degree.
    pub parts: Vec<Vec<FamilyTerm>>,
}

/// Homogeneous parts of the Todd series of a family of cones.
#[derive(Clone, Debug)]
pub struct FamilyReport {
    pub(super) variables: Vec<String>,
    pub(super) pair: [Polynomial; 2],
    pub(super) quotients: Option<Vec<Polynomial>>,
    pub(super) cases: Vec<FamilyCase>,
    pub(super) check: Option<String>,
}

/// What makes a partial quotient a positive integer, unless it is one for all positive values of its variables.
fn conditions_on(quotient: &Polynomial) -> Result<Vec<Expression>> {
    let from_one = quotient
        .variables()
        .map(|name| (name, Polynomial::symbol(name) + Polynomial::one()))
        .collect_vec();
    let may_be_small =
        (quotient.substitute(&from_one)? - Polynomial::one()).has_negative_coefficient();
    let positive = may_be_small.then(|| {
        quotient
            .to_expression()
            .join(Operator::AtLeast, Expression::integer(1))
    });
    let remainder = quotient
        .to_expression()
        .join(Operator::Modulo, Expression::integer(1));
    let integral =
        (!quotient.is_integral()).then(|| remainder.join(Operator::Equal, Expression::integer(0)));
    Ok(positive.into_iter().chain(integral).collect())
}

pub(super) fn terms(t: Vec<Quotient>) -> Vec<FamilyTerm> {
    let degree = t.len() as u32 - 1;
    t.into_iter()
        .zip(0..)
        .map(|(t, j)| FamilyTerm {
            index: (degree - j, j),
            t,
            over_q: None,
        })
        .collect()
}

impl FamilyReport {
    /// The series of the cones with these partial quotients.
    pub(super) fn of_quotients(
        quotients: Vec<Polynomial>,
        degrees: RangeInclusive<u32>,
        method: Method,
        check: bool,
    ) -> Result<Self> {
        todd_series::cost::symbolic(&quotients, degrees.clone(), method == Method::Literal)?
            .admit("the series with symbols")?;
        let cone = SymbolicCone::new(quotients.clone())?;
        let mut parts = Vec::new();
        let mut witnesses = Vec::new();
        for (degree, done) in degrees.clone().zip(0..) {
            let t = share(done, degrees.clone().count() as u64, || {
                symbolic_part(&cone, degree, method)
            })?;
            witnesses.extend(
                check
                    .then(|| check_symbolic_part(&cone, &t, method))
                    .transpose()?,
            );
            parts.push(terms(t.into_iter().map(Quotient::from).collect()));
        }
        let conditions: Vec<_> = quotients
            .iter()
            .unique()
            .map(conditions_on)
            .flatten_ok()
            .try_collect()?;
        let (p, q) = cone.normal_form();
        Ok(Self {
            variables: quotients
                .iter()
                .flat_map(Polynomial::variables)
                .unique()
                .map(String::from)
                .collect(),
            pair: [p.clone(), q.clone()],
            cases: vec![FamilyCase {
                condition: Expression::all(conditions),
                parts,
            }],
            check: check.then(|| witnesses.iter().dedup().join(", or ")),
            quotients: Some(quotients),
        })
    }

    /// The series of the cones from (1, 0) to (p, q), by residue classes.
    pub(super) fn of_pair(
        pair: [Polynomial; 2],
        degrees: RangeInclusive<u32>,
        method: Method,
        check: bool,
    ) -> Result<Self> {
        if !matches!(method, Method::Auto | Method::Closed) {
            return Err(invalid(
                "with symbols in P and Q the series comes from reciprocity; the other methods need numbers or --quotients",
            ));
        }
        let variables = pair
            .iter()
            .flat_map(Polynomial::variables)
            .sorted()
            .dedup()
            .map(String::from)
            .collect_vec();
        if variables.iter().any(|name| name == "x" || name == "y") {
            return Err(invalid(
                "x and y are the variables of the series; give the symbols other names",
            ));
        }
        let [p, q] = pair.each_ref().map(Polynomial::to_expression);
        let sum = |(i, j): (u32, u32)| {
            Expression::Call(
                &S,
                vec![
                    Expression::integer(i),
                    Expression::integer(j),
                    p.clone(),
                    q.clone(),
                ],
            )
        };
        let indices = degrees
            .clone()
            .flat_map(|degree| (0..=degree).map(move |j| (degree - j, j)));
        // The first is gcd(p, q)² = 6q·s₀₂, which tells the cases in which there is a cone.
        let squared_gcd = Expression::product(&6.into(), vec![q.clone(), sum((0, 2))], Vec::new());
        let sums = [squared_gcd]
            .into_iter()
            .chain(indices.map(sum))
            .collect_vec();
        let closed = closed_form(
            &sums,
            &[],
            Some(USUAL_BUDGET * u64::from(degrees.end() / 4).max(1)),
        )?;
        let mut cases = Vec::new();
        for case in closed.iter().filter(|case| {
            case.values[0]
                .constant()
                .is_none_or(|square| square.is_one())
        }) {
            if !case.unknowns.is_empty() {
                return Err(todd_arith::runtime::limit(
                    "no closed form was found that is free of floors and gcds",
                ));
            }
            let is_coprime =
                Expression::Call(&todd_poly::functions::GCD, vec![p.clone(), q.clone()])
                    .join(Operator::Equal, Expression::integer(1));
            let conditions = Some(case.condition.clone())
                .filter(|condition| *condition != Expression::integer(1));
            let condition = Expression::all(
                conditions
                    .into_iter()
                    .chain((!case.values[0].is_one()).then_some(is_coprime)),
            );
            let mut s = case.values[1..].iter();
            let mut part = |degree: u32| {
                let power = -Quotient::from(-&pair[1]).pow(degree as i32 - 1)?;
                let t = |(j, s): (u32, &Quotient)| {
                    power.checked_mul(&s.checked_add(&delta(degree - j, j)?.into())?)
                };
                (0..=degree)
                    .zip(&mut s)
                    .map(t)
                    .collect::<Result<_>>()
                    .map(terms)
            };
            cases.push(FamilyCase {
                condition,
                parts: degrees.clone().map(&mut part).try_collect()?,
            });
        }
        if cases.is_empty() {
            return Err(invalid(
                "P and Q always have a common factor, so there is no cone",
            ));
        }
        let check = check
            .then(|| crate::eval::closed::checked(&sums, &[], &closed))
            .transpose()?;
        Ok(Self {
            variables,
            pair,
            quotients: None,
            cases,
            check,
        })
    }

    /// With every part divided by q·xy.
    pub(super) fn normalized(mut self) -> Result<Self> {
        for term in self
            .cases
            .iter_mut()
            .flat_map(|case| case.parts.iter_mut().flatten())
        {
            term.over_q = Some(term.t.checked_div(&self.pair[1].clone().into())?);
        }
        Ok(self)
    }

    /// The variables.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The cases.
    pub fn cases(&self) -> &[FamilyCase] {
        &self.cases
    }

    fn is_normalized(&self) -> bool {
        self.cases
            .iter()
            .flat_map(|case| case.parts.iter().flatten())
            .any(|term| term.over_q.is_some())
    }

    /// A formula in the partial quotients is written out, and a closed form is factored.
    fn written(&self, value: &Quotient, style: Style) -> String {
        let factored = self
            .quotients
            .is_none()
            .then(|| value.factored().ok())
            .flatten();
        factored.map_or_else(|| value.written(style), |factored| factored.written(style))
    }
}
