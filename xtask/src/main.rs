//! Development tasks: `cargo xtask --help` lists them.
#![expect(clippy::print_stdout, reason = "these tasks report to a developer")]

mod api;
mod bench;
mod chart;
mod consumers;
mod fixtures;
mod fuzz;
mod manual;
mod paper;
mod proj;
mod ratios;
mod snapshots;
mod workspace;

use anyhow::Result;
use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run a table of networks, and print our results beside its columns
    Bench(bench::Args),
    /// Measure how time and memory grow with the number of links
    BenchScaling(bench::scaling::Args),
    /// Measure how the paper's algorithms scale
    BenchPaper,
    /// Compare every algorithm with the optimum, and fail if one passes its ratio
    VerifyRatios(ratios::Args),
    /// Regenerate fixtures/, and the pictures and the table of options in docs/
    Fixtures {
        /// Fail if a file is stale, and change nothing
        #[arg(long)]
        check: bool,
    },
    /// Regenerate the snapshots
    Snapshots {
        /// Fail if a snapshot is stale, and change nothing
        #[arg(long)]
        check: bool,
    },
    /// Feed mutated files to the readers, and fail on a panic or a stall
    Fuzz(fuzz::Args),
    /// Compare our coordinate systems with the table that xtask/proj/reference.py prints
    CompareProj { table: std::path::PathBuf },
    /// Print lines of a known length, also as a QGIS atlas, and measure them with poppler
    Paper(paper::Args),
    /// Build and run, for each library crate, an outside program that depends on it alone
    Consumers,
    /// Check that programs written against a commit still build and run
    Api {
        /// The commit or tag of an earlier release
        commit: String,
    },
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::Bench(args) => bench::run(&args),
        Task::BenchScaling(args) => bench::scaling::run(&args),
        Task::BenchPaper => bench::paper::run(),
        Task::VerifyRatios(args) => ratios::run(&args),
        Task::Fixtures { check } => fixtures::run(check),
        Task::Snapshots { check } => snapshots::run(check),
        Task::Fuzz(args) => fuzz::run(&args),
        Task::CompareProj { table } => proj::run(&table),
        Task::Paper(args) => paper::run(&args),
        Task::Consumers => consumers::run(),
        Task::Api { commit } => api::run(&commit),
    }
}
