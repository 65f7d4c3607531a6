//! Products of the matrices of a continued fraction.

use num_bigint::BigInt;

use crate::integer::large::multiply;

/// A 2 × 2 integer matrix, by rows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Matrix(pub [[BigInt; 2]; 2]);

impl Matrix {
    /// Π (aₖ 1; 1 0) = (qₙ qₙ₋₁; pₙ pₙ₋₁), by binary splitting.
    pub fn of_quotients<T: Clone + Into<BigInt>>(quotients: &[T]) -> Self {
        if quotients.len() > 32 {
            let (left, right) = quotients.split_at(quotients.len() / 2);
            return Self::of_quotients(left).times(&Self::of_quotients(right));
        }
        let mut rows = [[1, 0], [0, 1]].map(|row| row.map(BigInt::from));
        for a in quotients {
            let a = a.clone().into();
            for row in &mut rows {
                row[1] += multiply(&row[0], &a);
                row.swap(0, 1);
            }
        }
        Self(rows)
    }

    /// The product with `other` on the right.
    pub fn times(&self, other: &Self) -> Self {
        let [top, bottom] = &other.0;
        Self(
            self.0
                .each_ref()
                .map(|[a, b]| [0, 1].map(|k| multiply(a, &top[k]) + multiply(b, &bottom[k]))),
        )
    }
}
