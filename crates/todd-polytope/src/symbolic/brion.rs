//! Brion's theorem with symbolic vertices. Each vertex cone is cut once, along its normals, into nonsingular pieces.

use itertools::Itertools;
use todd_arith::Result;
use todd_arith::integer::from_compact;
use todd_arith::linear::{Int, Vector, abs, dot, dual_basis};
use todd_arith::rational::Exact;
use todd_arith::runtime::{checkpoint, mismatch, progress};
use todd_poly::Polynomial;
use todd_series::engine::{Summand, generic_direction};
use todd_series::lattice::unimodular_pieces;

use super::fractions::Fractions;
use crate::cost;

/// The points m with ⟨m, normals[j]⟩ ≥ heights[j], for independent normals. The heights may be fractions and hold symbols.
#[derive(Clone, Debug)]
pub(crate) struct Corner {
    pub(crate) normals: Vec<Vector>,
    pub(crate) heights: Vec<Polynomial>,
}

/// A nonsingular corner that is added or subtracted: the points Σ kⱼ·edges[j] with kⱼ ≥ heights[j].
pub(crate) struct Piece {
    pub(crate) sign: i32,
    pub(crate) edges: Vec<Vector>,
    /// The dual basis.
    pub(crate) normals: Vec<Vector>,
    pub(crate) heights: Vec<Polynomial>,
}

/// Σ coefficients[k]·polynomials[k].
pub(crate) fn combination(coefficients: &[Int], polynomials: &[Polynomial]) -> Polynomial {
    let terms = coefficients
        .iter()
        .zip(polynomials)
        .filter(|(c, _)| !c.is_zero());
    terms
        .map(|(c, polynomial)| polynomial * Polynomial::from(from_compact(c)))
        .sum()
}

impl Corner {
    /// Its pieces one at a time. They add up to it but for cones that hold a line, whose sums are 0.
    pub(crate) fn pieces(&self) -> Result<impl Iterator<Item = Result<Piece>> + '_> {
        let singular = || mismatch("a corner has dependent normals");
        let (index, duals) = dual_basis(&self.normals)?.ok_or_else(singular)?;
        let scale = Polynomial::from(Exact::new(1, from_compact(&abs(&index))));
        let normals = self
            .normals
            .iter()
            .cloned()
            .map(todd_arith::linear::primitive)
            .collect();
        Ok(unimodular_pieces(normals)?.map(move |(sign, normals)| {
            checkpoint()?;
            let height = |normal: &Vector| {
                combination(
                    &duals.iter().map(|dual| dot(dual, normal)).collect_vec(),
                    &self.heights,
                ) * &scale
            };
            let heights = normals.iter().map(height).collect();
            Ok(Piece {
                sign,
                edges: dual_basis(&normals)?.ok_or_else(singular)?.1,
                normals,
                heights,
            })
        }))
    }
}

/// For each list of corners, the constant term of the sum of a weight over their points. All share one direction, so the
/// terms of the vertices of a polytope add up to the sum over its lattice points.
pub(crate) fn constant_terms(
    vertices: &[Vec<Corner>],
    weight: &Polynomial,
    coordinates: &[String],
    fractions: &mut Fractions,
) -> Result<Vec<Polynomial>> {
    let mut estimate = cost::Formula::new(coordinates.len(), weight);
    let mut pieces: Vec<(usize, Piece)> = Vec::new();
    for (vertex, corner) in vertices
        .iter()
        .enumerate()
        .flat_map(|(vertex, corners)| corners.iter().map(move |corner| (vertex, corner)))
    {
        for piece in corner.pieces()? {
            let mut piece = piece?;
            piece.heights = piece
                .heights
                .iter()
                .map(|height| fractions.ceil(height))
                .collect();
            estimate.add(&piece.heights).admit("the formula")?;
            pieces.push((vertex, piece));
        }
    }
    let direction = generic_direction(
        coordinates.len(),
        pieces.iter().flat_map(|(_, piece)| &piece.edges),
    );
    let summand = Summand::new(weight, coordinates, direction)?;
    let mut terms = vec![Vec::new(); vertices.len()];
    for ((vertex, piece), done) in pieces.iter().zip(0..) {
        progress(done, pieces.len() as u64)?;
        let term = fractions.reduced(&summand.constant_term(&piece.edges, &piece.heights)?)?;
        terms[*vertex].push(if piece.sign > 0 { term } else { -term });
    }
    Ok(terms
        .into_iter()
        .map(|terms| terms.into_iter().sum())
        .collect())
}
