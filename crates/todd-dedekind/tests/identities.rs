//! Equations of one's own, and the derived laws.
#![allow(clippy::unwrap_used)]

use todd_dedekind::identity::{DEFINING_SUM_LIMIT, Equation, Law, Search, Verification};
use todd_dedekind::reciprocity::derive;
use todd_dedekind::{BigInt, ErrorKind, Result};

const DEDEKIND: &str = "s(p,q) + s(q,p) = (p/q + q/p + 1/(p*q))/12 - 1/4";

fn verify(equation: &str, condition: &str, search: Search) -> Result<Verification> {
    Equation::parse(equation)?
        .provided(condition)?
        .verify(&search)
}

#[test]
fn the_notation_means_what_it_means_in_gp() {
    for (expression, value) in [
        ("-2^2 + 2^-1 + 2^3^2 + 0^0", "1019/2"),
        ("12/2/3 - 1 - 1", "0"),
        ("-7 % 3 + 7 % -3 + 7/2 % 2", "9/2"),
        ("4! + binomial(5,2) + binomial(2,5) + binomial(5,-1)", "34"),
        (
            "binomial(-2,3) + binomial(1/2,2) + binomial(40,20)",
            "1102772230527/8",
        ),
        ("B(1) + B(12)", "-1028/1365"),
        ("inv(3,7) + inv(5,1) + gcd(-4,6)", "7"),
        ("abs(-3/2) + sign(-5) + floor(-7/2)", "-7/2"),
        ("sum(k=1,4, sum(k=1,k, k)) + sum(k=3,2, 1/0)", "20"),
        ("sumdiv(36,d, d)", "91"),
        (
            "(1 < 2) + (2 <= 1) + (1 != 1 || 3 >= 3) + !5 + (0 && 1/0)",
            "2",
        ),
        ("t(1,1,3,7) + s(2,2,3,7)", "3931/3087"),
        ("(-1)^(10^30 + 1)", "-1"),
    ] {
        let outcome = verify(&format!("{expression} = {value}"), "1", Search::new()).unwrap();
        assert_eq!(
            outcome.points()[0].left().to_string(),
            value,
            "{expression}"
        );
    }
}

#[test]
fn a_claim_may_be_a_chain_an_inequality_or_a_congruence() {
    let counterexample = |claim| {
        verify(claim, "1", Search::new().with_max(8))
            .unwrap()
            .counterexample()
            .cloned()
    };
    assert_eq!(
        counterexample("-s(1,q) <= s(p,q) ≤ s(1,q) && 12*p*q*s(p,q) = p² + 1 mod q"),
        None
    );
    let case = counterexample("0 <= |s(p,q)| < s(1,q)").unwrap();
    assert_eq!(
        (case.to_string().as_str(), case.link()),
        ("p = 1, q = 1", Some("abs(s(p,q)) < s(1,q)"))
    );
    let case = counterexample("2*cos(Pi/q) ≡ 0 (mod 1)").unwrap();
    assert_eq!(
        case.formulas().map(|side| side.map(ToString::to_string)),
        [Some("2*cos(Pi/4)".into()), None]
    );
}

#[test]
fn rademachers_functions_follow_their_laws() {
    // (a b; c d) times (1 0; k 1), with b found from the determinant.
    let [matrix, product] = [
        "a,(a*inv(a,c) - 1)/c,c,inv(a,c)",
        "a + k*(a*inv(a,c) - 1)/c,(a*inv(a,c) - 1)/c,c + k*inv(a,c),inv(a,c)",
    ];
    for claim in [
        format!(
            "rademacher_phi({product}) = rademacher_phi({matrix}) + rademacher_phi(1,0,k,1) - 3"
        ),
        "rademacher_psi(1 + a*c,a,c,1) = a - c".into(),
        "eta_exponent(1,k,0,1) + eta_exponent(0,-1,1,0) + eta_exponent(-1,0,0,-1) = k + 21 + 18"
            .into(),
    ] {
        assert!(
            verify(&claim, "1", Search::new().with_max(9))
                .unwrap()
                .holds(),
            "{claim}"
        );
    }
}

#[test]
fn the_smallest_counterexample_is_found() {
    let outcome = verify("s(p,q)*gcd(q,29) = s(p,q)", "1", Search::new().with_max(40)).unwrap();
    let case = outcome.counterexample().unwrap();
    assert_eq!(
        (case.to_string(), case.left().to_string()),
        ("p = 1, q = 29".into(), "63".into())
    );
}

#[test]
fn variables_are_coprime_unless_a_condition_speaks_of_gcd() {
    let search = || Search::new().with_max(6);
    assert_eq!(verify(DEDEKIND, "1", search()).unwrap().cases(), 23);
    assert_eq!(verify(DEDEKIND, "p < q", search()).unwrap().cases(), 11);
    assert_eq!(
        verify(DEDEKIND, "1", search().at("q", 6).unwrap())
            .unwrap()
            .cases(),
        2
    );
    assert!(!verify(DEDEKIND, "gcd(p,q) > 1", search()).unwrap().holds());
    assert!(
        !Equation::parse(DEDEKIND)
            .unwrap()
            .with_common_factors(true)
            .verify(&search())
            .unwrap()
            .holds()
    );
}

#[test]
fn undefined_cases_are_counted_and_no_case_is_an_error() {
    let outcome = verify("(n - 3)/(n - 3) = 1", "1", Search::new().with_max(9)).unwrap();
    assert_eq!((outcome.cases(), outcome.undefined()), (8, 1));
    assert_eq!(outcome.first_undefined(), Some("division by zero at n = 3"));
    for (equation, condition) in [
        ("n = n", "n > 99"),
        ("s(n,0) = 0", "1"),
        ("t(1,1,2,4) = 0", "1"),
        ("(-2)^(1/2) = 1", "1"),
    ] {
        assert!(
            verify(equation, condition, Search::new())
                .unwrap_err()
                .to_string()
                .starts_with("no case")
        );
    }
    assert!(
        verify(DEDEKIND, "1", Search::new().at("r", 1).unwrap())
            .unwrap_err()
            .to_string()
            .contains("`r`")
    );
}

#[test]
fn large_moduli_are_reported_as_not_from_the_definition() {
    let at = |q: BigInt| {
        Law::named("dedekind")
            .unwrap()
            .verify(&Search::new().at("p", 3).unwrap().at("q", q).unwrap())
    };
    for (q, by_formula) in [
        (DEFINING_SUM_LIMIT.into(), 0),
        ((DEFINING_SUM_LIMIT + 1).into(), 1),
        (BigInt::from(10).pow(500), 1),
    ] {
        let outcome = at(q).unwrap();
        assert!(outcome.holds() && outcome.points().len() == 1);
        assert_eq!(
            (outcome.sums_by_definition(), outcome.sums_by_formula()),
            (2 - by_formula, by_formula)
        );
    }
}

#[test]
fn the_cocycle_law_takes_any_rays_but_opposite_ones() {
    let at = |values: [i64; 6]| {
        let search = ["u1", "u2", "v1", "v2", "w1", "w2"].into_iter().zip(values);
        Law::named("cocycle")?.verify(
            &search
                .into_iter()
                .try_fold(Search::new(), |s, (name, n)| s.at(name, n))?,
        )
    };
    for (rays, winding) in [
        ([1, 0, -3, 1 << 40, -2, -5], "1"),
        ([1, 0, -2, -5, -3, 7], "-1"),
        ([1, 0, 3, 7, 0, 1], "0"),
    ] {
        let outcome = at(rays).unwrap();
        assert!(outcome.holds());
        assert_eq!(outcome.points()[0].left().to_string(), winding);
    }
    assert!(
        at([1, 2, -1, -2, 0, 1])
            .unwrap_err()
            .to_string()
            .contains("opposite")
    );
}

#[test]
fn hopeless_equations_are_refused() {
    for equation in [
        "10^10^10 = 1",
        "sum(k=1,10^12, gcd(k,6)) = 0",
        "sum(a=1,10^6, sum(b=1,10^6, gcd(a,b))) = 0",
        "sum(k=1,10^6, s(k,10^6)) = 0",
        "sum(k=1,10^6, s(1,10^6 + 1 - k)) = 0",
        "sum(k=1,8190, 1/(2 + cot(Pi*k/8191))) = 0",
        "(10^9)! = 0",
        "binomial(10^9,10^8) = 0",
        "B(10^9) = 0",
        "s(10^9,1,3,7) = 0",
        "sumdiv(10^40,d, d) = 0",
    ] {
        let kind = verify(equation, "1", Search::new()).unwrap_err().kind();
        assert!(
            matches!(kind, ErrorKind::Limit | ErrorKind::Estimate),
            "{equation}"
        );
    }
    for max in [9000, u32::MAX] {
        assert_eq!(
            verify(DEDEKIND, "1", Search::new().with_max(max))
                .unwrap_err()
                .kind(),
            ErrorKind::Estimate
        );
    }
}

#[test]
fn derived_laws_hold_for_the_defining_sums() {
    for (weight, count) in [(0, 0), (2, 1), (3, 0), (4, 4), (6, 6), (12, 12), (40, 40)] {
        let laws = derive(weight).unwrap();
        assert_eq!(laws.len(), count);
        laws.iter().for_each(|law| law.check(5).unwrap());
    }
    assert_eq!(
        derive(2).unwrap()[0].latex(),
        r"s(p,q) + s(q,p) = \frac{p^{2} + q^{2} + 1}{12 p q} - \frac{1}{4}"
    );
    assert_eq!(derive(2000).unwrap_err().kind(), ErrorKind::Estimate);
}
