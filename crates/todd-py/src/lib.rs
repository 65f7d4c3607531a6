//! The native part of the Python package: it converts arguments and results, and holds no mathematics.
//!
//! Names, defaults and documentation for users are in `python/todd`, and the types in `_todd.pyi` there.

mod cone;
mod convert;
mod distribution;
mod document;
mod engine;
mod errors;
mod formula;
mod identities;
mod job;
mod keywords;
mod requests;
mod series;
mod sums;
mod zeta;

#[pyo3::pymodule]
mod _todd {
    #[pymodule_export]
    use crate::cone::cone_fields;
    #[pymodule_export]
    use crate::convert::parse_fraction;
    #[pymodule_export]
    use crate::distribution::{exponential_sums, points, statistics};
    #[pymodule_export]
    use crate::document::Document;
    #[pymodule_export]
    use crate::engine::{Polynomial, Truncated};
    #[pymodule_export]
    use crate::errors::{CheckError, LimitError};
    #[pymodule_export]
    use crate::formula::formula_tree;
    #[pymodule_export]
    use crate::identities::{identities, laws, outcomes};
    #[pymodule_export]
    use crate::requests::run;
    #[pymodule_export]
    use crate::series::{family_cases, series_formulas, series_outline, series_part, series_term};
    #[pymodule_export]
    use crate::sums::{quick_sum, sums, sums_of_pairs};
    #[pymodule_export]
    use crate::zeta::zeta_fields;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    #[pymodule_export]
    const NEXT_DISPLAY: &str = todd_report::delivery::NEXT_DISPLAY;
}
