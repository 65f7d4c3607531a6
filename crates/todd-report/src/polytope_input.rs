//! The ways in which a request names a polytope.

use itertools::Itertools;
use todd_arith::runtime::invalid;
use todd_arith::{BigRational, Error, ErrorKind, Result};
use todd_poly::notation::{Dialect, parse_conditions};
use todd_poly::{Expression, Operator};
use todd_polytope::{IntegerSet, Polytope, PolytopeFile, with_products};

use crate::request::readings_of;
use crate::verify::request::point_at;

/// A polytope as it was given, not yet read.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum PolytopeInput {
    /// None was given.
    #[default]
    None,
    /// A file of LattE, cdd, Normaliz or PolyLib.
    File {
        /// Its name, for errors. One that ends in `.vrep` or `.vrep.latte` says that it holds vertices.
        name: String,
        /// Its content.
        text: String,
        /// Whether a file of LattE holds vertices, whatever its name.
        has_vertices: bool,
    },
    /// Points, of which it is the convex hull.
    Vertices(Vec<Vec<BigRational>>),
    /// Rows (b, a₁, …, aₙ) with b + a·x ≥ 0, and such rows with b + a·x = 0.
    Rows([Vec<Vec<BigRational>>; 2]),
    /// Conditions in the notation, or a set of isl.
    Conditions(Vec<String>),
}

/// The variables that are likely to be meant as parameters: those that stand alone on one side of a comparison with other
/// variables, and either have a usual name of a parameter or occur nowhere else.
fn likely_parameters(conditions: &[Expression]) -> Vec<String> {
    const USUAL: [&str; 6] = ["n", "m", "t", "N", "M", "T"];
    let comparisons = conditions
        .iter()
        .flat_map(Expression::conjuncts)
        .collect_vec();
    let occurrences = |name: &str| {
        comparisons
            .iter()
            .filter(|comparison| comparison.free_variables().contains(name))
            .count()
    };
    let mut found = Vec::new();
    for comparison in comparisons
        .iter()
        .filter(|comparison| comparison.free_variables().len() > 1)
    {
        let is_equation = matches!(comparison, Expression::Chain(_, rest) if matches!(rest[..], [(Operator::Equal, _)]));
        for side in comparison.operands() {
            if let Expression::Variable(name) = side
                && (USUAL.contains(&name.as_str()) || is_equation && occurrences(name) == 1)
            {
                found.push(name.clone());
            }
        }
    }
    found.into_iter().sorted().dedup().collect()
}

/// What an input describes.
pub(crate) enum Subject {
    Polytope(Polytope),
    /// With parameters, or with conditions of other kinds.
    Set(IntegerSet),
}

fn parsed(text: &str) -> Result<Vec<Expression>> {
    parse_conditions(&with_products(text), Default::default(), Dialect::default())
}

/// An error in the syntax of one of the texts, with the place marked.
fn pointed_at(texts: &[String], error: Error) -> Error {
    let faulty = texts
        .iter()
        .find(|text| parsed(text).is_err_and(|own| own == error));
    faulty
        .into_iter()
        .fold(error, |error, text| point_at(&with_products(text), error))
}

impl PolytopeInput {
    fn conditions(&self) -> Vec<Expression> {
        let Self::Conditions(texts) = self else {
            return Vec::new();
        };
        texts
            .iter()
            .flat_map(|text| parsed(text))
            .flatten()
            .collect()
    }

    /// See [`Request::readings`](crate::request::Request::readings). With `offers_parameters`, a variable that looks like a
    /// parameter and is none of these is named.
    pub(crate) fn readings(&self, parameters: &[&String], offers_parameters: bool) -> Vec<String> {
        let Self::Conditions(texts) = self else {
            return Vec::new();
        };
        let forgotten = likely_parameters(&self.conditions())
            .into_iter()
            .filter(|name| offers_parameters && !parameters.contains(&name));
        let summed = forgotten.map(|name| format!("`{name}` is a coordinate like the others, so all its values are counted; for a formula in it, give --parameters {name}"));
        let texts = texts
            .iter()
            .filter(|text| parsed(text).is_ok())
            .map(|text| with_products(text))
            .collect_vec();
        readings_of(&texts, Dialect::default())
            .into_iter()
            .chain(summed)
            .collect()
    }

    /// What to suggest if the set is unbounded.
    pub(crate) fn advice_if_unbounded(&self) -> Option<String> {
        let conditions = self.conditions();
        let last = conditions
            .iter()
            .flat_map(Expression::free_variables)
            .sorted()
            .dedup()
            .skip(1)
            .last();
        let likely =
            Some(likely_parameters(&conditions).join(",")).filter(|names| !names.is_empty());
        likely.or(last.map(String::from)).map(|names| {
            format!("for a formula in some of the variables, name them, as in --parameters {names}")
        })
    }

    /// The set, and what the user should know about how it was read.
    pub(crate) fn read_set(self) -> Result<(Subject, Vec<String>)> {
        let subject = match self {
            Self::None => {
                return Err(invalid(
                    "give a polytope: a file, vertices such as 0,0 7,0 2,5, or linear conditions",
                ));
            }
            Self::File {
                name,
                text,
                has_vertices,
            } => {
                let has_vertices =
                    has_vertices || name.ends_with(".vrep") || name.contains(".vrep.");
                let file =
                    PolytopeFile::read(&text, has_vertices).map_err(|error| error.within(&name))?;
                let subject = match file.parameters() {
                    [] => Subject::Polytope(file.polytope().clone()),
                    parameters => Subject::Set(
                        IntegerSet::of_polytope(file.polytope())?.with_parameters(parameters)?,
                    ),
                };
                return Ok((subject, file.notes().into()));
            }
            Self::Vertices(points) => Subject::Polytope(Polytope::from_vertices(points)?),
            Self::Rows([inequalities, equations]) => {
                Subject::Polytope(Polytope::from_rows(inequalities, equations)?)
            }
            Self::Conditions(texts) => match Polytope::from_conditions(&texts) {
                Ok(polytope) => Subject::Polytope(polytope),
                Err(error)
                    if matches!(
                        error.kind(),
                        ErrorKind::Limit | ErrorKind::Estimate | ErrorKind::Cancelled
                    ) =>
                {
                    return Err(error);
                }
                Err(_) => Subject::Set(
                    IntegerSet::from_conditions(&texts)
                        .map_err(|error| pointed_at(&texts, error))?,
                ),
            },
        };
        Ok((subject, Vec::new()))
    }

    /// The same for an input that must be a polytope.
    pub(crate) fn read(self) -> Result<(Polytope, Vec<String>)> {
        if let Self::Conditions(texts) = &self {
            return Ok((
                Polytope::from_conditions(texts).map_err(|error| pointed_at(texts, error))?,
                Vec::new(),
            ));
        }
        match self.read_set()? {
            (Subject::Polytope(polytope), notes) => Ok((polytope, notes)),
            _ => Err(invalid(
                "the file has parameters, so it is not a single polytope; `count` gives its formula",
            )),
        }
    }
}
