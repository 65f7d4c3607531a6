//! Soundness: mutants of true claims, random closed forms, and damaged certificates.

use itertools::Itertools;
use proptest::prelude::*;
use serde_json::Value;
use todd_poly::notation::{Dialect, parse_expression};

use super::*;
use crate::identity::{Law, Search, TABLE};

/// True claims, each for another part of the method.
const TRUE: [(&str, &str); 24] = [
    ("s(2,q) = (q - 1)*(q - 5)/(24*q)", "q odd"),
    ("s(4,q) = (q - 1)*(q - 17)/(48*q)", "q % 4 == 1"),
    (
        "s(2,n) = if(n % 2, (n - 1)*(n - 5), (n - 2)*(n - 4))/(24*n)",
        "1",
    ),
    ("s(floor(q/2),q) = -s(2,q)", "q odd"),
    ("s(n^2,n^3 + 1) = -s(n,n^3 + 1)", "1"),
    (
        "12*s(b*c + 1,a*b*c + a + c) = (b*c + a*b + 2)/(a*b*c + a + c) + a - b + c - 3",
        "1",
    ),
    (
        "12*p*q*s(p,q) = q^2 + (p^2 - 6*p + 2)*q + p^2 + 1",
        "(q + 1) % p == 0",
    ),
    (
        "s(p,q) + s(q,p) = (p^2 + q^2 + 4)/(12*p*q) - 1/4",
        "gcd(p,q) == 2",
    ),
    ("s(p/gcd(p,q),q/gcd(p,q)) = s(p % q,q)", "1"),
    ("s(p,q) = -s(r,q)", "(p*r + 1) % q == 0"),
    ("s(1,3,inv(p,q),q) = s(3,1,p,q)", "1"),
    ("s(0,2,p,q) = gcd(p,q)^2/(6*q)", "1"),
    ("t(2,2,p,q) = t(2,2,inv(p,q),q)", "1"),
    ("s(x,y) = 0", "x^2 - 2*y^2 == -1"),
    (
        "s(p,q) = (p^2 + q^2 + 1)/(12*p*q) - 1/4",
        "q^2 - p*q - p^2 == -1",
    ),
    ("s(b*inv(c,a),a) = 0", "a^2 + b^2 + c^2 == 3*a*b*c"),
    (
        "s(a,b) - s(c,d) = (b^2 + d^2 + 1)/(12*b*d) - 1/4",
        "a*d - b*c == 1",
    ),
    (
        "s(a,b) - s(c,d) = (b^2 + d^2 + 4)/(24*b*d) - 1/4",
        "a*d - b*c == 2, gcd(a,b) == 1, gcd(c,d) == 1",
    ),
    (
        "s(2*inv(q,p),p) + s(2*inv(p,q),q) = (p^2 + q^2 + 4)/(24*p*q) - 1/4",
        "p odd, q odd",
    ),
    (
        "s(d*n*a + 1,d*n^2) = (d^2 + 2/n^2)/(12*d) - 1/4",
        "gcd(n,a) == 1",
    ),
    (
        "s(3*k,h) + s(k,3*h) + s(k + h,3*h) + s(k + 2*h,3*h) = 4*s(k,h)",
        "1",
    ),
    (
        "s(1,abs(n - 3)) = (abs(n - 3) - 1)*(abs(n - 3) - 2)/(12*abs(n - 3))",
        "1",
    ),
    ("s(n,n^2 + 1) = s(3,3,n,n^2 + 1) = 0", "n > 10^12"),
    ("s(p,q)/s(p + q,q) = 1", "1"),
];

fn equation(claim: &str, conditions: &str) -> Result<Equation> {
    Ok(Equation::parse(claim)?
        .provided(conditions)?
        .with_common_factors(true))
}

fn proof(claim: &str, conditions: &str) -> Result<Proof> {
    Prover::new().prove(&equation(claim, conditions)?)
}

#[test]
fn true_claims_and_the_built_in_laws_are_proved() {
    for (claim, conditions) in TRUE {
        let proof = proof(claim, conditions).unwrap();
        assert_eq!(
            proof.verdict(),
            Verdict::Proved,
            "{claim}: {:?}",
            proof.finding()
        );
        assert!(!proof.narrated(100).unwrap().is_empty());
    }
    for law in Law::all().iter().filter(|law| law.is_provable()) {
        for (name, theorem) in law
            .theorems(&Search::new().with_weight(4).unwrap())
            .unwrap()
        {
            assert_eq!(
                Prover::new().prove(&theorem).unwrap().verdict(),
                Verdict::Proved,
                "{name}"
            );
        }
    }
}

#[test]
fn claims_that_fail_far_out_are_refuted() {
    let law = |p: &str, q: &str| {
        format!("s({p},{q}) + s({q},{p}) = (({p})^2 + ({q})^2 + 1)/(12*({p})*({q})) - 1/4")
    };
    for (claim, point) in [
        (law("n^2 + 1", "n + 36"), "n = 1261"),
        (law("n^5 + 5", "(n + 1)^5 + 5"), "n = 533360"),
        (law("1000003", "n"), "n = 1000003"),
        (
            "s(1,n) = (n - 1)*(n - 2)/(12*n) + (n == 123456789)".into(),
            "n = 123456789",
        ),
        ("s(n,1) = floor(n/10^9)".into(), "n = 1000000000"),
    ] {
        assert_eq!(
            proof(&claim, "1")
                .unwrap()
                .counterexample()
                .map(Case::to_string)
                .as_deref(),
            Some(point)
        );
    }
}

#[test]
fn empty_conditions_are_an_error_and_a_small_budget_is_unknown() {
    for (conditions, cause) in [
        ("p < q, q < p", "contradict"),
        ("p even, p % 4 == 1", "contradict"),
        ("p^2 == 2*q^2", "no values"),
    ] {
        assert!(
            proof("s(p,q) = s(p,q)", conditions)
                .unwrap_err()
                .to_string()
                .contains(cause),
            "{conditions}"
        );
    }
    let short = Prover::new()
        .with_budget(5)
        .prove(&equation(TRUE[0].0, TRUE[0].1).unwrap())
        .unwrap();
    assert!(
        matches!(short.finding(), Finding::Unknown(cause) if cause.contains("budget") && cause.contains("s(2,"))
    );
}

#[test]
fn a_link_is_not_proved_by_what_makes_a_later_one_defined() {
    let theorem = equation("gcd(n,2) = 1 = inv(n,2)", "1").unwrap();
    assert!(
        prover::prove(cases(&theorem).unwrap(), USUAL_BUDGET)
            .unwrap()
            .is_err()
    );
}

#[test]
fn a_case_that_is_empty_by_facts_of_higher_degree_is_closed() {
    let expressions = [parse_expression("s(3*n,n^2 - 2)", TABLE, Dialect::default()).unwrap()];
    check_closed_form(
        &expressions,
        &[],
        &closed_form(&expressions, &[], None).unwrap(),
    )
    .unwrap();
}

/// The places of all strings, numbers and truth values in a document.
fn leaves(value: &Value, place: String) -> Vec<String> {
    match value {
        Value::Array(items) => items
            .iter()
            .enumerate()
            .flat_map(|(k, item)| leaves(item, format!("{place}/{k}")))
            .collect(),
        Value::Object(members) => members
            .iter()
            .flat_map(|(key, item)| leaves(item, format!("{place}/{key}")))
            .collect(),
        _ => vec![place],
    }
}

#[test]
fn damaged_certificates_are_rejected() {
    for (claim, conditions) in [0, 2, 7, 9, 14, 16, 18, 20].map(|k| TRUE[k]) {
        let Proof {
            theorem,
            finding: Finding::Proved { steps, .. },
        } = proof(claim, conditions).unwrap()
        else {
            panic!()
        };
        let cases = cases(&theorem).unwrap();
        let holds =
            |steps: &[Step]| checker::replay(cases.clone(), steps, &mut |_, _| Ok(())).is_ok();
        assert!(
            holds(&steps)
                && !holds(&steps[..steps.len() - 1])
                && !holds(&[&steps[..], &steps[steps.len() - 1..]].concat())
        );
        let stored = serde_json::to_value(&steps).unwrap();
        for place in leaves(&stored, String::new()) {
            let mut damaged = stored.clone();
            let leaf = damaged.pointer_mut(&place).unwrap();
            *leaf = match &*leaf {
                Value::String(text) => format!("{text} + 3").into(),
                Value::Bool(truth) => (!truth).into(),
                number => (number.as_u64().unwrap() + 3).into(),
            };
            assert!(
                !serde_json::from_value::<Vec<Step>>(damaged).is_ok_and(|steps| holds(&steps)),
                "{claim} at {place}"
            );
        }
    }
}

/// The text with one digit, sign or variable changed.
fn mutant(text: &str, place: prop::sample::Index) -> String {
    let letters = text
        .split(|c: char| !c.is_alphabetic())
        .filter(|word| word.len() == 1 && !"st".contains(word))
        .join("");
    let changed = |c: char| match c {
        '+' => Some('-'),
        '-' | '*' => Some('+'),
        _ => c
            .to_digit(10)
            .and_then(|digit| char::from_digit((digit + 1) % 10, 10))
            .or(letters
                .chars()
                .find(|&other| letters.contains(c) && other != c)),
    };
    let (at, new) = *place.get(
        &text
            .char_indices()
            .filter_map(|(at, c)| Some((at, changed(c)?)))
            .collect_vec(),
    );
    format!("{}{new}{}", &text[..at], &text[at + 1..])
}

fn linear() -> impl Strategy<Value = String> {
    (0..5i32, -4..7i32).prop_map(|(a, b)| format!("{a}*n + ({b})"))
}

fn expression() -> impl Strategy<Value = String> {
    let sum = (0..4u32, 0..4u32, linear(), linear())
        .prop_map(|(i, j, p, q)| format!("s({i},{j},{p},{q})"));
    let other = (
        prop::sample::select(vec!["floor", "saw", "abs", "ceil"]),
        linear(),
        1..4,
    )
        .prop_map(|(f, top, bottom)| format!("{f}(({top})/{bottom})"));
    let gcd = (linear(), 1..7).prop_map(|(a, b)| format!("gcd({a},{b})"));
    let family = (linear(), -2..3i32).prop_map(|(p, c)| format!("s({p},n^2 + ({c}))"));
    (
        sum,
        prop_oneof![other, gcd, family],
        prop::sample::select(vec!["+", "*"]),
    )
        .prop_map(|(a, b, operator)| format!("{a} {operator} {b}"))
}

proptest! {
    /// The search for points is left out, so that it cannot hide a false proof.
    #[test]
    fn no_mutant_that_fails_is_proved(k in 0..TRUE.len(), place: prop::sample::Index) {
        let text = mutant(&format!("{};{}", TRUE[k].0, TRUE[k].1), place);
        let (claim, conditions) = text.split_once(';').unwrap();
        let Ok(theorem) = equation(claim, conditions) else { return Ok(()) };
        let max = [30, 30, 12, 8, 6][theorem.variables().len().min(4)];
        if let (Ok(outcome), Ok(cases)) = (theorem.verify(&Search::new().with_max(max)), cases(&theorem)) {
            prop_assert!(outcome.holds() || prover::prove(cases, 15_000)?.is_err(), "{}", text);
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(48))]

    #[test]
    fn closed_forms_equal_the_defining_sums(text in expression()) {
        let expressions = [parse_expression(&text, TABLE, Dialect::default())?];
        match closed_form(&expressions, &[], Some(20_000)) {
            Ok(cases) => prop_assert!(check_closed_form(&expressions, &[], &cases)? > 0),
            Err(error) => prop_assert!(["budget", "defined"].iter().any(|cause| error.to_string().contains(cause)), "{}", error),
        }
    }
}
