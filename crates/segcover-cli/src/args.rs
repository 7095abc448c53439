//! The command line. Its doc comments are the help text.

use std::path::PathBuf;

use clap::{
    Args, Parser, Subcommand,
    builder::{PossibleValuesParser, TypedValueParser},
};
use segcover_geometry::Kind;

use crate::request::{ProblemOptions, Request};

/// Places the fewest devices on a network, or pages over a map, and proves how close to the fewest it came.
#[derive(Debug, Parser)]
#[command(
    name = "segcover",
    version,
    propagate_version = true,
    max_term_width = 100,
    after_help = "\
Examples:
  segcover generate town --count 5000 -o town.csv
  segcover solve town.csv --side 1 -o cover.csv -o map.html --certificate proof.csv
  segcover verify town.csv cover.csv --side 1 --certificate proof.csv

Exit status: 0 for success, 1 if verification fails or no cover exists, 2 for bad input or usage."
)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    #[command(flatten)]
    Ask(Request),
    /// Write the integer program, for another solver
    Export(Export),
    /// Turn a formula or a graph into segments, or a cover of those back into an answer
    #[command(subcommand)]
    Reduce(Reduce),
    /// Make a seeded instance for squares of side 1
    Generate(Generate),
    /// Print a completion script for a shell
    #[command(
        after_help = "Example:\n  segcover completions bash > ~/.local/share/bash-completion/completions/segcover"
    )]
    Completions { shell: clap_complete::Shell },
}

#[derive(Debug, Args)]
#[command(after_help = "Example:\n  segcover export links.csv --side 500 -o model.mps")]
pub(crate) struct Export {
    /// The network
    #[arg(required_unless_present = "table")]
    pub(crate) input: Option<PathBuf>,
    /// The model: .lp, .mps or .hgr, perhaps with .gz; - is LP on standard output
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: PathBuf,
    #[command(flatten)]
    pub(crate) problem: ProblemOptions,
}

#[derive(Debug, Subcommand)]
#[command(after_help = "\
Example:
  segcover reduce planar-3sat formula.cnf -o formula.ron
  segcover solve formula.ron --algorithm exact -o cover.csv
  segcover reduce planar-3sat formula.cnf --cover cover.csv")]
pub(crate) enum Reduce {
    /// A DIMACS or PACE graph, as segments on a line
    VertexCover {
        #[command(flatten)]
        common: ReduceArgs,
        /// Write the sites, one on each vertex, as CSV
        #[arg(long, value_name = "FILE")]
        sites: Option<PathBuf>,
    },
    /// A DIMACS CNF formula, as horizontal unit segments
    #[command(name = "planar-3sat")]
    Planar3Sat(ReduceArgs),
}

#[derive(Debug, Args)]
pub(crate) struct ReduceArgs {
    /// The graph or the formula; - is standard input
    pub(crate) input: PathBuf,
    /// Write the instance: .csv has the segments, and .ron also the side and any sites
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
    /// Map this cover of the instance back to a vertex cover or a satisfying assignment
    #[arg(long, value_name = "FILE")]
    pub(crate) cover: Option<PathBuf>,
    /// Print the summary as one JSON object
    #[arg(long)]
    pub(crate) json: bool,
}

#[derive(Debug, Args)]
#[command(
    after_help = "Examples:\n  segcover generate town --count 5000 --seed 7 -o town.csv\n  segcover generate formula --count 10 --variables 8 -o formula.cnf"
)]
pub(crate) struct Generate {
    /// What to make; a formula is one that `reduce planar-3sat` can draw
    #[arg(value_parser = kinds())]
    pub(crate) kind: Generated,
    /// The number of segments, or of clauses
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(..=100_000_000))]
    pub(crate) count: u32,
    /// The variables of a formula [default: four for every five clauses]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=100_000))]
    pub(crate) variables: Option<u32>,
    /// The seed
    #[arg(long, value_name = "K", default_value_t = 0)]
    pub(crate) seed: u64,
    /// The file: .csv or .ron, or .cnf for a formula
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    pub(crate) output: PathBuf,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Generated {
    Segments(Kind),
    Formula,
}

fn kinds() -> impl TypedValueParser<Value = Generated> {
    let names = Kind::ALL.iter().map(|kind| kind.name()).chain(["formula"]);
    PossibleValuesParser::new(names).map(|name| {
        Kind::ALL
            .iter()
            .find(|kind| kind.name() == name)
            .map_or(Generated::Formula, |&kind| Generated::Segments(kind))
    })
}
