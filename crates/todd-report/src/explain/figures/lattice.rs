//! The cone in its lattice: with its parallelogram, with the convergents, and with the convex hull.

use itertools::Itertools;
use num_traits::ToPrimitive;
use todd_series::{Cone, Decomposition, Ray};

use super::canvas::{Canvas, towards};
use super::drawing::{
    BLUE, GREY, INK, ORANGE, PALE_BLUE, PALE_GOLD, PALE_GREY, Point, SIDE, Stroke,
};
use super::floats;
use crate::explain::content::{Figure, cone_tag};
use crate::explain::math::{inline, point};
use crate::explain::walk::Walk;

/// A cone is drawn whole if its parallelogram spans at most this many lattice steps.
const MAX_EXTENT: f64 = 20.0;
/// Otherwise this many steps from the origin are drawn.
const WINDOW: f64 = 9.0;
/// The most points in a straightened parallelogram.
const MAX_POINTS: u32 = 1500;
/// Past this determinant the hull runs too close to a ray to be seen, unless the parallelogram is straightened.
const MOST_FOR_HULL: u32 = 7;

const MARGIN: f64 = 40.0;

/// A part of the lattice, and where it lies on the canvas.
pub(in crate::explain) struct Lattice<'a> {
    cone: &'a Cone,
    /// u and v: in the given coordinates if the cone is drawn whole, else in those of the normal form.
    rays: [Point; 2],
    whole: bool,
    origin: Point,
    unit: f64,
}

fn det(a: Point, b: Point) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}

/// The least and the greatest x and y of the parallelogram on two vectors, and of one more point.
fn bounds([u, v]: [Point; 2], more: Point) -> [Point; 2] {
    [f64::min, f64::max]
        .map(|pick| [0, 1].map(|k| pick(pick(u[k], 0.0) + pick(v[k], 0.0), more[k])))
}

fn is_on_canvas(at: Point) -> bool {
    at.iter().all(|n| (8.0..=SIDE - 8.0).contains(n))
}

impl<'a> Lattice<'a> {
    pub(in crate::explain) fn new(cone: &'a Cone) -> Self {
        let (given, (p, q)) = (
            cone.rays().each_ref().map(|ray| floats(ray.x(), ray.y())),
            cone.normal_form(),
        );
        // The regular decomposition reaches outside the parallelogram, furthest with its first inner ray.
        let first = cone
            .decomposition_rays(Decomposition::Regular)
            .nth(1)
            .map_or([0.0; 2], |w| floats(w.x(), w.y()));
        let [low, high] = bounds(given, first);
        let whole = (0..2).all(|k| high[k] - low[k] <= MAX_EXTENT);
        let (rays, [low, high]) = if whole {
            (given, [low, high])
        } else {
            (
                [[1.0, 0.0], floats(p, q)],
                [[-2.0, 0.0], [WINDOW - 2.0, WINDOW]],
            )
        };
        let unit = (SIDE - 2.0 * MARGIN) / (high[0] - low[0]).max(high[1] - low[1]).max(3.0);
        let origin = [
            SIDE / 2.0 - unit * (low[0] + high[0]) / 2.0,
            SIDE / 2.0 + unit * (low[1] + high[1]) / 2.0,
        ];
        Self {
            cone,
            rays,
            whole,
            origin,
            unit,
        }
    }

    fn at(&self, [x, y]: Point) -> Point {
        let shrink = ((x.hypot(y) * self.unit) / (9.0 * SIDE)).max(1.0);
        [
            self.origin[0] + self.unit * x / shrink,
            self.origin[1] - self.unit * y / shrink,
        ]
    }

    fn points(&self) -> impl Iterator<Item = Point> {
        let range = || (-30..=30).map(f64::from);
        range()
            .cartesian_product(range())
            .map(Point::from)
            .filter(|&point| is_on_canvas(self.at(point)))
    }

    /// (α, β) with point = α·u + β·v.
    fn shares(&self, point: Point) -> Point {
        let [u, v] = self.rays;
        [det(point, v) / det(u, v), det(u, point) / det(u, v)]
    }

    /// The direction on the canvas that leads away from the cone, across u (0) or v (1).
    fn outside(&self, k: usize) -> Point {
        let ([x, y], sign) = (self.rays[k], det(self.rays[k], self.rays[1 - k]).signum());
        [sign * y, sign * x]
    }

    fn backdrop(&self) -> Canvas {
        let mut canvas = Canvas::default();
        canvas.wedge(
            self.origin,
            self.rays.map(|ray| self.at(ray)),
            PALE_GREY,
            None,
        );
        canvas
    }

    /// The lattice points, and over them the two rays with their names.
    fn frame(&self, canvas: &mut Canvas) {
        canvas
            .grid
            .extend(self.points().map(|point| self.at(point)));
        for (k, name) in ["u", "v"].into_iter().enumerate() {
            let tip = self.at(self.rays[k]);
            canvas.line(
                self.origin,
                towards(self.origin, tip, 2.0 * SIDE),
                INK,
                Stroke::Bold,
            );
            let (near, name) = if is_on_canvas(tip) {
                canvas.mark(tip, INK);
                (tip, format!("${name} = {}$", point(&self.cone.rays()[k])))
            } else {
                let reach =
                    (self.origin[1] - 22.0) / (self.origin[1] - towards(self.origin, tip, 1.0)[1]);
                (
                    towards(self.origin, tip, reach.min(390.0)),
                    format!("towards ${name}$"),
                )
            };
            canvas.label(near, self.outside(k), &name, INK);
        }
        canvas.mark(self.origin, INK);
        let [a, b] = self.rays.map(|ray| towards([0.0; 2], ray, 1.0));
        canvas.label(self.origin, [-a[0] - b[0], a[1] + b[1]], "$0$", INK);
    }

    /// The rays of a walk that lie on the canvas, after u and before v: their numbers, places and names.
    fn inner_rays(&self, walk: &Walk) -> Vec<(usize, Point, String)> {
        let inner = walk
            .rays()
            .zip(&walk.normal_rays)
            .enumerate()
            .take(walk.normal_rays.len() - 1)
            .skip(1);
        let placed = inner.map(|(k, (given, normal))| {
            let (drawn, name) = (if self.whole { given } else { normal }, walk.ray_name(k));
            let coordinates = Some(point(given)).filter(|text| {
                text.chars().count() <= 10 && (walk.is_regular() || walk.steps.len() <= 6)
            });
            (
                k,
                self.at(floats(drawn.x(), drawn.y())),
                inline(coordinates.map_or(name.clone(), |text| format!("{name} = {text}"))),
            )
        });
        placed.take_while(|(_, at, _)| is_on_canvas(*at)).collect()
    }

    fn figure(&self, canvas: Canvas, caption: &str) -> Figure {
        let ((p, q), [u, v]) = (self.cone.normal_form(), self.cone.rays());
        let is_normal = Ray::new(1, 0).is_ok_and(|first| first == *u) && (v.x(), v.y()) == (p, q);
        let remark = match (self.whole, is_normal) {
            (true, _) => "",
            (false, true) => " Only the part near the origin is drawn.",
            (false, false) => {
                " The part near the origin is drawn, in the lattice basis of the normal form."
            }
        };
        Figure {
            drawing: canvas.finish(),
            caption: format!("{caption}{remark}"),
        }
    }

    pub(in crate::explain) fn parallelogram(&self) -> Figure {
        let (mut canvas, [u, v]) = (self.backdrop(), self.rays);
        let ([tip_u, tip_v], far) = ([u, v].map(|ray| self.at(ray)), |from: Point, tip: Point| {
            [0, 1].map(|k| from[k] + tip[k] - self.origin[k])
        });
        canvas.polygon(
            &[self.origin, tip_u, far(tip_u, tip_v), tip_v],
            PALE_GOLD,
            Some(GREY),
            None,
        );
        self.frame(&mut canvas);
        let inside = self.points().filter(|&point| {
            self.shares(point)
                .iter()
                .all(|&share| 0.0 < share && share < 1.0)
        });
        inside.for_each(|point| canvas.mark(self.at(point), ORANGE));
        self.figure(
            canvas,
            "The cone in grey. Its parallelogram is gold, with large dots on the lattice points inside.",
        )
    }

    pub(in crate::explain) fn convergents(&self, walk: &Walk) -> Figure {
        let mut canvas = self.backdrop();
        self.frame(&mut canvas);
        for (k, at, name) in self.inner_rays(walk) {
            let (colour, stroke, side) = if k % 2 == 1 {
                (ORANGE, Stroke::Dashed, 1.0)
            } else {
                (BLUE, Stroke::Thin, -1.0)
            };
            canvas.line(self.origin, at, colour, stroke);
            canvas.mark(at, colour);
            canvas.label(at, self.outside(1).map(|n| side * n), &name, colour);
        }
        self.figure(
            canvas,
            "The rays close in on $v$ from both sides. The dashed ones lie outside the cone.",
        )
    }

    /// The Hirzebruch–Jung cones, each as the triangle on its two rays.
    pub(in crate::explain) fn hull(&self, walk: &Walk) -> Figure {
        if let Some(figure) = self.straightened(Some(walk)) {
            return figure;
        }
        let (mut canvas, inner) = (self.backdrop(), self.inner_rays(walk));
        let rays = if self.whole {
            walk.rays().collect_vec()
        } else {
            walk.normal_rays.iter().take(walk.steps.len() + 1).collect()
        };
        let corners = rays
            .iter()
            .map(|ray| self.at(floats(ray.x(), ray.y())))
            .take(inner.len() + 2)
            .collect_vec();
        self.frame(&mut canvas);
        triangles(&mut canvas, walk, self.origin, &corners);
        for (_, at, name) in inner {
            canvas.mark(at, BLUE);
            canvas.label(at, self.outside(1).map(|n| -n), &name, BLUE);
        }
        self.figure(canvas, "Hirzebruch–Jung: the bold blue line bounds the convex hull of the cone's nonzero lattice points.")
    }

    /// The parallelogram stretched to a square, if it is too long or too narrow to draw and its points are few enough.
    pub(in crate::explain) fn straightened(&self, hull: Option<&Walk>) -> Option<Figure> {
        let (p, q) = self.cone.normal_form();
        let (p, q) = (
            p.to_u32()?,
            q.to_u32().filter(|&q| {
                q <= MAX_POINTS && (!self.whole || hull.is_some() && q > MOST_FOR_HULL)
            })?,
        );
        let side = SIDE - 2.0 * MARGIN;
        // The point (x, y) of the normal form is ((q·x − p·y)·u + y·v)/q.
        let at = |[x, y]: Point| {
            [
                MARGIN + side * (x - y * f64::from(p) / f64::from(q)),
                SIDE - MARGIN - side * y / f64::from(q),
            ]
        };
        let corners = [[0, 0], [1, 0], [p + 1, q], [p, q]].map(|corner| at(corner.map(f64::from)));
        let mut canvas = Canvas::default();
        canvas.polygon(
            &corners,
            if hull.is_some() { PALE_GREY } else { PALE_GOLD },
            Some(GREY),
            None,
        );
        for (tip, name) in [(corners[1], "$u$"), (corners[3], "$v$")] {
            canvas.line(corners[0], tip, INK, Stroke::Bold);
            canvas.label(tip, [-1.0, 1.0], name, INK);
        }
        canvas.label(corners[0], [-1.0, 1.0], "$0$", INK);
        canvas.label(corners[2], [0.0, -1.0], "$u + v$", INK);
        let inside = (1..q).map(|y| at([(p * y).div_ceil(q), y].map(f64::from)));
        canvas.dots(
            inside,
            if q < 200 { 6.0 } else { 3.5 },
            if hull.is_some() { GREY } else { ORANGE },
        );
        corners.iter().for_each(|&corner| canvas.mark(corner, INK));
        let Some(walk) = hull else {
            let caption =
                "The whole parallelogram, stretched to a square, with its lattice points.";
            return Some(Figure {
                drawing: canvas.finish(),
                caption: caption.into(),
            });
        };
        let tips = walk
            .normal_rays
            .iter()
            .take(walk.steps.len() + 1)
            .map(|ray| at(floats(ray.x(), ray.y())))
            .collect_vec();
        triangles(&mut canvas, walk, corners[0], &tips);
        for (k, &tip) in tips
            .iter()
            .enumerate()
            .take(walk.normal_rays.len() - 1)
            .skip(1)
        {
            canvas.mark(tip, BLUE);
            canvas.label(tip, [1.0, -1.0], &inline(walk.ray_name(k)), BLUE);
        }
        let caption = "Hirzebruch–Jung, with the parallelogram stretched to a square: the bold blue line bounds the \
                       convex hull of the cone's nonzero lattice points.";
        Some(Figure {
            drawing: canvas.finish(),
            caption: caption.into(),
        })
    }
}

fn triangles(canvas: &mut Canvas, walk: &Walk, origin: Point, tips: &[Point]) {
    for ((&from, &to), number) in tips.iter().tuple_windows().zip(1..) {
        canvas.polygon(
            &[origin, from, to],
            PALE_BLUE,
            Some(BLUE),
            Some(cone_tag(walk.kind, number)),
        );
    }
    tips.iter()
        .tuple_windows()
        .for_each(|(&from, &to)| canvas.line(from, to, BLUE, Stroke::Heavy));
}
