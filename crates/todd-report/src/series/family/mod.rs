//! The Todd series of a family of cones: each tᵢⱼ is a formula in the symbols.

mod json;
mod print;

use std::ops::RangeInclusive;

use itertools::Itertools;
use num_traits::One;
use todd_arith::Result;
use todd_arith::rational::{Exact, factorial};
use todd_arith::runtime::share;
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
    let from_one =
        quotient.variables().map(|name| (name, Polynomial::symbol(name) + Polynomial::one())).collect_vec();
    let may_be_small = (quotient.substitute(&from_one)? - Polynomial::one()).has_negative_coefficient();
    let positive =
        may_be_small.then(|| quotient.to_expression().join(Operator::AtLeast, Expression::integer(1)));
    let remainder = quotient.to_expression().join(Operator::Modulo, Expression::integer(1));
    let integral = (!quotient.is_integral()).then(|| remainder.join(Operator::Equal, Expression::integer(0)));
    Ok(positive.into_iter().chain(integral).collect())
}

pub(super) fn terms(t: Vec<Quotient>) -> Vec<FamilyTerm> {
    let degree = t.len() as u32 - 1;
    t.into_iter().zip(0..).map(|(t, j)| FamilyTerm { index: (degree - j, j), t, over_q: None }).collect()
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
            let t = share(done, degrees.clone().count() as u64, || symbolic_part(&cone, degree, method))?;
            witnesses.extend(check.then(|| check_symbolic_part(&cone, &t, method)).transpose()?);
            parts.push(terms(t.into_iter().map(Quotient::from).collect()));
        }
        let conditions: Vec<_> = quotients.iter().unique().map(conditions_on).flatten_ok().try_collect()?;
        let (p, q) = cone.normal_form();
        Ok(Self {
            variables: quotients.iter().flat_map(Polynomial::variables).unique().map(String::from).collect(),
            pair: [p.clone(), q.clone()],
            cases: vec![FamilyCase { condition: Expression::all(conditions), parts }],
            check: check.then(|| witnesses.iter().dedup().join(", or ")),
            quotients: Some(quotients),
        })
    }

    /// With every part divided by q·xy.
    pub(super) fn normalized(mut self) -> Result<Self> {
        for term in self.cases.iter_mut().flat_map(|case| case.parts.iter_mut().flatten()) {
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
        self.cases.iter().flat_map(|case| case.parts.iter().flatten()).any(|term| term.over_q.is_some())
    }

    /// A formula in the partial quotients is written out, and a closed form is factored.
    fn written(&self, value: &Quotient, style: Style) -> String {
        let factored = self.quotients.is_none().then(|| value.factored().ok()).flatten();
        factored.map_or_else(|| value.written(style), |factored| factored.written(style))
    }
}
