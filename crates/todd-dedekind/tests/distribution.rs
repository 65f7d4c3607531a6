//! The residue formula, the sums over it, and shards.
#![allow(clippy::unwrap_used)]

use std::f64::consts::TAU;
use std::ops::RangeInclusive;

use itertools::Itertools;
use num_integer::Integer;
use todd_arith::Job;
use todd_dedekind::distribution::{ACCURACY, Distribution, Graph, Sweep};
use todd_dedekind::formulas::defining_sum;
use todd_dedekind::{BigInt, ErrorKind, generalized_sum};

fn sweep(i: u32, j: u32, range: RangeInclusive<u32>) -> Sweep {
    Sweep::new(Graph::new(i, j).unwrap(), range).unwrap()
}

#[test]
fn residues_agree_with_the_defining_sum_up_to_weight_14() {
    for (weight, i) in (2..=14)
        .step_by(2)
        .flat_map(|weight| (1..weight).map(move |i| (weight, i)))
    {
        let graph = Graph::new(i, weight - i).unwrap();
        assert_eq!(graph.points(0..=24).count(), 179);
        for point in graph.points(0..=24) {
            let (s, q) = (
                defining_sum(i, weight - i, point.p(), point.q()).unwrap(),
                BigInt::from(point.q()),
            );
            let scaled = s * graph.multiplier() * q.pow(weight - 1);
            assert!(
                scaled.is_integer() && scaled.numer().mod_floor(&q) == point.residue().into(),
                "{i} {point:?}"
            );
        }
    }
}

#[test]
fn residues_hold_at_the_largest_moduli() {
    let graph = Graph::new(3, 5).unwrap();
    for point in [u32::MAX, u32::MAX - 4, 1 << 31]
        .into_iter()
        .flat_map(|q| graph.points(q..=q).take(600).step_by(50))
    {
        let (s, q) = (
            generalized_sum(3, 5, point.p(), point.q()).unwrap(),
            BigInt::from(point.q()),
        );
        assert_eq!(
            (s * graph.multiplier() * q.pow(7)).numer().mod_floor(&q),
            point.residue().into()
        );
    }
}

#[test]
fn sweeps_agree_with_their_plain_twin_across_block_boundaries() {
    for (i, j) in [(1, 1), (2, 2), (1, 3), (5, 1), (2, 4)] {
        sweep(i, j, 2..=40)
            .with_grid(6)
            .unwrap()
            .run()
            .unwrap()
            .check()
            .unwrap();
        sweep(i, j, 1023..=1027).run().unwrap().check().unwrap();
    }
    sweep(2, 2, 1031..=1031)
        .with_modes(32)
        .unwrap()
        .run()
        .unwrap()
        .check()
        .unwrap();
}

#[test]
fn erratum_weyl_averages_are_exponential_sums_up_to_and_including_x() {
    for (i, j) in [(1, 1), (2, 2), (3, 1)] {
        let summary = sweep(i, j, 2..=31).run().unwrap().summary();
        let graph = Graph::new(i, j).unwrap();
        let sums = (2..=31)
            .map(|q| graph.exponential_sums(q, 2).unwrap())
            .collect_vec();
        for (k, weyl) in summary.weyl().iter().enumerate() {
            let average = |upto: usize| {
                sums[..upto].iter().map(|sums| sums[k].re()).sum::<f64>() / summary.pairs() as f64
            };
            assert!((average(30) - weyl.re()).abs() < ACCURACY);
            assert!(weyl.m() != [1, 0] || (average(29) - weyl.re()).abs() > 1e-3);
        }
    }
}

#[test]
fn weight_two_gives_kloosterman_sums() {
    for (q, sum) in (2..40).flat_map(|q| {
        Graph::new(1, 1)
            .unwrap()
            .exponential_sums(q, 2)
            .unwrap()
            .into_iter()
            .map(move |s| (q as i32, s))
    }) {
        let [m1, m2] = sum.m();
        let units = (1..q)
            .cartesian_product(1..q)
            .filter(|(x, y)| x * y % q == 1);
        let kloosterman: f64 = units
            .map(|(x, y)| (TAU * f64::from((m1 + m2) * x + m2 * y) / f64::from(q)).cos())
            .sum();
        assert!((sum.re() - kloosterman).abs() < 1e-11 && sum.im() == 0.0);
    }
}

#[test]
fn the_weil_bound_holds_wherever_it_is_given() {
    let mut given = 0;
    for ((i, j), q) in [(1, 1), (1, 3), (3, 1), (2, 2), (6, 6)]
        .into_iter()
        .cartesian_product((2..200).chain([691]))
    {
        for sum in Graph::new(i, j).unwrap().exponential_sums(q, 2).unwrap() {
            given += usize::from(sum.weil_bound().is_some());
            assert!(sum.weil_bound().is_none_or(
                |bound| sum.re().hypot(sum.im()) <= bound && (2..q).all(|d| q % d != 0)
            ));
        }
    }
    assert!(given > 3000);
    // 691 divides the numerator of B₁₂, so the poles vanish and nothing cancels.
    let sums = Graph::new(6, 6).unwrap().exponential_sums(691, 1).unwrap();
    assert!(
        sums.iter()
            .any(|sum| sum.weil_bound().is_none() && (sum.re() - 690.0).abs() < 1e-9)
    );
}

#[test]
fn the_discrepancy_is_that_of_the_points() {
    let points = Graph::new(1, 3).unwrap().points(2..=30).collect_vec();
    let boxes = (1..=5).cartesian_product(1..=5).map(|(a, b)| {
        let inside = points
            .iter()
            .filter(|point| 5 * point.p() < a * point.q() && 5 * point.residue() < b * point.q());
        (inside.count() as f64 / points.len() as f64 - f64::from(a * b) / 25.0).abs()
    });
    let found = sweep(1, 3, 2..=30)
        .with_grid(5)
        .unwrap()
        .run()
        .unwrap()
        .summary()
        .discrepancy();
    assert!((found - boxes.fold(0.0, f64::max)).abs() < 1e-15);
}

#[test]
fn threads_and_shards_change_no_bit() {
    let on = |threads| {
        Job::new()
            .threads(threads)
            .unwrap()
            .run(|| sweep(2, 4, 1..=333).run().unwrap())
    };
    let whole = on(1);
    assert_eq!(whole, on(5));
    let shards = [101..=333, 2..=2, 3..=49, 50..=100].map(|range| {
        serde_json::from_str(&serde_json::to_string(&sweep(2, 4, range).run().unwrap()).unwrap())
            .unwrap()
    });
    assert_eq!(Distribution::merge(shards).unwrap(), whole);
    assert_eq!(
        whole.decay()[5],
        sweep(2, 4, 2..=100).run().unwrap().summary()
    );
}

#[test]
fn shards_that_do_not_fit_are_refused() {
    let first = sweep(1, 1, 2..=20).run().unwrap();
    for (second, cause) in [
        (sweep(1, 1, 23..=30), "gap from q = 21 to 22"),
        (sweep(1, 1, 20..=30), "overlap"),
        (sweep(1, 3, 21..=30), "different settings"),
        (
            sweep(1, 1, 21..=30).with_modes(1).unwrap(),
            "different settings",
        ),
    ] {
        assert!(
            Distribution::merge([first.clone(), second.run().unwrap()])
                .unwrap_err()
                .to_string()
                .contains(cause)
        );
    }
    let stored = serde_json::to_string(&first).unwrap();
    for (from, to) in [
        ("[2,20]", "[2,21]"),
        ("\"cells\":\"0", "\"cells\":\"1"),
        ("\"cells\":\"0 ", "\"cells\":\""),
    ] {
        assert!(
            serde_json::from_str::<Distribution>(&stored.replacen(from, to, 1)).is_err(),
            "{to}"
        );
    }
    assert_eq!(
        sweep(1, 1, 2..=u32::MAX).run().unwrap_err().kind(),
        ErrorKind::Estimate
    );
}
