//! Reads the notation: logic and comparisons here, operands in `operands`, and arithmetic by the one grammar.

use std::str::FromStr;

use todd_arith::grammar::{Grammar, Scanner, Sign};
use todd_arith::runtime::limit;
use todd_arith::{Error, ErrorKind, Result};

use super::expression::{Expression, Level, Operator};
use super::hints;
use crate::functions::Table;

/// The longest text, in bytes.
const MAX_LENGTH: usize = 1 << 22;

/// The most notes on one text.
const MAX_NOTES: usize = 5;

const OR: &[&str] = &["||", "or", "∨", r"\lor"];
pub(super) const AND: &[&str] = &["&&", "and", "∧", r"\land"];

/// What LaTeX has for size and space, and means nothing.
const LATEX_BLANKS: [&str; 26] = [
    r"\left",
    r"\right",
    r"\biggl",
    r"\biggr",
    r"\Biggl",
    r"\Biggr",
    r"\bigl",
    r"\bigr",
    r"\Bigl",
    r"\Bigr",
    r"\bigg",
    r"\Bigg",
    r"\big",
    r"\Big",
    r"\displaystyle",
    r"\limits",
    r"\qquad",
    r"\quad",
    r"\,",
    r"\;",
    r"\:",
    r"\!",
    r"\ ",
    r"\[",
    r"\]",
    "$",
];

fn skip_blanks(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let is_whole = |blank: &str, rest: &str| {
            !(blank.ends_with(char::is_alphabetic) && rest.starts_with(char::is_alphabetic))
        };
        let after = |blank: &&str| {
            text.strip_prefix(blank)
                .filter(|rest| is_whole(blank, rest))
        };
        match text
            .starts_with(['\\', '$'])
            .then(|| LATEX_BLANKS.iter().find_map(after))
            .flatten()
        {
            Some(rest) => text = rest,
            None => return text,
        }
    }
}

/// Where a text may be read in another way than ours. LaTeX is read `by_hand` of itself.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Dialect {
    /// As on paper: each letter is a variable, and factors stand side by side.
    pub by_hand: bool,
    /// `((x))` is the sawtooth.
    pub sawtooth: bool,
    /// As in GP: `||` binds as tightly as `&&`, and `!` more tightly than `^`.
    pub gp: bool,
    /// `s(h,k;x,y)` is always Rademacher's shifted sum.
    pub shifted: bool,
}

impl Dialect {
    /// With what the text itself shows: a backslash means LaTeX.
    fn for_text(self, text: &str) -> Self {
        Self {
            by_hand: self.by_hand || text.contains('\\'),
            sawtooth: self.sawtooth || text.contains(r"(\!("),
            ..self
        }
    }
}

pub(super) struct Parser<'a> {
    text: &'a str,
    pub(super) scanner: Scanner<'a>,
    pub(super) table: Table,
    pub(super) dialect: Dialect,
    /// Inside `|…|`, where a bar closes.
    pub(super) in_bars: bool,
    /// In the argument of a trigonometric function, where `Pi` is not a variable.
    pub(super) in_angle: bool,
    /// Among conditions and outside any call, where a comma may make a list.
    pub(super) in_conditions: bool,
    /// Which reading was taken, for each place that has two.
    notes: Vec<String>,
}

/// Reads the whole text. If that fails and it could be read as on paper, the error says how to write that.
fn parse<'a, T>(
    text: &'a str,
    table: Table,
    dialect: Dialect,
    read: fn(&mut Parser<'a>) -> Result<T>,
    show: fn(T) -> String,
) -> Result<T> {
    if text.len() > MAX_LENGTH {
        return Err(limit(format!(
            "the text exceeds the limit of {} MiB",
            MAX_LENGTH >> 20
        )));
    }
    let whole = |dialect| {
        let mut parser = Parser::new(text, table, dialect);
        let parsed = read(&mut parser)?;
        if parser.scanner.rest().is_empty() {
            Ok(parsed)
        } else {
            Err(parser.unexpected("an operator or the end"))
        }
    };
    let dialect = dialect.for_text(text);
    whole(dialect).map_err(|error| {
        let may_help = !dialect.by_hand
            && error.kind() == ErrorKind::Syntax
            && text.len() < 2000
            && !hints::names_what_was_meant(&error);
        match may_help.then(|| {
            whole(Dialect {
                by_hand: true,
                ..dialect
            })
        }) {
            Some(Ok(meant)) => error.followed_by(format!("; perhaps you mean: {}", show(meant))),
            _ => error,
        }
    })
}

/// Reads a formula.
pub fn parse_expression(text: &str, table: Table, dialect: Dialect) -> Result<Expression> {
    parse(text, table, dialect, Parser::expression, |meant| {
        meant.to_string()
    })
}

/// Reads an equation, an inequality or a congruence, a chain of them, or several joined by `&&`.
pub fn parse_claim(text: &str, table: Table, dialect: Dialect) -> Result<Expression> {
    parse(text, table, dialect, Parser::claim, |meant| {
        meant.stated(crate::Style::Plain)
    })
}

/// Reads conditions, separated by commas.
pub fn parse_conditions(text: &str, table: Table, dialect: Dialect) -> Result<Vec<Expression>> {
    parse(text, table, dialect, Parser::conditions, |meant| {
        Expression::all(meant).to_string()
    })
}

/// For each place in a formula, a claim or conditions that has two readings: the one taken, and how to get the other.
pub fn reading_notes(text: &str, table: Table, dialect: Dialect) -> Vec<String> {
    if text.len() > MAX_LENGTH {
        return Vec::new();
    }
    let mut parser = Parser::new(text, table, dialect.for_text(text));
    parser
        .conditions()
        .map(|_| parser.notes)
        .unwrap_or_default()
}

impl FromStr for Expression {
    type Err = Error;

    /// Reads a formula with the functions of this crate.
    fn from_str(text: &str) -> Result<Self> {
        parse_expression(text, Table::default(), Dialect::default())
    }
}

fn is_claim(expression: &Expression) -> bool {
    match expression.level() {
        Level::And => expression.operands().into_iter().all(is_claim),
        level => level == Level::Comparison,
    }
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, table: Table, dialect: Dialect) -> Self {
        let scanner = Scanner::new(text, skip_blanks);
        Self {
            text,
            scanner,
            table,
            dialect,
            in_bars: false,
            in_angle: false,
            in_conditions: false,
            notes: Vec::new(),
        }
    }

    /// A parser that looks ahead from here, and leaves this one where it is.
    pub(super) fn speculation(&self) -> Self {
        Self {
            notes: Vec::new(),
            in_conditions: false,
            ..*self
        }
    }

    /// What has been read, with the blanks after it.
    pub(super) fn text_so_far(&self) -> &'a str {
        &self.text[..self.text.len() - self.scanner.rest().len()]
    }

    /// Records which of two readings is taken.
    pub(super) fn note(&mut self, note: impl Into<String>) {
        let note = note.into();
        if self.notes.len() < MAX_NOTES && !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    pub(super) fn unexpected(&self, expected: &str) -> Error {
        self.scanner
            .error(hints::unexpected(expected, self.scanner))
    }

    pub(super) fn expect(&mut self, token: &str) -> Result<()> {
        if self.scanner.eat(token) {
            Ok(())
        } else {
            Err(self.unexpected(&format!("an operator or `{token}`")))
        }
    }

    fn claim(&mut self) -> Result<Expression> {
        let claim = self.conjunction()?;
        if is_claim(&claim) {
            Ok(claim)
        } else {
            Err(self.unexpected("an operator or `=`"))
        }
    }

    fn conditions(&mut self) -> Result<Vec<Expression>> {
        self.in_conditions = true;
        let mut conditions = Vec::new();
        while conditions.is_empty() || self.scanner.eat(",") {
            conditions.push(
                self.described_variables()
                    .map_or_else(|| self.expression(), Ok)?,
            );
        }
        Ok(conditions)
    }

    pub(super) fn expression(&mut self) -> Result<Expression> {
        let mut first = self.conjunction()?;
        let mut rest = Vec::new();
        while !self.in_bars && self.scanner.eat_any(OR) {
            rest.push((
                Operator::Or,
                if self.dialect.gp {
                    self.comparison()?
                } else {
                    self.conjunction()?
                },
            ));
            if self.dialect.gp && self.scanner.eat_any(AND) {
                // The depth is never given back, as each turn nests the tree once more.
                self.scanner.descend()?;
                first = Expression::chain(first, std::mem::take(&mut rest))
                    .join(Operator::And, self.conjunction()?);
            }
        }
        Ok(Expression::chain(first, rest))
    }

    pub(super) fn conjunction(&mut self) -> Result<Expression> {
        let mut conditions = vec![self.comparison()?];
        while self.scanner.eat_any(AND) {
            conditions.push(self.comparison()?);
        }
        Ok(Expression::all(conditions))
    }
}

impl<'a> Grammar<'a> for Parser<'a> {
    type Value = Expression;

    fn scanner(&mut self) -> &mut Scanner<'a> {
        &mut self.scanner
    }

    fn operand(&mut self) -> Result<Expression> {
        if !self.scanner.eat_any(&["!", "¬", r"\lnot", r"\neg"]) {
            return self.atom_with_suffixes();
        }
        self.scanner.descend()?;
        let operand = if self.dialect.gp && !self.scanner.sees("-") {
            self.operand()?
        } else {
            self.signed_power()?
        };
        self.scanner.ascend();
        Ok(Expression::Not(operand.into()))
    }

    fn negate(&mut self, value: Expression) -> Expression {
        Expression::Negative(value.into())
    }

    fn raise(&mut self, base: Expression, exponent: Expression, _: &'a str) -> Result<Expression> {
        Ok(Expression::Power([base, exponent].into()))
    }

    fn join(
        &mut self,
        left: Expression,
        sign: Sign,
        right: Expression,
        continues: bool,
    ) -> Result<Expression> {
        let operator = match sign {
            Sign::Plus => Operator::Plus,
            Sign::Minus => Operator::Minus,
            Sign::Times => Operator::Times,
            Sign::Over => Operator::Over,
            Sign::Modulo => Operator::Modulo,
        };
        // Factors side by side need no brackets at the start of a product.
        let is_flat = self.dialect.by_hand
            && operator.level() == Level::Product
            && left.level() == Level::Product;
        Ok(match left {
            Expression::Chain(first, mut rest) if continues || is_flat => {
                rest.push((operator, right));
                Expression::Chain(first, rest)
            }
            left => left.join(operator, right),
        })
    }

    fn product_sign(&mut self) -> Option<Sign> {
        let signs: [(&[&str], _); 3] = [
            (
                &["*", "·", "×", "⋅", "∙", "∗", r"\cdot", r"\times"],
                Sign::Times,
            ),
            (&["/", "÷", "∕", r"\div"], Sign::Over),
            (&["%"], Sign::Modulo),
        ];
        signs
            .into_iter()
            .find(|(spellings, _)| self.scanner.eat_any(spellings))
            .map(|(_, sign)| sign)
    }

    /// Factors side by side bind more tightly than `/`, as in 1/12pq.
    fn factor(&mut self) -> Result<Expression> {
        let mut product = self.signed_power()?;
        while self.dialect.by_hand && self.sees_factor() {
            let factor = self.signed_power()?;
            product = self.join(product, Sign::Times, factor, false)?;
        }
        Ok(product)
    }

    fn exponent(&mut self) -> Result<Expression> {
        if self.scanner.sees("{") {
            self.latex_argument()
        } else {
            self.signed_power()
        }
    }
}
