//! The two readings of `s(a,b;c,d)`: the sum s(i,j,p,q) with the index (a,b), and Rademacher's sum s(h,k;x,y), which is
//! shifted by (c,d). The first is taken wherever it can have a value.

use num_traits::Signed;

use super::expression::{Expression, Operator};
use super::parser::Parser;

/// Whether the form of these four arguments shows that they are no index i, j ≥ 0 with a pair p, q ≥ 1 of integers.
fn is_no_index_and_pair(arguments: &[Expression]) -> bool {
    let numbers: Vec<_> = arguments
        .iter()
        .map(|argument| argument.to_quotient().ok()?.constant())
        .collect();
    let has_fraction = numbers.iter().flatten().any(|number| !number.is_integer());
    let has_negative_index = numbers[..2].iter().flatten().any(Signed::is_negative);
    let has_bad_modulus = numbers[3].as_ref().is_some_and(|q| !q.is_positive());
    // With symbols before the semicolon, a quotient after it is a shift, although it is an integer now and then.
    let is_quotient = |argument: &Expression| matches!(argument, Expression::Chain(_, rest) if rest.iter().any(|(sign, _)| *sign == Operator::Over));
    let has_symbolic_shift = numbers[..2].contains(&None)
        && (2..4).any(|k| numbers[k].is_none() && is_quotient(&arguments[k]));
    has_fraction || has_negative_index || has_bad_modulus || has_symbolic_shift
}

/// Whether some s(i,j,p,q) in the expression is seen to have no value.
pub fn needs_shifted_reading(expression: &Expression) -> bool {
    let is_undefined = |part: &Expression| match part {
        Expression::Call(function, arguments) => {
            function.name() == "s" && arguments.len() == 4 && is_no_index_and_pair(arguments)
        }
        _ => false,
    };
    expression
        .find(&|part| is_undefined(part).then_some(()))
        .is_some()
}

impl Parser<'_> {
    /// The arguments of `s(a,b;c,d)` in the reading that is taken.
    pub(super) fn semicolon_arguments(&mut self, arguments: Vec<Expression>) -> Vec<Expression> {
        let [a, b, c, d] = [0, 1, 2, 3].map(|k| format!("{:.30}", arguments[k]));
        let start = format!("`s({a},{b};{c},{d})` is read as");
        if self.dialect.shifted || is_no_index_and_pair(&arguments) {
            self.note(format!(
                "{start} Rademacher's shifted sum s(1,1,{a},{b},{c},{d}); s(i,j,p,q) is written with commas alone"
            ));
            return [vec![Expression::integer(1); 2], arguments].concat();
        }
        self.note(format!(
            "{start} s(i,j,p,q), with the index {a},{b}; for Rademacher's shifted sum write s(1,1,{a},{b},{c},{d})"
        ));
        arguments
    }
}
