use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use segcover::{Certificate, Cover, Goal, Run, Summary};
use segcover_io::{CertificateFile, Layout, Network, RunSettings, ScalableNetwork};
use serde_json::Value;

use super::{
    Product, Report,
    advice::{advise, warn_of_length_outside, warn_of_unreachable_links},
    plan::CheckedPlan,
    proof, seconds_since,
};
use crate::{
    destinations::Destinations,
    progress::Phase,
    report,
    request::{Order, Solve, SolverOptions},
    session::Session,
};

pub(crate) fn run(args: &Solve, session: &Session<'_>, run: &Run) -> Result<Report> {
    let (started, problem, inputs) =
        (Instant::now(), args.problem()?, args.problem.files(args.input()));
    let destinations = Destinations::for_plan(&args.files(), &inputs)?;
    destinations.leave_room_for_json(args.output.json)?;
    let (least, network) = match problem.least {
        Some(least) => {
            let (scalable, guess) =
                ScalableNetwork::load_from(&session.sources, args.input(), &problem)?;
            (Some((scalable, least.budget())), guess)
        }
        None => (None, Network::load_from(&session.sources, args.input(), &problem)?),
    };
    session.host.begins_solving();
    session.announce(&network);
    if least.is_none() {
        warn_of_unreachable_links(&network, network.instance().goal() != Goal::All, session.host);
    }
    destinations.check(&network, session.host)?;

    let reading = reading_time(&network, started);
    let writing = destinations.time_to_write(reading) + reading * least.is_some().into();
    let options = session.start_solving(&args.solver, run, writing);
    let options = if args.proof.is_some() { options.with_proof_log() } else { options };
    session.watch.enter(Phase::solving(&network));
    let advised = |error| advise(error, &network, args.solver.algorithm);
    let (answer, network) = match least {
        Some((scalable, budget)) => {
            let least = segcover::least_size(&scalable, budget, &options).map_err(advised)?;
            let network = scalable.network_at(least.size())?;
            session.announce_plane(&network);
            (least.answer().clone(), network)
        }
        None => (segcover::solve(network.instance(), &options).map_err(advised)?, network),
    };

    session.watch.enter(Phase::Writing);
    let cover = match args.order {
        Order::Reading => network.in_reading_order(answer.cover()),
        Order::Route => network.in_route_order(answer.cover()),
    };
    let mut summary = answer.summary().clone();
    (summary.skipped, summary.plane) = (network.skipped(), network.proj_string());
    summary.round_scale = report::round_scale(&network);
    warn_of_length_outside(&network, &cover, session.host);
    let mut plan = CheckedPlan {
        run: run.clone(),
        proof_log: answer.proof_log().cloned(),
        ..checked(args, network, cover, answer.certificate().clone(), summary)
    };
    let written = destinations.write_plan(&plan, session.host)?;

    let seconds = seconds_since(started);
    plan.summary.seconds = Some(seconds);
    let lines = [plan.caption.clone()]
        .into_iter()
        .chain(
            proof::grounds(&plan.network, &answer)
                .or_else(|| report::beyond_certificate(&plan.network, &answer)),
        )
        .chain([report::rule(&plan.network)])
        .chain(report::excused(&plan.network, &plan.cover))
        .chain(report::ratio(&plan.summary))
        .chain([report::closing(plan.summary.stopped, seconds, &written)]);
    Ok(Report {
        text: lines.collect::<Vec<_>>().join("\n"),
        json: serde_json::to_string(&plan.summary)?,
        product: Some(Product::Plan(Box::new(plan))),
        refusal: None,
    })
}

/// A plan that was stored, on its input. The checker judges it again.
pub(crate) fn restore(args: &Solve, stored: &[u8], session: &Session<'_>) -> Result<CheckedPlan> {
    let (problem, name) = (args.problem()?, "<plan>.json");
    let sources = session.sources.clone().with_bytes(name, stored);
    let layout = Layout::read_from(&sources, name.as_ref(), &problem)?;
    let network = layout.network(&sources, args.input(), &problem)?;
    let (cover, file) = (layout.cover(&network)?, layout.certificate_file());
    // The certificate of a least size is about the problem at a smaller one.
    let size = file.as_ref().map(CertificateFile::size).transpose()?.flatten();
    let smaller = size
        .map(|size| {
            ScalableNetwork::load_from(&sources, args.input(), &problem)?.0.network_at(size)
        })
        .transpose()?;
    let certificate = file
        .map(|own| own.certificate(smaller.as_ref().unwrap_or(&network)))
        .transpose()?
        .unwrap_or_default();
    let summary: Summary =
        serde_json::from_value(serde_json::from_slice::<Value>(stored)?["summary"].take())?;
    let now = segcover::verify(network.instance(), &cover, &Certificate::default());
    let figures = |own: &Summary| (own.segments, own.covered, own.cost, own.covered_weight);
    ensure!(
        now.is_ok_and(|now| figures(&now.summary(network.instance())) == figures(&summary)),
        "{}: the input has changed since the plan was made\n  solve it again",
        args.input().display()
    );
    Ok(checked(args, network, cover, certificate, summary))
}

/// The plan, without what only its own run knows.
fn checked(
    args: &Solve,
    network: Network,
    cover: Cover,
    certificate: Certificate,
    summary: Summary,
) -> CheckedPlan {
    CheckedPlan {
        caption: report::describe(&network, &summary, true),
        settings: settings(&args.solver),
        inputs: args.problem.files(args.input()),
        run: Run::new(),
        proof_log: None,
        network,
        cover,
        certificate,
        summary,
    }
}

/// Waiting for a pipe says nothing about how long writing will take, so a microsecond an item is the most.
fn reading_time(network: &Network, started: Instant) -> Duration {
    let instance = network.instance();
    let size = instance.figures().map_or(instance.segments().len(), |all| all.vertices().len());
    started.elapsed().min(Duration::from_micros(size as u64))
}

fn settings(args: &SolverOptions) -> RunSettings {
    let mut settings = RunSettings::default();
    settings.algorithm = args.algorithm;
    settings.seed = args.seed;
    settings.time_limit = args.time_limit.map(|limit| limit.as_secs_f64());
    settings.epsilon = args.epsilon;
    settings
}
