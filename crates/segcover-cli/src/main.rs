//! The `segcover` command: arguments, progress and printing.

mod args;
mod commands;
mod console;
mod destinations;
mod failure;
mod progress;
mod report;

use std::process::ExitCode;

use clap::Parser;

fn main() -> ExitCode {
    match commands::run(args::Cli::parse().command) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => failure::explain(&error),
    }
}
