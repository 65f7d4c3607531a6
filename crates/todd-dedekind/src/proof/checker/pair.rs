//! The arguments of a sum in a case.

use todd_poly::functions::GCD;
use todd_poly::{Expression, Polynomial};

use super::sums::{COMMON_FACTOR, Index};
use crate::identity::S;

/// Integer polynomials with q ≥ 1 at each point of the case.
#[derive(Clone, Debug)]
pub(in crate::proof) struct Pair {
    pub(in crate::proof) p: Polynomial,
    pub(in crate::proof) q: Polynomial,
    /// u and v with up + vq = 1 at each point, if those are known.
    pub(in crate::proof) cofactors: Option<[Polynomial; 2]>,
}

impl Pair {
    /// The call of the sum with this index, if `formula` gives each argument.
    pub(in crate::proof) fn call(
        &self,
        (i, j): Index,
        formula: impl Fn(&Polynomial) -> Option<Expression>,
    ) -> Option<Expression> {
        let arguments = [formula(&self.p)?, formula(&self.q)?];
        Some(match (i, j) {
            COMMON_FACTOR => Expression::Call(&GCD, arguments.into()),
            (1, 1) => Expression::Call(&S, arguments.into()),
            _ => Expression::Call(&S, [[i, j].map(Expression::integer), arguments].concat()),
        })
    }

    pub(super) fn polynomials(&mut self) -> impl Iterator<Item = &mut Polynomial> {
        [&mut self.p, &mut self.q]
            .into_iter()
            .chain(self.cofactors.iter_mut().flatten())
    }
}
