//! The statistics of the pairs up to one bound.

use itertools::Itertools;

use super::Graph;
use super::tally::Tally;

/// The nonzero m with both entries from −modes to modes, in lexicographic order.
pub(super) fn nonzero_modes(modes: u32) -> impl Iterator<Item = [i32; 2]> {
    let range = -(modes as i32)..=modes as i32;
    range
        .clone()
        .cartesian_product(range)
        .map(<[i32; 2]>::from)
        .filter(|&m| m != [0, 0])
}

/// E(m, X), the average of e(m·H) over the pairs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Weyl {
    m: [i32; 2],
    value: (f64, f64),
}

impl Weyl {
    /// m.
    pub fn m(&self) -> [i32; 2] {
        self.m
    }

    /// The real part.
    pub fn re(&self) -> f64 {
        self.value.0
    }

    /// The imaginary part.
    pub fn im(&self) -> f64 {
        self.value.1
    }

    /// The absolute value.
    pub fn abs(&self) -> f64 {
        libm::hypot(self.re(), self.im())
    }
}

/// The statistics of the pairs from the start of a sweep up to q = X.
#[derive(Clone, Debug, PartialEq)]
pub struct Summary {
    max_q: u32,
    weyl: Vec<Weyl>,
    tally: Tally,
}

impl Summary {
    pub(super) fn new(graph: &Graph, max_q: u32, tally: Tally) -> Self {
        let pairs = tally.pairs() as f64;
        let average = |m| {
            let (re, im) = tally.sum(graph, m);
            Weyl {
                m,
                value: (re / pairs, im / pairs),
            }
        };
        Self {
            max_q,
            weyl: nonzero_modes(tally.modes).map(average).collect(),
            tally,
        }
    }

    /// X.
    pub fn max_q(&self) -> u32 {
        self.max_q
    }

    /// The number of pairs.
    pub fn pairs(&self) -> u64 {
        self.tally.pairs()
    }

    /// E(m, X) for every nonzero m within the modes, in lexicographic order.
    pub fn weyl(&self) -> &[Weyl] {
        &self.weyl
    }

    /// The largest |E(m, X)|.
    pub fn largest_weyl(&self) -> f64 {
        self.weyl.iter().map(Weyl::abs).fold(0.0, f64::max)
    }

    /// The number of points in each cell: rows from y = 0 up, each from x = 0. Cells are half-open.
    pub fn histogram(&self) -> impl Iterator<Item = &[u64]> {
        self.tally.cells.chunks(self.tally.grid as usize)
    }

    /// The star discrepancy on the grid: the largest |share of points − area| over the boxes
    /// [0, a/G) × [0, b/G). The true star discrepancy exceeds it by at most 2/G.
    pub fn discrepancy(&self) -> f64 {
        let (pairs, cells) = (u128::from(self.pairs()), self.tally.cells.len() as u128);
        let (mut inside, mut worst) = (vec![0; self.tally.grid as usize], 0);
        for (row, height) in self.histogram().zip(1..) {
            let mut in_row = 0;
            for ((inside, &count), width) in inside.iter_mut().zip(row).zip(1..) {
                in_row += u128::from(count);
                *inside += in_row;
                worst = worst.max((*inside * cells).abs_diff(pairs * width * height));
            }
        }
        worst as f64 / (pairs * cells) as f64
    }
}
