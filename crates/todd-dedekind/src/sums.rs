//! Dedekind sums for any pair and any index, by any method.

use std::ops::RangeInclusive;

use num_traits::{One, Zero};
use todd_arith::cost::euclid_steps;
use todd_arith::euclid::Euclid;
use todd_arith::integer::{check_modulus, div_rem, multiply, power, residue};
use todd_arith::limits::check_degree;
use todd_arith::rational::{Exact, fraction_over_power};
use todd_arith::runtime::Cost;
use todd_arith::{BigInt, BigRational, Result};
use todd_series::internal::Size;
use todd_series::{Cone, todd_part};

use crate::check::{admit_check, check_sums};
use crate::formulas::{defining_sum, defining_sum_cost, delta, t_from_s, weight_of};
use crate::tuned::{Weight, classical, closed_cost};
use crate::{Method, Witness};

/// The classical Dedekind sum s(p, q) = s₁₁(p, q), for any p, in time subquadratic in the digits of q.
///
/// # Errors
/// If q < 1, or an argument is past the limit on digits.
pub fn dedekind_sum(p: impl Into<BigInt>, q: impl Into<BigInt>) -> Result<BigRational> {
    let (p, q) = (p.into(), q.into());
    check_modulus(&p, &q)?;
    Ok(classical(&p, &q))
}

/// sᵢⱼ(p, q) = Σ_{k=0}^{q−1} B̄ᵢ(k/q)·B̄ⱼ(pk/q), for any p. For many pairs, or a whole weight, use [`Sums`].
///
/// # Errors
/// If q < 1, or if the weight or the estimated cost is past the limits.
pub fn generalized_sum(i: u32, j: u32, p: impl Into<BigInt>, q: impl Into<BigInt>) -> Result<BigRational> {
    Ok(Sums::index(i, j)?.of(&p.into(), &q.into())?.swap_remove(0).value)
}

/// The integral and the fractional part: sᵢⱼ + δᵢⱼ = sᴵ/qᴺ⁻² + sᴿ/qᴺ⁻¹, for 0 ≤ p < q.
#[derive(Clone, Debug)]
pub struct Split {
    pub(crate) integral: BigRational,
    pub(crate) fractional: BigRational,
}

impl Split {
    /// sᴵ, whose denominator divides the [`universal_denominator`](crate::formulas::universal_denominator).
    pub fn integral(&self) -> &BigRational {
        &self.integral
    }

    /// sᴿ = B_N/N·(i·pʲ + j·p*ⁱ).
    pub fn fractional(&self) -> &BigRational {
        &self.fractional
    }
}

/// One value sᵢⱼ(p, q).
#[derive(Clone, Debug)]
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
    /// Present for even weights from 2.
    constants: Option<Weight>,
}

impl Sums {
    /// The one sum sᵢⱼ.
    ///
    /// # Errors
    /// If the weight i + j is past the limit.
    pub fn index(i: u32, j: u32) -> Result<Self> {
        Ok(Self { first_indices: i..=i, ..Self::weight(weight_of(i, j)?)? })
    }

    /// All sums of this weight, for i = 0 … weight.
    ///
    /// # Errors
    /// If the weight is past the limit.
    pub fn weight(weight: u32) -> Result<Self> {
        check_degree("weight", weight)?;
        let constants = (weight > 0 && weight.is_multiple_of(2)).then(|| Weight::new(weight)).transpose()?;
        Ok(Self { weight, first_indices: 0..=weight, method: Method::Auto, split: false, constants })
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

    /// Whether this asks for nothing but s₁₁ on the tuned path.
    #[doc(hidden)]
    pub fn is_classical(&self) -> bool {
        self.indices().eq([(1, 1)]) && !self.split && matches!(self.method, Method::Auto | Method::Closed)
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
    /// If q < 1, or the estimated cost is past the limits.
    pub fn of(&self, p: &BigInt, q: &BigInt) -> Result<Vec<Sum>> {
        check_modulus(p, q)?;
        if self.is_classical() {
            return Ok(vec![Sum { index: (1, 1), value: classical(p, q), split: None }]);
        }
        self.admit(p, q)?;
        let pair = Reduced::new(p, q);
        let integral = match (&self.constants, self.method) {
            (Some(constants), Method::Auto | Method::Closed) => Some(constants.integral(&pair.euclid)?),
            _ => None,
        };
        let literal =
            (self.method == Method::Literal).then(|| todd_part(&pair.cone()?, self.weight)).transpose()?;
        let sum = |(i, j): (u32, u32)| -> Result<Sum> {
            let value = match (&literal, &self.constants, &integral) {
                _ if self.method == Method::Definition => defining_sum(i, j, p.clone(), q.clone())?.into(),
                (Some(part), ..) => pair.s_from_t(i, j, part.t(j)?.into_raw())?,
                (_, Some(constants), Some(integral)) => {
                    let t = multiply(&integral[j as usize], pair.q())
                        + constants.fractional(j, &pair.p, pair.inverse());
                    pair.s_from_t(i, j, (t, constants.denominator(j)))?
                }
                _ if self.weight == 0 => q.into(),
                _ => Exact::zero(),
            };
            let splits = self.split && i > 0 && j > 0 && pair.euclid.gcd.is_one();
            let split = self.constants.as_ref().filter(|_| splits).map(|constants| -> Result<Split> {
                let fractional =
                    Exact::new(constants.fractional(j, &pair.p, pair.inverse()), constants.denominator(j));
                let integral = match &integral {
                    Some(integral) => Exact::new(integral[j as usize].clone(), constants.denominator(j)),
                    None => (t_from_s(i, j, q, &value)? - &fractional) / Exact::from(q),
                };
                Ok(Split { integral: integral.into(), fractional: fractional.into() })
            });
            Ok(Sum { index: (i, j), split: split.transpose()?, value: value.into() })
        };
        self.indices().map(sum).collect()
    }

    /// Checks `sums`, which came from [`of`](Self::of) at this pair, in a way independent of the method.
    ///
    /// # Errors
    /// With [`ErrorKind::Mismatch`](crate::ErrorKind::Mismatch) at the first sum that differs.
    pub fn check(&self, p: &BigInt, q: &BigInt, sums: &[Sum]) -> Result<Witness> {
        let claims: Vec<_> = sums.iter().map(|sum| (sum.index, sum.value.clone().into())).collect();
        check_sums(p, q, &claims, self.method)
    }

    /// Refuses a pair whose [`check`](Self::check) would be hopeless.
    #[doc(hidden)]
    pub fn admit_check(&self, p: &BigInt, q: &BigInt) -> Result<()> {
        check_modulus(p, q)?;
        admit_check(Size::new(p, q), self.weight..=self.weight, self.method).map(drop)
    }

    fn admit(&self, p: &BigInt, q: &BigInt) -> Result<()> {
        let (size, weights) = (Size::new(p, q), self.weight..=self.weight);
        let (count, bits) = (self.indices().count() as f64, size.coefficient_bits(self.weight.into()));
        let (cost, what) = match self.method {
            Method::Definition => {
                (Cost::steps(count * defining_sum_cost(self.weight, size).steps), "the defining sum")
            }
            Method::Literal => (size.literal(weights)?, "the literal expansion"),
            Method::Auto | Method::Closed if self.constants.is_none() => return Ok(()),
            Method::Auto | Method::Closed => (closed_cost(size, weights)?, "the sum"),
        };
        [cost, Cost { steps: count * euclid_steps(bits), bytes: count * bits }]
            .into_iter()
            .sum::<Cost>()
            .admit(what)
    }
}

/// A pair with p reduced modulo q and their common factor g divided out.
pub(crate) struct Reduced {
    p: BigInt,
    euclid: Euclid,
}

impl Reduced {
    pub(crate) fn new(p: &BigInt, q: &BigInt) -> Self {
        let p = residue(p, q);
        let euclid = Euclid::new(q, &p);
        Self { p: div_rem(&p, &euclid.gcd).0, euclid }
    }

    pub(crate) fn q(&self) -> &BigInt {
        &self.euclid.reduced_q
    }

    fn inverse(&self) -> &BigInt {
        &self.euclid.inverse
    }

    pub(crate) fn cone(&self) -> Result<Cone> {
        Cone::standard(self.p.clone(), self.q().clone())
    }

    /// g¹⁻ⁱ, by which sᵢⱼ of the given pair exceeds that of the reduced one.
    pub(crate) fn excess(&self, i: u32) -> Exact {
        Exact::from(&self.euclid.gcd).pow(1 - i as i32)
    }

    /// sᵢⱼ of the given pair from tᵢⱼ of the reduced one: s = (−1)ᴺ·t/qᴺ⁻¹ − δ, reduced once.
    fn s_from_t(&self, i: u32, j: u32, (top, bottom): (BigInt, BigInt)) -> Result<Exact> {
        let Some(exponent) = (i + j).checked_sub(1) else {
            return Ok(Exact::new(top * self.q(), bottom) * self.excess(0));
        };
        let (delta, top) = (delta(i, j)?, if exponent % 2 == 1 { top } else { -top });
        let s = if delta.is_zero() {
            fraction_over_power(top, &bottom, self.q(), exponent)
        } else {
            let top = top * delta.denom() - power(self.q(), exponent) * (delta.numer() * &bottom);
            fraction_over_power(top, &(bottom * delta.denom()), self.q(), exponent)
        };
        Ok(if self.euclid.gcd.is_one() { s } else { s * self.excess(i) })
    }
}
