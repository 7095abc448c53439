//! The `segcover` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    segcover_cli::embed::main(std::env::args_os()).into()
}
