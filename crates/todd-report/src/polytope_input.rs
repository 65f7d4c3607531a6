//! The ways in which a request names a polytope.

use todd_arith::runtime::invalid;
use todd_arith::{BigRational, Result};
use todd_poly::notation::{Dialect, parse_conditions};
use todd_polytope::{Polytope, PolytopeFile};

use crate::verify::request::point_at;

/// A polytope as it was given, not yet read.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum PolytopeInput {
    /// None was given.
    #[default]
    None,
    /// A file of LattE, cdd or Normaliz.
    File {
        /// Its name, for errors. One that ends in `.vrep` says that it holds vertices.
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

impl PolytopeInput {
    /// The polytope, and what the user should know about how it was read.
    pub(crate) fn read(self) -> Result<(Polytope, Vec<String>)> {
        let polytope = match self {
            Self::None => {
                return Err(invalid(
                    "give a polytope: a file, vertices such as 0,0 7,0 2,5, or linear conditions",
                ));
            }
            Self::File { name, text, has_vertices } => {
                let file = PolytopeFile::read(&text, has_vertices || name.ends_with(".vrep"))
                    .map_err(|error| error.within(&name))?;
                return Ok((file.polytope().clone(), file.notes().into()));
            }
            Self::Vertices(points) => Polytope::from_vertices(points)?,
            Self::Rows([inequalities, equations]) => Polytope::from_rows(inequalities, equations)?,
            Self::Conditions(texts) => Polytope::from_conditions(&texts).map_err(|error| {
                let faulty = texts
                    .iter()
                    .find(|text| parse_conditions(text, Default::default(), Dialect::default()).is_err());
                faulty.into_iter().fold(error, |error, text| point_at(text, error))
            })?,
        };
        Ok((polytope, Vec::new()))
    }
}
