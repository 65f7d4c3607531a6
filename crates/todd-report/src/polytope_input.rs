//! The ways in which a request names a polytope.

use itertools::Itertools;
use todd_arith::runtime::invalid;
use todd_arith::{BigRational, Result};
use todd_poly::notation::{Dialect, parse_conditions};
use todd_poly::{Expression, Operator};
use todd_polytope::{Polytope, PolytopeFile};

use crate::request::readings_of;
use crate::verify::request::point_at;

/// A polytope as it was given, not yet read.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum PolytopeInput {
    /// None was given.
    #[default]
    None,
    /// A file of LattE, cdd or Normaliz.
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
    /// Linear conditions in the notation.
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

impl PolytopeInput {
    /// See [`Request::readings`](crate::request::Request::readings).
    pub(crate) fn readings(&self) -> Vec<String> {
        let Self::Conditions(texts) = self else {
            return Vec::new();
        };
        let conditions = texts
            .iter()
            .flat_map(|text| parse_conditions(text, Default::default(), Dialect::default()))
            .flatten();
        let summed = likely_parameters(&conditions.collect::<Vec<_>>()).into_iter().map(|name| {
        format!("`{name}` is a coordinate like the others, so all its values are counted; for one value, put a number in its place")
    });
        readings_of(texts, Dialect::default())
            .into_iter()
            .chain(summed)
            .collect()
    }

    /// The polytope, and what the user should know about how it was read.
    pub(crate) fn read(self) -> Result<(Polytope, Vec<String>)> {
        let polytope = match self {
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
                let file = PolytopeFile::read(
                    &text,
                    has_vertices || name.ends_with(".vrep") || name.contains(".vrep."),
                )
                .map_err(|error| error.within(&name))?;
                return Ok((file.polytope().clone(), file.notes().into()));
            }
            Self::Vertices(points) => Polytope::from_vertices(points)?,
            Self::Rows([inequalities, equations]) => Polytope::from_rows(inequalities, equations)?,
            Self::Conditions(texts) => Polytope::from_conditions(&texts).map_err(|error| {
                let faulty = texts.iter().find(|text| {
                    parse_conditions(text, Default::default(), Dialect::default()).is_err()
                });
                faulty
                    .into_iter()
                    .fold(error, |error, text| point_at(text, error))
            })?,
        };
        Ok((polytope, Vec::new()))
    }
}
