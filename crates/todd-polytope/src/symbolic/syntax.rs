//! What sets add to the notation: products such as `3x`, `exists`, and the syntax of isl.

use itertools::Itertools;
use todd_arith::Result;
use todd_arith::runtime::{invalid, limit};
use todd_poly::Expression;
use todd_poly::notation::{Dialect, parse_conditions};

/// The deepest nesting of brackets and quantifiers.
const MAX_DEPTH: usize = 100;

/// A condition whose quantifiers are kept apart from the notation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Condition {
    Plain(Expression),
    Not(Box<Self>),
    All(Vec<Self>),
    Any(Vec<Self>),
    Exists(Vec<String>, Box<Self>),
}

/// A set as it was written. One in isl's syntax names its variables and its parameters.
pub(crate) struct Written {
    pub(crate) condition: Condition,
    pub(crate) names: Option<Names>,
}

pub(crate) struct Names {
    pub(crate) variables: Vec<String>,
    pub(crate) parameters: Vec<String>,
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The text with `*` between a number and a name or a bracket that follows it at once. What has two readings, as `1/2x`, `2^3x` and
/// `1e5` have, stays as it is, and so is refused.
pub(crate) fn with_products(text: &str) -> String {
    let mut written = String::new();
    let mut rest = text;
    while let Some(start) = rest.find(is_word) {
        let length = rest[start..]
            .find(|c| !is_word(c))
            .unwrap_or(rest.len() - start);
        let (word, after) = rest[start..].split_at(length);
        let (digits, name) = word.split_at(
            word.find(|c: char| !c.is_ascii_digit() && c != '_')
                .unwrap_or(word.len()),
        );
        let is_exponent = name
            .strip_prefix(['e', 'E'])
            .is_some_and(|power| power.starts_with(|c: char| c.is_ascii_digit()));
        let has_factor = if name.is_empty() {
            after.starts_with('(') && !after.starts_with("(mod")
        } else {
            name.starts_with(char::is_alphabetic) && !is_exponent
        };
        let is_ambiguous = rest[..start].trim_end().ends_with(['/', '^', '%', '.'])
            || rest[..start].trim_end().ends_with("**");
        let is_product =
            digits.starts_with(|c: char| c.is_ascii_digit()) && has_factor && !is_ambiguous;
        written.extend([
            &rest[..start],
            digits,
            if is_product { "*" } else { "" },
            name,
        ]);
        rest = after;
    }
    written + rest
}

/// The first place outside all brackets at which one of these words or signs stands, and its length.
fn find_outside(text: &str, patterns: &[&str]) -> Option<(usize, usize)> {
    let mut depth = 0i32;
    for (at, c) in text.char_indices() {
        let stands_here = |pattern: &&&str| {
            let is_inside_word =
                || text[..at].ends_with(is_word) || text[at + pattern.len()..].starts_with(is_word);
            text[at..].starts_with(**pattern) && !(pattern.starts_with(is_word) && is_inside_word())
        };
        if let Some(pattern) = patterns.iter().find(stands_here).filter(|_| depth == 0) {
            return Some((at, pattern.len()));
        }
        depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
    }
    None
}

/// The pieces between such places. A quantifier reaches to the end of the text, unless it has brackets of its own.
fn split_outside<'a>(mut text: &'a str, patterns: &[&str]) -> Vec<&'a str> {
    let is_open_quantifier = |piece: &str| {
        find_outside(piece, &["exists"]).is_some() && find_outside(piece, &[":"]).is_some()
    };
    let mut pieces = Vec::new();
    while let Some((at, length)) = find_outside(text, patterns)
        .filter(|&(at, _)| patterns == [";"] || !is_open_quantifier(&text[..at]))
    {
        pieces.push(text[..at].trim());
        text = &text[at + length..];
    }
    pieces.push(text.trim());
    pieces
}

/// What stands inside the brackets that hold the whole text.
fn enclosed(text: &str, [open, close]: [char; 2]) -> Option<&str> {
    let inside = text.trim().strip_prefix(open)?.strip_suffix(close)?;
    find_outside(inside, &[")", "]", "}"])
        .is_none()
        .then_some(inside)
}

fn name(text: &str) -> Result<String> {
    match text.trim().parse() {
        Ok(Expression::Variable(name)) => Ok(name),
        _ => Err(invalid(format!(
            "`{:.40}` is not the name of a variable",
            text.trim()
        ))),
    }
}

fn plain(text: &str) -> Result<Condition> {
    Ok(Condition::Plain(Expression::all(parse_conditions(
        text,
        Default::default(),
        Dialect::default(),
    )?)))
}

/// A chain of comparisons of isl, in which each entry of a comma list shares the bounds of the list.
fn comparisons(text: &str) -> Result<Condition> {
    const RELATIONS: [&str; 7] = ["<=", ">=", "!=", "==", "=", "<", ">"];
    let (mut sides, mut relations, mut rest) = (Vec::new(), Vec::new(), text);
    while let Some((at, length)) = find_outside(rest, &RELATIONS) {
        sides.push(split_outside(&rest[..at], &[","]));
        relations.push(&rest[at..at + length]);
        rest = &rest[at + length..];
    }
    sides.push(split_outside(rest, &[","]));
    let pairs =
        sides
            .iter()
            .tuple_windows()
            .zip(&relations)
            .flat_map(|((left, right), relation)| {
                left.iter()
                    .cartesian_product(right)
                    .map(move |(left, right)| plain(&format!("({left}) {relation} ({right})")))
            });
    match text {
        "true" | "false" => Ok(Condition::Plain(Expression::integer(u8::from(
            text == "true",
        )))),
        _ if relations.is_empty() => plain(text),
        _ => pairs.try_collect().map(Condition::All),
    }
}

/// `a, b : body`, in which a variable may have a definition, as in `a = floor(x/2)`.
fn quantified(text: &str, is_isl: bool, depth: usize) -> Result<Condition> {
    let text = enclosed(text, ['(', ')']).unwrap_or(text);
    let (at, _) = find_outside(text, &[":"]).ok_or_else(|| {
        invalid("`exists` needs its variables and a colon, as in exists k : x = 2k")
    })?;
    let declarations = split_outside(&text[..at], &[","]);
    let names = declarations
        .iter()
        .map(|declared| name(declared.split('=').next().unwrap_or_default()))
        .try_collect()?;
    let definitions = declarations
        .iter()
        .filter(|declared| declared.contains('='))
        .map(|declared| plain(declared));
    let body = definitions
        .chain([condition(&text[at + 1..], is_isl, depth + 1)])
        .try_collect()?;
    Ok(Condition::Exists(names, Box::new(Condition::All(body))))
}

fn condition(text: &str, is_isl: bool, depth: usize) -> Result<Condition> {
    let text = text.trim();
    if depth > MAX_DEPTH {
        return Err(limit(format!(
            "the conditions are nested deeper than the limit of {MAX_DEPTH}"
        )));
    }
    if !is_isl && !text.split(|c| !is_word(c)).contains(&"exists") {
        return plain(text);
    }
    let parts =
        |patterns: &[&str]| Some(split_outside(text, patterns)).filter(|parts| parts.len() > 1);
    let each = |parts: Vec<&str>| {
        parts
            .iter()
            .map(|part| condition(part, is_isl, depth + 1))
            .try_collect()
    };
    let after_word = |word: &str| {
        text.strip_prefix(word)
            .filter(|rest| !rest.starts_with(is_word))
    };
    if let Some(parts) = parts(&["or", "||"]) {
        each(parts).map(Condition::Any)
    } else if let Some(parts) = parts(&["and", "&&"]) {
        each(parts).map(Condition::All)
    } else if let Some(rest) = after_word("not").or(text.strip_prefix('!')) {
        Ok(Condition::Not(Box::new(condition(
            rest,
            is_isl,
            depth + 1,
        )?)))
    } else if let Some(rest) = after_word("exists") {
        quantified(rest, is_isl, depth)
    } else if let Some(inside) = enclosed(text, ['(', ')']) {
        condition(inside, is_isl, depth + 1)
    } else if is_isl {
        comparisons(text)
    } else {
        Err(invalid(format!(
            "in `{text:.60}`, join `exists` to the other conditions with && or ||"
        )))
    }
}

fn listed(text: &str) -> Vec<&str> {
    split_outside(text, &[","])
        .into_iter()
        .filter(|entry| !entry.is_empty())
        .collect()
}

/// One part of a set of isl, such as `S[i, 2j] : …`.
struct Part<'a> {
    space: &'a str,
    entries: Vec<&'a str>,
    condition: Condition,
}

impl<'a> Part<'a> {
    fn new(text: &'a str) -> Result<Self> {
        let (tuple, body) = find_outside(text, &[":"])
            .map_or((text, "true"), |(at, _)| (&text[..at], &text[at + 1..]));
        let (space, entries) = tuple.split_at(tuple.find('[').unwrap_or(0));
        let entries = enclosed(entries, ['[', ']']).filter(|inside| !inside.contains(['[', ':']));
        let entries = entries.ok_or_else(|| invalid(format!("expected one tuple such as [i, j], but found `{:.40}`; maps and nested tuples are not supported", tuple.trim())))?;
        Ok(Self {
            space: space.trim(),
            entries: listed(entries),
            condition: condition(body, true, 0)?,
        })
    }

    /// The condition on the coordinates of the whole set. The part's own variables are bound, and each entry is an equation.
    fn on(&self, coordinates: &[String], parameters: &[String]) -> Result<Condition> {
        let declared = self
            .entries
            .iter()
            .filter_map(|entry| name(entry.split('=').next()?).ok());
        let own = declared
            .filter(|name| !parameters.contains(name))
            .unique()
            .collect();
        let equation = |(coordinate, entry): (&String, &&str)| {
            let sides = entry.split('=').map(|side| {
                Ok(Condition::Plain(
                    Expression::Variable(coordinate.clone())
                        .join(todd_poly::Operator::Equal, side.parse()?),
                ))
            });
            sides.collect::<Result<_>>().map(Condition::All)
        };
        let body = coordinates
            .iter()
            .zip(&self.entries)
            .map(equation)
            .chain([Ok(self.condition.clone())])
            .try_collect()?;
        Ok(Condition::Exists(own, Box::new(Condition::All(body))))
    }
}

/// `[n, m] -> { S[i, j] : …; … }`.
fn isl(text: &str) -> Result<Written> {
    let (head, body) = text.split_at(text.find('{').unwrap_or(0));
    let parameters = match head
        .trim()
        .strip_suffix("->")
        .and_then(|list| enclosed(list, ['[', ']']))
    {
        Some(list) => listed(list).into_iter().map(name).try_collect()?,
        None if head.trim().is_empty() => Vec::new(),
        None => {
            return Err(invalid(
                "a set of isl begins with its parameters, as in [n] -> { [i] : 0 <= i < n }",
            ));
        }
    };
    let body = enclosed(body.trim().trim_end_matches(';'), ['{', '}'])
        .ok_or_else(|| invalid("the braces of the set do not match"))?;
    let parts: Vec<_> = split_outside(body, &[";"])
        .into_iter()
        .filter(|part| !part.is_empty())
        .map(Part::new)
        .try_collect()?;
    if !parts
        .iter()
        .map(|part| (part.space, part.entries.len()))
        .all_equal()
    {
        return Err(invalid(
            "the parts of the set have different names or lengths, so they lie in different spaces; count each on its own",
        ));
    }
    let plain_names = |part: &Part| {
        part.entries
            .iter()
            .map(|entry| name(entry).ok().filter(|name| !parameters.contains(name)))
            .collect::<Option<Vec<_>>>()
    };
    let shared = parts
        .iter()
        .map(plain_names)
        .all_equal_value()
        .ok()
        .flatten()
        .filter(|names| names.iter().all_unique());
    let (variables, conditions) = match shared {
        Some(names) => (
            names,
            parts.iter().map(|part| part.condition.clone()).collect(),
        ),
        None => {
            // These names are kept apart from those in the text by as many underscores as it takes.
            let stem = (0..)
                .map(|count| format!("x{}", "_".repeat(count)))
                .find(|stem| !text.contains(stem.as_str()))
                .unwrap_or_default();
            let coordinates = (1..=parts.first().map_or(0, |part| part.entries.len()))
                .map(|k| format!("{stem}{k}"))
                .collect_vec();
            let conditions = parts
                .iter()
                .map(|part| part.on(&coordinates, &parameters))
                .try_collect()?;
            (coordinates, conditions)
        }
    };
    Ok(Written {
        condition: Condition::Any(conditions),
        names: Some(Names {
            variables,
            parameters,
        }),
    })
}

/// Reads a set of isl, or conditions in the notation.
pub(crate) fn read(text: &str) -> Result<Written> {
    let text = with_products(text);
    if text.contains('{') {
        isl(&text)
    } else {
        Ok(Written {
            condition: condition(&text, false, 0)?,
            names: None,
        })
    }
}

impl Condition {
    /// The variables that no quantifier binds.
    pub(crate) fn free_variables(&self) -> Vec<&str> {
        match self {
            Self::Plain(expression) => expression.free_variables().into_iter().collect(),
            Self::Not(inner) => inner.free_variables(),
            Self::All(parts) | Self::Any(parts) => parts
                .iter()
                .flat_map(Self::free_variables)
                .unique()
                .collect(),
            Self::Exists(names, body) => body
                .free_variables()
                .into_iter()
                .filter(|name| names.iter().all(|own| own != name))
                .collect(),
        }
    }
}
