//! Where an identity gets its Dedekind sums.

use hashbrown::HashMap;
use num_traits::One;
use todd_arith::rational::Exact;
use todd_arith::runtime::undefined;
use todd_arith::{BigInt, Result, gcd};
use todd_poly::functions::Meter;
use todd_series::Shift;
use todd_series::cost::Size;

use crate::Witness;
use crate::cost::{closed_cost, defining_sum_cost};
use crate::formulas::{t_from_s, weight_of};

/// Identities use the defining sum for every q up to this, and the fast formula above it.
pub const DEFINING_SUM_LIMIT: u32 = 1_000_000;

/// A sum over roots of unity comes from its definition if that takes at most this many steps.
const ROOT_SUM_STEPS: f64 = 1e8;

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

/// i, j, p mod q and q, with the shift if there is one.
type Key = (u32, u32, BigInt, BigInt, Option<Box<Shift>>);

/// The sums of one evaluation, remembered and counted. It lives in the evaluator's meter.
#[derive(Default)]
pub struct Source {
    pub(super) way: Way,
    store: HashMap<Key, Exact>,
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

    /// Adds what a sum was checked against.
    pub(super) fn add_witness(&mut self, witness: Witness) {
        self.witnesses
            .extend((!self.witnesses.contains(&witness)).then_some(witness));
    }

    /// sᵢⱼ(p, q; x, y) for q ≥ 1.
    pub(super) fn s(
        meter: &mut Meter,
        (i, j): (u32, u32),
        p: &BigInt,
        q: &BigInt,
        shift: &Shift,
    ) -> Result<Exact> {
        let weight = weight_of(i, j)?;
        let (p, shift) = crate::reduced::modulo_q(p, q, shift);
        let key = (
            i,
            j,
            p.clone(),
            q.clone(),
            (!shift.is_integral()).then(|| shift.clone().into()),
        );
        let source = meter.memory::<Self>();
        if let Some(known) = source.store.get(&key) {
            return Ok(known.clone());
        }
        let is_defined = source.way == Way::Defined && *q <= DEFINING_SUM_LIMIT.into();
        let size = Size::new(&p, q).shifted(&shift);
        let cost = if is_defined {
            defining_sum_cost(weight, size)
        } else {
            closed_cost(size, weight..=weight)?
        };
        meter.spend_once(cost.steps, "computing the Dedekind sums of all cases")?;

        let source = meter.memory::<Self>();
        let value = if is_defined {
            source.by_definition += 1;
            crate::formulas::shifted_sum(i, j, &p, q, &shift)?
        } else {
            source.by_formula += 1;
            crate::Sums::index(i, j)?
                .with_shift(shift.clone())
                .of(&p, q)?[0]
                .value()
                .clone()
        };
        if source.way == Way::Checked {
            source.add_witness(crate::check::check_sums(
                &p,
                q,
                &shift,
                &[((i, j), value.clone().into())],
                crate::Method::Closed,
            )?);
        }
        source.remember(key, value.clone().into());
        Ok(value.into())
    }

    /// A sum of Zagier, or of Fourier and Dedekind.
    pub(super) fn over_roots(meter: &mut Meter, sum: &crate::space::RootSum) -> Result<Exact> {
        let steps = sum.definition_steps();
        let way = meter.memory::<Self>().way;
        if way == Way::Defined && steps <= ROOT_SUM_STEPS {
            meter.spend(steps, "computing the sums of all cases")?;
            meter.memory::<Self>().by_definition += 1;
            return sum.by_definition();
        }
        meter.spend(5e5, "computing the sums of all cases")?;
        // A checked value must not come from the definition, which is its witness.
        let value = if way == Way::Checked {
            sum.by_pieces(false)?
        } else {
            sum.value()?
        };
        let source = meter.memory::<Self>();
        source.by_formula += 1;
        if way == Way::Checked {
            let (witness, found) = if steps <= ROOT_SUM_STEPS {
                (Witness::Definition, sum.by_definition()?)
            } else {
                (Witness::OtherPieces, sum.by_pieces(true)?)
            };
            if found != value {
                return Err(todd_arith::runtime::mismatch(format!(
                    "a sum is {value:.100}, but {witness} gives {found:.100}"
                )));
            }
            source.add_witness(witness);
        }
        Ok(value)
    }

    fn remember(&mut self, key: Key, value: Exact) {
        self.stored_bytes += 256 + value.bits() / 2;
        if self.stored_bytes > STORE_BYTES {
            self.store.clear();
            self.stored_bytes = 0;
        }
        self.store.insert(key, value);
    }

    /// tᵢⱼ(p, q), from sᵢⱼ.
    pub(super) fn t(
        meter: &mut Meter,
        (i, j): (u32, u32),
        p: &BigInt,
        q: &BigInt,
        shift: &Shift,
    ) -> Result<Exact> {
        if !gcd(p, q).is_one() {
            return Err(undefined("t(i,j,p,q) needs coprime p and q"));
        }
        let s = Self::s(meter, (i, j), p, q, shift)?;
        if shift.is_integral() {
            t_from_s(i, j, q, &s)
        } else {
            crate::reduced::Reduced::new(p, q, shift).t_from_s(i, j, &s)
        }
    }
}
