//! A series as JSON, in both directions.

use std::io::{self, Write};

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use todd_arith::Result;
use todd_arith::limits::check_degree;
use todd_arith::rational::{Exact, parse_fraction};
use todd_arith::runtime::{invalid, mismatch};
use todd_series::{Homogeneous, Piece};

use super::{SeriesOptions, SeriesReport, det_xy};
use crate::wire::{Fraction, Integer, ray, read_json, write_json};

const SCHEMA: &str = "todd.series/1";

/// For a shifted series, and for one outside the plane, which a reader of the first version would mistake.
pub(super) const GENERAL_SCHEMA: &str = "todd.series/2";

/// Homogeneous parts of the Todd series of a cone.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct Document {
    schema: String,
    rays: [[Integer; 2]; 2],
    det: Integer,
    /// In the second version, x and y of the shift, which takes the vector (a, b) to a*y + b*x.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    shift: Option<[Fraction; 2]>,
    /// Whether every part is divided by det*x*y, so that its degree and exponents are lowered.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    normalized: bool,
    parts: Vec<Part>,
    /// The cones of the regular decomposition.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    cones: Option<Vec<NonsingularCone>>,
    /// What the result was checked against.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    check: Option<String>,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Part {
    degree: i32,
    /// Every term by rising j, zeros too.
    terms: Vec<Term>,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Term {
    i: i32,
    j: i32,
    /// Of x^i*y^j.
    coefficient: Fraction,
    /// i!*j! times the coefficient; in a normalized series, that of the Todd term before the division.
    t: Fraction,
}

#[derive(PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct NonsingularCone {
    sign: i32,
    rays: [[Integer; 2]; 2],
    /// The coefficients of x and y in M and M'.
    forms: [[Fraction; 2]; 2],
    /// Its signed term. Those of all cones add up to the parts.
    contribution: Vec<LaurentPart>,
}

#[derive(PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct LaurentPart {
    degree: i32,
    /// The first j whose term is not given; absent if the part is exact.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    y_precision: Option<i32>,
    /// The nonzero terms.
    terms: Vec<LaurentTerm>,
}

#[derive(PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct LaurentTerm {
    i: i32,
    j: i32,
    coefficient: Fraction,
}

impl NonsingularCone {
    fn new((piece, parts): &(Piece, Vec<Homogeneous>)) -> Self {
        let part = |part: &Homogeneous| LaurentPart {
            degree: part.degree(),
            y_precision: part.y_precision(),
            terms: part
                .terms()
                .map(|(i, j, c)| LaurentTerm {
                    i,
                    j,
                    coefficient: (&c).into(),
                })
                .collect(),
        };
        let form =
            |form: &Homogeneous| [0, 1].map(|j| (&form.coefficient(j).unwrap_or_default()).into());
        Self {
            sign: piece.sign(),
            rays: piece.rays().each_ref().map(ray),
            forms: piece.forms().each_ref().map(form),
            contribution: parts.iter().map(part).collect(),
        }
    }
}

impl Part {
    /// The part as shown, given by how much its exponents are lowered.
    fn read(&self, shift: i32) -> Result<Homogeneous> {
        let (degree, top) = (self.degree, self.degree.saturating_add(shift));
        if !self
            .terms
            .iter()
            .map(|term| (term.i, term.j))
            .eq((-shift..=top).map(|j| (degree - j, j)))
        {
            return Err(invalid(format!(
                "the part of degree {degree} does not list each of its terms once, by rising j"
            )));
        }
        let coefficients: Vec<_> = self
            .terms
            .iter()
            .map(|term| parse_fraction(&term.coefficient.0))
            .try_collect()?;
        Homogeneous::new(degree, -shift, &coefficients)
    }
}

impl SeriesReport {
    fn cones(&self) -> Option<Vec<NonsingularCone>> {
        self.pieces
            .as_ref()
            .map(|pieces| pieces.iter().map(NonsingularCone::new).collect())
    }

    pub(super) fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let shown = self.shown_parts().iter().enumerate().collect_vec();
        let part = |&(k, shown): &(usize, &Homogeneous)| {
            let terms = self.terms(k)?.into_iter();
            let terms = terms.map(|x| Term {
                i: x.i,
                j: x.j,
                coefficient: (&x.coefficient).into(),
                t: (&x.t).into(),
            });
            io::Result::Ok(Part {
                degree: shown.degree(),
                terms: terms.collect(),
            })
        };
        let document = Document {
            schema: if self.cone.shift().is_integral() {
                SCHEMA
            } else {
                GENERAL_SCHEMA
            }
            .into(),
            shift: crate::wire::shift(self.cone.shift()),
            rays: self.cone.rays().each_ref().map(ray),
            det: self.cone.det().into(),
            normalized: self.normalized.is_some(),
            parts: todd_arith::runtime::in_order(&shown, super::print::is_long(&self.parts), part)
                .try_collect()?,
            cones: self.cones(),
            check: self.witness.map(|witness| witness.to_string()),
        };
        write_json(out, &document)
    }

    /// Reads what [`Format::Json`](crate::Format::Json) wrote, in this or any earlier release.
    ///
    /// The document must be whole and agree with itself. Whether it is true is for [`checked`](Self::checked).
    ///
    /// # Errors
    /// If it is not such a document; with [`Mismatch`](todd_arith::ErrorKind::Mismatch) if its numbers disagree.
    pub fn from_json(text: &str) -> Result<Self> {
        let document: Document = read_json(text, &[SCHEMA, GENERAL_SCHEMA], "series")?;
        let functional = match (&document.shift, document.schema == GENERAL_SCHEMA) {
            (Some([x, y]), true) => {
                todd_series::Shift::new(parse_fraction(&x.0)?, parse_fraction(&y.0)?)?
            }
            (None, false) => Default::default(),
            _ => {
                return Err(invalid(format!(
                    "a plane series has a shift if, and only if, it is a {GENERAL_SCHEMA}"
                )));
            }
        };
        let shift = i32::from(document.normalized);
        let first = document
            .parts
            .first()
            .ok_or_else(|| invalid("the series has no part"))?;
        let low = u32::try_from(first.degree.saturating_add(2 * shift))
            .map_err(|_| invalid("a degree is too low"))?;
        let high = check_degree("degree", u64::from(low) + document.parts.len() as u64 - 1)?;
        if !document
            .parts
            .iter()
            .tuple_windows()
            .all(|(a, b)| a.degree.checked_add(1) == Some(b.degree))
        {
            return Err(invalid("the degrees of the parts are not consecutive"));
        }
        let [[a, b], [c, d]] = &document.rays;
        let options = SeriesOptions {
            degrees: low..=high,
            by_cone: document.cones.is_some(),
            ..SeriesOptions::part(0)
        };
        let cone =
            crate::cone_input::ConeInput::Rays([[a.read()?, b.read()?], [c.read()?, d.read()?]])
                .cone(|size| options.admit(size))?
                .with_shift(functional);
        if document.det.read()? != *cone.det() {
            return Err(mismatch("`det` is not the determinant of the rays"));
        }
        if options.by_cone {
            options.admit(cone.size())?;
        }

        let factor = det_xy(&cone)?;
        let restore = |saved: &Part| {
            let part = if document.normalized {
                saved.read(1)?.times(&factor)?
            } else {
                saved.read(0)?
            };
            for (term, j) in saved.terms.iter().zip(0..) {
                if Exact::from(parse_fraction(&term.t.0)?) != part.t(j)?.into() {
                    return Err(mismatch(format!(
                        "`t` and `coefficient` disagree at i = {}, j = {}",
                        term.i, term.j
                    )));
                }
            }
            Ok(part)
        };
        let report = Self::new(
            cone,
            document.parts.iter().map(restore).try_collect()?,
            document.normalized,
            options.by_cone,
        )?;
        if report.cones() != document.cones {
            return Err(mismatch("`cones` is not the decomposition of this cone"));
        }
        Ok(report)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use todd_series::{Cone, Ray};

    use super::*;
    use crate::{Format, Report};

    fn saved(normalized: bool, by_cone: bool) -> String {
        let cone = Cone::new(Ray::new(1, 3).unwrap(), Ray::new(2, 1).unwrap()).unwrap();
        let report = SeriesOptions::degree(2)
            .with_normalized(normalized)
            .with_by_cone(by_cone)
            .compute(cone);
        report.unwrap().render(Format::Json).unwrap()
    }

    #[test]
    fn the_schema_is_current() {
        crate::wire::assert_schema::<Document>(SCHEMA);
    }

    #[test]
    fn damage_is_named() {
        for (from, to, cause) in [
            ("series/1", "series/3", "later release"),
            ("\"det\":\"-5\"", "\"det\":\"5\"", "determinant"),
            ("\"t\":\"1\"", "\"t\":\"2\"", "disagree at i = 0, j = 0"),
            ("\"degree\":1", "\"degree\":2", "consecutive"),
            ("\"degree\":0", "\"degree\":2147483647", "limit"),
            ("\"i\":1,\"j\":0", "\"i\":0,\"j\":1", "each of its terms"),
            ("\"sign\":1", "\"sign\":-1", "decomposition"),
            ("]}\n", "", "truncated"),
        ] {
            let error =
                SeriesReport::from_json(&saved(false, true).replacen(from, to, 1)).unwrap_err();
            assert!(error.to_string().contains(cause), "{to}: {error}");
        }
    }

    proptest! {
        #[test]
        fn what_is_read_is_written_back_alike(normalized: bool, by_cone: bool, at: prop::sample::Index, with in "[-0-9/\"]{0,3}") {
            let mut text = saved(normalized, by_cone);
            prop_assert_eq!(&SeriesReport::from_json(&text)?.render(Format::Json)?, &text);
            let at = at.index(text.len());
            text.replace_range(at..=at, &with);
            if let Ok(report) = SeriesReport::from_json(&text) {
                prop_assert_eq!(report.parts().len(), 3);
            }
        }
    }
}
