//! A cone on three rays as the triangle in which a plane cuts it.

use itertools::Itertools;
use num_traits::{Signed, ToPrimitive, Zero};
use todd_arith::{BigInt, BigRational};

use super::super::content::Figure;
use super::canvas::Canvas;
use super::drawing::{GREY, HATCHED, INK, ORANGE, PALE_BLUE, PALE_GOLD, Point, SIDE, Stroke};

const MARGIN: f64 = 50.0;

const TRIANGLE: [Point; 3] = [[0.0, 0.0], [1.0, 0.0], [0.5, 0.866]];

/// The places on the canvas of some points, which fill it.
fn fitted<const N: usize>(points: [Point; N]) -> [Point; N] {
    let [(left, right), (low, high)] = [0, 1].map(|k| {
        points
            .iter()
            .map(|point| point[k])
            .minmax()
            .into_option()
            .unwrap_or_default()
    });
    let scale = (SIDE - 2.0 * MARGIN) / (right - left).max(high - low);
    points.map(|[x, y]| {
        [
            SIDE / 2.0 + (x - (left + right) / 2.0) * scale,
            SIDE / 2.0 - (y - (low + high) / 2.0) * scale,
        ]
    })
}

fn middle(corners: [Point; 3]) -> Point {
    [0, 1].map(|k| corners.iter().map(|corner| corner[k]).sum::<f64>() / 3.0)
}

fn outline(canvas: &mut Canvas, corners: [Point; 3], names: &[String; 3]) {
    for (&from, &to) in corners.iter().circular_tuple_windows() {
        canvas.line(from, to, INK, Stroke::Bold);
    }
    for (corner, name) in corners.into_iter().zip(names) {
        canvas.mark(corner, INK);
        canvas.label(
            corner,
            [0, 1].map(|k| corner[k] - middle(corners)[k]),
            &format!("${name}$"),
            INK,
        );
    }
}

/// The whole cone, with a text in its middle.
pub(in crate::explain) fn cross_section(names: &[String; 3], text: &str) -> Figure {
    let (mut canvas, corners) = (Canvas::default(), fitted(TRIANGLE));
    canvas.polygon(&corners, PALE_GOLD, None, None);
    outline(&mut canvas, corners, names);
    canvas.text(middle(corners), text, INK);
    Figure {
        drawing: canvas.finish(),
        caption: "A plane cuts the cone in a triangle, and each of its rays in a corner.".into(),
    }
}

/// The cone cut at a vector with these coordinates in its rays, of which one at least is positive. Each piece has a text.
pub(in crate::explain) fn cut_cross_section(
    names: &[String; 3],
    vector: &str,
    coordinates: &[BigInt; 3],
    texts: &[String; 3],
) -> Figure {
    // Any plane that cuts all four rays will do. This one keeps the new point near the triangle.
    let shares = coordinates
        .each_ref()
        .map(|n| BigRational::from(n.signum()) * BigInt::from(if n.is_positive() { 3 } else { 1 }));
    let total: BigRational = shares.iter().sum();
    let along = |k: usize| {
        shares
            .iter()
            .zip(TRIANGLE)
            .map(|(share, corner)| (share / &total).to_f64().unwrap_or_default() * corner[k])
            .sum()
    };
    let [a, b, c, new] = fitted([TRIANGLE[0], TRIANGLE[1], TRIANGLE[2], [along(0), along(1)]]);
    let piece = |i: usize| std::array::from_fn(|k| if k == i { new } else { [a, b, c][k] });
    let mut canvas = Canvas::default();
    for i in (0..3)
        .filter(|&i| !coordinates[i].is_zero())
        .sorted_by_key(|&i| coordinates[i].is_negative())
    {
        let corners: [Point; 3] = piece(i);
        canvas.polygon(
            &corners,
            if coordinates[i].is_negative() {
                HATCHED
            } else {
                PALE_BLUE
            },
            Some(GREY),
            None,
        );
    }
    outline(&mut canvas, [a, b, c], names);
    for corner in [a, b, c] {
        canvas.line(new, corner, ORANGE, Stroke::Thin);
    }
    canvas.mark(new, ORANGE);
    canvas.label(new, [0.0, -1.0], &format!("${vector}$"), ORANGE);
    for i in (0..3)
        .filter(|&i| !coordinates[i].is_zero())
        .sorted_by_key(|&i| coordinates[i].is_positive())
    {
        // Beside the old side of the piece, where no other piece lies over it.
        let mut corners = piece(i);
        corners[i] = middle(corners);
        canvas.label(middle(corners), [0.0, 1.0], &texts[i], INK);
    }
    let caption = "A cross-section. Blue pieces are added, and hatched ones are subtracted. The number after a sign is the index.";
    Figure {
        drawing: canvas.finish(),
        caption: caption.into(),
    }
}
