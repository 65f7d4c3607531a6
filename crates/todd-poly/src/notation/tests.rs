//! Reading and printing, against each other and against values.

use proptest::prelude::*;

use super::*;
use crate::Style;
use crate::evaluation::Evaluator;
use crate::functions::Table;

fn read(text: &str) -> String {
    text.parse::<Expression>().map_or_else(
        |error| error.to_string(),
        |expression| expression.to_string(),
    )
}

fn value(text: &str) -> todd_arith::Result<String> {
    let expression: Expression = text.parse()?;
    Ok(Evaluator::new(1.0)
        .evaluate(&expression)?
        .to_expression()
        .to_string())
}

fn expression() -> impl Strategy<Value = Expression> {
    use Operator::*;
    const OPERATORS: [Operator; 13] = [
        Or, And, Equal, Unequal, AtMost, AtLeast, Less, Greater, Plus, Minus, Times, Over, Modulo,
    ];
    let leaf = prop_oneof![
        (0..9).prop_map(|n: i32| Expression::integer(n)),
        "[pqk]".prop_map(Expression::Variable)
    ];
    leaf.prop_recursive(4, 40, 3, |inner| {
        (prop::array::uniform3(inner), 0..14, 0..OPERATORS.len()).prop_map(
            |([a, b, c], kind, k)| match kind {
                0 => Expression::Negative(a.into()),
                1 => Expression::Not(a.into()),
                2 => Expression::Power([a, Expression::integer(k as i32 % 5 - 2)].into()),
                3 => Expression::Call(
                    [
                        &crate::functions::FLOOR,
                        &crate::functions::ABS,
                        &crate::functions::FRAC,
                    ][k % 3],
                    vec![a],
                ),
                4 => Expression::Fold(
                    [Fold::Sum, Fold::Product][k % 2],
                    "k".into(),
                    [Expression::integer(1), Expression::integer(3), c].into(),
                ),
                5 => Expression::DivisorSum("k".into(), [Expression::integer(6), b].into()),
                6 => Expression::Congruence([a, b, c].into()),
                7..10 => Expression::Chain(
                    a.into(),
                    vec![(OPERATORS[10 + k % 3], b), (OPERATORS[10 + k % 2], c)],
                ),
                _ => Expression::Chain(a.into(), vec![(OPERATORS[k], b), (OPERATORS[k], c)]),
            },
        )
    })
}

proptest! {
    #[test]
    fn plain_text_reads_back(expression in expression()) {
        prop_assert_eq!(expression.to_string().parse::<Expression>()?, expression);
    }

    #[test]
    fn latex_reads_back_with_the_same_value(expression in expression()) {
        let at = |expression: &Expression| {
            let mut evaluator = Evaluator::new(1.0);
            evaluator.scope = vec![("p", 3.into()), ("q", 7.into()), ("k", 2.into())];
            evaluator.rational(expression, "").ok()
        };
        // In a comparison, LaTeX's `\bmod` would be read as the modulus of a congruence.
        let latex = format!(r"\,{}", expression.written(Style::Latex));
        if !latex.contains("bmod") {
            prop_assert_eq!(at(&latex.parse()?), at(&expression), "{}", latex);
        }
    }

    #[test]
    fn any_text_parses_or_is_located(
        text in r"([-+*/^%!=<&(), .1pé−|{}_²≡⌊⌋']|gcd\(|sum\(k=|sumdiv\(|\\frac|\\sum|\\cot|\\pi|B|mod| odd| and |\\|\PC){0,14}",
        sawtooth: bool, gp: bool,
    ) {
        match parse_conditions(&text, Table::default(), Dialect { sawtooth, gp, ..Dialect::default() }) {
            Ok(parsed) => parsed.iter().try_for_each(|condition| {
                prop_assert_eq!(&condition.to_string().parse::<Expression>()?, condition);
                Ok(())
            })?,
            Err(error) => prop_assert!((1..=text.chars().count() + 1).contains(&error.column().unwrap())),
        }
    }
}

#[test]
fn people_may_write_it_their_way() {
    for (written, meant) in [
        ("|x - |y||·⌊x⌋ × {x}²", "abs(x - abs(y))*floor(x)*frac(x)^2"),
        ("p⁻¹ + 1__0", "p^-1 + 10"),
        (
            "q odd and p ≡ 1 (mod 4) or q mod 3 = 2",
            "q%2 == 1 && p ≡ 1 (mod 4) || q%3 == 2",
        ),
        ("a = b mod m", "a ≡ b (mod m)"),
        ("3 | n", "n%3 == 0"),
        ("d | n", "if(d == 0,n,n%d) == 0"),
        (
            r"\frac{1}{12}\left(\frac pq + \frac{1}{pq}\right)",
            "1/12*(p/q + 1/(p*q))",
        ),
        (
            r"\sum_{k=1}^{q-1} k\cot^2\frac{\pi k}{q} + B_2(x)",
            "sum(k=1,q - 1, k*cot((Pi*k)/q)^2) + B(2,x)",
        ),
        (
            r"12 a_1 \equiv \sigma_3(n) \pmod{8}",
            "12*a1 ≡ sigma(n,3) (mod 8)",
        ),
        ("((x)) + pq + frac + Pi + mod", "x + pq + frac + Pi + mod"),
    ] {
        assert_eq!(read(written), meant);
    }
    let conditions = parse_conditions(
        "p, q odd, p and q coprime",
        Table::default(),
        Dialect::default(),
    )
    .unwrap();
    assert_eq!(
        Expression::all(conditions).to_string(),
        "(p%2 == 1 && q%2 == 1) && gcd(p,q) == 1"
    );
}

#[test]
fn a_refusal_names_what_was_meant() {
    for (written, mend) in [
        ("h' + 1", "inv(h,k)"),
        ("[x]", "floor(x)"),
        ("a iff b", "(A) = (B)"),
        ("a = 1 => b = 2", "--where"),
        ("1/12pq", "perhaps you mean: 1/(12*p*q)"),
        ("q(q-1)", "perhaps you mean: q*(q - 1)"),
        ("cot(k/q)", "multiple of Pi"),
        ("a ≡ b", "(mod M)"),
        ("0.25", "1/4"),
        ("gcd(1)", "called as gcd(a,b,...)"),
        ("Mod(1,2)", "a % m"),
    ] {
        assert!(read(written).contains(mend), "{written}: {}", read(written));
    }
}

#[test]
fn depth_is_limited_but_length_is_not() {
    for deep in [
        "(",
        "-",
        "2^",
        "abs(",
        "!",
        "|",
        r"\frac",
        r"\sum_{k=1}^2",
        r"\cot",
    ] {
        let error = deep.repeat(50_000).parse::<Expression>().unwrap_err();
        assert_eq!(
            error.kind(),
            todd_arith::ErrorKind::Limit,
            "{deep}: {error}"
        );
    }
    assert_eq!(
        value(&format!("{}1", "1*2+".repeat(50_000))).unwrap(),
        "100001"
    );
}

#[test]
fn functions_have_their_textbook_values() {
    for (text, expected) in [
        ("saw(-1/3) + saw(2) + Bbar(2,7/2) + B(3,2)", "37/12"),
        (
            "ceil(-7/2) + 10*frac(-7/2) + min(3,1,2) + max(1,2) + lcm(4,6)",
            "17",
        ),
        (
            "sigma(12) + sigma(4,2) + eulerphi(36) + moebius(30) + isprime(2^61 - 1) + sigma(6,-1)",
            "63",
        ),
        (
            "fibonacci(10) + fibonacci(-8) + fibonacci(0) + prod(k=1,4,k) + if(0,1/0,2) + (1 < 2 < 2)",
            "60",
        ),
        ("sum(k=1,12, cot(Pi*k/13)^2)", "44"),
        (
            "sum(k=1,14, 1/sin(Pi*k/15)^2) - sum(k=1,14, csc(Pi*k/15)^2)",
            "0",
        ),
        ("sum(k=1,6, 1/(1 - cos(2*Pi*k/7)))", "8"),
        ("prod(k=1,11, 2*sin(Pi*k/12)) + tan(Pi/4) + sec(Pi/3)", "15"),
        ("floor(10^20*cos(Pi/4))", "70710678118654752440"),
        ("cos(Pi/7) > cos(Pi/7 + Pi/700) > 0", "1"),
        ("2*sin(Pi/4)", "2*cos(Pi/4)"),
    ] {
        assert_eq!(value(text).unwrap(), expected, "{text}");
    }
    assert!(
        value("tan(Pi/2)").is_err()
            && value("cos(Pi/10^6)").is_err_and(|error| error.to_string().contains("degree 8192"))
    );
}

#[test]
fn every_style_prints() {
    let formula: Expression = "-(p^2 + 1)/(12*q) + 2*x1 <= 3".parse().unwrap();
    assert_eq!(
        formula.written(Style::Latex),
        r"-\frac{p^{2} + 1}{12 q} + 2 x_{1} \le 3"
    );
    assert_eq!(
        formula.written(Style::Unicode),
        "-(p² + 1)/(12·q) + 2·x1 ≤ 3"
    );
    assert!(
        formula
            .written(Style::MathMl)
            .contains("<mfrac><mrow><msup><mrow><mi>p</mi></mrow><mrow><mn>2</mn></mrow></msup>")
    );
    assert_eq!(
        "a || b && 1 < c < 3"
            .parse::<Expression>()
            .unwrap()
            .written(Style::Gp),
        "a || (b && (1 < c && c < 3))"
    );
}

#[test]
fn zero_divides_zero_alone() {
    for (text, expected) in [
        ("0 | 0", "1"),
        ("0 | 3", "0"),
        ("(2 - 2) | (4 - 4)", "1"),
        ("-3 | 6", "1"),
    ] {
        assert_eq!(value(text).unwrap(), expected, "{text}");
    }
}

#[test]
fn a_comma_list_shares_its_bounds() {
    for (written, meant, notes) in [
        ("0 <= i,j < 10", "0 <= i && 0 <= j && i < 10 && j < 10", 1),
        (
            "m <= i,j,k < n",
            "m <= i && m <= j && m <= k && i < n && j < n && k < n",
            0,
        ),
        ("i, j >= 0", "i >= 0 && j >= 0", 0),
        ("!(1 < i,j)", "!(1 < i && 1 < j)", 0),
        ("x >= 0, y >= 0", "x >= 0 && y >= 0", 0),
        ("0 <= x, x <= 2", "0 <= x && x <= 2", 0),
        ("0 <= x, y + 1 <= 2", "0 <= x && y + 1 <= 2", 0),
        ("x <= y, z <= w", "x <= y && z <= w", 1),
        ("x + y <= n, x >= 0", "x + y <= n && x >= 0", 1),
        ("1 < q, r odd", "1 < q && r%2 == 1", 0),
        ("if(0 < i, j < 2, 0)", "if(0 < i,j < 2,0)", 0),
    ] {
        let conditions = parse_conditions(written, Table::default(), Dialect::default()).unwrap();
        assert_eq!(Expression::all(conditions).to_string(), meant);
        assert_eq!(
            reading_notes(written, Table::default(), Dialect::default()).len(),
            notes,
            "{written}"
        );
    }
}

#[test]
fn text_with_two_readings_gets_a_note() {
    let notes = |text| reading_notes(text, Table::default(), Dialect::default()).concat();
    assert!(notes("n mod 2 + 1").contains("the modulus 2 + 1"));
    assert!(notes("3!=7").contains("factorial"));
    assert_eq!(notes("n mod (2 + 1) != 3! && n mod 2 = 1"), "");
}

#[test]
fn a_sum_ends_visibly_in_latex() {
    let latex = |text: &str| text.parse::<Expression>().unwrap().written(Style::Latex);
    for [first, second] in [
        ["sum(k=1,3,k) % 2", "sum(k=1,3,k % 2)"],
        ["(2*sum(k=1,3,k))*x", "2*sum(k=1,3,k*x)"],
        [
            "sum(j=1,2,prod(k=1,3,k)) % 2",
            "sum(j=1,2,prod(k=1,3,k) % 2)",
        ],
        ["kronecker(p,q)^2", "(p/q)^2"],
    ] {
        assert_ne!(latex(first), latex(second));
    }
}
