//! A question with its options, as the command and Python both fill it. Its doc comments are the help
//! text. Each value is parsed by [`values`], and what goes with what is checked here and nowhere else.
#![allow(missing_docs, reason = "a type's doc comment would replace the help of its command")]

mod book;
pub(crate) mod help;
mod posing;
mod problem;
pub mod values;

use std::{
    num::NonZeroUsize,
    path::{Path, PathBuf},
    time::Duration,
};

use anyhow::{Result, ensure};
use clap::{Args, Subcommand, ValueEnum};
use segcover::Algorithm;
use segcover_core::{Setting, message};
use segcover_io::Problem;

use crate::destinations::PlanFiles;
pub use book::BookOptions;
pub use problem::ProblemOptions;
use values::{algorithms, seconds, threads};

/// The readers take an empty path for no input.
pub(crate) fn or_none(input: Option<&Path>) -> &Path {
    input.unwrap_or("".as_ref())
}

#[derive(Clone, Debug, Subcommand)]
pub enum Request {
    /// Place the fewest devices, or lay out the fewest pages
    Solve(Solve),
    /// Check anyone's cover, and what a certificate proves
    Verify(Verify),
    /// Show what each budget covers, from none up to everything
    Curve(Curve),
}

#[derive(Clone, Debug, Args)]
#[command(after_help = "\
Examples:
  segcover solve links.csv --side 500 -o cover.csv --certificate proof.csv
  segcover solve pipes.geojson --radius 1km --at-nodes --time-limit 30 -o plan.gpkg -o plan.html
  segcover solve links.csv --nodes nodes.csv --side 1000 --budget 40 --weight traffic
  segcover solve towns.csv --radius least --budget 30 -o masts.csv
  segcover solve pipes.inp --along 150m --whole --budget 40 -o plan.png
  segcover solve tracts.csv --sites clinics.csv --table minutes.csv --within 15 -o plan.html
  segcover solve trail.gpx --paper A4 --scale 1:25000 --turn --overlap 10 --order route -o book.pdf")]
pub struct Solve {
    /// The network: CSV, xlsx, GeoJSON, ArcGIS JSON, Shapefile, GeoPackage, KML, KMZ, GPX, OpenStreetMap, zip, GraphML, GML, EPANET, SWMM, TNTP, TSPLIB or RON; - is standard input
    #[arg(required_unless_present = "table")]
    pub input: Option<PathBuf>,
    #[command(flatten)]
    pub problem: ProblemOptions,
    #[command(flatten, next_help_heading = "Solving")]
    pub solver: SolverOptions,
    #[command(flatten, next_help_heading = "Output")]
    pub output: OutputOptions,
    /// Write the weights that prove the bound, as CSV
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub certificate: Option<PathBuf>,
    /// Write the reasoning behind the bound as FILE.pbp, and its model as FILE.opb, for the proof checker veripb
    #[arg(long, value_name = "FILE.pbp", help_heading = "Output")]
    pub proof: Option<PathBuf>,
    /// How the shapes are numbered
    #[arg(long, value_enum, default_value_t, help_heading = "Output")]
    pub order: Order,
}

impl Solve {
    pub(crate) fn input(&self) -> &Path {
        or_none(self.input.as_deref())
    }

    pub(crate) fn problem(&self) -> Result<Problem> {
        self.solver.check()?;
        self.problem.problem(self.input())
    }

    pub(crate) fn files(&self) -> PlanFiles {
        let (certificate, trace) = (self.certificate.clone(), self.solver.trace.clone());
        PlanFiles { certificate, trace, proof: self.proof.clone(), ..self.output.files() }
    }
}

#[derive(Clone, Copy, Debug, Default, ValueEnum)]
pub enum Order {
    /// In rows from the north-west
    #[default]
    Reading,
    /// Along the lines, from one end
    Route,
}

#[derive(Clone, Debug, Args)]
#[command(after_help = "\
Examples:
  segcover verify links.csv cover.csv --side 500 --certificate proof.csv
  segcover verify links.csv solution.json
  segcover verify pipes.geojson loggers.geojson --side 2km -o gaps.html")]
pub struct Verify {
    /// The network; with --table it may be left out
    #[arg(value_name = "INPUT")]
    pub first: PathBuf,
    /// The shapes, as centres, bounds or polygons; the ids of a table's sites; or a stored solution
    #[arg(value_name = "COVER", required_unless_present = "table")]
    pub second: Option<PathBuf>,
    /// The layer or the sheet of the cover [default: squares]
    #[arg(long, value_name = "NAME")]
    pub cover_layer: Option<String>,
    /// Recompute the bound that these weights prove
    #[arg(long, value_name = "FILE")]
    pub certificate: Option<PathBuf>,
    /// Confirm that FILE.opb is this problem and, if veripb is installed, that this proof of its bound holds
    #[arg(long, value_name = "FILE.pbp")]
    pub proof: Option<PathBuf>,
    #[command(flatten)]
    pub problem: ProblemOptions,
    #[command(flatten, next_help_heading = "Output")]
    pub output: OutputOptions,
}

impl Verify {
    pub(crate) fn input(&self) -> &Path {
        or_none(self.second.as_ref().map(|_| &*self.first))
    }

    pub(crate) fn cover(&self) -> &Path {
        self.second.as_ref().unwrap_or(&self.first)
    }

    pub(crate) fn problem(&self) -> Result<Problem> {
        let mut problem = self.problem.problem(self.input())?;
        problem.cover_layer.clone_from(&self.cover_layer);
        Ok(problem)
    }

    pub(crate) fn files(&self) -> PlanFiles {
        self.output.files()
    }
}

#[derive(Clone, Debug, Args)]
#[command(after_help = "\
Examples:
  segcover curve links.csv --side 1000 -o curve.svg -o curve.csv
  segcover curve blocks.csv --radius 400 --weight people --budget 50 -o curve.png")]
pub struct Curve {
    /// The network
    #[arg(required_unless_present = "table")]
    pub input: Option<PathBuf>,
    #[command(flatten)]
    pub problem: ProblemOptions,
    #[command(flatten, next_help_heading = "Solving")]
    pub solver: SolverOptions,
    /// Write the curve: .csv, .svg or .png; - is CSV on standard output. Repeatable
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    pub output: Vec<PathBuf>,
    /// Print the summary and the points as one JSON object, and nothing else
    #[arg(long, help_heading = "Output")]
    pub json: bool,
}

impl Curve {
    pub(crate) fn input(&self) -> &Path {
        or_none(self.input.as_deref())
    }

    pub(crate) fn problem(&self) -> Result<Problem> {
        self.solver.check()?;
        let problem = self.problem.problem(self.input())?;
        ensure!(
            problem.least.is_none(),
            "a curve is for one size, so it cannot ask for the least\n  give a size, or ask solve for it"
        );
        ensure!(
            self.problem.target.is_none(),
            message!(
                "a curve shows every share, so it takes no {}\n  leave it out, or end the curve with {}",
                Setting::Target,
                Setting::Budget
            )
        );
        Ok(problem)
    }
}

#[derive(Clone, Debug, Args)]
pub struct SolverOptions {
    /// The algorithm
    ///
    /// auto and exact take any problem. The others are the paper's and its kin: squares or rectangles
    /// on all links, with a proven ratio to the fewest.
    #[arg(long, value_name = "NAME", default_value = "auto")]
    #[arg(value_parser = algorithms())]
    pub algorithm: Algorithm,
    /// For ptas: use at most 1 + E times the fewest squares [default: 0.5]
    #[arg(long, value_name = "E", allow_hyphen_values = true)]
    pub epsilon: Option<f64>,
    /// Improve until then, or until optimal; without it, auto does a fixed amount of work
    #[arg(long, value_name = "SECONDS", allow_hyphen_values = true, value_parser = seconds)]
    pub time_limit: Option<Duration>,
    /// The seed; without a time limit, the same seed gives the same bytes
    #[arg(long, value_name = "K", default_value_t = 0)]
    pub seed: u64,
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = threads)]
    pub threads: Option<NonZeroUsize>,
    /// Write the time, the work, the cover and the bound at each gain, and the step that made it, as CSV
    #[arg(long, value_name = "FILE")]
    pub trace: Option<PathBuf>,
}

impl SolverOptions {
    fn check(&self) -> Result<()> {
        ensure!(
            self.epsilon.is_none() || self.algorithm == Algorithm::Ptas,
            message!("{} goes with {}", Setting::Epsilon, Setting::Algorithm.set("ptas"))
        );
        Ok(())
    }
}

#[derive(Clone, Debug, Args)]
pub struct OutputOptions {
    /// Write the cover: .csv, .geojson, .gpkg, .kml, .gpx, .json, .ron, .svg, .png, .pdf or .html; - is CSV on standard output. Repeatable
    #[arg(short, long, value_name = "FILE")]
    pub output: Vec<PathBuf>,
    /// Write which shape covers each link, and by which end, as CSV; with a capacity, verify reads and checks it
    #[arg(long, value_name = "FILE")]
    pub assignment: Option<PathBuf>,
    /// Print the summary as one JSON object, and nothing else
    #[arg(long)]
    pub json: bool,
}

impl OutputOptions {
    fn files(&self) -> PlanFiles {
        PlanFiles {
            output: self.output.clone(),
            assignment: self.assignment.clone(),
            ..PlanFiles::default()
        }
    }
}
