//! The vectors of `--vertices` and `--rays`: one in each argument, or all of them in one argument or file.

use itertools::Itertools;
use todd_arith::BigRational;
use todd_arith::rational::parse_decimal;
use todd_poly::Polynomial;

use super::{fraction, matrix, table, text};
use crate::failure::{Outcome, excerpt, note, refuse};

/// A decimal with this many places has probably been rounded.
const ROUNDED_PLACES: usize = 6;

/// The entries of each vector, still as text.
pub(crate) fn entries(arguments: &[String]) -> Outcome<Vec<Vec<String>>> {
    let mut vectors = Vec::new();
    for argument in arguments {
        // `@a,@b` is a vector whose entries are files.
        let text = if argument.contains(",@") {
            argument.clone()
        } else {
            text(argument)?
        };
        let rows = table::rows(&text).unwrap_or_else(|| matrix::rows(&text));
        let mut rows = rows.map_err(|failure| failure.within(excerpt(argument)))?;
        if let Some(k) = rows.iter().position(|row| row.len() != rows[0].len()) {
            let lengths = format!(
                "vector {} has {} entries, but the first has {}",
                k + 1,
                rows[k].len(),
                rows[0].len()
            );
            return refuse(format!("{}: {lengths}", excerpt(argument)));
        }
        if matrix::is_of_macaulay2(&text) {
            note(
                "the columns of the matrix are taken as the vectors, as in Macaulay2; for its rows, give it as a list of lists",
            );
            rows = (0..rows[0].len())
                .map(|k| rows.iter().map(|row| row[k].clone()).collect())
                .collect();
        } else if rows.len() > 1 && rows.len() < rows[0].len() && arguments.len() == 1 {
            note(format!(
                "the {} rows of the matrix are taken as the vectors; if its columns are meant, transpose it",
                rows.len()
            ));
        }
        vectors.extend(rows);
    }
    Ok(vectors)
}

/// An integer, a fraction, or a decimal, which is exact.
fn coordinate(entry: &str) -> Outcome<BigRational> {
    match parse_decimal(&entry.replace('−', "-")) {
        Some(value) => Ok(value.into()),
        None => fraction(entry),
    }
}

/// The points of `--vertices`.
pub(crate) fn points(arguments: &[String]) -> Outcome<Vec<Vec<BigRational>>> {
    let entries = entries(arguments)?;
    let places = |entry: &str| {
        entry
            .split(['.', 'e', 'E'])
            .nth(1)
            .map_or(0, |decimals| decimals.trim_end_matches('0').len())
    };
    let is_rounded = |entry: &&String| entry.contains('.') && places(entry) >= ROUNDED_PLACES;
    if let Some(entry) = entries.iter().flatten().find(is_rounded) {
        note(format!(
            "{} is taken exactly as written; if it was rounded, write the fraction instead",
            excerpt(entry)
        ));
    }
    if let [point] = &entries[..]
        && point.len() > 1
    {
        note(format!(
            "this is one point with {} coordinates; for several points, separate them as in 0,0 7,0 2,5",
            point.len()
        ));
    }
    entries
        .iter()
        .map(|point| point.iter().map(|entry| coordinate(entry)).collect())
        .collect()
}

/// The rays of `--rays`. A single list of n² entries is a square matrix, row by row.
pub(crate) fn rays(arguments: &[String]) -> Outcome<Vec<Vec<Polynomial>>> {
    let mut rays = entries(arguments)?;
    if let [list] = &rays[..]
        && list.len().isqrt().pow(2) == list.len()
    {
        rays = list.chunks(list.len().isqrt()).map(<[_]>::to_vec).collect();
    }
    // NumPy prints whole floats as `7.` or `7.0`.
    let entry = |entry: &String| {
        super::entry(
            entry
                .strip_suffix(".0")
                .or(entry.strip_suffix('.'))
                .unwrap_or(entry),
        )
    };
    rays.iter()
        .map(|ray| ray.iter().map(entry).try_collect())
        .collect()
}
