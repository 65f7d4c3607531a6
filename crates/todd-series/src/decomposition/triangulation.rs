//! Regular triangulations (De Loera, Rambau and Santos, *Triangulations*, section 2.2): the rays are lifted to generic
//! heights, and the lower faces of the lifted cone cut the cone into simplicial ones. This costs one double description.

use itertools::Itertools;
use todd_arith::Result;
use todd_arith::linear::{Int, Vector, abs, dot, dual_basis, primitive, transposed, unit};
use todd_arith::random::random_words;
use todd_arith::runtime::spend;

use super::pulling::pulling_triangulation;
use crate::cone::double_description::Generators;
use crate::cone::simplicial::{compact, dependent, plain};
use crate::cone::{PointedCone, SimplicialCone};

/// Lists of n places, whose rays span simplicial cones that cut up the cone of all rays. That cone must be pointed and of
/// full dimension n.
pub fn triangulate(rays: &[&[Int]]) -> Result<Vec<Vec<usize>>> {
    let n = rays[0].len();
    let mut heights = random_words(0).map(|word| Int::from(word >> 44));
    let vertical = unit(n + 1, n);
    let mut cells = vec![(0..rays.len()).collect_vec()];
    let mut simplices = Vec::new();
    while let Some(cell) = cells.pop() {
        if cell.len() == n {
            simplices.push(cell);
            continue;
        }
        // If the heights happen not to be generic, a lower face is no simplex, and is lifted again.
        let lifted = cell
            .iter()
            .zip(&mut heights)
            .map(|(&k, height)| [rays[k], &[height]].concat())
            .collect_vec();
        let faces = Generators::of(n + 1, &[], [&vertical].into_iter().chain(&lifted))?.rays;
        let lower = faces
            .iter()
            .map(|face| &face.zeros.members)
            .filter(|members| members.first() != Some(&0));
        cells.extend(lower.map(|members| members.iter().map(|&k| cell[k as usize - 1]).collect()));
        crate::cost::simplices(n, simplices.len() + cells.len()).admit("the triangulation")?;
    }
    Ok(simplices)
}

/// A simplicial cone of a triangulation, some of whose facets are left out so that no point is counted twice.
pub struct HalfOpenSimplex {
    /// The places of its rays.
    pub places: Vec<usize>,
    /// The determinant of its rays, without its sign.
    pub index: Int,
    /// The inner normal of the facet opposite each ray, scaled so that it has the index as its value on that ray.
    pub duals: Vec<Vector>,
    /// Whether each of those facets is left out.
    pub is_open: Vec<bool>,
}

/// A partition of a cone into half-open simplicial cones (Köppe and Verdoolaege 2008). Each loses the facets that a
/// generic point inside the whole cone lies beyond.
pub fn half_open_triangulation(rays: &[Vector]) -> Result<Vec<HalfOpenSimplex>> {
    let n = rays[0].len();
    let weights = random_words(1)
        .take(rays.len())
        .map(|word| Int::from((word >> 24) + 1))
        .collect_vec();
    let inside = transposed(rays, n)
        .iter()
        .map(|column| dot(column, &weights))
        .collect_vec();
    let half_open = |places: Vec<usize>| {
        spend(crate::cost::dual_bases(n, 1).steps)?;
        let (det, duals) = dual_basis(&places.iter().map(|&k| rays[k].clone()).collect_vec())?
            .ok_or_else(dependent)?;
        // A point on a wall is moved by (ε, ε², …).
        let is_beyond = |normal: &Vector| {
            [dot(normal, &inside)]
                .iter()
                .chain(normal)
                .find(|value| !value.is_zero())
                < Some(&Int::ZERO)
        };
        let is_open = duals.iter().map(is_beyond).collect();
        Ok(HalfOpenSimplex {
            places,
            index: abs(&det),
            duals,
            is_open,
        })
    };
    let simplices = pulling_triangulation(rays)?;
    crate::cost::dual_bases(n, simplices.len()).admit("the triangulation")?;
    simplices.into_iter().map(half_open).collect()
}

impl PointedCone {
    /// A triangulation that adds no ray: for each simplicial cone, the places of its rays in [`rays`](Self::rays).
    ///
    /// # Errors
    /// If the work is over the limits.
    pub fn triangulation(&self) -> Result<Vec<Vec<usize>>> {
        let rays = compact(self.rays());
        Ok(triangulate(&rays.iter().map(Vec::as_slice).collect_vec())?
            .into_iter()
            .sorted()
            .collect())
    }

    /// The cones of the triangulation.
    #[doc(hidden)]
    pub fn simplices(&self) -> Result<Vec<SimplicialCone>> {
        let simplex = |places: Vec<usize>| {
            SimplicialCone::new(places.into_iter().map(|k| self.rays()[k].clone()))
        };
        self.triangulation()?
            .into_iter()
            .map(|places| Ok(simplex(places)?.in_coset(self.coset())))
            .collect()
    }

    /// Signed simplicial cones whose duals come from a triangulation of the dual cone, so that their series have no pole
    /// that the whole has not. Leaving out a facet of a dual is the same as reversing a ray and changing the sign.
    #[doc(hidden)]
    pub fn simplices_of_dual(&self) -> Result<Vec<(i32, SimplicialCone)>> {
        let signed = |simplex: HalfOpenSimplex| {
            let open = simplex
                .is_open
                .iter()
                .positions(|&is_open| is_open)
                .collect_vec();
            let cone = SimplicialCone::new(plain(
                &simplex.duals.into_iter().map(primitive).collect_vec(),
            ))?;
            Ok((
                if open.len() % 2 == 0 { 1 } else { -1 },
                cone.flipped(&open).in_coset(self.coset()),
            ))
        };
        half_open_triangulation(&compact(self.dual()))?
            .into_iter()
            .map(signed)
            .collect()
    }
}
