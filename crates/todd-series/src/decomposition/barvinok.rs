//! Barvinok's decomposition. A short lattice vector w = Σ λᵢvᵢ cuts a cone into the cones that have w in place of one
//! vᵢ, with the sign of λᵢ and |λᵢ| times the index.
//!
//! A piece does not know its rays. It knows the lattice in their coordinates, which is all that the next cut needs,
//! and a [`Payload`] follows whatever else its user wants to know.
//!
//! The shards of one sum may be computed on different machines, so each choice here and in the estimates must come out the
//! same on every platform. They use only operations that IEEE 754 rounds exactly, and the logarithms of `libm`. Any
//! change to a choice needs a new [`DECOMPOSITION_VERSION`].

use todd_arith::integer::Field;
use todd_arith::linear::{Int, Lll, Vector, abs, bits, floor_div, logarithm};

/// Tells apart the ways in which releases choose the pieces of a cone. The first way had no number.
pub const DECOMPOSITION_VERSION: u32 = 2;

/// A piece is in words once its index and its lattice have at most this many bits.
const WORD_BITS: usize = 60;

/// In more dimensions than this, only the reduced basis itself is searched for w.
const MOST_FOR_PAIRS: usize = 10;

/// One cut: λᵢ is `coordinates[i]`/`index`.
pub(crate) struct Cut {
    pub(crate) index: Int,
    pub(crate) coordinates: Vector,
}

/// What a piece carries.
pub(crate) trait Payload: Sized {
    /// What all pieces of a cut have in common.
    type Shared;

    fn share(&self, cut: &Cut) -> Self::Shared;

    /// The payload of the piece that has w in place of ray i.
    fn piece(&self, shared: &Self::Shared, cut: &Cut, i: usize) -> Self;
}

impl Payload for () {
    type Shared = ();

    fn share(&self, _: &Cut) {}

    fn piece(&self, (): &(), _: &Cut, _: usize) {}
}

/// The index, and a basis of the lattice row after row, as coordinates times the index; no rows if the index is 1.
#[derive(Clone)]
pub(crate) enum Lattice {
    Words(i64, Vec<i64>),
    Long(Int, Vector),
}

impl Lattice {
    pub(crate) fn new(index: Int, rows: Vector) -> Self {
        let word = |entry: &Int| {
            i64::try_from(entry)
                .ok()
                .filter(|_| bits(entry) <= WORD_BITS)
        };
        match word(&index) {
            Some(1) => Self::Words(1, Vec::new()),
            Some(small) if rows.iter().all(|entry| word(entry).is_some()) => {
                Self::Words(small, rows.iter().filter_map(word).collect())
            }
            // The lattice holds the rays, so a small index soon leads to small rows.
            _ => Self::Long(index, rows),
        }
    }

    /// log₂ of the index.
    pub(crate) fn index_bits(&self) -> f64 {
        match self {
            Self::Words(index, _) => libm::log2(*index as f64),
            Self::Long(index, _) => logarithm(index),
        }
    }
}

#[derive(Clone)]
pub(crate) struct Piece<L> {
    pub(crate) is_negative: bool,
    pub(crate) lattice: Lattice,
    pub(crate) payload: L,
}

/// An entry of a lattice.
trait Entry: Clone {
    /// self + sign·other, from −index/2 to index/2.
    fn combined(&self, sign: i64, other: &Self, index: &Self) -> Self;

    /// A measure of the work that a piece of this index leaves.
    fn weight(&self) -> f64;
}

impl Entry for i64 {
    #[inline]
    fn combined(&self, sign: i64, other: &Self, index: &Self) -> Self {
        let sum = self + sign * other;
        if sum.abs() <= index / 2 {
            return sum;
        }
        let residue = if sum.abs() < *index {
            sum + (sum >> 63 & index)
        } else {
            sum.rem_euclid(*index)
        };
        if residue > index / 2 {
            residue - index
        } else {
            residue
        }
    }

    #[inline]
    fn weight(&self) -> f64 {
        f64::from((self.abs() as f32).sqrt())
    }
}

impl Entry for Int {
    fn combined(&self, sign: i64, other: &Self, index: &Self) -> Self {
        let sum = self + other * sign;
        if bits(&sum) + 1 < bits(index) {
            sum
        } else {
            &sum - floor_div(&(&sum + (index >> 1)), index) * index
        }
    }

    fn weight(&self) -> f64 {
        let length = 1.0 + logarithm(self);
        if self.is_zero() {
            0.0
        } else {
            (length * length) * (length * length)
        }
    }
}

/// The best w among the rows, their sums and their differences, or with `is_second` the next best. Floating point
/// only chooses: any w that is not 0 modulo the rays is right, and at least halves the index.
#[inline]
fn short_vector<T: Entry>(index: &T, rows: &[T], n: usize, is_second: bool) -> Vec<T> {
    let vector = |(i, j, sign): (usize, usize, i64)| {
        rows[i * n..][..n]
            .iter()
            .zip(&rows[j * n..][..n])
            .map(move |(a, b)| a.combined(sign, b, index))
    };
    let mut best = [(f64::INFINITY, (0, 0, 0)); 2];
    let mut offer = |choice| {
        let weight: f64 = vector(choice).map(|entry| entry.weight()).sum();
        if weight > 0.0 && weight < best[1].0 {
            best = if weight < best[0].0 {
                [(weight, choice), best[0]]
            } else {
                [best[0], (weight, choice)]
            };
        }
    };
    for i in 0..n {
        offer((i, i, 0));
        for j in (0..i).filter(|_| n <= MOST_FOR_PAIRS) {
            offer((i, j, 1));
            offer((i, j, -1));
        }
    }
    vector(best[usize::from(is_second && best[1].0.is_finite())].1).collect()
}

impl<L: Payload> Piece<L> {
    /// Cuts a piece whose index is above 1, and gives each new piece to `take`.
    pub(crate) fn cut(
        mut self,
        n: usize,
        lll: &mut Lll,
        is_second: bool,
        mut take: impl FnMut(Self),
    ) {
        let (index, mut coordinates) = match &mut self.lattice {
            Lattice::Words(index, rows) => {
                lll.reduce_words(rows, n);
                (
                    Int::from(*index),
                    short_vector(index, rows, n, is_second)
                        .into_iter()
                        .map(Int::from)
                        .collect(),
                )
            }
            Lattice::Long(index, rows) => {
                lll.reduce(rows, n, n);
                (index.clone(), short_vector(index, rows, n, is_second))
            }
        };
        // With no positive λ the pieces would cover the whole space.
        if coordinates.iter().all(|entry| *entry <= Int::ZERO) {
            coordinates.iter_mut().for_each(|entry| *entry = -&*entry);
        }
        let cut = Cut { index, coordinates };
        let shared = self.payload.share(&cut);
        for (i, coordinate) in cut
            .coordinates
            .iter()
            .enumerate()
            .filter(|(_, coordinate)| !coordinate.is_zero())
        {
            let lattice = match &self.lattice {
                _ if abs(coordinate).is_one() => Lattice::Words(1, Vec::new()),
                Lattice::Words(index, rows) => in_words(*index, rows, &cut.coordinates, i),
                Lattice::Long(_, rows) => Lattice::new(
                    abs(coordinate),
                    rows.chunks(n).flat_map(|row| cut.moved(row, i)).collect(),
                ),
            };
            let is_negative = self.is_negative != (*coordinate < Int::ZERO);
            take(Self {
                is_negative,
                lattice,
                payload: self.payload.piece(&shared, &cut, i),
            });
        }
    }
}

impl Cut {
    /// The coordinates of a lattice vector in piece i, times its index and its sign, from those times this index.
    pub(crate) fn moved<'a>(
        &'a self,
        vector: &'a [Int],
        i: usize,
    ) -> impl Iterator<Item = Int> + 'a {
        let entry = move |(j, (own, along)): (usize, (&Int, &Int))| {
            if j == i {
                own.clone()
            } else {
                (own * &self.coordinates[i] - &vector[i] * along) / &self.index
            }
        };
        vector.iter().zip(&self.coordinates).enumerate().map(entry)
    }
}

/// [`Cut::moved`] on every row, in words. As each |λ| ≤ 1/2, no entry grows past the largest of its row. The division
/// is exact, so it is a product with the inverse modulo 2⁶⁴ of the odd part of the index.
fn in_words(index: i64, rows: &[i64], coordinates: &[Int], i: usize) -> Lattice {
    let word = |j: usize| i64::try_from(&coordinates[j]).unwrap_or_default();
    let twos = index.trailing_zeros();
    let inverse = Field::inverse_of_odd((index >> twos) as u64);
    let own = i128::from(word(i));
    let mut moved = rows.to_vec();
    for j in (0..coordinates.len()).filter(|&j| j != i) {
        let along = i128::from(word(j));
        for row in moved.chunks_exact_mut(coordinates.len()) {
            let multiple = i128::from(row[j]) * own - i128::from(row[i]) * along;
            row[j] = ((multiple >> twos) as u64).wrapping_mul(inverse) as i64;
        }
    }
    Lattice::Words(word(i).abs(), moved)
}

/// The rays themselves.
impl Payload for Vec<Vector> {
    type Shared = Vector;

    fn share(&self, cut: &Cut) -> Vector {
        let entry = |k: usize| {
            self.iter()
                .zip(&cut.coordinates)
                .map(|(ray, along)| &ray[k] * along)
                .sum::<Int>()
                / &cut.index
        };
        (0..self[0].len()).map(entry).collect()
    }

    fn piece(&self, w: &Vector, _: &Cut, i: usize) -> Self {
        let mut rays = self.clone();
        rays[i].clone_from(w);
        rays
    }
}

/// The pieces of index at most `most`, one at a time. Only the pieces beside one path of cuts are held.
pub(crate) fn leaves<L: Payload>(
    start: Piece<L>,
    n: usize,
    most: i64,
) -> impl Iterator<Item = Piece<L>> {
    let mut stack = vec![start];
    let mut lll = Lll::default();
    std::iter::from_fn(move || {
        loop {
            match stack.pop()? {
                piece if piece.is_leaf(most) => return Some(piece),
                piece => piece.cut(n, &mut lll, false, |next| stack.push(next)),
            }
        }
    })
}

impl<L> Piece<L> {
    pub(crate) fn is_leaf(&self, most: i64) -> bool {
        matches!(self.lattice, Lattice::Words(index, _) if index <= most)
    }
}
