//! The files of LattE, cdd, Normaliz and PolyLib.

mod cdd;
mod normaliz;
mod polylib;
mod scanner;
mod tables;

use todd_arith::runtime::invalid;
use todd_arith::{Error, Result};

use crate::Polytope;

/// A polytope that was read from a file.
///
/// ```
/// use todd_polytope::{Counter, PolytopeFile};
///
/// let file = PolytopeFile::read("3 3\n0 1 0\n0 0 1\n100 -3 -5\n", false)?;
/// assert_eq!(Counter::new().count(file.polytope())?.to_string(), "364");
/// # Ok::<(), todd_polytope::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PolytopeFile {
    polytope: Polytope,
    parameters: Vec<String>,
    notes: Vec<String>,
}

fn not_of_latte() -> Error {
    invalid("the option for vertices applies only to LattE files, and this file has another format")
}

impl PolytopeFile {
    /// Reads a file of LattE, cdd, Normaliz or PolyLib, which its content tells apart. Nothing in a file of LattE says whether
    /// its rows are vertices, so `has_vertices` does.
    ///
    /// # Errors
    /// With the line, if the text is no such file or has something that is not supported and would change the count.
    pub fn read(text: &str, has_vertices: bool) -> Result<Self> {
        let text = text
            .trim_start_matches('\u{feff}')
            .replace("\r\n", "\n")
            .replace('\r', "\n");
        let of_polylib = polylib::File::new(&text).filter(|_| !has_vertices);
        let read_polylib = |file: polylib::File| {
            file.read().map(|(polytope, parameters)| Self {
                polytope,
                parameters,
                notes: Vec::new(),
            })
        };
        let of_polylib = match of_polylib {
            Some(file) if file.has_context() => return read_polylib(file),
            other => other.filter(polylib::File::is_bare),
        };
        let has_word = |test: &dyn Fn(&str) -> bool| {
            text.split(|c: char| c.is_whitespace() || c == '[')
                .any(test)
        };
        if !has_word(&|word| word == "amb_space") && cdd::has_table(&text) {
            return cdd::read(&text, has_vertices);
        }
        if has_word(&normaliz::is_keyword) {
            return if has_vertices {
                Err(not_of_latte())
            } else {
                normaliz::read(&text)
            };
        }
        let other_reading = "the file is read as LattE's, with the constants first; if it is PolyLib's, with the constants last, end it with the line `0 2`";
        match (tables::latte(&text, has_vertices), of_polylib) {
            (Err(_), Some(file)) => read_polylib(file),
            (polytope, other) => Ok(Self {
                polytope: polytope?,
                parameters: Vec::new(),
                notes: Vec::from_iter(other.map(|_| other_reading.into())),
            }),
        }
    }

    /// The variables of the [`polytope`](Self::polytope) that the file names as parameters, in its order.
    pub fn parameters(&self) -> &[String] {
        &self.parameters
    }

    /// The polytope.
    pub fn polytope(&self) -> &Polytope {
        &self.polytope
    }

    /// Which reading was taken, where the file has two.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}
