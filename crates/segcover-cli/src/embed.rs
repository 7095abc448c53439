//! Running the command from within another program.

use std::ffi::OsString;

use clap::Parser;

use crate::{
    args::{Cli, Command},
    commands,
    failure::explain,
};
pub use crate::{
    commands::{Product, Report, curve::TracedCurve, plan::CheckedPlan},
    destinations::PlanFiles,
    failure::Failure,
    progress::Watch,
    session::{Host, Session},
};

/// Does all that the command does with these arguments, of which the first is its name. Returns the
/// exit status.
pub fn main(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    match Cli::try_parse_from(arguments) {
        Ok(cli) => commands::run(cli.command).map_or_else(|error| explain(&error), |()| 0),
        Err(usage) => {
            _ = usage.print();
            usage.exit_code() as u8
        }
    }
}

/// Does `solve`, `verify` or `curve`, and prints nothing.
///
/// # Errors
/// Whatever the command would print as an error, unless it has a [`Report`] too.
pub fn ask(arguments: Vec<OsString>, session: &Session<'_>) -> Result<Report, Failure> {
    let cli = Cli::try_parse_from(["segcover".into()].into_iter().chain(arguments))?;
    Ok(match cli.command {
        Command::Solve(args) => commands::solve::run(&args, session)?,
        Command::Verify(args) => commands::verify::run(&args, session)?,
        Command::Curve(args) => commands::curve::run(&args, session)?,
        _ => return Err(anyhow::anyhow!("only solve, verify and curve give a report").into()),
    })
}
