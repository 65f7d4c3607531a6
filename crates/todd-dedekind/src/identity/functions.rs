//! The functions that this crate adds to the notation.

use todd_arith::Result;
use todd_arith::rational::Exact;
use todd_poly::evaluation::Evaluator;
use todd_poly::functions::Rule::Rational;
use todd_poly::functions::{Function, Meter, Table, index, integer, positive};

use super::source::{Source, Way};
use crate::modular::ModularMatrix;

/// All functions of the notation.
pub static TABLE: Table = Table(&[&S, &T, &PHI, &PSI, &ETA]);

/// The Dedekind sums.
pub static S: Function = Function::new(
    &[("s(p,q)", "s(#0,#1)"), ("s(i,j,p,q)", "s_{#0,#1}(#2,#3)")],
    "Dedekind sums",
    Rational(|x, meter| of_pair(x, meter, Source::s)),
)
.or(&["sumdedekind", "dedekind_sum"]);

static T: Function = Function::new(
    &[("t(i,j,p,q)", "t_{#0,#1}(#2,#3)")],
    "i!*j! times the coefficient of x^i*y^j in the Todd series",
    Rational(|x, meter| of_pair(x, meter, Source::t)),
);

static PHI: Function = Function::new(
    &[("rademacher_phi(a,b,c,d)", r"\Phi(#0,#1;#2,#3)")],
    "Rademacher's Φ of the matrix (a b; c d), of determinant 1",
    Rational(|x, meter| Ok(matrix(x, meter)?.phi().into())),
)
.or(&["Phi"]);

static PSI: Function = Function::new(
    &[("rademacher_psi(a,b,c,d)", r"\Psi(#0,#1;#2,#3)")],
    "Φ - 3*sign(c*(a + d))",
    Rational(|x, meter| Ok(matrix(x, meter)?.psi().into())),
)
.or(&["Psi"]);

static ETA: Function = Function::new(
    &[("eta_exponent(a,b,c,d)", "")],
    "the e mod 24 in η(Mτ) = exp(πie/12)*sqrt(cτ + d)*η(τ)",
    Rational(|x, meter| Ok(matrix(x, meter)?.eta_exponent().into())),
);

/// An evaluator for so many cases, which finds its Dedekind sums in this way.
pub fn evaluator<'a>(cases: f64, way: Way) -> Evaluator<'a> {
    let mut evaluator = Evaluator::new(cases);
    evaluator.meter.memory::<Source>().way = way;
    evaluator
}

type OfPair = fn(&mut Meter, (u32, u32), &todd_arith::BigInt, &todd_arith::BigInt) -> Result<Exact>;

fn of_pair(arguments: &[Exact], meter: &mut Meter, value: OfPair) -> Result<Exact> {
    let (indices, pair) = match arguments {
        [i, j, pair @ ..] if !pair.is_empty() => {
            ((index(i, "an index of a sum")?, index(j, "an index of a sum")?), pair)
        }
        pair => ((1, 1), pair),
    };
    value(meter, indices, integer(&pair[0], "the p of a sum")?, positive(&pair[1], "the q of a sum")?)
}

fn matrix(entries: &[Exact], meter: &mut Meter) -> Result<ModularMatrix> {
    let entry = |k: usize| integer(&entries[k], "an entry of a matrix").cloned();
    ModularMatrix::with_sums([entry(0)?, entry(1)?, entry(2)?, entry(3)?], |d, c| {
        Source::s(meter, (1, 1), d, c)
    })
}
