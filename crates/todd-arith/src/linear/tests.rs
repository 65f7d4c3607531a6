use proptest::prelude::*;

use super::*;

fn matrix(rows: usize, width: usize) -> impl Strategy<Value = Vec<Vector>> {
    let entry = (
        -9..10i64,
        prop::sample::select(vec![0usize, 0, 0, 20, 61, 64, 200, 1500]),
        -9..10i64,
    );
    prop::collection::vec(
        prop::collection::vec(
            entry.prop_map(|(high, shift, low)| (Int::from(high) << shift) + low),
            width,
        ),
        rows,
    )
}

fn plain_determinant(rows: &[Vector]) -> Int {
    let minor = |k: usize| {
        rows[1..]
            .iter()
            .map(|row| [&row[..k], &row[k + 1..]].concat())
            .collect::<Vec<_>>()
    };
    if rows.is_empty() {
        return Int::ONE;
    }
    (0..rows.len())
        .map(|k| &rows[0][k] * plain_determinant(&minor(k)) * if k % 2 == 0 { 1 } else { -1 })
        .sum()
}

fn hermite_form(rows: &[Vector]) -> Vec<Vector> {
    let mut form = rows.to_vec();
    hermite(&mut form, rows[0].len());
    form
}

proptest! {
    #[test]
    fn the_dual_basis_is_dual(rows in (1..5usize).prop_flat_map(|n| matrix(n, n))) {
        let (determinant, duals) = dual_basis(&rows).unwrap().unwrap_or_default();
        prop_assert_eq!(&determinant, &plain_determinant(&rows));
        for (i, dual) in duals.iter().enumerate() {
            let products: Vector = rows.iter().map(|row| dot(dual, row) / abs(&determinant)).collect();
            prop_assert_eq!(products, unit(rows.len(), i));
        }
    }

    #[test]
    fn reduction_keeps_the_lattice_and_finds_a_short_vector(rows in (2..5usize).prop_flat_map(|n| matrix(n, n))) {
        let determinant = plain_determinant(&rows);
        prop_assume!(!determinant.is_zero());
        let n = rows.len();
        let mut ways = vec![rows.clone()];
        Lll::default().reduce_rows(&mut ways[0], n);
        if let Some(mut words) = rows.iter().flatten().map(|entry| i64::try_from(entry).ok().filter(|_| bits(entry) < 62)).collect::<Option<Vec<_>>>() {
            Lll::default().reduce_words(&mut words, n);
            ways.push(words.chunks(n).map(|row| row.iter().map(|&entry| entry.into()).collect()).collect());
        }
        for reduced in ways {
            prop_assert_eq!(hermite_form(&reduced), hermite_form(&rows));
            prop_assert!(reduced[0].iter().all(|entry| bits(entry) <= bits(&determinant) / n + n));
        }
    }

    #[test]
    fn the_kernel_is_the_whole_lattice_of_solutions(equations in matrix(2, 4)) {
        let basis = kernel(&equations, 4);
        prop_assert_eq!(basis.len(), 4 - hermite(&mut equations.clone(), 4));
        prop_assert!(basis.iter().all(|vector| equations.iter().all(|equation| dot(vector, equation).is_zero())));
        // A basis of a saturated lattice has the identity as the Hermite form of its columns.
        let form = hermite_form(&transposed(&basis, 4));
        prop_assert!((0..basis.len()).all(|k| form[k] == unit(basis.len(), k)));
    }
}
