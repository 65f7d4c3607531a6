//! Classes and values against Hecke L-functions, and against the plain cycle of forms with b > a + c.
#![allow(clippy::unwrap_used)]

use std::collections::BTreeSet;

use itertools::Itertools;
use num_integer::Integer;
use proptest::prelude::*;
use todd_zeta::Method::{Cycle, Meyer, Siegel};
use todd_zeta::{BigInt, BigRational, Discriminant, ErrorKind, Form, Table, TotalWitness};

fn form([a, b, c]: [i64; 3]) -> Form {
    Form::new(a, b, c).unwrap()
}

/// The cycle of a form with b > a + c, one m = ⌈(b + √D)/2a⌉ at a time.
fn plain_cycle(start: [i64; 3]) -> Vec<([i64; 3], i64)> {
    let root = (start[1] * start[1] - 4 * start[0] * start[2]).isqrt();
    let with_quotient = |[a, b, c]: [i64; 3]| ([a, b, c], (b + root) / (2 * a) + 1);
    let next = |&([a, b, c], m): &([i64; 3], i64)| {
        Some([a * m * m - b * m + c, 2 * a * m - b, a])
            .filter(|&next| next != start)
            .map(with_quotient)
    };
    std::iter::successors(Some(with_quotient(start)), next).collect()
}

fn plain_value(start: [i64; 3], n: usize) -> BigRational {
    let b_over = |k: usize| todd_arith::bernoulli(k as u32).unwrap() / BigInt::from(k);
    let mut total = BigRational::default();
    for ([a, b, c], m) in plain_cycle(start) {
        let mut d = vec![BigInt::from(1)];
        for _ in 0..n {
            let at = |k: usize, below| {
                k.checked_sub(below)
                    .and_then(|k| d.get(k).cloned())
                    .unwrap_or_default()
            };
            d = (0..d.len() + 2)
                .map(|k| at(k, 0) * c - at(k, 1) * b + at(k, 2) * a)
                .collect();
        }
        for (k, d) in d.into_iter().enumerate() {
            let first = b_over(2 * n + 2) * BigInt::from(m).pow(k as u32 + 1) / BigInt::from(k + 1);
            total += (first - b_over(k + 1) * b_over(2 * n + 1 - k)) * d;
        }
    }
    total
}

#[test]
fn golden_values_from_hecke_l_functions() {
    let text = std::fs::read_to_string(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../../fixtures/zeta.tsv"
    ))
    .unwrap();
    let rows = text
        .lines()
        .skip(1)
        .map(|line| line.split('\t').collect_vec())
        .collect_vec();
    assert!(rows.len() > 100);
    for (key, rows) in &rows.iter().chunk_by(|row| (row[0], row[4])) {
        let (d, s) = (key.0.parse::<i64>().unwrap(), key.1.parse().unwrap());
        let class = |row: &[&str]| {
            form([1, 2, 3].map(|k| row[k].parse().unwrap()))
                .class()
                .unwrap()
        };
        let expected = rows
            .map(|row| (class(row), row[5].to_owned()))
            .sorted()
            .collect_vec();
        for method in [Cycle, Meyer, Siegel] {
            let table = Table::all(&Discriminant::new(d).unwrap(), &[s], method).unwrap();
            assert_eq!(
                table
                    .rows()
                    .map(|(class, v)| (class.clone(), v[0].to_string()))
                    .collect_vec(),
                expected
            );
        }
    }
    let classes = Discriminant::new(316).unwrap().classes().unwrap();
    assert_eq!((classes.len(), classes[0].unit_norm()), (6, 1));
}

#[test]
fn classes_names_and_values_agree_with_the_plain_cycle() {
    for (d, discriminant) in (5..330i64).filter_map(|d| Some((d, Discriminant::new(d).ok()?))) {
        let forms = (d.isqrt() + 1..=d / 2 + 1)
            .flat_map(|b| (1..b).map(move |a| [a, b, (b * b - d) / (4 * a)]));
        let forms =
            forms.filter(|[a, b, c]| b * b - 4 * a * c == d && a + c < *b && a.gcd(b).gcd(c) == 1);
        let names: BTreeSet<_> = forms
            .map(|f| plain_cycle(f).into_iter().min().unwrap().0)
            .collect();
        let table = Table::all(&discriminant, &[0, -1, -2, -3], Cycle).unwrap();
        assert_eq!(table.classes().len(), names.len(), "D = {d}");
        for ((class, values), name) in table.rows().zip(names) {
            assert_eq!(class.form(), &form(name));
            assert_eq!(values, (0..4).map(|n| plain_value(name, n)).collect_vec());
        }
        let is_fundamental = !(2..d).any(|f| d % (f * f) == 0 && d / (f * f) % 4 < 2);
        assert_eq!(discriminant.is_fundamental(), Some(is_fundamental));
        assert_eq!(
            table.check().unwrap().len(),
            if is_fundamental { 4 } else { 0 }
        );
    }
}

#[test]
fn units_are_the_least_solutions_of_pell() {
    for (d, discriminant) in (5..90i64).filter_map(|d| Some((d, Discriminant::new(d).ok()?))) {
        let solutions = (1..).flat_map(|u: i64| [-4, 4].map(|n| ((d * u * u + n).isqrt(), u, n)));
        let (t, u, norm) = solutions
            .into_iter()
            .find(|(t, u, n)| t * t == d * u * u + n)
            .unwrap();
        for class in discriminant.classes().unwrap() {
            let (unit, positive) = (
                class.fundamental_unit().unwrap(),
                class.totally_positive_unit().unwrap(),
            );
            assert_eq!(
                (unit.t(), unit.u(), class.unit_norm()),
                (&t.into(), &u.into(), norm as i32 / 4)
            );
            assert_eq!(positive.t(), &if norm < 0 { t * t + 2 } else { t }.into());
        }
    }
}

#[test]
fn methods_agree_where_words_end_and_units_are_long() {
    let table = Table::all(
        &Discriminant::new(60060).unwrap(),
        &(-9..=0).collect_vec(),
        Cycle,
    )
    .unwrap();
    assert_eq!(
        (table.classes().len(), table.check().unwrap()[0]),
        (32, TotalWitness::BernoulliNumbers)
    );
    let table = Table::all(
        &Discriminant::of_field(20_000_059).unwrap(),
        &[-1, -3, -5],
        Meyer,
    )
    .unwrap();
    assert!(table.classes()[0].fundamental_unit().unwrap().t().bits() > 3000);
    assert_eq!(
        table.check().unwrap()[1..],
        [TotalWitness::DivisorSums, TotalWitness::TooLarge]
    );

    let n: BigInt = (BigInt::from(1) << 100) + 1;
    let class = Form::new(1, 0, 1 - &n * &n).unwrap().class().unwrap();
    assert_eq!(
        class.zeta(0, Cycle).unwrap(),
        BigRational::new(n * 2 - 3, 12.into())
    );
    assert!(
        Table::one(class, &[0, -1, -4], Cycle)
            .unwrap()
            .check()
            .unwrap()
            .is_empty()
    );
}

proptest! {
    #[test]
    fn proper_equivalence_keeps_the_class(start in [-30..30i64, -30..30, -30..30], moves in prop::collection::vec(any::<i32>(), 0..9)) {
        let Ok(original) = Form::new(start[0], start[1], start[2]) else { return Ok(()) };
        let [a, b, c] = moves.iter().fold(original.coefficients().clone(), |[a, b, c], &k| {
            [&a * k * k + &b * k + c, -(&a * k * 2u8 + b), a]
        });
        let moved = Form::new(a.clone(), b.clone(), c.clone())?;
        prop_assert!(moved.reduced()?.is_reduced() && moved.is_equivalent(&original)?);
        prop_assert!(moved.class()?.reduced_forms().all(|(form, _)| form.is_reduced()));
        prop_assert_eq!(Form::new(-a, b, -c)?.is_equivalent(&original)?, original.class()?.unit_norm() == -1);
    }
}

#[test]
fn ideals_and_matrices_name_their_form() {
    assert_eq!(
        Form::from_ideal(2, 8, &Discriminant::new(40).unwrap()).unwrap(),
        form([2, 8, 3])
    );
    let mut matrix = [1, 0, 0, 1].map(BigInt::from);
    for k in 1..40 {
        let [p, q, r, s] = matrix;
        matrix = [&p * 2 + &q * 3, p + q * 2, &r * 2 + &s * 3, r + s * 2];
        assert_eq!(
            Form::from_matrix(matrix.clone()).unwrap(),
            (form([1, 0, -3]), k)
        );
        assert_eq!(
            Form::from_matrix(matrix.clone().map(|n| -n)).unwrap(),
            (form([1, 0, -3]), k)
        );
    }
}

#[test]
fn bad_and_hopeless_input_is_refused_with_the_reason() {
    let twelve = Discriminant::new(12).unwrap();
    for (error, reason) in [
        (Discriminant::new(7).unwrap_err(), "3 mod 4"),
        (Discriminant::new(16).unwrap_err(), "square"),
        (Discriminant::new(-23).unwrap_err(), "negative"),
        (
            Discriminant::of_field(12).unwrap_err(),
            "3 gives the same field",
        ),
        (
            Discriminant::of_field(2 * 1_000_003i64.pow(2)).unwrap_err(),
            "1000003^2",
        ),
        (Form::new(2, 0, -6).unwrap_err(), "(1, 0, -3)"),
        (Form::new(0, 1, 5).unwrap_err(), "square"),
        (Form::from_ideal(5, 0, &twelve).unwrap_err(), "not an ideal"),
        (
            Form::from_matrix([1, 1, 0, 1].map(BigInt::from)).unwrap_err(),
            "not hyperbolic",
        ),
        (
            Form::from_matrix([2, 1, 1, 0].map(BigInt::from)).unwrap_err(),
            "determinant -1",
        ),
        (Table::all(&twelve, &[2], Cycle).unwrap_err(), "positive"),
        (
            Table::all(&twelve, &[i32::MIN], Cycle).unwrap_err(),
            "limit",
        ),
        (
            Discriminant::new(BigInt::from(10).pow(60) + 1)
                .unwrap()
                .classes()
                .unwrap_err(),
            "10^16",
        ),
    ] {
        assert!(error.to_string().contains(reason), "{error}");
    }
    assert_eq!(
        Form::new(1, 1, -BigInt::from(7).pow(6001))
            .unwrap()
            .class()
            .unwrap_err()
            .kind(),
        ErrorKind::Estimate
    );
}
