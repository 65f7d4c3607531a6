//! The operators `+`, `-` and `*` on series, their powers, and their conversion to and from polynomials.
//!
//! An operator is its method without the estimate. Check the limits once, and then compute with these.

use std::ops::Neg;

use itertools::Itertools;
use todd_arith::rational::Exact;
use todd_arith::runtime::{invalid, unchecked};
use todd_arith::{BigRational, Result};
use todd_poly::{Polynomial, ring_operators};

use super::{Homogeneous, LaurentSeries, PowerSeries};

/// What can still fail is an exponent past its limit, or a sum of things that do not belong together.
pub(super) fn operate<T>(work: impl FnOnce() -> Result<T>) -> T {
    unchecked(work).unwrap_or_else(|error| {
        panic!("{error}; the methods `plus` and `times` return this as an error")
    })
}

macro_rules! series_operators {
    ($($series:ty),*) => {$(
        ring_operators!($series, |a: &$series, b| operate(|| a.plus(b)), |a, b| operate(|| a.times(b)));

        impl Neg for $series {
            type Output = Self;
            fn neg(self) -> Self {
                self.negated()
            }
        }
    )*};
}
series_operators!(Homogeneous, LaurentSeries, PowerSeries);

/// baseᵉ for e ≥ 1, by squaring.
pub(super) fn power<T: Clone>(
    base: &T,
    exponent: u32,
    times: impl Fn(&T, &T) -> Result<T>,
) -> Result<T> {
    (0..exponent.max(1).ilog2())
        .rev()
        .try_fold(base.clone(), |power, bit| {
            let square = times(&power, &power)?;
            if exponent >> bit & 1 == 1 {
                times(&square, base)
            } else {
                Ok(square)
            }
        })
}

impl Homogeneous {
    /// The power.
    ///
    /// # Errors
    /// As for [`times`](Self::times).
    pub fn pow(&self, exponent: u32) -> Result<Self> {
        if exponent == 0 {
            Ok(Self::monomial(1, 0, 0))
        } else {
            power(self, exponent, Self::times)
        }
    }

    /// The part as a polynomial in x and y.
    ///
    /// ```
    /// let square = todd_series::Homogeneous::linear(1, 2).pow(2)?;
    /// assert_eq!(square.to_polynomial()?, "(x + 2*y)^2".parse()?);
    /// # Ok::<(), todd_series::Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless it [is one](Self::is_polynomial).
    pub fn to_polynomial(&self) -> Result<Polynomial> {
        if !self.is_polynomial() {
            return Err(invalid(format!(
                "the part of degree {} is not a polynomial",
                self.degree()
            )));
        }
        let [x, y] = ["x", "y"].map(Polynomial::symbol);
        self.terms()
            .map(|(i, j, c)| {
                Ok(x.pow(i as u32)? * y.pow(j as u32)? * Polynomial::from(Exact::from(c)))
            })
            .sum()
    }
}

impl LaurentSeries {
    /// The power, to the precision that the factors support.
    ///
    /// # Errors
    /// As for [`times`](Self::times).
    pub fn pow(&self, exponent: u32) -> Result<Self> {
        if exponent == 0 {
            return Self::new(
                [Homogeneous::monomial(1, 0, 0)],
                self.parts.len().max(1) as i32,
            );
        }
        power(self, exponent, Self::times)
    }
}

impl PowerSeries {
    /// The power, to the same degree.
    ///
    /// ```
    /// use todd_series::PowerSeries;
    ///
    /// let f = PowerSeries::from_polynomial(&"1 + x - y".parse()?, 1)?;
    /// assert_eq!((f.pow(3)? - &f * &f).to_polynomial()?.to_string(), "x - y");
    /// # Ok::<(), todd_series::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`times`](Self::times).
    pub fn pow(&self, exponent: u32) -> Result<Self> {
        if exponent == 0 {
            Self::new([Homogeneous::monomial(1, 0, 0)], self.degree())
        } else {
            power(self, exponent, Self::times)
        }
    }

    /// The terms of a polynomial in x and y up to this degree.
    ///
    /// # Errors
    /// If it has another variable, or the degree exceeds the limit.
    pub fn from_polynomial(polynomial: &Polynomial, degree: u32) -> Result<Self> {
        if let Some(other) = polynomial
            .variables()
            .find(|name| !["x", "y"].contains(name))
        {
            return Err(invalid(format!(
                "a power series has the variables x and y, and not {other}"
            )));
        }
        let degree = todd_arith::limits::check_degree("degree", degree)?;
        let part = |(&degree, part): (&u32, &Polynomial)| {
            let mut coefficients = vec![BigRational::default(); degree as usize + 1];
            part.terms()
                .for_each(|(monomial, c)| coefficients[monomial.exponent("y") as usize] = c);
            Homogeneous::new(degree as i32, 0, &coefficients)
        };
        let parts: Vec<_> = polynomial
            .parts(&["x", "y"])
            .range(..=degree)
            .map(part)
            .try_collect()?;
        Self::new(parts, degree)
    }

    /// The known terms, as a polynomial in x and y.
    pub fn to_polynomial(&self) -> Result<Polynomial> {
        self.parts().map(Homogeneous::to_polynomial).sum()
    }
}
