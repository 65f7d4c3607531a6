//! A complete fan on the lattice, with its singular cones shaded.

use itertools::Itertools;
use todd_polytope::Fan;

use super::canvas::{Canvas, towards};
use super::drawing::{BLUE, INK, PALE_BLUE, PALE_GOLD, Point, SIDE, Stroke};
use super::{floats, svg_file, tikz_file};
use crate::explain::content::Figure;
use crate::format::Picture;

/// The lattice is drawn at most this far from the origin. A longer ray is shown by its direction alone.
const MOST_REACH: f64 = 9.0;

/// The picture of a plane fan: nonsingular cones are blue, and the others are gold and show their index.
pub(crate) fn fan_picture(fan: &Fan, kind: Picture) -> Option<String> {
    let rays: Vec<[f64; 2]> = fan
        .rays()
        .iter()
        .map(|ray| ray.iter().collect_tuple().map(|(x, y)| floats(x, y)))
        .collect::<Option<_>>()?;
    let reach = rays
        .iter()
        .flatten()
        .fold(1.0, |most: f64, entry| most.max(entry.abs()))
        .min(MOST_REACH);
    let (origin, unit) = ([SIDE / 2.0; 2], SIDE / (2.0 * reach + 2.5));
    let place = |[x, y]: [f64; 2]| -> Point { [origin[0] + unit * x, origin[1] - unit * y] };
    let mut canvas = Canvas::default();
    let steps = -(reach as i32) - 1..=reach as i32 + 1;
    canvas.grid = steps
        .clone()
        .cartesian_product(steps)
        .map(|(x, y)| place([x.into(), y.into()]))
        .collect();
    for (a, b) in fan
        .cones()
        .iter()
        .filter_map(|cone| cone.iter().copied().collect_tuple())
    {
        let (u, v) = (&fan.rays()[a], &fan.rays()[b]);
        let index = (&u[0] * &v[1] - &u[1] * &v[0]).into_parts().1;
        let ends = [a, b].map(|k| towards(origin, place(rays[k]), SIDE));
        canvas.wedge(
            origin,
            ends,
            if index.bits() == 1 {
                PALE_BLUE
            } else {
                PALE_GOLD
            },
            None,
        );
        if (2..=20).contains(&index.bits()) {
            let middle = towards(
                origin,
                [0, 1].map(|k| (ends[0][k] + ends[1][k]) / 2.0),
                0.36 * SIDE,
            );
            canvas.text(middle, &format!("index {index}"), INK);
        }
    }
    for (ray, number) in rays.iter().zip(1..) {
        let is_shown = ray.iter().all(|entry| entry.abs() <= reach);
        let tip = if is_shown {
            place(*ray)
        } else {
            towards(origin, place(*ray), 0.42 * SIDE)
        };
        canvas.line(origin, towards(origin, tip, SIDE), INK, Stroke::Thin);
        if is_shown {
            canvas.arrow(origin, tip, BLUE);
        }
        canvas.label(tip, [ray[1], ray[0]], &format!("{number}"), BLUE);
    }
    let caption =
        "The rays are numbered. Nonsingular cones are blue, and the others are gold.".into();
    let figure = Figure {
        drawing: canvas.finish(),
        caption,
    };
    match kind {
        Picture::Svg => Some(svg_file(
            "A complete fan, with its rays numbered",
            &[&figure],
        )),
        Picture::Tikz => Some(tikz_file([(1, &figure)])),
        Picture::Html => None,
    }
}
