//! Rows in machine words, and the ranges of the variables that follow from them.

use itertools::Itertools;

/// Entries and bounds are at most this in size. With at most 200 variables, each sum of their products is then below 2⁶³.
pub(super) const LARGEST: i64 = 1 << 27;

/// The bounds are tightened in at most this many rounds.
const ROUNDS: usize = 50;

/// constant + Σ a·x ≥ 0, or = 0.
pub(super) struct Row {
    pub(super) constant: i64,
    /// Each variable that occurs, with its coefficient.
    pub(super) terms: Vec<(usize, i64)>,
    pub(super) is_equation: bool,
}

/// The least and the largest value of a variable, or of a sum.
#[derive(Clone, Copy, Default)]
pub(super) struct Range {
    pub(super) low: i64,
    pub(super) high: i64,
}

impl Range {
    /// The number of its values.
    pub(super) fn count(self) -> i64 {
        (self.high - self.low + 1).max(0)
    }

    pub(super) fn times(self, a: i64) -> Self {
        Self {
            low: (a * self.low).min(a * self.high),
            high: (a * self.low).max(a * self.high),
        }
    }

    /// Keeps the x with a·x ≥ bound.
    pub(super) fn require(&mut self, a: i64, bound: i64) {
        match a.signum() {
            1 => self.low = self.low.max(-(-bound).div_euclid(a)),
            _ => self.high = self.high.min((-bound).div_euclid(-a)),
        }
    }
}

/// The range of each variable, by bound propagation; None if one stays without a bound.
pub(super) fn propagated(rows: &[Row], variables: usize) -> Option<Vec<Range>> {
    // A bound that exceeds the largest entry counts as none.
    let mut ranges = vec![
        Range {
            low: -LARGEST - 1,
            high: LARGEST + 1
        };
        variables
    ];
    let sides = rows
        .iter()
        .flat_map(|row| {
            [1, -1]
                .into_iter()
                .take(1 + usize::from(row.is_equation))
                .map(move |sign| (row, sign))
        })
        .collect_vec();
    for _ in 0..ROUNDS {
        let mut has_changed = false;
        for &(row, sign) in &sides {
            let largest = |&(variable, a): &(usize, i64)| {
                let end = if a * sign > 0 {
                    ranges[variable].high
                } else {
                    ranges[variable].low
                };
                (end.abs() <= LARGEST).then(|| a * sign * end)
            };
            let most = row.terms.iter().map(largest).collect_vec();
            let (unbounded, total) = (
                most.iter().filter(|most| most.is_none()).count(),
                most.iter().flatten().sum::<i64>() + sign * row.constant,
            );
            for (&(variable, a), own) in row
                .terms
                .iter()
                .zip(&most)
                .filter(|(_, own)| unbounded == usize::from(own.is_none()))
            {
                let mut range = ranges[variable];
                range.require(a * sign, own.unwrap_or(0) - total);
                if range.low > range.high {
                    // There is no solution, unless an end was only the stand-in for no bound.
                    return is_bounded(&range).then(|| vec![Range { low: 1, high: 0 }; variables]);
                }
                has_changed |=
                    (range.low, range.high) != (ranges[variable].low, ranges[variable].high);
                ranges[variable] = range;
            }
        }
        if !has_changed {
            break;
        }
    }
    ranges.iter().all(is_bounded).then_some(ranges)
}

fn is_bounded(range: &Range) -> bool {
    range.low >= -LARGEST && range.high <= LARGEST
}
