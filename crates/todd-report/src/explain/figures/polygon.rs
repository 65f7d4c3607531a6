//! A polygon in its lattice, and one of its corners.

use itertools::Itertools;
use num_traits::{Signed, ToPrimitive, Zero};
use todd_arith::{BigInt, BigRational};

use super::canvas::{Canvas, towards};
use super::drawing::{BLUE, GREY, INK, ORANGE, PALE_BLUE, PALE_GOLD, Point, SIDE, Stroke};
use crate::explain::content::Figure;
use crate::explain::math::inline;

/// Lattice points are drawn if the polygon spans at most this many steps.
const MAX_EXTENT: u32 = 100;

const MARGIN: f64 = 56.0;

pub(in crate::explain) type Vertex = [BigRational; 2];

/// Twice the signed area of a triangle.
fn turn(a: &Vertex, b: &Vertex, c: &Vertex) -> BigRational {
    (&b[0] - &a[0]) * (&c[1] - &a[1]) - (&b[1] - &a[1]) * (&c[0] - &a[0])
}

/// A convex polygon, which may be a segment, a point or empty; and where it lies on the canvas.
pub(in crate::explain) struct Outline {
    /// Anticlockwise from the least.
    pub(in crate::explain) vertices: Vec<Vertex>,
    centre: Vertex,
    extent: BigRational,
}

impl Outline {
    /// The polygon with just these vertices, in any order.
    pub(in crate::explain) fn new(vertices: Vec<Vec<BigRational>>) -> Self {
        let sorted = vertices
            .into_iter()
            .filter_map(|vertex| Vertex::try_from(vertex).ok())
            .sorted()
            .collect_vec();
        let (upper, lower): (Vec<_>, Vec<_>) = sorted
            .iter()
            .cloned()
            .partition(|vertex| turn(&sorted[0], &sorted[sorted.len() - 1], vertex).is_positive());
        let [x, y] = [0, 1].map(|k| {
            sorted
                .iter()
                .map(|vertex| vertex[k].clone())
                .minmax()
                .into_option()
                .unwrap_or_default()
        });
        Self {
            vertices: lower.into_iter().chain(upper.into_iter().rev()).collect(),
            centre: [&x, &y].map(|(low, high)| (low + high) / BigInt::from(2)),
            extent: (x.1 - x.0).max(y.1 - y.0).max(BigInt::from(3).into()),
        }
    }

    fn at(&self, point: &Vertex) -> Point {
        let [x, y] = [0, 1].map(|k| {
            ((&point[k] - &self.centre[k]) / &self.extent)
                .to_f64()
                .unwrap_or_default()
                * (SIDE - 2.0 * MARGIN)
        });
        [SIDE / 2.0 + x, SIDE / 2.0 - y]
    }

    /// The lattice points on the canvas; none if they are too many.
    fn lattice(&self) -> Vec<Vertex> {
        let Some(extent) = self
            .extent
            .ceil()
            .to_i32()
            .filter(|&extent| extent as u32 <= MAX_EXTENT)
        else {
            return Vec::new();
        };
        let [xs, ys] = self
            .centre
            .each_ref()
            .map(|middle| (-extent..=extent).map(move |step| middle.floor() + BigInt::from(step)));
        let reach = &self.extent * BigRational::new(5.into(), 8.into());
        let [xs, ys] = [(xs, 0), (ys, 1)].map(|(all, k)| {
            all.filter(|n| (n - &self.centre[k]).abs() <= reach)
                .collect_vec()
        });
        xs.into_iter()
            .cartesian_product(ys)
            .map(Vertex::from)
            .collect()
    }

    /// None for a point outside, and else whether it is in the relative interior.
    fn holds(&self, point: &Vertex) -> Option<bool> {
        match &self.vertices[..] {
            [] => None,
            [only] => (only == point).then_some(true),
            [first, last] => {
                (turn(first, last, point).is_zero() && first <= point && point <= last)
                    .then(|| first < point && point < last)
            }
            all => {
                let turns = all
                    .iter()
                    .circular_tuple_windows()
                    .map(|(a, b)| turn(a, b, point));
                turns
                    .map(|turn| (!turn.is_negative()).then(|| turn.is_positive()))
                    .fold_options(true, |inside, left| inside && left)
            }
        }
    }

    /// Draws the lattice, with large dots on the points that count. Returns whether it could.
    fn dots(&self, canvas: &mut Canvas, counts: impl Fn(&Vertex) -> bool) -> bool {
        let (counted, others): (Vec<_>, Vec<_>) = self.lattice().into_iter().partition(counts);
        let size =
            ((SIDE - 2.0 * MARGIN) / self.extent.to_f64().unwrap_or(f64::MAX) * 0.6).min(9.0);
        if size >= 6.0 {
            canvas
                .grid
                .extend(others.iter().map(|point| self.at(point)));
        } else {
            canvas.dots(others.iter().map(|point| self.at(point)), size / 3.0, GREY);
        }
        canvas.dots(counted.iter().map(|point| self.at(point)), size, ORANGE);
        !(counted.is_empty() && others.is_empty())
    }

    fn body(&self, canvas: &mut Canvas, stroke: Stroke) -> Vec<Point> {
        let corners = self
            .vertices
            .iter()
            .map(|vertex| self.at(vertex))
            .collect_vec();
        if corners.len() > 2 {
            canvas.polygon(&corners, PALE_GOLD, None, None);
        }
        corners
            .iter()
            .circular_tuple_windows()
            .filter(|(a, b)| a != b)
            .for_each(|(&a, &b)| canvas.line(a, b, INK, stroke));
        corners
    }

    /// The polygon with a name at each vertex. `counts` is asked of its lattice points, and told whether each is inside.
    pub(in crate::explain) fn figure(
        &self,
        name: impl Fn(usize) -> String,
        counts: impl Fn(&Vertex, bool) -> bool,
    ) -> Figure {
        let mut canvas = Canvas::default();
        canvas.font = 17.0;
        for (k, corner) in self
            .body(&mut canvas, Stroke::Bold)
            .into_iter()
            .enumerate()
            .take(60)
        {
            canvas.label(
                corner,
                corner.map(|n| n - SIDE / 2.0),
                &inline(name(k)),
                INK,
            );
        }
        let caption = if self.dots(&mut canvas, |point| {
            self.holds(point)
                .is_some_and(|is_inside| counts(point, is_inside))
        }) {
            "The polygon, with large dots on the lattice points that are counted."
        } else {
            canvas.text([SIDE / 2.0, SIDE - 12.0], "too many points to draw", GREY);
            "The polygon. Its lattice points are too many to draw."
        };
        Figure {
            drawing: canvas.finish(),
            caption: caption.into(),
        }
    }

    /// The corner at a vertex, which goes on past the polygon, with its two inward normals.
    pub(in crate::explain) fn corner(&self, k: usize, name: &str) -> Figure {
        let (mut canvas, count) = (Canvas::default(), self.vertices.len());
        let [before, vertex, after] = [k + count - 1, k, k + 1].map(|k| &self.vertices[k % count]);
        let (apex, ends) = (self.at(vertex), [before, after].map(|end| self.at(end)));
        if ends.contains(&apex) {
            return self.figure(
                |at| if at == k { name.into() } else { String::new() },
                |_, _| true,
            );
        }
        canvas.wedge(apex, ends, PALE_BLUE, None);
        self.body(&mut canvas, Stroke::Thin);
        for (end, (side, normal)) in ends.into_iter().zip([(-1.0, "$u$"), (1.0, "$v$")]) {
            canvas.line(apex, towards(apex, end, 2.0 * SIDE), BLUE, Stroke::Bold);
            let foot = [0, 1].map(|k| (apex[k] + end[k]) / 2.0);
            let inward = [side * (end[1] - apex[1]), side * (apex[0] - end[0])];
            let tip = towards(foot, [foot[0] + inward[0], foot[1] + inward[1]], 34.0);
            canvas.arrow(foot, tip, INK);
            canvas.label(tip, inward, normal, INK);
        }
        self.dots(&mut canvas, |point| {
            !turn(before, vertex, point).is_negative() && !turn(vertex, after, point).is_negative()
        });
        canvas.mark(apex, BLUE);
        canvas.label(apex, apex.map(|n| n - SIDE / 2.0), &inline(name), BLUE);
        let caption = format!(
            "The corner at ${name}$ goes on past the polygon. The arrows point along the normals $u$ and $v$ of its sides."
        );
        Figure {
            drawing: canvas.finish(),
            caption,
        }
    }
}
