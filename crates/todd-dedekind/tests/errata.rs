//! The paper's computable errata on continued fractions, the cocycle and the table; see docs/errata.md.
#![allow(clippy::unwrap_used)]

use todd_dedekind::formulas::{defining_sum, higher_hickerson};
use todd_dedekind::{BigInt, BigRational};
use todd_series::{Cone, Decomposition, series_by_definition};

const PAIRS: [(i64, i64); 5] = [(3, 7), (2, 5), (5, 13), (7, 19), (11, 30)];

/// (qₖ, Dₖ) at two values of k.
type Entry = fn([i64; 2], [i64; 2]) -> i64;

/// Σ_{k=−1}^{n−1} (−1)ᵏ⁺¹·first(k, k+1)/a + Σ_{k=0}^{n−1} (−1)ᵏ·aₖ₊₁·second(k−1, k+1)/b.
fn table_entry(p: i64, q: i64, (a, first): (i64, Entry), (b, second): (i64, Entry)) -> BigRational {
    let cone = Cone::standard(p, q).unwrap();
    let small = |n: &BigInt| i64::try_from(n).unwrap();
    let rays = cone.decomposition_rays(Decomposition::Regular);
    let forms: Vec<_> = rays
        .map(|v| [small(v.y()), p * small(v.y()) - q * small(v.x())])
        .collect();
    let signs = || [1, -1].into_iter().cycle();
    let one: i64 = forms
        .windows(2)
        .zip(signs())
        .map(|(w, sign)| sign * first(w[0], w[1]))
        .sum();
    let steps = forms.windows(3).zip(signs()).zip(cone.continued_fraction());
    let two: i64 = steps
        .map(|((w, sign), quotient)| sign * small(&quotient) * second(w[0], w[2]))
        .sum();
    BigRational::new(one.into(), a.into()) + BigRational::new(two.into(), b.into())
}

/// sᴵ from the defining sum: (s + δ)·qᴺ⁻² − sᴿ/q. For these indices δ is 0.
fn integral(i: u32, j: u32, p: i64, q: i64) -> BigRational {
    let (fractional, big_q) = (
        higher_hickerson(i, j, p, q).unwrap().fractional().clone(),
        BigInt::from(q),
    );
    defining_sum(i, j, p, q).unwrap() * big_q.pow(i + j - 2) - fractional / big_q
}

fn quartic(a: i64, b: i64) -> i64 {
    a.pow(4) + a.pow(3) * b + a * a * b * b + a * b.pow(3) + b.pow(4)
}

fn first_42([a, c]: [i64; 2], [b, d]: [i64; 2]) -> i64 {
    d * a.pow(3) + 3 * c * a * a * b + 3 * d * a * b * b + c * b.pow(3)
}

fn second_42([a, c]: [i64; 2], [b, d]: [i64; 2]) -> i64 {
    (4 * c + d) * a.pow(3)
        + (3 * c + 2 * d) * a * a * b
        + (2 * c + 3 * d) * a * b * b
        + (c + 4 * d) * b.pow(3)
}

fn second_33([a, c]: [i64; 2], [b, d]: [i64; 2]) -> i64 {
    (6 * c * c + 3 * c * d + d * d) * a * a
        + (3 * c * c + 4 * c * d + 3 * d * d) * a * b
        + (c * c + 3 * c * d + 6 * d * d) * b * b
}

#[test]
fn six_table_entries_are_right_as_printed() {
    type Scaled = (i64, Entry);
    let entries: [(u32, u32, Scaled, Scaled); 6] = [
        (
            3,
            1,
            (-24, |[a, _], [b, _]| a * b),
            (-120, |[a, _], [b, _]| a * a + a * b + b * b),
        ),
        (
            1,
            3,
            (-24, |[_, c], [_, d]| c * d),
            (-120, |[_, c], [_, d]| c * c + c * d + d * d),
        ),
        (
            5,
            1,
            (72, |[a, _], [b, _]| a * b * (a * a + b * b)),
            (252, |[a, _], [b, _]| quartic(a, b)),
        ),
        (4, 2, (180, first_42), (630, second_42)),
        (
            3,
            3,
            (80, |[a, c], [b, d]| {
                c * d * (a * a + b * b) + a * b * (c * c + d * d)
            }),
            (840, second_33),
        ),
        (
            2,
            4,
            (180, |[a, c], [b, d]| first_42([c, a], [d, b])),
            (630, |[a, c], [b, d]| second_42([c, a], [d, b])),
        ),
    ];
    for (i, j, first, second) in entries {
        for (p, q) in PAIRS {
            assert_eq!(
                table_entry(p, q, first, second),
                integral(i, j, p, q),
                "{i},{j} at {p}/{q}"
            );
        }
    }
}

#[test]
fn erratum_table_entry_2_2_has_the_wrong_sign() {
    let first: Entry = |[a, c], [b, d]| d * a + c * b;
    let second: Entry = |[a, c], [b, d]| b * (c + 2 * d) + a * (2 * c + d);
    for (p, q) in PAIRS {
        assert_eq!(
            table_entry(p, q, (-36, first), (-180, second)),
            integral(2, 2, p, q)
        );
    }
    assert_ne!(
        table_entry(3, 7, (36, first), (-180, second)),
        integral(2, 2, 3, 7)
    );
}

#[test]
fn erratum_table_entry_1_5_has_a_stray_factor_q() {
    for (p, q) in PAIRS {
        let right = table_entry(
            p,
            q,
            (72, |[_, c], [_, d]| c * d * (c * c + d * d)),
            (252, |[_, c], [_, d]| quartic(c, d)),
        );
        assert_eq!(right, integral(1, 5, p, q));
    }
    let printed = table_entry(
        3,
        7,
        (72, |[_, c], [_, d]| 7 * c * d * (c * c + d * d)),
        (252, |[_, c], [_, d]| 7 * quartic(c, d)),
    );
    assert_eq!(
        [printed, integral(1, 5, 3, 7)].map(|value| value.to_string()),
        ["1201/36", "1201/252"]
    );
}

#[test]
fn erratum_the_matrix_product_gives_q_before_p() {
    for (p, q) in PAIRS {
        let cone = Cone::standard(p, q).unwrap();
        let quotients = cone.continued_fraction();
        // The engine's k-th ray is (pₖ, qₖ), and the paper's product of k matrices is said to give it.
        for (k, ray) in cone
            .decomposition_rays(Decomposition::Regular)
            .skip(1)
            .enumerate()
        {
            let start = (BigInt::from(1), BigInt::from(0));
            let column = quotients[..k]
                .iter()
                .rev()
                .fold(start, |(x, y), a| (a * &x + y, x));
            assert_eq!(
                column,
                (ray.y().clone(), ray.x().clone()),
                "{p}/{q}, k = {k}"
            );
        }
    }
}

#[test]
fn erratum_the_cocycle_sum_runs_up_to_n_minus_1() {
    let cone = Cone::standard(3, 7).unwrap();
    let terms: Vec<_> = cone
        .pieces(Decomposition::Regular)
        .map(|piece| piece.contribution(2).unwrap())
        .collect();
    let printed = terms[0].plus(&terms[1]).unwrap();
    assert!(
        printed
            .to_power_series()
            .unwrap_err()
            .to_string()
            .contains("pole")
    );
    assert_eq!(
        printed.plus(&terms[2]).unwrap().to_power_series(),
        series_by_definition(&cone, 2)
    );
}
