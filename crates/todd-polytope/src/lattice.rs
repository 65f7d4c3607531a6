//! Sublattices of Zⁿ, between their generators and their congruences, by the Hermite normal form.

use itertools::Itertools;
use todd_arith::Result;
use todd_arith::linear::{Int, Vector, abs, dot, dual_basis, gcd, hermite, kernel};

use crate::polytope::Congruence;

/// A basis of the vectors of a lattice that meet the congruences.
pub(crate) fn sublattice(mut basis: Vec<Vector>, congruences: &[Congruence]) -> Vec<Vector> {
    for Congruence { row, modulus } in congruences {
        // Beside each vector stands its value. Euclid's algorithm with the modulus leaves one value that is not 0.
        let mut rows = basis
            .iter()
            .map(|vector| [vec![dot(row, vector) % modulus], vector.clone()].concat())
            .collect_vec();
        rows.push([vec![modulus.clone()], vec![Int::ZERO; row.len()]].concat());
        hermite(&mut rows, 1);
        basis = rows[1..].iter().map(|row| row[1..].to_vec()).collect();
    }
    basis
}

/// The least positive multiple of a vector that meets the congruences.
pub(crate) fn first_multiple(mut vector: Vector, congruences: &[Congruence]) -> Vector {
    for Congruence { row, modulus } in congruences {
        let factor = modulus / gcd(&dot(row, &vector), modulus);
        vector.iter_mut().for_each(|entry| *entry *= &factor);
    }
    vector
}

/// The equations of the space that some vectors of this length span, and the congruences of their lattice within it.
pub(crate) fn conditions_of(
    generators: &[Vector],
    length: usize,
) -> Result<(Vec<Vector>, Vec<Congruence>)> {
    let mut basis = generators.to_vec();
    let rank = hermite(&mut basis, length);
    basis.truncate(rank);
    // The pivot columns determine a vector of the space, and so its coordinates in the basis, which must be integers.
    let pivots = basis
        .iter()
        .filter_map(|row| row.iter().position(|entry| !entry.is_zero()))
        .collect_vec();
    let square = basis
        .iter()
        .map(|row| pivots.iter().map(|&k| row[k].clone()).collect())
        .collect_vec();
    let (index, duals) = dual_basis(&square)?.unwrap_or((Int::ONE, Vec::new()));
    let congruence = |dual: Vector| {
        let mut row = vec![Int::ZERO; length];
        pivots
            .iter()
            .zip(dual)
            .for_each(|(&k, entry)| row[k] = entry % &index);
        row.iter()
            .any(|entry| !entry.is_zero())
            .then(|| Congruence {
                row,
                modulus: abs(&index),
            })
    };
    Ok((
        kernel(&basis, length),
        duals.into_iter().filter_map(congruence).collect(),
    ))
}
