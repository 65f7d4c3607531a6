//! The functions that this crate adds to the notation.

use todd_arith::Result;
use todd_arith::rational::Exact;
use todd_poly::evaluation::Evaluator;
use todd_poly::functions::Rule::Rational;
use todd_poly::functions::{Function, Meter, Table, index, integer, positive};
use todd_series::Shift;

use super::source::{Source, Way};
use crate::modular::ModularMatrix;

/// All functions of the notation.
pub static TABLE: Table = Table(&[&S, &T, &PHI, &PSI, &ETA, &LENS, &ZAGIER, &FOURIER_DEDEKIND]);

/// The Dedekind sums.
pub static S: Function = Function::new(
    &[
        ("s(p,q)", "s(#0,#1)"),
        ("s(i,j,p,q)", "s_{#0,#1}(#2,#3)"),
        ("s(i,j,p,q,x,y)", "s_{#0,#1}(#2,#3;#4,#5)"),
    ],
    "Dedekind sums, and those shifted by x and y",
    Rational(|x, meter| of_pair(x, meter, Source::s)),
)
.or(&["sumdedekind", "dedekind_sum"]);

static T: Function = Function::new(
    &[
        ("t(i,j,p,q)", "t_{#0,#1}(#2,#3)"),
        ("t(i,j,p,q,x,y)", "t_{#0,#1}(#2,#3;#4,#5)"),
    ],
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

static LENS: Function = Function::new(
    &[("lens(p,q,i)", "d(L(#0,#1),#2)")],
    "the d-invariant of the lens space L(p,q), which is +p/q surgery on the unknot",
    Rational(lens),
);

static ZAGIER: Function = Function::new(
    &[("zagier(p,a1,...)", "")],
    "Zagier's sum (-1)^(n/2)*sum(k=1,p-1, cot(Pi*k*a1/p)*...*cot(Pi*k*an/p))",
    Rational(|x, meter| over_roots(x, None, meter)),
);

static FOURIER_DEDEKIND: Function = Function::new(
    &[("fourier_dedekind(m,p,a1,...)", "")],
    "the sum of z^m/((1 - z^a1)*...*(1 - z^an))/p over the p-th roots of unity z other than 1",
    Rational(|x, meter| {
        over_roots(
            &x[1..],
            Some(integer(&x[0], "the m of a Fourier-Dedekind sum")?),
            meter,
        )
    }),
);

fn over_roots(
    arguments: &[Exact],
    m: Option<&todd_arith::BigInt>,
    meter: &mut Meter,
) -> Result<Exact> {
    let a = arguments[1..]
        .iter()
        .map(|a| integer(a, "an argument of the sum").cloned())
        .collect::<Result<Vec<_>>>()?;
    Source::over_roots(
        meter,
        &crate::space::RootSum::new(positive(&arguments[0], "the p of the sum")?, &a, m)?,
    )
}

/// The recursion of Ozsváth and Szabó in closed form: s(q,p) + 2·s(q,p; (2i + 1 − q)/2p, 1/2).
fn lens(arguments: &[Exact], meter: &mut Meter) -> Result<Exact> {
    let p = positive(&arguments[0], "the p of lens(p,q,i)")?;
    let (q, i) = (
        integer(&arguments[1], "the q of lens(p,q,i)")?,
        integer(&arguments[2], "the i of lens(p,q,i)")?,
    );
    if todd_arith::gcd(p, q) != 1.into() {
        return Err(todd_arith::runtime::undefined(
            "lens(p,q,i) needs coprime p and q",
        ));
    }
    let shift = Shift::new(
        Exact::new(2 * i + 1 - q, 2 * p).into(),
        Exact::new(1, 2).into(),
    )?;
    Ok(Source::s(meter, (1, 1), q, p, &Shift::default())?
        + Exact::from(2) * Source::s(meter, (1, 1), q, p, &shift)?)
}

/// An evaluator for this many cases, which finds its Dedekind sums in this way.
pub fn evaluator<'a>(cases: f64, way: Way) -> Evaluator<'a> {
    let mut evaluator = Evaluator::new(cases);
    evaluator.meter.memory::<Source>().way = way;
    let least_terms = if way == Way::Defined {
        super::DEFINING_SUM_LIMIT.into()
    } else {
        super::floor_sums::FEW_TERMS
    };
    evaluator.shortcut = Some((least_terms, super::floor_sums::closed_sum));
    evaluator
}

type OfPair =
    fn(&mut Meter, (u32, u32), &todd_arith::BigInt, &todd_arith::BigInt, &Shift) -> Result<Exact>;

fn of_pair(arguments: &[Exact], meter: &mut Meter, value: OfPair) -> Result<Exact> {
    let (indices, pair) = match arguments {
        [i, j, pair @ ..] if !pair.is_empty() => (
            (
                index(i, "an index of a sum")?,
                index(j, "an index of a sum")?,
            ),
            pair,
        ),
        pair => ((1, 1), pair),
    };
    let shift = match pair {
        [_, _, x, y] => Shift::new(x.clone().into(), y.clone().into())?,
        _ => Shift::default(),
    };
    value(
        meter,
        indices,
        integer(&pair[0], "the p of a sum")?,
        positive(&pair[1], "the q of a sum")?,
        &shift,
    )
}

fn matrix(entries: &[Exact], meter: &mut Meter) -> Result<ModularMatrix> {
    let entry = |k: usize| integer(&entries[k], "an entry of a matrix").cloned();
    ModularMatrix::with_sums([entry(0)?, entry(1)?, entry(2)?, entry(3)?], |d, c| {
        Source::s(meter, (1, 1), d, c, &Shift::default())
    })
}
