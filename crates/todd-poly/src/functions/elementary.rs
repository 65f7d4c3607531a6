//! Rounding, signs, Bernoulli polynomials and counting.

use std::cmp::Ordering;

use num_traits::{One, Signed, Zero};
use todd_arith::integer::multiply;
use todd_arith::rational::{Exact, bernoulli_polynomial, periodic_bernoulli};
use todd_arith::runtime::checkpoint;
use todd_arith::{BigInt, Result, bernoulli};

use super::entry::Function;
use super::entry::Rule::{Rational, Real};
use super::meter::Meter;
use super::value::{Value, index, integer};

pub(super) static ALL: &[&Function] = &[
    &FLOOR,
    &CEIL,
    &FRAC,
    &SAW,
    &BERNOULLI,
    &PERIODIC_BERNOULLI,
    &ABS,
    &SIGN,
    &MIN,
    &MAX,
    &NUMERATOR,
    &DENOMINATOR,
    &FACTORIAL,
    &BINOMIAL,
];

/// ⌊x⌋.
pub static FLOOR: Function = Function::new(
    &[("floor(x)", r"\lfloor #0 \rfloor")],
    "also written ⌊x⌋",
    Real(|x, _| Ok(x[0].floor()?.into())),
)
.or(&["Floor"]);

/// ⌈x⌉.
pub static CEIL: Function = Function::new(
    &[("ceil(x)", r"\lceil #0 \rceil")],
    "also written ⌈x⌉",
    Real(|x, _| Ok((-x[0].clone().negated().floor()?).into())),
)
.or(&["ceiling", "Ceiling"]);

/// {x}.
pub static FRAC: Function = Function::new(
    &[("frac(x)", r"\{#0\}")],
    "x - floor(x), also written {x}",
    Real(|x, meter| x[0].modulo(&1.into(), meter)),
);

/// ((x)).
pub static SAW: Function = Function::new(
    &[("saw(x)", r"(\!(#0)\!)")],
    "the sawtooth: frac(x) - 1/2, but 0 at integers",
    Rational(|x, _| periodic_bernoulli(1, &x[0])),
)
.or(&["sawtooth"]);

/// Bₙ and Bₙ(x).
pub static BERNOULLI: Function = Function::new(
    &[("B(n)", "B_{#0}"), ("B(n,x)", "B_{#0}(#1)")],
    "Bernoulli numbers and polynomials, with B(1) = -1/2",
    Rational(|arguments, meter| match arguments {
        [n, x] => bernoulli_polynomial(bernoulli_index(n, x, meter)?, x),
        _ => bernoulli(index(&arguments[0], "the n of B(n)")?).map(Exact::from),
    }),
)
.or(&["bernfrac", "bernoulli", "bernpol"]);

/// B̄ₙ(x).
pub static PERIODIC_BERNOULLI: Function = Function::new(
    &[("Bbar(n,x)", r"\bar{B}_{#0}(#1)")],
    "B(n,frac(x)), but Bbar(1,x) is saw(x)",
    Rational(|x, meter| periodic_bernoulli(bernoulli_index(&x[0], &x[1].frac(), meter)?, &x[1])),
)
.or(&["B̄"]);

/// |x|.
pub static ABS: Function = Function::new(
    &[("abs(x)", r"\lvert #0 \rvert")],
    "also written |x|",
    Real(|x, _| x[0].abs()),
)
.or(&["Abs"]);

static SIGN: Function = Function::new(
    &[("sign(x)", r"\operatorname{sgn}(#0)")],
    "-1, 0 or 1",
    Real(|x, _| Ok((x[0].sign()? as i32).into())),
)
.or(&["sgn"]);

static MIN: Function = Function::new(
    &[("min(a,b,...)", "")],
    "the least",
    Real(|x, meter| extreme(x, Ordering::Less, meter)),
);

static MAX: Function = Function::new(
    &[("max(a,b,...)", "")],
    "the largest",
    Real(|x, meter| extreme(x, Ordering::Greater, meter)),
);

static NUMERATOR: Function = Function::new(
    &[("numerator(x)", "")],
    "in lowest terms, with the sign",
    Rational(|x, _| Ok(x[0].numer().into())),
);

static DENOMINATOR: Function = Function::new(
    &[("denominator(x)", "")],
    "in lowest terms",
    Rational(|x, _| Ok(x[0].denom().into())),
);

/// n!.
pub static FACTORIAL: Function = Function::new(
    &[("factorial(n)", "(#0)!")],
    "also written n!",
    Rational(|x, meter| {
        let n = index(&x[0], "the n of n!")?;
        falling_product(&n.into(), &BigInt::one(), n, meter).map(Exact::from)
    }),
);

static BINOMIAL: Function = Function::new(
    &[("binomial(x,k)", r"\binom{#0}{#1}")],
    "0 for k < 0",
    Rational(|x, meter| binomial(&x[0], &x[1], meter)),
)
.or(&["binom"]);

fn bernoulli_index(n: &Exact, x: &Exact, meter: &mut Meter) -> Result<u32> {
    let n = todd_arith::limits::check_degree("Bernoulli index", index(n, "the n of B(n,x)")?)?;
    let bits = f64::from(n) * (x.bits() as f64 + 8.0);
    meter.spend_on(bits)?;
    meter
        .spend(
            f64::from(n) * crate::cost::arithmetic_steps(bits),
            "the Bernoulli polynomials",
        )
        .map(|()| n)
}

fn extreme(values: &[Value], wanted: Ordering, meter: &mut Meter) -> Result<Value> {
    let better = |best, next: &Value| {
        Ok(if next.compare(&best, meter)? == wanted {
            next.clone()
        } else {
            best
        })
    };
    values[1..].iter().try_fold(values[0].clone(), better)
}

/// x·(x − 1)⋯(x − k + 1)/k!, which is 0 for k < 0.
fn binomial(x: &Exact, k: &Exact, meter: &mut Meter) -> Result<Exact> {
    let is_count = x.denom().is_one() && !x.numer().is_negative();
    let k = if is_count {
        k.clone().min(x - k)
    } else {
        k.clone()
    };
    if integer(&k, "the k of binomial(n,k)")?.is_negative() {
        return Ok(Exact::zero());
    }
    let k = index(&k, "the k of binomial(n,k)")?;
    let top = falling_product(x.numer(), x.denom(), k, meter)?;
    Ok(Exact::new(
        top,
        falling_product(&(x.denom() * k), x.denom(), k, meter)?,
    ))
}

/// start·(start − step)⋯, with `count` factors.
fn falling_product(start: &BigInt, step: &BigInt, count: u32, meter: &mut Meter) -> Result<BigInt> {
    fn halves(start: &BigInt, step: &BigInt, count: u32) -> Result<BigInt> {
        if count <= 16 {
            return checkpoint().map(|()| (0..count).map(|k| start - step * k).product());
        }
        let half = count / 2;
        Ok(multiply(
            &halves(start, step, half)?,
            &halves(&(start - step * half), step, count - half)?,
        ))
    }
    meter.spend_on(f64::from(count) * (start.abs() + step * count).bits() as f64)?;
    halves(start, step, count)
}
