//! The opening: the cone, its series, and the two continued fractions.

use itertools::Itertools;
use num_traits::Zero;
use todd_arith::BigInt;
use todd_arith::integer::to_decimal;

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

    pub(super) fn its_series(&self) -> Slide {
        let (p, q) = <[_; 2]>::from(self.cone.normal_form()).map(integer).into();
        let blocks = vec![
            prose(format!(
                "Take each linear function that is an integer at every lattice point and is nowhere negative on $σ$, \
                 and note its values $a$ at $u$ and $b$ at $v$. These are the pairs $a, b ≥ 0$ for which ${q}$ divides \
                 $b − {p}a$. The Todd series of $σ$ adds them up:"
            )),
            formula(format!("Todd(x, y) = {q}xy Σ_{{a,b}} e^{{−ax−by}}")),
            prose(
                "For a nonsingular cone every pair occurs, so the sum is a product of two geometric series:",
            ),
            formula("Todd(x, y) = td(x) td(y)"),
            formula(
                "td(z) = {z}/{1 − e^{−z}} = 1 + {1}/{2} z + {1}/{12} z^{2} − {1}/{720} z^{4} + ⋯",
            ),
            prose(
                "A singular cone has no such product. But the series, divided by $xy$ and the determinant, is additive: \
                 cut a cone in two, and the two halves add up to the whole. So we cut $σ$ into nonsingular cones.",
            ),
        ];
        slide("Its Todd series", Vec::new(), blocks)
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
                "Euclid's algorithm on $q$ and $p$ gives the continued fraction $q/p = [{shown}{}]$. Stopping it early \
                 gives the convergents, and each of them is the slope of a ray in the normal form.",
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
