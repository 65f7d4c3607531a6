//! Ray classes against Hecke L-functions, and each way to them against the others.
#![allow(clippy::unwrap_used)]

use itertools::Itertools;
use proptest::prelude::*;
use todd_zeta::{Discriminant, ErrorKind, Ideal, Method, RayTable, Table};

#[test]
fn values_agree_with_hecke_l_functions() {
    let text = std::fs::read_to_string(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../../fixtures/rays.tsv"
    ))
    .unwrap();
    let rows = text
        .lines()
        .filter(|line| !line.starts_with('#'))
        .map(|line| line.split('\t').collect_vec())
        .collect_vec();
    assert!(rows.len() > 100);
    for group in rows.chunk_by(|a, b| a[..4] == b[..4] && a[7] == b[7]) {
        let number = |row: &[&str], k: usize| row[k].parse::<i32>().unwrap();
        let discriminant = Discriminant::new(number(&group[0], 0)).unwrap();
        let ideal = |row: &[&str], k: usize| {
            Ideal::new(
                number(row, k),
                number(row, k + 1),
                number(row, k + 2),
                &discriminant,
            )
            .unwrap()
        };
        let (modulus, at) = (ideal(&group[0], 1), [number(&group[0], 7)]);
        let all = RayTable::all(&modulus, &at, Method::Auto).unwrap();
        assert_eq!(all.rows().len(), group.len());
        for row in group {
            let one = RayTable::one(&modulus, &ideal(row, 4), &at, Method::Auto).unwrap();
            let (class, values) = one.rows().next().unwrap();
            assert_eq!(values[0].to_string(), row[8], "{row:?}");
            assert!(
                all.rows().contains(&(class, values))
                    && class.ideal().norm() <= ideal(row, 4).norm(),
                "{row:?}"
            );
        }
    }
}

#[test]
fn the_modulus_one_gives_the_narrow_classes() {
    let discriminant = Discriminant::new(316).unwrap();
    let rays = RayTable::all(
        &Ideal::of_integer(1, &discriminant).unwrap(),
        &[0, -1, -2],
        Method::Auto,
    )
    .unwrap();
    let narrow = Table::all(&discriminant, &[0, -1, -2], Method::Auto).unwrap();
    assert!(
        rays.rows()
            .map(|(class, values)| (class.form(), values))
            .eq(narrow.rows().map(|(class, values)| (class.form(), values)))
    );
}

#[test]
fn bad_moduli_are_refused() {
    let five = Discriminant::new(5).unwrap();
    let integer = |n: u32| Ideal::of_integer(n, &five).unwrap();
    assert_eq!(
        RayTable::all(&integer(1_000_001), &[0], Method::Auto)
            .unwrap_err()
            .kind(),
        ErrorKind::Limit
    );
    assert_eq!(
        RayTable::all(&integer(999_999), &[0], Method::Auto)
            .unwrap_err()
            .kind(),
        ErrorKind::Estimate
    );
    assert!(
        RayTable::one(&integer(6), &integer(2), &[0], Method::Auto)
            .unwrap_err()
            .to_string()
            .contains("not prime")
    );
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(60))]

    /// The orders run past the point at which the sums leave machine words.
    #[test]
    fn the_methods_agree_and_each_ideal_names_its_class(d in 5..300i64, n in 1..5i64, a in 1..14i64, s in -9..=0) {
        let Ok(discriminant) = Discriminant::new(d) else { return Ok(()) };
        let a = if discriminant.is_fundamental() == Some(true) { a } else { 1 };
        let Some(modulus) = (0..2 * a).find_map(|b| Ideal::new(n, a, b, &discriminant).ok()) else { return Ok(()) };
        let table = RayTable::all(&modulus, &[s], Method::Cycle)?;
        prop_assert_eq!(Some(table.check()?), discriminant.is_fundamental());
        for row @ (class, _) in table.rows().take(8) {
            let one = RayTable::one(&modulus, class.ideal(), &[s], Method::Cycle)?;
            prop_assert_eq!(one.rows().next(), Some(row));
        }
    }
}
