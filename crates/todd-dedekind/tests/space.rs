//! Shifted sums and cones in any dimension: each way against the definitions and against the others.
#![allow(clippy::unwrap_used)]

use itertools::Itertools;
use proptest::prelude::*;
use todd_dedekind::identity::{Equation, Search};
use todd_dedekind::{
    BigInt, BigRational, Method, Quantity, Shift, Sums, Witness, check_parts, series_parts,
    zagier_sum,
};
use todd_series::{Cone, Polynomial, SimplicialCone, todd_series};

fn shift() -> impl Strategy<Value = Shift> {
    let fraction = || {
        (-9..10i64, prop::sample::select(vec![1, 2, 3, 12, i64::MAX]))
            .prop_map(|(top, bottom)| BigRational::new(top.into(), bottom.into()))
    };
    (fraction(), fraction()).prop_map(|(x, y)| Shift::new(x, y).unwrap())
}

fn rays(n: usize, bound: i64) -> impl Strategy<Value = SimplicialCone> {
    prop::collection::vec(prop::collection::vec(-bound..=bound, n), n)
        .prop_filter_map("no cone", |rays| SimplicialCone::new(rays).ok())
}

fn holds(claim: &str, conditions: &str, max: u32) -> bool {
    Equation::parse(claim)
        .unwrap()
        .provided(conditions)
        .unwrap()
        .verify(&Search::new().with_max(max))
        .unwrap()
        .holds()
}

#[test]
fn the_notation_agrees_with_the_sums_that_define_it() {
    assert!(holds(
        "s(1,2,p,q,a/2,b/3) = sum(k=0,q-1, Bbar(1,(k + b/3)/q)*Bbar(2,p*(k + b/3)/q + a/2))",
        "gcd(p,q) > 0",
        4
    ));
    assert!(holds(
        "t(1,1,p,q,a/2,b/2) = q*sum(k=0,q-1, B(1,{(k + b/2)/q})*B(1,{p*(k + b/2)/q + a/2}))",
        "gcd(p,q) == 1",
        5
    ));
    assert!(holds(
        "lens(p,q,i-1) = ((2*i - 1 - p - q)^2 - p*q)/(4*p*q) - lens(q,p % q,(i-1) % q)",
        "gcd(p,q) == 1, q < p, i <= p",
        12
    ));
    assert!(holds(
        "zagier(p,1,2,a,b) = sum(k=1,p-1, cot(Pi*k/p)*cot(2*Pi*k/p)*cot(Pi*k*a/p)*cot(Pi*k*b/p))",
        "p odd",
        7
    ));
    let cosines = "4*p*fourier_dedekind(m,p,1,a) = -sum(k=1,p-1, cos(Pi*k*(2*m - 1 - a)/p)/(sin(Pi*k/p)*sin(Pi*k*a/p)))";
    assert!(holds(cosines, "gcd(a,p) == 1", 7));
}

#[test]
fn long_shifted_cones_are_checked_modulo_a_prime() {
    let shift = Shift::new(
        BigRational::new(1.into(), 7.into()),
        BigRational::new(2.into(), 3.into()),
    )
    .unwrap();
    let cone = Cone::standard(BigInt::from(3).pow(2000), BigInt::from(10).pow(1000) + 1).unwrap();
    let parts = series_parts(
        &cone.clone().with_shift(shift.clone()),
        7..=7,
        Method::Closed,
    )
    .unwrap();
    assert_eq!(
        check_parts(&cone.clone().with_shift(shift), &parts, Method::Closed),
        Ok(Witness::Modular)
    );
    assert!(check_parts(&cone, &parts, Method::Closed).is_err());
}

#[test]
fn zagier_sums_of_ones_have_their_closed_form_past_a_word() {
    let p: BigInt = BigInt::from(10).pow(25) + 1;
    let expected = BigRational::new((&p - 1) * (&p - 2) * (&p * &p + &p * 3 - 13), 45.into());
    assert_eq!(
        zagier_sum(&p, &[1, 1, 1, 1].map(BigInt::from)),
        Ok(expected)
    );
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(60))]

    #[test]
    fn shifted_sums_agree_by_every_method(p in -40..40i32, q in 1..25i32, weight in 0..6u32, shift in shift()) {
        let by = |method| Sums::weight(weight)?.with_shift(shift.clone()).with_method(method).of(&p.into(), &q.into());
        prop_assert_eq!(by(Method::Closed)?, by(Method::Definition)?);
        prop_assert_eq!(by(Method::Literal)?, by(Method::Definition)?);
    }

    #[test]
    fn shifted_series_agree_by_every_method(cone in rays(2, 5), shift in shift()) {
        let [u, v] = [0, 1].map(|k| todd_series::Ray::new(cone.rays()[k][0].clone(), cone.rays()[k][1].clone()).unwrap());
        let cone = Cone::new(u, v)?.with_shift(shift);
        let by = |method| series_parts(&cone, 0..=4, method);
        prop_assert_eq!(by(Method::Closed)?, by(Method::Definition)?);
        prop_assert_eq!(by(Method::Literal)?, by(Method::Definition)?);
    }

    #[test]
    fn the_pieces_give_the_defining_sums(cone in prop_oneof![rays(1, 1), rays(3, 2), rays(4, 1)], degree in 0..5u32) {
        let indices = cone.indices(degree.saturating_sub(1)..=degree)?;
        for quantity in [Quantity::Todd, Quantity::Dedekind] {
            prop_assert_eq!(quantity.of(&cone, &indices, Method::Literal)?, quantity.of(&cone, &indices, Method::Definition)?);
        }
    }

    /// The determinants lie on both sides of a word.
    #[test]
    fn in_the_plane_the_general_code_agrees_with_the_plane_code(cone in (1..62u32).prop_flat_map(|bits| rays(2, 1 << bits))) {
        let [u, v] = [0, 1].map(|k| todd_series::Ray::new(cone.rays()[k][0].clone(), cone.rays()[k][1].clone()).unwrap());
        let renamed = [("x", "x1".parse()?), ("y", "x2".parse()?)];
        let plane = todd_series(&Cone::new(u, v)?, 4)?.to_polynomial()?.substitute(&renamed)?;
        prop_assert_eq!(cone.todd_parts(0..=4)?.into_iter().sum::<Polynomial>(), plane);
    }

    #[test]
    fn sums_over_roots_agree_with_their_convolutions(p in 1..40i32, a in prop::collection::vec(1..40i32, 1..5), m in -9..9i32) {
        let a = a.into_iter().filter(|&a| todd_arith::gcd(&a.into(), &p.into()) == 1.into()).chain([1]).join(",");
        let text = format!("zagier({p},{a}) + fourier_dedekind({m},{p},{a})");
        let expression = todd_poly::notation::parse_expression(&text, todd_dedekind::identity::TABLE, Default::default())?;
        let value = |way| todd_dedekind::identity::evaluator(1.0, way).rational(&expression, "it");
        prop_assert_eq!(value(todd_dedekind::identity::Way::Fast)?, value(todd_dedekind::identity::Way::Defined)?);
    }
}
