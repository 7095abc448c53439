//! Runs the binary on each row of a table, verifies its answers, and prints a Markdown table.

mod measure;
pub(crate) mod paper;
mod peer;
pub(crate) mod scaling;
mod series;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use segcover_io::Side;

use crate::workspace::{self, files_under};
use measure::Bench;
use series::Series;

/// One case for each of the solver's paths, which needs no outside file.
const GENERATED: &str = "\
network,side,radius,options
town:20000,1,,
town:20000,,0.5,
town:20000,1,,--at-nodes
town:20000,1,,--budget 300
town:20000,1,,--target 90%
town:200000,6,,
clustered:20000,1,,
points:20000,1,,
town:5000,4x3,,--whole
";

/// The table's columns that are printed beside ours, if it has them.
const SHOWN: [&str; 13] = [
    "best_grid",
    "trial",
    "bound",
    "best",
    "lp_bound",
    "root_60s",
    "root_300s",
    "highs_60s",
    "highs_seconds",
    "result_60s",
    "bound_60s",
    "discs",
    "covered",
];

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A CSV with the columns network, and side or radius. Each network is a file NAME.* in or below its
    /// folder. A column options has further flags. With a column discs, shapes stand at nodes, and a
    /// row that has covered asks for the most people within so many. A column trial means --whole.
    /// A network named KIND:COUNT is generated. Without a table, some such are run
    table: Option<PathBuf>,
    /// The time limit of each run, in seconds
    #[arg(long)]
    time_limit: Option<f64>,
    /// Only the rows whose NAME@SIZE contains one of these
    #[arg(long, value_delimiter = ',')]
    only: Vec<String>,
    /// Use --algorithm exact
    #[arg(long)]
    exact: bool,
    /// The threads of each run
    #[arg(long)]
    threads: Option<usize>,
    /// Centre squares on the ends of links
    #[arg(long)]
    at_nodes: bool,
    /// A budget, as a percentage of the column best
    #[arg(long, value_name = "PERCENT")]
    budget: Option<u64>,
    /// Run each row with so many seeds, and print means and standard deviations
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u64).range(1..))]
    seeds: u64,
    /// Another build of segcover, whose runs take turns with ours
    #[arg(long, value_name = "BINARY")]
    against: Option<PathBuf>,
    /// The column with the result to which the time is measured
    #[arg(long, value_name = "COLUMN", default_value = "best")]
    target: String,
    #[command(flatten)]
    peer: peer::Args,
}

/// A network, and the options that define a problem on it.
struct Row {
    input: PathBuf,
    side: Side,
    at_nodes: bool,
    budget: Option<u64>,
    options: Vec<String>,
}

impl Row {
    fn flags(&self) -> Vec<String> {
        let budget = self.budget.map(|budget| format!("--budget={budget}"));
        [self
            .side
            .radius()
            .map_or_else(|| format!("--side={}", self.side), |radius| format!("--radius={radius}"))]
        .into_iter()
        .chain(self.at_nodes.then(|| "--at-nodes".to_owned()))
        .chain(budget)
        .chain(self.options.iter().cloned())
        .collect()
    }
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let (text, files) = match &args.table {
        Some(path) => (
            std::fs::read_to_string(path)
                .with_context(|| format!("cannot read {}", path.display()))?,
            files_under(path.parent().filter(|folder| *folder != "").unwrap_or(Path::new(".")))?,
        ),
        None => (GENERATED.to_owned(), Vec::new()),
    };
    let mut table = csv::Reader::from_reader(text.as_bytes());
    let header = table.headers()?.clone();
    let mut builds = vec![("this", Bench::new(workspace::binary(&["--release"])?)?)];
    if let Some(binary) = &args.against {
        builds.push(("other", Bench::new(binary.clone())?));
    }
    // For each build, of the rows without a budget and of those with one.
    let mut totals = vec![[None::<Series>; 2]; builds.len()];
    let mut solver_flags: Vec<_> =
        args.time_limit.map(|seconds| format!("--time-limit={seconds}")).into_iter().collect();
    solver_flags.extend(
        args.threads
            .map(|threads| format!("--threads={threads}"))
            .into_iter()
            .chain(args.exact.then(|| "--algorithm=exact".to_owned())),
    );

    let is_plain = !args.at_nodes && args.budget.is_none();
    let shown: Vec<_> = SHOWN
        .into_iter()
        .filter(|&name| is_plain && header.iter().any(|column| column == name))
        .collect();
    let peers = if args.peer.is_given() { &["peer", "peer seconds"][..] } else { &[] };
    print_header(
        &[&["network", "size", "options", "build"], &series::HEADER[..], &shown[..], peers]
            .concat(),
    );
    for record in table.records() {
        let record = record?;
        let cell = |name: &str| {
            header
                .iter()
                .position(|column| column == name)
                .map(|column| &record[column])
                .with_context(|| format!("the table has no column {name}"))
        };
        let radius = cell("radius").ok().filter(|radius| !radius.is_empty());
        let (network, side) = (cell("network")?, radius.map_or_else(|| cell("side"), Ok)?);
        if !args.only.is_empty()
            && !args.only.iter().any(|part| format!("{network}@{side}").contains(part))
        {
            continue;
        }
        let is_it = |file: &&PathBuf| {
            file.file_name().and_then(|name| name.to_str()?.split('.').next()) == Some(network)
        };
        let input = match network.split_once(':') {
            Some((kind, count)) => builds[0].1.generate(kind, count)?,
            None => files
                .iter()
                .find(is_it)
                .with_context(|| format!("no file is named {network}"))?
                .clone(),
        };
        let budget = args
            .budget
            .map(|percent| Ok::<_, anyhow::Error>(cell("best")?.parse::<u64>()? * percent / 100))
            .transpose()?;
        let mut options: Vec<_> =
            cell("options").unwrap_or_default().split_whitespace().map(str::to_owned).collect();
        if cell("covered").is_ok_and(|people| !people.is_empty()) {
            options.extend([format!("--budget={}", cell("discs")?), "--weight=people".to_owned()]);
        }
        options.extend(cell("trial").ok().map(|_| "--whole".to_owned()));
        let size = if radius.is_some() { Side::disc(side.parse()?)? } else { side.parse()? };
        let row = Row {
            input,
            side: size,
            at_nodes: args.at_nodes || cell("discs").is_ok(),
            budget,
            options,
        };

        let mut runs: Vec<_> = builds.iter().map(|_| Vec::new()).collect();
        for seed in 0..args.seeds {
            let flags = [&solver_flags[..], &[format!("--seed={seed}")]].concat();
            for ((_, bench), runs) in builds.iter().zip(&mut runs) {
                runs.push(bench.solve(&row.input, &row.flags(), &flags)?);
            }
        }
        let target = cell(&args.target).ok().filter(|_| is_plain).and_then(|own| own.parse().ok());
        let mut others: Vec<_> =
            shown.iter().map(|name| cell(name).unwrap_or_default().to_owned()).collect();
        others.extend(args.peer.run(&row, args.time_limit)?.into_iter().flatten());
        for (((build, _), runs), totals) in builds.iter().zip(&runs).zip(&mut totals) {
            let series = Series::of(runs);
            totals[usize::from(runs[0].has_budget())].get_or_insert_default().add(series);
            let start = [network, side, &row.flags()[1..].join(" "), build].map(str::to_owned);
            let rest = std::mem::take(&mut others);
            print_row(
                &[&start[..], &series.cells(), &[series::time_to(target, runs)], &rest].concat(),
            );
        }
    }
    for (kind, name) in ["total", "total of budgets"].into_iter().enumerate() {
        for ((build, _), totals) in builds.iter().zip(&totals) {
            if let Some(total) = totals[kind] {
                print_row(
                    &[&[name, "", "", build].map(str::to_owned)[..], &total.cells()].concat(),
                );
            }
        }
    }
    Ok(())
}

fn print_header(names: &[&str]) {
    print_row(names);
    print_row(&vec!["---"; names.len()]);
}

fn print_row<S: std::borrow::Borrow<str>>(cells: &[S]) {
    println!("| {} |", cells.join(" | "));
}
