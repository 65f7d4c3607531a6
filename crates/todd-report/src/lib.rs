#![doc = include_str!("../README.md")]

mod cases;
mod cone;
mod cone_input;
mod cost;
mod count;
mod distribution;
mod ehrhart;
mod eval;
mod explain;
mod fan;
mod format;
mod gp;
mod latex;
mod layout;
mod numbers;
mod polytope_input;
mod prove;
mod reciprocity;
mod request;
mod series;
mod sum;
mod systems;
mod verify;
mod wire;
mod zeta;

pub use cone::ConeReport;
pub use distribution::{DistributionReport, ExponentialSumReport};
pub use explain::Lesson;
pub use format::{Format, Report};
pub use prove::Certificate;
pub use reciprocity::ReciprocityReport;
pub use series::{AnySeriesReport, SeriesOptions, SeriesReport};
pub use sum::SumReport;
pub use verify::VerifyReport;
pub use zeta::ZetaReport;

/// The requests that the front ends fill. Not public API: it may change in any release.
#[doc(hidden)]
pub mod commands {
    pub use crate::cone::request::ConeRequest;
    pub use crate::cone_input::ConeInput;
    pub use crate::count::request::{CountRequest, Goal, MergeRequest};
    pub use crate::distribution::request::{DistributionRequest, ExponentialSumRequest};
    pub use crate::ehrhart::request::EhrhartRequest;
    pub use crate::eval::request::{EvalRequest, Values};
    pub use crate::explain::request::ExplainRequest;
    pub use crate::fan::request::{FanInput, FanRequest};
    pub use crate::polytope_input::PolytopeInput;
    pub use crate::prove::request::{ProveRequest, ReplayRequest};
    pub use crate::reciprocity::request::ReciprocityRequest;
    pub use crate::request::{Answer, Batch, Columns, Request, RowAnswer, ShiftInput};
    pub use crate::series::ShownTerm;
    pub use crate::series::request::SeriesRequest;
    pub use crate::series::saved::SavedSeriesRequest;
    pub use crate::sum::request::{Indices, SumRequest};
    pub use crate::verify::request::{Claim, LawsRequest, VerifyRequest};
    pub use crate::zeta::request::{Classes, ZetaRequest};
}

/// What the front ends need to hand a report over. Not public API: it may change in any release.
#[doc(hidden)]
pub mod delivery {
    pub use crate::format::{Picture, Verdict};
    pub use crate::gp::stack_advice;
    pub use crate::latex::{NEXT_DISPLAY, standalone};
    pub use crate::layout::counted;
    pub use crate::sum::words::push_classical_row;
    pub use crate::systems::System;
}
