//! The steps of a proof, as they are stored.
//!
//! A proof works on a stack of cases, which begins as the cases of the statement. Each step takes the top case,
//! and puts back what is left of it: nothing, the case rewritten, or the cases that it splits into.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use todd_poly::Polynomial;

/// A polynomial that is stored as text in the notation.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Text(pub(super) Polynomial);

impl From<&Polynomial> for Text {
    fn from(polynomial: &Polynomial) -> Self {
        Self(polynomial.clone())
    }
}

impl Serialize for Text {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

impl<'de> Deserialize<'de> for Text {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?
            .parse()
            .map(Self)
            .map_err(D::Error::custom)
    }
}

/// Why a polynomial is 0, or not negative: the multiples of known equations and facts to take from it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Reason {
    /// Pairs of a multiplier and a polynomial that is 0 in the case.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) equations: Vec<[Text; 2]>,
    /// Pairs of a multiplier and a polynomial that is not negative in the case.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) facts: Vec<[Text; 2]>,
    /// Pairs of a multiplier and a polynomial whose square is meant.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) squares: Vec<[Text; 2]>,
}

/// The sign of a factor of a denominator, with the reason.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SignOfPole {
    pub(super) negative: bool,
    pub(super) reason: Reason,
}

/// One step, on the top case.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum Step {
    /// Eliminates a variable that has the coefficient ±1 in an equation.
    Solve {
        /// One of the case's.
        equation: Text,
        /// The variable.
        variable: String,
    },
    /// Divides an equation by a positive factor.
    Cancel {
        /// One of the case's.
        equation: Text,
        /// What it is divided by.
        factor: Text,
        /// For factor ≥ 1.
        positive: Reason,
    },
    /// Splits by the residue of a variable.
    Residues {
        /// The variable.
        variable: String,
        /// The number of cases.
        modulus: u32,
    },
    /// Splits by whether a polynomial is 0, positive or negative.
    Sign(Text),
    /// Rewrites all sums of one pair (p, q) by a law.
    Sums {
        /// p and q.
        pair: [Text; 2],
        /// The law, with what makes it apply.
        law: Box<Rule>,
    },
    /// The case is empty, since −1 ≥ 0 in it.
    Impossible(Reason),
    /// The sides agree: in their difference the coefficient of each product of sums is 0.
    Done(Vec<Reason>),
    /// The goal is an integer, since it is a fraction whose numerator is divisible by its denominator.
    Divisible {
        /// An integer polynomial.
        numerator: Text,
        /// The denominator.
        modulus: u32,
        /// For goal = numerator/modulus.
        equal: Reason,
        /// The numerator is divisible at all residues that meet these equations of the case.
        equations: Vec<Text>,
    },
    /// The case is empty, since some of its equations have no common solution modulo a number.
    NoSolution {
        /// That number.
        modulus: u32,
        /// Those equations.
        equations: Vec<Text>,
    },
    /// The goal has the sign that is asked.
    Inequality {
        /// The sign of each factor of its denominator.
        poles: Vec<SignOfPole>,
        /// For the sign of its numerator.
        reason: Reason,
    },
}

/// A law for the sums of a pair (p, q). Those from `Inverse` on need cofactors up + vq = 1 to be known.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
#[allow(missing_docs, reason = "each variant explains its fields")]
#[allow(clippy::large_enum_variant, reason = "a step keeps its rule in a box")]
pub enum Rule {
    /// Goes to (to, q), where p = quotient·q + to.
    Period {
        quotient: Text,
        to: Text,
        equal: Reason,
    },
    /// Goes to (−p, q).
    Negate,
    /// Goes to (p, q)/factor, for a factor that is not negative.
    Scale { factor: Text, positive: Reason },
    /// Names gcd(p, q), and divides by it.
    Gcd,
    /// Records the cofactors u and v.
    Coprime { cofactors: [Text; 2], equal: Reason },
    /// Turns the indices, where p² = quotient·q − 1 if `negative`, and quotient·q + 1 if not.
    SelfInverse {
        negative: bool,
        quotient: Text,
        equal: Reason,
    },
    /// Makes the sums of odd j zero, where 2p = quotient·q.
    SelfNegative { quotient: Text, equal: Reason },
    /// Takes the pair for the term (p, n·(q/n)) of the n-th Hecke relation.
    Hecke { n: u32 },
    /// Goes to (u, q).
    Inverse,
    /// Goes to (q, p), for p ≥ 1.
    TwoTerm { positive: Reason },
    /// Goes to the base (a, b) and a third pair with the modulus |aq − bp|. The reasons are for ua + vb = 1, b ≥ 1,
    /// aq − bp = ±modulus, and modulus ≥ 1.
    ThreeTerm {
        base: [Text; 2],
        cofactors: [Text; 2],
        modulus: Text,
        negative: bool,
        reasons: Box<[Reason; 4]>,
    },
    /// Writes each sum by a new integer, which in weight 2 is known modulo 12 if `refined`.
    Integrality { refined: bool },
    /// The same in the hypotheses alone, so that the goal keeps its sums.
    IntegralityOfHypotheses,
    /// Writes s(p, q), or its negative, as s(1, q) less a gap. The reasons are for a gap that is not 0. It needs no cofactors.
    Bound {
        negative: bool,
        strict: Option<[Reason; 2]>,
    },
    /// Takes a sum as so many equal parts, and applies a law to one. So a law that ties a sum to itself is solved for it.
    Partly { parts: u32, law: Box<Rule> },
}

impl Rule {
    /// The law that it rests on; None if it only records a fact.
    pub(super) fn law(&self) -> Option<&'static str> {
        Some(match self {
            Self::Period { .. } => "period",
            Self::Negate | Self::SelfNegative { .. } => "sign",
            Self::Scale { .. } | Self::Gcd => "scale",
            Self::Coprime { .. } => return None,
            Self::SelfInverse { .. } | Self::Inverse => "inverse",
            Self::Hecke { .. } => "Hecke",
            Self::TwoTerm { .. } => "two-term",
            Self::ThreeTerm { .. } => "three-term",
            Self::Integrality { .. } | Self::IntegralityOfHypotheses => "integrality",
            Self::Bound { .. } => "bound",
            Self::Partly { law, .. } => return law.law(),
        })
    }
}
