//! The arguments of a sum in a case.

use todd_poly::Polynomial;

/// Integer polynomials with q ≥ 1 at each point of the case.
#[derive(Clone, Debug)]
pub(in crate::proof) struct Pair {
    pub(in crate::proof) p: Polynomial,
    pub(in crate::proof) q: Polynomial,
    /// u and v with up + vq = 1 at each point, if those are known.
    pub(in crate::proof) cofactors: Option<[Polynomial; 2]>,
}

impl Pair {
    pub(super) fn polynomials(&mut self) -> impl Iterator<Item = &mut Polynomial> {
        [&mut self.p, &mut self.q]
            .into_iter()
            .chain(self.cofactors.iter_mut().flatten())
    }
}
