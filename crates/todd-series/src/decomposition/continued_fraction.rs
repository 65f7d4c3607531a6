//! The two decompositions of a plane cone into nonsingular cones: along the regular continued fraction, with O(log q)
//! signed pieces, and along that of Hirzebruch and Jung (Fulton, *Introduction to Toric Varieties*, section 2.6).

use std::str::FromStr;

use itertools::{Either, Itertools};
use num_traits::{One, Signed, Zero};
use todd_arith::euclid::Euclid;
use todd_arith::rational::Exact;
use todd_arith::runtime::invalid;
use todd_arith::{BigInt, Error, Result};

use crate::Homogeneous;
use crate::cone::{Cone, Ray};

/// A way to write a cone as a signed sum of nonsingular cones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Decomposition {
    /// Along the convergents of q/p, with alternating signs: O(log q) cones.
    #[default]
    Regular,
    /// Along the convex hull of the cone's lattice points, with no overlap: up to q cones.
    HirzebruchJung,
}

impl FromStr for Decomposition {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match name {
            "regular" => Ok(Self::Regular),
            "hirzebruch-jung" => Ok(Self::HirzebruchJung),
            _ => Err(invalid(format!(
                "unknown decomposition {name:?}; use regular or hirzebruch-jung"
            ))),
        }
    }
}

/// Equal entries b in a row of the Hirzebruch–Jung continued fraction q/(q − p) = b₁ − 1/(b₂ − …).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Run {
    b: BigInt,
    count: BigInt,
}

impl Run {
    /// The entry, at least 2.
    pub fn b(&self) -> &BigInt {
        &self.b
    }

    /// How often it stands in a row, at least once.
    pub fn count(&self) -> &BigInt {
        &self.count
    }
}

/// One nonsingular cone of a decomposition.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Piece {
    rays: [Ray; 2],
    forms: [Homogeneous; 2],
    /// det of the piece's rays is +1.
    counterclockwise: bool,
    pub(crate) cone_det: BigInt,
    /// The shift on its two rays.
    pub(crate) heights: [Exact; 2],
}

impl Piece {
    fn new(cone: &Cone, from: Ray, to: Ray) -> Self {
        let counterclockwise = from.det(&to).is_positive();
        let [u, v] = cone.rays();
        // By Cramer's rule, x·u + y·v = M′·from + M·to.
        let forms = [
            Homogeneous::linear(from.det(u), from.det(v)),
            Homogeneous::linear(u.det(&to), v.det(&to)),
        ];
        let forms = if counterclockwise {
            forms
        } else {
            forms.map(Homogeneous::negated)
        };
        Self {
            heights: [&from, &to].map(|ray| cone.shift().on(ray)),
            rays: [from, to],
            forms,
            counterclockwise,
            cone_det: cone.det().clone(),
        }
    }

    /// The two rays, in the coordinates of the whole cone.
    pub fn rays(&self) -> &[Ray; 2] {
        &self.rays
    }

    /// +1 if the piece is added, −1 if it is subtracted.
    pub fn sign(&self) -> i32 {
        if self.counterclockwise == self.cone_det.is_positive() {
            1
        } else {
            -1
        }
    }

    /// The determinant of its rays, 1 or −1.
    pub(crate) fn orientation(&self) -> i32 {
        if self.counterclockwise { 1 } else { -1 }
    }

    /// The linear forms M and M′, which vanish where x·u + y·v lies on the first and the second ray.
    pub fn forms(&self) -> &[Homogeneous; 2] {
        &self.forms
    }
}

impl Cone {
    /// The quotients of q/p = [a₁; …, aₙ], for the normal form (p, q); none if p = 0.
    pub fn continued_fraction(&self) -> Vec<BigInt> {
        Euclid::new(&self.q, &self.p)
            .quotients()
            .map(BigInt::from)
            .collect()
    }

    /// The Hirzebruch–Jung continued fraction, in time that follows the digits of q.
    ///
    /// With n made odd, [a₁; …, aₙ] gives a₁ − 1 twos, then a₂ + 2, then a₃ − 1 twos, and so on.
    pub fn hirzebruch_jung_runs(&self) -> Vec<Run> {
        let mut quotients = self.continued_fraction();
        if let (true, Some(last)) = (quotients.len().is_multiple_of(2), quotients.last_mut()) {
            *last -= 1;
            quotients.push(BigInt::one());
        }
        let runs = quotients.into_iter().enumerate().map(|(k, a)| match k % 2 {
            0 => Run {
                b: 2.into(),
                count: a - 1,
            },
            _ => Run {
                b: a + 2,
                count: 1.into(),
            },
        });
        let groups = runs
            .filter(|run| !run.count.is_zero())
            .chunk_by(|run| run.b.clone());
        groups
            .into_iter()
            .map(|(b, runs)| Run {
                b,
                count: runs.map(|run| run.count).sum(),
            })
            .collect()
    }

    /// The shift on each regular ray, times its denominator: θₖ₊₁ = θₖ₋₁ + aₖ₊₁·θₖ mod 1. `euclid` ran on the normal form.
    #[doc(hidden)]
    pub fn heights(&self, euclid: &Euclid) -> Vec<BigInt> {
        let shift = self.normal_shift();
        let ([x, y], denominator) = (shift.numerators(), shift.denominator());
        let mut heights = vec![y, x];
        for (k, quotient) in euclid.quotients().enumerate() {
            heights.push((&heights[k] + BigInt::from(quotient) * &heights[k + 1]) % &denominator);
        }
        heights
    }

    /// The number of cones in a decomposition.
    pub fn piece_count(&self, kind: Decomposition) -> BigInt {
        match kind {
            Decomposition::Regular => (Euclid::new(&self.q, &self.p).steps() + 1).into(),
            Decomposition::HirzebruchJung => {
                self.hirzebruch_jung_runs()
                    .iter()
                    .map(Run::count)
                    .sum::<BigInt>()
                    + 1
            }
        }
    }

    /// The rays of a decomposition from u to v, one at a time: see [`piece_count`](Self::piece_count)
    /// before collecting them.
    pub fn decomposition_rays(&self, kind: Decomposition) -> impl Iterator<Item = Ray> + use<> {
        let (u, w) = (self.rays[0].clone(), self.second_basis_vector());
        let regular = kind == Decomposition::Regular;
        let (second, quotients) = if regular || self.is_nonsingular() {
            (w, Either::Left(self.continued_fraction().into_iter()))
        } else {
            let entries =
                self.hirzebruch_jung_runs()
                    .into_iter()
                    .flat_map(|Run { b, mut count }| {
                        std::iter::from_fn(move || {
                            count -= 1;
                            (!count.is_negative()).then(|| b.clone())
                        })
                    });
            (w.plus_multiple(&BigInt::one(), &u), Either::Right(entries))
        };
        // vₖ₊₁ = a·vₖ + vₖ₋₁ in the regular case, and b·vₖ − vₖ₋₁ in the other.
        let later = quotients.scan(
            [u.clone(), second.clone()],
            move |[before, last], quotient| {
                let next = if regular {
                    before.clone()
                } else {
                    before.opposite()
                }
                .plus_multiple(&quotient, last);
                *before = std::mem::replace(last, next);
                Some(last.clone())
            },
        );
        [u, second].into_iter().chain(later)
    }

    /// The nonsingular cones of a decomposition from u to v, one at a time.
    pub fn pieces(&self, kind: Decomposition) -> impl Iterator<Item = Piece> + '_ {
        self.decomposition_rays(kind)
            .tuple_windows()
            .map(|(from, to)| Piece::new(self, from, to))
    }
}
