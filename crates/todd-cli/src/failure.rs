//! How the program ends when it does not succeed.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use todd_arith::{Error, ErrorKind};

pub(crate) type Outcome<T = ()> = Result<T, Failure>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Failure {
    /// Bad input, or a request past a limit: exit 2.
    Refused(String),
    /// A check or an identity failed: exit 1. The message is empty if the report already says so.
    Disproved(String),
    /// A claim was neither proved nor refuted, as the report says: exit 3.
    Undecided,
    /// The reader of our output has gone: a quiet exit 0.
    PipeClosed,
}

pub(crate) fn refuse<T>(message: impl Into<String>) -> Outcome<T> {
    Err(Failure::Refused(message.into()))
}

/// Writes a line to stderr, which may be closed.
pub(crate) fn note(message: impl Display) {
    let line = format!(
        "todd: {}\n",
        todd_arith::runtime::printable(&message.to_string())
    );
    crate::progress::around(|| drop(io::stderr().write_all(line.as_bytes())));
}

impl Failure {
    /// Says where it happened.
    pub(crate) fn within(self, place: impl Display) -> Self {
        match self {
            Self::Refused(message) => Self::Refused(format!("{place}: {message}")),
            Self::Disproved(message) if !message.is_empty() => {
                Self::Disproved(format!("{place}: {message}"))
            }
            _ => self,
        }
    }

    pub(crate) fn report(&self) -> ExitCode {
        let (code, message) = match self {
            Self::Refused(message) => (2, message.as_str()),
            Self::Disproved(message) => (1, message.as_str()),
            Self::Undecided => (3, ""),
            Self::PipeClosed => (0, ""),
        };
        if !message.is_empty() {
            note(message);
        }
        code.into()
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error.kind() {
            ErrorKind::Mismatch => Self::Disproved(format!("the check failed: {error}")),
            ErrorKind::Estimate => Self::Refused(format!("{error}; --force lifts this limit")),
            _ => Self::Refused(error.to_string()),
        }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.downcast::<Error>() {
            Ok(ours) => ours.into(),
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Self::PipeClosed,
            Err(error) => Self::Refused(error.to_string()),
        }
    }
}

/// A user's text for a message: quoted, with control characters escaped, and cut if it is long.
pub(crate) fn excerpt(text: &str) -> String {
    let shown = text.chars().take(40).map(|c| {
        if c.is_control() {
            c.escape_default().to_string()
        } else {
            c.into()
        }
    });
    format!(
        "`{}{}`",
        shown.collect::<String>(),
        if text.chars().nth(40).is_some() {
            "…"
        } else {
            ""
        }
    )
}
