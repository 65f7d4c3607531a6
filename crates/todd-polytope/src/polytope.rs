//! A polytope as it was given.

use itertools::Itertools;
use num_traits::{One, Signed};
use todd_arith::integer::to_compact;
use todd_arith::linear::{Int, Vector, bits, content, dot, floor_div, primitive, unit};
use todd_arith::rational::{Exact, over_one_denominator};
use todd_arith::runtime::{invalid, limit};
use todd_arith::{BigRational, Result};
use todd_series::double_description::Generators;

pub(crate) const MAX_VARIABLES: usize = 200;
pub(crate) const MAX_ROWS: usize = 100_000;
pub(crate) const MAX_DIGITS: usize = 10_000;

/// Rows (b, a₁, …, aₙ) of integers.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Rows {
    /// b + a·x ≥ 0.
    pub(crate) inequalities: Vec<Vector>,
    /// b + a·x > 0.
    pub(crate) strict: Vec<Vector>,
    /// b + a·x = 0.
    pub(crate) equations: Vec<Vector>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Description {
    Rows(Rows),
    /// (d, v₁, …, vₙ) is the point v/d, or for d = 0 a direction in which the set is unbounded.
    Points(Vec<Vector>),
}

/// b + a·x ≡ 0 modulo a positive integer, for the row (b, a₁, …, aₙ). In t times the polytope, b is multiplied by t.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Congruence {
    pub(crate) row: Vector,
    pub(crate) modulus: Int,
}

/// A convex set given by linear conditions or as a convex hull, with rational data.
///
/// It may be flat or empty, and may have redundant rows or points. That it is bounded is found when it is used.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Polytope {
    pub(crate) variables: Vec<String>,
    pub(crate) description: Description,
    /// Only the integer points that meet these are its lattice points.
    pub(crate) congruences: Vec<Congruence>,
}

/// The primitive integer vector in the direction of these fractions.
pub(crate) fn integral(row: &[Exact]) -> Result<Vector> {
    let entries = match row.iter().all(Exact::is_integer) {
        true => row.iter().map(|entry| to_compact(entry.numer())).collect(),
        false => over_one_denominator(row)?
            .0
            .iter()
            .map(to_compact)
            .collect(),
    };
    Ok(primitive(entries))
}

fn read_rows<T: Into<BigRational>>(
    rows: impl IntoIterator<Item = impl IntoIterator<Item = T>>,
    first: Option<Exact>,
) -> Result<Vec<Vector>> {
    let read = |entry: T| Exact::checked(&entry.into());
    rows.into_iter()
        .map(|row| {
            integral(
                &first
                    .clone()
                    .map(Ok)
                    .into_iter()
                    .chain(row.into_iter().map(read))
                    .collect::<Result<Vec<_>>>()?,
            )
        })
        .collect()
}

pub(crate) fn check_variables(count: usize) -> Result<usize> {
    if count > MAX_VARIABLES {
        Err(limit(format!(
            "{count} variables exceed the limit of {MAX_VARIABLES}"
        )))
    } else {
        Ok(count)
    }
}

impl Rows {
    /// The facets and the equations of the hull of some points and directions, which have this length.
    pub(crate) fn of_hull(points: &[Vector], length: usize) -> Result<Self> {
        let dual = Generators::of(length, &[], points)?;
        Ok(Self {
            inequalities: dual.rays.iter().map(|ray| ray.vector().clone()).collect(),
            strict: Vec::new(),
            equations: dual.lines,
        })
    }
}

impl Description {
    fn rows(&self) -> Vec<&Vector> {
        match self {
            Self::Rows(rows) => rows
                .inequalities
                .iter()
                .chain(&rows.strict)
                .chain(&rows.equations)
                .collect(),
            Self::Points(points) => points.iter().collect(),
        }
    }
}

impl Polytope {
    /// With the variables x1 … xn.
    pub(crate) fn new(n: usize, description: Description) -> Result<Self> {
        let rows = description.rows();
        if rows.len() > MAX_ROWS {
            return Err(limit(format!(
                "{} rows exceed the limit of {MAX_ROWS}",
                rows.len()
            )));
        }
        if rows.iter().any(|row| row.len() != n + 1) {
            return Err(invalid(
                "the rows or points do not all have the same number of entries",
            ));
        }
        if rows
            .iter()
            .copied()
            .flatten()
            .any(|entry| bits(entry) > MAX_DIGITS * 10 / 3)
        {
            return Err(limit(format!(
                "an entry exceeds the limit of {MAX_DIGITS} digits, once its row is cleared of fractions"
            )));
        }
        Ok(Self {
            variables: (1..=check_variables(n)?).map(|k| format!("x{k}")).collect(),
            description,
            congruences: Vec::new(),
        })
    }

    fn of(description: Description) -> Result<Self> {
        let width = description
            .rows()
            .first()
            .map(|row| row.len())
            .filter(|&width| width > 1);
        Self::new(
            width.ok_or_else(|| {
                invalid("a polytope needs a row or a point, with at least one coordinate")
            })? - 1,
            description,
        )
    }

    /// The set on which b + a·x is at least 0 for each row (b, a₁, …, aₙ) of `inequalities`, and 0 for each of `equations`.
    ///
    /// # Errors
    /// If there is no row, if their lengths differ, or over the limits.
    pub fn from_rows<T: Into<BigRational>, Row: IntoIterator<Item = T>>(
        inequalities: impl IntoIterator<Item = Row>,
        equations: impl IntoIterator<Item = Row>,
    ) -> Result<Self> {
        let (inequalities, equations) =
            (read_rows(inequalities, None)?, read_rows(equations, None)?);
        Self::of(Description::Rows(Rows {
            inequalities,
            strict: Vec::new(),
            equations,
        }))
    }

    /// The convex hull of these points.
    ///
    /// # Errors
    /// If there is no point, if their lengths differ, or over the limits.
    pub fn from_vertices(
        points: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<BigRational>>>,
    ) -> Result<Self> {
        Self::of(Description::Points(read_rows(points, Some(Exact::one()))?))
    }

    /// The names of its coordinates.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The polytope times a positive factor.
    ///
    /// # Errors
    /// Unless the factor is positive, or over the limits.
    pub fn dilated(&self, factor: &BigRational) -> Result<Self> {
        let factor = Exact::checked(factor)?;
        if !factor.numer().is_positive() {
            return Err(invalid("a dilation must not be negative"));
        }
        let [top, bottom] = [factor.numer(), factor.denom()].map(to_compact);
        let scaled = |rows: &[Vector], [first, rest]: [&Int; 2]| {
            rows.iter()
                .map(|row| {
                    primitive(
                        row.iter()
                            .enumerate()
                            .map(|(k, entry)| entry * if k == 0 { first } else { rest })
                            .collect(),
                    )
                })
                .collect()
        };
        let description = match &self.description {
            Description::Points(points) => Description::Points(scaled(points, [&bottom, &top])),
            Description::Rows(Rows {
                inequalities,
                strict,
                equations,
            }) => {
                let [inequalities, strict, equations] =
                    [inequalities, strict, equations].map(|rows| scaled(rows, [&top, &bottom]));
                Description::Rows(Rows {
                    inequalities,
                    strict,
                    equations,
                })
            }
        };
        let congruence = |Congruence { row, modulus }: &Congruence| Congruence {
            row: [&row[0] * &top]
                .into_iter()
                .chain(row[1..].iter().map(|entry| entry * &bottom))
                .collect(),
            modulus: modulus * &bottom,
        };
        let congruences = self.congruences.iter().map(congruence).collect();
        Ok(Self {
            variables: self.variables.clone(),
            congruences,
            ..Self::new(self.variables.len(), description)?
        })
    }

    /// Whether an integer point of the closed polytope is counted: it meets the strict inequalities and the congruences.
    #[doc(hidden)]
    pub fn counts_point(&self, point: &[todd_arith::BigInt]) -> bool {
        let point = [Int::ONE]
            .into_iter()
            .chain(point.iter().map(to_compact))
            .collect_vec();
        self.strict_rows()
            .iter()
            .all(|row| dot(row, &point) > Int::ZERO)
            && self
                .congruences
                .iter()
                .all(|Congruence { row, modulus }| (dot(row, &point) % modulus).is_zero())
    }

    /// All of it as text.
    pub(crate) fn fingerprint(&self) -> String {
        let counts = if let Description::Rows(rows) = &self.description {
            [rows.inequalities.len(), rows.strict.len()].map(Some)
        } else {
            [None; 2]
        };
        let congruences = self
            .congruences
            .iter()
            .map(|Congruence { row, modulus }| format!(";{}%{modulus}", row.iter().join(",")));
        format!(
            "{counts:?};{};{}{}",
            self.variables.join(","),
            self.description.rows().into_iter().flatten().join(","),
            congruences.format("")
        )
    }

    pub(crate) fn strict_rows(&self) -> &[Vector] {
        if let Description::Rows(rows) = &self.description {
            &rows.strict
        } else {
            &[]
        }
    }

    /// Its relative interior: each row that is no equation on it becomes strict. The set may be unbounded.
    ///
    /// # Errors
    /// If the work is over the limits.
    pub fn interior(&self) -> Result<Self> {
        let length = self.variables.len() + 1;
        let generators = match &self.closure().description {
            Description::Points(points) => points.clone(),
            Description::Rows(rows) => {
                let cone = Generators::of(
                    length,
                    &rows.equations,
                    [&unit(length, 0)].into_iter().chain(&rows.inequalities),
                )?;
                let opposite = cone
                    .lines
                    .iter()
                    .map(|line| line.iter().map(|entry| -entry).collect());
                cone.rays
                    .iter()
                    .map(|ray| ray.vector())
                    .chain(&cone.lines)
                    .cloned()
                    .chain(opposite)
                    .collect()
            }
        };
        let Rows {
            inequalities,
            equations,
            ..
        } = Rows::of_hull(&generators, length)?;
        let strict = [inequalities, self.strict_rows().into()].concat();
        Ok(Self {
            description: Description::Rows(Rows {
                inequalities: Vec::new(),
                strict,
                equations,
            }),
            ..self.clone()
        })
    }

    /// With weak inequalities for the strict ones.
    pub(crate) fn closure(&self) -> Self {
        let mut closed = self.clone();
        if let Description::Rows(rows) = &mut closed.description {
            rows.inequalities.append(&mut rows.strict);
        }
        closed
    }

    /// The closed polytope with the same lattice points.
    pub(crate) fn tightened(&self) -> Self {
        let mut closed = self.clone();
        if let Description::Rows(rows) = &mut closed.description {
            for row in std::mem::take(&mut rows.strict) {
                let step = content(&row[1..]).max(Int::ONE);
                let constant = floor_div(&(&row[0] - 1), &step);
                rows.inequalities.push(
                    [constant]
                        .into_iter()
                        .chain(row[1..].iter().map(|entry| entry / &step))
                        .collect(),
                );
            }
        }
        closed
    }

    /// The polytopes of which it is the product, each with the numbers of its variables.
    pub(crate) fn factors(&self) -> Vec<(Vec<usize>, Self)> {
        let n = self.variables.len();
        let (Description::Rows(rows), []) = (&self.description, &self.congruences[..]) else {
            return vec![((0..n).collect(), self.clone())];
        };
        let mut groups = (0..n).collect_vec();
        let used = |row: &Vector| {
            row[1..]
                .iter()
                .positions(|entry| !entry.is_zero())
                .collect_vec()
        };
        for row in self.description.rows() {
            let joined = used(row)
                .into_iter()
                .map(|k| groups[k])
                .sorted()
                .dedup()
                .collect_vec();
            groups
                .iter_mut()
                .filter(|group| joined.contains(group))
                .for_each(|group| *group = joined[0]);
        }
        let factor = |group: &usize| {
            let own = groups
                .iter()
                .positions(|other| other == group)
                .collect_vec();
            let part = |rows: &[Vector]| {
                let rows = rows
                    .iter()
                    .filter(|row| used(row).first().is_none_or(|&k| groups[k] == *group));
                rows.map(|row| {
                    [row[0].clone()]
                        .into_iter()
                        .chain(own.iter().map(|&k| row[k + 1].clone()))
                        .collect()
                })
                .collect()
            };
            let rows = Rows {
                inequalities: part(&rows.inequalities),
                strict: part(&rows.strict),
                equations: part(&rows.equations),
            };
            let variables = own.iter().map(|&k| self.variables[k].clone()).collect();
            (
                own,
                Self {
                    variables,
                    description: Description::Rows(rows),
                    congruences: Vec::new(),
                },
            )
        };
        groups.iter().unique().map(factor).collect()
    }
}
