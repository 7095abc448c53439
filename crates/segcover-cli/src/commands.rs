//! A module for each command, and what they share.

mod advice;
mod capacity;
pub(crate) mod curve;
mod export;
mod generate;
pub(crate) mod plan;
pub(crate) mod proof;
mod reduce;
pub(crate) mod solve;
pub(crate) mod trace;
mod verify;

use std::time::{Duration, Instant};

use anyhow::Result;
use clap::CommandFactory;
use segcover_io::{InstanceFormat, Message, Sources};

use crate::{
    args::{Cli, Command},
    console,
    failure::Refuted,
    progress::Watch,
    request::Request,
    session::Session,
    terminal::Terminal,
};

const INSTANCE_FORMATS: &[(&str, InstanceFormat)] =
    &[("csv", InstanceFormat::Csv), ("ron", InstanceFormat::Ron)];

/// What came of `solve`, `verify` or `curve`. Its files are written already.
#[derive(Debug)]
pub struct Report {
    /// The summary for people.
    pub text: String,
    /// The summary as one JSON object.
    pub json: String,
    /// Absent if the shapes or the certificate could not be judged at all.
    pub product: Option<Product>,
    /// Why verification failed, if it did.
    pub refusal: Option<Message>,
}

/// What can be written.
#[derive(Debug)]
pub enum Product {
    /// Of `solve` or `verify`.
    Plan(Box<plan::CheckedPlan>),
    /// Of `curve`.
    Curve(Box<curve::TracedCurve>),
}

pub(crate) fn run(command: Command) -> Result<()> {
    crate::signals::watch();
    match command {
        Command::Ask(request) => {
            let (time_limit, json, is_output_taken) = match &request {
                Request::Solve(own) => {
                    (own.solver.time_limit, own.output.json, own.files().use_standard_output())
                }
                Request::Verify(own) => (None, own.output.json, own.files().use_standard_output()),
                Request::Curve(own) => (
                    own.solver.time_limit,
                    own.json,
                    own.output.iter().chain(&own.solver.trace).any(|path| path == "-"),
                ),
            };
            print(
                on_terminal(time_limit, |session| answer(&request, session))?,
                json,
                is_output_taken,
            )
        }
        Command::Export(args) => on_terminal(None, |session| export::run(&args, session))?
            .into_iter()
            .try_for_each(console::result),
        Command::Reduce(args) => reduce::run(&args),
        Command::Generate(args) => generate::run(&args),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "segcover", &mut script);
            console::result(String::from_utf8_lossy(&script).trim_end())
        }
    }
}

pub(crate) fn answer(request: &Request, session: &Session<'_>) -> Result<Report> {
    match request {
        Request::Solve(own) => {
            session.with_threads(&own.solver, |run| solve::run(own, session, run))
        }
        Request::Verify(own) => verify::run(own, session),
        Request::Curve(own) => {
            session.with_threads(&own.solver, |run| curve::run(own, session, run))
        }
    }
}

fn on_terminal<T>(time_limit: Option<Duration>, work: impl FnOnce(&Session<'_>) -> T) -> T {
    let watch = Watch::new();
    let terminal = Terminal::new(&watch, time_limit);
    work(&Session::new(Sources::new(), watch, &terminal))
}

fn print(report: Report, as_json: bool, is_output_taken: bool) -> Result<()> {
    if as_json {
        console::result(report.json)?;
    } else if !report.text.is_empty() {
        console::summary(report.text, is_output_taken)?;
    }
    report.refusal.map_or(Ok(()), |cause| Err(Refuted(cause).into()))
}

fn seconds_since(started: Instant) -> f64 {
    (started.elapsed().as_secs_f64() * 1000.0).round() / 1000.0
}
