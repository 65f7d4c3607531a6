//! Functions that have a formula on each of some disjoint regions: their sums, and the merging of cases that agree.

use itertools::Itertools;
use num_traits::{One, Signed, Zero};
use todd_arith::Result;
use todd_arith::rational::Exact;
use todd_arith::runtime::checkpoint;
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
    if fractions.fingerprint(f)?.is_zero() && fractions.is_zero(f)? {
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
            .short_range(|_| true)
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

/// A case, with what tells quickly that it cannot be joined to another.
struct Candidate {
    region: Region,
    value: Quotient,
    /// Of the numerator and of the denominator.
    fingerprint: [Exact; 2],
    /// Whether a formula may be right on it without being the same function.
    is_thin: bool,
}

impl Candidate {
    fn new(region: Region, value: Quotient, fractions: &Fractions) -> Result<Self> {
        let fingerprint = [
            fractions.fingerprint(value.numerator())?,
            fractions.fingerprint(value.denominator())?,
        ];
        let is_thin = region.equations().next().is_some() || region.short_range(|_| true).is_some();
        Ok(Self {
            region,
            value,
            fingerprint,
            is_thin,
        })
    }

    /// The case on both regions, if the formula of this one is right on the other too.
    fn extended_to(&self, other: &Self, fractions: &mut Fractions) -> Result<Option<Self>> {
        // A denominator is only known not to vanish on the region that it came with.
        let is_defined = self.value.as_polynomial().is_some()
            || self.value.denominator() == other.value.denominator();
        let may_agree = self.fingerprint == other.fingerprint
            || (other.is_thin && self.region.touches(&other.region, fractions)?);
        if !is_defined
            || !may_agree
            || !vanishes_on(
                (&self.value - &other.value).numerator(),
                &other.region,
                MOST_COMPARED,
                fractions,
            )?
        {
            return Ok(None);
        }
        self.region
            .union(&other.region, fractions)?
            .map(|union| Self::new(union, self.value.clone(), fractions))
            .transpose()
    }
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
            waiting.push(Candidate::new(
                region,
                if is_zero { Quotient::zero() } else { value },
                fractions,
            )?);
        }
    }
    waiting.reverse();
    let mut done: Vec<Candidate> = Vec::new();
    'next: while let Some(case) = waiting.pop() {
        checkpoint()?;
        for k in 0..done.len() {
            let union = done[k]
                .extended_to(&case, fractions)
                .transpose()
                .or_else(|| case.extended_to(&done[k], fractions).transpose());
            if let Some(union) = union {
                done.remove(k);
                waiting.push(union?);
                continue 'next;
            }
        }
        done.push(case);
    }
    Ok(done
        .into_iter()
        .map(|case| (case.region, case.value))
        .collect())
}
