//! Reads the equation notation, which is a part of PARI/GP's.

use itertools::Itertools;
use todd_arith::integer::parse_digits;
use todd_arith::limits::{MAX_NESTING, check_size};
use todd_arith::runtime::{limit, syntax};
use todd_arith::{Error, Result};

use super::expression::{Expression, Level, OPERATORS, Operator};
use super::functions::{FUNCTIONS, Function};

/// The longest equation or condition, in bytes.
const MAX_LENGTH: usize = 1 << 22;

/// `left = right`.
pub(super) fn parse_equation(text: &str) -> Result<[Expression; 2]> {
    let mut parser = Parser::new(text)?;
    let left = parser.expression(Level::Sum)?;
    if !(parser.eat("==") || parser.eat("=")) {
        return Err(parser.unexpected("an operator or `=`"));
    }
    let right = parser.expression(Level::Sum)?;
    parser.finish([left, right])
}

/// Conditions, separated by commas.
pub(super) fn parse_conditions(text: &str) -> Result<Vec<Expression>> {
    let mut parser = Parser::new(text)?;
    let conditions = parser.list()?;
    parser.finish(conditions)
}

struct Parser<'a> {
    text: &'a str,
    /// Never starts with white space.
    rest: &'a str,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str) -> Result<Self> {
        if text.len() > MAX_LENGTH {
            return Err(limit(format!("the text is past the limit of {} MiB", MAX_LENGTH >> 20)));
        }
        Ok(Self { text, rest: text.trim_start(), depth: 0 })
    }

    fn finish<T>(&self, parsed: T) -> Result<T> {
        if self.rest.is_empty() { Ok(parsed) } else { Err(self.unexpected("an operator or the end")) }
    }

    fn unexpected(&self, expected: &str) -> Error {
        let found = match self.rest.chars().next() {
            None => "the end".into(),
            Some('.') => "a decimal point (write 1/4, not 0.25)".into(),
            Some(c) if expected.contains("operator") && (c.is_ascii_alphanumeric() || c == '(') => {
                format!("{c:?} (write * between factors)")
            }
            Some(c) => format!("{c:?}"),
        };
        syntax(self.text, self.rest, format!("expected {expected}, but found {found}"))
    }

    fn eat(&mut self, token: &str) -> bool {
        self.rest.strip_prefix(token).map(|rest| self.rest = rest.trim_start()).is_some()
    }

    fn expect(&mut self, token: &str) -> Result<()> {
        if self.eat(token) { Ok(()) } else { Err(self.unexpected(&format!("an operator or `{token}`"))) }
    }

    fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let (taken, rest) = self.rest.split_at(self.rest.find(|c| !belongs(c)).unwrap_or(self.rest.len()));
        self.rest = rest.trim_start();
        taken
    }

    fn name(&mut self) -> Result<&'a str> {
        if !self.rest.starts_with(|c: char| c.is_ascii_alphabetic()) {
            return Err(self.unexpected("a variable"));
        }
        Ok(self.take_while(|c| c.is_ascii_alphanumeric() || c == '_'))
    }

    fn list(&mut self) -> Result<Vec<Expression>> {
        let mut items = vec![self.expression(Level::Or)?];
        while self.eat(",") {
            items.push(self.expression(Level::Or)?);
        }
        Ok(items)
    }

    /// An expression whose operators bind at least as tightly as `loosest`.
    fn expression(&mut self, loosest: Level) -> Result<Expression> {
        let next = |parser: &Self| OPERATORS.into_iter().find(|entry| parser.rest.starts_with(entry.0));
        let mut first = self.prefixed()?;
        while let Some((_, _, level)) = next(self).filter(|entry| entry.2 >= loosest) {
            let tighter = OPERATORS.iter().map(|entry| entry.2).find(|&other| other > level);
            let mut rest: Vec<(Operator, Expression)> = Vec::new();
            while let Some((symbol, operator, _)) = next(self).filter(|entry| entry.2 == level) {
                if level == Level::Comparison && !rest.is_empty() {
                    return Err(syntax(
                        self.text,
                        self.rest,
                        "write a < b && b < c: there is a second comparison",
                    ));
                }
                self.eat(symbol);
                rest.push((operator, self.expression(tighter.unwrap_or(Level::Prefix))?));
            }
            first = Expression::Chain(level, first.into(), rest);
        }
        Ok(first)
    }

    /// A power with its signs. Every path of the recursion passes here, so this is where depth is counted.
    fn prefixed(&mut self) -> Result<Expression> {
        if self.depth > MAX_NESTING {
            return Err(syntax(
                self.text,
                self.rest,
                format!("nesting is past the limit of {MAX_NESTING} levels"),
            ));
        }
        self.depth += 1;
        let parsed = if self.eat("-") || self.eat("−") {
            Expression::Negative(self.prefixed()?.into())
        } else if self.eat("+") {
            self.prefixed()?
        } else if self.eat("!") {
            Expression::Not(self.prefixed()?.into())
        } else {
            let mut base = self.atom()?;
            if !self.rest.starts_with("!=") && self.eat("!") {
                base = Expression::Call(Function::Factorial, vec![base]);
            }
            if self.eat("^") || self.eat("**") {
                Expression::Power([base, self.prefixed()?].into())
            } else {
                base
            }
        };
        self.depth -= 1;
        Ok(parsed)
    }

    fn atom(&mut self) -> Result<Expression> {
        let start = self.rest;
        if self.eat("(") {
            let inner = self.expression(Level::Or)?;
            return self.expect(")").map(|()| inner);
        }
        if start.starts_with(|c: char| c.is_ascii_digit()) {
            let digits = self.take_while(|c| c.is_ascii_digit() || c == '_').replace('_', "");
            check_size(3 * digits.len() as u64)?;
            return Ok(Expression::Number(parse_digits(&digits).unwrap_or_default()));
        }
        let name = self.name().map_err(|_| self.unexpected("a number, a variable or `(`"))?;
        if !self.eat("(") {
            return Ok(Expression::Variable(name.into()));
        }
        let call = match name {
            "sum" => self.sum()?,
            "sumdiv" => self.divisor_sum()?,
            _ => self.call(name, start)?,
        };
        self.expect(")").map(|()| call)
    }

    fn argument_before_comma(&mut self) -> Result<Expression> {
        let argument = self.expression(Level::Or)?;
        self.expect(",").map(|()| argument)
    }

    fn variable_before(&mut self, token: &str) -> Result<String> {
        let name = self.name()?;
        if self.eat(token) { Ok(name.into()) } else { Err(self.unexpected(&format!("`{token}`"))) }
    }

    fn sum(&mut self) -> Result<Expression> {
        let bound = self.variable_before("=")?;
        let parts =
            [self.argument_before_comma()?, self.argument_before_comma()?, self.expression(Level::Or)?];
        Ok(Expression::Sum(bound, parts.into()))
    }

    fn divisor_sum(&mut self) -> Result<Expression> {
        let (n, bound) = (self.argument_before_comma()?, self.variable_before(",")?);
        Ok(Expression::DivisorSum(bound, [n, self.expression(Level::Or)?].into()))
    }

    fn call(&mut self, name: &str, start: &str) -> Result<Expression> {
        let Some(&(_, function, counts)) = FUNCTIONS.iter().find(|entry| entry.0 == name) else {
            let known = FUNCTIONS.iter().map(|entry| entry.0).join(", ");
            let message = format!("the functions are {known}, sum and sumdiv, but `{name:.20}` is called");
            return Err(syntax(self.text, start, message));
        };
        let arguments = self.list()?;
        if self.rest.starts_with(')') && !counts.contains(&arguments.len()) {
            let message = format!(
                "`{name}` takes {} arguments, but has {}",
                counts.iter().join(" or "),
                arguments.len()
            );
            return Err(syntax(self.text, start, message));
        }
        Ok(Expression::Call(function, arguments))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn expression() -> impl Strategy<Value = Expression> {
        let leaf = prop_oneof![
            (0..1000).prop_map(|n: i32| Expression::Number(n.into())),
            "[spqB][0-9_]?".prop_map(Expression::Variable)
        ];
        leaf.prop_recursive(4, 40, 4, |inner| {
            let operands = prop::collection::vec(inner, 4);
            (operands, 0..7, 0..OPERATORS.len(), 0..FUNCTIONS.len()).prop_map(|(operands, kind, o, f)| {
                let [a, b, c] = [0, 1, 2].map(|k| operands[k].clone());
                let ((_, operator, level), (_, function, counts)) = (OPERATORS[o], FUNCTIONS[f]);
                let length = if level == Level::Comparison { 1 } else { 2 };
                match kind {
                    0 => Expression::Negative(a.into()),
                    1 => Expression::Not(a.into()),
                    2 => Expression::Power([a, b].into()),
                    3 => Expression::Call(function, operands[..counts[0]].to_vec()),
                    4 if o % 2 == 0 => Expression::Sum("k".into(), [a, b, c].into()),
                    4 => Expression::DivisorSum("d".into(), [a, b].into()),
                    _ => {
                        Expression::Chain(level, a.into(), [(operator, b), (operator, c)][..length].to_vec())
                    }
                }
            })
        })
    }

    proptest! {
        #[test]
        fn printing_and_parsing_round_trip(left in expression(), right in expression()) {
            let text = format!("{} = {}", left.above(Level::Comparison), right.above(Level::Comparison));
            prop_assert_eq!(parse_equation(&text)?, [left, right]);
        }

        #[test]
        fn any_text_parses_or_is_located(text in r"([-+*/^%!=<&(), .1pé−]|s\(|sum\(k=|sumdiv\(|\PC){0,14}") {
            match parse_conditions(&text) {
                Ok(parsed) => prop_assert_eq!(parse_conditions(&parsed.iter().join(","))?, parsed),
                Err(error) => prop_assert!((1..=text.chars().count() + 1).contains(&error.column().unwrap())),
            }
        }
    }

    #[test]
    fn errors_point_at_their_column() {
        let cases = [
            ("s(p,q", 6),
            ("12pq = 1", 3),
            ("s(p) = 1", 1),
            ("1 = f(2)", 5),
            ("p − é = 1", 5),
            ("p = 0.5", 6),
        ];
        for (text, column) in cases.into_iter().chain([("p + q", 6), ("p = q = 1", 7), ("sum(1,2,3) = 0", 5)])
        {
            assert_eq!(parse_equation(text).unwrap_err().column(), Some(column), "{text}");
        }
    }

    #[test]
    fn depth_is_limited_but_length_is_not() {
        for deep in ["(", "-", "2^", "abs(", "!"] {
            assert!(parse_equation(&deep.repeat(50_000)).unwrap_err().to_string().contains("limit of 100"));
        }
        assert!(parse_equation(&format!("{}1 = 1", "1*2+".repeat(50_000))).is_ok());
    }
}
