//! The reports of `todd verify` and `todd reciprocity`.

mod list;
mod reciprocity;
mod verify;

pub use list::LawList;
pub use reciprocity::ReciprocityReport;
pub use verify::VerifyReport;
