//! The one error type of all `todd` crates.

/// The result of a `todd` function.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What went wrong, for a program to act on. The [`Error`] itself names the cause for a person.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The arguments lie outside the function's domain.
    Invalid,
    /// Text could not be parsed; [`Error::column`] says where.
    Syntax,
    /// The value does not exist, as with a division by zero.
    Undefined,
    /// A coefficient past the precision of a series was asked for.
    Precision,
    /// A fixed limit was passed.
    Limit,
    /// The estimated work or memory is hopeless. [`Job::force`](crate::Job::force) lifts this.
    Estimate,
    /// Two independent computations disagree.
    Mismatch,
    /// The [`Job`](crate::Job) was cancelled.
    Cancelled,
}

/// An error with its kind and a message that names the cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: Box<str>,
    column: Option<u32>,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self {
            kind,
            message: printable(&message.into()).into(),
            column: None,
        }
    }

    /// The same error, saying where it happened.
    #[doc(hidden)]
    #[must_use]
    pub fn within(self, place: impl std::fmt::Display) -> Self {
        Self {
            column: self.column,
            ..Self::new(self.kind, format!("{place}: {self}"))
        }
    }

    /// The same error, with `more` after its message.
    #[doc(hidden)]
    #[must_use]
    pub fn followed_by(self, more: impl std::fmt::Display) -> Self {
        Self {
            column: self.column,
            ..Self::new(self.kind, format!("{self}{more}"))
        }
    }

    /// The same error, of another kind.
    #[doc(hidden)]
    #[must_use]
    pub fn of_kind(self, kind: ErrorKind) -> Self {
        Self { kind, ..self }
    }

    /// The kind of failure.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// For a syntax error, the position of the offending character, counted from 1.
    pub fn column(&self) -> Option<usize> {
        self.column.map(|column| column as usize)
    }
}

/// The text with its control characters escaped, but for line breaks. A message may quote a file, and a
/// terminal would obey the escape codes in it.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        let reorders_text = matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if (c.is_control() && c != '\n') || reorders_text {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    shown
}

/// An [`ErrorKind::Invalid`] error.
pub fn invalid(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Invalid, message)
}

/// An [`ErrorKind::Undefined`] error.
pub fn undefined(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Undefined, message)
}

/// An [`ErrorKind::Precision`] error.
pub fn precision(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Precision, message)
}

/// An [`ErrorKind::Limit`] error.
pub fn limit(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Limit, message)
}

/// An [`ErrorKind::Mismatch`] error.
pub fn mismatch(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Mismatch, message)
}

/// An [`ErrorKind::Syntax`] error at `rest`, which is a suffix of `text`.
pub fn syntax(text: &str, rest: &str, message: impl std::fmt::Display) -> Error {
    let column = text[..text.len() - rest.len()].chars().count() + 1;
    Error {
        column: u32::try_from(column).ok(),
        ..Error::new(ErrorKind::Syntax, format!("{message} at column {column}"))
    }
}
