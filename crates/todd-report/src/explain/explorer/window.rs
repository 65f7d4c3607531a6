//! All that the page for exploring shows, computed for a window of cones.

use std::collections::BTreeMap;

use itertools::Itertools;
use serde::Serialize;
use todd_arith::{BigInt, Result};
use todd_dedekind::{Method, dedekind_sum, series_parts};
use todd_series::{Cone, Decomposition};

use crate::explain::content::KINDS;
use crate::explain::figures::{fan, panel};
use crate::explain::math::{formula_html, integer, number, polynomial};
use crate::explain::walk::{Walk, with_poles};
use crate::layout::plain;

/// The series is shown up to this degree, or to the one that is followed.
const SERIES_DEGREE: u32 = 4;

/// The character that stands for the first run of tags.
const FIRST_CODE: u32 = 0x100;

type Rays = Vec<[i32; 2]>;

/// The cones with one normal form. Markup is packed.
#[derive(Serialize)]
struct Form {
    p: i32,
    quotients: Vec<String>,
    chain: Vec<String>,
    signs: String,
    /// s(p,q) and the coefficient of xy as plain fractions, and the first as markup.
    s: String,
    t: String,
    sum: String,
    series: Vec<String>,
    /// For each decomposition, the number of its fan; and each cone's term with the sum so far.
    fans: Vec<usize>,
    steps: Vec<Vec<[String; 2]>>,
}

#[derive(Default, Serialize)]
pub(super) struct Window {
    /// The least p, and the largest p and q.
    low: i32,
    high: i32,
    /// By "p,q": the number of the normal form, and the rays of each decomposition.
    cones: BTreeMap<String, (usize, [Rays; 2])>,
    forms: Vec<Form>,
    fans: Vec<String>,
    /// Markup is mostly the same few runs of tags. In packed markup the k-th of them is the character 256 + k.
    tags: Vec<String>,
}

/// The place of an item in a list, to which it is added if it is new.
fn place(list: &mut Vec<String>, item: &str) -> usize {
    list.iter()
        .position(|known| known == item)
        .unwrap_or_else(|| {
            list.push(item.into());
            list.len() - 1
        })
}

impl Window {
    /// The cones from (1,0) to (p,q) with q ≤ `high` and −`high`/3 ≤ p ≤ `high`.
    pub(super) fn new(high: i32, degree: u32) -> Result<Self> {
        let mut window = Self {
            low: -high / 3,
            high,
            ..Self::default()
        };
        for q in 1..=high {
            for residue in (0..q).filter(|&p| todd_arith::gcd(&p.into(), &q.into()) == 1.into()) {
                for p in (window.low..=high).filter(|p| p.rem_euclid(q) == residue) {
                    let (cone, small) = (Cone::standard(p, q)?, |n: &BigInt| {
                        i32::try_from(n).unwrap_or_default()
                    });
                    let rays = KINDS.map(|kind| {
                        cone.decomposition_rays(kind)
                            .map(|ray| [ray.x(), ray.y()].map(small))
                            .collect()
                    });
                    window
                        .cones
                        .insert(format!("{p},{q}"), (window.forms.len(), rays));
                }
                window.add_form(residue, q, degree)?;
            }
        }
        Ok(window)
    }

    /// A formula as packed MathML. All but its digits goes into the runs, so the two cannot be mistaken.
    fn packed(&mut self, markup: &str) -> String {
        let html = formula_html(markup).into_string();
        let mut packed = String::new();
        for (is_number, mut run) in &html.chars().chunk_by(char::is_ascii_digit) {
            if is_number {
                packed.extend(run);
            } else {
                packed.extend(char::from_u32(
                    FIRST_CODE + place(&mut self.tags, &run.join("")) as u32,
                ));
            }
        }
        packed
    }

    fn add_form(&mut self, p: i32, q: i32, degree: u32) -> Result<()> {
        let cone = Cone::standard(p, q)?;
        let parts = series_parts(&cone, 0..=degree.max(SERIES_DEGREE), Method::Auto)?;
        let walks: Vec<_> = KINDS
            .into_iter()
            .map(|kind| Walk::new(&cone, kind, &parts[..=degree as usize], usize::MAX))
            .try_collect()?;
        let mut steps = |walk: &Walk| {
            let terms = walk.steps.iter().map(|step| &step.terms[degree as usize]);
            terms
                .map(|term| {
                    [
                        with_poles(&term.polynomial, &term.poles),
                        with_poles(&term.running, &term.poles[1..]),
                    ]
                    .map(|markup| self.packed(&markup))
                })
                .collect()
        };
        let s = dedekind_sum(p, q)?;
        let form = Form {
            p,
            steps: walks.iter().map(&mut steps).collect(),
            fans: walks
                .iter()
                .map(|walk| {
                    place(
                        &mut self.fans,
                        &panel(&fan(walk, walk.steps.len(), false), None).into_string(),
                    )
                })
                .collect(),
            quotients: cone.continued_fraction().iter().map(integer).collect(),
            chain: walks[1]
                .normal_rays
                .iter()
                .tuple_windows()
                .map(|(before, _, after)| integer(&before.det(after)))
                .collect(),
            signs: cone
                .pieces(Decomposition::Regular)
                .map(|piece| if piece.sign() > 0 { '+' } else { '−' })
                .collect(),
            series: parts
                .iter()
                .map(|part| self.packed(&polynomial(part)))
                .collect(),
            sum: self.packed(&number(&s)),
            s: plain(&s),
            t: plain(&parts[2].t(1)?),
        };
        self.forms.push(form);
        Ok(())
    }
}
