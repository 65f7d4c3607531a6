//! Drawings as SVG.

use itertools::Itertools;
use maud::{Markup, html};

use super::drawing::{
    Colour, Corner, Drawing, HATCHED, PALETTE, PAPER, Point, SIDE, STRIPES, Shape, Stroke,
};
use crate::explain::content::Figure;
use crate::explain::math::prose_text;

const GAP: f64 = 20.0;

fn hex(colour: Colour) -> String {
    format!("#{:06x}", colour.light)
}

fn pair([x, y]: Point) -> String {
    format!("{x:.1} {y:.1}")
}

/// The palette as variables of a page, and the rules that turn its figures dark with it.
pub(in crate::explain) fn palette_styles() -> String {
    let variables = |shade: fn(&Colour) -> u32| {
        PALETTE
            .iter()
            .map(|colour| format!("--{}:#{:06x};", colour.name, shade(colour)))
            .join("")
    };
    let rule = |(colour, part): (Colour, &str)| {
        format!(
            "[{part}='{}']{{{part}:var(--{})}}",
            hex(colour),
            colour.name
        )
    };
    let rules = PALETTE
        .into_iter()
        .cartesian_product(["fill", "stroke"])
        .map(rule)
        .join("");
    let (light, dark) = (
        variables(|colour| colour.light),
        variables(|colour| colour.dark),
    );
    format!(
        ":root{{{light}}}@media screen and (prefers-color-scheme:dark){{:root{{color-scheme:dark;{dark}}}{rules}}}\n"
    )
}

/// The pattern of subtracted cones, which a document must hold once.
pub(in crate::explain) fn hatch() -> Markup {
    html! {
        defs {
            pattern #todd-hatch width="7" height="7" patternUnits="userSpaceOnUse" patternTransform="rotate(-45)" {
                rect width="7" height="7" fill=(hex(HATCHED)) {}
                rect width="1.6" height="7" fill=(hex(STRIPES)) {}
            }
        }
    }
}

fn element(shape: &Shape) -> Markup {
    match shape {
        Shape::Region {
            outline,
            fill,
            edge,
            tag,
        } => {
            let step = |(k, &Corner { at, bend }): (usize, &Corner)| match bend {
                Some([first, second]) => format!("C{} {} {}", pair(first), pair(second), pair(at)),
                None => format!("{}{}", if k == 0 { 'M' } else { 'L' }, pair(at)),
            };
            let path = outline.iter().enumerate().map(step).join("") + "z";
            let fill = if *fill == HATCHED {
                "url(#todd-hatch)".into()
            } else {
                hex(*fill)
            };
            html! { path d=(path) fill=(fill) stroke=[edge.map(hex)] data-cone=[tag] tabindex=[tag.as_ref().map(|_| 0)] {} }
        }
        &Shape::Line {
            ends: [from, to],
            colour,
            stroke,
        } => {
            let dashes = (stroke == Stroke::Dashed).then_some("5 4");
            html! { path d={ "M" (pair(from)) "L" (pair(to)) } stroke=(hex(colour)) stroke-width=(stroke.width()) stroke-dasharray=[dashes] {} }
        }
        Shape::Dots {
            points,
            size,
            colour,
        } => {
            let path = points
                .iter()
                .map(|&point| format!("M{}h0", pair(point)))
                .join("");
            html! { path d=(path) stroke=(hex(*colour)) stroke-width=(size) stroke-linecap="round" {} }
        }
        // A pale copy under the text keeps it legible on hatching.
        Shape::Text {
            centre: [x, y],
            prose,
            size,
            colour,
        } => {
            let ([x, y], text) = (
                [*x, y + 0.3 * size].map(|n| format!("{n:.1}")),
                prose_text(prose),
            );
            html! {
                text x=(x) y=(y) font-size=(size) stroke=(hex(PAPER)) stroke-width="4" stroke-linejoin="round" opacity="0.85" aria-hidden="true" { (text) }
                text x=(x) y=(y) font-size=(size) fill=(hex(*colour)) { (text) }
            }
        }
    }
}

/// A figure as an SVG element, which clips it. Inside another SVG it stands at `x`.
pub(in crate::explain) fn panel(figure: &Figure, x: Option<f64>) -> Markup {
    let Drawing(shapes) = &figure.drawing;
    html! {
        svg viewBox={ "0 0 " (SIDE) " " (SIDE) } width=(SIDE) height=(SIDE) x=[x] role="img" aria-label=(prose_text(&figure.caption))
            font-family="'STIX Two Text', 'Times New Roman', serif" text-anchor="middle" {
            @for shape in shapes { (element(shape)) }
        }
    }
}

/// A file with these figures side by side.
pub(in crate::explain) fn svg_file(title: &str, figures: &[&Figure]) -> String {
    let width = figures.len() as f64 * (SIDE + GAP) - GAP;
    let picture = html! {
        svg xmlns="http://www.w3.org/2000/svg" viewBox={ "0 0 " (width) " " (SIDE) } width=(width) height=(SIDE) {
            title { (prose_text(title)) }
            (hatch())
            rect width=(width) height=(SIDE) fill=(hex(PAPER)) {}
            @for (k, figure) in figures.iter().enumerate() { (panel(figure, Some(k as f64 * (SIDE + GAP)))) }
        }
    };
    picture.into_string() + "\n"
}
