//! Cones as sectors. Convergents crowd, so their rays are spread evenly and only their order is true.

use std::f64::consts::FRAC_PI_2;

use itertools::Itertools;
use num_traits::Zero;
use todd_arith::BigInt;

use super::canvas::Canvas;
use super::drawing::{
    BLUE, Corner, GREY, HATCHED, INK, ORANGE, PALE_BLUE, PALE_GOLD, PALE_GREY, Point, SIDE, Stroke,
};
use super::floats;
use crate::explain::content::{Figure, cone_tag};
use crate::explain::math::{inline, integer};
use crate::explain::walk::Walk;

const RADIUS: f64 = 340.0;

/// With more cones than this, each shows its sign alone, and the names of the rays are smaller.
const MOST_NAMED: usize = 6;

/// Polar coordinates about a bottom corner: the left one, or the right one for a clockwise cone.
#[derive(Clone, Copy)]
struct Polar {
    clockwise: bool,
}

impl Polar {
    fn at(self, radius: f64, angle: f64) -> Point {
        let x = 22.0 + radius * angle.cos();
        [
            if self.clockwise { SIDE - x } else { x },
            SIDE - 22.0 - radius * angle.sin(),
        ]
    }

    /// The outline between two radii and two angles. One cubic is as good as an arc of up to a quarter turn.
    fn band(self, [inner, outer]: [f64; 2], [a, b]: [f64; 2]) -> Vec<Corner> {
        let arc = |radius: f64, from: f64, to: f64| {
            let lead = 4.0 / 3.0 * ((to - from) / 4.0).tan();
            let bend = [from + lead.atan(), to - lead.atan()]
                .map(|angle| self.at(radius * lead.hypot(1.0), angle));
            [
                Corner {
                    at: self.at(radius, from),
                    bend: None,
                },
                Corner {
                    at: self.at(radius, to),
                    bend: Some(bend),
                },
            ]
        };
        [arc(outer, a, b), arc(inner, b, a)].concat()
    }
}

/// The first `count` cones of a walk, over the region that they add up to.
pub(in crate::explain) fn fan(walk: &Walk, count: usize, clockwise: bool) -> Figure {
    let (polar, rays, mut canvas) = (Polar { clockwise }, &walk.normal_rays, Canvas::default());
    let rank = |k: usize| {
        rays.iter()
            .filter(|other| other.det(&rays[k]) > BigInt::zero())
            .count()
    };
    let angles = (0..rays.len())
        .map(|k| FRAC_PI_2 * rank(k) as f64 / (rays.len() - 1) as f64)
        .collect_vec();
    if walk.steps.len() > MOST_NAMED {
        canvas.font = 17.0;
    }
    canvas.region(
        polar.band([0.0, RADIUS], [0.0, angles[count]]),
        PALE_GREY,
        None,
        None,
    );

    // Regular cones overlap, so each has a ring to itself. The narrowest come last, where there is most room.
    let width = ((RADIUS - 60.0) / walk.steps.len() as f64).min(80.0);
    let first = RADIUS - 8.0 - width * walk.steps.len() as f64;
    for (k, step) in walk.steps.iter().enumerate().take(count) {
        let inner = first + width * k as f64;
        let radii = if walk.is_regular() {
            [inner + 0.1 * width, inner + width]
        } else {
            [0.0, RADIUS]
        };
        let (fill, colour, sign) = if step.piece.sign() > 0 {
            (PALE_BLUE, BLUE, "+")
        } else {
            (HATCHED, ORANGE, "−")
        };
        canvas.region(
            polar.band(radii, [angles[k], angles[k + 1]]),
            fill,
            Some(colour),
            Some(cone_tag(walk.kind, k + 1)),
        );
        // Names stand near the first ray of their cone, so those of neighbouring rings are on opposite sides.
        let radius = if walk.is_regular() {
            (radii[0] + radii[1]) / 2.0
        } else {
            RADIUS - [26.0, 56.0, 86.0][k % 3]
        };
        let span = angles[k + 1] - angles[k];
        let offset = (FRAC_PI_2 / (rays.len() - 1) as f64 / 2.0)
            .max(21.0 / radius)
            .min(span.abs() / 2.0);
        let name = if walk.steps.len() > MOST_NAMED {
            sign.into()
        } else {
            format!("{sign}σ_{{{}}}", k + 1)
        };
        canvas.text(
            polar.at(radius, angles[k] + offset.copysign(span)),
            &inline(name),
            INK,
        );
    }
    for k in [rays.len() - 1].into_iter().chain(0..=count).unique() {
        let (colour, stroke) = if k == 0 || k + 1 == rays.len() {
            (INK, Stroke::Bold)
        } else {
            (GREY, Stroke::Thin)
        };
        canvas.line(
            polar.at(0.0, 0.0),
            polar.at(RADIUS, angles[k]),
            colour,
            stroke,
        );
        canvas.text(
            polar.at(RADIUS + 19.0, angles[k]),
            &inline(walk.ray_name(k)),
            INK,
        );
    }
    let caption = match (
        walk.is_regular(),
        count == walk.steps.len() && walk.left_out.is_zero(),
    ) {
        (true, true) => {
            "Regular, with the rays spread evenly. Plain cones are added and hatched ones subtracted, which leaves $σ$."
        }
        (true, false) => {
            "The cones so far, with their rays spread evenly. Plain ones are added, hatched ones subtracted; they add up to the grey sector."
        }
        (false, _) => "The cones lie side by side. Their rays are spread evenly.",
    };
    Figure {
        drawing: canvas.finish(),
        caption: caption.into(),
    }
}

/// The first quadrant, cut along (p, q).
pub(in crate::explain) fn quadrant(p: &BigInt, q: &BigInt) -> Figure {
    let (polar, mut canvas, [x, y]) = (Polar { clockwise: false }, Canvas::default(), floats(p, q));
    let (radius, cut) = (RADIUS - 25.0, y.atan2(x).min(0.8 * FRAC_PI_2));
    for (angles, fill, name, tag) in [
        ([0.0, cut], PALE_BLUE, "s(p, q)", "below"),
        ([cut, FRAC_PI_2], PALE_GOLD, "s(q, p)", "above"),
    ] {
        canvas.region(
            polar.band([0.0, radius], angles),
            fill,
            None,
            Some(tag.into()),
        );
        canvas.text(
            polar.at(0.8 * radius, (angles[0] + angles[1]) / 2.0),
            &inline(name),
            INK,
        );
    }
    let short = Some(format!("({}, {})", integer(p), integer(q))).filter(|text| text.len() < 14);
    for (angle, name) in [
        (cut, short.as_deref().unwrap_or("(p, q)")),
        (0.0, "(1, 0)"),
        (FRAC_PI_2, "(0, 1)"),
    ] {
        canvas.line(
            polar.at(0.0, 0.0),
            polar.at(radius, angle),
            INK,
            Stroke::Bold,
        );
        canvas.label(
            polar.at(radius, angle),
            [angle.cos(), -angle.sin()],
            &inline(name),
            INK,
        );
    }
    let remark = if cut < y.atan2(x) {
        " The narrow piece is widened."
    } else {
        ""
    };
    Figure {
        drawing: canvas.finish(),
        caption: format!(
            "The quadrant cut along $(p, q)$, and the sum that each piece carries.{remark}"
        ),
    }
}
