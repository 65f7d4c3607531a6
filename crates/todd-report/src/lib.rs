#![doc = include_str!("../README.md")]

mod cone;
mod distribution;
mod explain;
mod format;
mod layout;
mod reciprocity;
mod series;
mod sum;
mod vectors;
mod verify;
mod wire;
mod zeta;

pub use cone::ConeReport;
pub use distribution::{DistributionReport, ExponentialSumReport};
pub use explain::Lesson;
pub use format::{Format, Report};
pub use reciprocity::ReciprocityReport;
pub use series::{SeriesOptions, SeriesReport};
pub use sum::SumReport;
pub use verify::VerifyReport;
pub use zeta::ZetaReport;

/// Shared with the `todd` front ends only. Not public API: it may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::distribution::write_points;
    pub use crate::layout::counted;
    pub use crate::sum::words::push_classical_row;
    pub use crate::verify::list::LawList;
}
