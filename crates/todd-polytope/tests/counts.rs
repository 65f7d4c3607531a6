//! Every method, held against a plain search of a box.

#![allow(clippy::unwrap_used)]

use itertools::Itertools;
use proptest::collection::vec;
use proptest::prelude::*;
use todd_polytope::{BigInt, BigRational, Counter, ErrorKind, Method, Polytope, Shard};

const METHODS: [Method; 5] = [
    Method::Auto,
    Method::Cones,
    Method::Primal,
    Method::Dual,
    Method::List,
];

/// Each coordinate of a random polytope is at most this in size.
const REACH: i64 = 3;

/// Rows (b, a₁, …, aₙ).
#[derive(Clone, Debug)]
struct Rows {
    inequalities: Vec<Vec<i64>>,
    equations: Vec<Vec<i64>>,
}

fn whole(n: i64) -> BigRational {
    BigInt::from(n).into()
}

impl Rows {
    fn polytope(&self) -> Polytope {
        let exact = |rows: &[Vec<i64>]| {
            rows.iter()
                .map(|row| row.iter().copied().map(whole).collect_vec())
                .collect_vec()
        };
        Polytope::from_rows(exact(&self.inequalities), exact(&self.equations)).unwrap()
    }

    /// The lattice points of t times the polytope.
    fn points(&self, t: i64) -> Vec<Vec<i64>> {
        let value = |row: &[i64], point: &[i64]| {
            t * row[0] + row[1..].iter().zip(point).map(|(a, x)| a * x).sum::<i64>()
        };
        let all = (1..self.inequalities[0].len())
            .map(|_| -REACH * t..=REACH * t)
            .multi_cartesian_product();
        all.filter(|x| {
            self.inequalities.iter().all(|row| value(row, x) >= 0)
                && self.equations.iter().all(|row| value(row, x) == 0)
        })
        .collect()
    }
}

/// A box cut by some rows. Small entries make it often flat, empty or not simple.
fn rows(most_variables: usize, size: i64) -> impl Strategy<Value = Rows> {
    (1..=most_variables).prop_flat_map(move |n| {
        let row = move || {
            (-size..=3 * size, vec(-size..=size, n)).prop_map(|(b, a)| [vec![b], a].concat())
        };
        (vec(row(), 0..5), vec(row(), 0..2)).prop_map(move |(mut inequalities, equations)| {
            let side = |(k, sign): (usize, i64)| {
                (0..=n)
                    .map(|at| {
                        if at == 0 {
                            REACH
                        } else {
                            sign * i64::from(at == k)
                        }
                    })
                    .collect()
            };
            inequalities.extend((1..=n).cartesian_product([1, -1]).map(side));
            Rows {
                inequalities,
                equations,
            }
        })
    })
}

fn count(conditions: &str, counter: Counter) -> String {
    counter
        .count(&Polytope::from_conditions(&[conditions]).unwrap())
        .unwrap()
        .to_string()
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn counts_and_sums_are_those_of_the_points(rows in prop_oneof![rows(4, 2), rows(3, 40)], t in 1..3i64) {
        let (polytope, points) = (rows.polytope(), rows.points(t));
        let last = polytope.variables().last().unwrap().clone();
        let sum: i64 = points.iter().map(|x| 3 * x[0] * x[0] * x[x.len() - 1] - x[0] + 2).sum();
        for method in METHODS {
            let counter = Counter::new().with_method(method).with_dilation(whole(t));
            prop_assert_eq!(counter.count_and_check(&polytope)?.0, whole(points.len() as i64), "{:?}", method);
            let weighted = counter.with_weight(format!("(3*x1^2*{last} - x1 + 2)/7").parse()?);
            prop_assert_eq!(weighted.count(&polytope)?, whole(sum) / whole(7), "{:?}", method);
        }
    }

    /// A point is inside if each row that is 0 on it is 0 on every vertex.
    #[test]
    fn the_interior_leaves_out_the_proper_faces(rows in rows(3, 3)) {
        let polytope = rows.polytope();
        let vertices = polytope.vertices()?;
        let is_on = |row: &[i64], x: &[BigRational]| row[1..].iter().zip(x).map(|(&a, x)| whole(a) * x).sum::<BigRational>() == whole(-row[0]);
        let proper = rows.inequalities.iter().filter(|row| !vertices.iter().all(|vertex| is_on(row, vertex))).collect_vec();
        let inside = rows.points(1).into_iter().filter(|x| !proper.iter().any(|row| is_on(row, &x.iter().copied().map(whole).collect_vec())));
        let sum = whole(inside.map(|x| x[0].pow(3) + 1).sum());
        for method in METHODS {
            let counter = Counter::new().with_method(method).with_interior(true).with_weight("x1^3 + 1".parse()?);
            prop_assert_eq!(&counter.count(&polytope)?, &sum, "{:?}", method);
        }
    }

    #[test]
    fn the_hull_of_its_vertices_and_points_has_the_same_points(rows in rows(4, 3)) {
        let points = rows.points(1);
        let mut given = rows.polytope().vertices()?;
        given.extend(points.iter().step_by(7).map(|x| x.iter().copied().map(whole).collect()));
        if !given.is_empty() {
            let hull = Polytope::from_vertices(given)?;
            prop_assert_eq!(Counter::new().with_method(Method::Cones).count(&hull)?, whole(points.len() as i64));
        }
    }

    #[test]
    fn the_quasi_polynomial_counts_each_dilation(rows in prop_oneof![rows(2, 5), rows(3, 1)]) {
        let ehrhart = rows.polytope().ehrhart()?;
        for t in 1..6 {
            prop_assert_eq!(ehrhart.at(&t.into())?, whole(rows.points(t).len() as i64));
        }
        if let Some(all) = ehrhart.constituents() {
            let repeats_after = |period: usize| all.len() % period == 0 && all[period..] == all[..all.len() - period];
            prop_assert!(!(1..all.len()).any(repeats_after));
        }
    }

    #[test]
    fn shards_add_up(rows in rows(3, 40), parts in 1..5u64) {
        let shards: Vec<_> = (1..=parts).rev().map(|k| Counter::new().shard(&rows.polytope(), k, parts)).try_collect()?;
        prop_assert_eq!(Shard::merge(&shards)?, whole(rows.points(1).len() as i64));
    }
}

/// Long entries pass from big integers to words on the way down, on both sides.
#[test]
fn both_sides_agree_where_no_list_can() {
    let number = |k: u32| BigInt::from(3).pow(40 + k * k) % BigInt::from(10).pow(7);
    let simplex =
        Polytope::from_vertices((0..4).map(|k| (0..3).map(move |j| number(3 * k + j)))).unwrap();
    let counts = [Method::Primal, Method::Dual]
        .map(|method| Counter::new().with_method(method).count(&simplex).unwrap());
    assert_eq!(counts[0], counts[1]);

    // Pick's theorem: the area is (10⁴⁰ + 1)·3⁸⁰/2, and the slanted side has no lattice point inside.
    let (a, b) = (BigInt::from(10).pow(40) + 1, BigInt::from(3).pow(80));
    let triangle = Polytope::from_vertices([
        [0.into(), 0.into()],
        [BigInt::clone(&a), 0.into()],
        [0.into(), b.clone()],
    ])
    .unwrap();
    assert_eq!(
        Counter::new().count(&triangle).unwrap(),
        BigRational::from((&a * &b + a + b + 3) / 2)
    );
}

#[test]
fn a_product_is_counted_factor_by_factor() {
    let cube = (1..=20).map(|k| format!("0 <= x{k} <= 9")).join(" && ");
    assert_eq!(count(&cube, Counter::new()), format!("1{}", "0".repeat(20)));
    assert_eq!(
        count(&cube, Counter::new().with_weight("x1*x20".parse().unwrap())),
        format!("2025{}", "0".repeat(18))
    );
}

#[test]
fn strict_and_fractional_input() {
    assert_eq!(count("0 < x < y < 10", Counter::new()), "36");
    assert_eq!(
        count("2*x + 4*y = 7 && x >= 0 && y >= 0", Counter::new()),
        "0"
    );
    assert_eq!(
        count(
            "0 <= x <= 10",
            Counter::new().with_dilation(whole(7) / whole(4))
        ),
        "18"
    );
    assert_eq!(
        count("3 <= x <= 10", Counter::new().with_dilation(whole(0))),
        "1"
    );
}

#[test]
fn what_is_no_polytope_is_named() {
    let error = |conditions: &str| {
        Polytope::from_conditions(&[conditions])
            .and_then(|set| Counter::new().count(&set))
            .unwrap_err()
    };
    assert!(
        error("0 <= x - y <= 3 && x >= 0")
            .to_string()
            .contains("(x, y) = (1, 1)")
    );
    assert!(error("x*y <= 3").to_string().contains("not a linear"));
    assert_eq!(
        error(&(0..201).map(|k| format!("x{k} = 0")).join(" && ")).kind(),
        ErrorKind::Limit
    );
}

#[test]
fn lattice_polytopes_have_an_h_star_vector() {
    let octahedron = (0..3)
        .cartesian_product([1, -1])
        .map(|(k, sign)| (0..3).map(move |j| whole(sign * i64::from(j == k))));
    let ehrhart = Polytope::from_vertices(octahedron)
        .unwrap()
        .ehrhart()
        .unwrap();
    assert_eq!(ehrhart.h_star().unwrap(), [1, 3, 3, 1].map(BigInt::from));
    assert_eq!(ehrhart.volume().to_string(), "4/3");
}

#[test]
fn a_long_period_has_a_short_formula() {
    let triangle =
        Polytope::from_conditions(&["x >= 0 && y >= 0 && 1009*x + 1013*y <= 1"]).unwrap();
    let ehrhart = triangle.ehrhart().unwrap();
    assert_eq!(
        (ehrhart.period().to_string(), ehrhart.constituents()),
        ("1022117".into(), None)
    );
    assert!(ehrhart.formula().to_string().len() < 3000);
    let t = 123_456;
    assert_eq!(
        ehrhart.at(&t.into()).unwrap(),
        whole((0..=t / 1009).map(|x| (t - 1009 * x) / 1013 + 1).sum())
    );
}

#[test]
fn a_merge_refuses_what_is_not_one_whole() {
    let shard = |bound: u32, k: u64| {
        let triangle =
            Polytope::from_conditions(&[format!("x >= 0 && y >= 0 && 97*x + 35*y <= {bound}")])
                .unwrap();
        Counter::new().shard(&triangle, k, 2).unwrap()
    };
    for (shards, cause) in [
        (vec![shard(999, 2)], "1/2 is missing"),
        (vec![shard(999, 1); 2], "repeated"),
        (vec![shard(999, 1), shard(998, 2)], "another"),
    ] {
        assert!(
            Shard::merge(&shards)
                .unwrap_err()
                .to_string()
                .contains(cause),
            "{cause}"
        );
    }
}

/// Each row cuts off many vertices on the way, and each vertex lies on half of the rows.
#[test]
fn a_cross_polytope_by_its_facets() {
    let facets = (0..8)
        .map(|_| [1, -1])
        .multi_cartesian_product()
        .map(|signs| [vec![2], signs].concat())
        .collect();
    let polytope = Rows {
        inequalities: facets,
        equations: Vec::new(),
    }
    .polytope();
    assert_eq!(polytope.vertices().unwrap().len(), 16);
    assert_eq!(
        Counter::new().count(&polytope).unwrap(),
        whole(1 + 2 * 16 + 4 * 28)
    );
}

/// A cyclic polytope of dimension 4 with n vertices has n(n − 3)/2 facets, and so its dual has that many vertices.
#[test]
fn many_vertices_are_all_found() {
    let means = [1, 2, 3, 4].map(|e| (-20..=20i64).map(|t| t.pow(e)).sum::<i64>());
    let row = |t: i64| {
        [1].into_iter()
            .chain((1..=4).zip(means).map(|(e, mean)| 41 * t.pow(e) - mean))
            .collect()
    };
    let rows = Rows {
        inequalities: (0..41).map(|k| row(k * 17 % 41 - 20)).collect(),
        equations: Vec::new(),
    };
    assert_eq!(rows.polytope().vertices().unwrap().len(), 41 * 38 / 2);
}

#[test]
fn the_check_of_a_quasi_polynomial_fails_on_another_polytope() {
    let triangle = |side: u32| {
        Polytope::from_conditions(&[format!("x >= 0 && y >= 0 && {side}*x + 5*y <= 1")]).unwrap()
    };
    let ehrhart = triangle(3).ehrhart().unwrap();
    assert!(ehrhart.check(&triangle(3)).is_ok());
    assert_eq!(
        ehrhart.check(&triangle(4)).unwrap_err().kind(),
        ErrorKind::Mismatch
    );
}
