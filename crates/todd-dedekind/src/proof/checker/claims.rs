//! What a claim asks: each of its links becomes a formula, and a property that this formula must have.

use todd_poly::{Expression, Operator};

use super::statement::Fragment;

/// What is to be shown of the goals of a case.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::proof) enum Property {
    #[default]
    Zero,
    Integer,
    NotNegative,
    Positive,
}

/// Formulas that must all have one property.
pub(super) struct Question {
    pub(super) formulas: Vec<Expression>,
    pub(super) property: Property,
}

impl Question {
    fn new(formula: Expression, property: Property) -> Self {
        Self {
            formulas: vec![formula],
            property,
        }
    }

    /// That a condition holds.
    fn truth(condition: Expression) -> Self {
        Self::new(Expression::Not(condition.into()), Property::Zero)
    }
}

fn difference(left: &Expression, right: &Expression) -> Expression {
    left.clone().join(Operator::Minus, right.clone())
}

/// The argument, if this is a call of the function with that name.
pub(super) fn argument_of<'a>(name: &str, call: &'a Expression) -> Option<&'a Expression> {
    match call {
        Expression::Call(function, arguments) if function.name() == name => arguments.first(),
        _ => None,
    }
}

/// Each link of a claim stands alone, since it may fail where a later one is undefined.
pub(super) fn questions(claim: &Expression, fragment: Fragment) -> Vec<Question> {
    let is_extended = fragment == Fragment::Extended;
    let of_link = |(left, (operator, right)): (&Expression, &(Operator, Expression))| {
        let direct = is_extended
            .then(|| direct_question(left, *operator, right))
            .flatten();
        direct.unwrap_or_else(|| match operator {
            Operator::Equal => Question::new(difference(left, right), Property::Zero),
            _ => Question::truth(left.clone().join(*operator, right.clone())),
        })
    };
    let of_part = |part: &Expression| match part {
        Expression::Chain(_, rest) if rest.iter().all(|(operator, _)| operator.compares()) => {
            part.operands().into_iter().zip(rest).map(of_link).collect()
        }
        Expression::Congruence(parts) if is_extended => {
            let quotient = difference(&parts[0], &parts[1]).join(Operator::Over, parts[2].clone());
            vec![Question::new(quotient, Property::Integer)]
        }
        _ => vec![Question::truth(part.clone())],
    };
    claim.conjuncts().into_iter().flat_map(of_part).collect()
}

/// A question that implies a link, and that needs no split into cases.
fn direct_question(left: &Expression, operator: Operator, right: &Expression) -> Option<Question> {
    Some(match operator {
        Operator::Greater => Question::new(difference(left, right), Property::Positive),
        Operator::Less => Question::new(difference(right, left), Property::Positive),
        Operator::AtLeast => Question::new(difference(left, right), Property::NotNegative),
        Operator::AtMost => Question::new(difference(right, left), Property::NotNegative),
        Operator::Equal => {
            // Equal numbers have equal numerators, and equal denominators.
            let arguments = |name| {
                Some(difference(
                    argument_of(name, left)?,
                    argument_of(name, right)?,
                ))
            };
            match arguments("numerator").or_else(|| arguments("denominator")) {
                Some(formula) => Question::new(formula, Property::Zero),
                None => Question::new(integer_if_equal(left, right)?, Property::Integer),
            }
        }
        _ => return None,
    })
}

/// A formula that is an integer only where left = right.
fn integer_if_equal(left: &Expression, right: &Expression) -> Option<Expression> {
    if *right == Expression::integer(1) {
        return argument_of("denominator", left).cloned();
    }
    if *right != Expression::integer(0) {
        return argument_of("floor", left)
            .filter(|argument| *argument == right)
            .cloned();
    }
    // This is the form of `d | n`. Where d is 0, the formula is 1/2 unless n is 0; but a denominator is never 0.
    if let Expression::If(parts) = left {
        let [condition, chosen, otherwise] = &**parts;
        let formula = integer_if_equal(otherwise, right)?;
        let is_zero = |x: &Expression| x.clone().join(Operator::Equal, right.clone());
        if condition
            .operands()
            .iter()
            .any(|d| argument_of("denominator", d).is_some() && *condition == is_zero(d))
        {
            return Some(formula);
        }
        let failure =
            Expression::Not(is_zero(chosen).into()).join(Operator::Over, Expression::integer(2));
        return Some(Expression::If([condition.clone(), failure, formula].into()));
    }
    let Expression::Chain(first, rest) = left else {
        return argument_of("frac", left).cloned();
    };
    let ((Operator::Modulo, modulus), earlier) = rest.split_last()? else {
        return None;
    };
    let dividend = Expression::chain((**first).clone(), earlier.to_vec());
    Some(match argument_of("denominator", modulus) {
        // The denominator of x divides n if n and n·x are integers. Where n is none, the formula is n.
        Some(x) => {
            let fraction = dividend
                .clone()
                .join(Operator::Modulo, Expression::integer(1));
            Expression::If(
                [
                    fraction,
                    dividend.clone(),
                    dividend.join(Operator::Times, x.clone()),
                ]
                .into(),
            )
        }
        None => dividend.join(Operator::Over, modulus.clone()),
    })
}
