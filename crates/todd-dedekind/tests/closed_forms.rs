//! Closed forms over the whole notation: exactly one case holds at each point, and its value is right.

#![allow(clippy::unwrap_used)]

use proptest::prelude::*;
use todd_dedekind::ErrorKind;
use todd_dedekind::identity::TABLE;
use todd_dedekind::proof::{check_closed_form, closed_form};
use todd_poly::Expression;
use todd_poly::notation::{Dialect, parse_expression};

/// `#0` and `#1` stand for smaller formulas, and `#c` for a small number.
const SHAPES: [&str; 26] = [
    "#0 + #1",
    "#0 - #1",
    "#0*#1",
    "#c*#0",
    "#0/#c",
    "#0/#1",
    "#0^2",
    "(-1)^#0",
    "#0 % #c",
    "#0 % #1",
    "floor(#0/#c)",
    "ceil(#0/#c)",
    "frac(#0/#c)",
    "saw(#0/#c)",
    "Bbar(2,#0/#c)",
    "abs(#0 - #c)",
    "sign(#0 - #1)",
    "min(#0,#1)",
    "max(#0,#c)",
    "gcd(#0,#c)",
    "inv(#0,#c)",
    "inv(#c,#0)",
    "s(#0,#c)",
    "s(#c,#0)",
    "if(#c | #0,#1,#c)",
    "sum(k=1,2,k*#0)",
];

fn formula() -> impl Strategy<Value = String> {
    prop_oneof![4 => Just("n".to_owned()), 1 => Just("m".to_owned()), 1 => "[1-5]"].prop_recursive(
        3,
        6,
        2,
        |inner| {
            (
                prop::sample::select(&SHAPES[..]),
                inner.clone(),
                inner,
                "[2-6]",
            )
                .prop_map(|(shape, a, b, c)| {
                    shape
                        .replace("#0", &format!("({a})"))
                        .replace("#1", &format!("({b})"))
                        .replace("#c", &c)
                })
        },
    )
}

fn read(text: &str) -> Expression {
    parse_expression(text, TABLE, Dialect::default()).unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn one_case_holds_and_has_the_value(text in formula(), condition in prop::option::weighted(0.3, formula())) {
        let expressions = [read(&text)];
        let conditions = Vec::from_iter(condition.map(|side| read(&format!("{side} > 1"))));
        let checked = closed_form(&expressions, &conditions, Some(5000))
            .and_then(|cases| check_closed_form(&expressions, &conditions, &cases));
        prop_assert!(!checked.as_ref().is_err_and(|error| error.kind() == ErrorKind::Mismatch), "{:?}", checked);
    }
}

#[test]
fn each_value_of_an_inverse_has_its_condition() {
    let expressions = [read("inv(2*n,3)")];
    let cases = closed_form(&expressions, &[], None).unwrap();
    assert!(check_closed_form(&expressions, &[], &cases).unwrap() > 100);
}

#[test]
fn the_check_fails_on_a_wrong_value_a_gap_and_an_overlap() {
    let expressions = [read("s(3,n)")];
    let cases = closed_form(&expressions, &[], None).unwrap();
    let mut swapped = cases.clone();
    swapped[0].values = cases[1].values.clone();
    for wrong in [
        swapped,
        cases[1..].to_vec(),
        [&cases[..], &cases[..1]].concat(),
    ] {
        assert_eq!(
            check_closed_form(&expressions, &[], &wrong)
                .unwrap_err()
                .kind(),
            ErrorKind::Mismatch
        );
    }
}
