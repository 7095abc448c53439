//! Running the command from within another program.

use std::ffi::OsString;

use clap::{CommandFactory, FromArgMatches};

use crate::{args::Cli, commands, failure::explain, request::help};
pub use crate::{
    commands::{Product, Report, curve::TracedCurve, plan::CheckedPlan},
    destinations::PlanFiles,
    failure::{Failure, FailureKind},
    progress::Watch,
    request::*,
    session::{Host, Session},
};

/// Does all that the command does with these arguments, of which the first is its name. Returns the
/// exit status.
pub fn main(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let matches =
        Cli::command().mut_subcommands(help::with_short_help).try_get_matches_from(arguments);
    match matches.and_then(|own| Cli::from_arg_matches(&own)) {
        Ok(cli) => commands::run(cli.command).map_or_else(|error| explain(&error), |()| 0),
        Err(usage) => {
            _ = usage.print();
            usage.exit_code() as u8
        }
    }
}

/// Answers a request, and prints nothing.
///
/// # Errors
/// Whatever the command would print as an error, unless it has a [`Report`] too.
pub fn ask(request: &Request, session: &Session<'_>) -> Result<Report, Failure> {
    Ok(commands::answer(request, session)?)
}

/// The plan that `solve` gave for `request`, from its solution as JSON.
///
/// # Errors
/// If the input cannot be read, or is no longer the one that the plan is for.
pub fn restore(request: &Solve, stored: &[u8], session: &Session<'_>) -> Result<Product, Failure> {
    Ok(Product::Plan(Box::new(commands::solve::restore(request, stored, session)?)))
}
