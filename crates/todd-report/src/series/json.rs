//! The document of a series. Its versions have one form, and each later one may hold what an earlier reader would mistake.

use std::io::{self, Write};

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use todd_arith::Result;
use todd_dedekind::{Parts, SeriesCase};
use todd_poly::Style;
use todd_poly::poles::WithPoles;
use todd_series::engine::{PieceTerms, ToddPart};
use todd_series::{AnyCone, Cone, Decomposition, Homogeneous};

use super::{AnySeriesReport, ShownTerm, map_parts, plane};
use crate::wire::{self, Formula, Fraction, Integer, symbolic_vectors, write_json};

/// A plane cone.
const PLANE: &str = "todd.series/1";
/// A plane cone with a shift, or a cone on n rays in space.
const SIMPLICIAL: &str = "todd.series/2";
/// Any other cone of numbers, and any in the ambient coordinates.
const GENERAL: &str = "todd.series/3";
/// A pair with symbols, or partial quotients.
const PLANE_FAMILY: &str = "todd.family/1";
/// Any other family.
const FAMILY: &str = "todd.family/2";

pub(super) const SCHEMAS: [&str; 5] = [PLANE, SIMPLICIAL, GENERAL, PLANE_FAMILY, FAMILY];

pub(super) const HIRZEBRUCH_JUNG: &str = "hirzebruch-jung";

/// Homogeneous parts of the series of a cone, or by cases of a family of cones whose variables are positive integers.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Document"))]
pub(super) struct Document<Value = Formula> {
    pub(super) schema: String,
    /// The symbols of a family.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) variables: Option<Vec<String>>,
    /// If the family is that of the cones from (1, 0) to (p, q), for q >= 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) p: Option<Formula>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) q: Option<Formula>,
    /// The partial quotients of q/p, if those were given with symbols.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) quotients: Option<Vec<Formula>>,
    /// The variables x and y, or x1, ..., xn, go with these in their order.
    #[serde(default = "Vec::<Vec<Value>>::new")]
    pub(super) rays: Vec<Vec<Value>>,
    /// Absent if more rays than coordinates were given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) det: Option<Value>,
    /// For a cone of lower dimension, the basis of its own lattice, in which the determinant and the pieces are given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) lattice: Option<Vec<Vec<Integer>>>,
    /// In the plane, x and y of the shift, which is the coset (y, x).
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) shift: Option<[Fraction; 2]>,
    /// The sum runs over this vector plus the lattice.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) coset: Option<Vec<Fraction>>,
    /// Whether the parts are those of S in z1, ..., zn.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) ambient: bool,
    /// Whether every part is divided by det*x1*...*xn, so that its degree and exponents are lowered.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) normalized: bool,
    /// "hirzebruch-jung" if `cones` holds those pieces.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) kind: Option<String>,
    /// For a cone of numbers.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) parts: Option<Vec<Part<Value>>>,
    /// Its nonsingular pieces, if they were asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) cones: Option<Vec<Piece<Value>>>,
    /// For a family. They are disjoint, and cover every value at which there is a cone.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) cases: Option<Vec<Case>>,
    /// What the result was checked against.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) check: Option<String>,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct Case {
    /// "1" if there is no condition.
    #[serde(rename = "where")]
    pub(super) condition: Formula,
    pub(super) parts: Vec<Part>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) cones: Option<Vec<Piece>>,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "PartOf{Value}"))]
pub(super) struct Part<Value = Formula> {
    pub(super) degree: i32,
    /// Every term of a Todd series by falling exponents, zeros too.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) terms: Option<Vec<Term<Value>>>,
    /// A part in the ambient coordinates, in lowest terms.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) value: Option<Formula>,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "TermOf{Value}"))]
pub(super) struct Term<Value = Formula> {
    /// In the plane, the two exponents once more.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) i: Option<i32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) j: Option<i32>,
    #[serde(default)]
    pub(super) exponents: Vec<i32>,
    pub(super) coefficient: Value,
    /// The coefficient times the factorials of the exponents; in a normalized series, that before the division.
    pub(super) t: Value,
}

/// A nonsingular cone of the decomposition.
#[derive(PartialEq, Serialize, Deserialize)]
#[cfg_attr(
    test,
    derive(schemars::JsonSchema),
    schemars(rename = "PieceOf{Value}")
)]
pub(super) struct Piece<Value = Formula> {
    pub(super) sign: i32,
    pub(super) rays: Vec<Vec<Value>>,
    pub(super) forms: Vec<Form>,
    /// Its signed term in each degree. Those of all cones add up to the parts.
    pub(super) contribution: Vec<Contribution>,
    /// The same as a formula, for every kind of cone.
    #[serde(default)]
    pub(super) value: Vec<Formula>,
}

/// A coordinate, in the rays of a piece, of the point at which the series is taken.
#[derive(PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(untagged)]
pub(super) enum Form {
    /// For the Todd series of a plane cone: the coefficients of x and y. The coordinate along the second ray comes first.
    Plane([Fraction; 2]),
    Formula(Formula),
}

#[derive(PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(untagged)]
pub(super) enum Contribution {
    /// For the Todd series of a plane cone: expanded in powers of y/x.
    Plane {
        degree: i32,
        /// The first j whose term is not given; absent if the part is exact.
        #[serde(skip_serializing_if = "Option::is_none")]
        y_precision: Option<i32>,
        /// The nonzero terms.
        terms: Vec<LaurentTerm>,
    },
    Formula(Formula),
}

#[derive(PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct LaurentTerm {
    i: i32,
    j: i32,
    coefficient: Fraction,
}

impl AnySeriesReport {
    fn schema(&self) -> &'static str {
        let (cone, expansion) = (self.series.cone(), self.series.expansion());
        let is_plain =
            !expansion.is_ambient() && expansion.pieces() != Some(Decomposition::HirzebruchJung);
        let is_lattice = cone.coset().is_lattice();
        match cone {
            AnyCone::Family(family) if is_plain && is_lattice && family.is_pair() => PLANE_FAMILY,
            AnyCone::Family(_) => FAMILY,
            AnyCone::Plane(_) if is_plain && is_lattice => PLANE,
            AnyCone::Plane(_) if is_plain => SIMPLICIAL,
            AnyCone::Simplicial(cone) if is_plain && is_lattice && cone.lattice().is_none() => {
                SIMPLICIAL
            }
            _ => GENERAL,
        }
    }

    fn term_entries(&self, part: &ToddPart) -> Result<Vec<Term>> {
        let term = |(place, term): (usize, ShownTerm)| {
            let [coefficient, t] = [&term.coefficient, &part.t(place)?]
                .map(|value| Formula(self.written(value, Style::Plain)));
            let [i, j] = [0, 1].map(|k| self.is_plane().then(|| term.exponents[k]));
            Ok(Term {
                i,
                j,
                exponents: term.exponents,
                coefficient,
                t,
            })
        };
        self.terms(part)?
            .into_iter()
            .enumerate()
            .map(term)
            .collect()
    }

    fn part_entries(&self, case: &SeriesCase) -> io::Result<Vec<Part>> {
        match case.parts() {
            Parts::Todd(parts) => {
                let part = |(degree, terms): (i32, io::Result<_>)| {
                    Ok(Part {
                        degree,
                        terms: Some(terms?),
                        value: None,
                    })
                };
                self.degrees()
                    .zip(map_parts(parts, |part| self.term_entries(part)))
                    .map(part)
                    .collect()
            }
            Parts::Ambient(parts) => {
                let part = |(degree, part): (i32, &WithPoles)| Part {
                    degree,
                    terms: None,
                    value: Some(Formula(part.to_expression().to_string())),
                };
                Ok(self.degrees().zip(parts).map(part).collect())
            }
        }
    }

    fn piece_entry(&self, piece: &PieceTerms) -> Result<Piece> {
        let value = self
            .values(piece)?
            .iter()
            .map(|value| Formula(value.to_string()))
            .collect_vec();
        Ok(Piece {
            sign: piece.piece.sign,
            rays: symbolic_vectors(&piece.piece.rays),
            forms: piece
                .forms
                .iter()
                .map(|form| Form::Formula(Formula::of(form)))
                .collect(),
            contribution: value.iter().cloned().map(Contribution::Formula).collect(),
            value,
        })
    }

    /// The term of a plane piece in one degree, as the plane kernel expands it.
    fn expanded(
        &self,
        cone: &Cone,
        piece: &todd_series::Piece,
        degree: u32,
    ) -> Result<Contribution> {
        let mut part = piece.contribution_part(degree)?;
        if self.is_normalized {
            part = plane::normalized(cone, &part)?;
        }
        let terms = part
            .terms()
            .map(|(i, j, c)| LaurentTerm {
                i,
                j,
                coefficient: (&c).into(),
            })
            .collect();
        Ok(Contribution::Plane {
            degree: part.degree(),
            y_precision: part.y_precision(),
            terms,
        })
    }

    pub(super) fn piece_entries(&self, case: &SeriesCase) -> Result<Option<Vec<Piece>>> {
        let expansion = self.series.expansion();
        let Some((pieces, kind)) = case.pieces().zip(expansion.pieces()) else {
            return Ok(None);
        };
        let mut entries: Vec<_> = pieces
            .iter()
            .map(|piece| self.piece_entry(piece))
            .try_collect()?;
        if let (AnyCone::Plane(cone), false) = (self.series.cone(), expansion.is_ambient()) {
            let form = |form: &Homogeneous| {
                Form::Plane([0, 1].map(|j| (&form.coefficient(j).unwrap_or_default()).into()))
            };
            for (entry, piece) in entries.iter_mut().zip(cone.pieces(kind)) {
                entry.forms = piece.forms().iter().map(form).collect();
                entry.contribution = expansion
                    .degrees()
                    .map(|degree| self.expanded(cone, &piece, degree))
                    .try_collect()?;
            }
        }
        Ok(Some(entries))
    }

    pub(super) fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let (cone, expansion) = (self.series.cone(), self.series.expansion());
        let case = |case: &SeriesCase| {
            io::Result::Ok(Case {
                condition: Formula(case.condition().as_condition()),
                parts: self.part_entries(case)?,
                cones: self.piece_entries(case).map_err(io::Error::other)?,
            })
        };
        let mut cases: Vec<_> = self.series.cases().iter().map(case).try_collect()?;
        let (parts, cones) = cases
            .pop_if(|_| !self.is_family())
            .map(|case| (case.parts, case.cones))
            .unzip();
        let mut document = Document {
            schema: self.schema().into(),
            variables: self.is_family().then(|| cone.variables()),
            p: None,
            q: None,
            quotients: None,
            rays: symbolic_vectors(&cone.rays()),
            det: self.det.as_ref().map(Formula::of),
            lattice: None,
            shift: None,
            coset: wire::coset(&cone.coset()),
            ambient: expansion.is_ambient(),
            normalized: self.is_normalized,
            kind: (expansion.pieces() == Some(Decomposition::HirzebruchJung))
                .then(|| HIRZEBRUCH_JUNG.into()),
            parts,
            cones: cones.flatten(),
            cases: self.is_family().then_some(cases),
            check: self.check.clone(),
        };
        match cone {
            AnyCone::Plane(cone) => document.shift = wire::shift(cone.shift()),
            AnyCone::Simplicial(cone) => {
                document.lattice = cone.lattice().as_deref().map(wire::vectors)
            }
            AnyCone::Family(family) if family.is_pair() => {
                [document.p, document.q] = [0, 1].map(|k| Some(document.rays[1][k].clone()));
                document.quotients = family
                    .quotients()
                    .map(|cone| cone.quotients().iter().map(Formula::of).collect());
            }
            _ => {}
        }
        write_json(out, &document)
    }
}

#[test]
fn the_schemas_are_current() {
    for schema in [PLANE, SIMPLICIAL, GENERAL] {
        wire::assert_schema::<Document<Fraction>>(schema);
    }
    for schema in [PLANE_FAMILY, FAMILY] {
        wire::assert_schema::<Document>(schema);
    }
}
