//! The lessons of `todd explain`: from a cone to its Dedekind sum, and from a polygon to its lattice points.

mod content;
mod explorer;
mod figures;
mod json;
mod math;
mod page;
mod polygon;
pub(crate) mod request;
mod space;
mod story;
#[cfg(test)]
mod tests;
mod text;
mod walk;
mod worksheet;

use std::fmt;
use std::io::{self, Write};

use content::Figure;
pub(crate) use figures::fan_picture;
use figures::{Lattice, fan, svg_file, tikz_file};
use itertools::Itertools;
pub(crate) use polygon::counted_picture;
use todd_arith::runtime::limit;
use todd_arith::{BigInt, Result};
use todd_series::{Cone, Decomposition};

use self::content::Slide;
use self::math::{point, prose_text};
use self::story::Story;
use crate::format::Picture;
use crate::{Format, Report};

/// Up to these, the page stays under 2 MB.
const MAX_DEGREE: u32 = 8;
const MAX_DIGITS: u32 = 1000;

/// The page offers at least the degrees up to this.
const OFFERED_DEGREE: u32 = 4;

enum Subject {
    /// With the parts of its series, in all the degrees that the page offers.
    Cone(Box<Cone>, Vec<todd_series::Homogeneous>),
    /// By its vertices, with the number of its lattice points.
    Polygon(Vec<figures::Vertex>, todd_arith::BigRational),
    /// A cone on three rays.
    Space(Box<todd_series::SimplicialCone>),
}

/// A lesson on the decomposition of one cone.
pub struct Lesson {
    title: String,
    subject: Subject,
    slides: Vec<Slide>,
    /// The figures that stand for the whole lesson.
    cover: Vec<Figure>,
    /// The number of the one figure that was asked for, from 1.
    figure: Option<usize>,
    /// The page for exploring, if that takes the place of the slides.
    explorer: Option<String>,
    kind: Decomposition,
    degree: u32,
    witness: Option<String>,
}

fn admit<'a>(mut coordinates: impl Iterator<Item = &'a BigInt>) -> Result<()> {
    let bound = BigInt::from(10).pow(MAX_DIGITS);
    if coordinates.any(|n| n.magnitude() >= bound.magnitude()) {
        return Err(limit(format!(
            "a coordinate exceeds a lesson's limit of {MAX_DIGITS} digits"
        )));
    }
    Ok(())
}

impl Lesson {
    /// The lesson that follows this decomposition in this degree. Its page can switch to the others.
    ///
    /// # Errors
    /// Past degree 8 or rays of 1000 digits.
    pub fn new(cone: Cone, kind: Decomposition, degree: u32) -> Result<Self> {
        if degree > MAX_DEGREE {
            return Err(limit(format!(
                "degree {degree} exceeds a lesson's limit of {MAX_DEGREE}"
            )));
        }
        admit(cone.rays().iter().flat_map(|ray| [ray.x(), ray.y()]))?;
        let story = Story::new(cone, degree.max(OFFERED_DEGREE))?;
        let (lattice, walk) = (
            Lattice::new(&story.cone),
            &story.walks[usize::from(kind != Decomposition::Regular)],
        );
        let rays = if walk.is_regular() {
            lattice.convergents(walk)
        } else {
            lattice.hull(walk)
        };
        let cover = vec![rays, fan(walk, walk.steps.len(), story.is_clockwise())];
        let [u, v] = story.cone.rays().each_ref().map(point);
        let slides = story.slides()?;
        Ok(Self {
            kind,
            degree,
            ..Self::of(
                format!("The cone from ${u}$ to ${v}$"),
                slides,
                cover,
                Subject::Cone(story.cone.into(), story.parts),
            )
        })
    }

    fn of(title: String, slides: Vec<Slide>, cover: Vec<Figure>, subject: Subject) -> Self {
        Self {
            title,
            subject,
            slides,
            cover,
            figure: None,
            explorer: None,
            kind: Decomposition::Regular,
            degree: 2,
            witness: None,
        }
    }

    /// The figures of the chosen decomposition with their numbers: all, or the one that was asked for.
    fn figures(&self) -> impl Iterator<Item = (usize, &Figure)> {
        let all = (1..).zip(self.chosen_slides().flat_map(|slide| &slide.figures));
        all.filter(|(number, _)| self.figure.is_none_or(|wanted| wanted == *number))
    }

    /// One page that works offline, with scripts on or off.
    pub fn html(&self) -> String {
        self.explorer.clone().unwrap_or_else(|| page::slides(self))
    }

    /// The figure alone: the rays in the lattice, beside the cones between them.
    pub fn svg(&self) -> String {
        let figures = match self.figure {
            Some(_) => self.figures().map(|(_, figure)| figure).collect_vec(),
            None => self.cover.iter().collect(),
        };
        svg_file(&self.title, &figures)
    }
}

impl fmt::Debug for Lesson {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Lesson");
        fields
            .field("title", &prose_text(&self.title))
            .field("kind", &self.kind)
            .field("degree", &self.degree)
            .finish()
    }
}

impl Report for Lesson {
    fn checked_against(&self) -> Option<String> {
        self.witness.clone()
    }

    fn picture(&self, kind: Picture) -> Option<String> {
        match kind {
            Picture::Html => Some(self.html()),
            Picture::Svg => Some(self.svg()),
            Picture::Tikz => Some(tikz_file(self.figures())),
        }
    }

    fn formats() -> &'static [Format] {
        &[Format::Text, Format::Json]
    }

    fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        format.refuse(Self::formats())?;
        if format == Format::Json {
            self.write_json(out)
        } else {
            self.write_text(out)
        }
    }
}
