//! The lesson of `todd explain`: from the picture of a cone to its Dedekind sum.

mod content;
mod figures;
mod math;
mod page;
pub(crate) mod request;
mod story;
mod text;
mod walk;

use std::fmt;
use std::io::{self, Write};

use itertools::Itertools;
use maud::html;
use serde::Serialize;
use todd_arith::runtime::limit;
use todd_arith::{BigInt, Result};
use todd_dedekind::Witness;
use todd_series::{Cone, Decomposition};

use self::content::{Slide, kind_name};
use self::figures::{Lattice, SIDE, fan, hatch, panel};
use self::math::{point, prose_text};
use self::story::Story;
use crate::format::Picture;
use crate::wire::{Integer, ray, write_json};
use crate::{Format, Report};

const SCHEMA: &str = "todd.explain/1";

/// Up to these, the page stays under 2 MB.
const MAX_DEGREE: u32 = 8;
const MAX_DIGITS: u32 = 1000;

/// The page offers at least the degrees up to this.
const OFFERED_DEGREE: u32 = 4;

/// A lesson on one cone, as plain text.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Document<'a> {
    schema: &'static str,
    rays: [[Integer; 2]; 2],
    /// "regular" or "hirzebruch-jung".
    kind: &'static str,
    degree: u32,
    /// Their number and wording may change between releases.
    sections: Vec<Section<'a>>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Section<'a> {
    title: &'a str,
    text: String,
}

/// A lesson on the decomposition of one cone.
///
/// ```
/// use todd_report::{Format, Lesson, Report};
/// use todd_series::{Cone, Decomposition};
///
/// let lesson = Lesson::new(Cone::standard(3, 7)?, Decomposition::Regular, 2)?;
/// assert!(lesson.render(Format::Text)?.contains("Subtract cone 2 of 3"));
/// assert!(lesson.html().starts_with("<!DOCTYPE html>"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Lesson {
    story: Story,
    slides: Vec<Slide>,
    kind: Decomposition,
    degree: u32,
    witness: Option<Witness>,
}

fn admit<'a>(mut coordinates: impl Iterator<Item = &'a BigInt>) -> Result<()> {
    let bound = BigInt::from(10).pow(MAX_DIGITS);
    if coordinates.any(|n| n.magnitude() >= bound.magnitude()) {
        return Err(limit(format!("the rays are past a lesson's limit of {MAX_DIGITS} digits")));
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
            return Err(limit(format!("degree {degree} is past a lesson's limit of {MAX_DEGREE}")));
        }
        admit(cone.rays().iter().flat_map(|ray| [ray.x(), ray.y()]))?;
        let story = Story::new(cone, degree.max(OFFERED_DEGREE))?;
        Ok(Self { slides: story.slides()?, story, kind, degree, witness: None })
    }

    fn title(&self) -> String {
        let [u, v] = self.story.cone.rays().each_ref().map(point);
        format!("The cone from ${u}$ to ${v}$")
    }

    /// One page that works offline, with scripts on or off.
    pub fn html(&self) -> String {
        page::page(self)
    }

    /// The figure alone: the rays in the lattice, beside the cones between them.
    pub fn svg(&self) -> String {
        let (story, lattice) = (&self.story, Lattice::new(&self.story.cone));
        let walk = &story.walks[usize::from(self.kind != Decomposition::Regular)];
        let rays = if walk.is_regular() { lattice.convergents(walk) } else { lattice.hull(walk) };
        let (figures, width) = ([rays, fan(walk, walk.steps.len(), story.is_clockwise())], 2.0 * SIDE + 20.0);
        let picture = html! {
            svg xmlns="http://www.w3.org/2000/svg" viewBox={ "0 0 " (width) " " (SIDE) } width=(width) height=(SIDE) {
                title { (prose_text(&self.title())) }
                (hatch())
                rect width=(width) height=(SIDE) fill="#fff" {}
                @for (figure, x) in figures.iter().zip([0.0, width - SIDE]) {
                    (panel(&figure.drawing, &prose_text(&figure.caption), Some(x)))
                }
            }
        };
        picture.into_string() + "\n"
    }

    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let sections = self.chosen_slides().map(|slide| {
            let mut text = Vec::new();
            self.write_blocks(&mut text, &slide.blocks)?;
            io::Result::Ok(Section {
                title: &slide.title,
                text: String::from_utf8_lossy(&text).trim().into(),
            })
        });
        let (rays, kind) = (self.story.cone.rays().each_ref().map(ray), kind_name(self.kind));
        write_json(
            out,
            &Document { schema: SCHEMA, rays, kind, degree: self.degree, sections: sections.try_collect()? },
        )
    }
}

impl fmt::Debug for Lesson {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Lesson");
        fields
            .field("cone", &self.story.cone)
            .field("kind", &self.kind)
            .field("degree", &self.degree)
            .finish()
    }
}

impl Report for Lesson {
    fn checked_against(&self) -> Option<String> {
        self.witness.map(|witness| witness.to_string())
    }

    fn picture(&self, kind: Picture) -> Option<String> {
        match kind {
            Picture::Html => Some(self.html()),
            Picture::Svg => Some(self.svg()),
        }
    }

    fn formats() -> &'static [Format] {
        &[Format::Text, Format::Json]
    }

    fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        format.refuse(Self::formats())?;
        if format == Format::Json { self.write_json(out) } else { self.write_text(out) }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::content::KINDS;
    use super::*;

    #[test]
    fn the_schema_is_current() {
        crate::wire::assert_schema::<Document>(SCHEMA);
    }

    #[test]
    fn the_largest_page_is_under_two_megabytes_and_says_what_it_leaves_out() {
        let cone = Cone::standard(BigInt::from(3).pow(2094), BigInt::from(10).pow(MAX_DIGITS) - 3).unwrap();
        let page = Lesson::new(cone, Decomposition::Regular, MAX_DEGREE).unwrap().html();
        assert!(page.len() < 2_000_000, "{} bytes", page.len());
        assert!(page.contains("This lesson leaves out") && page.contains("shortened"));
    }

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(48))]

        /// `Lesson::new` fails if a pole survives a step, or the steps do not arrive at the series.
        #[test]
        fn every_cone_has_a_lesson(numbers in prop::array::uniform4(-9..9i64), scale in prop::sample::select(&[1i64, 7, 1 << 40])) {
            let [a, b, c, d] = numbers.map(BigInt::from);
            let Ok(cone) = crate::cone_input::ConeInput::Rays([[a, b], [c * scale + 1, d * scale]]).cone(|_| Ok(())) else { return Ok(()) };
            for kind in KINDS {
                let lesson = Lesson::new(cone.clone(), kind, 3)?;
                let (text, drawn) = (lesson.render(Format::Text)?, lesson.html() + &lesson.svg());
                prop_assert!(!text.contains(['$', '{', '}']), "{}", text);
                prop_assert!(!drawn.contains("NaN") && !drawn.contains("inf "));
            }
        }
    }
}
