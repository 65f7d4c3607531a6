//! A square drawing whose labels keep clear of its lines and of each other.

use std::f64::consts::TAU;

use itertools::Itertools;

use super::drawing::{Colour, Corner, Drawing, GREY, Point, SIDE, Shape, Stroke};
use crate::explain::math::prose_text;

const FONT: f64 = 20.0;

/// The least distance of a label from the centre of a marked point.
const CLEARANCE: f64 = 8.0;

/// The point at this distance from `from` in the direction of `to`.
pub(super) fn towards(from: Point, to: Point, distance: f64) -> Point {
    let length = (to[0] - from[0]).hypot(to[1] - from[1]);
    [0, 1].map(|k| from[k] + (to[k] - from[k]) * distance / length)
}

struct Label {
    near: Point,
    /// Where it would rather stand, as a direction.
    side: Point,
    prose: String,
    colour: Colour,
}

/// A rectangle by its centre and half its sides.
#[derive(Clone, Copy)]
struct Area(Point, Point);

impl Area {
    fn meets(self, other: Self) -> bool {
        (0..2).all(|k| (self.0[k] - other.0[k]).abs() < self.1[k] + other.1[k])
    }

    fn count_within(self, points: &[Point], margin: f64) -> f64 {
        points
            .iter()
            .filter(|&&point| self.meets(Self(point, [margin; 2])))
            .count() as f64
    }
}

pub(super) struct Canvas {
    shapes: Vec<Shape>,
    /// Marked points and texts, which lie over all else.
    top: Vec<Shape>,
    labels: Vec<Label>,
    /// What labels must not cover: texts and marked points.
    taken: Vec<Area>,
    /// What they should not cover: points along the lines.
    inked: Vec<Point>,
    /// Lattice points, which give way to a text that finds no room between them.
    pub(super) grid: Vec<Point>,
    /// The size of texts.
    pub(super) font: f64,
}

impl Default for Canvas {
    fn default() -> Self {
        Self {
            shapes: Vec::new(),
            top: Vec::new(),
            labels: Vec::new(),
            taken: Vec::new(),
            inked: Vec::new(),
            grid: Vec::new(),
            font: FONT,
        }
    }
}

impl Canvas {
    pub(super) fn region(
        &mut self,
        outline: Vec<Corner>,
        fill: Colour,
        edge: Option<Colour>,
        tag: Option<String>,
    ) {
        self.shapes.push(Shape::Region {
            outline,
            fill,
            edge,
            tag,
        });
    }

    pub(super) fn polygon(
        &mut self,
        corners: &[Point],
        fill: Colour,
        edge: Option<Colour>,
        tag: Option<String>,
    ) {
        self.region(
            corners
                .iter()
                .map(|&at| Corner { at, bend: None })
                .collect(),
            fill,
            edge,
            tag,
        );
    }

    /// The cone at `apex` between two directions, which are less than a half turn apart.
    pub(super) fn wedge(
        &mut self,
        apex: Point,
        through: [Point; 2],
        fill: Colour,
        tag: Option<String>,
    ) {
        let [a, b] = through.map(|point| towards(apex, point, 3.0 * SIDE));
        let middle = towards(apex, [0, 1].map(|k| (a[k] + b[k]) / 2.0), 3.0 * SIDE);
        self.polygon(&[apex, a, middle, b], fill, None, tag);
    }

    pub(super) fn line(&mut self, from: Point, to: Point, colour: Colour, stroke: Stroke) {
        let steps = ((to[0] - from[0]).hypot(to[1] - from[1]).min(2.0 * SIDE) / 5.0) as u32;
        self.inked
            .extend((1..=steps).map(|k| towards(from, to, 5.0 * f64::from(k))));
        self.shapes.push(Shape::Line {
            ends: [from, to],
            colour,
            stroke,
        });
    }

    pub(super) fn arrow(&mut self, from: Point, tip: Point, colour: Colour) {
        let base = towards(tip, from, 12.0);
        let wing = |side: f64| {
            [
                base[0] + side * (tip[1] - base[1]),
                base[1] - side * (tip[0] - base[0]),
            ]
        };
        self.line(from, base, colour, Stroke::Bold);
        self.polygon(&[tip, wing(0.45), wing(-0.45)], colour, None, None);
    }

    /// Points that labels avoid if they can.
    pub(super) fn dots(
        &mut self,
        points: impl IntoIterator<Item = Point>,
        size: f64,
        colour: Colour,
    ) {
        let points = points.into_iter().collect_vec();
        self.inked.extend(&points);
        self.shapes.push(Shape::Dots {
            points,
            size,
            colour,
        });
    }

    /// A point that no label covers.
    pub(super) fn mark(&mut self, at: Point, colour: Colour) {
        self.taken.push(Area(at, [CLEARANCE; 2]));
        self.top.push(Shape::Dots {
            points: vec![at],
            size: 9.0,
            colour,
        });
    }

    fn area(&self, centre: Point, prose: &str) -> Area {
        let width = |c: char| {
            if c.is_ascii_alphanumeric() || "=+−σ…".contains(c) {
                0.57
            } else {
                0.37
            }
        };
        Area(
            centre,
            [
                self.font * prose_text(prose).chars().map(width).sum::<f64>() / 2.0 + 2.0,
                self.font * 0.52,
            ],
        )
    }

    fn is_free(&self, area: Area) -> bool {
        !self.taken.iter().any(|&other| area.meets(other))
    }

    /// Text centred just here, unless that place is taken.
    pub(super) fn text(&mut self, centre: Point, prose: &str, colour: Colour) {
        let area = self.area(centre, prose);
        if self.is_free(area) {
            self.taken.push(area);
            self.top.push(Shape::Text {
                centre,
                prose: prose.into(),
                size: self.font,
                colour,
            });
        }
    }

    /// Text beside a point, on this side if there is room. Earlier labels choose first.
    pub(super) fn label(&mut self, near: Point, side: Point, prose: &str, colour: Colour) {
        self.labels.push(Label {
            near,
            side,
            prose: prose.into(),
            colour,
        });
    }

    /// The best free place for a label, if there is one.
    fn place(&self, label: &Label) -> Option<Point> {
        let Area(_, half) = self.area(label.near, &label.prose);
        let candidates = (0..24).cartesian_product([1.0, 7.0, 14.0]).map(|(k, gap)| {
            let turn = TAU * f64::from(k) / 24.0;
            let (sin, cos) = (label.side[1].atan2(label.side[0]) + turn).sin_cos();
            let reach = ((half[0] + CLEARANCE + gap) / cos.abs())
                .min((half[1] + CLEARANCE + gap) / sin.abs());
            let area = Area(
                [label.near[0] + reach * cos, label.near[1] + reach * sin],
                half,
            );
            let covered = 12.0 * area.count_within(&self.inked, 1.0)
                + 9.0 * area.count_within(&self.grid, 1.0);
            (area, covered + 7.0 * turn.min(TAU - turn) + gap)
        });
        let is_inside = |Area(centre, half): Area| {
            (0..2).all(|k| centre[k] >= half[k] && centre[k] + half[k] <= SIDE)
        };
        let free = candidates.filter(|&(area, _)| is_inside(area) && self.is_free(area));
        free.min_by(|a, b| a.1.total_cmp(&b.1))
            .map(|(area, _)| area.0)
    }

    pub(super) fn finish(mut self) -> Drawing {
        for label in std::mem::take(&mut self.labels) {
            if let Some(at) = self.place(&label) {
                self.text(at, &label.prose, label.colour);
            }
        }
        let mut grid = std::mem::take(&mut self.grid);
        grid.retain(|&point| self.is_free(Area(point, [0.0; 2])));
        self.dots(grid, 3.4, GREY);
        Drawing(self.shapes.into_iter().chain(self.top).collect())
    }
}
