//! The cyclic quotient singularity of a plane cone.

use std::fmt;

use num_traits::{One, ToPrimitive, Zero};
use todd_arith::integer::{brief, multiply, residue, to_decimal};
use todd_arith::rational::Exact;
use todd_arith::runtime::invalid;
use todd_arith::{BigInt, BigRational, Result, gcd};

use crate::cone::{Cone, Ray};
use crate::decomposition::Run;

/// The point 1/n(1,a): the plane modulo (x, y) → (ζx, ζᵃy), for the n-th roots of unity ζ.
///
/// ```
/// use todd_series::Singularity;
///
/// let point = Singularity::new(7, 5)?;
/// assert_eq!(point.cone().normal_form(), (&2.into(), &7.into()));
/// assert_eq!(point.k_squared().to_string(), "-3/7");
/// assert_eq!(point.embedding_dimension(), 4.into());
/// # Ok::<(), todd_series::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Singularity {
    n: BigInt,
    a: BigInt,
}

impl Cone {
    /// Its singularity: 1/q(1, q − p) for the normal form (p, q). A nonsingular cone has 1/1(1,0).
    pub fn singularity(&self) -> Singularity {
        Singularity {
            a: residue(&-&self.p, &self.q),
            n: self.q.clone(),
        }
    }
}

/// The number of entries in runs.
fn length(runs: &[Run]) -> BigInt {
    runs.iter().map(Run::count).sum()
}

impl Singularity {
    /// 1/n(1,a), with a taken modulo n.
    ///
    /// # Errors
    /// Unless n ≥ 1 and a is coprime to it.
    pub fn new(n: impl Into<BigInt>, a: impl Into<BigInt>) -> Result<Self> {
        let (n, a) = (n.into(), a.into());
        todd_arith::limits::check_size(n.bits().max(a.bits()))?;
        if n < BigInt::one() || !gcd(&n, &a).is_one() {
            return Err(invalid(format!(
                "1/n(1,a) needs n ≥ 1 and a coprime to it, but n = {} and a = {}",
                brief(&n),
                brief(&a)
            )));
        }
        Ok(Self {
            a: residue(&a, &n),
            n,
        })
    }

    /// n.
    pub fn n(&self) -> &BigInt {
        &self.n
    }

    /// a, from 0 to n − 1.
    pub fn a(&self) -> &BigInt {
        &self.a
    }

    fn cone_to(&self, x: BigInt) -> Cone {
        Cone::spanned_by(
            Ray {
                x: BigInt::one(),
                y: BigInt::zero(),
            },
            Ray {
                x,
                y: self.n.clone(),
            },
        )
    }

    /// The cone from (1, 0) to (−a, n).
    pub fn cone(&self) -> Cone {
        self.cone_to(-&self.a)
    }

    /// The chain n/a = b₁ − 1/(b₂ − …): the exceptional curves have the self-intersections −bₖ.
    pub fn chain(&self) -> Vec<Run> {
        self.cone().hirzebruch_jung_runs()
    }

    /// The dual chain, which expands n/(n − a).
    pub fn dual_chain(&self) -> Vec<Run> {
        self.cone_to(self.a.clone()).hirzebruch_jung_runs()
    }

    /// The least number of generators of the ring of invariants.
    pub fn embedding_dimension(&self) -> BigInt {
        length(&self.dual_chain()) + 2
    }

    /// n times the discrepancies, as (b, count, first, step) for each run of twos, and for each other curve.
    ///
    /// The numbers n·(1 + discrepancy) begin with n and a + 1, and go on as the rays do: αₖ₊₁ = bₖ·αₖ − αₖ₋₁.
    fn progressions(&self) -> Vec<[BigInt; 4]> {
        let mut found = Vec::new();
        let mut before = self.n.clone();
        let mut current = &self.a + 1;
        for run in self.chain() {
            let is_linear = *run.b() == 2.into();
            let length = if is_linear {
                run.count().clone()
            } else {
                BigInt::one()
            };
            for _ in 0..if is_linear {
                1
            } else {
                run.count().to_u64().unwrap_or(u64::MAX)
            } {
                let step = if is_linear {
                    &current - &before
                } else {
                    BigInt::zero()
                };
                found.push([
                    run.b().clone(),
                    length.clone(),
                    &current - &self.n,
                    step.clone(),
                ]);
                let last = &current + multiply(&step, &(&length - 1));
                current = if is_linear {
                    &last + step
                } else {
                    run.b() * &last - before
                };
                before = last;
            }
        }
        found
    }

    /// The discrepancies of the exceptional curves in their order, as arithmetic progressions (first, step, count).
    /// There are O(log n) of them, however long the chain is.
    pub fn discrepancies(&self) -> impl Iterator<Item = (BigRational, BigRational, BigInt)> + '_ {
        let over_n = |top: BigInt| Exact::new(top, self.n.clone()).into();
        self.progressions()
            .into_iter()
            .map(move |[_, count, first, step]| (over_n(first), over_n(step), count))
    }

    /// K² of the minimal resolution: Σ dₖ·(bₖ − 2) over the discrepancies dₖ, by adjunction.
    pub fn k_squared(&self) -> BigRational {
        let top: BigInt = self
            .progressions()
            .iter()
            .map(|[b, _, first, _]| (b - 2) * first)
            .sum();
        Exact::new(top, self.n.clone()).into()
    }

    /// Whether it is the du Val point Aₙ₋₁, for n ≥ 2.
    pub fn is_du_val(&self) -> bool {
        !self.a.is_zero() && &self.a + 1 == self.n
    }

    /// Whether it is a T singularity, du Val included: n ≥ 2 divides (a + 1)².
    pub fn is_t(&self) -> bool {
        let next = &self.a + 1;
        !self.a.is_zero() && residue(&multiply(&next, &next), &self.n).is_zero()
    }

    /// Whether it is a Wahl singularity: n = gcd(n, a + 1)², for n ≥ 2.
    pub fn is_wahl(&self) -> bool {
        let m = gcd(&self.n, &(&self.a + 1));
        !self.a.is_zero() && multiply(&m, &m) == self.n
    }
}

impl fmt::Display for Singularity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "1/{}(1,{})", to_decimal(&self.n), to_decimal(&self.a))
    }
}
