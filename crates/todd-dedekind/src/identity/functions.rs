//! The named functions of the equation notation.

use num_traits::{One, Signed, ToPrimitive, Zero};
use todd_arith::euclid::inverse_mod;
use todd_arith::integer::{div_rem, multiply, residue};
use todd_arith::rational::Exact;
use todd_arith::runtime::{checkpoint, limit, undefined};
use todd_arith::{BigInt, Result, bernoulli, gcd};

use super::evaluate::Evaluator;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Function {
    S,
    T,
    Bernoulli,
    Binomial,
    Factorial,
    Gcd,
    Inverse,
    Abs,
    Sign,
    Floor,
}

/// Each function's name and the numbers of arguments that it takes.
pub(super) const FUNCTIONS: [(&str, Function, &[usize]); 10] = [
    ("s", Function::S, &[2, 4]),
    ("t", Function::T, &[4]),
    ("B", Function::Bernoulli, &[1]),
    ("binomial", Function::Binomial, &[2]),
    ("factorial", Function::Factorial, &[1]),
    ("gcd", Function::Gcd, &[2]),
    ("inv", Function::Inverse, &[2]),
    ("abs", Function::Abs, &[1]),
    ("sign", Function::Sign, &[1]),
    ("floor", Function::Floor, &[1]),
];

pub(super) fn integer<'a>(value: &'a Exact, role: &str) -> Result<&'a BigInt> {
    if value.denom().is_one() {
        Ok(value.numer())
    } else {
        Err(undefined(format!("{role} is not an integer")))
    }
}

pub(super) fn positive<'a>(value: &'a Exact, role: &str) -> Result<&'a BigInt> {
    Some(integer(value, role)?)
        .filter(|n| n.is_positive())
        .ok_or_else(|| undefined(format!("{role} is below 1")))
}

fn index(value: &Exact, role: &str) -> Result<u32> {
    match integer(value, role)? {
        n if n.is_negative() => Err(undefined(format!("{role} is negative"))),
        n => n.to_u32().ok_or_else(|| limit(format!("{role} is past the limit of 2^32 - 1"))),
    }
}

pub(super) fn floor(value: &Exact) -> BigInt {
    div_rem(&(value.numer() - residue(value.numer(), value.denom())), value.denom()).0
}

impl Function {
    pub(super) fn name(self) -> &'static str {
        FUNCTIONS.iter().find(|entry| entry.1 == self).map_or("", |entry| entry.0)
    }

    /// The value at as many arguments as the parser allows.
    pub(super) fn apply(self, arguments: &[Exact], evaluator: &mut Evaluator) -> Result<Exact> {
        evaluator.admit_size(arguments.iter().map(Exact::bits).max().unwrap_or(0) as f64)?;
        let (first, last) = (&arguments[0], &arguments[arguments.len() - 1]);
        Ok(match self {
            Self::S | Self::T => {
                let indices = match arguments {
                    [i, j, _, _] => (index(i, "an index of a sum")?, index(j, "an index of a sum")?),
                    _ => (1, 1),
                };
                let (p, q) = (
                    integer(&arguments[arguments.len() - 2], "the p of a sum")?,
                    positive(last, "the q of a sum")?,
                );
                let (source, cases) = (&mut evaluator.source, evaluator.cases);
                if self == Self::S {
                    source.s(indices, p, q, cases)?
                } else {
                    source.t(indices, p, q, cases)?
                }
            }
            Self::Bernoulli => bernoulli(index(first, "the n of B(n)")?)?.into(),
            Self::Binomial => binomial(first, last, evaluator)?,
            Self::Factorial => {
                let n = index(first, "the n of n!")?;
                falling_product(&n.into(), &BigInt::one(), n, evaluator)?.into()
            }
            Self::Gcd => {
                gcd(integer(first, "an argument of gcd")?, integer(last, "an argument of gcd")?).into()
            }
            Self::Inverse => {
                let inverse =
                    inverse_mod(integer(first, "the a of inv(a,m)")?, positive(last, "the m of inv(a,m)")?);
                inverse.ok_or_else(|| undefined("inv(a,m) needs coprime a and m"))?.into()
            }
            Self::Abs => first * Exact::from(first.numer().signum()),
            Self::Sign => first.numer().signum().into(),
            Self::Floor => floor(first).into(),
        })
    }
}
