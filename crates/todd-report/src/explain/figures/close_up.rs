//! One cone of a walk in its own basis, where it is a quadrant however narrow it was.

use itertools::Itertools;

use super::canvas::{Canvas, towards};
use super::drawing::{BLUE, HATCHED, INK, ORANGE, PALE_BLUE, PALE_GREY, Point, SIDE, Stroke};
use super::floats;
use crate::explain::content::{Figure, cone_tag};
use crate::explain::math::inline;
use crate::explain::walk::Walk;

const UNIT: f64 = 56.0;
/// v is drawn at least this angle from a ray that it does not lie on.
const LEAST_ANGLE: f64 = 0.2;

/// The close-up of the cone of this number, counted from 1.
pub(in crate::explain) fn close_up(walk: &Walk, number: usize, clockwise: bool) -> Figure {
    let (rays, added) = (&walk.normal_rays, walk.steps[number - 1].piece.sign() > 0);
    let (from, to, v, is_last) = (
        &rays[number - 1],
        &rays[number],
        &rays[rays.len() - 1],
        number + 1 == rays.len(),
    );
    // v = α·from + β·to, and its angle from `to` towards `from` is negative if it lies beyond the cone.
    let [alpha, beta] = floats(&v.det(to), &from.det(v)).map(|n| if added { n } else { -n });
    let (true_angle, side) = (
        alpha.atan2(beta),
        if walk.is_regular() { 1.0 } else { -1.0 },
    );
    let angle = if is_last {
        0.0
    } else {
        side * true_angle.abs().max(LEAST_ANGLE)
    };

    // A subtracted cone runs the other way round, so its two axes change places.
    let left = if walk.is_regular() { 60.0 } else { SIDE / 2.0 };
    let at = |[a, b]: Point| {
        let [x, y] = if added { [a, b] } else { [b, a] };
        [
            if clockwise {
                SIDE - left - UNIT * x
            } else {
                left + UNIT * x
            },
            SIDE - 60.0 - UNIT * y,
        ]
    };
    let along = |angle: f64, length: f64| at([length * angle.sin(), length * angle.cos()]);
    let (mut canvas, origin, tips) = (
        Canvas::default(),
        at([0.0; 2]),
        [at([1.0, 0.0]), at([0.0, 1.0])],
    );
    let (fill, colour) = if added {
        (PALE_BLUE, BLUE)
    } else {
        (HATCHED, ORANGE)
    };
    canvas.wedge(origin, tips, fill, Some(cone_tag(walk.kind, number)));
    if !is_last && !walk.is_regular() {
        canvas.wedge(origin, [tips[1], along(angle, 1.0)], PALE_GREY, None);
    }
    let grid = (-7..=7)
        .cartesian_product(-7..=7)
        .map(|(a, b)| at([a, b].map(f64::from)));
    canvas
        .grid
        .extend(grid.filter(|point| point.iter().all(|n| (0.0..SIDE).contains(n))));
    for (k, tip) in tips.into_iter().enumerate() {
        let (colour, other) = (if is_last && k == 1 { INK } else { colour }, tips[1 - k]);
        canvas.line(
            origin,
            towards(origin, tip, 2.0 * SIDE),
            colour,
            Stroke::Bold,
        );
        canvas.mark(tip, colour);
        canvas.label(
            tip,
            [origin[0] - other[0], origin[1] - other[1]],
            &inline(walk.ray_name(number - 1 + k)),
            colour,
        );
    }
    canvas.mark(origin, INK);
    if !is_last {
        canvas.line(origin, along(angle, 12.0), INK, Stroke::Dashed);
        canvas.label(along(angle, 2.6), [0.0, 1.0], "$v$", INK);
        let name = match (walk.is_regular(), added) {
            (true, true) => "too much",
            (true, false) => "lost from $σ$",
            (false, _) => "still to cover",
        };
        canvas.text(
            along((angle / 2.0).max(-0.4), if added { 5.2 } else { 4.6 }),
            name,
            INK,
        );
    }
    let done = match (added, number) {
        (false, _) => "excess removed",
        (true, 1) => "covered",
        (true, _) => "gap filled",
    };
    let reach = if walk.is_regular() { 4.0 } else { 3.2 };
    canvas.text(
        along((angle.max(0.0) + std::f64::consts::FRAC_PI_2) / 2.0, reach),
        done,
        INK,
    );
    let remark = if angle.abs() > true_angle.abs() {
        " The narrow angle at $v$ is widened."
    } else {
        ""
    };
    let caption = format!(
        "A change of basis turns $σ_{{{number}}}$ into a quadrant, and keeps the lattice.{remark}"
    );
    Figure {
        drawing: canvas.finish(),
        caption,
    }
}
