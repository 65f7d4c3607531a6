//! Cones, their decompositions, and the Todd series by each of the engine's methods.
#![allow(clippy::unwrap_used)]

use itertools::Itertools;
use proptest::prelude::*;
use todd_series::Decomposition::{HirzebruchJung, Regular};
use todd_series::dense::PartialFractions;
use todd_series::witnesses::{Residues, check_decompositions};
use todd_series::{
    BigInt, BigRational, Cone, ErrorKind, Homogeneous, Ray, normalized_series,
    series_by_definition, todd_part, todd_series,
};

fn cone() -> impl Strategy<Value = Cone> {
    [-7..8i32, -7..8, -7..8, -7..8].prop_filter_map("a cone", |[a, b, c, d]| {
        Cone::new(Ray::new(a, b).ok()?, Ray::new(c, d).ok()?).ok()
    })
}

fn moved(cone: &Cone, quotients: &[i64]) -> Cone {
    let step = |ray: Ray, a: &i64| Ray::new(ray.x() * a + ray.y(), ray.x().clone()).unwrap();
    let [u, v] = cone
        .rays()
        .clone()
        .map(|ray| quotients.iter().fold(ray, step));
    Cone::new(u, v).unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(96))]

    #[test]
    fn the_series_is_invariant_under_gl2(cone in cone(), quotients in prop::collection::vec(any::<i64>(), 0..4)) {
        let image = moved(&cone, &quotients);
        prop_assert_eq!(image.normal_form(), cone.normal_form());
        prop_assert_eq!(todd_series(&image, 4)?, series_by_definition(&cone, 4)?);
    }

    #[test]
    fn swapping_the_rays_swaps_the_variables_and_the_sign(cone in cone()) {
        let [u, v] = cone.rays().clone();
        let (x, y) = (Homogeneous::linear(1, 0), Homogeneous::linear(0, 1));
        let swapped = normalized_series(&Cone::new(v, u)?, 4)?.substitute(&y, &x, 0)?;
        prop_assert_eq!(swapped.coefficient(-1, -1)?, -BigRational::new(1.into(), cone.det().clone()));
        prop_assert_eq!(swapped.negated(), normalized_series(&cone, 4)?);
    }

    #[test]
    fn both_decompositions_add_up_to_the_series(cone in cone()) {
        for kind in [Regular, HirzebruchJung] {
            let terms: Vec<_> = cone.pieces(kind).map(|piece| piece.contribution(4)).try_collect()?;
            prop_assert_eq!(BigInt::from(terms.len()), cone.piece_count(kind));
            prop_assert_eq!(terms[0].to_power_series().is_ok(), terms.len() == 1);
            let sum = terms.into_iter().reduce(|a, b| a.plus(&b).unwrap()).unwrap();
            prop_assert_eq!(sum.to_power_series()?, series_by_definition(&cone, 4)?);
        }
        prop_assert!(cone.pieces(HirzebruchJung).all(|piece| piece.sign() == 1));
        prop_assert!(cone.pieces(Regular).zip([1, -1].into_iter().cycle()).all(|(piece, sign)| piece.sign() == sign));
        check_decompositions(&cone)?;
    }

    #[test]
    fn hirzebruch_jung_rays_are_the_indecomposable_lattice_points(cone in cone()) {
        let [u, v] = cone.rays().clone().map(|ray| [ray.x(), ray.y()].map(|c| i32::try_from(c).unwrap()));
        let det = |a: [i32; 2], b: [i32; 2]| a[0] * b[1] - a[1] * b[0];
        let inside = |w: [i32; 2]| w != [0, 0] && det(u, w) * det(u, v) >= 0 && det(w, v) * det(u, v) >= 0;
        let near = |w: &[i32; 2]| det(u, *w).abs().max(det(*w, v).abs()) <= det(u, v).abs();
        let points = (-14..=14).cartesian_product(-14..=14).map(<[i32; 2]>::from);
        let points = points.filter(|&w| inside(w)).filter(near).collect_vec();
        let basis = points.iter().filter(|w| !points.iter().any(|a| inside([w[0] - a[0], w[1] - a[1]])));
        let basis = basis.sorted_by_key(|w| det(u, **w).abs()).map(|w| Ray::new(w[0], w[1]).unwrap());
        prop_assert_eq!(cone.decomposition_rays(HirzebruchJung).collect_vec(), basis.collect_vec());
    }

    #[test]
    fn the_dual_pairs_diagonally(cone in cone()) {
        let (dual, q) = (cone.dual(), cone.normal_form().1);
        let pairing = dual.rays().iter().cartesian_product(cone.rays()).map(|(l, v)| l.x() * v.x() + l.y() * v.y());
        prop_assert_eq!(pairing.collect_vec(), [q.clone(), 0.into(), 0.into(), q.clone()]);
        prop_assert_eq!(dual.dual(), cone);
    }

    #[test]
    fn residues_agree_with_the_exact_parts(cone in cone(), degree in 0..8u32) {
        let (residues, part) = (Residues::new(&cone), todd_part(&cone, degree)?);
        let expected = (0..=degree).map(|j| residues.of(&part.t(j).unwrap()).unwrap());
        prop_assert_eq!(residues.t(degree)?, expected.collect_vec());
    }

    #[test]
    fn partial_fractions_expand_to_the_contribution(cone in cone(), degree in 0..5u32) {
        for piece in cone.pieces(Regular) {
            let PartialFractions { polynomial: mut sum, residues } = PartialFractions::new(&piece, degree)?;
            let d = degree as i32;
            for (residue, form) in residues.into_iter().zip(piece.forms()) {
                sum = sum.plus(&Homogeneous::new(d + 1, d + 1, &[residue])?.divided_by(form, d + 9)?)?;
            }
            prop_assert_eq!(sum.plus(&piece.contribution_part(degree)?.negated())?.terms().count(), 0);
        }
    }
}

#[test]
fn long_runs_are_not_spelled_out() {
    let q = BigInt::from(10).pow(40);
    let runs = Cone::standard(1, q.clone()).unwrap().hirzebruch_jung_runs();
    assert_eq!(
        runs.iter()
            .map(|run| (run.b().clone(), run.count().clone()))
            .collect_vec(),
        [(2.into(), q - 1)]
    );
    let threes = Cone::standard(34, 55).unwrap().hirzebruch_jung_runs();
    assert_eq!(
        threes
            .iter()
            .map(|run| format!("{}x{}", run.b(), run.count()))
            .collect_vec(),
        ["3x4"]
    );
}

#[test]
fn bad_cones_and_hopeless_requests_are_refused() {
    assert!(Ray::new(-4, 6).unwrap_err().to_string().contains("(-2, 3)"));
    assert!(Cone::new(Ray::new(1, 2).unwrap(), Ray::new(-1, -2).unwrap()).is_err());
    assert!(
        Cone::standard(17, -9)
            .unwrap_err()
            .to_string()
            .contains("-17 9")
    );
    let huge = Cone::standard(BigInt::from(3).pow(20_000), BigInt::from(10).pow(10_000)).unwrap();
    assert_eq!(
        todd_series(&huge, 500).unwrap_err().kind(),
        ErrorKind::Estimate
    );
    assert_eq!(
        series_by_definition(&huge, 0).unwrap_err().kind(),
        ErrorKind::Estimate
    );
    assert_eq!(
        todd_part(&huge, u32::MAX).unwrap_err().kind(),
        ErrorKind::Limit
    );
}
