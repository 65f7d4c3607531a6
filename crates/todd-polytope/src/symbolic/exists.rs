//! Projects integer variables away, as the Omega test does (Pugh 1992): by an equation if there is one; else pair by pair of
//! bounds, where that is exact; else by the dark shadow and its splinters, whose number grows with the coefficients.

use itertools::Itertools;
use num_traits::{One, Signed, ToPrimitive};
use todd_arith::rational::Exact;
use todd_arith::runtime::checkpoint;
use todd_arith::{BigInt, Result};
use todd_poly::Polynomial;

use super::fractions::Fractions;
use super::region::{Region, definitions, few};

fn coefficient(row: &Polynomial, name: &str) -> BigInt {
    row.coefficient_of(name, 1).constant_term().to_integer()
}

fn substituted(region: &Region, values: &[(&str, Polynomial)]) -> Result<Region> {
    region
        .rows()
        .iter()
        .map(|row| row.substitute(values))
        .collect()
}

impl Region {
    /// The points for which some integer values of the bound variables lie in the region, as disjoint regions.
    pub(crate) fn projected(
        &self,
        bound: &[String],
        fractions: &mut Fractions,
    ) -> Result<Vec<Self>> {
        // A floor of a bound variable is bound too. It gets a plain name, and its definition as rows.
        let floors = fractions.depending_on(bound, self.rows());
        let plain = floors.iter().map(|name| format!("~e{name}")).collect_vec();
        let renamed = floors
            .iter()
            .zip(&plain)
            .map(|(name, plain)| (name.as_str(), Polynomial::symbol(plain)))
            .collect_vec();
        let region = substituted(&self.with(definitions(&floors, fractions)), &renamed)?;
        let mut disjoint: Vec<Self> = Vec::new();
        for shadow in eliminated(region, &[bound, &plain].concat(), fractions)? {
            disjoint.extend(
                shadow
                    .simplified(fractions)?
                    .without_all(&disjoint, fractions)?,
            );
            disjoint = few(disjoint)?;
        }
        Ok(disjoint)
    }
}

/// The same as regions that may overlap.
fn eliminated(
    mut region: Region,
    bound: &[String],
    fractions: &mut Fractions,
) -> Result<Vec<Region>> {
    loop {
        checkpoint()?;
        if region.is_empty(fractions)? {
            return Ok(Vec::new());
        }
        let left = bound
            .iter()
            .map(String::as_str)
            .filter(|name| region.rows().iter().any(|row| row.degree_in(name) > 0))
            .collect_vec();
        if let Some(value) = by_equation(&region, &left, fractions)? {
            region = substituted(&region, &[value])?;
            continue;
        }
        let candidates = left.iter().map(|name| Bounds::new(&region, name, &left));
        let Some(bounds) = candidates.min_by_key(Bounds::effort) else {
            return Ok(vec![region]);
        };
        if let Some(exact) = bounds.with_unit_side(fractions)? {
            region = exact.dark_shadow().simplified(fractions)?;
            continue;
        }
        // Slices along a variable with few values need fewer floors than splinters do.
        let parts = match region.slices(|name| left.contains(&name)) {
            Some(slices) => slices,
            None => [vec![bounds.dark_shadow()], bounds.splinters(&region)?].concat(),
        };
        return few(parts
            .into_iter()
            .map(|part| eliminated(part, bound, fractions))
            .flatten_ok()
            .try_collect()?);
    }
}

/// A substitution that solves an equation for a bound variable, or takes one step of Euclid's algorithm towards that.
fn by_equation<'a>(
    region: &Region,
    bound: &[&'a str],
    fractions: &mut Fractions,
) -> Result<Option<(&'a str, Polynomial)>> {
    let terms = region.equations().flat_map(|row| {
        bound
            .iter()
            .map(move |&name| (row, name, coefficient(row, name)))
    });
    let Some((row, name, a)) = terms
        .filter(|(.., a)| *a != BigInt::ZERO)
        .min_by_key(|(.., a)| a.abs())
    else {
        return Ok(None);
    };
    let solution = Polynomial::symbol(name) - row * Polynomial::from(Exact::new(1, a.clone()));
    let others = bound
        .iter()
        .filter(|other| solution.degree_in(other) > 0)
        .collect_vec();
    if a.abs().is_one() || others.is_empty() {
        return Ok(Some((name, fractions.floor(&solution)?)));
    }
    let step = |other: &&&str| {
        Polynomial::symbol(other) * Polynomial::from(-(coefficient(row, other) / &a))
    };
    Ok(Some((
        name,
        Polynomial::symbol(name) + others.iter().map(step).sum::<Polynomial>(),
    )))
}

/// The rows of a region, sorted by how they bound one variable.
#[derive(Clone)]
struct Bounds<'a> {
    name: &'a str,
    bound: &'a [&'a str],
    /// The lower bounds, and the upper ones.
    sides: [Vec<Polynomial>; 2],
    rest: Vec<Polynomial>,
}

impl<'a> Bounds<'a> {
    fn new(region: &Region, name: &'a str, bound: &'a [&'a str]) -> Self {
        let with_sign = |sign: i32| {
            region
                .rows()
                .iter()
                .filter(|row| coefficient(row, name).signum() == sign.into())
                .cloned()
                .collect()
        };
        Self {
            name,
            bound,
            sides: [with_sign(1), with_sign(-1)],
            rest: with_sign(0),
        }
    }

    fn size(&self, row: &Polynomial) -> BigInt {
        coefficient(row, self.name).abs()
    }

    /// How many floors it takes to give each row of a side the coefficient ±1; None if one would hold a bound variable.
    fn floors_needed(&self, side: usize) -> Option<usize> {
        let rows = self.sides[side]
            .iter()
            .filter(|row| !self.size(row).is_one())
            .collect_vec();
        rows.iter()
            .all(|row| {
                self.bound
                    .iter()
                    .all(|other| *other == self.name || row.degree_in(other) == 0)
            })
            .then_some(rows.len())
    }

    fn effort(&self) -> (usize, BigInt, usize) {
        let floors = (0..2)
            .filter_map(|side| self.floors_needed(side))
            .min()
            .unwrap_or(usize::MAX);
        (
            floors,
            self.sides[0].iter().map(|row| self.size(row)).sum(),
            self.sides[0].len() * self.sides[1].len(),
        )
    }

    /// The same bounds with the coefficients ±1 on one side, for which the dark shadow is the whole shadow.
    fn with_unit_side(&self, fractions: &mut Fractions) -> Result<Option<Self>> {
        let Some((_, side)) = (0..2)
            .filter_map(|side| Some((self.floors_needed(side)?, side)))
            .min()
        else {
            return Ok(None);
        };
        let mut unit = self.clone();
        for row in &mut unit.sides[side] {
            *row = fractions.floor(&(&*row * Polynomial::from(Exact::new(1, self.size(row)))))?;
        }
        Ok(Some(unit))
    }

    /// Where each pair of bounds is so far apart that an integer lies between them.
    fn dark_shadow(&self) -> Region {
        let gap = |(lower, upper): (&Polynomial, &Polynomial)| {
            let (a, b) = (self.size(lower), self.size(upper));
            let margin = Polynomial::from((&a - 1u8) * (&b - 1u8));
            lower * Polynomial::from(b) + upper * Polynomial::from(a) - margin
        };
        self.rest
            .iter()
            .cloned()
            .chain(
                self.sides[0]
                    .iter()
                    .cartesian_product(&self.sides[1])
                    .map(gap),
            )
            .collect()
    }

    /// Any other solution lies close above a lower bound.
    fn splinters(&self, region: &Region) -> Result<Vec<Region>> {
        let largest = self.sides[1]
            .iter()
            .map(|row| self.size(row))
            .max()
            .unwrap_or(BigInt::one());
        let mut splinters = Vec::new();
        for lower in &self.sides[0] {
            let a = self.size(lower);
            let farthest = Exact::new(&a * &largest - &a - &largest, largest.clone()).floor();
            for distance in 0..=farthest.to_i64().unwrap_or(i64::MAX) {
                splinters.push(region.with_equation(&(lower - Polynomial::from(distance))));
                splinters = few(splinters)?;
            }
        }
        Ok(splinters)
    }
}
