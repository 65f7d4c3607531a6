//! The result of a sweep, and the joining of shards.

use std::collections::BTreeMap;

use itertools::Itertools;
use todd_arith::Result;
use todd_arith::runtime::invalid;

use super::tally::Tally;
use super::{Summary, Sweep};

/// What a [`Sweep`] measured. With serde it is stored whole, so that it can be merged later.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Distribution {
    pub(super) sweep: Sweep,
    /// One for each of the sweep's segments.
    pub(super) tallies: Vec<Tally>,
}

impl Distribution {
    /// What was measured.
    pub fn sweep(&self) -> &Sweep {
        &self.sweep
    }

    /// The statistics of the whole range.
    pub fn summary(&self) -> Summary {
        let total = self
            .tallies
            .iter()
            .fold(Tally::new(self.sweep.modes, self.sweep.grid), Tally::plus);
        Summary::new(&self.sweep.graph, *self.sweep.range.end(), total)
    }

    /// The statistics up to each X = 2, 5, 10, 20, 50, … inside the range, and up to its end.
    pub fn decay(&self) -> Vec<Summary> {
        let mut total = Tally::new(self.sweep.modes, self.sweep.grid);
        let summaries =
            self.sweep
                .segments()
                .into_iter()
                .zip(&self.tallies)
                .map(|(range, tally)| {
                    total = tally.clone().plus(&total);
                    Summary::new(&self.sweep.graph, *range.end(), total.clone())
                });
        summaries.collect()
    }

    /// Joins shards, in any order, into exactly the result of one sweep over all their ranges.
    ///
    /// # Errors
    /// If there is no shard, if their settings differ, or if their ranges overlap or leave a gap.
    pub fn merge(shards: impl IntoIterator<Item = Self>) -> Result<Self> {
        let shards = shards
            .into_iter()
            .sorted_by_key(|shard| shard.sweep.range().into_inner())
            .collect_vec();
        let (Some(first), Some(last)) = (shards.first(), shards.last()) else {
            return Err(invalid("there is no shard to merge"));
        };
        shards
            .iter()
            .tuple_windows()
            .try_for_each(|(a, b)| check_neighbours(&a.sweep, &b.sweep))?;
        let sweep = Sweep {
            range: *first.sweep.range.start()..=*last.sweep.range.end(),
            ..first.sweep.clone()
        };
        let (ends, mut tallies) = (
            sweep
                .segments()
                .iter()
                .map(|range| *range.end())
                .collect_vec(),
            BTreeMap::new(),
        );
        for (range, tally) in shards
            .into_iter()
            .flat_map(|shard| shard.sweep.segments().into_iter().zip(shard.tallies))
        {
            let segment = ends.partition_point(|end| end < range.end());
            let joined = tallies.remove(&segment).iter().fold(tally, Tally::plus);
            tallies.insert(segment, joined);
        }
        Ok(Self {
            sweep,
            tallies: tallies.into_values().collect(),
        })
    }
}

fn check_neighbours(a: &Sweep, b: &Sweep) -> Result<()> {
    let settings = |s: &Sweep| {
        format!(
            "index {},{}, modes {}, grid {}",
            s.graph.i, s.graph.j, s.modes, s.grid
        )
    };
    let ((a_start, a_end), (b_start, b_end)) = (a.range().into_inner(), b.range().into_inner());
    let fault = if settings(a) != settings(b) {
        format!(
            "have different settings: {} against {}",
            settings(a),
            settings(b)
        )
    } else if b_start <= a_end {
        format!("overlap from q = {b_start} to {}", a_end.min(b_end))
    } else if b_start - 1 > a_end {
        format!("leave a gap from q = {} to {}", a_end + 1, b_start - 1)
    } else {
        return Ok(());
    };
    Err(invalid(format!(
        "the shards of q = {a_start}..{a_end} and {b_start}..{b_end} {fault}"
    )))
}
