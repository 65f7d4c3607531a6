//! The pulling triangulation (De Loera, Rambau and Santos, *Triangulations*). A face is cut into the cones
//! from its first ray over those of its facets that miss the ray. Once the facets are known, this needs no arithmetic.

use itertools::Itertools;
use todd_arith::Result;
use todd_arith::linear::Vector;
use todd_arith::runtime::spend;

use crate::cone::double_description::Generators;

/// The places of the rays on a face, in ascending order.
type Face = Vec<u32>;

/// Lists of n places, whose rays span simplicial cones that cut up a pointed cone of full dimension n.
///
/// Rays with a small first coordinate are pulled first, and so lie in many simplices. That keeps the indices small if the
/// coordinate is a grading.
pub(super) fn pulling_triangulation(rays: &[Vector]) -> Result<Vec<Vec<usize>>> {
    let n = rays[0].len();
    let order = (0..rays.len())
        .sorted_by_key(|&k| &rays[k][0])
        .collect_vec();
    let dual = Generators::of(n, &[], order.iter().map(|&k| &rays[k]))?;
    let facets = dual
        .rays
        .iter()
        .map(|facet| facet.zeros.members.clone())
        .collect_vec();
    let mut pulling = Pulling {
        n,
        pulled: Vec::new(),
        simplices: Vec::new(),
    };
    pulling.cut(0, &facets)?;
    let in_given_order = |simplex: &Face| {
        simplex
            .iter()
            .map(|&k| order[k as usize])
            .sorted()
            .collect()
    };
    Ok(pulling.simplices.iter().map(in_given_order).collect())
}

struct Pulling {
    /// The dimension of the whole cone.
    n: usize,
    /// The first ray of each face above the current one.
    pulled: Vec<u32>,
    simplices: Vec<Face>,
}

impl Pulling {
    /// Cuts the face that has this first ray and these facets.
    fn cut(&mut self, first: u32, facets: &[Face]) -> Result<()> {
        self.pulled.push(first);
        let facet_dimension = self.n - self.pulled.len();
        for facet in facets.iter().filter(|facet| facet.first() != Some(&first)) {
            if facet.len() == facet_dimension {
                self.simplices.push([&self.pulled[..], facet].concat());
                crate::cost::simplices(self.n, self.simplices.len()).admit("the triangulation")?;
            } else {
                self.cut(facet[0], &ridges(facet, facets, facet_dimension - 1)?)?;
            }
        }
        self.pulled.pop();
        Ok(())
    }
}

/// The facets of a facet, which have this dimension. They are its largest intersections with the other facets.
fn ridges(facet: &Face, facets: &[Face], dimension: usize) -> Result<Vec<Face>> {
    let holds = |face: &Face, ray: &u32| face.binary_search(ray).is_ok();
    let intersections = facets
        .iter()
        .map(|other| {
            facet
                .iter()
                .copied()
                .filter(|ray| holds(other, ray))
                .collect_vec()
        })
        .filter(|common| (dimension..facet.len()).contains(&common.len()))
        .sorted_by_key(|common| std::cmp::Reverse(common.len()));
    let mut ridges: Vec<Face> = Vec::new();
    for common in intersections {
        if !ridges
            .iter()
            .any(|ridge| common.iter().all(|ray| holds(ridge, ray)))
        {
            ridges.push(common);
        }
    }
    spend(25.0 * (facets.len() * (facet.len() + ridges.len())) as f64)?;
    Ok(ridges)
}
