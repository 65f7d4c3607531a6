//! Cones with their duals and cosets.

pub(crate) mod double_description;
mod plane;
mod ray;
mod shift;
pub(crate) mod simplicial;
mod symbolic;

pub use plane::Cone;
pub use ray::Ray;
pub use shift::Shift;
pub use simplicial::SimplicialCone;
pub use symbolic::SymbolicCone;
