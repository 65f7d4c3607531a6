//! Every level against the schoolbook algorithm, and against pairs built from known quotients.

use num_integer::Integer;
use num_traits::Zero;
use proptest::prelude::*;

use super::*;

fn plain_quotients(q: &BigInt, p: &BigInt) -> (Vec<BigInt>, BigInt) {
    let (mut a, mut b, mut quotients) = (q.clone(), p.clone(), Vec::new());
    while !b.is_zero() {
        let (quotient, r) = a.div_rem(&b);
        quotients.push(quotient);
        (a, b) = (b, r);
    }
    (quotients, a)
}

fn assert_run(q: &BigInt, p: &BigInt, quotients: &[BigInt], common: &BigInt) {
    let euclid = Euclid::new(q, p);
    assert!(
        euclid
            .quotients()
            .map(BigInt::from)
            .eq(quotients.iter().cloned())
    );
    let [[last, previous], _] = Matrix::of_quotients(quotients).0;
    assert!(euclid.gcd == *common && gcd(&-p, q) == *common);
    assert!(euclid.reduced_q == last && euclid.inverse.abs() == previous);
    assert!((p / common * &euclid.inverse - 1u8).is_multiple_of(&last));
    let alternating = quotients
        .iter()
        .rev()
        .fold(BigInt::zero(), |rest, a| a - rest);
    assert!(euclid.alternating_sum() == alternating);
}

fn assert_built_from(mut quotients: Vec<BigInt>, common: &BigInt) {
    quotients.push(2.into());
    let [[q, _], [p, _]] = Matrix::of_quotients(&quotients).0;
    assert_run(&(q * common), &(p * common), &quotients, common);
}

fn assert_plain(q: &BigInt, p: &BigInt) {
    let (quotients, common) = plain_quotients(q, p);
    assert_run(q, p, &quotients, &common);
}

#[test]
fn word_boundaries() {
    for bits in [
        2, 31, 32, 33, 34, 35, 62, 63, 64, 65, 97, 98, 127, 128, 129, 191, 192, 193, 256,
    ] {
        for q in (-1..=1).map(|offset| (BigInt::one() << bits) + offset) {
            let q: BigInt = q;
            for p in [
                0.into(),
                1.into(),
                2.into(),
                &q - 1,
                &q / 2,
                &q / 3,
                q.sqrt(),
                &q * 55 / 89,
                &q - q.sqrt(),
            ] {
                assert_plain(&q, &p);
            }
        }
    }
}

#[test]
fn both_sides_of_the_half_gcd_threshold() {
    for bits in [
        half::THRESHOLD_BITS - 1,
        half::THRESHOLD_BITS,
        2 * half::THRESHOLD_BITS,
    ] {
        let p = BigInt::from(3).pow(bits as u32);
        let p = &p >> (p.bits() - bits);
        assert_plain(&(BigInt::from(7).pow(bits as u32) % (&p * 5) + &p + 1), &p);
    }
    assert_eq!(gcd(&0.into(), &0.into()), 0.into());
}

#[test]
fn extreme_quotients_inside_half_gcd() {
    let ones = |n| vec![BigInt::one(); n];
    assert_built_from(ones(150_000), &BigInt::one());
    for bits in [
        64,
        200,
        half::LEAF_BITS / 2,
        half::LEAF_BITS,
        5 * half::LEAF_BITS,
    ] {
        let huge = vec![(BigInt::one() << bits) - 1];
        let quotients = [
            ones(9000),
            huge.clone(),
            ones(1),
            huge.clone(),
            ones(70_000),
            huge,
        ]
        .concat();
        assert_built_from(quotients, &BigInt::from(3).pow(bits as u32));
    }
}

fn quotient() -> impl Strategy<Value = BigInt> {
    prop_oneof![
        6 => (1..4u8).prop_map(BigInt::from),
        1 => (1..140usize, 0..2u8).prop_map(|(bits, less)| (BigInt::one() << bits) - less),
    ]
}

proptest! {
    #[test]
    fn quotients_of_any_size_are_found(quotients in prop::collection::vec(quotient(), 0..200), common in quotient()) {
        assert_built_from(quotients, &common);
    }

    #[test]
    fn the_binary_gcd_agrees_with_num_integer(a: u64, b: u64, shift in 0..64u32) {
        prop_assert_eq!(gcd_words(a << shift, b >> shift), (a << shift).gcd(&(b >> shift)));
    }
}
