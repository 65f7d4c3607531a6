//! Trigonometric functions of rational multiples of π, exactly.

use num_traits::One;
use todd_arith::rational::{Exact, lcm};
use todd_arith::runtime::undefined;
use todd_arith::{BigInt, Result};

use super::cyclotomic::{Cyclotomic, check_order};
use super::entry::{Function, Rule};
use super::meter::Meter;
use super::value::Value;

pub(super) static ALL: &[&Function] = &[&COS, &SIN, &TAN, &COT, &SEC, &CSC];

pub(crate) static COS: Function = Function::new(
    &[("cos(x)", r"\cos(#0)")],
    "for x a rational multiple of Pi, as in the next five",
    Rule::Angle(cos),
);
static SIN: Function = Function::new(
    &[("sin(x)", r"\sin(#0)")],
    "the sine",
    Rule::Angle(|x, meter| cos(&complement(x), meter)),
);
static TAN: Function = Function::new(
    &[("tan(x)", r"\tan(#0)")],
    "the tangent",
    Rule::Angle(|x, meter| cot(&complement(x), meter)),
);
static COT: Function = Function::new(
    &[("cot(x)", r"\cot(#0)")],
    "the cotangent",
    Rule::Angle(cot),
)
.or(&["cotan"]);
static SEC: Function = Function::new(
    &[("sec(x)", r"\sec(#0)")],
    "1/cos(x)",
    Rule::Angle(|x, meter| csc(&complement(x), meter)),
);
static CSC: Function = Function::new(&[("csc(x)", r"\csc(#0)")], "1/sin(x)", Rule::Angle(csc));

fn complement(x: &Exact) -> Exact {
    Exact::new(1, 2) - x
}

/// The k with e^(2πi·turns) = ζᵏ, for a root ζ whose order n is a multiple of the denominator.
fn exponent(turns: &Exact, n: usize) -> usize {
    usize::try_from((turns.frac() * Exact::from(n)).numer()).unwrap_or(0)
}

/// cos(πx) = (w + 1/w)/2, for w = e^(πix).
fn cos(x: &Exact, meter: &mut Meter) -> Result<Value> {
    let turns = x / Exact::from(2);
    let n = check_order(turns.denom())?;
    meter.spend(crate::cost::cyclotomic_steps([n, 1], 1.0), "the cosines")?;
    let k = exponent(&turns, n);
    Ok(Value::from_field(Cyclotomic::new(
        n,
        [(k, BigInt::one()), (n - k, BigInt::one())],
        2.into(),
    )))
}

/// cot(πx) = i·(w + 1)/(w − 1) = i·(1 + 2/m·Σ j·wʲ), for w = e^(2πix) of order m and j below m.
fn cot(x: &Exact, meter: &mut Meter) -> Result<Value> {
    if x.is_integer() {
        return Err(undefined("a trigonometric function has a pole"));
    }
    let n = check_order(&lcm(x.denom(), &4.into()))?;
    meter.spend(crate::cost::cyclotomic_steps([n, 2], 1.0), "the cotangents")?;
    let m = check_order(x.denom())?;
    let (k, i) = (exponent(x, n), n / 4);
    let terms = (0..m).map(|j| (i + j * k, BigInt::from(2 * j)));
    Ok(Value::from_field(Cyclotomic::new(
        n,
        terms.chain([(i, m.into())]),
        m.into(),
    )))
}

/// 1/sin(πx) = cot(πx/2) − cot(πx).
fn csc(x: &Exact, meter: &mut Meter) -> Result<Value> {
    let whole = cot(x, meter)?;
    cot(&(x / Exact::from(2)), meter)?.minus(&whole, meter)
}
