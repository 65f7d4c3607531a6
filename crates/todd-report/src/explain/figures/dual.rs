//! The dual of a plane cone, with the lattice points in it.

use itertools::Itertools;
use todd_series::{Cone, Ray};

use super::super::content::Figure;
use super::canvas::{Canvas, towards};
use super::drawing::{BLUE, INK, PALE_BLUE, Point, SIDE, Stroke};
use super::floats;

/// The lattice is drawn so many steps from the origin in each direction.
const REACH: i32 = 6;

pub(in crate::explain) fn dual_cone(cone: &Cone) -> Figure {
    let scale = SIDE / f64::from(2 * REACH + 1);
    let at = |[x, y]: Point| [SIDE / 2.0 + x * scale, SIDE / 2.0 - y * scale];
    let (origin, mut canvas) = (at([0.0; 2]), Canvas::default());
    let [u, v] = cone.rays().each_ref().map(|ray| floats(ray.x(), ray.y()));
    let turn = if *cone.det() < 0.into() { -1.0 } else { 1.0 };
    let edges = [[-turn * u[1], turn * u[0]], [turn * v[1], -turn * v[0]]]
        .map(|edge| towards(origin, at(edge), SIDE));
    // The dual of a thin cone is nearly a half-plane, so it is drawn as two wedges that meet along u.
    for edge in edges {
        canvas.wedge(origin, [edge, at(u)], PALE_BLUE, None);
    }
    for edge in edges {
        canvas.line(origin, edge, BLUE, Stroke::Bold);
    }
    for (ray, name) in [(u, "$u$"), (v, "$v$")] {
        let tip = towards(origin, at(ray), 3.5 * scale);
        canvas.arrow(origin, tip, INK);
        canvas.label(tip, [ray[0], -ray[1]], name, INK);
    }
    let is_in_dual = |&(x, y): &(i32, i32)| {
        cone.rays()
            .iter()
            .all(|ray: &Ray| ray.x() * x + ray.y() * y >= 0.into())
    };
    let (inside, outside): (Vec<_>, Vec<_>) = (-REACH..=REACH)
        .cartesian_product(-REACH..=REACH)
        .partition(is_in_dual);
    let place = |(x, y): (i32, i32)| at([x.into(), y.into()]);
    canvas.grid.extend(outside.into_iter().map(place));
    canvas.dots(inside.into_iter().map(place), 7.0, BLUE);
    let caption = "The dual cone, with the lattice points $m$ of the sum. Its sides are at right angles to $u$ and $v$.";
    Figure {
        drawing: canvas.finish(),
        caption: caption.into(),
    }
}
