//! Expressions in print.

use std::fmt;

use itertools::Itertools;
use todd_arith::integer::to_decimal;

use super::expression::{Expression, Fold, Level, Operator};
use crate::functions::Function;
use crate::style::Style;

impl Operator {
    /// How it is written.
    #[doc(hidden)]
    pub fn symbol(self, style: Style) -> String {
        let [plain, unicode, latex] = match self {
            Self::Or => ["||", "or", r"\lor"],
            Self::And => ["&&", "and", r"\land"],
            Self::Equal => ["==", "=", "="],
            Self::Unequal => ["!=", "≠", r"\ne"],
            Self::AtMost => ["<=", "≤", r"\le"],
            Self::AtLeast => [">=", "≥", r"\ge"],
            Self::Less => ["<"; 3],
            Self::Greater => [">"; 3],
            Self::Plus => ["+"; 3],
            Self::Minus => ["-"; 3],
            Self::Times => ["*", "·", r"\cdot"],
            Self::Over => ["/"; 3],
            Self::Modulo => ["%", "%", r"\bmod"],
        };
        style.symbol(match style {
            Style::Plain | Style::Gp => plain,
            Style::Latex => latex,
            _ => unicode,
        })
    }
}

/// Whether the style sets formulas in two dimensions, with fractions and signs of summation.
fn is_typeset(style: Style) -> bool {
    matches!(style, Style::Latex | Style::MathMl)
}

fn call(style: Style, name: &str, arguments: &[String]) -> String {
    let name = match style {
        Style::Latex => format!(r"\operatorname{{{}}}", name.replace('_', r"\_")),
        Style::Gp => name.into(),
        _ => style.name(name),
    };
    format!(
        "{name}{}{}{}",
        style.symbol("("),
        arguments.join(&style.symbol(",")),
        style.symbol(")")
    )
}

fn function_call(style: Style, function: &Function, arguments: &[String]) -> String {
    if style == Style::Gp
        && let Some(call) = super::gp::call(function.name(), arguments)
    {
        return call;
    }
    let template = function
        .form(arguments.len())
        .filter(|latex| style == Style::Latex && !latex.is_empty());
    let Some(template) = template else {
        return call(style, function.name(), arguments);
    };
    let mut pieces = template.split('#');
    let start = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(start, |text, piece| {
        text + &arguments[usize::from(piece.as_bytes()[0] - b'0')] + &piece[1..]
    })
}

/// Whether the typeset formula ends in the term of a Σ or a Π, which would take in whatever is written after it.
fn ends_in_open_sum(expression: &Expression) -> bool {
    match expression {
        Expression::Fold(..) | Expression::DivisorSum(..) => true,
        Expression::Negative(operand) | Expression::Not(operand) => ends_in_open_sum(operand),
        Expression::Chain(_, rest) if expression.level() == Level::Product => rest
            .last()
            .is_some_and(|(operator, last)| *operator != Operator::Over && ends_in_open_sum(last)),
        _ => false,
    }
}

/// Factors side by side, with a dot only where two numbers would run together.
fn juxtaposed(style: Style, factors: &[&Expression]) -> String {
    if let [alone] = factors {
        return alone.written(style);
    }
    let factor = |(k, factor): (usize, &&Expression)| {
        let reaches_further = ends_in_open_sum(factor) && k + 1 < factors.len();
        let is_fraction = matches!(factor, Expression::Chain(_, rest) if rest.iter().all(|(operator, _)| matches!(operator, Operator::Times | Operator::Over)));
        let text = match factor {
            _ if reaches_further => style.bracketed(&factor.written(style)),
            Expression::Chain(first, _) if is_fraction && first.level() != Level::Prefix => {
                factor.written(style)
            }
            _ => factor.above(
                if k == 0 {
                    Level::Product
                } else {
                    Level::Prefix
                },
                style,
            ),
        };
        let is_number = ["\\frac", "<mn", "<mfrac", "<msup><mrow><mn"]
            .iter()
            .any(|start| text.starts_with(start))
            || text.starts_with(|c: char| c.is_ascii_digit());
        if k > 0 && is_number {
            format!("{} {text}", Operator::Times.symbol(style))
        } else {
            text
        }
    };
    factors.iter().enumerate().map(factor).join(" ")
}

/// A product in two dimensions: each divisor goes under the factors since the last one.
fn typeset_product(style: Style, first: &Expression, rest: &[(Operator, Expression)]) -> String {
    if let Some(at) = rest
        .iter()
        .rposition(|(operator, _)| *operator == Operator::Modulo)
    {
        let dividend = Expression::chain(first.clone(), rest[..at].to_vec());
        let dividend = dividend.above(
            if ends_in_open_sum(&dividend) {
                Level::Atom
            } else {
                Level::Prefix
            },
            style,
        );
        let remainder = format!(
            "{dividend} {} {}",
            Operator::Modulo.symbol(style),
            rest[at].1.above(Level::Prefix, style)
        );
        if at + 1 == rest.len() {
            return remainder;
        }
        return typeset_product(
            style,
            &Expression::Chain(first.clone().into(), rest[..=at].to_vec()),
            &rest[at + 1..],
        );
    }
    if let Expression::Negative(size) = first {
        return format!(
            "{}{}",
            style.sign(true, true),
            typeset_product(style, size, rest)
        );
    }
    let mut fractions: Vec<[Vec<&Expression>; 2]> = vec![[vec![first], Vec::new()]];
    for (operator, operand) in rest {
        match fractions.last_mut() {
            Some([_, below]) if *operator == Operator::Over => below.push(operand),
            Some([above, below]) if below.is_empty() => above.push(operand),
            _ => fractions.push([vec![operand], Vec::new()]),
        }
    }
    let fraction = |(k, [above, below]): (usize, &[Vec<&Expression>; 2])| {
        let text = match (&above[..], below.is_empty()) {
            ([alone], true) => alone.above(Level::Prefix, style),
            (_, true) if k > 0 && above[0].level() == Level::Prefix => {
                style.bracketed(&juxtaposed(style, above))
            }
            (_, true) => juxtaposed(style, above),
            _ => style.fraction(
                (&juxtaposed(style, above), true),
                (&juxtaposed(style, below), true),
            ),
        };
        if k > 0 && text.starts_with(|c: char| c.is_ascii_digit()) {
            format!("{} {text}", Operator::Times.symbol(style))
        } else {
            text
        }
    };
    fractions.iter().enumerate().map(fraction).join(" ")
}

fn chain(
    style: Style,
    level: Level,
    first: &Expression,
    rest: &[(Operator, Expression)],
) -> String {
    if level == Level::Product && is_typeset(style) {
        return typeset_product(style, first, rest);
    }
    if style == Style::Gp
        && let Some(product) = super::gp::without_fractional_remainder(first, rest)
    {
        return style.bracketed(&product.written(style));
    }
    if level == Level::Comparison && rest.len() > 1 && style == Style::Gp {
        let lefts = [first]
            .into_iter()
            .chain(rest.iter().map(|(_, operand)| operand));
        let pairs = lefts
            .zip(rest)
            .map(|(left, (operator, right))| left.clone().join(*operator, right.clone()));
        return style.bracketed(&Expression::all(pairs).written(style));
    }
    // GP gives `||` and `&&` one level.
    let least = if style == Style::Gp {
        level.max(Level::And)
    } else {
        level
    };
    let operand = |operand: &Expression| match operand {
        Expression::Chain(_, inner)
            if is_typeset(style)
                && level == Level::Sum
                && inner
                    .last()
                    .is_some_and(|(last, _)| *last == Operator::Modulo) =>
        {
            style.bracketed(&operand.written(style))
        }
        _ => operand.above(least, style),
    };
    let space = if level == Level::Product { "" } else { " " };
    let rest = rest
        .iter()
        .map(|(operator, next)| format!("{}{space}{}", operator.symbol(style), operand(next)));
    let items = [operand(first)].into_iter().chain(rest).collect_vec();
    if level == Level::Sum {
        style.sum(items)
    } else {
        items.join(space)
    }
}

fn big_operator(
    style: Style,
    fold: Fold,
    below: &str,
    above: Option<String>,
    term: &Expression,
) -> String {
    let sign = match (style, fold) {
        (Style::Latex, Fold::Sum) => r"\sum".into(),
        (Style::Latex, Fold::Product) => r"\prod".into(),
        (_, Fold::Sum) => style.symbol("∑"),
        (_, Fold::Product) => style.symbol("∏"),
    };
    let sign = style.indexed(&sign, below);
    let is_remainder = matches!(term, Expression::Chain(_, rest) if rest.iter().any(|(operator, _)| *operator == Operator::Modulo));
    let term = term.above(
        if is_remainder {
            Level::Product
        } else {
            Level::Sum
        },
        style,
    );
    format!(
        "{} {term}",
        above.map_or(sign.clone(), |above| style.power(&sign, &above, true))
    )
}

impl Expression {
    /// The formula in a style. In [`Style::Plain`], reading it gives this expression again.
    pub fn written(&self, style: Style) -> String {
        let each = |parts: &[Self]| parts.iter().map(|part| part.written(style)).collect_vec();
        match self {
            Self::Number(n) => style.digits(&to_decimal(n)),
            Self::Variable(name) => style.name(name),
            Self::Pi => match style {
                Style::Plain | Style::Gp => "Pi".into(),
                Style::Latex => r"\pi".into(),
                _ => style.name("π"),
            },
            Self::Negative(operand) => {
                format!(
                    "{}{}",
                    style.sign(true, true),
                    operand.above(Level::Product, style)
                )
            }
            Self::Not(operand) => {
                let least = if style == Style::Gp {
                    Level::Power
                } else {
                    Level::Product
                };
                format!(
                    "{}{}",
                    style.symbol(if style == Style::Latex {
                        r"\lnot "
                    } else {
                        "!"
                    }),
                    operand.above(least, style)
                )
            }
            Self::Chain(first, rest) => chain(style, self.level(), first, rest),
            Self::Power(parts) => {
                let [base, exponent] = &**parts;
                let reaches_further =
                    is_typeset(style) && matches!(base, Self::Fold(..) | Self::DivisorSum(..));
                let base = base.above(
                    if reaches_further {
                        Level::Atom
                    } else {
                        Level::Power
                    },
                    style,
                );
                style.power(
                    &base,
                    &exponent.written(style),
                    exponent.level() > Level::Product,
                )
            }
            Self::Call(function, arguments) => function_call(style, function, &each(arguments)),
            Self::If(parts) => call(style, "if", &each(&**parts)),
            Self::Congruence(parts) => {
                let [left, right, modulus] = parts
                    .each_ref()
                    .map(|part| part.above(Level::Comparison, style));
                match style {
                    Style::Gp => format!("denominator((({left}) - ({right}))/({modulus})) == 1"),
                    Style::Latex => format!(r"{left} \equiv {right} \pmod{{{modulus}}}"),
                    _ => format!(
                        "{left} {} {right} {}",
                        style.symbol("≡"),
                        style.bracketed(&format!("{} {modulus}", style.name("mod")))
                    ),
                }
            }
            Self::Fold(fold, bound, parts) if is_typeset(style) => {
                let start = format!(
                    "{}{}{}",
                    style.name(bound),
                    style.symbol("="),
                    parts[0].written(style)
                );
                big_operator(
                    style,
                    *fold,
                    &start,
                    Some(parts[1].written(style)),
                    &parts[2],
                )
            }
            Self::Fold(fold, bound, parts) => {
                let [from, to, term] = parts.each_ref().map(|part| part.written(style));
                let name = if *fold == Fold::Sum { "sum" } else { "prod" };
                format!("{name}({}={from},{to}, {term})", style.name(bound))
            }
            Self::DivisorSum(bound, parts) if is_typeset(style) => {
                let divides = style.symbol(if style == Style::Latex {
                    r" \mid "
                } else {
                    "|"
                });
                big_operator(
                    style,
                    Fold::Sum,
                    &format!("{}{divides}{}", style.name(bound), parts[0].written(style)),
                    None,
                    &parts[1],
                )
            }
            Self::DivisorSum(bound, parts) => {
                format!(
                    "sumdiv({},{}, {})",
                    parts[0].written(style),
                    style.name(bound),
                    parts[1].written(style)
                )
            }
        }
    }

    /// The formula, in brackets unless it binds more tightly than `level`.
    #[doc(hidden)]
    pub fn above(&self, level: Level, style: Style) -> String {
        if self.level() > level {
            self.written(style)
        } else {
            style.bracketed(&self.written(style))
        }
    }

    /// The formula as a statement, in which an equation has a single `=`.
    #[doc(hidden)]
    pub fn stated(&self, style: Style) -> String {
        match self {
            Self::Chain(first, rest)
                if self.level() == Level::Comparison && style == Style::Plain =>
            {
                rest.iter().fold(
                    first.above(Level::Comparison, style),
                    |text, (operator, side)| {
                        let sign = if *operator == Operator::Equal {
                            "=".into()
                        } else {
                            operator.symbol(style)
                        };
                        format!("{text} {sign} {}", side.above(Level::Comparison, style))
                    },
                )
            }
            _ => self.written(style),
        }
    }

    /// The formula as a condition, in which `%` has room around it: `n % 2 == 1`.
    #[doc(hidden)]
    pub fn as_condition(&self) -> String {
        self.to_string().replace('%', " % ")
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.written(Style::Plain))
    }
}
