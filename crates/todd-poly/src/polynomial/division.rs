//! Exact division.

use std::cell::LazyCell;
use std::collections::BTreeMap;

use dashu_int::IBig;
use dashu_int::ops::DivRem;
use itertools::{Itertools, izip};
use num_traits::{One, Zero};
use todd_arith::Result;
use todd_arith::rational::Exact;
use todd_arith::runtime::{Cost, checkpoint, undefined};

use super::Polynomial;
use super::blocks::{self, Division, OwnedTerms, Terms};
use super::keys::{Key, Packing, largest};
use crate::cost;

/// Long division of integer polynomials, which stops at the first term that does not divide. The remainder so far is kept in an
/// ordered map. The arguments are those of [`blocks::quotient`].
fn long_division<K: Key>(
    (top_rows, top): Terms,
    (bottom_rows, bottom): Terms,
    room: &[u32],
    packing: &Packing,
    admit: impl Fn(usize) -> Result<()>,
) -> Result<Option<OwnedTerms>> {
    let keys = |rows: &[u32]| {
        rows.chunks_exact(room.len())
            .map(|row| K::pack(row, packing))
            .collect_vec()
    };
    let bottom_keys = keys(bottom_rows);
    let mut rest: BTreeMap<K, IBig> = keys(top_rows)
        .into_iter()
        .zip(top.iter().cloned())
        .collect();
    let mut rows = Vec::new();
    let mut numerators = Vec::new();
    while let Some((key, leading)) = rest.pop_last() {
        if leading.is_zero() {
            continue;
        }
        if numerators.len() % 1024 == 1023 {
            admit(numerators.len())?;
        }
        let start = rows.len();
        key.unpack(packing, &mut rows);
        for (entry, below, most) in izip!(&mut rows[start..], bottom_rows, room) {
            let Some(exponent) = entry
                .checked_sub(*below)
                .filter(|exponent| exponent <= most)
            else {
                return Ok(None);
            };
            *entry = exponent;
        }
        let (factor, remainder) = leading.div_rem(&bottom[0]);
        if !remainder.is_zero() {
            return Ok(None);
        }
        let shift = K::pack(&rows[start..], packing);
        for (key, numerator) in bottom_keys.iter().zip(bottom).skip(1) {
            *rest.entry(key.plus(&shift)).or_default() -= numerator * &factor;
        }
        numerators.push(factor);
    }
    Ok(Some((rows, numerators)))
}

/// The quotient by a primitive polynomial. By Gauss's lemma it has the denominator of the dividend.
fn over_primitive(dividend: &Polynomial, divisor: &Polynomial) -> Result<Option<Polynomial>> {
    let (variables, [top_rows, bottom_rows]) = dividend.aligned(divisor);
    let width = variables.len() + 1;
    let (top, bottom) = (
        (&*top_rows, &*dividend.numerators),
        (&*bottom_rows, &*divisor.numerators),
    );

    // An exact quotient has these degrees. Terms that keep to them also keep every key within its fields.
    let top_largest = largest(&top_rows, width);
    let room = top_largest
        .iter()
        .zip(largest(&bottom_rows, width))
        .map(|(a, b)| a.checked_sub(b));
    let Some(room) = room.collect::<Option<Vec<_>>>() else {
        return Ok(None);
    };
    let extents = LazyCell::new(|| [dividend.extent(), divisor.extent()]);
    let admit = |terms: usize| {
        checkpoint()?;
        let so_far = cost::Extent {
            terms: terms as f64,
            ..extents[0]
        };
        let Cost { steps, bytes } = cost::product(so_far, extents[1], so_far.terms);
        Cost {
            steps: 10.0 * steps,
            bytes,
        }
        .admit("a division of polynomials")
    };

    let is_large = dividend.term_count() * divisor.term_count() >= 4 * blocks::LEAST_PRODUCTS
        && divisor.term_count() > 1;
    let packing = Packing::new(&top_largest);
    let quotient = match is_large
        .then(|| blocks::quotient(top, bottom, &room, admit))
        .transpose()?
    {
        Some(Division::Exact(quotient)) => Some(quotient),
        Some(Division::HasRemainder) => None,
        _ if packing.bits <= 128 => long_division::<u128>(top, bottom, &room, &packing, admit)?,
        _ => long_division::<Vec<u32>>(top, bottom, &room, &packing, admit)?,
    };
    Ok(quotient.map(|(rows, numerators)| {
        Polynomial::from_rows(variables, rows, numerators, dividend.denominator.clone())
    }))
}

impl Polynomial {
    /// The quotient, if the divisor divides this polynomial.
    ///
    /// # Errors
    /// If the divisor is 0, or over the limits.
    pub fn divide_exactly(&self, divisor: &Self) -> Result<Option<Self>> {
        if divisor.is_zero() {
            return Err(undefined("division by zero"));
        }
        if let Some(number) = divisor.constant() {
            return Ok(Some(self * Self::from(Exact::from(number).pow(-1))));
        }
        if self.is_zero() || divisor.variables().any(|name| self.column(name).is_none()) {
            return Ok(self.is_zero().then(Self::zero));
        }
        let (scale, primitive) = divisor.primitive();
        let scaled = |quotient| {
            if scale.is_one() {
                quotient
            } else {
                quotient * Self::from(Exact::from(scale.clone()).pow(-1))
            }
        };
        Ok(over_primitive(self, &primitive)?.map(scaled))
    }

    /// The terms that the leading monomial of the divisor divides, each over its leading term.
    #[doc(hidden)]
    #[must_use]
    pub fn over_leading_term(&self, divisor: &Self) -> Self {
        let Some(leading) = divisor.numerators.first() else {
            return Self::zero();
        };
        let mut powers = divisor.variables().zip(&divisor.rows[1..]);
        if powers.any(|(name, &exponent)| exponent > 0 && self.column(name).is_none()) {
            return Self::zero();
        }
        let exponent = |name| divisor.column(name).map_or(0, |k| divisor.rows[k]);
        let below = [divisor.degree()]
            .into_iter()
            .chain(self.variables().map(exponent))
            .collect_vec();
        let mut rows = Vec::new();
        let mut numerators = Vec::new();
        for (row, numerator) in self.rows().zip(&self.numerators) {
            if row.iter().zip(&below).all(|(entry, least)| entry >= least) {
                rows.extend(row.iter().zip(&below).map(|(entry, least)| entry - least));
                numerators.push(numerator * &divisor.denominator * leading.signum());
            }
        }
        Self::from_rows(
            self.variables.clone(),
            rows,
            numerators,
            &self.denominator * leading * leading.signum(),
        )
    }

    /// With each coefficient rounded to the nearest integer; a half is rounded down.
    #[doc(hidden)]
    #[must_use]
    pub fn rounded(self) -> Self {
        if self.is_integral() {
            return self;
        }
        let twice: IBig = &self.denominator * 2;
        let nearest = |numerator: &IBig| {
            -dashu_int::ops::DivEuclid::div_euclid(
                &self.denominator - numerator * IBig::from(2),
                &twice,
            )
        };
        let terms = self.rows().zip(self.numerators.iter().map(nearest));
        let (rows, numerators): (Vec<_>, Vec<_>) =
            terms.filter(|(_, numerator)| !numerator.is_zero()).unzip();
        Self::from_rows(self.variables.clone(), rows.concat(), numerators, IBig::ONE)
    }

    /// The quotient by a divisor that is known to divide.
    #[doc(hidden)]
    pub fn over(&self, divisor: &Self) -> Result<Self> {
        self.divide_exactly(divisor)?.ok_or_else(|| {
            undefined(format!(
                "{:.60} does not divide {:.60}",
                divisor.to_string(),
                self.to_string()
            ))
        })
    }
}
