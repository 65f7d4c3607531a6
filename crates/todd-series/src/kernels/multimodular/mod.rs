//! The cocycle in any dimension, fast: along lines through the origin, modulo word primes, and then by interpolation and
//! Chinese remaindering (Barvinok 1994; De Loera, Hemmecke, Tauzer and Yoshida 2004; Köppe 2007 for the primal side).
//!
//! In a fixed dimension its time is polynomial in the digits of the rays, and it never holds all pieces at once.

mod estimate;
mod expansion;
mod grid;
mod series;
mod terms;
mod vertex_cone;

pub use expansion::{Expansion, Share, chinese_remaindering};
pub use grid::Grid;
pub use vertex_cone::{Side, VertexCone};
