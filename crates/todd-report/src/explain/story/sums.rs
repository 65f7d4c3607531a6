//! The end: from the series to Dedekind sums, and their reciprocity.

use itertools::Itertools;
use num_traits::{Signed, ToPrimitive, Zero};
use todd_arith::euclid::Euclid;
use todd_arith::rational::Exact;
use todd_arith::runtime::mismatch;
use todd_arith::{BigInt, BigRational, Result};
use todd_dedekind::formulas::defining_sum;
use todd_dedekind::{Sum, Sums, dedekind_sum};

use super::Story;
use crate::explain::content::{Block, Slide, formula, prose, slide, table};
use crate::explain::figures::quadrant;
use crate::explain::math::{added, integer, number, polynomial, power, signed};
use crate::layout::plain;

/// The defining sum is computed up to this q, and written out term by term up to the other.
const MAX_DEFINING: u32 = 100_000;
const MAX_WRITTEN: u32 = 12;

fn ratio(top: impl Into<BigInt>, bottom: impl Into<BigInt>) -> Exact {
    Exact::new(top.into(), bottom.into())
}

fn cell(value: &BigRational) -> String {
    format!("${}$", number(value))
}

/// s(p, q) from its definition where that is quick, so that it does not rest on the law being shown.
fn classical(p: &BigInt, q: &BigInt) -> Result<BigRational> {
    if *q <= MAX_DEFINING.into() {
        defining_sum(1, 1, p.clone(), q.clone())
    } else {
        dedekind_sum(p.clone(), q.clone())
    }
}

impl Story {
    pub(super) fn reading_off(&self) -> Result<Slide> {
        let mut blocks = vec![prose(
            "All poles have cancelled, and both decompositions give the same power series. By degree:",
        )];
        blocks.extend(self.by_degree(|degree| {
            let parts = self.parts[..=degree].iter().map(|part| formula(format!("Todd_{{{}}} = {}", part.degree(), polynomial(part))));
            let row = |j: usize| -> Result<_> {
                let (i, part) = ((degree - j) as i32, &self.parts[degree]);
                let monomial = Some(power("x", i) + &power("y", j as i32)).filter(|text| !text.is_empty());
                let t = format!("$t_{{{i},{j}}} = {}$", number(&part.t(j as u32)?));
                Ok((vec![format!("${}$", monomial.as_deref().unwrap_or("1")), cell(&part.coefficient(j as i32)?), t], None))
            };
            let rows: Vec<_> = (0..=degree).map(row).try_collect()?;
            let text = format!("The number $t_{{ij}}$ is $i! j!$ times the coefficient of ${{x}}^{{i}}{{y}}^{{j}}$. In degree {degree}:");
            Ok(parts.chain([prose(text), table(&["term", "coefficient", "$t_{ij}$"], rows)]).collect())
        })?);
        Ok(slide("The homogeneous parts", Vec::new(), blocks))
    }

    pub(super) fn dedekind_sum(&self) -> Result<Slide> {
        let ((p, q), t) = (self.cone.normal_form(), self.parts[2].t(1)?);
        let (s, pair) = (
            (Exact::from(t.clone()) / Exact::from(q) - ratio(1, 4)).into(),
            format!("({}, {})", integer(p), integer(q)),
        );
        let mut blocks = vec![
            prose("The coefficient $t_{1,1}$ of $xy$ holds the Dedekind sum:"),
            formula(format!(
                "s{pair} = {{t_{{1,1}}}}/{{q}} − {{1}}/{{4}} = {}",
                number(&s)
            )),
        ];
        blocks.extend(number(&s).contains('…').then(|| Block::Whole(plain(&s))));
        blocks.extend(self.definition(&s)?);
        let sums = Sums::index(1, 1)?.with_split(true).of(p, q)?;
        if let Some(split) = sums[0].split() {
            let (quotients, inverse) = (self.cone.continued_fraction(), Euclid::new(q, p).inverse);
            let signs = [1, -1].into_iter().cycle();
            let mut terms = quotients
                .iter()
                .zip(signs)
                .map(|(a, sign)| (sign < 0, integer(a)))
                .collect_vec();
            if terms.len() > MAX_WRITTEN as usize {
                terms.splice(4..terms.len() - 1, [(false, "⋯".into())]);
            }
            terms.extend(
                quotients
                    .len()
                    .is_multiple_of(2)
                    .then(|| (false, "3".into())),
            );
            let shown = if inverse.is_negative() {
                format!("({})", integer(&inverse))
            } else {
                integer(&inverse)
            };
            blocks.extend([
                prose(format!(
                    "The cones give it in two parts. Take the quotients of Euclid's algorithm on $q$ and $p$ with alternating \
                     signs, and one more term 3 if their number is even; and the inverse $p^{{*}} = {}$ of $p$ modulo $q$:",
                    integer(&inverse)
                )),
                formula(format!("s^{{I}} = {{{}}}/{{12}} = {}", signed(terms), number(split.integral()))),
                formula(format!("s^{{R}} = {{p + p^{{*}}}}/{{12}} = {{{} + {shown}}}/{{12}} = {}", integer(p), number(split.fractional()))),
                formula(format!("s(p, q) = s^{{I}} + {{s^{{R}}}}/{{q}} − {{1}}/{{4}} = {}", number(&s))),
            ]);
        }
        Ok(slide("The Dedekind sum", Vec::new(), blocks))
    }

    /// An even degree from 4 shows its own sums, and any other those of degree 4.
    pub(super) fn generalized_sums(&self) -> Result<Slide> {
        let usual = self.higher_sums(4)?;
        let blocks = self.by_degree(|degree| {
            if degree > 4 && degree % 2 == 0 {
                self.higher_sums(degree as u32)
            } else {
                Ok(usual.clone())
            }
        })?;
        Ok(slide("Generalized Dedekind sums", Vec::new(), blocks))
    }

    /// The defining sum beside `s`, the value that the series gave.
    fn definition(&self, s: &BigRational) -> Result<Vec<Block>> {
        let (p, q) = self.cone.normal_form();
        let (mut text, head) = (
            "Its definition is a sum of $q$ terms, in which $Bbar_{1}(z)$ is the fractional part of $z$ less $1/2$, and 0 at integers.".to_owned(),
            "s(p, q) = Σ_{k=0}^{q−1} Bbar_{1}(k/q) Bbar_{1}(pk/q)",
        );
        let Some((p, q)) = p
            .to_i64()
            .zip(q.to_i64().filter(|&q| q <= MAX_DEFINING.into()))
        else {
            text += " This lesson does not add up so many.";
            return Ok(vec![prose(text), formula(head)]);
        };
        let value = defining_sum(1, 1, p, q)?;
        if Exact::from(value.clone()) != s.clone().into() {
            return Err(mismatch("the series and the defining sum disagree"));
        }
        let terms = (1..q).map(|k| ratio((2 * k - q) * (2 * (p * k % q) - q), 4 * q * q).into());
        let written = if (3..=MAX_WRITTEN.into()).contains(&q) {
            format!(" = {}", added(terms))
        } else {
            String::new()
        };
        Ok(vec![
            prose(text + " It gives the same:"),
            formula(format!("{head}{written} = {}", number(&value))),
        ])
    }

    fn higher_sums(&self, degree: u32) -> Result<Vec<Block>> {
        let (p, q) = self.cone.normal_form();
        let by_definition = *q <= MAX_DEFINING.into();
        let row = |sum: &Sum| -> Result<_> {
            let (i, j) = sum.index();
            let mut cells = vec![format!("${i}, {j}$"), cell(sum.value())];
            cells.extend(
                sum.split()
                    .into_iter()
                    .flat_map(|split| [split.integral(), split.fractional()])
                    .map(cell),
            );
            cells.extend(
                by_definition
                    .then(|| defining_sum(i, j, p.clone(), q.clone()))
                    .transpose()?
                    .as_ref()
                    .map(cell),
            );
            Ok((cells, None))
        };
        let sums = Sums::weight(degree)?.with_split(true).of(p, q)?;
        let rows: Vec<_> = sums[1..degree as usize].iter().map(row).try_collect()?;
        Ok(vec![
            prose(
                "The Bernoulli polynomial $B_{i}(z)$ is $i!$ times the coefficient of $w^{i}$ in $w e^{zw}/(e^{w} − 1)$, so \
                 $B_{2}(z) = z^{2} − z + 1/6$. Let $Bbar_{i}(z)$ be its value at the fractional part of $z$, with $Bbar_{1}$ as before. \
                 The generalized Dedekind sums are",
            ),
            formula("s_{ij}(p, q) = Σ_{k=0}^{q−1} Bbar_{i}(k/q) Bbar_{j}(pk/q)"),
            prose(format!(
                "So $s_{{1,1}}$ is $s$. They are 0 if $i + j$ is odd. The part of degree {degree} holds those with \
                 $i + j = {degree}$, and they split in the same way:"
            )),
            formula(format!(
                "s_{{ij}} = {{t_{{ij}}}}/{{q^{{{0}}}}} = {{s^{{I}}}}/{{q^{{{1}}}}} + {{s^{{R}}}}/{{q^{{{0}}}}}",
                degree - 1,
                degree - 2
            )),
            table(
                &["$i, j$", "$s_{ij}$", "$s^{I}$", "$s^{R}$", "by definition"]
                    [..4 + usize::from(by_definition)],
                rows,
            ),
        ])
    }

    pub(super) fn reciprocity(&self) -> Result<Slide> {
        let ((p, q), one) = (self.cone.normal_form(), BigInt::from(1));
        let (p, remark) = if p.is_zero() {
            (
                &one,
                " Since $(0, 1)$ cuts nothing, take $p = 1$, which has the same normal form.",
            )
        } else {
            (p, "")
        };
        let [below, above] = [classical(p, q)?, classical(q, p)?];
        let left = Exact::from(below.clone()) + Exact::from(above.clone());
        let right = ratio(p * p + q * q + 1, p * q * 12) - ratio(1, 4);
        if left != right {
            return Err(mismatch("the two sides of the reciprocity law differ"));
        }
        let (a, b) = (integer(p), integer(q));
        let blocks = vec![
            prose(format!(
                "Now run the additivity backwards. The ray through $(p, q)$ cuts the quadrant, a nonsingular cone, in \
                 two. One piece is our cone. The other is the mirror image of the cone of $(q, p)$.{remark}"
            )),
            Block::Formula(
                format!("s({a}, {b}) = {}", number(&below)),
                Some("below".into()),
            ),
            Block::Formula(
                format!("s({b}, {a}) = {}", number(&above)),
                Some("above".into()),
            ),
            prose(
                "Each Todd series has its own variables, so write the one vector $z$ in both: $(X, Y) = x(1, 0) + y(p, q) = x′(0, 1) + y′(p, q)$. Then",
            ),
            formula(
                "{Todd_{p,q}(x, y)}/{q xy} + {Todd_{q,p}(x′, y′)}/{p x′y′} = {td(X) td(Y)}/{X Y}",
            ),
            prose(
                "with $x = X − pY/q$, $y = Y/q$, $x′ = Y − qX/p$ and $y′ = X/p$. The right side holds no Dedekind sum, and the \
                 terms of degree 0 give Dedekind's reciprocity law:",
            ),
            formula(format!(
                "s(p, q) + s(q, p) = {{p^{{2}} + q^{{2}} + 1}}/{{12 pq}} − {{1}}/{{4}} = {}",
                number(&right.into())
            )),
            prose(
                "Each higher even degree gives further laws, which the command “todd reciprocity” derives.",
            ),
        ];
        Ok(slide("Reciprocity", vec![quadrant(p, q)], blocks))
    }
}
