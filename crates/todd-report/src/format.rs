//! Output formats, and what every report can do.

use std::io::{self, Write};
use std::str::FromStr;

use itertools::Itertools;
use todd_arith::Error;
use todd_arith::runtime::invalid;

/// A kind of document.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Aligned text for a terminal.
    #[default]
    Text,
    /// One line of JSON, with exact numbers as strings.
    Json,
    /// A table with a header row.
    Csv,
    /// LaTeX for math mode, with `amsmath`.
    Latex,
    /// Text that pastes into PARI/GP.
    Gp,
}

impl Format {
    pub(crate) const ALL: &[Self] = &[Self::Text, Self::Json, Self::Csv, Self::Latex, Self::Gp];

    /// The name, as `--format` takes it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Text => "text",
            Self::Json => "json",
            Self::Csv => "csv",
            Self::Latex => "latex",
            Self::Gp => "gp",
        }
    }

    /// Fails unless this format is one of `offered`.
    #[doc(hidden)]
    pub fn among(self, offered: &[Self]) -> Result<Self, Error> {
        if offered.contains(&self) {
            return Ok(self);
        }
        let names = offered.iter().map(|format| format.name()).join(", ");
        Err(invalid(format!(
            "this result has no {} form; its formats are {names}",
            self.name()
        )))
    }

    pub(crate) fn refuse(self, offered: &[Self]) -> io::Result<()> {
        self.among(offered)
            .map(drop)
            .map_err(|error| io::Error::new(io::ErrorKind::Unsupported, error))
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let name = match name {
            "tex" => "latex",
            "pari" => "gp",
            _ => name,
        };
        let found = Self::ALL
            .iter()
            .copied()
            .find(|format| format.name() == name);
        found.ok_or_else(|| {
            invalid(format!(
                "unknown format {name:?}; use text, json, csv, latex or gp"
            ))
        })
    }
}

/// How a question came out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    /// There is a result, or the claim holds.
    Done,
    /// The claim was neither proved nor refuted.
    Unknown,
    /// The claim is false.
    False,
}

/// What a report may have beside its documents.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Picture {
    /// A page.
    Html,
    /// A figure.
    Svg,
    /// Figures for LaTeX.
    Tikz,
}

impl Picture {
    /// The name of its format.
    pub fn name(self) -> &'static str {
        match self {
            Self::Html => "html",
            Self::Svg => "svg",
            Self::Tikz => "latex",
        }
    }
}

/// A result that can be written as a document.
pub trait Report {
    /// The formats that this kind of report has.
    fn formats() -> &'static [Format]
    where
        Self: Sized,
    {
        Format::ALL
    }

    /// Writes the document, which ends in a newline.
    ///
    /// # Errors
    /// If `out` fails, or with [`io::ErrorKind::Unsupported`] if the report has no such format.
    fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()>;

    /// The document as a string.
    ///
    /// # Errors
    /// If the report has no such format.
    fn render(&self, format: Format) -> io::Result<String> {
        let mut bytes = Vec::new();
        self.write(format, &mut bytes)?;
        String::from_utf8(bytes).map_err(io::Error::other)
    }

    /// What the result was checked against, if it was.
    fn checked_against(&self) -> Option<String> {
        None
    }

    /// Writes the report as one of many: CSV has no header, and text takes one line where it can.
    #[doc(hidden)]
    fn write_row(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        self.write(format, out)
    }

    /// How the question that the report answers came out.
    #[doc(hidden)]
    fn verdict(&self) -> Verdict {
        Verdict::Done
    }

    /// Whether its LaTeX is paragraphs, and not a formula.
    #[doc(hidden)]
    fn is_prose(&self) -> bool {
        false
    }

    /// What the user should be told beside the result.
    #[doc(hidden)]
    fn notes(&self) -> Vec<String> {
        Vec::new()
    }

    /// The report's picture of this kind, if it has one.
    #[doc(hidden)]
    fn picture(&self, _kind: Picture) -> Option<String> {
        None
    }
}
