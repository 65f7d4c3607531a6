//! What `todd verify` is asked.

use itertools::Itertools;
use todd_arith::runtime::invalid;
use todd_arith::{BigInt, Error, Result};
use todd_dedekind::identity::{Equation, Law, Search};

use super::list::LawList;
use super::{VerifyReport, readings};
use crate::request::{Answer, Request, readings_of};
use crate::{Format, Report};

/// Shows the text around a syntax error, with a mark under its column.
pub(crate) fn point_at(text: &str, error: Error) -> Error {
    let Some(column) = error.column() else {
        return error;
    };
    let skipped = column.saturating_sub(60);
    let line: String = text
        .chars()
        .skip(skipped)
        .take(90)
        .map(|c| if c.is_control() { ' ' } else { c })
        .collect();
    error.followed_by(format!("\n  {line}\n  {:>1$}", "^", column - skipped))
}

/// What is claimed: built-in laws, or an equation of one's own.
#[derive(Clone, Debug, Default)]
pub struct Claim {
    /// The names of built-in laws. None at all means every law that fits.
    pub names: Vec<String>,
    /// An equation, instead.
    pub equation: Option<String>,
    /// Conditions on its variables.
    pub conditions: Vec<String>,
    /// Whether its variables may share factors.
    pub common_factors: bool,
    /// The weight of a law, or the variable N of an equation.
    pub weight: Option<u32>,
}

impl Claim {
    pub(crate) fn readings(&self) -> Vec<String> {
        readings_of(
            self.equation.iter().chain(&self.conditions),
            Default::default(),
        )
    }

    /// The equation with its conditions, if there is one.
    pub(crate) fn own_equation(&self) -> Result<Option<Equation>> {
        let Some(text) = &self.equation else {
            let is_bare = self.conditions.is_empty() && !self.common_factors;
            return if is_bare {
                Ok(None)
            } else {
                Err(invalid("conditions and common factors need an equation"))
            };
        };
        if !self.names.is_empty() {
            return Err(invalid("give either names of laws or an equation"));
        }
        let mut equation = Equation::parse(text).map_err(|error| point_at(text, error))?;
        for text in &self.conditions {
            equation = equation
                .provided(text)
                .map_err(|error| point_at(text, error).within("in the condition"))?;
        }
        Ok(Some(equation.with_common_factors(self.common_factors)))
    }

    pub(crate) fn laws(&self, search: &Search) -> Result<Vec<Law>> {
        if self.names.is_empty() {
            Law::all_for(search)
        } else {
            let named = |name: &String| match name.contains(['=', '<', '>', '≡', '(']) {
                true => Err(todd_arith::runtime::invalid(format!(
                    "{name:.60?} is not the name of a law; give a claim of your own with --equation"
                ))),
                false => Law::named(name),
            };
            self.names.iter().map(named).collect()
        }
    }
}

/// Tests of identities on finitely many cases.
#[derive(Clone, Debug, Default)]
pub struct VerifyRequest {
    /// What is tested.
    pub claim: Claim,
    /// Variables run from 1 to this.
    pub max: Option<u32>,
    /// Variables with fixed values.
    pub at: Vec<(String, BigInt)>,
    /// Three rays for the law `cocycle`.
    pub rays: Option<[[BigInt; 2]; 3]>,
}

impl VerifyRequest {
    /// The line that tries to prove this claim, unless values were given.
    fn proving(&self, claim: String) -> Option<String> {
        let weight = self
            .claim
            .weight
            .map_or(String::new(), |weight| format!(" --weight {weight}"));
        (self.at.is_empty() && !claim.is_empty()).then(|| format!("todd prove {claim}{weight}"))
    }

    fn search(&self) -> Result<Search> {
        let mut search = Search::new();
        if let Some(max) = self.max {
            search = search.with_max(max);
        }
        if let Some(weight) = self.claim.weight {
            search = search.with_weight(weight)?;
        }
        let coordinates = ["u1", "u2", "v1", "v2", "w1", "w2"]
            .into_iter()
            .zip(self.rays.iter().flatten().flatten());
        let mut values = self
            .at
            .iter()
            .map(|(name, value)| (name.as_str(), value))
            .chain(coordinates);
        values.try_fold(search, |search, (name, value)| {
            search.at(name, value.clone())
        })
    }
}

impl Request for VerifyRequest {
    fn readings(&self) -> Vec<String> {
        self.claim.readings()
    }

    fn formats(&self) -> &'static [Format] {
        VerifyReport::formats()
    }

    fn run(self) -> Result<Box<dyn Answer>> {
        let search = self.search()?;
        let verify = |law: &Law| {
            law.verify(&search)
                .map_err(|error| error.within(law.name()))
        };
        let Some(equation) = self.claim.own_equation()? else {
            let laws = self.claim.laws(&search)?;
            let names = laws
                .iter()
                .filter(|law| law.is_provable())
                .map(Law::name)
                .join(" ");
            let proving = self.proving(names);
            return Ok(Box::new(VerifyReport {
                proving,
                ..VerifyReport::new(laws.iter().map(verify).try_collect()?)
            }));
        };
        let result = equation.verify(&search)?;
        let conditions = equation.parts()[1]
            .iter()
            .map(|condition| format!(" --where '{}'", condition.as_condition()));
        let flag = if self.claim.common_factors {
            " --common-factors"
        } else {
            ""
        };
        let proving = self.proving(format!(
            "--equation '{equation}'{}{flag}",
            conditions.format("")
        ));
        let mut notes =
            Vec::from_iter(readings::of_gcd(&equation).filter(|_| result.assumes_coprime()));
        if !result.holds() {
            notes.extend(readings::of_failed(
                &self.claim.equation.unwrap_or_default(),
                &equation,
                &search,
            ));
        }
        Ok(Box::new(VerifyReport {
            results: vec![result],
            notes,
            proving,
        }))
    }
}

/// The built-in laws and the notation.
#[derive(Clone, Copy, Debug)]
pub struct LawsRequest;

impl Request for LawsRequest {
    fn formats(&self) -> &'static [Format] {
        &[Format::Text, Format::Json]
    }

    fn run(self) -> Result<Box<dyn Answer>> {
        Ok(Box::new(LawList))
    }
}
