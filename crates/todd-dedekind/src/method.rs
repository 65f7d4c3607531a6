//! The ways to a series or a sum, and to check one.

use std::fmt;
use std::str::FromStr;

use todd_arith::runtime::invalid;
use todd_arith::{Error, Result};

/// How a Todd series or a Dedekind sum is computed. All give the same result.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The fastest, which is [`Closed`](Self::Closed).
    #[default]
    Auto,
    /// The Higher Hickerson formula, carried along the continued fraction.
    Closed,
    /// The cocycle over the nonsingular pieces, on polynomials. Where that would be slow, a kernel adds up the same pieces.
    Literal,
    /// The sum over the finite group for a series; the defining sum for a Dedekind sum. Time grows with q.
    Definition,
}

impl FromStr for Method {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match name {
            "auto" => Ok(Self::Auto),
            "closed" => Ok(Self::Closed),
            "literal" => Ok(Self::Literal),
            "definition" => Ok(Self::Definition),
            _ => Err(invalid(format!(
                "unknown method {name:?}; use auto, closed, literal or definition"
            ))),
        }
    }
}

/// What a result was checked against.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Witness {
    /// The engine's literal expansion of the cocycle.
    Literal,
    /// The engine's sum over the finite group.
    Definition,
    /// The Higher Hickerson formula.
    Closed,
    /// The cocycle evaluated modulo a 62-bit prime that is drawn from a hash of the cone.
    Modular,
    /// For a result with symbols, the cocycle of one cone whose symbols are random numbers of 40 bits.
    AtPoint,
    /// In any dimension, the cocycle over a second decomposition.
    OtherPieces,
}

impl fmt::Display for Witness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Literal => "the literal expansion of the cocycle",
            Self::Definition => "the sum over the finite group",
            Self::Closed => "the Higher Hickerson formula",
            Self::AtPoint => "the cocycle at random values of the symbols",
            Self::OtherPieces => "the cocycle over a second decomposition",
            Self::Modular => "the cocycle at random points modulo a 62-bit prime",
        })
    }
}
