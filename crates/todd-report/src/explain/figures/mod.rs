//! The figures of a lesson. Floating point here places ink, and decides no result.

mod canvas;
mod close_up;
mod fan;
mod lattice;
mod sketch;

pub(super) use canvas::{SIDE, hatch, panel};
pub(super) use close_up::close_up;
pub(super) use fan::{fan, quadrant};
pub(super) use lattice::Lattice;
use num_traits::ToPrimitive;
pub(super) use sketch::sketch;
use todd_arith::BigInt;

/// (x, y) as floats. If they are long, they are scaled down alike, and stay far outside every figure.
fn floats(x: &BigInt, y: &BigInt) -> [f64; 2] {
    let excess = x.bits().max(y.bits()).saturating_sub(50);
    [x, y].map(|n| (n >> excess).to_f64().unwrap_or_default())
}
