//! The one grammar of arithmetic. [`parse_integer`] computes while it reads; the notation of `todd-poly` builds a
//! tree, and adds its own operands and comparisons.

mod integers;
mod scanner;

pub use integers::parse_integer;
pub use scanner::Scanner;

use crate::runtime::Result;

/// An operator between summands or factors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    /// `+`
    Plus,
    /// `-`
    Minus,
    /// `*`
    Times,
    /// `/`
    Over,
    /// `%`
    Modulo,
}

const MINUS: &[&str] = &["-", "−", "–"];

/// Sums of products of signed powers. A reader says what an operand is, and what the operators make of two.
pub trait Grammar<'a> {
    /// What is read.
    type Value;

    /// The text.
    fn scanner(&mut self) -> &mut Scanner<'a>;

    /// Reads a number, a bracket, or whatever else may be the base of a power.
    fn operand(&mut self) -> Result<Self::Value>;

    /// −value.
    fn negate(&mut self, value: Self::Value) -> Self::Value;

    /// The power, whose exponent begins the text `at`.
    fn raise(
        &mut self,
        base: Self::Value,
        exponent: Self::Value,
        at: &'a str,
    ) -> Result<Self::Value>;

    /// Applies an operator. `continues` says that `left` came from the previous one of the same sum or product.
    fn join(
        &mut self,
        left: Self::Value,
        sign: Sign,
        right: Self::Value,
        continues: bool,
    ) -> Result<Self::Value>;

    /// Reads the operator before a further factor.
    fn product_sign(&mut self) -> Option<Sign> {
        self.scanner().eat("*").then_some(Sign::Times)
    }

    /// Reads what stands between two such operators.
    fn factor(&mut self) -> Result<Self::Value> {
        self.signed_power()
    }

    /// Reads what follows `^`.
    fn exponent(&mut self) -> Result<Self::Value> {
        self.signed_power()
    }

    /// Reads summands, from left to right.
    fn sum(&mut self) -> Result<Self::Value> {
        let mut value = self.product()?;
        let mut continues = false;
        loop {
            let sign = match self.scanner() {
                scanner if scanner.rest().starts_with('+') => {
                    scanner.eat("+").then_some(Sign::Plus)
                }
                scanner => scanner.eat_any(MINUS).then_some(Sign::Minus),
            };
            let Some(sign) = sign else { return Ok(value) };
            let summand = self.product()?;
            value = self.join(value, sign, summand, continues)?;
            continues = true;
        }
    }

    /// Reads factors, from left to right.
    fn product(&mut self) -> Result<Self::Value> {
        let mut value = self.factor()?;
        let mut continues = false;
        while let Some(sign) = self.product_sign() {
            let factor = self.factor()?;
            value = self.join(value, sign, factor, continues)?;
            continues = true;
        }
        Ok(value)
    }

    /// Reads a power with its signs. Every path of the recursion passes here, so this is where depth is counted.
    fn signed_power(&mut self) -> Result<Self::Value> {
        self.scanner().descend()?;
        let value = if self.scanner().eat_any(MINUS) {
            let operand = self.signed_power()?;
            self.negate(operand)
        } else if self.scanner().eat("+") {
            self.signed_power()?
        } else {
            let base = self.operand()?;
            if self.scanner().eat_any(&["^", "**"]) {
                let at = self.scanner().rest();
                let exponent = self.exponent()?;
                self.raise(base, exponent, at)?
            } else {
                base
            }
        };
        self.scanner().ascend();
        Ok(value)
    }
}
