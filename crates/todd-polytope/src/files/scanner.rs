//! The words and exact numbers of a file, with the line for errors.

use todd_arith::rational::{Exact, parse_decimal};
use todd_arith::runtime::{invalid, limit};
use todd_arith::{Error, Result};

use crate::polytope::{MAX_DIGITS, MAX_ROWS};

const MARKS: &str = "[],;:<>=~()";

#[derive(Clone, Copy)]
pub(super) struct Scanner<'a> {
    text: &'a str,
    pub(super) rest: &'a str,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, rest: text }
    }

    pub(super) fn error(&self, message: impl std::fmt::Display) -> Error {
        let line = self.text[..self.text.len() - self.rest.len()]
            .matches('\n')
            .count()
            + 1;
        invalid(format!("line {line}: {message}"))
    }

    /// The next word or mark.
    pub(super) fn next(&mut self) -> Option<&'a str> {
        let rest = Some(self.rest.trim_start()).filter(|rest| !rest.is_empty())?;
        let length = match rest.find(|c: char| c.is_whitespace() || MARKS.contains(c)) {
            Some(0) if rest.starts_with("<=") || rest.starts_with(">=") => 2,
            Some(0) => 1,
            end => end.unwrap_or(rest.len()),
        };
        self.rest = &rest[length..];
        Some(&rest[..length])
    }

    pub(super) fn peek(mut self) -> Option<&'a str> {
        self.next()
    }

    /// Takes this word, if it is the next.
    pub(super) fn takes(&mut self, word: &str) -> bool {
        self.peek() == Some(word) && self.next().is_some()
    }

    pub(super) fn expected(&self, wanted: &str, found: Option<&str>) -> Error {
        match found {
            Some(found) => self.error(format!("expected {wanted}, but found `{found:.40}`")),
            None => self.error(format!("expected {wanted}, but the file ends")),
        }
    }

    pub(super) fn expect(&mut self, word: &str) -> Result<()> {
        let found = self.next();
        if found == Some(word) {
            Ok(())
        } else {
            Err(self.expected(&format!("`{word}`"), found))
        }
    }

    pub(super) fn number(&mut self) -> Result<Exact> {
        let word = self.next();
        if word.is_some_and(|word| word.len() > 2 * MAX_DIGITS + 10) {
            return Err(limit(
                self.error(format!("an entry exceeds the limit of {MAX_DIGITS} digits"))
                    .to_string(),
            ));
        }
        word.and_then(parse_decimal)
            .ok_or_else(|| self.expected("a number", word))
    }

    pub(super) fn numbers(&mut self, count: usize) -> Result<Vec<Exact>> {
        (0..count).map(|_| self.number()).collect()
    }

    /// A number of rows or of columns.
    pub(super) fn count(&mut self, what: &str) -> Result<usize> {
        let word = self.next();
        let count = word
            .and_then(|word| word.parse().ok())
            .ok_or_else(|| self.expected(what, word))?;
        if count > MAX_ROWS {
            Err(limit(
                self.error(format!("{what} exceeds the limit of {MAX_ROWS}"))
                    .to_string(),
            ))
        } else {
            Ok(count)
        }
    }

    /// A number from 1 to `most`, as a place from 0.
    pub(super) fn place(&mut self, what: &str, most: usize) -> Result<usize> {
        let word = self.next();
        let place = word
            .and_then(|word| word.parse::<usize>().ok())
            .filter(|place| (1..=most).contains(place));
        Ok(place.ok_or_else(|| self.expected(&format!("{what} from 1 to {most}"), word))? - 1)
    }

    /// How many places follow, and those. Commas may stand between them.
    pub(super) fn places(&mut self, what: &str, most: usize) -> Result<Vec<usize>> {
        let count = self.count("the length of a list")?;
        let place = |_| {
            self.takes(",");
            self.place(what, most)
        };
        (0..count).map(place).collect()
    }

    /// Whether a number of rows or of places comes next.
    pub(super) fn sees_count(self) -> bool {
        self.peek().is_some_and(|word| word.parse::<u64>().is_ok())
    }

    /// Goes to the end of the line.
    pub(super) fn skip_line(&mut self) {
        self.rest = &self.rest[self.rest.find('\n').unwrap_or(self.rest.len())..];
    }
}
