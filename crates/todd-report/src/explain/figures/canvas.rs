//! A square drawing whose labels keep clear of its lines and of each other.

use std::f64::consts::TAU;

use itertools::Itertools;
use maud::{Markup, html};

use crate::explain::math::formula_text;

pub(in crate::explain) const SIDE: f64 = 400.0;
const FONT: f64 = 20.0;

pub(super) const INK: &str = "#1b1f24";
pub(super) const GREY: &str = "#8b949e";
pub(super) const BLUE: &str = "#0b5cad";
pub(super) const ORANGE: &str = "#b3480b";
pub(super) const PALE_GREY: &str = "#eceff2";
pub(super) const PALE_BLUE: &str = "#b9d9f7";
pub(super) const PALE_GOLD: &str = "#f9e09a";
pub(super) const HATCHED: &str = "url(#todd-hatch)";

/// In pixels, with y downwards.
pub(super) type Point = [f64; 2];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stroke {
    Bold,
    Thin,
    Dashed,
}

/// The pattern of subtracted cones, which a document must hold once.
pub(in crate::explain) fn hatch() -> Markup {
    html! {
        defs {
            pattern #todd-hatch width="7" height="7" patternUnits="userSpaceOnUse" patternTransform="rotate(-45)" {
                rect width="7" height="7" fill="#fff4ea" {}
                rect width="1.6" height="7" fill="#e8935a" {}
            }
        }
    }
}

/// A drawing as an SVG element, which clips it. Inside another SVG it stands at `x`.
pub(in crate::explain) fn panel(drawing: &Markup, description: &str, x: Option<f64>) -> Markup {
    html! {
        svg viewBox={ "0 0 " (SIDE) " " (SIDE) } width=(SIDE) height=(SIDE) x=[x] role="img" aria-label=(description)
            font-family="'STIX Two Text', 'Times New Roman', serif" font-size=(FONT) text-anchor="middle" {
            (drawing)
        }
    }
}

pub(super) fn pair([x, y]: Point) -> String {
    format!("{x:.1} {y:.1}")
}

/// The point at this distance from `from` in the direction of `to`.
pub(super) fn towards(from: Point, to: Point, distance: f64) -> Point {
    let length = (to[0] - from[0]).hypot(to[1] - from[1]);
    [0, 1].map(|k| from[k] + (to[k] - from[k]) * distance / length)
}

struct Label {
    near: Point,
    /// Where it would rather stand, as a direction.
    side: Point,
    text: String,
    colour: &'static str,
}

/// A rectangle by its centre and half its sides.
#[derive(Clone, Copy)]
struct Area(Point, Point);

impl Area {
    fn of_text(centre: Point, text: &str) -> Self {
        let width = |c: char| if c.is_ascii_alphanumeric() || "=+−σ…".contains(c) { 0.53 } else { 0.33 };
        Self(centre, [FONT * text.chars().map(width).sum::<f64>() / 2.0 + 2.0, FONT * 0.52])
    }

    fn meets(self, other: Self) -> bool {
        (0..2).all(|k| (self.0[k] - other.0[k]).abs() < self.1[k] + other.1[k])
    }

    fn is_inside(self) -> bool {
        (0..2).all(|k| self.0[k] >= self.1[k] && self.0[k] + self.1[k] <= SIDE)
    }
}

#[derive(Default)]
pub(super) struct Canvas {
    shapes: Vec<Markup>,
    texts: Vec<Markup>,
    labels: Vec<Label>,
    /// What labels must not cover: texts and marked points.
    taken: Vec<Area>,
    /// What they should not cover: points along the lines.
    inked: Vec<Point>,
    /// Lattice points, which give way to texts.
    pub(super) grid: Vec<Point>,
}

impl Canvas {
    /// Fills an SVG path. With a tag it is a cone that can be pointed at.
    pub(super) fn fill(&mut self, path: &str, fill: &str, outline: Option<&str>, tag: Option<String>) {
        let focus = tag.as_ref().map(|_| 0);
        self.shapes
            .push(html! { path d=(path) fill=(fill) stroke=[outline] data-cone=[tag] tabindex=[focus] {} });
    }

    pub(super) fn polygon(
        &mut self,
        corners: &[Point],
        fill: &str,
        outline: Option<&str>,
        tag: Option<String>,
    ) {
        self.fill(&format!("M{}z", corners.iter().map(|&corner| pair(corner)).join("L")), fill, outline, tag);
    }

    /// The cone at `apex` between two directions, which are less than a half turn apart.
    pub(super) fn wedge(&mut self, apex: Point, through: [Point; 2], fill: &str, tag: Option<String>) {
        let [a, b] = through.map(|point| towards(apex, point, 3.0 * SIDE));
        let middle = towards(apex, [0, 1].map(|k| (a[k] + b[k]) / 2.0), 3.0 * SIDE);
        self.polygon(&[apex, a, middle, b], fill, None, tag);
    }

    pub(super) fn line(&mut self, from: Point, to: Point, colour: &str, stroke: Stroke) {
        let steps = ((to[0] - from[0]).hypot(to[1] - from[1]).min(2.0 * SIDE) / 5.0) as u32;
        self.inked.extend((1..=steps).map(|k| towards(from, to, 5.0 * f64::from(k))));
        let (width, dashes) =
            (if stroke == Stroke::Bold { 2.4 } else { 1.2 }, (stroke == Stroke::Dashed).then_some("5 4"));
        self.shapes.push(html! {
            path d={ "M" (pair(from)) "L" (pair(to)) } stroke=(colour) stroke-width=(width) stroke-dasharray=[dashes] {}
        });
    }

    pub(super) fn dots(&mut self, points: impl IntoIterator<Item = Point>, size: f64, colour: &str) {
        let path: String = points.into_iter().map(|point| format!("M{}h0", pair(point))).collect();
        self.shapes
            .push(html! { path d=(path) stroke=(colour) stroke-width=(size) stroke-linecap="round" {} });
    }

    /// A point that no label covers.
    pub(super) fn mark(&mut self, at: Point, colour: &str) {
        self.taken.push(Area(at, [4.0; 2]));
        self.dots([at], 9.0, colour);
    }

    /// Text centred just here. A white copy under it keeps it legible on hatching.
    pub(super) fn text(&mut self, [x, y]: Point, markup: &str, colour: &str) {
        let text = formula_text(markup).join(" ");
        self.taken.push(Area::of_text([x, y], &text));
        let [x, y] = [x, y + 0.3 * FONT].map(|n| format!("{n:.1}"));
        self.texts.push(html! {
            text x=(x) y=(y) stroke="#fff" stroke-width="5" stroke-linejoin="round" opacity="0.9" aria-hidden="true" { (text) }
            text x=(x) y=(y) fill=(colour) { (text) }
        });
    }

    /// Text beside a point, on this side if there is room. Earlier labels choose first.
    pub(super) fn label(&mut self, near: Point, side: Point, markup: &str, colour: &'static str) {
        self.labels.push(Label { near, side, text: formula_text(markup).join(" "), colour });
    }

    /// The best free place for a label, if there is one.
    fn place(&self, label: &Label) -> Option<Point> {
        let Area(_, half) = Area::of_text(label.near, &label.text);
        let candidates = (0..24).cartesian_product([6.0, 13.0, 22.0]).map(|(k, gap)| {
            let turn = TAU * f64::from(k) / 24.0;
            let (sin, cos) = (label.side[1].atan2(label.side[0]) + turn).sin_cos();
            let reach = ((half[0] + gap) / cos.abs()).min((half[1] + gap - 2.0) / sin.abs());
            let area = Area([label.near[0] + reach * cos, label.near[1] + reach * sin], half);
            let covered = self.inked.iter().filter(|&&point| area.meets(Area(point, [0.0; 2]))).count();
            (area, 12.0 * covered as f64 + 7.0 * turn.min(TAU - turn) + gap)
        });
        let free = candidates
            .filter(|(area, _)| area.is_inside() && !self.taken.iter().any(|&other| area.meets(other)));
        free.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(area, _)| area.0)
    }

    pub(super) fn finish(mut self) -> Markup {
        for label in std::mem::take(&mut self.labels) {
            if let Some(at) = self.place(&label) {
                self.text(at, &label.text, label.colour);
            }
        }
        let mut grid = std::mem::take(&mut self.grid);
        grid.retain(|&point| !self.taken.iter().any(|area| area.meets(Area(point, [0.0; 2]))));
        self.dots(grid, 3.4, GREY);
        html! { @for element in self.shapes.iter().chain(&self.texts) { (element) } }
    }
}
