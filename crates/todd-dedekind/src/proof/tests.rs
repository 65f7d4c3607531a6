//! Soundness: mutants of true claims, random closed forms, and damaged certificates.

use itertools::Itertools;
use proptest::prelude::*;
use serde_json::Value;
use todd_poly::notation::{Dialect, parse_expression};

use super::*;
use crate::identity::{Law, Search, TABLE};

/// True claims, each for another part of the method.
const TRUE: [(&str, &str); 55] = [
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
    (
        "sum(k=1,q-1,floor(p*k/q)) = ((p-1)*(q-1)+gcd(p,q)-1)/2",
        "1",
    ),
    (
        "sum(i=1,n,sum(j=i+1,n,sum(k=j+1,n,1))) = binomial(n,3)",
        "1",
    ),
    ("sum(k=0,n,floor(k/2)) = floor(n^2/4)", "1"),
    ("sum(k=1,n,(-1)^k*k^2) = (-1)^n*n*(n+1)/2", "1"),
    ("sum(k=0,n-1,floor(a/b+k/n)) = floor(n*a/b)", "1"),
    (
        "sum(k=0,m-1,floor((n*k+x)/m)) = x + (m-1)*(n-1)/2",
        "gcd(m,n)==1",
    ),
    (
        "sum(k=1,c-1,saw(a*k/c)*saw(b*k/c)) = s(a*inv(b,c),c)",
        "gcd(a,b) == 1, gcd(a,c) == 1, gcd(b,c) == 1",
    ),
    (
        "p*sum(k=1,q-1,k*floor(p*k/q))+q*sum(k=1,p-1,k*floor(q*k/p)) = (p-1)*(q-1)*(8*p*q-p-q-1)/12",
        "gcd(p,q) == 1",
    ),
    ("sum(k=1,n-1,1/sin(Pi*k/n)^4) = (n^2-1)*(n^2+11)/45", "1"),
    ("sum(k=1,m,cot(Pi*k/(2*m+1))^2) = m*(2*m-1)/3", "1"),
    ("sum(k=0,n-1,sec(Pi*k/n)^2) = n^2", "n odd"),
    (
        "(a-b)*(a*b-1) ≡ 0 (mod n)",
        "s(a,n) == s(b,n) && gcd(a,n)==1 && gcd(b,n)==1",
    ),
    ("s(h,k) = 0", "gcd(h,k) == 1, 12*s(h,k) ≡ 0 (mod 1)"),
    ("denominator(s(h,k)) | 2*k*gcd(3,k)", "gcd(h,k) == 1"),
    ("12*h*k*s(h,k) ≡ h^2+1 (mod gcd(3,k)*k)", "gcd(h,k) == 1"),
    (
        "120*q^2*s(1,3,p,q) ≡ -(p^3+3*inv(p,q))/q (mod 1)",
        "gcd(p,q) == 1",
    ),
    ("abs(s(h,k)) <= s(1,k)", "gcd(h,k) == 1"),
    ("s(p,q)+s(q,p) > -1/12", "gcd(p,q) == 1"),
    ("s(2,n) > 0", "n > 5 && n odd"),
    (
        "s(h+k,2*k) = 3*s(h,k)-s(2*h,k)-s(h,2*k)",
        "gcd(h,k) == 1, h+k odd",
    ),
    ("s(fibonacci(2*n-1),fibonacci(2*n+1)) = 0", "1"),
    ("s(3,3^n+1) = 3^n*(3^n-9)/(36*(3^n+1))", "1"),
    ("lens(p,1,i) = ((2*i-p)^2-p)/(4*p)", "i < p"),
    (
        "lens(p,q,i) = ((2*i+1-p-q)^2-p*q)/(4*p*q) - lens(q,p%q,i%q)",
        "gcd(p,q)==1 && i < p+q && q < p",
    ),
    (
        "rademacher_phi(-c,-d,a,b) = rademacher_phi(a,b,c,d)-3",
        "a*d-b*c=1",
    ),
    (
        "fourier_dedekind(0,q,p,1) = (q-1)/(4*q) - s(p,q)",
        "gcd(p,q) == 1",
    ),
    ("s(h,f) = (1-f)/(12*f)", "gcd(f,h) == 1, f | h^2-h+1"),
    ("s(p,q) > 0", "gcd(p,q) == 1, p^2 + 1 < q"),
    ("s(p,q) < s(1,q)", "1 < p < q"),
    ("sum(i=1,p,lens(p,q,i)) = p*s(q,p)", "gcd(p,q) == 1"),
    ("s(1,1,p,q,0,1/2) + s(p,q) = s(p,2*q)", "1"),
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
        for every_step in [false, true] {
            assert!(!proof.narrated(100, every_step).unwrap().is_empty());
        }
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
        prover::prove(cases(&theorem, Fragment::Basic).unwrap(), USUAL_BUDGET)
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
        Value::Null => Vec::new(),
        _ => vec![place],
    }
}

#[test]
fn damaged_certificates_are_rejected() {
    for (claim, conditions) in
        [0, 2, 7, 9, 14, 16, 18, 20, 35, 36, 39, 41, 50, 51, 52].map(|k| TRUE[k])
    {
        let Proof {
            theorem,
            finding:
                Finding::Proved {
                    derivation:
                        Derivation {
                            steps, fragment, ..
                        },
                    ..
                },
        } = proof(claim, conditions).unwrap()
        else {
            panic!()
        };
        let cases = cases(&theorem, fragment).unwrap();
        let holds =
            |steps: &[Step]| checker::replay(cases.clone(), steps, &mut |_, _| Ok(())).is_ok();
        assert!(
            holds(&steps)
                && !holds(&steps[..steps.len() - 1])
                && !holds(&[&steps[..], &steps[steps.len() - 1..]].concat())
        );
        let stored = serde_json::to_value(&steps).unwrap();
        // A refined law says more than the plain one, so it may serve as well.
        for place in leaves(&stored, String::new())
            .into_iter()
            .filter(|place| !place.ends_with("/refined"))
        {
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
    fn no_mutant_that_fails_is_proved(k in 0..TRUE.len(), place: prop::sample::Index, is_extended: bool) {
        let fragment = if is_extended || k >= 24 { Fragment::Extended } else { Fragment::Basic };
        let text = mutant(&format!("{};{}", TRUE[k].0, TRUE[k].1), place);
        let (claim, conditions) = text.split_once(';').unwrap();
        let Ok(theorem) = equation(claim, conditions) else { return Ok(()) };
        let max = [30, 30, 12, 8, 6][theorem.variables().len().min(4)];
        if let (Ok(outcome), Ok(cases)) = (theorem.verify(&Search::new().with_max(max)), cases(&theorem, fragment)) {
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

/// Whether the search alone proves a claim in the extended fragment.
fn is_derived(claim: &str, conditions: &str) -> bool {
    let cases = cases(&equation(claim, conditions).unwrap(), Fragment::Extended).unwrap();
    prover::prove(cases, 50_000).unwrap().is_ok()
}

/// Each formula is unfolded with p and q as symbols, and only then do the conditions give them values.
#[test]
fn unfolded_formulas_have_the_values_of_their_definitions() {
    let for_any_pair = [
        "sum(k=1,q - 1, k^2*floor(p*k/q)^2)",
        "sum(k=-1,q + 1, k*ceil(p*k/q) + saw(p*k/q)^3*k^2)",
        "sum(k=0,q, Bbar(3,k/q)*(p*k % q)) + sum(k=0,2*q, k*(p*k % q))",
        "sum(k=0,q - 1, saw((p*k + 2)/q)^2 + frac(p*k/q + 1/3))",
        "sum(k=2,p + q, k*floor((2*k + p)/3) + (-1)^k)",
        "sum(i=1,p, sum(j=i,p + q, i*j^2))",
        "s(1,3,p,q,1/2,0) + s(2,2,p,q,1/2,1/2) + s(1,2,p,q,0,1/2)",
        "s(2,0,p,q,1/3,1/4) + s(1,1,-1,q,1/3,p/4)",
        "lens(q,1,p) + lens(q,-1,1)",
    ];
    let for_coprime_pairs = [
        "sum(k=1,q/2, k*floor(p*k/q) + saw(p*k/q)^2)",
        "sum(k=0,q - 1, floor(p*k/q)*ceil(k/q)*frac(p*k/q))",
        "sum(k=1,q - 1, cot(Pi*k/q)^3*cot(Pi*p*k/q) + csc(Pi*p*k/q)^2*cot(Pi*k/q)^4)",
        "sum(k=1,q/2, 1/sin(Pi*p*k/q)^4)",
        "zagier(q,p,p,p,1) + fourier_dedekind(0,q,1,p) + fourier_dedekind(2,q,1,1,1)",
        "s(0,3,p,q,1/3,1/4)",
        "rademacher_psi(inv(p,q),(p*inv(p,q) - 1)/q,q,p)",
    ];
    for (p, q) in [(1, 1), (3, 2), (2, 5), (7, 4), (4, 6), (3, 3)] {
        let is_coprime = num_integer::gcd(p, q) == 1;
        for formula in for_any_pair
            .iter()
            .chain(for_coprime_pairs.iter().filter(|_| is_coprime))
        {
            let point =
                [("p", p), ("q", q)].map(|(name, value)| (name, BigInt::from(value).into()));
            let value = crate::evaluate(formula, &point).unwrap();
            let conditions = format!("p == {p}, q == {q}");
            assert!(
                is_derived(&format!("{formula} = {value}"), &conditions),
                "{formula} at {conditions}"
            );
            assert!(
                !is_derived(&format!("{formula} = {value} + 1"), &conditions),
                "{formula} at {conditions}"
            );
        }
    }
}

#[test]
fn the_integrality_theorem_and_the_bound_hold_for_the_defining_sums() {
    let phi = "(inv(p,q) + p)/q - 12*s(p,q)";
    let v = "(inv(p,q)*p - 1)/q";
    let laws = [
        format!(
            "{phi} ≡ 3 + (1 - q^2)*({v}*p + 3*(q - 1)*p + q + 3) + q*(inv(p,q) + p - 3) (mod 12)"
        ),
        "1260*(q^4*s(2,4,p,q) - B(6)/6*(2*p^4 + 4*inv(p,q)^2)/q) ≡ 0 (mod 1)".into(),
        "abs(s(p,q)) <= s(1,q)".into(),
    ];
    for law in laws {
        let outcome = Equation::parse(&law)
            .unwrap()
            .verify(&Search::new().with_max(25))
            .unwrap();
        assert!(outcome.holds(), "{law}");
        assert!(is_derived(&law, "gcd(p,q) == 1"), "{law}");
    }
}

#[test]
fn a_sum_is_not_unfolded_where_its_law_fails() {
    for (claim, conditions) in [
        ("sum(k=1,q - 1, floor(p*k/q)) = (p - 1)*(q - 1)/2", "1"),
        ("sum(k=1,n - 5, 1) = n - 5", "1"),
        ("sum(k=1,n - 1, 0/(n - 1)) + n >= 2", "1"),
        ("sum(i=1,n, sum(j=i + 2,n, 1)) = n*(n - 3)/2", "1"),
        (
            "sum(k=0,q - 1, saw(k/q)*saw(p*k/q)*0 + saw(2*k/q)^2) = s(1,q)",
            "1",
        ),
        ("s(p,q) < s(1,q)", "p > 1"),
        ("s(p,q) - s(p + q,q) > 0", "1"),
        ("3*q*s(p,q) ≡ 0 (mod 1)", "1"),
        ("2^(n - 1) ≡ 0 (mod 2)", "1"),
    ] {
        assert!(!is_derived(claim, conditions), "{claim}");
    }
}

#[test]
fn a_counterexample_is_sought_along_an_equation() {
    let refuted = proof("a + d < 100", "a*d - b*c == 1").unwrap();
    assert_eq!(refuted.verdict(), Verdict::Refuted);
}
