//! From errors to messages and exit codes.

use std::{fmt, io};

use segcover_io::{ErrorKind, Message};

use crate::console;

/// The input is sound, and the answer is no: verification failed, or no cover exists.
#[derive(Debug)]
pub(crate) struct Refuted(pub(crate) Message);

impl Refuted {
    pub(crate) fn new(cause: impl Into<Message>) -> Self {
        Self(cause.into())
    }
}

impl fmt::Display for Refuted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl std::error::Error for Refuted {}

/// Why a question has no report.
#[derive(Debug)]
pub struct Failure {
    /// The file, the place, the cause and the remedy.
    pub message: Message,
    /// Who is at fault.
    pub kind: FailureKind,
}

/// What kind of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FailureKind {
    /// The system could not read or write a file.
    Io(io::ErrorKind),
    /// The input or the request is not valid.
    Invalid,
    /// A file of shapes or a certificate is not one for this problem.
    Rejected,
    /// They are sound, and the answer is no.
    Refuted,
}

impl From<anyhow::Error> for Failure {
    fn from(error: anyhow::Error) -> Self {
        Self::of(&error)
    }
}

impl Failure {
    fn of(error: &anyhow::Error) -> Self {
        let (message, kind) = if let Some(own) = error.downcast_ref::<segcover_io::Error>() {
            let kind = match own.kind() {
                ErrorKind::Io(kind) => FailureKind::Io(kind),
                ErrorKind::Rejected => FailureKind::Rejected,
                _ => FailureKind::Invalid,
            };
            (own.message(), kind)
        } else if let Some(Refuted(message)) = error.downcast_ref() {
            (message.clone(), FailureKind::Refuted)
        } else {
            let own = error.downcast_ref::<Message>().cloned();
            (own.unwrap_or_else(|| format!("{error:#}").into()), FailureKind::Invalid)
        };
        Self { message, kind }
    }
}

/// Prints `error`, and returns the exit status.
pub(crate) fn explain(error: &anyhow::Error) -> u8 {
    console::aside(format_args!("error: {error:#}"));
    if is_refutation(error) { 1 } else { 2 }
}

/// Whether `error` is a verdict on sound input, and no complaint about the input itself.
pub(crate) fn is_refutation(error: &anyhow::Error) -> bool {
    matches!(Failure::of(error).kind, FailureKind::Rejected | FailureKind::Refuted)
}
