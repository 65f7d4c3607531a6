//! The result of `todd distribution` in the formats other than JSON.

use std::io::{self, Write};

use todd_dedekind::distribution::ACCURACY;

use super::{DistributionReport, plot};
use crate::layout::{cells, write_table};

impl DistributionReport {
    pub(super) fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let (sweep, summary) = (self.distribution.sweep(), self.distribution.summary());
        writeln!(out, "{}\n", plot::title(sweep, summary.pairs()))?;
        writeln!(
            out,
            "Weyl averages E(m), each within {ACCURACY:e}; E(-m) is the conjugate"
        )?;
        let averages = summary.weyl().iter().filter(|w| w.m() > [0, 0]);
        let averages = averages.map(|w| {
            vec![
                format!("({}, {})", w.m()[0], w.m()[1]),
                decimal(w.re()),
                decimal(w.im()),
            ]
        });
        write_table(
            out,
            [cells(["m", " re", " im"])].into_iter().chain(averages),
        )?;
        writeln!(
            out,
            "\nDecay, with the star discrepancy on a grid of {0} × {0} cells",
            sweep.grid()
        )?;
        let decay = self.distribution.decay();
        let rows = decay.iter().map(|s| {
            vec![
                s.max_q().to_string(),
                s.pairs().to_string(),
                decimal(s.largest_weyl()),
                decimal(s.discrepancy()),
            ]
        });
        write_table(
            out,
            [cells(["q ≤", "pairs", " largest |E|", " discrepancy"])]
                .into_iter()
                .chain(rows),
        )
    }
}

/// With ten decimals, and no sign on a value that rounds to 0.
fn decimal(x: f64) -> String {
    format!("{x:13.10}").replace("-0.0000000000", " 0.0000000000")
}
