//! Cones with their duals and cosets.

pub(crate) mod coset;
pub(crate) mod double_description;
pub(crate) mod family;
mod plane;
pub(crate) mod pointed;
mod ray;
mod shift;
pub(crate) mod simplicial;
mod symbolic;

pub use family::ConeFamily;
pub use plane::Cone;
pub use pointed::PointedCone;
pub use ray::Ray;
pub use shift::Shift;
pub use simplicial::SimplicialCone;
pub use symbolic::SymbolicCone;
