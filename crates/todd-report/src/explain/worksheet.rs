//! A handout in LaTeX: exercises on one cone and on seeded ones, with their solutions on a page of their own.

use std::io::{self, Write};

use itertools::Itertools;
use todd_arith::random::random_words;
use todd_arith::runtime::limit;
use todd_arith::{BigInt, BigRational, Result, gcd};
use todd_dedekind::{Method, dedekind_sum, series_parts};
use todd_poly::Style;
use todd_polytope::{Counter, Polytope};
use todd_series::{Cone, Decomposition, Ray};

use super::content::Figure;
use super::figures::{Lattice, Outline, tikz_picture};
use super::walk::Walk;
use crate::{Format, Report};

/// A student works out a cone by hand up to this determinant, and up to these coordinates.
const MAX_SIZE: u32 = 200;

/// The most rays that a solution lists.
const MAX_RAYS: usize = 12;

const PREAMBLE: &str = "\\documentclass[11pt]{article}\n\\usepackage[margin=2.2cm]{geometry}\n\\usepackage{amsmath,tikz}\n\\begin{document}\n\\raggedright\n";

/// A question and its solution, as LaTeX.
struct Exercise {
    question: String,
    solution: String,
}

pub(super) struct Worksheet {
    seed: u64,
    exercises: Vec<Exercise>,
}

fn point(ray: &Ray) -> String {
    format!("$({}, {})$", ray.x(), ray.y())
}

fn centred(figure: &Figure) -> String {
    format!(
        "\n\\begin{{center}}\n{}\\end{{center}}",
        tikz_picture(figure)
    )
}

/// The rays of the Hirzebruch–Jung decomposition, and its chain.
fn hull(cone: &Cone) -> (Vec<Ray>, Vec<BigInt>) {
    let rays = cone
        .decomposition_rays(Decomposition::HirzebruchJung)
        .collect_vec();
    let chain = rays
        .iter()
        .tuple_windows()
        .map(|(before, _, after)| before.det(after).magnitude().clone().into())
        .collect();
    (rays, chain)
}

fn on_parallelogram(cone: &Cone) -> Exercise {
    let ([u, v], (p, q)) = (cone.rays().each_ref().map(point), cone.normal_form());
    Exercise {
        question: format!(
            "The cone $\\sigma$ lies between the rays through $u = {{}}${u} and $v = {{}}${v}. Find the area $q$ of the parallelogram on $u$ and $v$, \
             and the number of lattice points inside it. Then find the normal form $(p, q)$: a basis of the lattice in which \
             $u = (1, 0)$ and $v = (p, q)$ with $0 \\le p < q$.{}",
            centred(&Lattice::new(cone).parallelogram())
        ),
        solution: format!(
            "The area is $|\\det(u, v)| = {q}$, and the number of points inside is ${}$. The normal form is $({p}, {q})$.",
            q - 1
        ),
    }
}

fn on_euclid(cone: &Cone) -> Result<Exercise> {
    let pieces = cone.pieces(Decomposition::Regular).map(|piece| {
        format!(
            "{} the cone from {} to {}",
            if piece.sign() > 0 { "add" } else { "subtract" },
            point(&piece.rays()[0]),
            point(&piece.rays()[1])
        )
    });
    let parts = series_parts(cone, 0..=2, Method::Auto)?;
    let figure =
        Lattice::new(cone).convergents(&Walk::new(cone, Decomposition::Regular, &parts, MAX_RAYS)?);
    Ok(Exercise {
        question: r"Run Euclid's algorithm on $q$ and $p$, and use its quotients to write $\sigma$ as a signed sum of nonsingular cones.".into(),
        solution: format!("The quotients are $[{}]$. So {}.{}", cone.continued_fraction().iter().join(", "), pieces.format("; "), centred(&figure)),
    })
}

fn on_dedekind_sum(cone: &Cone) -> Result<Exercise> {
    let ((p, q), t) = (
        cone.normal_form(),
        series_parts(cone, 2..=2, Method::Auto)?[0].t(1)?,
    );
    let s = dedekind_sum(p.clone(), q.clone())?;
    Ok(Exercise {
        question: format!(
            r"The coefficient of $xy$ in the Todd series of $\sigma$ is ${}$. It equals $q\,(s(p, q) + \frac14)$. Find the Dedekind sum $s(p, q)$, and without new work $s(q - p, q)$.",
            Style::Latex.number(&t)
        ),
        solution: format!(
            "$s({p}, {q}) = {}$. The sum is odd in $p$ and has the period $q$, so $s({}, {q}) = {}$.",
            Style::Latex.number(&s),
            q - p,
            Style::Latex.number(&-&s)
        ),
    })
}

fn on_subdivision(cone: &Cone) -> Exercise {
    let (rays, chain) = hull(cone);
    Exercise {
        question: format!(
            "Add as few rays as you can to the cone from $(1, 0)$ to {}, so that every piece is nonsingular and no two overlap.",
            point(&cone.rays()[1])
        ),
        solution: format!(
            "The new rays are {}. The sum of the two neighbours of each is a multiple of it, and these factors are the chain $[[{}]]$.",
            rays[1..rays.len() - 1].iter().map(point).join(", "),
            chain.iter().join(", ")
        ),
    }
}

fn on_chain(cone: &Cone) -> Exercise {
    let (p, q) = cone.normal_form();
    Exercise {
        question: format!(
            r"The chain $[[b_1, b_2, \dots]]$ of a cone gives $q/(q - p) = b_1 - 1/(b_2 - \cdots)$. Find the cone whose chain is $[[{}]]$.",
            hull(cone).1.iter().join(", ")
        ),
        solution: format!("The fraction is ${q}/{}$, so $(p, q) = ({p}, {q})$.", q - p),
    }
}

fn on_reciprocity(cone: &Cone) -> Result<Exercise> {
    let (p, q) = cone.normal_form();
    let steps = std::iter::successors(Some([p.clone(), q.clone()]), |[p, q]| {
        (*p != 0.into()).then(|| [q % p, p.clone()])
    });
    let value = |[p, q]: [BigInt; 2]| {
        Ok(format!(
            "$s({p}, {q}) = {}$",
            Style::Latex.number(&dedekind_sum(p.clone(), q.clone())?)
        ))
    };
    let values = steps.map(value).collect::<Result<Vec<_>>>()?;
    Ok(Exercise {
        question: format!(
            r"Compute $s({p}, {q})$ from $s(0, 1) = 0$, the period, and the reciprocity law $s(p, q) + s(q, p) = (p^2 + q^2 + 1)/(12pq) - \frac14$."
        ),
        solution: format!(
            "Follow Euclid's algorithm backwards: {}.",
            values.iter().rev().join(", ")
        ),
    })
}

fn on_triangle(cone: &Cone) -> Result<Exercise> {
    let (p, q) = cone.normal_form();
    let vertices = [
        [0.into(), 0.into()],
        [q.clone(), 0.into()],
        [p.clone(), p + 2u32],
    ]
    .map(|vertex: [BigInt; 2]| vertex.map(BigRational::from).to_vec());
    let triangle = Polytope::from_vertices(vertices.clone())?;
    let boundary = q + gcd(p, &(p + 2)) + gcd(&(q - p), &(p + 2));
    let outline = Outline::new(vertices.to_vec());
    let figure = outline.figure(
        |k| format!("({})", outline.vertices[k].iter().join(", ")),
        |_, _| false,
    );
    Ok(Exercise {
        question: format!(
            "Count the lattice points of this triangle, with those on its sides, by Pick's theorem.{}",
            centred(&figure)
        ),
        solution: format!(
            "The area is $A = {}$, and $B = {boundary}$ points lie on the sides. So there are $A + B/2 + 1 = {}$ points.",
            Style::Latex.number(&BigRational::new(q * (p + 2), 2.into())),
            Counter::new().count(&triangle)?
        ),
    })
}

impl Worksheet {
    pub(super) fn new(cone: &Cone, seed: u64) -> Result<Self> {
        let sizes = cone
            .rays()
            .iter()
            .flat_map(|ray| [ray.x(), ray.y()])
            .chain([cone.det()]);
        if sizes.into_iter().any(|n| *n.magnitude() > MAX_SIZE.into()) {
            return Err(limit(format!(
                "a worksheet is worked by hand, so its cone's entries and determinant must be at most {MAX_SIZE}"
            )));
        }
        let pairs = random_words(seed).map(|word| (2 + word % 9, 7 + (word >> 32) % 11));
        let is_suited = |&(p, q): &(u64, u64)| p + 2 < q && gcd(&p.into(), &q.into()) == 1.into();
        let seeded: Vec<_> = pairs
            .filter(is_suited)
            .unique()
            .take(4)
            .map(|(p, q)| Cone::standard(p, q))
            .try_collect()?;
        let exercises = vec![
            on_parallelogram(cone),
            on_euclid(cone)?,
            on_dedekind_sum(cone)?,
            on_subdivision(&seeded[0]),
            on_chain(&seeded[1]),
            on_reciprocity(&seeded[2])?,
            on_triangle(&seeded[3])?,
        ];
        Ok(Self { seed, exercises })
    }
}

impl Report for Worksheet {
    fn formats() -> &'static [Format] {
        &[Format::Text, Format::Latex]
    }

    /// Both formats are the whole document.
    fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        format.refuse(Self::formats())?;
        let list = |text: fn(&Exercise) -> &str| {
            format!(
                "\\begin{{enumerate}}\n{}\\end{{enumerate}}",
                self.exercises
                    .iter()
                    .map(|each| format!("\\item {}\n", text(each)))
                    .format("")
            )
        };
        writeln!(
            out,
            "{PREAMBLE}\\section*{{Cones and Dedekind sums, sheet {}}}\n{}",
            self.seed,
            list(|each| &each.question)
        )?;
        writeln!(
            out,
            "\\clearpage\n\\section*{{Solutions to sheet {}}}\n{}\n\\end{{document}}",
            self.seed,
            list(|each| &each.solution)
        )
    }
}
