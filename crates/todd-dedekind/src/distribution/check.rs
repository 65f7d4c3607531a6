//! The plain twin of a sweep: one Dedekind sum and one sine for each pair.

use num_integer::Integer;
use num_traits::ToPrimitive;
use todd_arith::Result;
use todd_arith::integer::residue;
use todd_arith::rational::Exact;
use todd_arith::runtime::{mismatch, progress};

use super::phases::root_of_unity;
use super::{ACCURACY, Distribution, Sweep};
use crate::Sums;

impl Sweep {
    /// Refuses a sweep whose [`check`](Distribution::check) would be hopeless.
    #[doc(hidden)]
    pub fn admit_check(&self) -> Result<()> {
        let weight = f64::from(self.graph.i + self.graph.j);
        self.admit(
            2e3 + 100.0 * weight * weight + 120.0 * f64::from(self.modes + 1).powi(2),
            "the check",
        )
    }
}

impl Distribution {
    /// Measures again from the Dedekind sums themselves, pair by pair, which takes some hundred times as long.
    ///
    /// # Errors
    /// With [`ErrorKind::Mismatch`](crate::ErrorKind::Mismatch) if the histogram or a Weyl average differs.
    pub fn check(&self) -> Result<()> {
        let (
            Sweep {
                graph, range, grid, ..
            },
            summary,
        ) = (self.sweep.clone(), self.summary());
        self.sweep.admit_check()?;
        let (sums, last) = (Sums::index(graph.i, graph.j)?, *range.end());
        let mut cells = vec![0u64; (grid as usize).pow(2)];
        let mut totals = vec![[0i128; 2]; summary.weyl().len()];
        const UNIT: f64 = (1u64 << 56) as f64;
        for q in range {
            progress(u64::from(q).pow(2), u64::from(last).pow(2))?;
            let scale = Exact::from(graph.multiplier())
                * Exact::from(q).pow((graph.i + graph.j - 1) as i32);
            for p in (1..q).filter(|p| p.gcd(&q) == 1) {
                let scaled =
                    &scale * Exact::from(sums.of(&p.into(), &q.into())?[0].value().clone());
                let y = residue(scaled.numer(), &q.into())
                    .to_i64()
                    .filter(|_| scaled.denom().to_u8() == Some(1));
                let y = y.ok_or_else(|| {
                    mismatch(format!("R*q^(N-1)*s is not an integer at p = {p}, q = {q}"))
                })?;
                let [x, size, grid] = [p, q, grid].map(i64::from);
                cells[(y * grid / size * grid + x * grid / size) as usize] += 1;
                for (total, weyl) in totals.iter_mut().zip(summary.weyl()) {
                    let [m1, m2] = weyl.m().map(i64::from);
                    let (re, im) = root_of_unity((m1 * x + m2 * y).rem_euclid(size) as u64, q);
                    *total = [
                        total[0] + (re * UNIT) as i128,
                        total[1] + (im * UNIT) as i128,
                    ];
                }
            }
        }
        if !summary.histogram().flatten().eq(&cells) {
            return Err(mismatch(
                "the histogram differs from that of the Dedekind sums",
            ));
        }
        for (total, weyl) in totals.iter().zip(summary.weyl()) {
            let [re, im] = total.map(|part| part as f64 / UNIT / summary.pairs() as f64);
            if (re - weyl.re()).abs().max((im - weyl.im()).abs()) > ACCURACY {
                let (m, found) = (weyl.m(), (weyl.re(), weyl.im()));
                return Err(mismatch(format!(
                    "E at m = {m:?} is {found:?}, but the Dedekind sums give {:?}",
                    (re, im)
                )));
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::distribution::Graph;

    #[test]
    fn a_wrong_count_or_sum_is_caught() {
        let right = Sweep::new(Graph::new(2, 2).unwrap(), 2..=30)
            .unwrap()
            .run()
            .unwrap();
        right.check().unwrap();
        let (mut count, mut sum) = (right.clone(), right);
        count.tallies[2].cells[7] += 1;
        sum.tallies[2].sums[4][1] += 1 << 40;
        assert!(count.check().unwrap_err().to_string().contains("histogram"));
        assert!(sum.check().unwrap_err().to_string().contains("E at m"));
    }
}
