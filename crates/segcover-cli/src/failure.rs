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
    ExitCode::from(if is_refutation(error) { 1 } else { 2 })
}

/// Whether `error` is a verdict on sound input, and no complaint about the input itself.
pub(crate) fn is_refutation(error: &anyhow::Error) -> bool {
    let kind = error.downcast_ref().map(segcover_io::Error::kind);
    error.is::<Refuted>() || kind == Some(ErrorKind::Rejected)
}
