//! The rings of this crate: their axioms, and each operation against values at a point.

#![allow(clippy::unwrap_used)]

use num_traits::{One, Zero};
use proptest::prelude::*;
use todd_arith::rational::Exact;
use todd_poly::operators::broken_axiom;
use todd_poly::{BigRational, ErrorKind, Polynomial, Quotient};

fn polynomial() -> impl Strategy<Value = Polynomial> {
    let term = (-9..9, 1..4, 0..3u32, 0..3u32, 0..2u32)
        .prop_map(|(a, b, i, j, k)| format!("({a})/{b}*x^{i}*y^{j}*z10^{k}"));
    prop::collection::vec(term, 1..5).prop_map(|terms| terms.join("+").parse().unwrap())
}

fn quotient() -> impl Strategy<Value = Quotient> {
    (polynomial(), polynomial())
        .prop_filter_map("a denominator of 0", |(a, b)| Quotient::new(a, b).ok())
}

fn value(f: &Polynomial) -> BigRational {
    f.evaluate(
        &[("x", 3), ("y", -5), ("z10", 7)]
            .map(|(name, n)| (name, BigRational::new(n.into(), 2.into()))),
    )
    .unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(64))]

    #[test]
    fn the_ring_axioms_hold(
        fractions in prop::array::uniform3((-9..9, 1..9)),
        polynomials in prop::array::uniform3(polynomial()),
        quotients in prop::array::uniform3(quotient()),
    ) {
        prop_assert_eq!(broken_axiom(fractions.map(|(a, b)| Exact::new(a, b)), [Exact::zero(), Exact::one()], Exact::eq), None);
        prop_assert_eq!(broken_axiom(polynomials, [Polynomial::zero(), Polynomial::one()], Polynomial::eq), None);
        prop_assert_eq!(broken_axiom(quotients, [Quotient::zero(), Quotient::one()], Quotient::eq), None);
    }

    #[test]
    fn operations_commute_with_evaluation(a in polynomial(), b in polynomial()) {
        prop_assert_eq!(value(&(&a * &b - a.pow(3)?)), value(&a) * value(&b) - value(&a).pow(3));
        let at_b = a.coefficients_in("x").iter().map(|(&k, c)| value(c) * value(&b).pow(k as i32)).sum::<BigRational>();
        prop_assert_eq!(value(&a.substitute(&[("x", b.clone())])?), at_b);
        prop_assert_eq!(a.truncated_product(&b, &["x", "y"], 3)?, (&a * &b).truncated(&["x", "y"], 3));
        prop_assert_eq!(a.parts(&["y"]).into_values().sum::<Polynomial>(), a);
    }

    #[test]
    fn division_gcd_and_factors_undo_products(a in polynomial(), b in polynomial(), c in polynomial()) {
        prop_assume!(!b.is_zero() && c.degree() > 0);
        prop_assert_eq!((&a * &b).divide_exactly(&b)?, Some(a.clone()));
        prop_assert_eq!((&a * &c + Polynomial::one()).divide_exactly(&c)?, None);
        // a·b and a·b + 1 are coprime.
        prop_assert_eq!((&a * &b * &c).gcd(&((&a * &b + Polynomial::one()) * &c))?, c.primitive().1);
        let quotient = Quotient::new(&a * &c * &c, b)?;
        prop_assert_eq!(quotient.factored()?.to_quotient()?, quotient);
    }

    #[test]
    fn text_and_json_read_back(f in quotient()) {
        prop_assert_eq!(&f.to_string().parse::<Quotient>()?, &f);
        prop_assert_eq!(serde_json::from_str::<Quotient>(&serde_json::to_string(&f)?)?, f);
    }
}

#[test]
fn the_suite_catches_what_is_no_ring() {
    assert_eq!(
        broken_axiom([0.1, 0.2, 0.3], [0.0, 1.0], f64::eq),
        Some("+ associates")
    );
}

#[test]
fn hopeless_polynomials_are_refused() {
    for text in [
        "(a+b+c+d+e+f)^1000",
        "x^2000000",
        "(x+1)^900000",
        "2^2^30*x",
    ] {
        assert!(
            matches!(
                text.parse::<Polynomial>().unwrap_err().kind(),
                ErrorKind::Limit | ErrorKind::Estimate
            ),
            "{text}"
        );
    }
}

#[test]
fn factors_are_shown_where_they_are_no_longer() {
    for (text, shown) in [
        ("(n^2-6*n+5)/24/n", "(n - 5)*(n - 1)/(24*n)"),
        ("n^3-n", "n*(n^2 - 1)"),
        ("1-n", "-n + 1"),
        ("0", "0"),
        ("-3/4", "-3/4"),
    ] {
        assert_eq!(
            text.parse::<Quotient>()
                .unwrap()
                .factored()
                .unwrap()
                .to_string(),
            shown
        );
    }
}
