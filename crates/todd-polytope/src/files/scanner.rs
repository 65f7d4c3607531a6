//! The words and exact numbers of a file, with the line for errors.

use todd_arith::integer::{parse_digits, power};
use todd_arith::rational::Exact;
use todd_arith::runtime::{invalid, limit};
use todd_arith::{BigInt, Error, Result};

use crate::polytope::{MAX_DIGITS, MAX_ROWS};

const MARKS: &str = "[],;:<>=~()";

#[derive(Clone, Copy)]
pub(super) struct Scanner<'a> {
    text: &'a str,
    pub(super) rest: &'a str,
}

/// `3`, `-1/2`, `0.5` or `-10.0e-1`, exactly.
pub(super) fn number(word: &str) -> Option<Exact> {
    if let Ok(small) = word.parse::<i64>() {
        return Some(small.into());
    }
    if let Some((top, bottom)) = word.split_once('/').filter(|(_, bottom)| !bottom.contains('/')) {
        return Some(number(top)? / number(bottom).filter(|bottom| bottom.numer().bits() > 0)?);
    }
    let (mantissa, exponent) = word.split_once(['e', 'E']).unwrap_or((word, "0"));
    let size = mantissa.strip_prefix(['-', '+']).unwrap_or(mantissa);
    let (whole, decimals) = size.split_once('.').unwrap_or((size, ""));
    let exponent = i64::from(exponent.parse::<i32>().ok()?) - decimals.len() as i64;
    let digits = parse_digits(&format!("{whole}{decimals}"))
        .filter(|_| exponent.unsigned_abs() <= MAX_DIGITS as u64)?;
    let scale =
        Exact::from(power(&BigInt::from(10), exponent.unsigned_abs() as u32)).pow(exponent.signum() as i32);
    Some(Exact::from(if mantissa.starts_with('-') { -digits } else { digits }) * scale)
}

impl<'a> Scanner<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, rest: text }
    }

    pub(super) fn error(&self, message: impl std::fmt::Display) -> Error {
        let line = self.text[..self.text.len() - self.rest.len()].matches('\n').count() + 1;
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
        if found == Some(word) { Ok(()) } else { Err(self.expected(&format!("`{word}`"), found)) }
    }

    pub(super) fn number(&mut self) -> Result<Exact> {
        let word = self.next();
        if word.is_some_and(|word| word.len() > 2 * MAX_DIGITS + 10) {
            return Err(limit(
                self.error(format!("an entry is past the limit of {MAX_DIGITS} digits")).to_string(),
            ));
        }
        word.and_then(number).ok_or_else(|| self.expected("a number", word))
    }

    pub(super) fn numbers(&mut self, count: usize) -> Result<Vec<Exact>> {
        (0..count).map(|_| self.number()).collect()
    }

    /// A number of rows or of columns.
    pub(super) fn count(&mut self, what: &str) -> Result<usize> {
        let word = self.next();
        let count = word.and_then(|word| word.parse().ok()).ok_or_else(|| self.expected(what, word))?;
        if count > MAX_ROWS {
            Err(limit(self.error(format!("{what} is past the limit of {MAX_ROWS}")).to_string()))
        } else {
            Ok(count)
        }
    }

    /// A number from 1 to `most`, as a place from 0.
    pub(super) fn place(&mut self, what: &str, most: usize) -> Result<usize> {
        let word = self.next();
        let place =
            word.and_then(|word| word.parse::<usize>().ok()).filter(|place| (1..=most).contains(place));
        Ok(place.ok_or_else(|| self.expected(&format!("{what} from 1 to {most}"), word))? - 1)
    }

    /// How many places follow, and those.
    pub(super) fn places(&mut self, what: &str, most: usize) -> Result<Vec<usize>> {
        (0..self.count("the length of a list")?).map(|_| self.place(what, most)).collect()
    }
}
