//! A place in a text that is being read.

use num_bigint::BigInt;

use crate::integer::parse_digits;
use crate::limits::{MAX_NESTING, check_size};
use crate::runtime::{Error, ErrorKind, Result, syntax};

/// A text, what is left of it, and how deeply nested that place is. A copy is a way to look ahead.
#[derive(Clone, Copy, Debug)]
pub struct Scanner<'a> {
    text: &'a str,
    rest: &'a str,
    depth: usize,
    skip_blanks: fn(&str) -> &str,
}

impl<'a> Scanner<'a> {
    /// `skip_blanks` drops whatever may stand between two tokens.
    pub fn new(text: &'a str, skip_blanks: fn(&str) -> &str) -> Self {
        Self {
            text,
            rest: skip_blanks(text),
            depth: 0,
            skip_blanks,
        }
    }

    /// The text from the next token on.
    pub fn rest(&self) -> &'a str {
        self.rest
    }

    /// Passes this many bytes, and returns them.
    pub fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = (self.skip_blanks)(rest);
        taken
    }

    /// Passes the characters of one kind, and returns them.
    pub fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        self.take(self.rest.find(|c| !belongs(c)).unwrap_or(self.rest.len()))
    }

    /// Whether this token is next. A word such as `mod` or `\le` must end where the token does.
    pub fn sees(&self, token: &str) -> bool {
        let is_word = token.ends_with(|c: char| c.is_ascii_alphabetic());
        let goes_on = |c: char| {
            c.is_ascii_alphabetic()
                || (!token.starts_with('\\') && (c.is_ascii_digit() || c == '_'))
        };
        self.rest
            .strip_prefix(token)
            .is_some_and(|after| !(is_word && after.starts_with(goes_on)))
    }

    /// Passes this token, if it is next.
    pub fn eat(&mut self, token: &str) -> bool {
        self.sees(token) && !self.take(token.len()).is_empty()
    }

    /// Passes the first of these tokens that is next.
    pub fn eat_any(&mut self, tokens: &[&str]) -> bool {
        tokens.iter().any(|token| self.eat(token))
    }

    /// Reads digits, with any `_` among them, if they are next.
    pub fn number(&mut self) -> Result<Option<BigInt>> {
        if !self.rest.starts_with(|c: char| c.is_ascii_digit()) {
            return Ok(None);
        }
        let digits = self
            .take_while(|c| c.is_ascii_digit() || c == '_')
            .replace('_', "");
        check_size(3 * digits.len() as u64)?;
        Ok(parse_digits(&digits))
    }

    /// A syntax error here.
    pub fn error(&self, message: impl std::fmt::Display) -> Error {
        self.error_at(self.rest, message)
    }

    /// A syntax error at an earlier [`rest`](Self::rest).
    pub fn error_at(&self, rest: &str, message: impl std::fmt::Display) -> Error {
        syntax(self.text, rest, message)
    }

    /// Enters one level of nesting.
    pub fn descend(&mut self) -> Result<()> {
        if self.depth > MAX_NESTING {
            return Err(self
                .error(format!("nesting exceeds the limit of {MAX_NESTING} levels"))
                .of_kind(ErrorKind::Limit));
        }
        self.depth += 1;
        Ok(())
    }

    /// Leaves it.
    pub fn ascend(&mut self) {
        self.depth -= 1;
    }
}
