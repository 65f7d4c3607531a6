//! The vertices and facets of a polytope, in the lattice of its own affine space.

use itertools::Itertools;
use todd_arith::integer::{brief, from_compact};
use todd_arith::linear::{Int, Lll, Vector, dot, hermite, kernel, unit};
use todd_arith::random::random_words;
use todd_arith::rational::Exact;
use todd_arith::runtime::{Cost, invalid};
use todd_arith::{BigRational, Result};
use todd_series::double_description::{Generators, Set, transposed};

use crate::lattice::{first_multiple, sublattice};
use crate::polytope::{Description, Polytope, Rows};

/// Up to so many rows are added in their own order. More are sorted if their entries are small, which suits
/// combinatorial polytopes, and else shuffled.
const MOST_IN_ORDER: usize = 200;

/// A bounded polytope P that is not empty.
///
/// The integer points (t, x) with x in the affine space of tP are a lattice. Its basis begins with a vector whose t
/// is the least, the *step*, and goes on with vectors whose t is 0. In that basis, with the coordinates (s, y),
/// the points of tP for t = step·s are those of sQ, for a polytope Q of full dimension.
pub(crate) struct Geometry {
    /// (d, v) for the point v/d of P, with the least d for which that vector is in the lattice.
    pub(crate) vertices: Vec<Vector>,
    pub(crate) basis: Vec<Vector>,
    /// The rows b·s + a·y ≥ 0 of Q, each with the vertices on it.
    pub(crate) facets: Vec<(Vector, Set)>,
    /// About the largest value of each facet's row on Q, in bits.
    pub(crate) width_bits: Vec<i64>,
}

fn in_working_order(mut rows: Vec<&Vector>) -> Vec<&Vector> {
    if rows.len() > MOST_IN_ORDER
        && rows
            .iter()
            .flat_map(|row| &row[1..])
            .all(|entry| todd_arith::linear::bits(entry) <= 2)
    {
        rows.sort_by_key(|row| &row[1..]);
    } else if rows.len() > MOST_IN_ORDER {
        rows = rows
            .into_iter()
            .zip(random_words(0))
            .sorted_by_key(|(_, word)| *word)
            .map(|(row, _)| row)
            .collect();
    }
    rows
}

/// The numbers of the sets that lie in no other one, with the first of equal ones. Their members are below `count`.
fn maximal(sets: &[Set], count: usize) -> Vec<usize> {
    let holders = transposed(sets.iter(), count);
    let is_maximal = |(k, set): (usize, &Set)| {
        let Some(rarest) = set
            .members
            .iter()
            .map(|&member| &holders[member as usize].members)
            .min_by_key(|list| list.len())
        else {
            return false;
        };
        let beats = |&other: &u32| {
            (sets[other as usize].members.len(), k) > (set.members.len(), other as usize)
                && set.is_within(&sets[other as usize])
        };
        !rarest.iter().any(beats)
    };
    sets.iter().enumerate().positions(is_maximal).collect()
}

fn unbounded(direction: &[Int], variables: &[String]) -> todd_arith::Error {
    let entries = direction[1..]
        .iter()
        .map(|entry| brief(&from_compact(entry)))
        .join(", ");
    invalid(format!(
        "the set is unbounded, so it is no polytope: it goes on in the direction ({}) = ({entries})",
        variables.join(", ")
    ))
}

/// Vertices, facets with their vertices, and equations.
type Faces = (Vec<Vector>, Vec<(Vector, Set)>, Vec<Vector>);

fn from_rows(rows: &Rows, variables: &[String]) -> Result<Option<Faces>> {
    let positive_t = unit(variables.len() + 1, 0);
    let inequalities = [
        vec![&positive_t],
        in_working_order(rows.inequalities.iter().chain(&rows.strict).collect()),
    ]
    .concat();
    let cone = Generators::of(
        variables.len() + 1,
        &rows.equations,
        inequalities.iter().copied(),
    )?;
    let vertices = cone
        .rays
        .iter()
        .map(|ray| ray.vector().clone())
        .collect_vec();
    if vertices.iter().all(|vertex| vertex[0].is_zero()) {
        return Ok(None);
    }
    if let Some(direction) = vertices
        .iter()
        .find(|vertex| vertex[0].is_zero())
        .or(cone.lines.first())
    {
        return Err(unbounded(direction, variables));
    }
    let on_rows = inequalities.iter().zip(transposed(
        cone.rays.iter().map(|ray| &ray.zeros),
        inequalities.len(),
    ));
    let (hidden, proper): (Vec<_>, Vec<_>) =
        on_rows.partition(|(_, on_row)| on_row.members.len() == vertices.len());
    let equations = rows
        .equations
        .iter()
        .chain(hidden.into_iter().map(|(&row, _)| row))
        .cloned()
        .collect();
    let (proper, sets): (Vec<&Vector>, Vec<_>) = proper.into_iter().unzip();
    let facets = maximal(&sets, vertices.len())
        .into_iter()
        .map(|k| (proper[k].clone(), sets[k].clone()))
        .collect();
    Ok(Some((vertices, facets, equations)))
}

/// The rows that hold at all points are a cone, whose rays are the facets.
fn from_points(points: &[Vector], variables: &[String]) -> Result<Option<Faces>> {
    if points.iter().all(|point| point[0].is_zero()) {
        return Ok(None);
    }
    if let Some(direction) = points
        .iter()
        .find(|point| point[0].is_zero() && point.iter().any(|entry| !entry.is_zero()))
    {
        return Err(unbounded(direction, variables));
    }
    let points = in_working_order(points.iter().filter(|point| !point[0].is_zero()).collect());
    let dual = Generators::of(variables.len() + 1, &[], points.iter().copied())?;
    if dual.rays.len() == 1 {
        return Ok(Some((vec![points[0].clone()], Vec::new(), dual.lines)));
    }
    let on_points = transposed(dual.rays.iter().map(|ray| &ray.zeros), points.len());
    let extreme = maximal(&on_points, dual.rays.len());
    let on_facets = transposed(extreme.iter().map(|&k| &on_points[k]), dual.rays.len());
    let facets = dual
        .rays
        .iter()
        .map(|ray| ray.vector().clone())
        .zip(on_facets)
        .collect();
    Ok(Some((
        extreme.into_iter().map(|k| points[k].clone()).collect(),
        facets,
        dual.lines,
    )))
}

impl Geometry {
    /// None if the polytope is empty. Strict inequalities count as weak ones.
    pub(crate) fn new(polytope: &Polytope) -> Result<Option<Self>> {
        let faces = match &polytope.description {
            Description::Rows(rows) => from_rows(rows, &polytope.variables)?,
            Description::Points(points) => from_points(points, &polytope.variables)?,
        };
        let Some((vertices, facets, equations)) = faces else {
            return Ok(None);
        };
        let width = polytope.variables.len() + 1;
        let vertices = vertices
            .into_iter()
            .map(|vertex| first_multiple(vertex, &polytope.congruences))
            .collect_vec();
        let mut basis = sublattice(kernel(&equations, width), &polytope.congruences);
        hermite(&mut basis, 1);
        let mut level = basis.split_off(1);
        if !equations.is_empty() || !polytope.congruences.is_empty() {
            Lll::default().reduce_rows(&mut level, width);
        }
        basis.extend(level);
        // A few vertices that are off a facet tell its width well enough.
        let sample = |on_facet: &Set| {
            (0..vertices.len())
                .filter(|&k| on_facet.members.binary_search(&(k as u32)).is_err())
                .step_by(vertices.len().div_ceil(4))
                .collect_vec()
        };
        let bits = |n: &Int| todd_arith::linear::bits(n) as i64;
        let width_of = |(row, on_facet): &(Vector, Set)| {
            sample(on_facet)
                .into_iter()
                .map(|k| bits(&dot(row, &vertices[k])) - bits(&vertices[k][0]) + bits(&basis[0][0]))
                .max()
        };
        let width_bits = facets
            .iter()
            .map(|facet| width_of(facet).unwrap_or(0))
            .collect();
        let facets = facets
            .into_iter()
            .map(|(row, on_facet)| {
                (
                    basis.iter().map(|vector| dot(vector, &row)).collect(),
                    on_facet,
                )
            })
            .collect();
        Ok(Some(Self {
            vertices,
            basis,
            facets,
            width_bits,
        }))
    }

    pub(crate) fn dimension(&self) -> usize {
        self.basis.len() - 1
    }

    pub(crate) fn step(&self) -> &Int {
        &self.basis[0][0]
    }

    /// For each vertex, the facets at it.
    pub(crate) fn stars(&self) -> Vec<Set> {
        transposed(
            self.facets.iter().map(|(_, on_facet)| on_facet),
            self.vertices.len(),
        )
    }

    /// Lists of d facets, whose normals' cones together cut up the cones of normals at all vertices.
    pub(crate) fn corners(&self) -> Result<Vec<Vec<u32>>> {
        let d = self.dimension();
        let mut open = self
            .stars()
            .into_iter()
            .map(|star| star.members)
            .rev()
            .collect_vec();
        let mut corners = Vec::new();
        let mut heights = random_words(0).map(|word| Int::from(word >> 44));
        let vertical = unit(d + 1, d);
        while let Some(facets) = open.pop() {
            if facets.len() == d {
                corners.push(facets);
                continue;
            }
            // Lifted to random heights, the normals have lower faces that cut their cone, mostly into simplices.
            let lift = |(&facet, height): (&u32, Int)| {
                [&self.facets[facet as usize].0[1..], &[height]].concat()
            };
            let lifted = facets.iter().zip(&mut heights).map(lift).collect_vec();
            let faces = Generators::of(d + 1, &[], [&vertical].into_iter().chain(&lifted))?.rays;
            let lower = faces
                .iter()
                .map(|face| &face.zeros.members)
                .filter(|members| members.first() != Some(&0));
            open.extend(
                lower.map(|members| members.iter().map(|&k| facets[k as usize - 1]).collect()),
            );
            Cost {
                steps: 0.0,
                bytes: ((corners.len() + open.len()) * (40 + 4 * d) * 10) as f64,
            }
            .admit("cutting the vertex cones into simplices")?;
        }
        Ok(corners)
    }
}

impl Polytope {
    /// Its vertices, in no stated order; none if it is empty. Strict inequalities count as weak ones here.
    ///
    /// # Errors
    /// If it is unbounded, or past the limits.
    pub fn vertices(&self) -> Result<Vec<Vec<BigRational>>> {
        let point = |vertex: &Vector| {
            vertex[1..]
                .iter()
                .map(|entry| Exact::new(from_compact(entry), from_compact(&vertex[0])).into())
                .collect()
        };
        Ok(Geometry::new(self)?
            .iter()
            .flat_map(|geometry| &geometry.vertices)
            .map(point)
            .collect())
    }
}
