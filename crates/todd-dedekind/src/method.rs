//! The ways to a series or a sum.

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
    /// The cocycle, as a sum of Laurent series.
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
            _ => Err(invalid(format!("unknown method {name:?}; use auto, closed, literal or definition"))),
        }
    }
}
