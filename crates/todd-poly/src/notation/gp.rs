//! Where PARI/GP reads the notation differently: the functions that it lacks, and its `%`.

use crate::functions::{ABS, FRAC};
use crate::notation::{Expression, Operator};

/// A call of a function that GP lacks, or has under another name or with fewer arguments.
pub(crate) fn call(function: &str, arguments: &[String]) -> Option<String> {
    let bernoulli = |n: &str, x: &str| format!("subst(bernpol({n}), 'x, {x})");
    Some(match (function, arguments) {
        ("inv", [a, m]) => format!("lift(Mod({a}, {m})^-1)"),
        ("saw", [x]) => format!("if(frac({x}), frac({x}) - 1/2, 0)"),
        ("B", [n]) => format!("bernfrac({n})"),
        ("B", [n, x]) => bernoulli(n, x),
        ("Bbar", [n, x]) => {
            format!(
                "if(({n}) == 1 && !frac({x}), 0, {})",
                bernoulli(n, &format!("frac({x})"))
            )
        }
        ("factorial", [n]) => format!("(({n})!)"),
        ("min" | "max", [_, _, _, ..]) => format!("vec{function}([{}])", arguments.join(",")),
        ("gcd" | "lcm", [_, _, _, ..]) => format!("{function}([{}])", arguments.join(",")),
        _ => return None,
    })
}

/// GP takes a/b % m for a times the inverse of b. So if a dividend in this product may be a fraction, this is the same
/// product with |m|·frac(x/|m|) in place of x % m.
pub(crate) fn without_fractional_remainder(
    first: &Expression,
    rest: &[(Operator, Expression)],
) -> Option<Expression> {
    let at = rest
        .iter()
        .rposition(|(operator, _)| *operator == Operator::Modulo)?;
    let dividend = Expression::chain(first.clone(), rest[..at].to_vec());
    if dividend.is_evidently_integer() {
        return None;
    }
    let size = Expression::Call(&ABS, vec![rest[at].1.clone()]);
    let fraction = Expression::Call(&FRAC, vec![dividend.join(Operator::Over, size.clone())]);
    Some(Expression::chain(
        size.join(Operator::Times, fraction),
        rest[at + 1..].to_vec(),
    ))
}
