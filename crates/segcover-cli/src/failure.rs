//! From errors to messages and exit codes.

use std::{fmt, io};

use segcover_io::ErrorKind;

use crate::console;

/// The input is sound, and the answer is no: verification failed, or no cover exists.
#[derive(Debug)]
pub(crate) struct Refuted(pub(crate) String);

impl fmt::Display for Refuted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Refuted {}

/// Why a question has no report, in the words that the command would print.
#[derive(Debug)]
pub struct Failure {
    /// The file, the place, the cause and the remedy.
    pub message: String,
    /// What the system said, if a file could not be read or written.
    pub io: Option<io::ErrorKind>,
}

impl From<anyhow::Error> for Failure {
    fn from(error: anyhow::Error) -> Self {
        let io = match error.downcast_ref().map(segcover_io::Error::kind) {
            Some(ErrorKind::Io(kind)) => Some(kind),
            _ => None,
        };
        Self { message: format!("{error:#}"), io }
    }
}

/// Leaves out the usage, which is of no use without a command line.
impl From<clap::Error> for Failure {
    fn from(error: clap::Error) -> Self {
        let text = error.to_string();
        let cause = text.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default();
        Self { message: cause.trim_end().to_owned(), io: None }
    }
}

/// Prints `error`, and returns the exit status.
pub(crate) fn explain(error: &anyhow::Error) -> u8 {
    console::aside(format_args!("error: {error:#}"));
    if is_refutation(error) { 1 } else { 2 }
}

/// Whether `error` is a verdict on sound input, and no complaint about the input itself.
pub(crate) fn is_refutation(error: &anyhow::Error) -> bool {
    let kind = error.downcast_ref().map(segcover_io::Error::kind);
    error.is::<Refuted>() || kind == Some(ErrorKind::Rejected)
}
