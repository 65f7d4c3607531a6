//! Tests of identities between Dedekind sums: the known [`Law`]s, and any [`Equation`] of one's own.
//!
//! The fast formulas are consequences of reciprocity and cannot vouch for it, so sums are computed from
//! their definition up to [`DEFINING_SUM_LIMIT`]. A [`Verification`] says how many were not.
//!
//! ```
//! use todd_dedekind::identity::{Equation, Law, Search};
//!
//! assert!(Law::named("apostol")?.verify(&Search::new().with_weight(10)?)?.holds());
//!
//! let guess = Equation::parse("s(p,q) = 0")?.provided("p < q")?;
//! let found = guess.verify(&Search::new())?;
//! assert_eq!(found.counterexample().unwrap().to_string(), "p = 1, q = 3");
//! # Ok::<(), todd_dedekind::Error>(())
//! ```

mod claim;
mod cocycle;
mod equation;
mod floor_sums;
mod functions;
mod laws;
mod outcome;
mod search;
mod source;
mod trial;

pub use equation::Equation;
#[doc(hidden)]
pub use functions::{S, TABLE, evaluator};
pub use laws::Law;
pub use outcome::{Case, Verification};
pub use search::Search;
pub(crate) use search::for_each_tuple;
pub use source::DEFINING_SUM_LIMIT;
#[doc(hidden)]
pub use source::{Source, Way};
