//! What it costs to cut a corner and add its terms, in steps of about a nanosecond. From the rows `count`.
//!
//! These estimates choose the side and the index at which cutting stops. They never change a result.

use libm::{exp2, log2};
use todd_arith::cost::multiplication_steps;
use todd_arith::linear::Lll;

use super::vertex_cone::{Side, VertexCone};
use crate::decomposition::barvinok::Piece;

/// A box has at most 2 to this many points.
const MOST_BOX_BITS: i32 = 16;

/// The coordinates of a short vector are about this multiple of the n-th root of 1/index.
const SHORTNESS: f64 = 0.36;

/// The costs of the parts of one expansion.
#[derive(Clone, Copy, Debug)]
pub(super) struct Model {
    n: f64,
    lanes: f64,
    /// Of a piece without its points, and of one point.
    piece: f64,
    point: f64,
    /// The largest index of a piece of the edges that is not cut.
    most: i64,
}

impl Model {
    /// For series of this length, of which so many coefficients are wanted.
    pub(super) fn new(n: usize, lanes: f64, length: f64, outputs: f64) -> Self {
        let n = n as f64;
        let piece = 60.0
            + lanes
                * (30.0
                    + 4.0 * n
                    + length * (n / 2.0 + length / 6.0 + 3.0)
                    + outputs * (4.0 + length / 3.0));
        let point =
            0.8 * n + lanes * (1.0 + 0.4 * n + length * if outputs > 1.0 { 1.1 } else { 0.55 });
        let mut model = Self {
            n,
            lanes,
            piece,
            point,
            most: 1,
        };
        let is_better_whole = |bits: f64| {
            model.leaf(bits)
                <= model.cut(bits) + model.branches(bits) * model.leaf(model.after_cut(bits))
        };
        let bits = (1..=4 * MOST_BOX_BITS)
            .map(|quarters| f64::from(quarters) / 4.0)
            .take_while(|&bits| is_better_whole(bits))
            .last();
        model.most = exp2(bits.unwrap_or(0.0)) as i64;
        model
    }

    pub(super) fn most(&self, side: Side) -> i64 {
        if side == Side::Dual { 1 } else { self.most }
    }

    fn leaf(&self, bits: f64) -> f64 {
        self.piece + exp2(bits) * self.point
    }

    fn cut(&self, bits: f64) -> f64 {
        let n = self.n;
        let long = if bits > 60.0 {
            n * n * n * (4.0 + bits / 60.0) * multiplication_steps(bits, 64.0)
        } else {
            0.0
        };
        150.0 + n * n * (40.0 + 9.0 * n + 1.5 * self.lanes) + long
    }

    /// log₂ of the mean coordinate of the short vector times the index, which may be negative.
    fn mean_bits(&self, bits: f64) -> f64 {
        (bits * (1.0 - 1.0 / self.n) + log2(SHORTNESS)).min(bits - 2.0)
    }

    fn after_cut(&self, bits: f64) -> f64 {
        self.mean_bits(bits).max(0.0)
    }

    /// In a small index some coordinates are 0.
    fn branches(&self, bits: f64) -> f64 {
        (self.n * (1.0 - 0.3 / exp2(self.mean_bits(bits)).max(0.6))).max(2.0f64.min(self.n))
    }

    /// The steps and the pieces for a typical cone with this index.
    pub(super) fn typical(&self, corner: &VertexCone, side: Side) -> [f64; 2] {
        let mut bits = corner.index_bits(side);
        let (mut steps, mut pieces) = (0.0, 1.0);
        while bits > log2(self.most(side) as f64) + 1e-9 {
            steps += pieces * self.cut(bits);
            pieces *= self.branches(bits);
            bits = self.after_cut(bits);
        }
        [
            steps + pieces * self.leaf(bits + log2(corner.apex_count() as f64)),
            pieces,
        ]
    }

    /// The same for this very cone, after Knuth: one random path of cuts stands for all. None if that is itself slow.
    pub(super) fn sampled(
        &self,
        corner: &VertexCone,
        side: Side,
        random: &mut impl Iterator<Item = u64>,
    ) -> Option<[f64; 2]> {
        let mut piece: Piece<()> = corner.piece(side, ());
        let (mut steps, mut pieces, mut own_steps) = (0.0, 1.0, 0.0);
        let mut lll = Lll::default();
        while !piece.is_leaf(self.most(side)) && steps < 1e16 {
            let cost = self.cut(piece.lattice.index_bits());
            steps += pieces * cost;
            own_steps += cost;
            if own_steps > 3e7 {
                return None;
            }
            let mut next = Vec::new();
            piece.cut(corner.dimension(), &mut lll, false, |piece| {
                next.push(piece)
            });
            pieces *= next.len() as f64;
            piece = next.swap_remove(random.next()? as usize % next.len());
        }
        Some([
            steps
                + pieces
                    * self.leaf(
                        piece.lattice.index_bits().min(MOST_BOX_BITS.into())
                            + log2(corner.apex_count() as f64),
                    ),
            pieces,
        ])
    }

    /// The side that is likely to be cheaper.
    pub(super) fn better_side(&self, corner: &VertexCone) -> Side {
        let is_dual = corner.apex_count() > 1
            || corner.index_bits(Side::Dual) == 0.0
            || self.typical(corner, Side::Dual)[0] < self.typical(corner, Side::Primal)[0];
        if is_dual { Side::Dual } else { Side::Primal }
    }
}
