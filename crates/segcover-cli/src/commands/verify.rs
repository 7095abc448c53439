use std::path::Path;

use anyhow::Result;
use segcover::{Certificate, Cover, Coverage, Decimal, Fault, Run, Shortage, Summary, Verdict};
use segcover_core::closed::Goal;
use segcover_core::{Message, Setting, message};
use segcover_io::{CertificateFile, Layout, Least, Network, RunSettings, ScalableNetwork, Sources};
use serde_json::{Value, json};

use super::{
    Product, Report,
    advice::warn_of_length_outside,
    capacity,
    plan::CheckedPlan,
    proof::{self, Finding},
};
use crate::{
    destinations::Destinations,
    failure::{Failure, Refuted, is_refutation},
    progress::Phase,
    report::{self, grouped},
    request::Verify,
    session::Session,
};

/// What the checker made of the files.
struct Judged {
    cover: Cover,
    certificate: Certificate,
    verdict: Verdict,
    /// Why no assignment was found, if one had to be.
    shortage: Option<Shortage>,
    proof: Option<Finding>,
}

pub(crate) fn run(args: &Verify, session: &Session<'_>) -> Result<Report> {
    let (problem, mut inputs) = (args.problem()?, args.problem.files(args.input()));
    // A certificate for another size has the network read again.
    let sources =
        inputs.iter().try_fold(session.sources.clone(), |all, path| all.buffering(path))?;
    inputs.extend([args.cover().to_owned()].into_iter().chain(args.certificate.clone()));

    let layout = Layout::read_from(&sources, args.cover(), &problem)?;
    let network = layout.network(&sources, args.input(), &problem)?;
    session.announce(&network);
    if network.problem().least.is_some() {
        session.announce_plane(&network);
    }
    let mut files = args.files();
    let assignment = files.assignment.take_if(|_| network.instance().has_capacities());
    inputs.extend(assignment.clone());
    let destinations = Destinations::for_plan(&files, &inputs)?;
    destinations.leave_room_for_json(args.output.json)?;
    destinations.check(&network, session.host)?;

    session.watch.enter(Phase::Checking);
    let Judged { cover, certificate, verdict, shortage, proof } =
        match judge(args, assignment.as_deref(), &sources, &layout, &network) {
            Err(error) if is_refutation(&error) => {
                let (segments, error) =
                    (network.instance().segments().len(), Failure::from(error).message);
                let json = json!({ "valid": false, "segments": segments, "error": error.as_str() })
                    .to_string();
                return Ok(Report {
                    text: String::new(),
                    json,
                    product: None,
                    refusal: Some(error),
                });
            }
            judged => judged?,
        };
    let logged = proof.and_then(Finding::bound);
    let (coverage, mut summary) =
        (verdict.coverage(), verdict.summarise(network.instance(), logged));
    summary.logged_bound = logged.map(|own| proof::value(network.instance(), own));
    (summary.skipped, summary.plane) = (network.skipped(), network.proj_string());
    let refusal = shortage
        .as_ref()
        .map(|own| capacity::no_assignment(&network, own))
        .or_else(|| shortfall(&network, coverage));
    match refusal {
        Some(_) => summary.optimal = false,
        None => warn_of_length_outside(&network, &cover, session.host),
    }
    let is_sized = network.problem().least.is_some()
        || certificate.size().is_some() && coverage.uncovered().is_empty();
    if is_sized && refusal.is_none() {
        let (size, bound) = (network.size(), least_not_ruled_out(&network, &certificate));
        (summary.size, summary.size_bound, summary.certified_size_bound) =
            (Some(size), Some(bound), Some(bound));
        summary.round_scale = report::round_scale(&network);
        summary.optimal = report::are_adjacent(&network, bound, size);
    }
    if matches!(proof, Some(Finding::ModelAlone)) {
        session.host.warn(&proof::HALF_CHECKED.into());
    }
    let mut json = as_json(&network, &summary, coverage, refusal.is_none())?;
    if network.instance().has_capacities() {
        json["shown"] = (shortage != Some(Shortage::NotFound)).into();
    }
    proof.iter().for_each(|own| json["proof_checked"] = own.bound().is_some().into());
    let json = json.to_string();
    let plan = CheckedPlan {
        caption: report::describe(&network, &summary, refusal.is_none()),
        network,
        cover,
        certificate,
        summary,
        settings: RunSettings::default(),
        run: Run::new(),
        inputs,
        proof_log: None,
    };
    let written = destinations.write_plan(&plan, session.host)?;

    let mut lines = vec![plan.caption.clone(), report::rule(&plan.network)];
    lines.extend(proof.map(|own| own.words(plan.network.instance())));
    let has_misses = refusal.is_none() && !coverage.uncovered().is_empty();
    lines.extend(has_misses.then(|| report::missed(&plan.network, coverage)));
    lines.extend((!written.is_empty()).then(|| format!("wrote {}", written.join(", "))));
    lines.extend(refusal.is_none().then(|| "the cover is valid".to_owned()));
    Ok(Report {
        text: lines.join("\n"),
        json,
        product: Some(Product::Plan(Box::new(plan))),
        refusal,
    })
}

/// A table has no distance between the one that is ruled out and the next.
fn least_not_ruled_out(network: &Network, certificate: &Certificate) -> Decimal {
    let Some(reaches) = network.instance().reaches() else {
        return certificate.size().unwrap_or_default();
    };
    let above = reaches
        .distances()
        .iter()
        .filter(|&&own| certificate.size().is_none_or(|size| own > size.to_f64()));
    above.fold(network.size().to_f64(), |least, &own| least.min(own)).try_into().unwrap_or_default()
}

fn judge(
    args: &Verify,
    assignment: Option<&Path>,
    sources: &Sources,
    layout: &Layout,
    network: &Network,
) -> Result<Judged> {
    let instance = network.instance();
    let mut cover = assignment.map_or_else(
        || layout.cover(network),
        |path| layout.assigned_cover(network, sources, path),
    )?;
    let file = match &args.certificate {
        Some(path) => Some(CertificateFile::read_from(sources, path)?),
        None => layout.certificate_file(),
    };
    let blame = |fault: Fault| {
        let is_of_squares = matches!(
            fault,
            Fault::WrongSize(_) | Fault::NotASite(_) | Fault::SiteTaken(_) | Fault::Forbidden(_)
        );
        let file = args.certificate.as_deref().filter(|_| !is_of_squares).unwrap_or(args.cover());
        let fault = fault.to_string().replace("square", report::shape(instance));
        Refuted::new(format!("{}: {fault}", file.display()))
    };
    let mut certificate = Certificate::default();
    if let Some(file) = file {
        // Unless it is confirmed below, the size that it states is only a claim.
        certificate = file.certificate(network)?.without_size();
        if let Some((size, least)) = file.size()?.zip(least_of(network)) {
            let mut problem = network.problem().clone();
            (problem.least, problem.side) = (Some(least), None);
            let smaller =
                ScalableNetwork::load_from(sources, args.input(), &problem)?.0.network_at(size)?;
            let sized = file.certificate(&smaller)?;
            if segcover::rules_out(smaller.instance(), &sized, least.budget()).map_err(blame)? {
                certificate = sized;
            } else if network.problem().least.is_some() {
                return Err(Refuted::new(format!(
                    "{}: the certificate does not show that a budget of {} cannot do at a {} of {size}{}\n  \
                     check that the options are those with which it was made",
                    args.certificate.as_deref().unwrap_or(args.cover()).display(),
                    grouped(least.budget()),
                    report::size_name(network),
                    network.size_unit()
                ))
                .into());
            }
        }
    }
    let mut shortage = None;
    if instance.has_capacities() && cover.assignment().is_none() {
        let assigned = segcover::assign(instance, &cover, &Run::new()).map_err(blame)?;
        (cover, shortage) = (assigned.cover().clone(), assigned.shortage().cloned());
    }
    let verdict = segcover::verify(instance, &cover, &certificate).map_err(|fault| {
        match capacity::wrong_assignment(network, &cover, &fault) {
            Some(cause) => {
                Refuted::new(format!("{}: {cause}", assignment.unwrap_or(args.cover()).display()))
            }
            None => blame(fault),
        }
    })?;
    let proof = args.proof.as_deref().map(|path| proof::check(instance, path)).transpose()?;
    Ok(Judged { cover, certificate, verdict, shortage, proof })
}

/// The question that a certificate with a size may answer: it needs a budget, and no conflicts.
fn least_of(network: &Network) -> Option<Least> {
    match network.instance().goal().closed() {
        _ if network.instance().is_conflict_free() => None,
        Goal::Budget(budget) if network.problem().least.is_none() => Some(
            network
                .instance()
                .along()
                .map_or(Least::new(budget, network.side()), |_| Least::along(budget)),
        ),
        Goal::All | Goal::Budget(_) | Goal::Target(_) => network.problem().least,
    }
}

fn as_json(
    network: &Network,
    summary: &Summary,
    coverage: &Coverage,
    is_valid: bool,
) -> Result<Value> {
    let mut object = serde_json::to_value(summary)?;
    if let Some(fields) = object.as_object_mut() {
        // These describe a solver's run, and there was none.
        fields.retain(|name, _| !["algorithm", "guarantee", "stopped"].contains(&name.as_str()));
        fields.insert("valid".to_owned(), is_valid.into());
        fields.insert(
            "uncovered".to_owned(),
            coverage.uncovered().iter().map(|&segment| network.label(segment)).collect(),
        );
        if let Some(along) =
            network.instance().along().filter(|_| network.instance().counts_parts())
        {
            let (graph, length) = (along.graph(), |ticks| along.graph().decimal(ticks).to_f64());
            let own =
                coverage.stretches().iter().filter(|own| graph.original(own.link) == own.link);
            fields.insert("stretches".to_owned(), own.map(|own| json!({ "link": network.link_label(own.link), "from": length(own.from), "to": length(own.to) })).collect());
        } else if network.instance().figures().is_some() {
            let place = |&gap| json!(network.rough_position(gap).map(|value| value.to_f64()));
            fields.insert("gaps".to_owned(), coverage.gaps().iter().map(place).collect());
        }
    }
    Ok(object)
}

/// Why the cover does not do what was asked, if it does not.
fn shortfall(network: &Network, coverage: &Coverage) -> Option<Message> {
    let instance = network.instance();
    let missed = || {
        if instance.has_capacities() {
            return message!(
                "{}\n  {} draws them",
                report::missed(network, coverage),
                Setting::Output.set("FILE.html")
            );
        }
        message!(
            "{}\n  {} lists every {}, and {} draws them",
            report::missed(network, coverage),
            Setting::Assignment.set("FILE"),
            report::noun(network),
            Setting::Output.set("FILE.html")
        )
    };
    let cost = instance.cost_value(coverage.cost());
    match (report::budget(network).filter(|&budget| cost > budget), instance.goal().closed()) {
        (Some(budget), _) => Some(
            format!(
                "the cover costs {}, which is over the budget of {}",
                grouped(cost),
                grouped(budget)
            )
            .into(),
        ),
        _ if coverage.meets_goal() => None,
        _ if instance.excuses_unreachable() => {
            Some(message!("the cover misses some that a site reaches; {}", missed()))
        }
        (_, Goal::Target(share)) => {
            Some(message!("the cover misses the target of {share}%; {}", missed()))
        }
        (_, Goal::All | Goal::Budget(_)) => Some(missed()),
    }
}
