//! From errors to messages and exit codes.

use std::{fmt, process::ExitCode};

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

pub(crate) fn explain(error: &anyhow::Error) -> ExitCode {
    console::aside(format_args!("error: {error:#}"));
    let is_rejected = error
        .downcast_ref::<segcover_io::Error>()
        .is_some_and(|error| error.kind() == ErrorKind::Rejected);
    ExitCode::from(if error.is::<Refuted>() || is_rejected { 1 } else { 2 })
}
