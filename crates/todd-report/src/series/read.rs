//! Reads the document of a series, of this or any earlier release. It must be whole and agree with itself.

use itertools::Itertools;
use todd_arith::Result;
use todd_arith::limits::check_degree;
use todd_arith::rational::parse_fraction;
use todd_arith::runtime::{invalid, mismatch};
use todd_dedekind::{Expansion, Parts, Series, SeriesCase};
use todd_poly::poles::WithPoles;
use todd_poly::{Expression, Polynomial};
use todd_series::cost::terms_of_degree;
use todd_series::engine::{Coefficient, PieceTerms, SignedPiece, ToddPart, integer_entries};
use todd_series::lattice::compact;
use todd_series::{AnyCone, Decomposition, PointedCone};

use super::json::{Case, Document, HIRZEBRUCH_JUNG, Part, Piece, SCHEMAS, Term};
use super::{AnySeriesReport, todd_parts};
use crate::cone_input::ConeInput;
use crate::request::ShiftInput;
use crate::wire::{Formula, Fraction, read_json};

fn polynomials(formulas: &[Formula]) -> Result<Vec<Polynomial>> {
    formulas.iter().map(Formula::polynomial).collect()
}

fn integer_vectors(vectors: &[Vec<Formula>]) -> Result<Vec<Vec<todd_arith::BigInt>>> {
    let vector = |vector: &Vec<Formula>| {
        integer_entries(&polynomials(vector)?)?.ok_or_else(|| invalid("a ray has a symbol"))
    };
    vectors.iter().map(vector).collect()
}

impl Document {
    fn cone(&self, expansion: &Expansion) -> Result<AnyCone> {
        let input = match (&self.quotients, &self.p, &self.q) {
            (Some(quotients), ..) => ConeInput::Quotients(polynomials(quotients)?),
            (_, Some(p), Some(q)) => ConeInput::SymbolicPair([p.polynomial()?, q.polynomial()?]),
            _ => ConeInput::Rays(self.rays.iter().map(|ray| polynomials(ray)).try_collect()?),
        };
        let cone = match self.det.is_none() && self.variables.is_none() {
            true => AnyCone::Pointed(PointedCone::new(integer_vectors(&self.rays)?)?),
            false => input.cone(|size| expansion.admit(size, false))?,
        };
        let fractions = |entries: &[Fraction]| {
            entries
                .iter()
                .map(|entry| parse_fraction(&entry.0))
                .collect::<Result<Vec<_>>>()
        };
        let shift = self
            .shift
            .as_ref()
            .map(|[x, y]| fractions(&[y.clone(), x.clone()]))
            .transpose()?;
        let coset = self.coset.as_deref().map(fractions).transpose()?;
        let [shift, coset] = [shift, coset].map(|theta| {
            theta
                .map(|theta| ShiftInput::Coset(theta).coset(cone.ambient_dimension()))
                .transpose()
        });
        let cosets = shift?.into_iter().chain(coset?).dedup().at_most_one();
        cone.in_coset(
            &cosets
                .map_err(|_| mismatch("`shift` and `coset` disagree"))?
                .unwrap_or_default(),
        )
    }

    fn expansion(&self, first: &Case) -> Result<Expansion> {
        let lowest = first
            .parts
            .first()
            .ok_or_else(|| invalid("the series has no part"))?
            .degree;
        let dimension = self
            .rays
            .first()
            .map_or(2, |ray| ray.len().min(self.rays.len()));
        let lowered = if self.normalized || self.ambient {
            dimension as i64
        } else {
            0
        };
        let low = u32::try_from(i64::from(lowest) + lowered)
            .map_err(|_| invalid("a degree is too low"))?;
        let high = check_degree("degree", u64::from(low) + first.parts.len() as u64 - 1)?;
        let kind = match self.kind.as_deref() {
            Some(HIRZEBRUCH_JUNG) => Decomposition::HirzebruchJung,
            _ => Decomposition::Regular,
        };
        Ok(Expansion::new(low..=high)
            .with_ambient(self.ambient)
            .with_pieces(first.cones.as_ref().map(|_| kind)))
    }
}

fn coefficient(formula: &Formula, cone: &AnyCone) -> Result<Coefficient> {
    match cone {
        AnyCone::Family(_) => formula.read().map(Coefficient::Formula),
        _ => Ok(Coefficient::Number(parse_fraction(&formula.0)?.into())),
    }
}

fn incomplete(part: &Part) -> todd_arith::Error {
    invalid(format!(
        "the part of degree {} does not list each of its terms once, by falling exponents",
        part.degree
    ))
}

fn parts(saved: &[Part], cone: &AnyCone, expansion: &Expansion) -> Result<Parts> {
    if expansion.is_ambient() {
        let value = |part: &Part| {
            let formula = part.value.as_ref().ok_or_else(|| {
                invalid(format!("the part of degree {} has no value", part.degree))
            })?;
            WithPoles::of_expression(&formula.0.parse()?)
        };
        return saved.iter().map(value).try_collect().map(Parts::Ambient);
    }
    let todd_part = |(part, degree): (&Part, u32)| {
        let count = terms_of_degree(cone.dimension(), degree.into()).round();
        let terms = part
            .terms
            .as_ref()
            .filter(|terms| terms.len() as f64 == count)
            .ok_or_else(|| incomplete(part))?;
        Ok(ToddPart::new(
            cone.dimension(),
            degree,
            terms
                .iter()
                .map(|term| coefficient(&term.t, cone))
                .try_collect()?,
        ))
    };
    saved
        .iter()
        .zip(expansion.degrees())
        .map(todd_part)
        .collect::<Result<_>>()
        .map(Parts::Todd)
}

/// Barvinok's pieces are kept as they were cut, since another release may cut differently.
fn saved_pieces(
    saved: &[Piece],
    cone: &AnyCone,
    expansion: &Expansion,
) -> Result<Option<Vec<PieceTerms>>> {
    let (coset, mut decomposed) = match cone {
        AnyCone::Simplicial(cone) => (cone.coset(), cone.with_pieces(Vec::new())),
        AnyCone::Pointed(cone) => (cone.coset(), cone.with_pieces(Vec::new())),
        _ => return expansion.pieces_of(cone),
    };
    for piece in saved {
        let n = cone.dimension();
        if piece.sign.unsigned_abs() != 1
            || piece.rays.len() != n
            || piece.rays.iter().any(|ray| ray.len() != n)
        {
            return Err(not_the_decomposition());
        }
        decomposed.pieces.push(SignedPiece::new(
            piece.sign,
            &compact(&integer_vectors(&piece.rays)?),
            coset,
        )?);
    }
    expansion.terms(&decomposed).map(Some)
}

fn not_the_decomposition() -> todd_arith::Error {
    mismatch("`cones` is not the decomposition of this cone")
}

impl Term {
    /// Documents of the first releases have i and j alone.
    fn has_exponents(&self, exponents: &[i32]) -> bool {
        let in_plane = self.i.zip(self.j).map(|(i, j)| vec![i, j]);
        let listed = Some(self.exponents.clone()).filter(|listed| !listed.is_empty());
        in_plane
            .into_iter()
            .chain(listed)
            .all_equal_value()
            .is_ok_and(|own| own == exponents)
    }
}

impl AnySeriesReport {
    /// Reads what [`Format::Json`](crate::Format::Json) wrote. Whether it is true is for [`checked`](Self::checked).
    ///
    /// # Errors
    /// If it is not such a document; with [`Mismatch`](todd_arith::ErrorKind::Mismatch) if its numbers disagree.
    pub fn from_json(text: &str) -> Result<Self> {
        let mut document: Document = read_json(text, &SCHEMAS, "series")?;
        let alone = document.parts.take().map(|parts| Case {
            condition: Formula("1".into()),
            parts,
            cones: document.cones.take(),
        });
        let saved = alone
            .into_iter()
            .chain(document.cases.take().into_iter().flatten())
            .collect_vec();
        let expansion = document.expansion(
            saved
                .first()
                .ok_or_else(|| invalid("the series has no part"))?,
        )?;
        let cone = document.cone(&expansion)?;
        let is_family = matches!(cone, AnyCone::Family(_));
        if (!is_family && saved.len() > 1)
            || (matches!(cone, AnyCone::Pointed(_)) && !document.ambient)
        {
            return Err(invalid(
                "the series does not have the form that its cone needs",
            ));
        }
        let with_pieces = (is_family && expansion.pieces().is_some())
            .then(|| expansion.of(cone.clone()))
            .transpose()?;
        let case = |case: &Case| {
            let condition: Expression = case.condition.0.parse()?;
            let pieces = match (&with_pieces, &case.cones) {
                (Some(series), _) => {
                    let same = series
                        .cases()
                        .iter()
                        .find(|own| own.condition().as_condition() == case.condition.0);
                    same.and_then(SeriesCase::pieces).map(<[_]>::to_vec)
                }
                (None, Some(pieces)) => saved_pieces(pieces, &cone, &expansion)?,
                (None, None) => None,
            };
            Ok(SeriesCase::new(
                condition,
                parts(&case.parts, &cone, &expansion)?,
                pieces,
            ))
        };
        let cases = saved.iter().map(case).collect::<Result<_>>()?;
        let report = Self::new(
            Series::restored(cone, expansion, cases),
            document.normalized,
        )?;
        if document
            .det
            .as_ref()
            .map(Formula::polynomial)
            .transpose()?
            .is_some_and(|det| Some(det) != report.det)
        {
            return Err(mismatch("`det` is not the determinant of the rays"));
        }
        saved
            .iter()
            .zip(report.series.cases())
            .try_for_each(|(saved, case)| report.compare(saved, case))?;
        Ok(report)
    }

    /// Fails unless the fields of a case that were not read follow from those that were.
    fn compare(&self, saved: &Case, case: &SeriesCase) -> Result<()> {
        if !saved
            .parts
            .iter()
            .map(|part| part.degree)
            .eq(self.degrees())
        {
            return Err(invalid("the degrees of the parts are not consecutive"));
        }
        for (saved, part) in saved.parts.iter().zip(todd_parts(case)) {
            for (entry, term) in saved.terms.iter().flatten().zip(self.terms(part)?) {
                if !entry.has_exponents(&term.exponents) {
                    return Err(incomplete(saved));
                }
                if coefficient(&entry.coefficient, self.series.cone())? != term.coefficient {
                    return Err(mismatch(format!(
                        "`t` and `coefficient` disagree at the exponents {}",
                        term.exponents.iter().join(",")
                    )));
                }
            }
        }
        let mut pieces = self.piece_entries(case)?;
        // Pieces of the first releases have no `value`.
        for (piece, saved) in pieces
            .iter_mut()
            .flatten()
            .zip(saved.cones.iter().flatten())
        {
            piece.value.retain(|_| !saved.value.is_empty());
        }
        if pieces == saved.cones {
            Ok(())
        } else {
            Err(not_the_decomposition())
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use todd_series::{Cone, Ray};

    use crate::{Format, Report, SeriesOptions, SeriesReport};

    fn saved(normalized: bool, by_cone: bool) -> String {
        let cone = Cone::new(Ray::new(1, 3).unwrap(), Ray::new(2, 1).unwrap()).unwrap();
        let report = SeriesOptions::degree(2)
            .with_normalized(normalized)
            .with_by_cone(by_cone)
            .compute(cone);
        report.unwrap().render(Format::Json).unwrap()
    }

    #[test]
    fn damage_is_named() {
        for (from, to, cause) in [
            ("series/1", "series/4", "later release"),
            ("\"det\":\"-5\"", "\"det\":\"5\"", "determinant"),
            (
                "\"t\":\"1\"",
                "\"t\":\"2\"",
                "disagree at the exponents 0,0",
            ),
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
