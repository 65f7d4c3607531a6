//! A narrow class and its cycle of reduced forms.

use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};
use todd_arith::euclid::Matrix;
use todd_arith::runtime::{Cost, checkpoint};
use todd_arith::{BigInt, Result};

use crate::form::{quotient, step};
use crate::{Form, Unit, cost};

/// The longest cycle that is walked in machine words, and in long integers of one word, unless a job lifts
/// the estimates: each is about half a second. The length is unknown beforehand, so this is the only guard.
const MAX_PERIOD: [f64; 2] = [4e7, 8e5];

/// A cycle of reduced forms, from one with a > 0, and ⌊√D⌋.
pub(crate) enum Cycle {
    /// For D < 2⁶²: coefficients, am and m·(am − b) all stay within ±2√D.
    Words([i64; 3], i64),
    Long([BigInt; 3], BigInt),
}

/// Each form of a cycle once, with its quotient.
pub(crate) fn walk<T: Clone + Integer>(
    start: [T; 3],
    root: T,
) -> impl Iterator<Item = ([T; 3], T)> {
    let (mut form, mut is_closed) = (start.clone(), false);
    std::iter::from_fn(move || {
        if is_closed {
            return None;
        }
        let m = quotient(&form, &root);
        let next = step(form.clone(), &m);
        // The discriminant fixes c.
        is_closed = next[0] == start[0] && next[1] == start[1];
        Some((std::mem::replace(&mut form, next), m))
    })
}

impl Cycle {
    fn new(reduced: Form) -> Self {
        let root = reduced.discriminant().0.sqrt();
        match (reduced.0.each_ref().map(ToPrimitive::to_i64), root.to_i32()) {
            ([Some(a), Some(b), Some(c)], Some(root)) => Self::Words([a, b, c], root.into()),
            _ => Self::Long(reduced.0, root),
        }
    }
}

/// A narrow class of forms, or of invertible ideals.
///
/// It is named by its least form, in lexicographic order, with a > 0, c > 0 and b > a + c.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NarrowClass {
    name: Form,
    period: u64,
    /// Σ (bits of the quotients), a bound on the bits of the totally positive unit to within a factor of 2.
    pub(crate) unit_bits: u64,
    /// The cycle holds (−a, b, −c) along with (a, b, c).
    has_unit_of_norm_minus_one: bool,
    /// What the class shares with its inverse and with the classes of the forms (−a, b, −c), and with no other: the least
    /// (|a|, b) or (|c|, b) in its cycle. The sign of that a or c tells the first two from the others. None for long forms.
    pub(crate) family: Option<([i64; 2], bool)>,
}

impl NarrowClass {
    pub(crate) fn of(form: &Form, guarded: bool) -> Result<Self> {
        let guard = |most: f64| {
            move |steps: u64| match guarded && steps as f64 >= most {
                true => Cost::refuse(format!(
                    "the cycle of this class is longer than the limit of {most:.0} forms"
                )),
                false => Ok(()),
            }
        };
        match Cycle::new(form.reduced()?) {
            Cycle::Words(start, root) => Self::survey(
                walk(start, root),
                |m| m.unsigned_abs().ilog2().into(),
                guard(MAX_PERIOD[0]),
            ),
            Cycle::Long(start, root) => {
                let most = MAX_PERIOD[1] / (1.0 + root.bits() as f64 / 512.0);
                Self::survey(walk(start, root), |m| m.bits() - 1, guard(most))
            }
        }
    }

    /// Names the class of a cycle.
    ///
    /// The forms with b > a + c lie along the edges of a convex polygon whose corners are the reduced forms
    /// with a > 0. Along an edge a is strictly concave, so the least is at a corner: (a, b + 2a, a + b + c).
    pub(crate) fn survey<T: Clone + Integer + Signed + ToPrimitive + Into<BigInt>>(
        cycle: impl Iterator<Item = ([T; 3], T)>,
        log2: impl Fn(&T) -> u64,
        guard: impl Fn(u64) -> Result<()>,
    ) -> Result<Self> {
        // The least (|a|, b, |c|) with a < 0, and with a > 0.
        let mut least: [Option<[T; 3]>; 2] = [None, None];
        let mut least_end: Option<([T; 2], bool)> = None;
        let (mut period, mut unit_bits) = (0, 0);
        for ([a, b, c], m) in cycle {
            period += 1;
            unit_bits += log2(&m) + 1;
            if period % 1024 == 0 {
                checkpoint().and_then(|()| guard(period))?;
            }
            let (slot, key) = (
                &mut least[usize::from(a.is_positive())],
                [a.abs(), b, c.abs()],
            );
            for (end, is_positive) in [(&key[0], a.is_positive()), (&key[2], c.is_positive())] {
                let candidate = ([end, &key[1]], is_positive);
                if least_end
                    .as_ref()
                    .is_none_or(|(least, sign)| candidate < (least.each_ref(), *sign))
                {
                    least_end = Some((candidate.0.map(T::clone), is_positive));
                }
            }
            if slot.as_ref().is_none_or(|least| key < *least) {
                *slot = Some(key);
            }
        }
        let has_unit_of_norm_minus_one = least[0] == least[1];
        let family =
            least_end.and_then(|([end, b], sign)| Some(([end.to_i64()?, b.to_i64()?], sign)));
        let [a, b, c] = least[1]
            .take()
            .unwrap_or_else(|| [T::zero(), T::zero(), T::zero()]);
        let name = Form([a.clone(), b.clone() + a.clone() + a.clone(), a + b - c].map(T::into));
        Ok(Self {
            name,
            period,
            unit_bits,
            has_unit_of_norm_minus_one,
            family,
        })
    }

    /// The form that names the class. That of the principal class has a = 1.
    pub fn form(&self) -> &Form {
        &self.name
    }

    /// The number of reduced forms in the class, which is even.
    pub fn period(&self) -> u64 {
        self.period
    }

    /// The norm of the fundamental unit of the order, 1 or −1.
    pub fn unit_norm(&self) -> i32 {
        if self.has_unit_of_norm_minus_one {
            -1
        } else {
            1
        }
    }

    fn first_reduced(&self) -> Form {
        let [a, b, c] = &self.name.0;
        Form([a.clone(), b - a * 2, a - b + c])
    }

    pub(crate) fn start(&self) -> Cycle {
        Cycle::new(self.first_reduced())
    }

    /// The reduced forms, each with the m that leads to the next one, (am² − bm + c, 2am − b, a).
    ///
    /// The |m| are the period of the continued fraction of (b + √D)/2a, and their signs alternate.
    pub fn reduced_forms(&self) -> impl Iterator<Item = (Form, BigInt)> + use<> {
        walk(self.first_reduced().0, self.name.discriminant().0.sqrt())
            .map(|(form, m)| (Form(form), m))
    }

    /// The cusp cycle: the period of (b + √D)/2a = b₁ − 1/(b₂ − …) for the naming form, as pairs (bₖ, count).
    ///
    /// The quotients m₁, m₂, … of the ordinary continued fraction give m₁ + 2, then m₂ − 1 twos, and so on.
    pub fn cusp(&self) -> Vec<(BigInt, BigInt)> {
        let runs = self
            .reduced_forms()
            .enumerate()
            .map(|(k, (_, m))| match k % 2 {
                0 => (m.abs() + 2, BigInt::from(1)),
                _ => (BigInt::from(2), m.abs() - 1),
            });
        let mut merged: Vec<(BigInt, BigInt)> = Vec::new();
        for (b, more) in runs.filter(|(_, count)| count.is_positive()) {
            match merged.last_mut() {
                Some((last, count)) if *last == b => *count += more,
                _ => merged.push((b, more)),
            }
        }
        merged
    }

    /// The least unit above 1 of the order.
    ///
    /// # Errors
    /// If the estimated cost exceeds the limits.
    pub fn fundamental_unit(&self) -> Result<Unit> {
        self.unit(if self.has_unit_of_norm_minus_one {
            self.period / 2
        } else {
            self.period
        })
    }

    /// The least totally positive unit above 1: the fundamental unit, or its square if its norm is −1.
    ///
    /// # Errors
    /// If the estimated cost exceeds the limits.
    pub fn totally_positive_unit(&self) -> Result<Unit> {
        self.unit(self.period)
    }

    /// The eigenvalue of Π (|m| 1; 1 0) over a period of this length, which fixes the root (b + √D)/2a.
    fn unit(&self, length: u64) -> Result<Unit> {
        cost::unit(self.unit_bits as f64, length as f64).admit("the unit")?;
        let Matrix([[top, _], [lower, corner]]) = match self.start() {
            Cycle::Words(start, root) => Matrix::of_quotients(
                &walk(start, root)
                    .take(length as usize)
                    .map(|(_, m)| m.abs())
                    .collect::<Vec<_>>(),
            ),
            Cycle::Long(..) => Matrix::of_quotients(
                &self
                    .reduced_forms()
                    .take(length as usize)
                    .map(|(_, m)| m.abs())
                    .collect::<Vec<_>>(),
            ),
        };
        Ok(Unit {
            t: top + corner,
            u: lower / &self.name.0[0],
            discriminant: self.name.discriminant(),
        })
    }

    pub(crate) fn extent(&self) -> cost::Extent {
        cost::Extent {
            discriminant_bits: self.name.discriminant().0.bits() as f64,
            period: self.period as f64,
            unit_bits: self.unit_bits as f64,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Method;

    #[test]
    fn words_and_long_integers_walk_alike_at_the_boundary() {
        for n in [(1i64 << 30) - 2, (1 << 30) - 1, 1 << 30, (1 << 30) + 1] {
            let class = Form::new(1, 0, 1 - n * n).unwrap().class().unwrap();
            assert_eq!(matches!(class.start(), Cycle::Words(..)), n <= 1 << 30);
            let long = NarrowClass::survey(
                class.reduced_forms().map(|(form, m)| (form.0, m)),
                |m| m.bits() - 1,
                |_| Ok(()),
            );
            assert_eq!(long.unwrap(), class);
            assert_eq!(
                class.zeta(-2, Method::Cycle),
                class.zeta(-2, Method::Siegel)
            );
        }
    }
}
