//! How the points H(p, q) = (p/q, R·qᴺ⁻²·sᵢⱼ(p, q)) mod 1 fill the unit square.
//!
//! Points are exact residues modulo q, and the histogram is exact. Only the sums of e(m·H) = exp(2πi m·H)
//! are floating point, to [`ACCURACY`]. They are added in fixed point, so a result does not depend on the
//! threads, nor on how a range was cut into shards.
//!
//! ```
//! use todd_dedekind::distribution::{Distribution, Graph, Sweep};
//!
//! let graph = Graph::new(1, 3)?;
//! let whole = Sweep::new(graph.clone(), 2..=300)?.run()?;
//! assert_eq!(whole.summary().pairs(), 27_397);
//! assert!(whole.summary().largest_weyl() < 0.1);
//!
//! let shards = [2..=99, 100..=300].map(|range| Sweep::new(graph.clone(), range)?.run());
//! assert_eq!(Distribution::merge(shards.into_iter().collect::<Result<Vec<_>, _>>()?)?, whole);
//! # Ok::<(), todd_dedekind::Error>(())
//! ```

mod check;
mod exponential;
mod graph;
mod phases;
mod residues;
mod result;
mod stored;
mod summary;
mod sweep;
mod tally;

pub use exponential::ExponentialSum;
pub use graph::{Graph, Point};
pub use result::Distribution;
pub use summary::{Summary, Weyl};
pub use sweep::Sweep;

/// A bound on the error in each part of a Weyl average; in an exponential sum, times the number of terms.
pub const ACCURACY: f64 = 1e-12;
