//! Functions of integers.

use num_traits::{One, Zero};
use todd_arith::euclid::{Matrix, inverse_mod};
use todd_arith::integer::{is_prime, kronecker, power, prime_powers};
use todd_arith::rational::{Exact, lcm};
use todd_arith::runtime::undefined;
use todd_arith::{BigInt, Result, gcd};

use super::entry::Function;
use super::entry::Rule::Rational;
use super::meter::Meter;
use super::value::{index, integer, positive};
use crate::cost::factoring_steps;

pub(super) static ALL: &[&Function] = &[
    &GCD, &LCM, &INVERSE, &KRONECKER, &IS_PRIME, &SIGMA, &EULER_PHI, &MOEBIUS, &FIBONACCI,
];

/// gcd(a, b, …).
pub static GCD: Function = Function::new(
    &[("gcd(a,b,...)", "")],
    "of integers",
    Rational(|x, _| {
        x.iter()
            .try_fold(BigInt::zero(), |common, n| {
                Ok(gcd(&common, integer(n, "an argument of gcd")?))
            })
            .map(Exact::from)
    }),
)
.or(&["GCD"]);

static LCM: Function = Function::new(
    &[("lcm(a,b,...)", "")],
    "of positive integers",
    Rational(|x, _| {
        x.iter()
            .try_fold(BigInt::one(), |common, n| {
                Ok(lcm(&common, positive(n, "an argument of lcm")?))
            })
            .map(Exact::from)
    }),
);

/// The inverse of a modulo m.
pub static INVERSE: Function = Function::new(
    &[("inv(a,m)", "")],
    "the inverse of a modulo m, from 0 to m - 1",
    Rational(|x, _| {
        let inverse = inverse_mod(
            integer(&x[0], "the a of inv(a,m)")?,
            positive(&x[1], "the m of inv(a,m)")?,
        );
        inverse
            .map(Exact::from)
            .ok_or_else(|| undefined("inv(a,m) needs coprime a and m"))
    }),
)
.or(&["inverse_mod"]);

/// (a/n).
pub static KRONECKER: Function = Function::new(
    &[("kronecker(a,n)", r"\left(\frac{#0}{#1}\right)_{\mathrm{K}}")],
    "Kronecker's symbol, which extends those of Legendre and Jacobi",
    Rational(|x, meter| {
        meter.spend((x[1].bits() as f64).powi(2) / 10.0, "the Kronecker symbols")?;
        kronecker(
            integer(&x[0], "the a of kronecker(a,n)")?,
            integer(&x[1], "the n of kronecker(a,n)")?,
        )
        .map(Exact::from)
    }),
)
.or(&["jacobi", "legendre"]);

/// Whether n is prime.
pub static IS_PRIME: Function = Function::new(
    &[("isprime(n)", "")],
    "1 or 0",
    Rational(|x, _| Ok(i32::from(is_prime(integer(&x[0], "the n of isprime(n)")?)?).into())),
)
.or(&["is_prime"]);

static SIGMA: Function = Function::new(
    &[
        ("sigma(n)", r"\sigma(#0)"),
        ("sigma(n,k)", r"\sigma_{#1}(#0)"),
    ],
    "the sum of the k-th powers of the divisors; k is 1 if it is left out",
    Rational(|x, meter| {
        let k = x.get(1).cloned().unwrap_or(Exact::one());
        let size = index(&k.abs(), "the k of sigma(n,k)")?;
        meter.spend_on(f64::from(size) * x[0].bits() as f64)?;
        let sum = multiplicative(&x[0], meter, |p, a| {
            (0..=a).map(|e| power(&p.pow(e), size)).sum()
        })?;
        Ok(if k.is_negative() {
            sum / Exact::from(power(x[0].numer(), size))
        } else {
            sum
        })
    }),
)
.or(&["σ"]);

static EULER_PHI: Function = Function::new(
    &[("eulerphi(n)", r"\varphi(#0)")],
    "Euler's function",
    Rational(|x, meter| multiplicative(&x[0], meter, |p, a| p.pow(a - 1) * (p - 1))),
)
.or(&["phi", "varphi", "φ", "euler_phi", "totient"]);

static MOEBIUS: Function = Function::new(
    &[("moebius(n)", r"\mu(#0)")],
    "Möbius' function",
    Rational(|x, meter| multiplicative(&x[0], meter, |_, a| (-i32::from(a == 1)).into())),
)
.or(&["mu", "μ", "mobius"]);

static FIBONACCI: Function = Function::new(
    &[("fibonacci(n)", "F_{#0}")],
    "0, 1, 1, 2, … from n = 0",
    Rational(|x, meter| fibonacci(&x[0], meter)),
);

/// The multiplicative function with these values at the prime powers pᵃ.
fn multiplicative(
    n: &Exact,
    meter: &mut Meter,
    at: impl Fn(BigInt, u32) -> BigInt,
) -> Result<Exact> {
    let n = positive(n, "the argument of an arithmetic function")?;
    meter.spend(
        factoring_steps(n.bits()),
        "factoring the numbers of all cases",
    )?;
    Ok(prime_powers(n)?
        .into_iter()
        .map(|(p, a)| at(p.into(), a))
        .product::<BigInt>()
        .into())
}

/// (1 1; 1 0)ⁿ has Fₙ off its diagonal, and F₋ₙ = (−1)ⁿ⁺¹·Fₙ.
fn fibonacci(n: &Exact, meter: &mut Meter) -> Result<Exact> {
    let size = index(&n.abs(), "the n of fibonacci(n)")?;
    meter.spend_on(0.7 * f64::from(size))?;
    let step = Matrix::of_quotients(&[1]);
    let square_and_step = |power: Matrix, bit: u32| {
        let square = power.times(&power);
        if size >> bit & 1 == 1 {
            square.times(&step)
        } else {
            square
        }
    };
    let Matrix([[_, value], _]) = (0..u32::BITS - size.leading_zeros())
        .rev()
        .fold(Matrix::of_quotients::<i32>(&[]), square_and_step);
    Ok(if n.is_negative() && size % 2 == 0 {
        -value
    } else {
        value
    }
    .into())
}
