//! The ways in which Normaliz writes a matrix, a vector and a constraint.

use itertools::Itertools;
use num_traits::{One, Zero};
use todd_arith::Result;
use todd_arith::rational::{Exact, parse_decimal};

use crate::files::scanner::Scanner;

pub(super) type Matrix = Vec<Vec<Exact>>;

/// `left relation right`. The relation `~` is a congruence, and only it has a modulus.
pub(super) struct Constraint<'a> {
    pub(super) left: Vec<Exact>,
    pub(super) relation: &'a str,
    pub(super) right: Exact,
    pub(super) modulus: Option<Exact>,
}

impl<'a> Scanner<'a> {
    /// `[1, 2]`, after its bracket.
    fn bracketed<T>(&mut self, item: impl Fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = Vec::new();
        while !self.takes("]") {
            if !(self.takes(",") || self.takes(";")) {
                items.push(item(self)?);
            }
        }
        Ok(items)
    }

    /// `1:1 3..5:2;`.
    fn sparse(&mut self, width: usize) -> Result<Vec<Exact>> {
        let mut row = vec![Exact::zero(); width];
        while !self.takes(";") {
            let word = self.next();
            let (first, last) = word
                .map(|word| word.split_once("..").unwrap_or((word, word)))
                .unwrap_or_default();
            let ends = first
                .parse::<usize>()
                .ok()
                .zip(last.parse::<usize>().ok())
                .filter(|&(first, last)| 1 <= first && first <= last && last <= width);
            let (first, last) = ends.ok_or_else(|| {
                self.expected(&format!("a column from 1 to {width}, or `;`"), word)
            })?;
            self.expect(":")?;
            row[first - 1..last].fill(self.number()?);
        }
        Ok(row)
    }

    fn known(&self, width: Option<usize>) -> Result<usize> {
        width.ok_or_else(|| {
            self.error("with `amb_space auto`, the first matrix or vector must be in brackets")
        })
    }

    pub(super) fn vector(&mut self, width: Option<usize>) -> Result<Vec<Exact>> {
        if self.takes("[") {
            return self.bracketed(Self::number);
        }
        let width = self.known(width)?;
        if self.takes("unit_vector") {
            let place = self.place("a column", width)?;
            return Ok((0..width).map(|k| i32::from(k == place).into()).collect());
        }
        if self.takes("sparse") {
            self.sparse(width)
        } else {
            self.numbers(width)
        }
    }

    pub(super) fn matrix(&mut self, width: Option<usize>) -> Result<Matrix> {
        let is_transposed = self.takes("transpose");
        let rows: Matrix = if self.takes("[") {
            self.bracketed(|scanner| {
                scanner
                    .expect("[")
                    .and_then(|()| scanner.bracketed(Self::number))
            })?
        } else if self.takes("unit_matrix") {
            let width = self.known(width)?;
            (0..width)
                .map(|row| (0..width).map(|k| i32::from(k == row).into()).collect())
                .collect()
        } else {
            let (width, count) = (self.known(width)?, self.count("the number of rows")?);
            let (count, width) = if is_transposed {
                (width, count)
            } else {
                (count, width)
            };
            let is_sparse = self.takes("sparse");
            (0..count)
                .map(|_| {
                    if is_sparse {
                        self.sparse(width)
                    } else {
                        self.numbers(width)
                    }
                })
                .try_collect()?
        };
        let length = rows.iter().map(Vec::len).all_equal_value().or_else(|_| {
            if rows.is_empty() {
                Ok(0)
            } else {
                Err(self.error("the rows differ in length"))
            }
        })?;
        Ok(if is_transposed {
            (0..length)
                .map(|k| rows.iter().map(|row| row[k].clone()).collect())
                .collect()
        } else {
            rows
        })
    }

    /// `a₁ … aₙ relation b`, with `(m)` after a congruence.
    pub(super) fn tabular_constraint(&mut self, width: usize) -> Result<Constraint<'a>> {
        let left = self.numbers(width)?;
        let relation = match self.next() {
            Some(relation @ ("<=" | ">=" | "=" | "<" | ">" | "~")) => relation,
            other => return Err(self.expected("one of <= >= = < > ~", other)),
        };
        let right = self.number()?;
        let mut modulus = None;
        if relation == "~" {
            self.expect("(")?;
            modulus = Some(self.number()?);
            self.expect(")")?;
        }
        Ok(Constraint {
            left,
            relation,
            right,
            modulus,
        })
    }

    /// `6x[1] + 10x[2] = 97;` or `x[1] ~ 1 (7);`.
    pub(super) fn symbolic_constraint(&mut self, width: usize) -> Result<Constraint<'a>> {
        let (text, rest) = self
            .rest
            .split_once(';')
            .ok_or_else(|| self.expected("a constraint that ends in `;`", None))?;
        self.rest = rest;
        let unreadable = || self.error(format!("cannot read the constraint `{:.60}`", text.trim()));
        let relation = ["<=", ">=", "=", "<", ">", "~"]
            .into_iter()
            .find(|relation| text.contains(relation))
            .ok_or_else(unreadable)?;
        let (text, modulus) = match text.split_once('(').filter(|_| relation == "~") {
            Some((sides, modulus)) => (
                sides,
                parse_decimal(modulus.trim().trim_end_matches(')').trim()),
            ),
            None => (text, None),
        };
        if relation == "~" && modulus.is_none() {
            return Err(unreadable());
        }
        let mut row = vec![Exact::zero(); width + 1];
        for (side, sign) in text.splitn(2, relation).zip([1, -1]) {
            let side = side
                .split_whitespace()
                .join("")
                .replace('-', "+-")
                .replace("e+-", "e-")
                .replace("e+", "e");
            for term in side.strip_prefix('+').unwrap_or(&side).split('+') {
                let (factor, place) = match term
                    .strip_suffix(']')
                    .and_then(|term| term.split_once("x["))
                {
                    Some((factor, place)) => (
                        factor.trim_end_matches('*'),
                        place
                            .parse()
                            .ok()
                            .filter(|place| (1..=width).contains(place))
                            .ok_or_else(unreadable)?,
                    ),
                    None => (term, 0),
                };
                let factor = match factor {
                    "" if place > 0 => Exact::one(),
                    "-" if place > 0 => -Exact::one(),
                    _ => parse_decimal(factor).ok_or_else(unreadable)?,
                };
                row[place] = &row[place] + factor * Exact::from(sign);
            }
        }
        let constant = row.remove(0);
        Ok(Constraint {
            left: row,
            relation,
            right: -constant,
            modulus,
        })
    }
}
