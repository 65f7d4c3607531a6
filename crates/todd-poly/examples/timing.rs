//! Times one operation on two polynomials, for the benchmark: `timing product|quotient|gcd|substitution F G`.
//!
//! It prints the seconds on one thread, the number of terms of the result, and its value at a point.

use std::time::Instant;

use todd_arith::runtime::{Job, invalid};
use todd_arith::{BigRational, Result};
use todd_poly::Polynomial;

fn main() -> Result<()> {
    let [_, operation, f, g] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err(invalid("give an operation and two polynomials"));
    };
    let (f, g): (Polynomial, Polynomial) = (f.parse()?, g.parse()?);
    let first = if operation == "quotient" { &f * &g } else { f };
    let start = Instant::now();
    let result = Job::new().threads(1)?.run(|| match operation.as_str() {
        "product" => first.checked_mul(&g),
        "quotient" => first.divide_exactly(&g).map(Option::unwrap_or_default),
        "gcd" => first.gcd(&g),
        _ => first.substitute(&[("x", g.clone())]),
    })?;
    let seconds = start.elapsed().as_secs_f64();
    let point = ["t", "u", "x", "y", "z"]
        .into_iter()
        .zip(2..)
        .map(|(name, value)| (name, BigRational::from_integer(value.into())));
    println!(
        "{seconds} {} {}",
        result.term_count(),
        result.evaluate(&point.collect::<Vec<_>>())?
    );
    Ok(())
}
