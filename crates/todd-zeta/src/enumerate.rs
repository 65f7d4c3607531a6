//! All narrow classes of a discriminant, in about √D steps and under no hypothesis.
//!
//! A reduced form has |ac| < D/4, and its a is the c of the next. So every cycle holds a form with
//! |a| < √D/2; the sieve lists all of those, and walking each new cycle strikes out its own.

use std::cell::Cell;

use num_traits::ToPrimitive;
use todd_arith::Result;
use todd_arith::euclid::gcd_words;
use todd_arith::integer::brief;
use todd_arith::runtime::{Cost, limit, progress};

use crate::class::walk;
use crate::roots::Roots;
use crate::{Discriminant, NarrowClass};

/// Below this the sieve takes a moment, so nothing is gained by walking one cycle before it.
const QUICK: u64 = 1 << 40;

impl Discriminant {
    /// D as a word, if all its classes can be listed.
    pub(crate) fn listable(&self) -> Result<u64> {
        self.0.to_u64().filter(|&d| d <= 10u64.pow(16)).ok_or_else(|| {
            limit(format!(
                "D = {} exceeds the limit of 10^16 for all classes; one given form may be larger",
                brief(&self.0)
            ))
        })
    }

    /// All narrow classes, in the order of their names, so the principal class comes first.
    ///
    /// # Errors
    /// If D is past 10¹⁶, or the classes are estimated to be too many to hold.
    pub fn classes(&self) -> Result<Vec<NarrowClass>> {
        self.list_classes(false, |_, count| {
            Cost {
                steps: 0.0,
                bytes: count * size_of::<NarrowClass>() as f64,
            }
            .admit("the list of classes")
        })
    }

    /// Lists the classes, unless `admit` refuses the principal one and the number expected like it.
    pub(crate) fn list_classes(
        &self,
        guarded: bool,
        admit: impl Fn(&NarrowClass, f64) -> Result<()>,
    ) -> Result<Vec<NarrowClass>> {
        let d = self.listable()?;
        // Together the classes hold about √D reduced forms.
        let admit = |one: &NarrowClass| {
            admit(
                one,
                (2.0 * (d as f64).sqrt() / one.unit_bits as f64).max(1.0),
            )
        };
        if d < QUICK {
            let classes = Self::sieve(d)?;
            return admit(&classes[0]).map(|()| classes);
        }
        admit(&NarrowClass::of(&self.principal_form(), guarded)?)?;
        Self::sieve(d)
    }

    fn sieve(d: u64) -> Result<Vec<NarrowClass>> {
        let (roots, root, d) = (Roots::new(d)?, d.isqrt() as i64, d as i64);
        // For each root, whether its reduced form with a < 0, and that with a > 0, have been seen.
        let mut seen = vec![[false; 2]; roots.count()];
        let (mut classes, struck) = (Vec::new(), Cell::new(0));
        // The values, if they follow, are the other half of the work.
        let report = |_| progress(struck.get(), 4 * roots.count() as u64);
        for size in 1..=roots.last() {
            for (&x, position) in roots.of(size).iter().zip(roots.position(size, 0)..) {
                for positive in [true, false] {
                    if seen[position][usize::from(positive)] {
                        continue;
                    }
                    let a = if positive {
                        i64::from(size)
                    } else {
                        -i64::from(size)
                    };
                    let b = root - (root - 2 * i64::from(x) - d % 2).rem_euclid(2 * a.abs());
                    let start = [a, b, (b * b - d) / (4 * a)];
                    if start
                        .iter()
                        .fold(0, |content, n| gcd_words(content, n.unsigned_abs()))
                        != 1
                    {
                        continue;
                    }
                    let cycle = walk(start, root).inspect(|&([a, b, _], _)| {
                        let (size, half) = (a.unsigned_abs() as u32, (b / 2) as u32);
                        if size <= roots.last() {
                            seen[roots.position(size, half % size)][usize::from(a > 0)] = true;
                            struck.set(struck.get() + 1);
                        }
                    });
                    classes.push(NarrowClass::survey(
                        cycle,
                        |m| m.unsigned_abs().ilog2().into(),
                        report,
                    )?);
                    report(0)?;
                }
            }
        }
        classes.sort_unstable();
        Ok(classes)
    }
}
