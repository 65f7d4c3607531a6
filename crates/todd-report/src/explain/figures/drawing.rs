//! A finished square drawing, as shapes that SVG and TikZ both have.

pub(in crate::explain) const SIDE: f64 = 400.0;

/// In pixels, with y downwards.
pub(super) type Point = [f64; 2];

/// A colour, with its red, green and blue on a white and on a dark ground.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Colour {
    pub(super) name: &'static str,
    pub(super) light: u32,
    pub(super) dark: u32,
}

const fn colour(name: &'static str, light: u32, dark: u32) -> Colour {
    Colour { name, light, dark }
}

pub(super) const PAPER: Colour = colour("paper", 0xffffff, 0x0f1419);
pub(super) const INK: Colour = colour("ink", 0x1b1f24, 0xe9eef3);
pub(super) const GREY: Colour = colour("grey", 0x8b949e, 0x7d8792);
pub(super) const BLUE: Colour = colour("blue", 0x0b5cad, 0x79b8ff);
pub(super) const ORANGE: Colour = colour("orange", 0xb3480b, 0xffa866);
pub(super) const PALE_GREY: Colour = colour("palegrey", 0xeceff2, 0x232a32);
pub(super) const PALE_BLUE: Colour = colour("paleblue", 0xb9d9f7, 0x1b4169);
pub(super) const PALE_GOLD: Colour = colour("palegold", 0xf9e09a, 0x54440f);

/// A region of this colour has stripes of the next, so that it is told apart in grey too.
pub(super) const HATCHED: Colour = colour("paleorange", 0xfff4ea, 0x2e1d10);
pub(super) const STRIPES: Colour = colour("stripes", 0xe8935a, 0x9c5a2c);

pub(super) const PALETTE: [Colour; 10] = [
    PAPER, INK, GREY, BLUE, ORANGE, PALE_GREY, PALE_BLUE, PALE_GOLD, HATCHED, STRIPES,
];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stroke {
    Heavy,
    Bold,
    Thin,
    Dashed,
}

impl Stroke {
    pub(super) fn width(self) -> f64 {
        match self {
            Self::Heavy => 4.5,
            Self::Bold => 2.4,
            Self::Thin | Self::Dashed => 1.2,
        }
    }
}

/// A corner of an outline, and the two control points if the way to it is a cubic curve.
#[derive(Clone, Copy)]
pub(super) struct Corner {
    pub(super) at: Point,
    pub(super) bend: Option<[Point; 2]>,
}

pub(super) enum Shape {
    /// With a tag it is a cone that can be pointed at.
    Region {
        outline: Vec<Corner>,
        fill: Colour,
        edge: Option<Colour>,
        tag: Option<String>,
    },
    Line {
        ends: [Point; 2],
        colour: Colour,
        stroke: Stroke,
    },
    Dots {
        points: Vec<Point>,
        size: f64,
        colour: Colour,
    },
    /// In the lesson's markup for prose.
    Text {
        centre: Point,
        prose: String,
        size: f64,
        colour: Colour,
    },
}

/// Later shapes lie over earlier ones.
pub(in crate::explain) struct Drawing(pub(super) Vec<Shape>);
