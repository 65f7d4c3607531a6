//! The opening: the cone, its series, and the two continued fractions.

use itertools::Itertools;
use num_traits::Zero;
use todd_arith::BigInt;
use todd_arith::integer::to_decimal;

use super::super::figures::dual_cone;
use super::super::math::sum;
use super::Story;
use crate::explain::content::{Block, Slide, formula, prose, slide, table};
use crate::explain::figures::{Lattice, sketch};
use crate::explain::math::{WHOLE_DIGITS, integer, point};
use crate::layout::counted;

impl Story {
    pub(super) fn the_cone(&self) -> Slide {
        let ([u, v], (p, q), lattice) = (
            self.cone.rays(),
            self.cone.normal_form(),
            Lattice::new(&self.cone),
        );
        let mut blocks = vec![
            prose(format!(
                "The cone $σ$ is the wedge between the rays through $u = {}$ and $v = {}$. The parallelogram on $u$ \
                 and $v$ has the area",
                point(u),
                point(v)
            )),
            formula(format!("q = |det(u, v)| = {}", integer(q))),
            prose(if self.cone.is_nonsingular() {
                "With area 1 it holds no lattice point but its corners. So every lattice point of the cone is a sum \
                 of copies of $u$ and $v$: the cone is nonsingular, and the rest of this lesson is short."
                    .into()
            } else {
                format!(
                    "So it has {} inside, which no sum of copies of $u$ and $v$ reaches. Such a cone is called \
                     singular. A nonsingular one has determinant $±1$, and is far easier to work with.",
                    counted(integer(&(q - 1)), "lattice point", "lattice points")
                )
            }),
            prose(format!(
                "In a suitable basis of the lattice, $u$ is $(1, 0)$ and $v$ is $(p, q) = ({}, {})$, with $0 ≤ p < q$. \
                 This normal form is all that matters from here on.",
                integer(p),
                integer(q)
            )),
        ];
        if q.bits() > 12 {
            blocks.push(prose(format!(
                "Here $q$ has {} digits. Numbers of more than {WHOLE_DIGITS} digits are shortened to their ends. The commands “todd cone” and \
                 “todd series” print them whole.",
 to_decimal(q).len()
            )));
        }
        let legend =
            "   0 origin   ● inside the parallelogram   ○ elsewhere in the cone   · outside".into();
        blocks.extend(
            sketch(&self.cone, &[])
                .map(|rows| Block::Sketch([rows, vec![String::new(), legend]].concat())),
        );
        slide(
            "The cone",
            [lattice.parallelogram()]
                .into_iter()
                .chain(lattice.straightened(None))
                .collect(),
            blocks,
        )
    }

    /// The sum over lattice points, in one variable z for all cones.
    pub(super) fn its_sum(&self) -> Slide {
        let blocks = vec![
            prose(
                "To count the lattice points of a polygon, one adds up a sum over the lattice points at each of its corners. The \
                 corner that belongs to $σ$ is its dual: all $m$ with $⟨m, u⟩ ≥ 0$ and $⟨m, v⟩ ≥ 0$. For a vector $z$ inside $σ$, put",
            ),
            formula("S(z) = Σ_{m} e^{−⟨m, z⟩}"),
            prose(
                "where $m$ runs over the lattice points of the dual. If a cone is nonsingular and $z$ has the coordinates $M$ and \
                 $M′$ in its two rays, this is a product of two geometric series:",
            ),
            formula("S(z) = {1}/{(1 − e^{−M})(1 − e^{−M′})}"),
            prose(
                "The right side makes sense for almost every $z$, also where the series diverges. For any cone, $S$ is such a \
                 rational function of exponentials, and these functions are additive: cut a cone in two, and at one and the same \
                 $z$ the functions of the halves add up to that of the whole. For the quadrant, cut along $(1, 1)$, with \
                 $z = (a, b)$, $X = e^{−a}$ and $Y = e^{−b}$:",
            ),
            formula("{1}/{(1 − X/Y)(1 − Y)} + {1}/{(1 − X)(1 − Y/X)} = {1}/{(1 − X)(1 − Y)}"),
        ];
        slide(
            "A sum over lattice points",
            vec![dual_cone(&self.cone)],
            blocks,
        )
    }

    pub(super) fn its_series(&self) -> Slide {
        let factor = self.normalizing_factor(1);
        let blocks = vec![
            prose(format!(
                "Write $z = xu + yv$. The function $S$ has poles where $x$ or $y$ is 0. Multiplying by $qxy$, here ${factor}$, \
                 clears them, and leaves a power series that begins with 1. It is the Todd series of $σ$:"
            )),
            formula(format!("Todd(x, y) = {factor} S(xu + yv)")),
            prose("For a nonsingular cone it is the product $td(x) td(y)$, where"),
            formula(
                "td(z) = {z}/{1 − e^{−z}} = 1 + {1}/{2} z + {1}/{12} z^{2} − {1}/{720} z^{4} + ⋯",
            ),
            prose(if self.cone.is_nonsingular() {
                "Our cone is nonsingular, so that is its series. A singular cone would first be cut into nonsingular ones."
            } else {
                "A singular cone has no such product. So we cut $σ$ into nonsingular cones, and add up their functions $S$. \
                 Every piece must be written in the same $z$, and so in the $x$ and $y$ of $σ$."
            }),
        ];
        slide("Its Todd series", Vec::new(), blocks)
    }

    /// ±qxy.
    pub(super) fn normalizing_factor(&self, sign: i32) -> String {
        sum([((self.cone.normal_form().1 * sign).into(), "xy".into())])
    }

    pub(super) fn euclid(&self) -> Slide {
        let (walk, (p, q), quotients) = (
            &self.walks[0],
            self.cone.normal_form(),
            self.cone.continued_fraction(),
        );
        if quotients.is_empty() {
            let text = "Here $p = 0$, so Euclid's algorithm has nothing to divide, and there is nothing to cut.";
            return slide("Euclid's algorithm", Vec::new(), vec![prose(text)]);
        }
        let rays = walk.rays().collect_vec();
        let mut remainders: [BigInt; 2] = [q.clone(), p.clone()];
        let rows = quotients.iter().zip(2..rays.len()).map(|(a, k)| {
            let [r, s] = remainders.clone();
            remainders = [s.clone(), &r - a * &s];
            let ([r, s, t], a, ray) = (
                [&r, &s, &remainders[1]].map(integer),
                integer(a),
                &walk.normal_rays[k],
            );
            let convergent = format!("${}/{}$", integer(ray.y()), integer(ray.x()));
            (
                vec![
                    format!("${r} = {a}·{s} + {t}$"),
                    convergent,
                    format!("${} = {}$", walk.ray_name(k), point(rays[k])),
                ],
                None,
            )
        });
        let rows = rows.collect_vec();
        let (shown, more) = (
            quotients.iter().take(rows.len()).map(integer).join(", "),
            quotients.len() - rows.len(),
        );
        let mut blocks = vec![
            prose(format!(
                "Euclid's algorithm on $q$ and $p$ gives the quotients of the continued fraction $q/p = [{shown}{}]$, where \
                 $[a, b, c]$ stands for $a + 1/(b + 1/c)$. Stopping it early gives the convergents, and each of them is the slope of a ray in the normal form.",
                if more > 0 { ", ⋯" } else { "" }
            )),
            prose(format!(
                "Start from $u$ and $w_{{1}} = {}$. The next ray is the quotient times the last one, plus the one \
                 before. That keeps the determinant of any two neighbours at $±1$.",
                point(rays[1])
            )),
            table(&["division", "convergent", "ray"], rows),
        ];
        blocks.extend((more > 0).then(|| {
            prose(format!(
                "The table leaves out {}.",
                counted(more, "more division", "more divisions")
            ))
        }));
        slide(
            "Euclid's algorithm",
            vec![Lattice::new(&self.cone).convergents(walk)],
            blocks,
        )
    }

    /// Euclid's algorithm with quotients that are rounded up. Its remainders are the determinants of the rays with v.
    pub(super) fn chain(&self) -> Slide {
        let (walk, title) = (&self.walks[1], "The Hirzebruch–Jung fraction");
        if self.cone.is_nonsingular() {
            return slide(
                title,
                Vec::new(),
                vec![prose(
                    "Here $q = 1$, so the fraction is empty, and there is nothing to cut.",
                )],
            );
        }
        let (rays, v) = (
            walk.rays().collect_vec(),
            &walk.normal_rays[walk.normal_rays.len() - 1],
        );
        let triples = walk.normal_rays[..rays.len()].iter().tuple_windows();
        let (chain, rows): (Vec<_>, Vec<_>) = triples
            .zip(2..)
            .map(|((before, ray, after), k)| {
                let (b, [r, s, t]) = (
                    integer(&before.det(after)),
                    [before, ray, after].map(|ray| integer(&ray.det(v))),
                );
                let cells = vec![
                    format!("${r} = {b}·{s} − {t}$"),
                    format!("${} = {}$", walk.ray_name(k), point(rays[k])),
                ];
                (b, (cells, None))
            })
            .unzip();
        let more = if walk.left_out.is_zero() {
            None
        } else {
            Some("⋯".to_owned())
        };
        let nested = chain
            .iter()
            .take(2)
            .cloned()
            .chain((chain.len() > 2).then(|| "⋯".into()))
            .rev();
        let nested = nested
            .reduce(|below, b| format!("{b} − {{1}}/{{{below}}}"))
            .unwrap_or_default();
        let (p, q) = self.cone.normal_form();
        let blocks = vec![
            prose(
                "Divide $q$ by $q − p$ as Euclid does, but round each quotient up. That gives a continued fraction with minus signs:",
            ),
            formula(format!(
                "{{{}}}/{{{}}} = {nested} = [[{}]]",
                integer(q),
                integer(&(q - p)),
                chain.iter().chain(&more).join(", ")
            )),
            prose(format!(
                "Its entries are called the chain. Start from $u$ and $h_{{1}} = {}$. The next ray is the entry times the \
                 last one, less the one before.",
                point(rays[1])
            )),
            table(&["division", "ray"], rows),
        ];
        slide(title, vec![Lattice::new(&self.cone).hull(walk)], blocks)
    }
}
