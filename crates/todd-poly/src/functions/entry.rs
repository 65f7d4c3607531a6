//! One entry of the table.

use std::fmt;

use todd_arith::Result;
use todd_arith::rational::Exact;

use super::meter::Meter;
use super::value::Value;

/// How a function finds its value, from as many arguments as one of its forms has.
#[derive(Clone, Copy)]
pub enum Rule {
    /// Its arguments and its value are fractions.
    Rational(fn(&[Exact], &mut Meter) -> Result<Exact>),
    /// They are any real numbers of the notation.
    Real(fn(&[Value], &mut Meter) -> Result<Value>),
    /// Its argument is this fraction times π.
    Angle(fn(&Exact, &mut Meter) -> Result<Value>),
}

/// A function of the notation, such as `floor` or `s`.
#[non_exhaustive]
pub struct Function {
    /// The ways to call it, such as `B(n,x)`, each with its LaTeX, in which `#0`, `#1`, … are the arguments.
    /// A form that ends in `...)` takes any number of further arguments.
    forms: &'static [(&'static str, &'static str)],
    aliases: &'static [&'static str],
    summary: &'static str,
    rule: Rule,
}

impl Function {
    /// An entry of a table. An empty LaTeX stands for the name in upright letters.
    #[doc(hidden)]
    pub const fn new(
        forms: &'static [(&'static str, &'static str)],
        summary: &'static str,
        rule: Rule,
    ) -> Self {
        Self {
            forms,
            aliases: &[],
            summary,
            rule,
        }
    }

    /// Adds the names that it has elsewhere.
    #[doc(hidden)]
    #[must_use]
    pub const fn or(self, aliases: &'static [&'static str]) -> Self {
        Self { aliases, ..self }
    }

    /// Its name.
    pub fn name(&self) -> &'static str {
        self.forms[0].0.split('(').next().unwrap_or_default()
    }

    /// The ways to call it, such as `B(n)` and `B(n,x)`.
    pub fn usage(&self) -> impl Iterator<Item = &'static str> {
        self.forms.iter().map(|(usage, _)| *usage)
    }

    /// Its other names.
    pub fn aliases(&self) -> &'static [&'static str] {
        self.aliases
    }

    /// What it is, in a line.
    pub fn summary(&self) -> &'static str {
        self.summary
    }

    pub(crate) fn rule(&self) -> Rule {
        self.rule
    }

    /// The LaTeX of the form with this many arguments, if there is such a form.
    pub(crate) fn form(&self, arguments: usize) -> Option<&'static str> {
        let fits = |usage: &str| match usage.matches(',').count() {
            commas if usage.ends_with("...)") => arguments >= commas,
            commas => arguments == commas + 1,
        };
        self.forms
            .iter()
            .find(|(usage, _)| fits(usage))
            .map(|(_, latex)| *latex)
    }
}

impl PartialEq for Function {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl Eq for Function {}

impl fmt::Debug for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
