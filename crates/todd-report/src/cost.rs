//! What it is expected to cost to list a result, in steps of about a nanosecond.

use todd_arith::Result;
use todd_arith::cost::euclid_steps;
use todd_arith::runtime::Cost;

/// Refuses so many rays of this many bits, with their discrepancies. From the row `cone` in `docs/limits.md`.
pub(crate) fn admit_rays(rays: f64, bits: f64) -> Result<()> {
    Cost {
        steps: 2.0 * rays * euclid_steps(bits),
        bytes: rays * (200.0 + bits / 2.0),
    }
    .admit("listing the rays")
}

/// Refuses so many reduced forms of a discriminant of this many bits.
pub(crate) fn admit_cycles(forms: f64, bits: f64) -> Result<()> {
    let bytes = forms * (250.0 + bits / 2.0);
    Cost {
        steps: 4.0 * bytes,
        bytes,
    }
    .admit("listing the cycles")
}

/// Refuses a table of values with this many rows and columns.
pub(crate) fn admit_table(rows: f64, columns: f64) -> Result<()> {
    Cost {
        steps: 1e3 * rows * columns,
        bytes: 150.0 * rows * columns,
    }
    .admit("the table")
}

/// Refuses to list the pieces of these cones if they are too many.
pub(crate) fn admit_pieces(cones: &[todd_series::SimplicialCone]) -> Result<()> {
    let cost = |cone: &todd_series::SimplicialCone| {
        let bits = cone
            .rays()
            .iter()
            .flatten()
            .map(todd_arith::BigInt::bits)
            .max()
            .unwrap_or(0);
        Ok(todd_series::cost::listed_pieces(
            cone.rays().len(),
            cone.expected_pieces()?,
            bits as f64,
        ))
    };
    cones
        .iter()
        .map(cost)
        .sum::<Result<Cost>>()?
        .admit("listing the pieces")
}
