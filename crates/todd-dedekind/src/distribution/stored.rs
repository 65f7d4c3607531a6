//! Serde support for a [`Distribution`]. Reading checks that the numbers can belong to the stated sweep.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use todd_arith::Result;
use todd_arith::runtime::invalid;

use super::tally::{Tally, UNIT};
use super::{Distribution, Graph, Sweep};

#[derive(Serialize, Deserialize)]
struct Stored {
    index: [u32; 2],
    range: [u32; 2],
    modes: u32,
    grid: u32,
    segments: Vec<StoredTally>,
}

/// Lists of integers separated by spaces: tools that pass JSON numbers through floating point would round them.
#[derive(Serialize, Deserialize)]
struct StoredTally {
    sums: String,
    cells: String,
}

fn words<T: ToString>(numbers: &[T]) -> String {
    numbers
        .iter()
        .map(T::to_string)
        .collect::<Vec<_>>()
        .join(" ")
}

fn read_into<T: std::str::FromStr>(numbers: &mut [T], text: &str) -> Option<()> {
    let mut words = text.split(' ');
    numbers
        .iter_mut()
        .try_for_each(|slot| words.next()?.parse().ok().map(|n| *slot = n))?;
    words.next().is_none().then_some(())
}

impl StoredTally {
    fn restore(&self, segment: &Sweep) -> Option<Tally> {
        let mut tally = Tally::new(segment.modes, segment.grid);
        read_into(tally.sums.as_flattened_mut(), &self.sums)?;
        read_into(&mut tally.cells, &self.cells)?;
        let pairs = tally
            .cells
            .iter()
            .try_fold(0u64, |sum, &count| sum.checked_add(count))?;
        // The sum of mode (0, 0) counts the pairs exactly, and no other is larger but for rounding.
        let whole = i128::from(pairs) * UNIT as i128;
        let bounded = tally
            .sums
            .as_flattened()
            .iter()
            .all(|sum| sum.unsigned_abs() <= (whole + (whole >> 30)) as u128);
        ((1..=segment.candidates()).contains(&pairs) && tally.sums[0][0] == whole && bounded)
            .then_some(tally)
    }
}

impl Stored {
    fn restore(self) -> Result<Distribution> {
        let graph = Graph::new(self.index[0], self.index[1])?;
        let sweep = Sweep::new(graph, self.range[0]..=self.range[1])?
            .with_modes(self.modes)?
            .with_grid(self.grid)?;
        let ranges = sweep.segments();
        if ranges.len() != self.segments.len() {
            return Err(invalid("the shard does not have the segments of its range"));
        }
        let tallies = ranges
            .into_iter()
            .zip(&self.segments)
            .map(|(range, stored)| {
                let damaged = invalid(format!(
                    "the shard's numbers for q = {}..{} are damaged",
                    range.start(),
                    range.end()
                ));
                stored
                    .restore(&Sweep {
                        range,
                        ..sweep.clone()
                    })
                    .ok_or(damaged)
            });
        Ok(Distribution {
            tallies: tallies.collect::<Result<_>>()?,
            sweep,
        })
    }
}

impl Serialize for Distribution {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Sweep {
            graph,
            range,
            modes,
            grid,
        } = self.sweep.clone();
        let store = |tally: &Tally| StoredTally {
            sums: words(tally.sums.as_flattened()),
            cells: words(&tally.cells),
        };
        let segments = self.tallies.iter().map(store).collect();
        Stored {
            index: graph.index().into(),
            range: range.into_inner().into(),
            modes,
            grid,
            segments,
        }
        .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Distribution {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Stored::deserialize(deserializer)?
            .restore()
            .map_err(D::Error::custom)
    }
}
