//! How wide LaTeX sets a displayed formula, in points of a 10 pt `article`. The estimates err on the wide side.

/// The first token of a formula, and the rest: a command or script with its arguments, a number, or a character.
pub(super) fn token(text: &str) -> Option<(&str, &str)> {
    let run = |from: usize, belongs: fn(char) -> bool| {
        text[from..]
            .find(|c| !belongs(c))
            .map_or(text.len(), |length| from + length)
    };
    let first = text.chars().next()?;
    let (mut end, arguments) = match first {
        '0'..='9' => (run(0, |c| c.is_ascii_digit()), 0),
        '\\' => match &text[1..run(1, |c| c.is_ascii_alphabetic())] {
            "" => (1 + text[1..].chars().next().map_or(0, char::len_utf8), 0),
            name @ ("frac" | "binom") => (1 + name.len(), 2),
            name => (1 + name.len(), 1),
        },
        '^' | '_' => (1, 1),
        '{' => (0, 1),
        _ => (first.len_utf8(), 0),
    };
    for _ in 0..arguments {
        end += group(&text[end..]).map_or(0, |(inside, _)| inside.len() + 2);
    }
    Some(text.split_at(end.max(1)))
}

/// What stands inside the braces with which the text begins, and what follows them.
pub(super) fn group(text: &str) -> Option<(&str, &str)> {
    let inside = text.strip_prefix('{')?;
    let mut depth = 1;
    let mut bytes = inside.bytes().enumerate();
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'\\' => drop(bytes.next()),
            b'{' => depth += 1,
            b'}' if depth == 1 => return Some((&inside[..at], &inside[at + 1..])),
            b'}' => depth -= 1,
            _ => {}
        }
    }
    None
}

pub(super) fn tokens(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let (first, rest) = token(text)?;
        text = rest;
        Some(first)
    })
}

/// The command of a token, and its arguments.
pub(super) fn parts(token: &str) -> (&str, Vec<&str>) {
    let (name, mut rest) = token.split_at(token.find('{').unwrap_or(token.len()));
    let mut arguments = Vec::new();
    while let Some((argument, after)) = group(rest) {
        arguments.push(argument);
        rest = after;
    }
    (name, arguments)
}

pub(super) const DIGIT: f64 = 5.0;

pub(super) fn width(text: &str) -> f64 {
    tokens(text).map(token_width).sum()
}

fn token_width(token: &str) -> f64 {
    let (name, arguments) = parts(token);
    match (name, &arguments[..]) {
        ("\\frac", [top, bottom]) => width(top).max(width(bottom)) + 2.5,
        ("\\binom", [top, bottom]) => width(top).max(width(bottom)) + 15.0,
        ("^" | "_", [script]) => 0.8 * width(script) + 1.0,
        ("\\text" | "\\operatorname" | "\\mathrm", [words]) => {
            5.2 * words.chars().count() as f64 + 3.0
        }
        ("\\pmod", [modulus]) => 52.0 + width(modulus),
        (_, [argument]) => 5.0 + width(argument),
        (" " | "\\!" | "&", _) => 0.0,
        ("\\ " | "\\," | "(" | ")" | "[" | "]" | "|" | "'" | "!", _) => 4.0,
        ("," | ";" | "/" | "q" | "i" | "j" | "s" | "t", _) => 5.0,
        ("+" | "-", _) => 12.3,
        ("=" | "<" | ">" | ":", _) => 13.4,
        ("\\sum" | "\\prod" | "\\bmod" | "\\qquad", _) => 28.0,
        _ if name.starts_with('\\') => 13.4,
        _ if name.starts_with(|c: char| c.is_ascii_digit()) => DIGIT * name.len() as f64,
        _ if name.starts_with(|c: char| c.is_uppercase() || c == 'm' || c == 'w') => 10.0,
        _ => 6.0,
    }
}
