#![doc = include_str!("../README.md")]

mod check;
mod closed_form;
pub mod distribution;
mod expansion;
pub mod formulas;
pub mod identity;
mod literal;
mod method;
pub mod modular;
pub mod proof;
pub mod reciprocity;
mod reduced;
mod series;
mod space;
mod sums;
mod symbolic;

// The hidden modules are shared with the other `todd` crates only, and may change in any release.
#[doc(hidden)]
pub mod cost;
#[doc(hidden)]
pub mod tuned;

pub use check::{check_parts, check_sum};
#[doc(hidden)]
pub use closed_form::closed_cases;
pub use closed_form::{ClosedForm, evaluate};
#[doc(hidden)]
pub use expansion::Parts;
pub use expansion::{Expansion, Series, SeriesCase, SumsByCases, SumsCase};
pub use formulas::split::Split;
pub use method::{Method, Witness};
pub use series::series_parts;
#[doc(hidden)]
pub use space::Quantity;
pub use space::{cone_sum, fourier_dedekind_sum, zagier_sum};
pub use sums::{Sum, Sums, dedekind_sum, generalized_sum};
pub use symbolic::{check_symbolic_part, symbolic_part};
pub use todd_arith::{BigInt, BigRational, Error, ErrorKind, Result};
pub use todd_series::Shift;
