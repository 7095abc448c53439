//! Printing that never panics, even on a closed pipe.

use std::{
    fmt::Display,
    io::{self, Write},
};

/// Prints a result on standard output. A reader that has gone away is no error.
pub(crate) fn result(text: impl Display) -> anyhow::Result<()> {
    match writeln!(io::stdout().lock(), "{text}") {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            anyhow::bail!("standard output: cannot write it: {error}")
        }
        _ => Ok(()),
    }
}

/// Prints on standard error. If that fails, there is nowhere left to say so.
pub(crate) fn aside(text: impl Display) {
    _ = writeln!(io::stderr().lock(), "{text}");
}

/// Prints a summary: on standard output, unless a file has taken that.
pub(crate) fn summary(text: impl Display, is_output_taken: bool) -> anyhow::Result<()> {
    if is_output_taken {
        aside(text);
        return Ok(());
    }
    result(text)
}
