//! Results for Sage, SymPy and Mathematica.
//!
//! Each result that has a formula is already written for PARI/GP, in a small part of its language. That text is read back here
//! and written for the other system, so every command has all of these formats.

mod syntax;
mod writer;

use std::str::FromStr;

use itertools::Itertools;
use todd_arith::runtime::invalid;
use todd_arith::{Error, Result};

use self::syntax::{Statement, statements};
use self::writer::Writer;
use crate::gp::DEDEKIND_SUM;

/// A computer algebra system other than PARI/GP.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum System {
    /// A script for the Sage preparser.
    Sage,
    /// A Python script with its imports.
    Sympy,
    /// Input for the Wolfram Language.
    Mathematica,
}

impl FromStr for System {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match name {
            "sage" => Ok(Self::Sage),
            "sympy" => Ok(Self::Sympy),
            "mathematica" => Ok(Self::Mathematica),
            _ => Err(invalid(format!(
                "{name:?} is not a computer algebra system"
            ))),
        }
    }
}

impl System {
    /// The same result as a paste for PARI/GP, for this system.
    pub fn translate(self, paste: &str) -> Result<String> {
        let mut writer = Writer::new(self);
        let read = statements(&paste.replace(DEDEKIND_SUM, ""))?;
        let lines: Vec<_> = read
            .iter()
            .map(|statement: &Statement| writer.statement(statement))
            .try_collect()?;
        Ok(writer
            .preamble()
            .into_iter()
            .chain(lines)
            .map(|line| line + "\n")
            .collect())
    }
}

#[test]
fn decimals_keep_their_exponents() -> Result<()> {
    assert_eq!(
        System::Mathematica.translate("[8.3e38, -1.5e-7]")?,
        "{8.3*^38, -1.5*^-7}\n"
    );
    assert_eq!(
        System::Sympy.translate("[8.3e38, -1.5e-7]")?,
        "[8.3e38, -1.5e-7]\n"
    );
    Ok(())
}
