//! Drawings as TikZ pictures, each of which can be pasted alone and needs no library.

use itertools::Itertools;

use super::drawing::{
    Colour, Corner, Drawing, HATCHED, PALETTE, PAPER, Point, SIDE, STRIPES, Shape, Stroke,
};
use crate::explain::content::Figure;
use crate::explain::math::{prose_latex, prose_text};

/// Points of TeX for each pixel, so that two figures fit across a page or a slide.
const SCALE: f64 = 0.38;

/// The size of LaTeX's usual font, in points.
const NORMAL_SIZE: f64 = 10.0;

fn name(colour: Colour) -> String {
    format!("todd{}", colour.name)
}

fn pair([x, y]: Point) -> String {
    format!("({x:.1},{y:.1})")
}

fn command(shape: &Shape) -> String {
    match shape {
        Shape::Region {
            outline,
            fill,
            edge,
            ..
        } => {
            let step = |(k, &Corner { at, bend }): (usize, &Corner)| match bend {
                Some([first, second]) => {
                    format!(
                        ".. controls {} and {} .. {}",
                        pair(first),
                        pair(second),
                        pair(at)
                    )
                }
                None => format!("{}{}", if k == 0 { "" } else { "-- " }, pair(at)),
            };
            let path = outline.iter().enumerate().map(step).join(" ") + " -- cycle";
            let stripes = format!(
                r"\begin{{scope}}\clip {path}; \foreach \k in {{0,10,...,{}}} \draw[{}, line width=0.5pt] (\k,{SIDE}) -- (\k-{SIDE},0);\end{{scope}}",
                2.0 * SIDE,
                name(STRIPES)
            );
            let edge = edge.map(|edge| format!(r"\draw[{}] {path};", name(edge)));
            [
                Some(format!(r"\fill[{}] {path};", name(*fill))),
                (*fill == HATCHED).then_some(stripes),
                edge,
            ]
            .into_iter()
            .flatten()
            .join("\n  ")
        }
        &Shape::Line {
            ends: [from, to],
            colour,
            stroke,
        } => {
            let dashes = if stroke == Stroke::Dashed {
                ", dashed"
            } else {
                ""
            };
            format!(
                r"\draw[{}, line width={:.2}pt{dashes}] {} -- {};",
                name(colour),
                SCALE * stroke.width(),
                pair(from),
                pair(to)
            )
        }
        // TeX cannot hold a path of thousands of circles.
        Shape::Dots {
            points,
            size,
            colour,
        } => {
            let line = |some: &[Point]| {
                format!(
                    r"\foreach \p in {{{}}} \fill[{}] \p circle ({:.2});",
                    some.iter().map(|&at| pair(at)).join(","),
                    name(*colour),
                    size / 2.0
                )
            };
            points.chunks(40).map(line).join("\n  ")
        }
        Shape::Text {
            centre,
            prose,
            size,
            colour,
        } => {
            let scale = size * SCALE / NORMAL_SIZE;
            format!(
                r"\node[label text, text={}, scale={scale:.2}] at {} {{{}}};",
                name(*colour),
                pair(*centre),
                prose_latex(prose)
            )
        }
    }
}

pub(in crate::explain) fn picture(figure: &Figure) -> String {
    let Drawing(shapes) = &figure.drawing;
    let body = shapes
        .iter()
        .map(command)
        .filter(|command| !command.is_empty())
        .join("\n  ");
    let label = format!(
        r"label text/.style={{font=\fontsize{{10}}{{12}}\selectfont, inner sep=0.5pt, rounded corners=2pt, fill={}, fill opacity=0.6, text opacity=1}}",
        name(PAPER)
    );
    let used = PALETTE
        .into_iter()
        .filter(|&colour| colour == PAPER || body.contains(&name(colour)));
    let colours = used
        .map(|colour| {
            format!(
                r"\definecolor{{{}}}{{HTML}}{{{:06X}}}",
                name(colour),
                colour.light
            )
        })
        .join("\n  ");
    format!(
        "\\begin{{tikzpicture}}[x={SCALE}pt, y=-{SCALE}pt,\n    {label}]\n  {colours}\n  \\clip (0,0) rectangle ({SIDE},{SIDE});\n  {body}\n\\end{{tikzpicture}}\n"
    )
}

/// A file with each figure under a comment that has its number and its caption.
pub(in crate::explain) fn tikz_file<'a>(
    figures: impl IntoIterator<Item = (usize, &'a Figure)>,
) -> String {
    let each = figures.into_iter().map(|(number, figure)| {
        format!(
            "% Figure {number}. {}\n{}",
            prose_text(&figure.caption),
            picture(figure)
        )
    });
    format!("% Needs \\usepackage{{tikz}}.\n{}", each.format(""))
}
