#![doc = include_str!("../README.md")]

mod cone;
mod digits;
mod distribution;
mod format;
mod identities;
mod layout;
mod lesson;
mod series;
mod sum;
mod vectors;
mod wire;
mod zeta;

pub use cone::ConeReport;
pub use distribution::{DistributionReport, ExponentialSumReport};
pub use format::{Format, Report};
pub use identities::{ReciprocityReport, VerifyReport};
pub use lesson::Lesson;
pub use series::{SeriesOptions, SeriesReport};
pub use sum::SumReport;
pub use zeta::ZetaReport;

/// Shared with the `todd` front ends only. Not public API: it may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::distribution::write_points;
    pub use crate::identities::LawList;
    pub use crate::layout::counted;
    pub use crate::sum::push_classical_row;
}
