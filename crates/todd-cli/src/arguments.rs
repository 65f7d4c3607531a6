//! Integers, pairs and lists on the command line.

use std::ffi::OsString;
use std::path::Path;

use clap::Args;
use itertools::Itertools;
use todd_arith::integer::brief;
use todd_arith::{BigInt, parse_integer};
use todd_report::commands::ConeInput;

use crate::failure::{Failure, Outcome, excerpt, refuse};
use crate::input::read_argument;

/// Keeps clap from taking `-3/7` or `-1,2` for an option, by writing it with the minus sign `−`.
pub(crate) fn shield_minus(argument: OsString) -> OsString {
    let is_number = |rest: &&str| {
        let first = rest.split([',', '/']).next().unwrap_or_default();
        first.starts_with(|c: char| c.is_ascii_digit() || c == '(')
            && first.chars().all(|c| c.is_ascii_digit() || "+-*^_(). eE".contains(c))
    };
    let rest = argument.to_str().and_then(|text| text.strip_prefix('-')).filter(is_number);
    rest.map(|rest| format!("−{rest}").into()).unwrap_or(argument)
}

/// The name of a file, as a parser for clap. It undoes [`shield_minus`].
pub(crate) fn file() -> impl clap::builder::TypedValueParser<Value = std::path::PathBuf> {
    clap::builder::TypedValueParser::map(clap::builder::PathBufValueParser::new(), |path| {
        let typed = path.to_str().and_then(|name| name.strip_prefix('−')).map(|rest| format!("-{rest}"));
        typed.filter(|typed| std::env::args_os().any(|argument| argument == **typed)).map_or(path, Into::into)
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
            format!("{} is far past the limit", brief(&n))
        }
    })
}

/// The items of a list such as `1,2` or `(1, 2)`.
fn items(list: &str) -> Vec<&str> {
    let unbracketed = [('(', ')'), ('[', ']')].into_iter().find_map(|(open, close)| {
        list.trim().strip_prefix(open)?.strip_suffix(close).filter(|inside| !inside.contains([open, close]))
    });
    unbracketed.unwrap_or(list).split(',').map(str::trim).collect()
}

/// N integers with commas between them; `shape` shows them, as in `--form A,B,C`.
pub(crate) fn integers<const N: usize>(list: &str, shape: &str) -> Outcome<[BigInt; N]> {
    let numbers: Vec<_> = items(list).into_iter().take(N + 1).map(integer).try_collect()?;
    numbers
        .try_into()
        .or_else(|_| refuse(format!("expected {N} integers as in {shape}, but got {}", excerpt(list))))
}

/// `I,J`, as a parser for clap.
pub(crate) fn index(list: &str) -> Result<(u32, u32), String> {
    let (i, j) = items(list).into_iter().collect_tuple().ok_or("expected two indices, as in 1,3")?;
    Ok((small(i)?, small(j)?))
}

#[derive(Args, Debug)]
pub(crate) struct Pair {
    /// Any integer, or the whole pair as P/Q
    #[arg(value_name = "P")]
    p: Option<String>,
    /// A positive integer
    #[arg(value_name = "Q")]
    q: Option<String>,
}

impl Pair {
    pub(crate) fn read(&self) -> Outcome<(BigInt, BigInt)> {
        let (p, q) = match (&self.p, &self.q) {
            (Some(p), Some(q)) => (integer(p)?, integer(q)?),
            (Some(both), None) => match both.split_once("/@") {
                Some((p, path)) => (integer(p)?, integer(&format!("@{path}"))?),
                None => Self::split(&text(both)?)?,
            },
            _ => return refuse("give a pair, as in 3 7"),
        };
        Ok((p, q))
    }

    fn split(both: &str) -> Outcome<(BigInt, BigInt)> {
        let ways = [both.split('/').collect(), items(both), both.split_whitespace().collect()];
        let Some((p, q)) = ways.into_iter().find_map(|fields| fields.into_iter().collect_tuple()) else {
            return refuse(format!("{} is not a pair; give both P and Q, as in 3 7 or 3/7", excerpt(both)));
        };
        Ok((integer(p)?, integer(q)?))
    }
}

#[derive(Args, Debug)]
pub(crate) struct Rays {
    #[command(flatten)]
    pair: Pair,
    /// The cone on any two primitive rays, instead of the one from (1,0) to (P,Q)
    #[arg(long, num_args = 2, value_names = ["A,B", "C,D"], conflicts_with = "p", action = clap::ArgAction::Set)]
    rays: Option<Vec<String>>,
}

impl Rays {
    pub(crate) fn read(&self) -> Outcome<ConeInput> {
        match self.rays.as_deref() {
            Some([u, v]) => {
                Ok(ConeInput::Rays([integers(u, "--rays A,B C,D")?, integers(v, "--rays A,B C,D")?]))
            }
            _ if self.pair.p.is_none() => refuse("give a cone, as in 3 7 or --rays 1,0 3,7"),
            _ => self.pair.read().map(|(p, q)| ConeInput::Pair(p, q)),
        }
    }
}
