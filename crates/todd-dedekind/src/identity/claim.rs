//! A claim at one value of its variables.

use todd_arith::Result;
use todd_arith::rational::Exact;
use todd_poly::evaluation::Evaluator;
use todd_poly::functions::Value;
use todd_poly::{Expression, Operator, Style};

/// The two sides of the first link of a claim that fails, or of its last link if all hold.
pub(super) struct Comparison {
    pub(super) sides: [Value; 2],
    pub(super) holds: bool,
    /// The link, if it fails and the claim has several.
    pub(super) link: Option<String>,
}

impl Comparison {
    pub(super) fn equation(left: Exact, right: Exact) -> Self {
        Self {
            holds: left == right,
            sides: [left.into(), right.into()],
            link: None,
        }
    }

    /// Evaluates an equation, an inequality or a congruence, a chain of them, or several joined by `&&`.
    pub(super) fn of<'a>(claim: &'a Expression, evaluator: &mut Evaluator<'a>) -> Result<Self> {
        match claim {
            Expression::Congruence(parts) => {
                let sides = [
                    evaluator.evaluate(&parts[0])?,
                    evaluator.evaluate(&parts[1])?,
                ];
                let modulus = evaluator.evaluate(&parts[2])?;
                Ok(Self {
                    holds: evaluator.congruent(&sides[0], &sides[1], &modulus)?,
                    sides,
                    link: None,
                })
            }
            Expression::Chain(first, rest)
                if rest.iter().all(|(operator, _)| operator.compares()) =>
            {
                Self::of_chain(first, rest, evaluator)
            }
            _ => {
                let mut found = Self::equation(Exact::default(), Exact::default());
                for link in claim.operands() {
                    found = Self::of(link, evaluator)?;
                    if !found.holds {
                        found.link.get_or_insert_with(|| link.stated(Style::Plain));
                        break;
                    }
                }
                Ok(found)
            }
        }
    }

    fn of_chain<'a>(
        first: &'a Expression,
        rest: &'a [(Operator, Expression)],
        evaluator: &mut Evaluator<'a>,
    ) -> Result<Self> {
        let mut sides = [Value::from(0), evaluator.evaluate(first)?];
        let mut previous = first;
        for (operator, side) in rest {
            let [_, left] = sides;
            sides = [left, evaluator.evaluate(side)?];
            if !evaluator.compare(&sides[0], *operator, &sides[1])? {
                let link = (rest.len() > 1).then(|| {
                    previous
                        .clone()
                        .join(*operator, side.clone())
                        .stated(Style::Plain)
                });
                return Ok(Self {
                    sides,
                    holds: false,
                    link,
                });
            }
            previous = side;
        }
        Ok(Self {
            sides,
            holds: true,
            link: None,
        })
    }
}
