//! Sparse polynomials in X, Y, p^±1, q^±1 and the unknown Dedekind sums.

use hashbrown::HashMap;
use num_traits::Zero;
use todd_arith::rational::Exact;

/// s_{i, N−i}(p, q), or with `swapped` s_{i, N−i}(q, p).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Unknown {
    pub(super) swapped: bool,
    pub(super) i: u32,
}

/// The relation is linear in the sums, so a monomial holds one at most.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Monomial {
    pub(super) x: i32,
    pub(super) y: i32,
    pub(super) p: i32,
    pub(super) q: i32,
    pub(super) sum: Option<Unknown>,
}

impl Monomial {
    pub(super) const ONE: Self = Self { x: 0, y: 0, p: 0, q: 0, sum: None };

    fn times(self, other: Self) -> Self {
        let (x, y, p, q) = (self.x + other.x, self.y + other.y, self.p + other.p, self.q + other.q);
        Self { x, y, p, q, sum: self.sum.or(other.sum) }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Polynomial(HashMap<Monomial, Exact>);

impl Polynomial {
    pub(super) fn new(terms: impl IntoIterator<Item = (Exact, Monomial)>) -> Self {
        let mut polynomial = Self::default();
        polynomial.add(terms);
        polynomial
    }

    pub(super) fn add(&mut self, terms: impl IntoIterator<Item = (Exact, Monomial)>) {
        for (coefficient, monomial) in terms {
            let total = self.0.remove(&monomial).map_or(coefficient.clone(), |old| old + coefficient);
            if !total.is_zero() {
                self.0.insert(monomial, total);
            }
        }
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        Self::new(self.0.iter().flat_map(|(m, a)| other.0.iter().map(move |(n, b)| (a * b, m.times(*n)))))
    }

    /// The nonzero terms, in no particular order.
    pub(super) fn into_terms(self) -> impl Iterator<Item = (Exact, Monomial)> {
        self.0.into_iter().map(|(monomial, coefficient)| (coefficient, monomial))
    }
}
