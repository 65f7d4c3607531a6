//! The integer points that meet some linear inequalities, in which a variable may be a floor.

use itertools::Itertools;
use num_traits::{One, Signed, ToPrimitive, Zero};
use todd_arith::integer::{from_compact, to_compact};
use todd_arith::linear::{Int, Vector, ceil_div, dot, floor_div, transposed, unit};
use todd_arith::rational::Exact;
use todd_arith::runtime::limit;
use todd_arith::{BigInt, Result};
use todd_poly::{Expression, Operator, Polynomial};
use todd_series::double_description::Generators;

use super::fractions::Fractions;
use super::rows::Solutions;

/// The most regions into which a set or a function is cut.
const MAX_REGIONS: usize = 10_000;

/// A range of one variable is listed if it has at most this many points.
const MOST_LISTED: u32 = 40;

/// Fails if a list of regions has grown too long.
pub(crate) fn few<T>(regions: Vec<T>) -> Result<Vec<T>> {
    if regions.len() > MAX_REGIONS {
        return Err(limit(format!(
            "the conditions split the set into more parts than the limit of {MAX_REGIONS}"
        )));
    }
    Ok(regions)
}

/// Linear polynomials as rows (b, a₁, …, aₙ) in these variables. Their coefficients must be integers.
pub(crate) fn matrix(rows: &[Polynomial], names: &[String]) -> Vec<Vector> {
    let dense = |row: &Polynomial| {
        let mut entries = vec![Int::ZERO; names.len() + 1];
        for (monomial, coefficient) in row.terms() {
            let column = monomial
                .powers()
                .next()
                .and_then(|(name, _)| names.iter().position(|own| own == name));
            entries[column.map_or(0, |k| k + 1)] = to_compact(coefficient.numer());
        }
        entries
    };
    rows.iter().map(dense).collect()
}

/// The rows that make each floor among these variables what it is.
pub(crate) fn definitions(names: &[String], fractions: &Fractions) -> Vec<Polynomial> {
    let of_floor = |name: &String| {
        let ratio = fractions.floor_of(name)?;
        let remainder =
            &ratio.numerator - Polynomial::symbol(name) * Polynomial::from(ratio.modulus.clone());
        Some([
            Polynomial::from(&ratio.modulus - 1u8) - &remainder,
            remainder,
        ])
    };
    names.iter().filter_map(of_floor).flatten().collect()
}

/// The points at which each row is at least 0. An equation is two rows.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Region {
    /// Linear, with coprime integer coefficients of the variables.
    rows: Vec<Polynomial>,
}

/// The row with coprime coefficients of the variables that is at least 0 at the same integer points.
fn tightened(row: &Polynomial) -> Polynomial {
    let constant = Exact::from(row.constant_term());
    let varying = row - Polynomial::from(constant.clone());
    if varying.is_zero() {
        return (-i64::from(constant.is_negative())).into();
    }
    let scale = Exact::from(varying.primitive().0).abs().pow(-1);
    varying * Polynomial::from(scale.clone()) + Polynomial::from((constant * scale).floor())
}

/// The row that holds just where this one fails.
pub(crate) fn negation(row: &Polynomial) -> Polynomial {
    -tightened(row) - Polynomial::one()
}

impl FromIterator<Polynomial> for Region {
    fn from_iter<I: IntoIterator<Item = Polynomial>>(rows: I) -> Self {
        Self::default().with(rows)
    }
}

impl Region {
    pub(crate) fn rows(&self) -> &[Polynomial] {
        &self.rows
    }

    /// Its part where these linear polynomials, whose coefficients may be fractions, are at least 0.
    pub(crate) fn with(&self, rows: impl IntoIterator<Item = Polynomial>) -> Self {
        let all = self
            .rows
            .iter()
            .cloned()
            .chain(rows.into_iter().map(|row| tightened(&row)));
        Self {
            rows: all.filter(|row| !row.is_zero()).unique().collect(),
        }
    }

    /// Its part where a linear polynomial is 0.
    pub(crate) fn with_equation(&self, row: &Polynomial) -> Self {
        self.with([row.clone(), -row])
    }

    pub(crate) fn intersection(&self, other: &Self) -> Self {
        self.with(other.rows.iter().cloned())
    }

    /// Its variables, and all its rows in them, those that define its floors too.
    pub(crate) fn system(
        &self,
        first: &[String],
        fractions: &Fractions,
    ) -> (Vec<String>, Vec<Vector>) {
        let wanted = first
            .iter()
            .map(|name| Polynomial::symbol(name))
            .collect_vec();
        let names = fractions.dependencies(wanted.iter().chain(&self.rows));
        let rows = matrix(
            &[self.rows.clone(), definitions(&names, fractions)].concat(),
            &names,
        );
        (names, rows)
    }

    /// Whether it is seen to have no integer point. One that is thin may have none and pass.
    pub(crate) fn is_empty(&self, fractions: &Fractions) -> Result<bool> {
        let (names, rows) = self.system(&[], fractions);
        Ok(Solutions::new(rows, names.len() + 1, false)?.is_none())
    }

    pub(crate) fn unless_empty(self, fractions: &Fractions) -> Result<Option<Self>> {
        Ok((!self.is_empty(fractions)?).then_some(self))
    }

    /// Whether a row is seen to hold on all of it.
    pub(crate) fn implies(&self, row: &Polynomial, fractions: &Fractions) -> Result<bool> {
        Ok(self.rows.contains(row) || self.with([negation(row)]).is_empty(fractions)?)
    }

    /// Its points outside another region, as disjoint regions.
    pub(crate) fn without(&self, other: &Self, fractions: &Fractions) -> Result<Vec<Self>> {
        if self.intersection(other).is_empty(fractions)? {
            return Ok(vec![self.clone()]);
        }
        let (mut parts, mut rest) = (Vec::new(), self.clone());
        for row in other.rows.iter().filter(|row| !self.rows.contains(row)) {
            if let Some(outside) = rest.with([negation(row)]).unless_empty(fractions)? {
                parts.push(outside);
                rest = rest.with([row.clone()]);
            }
        }
        Ok(parts)
    }

    /// Its points outside all the others.
    pub(crate) fn without_all<'a>(
        &self,
        others: impl IntoIterator<Item = &'a Self>,
        fractions: &Fractions,
    ) -> Result<Vec<Self>> {
        others
            .into_iter()
            .try_fold(vec![self.clone()], |parts, other| {
                few(parts
                    .iter()
                    .map(|part| part.without(other, fractions))
                    .flatten_ok()
                    .try_collect()?)
            })
    }

    /// Without the rows that the others imply. Those with floors are tried first.
    pub(crate) fn simplified(&self, fractions: &Fractions) -> Result<Self> {
        let mut region = self.clone();
        for row in self
            .rows
            .iter()
            .sorted_by_key(|row| (row.variables().any(Fractions::is_derived), row.term_count()))
            .rev()
        {
            let others = Self {
                rows: region
                    .rows
                    .iter()
                    .filter(|other| *other != row)
                    .cloned()
                    .collect(),
            };
            if others.implies(row, fractions)? {
                region = others;
            }
        }
        Ok(region)
    }

    /// Whether the two may meet once each row is loosened by 1, as they do if their union is convex.
    pub(crate) fn touches(&self, other: &Self, fractions: &Fractions) -> Result<bool> {
        let loosened: Self = self
            .rows
            .iter()
            .chain(&other.rows)
            .map(|row| row + Polynomial::one())
            .collect();
        Ok(!loosened.is_empty(fractions)?)
    }

    /// The union of two regions, if it is one.
    pub(crate) fn union(&self, other: &Self, fractions: &Fractions) -> Result<Option<Self>> {
        let mut hull = Self::default();
        for (own, opposite) in [(self, other), (other, self)] {
            for row in &own.rows {
                if opposite.implies(row, fractions)? {
                    hull = hull.with([row.clone()]);
                }
            }
        }
        hull.without_all([self, other], fractions)?
            .is_empty()
            .then(|| hull.simplified(fractions))
            .transpose()
    }

    /// One row of each pair that is an equation.
    pub(crate) fn equations(&self) -> impl Iterator<Item = &Polynomial> {
        self.rows
            .iter()
            .enumerate()
            .filter(|(k, row)| self.rows[k + 1..].contains(&-*row))
            .map(|(_, row)| row)
    }

    /// A variable with all the values that it can take, if those are few.
    pub(crate) fn short_range(
        &self,
        is_eligible: impl Fn(&str) -> bool,
    ) -> Option<(String, Vec<BigInt>)> {
        let range = |name: &str| {
            let bounds = |sign: i64| {
                let variable = Polynomial::symbol(name) * Polynomial::from(sign);
                self.rows
                    .iter()
                    .filter(|row| row.variables().eq([name]))
                    .filter_map(|row| (row - &variable).constant())
                    .map(|bound| bound.to_integer())
                    .min()
            };
            let (low, high) = (-bounds(1)?, bounds(-1)?);
            let count = (&high - &low + 1u8)
                .to_u32()
                .filter(|&count| count <= MOST_LISTED)?;
            Some((name.to_owned(), (0..count).map(|k| &low + k).collect_vec()))
        };
        let names = self
            .rows
            .iter()
            .flat_map(Polynomial::variables)
            .filter(|name| !Fractions::is_derived(name) && is_eligible(name))
            .unique();
        names
            .filter_map(range)
            .min_by_key(|(_, values)| values.len())
    }

    /// The region itself, or its slices along one of these variables if that has few values and many floors depend on it. Each
    /// floor would be one more dimension of a sum.
    pub(crate) fn sliced(self, variables: &[String], fractions: &Fractions) -> Vec<Self> {
        const MOST_FLOORS: usize = 2;
        let has_many_floors = |name: &str| {
            variables.iter().any(|own| own == name)
                && fractions.depending_on(&[name.into()], &self.rows).len() > MOST_FLOORS
        };
        self.slices(has_many_floors).unwrap_or_else(|| vec![self])
    }

    /// Its part at each value of a variable that has few, if there is one.
    pub(crate) fn slices(&self, is_eligible: impl Fn(&str) -> bool) -> Option<Vec<Self>> {
        let (name, values) = self.short_range(is_eligible)?;
        Some(
            values
                .into_iter()
                .map(|value| {
                    self.with_equation(&(Polynomial::symbol(&name) - Polynomial::from(value)))
                })
                .collect(),
        )
    }

    /// Values of these variables at and beside its corners, along its edges, and well inside it.
    pub(crate) fn sample_points(
        &self,
        variables: &[String],
        fractions: &Fractions,
    ) -> Result<Vec<Vec<BigInt>>> {
        const CORNERS: usize = 4;
        let (names, rows) = self.system(variables, fractions);
        let Some(Solutions { basis, rows }) = Solutions::new(rows, names.len() + 1, true)? else {
            return Ok(Vec::new());
        };
        let positive = unit(basis.len(), 0);
        let cone = Generators::of(basis.len(), &[], [&positive].into_iter().chain(&rows))?;
        let (edges, corners): (Vec<&Vector>, Vec<_>) = cone
            .rays
            .iter()
            .map(|ray| ray.vector())
            .partition(|ray| ray[0].is_zero());
        let edges = edges.into_iter().chain(&cone.lines).cloned().collect_vec();
        let sum = |vectors: &[Vector]| {
            transposed(vectors, basis.len())
                .iter()
                .map(|column| column.iter().sum::<Int>())
                .collect_vec()
        };
        let (centre, inwards) = (
            sum(&corners.iter().copied().cloned().collect_vec()),
            sum(&edges),
        );
        let rounded = |point: &Vector| {
            [floor_div, ceil_div].map(|round| {
                point
                    .iter()
                    .map(|entry| round(entry, &point[0]))
                    .collect_vec()
            })
        };
        let moved = |point: &Vector, step: &Vector, times: i32| {
            point
                .iter()
                .zip(step)
                .map(|(entry, step)| entry + step * times)
                .collect_vec()
        };
        let mut points = rounded(&centre)
            .iter()
            .flat_map(|point| {
                [0, 1, 2, 3, 4, 5, 6, 12, 31, 58].map(|times| moved(point, &inwards, times))
            })
            .collect_vec();
        for corner in corners.into_iter().take(CORNERS).flat_map(rounded) {
            points.extend(
                edges
                    .iter()
                    .take(CORNERS)
                    .map(|edge| moved(&corner, edge, 7)),
            );
            points.extend(
                (1..basis.len())
                    .cartesian_product([-1, 1])
                    .map(|(k, times)| moved(&corner, &unit(basis.len(), k), times)),
            );
            points.push(corner);
        }
        let columns = transposed(&basis, names.len() + 1);
        let original = |point: &Vector| {
            columns[1..=variables.len()]
                .iter()
                .map(|column| from_compact(&dot(column, point)))
                .collect_vec()
        };
        Ok(points.iter().map(original).unique().collect())
    }

    /// As a condition in the notation. A row that only bounds a remainder is written with `%`.
    pub(crate) fn written(&self, fractions: &Fractions) -> Result<Expression> {
        let mut shown = Self::default();
        for row in &self.rows {
            let with_parts = fractions.in_fractions(row, |_| true)?;
            let part = with_parts
                .variables()
                .exactly_one()
                .ok()
                .and_then(|name| Some((name, fractions.fraction_of(name)?)));
            // From here on, the name of a fractional part stands for the remainder.
            let remainder = part.map(|(name, ratio)| {
                with_parts.substitute(&[(
                    name,
                    Polynomial::symbol(name)
                        * Polynomial::from(Exact::new(1, ratio.modulus.clone())),
                )])
            });
            shown = shown.with([remainder.transpose()?.unwrap_or(row.clone())]);
        }
        let equations = shown.equations().cloned().collect_vec();
        let rows = shown.rows.iter().filter(|row| !equations.contains(&-*row));
        let sorted = rows.sorted_by_cached_key(|row| {
            (
                row.variables().len(),
                row.variables().map(String::from).collect_vec(),
                is_upper_bound(row),
            )
        });
        Ok(Expression::all(sorted.map(|row| {
            comparison(row, equations.contains(row), fractions)
        })))
    }
}

fn is_upper_bound(row: &Polynomial) -> bool {
    row.terms()
        .all(|(monomial, coefficient)| monomial.degree() == 0 || coefficient.is_negative())
}

/// A row as a comparison whose variables have positive coefficients on both sides.
fn comparison(row: &Polynomial, is_equation: bool, fractions: &Fractions) -> Expression {
    let (row, mut relation) = if is_upper_bound(row) {
        (-row, Operator::AtMost)
    } else {
        (row.clone(), Operator::AtLeast)
    };
    let positive = row
        .terms()
        .filter(|(monomial, coefficient)| monomial.degree() > 0 && coefficient.is_positive());
    let left: Polynomial = positive
        .map(|(monomial, coefficient)| monomial.to_polynomial() * Polynomial::from(coefficient))
        .sum();
    let right = &left - row;
    let Some(ratio) = left
        .variables()
        .find_map(|name| fractions.fraction_of(name))
    else {
        return fractions.written_out(&left).join(
            if is_equation {
                Operator::Equal
            } else {
                relation
            },
            fractions.written_out(&right),
        );
    };
    let mut bound = right.constant_term().to_integer();
    let end = if relation == Operator::AtMost {
        BigInt::ZERO
    } else {
        &ratio.modulus - 1
    };
    if is_equation || bound == end {
        relation = Operator::Equal;
    } else if relation == Operator::AtLeast && bound.is_one() {
        (relation, bound) = (Operator::Unequal, BigInt::ZERO);
    }
    let remainder = fractions
        .written_out(&ratio.numerator)
        .join(Operator::Modulo, Expression::integer(ratio.modulus.clone()));
    remainder.join(relation, Expression::integer(bound))
}
