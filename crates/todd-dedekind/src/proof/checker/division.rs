//! Division with remainder of integer polynomials. No proof depends on how small the remainder is.

use num_traits::{Signed, Zero};
use todd_arith::{BigInt, Result};
use todd_poly::Polynomial;

/// The leading monomial and its coefficient.
pub(in crate::proof) fn leading(f: &Polynomial) -> (Polynomial, BigInt) {
    f.terms()
        .next()
        .map(|(monomial, c)| (monomial.to_polynomial(), c.to_integer()))
        .unwrap_or_default()
}

/// The quotient and the remainder of p by q, with each coefficient of the remainder as near to 0 as can be.
pub(in crate::proof) fn divide(
    p: &Polynomial,
    q: &Polynomial,
    product: impl Fn(&Polynomial, &Polynomial) -> Result<Polynomial>,
) -> Result<[Polynomial; 2]> {
    let mut quotient = Polynomial::zero();
    let mut rest = p.clone();
    // Halves are rounded as for a positive divisor, so that the remainder by q and by −q is the same.
    let sign = Polynomial::from(leading(q).1.signum());
    let divisor = q * &sign;
    loop {
        let next = rest.over_leading_term(&divisor).rounded();
        if next.is_zero() {
            return Ok([quotient * sign, rest]);
        }
        rest = rest - product(&next, &divisor)?;
        quotient += next;
    }
}

/// Whether the leading term of p is below that of q, so that Euclid goes on with (q, p).
pub(in crate::proof) fn is_below(p: &Polynomial, q: &Polynomial) -> bool {
    let [(m, a), (n, b)] = [p, q].map(leading);
    if m == n {
        a.abs() < b.abs()
    } else {
        leading(&(n - m)).1.is_positive()
    }
}
