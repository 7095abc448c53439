//! The command line. Its doc comments are the help text.

mod problem;
mod values;

use std::{num::NonZeroUsize, path::PathBuf, time::Duration};

use clap::{Args, Parser, Subcommand, ValueEnum};
use segcover::Algorithm;
use segcover_geometry::Kind;

use problem::ProblemArgs;
use values::{algorithms, kinds, seconds, threads};

use crate::destinations::PlanFiles;

/// Places the fewest squares or discs so that every link has an end in one, or whole lines and areas are covered, and proves how close it came.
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
    /// Place the squares or discs
    Solve(Solve),
    /// Check anyone's cover, and what a certificate proves
    Verify(Verify),
    /// Show what each budget covers, from none up to everything
    Curve(Curve),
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
#[command(after_help = "\
Examples:
  segcover solve links.csv --side 500 -o cover.csv --certificate proof.csv
  segcover solve pipes.geojson --radius 1km --at-nodes --time-limit 30 -o plan.gpkg -o plan.html
  segcover solve links.csv --nodes nodes.csv --side 1000 --budget 40 --weight traffic
  segcover solve towns.csv --radius least --budget 30 -o masts.csv
  segcover solve trail.gpx --side 4200x2970m --margin 100m --whole --order route -o atlas.gpkg")]
pub(crate) struct Solve {
    /// The network: CSV, xlsx, GeoJSON, ArcGIS JSON, Shapefile, GeoPackage, KML, KMZ, GPX, OpenStreetMap, zip, GraphML, GML, EPANET, SWMM, TNTP, TSPLIB or RON; - is standard input
    pub(crate) input: PathBuf,
    #[command(flatten)]
    pub(crate) problem: ProblemArgs,
    #[command(flatten, next_help_heading = "Solving")]
    pub(crate) solver: SolverArgs,
    #[command(flatten, next_help_heading = "Output")]
    pub(crate) output: OutputArgs,
    /// Write the weights that prove the bound, as CSV
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub(crate) certificate: Option<PathBuf>,
    /// How the shapes are numbered
    #[arg(long, value_enum, default_value_t, help_heading = "Output")]
    pub(crate) order: Order,
}

impl Solve {
    pub(crate) fn files(&self) -> PlanFiles {
        self.output.files(self.certificate.clone())
    }
}

#[derive(Clone, Copy, Debug, Default, ValueEnum)]
pub(crate) enum Order {
    /// In rows from the north-west
    #[default]
    Reading,
    /// Along the lines, from one end
    Route,
}

#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  segcover verify links.csv cover.csv --side 500 --certificate proof.csv
  segcover verify links.csv solution.json
  segcover verify pipes.geojson loggers.geojson --side 2km -o gaps.html")]
pub(crate) struct Verify {
    /// The network
    pub(crate) input: PathBuf,
    /// The shapes, as centres, bounds or polygons, or a stored solution
    pub(crate) cover: PathBuf,
    /// The layer or the sheet of the cover [default: squares]
    #[arg(long, value_name = "NAME")]
    pub(crate) cover_layer: Option<String>,
    /// Recompute the bound that these weights prove
    #[arg(long, value_name = "FILE")]
    pub(crate) certificate: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) problem: ProblemArgs,
    #[command(flatten, next_help_heading = "Output")]
    pub(crate) output: OutputArgs,
}

impl Verify {
    pub(crate) fn files(&self) -> PlanFiles {
        self.output.files(None)
    }
}

#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  segcover curve links.csv --side 1000 -o curve.svg -o curve.csv
  segcover curve blocks.csv --radius 400 --weight people --budget 50 -o curve.png")]
pub(crate) struct Curve {
    /// The network
    pub(crate) input: PathBuf,
    #[command(flatten)]
    pub(crate) problem: ProblemArgs,
    #[command(flatten, next_help_heading = "Solving")]
    pub(crate) solver: SolverArgs,
    /// Write the curve: .csv, .svg or .png; - is CSV on standard output. Repeatable
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    pub(crate) output: Vec<PathBuf>,
    /// Print the summary and the points as one JSON object, and nothing else
    #[arg(long, help_heading = "Output")]
    pub(crate) json: bool,
}

#[derive(Debug, Args)]
#[command(after_help = "Example:\n  segcover export links.csv --side 500 -o model.mps")]
pub(crate) struct Export {
    /// The network
    pub(crate) input: PathBuf,
    /// The model: .lp, .mps or .hgr, perhaps with .gz; - is LP on standard output
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: PathBuf,
    #[command(flatten)]
    pub(crate) problem: ProblemArgs,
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

#[derive(Debug, Args)]
pub(crate) struct SolverArgs {
    /// The algorithm
    ///
    /// auto and exact take any problem. The others are the paper's and its kin: squares or rectangles
    /// on all links, with a proven ratio to the fewest.
    #[arg(long, value_name = "NAME", default_value = "auto")]
    #[arg(value_parser = algorithms())]
    pub(crate) algorithm: Algorithm,
    /// For ptas: use at most 1 + E times the fewest squares [default: 0.5]
    #[arg(long, value_name = "E", allow_hyphen_values = true)]
    pub(crate) epsilon: Option<f64>,
    /// Improve until then, or until optimal; without it, auto does a fixed amount of work
    #[arg(long, value_name = "SECONDS", allow_hyphen_values = true, value_parser = seconds)]
    pub(crate) time_limit: Option<Duration>,
    /// The seed; without a time limit, the same seed gives the same bytes
    #[arg(long, value_name = "K", default_value_t = 0)]
    pub(crate) seed: u64,
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = threads)]
    pub(crate) threads: Option<NonZeroUsize>,
}

impl SolverArgs {
    pub(crate) fn check(&self) -> anyhow::Result<()> {
        anyhow::ensure!(
            self.epsilon.is_none() || self.algorithm == Algorithm::Ptas,
            "--epsilon goes with --algorithm ptas"
        );
        Ok(())
    }
}

#[derive(Debug, Args)]
pub(crate) struct OutputArgs {
    /// Write the cover: .csv, .geojson, .gpkg, .kml, .gpx, .json, .ron, .svg, .png or .html; - is CSV on standard output. Repeatable
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Vec<PathBuf>,
    /// Write which shape covers each link, and by which end, as CSV
    #[arg(long, value_name = "FILE")]
    pub(crate) assignment: Option<PathBuf>,
    /// Print the summary as one JSON object, and nothing else
    #[arg(long)]
    pub(crate) json: bool,
}

impl OutputArgs {
    fn files(&self, certificate: Option<PathBuf>) -> PlanFiles {
        PlanFiles { output: self.output.clone(), assignment: self.assignment.clone(), certificate }
    }
}
