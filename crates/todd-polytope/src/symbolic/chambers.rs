//! The chambers of a polytope whose rows depend on parameters (Clauss and Loechner 1998): the polyhedra of parameters on
//! which its vertices are the same affine functions. They are found by walking across their walls, at the cost of two double
//! descriptions for each.
//!
//! A row is (b, c, a) for b + c·q + a·y ≥ 0, with the parameters q. A point (t, q) stands for q/t.

use std::cell::RefCell;

use hashbrown::HashMap;
use itertools::Itertools;
use todd_arith::Result;
use todd_arith::linear::{Int, Vector, abs, dot, dual_basis, hermite, primitive, transposed, unit};
use todd_arith::random::random_words;
use todd_arith::runtime::{checkpoint, mismatch, progress};
use todd_poly::Polynomial;
use todd_series::double_description::{self, Generators};
use todd_series::lattice::triangulate;

use super::brion::{Corner, combination};
use super::region::few;

/// A polytope for each value of some parameters. Together they are a polyhedron of full dimension.
pub(crate) struct Family<'a> {
    rows: &'a [Vector],
    /// The number of entries of a row before those of y.
    leading: usize,
    /// For each set of rows that has been met as a vertex: where that exists, or None if it does on a wall alone.
    domains: RefCell<HashMap<Vec<usize>, Option<Vec<Vector>>>>,
}

pub(crate) struct Chamber {
    /// Rows (b, c) in the parameters.
    pub(crate) walls: Vec<Vector>,
    /// For each vertex, the numbers of the rows that it lies on.
    pub(crate) vertices: Vec<Vec<usize>>,
}

/// A point inside the cone on some rays and lines.
fn random_combination<'a>(
    vectors: impl Iterator<Item = &'a Vector>,
    length: usize,
    random: &mut impl Iterator<Item = u64>,
) -> Vector {
    let vectors = vectors.cloned().collect_vec();
    let weights = random
        .take(vectors.len())
        .map(|word| Int::from(word >> 48) + 1)
        .collect_vec();
    transposed(&vectors, length)
        .iter()
        .map(|column| dot(column, &weights))
        .collect()
}

fn cone_of<'a>(rows: impl Iterator<Item = &'a Vector>, length: usize) -> Result<Generators> {
    let rows = [unit(length, 0)]
        .into_iter()
        .chain(rows.cloned())
        .collect_vec();
    Generators::of(length, &[], &rows)
}

impl<'a> Family<'a> {
    pub(crate) fn new(rows: &'a [Vector], leading: usize) -> Self {
        Self {
            rows,
            leading,
            domains: RefCell::default(),
        }
    }

    fn dimension(&self) -> usize {
        self.rows[0].len() - self.leading
    }

    /// Whether the polytopes are not bounded after all.
    pub(crate) fn is_unbounded(&self) -> Result<bool> {
        let normals = self
            .rows
            .iter()
            .map(|row| row[self.leading..].to_vec())
            .collect_vec();
        let cone = Generators::of(self.dimension(), &[], &normals)?;
        Ok(!cone.rays.is_empty() || !cone.lines.is_empty())
    }

    /// Each row at the vertex that lies on these rows, as a row in the parameters.
    fn rows_at_vertex(&self, tight: &[usize]) -> Result<Vec<Vector>> {
        let mut columns = transposed(
            &tight
                .iter()
                .map(|&k| self.rows[k][self.leading..].to_vec())
                .collect_vec(),
            self.dimension(),
        );
        hermite(&mut columns, tight.len());
        let independent = columns
            .iter()
            .filter_map(|column| column.iter().position(|entry| !entry.is_zero()))
            .map(|k| &self.rows[tight[k]]);
        let (constants, normals): (Vec<_>, Vec<_>) = independent
            .map(|row| (row[..self.leading].to_vec(), row[self.leading..].to_vec()))
            .unzip();
        let (det, duals) =
            dual_basis(&normals)?.ok_or_else(|| mismatch("a vertex is not determined"))?;
        let constants = transposed(&constants, self.leading);
        let at_vertex = |row: &Vector| {
            let along = duals
                .iter()
                .map(|dual| dot(dual, &row[self.leading..]))
                .collect_vec();
            primitive(
                row.iter()
                    .zip(&constants)
                    .map(|(own, column)| own * abs(&det) - dot(column, &along))
                    .collect(),
            )
        };
        Ok(self.rows.iter().map(at_vertex).collect())
    }

    /// The rows in the parameters under which the vertex on these rows exists; None if those rows do not always meet.
    fn domain(&self, tight: &[usize]) -> Result<Option<Vec<Vector>>> {
        let rows = self.rows_at_vertex(tight)?;
        let always_meet = tight.iter().flat_map(|&k| &rows[k]).all(Int::is_zero);
        Ok(always_meet.then(|| {
            rows.into_iter()
                .filter(|row| row[1..].iter().any(|entry| !entry.is_zero()))
                .collect()
        }))
    }

    /// The chamber that has this point inside it, with some walls that are redundant; None if there is none.
    pub(crate) fn chamber_at(&self, point: &[Int]) -> Result<Option<Chamber>> {
        let at_point =
            |row: &Vector| [&[dot(&row[..self.leading], point)], &row[self.leading..]].concat();
        let polytope = cone_of(
            self.rows.iter().map(at_point).collect_vec().iter(),
            self.dimension() + 1,
        )?;
        let mut chamber = Chamber {
            walls: Vec::new(),
            vertices: Vec::new(),
        };
        for vertex in &polytope.rays {
            checkpoint()?;
            let tight = vertex
                .zeros
                .members
                .iter()
                .map(|&k| k as usize - 1)
                .collect_vec();
            let mut domains = self.domains.borrow_mut();
            if !domains.contains_key(&tight) {
                domains.insert(tight.clone(), self.domain(&tight)?);
            }
            let Some(walls) = &domains[&tight] else {
                return Ok(None);
            };
            chamber.walls.extend(walls.iter().cloned());
            chamber.vertices.push(tight);
        }
        chamber.walls = chamber.walls.into_iter().unique().collect();
        Ok((!chamber.vertices.is_empty()).then_some(chamber))
    }

    /// The chamber on the other side of a wall, from a point inside that wall.
    fn chamber_beyond(
        &self,
        wall: &[Int],
        point: &[Int],
        random: &mut impl Iterator<Item = u64>,
    ) -> Result<Chamber> {
        let mut bits = todd_arith::linear::bits(&wall.iter().map(abs).sum()) + 20;
        loop {
            checkpoint()?;
            // The step crosses the wall, and its random part keeps it off any other.
            let step = wall
                .iter()
                .zip(&mut *random)
                .map(|(entry, word)| entry * (Int::from(word >> 56) + 1));
            let beyond = point
                .iter()
                .zip(step)
                .map(|(entry, step)| (entry << bits) - step)
                .collect_vec();
            match self
                .chamber_at(&beyond)?
                .filter(|chamber| chamber.walls.iter().all(|own| dot(own, point) >= Int::ZERO))
            {
                Some(chamber) => return Ok(chamber),
                None => bits *= 2,
            }
        }
    }

    /// All chambers. A wall between two belongs to one of them, so that in the other its row is 1 less, and each integer
    /// point lies in one chamber: that which it enters first on the way to a fixed point.
    pub(crate) fn chambers(&self) -> Result<Vec<Chamber>> {
        let mut random = random_words(5);
        let whole = cone_of(self.rows.iter(), self.rows[0].len())?;
        let (start, first) = loop {
            let generators = whole
                .rays
                .iter()
                .map(|ray| ray.vector())
                .chain(&whole.lines);
            let point = random_combination(generators, self.leading, &mut random);
            if let Some(chamber) = self.chamber_at(&point)? {
                break (point, chamber);
            }
            checkpoint()?;
        };
        let is_boundary = |wall: &Vector| {
            let value = |vector: &Vector| dot(wall, &vector[..self.leading]);
            whole
                .rays
                .iter()
                .all(|ray| value(ray.vector()) >= Int::ZERO)
                && whole.lines.iter().all(|line| value(line).is_zero())
        };
        let mut chambers = vec![first];
        let mut next = 0;
        while next < chambers.len() {
            let facets = self.facets(&chambers[next].walls, &mut random)?;
            for (wall, point) in facets.iter().filter(|(wall, _)| !is_boundary(wall)) {
                let holds_point = |(k, other): (usize, &Chamber)| {
                    k != next && other.walls.iter().all(|own| dot(own, point) >= Int::ZERO)
                };
                if !chambers.iter().enumerate().any(holds_point) {
                    chambers.push(self.chamber_beyond(wall, point, &mut random)?);
                }
            }
            chambers[next].walls = facets.into_iter().map(|(wall, _)| wall).collect();
            chambers = few(chambers)?;
            next += 1;
            progress(next as u64, chambers.len() as u64)?;
        }
        for wall in chambers.iter_mut().flat_map(|chamber| &mut chamber.walls) {
            // A start that lies on the plane of a wall is moved by (ε, ε², …).
            if [dot(wall, &start)]
                .iter()
                .chain(&*wall)
                .find(|value| !value.is_zero())
                < Some(&Int::ZERO)
            {
                wall[0] -= 1;
            }
        }
        Ok(chambers)
    }

    /// The walls that are facets, each with a point inside it.
    fn facets(
        &self,
        walls: &[Vector],
        random: &mut impl Iterator<Item = u64>,
    ) -> Result<Vec<(Vector, Vector)>> {
        let cone = cone_of(walls.iter(), self.leading)?;
        let on_walls =
            double_description::transposed(cone.rays.iter().map(|ray| &ray.zeros), walls.len() + 1);
        let is_facet = |k: &usize| {
            !on_walls
                .iter()
                .enumerate()
                .any(|(other, set)| other != *k && on_walls[*k].is_within(set))
        };
        let with_point = |k: usize| {
            let rays = on_walls[k]
                .members
                .iter()
                .map(|&ray| cone.rays[ray as usize].vector());
            (
                walls[k - 1].clone(),
                random_combination(rays.chain(&cone.lines), self.leading, random),
            )
        };
        Ok((1..=walls.len()).filter(is_facet).map(with_point).collect())
    }

    /// The simplicial corners at the vertex that lies on these rows. `parameters` are 1 and the values of the parameters.
    pub(crate) fn corners(
        &self,
        tight: &[usize],
        parameters: &[Polynomial],
    ) -> Result<Vec<Corner>> {
        let normals = tight
            .iter()
            .map(|&k| &self.rows[k][self.leading..])
            .collect_vec();
        let corner = |places: Vec<usize>| {
            let rows = places
                .into_iter()
                .map(|place| self.rows[tight[place]].split_at(self.leading));
            let (normals, heights) = rows
                .map(|(constants, normal)| (normal.to_vec(), -combination(constants, parameters)))
                .unzip();
            Corner { normals, heights }
        };
        Ok(triangulate(&normals)?.into_iter().map(corner).collect())
    }
}
