//! The figures of a lesson. Floating point here places ink, and decides no result.

mod canvas;
mod close_up;
mod complete_fan;
mod cross_section;
mod drawing;
mod dual;
mod fan;
mod lattice;
mod polygon;
mod sketch;
mod svg;
mod tikz;

pub(super) use close_up::close_up;
pub(crate) use complete_fan::fan_picture;
pub(super) use cross_section::{cross_section, cut_cross_section};
pub(super) use drawing::Drawing;
pub(super) use dual::dual_cone;
pub(super) use fan::{fan, quadrant};
pub(super) use lattice::Lattice;
use num_traits::ToPrimitive;
pub(super) use polygon::{Outline, Vertex};
pub(super) use sketch::sketch;
pub(super) use svg::{hatch, palette_styles, panel, svg_file};
pub(super) use tikz::{picture as tikz_picture, tikz_file};
use todd_arith::BigInt;

/// (x, y) as floats. If they are long, they are scaled down alike, and stay far outside every figure.
fn floats(x: &BigInt, y: &BigInt) -> [f64; 2] {
    let excess = x.bits().max(y.bits()).saturating_sub(50);
    [x, y].map(|n| (n >> excess).to_f64().unwrap_or_default())
}
