//! A corner, and the two ways to cut it.
//!
//! The sum Σ e^(z⟨m,c⟩) over its lattice points m is wanted for some directions c, modulo some primes. Each pair of a
//! prime and a direction is a *lane*. A lane holds β₁ … βₙ, an offset and a scale, and only their ratios matter, so
//! a cut multiplies a lane through and never divides.

use itertools::Itertools;
use todd_arith::Result;
use todd_arith::integer::Field;
use todd_arith::linear::{
    Int, Vector, abs, ceil_div, content, dot, dual_basis, floor_div, logarithm, transposed,
};

use super::terms::Terms;
use crate::cone::simplicial::{MAX_DIMENSION, dependent};
use crate::decomposition::barvinok::{Cut, Lattice, Payload, Piece};

/// The points m with ⟨m − apex, w⟩ ≥ 0 for n independent normals w, counted once for each of its apexes.
#[derive(Clone, Debug)]
pub struct VertexCone {
    normals: Vec<Vector>,
    /// |det| of the normals, and the dual basis times that.
    index: Int,
    duals: Vec<Vector>,
    /// A lattice point, and for each apex the ⟨apex − origin, w⟩ times the denominator.
    origin: Vector,
    heights: Vec<Vector>,
    /// It makes each apex a lattice point.
    denominator: Int,
}

/// Which cone of a corner is cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// That of its normals, down to index 1.
    Dual,
    /// That of its edges, down to a small index.
    Primal,
}

impl VertexCone {
    /// With its apex at 0. The normals must be independent.
    pub fn new(normals: Vec<Vector>) -> Result<Self> {
        let (determinant, duals) = dual_basis(&normals)?.ok_or_else(dependent)?;
        let zero = vec![Int::ZERO; normals.len()];
        Ok(Self {
            normals,
            index: abs(&determinant),
            duals,
            heights: vec![zero.clone()],
            origin: zero,
            denominator: Int::ONE,
        })
    }

    /// The point at which ⟨apex, wⱼ⟩ = `heights[j]`/denominator, as integers over their least denominator.
    pub fn apex(&self, heights: &[Int], denominator: &Int) -> (Vector, Int) {
        let top = transposed(&self.duals, self.duals.len())
            .iter()
            .map(|column| dot(column, heights))
            .collect_vec();
        let bottom = denominator * &self.index;
        let common = content([&bottom].into_iter().chain(&top));
        (
            top.iter().map(|entry| entry / &common).collect(),
            bottom / common,
        )
    }

    /// With that point as its apex.
    #[must_use]
    pub fn at(self, heights: &[Int], denominator: &Int) -> Self {
        let (apex, denominator) = self.apex(heights, denominator);
        let origin = apex
            .iter()
            .map(|entry| floor_div(entry, &denominator))
            .collect_vec();
        let rest = apex
            .iter()
            .zip(&origin)
            .map(|(entry, whole)| entry - whole * &denominator)
            .collect_vec();
        Self {
            heights: vec![
                self.normals
                    .iter()
                    .map(|normal| dot(normal, &rest))
                    .collect(),
            ],
            origin,
            denominator,
            ..self
        }
    }

    /// With an apex for each list of integer heights. Only its normals can then be cut.
    #[must_use]
    pub(super) fn at_each(self, heights: &[Vector]) -> Self {
        let heights = heights
            .iter()
            .map(|list| list.iter().map(|height| height * &self.index).collect())
            .collect();
        Self {
            heights,
            denominator: self.index.clone(),
            ..self
        }
    }

    /// The normals.
    pub fn normals(&self) -> &[Vector] {
        &self.normals
    }

    pub(super) fn dimension(&self) -> usize {
        self.normals.len()
    }

    pub(super) fn apex_count(&self) -> usize {
        self.heights.len()
    }

    /// For each primitive edge, its product with its own normal; and the index of the edges.
    fn edge_heights(&self) -> (Vector, Int) {
        let products = self
            .duals
            .iter()
            .map(|dual| &self.index / content(dual))
            .collect_vec();
        let index = products.iter().product::<Int>() / &self.index;
        (products, index)
    }

    /// log₂ of the index of one side.
    pub(super) fn index_bits(&self, side: Side) -> f64 {
        logarithm(&if side == Side::Dual {
            self.index.clone()
        } else {
            self.edge_heights().1
        })
    }

    /// One side as a piece, with the unit vectors as the basis of its lattice.
    pub(super) fn piece<L>(&self, side: Side, payload: L) -> Piece<L> {
        let n = self.dimension();
        let lattice = match side {
            Side::Dual => Lattice::new(self.index.clone(), transposed(&self.duals, n).concat()),
            Side::Primal => {
                let (products, index) = self.edge_heights();
                let scaled = self.normals.iter().zip(&products).map(|(normal, product)| {
                    normal
                        .iter()
                        .map(|entry| entry * &index / product)
                        .collect()
                });
                Lattice::new(index.clone(), transposed(&scaled.collect_vec(), n).concat())
            }
        };
        Piece {
            is_negative: false,
            lattice,
            payload,
        }
    }

    /// The lanes in which βⱼ is the product of the direction with `vectors[j]`, and all is scaled by `scale`.
    fn lanes(
        &self,
        vectors: &[Vector],
        scale: &Int,
        fields: &[Field],
        directions: &[Vector],
    ) -> Vec<u64> {
        let exact = directions.iter().flat_map(|direction| {
            let (constant, linear) = (&direction[0], &direction[1..]);
            vectors.iter().map(|vector| dot(vector, linear)).chain([
                (constant + dot(&self.origin, linear)) * scale,
                scale.clone(),
            ])
        });
        let exact = exact.collect_vec();
        fields
            .iter()
            .flat_map(|field| exact.iter().map(|entry| field.residue(entry)))
            .collect()
    }

    pub(super) fn dual<'a>(
        &'a self,
        fields: &'a [Field],
        directions: &[Vector],
    ) -> Piece<Dual<'a>> {
        let lanes = self.lanes(&self.duals, &self.index, fields, directions);
        let is_at_origin = self.apex_count() == 1 && self.heights[0].iter().all(Int::is_zero);
        let heights = if is_at_origin {
            Vec::new()
        } else {
            self.heights.concat()
        };
        self.piece(
            Side::Dual,
            Dual {
                fields,
                denominator: &self.denominator,
                lanes,
                heights,
            },
        )
    }

    pub(super) fn primal<'a>(
        &'a self,
        fields: &'a [Field],
        directions: &[Vector],
    ) -> Piece<Primal<'a>> {
        let (products, index) = self.edge_heights();
        let edges = self
            .duals
            .iter()
            .cloned()
            .map(todd_arith::linear::primitive)
            .collect_vec();
        let lanes = self.lanes(&edges, &Int::ONE, fields, directions);
        let apex = self.heights[0]
            .iter()
            .zip(&products)
            .map(|(height, product)| height * &index / product)
            .collect();
        let mut payload = Primal {
            fields,
            denominator: &self.denominator,
            lanes,
            apex,
            open: 0,
        };
        payload.move_apex(&index);
        self.piece(Side::Primal, payload)
    }
}

/// A payload that ends in terms of the sum.
pub(super) trait Summand: Payload + Send {
    fn add_to(piece: &Piece<Self>, terms: &mut Terms);
}

/// Calls `visit` with each field, the residues of these integers in it, and its lanes.
#[inline]
fn for_each_field(
    fields: &[Field],
    integers: &[Int],
    lanes: &mut [u64],
    mut visit: impl FnMut(Field, &[u64], &mut [u64]),
) {
    let mut residues = [0; MAX_DIMENSION];
    for (&field, own) in fields
        .iter()
        .zip(lanes.chunks_exact_mut(lanes.len() / fields.len()))
    {
        residues
            .iter_mut()
            .zip(integers)
            .for_each(|(residue, n)| *residue = field.residue(n));
        visit(field, &residues[..integers.len()], own);
    }
}

/// A piece of the cone of normals. Here the β are the coordinates of the direction in its rays. Cones of lower
/// dimension are dual to cones with lines in them, whose sums are 0, so they need no care.
pub(super) struct Dual<'a> {
    fields: &'a [Field],
    denominator: &'a Int,
    lanes: Vec<u64>,
    /// Of the rays at each apex; none if all are 0.
    heights: Vector,
}

impl Payload for Dual<'_> {
    /// The heights of w.
    type Shared = Vector;

    fn share(&self, cut: &Cut) -> Vector {
        self.heights
            .chunks(cut.coordinates.len())
            .map(|heights| dot(heights, &cut.coordinates) / &cut.index)
            .collect()
    }

    fn piece(&self, of_w: &Vector, cut: &Cut, i: usize) -> Self {
        let n = cut.coordinates.len();
        let mut heights = self.heights.clone();
        heights
            .chunks_mut(n)
            .zip(of_w)
            .for_each(|(heights, new)| heights[i].clone_from(new));
        let mut lanes = self.lanes.clone();
        for_each_field(
            self.fields,
            &cut.coordinates,
            &mut lanes,
            |f, along, lanes| {
                let index = f.residue(&cut.index);
                for lane in lanes.chunks_exact_mut(n + 2) {
                    let (own, opposite) = (lane[i], f.sub(0, lane[i]));
                    lane.iter_mut()
                        .zip(along.iter().chain(&[0, 0]))
                        .for_each(|(entry, &step)| {
                            *entry = f.dot(&[*entry, opposite], &[along[i], step])
                        });
                    lane[i] = f.mul(own, index);
                }
            },
        );
        Self {
            lanes,
            heights,
            ..*self
        }
    }
}

impl Summand for Dual<'_> {
    /// The first point of a nonsingular corner has the heights rounded up as its coordinates.
    fn add_to(piece: &Piece<Self>, terms: &mut Terms) {
        let Self {
            heights,
            denominator,
            lanes,
            ..
        } = &piece.payload;
        let points = heights
            .iter()
            .map(|height| ceil_div(height, denominator))
            .collect_vec();
        terms.add_long(piece.is_negative, lanes, &points);
    }
}

/// A piece of the cone of edges. Here the β are the products of the direction with its rays.
///
/// Some facets are open, so that the pieces add up exactly. An identity between cones that holds up to lower
/// dimensions holds exactly once each loses the facets that a generic vector y lies outside of. For each cut we take
/// y = Σ ±ηʲvⱼ, with a tiny η and the signs that give the cone's own facets.
pub(super) struct Primal<'a> {
    fields: &'a [Field],
    denominator: &'a Int,
    lanes: Vec<u64>,
    /// Its coordinates from 0 to below 1, times the index and the denominator; none if all are 0.
    apex: Vector,
    /// Bit j tells whether the facet opposite ray j is left out.
    open: u64,
}

impl Primal<'_> {
    /// Moves whole multiples of the rays from the apex into the offset.
    fn move_apex(&mut self, index: &Int) {
        let unit = index * self.denominator;
        let whole = self
            .apex
            .iter()
            .map(|entry| floor_div(entry, &unit))
            .collect_vec();
        if whole.iter().any(|entry| !entry.is_zero()) {
            self.apex
                .iter_mut()
                .zip(&whole)
                .for_each(|(entry, whole)| *entry -= whole * &unit);
            let n = whole.len();
            for_each_field(self.fields, &whole, &mut self.lanes, |f, whole, lanes| {
                lanes
                    .chunks_exact_mut(n + 2)
                    .for_each(|lane| lane[n] = f.add(lane[n], f.of_word(f.dot(whole, &*lane))));
            });
        }
        if self.apex.iter().all(Int::is_zero) {
            self.apex = Vec::new();
        }
    }
}

impl Payload for Primal<'_> {
    /// The lanes times the index, and the β of w in each.
    type Shared = [Vec<u64>; 2];

    fn share(&self, cut: &Cut) -> Self::Shared {
        let width = cut.coordinates.len() + 2;
        let mut lanes = self.lanes.clone();
        let mut of_w = Vec::with_capacity(lanes.len() / width);
        for_each_field(
            self.fields,
            &cut.coordinates,
            &mut lanes,
            |f, along, lanes| {
                of_w.extend(lanes.chunks_exact(width).map(|lane| f.dot(along, lane)));
                let index = f.residue(&cut.index);
                lanes
                    .iter_mut()
                    .for_each(|entry| *entry = f.mul(*entry, index));
            },
        );
        [lanes, of_w]
    }

    fn piece(&self, [lanes, of_w]: &Self::Shared, cut: &Cut, i: usize) -> Self {
        let mut lanes = lanes.clone();
        lanes
            .chunks_exact_mut(cut.coordinates.len() + 2)
            .zip(of_w)
            .for_each(|(lane, &beta)| lane[i] = beta);
        // In the new rays y has the coordinates yᵢ/λᵢ and yⱼ − λⱼ·yᵢ/λᵢ, in which the lower power of η decides.
        let is_negative = cut.coordinates[i] < Int::ZERO;
        let is_outside = (self.open >> i & 1 == 1) != is_negative;
        let mut open = self.open & !(1 << i) | u64::from(is_outside) << i;
        for (j, along) in cut
            .coordinates
            .iter()
            .enumerate()
            .skip(i + 1)
            .filter(|(_, along)| !along.is_zero())
        {
            open = open & !(1 << j) | u64::from(is_outside == (*along < Int::ZERO)) << j;
        }
        let mut piece = Self {
            lanes,
            apex: Vec::new(),
            open,
            ..*self
        };
        if !self.apex.is_empty() {
            piece.apex = cut
                .moved(&self.apex, i)
                .map(|entry| if is_negative { -entry } else { entry })
                .collect();
            piece.move_apex(&abs(&cut.coordinates[i]));
        }
        piece
    }
}

impl Summand for Primal<'_> {
    /// Its points are those of one half-open parallelepiped, moved by its rays.
    fn add_to(piece: &Piece<Self>, terms: &mut Terms) {
        let (Lattice::Words(index, rows), payload) = (&piece.lattice, &piece.payload) else {
            return;
        };
        let least = |j: usize| {
            let is_open = payload.open >> j & 1 == 1;
            let Some(apex) = payload.apex.get(j) else {
                return u64::from(is_open);
            };
            let least = if is_open {
                floor_div(apex, payload.denominator) + 1
            } else {
                ceil_div(apex, payload.denominator)
            };
            least.try_into().unwrap_or_default()
        };
        terms.add_box(
            piece.is_negative,
            &payload.lanes,
            *index as u64,
            rows,
            least,
        );
    }
}
