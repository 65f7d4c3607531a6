//! Integers, pairs and lists on the command line.

mod cone;
mod matrix;
mod table;
mod vectors;

use std::ffi::OsString;
use std::path::Path;

use itertools::Itertools;
use todd_arith::integer::brief;
use todd_arith::{BigInt, parse_integer};

pub(crate) use self::cone::{Rays, Shift};
pub(crate) use self::vectors::{entries as vector_entries, points};
use crate::failure::{Failure, Outcome, excerpt, refuse};
use crate::input::read_argument;

/// Keeps clap from taking `-3/7` or `-1,2` for an option, by writing it with the minus sign `−`.
pub(crate) fn shield_minus(argument: OsString) -> OsString {
    let is_number = |rest: &&str| {
        let first = rest.split([',', '/']).next().unwrap_or_default();
        first.starts_with(|c: char| c.is_ascii_digit() || c == '(')
            && first
                .chars()
                .all(|c| c.is_ascii_digit() || "+-*^_(). eE".contains(c))
    };
    let rest = argument
        .to_str()
        .and_then(|text| text.strip_prefix('-'))
        .filter(is_number);
    rest.map(|rest| format!("−{rest}").into())
        .unwrap_or(argument)
}

/// The name of a file, as a parser for clap. It undoes [`shield_minus`].
pub(crate) fn file() -> impl clap::builder::TypedValueParser<Value = std::path::PathBuf> {
    clap::builder::TypedValueParser::map(clap::builder::PathBufValueParser::new(), |path| {
        let typed = path
            .to_str()
            .and_then(|name| name.strip_prefix('−'))
            .map(|rest| format!("-{rest}"));
        typed
            .filter(|typed| std::env::args_os().any(|argument| argument == **typed))
            .map_or(path, Into::into)
    })
}

/// The argument itself, or the text of the file if it is `@file`.
pub(crate) fn text(argument: &str) -> Outcome<String> {
    match argument.strip_prefix('@') {
        Some(path) => Ok(read_argument(Path::new(path))?.trim().into()),
        None => Ok(argument.into()),
    }
}

pub(crate) fn integer(argument: &str) -> Outcome<BigInt> {
    parse_integer(&text(argument)?).map_err(|error| Failure::from(error).within(excerpt(argument)))
}

/// An integer that must fit a machine type, as a parser for clap.
pub(crate) fn small<T: for<'a> TryFrom<&'a BigInt>>(argument: &str) -> Result<T, String> {
    let n = integer(argument).map_err(|failure| match failure {
        Failure::Refused(message) => message,
        other => format!("{other:?}"),
    })?;
    T::try_from(&n).map_err(|_| {
        let is_unsigned = n < BigInt::ZERO && T::try_from(&BigInt::from(-1)).is_err();
        if is_unsigned {
            "it must not be negative".into()
        } else {
            format!("{} is far over the limit", brief(&n))
        }
    })
}

/// What stands inside the brackets that hold the whole text, after any name such as `Qfb` or `Mat`.
fn enclosed(text: &str) -> Option<&str> {
    const WRAPPERS: [&str; 8] = [
        "", "qfb", "binaryqf", "mat", "matrix", "array", "np.array", "vector",
    ];
    let (name, bracketed) = text.split_at(text.find(['(', '[', '{'])?);
    let inside = bracketed[1..]
        .trim_end_matches('~')
        .strip_suffix([')', ']', '}'])?;
    (WRAPPERS.contains(&name.to_lowercase().as_str())
        && depths(inside).all(|(_, depth)| depth >= 0))
    .then_some(inside)
}

/// Each character's place, and the number of brackets that are open after it.
fn depths(text: &str) -> impl Iterator<Item = (usize, i64)> {
    text.char_indices().scan(0, |depth, (at, c)| {
        *depth += i64::from("([{".contains(c)) - i64::from(")]}".contains(c));
        Some((at, *depth))
    })
}

/// The pieces between the commas and semicolons that no bracket holds.
pub(crate) fn pieces(list: &str) -> Vec<&str> {
    let cuts = depths(list)
        .filter(|&(at, depth)| depth == 0 && list[at..].starts_with([',', ';']))
        .map(|(at, _)| at + 1);
    let starts = [0].into_iter().chain(cuts).chain([list.len() + 1]);
    starts
        .tuple_windows()
        .map(|(start, next)| list[start..next - 1].trim())
        .collect()
}

/// The entries of a list or a matrix, row by row: `1,2`, `(1, 2)`, `[7,4;12,7]`, `[[7,4],[12,7]]`, `Qfb(1,8,6)`.
pub(crate) fn items(list: &str) -> Vec<&str> {
    fn add<'a>(list: &'a str, depth: u32, found: &mut Vec<&'a str>) {
        match (&pieces(list)[..], enclosed(list.trim())) {
            ([_], Some(inside)) if depth < 5 => add(inside, depth + 1, found),
            // Numbers with spaces between them, as they are printed in a matrix.
            ([only], _)
                if only
                    .split_whitespace()
                    .all(|word| word.trim_start_matches(['-', '−']).parse::<u128>().is_ok())
                    && !only.is_empty() =>
            {
                found.extend(only.split_whitespace());
            }
            ([only], _) => found.push(only),
            (several, _) => several
                .iter()
                .for_each(|piece| add(piece, depth + 1, found)),
        }
    }
    let mut found = Vec::new();
    add(list, 0, &mut found);
    found
}

/// A formula without the functions of our subject, such as a polynomial or a fraction.
pub(crate) fn formula<T: std::str::FromStr<Err = todd_arith::Error>>(argument: &str) -> Outcome<T> {
    text(argument)?
        .parse()
        .map_err(|error| Failure::from(error).within(excerpt(argument)))
}

/// A polynomial that has a value at every point, so that it divides by no variable.
pub(crate) fn polynomial(argument: &str) -> Outcome<todd_poly::Polynomial> {
    let expression = formula::<todd_poly::Expression>(argument)?;
    expression
        .to_polynomial()
        .map_err(|error| Failure::from(error).within(excerpt(argument)))
}

/// An integer of any length, or a polynomial with symbols.
pub(crate) fn entry(argument: &str) -> Outcome<todd_poly::Polynomial> {
    integer(argument).map(Into::into).or_else(|failure| {
        let has_letters = !argument.starts_with('@') && argument.contains(char::is_alphabetic);
        match has_letters.then(|| polynomial(argument)) {
            Some(Ok(entry)) if entry.degree() > 0 => Ok(entry),
            // A number such as 1e5 or 0x1F is explained as one.
            Some(Err(other)) if argument.parse::<f64>().is_err() && !argument.starts_with("0x") => {
                Err(other)
            }
            _ => Err(failure),
        }
    })
}

/// An integer, or a fraction such as `1/3`.
pub(crate) fn fraction(argument: &str) -> Outcome<todd_arith::BigRational> {
    let value = formula::<todd_poly::Quotient>(argument)?.constant();
    value.map_or_else(
        || refuse(format!("{} is not a number", excerpt(argument))),
        Ok,
    )
}

/// The two ends of `A..B`, if the argument is a range.
pub(crate) fn range(argument: &str) -> Outcome<Option<(BigInt, BigInt)>> {
    argument
        .split_once("..")
        .map(|(from, to)| Ok((integer(from)?, integer(to.trim_start_matches(['.', '=']))?)))
        .transpose()
}

/// `NAME=VALUE`.
pub(crate) fn assignment(argument: &str) -> Outcome<(String, &str)> {
    match argument.split_once('=') {
        Some((name, value)) => Ok((name.trim().into(), value.trim())),
        None => refuse(format!(
            "expected values as in p=3,q=7, but got {}",
            excerpt(argument)
        )),
    }
}

/// Several `NAME=INTEGER`.
pub(crate) fn assignments(arguments: &[String]) -> Outcome<Vec<(String, BigInt)>> {
    arguments
        .iter()
        .map(|argument| assignment(argument).and_then(|(name, value)| Ok((name, integer(value)?))))
        .collect()
}

/// Any number of integers with commas between them.
pub(crate) fn integer_list(list: &str) -> Outcome<Vec<BigInt>> {
    items(list).into_iter().map(integer).collect()
}

/// N integers with commas between them; `shape` shows them, as in `--form A,B,C`.
pub(crate) fn integers<const N: usize>(list: &str, shape: &str) -> Outcome<[BigInt; N]> {
    let numbers: Vec<_> = items(list)
        .into_iter()
        .take(N + 1)
        .map(integer)
        .try_collect()?;
    numbers.try_into().or_else(|_| {
        refuse(format!(
            "expected {N} integers as in {shape}, but got {}",
            excerpt(list)
        ))
    })
}

/// `I,J`, as a parser for clap.
pub(crate) fn index(list: &str) -> Result<(u32, u32), String> {
    let (i, j) = items(list)
        .into_iter()
        .collect_tuple()
        .ok_or("expected two indices, as in 1,3")?;
    Ok((small(i)?, small(j)?))
}
