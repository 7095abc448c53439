use std::{
    io::{self, Write},
    path::PathBuf,
    time::{Duration, Instant},
};

use anyhow::Result;
use segcover::{Curve, CurvePoint, Decimal, Goal, Run};
use segcover_io::Network;
use segcover_plot::Chart;
use serde_json::{Value, json};

use super::{
    Product, Report,
    advice::{advise, warn_of_unreachable_links},
    seconds_since, trace,
};
use crate::{
    destinations::{Destinations, TABLE_EXTENSIONS},
    failure::Failure,
    progress::Phase,
    report::{self, counted, grouped},
    request,
    session::Session,
};

/// The shares, in per cent, whose budgets the summary and the plot point out.
const MARKS: [u32; 6] = [50, 80, 90, 95, 99, 100];
/// The time that it takes to draw and pack the plot.
const WRITING: Duration = Duration::from_millis(50);

#[derive(Clone, Copy)]
enum Format {
    Csv,
    Svg,
    Png,
    Trace,
}

/// A network with its curve.
#[derive(Debug)]
pub struct TracedCurve {
    network: Network,
    curve: Curve,
    run: Run,
    inputs: Vec<PathBuf>,
}

pub(crate) fn run(args: &request::Curve, session: &Session<'_>, run: &Run) -> Result<Report> {
    let (started, mut problem) = (Instant::now(), args.problem()?);
    // Under a budget the weights count, and this one is no limit.
    problem.goal = problem.goal.or(Some(Goal::Budget(Decimal::new(1, 400))));
    let inputs = args.problem.files(args.input());
    let mut destinations = destinations(&args.output, &inputs)?;
    if let Some(path) = &args.solver.trace {
        destinations.add(path, &inputs, &TABLE_EXTENSIONS.map(|own| (own, Format::Trace)))?;
    }
    destinations.leave_room_for_json(args.json)?;
    let network = Network::load_from(&session.sources, args.input(), &problem)?;
    session.host.begins_solving();
    session.announce(&network);
    warn_of_unreachable_links(&network, true, session.host);

    let options = session.start_solving(&args.solver, run, WRITING);
    session.watch.enter(Phase::Tracing);
    let curve = segcover::curve(network.instance(), &options);
    let curve = curve.map_err(|error| advise(error, &network, args.solver.algorithm))?;
    let traced = TracedCurve { network, curve, run: run.clone(), inputs };
    session.host.begins_printing();
    let written = destinations.write(|format, out| traced.write_as(format, out))?;

    let seconds = seconds_since(started);
    let marks: Vec<_> = traced.marks().map(|mark| mark.2).collect();
    let mut lines = vec![traced.caption()];
    lines.extend((!marks.is_empty()).then(|| marks.join(", ")));
    lines.push(report::closing(traced.curve.stopped(), seconds, &written));
    Ok(Report {
        text: lines.join("\n"),
        json: traced.as_json(seconds).to_string(),
        product: Some(Product::Curve(Box::new(traced))),
        refusal: None,
    })
}

fn destinations(paths: &[PathBuf], inputs: &[PathBuf]) -> Result<Destinations<Format>> {
    let mut destinations = Destinations::new();
    for path in paths {
        destinations.add(
            path,
            inputs,
            &[("csv", Format::Csv), ("svg", Format::Svg), ("png", Format::Png)],
        )?;
    }
    Ok(destinations)
}

impl TracedCurve {
    /// Writes all of these files, or none.
    ///
    /// # Errors
    /// If one cannot be written.
    pub fn write(&self, paths: &[PathBuf]) -> Result<(), Failure> {
        Ok(destinations(paths, &self.inputs)?
            .write(|format, out| self.write_as(format, out))
            .map(drop)?)
    }

    /// Its plot.
    ///
    /// # Errors
    /// If it is too large to be drawn.
    pub fn png(&self) -> io::Result<Vec<u8>> {
        self.chart().png()
    }

    fn write_as(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        let row = |point: &CurvePoint| {
            let (weight, bound) = (point.covered_weight(), point.upper_bound());
            format!(
                "{},{weight},{bound},{},{}\n",
                point.budget(),
                self.percent(weight),
                point.squares()
            )
        };
        match format {
            Format::Csv => {
                let rows: String = self.curve.points().iter().map(row).collect();
                write!(out, "budget,covered_weight,upper_bound,covered_percent,squares\n{rows}")
            }
            Format::Trace => trace::write(&self.run, self.network.instance(), out),
            Format::Svg => out.write_all(self.chart().svg().as_bytes()),
            Format::Png => out.write_all(&self.png()?),
        }
    }

    fn percent(&self, weight: Decimal) -> f64 {
        report::percent(weight.to_f64(), self.curve.total_weight().to_f64(), 3)
    }

    /// Each share that is reached, with the first budget that reaches it, and that in words.
    fn marks(&self) -> impl Iterator<Item = (f64, f64, String)> {
        MARKS.into_iter().map(f64::from).filter_map(|share| {
            let point = self
                .curve
                .points()
                .iter()
                .find(|point| self.percent(point.covered_weight()) >= share)?;
            Some((
                share,
                point.budget().to_f64(),
                format!("{share}% with {}", grouped(point.budget())),
            ))
        })
    }

    fn caption(&self) -> String {
        let points = self.curve.points();
        let gap = |point: &CurvePoint| {
            report::excess(point.upper_bound(), point.covered_weight(), point.upper_bound())
        };
        let mut gaps: Vec<_> = points.iter().map(|own| (gap(own), own.budget())).collect();
        gaps.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (usual, (widest, at)) = (
            gaps.get(gaps.len() / 2).map_or(0.0, |own| own.0),
            gaps.last().copied().unwrap_or_default(),
        );
        let worst = format!("at worst {widest}% below it, at {}", grouped(at));
        let quality = match (usual, widest) {
            (_, 0.0) => "each covering the most possible".to_owned(),
            (0.0, _) => format!("half or more covering the most possible; {worst}"),
            _ => format!("half of them within {usual}% of the most; {worst}"),
        };
        let last = points.last().map(CurvePoint::budget).unwrap_or_default();
        let problem = report::question(&self.network).join(", ");
        format!(
            "{problem}\n{} from 0 to {}, {quality}",
            counted(points.len(), "budget"),
            grouped(last)
        )
    }

    fn chart(&self) -> Chart {
        let (instance, points) = (self.network.instance(), self.curve.points().iter());
        let shares = points.map(|point| {
            [
                point.budget().to_f64(),
                self.percent(point.covered_weight()),
                self.percent(point.upper_bound()),
            ]
        });
        let budget = if instance.has_costs() {
            "cost".to_owned()
        } else {
            format!("{}s", report::placed(&self.network))
        };
        let covered = match &self.network.problem().weight {
            Some(column) => column.clone(),
            None if let Some(what) = report::measure(&self.network) => what.to_owned(),
            None if instance.has_weights() => "weight".to_owned(),
            None => format!("{}s", report::noun(&self.network)),
        };
        let chart = Chart::new(shares)
            .with_caption(self.caption())
            .with_axes(format!("budget, in {budget}"), format!("share of {covered} covered"));
        self.marks()
            .filter(|mark| mark.0 < 100.0)
            .fold(chart, |chart, (share, budget, text)| chart.with_mark(share, budget, text))
    }

    fn as_json(&self, seconds: f64) -> Value {
        let number = |value: Decimal| {
            value.to_string().parse::<i64>().map_or_else(|_| json!(value.to_f64()), Value::from)
        };
        let point = |point: &CurvePoint| {
            json!({
                "budget": number(point.budget()),
                "covered_weight": number(point.covered_weight()),
                "upper_bound": number(point.upper_bound()),
                "covered_percent": self.percent(point.covered_weight()),
                "squares": point.squares(),
            })
        };
        let (instance, points) = (self.network.instance(), self.curve.points());
        json!({
            "segments": instance.segments().len(),
            "skipped": self.network.skipped(),
            "shape": instance.shape(),
            "total_weight": number(self.curve.total_weight()),
            "optimal": points.iter().all(|point| point.covered_weight() == point.upper_bound()),
            "stopped": self.curve.stopped(),
            "seconds": seconds,
            "points": points.iter().map(point).collect::<Value>(),
        })
    }
}
