//! A verdict with its grounds, as text and as paragraphs of LaTeX.

use std::io::{self, Write};

use itertools::Itertools;
use todd_arith::Result;
use todd_dedekind::identity::Case;
use todd_dedekind::proof::{Finding, Line, NOTHING_TESTED, Piece, Proof, listed};
use todd_poly::{Expression, Operator, Style};

use crate::latex;
use crate::layout::counted;

/// A longer proof is cut here.
const MOST_STEPS: usize = 400;

/// The usual name of a law, and where it is proved. The manual lists the references in full.
fn with_reference(law: &str) -> &str {
    match law {
        "two-term" => "reciprocity (Dedekind 1892, Hall, Wilson and Zagier 1995)",
        "three-term" => "the three-term law (Rademacher 1954, Pommersheim 1993)",
        "period" => "the period law (by definition)",
        "sign" => "the sign law (by definition)",
        "scale" => "the scale law (Raabe's multiplication formula)",
        "inverse" => "the inverse law (by a change of the index)",
        "Hecke" => "the Hecke relations (Knopp 1980, Parson and Rosen 1981)",
        "integrality" => {
            "the integrality theorem (Rademacher and Grosswald 1972, Lee, Jun and Chae 2016)"
        }
        "bound" => "the bound (Rademacher 1956)",
        "Jacobi" => "the congruence with the Jacobi symbol (Dedekind 1892)",
        "floor sums" => "the expansion of floor sums (Raabe's multiplication formula)",
        "cotangent" => "the cotangent formulas (Zagier 1973, Beck 2003)",
        "shifted sums" => "the laws of shifted sums (Rademacher 1964)",
        "lens spaces" => "the laws of d-invariants (Ozsvath and Szabo 2003, Rustamov 2004)",
        "Cassini" => "Cassini's identity",
        "powers" => "the divisors of powers",
        "definition" => "the definition of Rademacher's function",
        "trivial values" => "the trivial values (by definition)",
        other => other,
    }
}

fn words(text: impl Into<String>) -> Piece {
    Piece::Words(text.into())
}

fn line(pieces: Vec<Piece>, displays: Vec<Expression>) -> Line {
    Line {
        depth: 0,
        number: None,
        pieces,
        displays,
    }
}

/// `lead`, the point, and both sides there.
fn at_point(lead: &str, case: &Case) -> Line {
    let assignment = |(name, value): (&str, &todd_arith::BigInt)| {
        Expression::Variable(name.into()).join(Operator::Equal, Expression::integer(value.clone()))
    };
    let place = listed(case.variables().map(assignment));
    let side = |k: usize| {
        Piece::Formula(case.formulas()[k].cloned().unwrap_or_else(|| {
            Expression::fraction(&[case.left(), case.right()][k].clone().into())
        }))
    };
    let start = words(format!(
        "{lead}{}",
        if place.is_empty() { "" } else { " at " }
    ));
    line(
        [
            vec![start],
            place,
            vec![
                words(": the left side is "),
                side(0),
                words(", and the right side is "),
                side(1),
                words("."),
            ],
        ]
        .concat(),
        Vec::new(),
    )
}

/// The claim, the verdict and its grounds; the steps of a proof only if `in_full`.
pub(super) fn lines(
    name: Option<&str>,
    proof: &Proof,
    in_full: bool,
    every_step: bool,
) -> Result<Vec<Line>> {
    let theorem = proof.theorem();
    let [claims, conditions] = theorem.parts();
    let mut head = vec![words(format!(
        "{}: {}",
        name.unwrap_or("equation"),
        super::word(proof.verdict())
    ))];
    let variables = listed(
        theorem
            .variables()
            .into_iter()
            .map(|name| Expression::Variable(name.into())),
    );
    let mut lines = vec![line(std::mem::take(&mut head), Vec::new())];
    if !variables.is_empty() {
        head.extend([vec![words("Claim. For all positive integers ")], variables].concat());
    }
    if !conditions.is_empty() {
        head.extend(
            [
                vec![words(" with ")],
                listed(conditions.iter().flat_map(Expression::conjuncts).cloned()),
            ]
            .concat(),
        );
    }
    head.push(words(if head.is_empty() {
        "Claim."
    } else {
        ", wherever both sides are defined,"
    }));
    let shown = if in_full { claims.len() } else { 1 };
    lines.push(line(head, claims[..shown].to_vec()));
    if shown < claims.len() {
        lines.push(line(
            vec![words(format!(
                "and {}.",
                counted(claims.len() - shown, "more statement", "more statements")
            ))],
            Vec::new(),
        ));
    }
    let exclusions = theorem.exclusions();
    if !exclusions.is_empty() {
        let lead = words(
            "This leaves out the points at which one of these parts of the conditions is undefined: ",
        );
        lines.push(line(
            [
                vec![lead],
                listed(exclusions.into_iter().cloned()),
                vec![words(".")],
            ]
            .concat(),
            Vec::new(),
        ));
    }
    match proof.finding() {
        Finding::Proved {
            derivation,
            instance,
        } => {
            if in_full {
                lines.push(line(vec![words("Proof.")], Vec::new()));
                lines.extend(
                    proof
                        .narrated(if every_step { usize::MAX } else { MOST_STEPS }, every_step)?
                        .into_iter()
                        .map(|line| Line {
                            depth: line.depth + 1,
                            ..line
                        }),
                );
            }
            let laws = proof
                .laws()
                .into_iter()
                .chain(["trivial values"])
                .map(with_reference)
                .join("; ");
            let mut grounds = format!(
                "The checker has replayed {}. Taken as known: {laws}.",
                counted(derivation.steps.len(), "step", "steps")
            );
            grounds.extend(proof.restated_law().map(|law| {
                format!(
                    " The claim is itself an instance of {}.",
                    with_reference(law).split(" (").next().unwrap_or(law)
                )
            }));
            lines.extend([
                line(vec![words(grounds)], Vec::new()),
                at_point("An instance", instance),
            ]);
        }
        Finding::Refuted {
            counterexample,
            difference,
        } => {
            lines.push(at_point("Counterexample", counterexample));
            for case in difference {
                let place = if case.condition == Expression::integer(1) {
                    Vec::new()
                } else {
                    vec![
                        words(", where "),
                        Piece::Formula(case.condition.clone()),
                        words(","),
                    ]
                };
                lines.push(line(
                    [vec![words("Left minus right")], place, vec![words(" is")]].concat(),
                    vec![case.formula(0)?],
                ));
            }
        }
        Finding::Unknown(cause) if cause.starts_with(NOTHING_TESTED) => {
            lines.push(line(
                vec![words(format!("Nothing is known: {cause}."))],
                Vec::new(),
            ));
        }
        Finding::Unknown(cause) => lines.push(line(
            vec![words(format!(
                "No counterexample was found, and no proof: {cause}."
            ))],
            Vec::new(),
        )),
    }
    Ok(lines)
}

pub(super) fn write_text(out: &mut dyn Write, lines: &[Line]) -> io::Result<()> {
    for (k, line) in lines.iter().enumerate() {
        let indent = "  ".repeat((line.depth + usize::from(k > 0)).min(30));
        let number = line
            .number
            .map_or(String::new(), |number| format!("{number}. "));
        let piece = |piece: &Piece| match piece {
            Piece::Words(words) => words.clone(),
            Piece::Formula(formula) => formula.stated(Style::Plain).replace('%', " % "),
        };
        writeln!(
            out,
            "{indent}{number}{}",
            line.pieces.iter().map(piece).format("")
        )?;
        for display in &line.displays {
            writeln!(
                out,
                "{indent}{}  {}",
                " ".repeat(number.len()),
                display.stated(Style::Plain)
            )?;
        }
    }
    Ok(())
}

/// Paragraphs with no command outside their formulas, so that a notebook shows them too.
pub(super) fn write_latex(out: &mut dyn Write, lines: &[Line]) -> io::Result<()> {
    for (k, line) in lines.iter().enumerate() {
        let indent = r"$\quad$".repeat(line.depth.saturating_sub(1).min(8));
        let number = line
            .number
            .map_or(String::new(), |number| format!(r"$\mathbf{{{number}.}}$ "));
        let piece = |piece: &Piece| match piece {
            Piece::Words(words) => latex::escaped(words),
            Piece::Formula(formula) => latex::inline(&formula.written(Style::Latex)),
        };
        let start = format!("{indent}{number}").replace("$$", " ");
        writeln!(
            out,
            "{}{start}{}",
            if k == 0 { "" } else { "\n" },
            line.pieces.iter().map(piece).format("")
        )?;
        if !line.displays.is_empty() {
            writeln!(out, "$$")?;
            latex::write_formulas(
                out,
                line.displays
                    .iter()
                    .map(|display| (String::new(), display.written(Style::Latex)))
                    .collect(),
            )?;
            writeln!(out, "$$")?;
        }
    }
    Ok(())
}
