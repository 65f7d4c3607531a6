//! The roots of unity e(k/q), from two tables of about √q entries.

use std::f64::consts::TAU;

/// A complex number as (re, im).
pub(super) type Complex = (f64, f64);

#[inline]
pub(super) fn product(a: Complex, b: Complex) -> Complex {
    (a.0 * b.0 - a.1 * b.1, a.0 * b.1 + a.1 * b.0)
}

/// e(k/q). `libm` gives the same bits on every platform, so shards from different machines agree.
pub(super) fn root_of_unity(k: u64, q: u32) -> Complex {
    let (sin, cos) = libm::sincos(TAU * (k as f64 / f64::from(q)));
    (cos, sin)
}

pub(super) struct Phases {
    shift: u32,
    coarse: Vec<Complex>,
    fine: Vec<Complex>,
}

impl Phases {
    pub(super) fn new(q: u32) -> Self {
        let shift = q.ilog2().div_ceil(2);
        let coarse = (0..=u64::from(q) >> shift)
            .map(|k| root_of_unity(k << shift, q))
            .collect();
        Self {
            shift,
            coarse,
            fine: (0..1 << shift).map(|k| root_of_unity(k, q)).collect(),
        }
    }

    /// e(k/q) for k < q.
    #[inline]
    pub(super) fn at(&self, k: u32) -> Complex {
        product(
            self.coarse[(k >> self.shift) as usize],
            self.fine[k as usize & (self.fine.len() - 1)],
        )
    }
}
