//! Ideals of a real quadratic order.

use std::fmt;

use todd_arith::integer::{from_compact, to_compact};
use todd_arith::linear::{Int, Vector, hermite};
use todd_arith::runtime::invalid;
use todd_arith::{BigInt, Result};

use crate::{Discriminant, Form};

/// The invertible ideal n·[a, (b + √D)/2], with 0 ≤ b < 2a.
///
/// ```
/// use todd_zeta::{Discriminant, Ideal};
///
/// assert_eq!(Ideal::new(2, 11, 32, &Discriminant::new(12)?)?.norm(), 44.into());
/// # Ok::<(), todd_zeta::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Ideal {
    pub(super) n: Int,
    pub(super) a: Int,
    pub(super) b: Int,
    pub(super) discriminant: Int,
}

impl Ideal {
    /// n·[a, (b + √D)/2].
    ///
    /// # Errors
    /// Unless n, a ≥ 1, 4a divides b² − D, and the ideal is invertible.
    pub fn new(
        n: impl Into<BigInt>,
        a: impl Into<BigInt>,
        b: impl Into<BigInt>,
        discriminant: &Discriminant,
    ) -> Result<Self> {
        let [n, a, b] = [n.into(), a.into(), b.into()];
        crate::discriminant::check_length(&n)?;
        if n <= BigInt::ZERO {
            return Err(invalid(
                "the integer n of a modulus or an ideal must be at least 1",
            ));
        }
        Form::from_ideal(a.clone(), b.clone(), discriminant)?;
        let b = todd_arith::integer::residue(&b, &(&a * 2));
        let [n, a, b, discriminant] = [&n, &a, &b, discriminant.value()].map(to_compact);
        Ok(Self {
            n,
            a,
            b,
            discriminant,
        })
    }

    /// The ideal of the multiples of n.
    ///
    /// # Errors
    /// Unless n ≥ 1.
    pub fn of_integer(n: impl Into<BigInt>, discriminant: &Discriminant) -> Result<Self> {
        Self::new(n, 1, discriminant.value() % 2, discriminant)
    }

    /// (n, a, b).
    pub fn coefficients(&self) -> [BigInt; 3] {
        [&self.n, &self.a, &self.b].map(from_compact)
    }

    /// The norm n²a.
    pub fn norm(&self) -> BigInt {
        from_compact(&(&self.n * &self.n * &self.a))
    }

    /// The discriminant of its order.
    pub fn discriminant(&self) -> Discriminant {
        Discriminant(from_compact(&self.discriminant))
    }

    /// A basis over Z. The number (u + v√D)/2 is the row (v, u).
    fn basis(&self) -> [Vector; 2] {
        [
            vec![self.n.clone(), &self.n * &self.b],
            vec![Int::ZERO, &self.n * &self.a * 2],
        ]
    }

    /// The ideal that these rows span over Z.
    fn spanned_by(&self, mut rows: Vec<Vector>) -> Self {
        hermite(&mut rows, 2);
        let n = rows[0][0].clone();
        Self {
            a: &rows[1][1] / (&n * 2),
            b: &rows[0][1] / &n,
            n,
            discriminant: self.discriminant.clone(),
        }
    }

    /// The product with the lattice that these numbers span.
    pub(super) fn times_numbers(&self, numbers: &[Vector]) -> Self {
        let product = |x: &Vector, y: &Vector| {
            vec![
                (&x[0] * &y[1] + &x[1] * &y[0]) / 2,
                (&x[1] * &y[1] + &x[0] * &y[0] * &self.discriminant) / 2,
            ]
        };
        self.spanned_by(
            self.basis()
                .iter()
                .flat_map(|x| numbers.iter().map(|y| product(x, y)))
                .collect(),
        )
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        self.times_numbers(&other.basis())
    }

    pub(super) fn conjugate(&self) -> Self {
        Self {
            b: -&self.b,
            ..self.clone()
        }
    }

    pub(super) fn is_coprime_to(&self, other: &Self) -> bool {
        let sum = self.spanned_by([self.basis(), other.basis()].concat());
        sum.n.is_one() && sum.a.is_one()
    }
}

impl fmt::Display for Ideal {
    /// As `(3)` if it is that of an integer, and else as `[11, (10 + √12)/2]` with any factor before it.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            n,
            a,
            b,
            discriminant,
        } = self;
        match (n.is_one(), a.is_one()) {
            (_, true) => write!(f, "({n})"),
            (true, _) => write!(f, "[{a}, ({b} + √{discriminant})/2]"),
            _ => write!(f, "{n}·[{a}, ({b} + √{discriminant})/2]"),
        }
    }
}
