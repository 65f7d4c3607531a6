//! Truncated power series in x and y.

use num_traits::Zero;
use todd_arith::limits::check_degree;
use todd_arith::rational::Exact;
use todd_arith::runtime::{invalid, precision, undefined};
use todd_arith::{BigRational, Result};

use super::homogeneous::Homogeneous;
use super::laurent::LaurentSeries;

/// A power series in x and y over the rationals, known up to and including its [`degree`](Self::degree).
///
/// ```
/// use todd_series::{Homogeneous, PowerSeries};
///
/// let exponential = PowerSeries::new([Homogeneous::linear(1, -1)], 2)?.exp()?;
/// assert_eq!(exponential.to_string(), "1 + (x - y) + (1/2*x^2 - x*y + 1/2*y^2) + O(degree 3)");
/// assert_eq!(exponential.inverse()?.coefficient(1, 0)?.to_string(), "-1");
/// # Ok::<(), todd_series::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PowerSeries {
    /// Polynomials of degree 0, 1, …; never empty.
    parts: Vec<Homogeneous>,
}

impl PowerSeries {
    /// The sum of the given polynomials, with all other parts up to `degree` being 0.
    ///
    /// # Errors
    /// If a part is not a polynomial or has a higher degree, or if `degree` exceeds the limit.
    pub fn new(parts: impl IntoIterator<Item = Homogeneous>, degree: u32) -> Result<Self> {
        let series = LaurentSeries::new(parts, check_degree("degree", degree)? as i32 + 1)?;
        if let Some(part) = series.parts().find(|part| !part.is_polynomial()) {
            return Err(invalid(format!(
                "the part of degree {} is not a polynomial",
                part.degree()
            )));
        }
        let zeros = (0..=degree as i32 - series.parts.len() as i32).map(Homogeneous::zero);
        Ok(Self {
            parts: zeros.chain(series.parts).collect(),
        })
    }

    /// The highest total degree that is known.
    pub fn degree(&self) -> u32 {
        self.parts.len() as u32 - 1
    }

    /// The parts of degree 0, 1, …
    pub fn parts(&self) -> impl ExactSizeIterator<Item = &Homogeneous> {
        self.parts.iter()
    }

    /// The part of this total degree.
    ///
    /// # Errors
    /// If the degree exceeds the precision.
    pub fn part(&self, degree: u32) -> Result<&Homogeneous> {
        let past = || {
            precision(format!(
                "the series is known only up to degree {}, not {degree}",
                self.degree()
            ))
        };
        self.parts.get(degree as usize).ok_or_else(past)
    }

    /// The coefficient of xⁱyʲ.
    ///
    /// # Errors
    /// If i + j exceeds the precision.
    pub fn coefficient(&self, i: u32, j: u32) -> Result<BigRational> {
        self.part(i.saturating_add(j))?.coefficient(j as i32)
    }

    /// tᵢⱼ = i!·j! times the coefficient of xⁱyʲ.
    ///
    /// # Errors
    /// If i + j exceeds the precision.
    pub fn t(&self, i: u32, j: u32) -> Result<BigRational> {
        self.part(i.saturating_add(j))?.t(j)
    }

    /// The same series, as a Laurent series.
    pub fn to_laurent_series(&self) -> Result<LaurentSeries> {
        LaurentSeries::new(self.parts.iter().cloned(), self.parts.len() as i32)
    }

    /// The sum, to the lesser degree.
    ///
    /// # Errors
    /// If the estimated cost exceeds the limits, as for all arithmetic here.
    pub fn plus(&self, other: &Self) -> Result<Self> {
        self.to_laurent_series()?
            .plus(&other.to_laurent_series()?)?
            .to_power_series()
    }

    /// The negative.
    #[must_use]
    pub fn negated(self) -> Self {
        Self {
            parts: self.parts.into_iter().map(Homogeneous::negated).collect(),
        }
    }

    /// The product with a number.
    pub fn scaled(&self, factor: &BigRational) -> Result<Self> {
        self.to_laurent_series()?.scaled(factor)?.to_power_series()
    }

    /// The product, to the lesser degree.
    pub fn times(&self, other: &Self) -> Result<Self> {
        let degree = self.degree().min(other.degree());
        let product = self
            .to_laurent_series()?
            .times(&other.to_laurent_series()?)?;
        Self::new(
            product
                .parts
                .into_iter()
                .filter(|part| part.degree() <= degree as i32),
            degree,
        )
    }

    /// The inverse.
    ///
    /// # Errors
    /// If the constant term is 0.
    pub fn inverse(&self) -> Result<Self> {
        if self.parts[0].is_zero() {
            return Err(undefined(
                "a power series with constant term 0 has no inverse",
            ));
        }
        self.to_laurent_series()?.inverse(0)?.to_power_series()
    }

    /// The exponential g = exp f, from n·gₙ = Σ k·fₖ·gₙ₋ₖ on the homogeneous parts.
    ///
    /// # Errors
    /// If the constant term is not 0.
    pub fn exp(&self) -> Result<Self> {
        if !self.coefficient(0, 0)?.is_zero() {
            return Err(undefined(
                "the exponential is rational only if the constant term is 0",
            ));
        }
        self.to_laurent_series()?
            .admit_recurrence(self.parts.len() as f64, "the exponential")?;
        let weighted = self
            .parts
            .iter()
            .skip(1)
            .map(|f| f.scaled(Exact::from(f.degree()).as_ratio()));
        let weighted = weighted.collect::<Result<Vec<_>>>()?;
        let mut parts = vec![Homogeneous::monomial(1, 0, 0)];
        for n in 1..self.parts.len() {
            let products = weighted
                .iter()
                .zip(parts.iter().rev())
                .map(|(f, g)| f.times(g));
            parts.push(Homogeneous::sum(n as i32, products)?.over(n)?);
        }
        Ok(Self { parts })
    }

    /// The series with the linear forms u and v in place of x and y.
    ///
    /// # Errors
    /// If u or v is not a linear form.
    pub fn substitute(&self, u: &Homogeneous, v: &Homogeneous) -> Result<Self> {
        self.to_laurent_series()?
            .substitute(u, v, 0)?
            .to_power_series()
    }
}

impl LaurentSeries {
    /// The series as a power series, once its poles have cancelled as far as they are known.
    ///
    /// # Errors
    /// If a negative power of x or y is left, or a part is not known up to its last term.
    pub fn to_power_series(&self) -> Result<PowerSeries> {
        let parts = self
            .parts
            .iter()
            .map(Homogeneous::without_poles)
            .collect::<Result<Vec<_>>>()?;
        let degree = u32::try_from(self.precision() - 1)
            .map_err(|_| precision("the constant term is not known"))?;
        PowerSeries::new(parts.into_iter().filter(|part| !part.is_zero()), degree)
    }
}
