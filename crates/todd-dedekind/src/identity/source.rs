//! Where an identity gets its Dedekind sums.

use hashbrown::HashMap;
use num_traits::One;
use todd_arith::integer::residue;
use todd_arith::rational::Exact;
use todd_arith::runtime::undefined;
use todd_arith::{BigInt, Result, gcd};
use todd_poly::functions::Meter;
use todd_series::cost::Size;

use crate::cost::{closed_cost, defining_sum_cost};
use crate::formulas::{defining_sum, t_from_s, weight_of};
use crate::{Witness, check_sum, generalized_sum};

/// Identities use the defining sum for every q up to this, and the fast formula above it.
pub const DEFINING_SUM_LIMIT: u32 = 1_000_000;

/// The store of sums is emptied when it holds this many bytes.
const STORE_BYTES: u64 = 1 << 26;

/// How the Dedekind sums in an expression are found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Way {
    /// From the definition where q allows, so that no formula vouches for itself.
    #[default]
    Defined,
    /// By the fast formulas.
    Fast,
    /// By the fast formulas, each checked against the engine.
    Checked,
}

/// The sums of one evaluation, remembered and counted. It lives in the evaluator's meter.
#[derive(Default)]
pub struct Source {
    pub(super) way: Way,
    store: HashMap<(u32, u32, BigInt, BigInt), Exact>,
    stored_bytes: u64,
    pub(super) by_definition: u64,
    pub(super) by_formula: u64,
    witnesses: Vec<Witness>,
}

impl Source {
    /// What the sums so far were checked against.
    pub fn witnesses(&self) -> &[Witness] {
        &self.witnesses
    }

    /// sᵢⱼ(p, q) for q ≥ 1.
    pub(super) fn s(meter: &mut Meter, (i, j): (u32, u32), p: &BigInt, q: &BigInt) -> Result<Exact> {
        let weight = weight_of(i, j)?;
        let p = residue(p, q);
        let key = (i, j, p.clone(), q.clone());
        let source = meter.memory::<Self>();
        if let Some(known) = source.store.get(&key) {
            return Ok(known.clone());
        }
        let is_defined = source.way == Way::Defined && *q <= DEFINING_SUM_LIMIT.into();
        let size = Size::new(&p, q);
        let cost =
            if is_defined { defining_sum_cost(weight, size) } else { closed_cost(size, weight..=weight)? };
        meter.spend_once(cost.steps, "computing the Dedekind sums of all cases")?;

        let source = meter.memory::<Self>();
        let value = if is_defined {
            source.by_definition += 1;
            defining_sum(i, j, p.clone(), q.clone())?
        } else {
            source.by_formula += 1;
            generalized_sum(i, j, p.clone(), q.clone())?
        };
        if source.way == Way::Checked {
            let witness = check_sum(i, j, &p, q, &value)?;
            source.witnesses.extend((!source.witnesses.contains(&witness)).then_some(witness));
        }
        source.remember(key, value.clone().into());
        Ok(value.into())
    }

    fn remember(&mut self, key: (u32, u32, BigInt, BigInt), value: Exact) {
        self.stored_bytes += 256 + value.bits() / 2;
        if self.stored_bytes > STORE_BYTES {
            self.store.clear();
            self.stored_bytes = 0;
        }
        self.store.insert(key, value);
    }

    /// tᵢⱼ(p, q), from sᵢⱼ.
    pub(super) fn t(meter: &mut Meter, (i, j): (u32, u32), p: &BigInt, q: &BigInt) -> Result<Exact> {
        if !gcd(p, q).is_one() {
            return Err(undefined("t(i,j,p,q) needs coprime p and q"));
        }
        t_from_s(i, j, q, &Self::s(meter, (i, j), p, q)?)
    }
}
