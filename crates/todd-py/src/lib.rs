//! The native part of the Python package: it converts arguments and results, and holds no mathematics.
//!
//! Names, defaults and documentation for users are in `python/todd`, and the types in `_todd.pyi` there.

mod cone;
mod convert;
mod distribution;
mod document;
mod identities;
mod job;
mod series;
mod sums;
mod zeta;

#[pyo3::pymodule]
mod _todd {
    #[pymodule_export]
    use crate::cone::{cone, lesson, lesson_page};
    #[pymodule_export]
    use crate::distribution::{exponential_sums, merge, plot, points, read_distribution, statistics, sweep};
    #[pymodule_export]
    use crate::document::Document;
    #[pymodule_export]
    use crate::identities::{laws, reciprocity, verify};
    #[pymodule_export]
    use crate::job::{CheckError, LimitError};
    #[pymodule_export]
    use crate::series::{read_series, series, series_outline, series_part, series_term};
    #[pymodule_export]
    use crate::sums::{quick_sum, sums, sums_of_pairs};
    #[pymodule_export]
    use crate::zeta::zeta;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
