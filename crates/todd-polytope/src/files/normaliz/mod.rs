//! The files of Normaliz. In their rows the constant comes last.

use itertools::Itertools;
use num_traits::{One, Zero};
use todd_arith::Result;
use todd_arith::integer::from_compact;
use todd_arith::linear::{Int, Vector, dot, unit};
use todd_arith::rational::Exact;
use todd_arith::runtime::invalid;

use super::PolytopeFile;
use super::matrices::Matrix;
use super::scanner::Scanner;
use crate::description::Generators;
use crate::geometry::Geometry;
use crate::polytope::{Description, Polytope, Rows, check_variables, integral};

/// The kinds of input that are supported, with how many more columns they have than the space has dimensions.
const MATRICES: [(&str, isize); 10] = [
    ("inequalities", 0),
    ("hyperplanes", 0),
    ("strict_inequalities", 0),
    ("equations", 0),
    ("cone", 0),
    ("integral_closure", 0),
    ("polytope", -1),
    ("vertices", 1),
    ("inhom_inequalities", 1),
    ("inhom_equations", 1),
];
const VECTORS: [&str; 4] = ["signs", "strict_signs", "grading", "dehomogenization"];

/// Options with one number, and with none, that leave the set as it is.
const WITH_A_NUMBER: [&str; 6] = [
    "nr_coeff_quasipol",
    "expansion_degree",
    "face_codim_bound",
    "decimal_digits",
    "block_size_hollow_tri",
    "autom_codim_bound_vectors",
];
const HARMLESS: [&str; 4] = ["convert_equations", "verbose", "polynomial_verbose", "no_coord_transf"];

/// Goals under which the grading is taken as it is given.
const AS_GIVEN: [&str; 4] = ["LatticePoints", "NumberLatticePoints", "NoGradingDenom", "EhrhartSeries"];

/// Whether a word shows that a file is one of Normaliz.
pub(super) fn is_keyword(word: &str) -> bool {
    let others = [
        "amb_space",
        "congruences",
        "inhom_congruences",
        "normalization",
        "lattice",
        "cone_and_lattice",
        "lattice_ideal",
        "rees_algebra",
    ];
    MATRICES.iter().any(|(name, _)| *name == word) || VECTORS.contains(&word) || others.contains(&word)
}

/// What a file has said so far. Rows and generators have their constant or denominator first.
#[derive(Default)]
struct Input {
    dimension: Option<usize>,
    rows: Rows,
    generators: Option<Vec<Vector>>,
    grading: Option<Vec<Exact>>,
    is_inhomogeneous: bool,
    /// Until an inequality or a generator says otherwise, no coordinate is negative.
    is_signed: bool,
    has_vertices: bool,
    is_dehomogenized: bool,
    is_grading_as_given: bool,
    /// Words that need the dimension, which may come later.
    is_nonnegative: bool,
    has_total_degree: bool,
}

fn unsupported(scanner: &Scanner, word: &str) -> todd_arith::Error {
    scanner.error(format!("`{word:.40}` is not supported, and may change the count"))
}

/// The text with each comment blanked out but for its line breaks.
fn without_comments(text: &str) -> Result<String> {
    let mut plain = String::new();
    let mut rest = text;
    while let Some((before, after)) = rest.split_once("/*") {
        let (comment, after) = after.split_once("*/").ok_or_else(|| invalid("a comment is not closed"))?;
        plain.extend([before, " "].into_iter().chain(comment.matches('\n')));
        rest = after;
    }
    Ok(plain + rest)
}

impl Input {
    fn width(&self, more: isize) -> Option<usize> {
        self.dimension.map(|dimension| dimension.saturating_add_signed(more))
    }

    fn add(&mut self, kind: &str, matrix: Matrix, scanner: &Scanner) -> Result<()> {
        let more = MATRICES.iter().find(|(name, _)| *name == kind).map(|(_, more)| *more);
        let more = more.or(VECTORS.contains(&kind).then_some(0)).ok_or_else(|| unsupported(scanner, kind))?;
        if VECTORS.contains(&kind) && matrix.len() != 1 {
            return Err(scanner.error(format!("`{kind}` must be one row")));
        }
        self.is_inhomogeneous |= more > 0 || kind.starts_with("strict");
        self.is_signed |= !kind.ends_with("equations") && !["grading", "dehomogenization"].contains(&kind);
        if ["cone", "integral_closure", "polytope", "vertices"].contains(&kind) {
            self.generators.get_or_insert_default();
            self.has_vertices |= kind == "vertices";
        }
        for row in matrix {
            let dimension =
                *self.dimension.get_or_insert(check_variables(row.len().saturating_add_signed(-more))?);
            if row.len() as isize != dimension as isize + more || dimension == 0 {
                return Err(scanner.error(format!(
                    "a row of `{kind}` has {} entries, which does not fit the dimension {dimension}",
                    row.len()
                )));
            }
            self.add_row(kind, row, scanner)?;
        }
        Ok(())
    }

    fn add_row(&mut self, kind: &str, mut row: Vec<Exact>, scanner: &Scanner) -> Result<()> {
        let first = match kind {
            "grading" | "dehomogenization" => {
                if kind != "grading" || !self.is_dehomogenized {
                    self.grading = Some(row);
                }
                self.is_dehomogenized |= kind != "grading";
                return Ok(());
            }
            "signs" | "strict_signs" => {
                for (k, sign) in row.iter().enumerate().filter(|(_, sign)| !sign.is_zero()) {
                    if !sign.abs().is_one() {
                        return Err(scanner.error("a sign is -1, 0 or 1"));
                    }
                    let single =
                        (0..row.len()).map(|at| if at == k { sign.clone() } else { Exact::zero() }).collect();
                    self.add_row(
                        if kind == "signs" { "inequalities" } else { "strict_inequalities" },
                        single,
                        scanner,
                    )?;
                }
                return Ok(());
            }
            "polytope" => {
                row.push(Exact::one());
                self.grading = Some((1..=row.len()).map(|k| i32::from(k == row.len()).into()).collect());
                self.is_grading_as_given = true;
                Exact::zero()
            }
            "vertices" => row
                .pop()
                .filter(|bottom| *bottom > Exact::zero())
                .ok_or_else(|| scanner.error("the denominator of a vertex must be positive"))?,
            "inhom_inequalities" | "inhom_equations" => row.pop().unwrap_or_default(),
            "strict_inequalities" => -Exact::one(),
            _ => Exact::zero(),
        };
        let list = match kind {
            "equations" | "inhom_equations" => &mut self.rows.equations,
            "cone" | "integral_closure" | "polytope" | "vertices" => self.generators.get_or_insert_default(),
            _ => &mut self.rows.inequalities,
        };
        list.push(integral(&[vec![first], row].concat())?);
        Ok(())
    }

    fn read_constraints(&mut self, scanner: &mut Scanner, is_homogeneous: bool) -> Result<()> {
        let width = self
            .width(-isize::from(is_homogeneous))
            .ok_or_else(|| scanner.error("constraints need a number after `amb_space`"))?;
        let count = scanner.count("the number of constraints")?;
        let is_symbolic = scanner.takes("symbolic");
        for _ in 0..count {
            let (mut row, relation, right) = if is_symbolic {
                scanner.symbolic_constraint(width)?
            } else {
                scanner.tabular_constraint(width)?
            };
            let is_strict = ["<", ">"].contains(&relation);
            if relation == "~" || (is_strict && is_homogeneous) {
                return Err(unsupported(scanner, relation));
            }
            row.push(-right);
            if relation.starts_with('<') {
                row = row.into_iter().map(|entry| -entry).collect();
            }
            row[width] = &row[width] - Exact::from(i32::from(is_strict));
            let has_constant = !is_homogeneous && (is_strict || !row[width].is_zero());
            row.truncate(width + usize::from(is_homogeneous || has_constant));
            let kinds = if relation == "=" {
                ["equations", "inhom_equations"]
            } else {
                ["inequalities", "inhom_inequalities"]
            };
            self.add(kinds[usize::from(has_constant)], vec![row], scanner)?;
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
            "constraints" | "hom_constraints" => self.read_constraints(scanner, word != "constraints")?,
            "nonnegative" => self.is_nonnegative = true,
            "total_degree" => self.has_total_degree = true,
            "no_pos_orth_def" => self.is_signed = true,
            // A polynomial is for Normaliz's integrals and weighted series.
            "polynomial" => scanner.rest = scanner.rest.split_once(';').map_or("", |(_, rest)| rest),
            _ if WITH_A_NUMBER.contains(&word) => drop(scanner.number()?),
            _ if HARMLESS.contains(&word) => {}
            _ if word.starts_with(|c: char| c.is_ascii_uppercase()) && !word.contains('_') => {
                self.is_grading_as_given |= AS_GIVEN.contains(&word)
            }
            _ if VECTORS.contains(&word) => self.add(word, vec![scanner.vector(self.dimension)?], scanner)?,
            _ if word.starts_with(char::is_alphabetic) => {
                let (_, more) = MATRICES
                    .iter()
                    .find(|(name, _)| *name == word)
                    .ok_or_else(|| unsupported(scanner, word))?;
                self.add(word, scanner.matrix(self.width(*more))?, scanner)?;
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
        let kind = scanner.next().ok_or_else(|| scanner.expected("the kind of the matrix", None))?;
        self.add(kind, matrix, scanner)
    }

    /// The set itself if the input is inhomogeneous, and else the slice of the cone at the grading 1.
    fn polytope(mut self) -> Result<Polytope> {
        let n = self.dimension.filter(|&n| n > 0).ok_or_else(|| invalid("the file gives no dimension"))?;
        if self.is_nonnegative || !self.is_signed {
            self.rows.inequalities.extend((1..=n).map(|k| unit(n + 1, k)));
        }
        if self.is_inhomogeneous {
            if self.is_dehomogenized {
                return Err(invalid("`dehomogenization` does not go with inhomogeneous input"));
            }
            self.generators
                .iter_mut()
                .filter(|_| !self.has_vertices)
                .for_each(|generators| generators.push(unit(n + 1, 0)));
            return Polytope::new(n, joined(n, self.generators, self.rows)?);
        }
        let grading = self.grading.or(self.has_total_degree.then(|| vec![Exact::one(); n]));
        let grading = grading.ok_or_else(|| {
            invalid("the input is a cone, so it needs a `grading`, whose slice at 1 is the polytope")
        })?;
        let level = integral(&[vec![-Exact::one()], grading].concat())?;
        // A generator g meets the slice at g/grading(g).
        for generator in self.generators.iter_mut().flatten() {
            let degree = dot(&level[1..], &generator[1..]);
            if degree < Int::ZERO {
                return Err(invalid("the grading is negative on a generator"));
            }
            *generator = todd_arith::linear::primitive(
                [degree].into_iter().chain(generator[1..].iter().map(|entry| entry * -&level[0])).collect(),
            );
        }
        self.rows.equations.extend(self.generators.is_none().then(|| level.clone()));
        let mut description = joined(n, self.generators, self.rows)?;
        // If the grading is the last coordinate, that is no coordinate of the polytope.
        let is_last = n > 1 && level[1..] == unit(n, n - 1) && level[0] == Int::NEG_ONE;
        match &mut description {
            Description::Points(points) if is_last => points.iter_mut().for_each(|point| point.truncate(n)),
            Description::Rows(rows) if is_last => {
                rows.inequalities.iter_mut().chain(&mut rows.equations).for_each(|row| {
                    let last = row.pop().unwrap_or_default();
                    row[0] += last;
                })
            }
            _ => {}
        }
        Polytope::new(n - usize::from(is_last), description)
    }
}

/// The intersection of what the generators span with the rows.
fn joined(n: usize, generators: Option<Vec<Vector>>, mut rows: Rows) -> Result<Description> {
    match generators {
        Some(points) if rows == Rows::default() => return Ok(Description::Points(points)),
        Some(points) => {
            let dual = Generators::of(n + 1, &[], &points)?;
            rows.inequalities.extend(dual.rays.iter().map(|ray| ray.vector().clone()));
            rows.equations.extend(dual.lines);
        }
        None => {}
    }
    Ok(Description::Rows(rows))
}

pub(super) fn read(text: &str) -> Result<PolytopeFile> {
    let text = without_comments(text)?;
    let mut scanner = Scanner::new(&text);
    let mut input = Input::default();
    let is_old = scanner.peek().is_some_and(|word| word.parse::<u64>().is_ok());
    while let Some(word) = scanner.peek() {
        if is_old && !word.starts_with(char::is_alphabetic) {
            input.read_old_matrix(&mut scanner)?;
        } else {
            scanner.next();
            input.read_word(word, &mut scanner)?;
        }
    }
    let has_grading = !input.is_inhomogeneous && !input.is_dehomogenized;
    let is_as_given = input.is_grading_as_given;
    let polytope = input.polytope()?;
    // The gcd of the grading on the lattice of the cone is the least t for which the space of tP has a lattice point.
    let geometry = if has_grading { Geometry::new(&polytope)? } else { None };
    let Some(gcd) = geometry.map(|geometry| from_compact(geometry.step())).filter(|gcd| !gcd.is_one()) else {
        return Ok(PolytopeFile { polytope, notes: Vec::new() });
    };
    let start = format!("the grading has the gcd {gcd} on the lattice of the cone");
    Ok(match is_as_given {
        true => PolytopeFile {
            polytope,
            notes: vec![format!("{start}; it is taken as given, as Normaliz does with these goals")],
        },
        false => PolytopeFile {
            polytope: polytope.dilated(&gcd.into())?,
            notes: vec![format!(
                "{start}, and is divided by that, as Normaliz does unless the goal is LatticePoints"
            )],
        },
    })
}
