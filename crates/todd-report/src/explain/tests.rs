//! Lessons on many subjects. The equations that they display are read back from their markup, and evaluated.

use itertools::Itertools;
use proptest::prelude::*;
use todd_arith::{BigInt, BigRational, Result};
use todd_series::{Cone, Decomposition};

use super::content::{Block, KINDS};
use super::{Lesson, MAX_DEGREE, MAX_DIGITS};
use crate::{Format, Report};

/// One side of an equation in the notation. Each letter is a variable, and factors stand side by side.
fn in_notation(markup: &str) -> String {
    let (mut text, mut open_sums) = (String::new(), 0);
    let mut rest = markup;
    while let Some(next) = rest.chars().next() {
        let words = [
            ("Σ_{k=0}^{q−1} ", "sum(k=0,q-1,"),
            ("Bbar_{1}(", "Bbar(1,"),
            ("t_{1,1}", "t(1,1,p,q)"),
            ("s(", "s("),
        ];
        let (read, written) = match (
            words.into_iter().find(|(word, _)| rest.starts_with(word)),
            next,
        ) {
            (Some((word, written)), _) => (word.len(), written.to_owned()),
            (_, '{') => (1, "(".into()),
            (_, '}') => (1, ")".into()),
            (_, '−') => (next.len_utf8(), "-".into()),
            (_, '·') => (next.len_utf8(), "*".into()),
            (_, ' ') => (1, String::new()),
            _ => (next.len_utf8(), next.into()),
        };
        let ends_factor = text.ends_with(|c: char| c.is_alphanumeric() || c == ')');
        let continues_number =
            next.is_ascii_digit() && text.ends_with(|c: char| c.is_ascii_digit());
        if ends_factor
            && !continues_number
            && written.starts_with(|c: char| c.is_alphanumeric() || c == '(')
        {
            text.push('*');
        }
        open_sums += usize::from(next == 'Σ');
        text += &written;
        rest = &rest[read..];
    }
    text + &")".repeat(open_sums)
}

/// Asserts that the sides of each equation agree, where they are in the notation. Returns how many were compared.
fn compare_sides(lesson: &Lesson, [p, q]: [i32; 2]) -> usize {
    let point = [("p", p), ("q", q), ("w", 3), ("X", 5), ("Y", 7)]
        .map(|(name, value)| (name, BigRational::from_integer(value.into())));
    let mut compared = 0;
    for block in lesson.slides.iter().flat_map(|slide| &slide.blocks) {
        let Block::Formula(markup, _) = block else {
            continue;
        };
        let values = markup
            .split(" = ")
            .filter_map(|side| todd_dedekind::evaluate(&in_notation(side), &point).ok())
            .collect_vec();
        assert!(values.iter().all_equal(), "{markup}: {values:?}");
        compared += usize::from(values.len() > 1);
    }
    compared
}

#[test]
fn the_equations_on_a_cone_hold() -> Result<()> {
    for [p, q] in [[3, 7], [1, 2], [5, 17], [11, 12], [55, 89]] {
        let lesson = Lesson::new(Cone::standard(p, q)?, Decomposition::Regular, 2)?;
        assert!(compare_sides(&lesson, [p, q]) >= 9, "({p}, {q})");
    }
    Ok(())
}

#[test]
fn the_equations_on_a_polygon_hold() -> Result<()> {
    for (vertices, least) in [
        (["0,0", "7,0", "2,5"], 4),
        (["1/2,-1/3", "7,1/5", "2,11/2"], 2),
    ] {
        let points = vertices.map(|vertex| {
            vertex
                .split(',')
                .map(|entry| entry.parse().unwrap())
                .collect()
        });
        assert!(compare_sides(&Lesson::on_polygon(points.into(), false)?, [7, 5]) >= least);
    }
    Ok(())
}

#[test]
fn a_nonsingular_cone_overshoots_nothing() -> Result<()> {
    let text = Lesson::new(Cone::standard(0, 1)?, Decomposition::Regular, 2)?
        .render(Format::Text)
        .unwrap();
    assert!(
        ["overshoot", "1xy", "0a"]
            .iter()
            .all(|wrong| !text.contains(wrong)),
        "{text}"
    );
    Ok(())
}

#[test]
fn the_largest_page_is_under_two_megabytes_and_says_what_it_leaves_out() {
    let cone = Cone::standard(
        BigInt::from(3).pow(2094),
        BigInt::from(10).pow(MAX_DIGITS) - 3,
    )
    .unwrap();
    let page = Lesson::new(cone, Decomposition::Regular, MAX_DEGREE)
        .unwrap()
        .html();
    assert!(page.len() < 2_000_000, "{} bytes", page.len());
    assert!(page.contains("This lesson leaves out") && page.contains("shortened"));
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(48))]

    /// It fails unless the corners add up to the count and to Pick's terms, and the triangle gives the law.
    #[test]
    fn every_polygon_has_a_lesson(points in prop::collection::vec(prop::array::uniform2(-9..9i64), 3..7), scale in prop::sample::select(&[1i64, 1 << 40]), denominator in 1..4i64) {
        let points = points.iter().map(|&[x, y]| [x * scale, y].map(|n| BigRational::new(n.into(), denominator.into())).to_vec());
        match Lesson::on_polygon(points.collect(), false) {
            Ok(lesson) => prop_assert!(!lesson.render(Format::Text)?.contains('$') && !lesson.html().contains("NaN")),
            Err(error) => prop_assert!(error.to_string().contains("one line"), "{}", error),
        }
    }

    /// `Lesson::new` fails if a pole survives a step, or the steps do not arrive at the series.
    #[test]
    fn every_cone_has_a_lesson(numbers in prop::array::uniform4(-9..9i64), scale in prop::sample::select(&[1i64, 7, 1 << 40])) {
        let [a, b, c, d] = numbers.map(BigInt::from);
        let Ok(cone) = crate::cone_input::ConeInput::Rays([[a, b], [c * scale + 1, d * scale]].map(|ray| ray.map(Into::into).into()).into()).plane(|_| Ok(())) else { return Ok(()) };
        for kind in KINDS {
            let lesson = Lesson::new(cone.clone(), kind, 3)?;
            let (text, drawn) = (lesson.render(Format::Text)?, lesson.html() + &lesson.svg());
            prop_assert!(!text.contains(['$', '{', '}']), "{}", text);
            prop_assert!(!drawn.contains("NaN") && !drawn.contains("inf "));
        }
    }
}
