//! The lesson's formulas are written once, in a small markup, and set by the one printer as text or MathML.
//!
//! The markup is plain text with `{a}/{b}` for a fraction, `^{…}` and `_{…}` for scripts, and `$…$` around a
//! formula inside prose. It is only ever written by this crate.

use itertools::Itertools;
use maud::{Markup, html};
use num_traits::{One, Signed, Zero};
use todd_arith::integer::to_decimal;
use todd_arith::{BigInt, BigRational};
use todd_poly::Style;
use todd_series::{Homogeneous, Ray};

/// Longer integers are shortened to their ends.
pub(super) const WHOLE_DIGITS: usize = 12;

/// Markup of up to this many characters stays on one line.
const UNBROKEN: usize = 24;

const UPRIGHT: [&str; 4] = ["td", "Todd", "det", "mod"];

enum Node {
    Number(String),
    Name(String),
    Operator(char),
    Space,
    Group(Vec<Node>),
    Fraction(Box<[Node; 2]>),
    Power(Box<[Node; 2]>),
    Index(Box<[Node; 2]>),
}

type Chars<'a> = std::iter::Peekable<std::str::Chars<'a>>;

/// The nodes up to the next `}` or the end.
fn parse(chars: &mut Chars) -> Vec<Node> {
    let mut nodes = Vec::new();
    while let Some(first) = chars.next().filter(|&c| c != '}') {
        let mut run = |belongs: fn(&char) -> bool| -> String {
            [first]
                .into_iter()
                .chain(chars.peeking_take_while(belongs))
                .collect()
        };
        let node = match first {
            ' ' => Node::Space,
            '{' => Node::Group(parse(chars)),
            '0'..='9' => Node::Number(run(|&c| c.is_ascii_digit() || c == '…')),
            _ if first.is_alphabetic() && first != 'Σ' => Node::Name(run(|&c| c.is_alphabetic())),
            '/' | '^' | '_' if chars.next_if_eq(&'{').is_some() => {
                let pair = Box::new([
                    nodes.pop().unwrap_or(Node::Space),
                    Node::Group(parse(chars)),
                ]);
                match first {
                    '/' => Node::Fraction(pair),
                    '^' => Node::Power(pair),
                    _ => Node::Index(pair),
                }
            }
            _ => Node::Operator(first),
        };
        nodes.push(node);
    }
    nodes
}

impl Node {
    /// The node as text or as MathML. `infix` is whether an operand stands before it.
    fn written(&self, style: Style, infix: bool) -> String {
        let is_mathml = style == Style::MathMl;
        let both = |pair: &[Self; 2]| pair.each_ref().map(|node| node.written(style, false));
        match self {
            Self::Number(digits) => style.digits(digits),
            Self::Name(name) if name == "Bbar" && is_mathml => {
                r#"<mi class="barred">B</mi>"#.into()
            }
            Self::Name(name) if name == "Bbar" => "B̄".into(),
            Self::Name(name) if UPRIGHT.contains(&name.as_str()) => style.name(name),
            Self::Name(letters) => letters
                .chars()
                .map(|letter| style.name(&letter.to_string()))
                .collect(),
            Self::Operator('+') if is_mathml && infix => style.sign(false, false).into(),
            Self::Operator('−') if is_mathml => style.sign(true, !infix).into(),
            Self::Operator('Σ') if is_mathml => style.symbol("∑"),
            Self::Operator(sign) => style.symbol(&sign.to_string()),
            Self::Space if is_mathml => r#"<mspace width="0.12em"></mspace>"#.into(),
            Self::Space => " ".into(),
            Self::Group(nodes) if is_mathml => format!("<mrow>{}</mrow>", row(nodes, false)),
            Self::Group(nodes) => nodes
                .iter()
                .map(|node| node.written(style, false))
                .collect(),
            Self::Fraction(pair) => {
                let [top, bottom] = both(pair);
                let is_tight = |text: &str| !text.contains([' ', '/', '·']);
                style.fraction((&top, is_tight(&top)), (&bottom, is_tight(&bottom)))
            }
            Self::Power(pair) => {
                let [base, exponent] = both(pair);
                style.power(&base, &exponent, false)
            }
            Self::Index(pair) => {
                let [base, index] = both(pair);
                style.indexed(&base, &index)
            }
        }
    }
}

/// Nodes in MathML. Spaces beside an operator are left to its own spacing.
fn row(nodes: &[Node], continues: bool) -> String {
    let is_spaced = |k: usize| {
        matches!(
            nodes.get(k),
            Some(Node::Operator('+' | '−' | '=' | '·' | ',' | '≡' | '≥'))
        )
    };
    let is_infix = |k: usize| {
        if k == 0 {
            continues
        } else {
            matches!(nodes.get(k + 1), Some(Node::Space))
        }
    };
    let is_shown = |(k, node): &(usize, &Node)| {
        !(matches!(node, Node::Space) && (is_spaced(k + 1) || is_spaced(k.wrapping_sub(1))))
    };
    nodes
        .iter()
        .enumerate()
        .filter(is_shown)
        .map(|(k, node)| node.written(Style::MathMl, is_infix(k)))
        .collect()
}

/// The formula cut before each outermost `=`, `+` or `−` that stands between spaces: where lines may break.
fn summands(markup: &str) -> Vec<&str> {
    let (mut depth, mut cuts) = (0, vec![0]);
    if markup.chars().count() <= UNBROKEN {
        return vec![markup];
    }
    for (at, c) in markup.char_indices() {
        depth += i32::from("{(".contains(c)) - i32::from("})".contains(c));
        if depth == 0
            && [" = ", " + ", " − "]
                .iter()
                .any(|sign| markup[at..].starts_with(sign))
        {
            cuts.push(at);
        }
    }
    cuts.into_iter()
        .chain([markup.len()])
        .tuple_windows()
        .map(|(from, to)| markup[from..to].trim())
        .collect()
}

/// A formula as plain text, in the pieces between which a line may break.
pub(super) fn formula_text(markup: &str) -> Vec<String> {
    summands(markup)
        .into_iter()
        .map(|piece| {
            Node::Group(parse(&mut piece.chars().peekable())).written(Style::Unicode, false)
        })
        .collect()
}

/// Browsers do not break lines inside `math`, so each summand has its own. The last holds any punctuation.
fn mathml(markup: &str, display: bool, punctuation: &str) -> Markup {
    let pieces = summands(markup);
    html! {
        @for (k, piece) in pieces.iter().enumerate() {
            @if k > 0 { wbr; }
            math displaystyle=[display.then_some("true")] {
                (maud::PreEscaped(row(&parse(&mut piece.chars().peekable()), k > 0)))
                @if k + 1 == pieces.len() && !punctuation.is_empty() { mtext { (punctuation) } }
            }
        }
    }
}

/// A displayed formula as MathML.
pub(super) fn formula_html(markup: &str) -> Markup {
    mathml(markup, true, "")
}

/// Prose as plain text, in the pieces between which a line may break.
pub(super) fn prose_words(markup: &str) -> Vec<String> {
    let pieces = markup.split('$').enumerate();
    let text = pieces.map(|(k, piece)| {
        if k % 2 == 1 {
            formula_text(piece).join("\n")
        } else {
            piece.replace(' ', "\n")
        }
    });
    text.collect::<String>().lines().map(String::from).collect()
}

pub(super) fn prose_text(markup: &str) -> String {
    prose_words(markup).join(" ")
}

/// The text of a label in LaTeX.
pub(super) fn prose_latex(markup: &str) -> String {
    let formula = |piece: &str| {
        Node::Group(parse(&mut piece.chars().peekable())).written(Style::Latex, false)
    };
    let text = markup
        .split('$')
        .enumerate()
        .map(|(k, piece)| {
            if k % 2 == 1 {
                formula(piece)
            } else {
                piece.into()
            }
        })
        .join("$");
    text.replace('σ', r"\sigma ")
        .replace('−', "-")
        .replace('…', r"{\dots}")
        .replace("$$", "")
}

/// A formula as prose.
pub(super) fn inline(markup: impl std::fmt::Display) -> String {
    format!("${markup}$")
}

pub(super) fn prose_html(markup: &str) -> Markup {
    let mut pieces = markup.split('$');
    html! {
        (pieces.next().unwrap_or_default())
        @for (formula, text) in pieces.tuples() {
            @let (punctuation, text) = text.split_at(usize::from(text.starts_with(['.', ',', ':'])));
            (mathml(formula, false, punctuation)) (text)
        }
    }
}

/// An integer, shortened if it is long.
pub(super) fn integer(n: &BigInt) -> String {
    let (sign, digits) = (if n.is_negative() { "−" } else { "" }, to_decimal(&n.abs()));
    match digits.len() {
        ..=WHOLE_DIGITS => format!("{sign}{digits}"),
        length => format!("{sign}{}…{}", &digits[..4], &digits[length - 4..]),
    }
}

pub(super) fn point(ray: &Ray) -> String {
    format!("({}, {})", integer(ray.x()), integer(ray.y()))
}

pub(super) fn number(value: &BigRational) -> String {
    sum([(value.clone(), String::new())])
}

/// Coefficients times monomials, joined by their signs.
pub(super) fn sum(terms: impl IntoIterator<Item = (BigRational, String)>) -> String {
    let terms = terms
        .into_iter()
        .filter(|(c, _)| !c.is_zero())
        .map(|(c, monomial)| {
            let (top, bottom) = (integer(&c.numer().abs()), integer(c.denom()));
            let size = match (c.denom().is_one(), top.as_str()) {
                (true, "1") if !monomial.is_empty() => monomial,
                (true, _) => format!("{top}{monomial}"),
                (false, _) => format!("{{{top}}}/{{{bottom}}} {monomial}")
                    .trim_end()
                    .to_owned(),
            };
            (c.is_negative(), size)
        });
    signed(terms)
}

/// Numbers as the terms of a sum, of which none is left out.
pub(super) fn added(values: impl IntoIterator<Item = BigRational>) -> String {
    signed(
        values
            .into_iter()
            .map(|value| (value.is_negative(), number(&value.abs()))),
    )
}

/// Terms joined by `+`, or by `−` where the flag is set.
pub(super) fn signed(terms: impl IntoIterator<Item = (bool, String)>) -> String {
    let signs = |k: usize| {
        if k == 0 {
            ["", "−"]
        } else {
            [" + ", " − "]
        }
    };
    let text: String = terms
        .into_iter()
        .enumerate()
        .map(|(k, (minus, term))| format!("{}{term}", signs(k)[usize::from(minus)]))
        .collect();
    if text.is_empty() { "0".into() } else { text }
}

pub(super) fn power(symbol: &str, exponent: i32) -> String {
    match exponent {
        0 => String::new(),
        1 => format!("{{{symbol}}}"),
        _ => format!("{{{symbol}}}^{{{exponent}}}"),
    }
}

pub(super) fn polynomial(part: &Homogeneous) -> String {
    sum(part
        .terms()
        .map(|(i, j, c)| (c, power("x", i) + &power("y", j))))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_markup_gives_text_and_mathml() {
        let markup = "t_{1,1} = −{z^{2}}/{1 − e^{−z}} + 3";
        assert_eq!(formula_text(markup), ["t₁,₁", "= −z²/(1 − e^(−z))", "+ 3"]);
        let html = mathml(markup, false, "").into_string();
        assert_eq!(
            (
                html.matches("<math>").count(),
                html.matches("<mfrac>").count()
            ),
            (3, 1)
        );
        assert!(
            html.contains(r#"<mo>=</mo><mo form="prefix">−</mo>"#)
                && html.contains(r#"<mo form="infix">+</mo>"#)
        );
        assert_eq!(
            prose_html("<b> $a<b$")
                .into_string()
                .matches("&lt;")
                .count(),
            2
        );
    }

    #[test]
    fn only_long_integers_are_shortened() {
        let shown = [999_999_999_999i64, -1_234_567_890_123].map(|n| integer(&n.into()));
        assert_eq!(shown, ["999999999999", "−1234…0123"]);
    }
}
