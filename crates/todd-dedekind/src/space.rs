//! Dedekind sums of cones in any dimension, and the sums of Zagier and of Fourier and Dedekind.

use itertools::Itertools;
use num_traits::{One, ToPrimitive, Zero};
use todd_arith::euclid::inverse_mod;
use todd_arith::integer::{Modulus, check_modulus, power, residue};
use todd_arith::rational::Exact;
use todd_arith::runtime::{Cost, checkpoint, invalid, mismatch, undefined};
use todd_arith::{BigInt, BigRational, Error, ErrorKind, Result, gcd};
use todd_series::SimplicialCone;
use todd_series::engine::{t_over_s, weights_of};

use crate::{Method, Witness, literal};

/// The definition is the witness while it is estimated below this many steps.
const DEFINITION_STEPS: f64 = 1e9;

/// Whether a method was refused for its size, so that another may still succeed.
fn is_refusal(error: &Error) -> bool {
    matches!(error.kind(), ErrorKind::Estimate | ErrorKind::Limit)
}

/// What is asked of a cone for each index r.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    /// tᵣ, which is r! times the coefficient of xʳ in its Todd series.
    Todd,
    /// sᵣ.
    Dedekind,
}

impl Quantity {
    fn by(
        self,
        witness: Witness,
        cone: &SimplicialCone,
        indices: &[Vec<u32>],
    ) -> Result<Vec<Exact>> {
        let is_second = witness == Witness::OtherPieces;
        let t = match self {
            _ if witness == Witness::Definition => {
                cone.t_by_definition(indices, self == Self::Dedekind)?
            }
            Self::Todd => cone.t_by_pieces(indices, &[], is_second)?,
            Self::Dedekind => {
                let mut t = vec![Exact::zero(); indices.len()];
                let groups = (0..indices.len())
                    .into_group_map_by(|&k| indices[k].iter().positions(|&r| r == 1).collect_vec());
                for (ones, places) in groups.into_iter().sorted() {
                    let values = cone.t_by_pieces(
                        &places.iter().map(|&k| indices[k].clone()).collect_vec(),
                        &ones,
                        is_second,
                    )?;
                    places
                        .into_iter()
                        .zip(values)
                        .for_each(|(k, value)| t[k] = value);
                }
                t
            }
        };
        Ok(self.of_t(cone, indices, t))
    }

    /// Its values from the tᵣ, in which B₁ is the sawtooth if they are for Dedekind sums.
    fn of_t(self, cone: &SimplicialCone, indices: &[Vec<u32>], t: Vec<Exact>) -> Vec<Exact> {
        let q = Exact::from(cone.index());
        match self {
            Self::Todd => t,
            Self::Dedekind => t
                .into_iter()
                .zip(indices)
                .map(|(t, index)| t / t_over_s(&q, index))
                .collect(),
        }
    }

    /// Whether [`Method::Literal`] would be too slow on polynomials, and so hands over to the kernel.
    pub fn is_handed_over(self, cone: &SimplicialCone, indices: &[Vec<u32>]) -> Result<bool> {
        let reversals = if self == Self::Dedekind {
            crate::cost::reversals(indices)
        } else {
            1.0
        };
        Ok(!literal::suits_space(
            cone,
            weights_of(indices, cone.rays().len())?,
            reversals,
        )?)
    }

    fn by_literal_cocycle(self, cone: &SimplicialCone, indices: &[Vec<u32>]) -> Result<Vec<Exact>> {
        let t = literal::t_of_indices(indices, self == Self::Dedekind, |reversed| {
            cone.flipped(reversed).decomposed()
        })?;
        Ok(self.of_t(
            cone,
            indices,
            t.iter().map(|t| t.constant_term().into()).collect(),
        ))
    }

    /// Its values at these indices.
    pub fn of(
        self,
        cone: &SimplicialCone,
        indices: &[Vec<u32>],
        method: Method,
    ) -> Result<Vec<Exact>> {
        match method {
            Method::Closed => Err(invalid(
                "the closed formula is for plane cones; use literal or definition",
            )),
            Method::Definition => self.by(Witness::Definition, cone, indices),
            Method::Literal if self.is_handed_over(cone, indices)? => {
                self.by(Witness::Literal, cone, indices)
            }
            Method::Literal => self.by_literal_cocycle(cone, indices),
            Method::Auto => {
                let witness = self.quicker_way(cone, indices);
                match self.by(witness, cone, indices) {
                    Err(error)
                        if is_refusal(&error)
                            && cone.definition_steps(indices) <= Cost::MAX_STEPS =>
                    {
                        self.by(Witness::Definition, cone, indices)
                    }
                    found => found,
                }
            }
        }
    }

    /// The definition if it takes less than the cocycle must, on however few pieces.
    fn quicker_way(self, cone: &SimplicialCone, indices: &[Vec<u32>]) -> Witness {
        let least_steps = |index: &Vec<u32>| {
            let points: f64 = index.iter().map(|&r| f64::from(r) + 1.0).product();
            let faces = if self == Self::Dedekind {
                index.iter().filter(|&&r| r == 1).count()
            } else {
                0
            };
            100.0 * points * (faces as f64).exp2()
        };
        let is_quicker =
            cone.definition_steps(indices) < indices.iter().map(least_steps).fold(0.0, f64::max);
        if is_quicker {
            Witness::Definition
        } else {
            Witness::Literal
        }
    }

    /// A way that is independent of this method.
    fn witness(self, cone: &SimplicialCone, indices: &[Vec<u32>], method: Method) -> Witness {
        match method {
            Method::Definition => Witness::Literal,
            Method::Auto if self.quicker_way(cone, indices) == Witness::Definition => {
                Witness::Literal
            }
            _ if cone.definition_steps(indices) <= DEFINITION_STEPS => Witness::Definition,
            _ => Witness::OtherPieces,
        }
    }

    /// The values in a way that is independent of this method.
    pub(crate) fn second_way(
        self,
        cone: &SimplicialCone,
        indices: &[Vec<u32>],
        method: Method,
    ) -> Result<Vec<Exact>> {
        self.by(self.witness(cone, indices, method), cone, indices)
    }

    /// Fails unless the witness gives these values.
    pub(crate) fn compare(
        self,
        witness: Witness,
        cone: &SimplicialCone,
        indices: &[Vec<u32>],
        values: &[Exact],
    ) -> Result<()> {
        match self
            .by(witness, cone, indices)?
            .iter()
            .zip(values)
            .position(|(found, claimed)| found != claimed)
        {
            Some(k) => Err(mismatch(format!(
                "the value of index {} is not what {witness} gives",
                indices[k].iter().join(",")
            ))),
            None => Ok(()),
        }
    }

    /// Checks such values in a way independent of the method that gave them.
    pub fn check(
        self,
        cone: &SimplicialCone,
        indices: &[Vec<u32>],
        values: &[Exact],
        method: Method,
    ) -> Result<Witness> {
        let witness = self.witness(cone, indices, method);
        self.compare(witness, cone, indices, values)
            .map(|()| witness)
    }
}

/// The Dedekind sum sᵣ = Σ Π B̄_{rᵢ}(kᵢ/q) of a cone of index q, over the lists kᵢ = ⟨m,vᵢ⟩ mod q.
///
/// ```
/// let cone = todd_series::SimplicialCone::new([[1, 0, 0], [0, 1, 0], [2, 5, 13]])?;
/// assert_eq!(todd_dedekind::cone_sum(&cone, &[2, 1, 1])?.to_string(), "1/169");
/// # Ok::<(), todd_dedekind::Error>(())
/// ```
///
/// # Errors
/// Unless the index has one entry for each ray, or over the limits.
pub fn cone_sum(cone: &SimplicialCone, index: &[u32]) -> Result<BigRational> {
    Ok(Quantity::Dedekind
        .of(cone, &[index.into()], Method::Auto)?
        .swap_remove(0)
        .into())
}

/// A sum over the p-th roots of unity ζ ≠ 1, with arguments aᵢ that are prime to p.
pub(crate) struct RootSum {
    p: BigInt,
    a: Vec<BigInt>,
    /// For σₘ = (1/p)·Σ ζᵐ/Π(1 − ζ^aᵢ); None for Zagier's d = Σ Π (ζ^aᵢ + 1)/(ζ^aᵢ − 1).
    m: Option<BigInt>,
}

impl RootSum {
    pub(crate) fn new(p: &BigInt, a: &[BigInt], m: Option<&BigInt>) -> Result<Self> {
        check_modulus(&BigInt::zero(), p)?;
        if a.is_empty() || a.iter().any(|a| !gcd(a, p).is_one()) {
            return Err(undefined(
                "a sum over roots of unity needs arguments that are prime to p",
            ));
        }
        Ok(Self {
            p: p.clone(),
            a: a.iter().map(|a| residue(a, p)).collect(),
            m: m.cloned(),
        })
    }

    /// Whether the definition is the quicker way, or the only one.
    pub(crate) fn prefers_definition(&self) -> bool {
        let n = self.a.len();
        let apexes = todd_series::cost::apexes(
            n,
            if self.m.is_none() {
                (n as f64).exp2()
            } else {
                1.0
            },
        );
        let is_refused = n > SimplicialCone::MAX_DIMENSION || !apexes.is_within_limits();
        self.definition_steps()
            < if is_refused {
                Cost::MAX_STEPS
            } else {
                10.0 * apexes.steps * n as f64
            }
    }

    /// By the quicker way, or by the other if that one is refused.
    pub(crate) fn value(&self) -> Result<Exact> {
        if self.prefers_definition() {
            return self.by_definition();
        }
        match self.by_pieces(false) {
            Err(error) if is_refusal(&error) && self.definition_steps() <= Cost::MAX_STEPS => {
                self.by_definition()
            }
            found => found,
        }
    }

    /// In time polynomial in the digits of p.
    pub(crate) fn by_pieces(&self, is_second: bool) -> Result<Exact> {
        let n = self.a.len();
        let Some(m) = &self.m else {
            if n % 2 == 1 {
                return Ok(Exact::zero());
            }
            todd_series::cost::apexes(n, (n as f64).exp2()).admit("Zagier's sum")?;
            let heights = (0..n)
                .map(|_| [0, 1].map(BigInt::from))
                .multi_cartesian_product()
                .collect_vec();
            return SimplicialCone::sum_over_roots(&self.p, &self.a, &heights, is_second);
        };
        let mut heights = vec![BigInt::zero(); n];
        heights[0] = residue(
            &(m * inverse_mod(&self.a[0], &self.p).unwrap_or_default()),
            &self.p,
        );
        Ok(
            SimplicialCone::sum_over_roots(&self.p, &self.a, &[heights], is_second)?
                / Exact::from(&self.p),
        )
    }

    pub(crate) fn definition_steps(&self) -> f64 {
        80.0 * self.a.len() as f64 * self.p.to_f64().unwrap_or(f64::INFINITY).powi(2)
    }

    /// With no cone: σₘ = Σ Π (p − 1 − 2kᵢ)/2p over a·k ≡ −m, and d = p·Σ Π 2·((kᵢ/p)) over a·k ≡ 0.
    pub(crate) fn by_definition(&self) -> Result<Exact> {
        let ring = Modulus(
            self.p
                .to_i32()
                .ok_or_else(|| invalid("p is too large for the defining sum"))? as u64,
        );
        let p = ring.0 as i64;
        let weight = |k: i64| {
            if self.m.is_some() {
                p - 1 - 2 * k
            } else {
                (2 * k - p) * k.signum()
            }
        };
        let mut sums = (0..p)
            .map(|at| BigInt::from(u8::from(at == 0)))
            .collect_vec();
        for a in self.a.iter().map(|a| ring.reduce(a)) {
            let at = |m: u64| {
                checkpoint().map(|()| {
                    (0..ring.0)
                        .map(|k| &sums[ring.sub(m, ring.mul(a, k)) as usize] * weight(k as i64))
                        .sum()
                })
            };
            sums = (0..ring.0).map(at).try_collect()?;
        }
        Ok(match &self.m {
            Some(m) => Exact::new(
                sums[ring.reduce(&-m) as usize].clone(),
                power(&(2 * p).into(), self.a.len() as u32),
            ),
            None => Exact::new(&sums[0] * p, power(&self.p, self.a.len() as u32)),
        })
    }
}

/// Zagier's sum d(p; a) = (−1)^(n/2)·Σ_{k=1}^{p−1} Π cot(πk·aᵢ/p), which is 0 for odd n.
///
/// ```
/// assert_eq!(todd_dedekind::zagier_sum(&11.into(), &[1, 2, 3, 5].map(Into::into))?.to_string(), "6");
/// # Ok::<(), todd_dedekind::Error>(())
/// ```
///
/// # Errors
/// Unless p ≥ 1 and the aᵢ are prime to it, or over the limits.
pub fn zagier_sum(p: &BigInt, a: &[BigInt]) -> Result<BigRational> {
    RootSum::new(p, a, None)?.value().map(Into::into)
}

/// The Fourier–Dedekind sum σₘ(a; p) = (1/p)·Σ ζᵐ/Π(1 − ζ^aᵢ), over the p-th roots of unity ζ ≠ 1.
///
/// # Errors
/// As for [`zagier_sum`].
pub fn fourier_dedekind_sum(m: &BigInt, p: &BigInt, a: &[BigInt]) -> Result<BigRational> {
    RootSum::new(p, a, Some(m))?.value().map(Into::into)
}
