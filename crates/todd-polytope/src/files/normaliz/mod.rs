//! The files of Normaliz: a stream of words, which are blocks of input and goals.

mod input;
mod matrices;

use itertools::Itertools;
use num_traits::{One, Zero};
use todd_arith::linear::primitive;
use todd_arith::rational::Exact;
use todd_arith::runtime::invalid;
use todd_arith::{Error, Result};

use self::input::{Input, integers};
use self::matrices::{Constraint, Matrix};
use super::PolytopeFile;
use super::scanner::Scanner;
use crate::polytope::{check_variables, integral};

/// The kinds of matrices that are supported, with how many more columns they have than the space has dimensions.
const MATRICES: [(&str, isize); 19] = [
    ("inequalities", 0),
    ("hyperplanes", 0),
    ("strict_inequalities", 0),
    ("excluded_faces", 0),
    ("equations", 0),
    ("congruences", 1),
    ("cone", 0),
    ("integral_closure", 0),
    ("cone_and_lattice", 0),
    ("normalization", 0),
    ("subspace", 0),
    ("lattice", 0),
    ("saturation", 0),
    ("polytope", -1),
    ("vertices", 1),
    ("inhom_inequalities", 1),
    ("inhom_excluded_faces", 1),
    ("inhom_equations", 1),
    ("inhom_congruences", 2),
];

const VECTORS: [&str; 5] = [
    "signs",
    "strict_signs",
    "grading",
    "dehomogenization",
    "offset",
];

/// The blocks that generate a cone or a polyhedron.
const GENERATORS: [&str; 7] = [
    "cone",
    "integral_closure",
    "cone_and_lattice",
    "normalization",
    "subspace",
    "polytope",
    "vertices",
];

/// Options with one number, and with none, that leave the set as it is.
const WITH_A_NUMBER: [&str; 9] = [
    "nr_coeff_quasipol",
    "expansion_degree",
    "face_codim_bound",
    "decimal_digits",
    "block_size_hollow_tri",
    "autom_codim_bound_vectors",
    "parallel_threads",
    "gb_degree_bound",
    "gb_min_degree",
];
const HARMLESS: [&str; 6] = [
    "convert_equations",
    "verbose",
    "polynomial_verbose",
    "no_coord_transf",
    "write_lp_file",
    "list_polynomials",
];

/// Goals under which the grading is taken as it is given.
const AS_GIVEN: [&str; 10] = [
    "LatticePoints",
    "NumberLatticePoints",
    "SingleLatticePoint",
    "NoGradingDenom",
    "Volume",
    "EuclideanVolume",
    "Integral",
    "EhrhartSeries",
    "EhrhartQuasiPolynomial",
    "WeightedEhrhartSeries",
];

/// Goals that list or count the points themselves.
const LISTING: [&str; 4] = [
    "LatticePoints",
    "NumberLatticePoints",
    "SingleLatticePoint",
    "Deg1Elements",
];

/// Whether a word shows that a file is one of Normaliz.
pub(super) fn is_keyword(word: &str) -> bool {
    more_columns(word).is_some() || ["amb_space", "lattice_ideal", "rees_algebra"].contains(&word)
}

/// How many more columns a block has than the space has dimensions; None if it is not supported.
fn more_columns(kind: &str) -> Option<isize> {
    let of_matrix = MATRICES
        .iter()
        .find(|(name, _)| *name == kind)
        .map(|(_, more)| *more);
    of_matrix.or(VECTORS.contains(&kind).then_some(0))
}

fn unsupported(scanner: &Scanner, word: &str) -> Error {
    scanner.error(format!(
        "`{word:.40}` is not supported, and may change the count"
    ))
}

/// The text with each comment blanked out but for its line breaks.
fn without_comments(text: &str) -> Result<String> {
    let mut plain = String::new();
    let mut rest = text;
    while let Some((before, after)) = rest.split_once("/*") {
        let (comment, after) = after
            .split_once("*/")
            .ok_or_else(|| invalid("a comment is not closed"))?;
        plain.extend([before, " "].into_iter().chain(comment.matches('\n')));
        rest = after;
    }
    Ok(plain + rest)
}

/// The row with this entry before it.
fn after(first: impl Into<Exact>, row: &[Exact]) -> Vec<Exact> {
    [&[first.into()], row].concat()
}

/// The row with its last entry first.
fn last_first(row: &[Exact]) -> Vec<Exact> {
    row.split_last()
        .map_or_else(Vec::new, |(last, rest)| after(last.clone(), rest))
}

impl Input {
    fn width(&self, more: isize) -> Option<usize> {
        self.dimension
            .map(|dimension| dimension.saturating_add_signed(more))
    }

    fn add(&mut self, kind: &str, matrix: Matrix, scanner: &Scanner) -> Result<()> {
        let more = more_columns(kind).ok_or_else(|| unsupported(scanner, kind))?;
        if VECTORS.contains(&kind) && matrix.len() != 1 {
            return Err(scanner.error(format!("`{kind}` must be one row")));
        }
        if matrix.is_empty() && GENERATORS.contains(&kind) {
            return Ok(());
        }
        self.is_inhomogeneous |= kind.starts_with("inhom")
            || kind.starts_with("strict")
            || ["vertices", "offset"].contains(&kind);
        self.is_signed |= GENERATORS.contains(&kind)
            || ["inequalities", "hyperplanes", "signs", "faces"]
                .iter()
                .any(|end| kind.ends_with(end));
        for row in matrix {
            let dimension = *self
                .dimension
                .get_or_insert(check_variables(row.len().saturating_add_signed(-more))?);
            if row.len() as isize != dimension as isize + more || dimension == 0 {
                return Err(scanner.error(format!(
                    "a row of `{kind}` has {} entries, which does not fit the dimension {dimension}",
                    row.len()
                )));
            }
            self.add_row(kind, row)
                .map_err(|error| scanner.error(&error).of_kind(error.kind()))?;
        }
        Ok(())
    }

    fn add_row(&mut self, kind: &str, row: Vec<Exact>) -> Result<()> {
        let (before_last, last) = (
            &row[..row.len().saturating_sub(1)],
            row.last().cloned().unwrap_or_default(),
        );
        match kind {
            "inequalities" | "hyperplanes" => {
                self.rows.inequalities.push(integral(&after(0, &row))?)
            }
            "strict_inequalities" => self.rows.inequalities.push(integral(&after(-1, &row))?),
            "inhom_inequalities" => self.rows.inequalities.push(integral(&last_first(&row))?),
            "signs" => self.add_signs(&row, "inequalities")?,
            "strict_signs" => self.add_signs(&row, "strict_inequalities")?,
            "excluded_faces" => self.excluded_faces.push(integral(&after(0, &row))?),
            "inhom_excluded_faces" => self.excluded_faces.push(integral(&last_first(&row))?),
            "equations" => self.rows.equations.push(integral(&after(0, &row))?),
            "inhom_equations" => self.rows.equations.push(integral(&last_first(&row))?),
            "congruences" => self.add_congruence(&after(0, before_last), &last)?,
            "inhom_congruences" => self.add_congruence(&last_first(before_last), &last)?,
            "lattice" => self.lattice.push(integers(&after(0, &row))?),
            "saturation" => self.saturation.push(integral(&after(0, &row))?),
            "offset" => self.offset = Some(integers(&after(1, &row))?),
            "cone_and_lattice" | "normalization" => {
                let generator = integers(&after(0, &row))?;
                self.generators.push(primitive(generator.clone()));
                self.lattice.push(generator);
            }
            "subspace" => {
                let line = integral(&after(0, &row))?;
                self.generators
                    .extend([line.iter().map(|entry| -entry).collect(), line]);
            }
            "vertices" if last <= Exact::zero() => {
                return Err(invalid("the denominator of a vertex must be positive"));
            }
            "vertices" => self.generators.push(integral(&last_first(&row))?),
            "polytope" => {
                self.generators
                    .push(integral(&[after(0, &row), vec![Exact::one()]].concat())?);
                self.grading = Some(
                    (0..=row.len())
                        .map(|k| i32::from(k == row.len()).into())
                        .collect(),
                );
                self.is_grading_as_given = true;
            }
            "grading" => self.grading = Some(row),
            "dehomogenization" => self.dehomogenization = Some(row),
            _ => self.generators.push(integral(&after(0, &row))?),
        }
        Ok(())
    }

    /// Adds a row of this kind for each sign that is not 0.
    fn add_signs(&mut self, signs: &[Exact], kind: &str) -> Result<()> {
        for (k, sign) in signs.iter().enumerate().filter(|(_, sign)| !sign.is_zero()) {
            if !sign.abs().is_one() {
                return Err(invalid("a sign is -1, 0 or 1"));
            }
            let mut row = vec![Exact::zero(); signs.len()];
            row[k] = sign.clone();
            self.add_row(kind, row)?;
        }
        Ok(())
    }

    /// In a homogeneous constraint the right side is the coefficient of the last variable.
    fn add_constraint(
        &mut self,
        constraint: Constraint,
        is_homogeneous: bool,
        scanner: &Scanner,
    ) -> Result<()> {
        let Constraint {
            left: mut row,
            relation,
            right,
            modulus,
        } = constraint;
        let is_strict = ["<", ">"].contains(&relation);
        if is_strict && is_homogeneous {
            return Err(unsupported(scanner, relation));
        }
        let mut constant = -right;
        if relation.starts_with('<') {
            row = row.into_iter().map(|entry| -entry).collect();
            constant = -constant;
        }
        constant = constant - Exact::from(i32::from(is_strict));
        let is_inhomogeneous = !is_homogeneous && (is_strict || !constant.is_zero());
        row.extend((is_homogeneous || is_inhomogeneous).then_some(constant));
        row.extend(modulus);
        let kind = match relation {
            "=" => "equations",
            "~" => "congruences",
            _ => "inequalities",
        };
        self.add(
            &format!("{}{kind}", if is_inhomogeneous { "inhom_" } else { "" }),
            vec![row],
            scanner,
        )
    }

    fn read_constraints(&mut self, scanner: &mut Scanner, word: &str) -> Result<()> {
        let is_homogeneous = word == "hom_constraints";
        let width = self
            .width(-isize::from(is_homogeneous))
            .ok_or_else(|| scanner.error("constraints need a number after `amb_space`"))?;
        let count = scanner.count("the number of constraints")?;
        let is_symbolic = scanner.takes("symbolic");
        for _ in 0..count {
            let constraint = if is_symbolic {
                scanner.symbolic_constraint(width)?
            } else {
                scanner.tabular_constraint(width)?
            };
            self.add_constraint(constraint, is_homogeneous, scanner)?;
        }
        Ok(())
    }

    fn read_word(&mut self, word: &str, scanner: &mut Scanner) -> Result<()> {
        match word {
            "amb_space" if self.dimension.is_some() => {
                return Err(scanner.error("`amb_space` must come first, and once"));
            }
            "amb_space" if scanner.takes("auto") => {}
            "amb_space" => self.dimension = Some(check_variables(scanner.count("the dimension")?)?),
            "constraints" | "hom_constraints" => self.read_constraints(scanner, word)?,
            "nonnegative" => self.is_nonnegative = true,
            "total_degree" => self.has_total_degree = true,
            "no_pos_orth_def" => self.is_signed = true,
            // A polynomial is for Normaliz's integrals and weighted series.
            "polynomial" => {
                scanner.rest = scanner.rest.split_once(';').map_or("", |(_, rest)| rest)
            }
            _ if WITH_A_NUMBER.contains(&word) => drop(scanner.number()?),
            _ if HARMLESS.contains(&word) => {}
            _ if word.starts_with(|c: char| c.is_ascii_uppercase()) && !word.contains('_') => {
                self.is_grading_as_given |= AS_GIVEN.contains(&word);
                self.lists_points |= LISTING.contains(&word);
            }
            _ if VECTORS.contains(&word) => {
                self.add(word, vec![scanner.vector(self.dimension)?], scanner)?
            }
            _ if word.starts_with(char::is_alphabetic) => {
                let more = more_columns(word).ok_or_else(|| unsupported(scanner, word))?;
                self.add(word, scanner.matrix(self.width(more))?, scanner)?;
            }
            _ => return Err(scanner.expected("a kind of input or a goal", Some(word))),
        }
        Ok(())
    }

    /// In the old syntax a matrix has its size before it, and its kind after it.
    fn read_old_matrix(&mut self, scanner: &mut Scanner) -> Result<()> {
        let count = scanner.count("the number of rows")?;
        let columns = scanner.count("the number of columns")?;
        let matrix = (0..count).map(|_| scanner.numbers(columns)).try_collect()?;
        let kind = scanner
            .next()
            .ok_or_else(|| scanner.expected("the kind of the matrix", None))?;
        self.add(kind, matrix, scanner)
    }
}

pub(super) fn read(text: &str) -> Result<PolytopeFile> {
    let text = without_comments(text)?;
    let mut scanner = Scanner::new(&text);
    let mut input = Input::default();
    let is_old = scanner.sees_count();
    while let Some(word) = scanner.peek() {
        if is_old && !word.starts_with(char::is_alphabetic) {
            input.read_old_matrix(&mut scanner)?;
        } else {
            scanner.next();
            input.read_word(word, &mut scanner)?;
        }
    }
    input.into_file()
}
