//! The lesson on a polygon: from its corners to its lattice points, Pick's theorem and Dedekind's law.

mod corners;

use corners::{Corner, Polygon, Vector};
use itertools::Itertools;
use todd_arith::runtime::mismatch;
use todd_arith::{BigInt, BigRational, Result, gcd};
use todd_polytope::Polytope;

use super::content::{Figure, Slide, formula, prose, slide, table};
use super::figures::{Outline, Vertex, svg_file, tikz_file};
use super::math::{added, inline, integer, number, point, polynomial, sum};
use super::{Lesson, Subject};
use crate::format::Picture;

/// The corners that get a step of their own, and a line in a table.
const MAX_STEPS: usize = 12;

fn pair([x, y]: &Vector) -> String {
    format!("({}, {})", integer(x), integer(y))
}

fn vertex([x, y]: &Vertex) -> String {
    format!("({}, {})", number(x), number(y))
}

/// Brion's theorem on the line, where its rational functions can be seen.
fn interval() -> Slide {
    let blocks = vec![
        prose(
            "Begin on the line, with the integers from 2 to 5. Give each integer $m$ the weight $w^{m}$. The half-line that goes up from 2, and the one that goes down from 5, are geometric series:",
        ),
        formula("w^{2} + w^{3} + w^{4} + ⋯ = {w^{2}}/{1 − w}"),
        formula("w^{5} + w^{4} + w^{3} + ⋯ = {w^{5}}/{1 − 1/w}"),
        prose(
            "The first converges for $|w| < 1$ and the second for $|w| > 1$, so the series can never be added. But the two rational functions can, and they give just the interval:",
        ),
        formula("{w^{2}}/{1 − w} + {w^{5}}/{1 − 1/w} = w^{2} + w^{3} + w^{4} + w^{5}"),
        prose(
            "Both have a pole at $w = 1$. The poles cancel, and the value that is left there is the number of points, 4. The same works at the corners of a polygon.",
        ),
    ];
    slide("An interval first", Vec::new(), blocks)
}

fn name(k: usize) -> String {
    format!("P_{{{}}}", k + 1)
}

/// The picture of `todd count`: a polygon with the points that were counted.
pub(crate) fn counted_picture(
    polygon: &Polytope,
    is_interior: bool,
    kind: Picture,
) -> Option<String> {
    let outline = Outline::new(polygon.vertices().ok()?);
    let coordinates = |k: usize| format!("({})", outline.vertices[k].iter().map(number).join(", "));
    let counts = |at: &Vertex, is_inside: bool| {
        (is_inside || !is_interior)
            && polygon.counts_point(&at.each_ref().map(BigRational::to_integer))
    };
    let figure = outline.figure(coordinates, counts);
    match kind {
        Picture::Svg => Some(svg_file("A polygon and its lattice points", &[&figure])),
        Picture::Tikz => Some(tikz_file([(1, &figure)])),
        Picture::Html => None,
    }
}

impl Lesson {
    pub(super) fn on_polygon(points: Vec<Vec<BigRational>>, explore: bool) -> Result<Self> {
        let polygon = Polygon::new(points)?;
        let mut slides = vec![polygon.opening(), interval(), polygon.brion()];
        slides.extend((0..polygon.corners.len().min(MAX_STEPS)).map(|k| polygon.step(k)));
        slides.push(polygon.cancelling());
        slides.extend(if polygon.is_integral() {
            vec![polygon.pick(), polygon.reciprocity()?]
        } else {
            vec![polygon.beyond_pick()]
        });
        let vertices = polygon
            .corners
            .iter()
            .map(|corner| corner.vertex.clone())
            .collect_vec();
        let listed = vertices
            .iter()
            .take(4)
            .map(|corner| inline(vertex(corner)))
            .chain((vertices.len() > 4).then(|| "…".into()))
            .join(", ");
        let cover = vec![polygon.figure()];
        let explorer = explore
            .then(|| super::explorer::polygon_page(&vertices))
            .transpose()?;
        let subject = Subject::Polygon(vertices, polygon.count);
        Ok(Self {
            explorer,
            ..Self::of(format!("The polygon on {listed}"), slides, cover, subject)
        })
    }
}

impl Polygon {
    fn figure(&self) -> Figure {
        let is_short = |k: usize| {
            self.corners.len() <= 6
                && self.corners[k].is_integral()
                && vertex(&self.corners[k].vertex).len() <= 12
        };
        let label = |k: usize| {
            if is_short(k) {
                format!("{} = {}", name(k), vertex(&self.corners[k].vertex))
            } else {
                name(k)
            }
        };
        self.outline.figure(label, |_, _| true)
    }

    /// A row for each of the first corners.
    fn rows(&self, cells: impl Fn(&Corner) -> Vec<String>) -> Vec<(Vec<String>, Option<String>)> {
        let row = |(k, corner)| {
            (
                [name(k)]
                    .into_iter()
                    .chain(cells(corner))
                    .map(inline)
                    .collect(),
                None,
            )
        };
        let more = (self.corners.len() > MAX_STEPS).then(|| {
            (
                vec![format!("{} more", self.corners.len() - MAX_STEPS)],
                None,
            )
        });
        self.corners
            .iter()
            .enumerate()
            .take(MAX_STEPS)
            .map(row)
            .chain(more)
            .collect()
    }

    fn opening(&self) -> Slide {
        let blocks = vec![
            prose(
                "How many lattice points does this polygon hold, with those on its sides? We could count them, but not in a \
                 polygon a billion times as large. Its corners alone will tell, whatever its size.",
            ),
            prose(format!(
                "Give each lattice point $m$ the weight $e^{{−z⟨m, c⟩}}$, for the direction $c = {}$, and add these up:",
                pair(&self.direction)
            )),
            formula("F(z) = Σ_{m} e^{−z⟨m, c⟩}"),
            prose(
                "At $z = 0$ each weight is 1, so $F(0)$ is the number of points. Any $c$ will do that is at a right angle to no side.",
            ),
        ];
        slide("The polygon", vec![self.figure()], blocks)
    }

    fn brion(&self) -> Slide {
        let cells = |corner: &Corner| {
            let ([u, v], (p, q)) = (corner.cone.rays(), corner.cone.normal_form());
            vec![
                vertex(&corner.vertex),
                point(u),
                point(v),
                pair(&[p.clone(), q.clone()]),
            ]
        };
        let blocks = vec![
            prose(
                "The two sides at a vertex $P$ bound a corner. Its lattice points are made of geometric series, as a half-line is, so \
                 they give a rational function $F_{P}$ of $e^{z}$. We keep that function also where the series diverges, which at some \
                 corners is for every $z$. Brion's theorem says that these functions add up to $F$.",
            ),
            prose(
                "The inward normals $u$ and $v$ of those sides span a cone, with a normal form $(p, q)$. Its Todd series is made \
                 for this sum. If $c = αu + βv$ and $h = ⟨P, c⟩$, then",
            ),
            formula("F_{P}(z) = e^{−hz} {Todd(αz, βz)}/{qαβz^{2}}"),
            table(&["vertex", "", "$u$", "$v$", "$(p, q)$"], self.rows(cells)),
        ];
        slide(
            "Its corners and their cones",
            vec![self.outline.corner(0, &name(0))],
            blocks,
        )
    }

    fn step(&self, k: usize) -> Slide {
        let corner = &self.corners[k];
        let ((p, q), [alpha, beta]) = (
            corner.cone.normal_form(),
            corner.shares.each_ref().map(number),
        );
        let powers = ["z^{−2}", "z^{−1}", ""].map(String::from);
        let kind = if !corner.is_integral() {
            "whose series is shifted, since the vertex is not a lattice point"
        } else if corner.cone.is_nonsingular() {
            "which is nonsingular, so its series is $td(x) td(y)$"
        } else {
            "whose series begins"
        };
        let blocks = vec![
            prose(format!(
                "At ${} = {}$ the normals span the cone $(p, q) = ({}, {})$, {kind}:",
                name(k),
                vertex(&corner.vertex),
                integer(p),
                integer(q)
            )),
            formula(format!(
                "Todd(x, y) = {} + ⋯",
                corner.parts.iter().map(polynomial).join(" + ")
            )),
            prose(format!(
                "Here $α = {alpha}$, $β = {beta}$ and $h = {}$. That gives",
                number(&corner.height)
            )),
            formula(format!(
                "F_{{{}}}(z) = {} + ⋯",
                k + 1,
                sum(corner.expansion().into_iter().zip(powers))
            )),
            prose(
                if corner.shares[0].numer().sign() == corner.shares[1].numer().sign() {
                    "The series over this corner converges on one side of $z = 0$, and has a pole there."
                } else {
                    "Here $α$ and $β$ have opposite signs, so the series over this corner converges for no $z$. Its rational function is still defined, with a pole at $z = 0$."
                },
            ),
        ];
        slide(
            format!("Corner {} of {}", k + 1, self.corners.len()),
            vec![self.outline.corner(k, &name(k))],
            blocks,
        )
    }

    fn cancelling(&self) -> Slide {
        let mut rows = self.rows(|corner| corner.expansion().iter().map(number).collect());
        rows.push((
            ["sum".into()]
                .into_iter()
                .chain(self.totals().iter().map(number).map(inline))
                .collect(),
            None,
        ));
        let blocks = vec![
            prose(
                "The polygon has finitely many points, so $F$ has no pole. Those of the corners must cancel:",
            ),
            table(&["corner", "$z^{−2}$", "$z^{−1}$", "$1$"], rows),
            prose("What is left at $z = 0$ is the number of lattice points:"),
            formula(format!("F(0) = {}", number(&self.totals()[2]))),
        ];
        slide("The poles cancel", vec![self.figure()], blocks)
    }

    /// For a polygon with a vertex that is not a lattice point.
    fn beyond_pick(&self) -> Slide {
        let blocks = vec![
            prose(
                "Sort the same constant terms by the degree of the Todd series that they come from:",
            ),
            formula(format!(
                "F(0) = {} = {}",
                added(self.by_degree()),
                number(&self.count)
            )),
            prose(format!(
                "The first is the area, ${}$. If all vertices were lattice points, the second would be half of the points on the sides and \
                 the third would be 1, which is Pick's theorem. Here they depend on where the sides pass between the lattice points, and \
                 the third holds shifted Dedekind sums.",
                number(&self.area)
            )),
        ];
        slide("Beyond Pick's theorem", vec![self.figure()], blocks)
    }

    fn pick(&self) -> Slide {
        let meanings = [
            "the area $A$".into(),
            format!(
                "half of the $B = {}$ points on the sides",
                integer(&self.boundary)
            ),
            "the same for every polygon".into(),
        ];
        let rows = self.by_degree().into_iter().zip(meanings).enumerate();
        let rows = rows.map(|(degree, (value, meaning))| {
            (
                vec![degree.to_string(), inline(number(&value)), meaning],
                None,
            )
        });
        let blocks = vec![
            prose(
                "Sort the same constant terms by the part of the Todd series that they come from:",
            ),
            table(&["degree", "all corners give", "which is"], rows),
            prose("This is Pick's theorem. A lattice polygon has"),
            formula(format!(
                "A + {{B}}/{{2}} + 1 = {} = {}",
                added(self.by_degree()),
                number(&self.count)
            )),
            prose(
                "lattice points. The Dedekind sums, which stand in degree 2, have all gone into the 1.",
            ),
        ];
        slide("Pick's theorem", vec![self.figure()], blocks)
    }

    /// The right triangle has the shape of the box around the polygon, if that gives two sums to compare.
    fn reciprocity(&self) -> Result<Slide> {
        let [width, height] = [0, 1].map(|k| {
            let (low, high) = self
                .corners
                .iter()
                .map(|corner| corner.vertex[k].to_integer())
                .minmax()
                .into_option()
                .unwrap_or_default();
            high - low
        });
        let sides = [&width, &height].map(|side| side / gcd(&width, &height));
        let [p, q] = if sides.iter().all(|side| *side > 1.into()) {
            sides
        } else {
            [3.into(), 5.into()]
        };
        let zero = BigInt::default;
        let triangle = Polygon::new(
            [[zero(), zero()], [p.clone(), zero()], [zero(), q.clone()]]
                .map(|vertex| vertex.map(Into::into).to_vec())
                .into(),
        )?;

        let sums = [
            -triangle.corners[1].dedekind_sum()?,
            -triangle.corners[2].dedekind_sum()?,
        ];
        let rest = BigRational::new(&p * &p + &q * &q + 1, &p * &q * 12)
            - BigRational::new(1.into(), 4.into());
        if &sums[0] + &sums[1] != rest {
            return Err(mismatch("the two sides of the reciprocity law differ"));
        }
        let [a, b] = [&p, &q].map(integer);
        let blocks = vec![
            prose(format!(
                "That 1 is a theorem about Dedekind sums. Take the right triangle with the coprime legs $p = {a}$ and $q = {b}$. \
                 The cone at its right angle is nonsingular, and the other two have the normal forms $(−p, q)$ and $(−q, p)$."
            )),
            prose(
                "In each corner the term in $xy$ gives $1/4$ and the cone's Dedekind sum. The terms in $x^{2}$ and $y^{2}$ give the fraction:",
            ),
            formula("{3}/{4} − s(p, q) − s(q, p) + {p^{2} + q^{2} + 1}/{12 pq} = 1"),
            prose("This is Dedekind's reciprocity law. Here it says"),
            formula(format!(
                "s({a}, {b}) + s({b}, {a}) = {} = {}",
                added(sums),
                number(&rest)
            )),
        ];
        Ok(slide(
            "Reciprocity from a triangle",
            vec![triangle.figure()],
            blocks,
        ))
    }
}
