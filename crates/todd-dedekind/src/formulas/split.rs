//! The two parts of a sum in the Higher Hickerson formula.

use todd_arith::BigRational;

/// The integral and the fractional part: sᵢⱼ + δᵢⱼ = sᴵ/qᴺ⁻² + sᴿ/qᴺ⁻¹, for 0 ≤ p < q.
#[derive(Clone, Debug, PartialEq, Eq)]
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
