//! Functions that have a formula on each of some disjoint regions: their sums, and the merging of cases that agree.

use itertools::Itertools;
use num_traits::{One, Signed, Zero};
use todd_arith::random::random_words;
use todd_arith::runtime::checkpoint;
use todd_arith::{BigInt, Result};
use todd_poly::{Polynomial, Quotient};

use super::fractions::Fractions;
use super::region::{Region, few};

/// A value on each of some disjoint regions.
pub(crate) type Branches<T> = Vec<(Region, T)>;

/// The most points at which two formulas are compared to see that they agree on a small region.
const MOST_COMPARED: usize = 200;

/// The sum of two functions, each of which is 0 outside its regions.
pub(crate) fn added(
    first: &Branches<Quotient>,
    second: &Branches<Quotient>,
    fractions: &Fractions,
) -> Result<Branches<Quotient>> {
    let mut sum = Vec::new();
    for ((region, value), (other, addend)) in first.iter().cartesian_product(second) {
        if let Some(both) = region.intersection(other).unless_empty(fractions)? {
            sum.push((both, value.checked_add(addend)?));
        }
    }
    for (own, others) in [(first, second), (second, first)] {
        for (region, value) in own {
            sum.extend(
                region
                    .without_all(others.iter().map(|(other, _)| other), fractions)?
                    .into_iter()
                    .map(|part| (part, value.clone())),
            );
        }
    }
    few(sum)
}

/// Whether a formula is seen to be 0 on a region: everywhere, or on its equations, or at each of its few points. `left` is
/// the number of points that may still be tried.
fn vanishes_on(
    f: &Polynomial,
    region: &Region,
    left: usize,
    fractions: &mut Fractions,
) -> Result<bool> {
    checkpoint()?;
    let names = fractions
        .dependencies([f])
        .into_iter()
        .filter(|name| !Fractions::is_derived(name))
        .collect_vec();
    let somewhere = names
        .iter()
        .zip(random_words(6))
        .map(|(name, word)| (name.as_str(), BigInt::from(word >> 54).into()))
        .collect_vec();
    if fractions.substitute(f, &somewhere)?.is_zero() && fractions.is_zero(f)? {
        return Ok(true);
    }
    let solved = |row: &Polynomial| {
        let is_unit = |name: &&str| row.coefficient_of(name, 1).constant_term().abs().is_one();
        let name = row
            .variables()
            .find(is_unit)
            .filter(|_| !row.variables().any(Fractions::is_derived))?;
        Some((
            name.to_owned(),
            vec![Polynomial::symbol(name) - row * row.coefficient_of(name, 1)],
        ))
    };
    let listed = || {
        region
            .short_range()
            .map(|(name, values)| (name, values.into_iter().map(Polynomial::from).collect_vec()))
    };
    let Some((name, values)) = region
        .equations()
        .find_map(solved)
        .or_else(listed)
        .filter(|(_, values)| values.len() <= left)
    else {
        return Ok(false);
    };
    for value in &values {
        let point = [(name.as_str(), value.clone())];
        let slice: Region = region
            .rows()
            .iter()
            .map(|row| fractions.substitute(row, &point))
            .try_collect()?;
        if !slice.is_empty(fractions)?
            && !vanishes_on(
                &fractions.substitute(f, &point)?,
                &slice,
                left / values.len(),
                fractions,
            )?
        {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The same formula with fractional parts for its floors, in its shortest form.
pub(crate) fn tidied(value: &Quotient, fractions: &mut Fractions) -> Result<Quotient> {
    let mut numerator = value.numerator().clone();
    while numerator
        .variables()
        .any(|name| fractions.floor_of(name).is_some())
    {
        numerator = fractions.in_fractions(&numerator, |_| true)?;
    }
    Quotient::new(fractions.shortest(&numerator)?, value.denominator().clone())
}

/// The same function with fewer and simpler cases. Neighbours are joined if the formula of one is right on the other too.
pub(crate) fn merged(
    branches: Branches<Quotient>,
    fractions: &mut Fractions,
) -> Result<Branches<Quotient>> {
    let mut waiting = Vec::new();
    for (region, value) in branches {
        let (region, value) = (region.simplified(fractions)?, tidied(&value, fractions)?);
        let is_zero = vanishes_on(value.numerator(), &region, MOST_COMPARED, fractions)?;
        if !vanishes_on(&Polynomial::one(), &region, MOST_COMPARED, fractions)? {
            waiting.push((region, if is_zero { Quotient::zero() } else { value }));
        }
    }
    waiting.reverse();
    let mut done: Branches<Quotient> = Vec::new();
    'next: while let Some(case) = waiting.pop() {
        for k in 0..done.len() {
            if let Some(union) = joined(&done[k], &case, fractions)? {
                done.remove(k);
                waiting.push(union);
                continue 'next;
            }
        }
        done.push(case);
    }
    Ok(done)
}

fn joined(
    first: &(Region, Quotient),
    second: &(Region, Quotient),
    fractions: &mut Fractions,
) -> Result<Option<(Region, Quotient)>> {
    let difference = first.1.checked_add(&-second.1.clone())?;
    for (kept, other) in [(first, second), (second, first)] {
        // A denominator is only known not to vanish on the region that it came with.
        let is_defined =
            kept.1.as_polynomial().is_some() || kept.1.denominator() == other.1.denominator();
        if is_defined && vanishes_on(difference.numerator(), &other.0, MOST_COMPARED, fractions)? {
            return Ok(kept
                .0
                .union(&other.0, fractions)?
                .map(|union| (union, kept.1.clone())));
        }
    }
    Ok(None)
}
