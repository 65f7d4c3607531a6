//! Reads comma lists, which share their bounds: `0 <= i,j < 10` bounds both variables on both sides.
//!
//! Between conditions a comma also means `&&`, as in `x >= 0, y >= 0`. It makes a list only between two different bare
//! variables, and even there not in `x <= y, z <= w`, whose four ends are all variables, nor where the signs before
//! and after it do not point the same way, as in `x + y <= n, x >= 0`.

use itertools::Itertools;
use todd_arith::grammar::Grammar;

use super::expression::{Expression, Operator};
use super::parser::Parser;
use super::relations::{PROPERTIES, Relation};

/// A side of a comparison, with the sign that links it to the list.
type Bound<'a> = Option<(&'a Expression, Relation)>;

fn is_variable(expression: &Expression) -> bool {
    matches!(expression, Expression::Variable(_))
}

/// Whether two signs can stand in one chain of bounds.
fn point_the_same_way(before: Relation, after: Relation) -> bool {
    let rises = |relation| matches!(relation, Some(Operator::Less | Operator::AtMost));
    let falls = |relation| matches!(relation, Some(Operator::Greater | Operator::AtLeast));
    (rises(before) && rises(after)) || (falls(before) && falls(after))
}

/// Whether variables with commas between them are one list, given what stands before and after them.
fn is_list(count: usize, before: Bound, after: Bound) -> bool {
    match (before, after) {
        (None, None) => false,
        (Some((low, before)), Some((high, after))) => {
            point_the_same_way(before, after)
                && (count > 2 || !is_variable(low) || !is_variable(high))
        }
        _ => true,
    }
}

impl Parser<'_> {
    /// One side of a comparison: `first`, and the variables that follow it after commas if they are a list.
    pub(super) fn comma_list(&mut self, first: Expression, before: Bound) -> Vec<Expression> {
        let mut members = vec![first];
        if !self.in_conditions || !is_variable(&members[0]) || !self.scanner.sees(",") {
            return members;
        }
        let mut ahead = self.speculation();
        while let Some(variable) = ahead.variable_after_comma(&members) {
            members.push(variable);
        }
        let end = ahead.scanner;
        let next = ahead
            .relation()
            .and_then(|relation| Some((ahead.sum().ok()?, relation)));
        let after = next.as_ref().map(|(side, relation)| (side, *relation));
        if members.len() == 1 {
            return members;
        }
        let is_list = is_list(members.len(), before, after);
        if before.is_some() && after.is_some() && members.len() == 2 {
            self.note(comma_note(&members, is_list));
        }
        if is_list {
            self.scanner = end;
        } else {
            members.truncate(1);
        }
        members
    }

    /// Takes a comma and a bare variable, unless the list has that variable, or a word such as `odd` follows.
    fn variable_after_comma(&mut self, list: &[Expression]) -> Option<Expression> {
        let mut ahead = self.speculation();
        let next = ahead.scanner.eat(",").then(|| ahead.sum().ok()).flatten()?;
        let mut words = PROPERTIES
            .iter()
            .chain(&["is", "are", "mod", "divides", "coprime", "∣"]);
        let is_described = words.any(|word| ahead.scanner.sees(word))
            || (ahead.scanner.sees("|") && !ahead.scanner.sees("||"));
        if !is_variable(&next) || list.contains(&next) || is_described {
            return None;
        }
        self.scanner = ahead.scanner;
        Some(next)
    }
}

fn comma_note(members: &[Expression], is_list: bool) -> String {
    let list = members.iter().join(",");
    if is_list {
        format!(
            "`{list}` is read as a list, so both bounds apply to both variables; write && for two separate conditions"
        )
    } else {
        format!(
            "the comma in `{list}` is read as &&; to give both variables both bounds, write one chain for each"
        )
    }
}
