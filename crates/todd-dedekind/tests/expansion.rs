//! Every way to a series, held against the literal cocycle and the definition.

#![allow(clippy::unwrap_used)]

use proptest::prelude::*;
use todd_dedekind::{BigInt, BigRational, Expansion, Method, Quantity, Series, SumsByCases};
use todd_poly::Polynomial;
use todd_series::{AnyCone, Cone, ConeFamily, Decomposition, PointedCone, SimplicialCone};

fn fractions(entries: &[(i64, i64)]) -> Vec<BigRational> {
    entries
        .iter()
        .map(|&(top, bottom)| BigRational::new(top.into(), bottom.into()))
        .collect()
}

fn cosets(n: usize) -> impl Strategy<Value = Vec<BigRational>> {
    prop::collection::vec((-3i64..4, 1i64..4), n).prop_map(|entries| fractions(&entries))
}

fn by(method: Method, cone: &AnyCone, degree: u32) -> Series {
    Expansion::new(0..=degree)
        .with_method(method)
        .of(cone.clone())
        .unwrap()
}

/// The unit vectors but for the last, which is given.
fn tilted(last: &[i64]) -> Option<SimplicialCone> {
    let n = last.len();
    let unit = |k: usize| (0..n).map(|i| i64::from(i == k)).collect::<Vec<_>>();
    SimplicialCone::new((0..n - 1).map(unit).chain([last.to_vec()])).ok()
}

#[test]
fn the_kernel_equals_the_literal_cocycle_up_to_dimension_6() {
    for last in [
        &[2, 5, 13][..],
        &[1, -3, 2, 7],
        &[1, 2, 0, 1, -3],
        &[1, 1, 0, 1, 0, 2],
        &[0, 1, 2, 0, 0, 3],
    ] {
        let coset = fractions(&[(1, 2), (0, 1), (1, 3), (0, 1), (0, 1), (2, 3)][..last.len()]);
        for cone in [
            tilted(last).unwrap(),
            tilted(last).unwrap().with_coset(&coset).unwrap(),
        ] {
            let decomposed = cone.decomposed().unwrap();
            let literal: Vec<_> = (0..=3)
                .map(|degree| decomposed.todd_part(degree).unwrap())
                .collect();
            assert_eq!(literal, cone.todd_parts(0..=3).unwrap(), "{last:?}");
        }
    }
}

#[test]
fn the_literal_cocycle_hands_a_long_plane_cone_over_and_both_sides_of_that_agree() {
    let cone = AnyCone::Plane(
        Cone::standard(BigInt::from(3).pow(30), BigInt::from(10).pow(15) + 1).unwrap(),
    );
    let part = |method, degree| {
        Expansion::new(degree..=degree)
            .with_method(method)
            .of(cone.clone())
            .unwrap()
    };
    let first = (1..)
        .map(|k| 10 * k)
        .find(|&degree| part(Method::Literal, degree).is_handed_over())
        .unwrap();
    for degree in [first - 10, first] {
        assert_eq!(
            part(Method::Literal, degree).cases()[0].formulas(),
            part(Method::Closed, degree).cases()[0].formulas()
        );
    }
}

#[test]
fn the_check_in_space_fails_on_a_wrong_value() {
    let (cone, indices) = (tilted(&[2, 5, 13]).unwrap(), [vec![2, 1, 1]]);
    let right = Quantity::Dedekind
        .of(&cone, &indices, Method::Literal)
        .unwrap();
    assert!(
        Quantity::Dedekind
            .check(&cone, &indices, &right, Method::Literal)
            .is_ok()
    );
    let wrong = Quantity::Dedekind
        .check(&cone, &indices, &[1.into()], Method::Literal)
        .unwrap_err();
    assert_eq!(wrong.kind(), todd_dedekind::ErrorKind::Mismatch);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, rng_seed: prop::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn all_methods_agree_on_any_coset(rays in prop::collection::vec([-2i64..3, -2..3, -2..3], 3), coset in cosets(3)) {
        let Ok(cone) = SimplicialCone::new(rays) else { return Ok(()) };
        let cone = AnyCone::Simplicial(cone.with_coset(&coset)?);
        let [auto, literal, definition] = [Method::Auto, Method::Literal, Method::Definition].map(|method| by(method, &cone, 3));
        prop_assert_eq!(auto.cases(), definition.cases());
        prop_assert_eq!(literal.cases(), definition.cases());
    }

    #[test]
    fn the_terms_of_the_pieces_add_up(p in -20i64..20, q in 1i64..20, is_regular: bool) {
        let Ok(cone) = Cone::standard(p, q) else { return Ok(()) };
        let kind = if is_regular { Decomposition::Regular } else { Decomposition::HirzebruchJung };
        let series = Expansion::new(3..=3).with_pieces(Some(kind)).of(AnyCone::Plane(cone))?;
        let terms = series.cases()[0].pieces().unwrap().iter().map(|piece| {
            todd_poly::Quotient::new(piece.numerators[0].clone(), &piece.forms[0] * &piece.forms[1]).unwrap()
        });
        prop_assert_eq!(vec![terms.sum::<todd_poly::Quotient>()], series.cases()[0].formulas()?);
    }

    #[test]
    fn both_triangulations_give_the_ambient_parts(points in prop::collection::vec([-2i64..3, -2..3], 4..7), coset in cosets(3)) {
        let Ok(cone) = PointedCone::new(points.iter().map(|[a, b]| [1, *a, *b])) else { return Ok(()) };
        let cone = AnyCone::Pointed(cone.with_coset(&coset)?);
        let [auto, literal] = [Method::Auto, Method::Literal].map(|method| by(method, &cone, 2));
        prop_assert_eq!(auto.cases(), literal.cases());
        auto.check()?;
    }

    #[test]
    fn a_family_is_its_cones(rays in prop::collection::vec([-2i64..3, -2..3, -2..3], 3), ray in 0..3usize, entry in 0..3usize, half in 0i64..2) {
        let mut rays: Vec<Vec<Polynomial>> = rays.iter().map(|ray| ray.map(Polynomial::from).into()).collect();
        rays[ray][entry] = "n - 3".parse()?;
        let family = ConeFamily::new(rays)?.with_coset(&fractions(&[(half, 2), (0, 1), (0, 1)]))?;
        if family.classes().is_ok_and(|classes| classes.len() <= 12) {
            by(Method::Auto, &AnyCone::Family(family.clone()), 2).check()?;
            SumsByCases::new(&family, &[vec![1, 1, 0]], Method::Auto, true)?;
        }
    }
}
