//! The sum of a polynomial over some variables of a region, as a function of all its other variables (Verdoolaege, Seghir,
//! Beyls, Loechner and Bruynooghe 2007). For a fixed number of variables it takes time polynomial in the digits.

use itertools::Itertools;
use num_traits::One;
use todd_arith::Result;
use todd_arith::integer::from_compact;
use todd_arith::linear::{Vector, transposed};
use todd_arith::rational::Exact;
use todd_arith::runtime::{checkpoint, in_order};
use todd_poly::Polynomial;

use super::brion::{combination, constant_terms};
use super::chambers::{Chamber, Family};
use super::fractions::Fractions;
use super::region::{Region, definitions, matrix};
use super::rows::Solutions;
use crate::cost;

/// A sum in the parameters.
pub(crate) enum Sum {
    /// A formula on each of some disjoint regions, and 0 elsewhere.
    Finite(Vec<(Region, Polynomial)>),
    /// The points go on for ever wherever there is one.
    Unbounded,
}

/// Names for this many coordinates of a lattice, which are no names of the notation.
pub(crate) fn numbered(letter: char, count: usize) -> Vec<String> {
    (0..count).map(|k| format!("~{letter}{k}")).collect()
}

fn symbols(names: &[String]) -> Vec<Polynomial> {
    names.iter().map(|name| Polynomial::symbol(name)).collect()
}

/// The coordinates of (1, parameters) in a basis that is in Hermite form, and the region in which they exist and are integers.
fn own_parameters(
    basis: &[Vector],
    parameters: &[String],
    fractions: &mut Fractions,
) -> Result<(Vec<Polynomial>, Region)> {
    let (mut own, mut region) = (vec![Polynomial::one()], Region::default());
    for (name, column) in parameters
        .iter()
        .zip(&transposed(basis, parameters.len() + 1)[1..])
    {
        let rest = Polynomial::symbol(name) - combination(&column[..own.len()], &own);
        match column.get(own.len()).filter(|pivot| !pivot.is_zero()) {
            Some(pivot) => {
                let coordinate = rest * Polynomial::from(Exact::new(1, from_compact(pivot)));
                region = region.with_equation(&fractions.defect(&coordinate)?);
                own.push(coordinate);
            }
            None => region = region.with_equation(&rest),
        }
    }
    Ok((own, region))
}

impl Region {
    /// The sum over the integer values of these variables. A floor of one of them is one more variable, with one value.
    pub(crate) fn sum(
        &self,
        weight: &Polynomial,
        variables: &[String],
        fractions: &mut Fractions,
    ) -> Result<Sum> {
        let floors = fractions.depending_on(variables, self.rows().iter().chain([weight]));
        let summed = [variables, &floors].concat();
        let is_inner = |row: &Polynomial| summed.iter().any(|name| row.degree_in(name) > 0);
        let (inner, outer): (Vec<_>, Vec<_>) = self
            .rows()
            .iter()
            .cloned()
            .chain(definitions(&floors, fractions))
            .partition(is_inner);
        let parameters = inner
            .iter()
            .flat_map(Polynomial::variables)
            .sorted()
            .dedup()
            .map(String::from)
            .filter(|name| !summed.contains(name))
            .collect_vec();
        // What is known of the parameters saves chambers.
        let known = outer.iter().filter(|row| {
            row.variables()
                .all(|name| parameters.iter().any(|own| own == name))
        });
        let names = [&parameters[..], &summed].concat();
        let rows = matrix(&inner.iter().chain(known).cloned().collect_vec(), &names);
        let Some(solutions) = Solutions::new(rows, names.len() + 1, true)? else {
            return Ok(Sum::Finite(Vec::new()));
        };
        let (leading, Solutions { basis, rows }) = solutions.in_hermite_form(parameters.len() + 1);
        let (own, congruences) = own_parameters(&basis[..leading], &parameters, fractions)?;

        // The sum is found in the coordinates of the lattice of solutions, so that whole heights are seen to be whole.
        let (inner_parameters, coordinates) = (
            numbered('q', leading - 1),
            numbered('y', basis.len() - leading),
        );
        let point = [own.clone(), symbols(&coordinates)].concat();
        let columns = transposed(&basis, names.len() + 1);
        let values = summed
            .iter()
            .zip(&columns[parameters.len() + 1..])
            .map(|(name, column)| (name.as_str(), combination(column, &point)));
        let weight = weight.substitute(&values.collect_vec())?;
        let family = Family::new(&rows, leading);
        let chambers = if coordinates.is_empty() {
            vec![(rows.clone(), weight)]
        } else if rows.is_empty() || family.is_unbounded()? {
            return Ok(Sum::Unbounded);
        } else {
            let values = inner_parameters
                .iter()
                .map(String::as_str)
                .zip(own[1..].iter().cloned())
                .collect_vec();
            by_chambers(&family, &weight, &values, &coordinates, fractions)?
        };

        let domain = congruences.with(outer);
        let mut cases = Vec::new();
        for (walls, formula) in chambers {
            if let Some(region) = domain
                .with(walls.iter().map(|wall| combination(wall, &own)))
                .unless_empty(fractions)?
            {
                cases.push((region, formula));
            }
        }
        Ok(Sum::Finite(cases))
    }
}

/// The walls and the formula of each chamber. The term of a vertex is found once, for all chambers that have it.
fn by_chambers(
    family: &Family,
    weight: &Polynomial,
    values: &[(&str, Polynomial)],
    coordinates: &[String],
    fractions: &mut Fractions,
) -> Result<Vec<(Vec<Vector>, Polynomial)>> {
    let chambers = family.chambers()?;
    let parameters = [Polynomial::one()]
        .into_iter()
        .chain(values.iter().map(|(name, _)| Polynomial::symbol(name)))
        .collect_vec();
    let vertices = chambers
        .iter()
        .flat_map(|chamber| &chamber.vertices)
        .sorted()
        .dedup()
        .collect_vec();
    let corners: Vec<_> = vertices
        .iter()
        .map(|tight| family.corners(tight, &parameters))
        .try_collect()?;
    let terms = constant_terms(&corners, weight, coordinates, values, fractions)?;
    let term = |tight: &Vec<usize>| terms[vertices.partition_point(|other| *other < tight)].clone();
    let size = chambers.len() * terms.iter().map(Polynomial::term_count).max().unwrap_or(0);
    cost::chamber_formulas(size).admit("the formulas of all chambers")?;
    let formula = |chamber: &Chamber| {
        checkpoint().map(|()| {
            (
                chamber.walls.clone(),
                chamber.vertices.iter().map(term).sum(),
            )
        })
    };
    in_order(&chambers, size > cost::THREADED_TERMS, formula).collect()
}
