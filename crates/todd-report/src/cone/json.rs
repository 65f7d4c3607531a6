//! The document of `todd cone`.

use std::io::{self, Write};

use serde::Serialize;
use todd_series::Ray;

use super::ConeReport;
use crate::wire::{Integer, Repeated, ray, write_json};

const SCHEMA: &str = "todd.cone/1";

/// A cone with both of its decompositions into nonsingular cones.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Document {
    schema: &'static str,
    rays: [[Integer; 2]; 2],
    det: Integer,
    normal_form: NormalForm,
    /// The rays of the dual cone.
    dual: [[Integer; 2]; 2],
    regular: Regular,
    hirzebruch_jung: HirzebruchJung,
    singularity: super::singularity::Entry,
    /// What the result was checked against.
    #[serde(skip_serializing_if = "Option::is_none")]
    check: Option<&'static str>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct NormalForm {
    p: Integer,
    q: Integer,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Regular {
    /// The continued fraction of q/p.
    quotients: Vec<Integer>,
    rays: Vec<[Integer; 2]>,
    /// One for each pair of consecutive rays.
    signs: Vec<i32>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct HirzebruchJung {
    /// The entries of q/(q - p) = b1 - 1/(b2 - ...), equal neighbours counted together.
    runs: Vec<Repeated>,
    /// Absent if there are more than 10,000.
    #[serde(skip_serializing_if = "Option::is_none")]
    rays: Option<Vec<[Integer; 2]>>,
}

impl ConeReport {
    pub(super) fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let ((p, q), rays) = (self.cone.normal_form(), |rays: &Vec<Ray>| {
            rays.iter().map(ray).collect()
        });
        let document = Document {
            schema: SCHEMA,
            rays: self.cone.rays().each_ref().map(ray),
            det: self.cone.det().into(),
            normal_form: NormalForm {
                p: p.into(),
                q: q.into(),
            },
            dual: self.cone.dual().rays().each_ref().map(ray),
            regular: Regular {
                quotients: self.quotients.iter().map(Integer::from).collect(),
                rays: rays(&self.regular),
                signs: self.signs().collect(),
            },
            hirzebruch_jung: HirzebruchJung {
                runs: self
                    .runs
                    .iter()
                    .map(|run| Repeated::new(run.b(), run.count()))
                    .collect(),
                rays: self.hull.as_ref().map(rays),
            },
            singularity: super::singularity::Entry::new(&self.cone.singularity()),
            check: self.check,
        };
        write_json(out, &document)
    }
}

#[test]
fn the_schema_is_current() {
    crate::wire::assert_schema::<Document>(SCHEMA);
}
