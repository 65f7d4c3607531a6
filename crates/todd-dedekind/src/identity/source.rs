//! Where an identity gets its Dedekind sums.

use hashbrown::HashMap;
use num_traits::{One, ToPrimitive};
use todd_arith::integer::residue;
use todd_arith::rational::Exact;
use todd_arith::runtime::{Cost, undefined};
use todd_arith::{BigInt, Result, gcd};
use todd_series::internal::Size;

use crate::formulas::{defining_sum, defining_sum_cost, t_from_s, weight_of};
use crate::generalized_sum;
use crate::tuned::closed_cost;

/// Identities use the defining sum for every q up to this, and the fast formula above it.
pub const DEFINING_SUM_LIMIT: u32 = 1_000_000;

/// The store of sums is emptied when it holds this many bytes.
const STORE_BYTES: u64 = 1 << 26;

/// Sums by definition where q allows, remembered and counted.
#[derive(Default)]
pub(super) struct Source {
    store: HashMap<(u32, u32, BigInt, BigInt), Exact>,
    stored_bytes: u64,
    pub(super) by_definition: u64,
    pub(super) by_formula: u64,
}

impl Source {
    /// sᵢⱼ(p, q) for q ≥ 1. The work is refused if `repeats` times as much would be hopeless.
    pub(super) fn s(&mut self, (i, j): (u32, u32), p: &BigInt, q: &BigInt, repeats: f64) -> Result<Exact> {
        let (weight, key) = (weight_of(i, j)?, (i, j, residue(p, q), q.clone()));
        if let Some(known) = self.store.get(&key) {
            return Ok(known.clone());
        }
        let (size, small) = (Size::new(&key.2, q), q.to_u32().is_some_and(|q| q <= DEFINING_SUM_LIMIT));
        let cost = if small { defining_sum_cost(weight, size) } else { closed_cost(size, weight..=weight)? };
        Cost::steps(repeats * cost.steps).admit("computing the Dedekind sums of all cases")?;
        let value = Exact::from(if small {
            self.by_definition += 1;
            defining_sum(i, j, key.2.clone(), q.clone())?
        } else {
            self.by_formula += 1;
            generalized_sum(i, j, key.2.clone(), q.clone())?
        });
        self.stored_bytes += 256 + value.bits() / 2;
        if self.stored_bytes > STORE_BYTES {
            self.store.clear();
            self.stored_bytes = 0;
        }
        self.store.insert(key, value.clone());
        Ok(value)
    }

    /// tᵢⱼ(p, q), from sᵢⱼ.
    pub(super) fn t(&mut self, (i, j): (u32, u32), p: &BigInt, q: &BigInt, repeats: f64) -> Result<Exact> {
        if !gcd(p, q).is_one() {
            return Err(undefined("t(i,j,p,q) needs coprime p and q"));
        }
        t_from_s(i, j, q, &self.s((i, j), p, q, repeats)?)
    }
}
