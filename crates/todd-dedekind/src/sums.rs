//! Dedekind sums for any pair and any index, by any method.

use std::ops::RangeInclusive;

use num_traits::{One, Zero};
use todd_arith::integer::{check_modulus, multiply};
use todd_arith::limits::check_degree;
use todd_arith::rational::Exact;
use todd_arith::{BigInt, BigRational, Result};
use todd_series::Shift;
use todd_series::cost::Size;

use crate::check::check_sums;
use crate::cost::{admit_check, admit_sums};
use crate::formulas::weight_of;
use crate::reduced::Reduced;
use crate::tuned::{Weight, classical};
use crate::{Method, Split, Witness, literal};

/// The classical Dedekind sum s(p, q) = s₁₁(p, q), for any p, in time subquadratic in the digits of q.
///
/// ```
/// assert_eq!(todd_dedekind::dedekind_sum(3, 7)?.to_string(), "-1/14");
/// # Ok::<(), todd_dedekind::Error>(())
/// ```
///
/// # Errors
/// If q < 1, or an argument exceeds the limit on digits.
pub fn dedekind_sum(p: impl Into<BigInt>, q: impl Into<BigInt>) -> Result<BigRational> {
    let (p, q) = (p.into(), q.into());
    check_modulus(&p, &q)?;
    Ok(classical(&p, &q))
}

/// sᵢⱼ(p, q) = Σ_{k=0}^{q−1} B̄ᵢ(k/q)·B̄ⱼ(pk/q), for any p. For many pairs, or a whole weight, use [`Sums`].
///
/// ```
/// assert_eq!(todd_dedekind::generalized_sum(2, 2, 3, 7)?.to_string(), "289/12348");
/// # Ok::<(), todd_dedekind::Error>(())
/// ```
///
/// # Errors
/// If q < 1, or if the weight or the estimated cost exceeds the limits.
pub fn generalized_sum(
    i: u32,
    j: u32,
    p: impl Into<BigInt>,
    q: impl Into<BigInt>,
) -> Result<BigRational> {
    Ok(Sums::index(i, j)?
        .of(&p.into(), &q.into())?
        .swap_remove(0)
        .value)
}

/// One value sᵢⱼ(p, q).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sum {
    index: (u32, u32),
    value: BigRational,
    split: Option<Split>,
}

impl Sum {
    /// (i, j).
    pub fn index(&self) -> (u32, u32) {
        self.index
    }

    /// The sum.
    pub fn value(&self) -> &BigRational {
        &self.value
    }

    /// Its two parts, if they were asked for and exist: i, j ≥ 1, an even weight, and coprime p and q.
    pub fn split(&self) -> Option<&Split> {
        self.split.as_ref()
    }
}

/// Which sums to compute and how, prepared once for any number of pairs.
///
/// On the tuned path a whole weight N costs little more than one of its sums: O(b·N²) operations on
/// integers of O(b·N) bits for a q of b bits, and less once b is large.
///
/// ```
/// use todd_dedekind::Sums;
///
/// let sums = Sums::weight(4)?.with_split(true).of(&3.into(), &7.into())?;
/// assert_eq!(sums[3].index(), (3, 1));
/// assert_eq!(sums[3].value().to_string(), "6/343");
/// assert_eq!(sums[3].split().unwrap().integral().to_string(), "103/120");
/// # Ok::<(), todd_dedekind::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Sums {
    weight: u32,
    first_indices: RangeInclusive<u32>,
    method: Method,
    split: bool,
    shift: Shift,
    /// Present for even weights from 2.
    constants: Option<Weight>,
}

impl Sums {
    /// The one sum sᵢⱼ.
    ///
    /// # Errors
    /// If the weight i + j exceeds the limit.
    pub fn index(i: u32, j: u32) -> Result<Self> {
        Ok(Self {
            first_indices: i..=i,
            ..Self::weight(weight_of(i, j)?)?
        })
    }

    /// All sums of this weight, for i = 0 … weight.
    ///
    /// # Errors
    /// If the weight exceeds the limit.
    pub fn weight(weight: u32) -> Result<Self> {
        check_degree("weight", weight)?;
        let constants = (weight > 0 && weight.is_multiple_of(2))
            .then(|| Weight::new(weight))
            .transpose()?;
        Ok(Self {
            weight,
            first_indices: 0..=weight,
            method: Method::Auto,
            split: false,
            shift: Shift::default(),
            constants,
        })
    }

    /// Sets the method.
    #[must_use]
    pub fn with_method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Whether to add the integral and the fractional part, of p mod q, where they exist.
    #[must_use]
    pub fn with_split(self, split: bool) -> Self {
        Self { split, ..self }
    }

    /// Sets the shift (x, y), for the sums Σ B̄ᵢ((k + y)/q)·B̄ⱼ(p(k + y)/q + x) of Dedekind and Rademacher. They take
    /// time quadratic in the digits of q, do not vanish in odd weight, and have no two parts.
    #[must_use]
    pub fn with_shift(self, shift: Shift) -> Self {
        Self { shift, ..self }
    }

    /// The shift.
    pub fn shift(&self) -> &Shift {
        &self.shift
    }

    /// Whether this asks for nothing but s₁₁ on the tuned path.
    #[doc(hidden)]
    pub fn is_classical(&self) -> bool {
        self.indices().eq([(1, 1)])
            && !self.split
            && self.shift.is_integral()
            && matches!(self.method, Method::Auto | Method::Closed)
    }

    /// Whether [`Method::Literal`] hands this pair over to the kernel.
    #[doc(hidden)]
    pub fn is_handed_over(&self, p: &BigInt, q: &BigInt) -> Result<bool> {
        Ok(self.method == Method::Literal
            && !literal::suits_plane(
                Reduced::new(p, q, &self.shift).cone()?.size(),
                self.weight..=self.weight,
            )?)
    }

    /// Whether the two parts are asked for.
    pub fn splits(&self) -> bool {
        self.split
    }

    /// The indices (i, j) of the sums, in their order.
    pub fn indices(&self) -> impl Iterator<Item = (u32, u32)> + Clone + '_ {
        self.first_indices.clone().map(|i| (i, self.weight - i))
    }

    /// The sums at one pair; p may be any integer, and may share a factor with q.
    ///
    /// # Errors
    /// If q < 1, or the estimated cost exceeds the limits.
    pub fn of(&self, p: &BigInt, q: &BigInt) -> Result<Vec<Sum>> {
        check_modulus(p, q)?;
        if self.is_classical() {
            return Ok(vec![Sum {
                index: (1, 1),
                value: classical(p, q),
                split: None,
            }]);
        }
        admit_sums(
            Size::new(p, q).shifted(&self.shift),
            self.weight,
            self.indices().count() as f64,
            self.method,
        )?;
        let pair = Reduced::new(p, q, &self.shift);
        match (self.method, &self.constants) {
            (Method::Definition, _) => self.each(&pair, |i, j| {
                Ok(crate::formulas::shifted_sum(i, j, p, q, &self.shift)?.into())
            }),
            (Method::Literal, _) => {
                let part =
                    literal::plane_parts(&pair.cone()?, self.weight..=self.weight)?.swap_remove(0);
                self.each(&pair, |i, j| pair.s_from_t(i, j, part.t(j)?.into_raw()))
            }
            _ if !self.shift.is_integral() => {
                let part = crate::series::closed_part(&pair.cone()?, self.weight)?;
                self.each(&pair, |i, j| pair.s_from_t(i, j, part.t(j)?.into_raw()))
            }
            (_, Some(constants)) => self.by_hickerson(&pair, constants),
            // s₀₀ = q, and sums of odd weight vanish.
            (_, None) => self.each(&pair, |_, _| {
                Ok(if self.weight == 0 {
                    q.into()
                } else {
                    Exact::zero()
                })
            }),
        }
    }

    /// The constants of the weight, if the sum of this index is to be split.
    fn splitting(&self, pair: &Reduced, i: u32, j: u32) -> Option<&Weight> {
        self.constants.as_ref().filter(|_| {
            self.split && self.shift.is_integral() && i > 0 && j > 0 && pair.euclid.gcd.is_one()
        })
    }

    /// The sums with these values. The integral part is what the fractional part leaves of t = q·sᴵ + sᴿ.
    fn each(&self, pair: &Reduced, value: impl Fn(u32, u32) -> Result<Exact>) -> Result<Vec<Sum>> {
        let sum = |(i, j)| {
            let value = value(i, j)?;
            let split = |constants: &Weight| {
                let fractional = Exact::new(
                    constants.fractional(j, &pair.p, pair.inverse())?,
                    constants.denominator(j),
                );
                let integral = (pair.t_from_s(i, j, &value)? - &fractional) / Exact::from(pair.q());
                Ok(Split {
                    integral: integral.into(),
                    fractional: fractional.into(),
                })
            };
            Ok(Sum {
                index: (i, j),
                split: self.splitting(pair, i, j).map(split).transpose()?,
                value: value.into(),
            })
        };
        self.indices().map(sum).collect()
    }

    /// The sums from their two parts, which the tuned path gives as integers over one denominator.
    fn by_hickerson(&self, pair: &Reduced, constants: &Weight) -> Result<Vec<Sum>> {
        let integrals = constants.integral(&pair.euclid)?;
        let sum = |(i, j): (u32, u32)| {
            let integral = &integrals[j as usize];
            let fractional = constants.fractional(j, &pair.p, pair.inverse())?;
            let over_denominator =
                |numerator: &BigInt| Exact::new(numerator.clone(), constants.denominator(j)).into();
            let split = self.splitting(pair, i, j).map(|_| Split {
                integral: over_denominator(integral),
                fractional: over_denominator(&fractional),
            });
            let t = (
                multiply(integral, pair.q()) + fractional,
                constants.denominator(j),
            );
            Ok(Sum {
                index: (i, j),
                value: pair.s_from_t(i, j, t)?.into(),
                split,
            })
        };
        self.indices().map(sum).collect()
    }

    /// Checks `sums`, which came from [`of`](Self::of) at this pair, in a way independent of the method.
    ///
    /// # Errors
    /// With [`ErrorKind::Mismatch`](crate::ErrorKind::Mismatch) at the first sum that differs.
    pub fn check(&self, p: &BigInt, q: &BigInt, sums: &[Sum]) -> Result<Witness> {
        let claims: Vec<_> = sums
            .iter()
            .map(|sum| (sum.index, sum.value.clone().into()))
            .collect();
        check_sums(p, q, &self.shift, &claims, self.method)
    }

    /// Refuses a pair whose [`check`](Self::check) would be hopeless.
    #[doc(hidden)]
    pub fn admit_check(&self, p: &BigInt, q: &BigInt) -> Result<()> {
        check_modulus(p, q)?;
        admit_check(
            Size::new(p, q).shifted(&self.shift),
            self.weight..=self.weight,
            self.method,
        )
        .map(drop)
    }
}
