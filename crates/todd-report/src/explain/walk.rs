//! One decomposition, followed cone by cone with its running sum.

use itertools::Itertools;
use num_traits::{Signed, Zero};
use todd_arith::rational::Exact;
use todd_arith::runtime::{checkpoint, mismatch};
use todd_arith::{BigInt, BigRational, Result};
use todd_series::dense::PartialFractions;
use todd_series::{Cone, Decomposition, Homogeneous, Piece, Ray};

use super::math::{number, polynomial, power, signed};

/// The cones that get a step of their own. More would not be legible in one figure.
pub(super) const MAX_STEPS: usize = 12;

/// c·yᵈ⁺¹/L, for the form L of an inner ray with a positive coefficient of x. It is absent if c = 0.
#[derive(Clone)]
pub(super) struct Pole {
    pub(super) residue: BigRational,
    pub(super) form: Homogeneous,
}

/// One cone's term in one degree, and the polynomial in the sum so far. The pole of that sum is `poles[1]`.
pub(super) struct Term {
    pub(super) polynomial: Homogeneous,
    pub(super) poles: [Pole; 2],
    pub(super) running: Homogeneous,
}

pub(super) struct Step {
    pub(super) piece: Piece,
    /// By degree.
    pub(super) terms: Vec<Term>,
}

pub(super) struct Walk {
    pub(super) kind: Decomposition,
    pub(super) steps: Vec<Step>,
    /// The cones after the last step.
    pub(super) left_out: BigInt,
    /// The rays of the steps in the coordinates of the normal form, and then v if it is not the last.
    pub(super) normal_rays: Vec<Ray>,
}

fn pole(residue: BigRational, form: &Homogeneous) -> Result<Pole> {
    let flip = form.coefficient(0)?.is_negative();
    Ok(if flip {
        Pole {
            residue: -residue,
            form: form.clone().negated(),
        }
    } else {
        Pole {
            residue,
            form: form.clone(),
        }
    })
}

impl Term {
    /// Adds a piece to the sum so far, and fails unless it cancels the pole that was left.
    fn after(before: Option<&Self>, piece: &Piece, degree: u32) -> Result<Self> {
        let PartialFractions {
            polynomial,
            residues: [first, second],
        } = PartialFractions::new(piece, degree)?;
        let poles = [
            pole(first, &piece.forms()[0])?,
            pole(second, &piece.forms()[1])?,
        ];
        let left = before.map_or_else(Exact::zero, |term| term.poles[1].residue.clone().into());
        if !(left + Exact::from(poles[0].residue.clone())).is_zero() {
            return Err(mismatch(
                "the poles of two neighbouring cones do not cancel",
            ));
        }
        let running = before.map_or_else(
            || Ok(polynomial.clone()),
            |term| term.running.plus(&polynomial),
        )?;
        Ok(Self {
            polynomial,
            poles,
            running,
        })
    }
}

impl Walk {
    /// `parts` are those of the whole cone, from degree 0: a complete walk must arrive at them.
    pub(super) fn new(
        cone: &Cone,
        kind: Decomposition,
        parts: &[Homogeneous],
        most_steps: usize,
    ) -> Result<Self> {
        let mut steps: Vec<Step> = Vec::new();
        for piece in cone.pieces(kind).take(most_steps) {
            checkpoint()?;
            let term = |degree: usize| {
                Term::after(
                    steps.last().map(|s| &s.terms[degree]),
                    &piece,
                    degree as u32,
                )
            };
            steps.push(Step {
                terms: (0..parts.len()).map(term).try_collect()?,
                piece,
            });
        }
        let left_out = cone.piece_count(kind) - steps.len();
        let arrives = |step: &Step| step.terms.iter().map(|term| &term.running).eq(parts);
        if left_out.is_zero() && !steps.last().is_some_and(arrives) {
            return Err(mismatch(
                "the terms of the cones do not add up to the series",
            ));
        }
        let (p, q) = cone.normal_form();
        let normal = Cone::standard(p.clone(), q.clone())?;
        let rays = normal
            .decomposition_rays(kind)
            .take(steps.len() + 1)
            .chain([normal.rays()[1].clone()]);
        Ok(Self {
            kind,
            normal_rays: rays.dedup().collect(),
            steps,
            left_out,
        })
    }

    pub(super) fn is_regular(&self) -> bool {
        self.kind == Decomposition::Regular
    }

    /// The markup that names the k-th of `normal_rays`: u, then w₁, w₂, … or h₁, h₂, …, and v.
    pub(super) fn ray_name(&self, k: usize) -> String {
        match k {
            0 => "u".into(),
            _ if k + 1 == self.normal_rays.len() => "v".into(),
            _ => format!("{}_{{{k}}}", if self.is_regular() { "w" } else { "h" }),
        }
    }

    /// The rays of the steps in the user's coordinates, from u on.
    pub(super) fn rays(&self) -> impl Iterator<Item = &Ray> {
        let first = self.steps.iter().take(1).map(|step| &step.piece.rays()[0]);
        first.chain(self.steps.iter().map(|step| &step.piece.rays()[1]))
    }
}

/// A polynomial and its poles as one sum.
pub(super) fn with_poles<'a>(
    part: &Homogeneous,
    poles: impl IntoIterator<Item = &'a Pole>,
) -> String {
    let poles = poles
        .into_iter()
        .filter(|pole| !pole.residue.is_zero())
        .map(|Pole { residue, form }| {
            let size = Some(number(&residue.abs()))
                .filter(|size| size != "1")
                .map_or(String::new(), |size| size + "·");
            (
                residue.is_negative(),
                format!(
                    "{size}{{{}}}/{{{}}}",
                    power("y", part.degree() + 1),
                    polynomial(form)
                ),
            )
        });
    signed(
        (!part.is_zero())
            .then(|| (false, polynomial(part)))
            .into_iter()
            .chain(poles),
    )
}
