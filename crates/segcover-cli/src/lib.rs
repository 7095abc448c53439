//! The `segcover` command: arguments, progress and printing.
//!
//! It is a library only so that the Python package can carry the command. Programs should use the
//! crates `segcover` and `segcover-io`.

mod args;
mod commands;
mod console;
mod destinations;
#[doc(hidden)]
pub mod embed;
mod failure;
mod progress;
mod report;
mod request;
mod session;
mod signals;
mod terminal;
