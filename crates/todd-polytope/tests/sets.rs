//! Sets, formulas, fans and series, held against plain loops.

#![allow(clippy::unwrap_used)]

use itertools::Itertools;
use proptest::prelude::*;
use todd_poly::Expression;
use todd_poly::evaluation::Evaluator;
use todd_polytope::{
    BigInt, BigRational, Counter, ErrorKind, Fan, IntegerSet, Method, Piecewise, Polytope,
    PolytopeFile,
};

fn value(formula: &Expression, point: &[(&str, i64)]) -> BigRational {
    let mut evaluator = Evaluator::new(1.0);
    evaluator.scope = point
        .iter()
        .map(|&(name, value)| (name, value.into()))
        .collect();
    evaluator.rational(formula, "the formula").unwrap().into()
}

fn whole(n: i64) -> BigRational {
    BigInt::from(n).into()
}

fn vectors(rows: &[&[i64]]) -> Vec<Vec<BigInt>> {
    rows.iter()
        .map(|row| row.iter().map(|&entry| entry.into()).collect())
        .collect()
}

fn linear() -> impl Strategy<Value = String> {
    [-2i64..3, -2..3, -1..2, -1..2, -3..4]
        .prop_map(|[a, b, c, d, e]| format!("({a}*x + {b}*y + {c}*n + {d}*m + {e})"))
}

fn condition() -> impl Strategy<Value = String> {
    let leaf = (linear(), linear(), 0..8).prop_map(|(e, f, kind)| match kind {
        0 => format!("{e} == 0"),
        1 => format!("{e} != 0"),
        2 => format!("{e} % 3 == 1"),
        3 => format!("abs({e}) <= {f}"),
        4 => format!("floor({e}/2) > min({f}, 1)"),
        5 => format!("{e}/2 < {f}/3"),
        _ => format!("{e} >= 0"),
    });
    (prop::array::uniform2(leaf), 0..3).prop_map(|([a, b], kind)| {
        [
            format!("{a} && {b}"),
            format!("({a} || {b})"),
            format!("!({a} && {b})"),
        ][kind as usize]
            .clone()
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 10, rng_seed: prop::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_formula_is_the_loop(condition in condition(), weight in prop::sample::select(&["1", "1", "x*y + n", "floor(x/2)", "abs(y)"][..])) {
        let text = format!("-m <= 2*x <= n && -1 <= y <= n && {condition}");
        let (set, weight) = (IntegerSet::from_conditions(&[&text])?.with_parameters(&["n", "m"])?, weight.parse()?);
        let formula = set.formula(&weight)?;
        let by_loops: Expression = format!("sum(x=-4,4, sum(y=-1,8, if({text}, {weight}, 0)))").parse()?;
        for (n, m) in (-2..8).cartesian_product(-3..8) {
            prop_assert_eq!(formula.at(&[n.into(), m.into()])?, value(&by_loops, &[("n", n), ("m", m)]), "n = {}, m = {}", n, m);
        }
        let fixed = set.at("n", 7.into())?.at("m", 5.into())?;
        prop_assert_eq!(fixed.sum(&weight, Method::Auto)?, value(&by_loops, &[("n", 7), ("m", 5)]));
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, rng_seed: prop::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_bound_variable_is_projected_away([a, b, c, d, e] in [1i64..5, -4..5, 2..5, -3..4, 0..3], is_negated: bool) {
        let body = format!("0 <= i <= n && -2 <= j <= 3 && 0 <= {a}*i + {b}*j - x <= {e} && {c}*i >= {d}*j");
        let text = format!("-9 <= x <= 20 && {}(exists i, j : {body})", if is_negated { "!" } else { "" });
        let formula = IntegerSet::from_conditions(&[text])?.with_parameters(&["n"])?.formula(&"x + 10".parse()?)?;
        let relation = if is_negated { "==" } else { ">" };
        let by_loops: Expression = format!("sum(x=-9,20, (x + 10)*(sum(i=0,5, sum(j=-2,3, {body})) {relation} 0))").parse()?;
        for n in -1..6 {
            prop_assert_eq!(formula.at(&[n.into()])?, value(&by_loops, &[("n", n)]), "n = {}", n);
        }
    }

    #[test]
    fn the_search_is_the_list(rows in prop::collection::vec([-6i64..9, -3..4, -3..4, -3..4, -3..4], 0..5), equations in 0..2usize) {
        let row = |(k, [b, p, q, r, s]): (usize, &[i64; 5])| format!("{b} + {p}*w + {q}*x + {r}*y + {s}*z {} 0", if k < equations { "==" } else { ">=" });
        let conditions = rows.iter().enumerate().map(row).chain(["-2 <= w,x,y,z && w + x + y + z <= 5".into()]).collect_vec();
        let polytope = Polytope::from_conditions(&conditions)?;
        for weight in ["1", "w*x^2/3 - z"] {
            let by = |method| Counter::new().with_weight(weight.parse().unwrap()).with_method(method).count_and_check(&polytope).map(|(sum, _)| sum);
            prop_assert_eq!(by(Method::Search)?, by(Method::List)?);
        }
    }

    #[test]
    fn series_sums_and_generating_functions_agree_with_counts([a, b, c] in [1i64..5, 1..5, -3..4], is_strict: bool) {
        let relation = if is_strict { "<" } else { "<=" };
        let polytope = Polytope::from_conditions(&[format!("0 {relation} x && y >= 0 && {a}*x + {b}*y {relation} 3 && 2*y <= {c}*x + 1")])?;
        for weight in ["1", "x*y + 1"] {
            let series = polytope.ehrhart_of(&weight.parse()?)?.series()?;
            let mut values = series.numerator().iter().cloned().chain(std::iter::repeat(whole(0))).take(12).collect_vec();
            for (d, t) in series.denominator().iter().flat_map(|&d| (d as usize..12).map(move |t| (d as usize, t))) {
                values[t] = &values[t] + &values[t - d];
            }
            for t in 1..12 {
                prop_assert_eq!(&values[t as usize], &Counter::new().with_weight(weight.parse()?).with_dilation(whole(t)).count(&polytope)?);
            }
            polytope.check_integral(&weight.parse()?, &polytope.integral(&weight.parse()?)?)?;
        }
        let by_loops = format!("sum(i=0,3, sum(j=0,3, if(0 {relation} i && {a}*i + {b}*j {relation} 3 && 2*j <= {c}*i + 1, 2^i*7^j, 0)))");
        prop_assert_eq!(value(&polytope.checked_generating_function()?.formula(), &[("x", 2), ("y", 7)]), value(&by_loops.parse()?, &[]));
    }
}

#[test]
fn the_boxes_of_a_triangulation_give_the_series_of_partitions() {
    let partitions = Polytope::from_conditions(&[
        "a >= b >= c >= d >= e >= f >= g >= 0 && a + b + c + d + e + f + g == 1",
    ])
    .unwrap();
    let ehrhart = partitions.ehrhart().unwrap();
    ehrhart.check(&partitions).unwrap();
    let series = ehrhart.series().unwrap();
    assert_eq!(
        (series.numerator(), series.denominator()),
        (&[whole(1)][..], &[1, 2, 3, 4, 5, 6, 7][..])
    );
    let cut_cube =
        Polytope::from_conditions(&["0 <= a,b,c,d,e <= 1 && 2*a + b + c + d + 2*e <= 3"]).unwrap();
    cut_cube.ehrhart().unwrap().check(&cut_cube).unwrap();
}

#[test]
fn cases_that_agree_are_one_and_an_infinite_set_says_where() {
    let formula = |text: &str| {
        IntegerSet::from_conditions(&[text])
            .unwrap()
            .formula(&"1".parse().unwrap())
            .unwrap()
    };
    let square = formula("[n] -> { [i, j] : 0 <= i, j < n and (i < j or j <= i) }");
    assert_eq!(
        square
            .cases()
            .iter()
            .map(|case| format!("{}: {}", case.condition(), case.value()))
            .join("; "),
        "n >= 1: n^2"
    );
    assert_eq!(
        formula("[n] -> { [2i, i] : 0 <= i < n; [i, 0] : i = 0 or i = 1 }")
            .at(&[5.into()])
            .unwrap(),
        whole(6)
    );
    let ray = formula("[n] -> { [x] : x >= 0 and n mod 2 = 0; [x] : x = n }");
    assert_eq!(ray.at(&[3.into()]).unwrap(), whole(1));
    assert_eq!(ray.infinite().unwrap().as_condition(), "n % 2 == 0");
}

#[test]
fn the_check_fails_on_the_formula_of_another_set() {
    let set = |text: &str| {
        IntegerSet::from_conditions(&[text])
            .unwrap()
            .with_parameters(&["n"])
            .unwrap()
    };
    let (weight, right) = ("1".parse().unwrap(), set("0 <= 3*i <= n"));
    assert!(
        right
            .check(&weight, &right.formula(&weight).unwrap())
            .is_ok()
    );
    assert_eq!(
        set("0 <= 3*i < n")
            .check(&weight, &right.formula(&weight).unwrap())
            .unwrap_err()
            .kind(),
        ErrorKind::Mismatch
    );
}

#[test]
fn closed_sums_have_the_values_of_their_terms() {
    for text in [
        "sum(i=1,n,sum(j=i,m,i*j))",
        "sum(k=m,n,floor((2*k + 1)/3)*k)/n",
        "sum(k=1,n,(-1)^k*max(k,m))",
        "sum(k=1,n,k*(3*k % n))",
        "sum(k=-n,m,saw(k/4)*sign(k))",
        "sum(k=0,n,binomial(k,2)*(k % -3))",
    ] {
        let expression: Expression = text.parse().unwrap();
        let closed = Piecewise::of_expression(&expression, &["m >= 1".parse().unwrap()]).unwrap();
        for (m, n) in (1..7).cartesian_product(1..14) {
            assert_eq!(
                closed.at(&[m.into(), n.into()]).unwrap(),
                value(&expression, &[("m", m), ("n", n)]),
                "{text} at {m}, {n}"
            );
        }
    }
    for text in [
        "sum(k=0,n,k/k)",
        "sum(k=1,n,1/k)",
        "sum(k=1,n,floor(k^2/2))",
        "sum(k=1,n,k/(n - 3))",
    ] {
        assert!(
            Piecewise::of_expression(&text.parse().unwrap(), &[]).is_err(),
            "{text}"
        );
    }
}

#[test]
fn a_file_of_polylib_has_its_constants_last_and_names_its_parameters() {
    let file = PolytopeFile::read(
        "# 0 <= i <= N\n2 4\n1 1 0 0  lower\n1 -1 1 0\n1 3\n1 1 -2\nN\nany text, polytope\n",
        false,
    )
    .unwrap();
    let set = IntegerSet::of_polytope(file.polytope())
        .unwrap()
        .with_parameters(file.parameters())
        .unwrap();
    let formula = set.formula(&"1".parse().unwrap()).unwrap();
    assert_eq!(
        (
            formula.cases()[0].condition().to_string(),
            formula.cases()[0].value().to_string()
        ),
        ("N >= 2".into(), "N + 1".into())
    );
    let both = "2 3\n0 1 0\n1 -1 5\n";
    assert!(PolytopeFile::read(both, false).unwrap().notes()[0].contains("PolyLib"));
    assert_eq!(
        Counter::new()
            .count(
                PolytopeFile::read(&format!("{both}0 2"), false)
                    .unwrap()
                    .polytope()
            )
            .unwrap(),
        whole(1)
    );
}

#[test]
fn the_euler_characteristic_of_a_nef_divisor_counts_its_polytope() {
    let fan = Fan::of_weights(&[2, 3, 5, 7].map(Into::into)).unwrap();
    assert_eq!(fan.integral(&fan.todd_class().unwrap()).unwrap(), whole(1));
    let divisor = ["n", "1", "0", "0"].map(|entry| entry.parse().unwrap());
    let formula = fan.euler_formula(&divisor).unwrap();
    for n in -1..12 {
        let monomials = Polytope::from_conditions(&[format!(
            "a,b,c,d >= 0 && 2*a + 3*b + 5*c + 7*d == {}",
            2 * n + 3
        )])
        .unwrap();
        let count = Counter::new().count(&monomials).unwrap();
        assert_eq!(value(&formula, &[("n", n)]), count);
        assert_eq!(
            BigRational::from(
                fan.euler_characteristic(&[n, 1, 0, 0].map(Into::into))
                    .unwrap()
            ),
            count
        );
    }
    assert_eq!(
        fan.check_euler_formula(&divisor, &"n".parse().unwrap())
            .unwrap_err()
            .kind(),
        ErrorKind::Mismatch
    );
}

#[test]
fn the_fault_of_a_fan_is_named() {
    let square = vectors(&[&[1, 0], &[0, 1], &[-1, 0], &[0, -1], &[1, 1]]);
    let fault = |cones: &[&[usize]]| {
        Fan::new(
            square.clone(),
            cones.iter().map(|cone| cone.to_vec()).collect(),
        )
        .unwrap_err()
        .to_string()
    };
    assert!(fault(&[&[0, 4], &[4, 1], &[1, 2], &[2, 3]]).contains("gap"));
    assert!(fault(&[&[0, 4], &[0, 1], &[1, 2], &[2, 3], &[3, 0]]).contains("overlap"));
    assert!(fault(&[&[0, 4, 1], &[1, 2], &[2, 3], &[3, 0]]).contains("not simplicial"));
    assert!(fault(&[&[0, 1], &[1, 2], &[2, 3], &[3, 0]]).contains("ray 5 belongs to no cone"));
    let pentagram = vectors(&[&[1, 0], &[-1, 1], &[0, -1], &[1, 2], &[-2, -1]]);
    let twice_round = Fan::new(pentagram, (0..5).map(|k| vec![k, (k + 1) % 5]).collect());
    assert!(twice_round.unwrap_err().to_string().contains("overlap"));
    assert!(
        Fan::on_rays(vectors(&[&[1, 0], &[0, 1], &[-1, 0]]))
            .unwrap_err()
            .to_string()
            .contains("gap")
    );
}

#[test]
fn dice_need_no_vertices_and_an_entry_past_the_search_is_refused_by_it() {
    let names = (1..=20).map(|k| format!("x{k}")).collect_vec();
    let dice = Polytope::from_conditions(&[format!(
        "1 <= {} <= 6 && {} == 22",
        names.join(","),
        names.join(" + ")
    )])
    .unwrap();
    assert_eq!(Counter::new().count(&dice).unwrap(), whole(210));
    let by_search = |bound: i64| {
        Counter::new()
            .with_method(Method::Search)
            .count(&Polytope::from_conditions(&[format!("{bound} - 2 <= x <= {bound}")]).unwrap())
    };
    assert_eq!(by_search(1 << 27).unwrap(), whole(3));
    assert!(by_search((1 << 27) + 1).is_err());
}

#[test]
fn splinters_find_what_the_dark_shadow_misses() {
    let body = "j >= 0 && 2*i >= 3*j && 0 <= 3*i + 5*j - x <= 1";
    let set = IntegerSet::from_conditions(&[format!("exists i, j : {body}")]).unwrap();
    let by_loops = format!("sum(i=0,12, sum(j=0,8, {body})) > 0")
        .parse()
        .unwrap();
    for x in -3..30 {
        let count = set
            .clone()
            .at("x", x.into())
            .unwrap()
            .sum(&"1".parse().unwrap(), Method::Auto)
            .unwrap();
        assert_eq!(count, value(&by_loops, &[("x", x)]), "x = {x}");
    }
    let formula = set
        .with_parameters(&["x"])
        .unwrap()
        .formula(&"1".parse().unwrap())
        .unwrap();
    assert!((-3..30).all(|x| formula.at(&[x.into()]).unwrap() == value(&by_loops, &[("x", x)])));
}

#[test]
fn shards_of_the_search_add_up() {
    let dice = Polytope::from_conditions(&["1 <= a,b,c,d,e,f <= 6 && a + b + c + d + e + f == 21"])
        .unwrap();
    let counter = Counter::new().with_method(Method::Search);
    for parts in [1, 3, 50] {
        let shards = (1..=parts)
            .map(|k| counter.shard(&dice, k, parts).unwrap())
            .collect_vec();
        assert_eq!(todd_polytope::Shard::merge(&shards).unwrap(), whole(4332));
    }
}

#[test]
fn vertices_of_a_unit_cube_are_all_the_points_of_their_hull() {
    for (last, count) in [(4, 3), (5, 4)] {
        let points = vectors(&[&[0, 0, 3], &[1, 1, 3], &[0, 0, 3], &[1, 1, last]]);
        let hull = Polytope::from_vertices(points).unwrap();
        for method in [Method::Auto, Method::List] {
            assert_eq!(
                Counter::new().with_method(method).count(&hull).unwrap(),
                whole(count)
            );
        }
    }
}

#[test]
fn each_route_to_a_quasi_polynomial_agrees_with_counts() {
    let by_search = "0 <= a,b,c,d,e <= 1 && 2*a + 2*b + 2*c + 2*d + 2*e <= 5";
    let by_boxes = "0 <= a,b,c,d,e && 7*a + 11*b + 13*c + 2*d + e <= 1";
    let by_counts = "0 <= a,b,c,d && 7*a + 7*b + 7*c + 7*d <= 1000 && 7*a + 14*b - 21*c <= 99";
    for rows in [by_search, by_boxes, by_counts] {
        let polytope = Polytope::from_conditions(&[rows]).unwrap();
        polytope.ehrhart().unwrap().check(&polytope).unwrap();
    }
}
