//! Every kind of cone behind one door.

use itertools::Itertools;
use num_traits::{One, Signed, Zero};
use todd_arith::euclid::inverse_mod;
use todd_arith::runtime::invalid;
use todd_arith::{BigInt, Result};
use todd_poly::Polynomial;

use crate::cone::coset::Coset;
use crate::cone::pointed::Hull;
use crate::cone::simplicial::plain;
use crate::cone::{Cone, ConeFamily, PointedCone, Ray, SimplicialCone};

/// A cone of any kind that has a series.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(
    clippy::large_enum_variant,
    reason = "a request holds one cone, and users build the variants"
)]
pub enum AnyCone {
    /// Two rays in the plane.
    Plane(Cone),
    /// Independent rays in any dimension.
    Simplicial(SimplicialCone),
    /// Any number of rays. Its series is S, in the ambient coordinates.
    Pointed(PointedCone),
    /// Rays with symbols.
    Family(ConeFamily),
}

/// The entries as integers; None if one has a symbol.
pub fn integer_entries(entries: &[Polynomial]) -> Result<Option<Vec<BigInt>>> {
    let Some(numbers) = entries
        .iter()
        .map(Polynomial::constant)
        .collect::<Option<Vec<_>>>()
    else {
        return Ok(None);
    };
    match numbers.iter().find(|number| !number.is_integer()) {
        Some(number) => Err(invalid(format!(
            "{:.40} is not an integer",
            number.to_string()
        ))),
        None => Ok(Some(
            numbers
                .into_iter()
                .map(|number| number.into_raw().0)
                .collect(),
        )),
    }
}

/// The same vectors, with constant polynomials as entries.
pub fn constants(vectors: &[Vec<BigInt>]) -> Vec<Vec<Polynomial>> {
    vectors
        .iter()
        .map(|vector| vector.iter().cloned().map(Polynomial::from).collect())
        .collect()
}

impl AnyCone {
    /// The cone on these rays, whose entries are integers or have symbols.
    ///
    /// More rays than coordinates give a [`PointedCone`], and fewer a [`SimplicialCone`] in its own lattice.
    ///
    /// # Errors
    /// As for the constructor of that kind.
    pub fn on_rays(rays: Vec<Vec<Polynomial>>) -> Result<Self> {
        let Some(numbers) = rays
            .iter()
            .map(|ray| integer_entries(ray))
            .collect::<Result<Option<Vec<_>>>>()?
        else {
            return ConeFamily::new(rays).map(Self::Family);
        };
        if let [u, v] = &numbers[..]
            && let ([a, b], [c, d]) = (&u[..], &v[..])
        {
            return Cone::new(
                Ray::new(a.clone(), b.clone())?,
                Ray::new(c.clone(), d.clone())?,
            )
            .map(Self::Plane);
        }
        let n = numbers.first().map_or(0, Vec::len);
        if numbers.len() <= n {
            match SimplicialCone::in_own_lattice(numbers.clone()) {
                // Dependent rays may hold a line, or only be redundant.
                Err(error) if error == crate::cone::simplicial::dependent() => {}
                cone => return cone.map(Self::Simplicial),
            }
        }
        let hull = Hull::new(&numbers)?;
        if hull.dimension < n && hull.rays.len() == hull.dimension {
            return SimplicialCone::in_own_lattice(plain(&hull.rays)).map(Self::Simplicial);
        }
        PointedCone::of_hull(hull).map(Self::Pointed)
    }

    /// The cone of the quotient singularity 1/r(a₁, …, aₙ). In the plane x goes with the second weight, and else xᵢ with aᵢ.
    ///
    /// # Errors
    /// As for [`SimplicialCone::of_quotient`]; with symbols, unless a weight is 1 or −1.
    pub fn of_quotient(r: &Polynomial, weights: &[Polynomial]) -> Result<Self> {
        if let Some(numbers) = integer_entries(&[std::slice::from_ref(r), weights].concat())? {
            let [r, b, c] = &numbers[..] else {
                return SimplicialCone::of_quotient(&numbers[0], &numbers[1..])
                    .map(Self::Simplicial);
            };
            let inverse = r.is_positive().then(|| inverse_mod(b, r)).flatten();
            let a = inverse.map_or(b.clone(), |inverse| c * inverse);
            return Ok(Self::Plane(crate::Singularity::new(r.clone(), a)?.cone()));
        }
        let is_unit = |weight: &Polynomial| weight.is_one() || (-weight).is_one();
        let unit = weights
            .iter()
            .position(is_unit)
            .ok_or_else(|| invalid("with symbols in 1/r(a,b,...), one of the weights must be 1"))?;
        let normalized = weights
            .iter()
            .map(|weight| -weight * &weights[unit])
            .collect_vec();
        if weights.len() == 2 && unit == 0 {
            return ConeFamily::of_pair(normalized[1].clone(), r.clone()).map(Self::Family);
        }
        // In the basis with a/r in place of that weight's axis, only that axis changes its coordinates.
        let entry = |i: usize, k: usize| match (i == unit, k == unit) {
            (true, true) => r.clone(),
            (true, false) => normalized[k].clone(),
            _ if i == k => Polynomial::one(),
            _ => Polynomial::zero(),
        };
        let mut rays = (0..weights.len())
            .map(|i| (0..weights.len()).map(|k| entry(i, k)).collect_vec())
            .collect_vec();
        if weights.len() == 2 {
            rays.reverse();
        }
        ConeFamily::new(rays).map(Self::Family)
    }
}

#[doc(hidden)]
impl AnyCone {
    /// The same cone in its own lattice, as a plane one if it has two rays.
    pub fn of_simplicial(cone: &SimplicialCone) -> Result<Self> {
        Self::on_rays(constants(cone.rays()))?.in_coset(cone.coset())
    }

    /// The number of coordinates of the given rays.
    pub fn ambient_dimension(&self) -> usize {
        match self {
            Self::Simplicial(cone) => cone
                .lattice()
                .map_or(cone.rays().len(), |basis| basis[0].len()),
            _ => self.dimension(),
        }
    }

    /// The number of variables of its series.
    pub fn dimension(&self) -> usize {
        match self {
            Self::Plane(_) => 2,
            Self::Simplicial(cone) => cone.rays().len(),
            Self::Pointed(cone) => cone.dimension(),
            Self::Family(family) => family.rays().len(),
        }
    }

    /// The rays, in the coordinates in which they were given.
    pub fn rays(&self) -> Vec<Vec<Polynomial>> {
        match self {
            Self::Plane(cone) => constants(
                &cone
                    .rays()
                    .each_ref()
                    .map(|ray| vec![ray.x().clone(), ray.y().clone()]),
            ),
            Self::Simplicial(cone) => constants(&cone.in_given_coordinates(cone.rays())),
            Self::Pointed(cone) => constants(cone.rays()),
            Self::Family(family) => family.rays().into(),
        }
    }

    /// The determinant in the cone's own lattice; None for a [`PointedCone`].
    pub fn det(&self) -> Result<Option<Polynomial>> {
        Ok(match self {
            Self::Plane(cone) => Some(cone.det().clone().into()),
            Self::Simplicial(cone) => Some(cone.det().clone().into()),
            Self::Pointed(_) => None,
            Self::Family(family) => Some(family.det()?),
        })
    }

    /// The symbols.
    pub fn variables(&self) -> Vec<String> {
        match self {
            Self::Family(family) => family.variables(),
            _ => Vec::new(),
        }
    }

    /// The coset, in the coordinates in which it was given.
    pub fn coset(&self) -> Coset {
        match self {
            Self::Plane(cone) => Coset::of_shift(cone.shift()),
            Self::Simplicial(cone) => cone.given_coset.clone(),
            Self::Pointed(cone) => cone.coset().clone(),
            Self::Family(family) => family.coset().clone(),
        }
    }

    /// The same cone with this coset.
    pub fn in_coset(self, coset: &Coset) -> Result<Self> {
        Ok(match self {
            Self::Plane(cone) => Self::Plane(cone.with_shift(coset.to_shift()?)),
            Self::Simplicial(cone) => Self::Simplicial(cone.in_coset(coset)),
            Self::Pointed(cone) => Self::Pointed(cone.in_coset(coset)),
            Self::Family(family) => Self::Family(family.in_coset(coset)),
        })
    }

    /// The same cone as one whose series is given in the ambient coordinates. A family stays as it is.
    pub fn into_pointed(self) -> Result<Self> {
        if matches!(self, Self::Pointed(_) | Self::Family(_)) {
            return Ok(self);
        }
        if self.dimension() < self.ambient_dimension() {
            return Err(invalid(
                "a cone of lower dimension has no series in the ambient coordinates, since its dual contains a line",
            ));
        }
        let rays: Vec<_> = self
            .rays()
            .iter()
            .map(|ray| integer_entries(ray).map(Option::unwrap_or_default))
            .try_collect()?;
        Ok(Self::Pointed(
            PointedCone::new(rays)?.in_coset(&self.coset()),
        ))
    }
}
