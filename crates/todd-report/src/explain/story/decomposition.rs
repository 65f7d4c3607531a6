//! The middle: the two decompositions, and their cones one at a time.

use itertools::Itertools;
use num_traits::{Signed, Zero};
use todd_arith::Result;
use todd_series::Piece;

use super::Story;
use crate::explain::content::{Block, Slide, cone_tag, formula, prose, slide, table};
use crate::explain::figures::{Lattice, close_up, fan, sketch};
use crate::explain::math::{formula_text, integer, point, polynomial};
use crate::explain::walk::{Pole, Walk, with_poles};
use crate::layout::counted;
fn sign(piece: &Piece) -> &'static str {
    if piece.sign() > 0 { "+" } else { "−" }
}

impl Story {
    pub(super) fn overview(&self) -> Slide {
        let [regular, hull] = &self.walks;
        let count = |walk: &Walk| {
            counted(
                integer(&(&walk.left_out + walk.steps.len())),
                "cone",
                "cones",
            )
        };
        let course = match regular.steps.len() {
            1 => "That is $σ$ itself, so nothing is cut.",
            2 => "The first overshoots $v$, and the second takes the excess away.",
            _ => {
                "The first overshoots $v$, the second takes too much away, and so on until one lands on $v$."
            }
        };
        let blocks = vec![
            prose(format!(
                "The regular decomposition follows Euclid's algorithm, and here has {}. {course}",
                count(regular)
            )),
            prose(format!(
                "The Hirzebruch–Jung decomposition never overlaps, and here has {}. Its rays are the lattice points \
                 on the edge of the convex hull. There may be as many as $q$, while Euclid needs at most five steps \
                 for each digit.",
                count(hull)
            )),
            prose(
                "Neighbouring rays have determinant $±1$ in both, so every piece is nonsingular.",
            ),
        ];
        let figures = vec![
            fan(regular, regular.steps.len(), self.is_clockwise()),
            Lattice::new(&self.cone).hull(hull),
        ];
        slide("Two ways to cut", figures, blocks)
    }

    fn pieces(&self, walk: &Walk) -> Slide {
        let rows = walk.steps.iter().zip(1..).map(|(step, k)| {
            let [m, next_m] = step
                .piece
                .forms()
                .each_ref()
                .map(|form| format!("${}$", polynomial(form)));
            let rays = format!("${}, {}$", walk.ray_name(k - 1), walk.ray_name(k));
            (
                vec![format!("${}σ_{{{k}}}$", sign(&step.piece)), rays, m, next_m],
                Some(cone_tag(walk.kind, k)),
            )
        });
        let mut blocks = vec![
            prose(format!(
                "Write $xu + yv$ in the two rays of a piece. The coefficients are linear forms $M$ and $M′$, which \
                 vanish on its first and its second ray. Its $S$ is $td(M) td(M′)/(M M′)$, and its term $T$ in the Todd series is that times $±{}$.",
                self.normalizing_factor(1)
            )),
            table(&["cone", "rays", "$M$", "$M′$"], rows),
        ];
        if walk.left_out.is_positive() {
            let more = counted(integer(&walk.left_out), "more cone", "more cones");
            blocks.push(prose(format!("The table and the figure leave out {more}.")));
        }
        let inner = walk
            .rays()
            .take(walk.normal_rays.len() - 1)
            .skip(1)
            .collect_vec();
        let legend = format!(
            "   1 marks the ray {}, and so on",
            formula_text(&walk.ray_name(1)).concat()
        );
        let rows = sketch(&self.cone, &inner).filter(|_| !inner.is_empty());
        blocks.extend(rows.map(|rows| Block::Sketch([rows, vec![String::new(), legend]].concat())));
        slide(
            "The pieces and their terms",
            vec![fan(walk, walk.steps.len(), self.is_clockwise())],
            blocks,
        )
    }

    pub(super) fn steps(&self, walk: &Walk) -> Result<Vec<Slide>> {
        let mut slides: Vec<_> = (1..=walk.steps.len())
            .map(|k| self.step(walk, k))
            .try_collect()?;
        slides.splice(
            ..0,
            [
                if walk.is_regular() {
                    self.euclid()
                } else {
                    self.chain()
                },
                self.pieces(walk),
            ],
        );
        slides.extend(
            walk.left_out
                .is_positive()
                .then(|| self.remainder(walk))
                .transpose()?,
        );
        Ok(slides
            .into_iter()
            .map(|slide| Slide {
                kind: Some(walk.kind),
                ..slide
            })
            .collect())
    }

    fn step(&self, walk: &Walk, k: usize) -> Result<Slide> {
        let (step, tag, is_last) = (
            &walk.steps[k - 1],
            Some(cone_tag(walk.kind, k)),
            k + 1 == walk.normal_rays.len(),
        );
        let ([from, to], [from_at, to_at]) = (
            [k - 1, k].map(|k| walk.ray_name(k)),
            step.piece.rays().each_ref().map(point),
        );
        let (verb, added) = if step.piece.sign() > 0 {
            ("Add", true)
        } else {
            ("Subtract", false)
        };
        let effect = match (is_last, walk.is_regular(), added) {
            (true, ..) => "It ends on $v$, so exactly $σ$ is now covered.",
            (_, false, _) => "It stops short of $v$.",
            (_, _, true) => "It overshoots $v$, so too much is covered.",
            (_, _, false) => "That cancels the overshoot, but also takes away a part of $σ$.",
        };
        let [m, next_m] = step.piece.forms().each_ref().map(polynomial);
        let factor = self.normalizing_factor(step.piece.sign());
        let mut blocks = vec![
            prose(format!(
                "$σ_{{{k}}}$ runs from ${from} = {from_at}$ to ${to} = {to_at}$. {effect} Its forms are $M = {m}$ and \
                 $M′ = {next_m}$."
            )),
            Block::Formula(
                format!("T_{{{k}}} = {factor} {{td(M) td(M′)}}/{{M M′}}"),
                tag.clone(),
            ),
        ];
        blocks.extend(self.by_degree(|degree| {
            let term = &step.terms[degree];
            let [old, new] = term.poles.each_ref().map(|pole| !pole.residue.is_zero());
            let poles = match (old, new) {
                (false, true) => format!("It has a pole along ${to}$, which the next cone must cancel. The sum so far:"),
                (true, true) => format!("Its pole along ${from}$ cancels the last one, and leaves one along ${to}$. The sum so far:"),
                (true, false) => format!("Its pole along ${from}$ cancels the last one. The sum is now a polynomial:"),
                (false, false) if is_last => "It has no pole in this degree. The sum:".into(),
                (false, false) => "It has no pole in this degree. The sum so far:".into(),
            };
            Ok(vec![
                prose(format!("Its part of degree {degree} is")),
                Block::Formula(with_poles(&term.polynomial, &term.poles), tag.clone()),
                prose(poles),
                formula(with_poles(&term.running, &term.poles[1..])),
            ])
        })?);
        let figures = vec![
            fan(walk, k, self.is_clockwise()),
            close_up(walk, k, self.is_clockwise()),
        ];
        Ok(slide(
            format!(
                "{verb} cone {k} of {}",
                integer(&(&walk.left_out + walk.steps.len()))
            ),
            figures,
            blocks,
        ))
    }

    /// The cones that have no step of their own, taken together.
    fn remainder(&self, walk: &Walk) -> Result<Slide> {
        let (count, last) = (walk.steps.len(), &walk.steps[walk.steps.len() - 1]);
        let mut blocks = vec![prose(format!(
            "This lesson leaves out {}, from ${}$ to $v$. What they add is the whole series less the sum so far.",
            counted(integer(&walk.left_out), "more cone", "more cones"),
            walk.ray_name(count)
        ))];
        blocks.extend(self.by_degree(|degree| {
            let (term, part) = (&last.terms[degree], &self.parts[degree]);
            let pole = Pole {
                residue: -&term.poles[1].residue,
                ..term.poles[1].clone()
            };
            Ok(vec![
                prose(format!("In degree {degree} that is")),
                formula(with_poles(
                    &part.plus(&term.running.clone().negated())?,
                    [&pole],
                )),
                prose("and the sum is the polynomial"),
                formula(polynomial(part)),
            ])
        })?);
        Ok(slide(
            "The remaining cones",
            vec![fan(walk, count, self.is_clockwise())],
            blocks,
        ))
    }
}
