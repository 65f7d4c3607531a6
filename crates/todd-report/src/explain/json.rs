//! A lesson as JSON.

use std::io::{self, Write};

use itertools::Itertools;
use serde::Serialize;

use super::content::kind_name;
use super::{Lesson, Subject};
use crate::wire::{Fraction, Integer, ray, write_json};

const SCHEMA: &str = "todd.explain/1";
const POLYGON_SCHEMA: &str = "todd.explain-polygon/1";
const SPACE_SCHEMA: &str = "todd.explain-space/1";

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

/// A lesson on one polygon, as plain text.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct PolygonDocument<'a> {
    schema: &'static str,
    /// Anticlockwise.
    vertices: Vec<[Fraction; 2]>,
    /// The number of its lattice points.
    count: Fraction,
    /// Their number and wording may change between releases.
    sections: Vec<Section<'a>>,
}

/// A lesson on one cone in space, as plain text.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct SpaceDocument<'a> {
    schema: &'static str,
    rays: Vec<Vec<Integer>>,
    /// Their number and wording may change between releases.
    sections: Vec<Section<'a>>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Section<'a> {
    title: &'a str,
    text: String,
}

impl Lesson {
    pub(super) fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let sections = self.chosen_slides().map(|slide| {
            let mut text = Vec::new();
            self.write_blocks(&mut text, &slide.blocks)?;
            io::Result::Ok(Section {
                title: &slide.title,
                text: String::from_utf8_lossy(&text).trim().into(),
            })
        });
        let sections = sections.try_collect()?;
        match &self.subject {
            Subject::Cone(cone, _) => {
                let (rays, kind) = (cone.rays().each_ref().map(ray), kind_name(self.kind));
                write_json(
                    out,
                    &Document {
                        schema: SCHEMA,
                        rays,
                        kind,
                        degree: self.degree,
                        sections,
                    },
                )
            }
            Subject::Space(cone) => {
                let rays = cone
                    .rays()
                    .iter()
                    .map(|ray| ray.iter().map(Integer::from).collect())
                    .collect();
                write_json(
                    out,
                    &SpaceDocument {
                        schema: SPACE_SCHEMA,
                        rays,
                        sections,
                    },
                )
            }
            Subject::Polygon(vertices, count) => {
                let vertices = vertices
                    .iter()
                    .map(|vertex| vertex.each_ref().map(Fraction::from))
                    .collect();
                write_json(
                    out,
                    &PolygonDocument {
                        schema: POLYGON_SCHEMA,
                        vertices,
                        count: count.into(),
                        sections,
                    },
                )
            }
        }
    }
}

#[test]
fn the_schema_is_current() {
    crate::wire::assert_schema::<Document>(SCHEMA);
    crate::wire::assert_schema::<PolygonDocument>(POLYGON_SCHEMA);
    crate::wire::assert_schema::<SpaceDocument>(SPACE_SCHEMA);
}
