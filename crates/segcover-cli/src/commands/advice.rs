//! What the user can do about what the solver refuses or cannot reach.

use anyhow::anyhow;
use segcover::{
    Algorithm, Cover, Coverage, Error, Rule, SegmentId, SiteId, Unreachable, WholeError,
};
use segcover_core::closed::Goal;
use segcover_core::{Message, Setting, message};
use segcover_io::Network;

use super::capacity;
use crate::{
    failure::Refuted,
    report::{self, counted, grouped, noun},
    session::Host,
};

/// With more than this share of the length outside, the user may have meant another rule.
const MUCH_OUTSIDE: f64 = 0.5;
/// The demands with too few sites that a message names before it only counts them.
const NAMED_SHORTAGES: usize = 5;

/// Names the links that no site reaches, and the size that would.
pub(super) fn out_of_reach(network: &Network, unreachable: &Unreachable) -> Refuted {
    let segments = unreachable.segments();
    let (sites, remedy) = match unreachable.sufficient_size() {
        None if network.instance().zones().is_some() && network.instance().sites().is_none() => (
            "place that the zones allow",
            "let devices reach farther, or open some ground near them".into(),
        ),
        _ if (network.instance().has_needs() || network.instance().has_sizes())
            && network.instance().sites().is_some() =>
        {
            ("site", "add sites near them, or let devices reach farther".into())
        }
        _ if network.instance().reaches().is_some() => {
            let farther =
                |distance| message!("{} would reach them all", Setting::Within.set(distance));
            (
                "site",
                network
                    .sufficient_distance(segments)
                    .map_or("add pairs for them to the table".into(), farther),
            )
        }
        Some(size) => (
            "site",
            format!(
                "a {} of {} would reach them all",
                report::size_name(network),
                network.side_text(size)
            )
            .into(),
        ),
        None if network.instance().sites().is_none() => (
            "place on the network",
            message!(
                "they lie too far from every link; give a longer {}, or more links",
                Setting::Along
            ),
        ),
        None if network.instance().along().is_some() => (
            "site",
            message!(
                "add sites on their part of the network, give a longer {}, or join loose ends with {}",
                Setting::Along,
                Setting::Snap
            ),
        ),
        None if network.instance().is_conflict_free() => (
            "conflict-free site",
            message!(
                "add sites that hold just one of their ends, or leave out {}",
                Setting::ConflictFree
            ),
        ),
        None => ("site", "add sites near them".into()),
    };
    let sites = if sites == "site" && network.instance().zones().is_some() {
        "site that the zones allow"
    } else {
        sites
    };
    let is_partial = network.instance().excuses_unreachable()
        || matches!(network.instance().goal().closed(), Goal::Budget(_));
    let or = if is_partial {
        Message::default()
    } else {
        message!("; {} covers the rest", Setting::Target.set("reachable"))
    };
    if network.instance().has_needs() {
        let start = counted(segments.len(), noun(network));
        return Refuted(message!(
            "too few sites reach {start}:{}\n  {}{}",
            shortages(network, segments),
            remedy,
            or
        ));
    }
    Refuted(message!(
        "no {sites} reaches {}: {}\n  {}{}",
        counted(segments.len(), noun(network)),
        network.labels(segments),
        remedy,
        or
    ))
}

/// A line for each of the first few, with what it needs and what it can have.
fn shortages(network: &Network, segments: &[SegmentId]) -> String {
    let (instance, named) = (network.instance(), &segments[..segments.len().min(NAMED_SHORTAGES)]);
    let line = |(&id, most): (&SegmentId, usize)| {
        let verb = if most == 1 { "reaches" } else { "reach" };
        let (name, sites) = (network.labels(&[id]), counted(most, "site"));
        let part = if instance.rule() == Rule::Ends { "it" } else { "a part of it" };
        format!("\n  {name} needs {}, and {sites} {verb} {part}", instance.need(id))
    };
    let more = (segments.len() > named.len())
        .then(|| format!("\n  and {} more", grouped(segments.len() - named.len())));
    named.iter().zip(Unreachable::devices_for(instance, named)).map(line).chain(more).collect()
}

/// A link that no site reaches need not stop the run, but the planner has to hear of it.
pub(super) fn warn_of_unreachable_links(network: &Network, is_partial: bool, host: &dyn Host) {
    let instance = network.instance();
    let is_partial = is_partial || instance.excuses_unreachable();
    if !is_partial && instance.existing().is_empty() || instance.rule() != Rule::Ends {
        return;
    }
    let mut unreachable = Unreachable::new(instance);
    if instance.has_capacities() && !unreachable.segments().is_empty() {
        let heavy;
        (heavy, unreachable) = capacity::split_unreachable(network, &unreachable);
        heavy.iter().filter(|_| is_partial).for_each(|own| host.warn(own));
    }
    if let links @ [_, ..] = unreachable.covered_by_existing() {
        host.warn(&message!(
            "no site reaches {} that existing {}s cover: {}",
            counted(links.len(), report::noun(network)),
            report::shape(instance),
            network.labels(links)
        ));
    }
    if is_partial && !unreachable.segments().is_empty() {
        host.warn(&out_of_reach(network, &unreachable).0);
    }
}

/// A cover of ends is a poor map of a track, and a poor watch on a trunk main.
pub(super) fn warn_of_length_outside(network: &Network, cover: &Cover, host: &dyn Host) {
    let is_of_ends = network.instance().rule() == Rule::Ends
        && !network.is_points()
        && network.instance().has_shapes();
    if let Some(share) =
        is_of_ends.then(|| network.share_outside(cover)).filter(|&share| share > MUCH_OUTSIDE)
    {
        let percent = (100.0 * share).floor();
        host.warn(&message!("only an end of each link has to be covered, and about {percent}% of the covered links' length lies outside the {}s; \
             {} covers all of each line", report::shape(network.instance()), Setting::Whole));
    }
}

/// Says what is left when a device stands wherever one may.
fn gaps(network: &Network, coverage: &Coverage) -> Refuted {
    let (instance, rest) = (network.instance(), Setting::Target.set("reachable"));
    Refuted(if instance.counts_shares() {
        let share = report::percent(coverage.weight() as f64, instance.total_weight() as f64, 1);
        message!(
            "with a device at every allowed place, only about {share}% is covered\n  give a lower {}, or use a larger size",
            Setting::Target
        )
    } else if instance.sites().is_none() {
        message!(
            "from the places that the zones allow, {}\n  use a larger size, or open some ground there; {} covers the rest",
            report::missed(network, coverage),
            rest
        )
    } else {
        let short = if instance.has_needs() { coverage.uncovered() } else { &[] };
        message!(
            "even with every site, {}{}\n  add sites there, or use a larger size; {} covers the rest",
            report::missed(network, coverage),
            shortages(network, short),
            rest
        )
    })
}

/// Adds what the user can do about an error.
pub(super) fn advise(error: Error, network: &Network, algorithm: Algorithm) -> anyhow::Error {
    match error {
        Error::NotLogged(_) => anyhow!(message!(
            "{}\n  leave out {}, and write {}",
            error.to_string(),
            Setting::Proof,
            Setting::Certificate.set("FILE")
        )),
        Error::Capacity(shortage) => capacity::no_plan(network, &shortage),
        Error::Unreachable(unreachable) => out_of_reach(network, &unreachable).into(),
        Error::Gaps(coverage) => gaps(network, &coverage).into(),
        Error::Whole(WholeError::TooLarge(large)) => Refuted(message!(
            "{} too large for one {}: {}\n  a {} of {} would hold each; without {} they are split",
            report::counted_with_verb(large.figures().len(), report::noun(network)),
            report::shape(network.instance()),
            network.labels(large.figures()),
            report::size_name(network),
            network.side_text(large.sufficient_size()),
            Setting::Unsplit
        ))
        .into(),
        Error::Whole(WholeError::TooManyPages) if let Some(distance) = network.problem().along => {
            anyhow!(
                "it could take over {} more devices than there are links, which is the limit\n  check the distance, {distance}, and its unit",
                grouped(segcover::PAGE_LIMIT)
            )
        }
        Error::Whole(cause @ WholeError::TooManyPages) => {
            anyhow!(
                "{cause}\n  check the size, {}, and its unit; or solve region by region",
                network.side()
            )
        }
        Error::Unsupported(refusal)
            if algorithm == Algorithm::LpRounding
                && network.side().radius().is_none()
                && network.instance().rule() == Rule::Ends
                && network.instance().sites().is_none() =>
        {
            anyhow!(message!(
                "{refusal}\n  try: {}, {}, or {}",
                Setting::AtNodes,
                Setting::Sites.set("FILE"),
                Setting::Algorithm.set(refusal.alternative())
            ))
        }
        Error::Unsupported(refusal) => {
            anyhow!(message!("{refusal}\n  try: {}", Setting::Algorithm.set(refusal.alternative())))
        }
        Error::Model(cause @ segcover::ModelError::Stopped)
            if !network.instance().has_equal_shapes() =>
        {
            anyhow!(message!(
                "{cause}\n  give a longer {}, or a larger {}",
                Setting::TimeLimit,
                Setting::Budget
            ))
        }
        Error::Model(cause) if algorithm == Algorithm::Exact => {
            anyhow!(message!(
                "{cause}\n  give {}, and exact works without the model until then",
                Setting::TimeLimit
            ))
        }
        Error::Model(cause) => {
            anyhow!(message!("{cause}\n  try: {}", Setting::Algorithm.set("auto")))
        }
        Error::AnySize => anyhow!(message!(
            "{} {} at any size, however small, so none is the least\n  give a smaller {}",
            budget_words(network),
            goal_words(network, "covers", "reaches"),
            Setting::Budget
        )),
        Error::NoSize => Refuted(message!(
            "{} cannot {} at any size, however large\n  {}",
            budget_words(network),
            goal_words(network, "cover", "reach"),
            remedy_for_no_size(network)
        ))
        .into(),
        other => other.into(),
    }
}

fn budget_words(network: &Network) -> String {
    format!(
        "a budget of {}",
        grouped(network.problem().least.map(|least| least.budget()).unwrap_or_default())
    )
}

fn goal_words(network: &Network, covers: &str, reaches: &str) -> String {
    match network.instance().goal().closed() {
        Goal::Target(share) => format!("{reaches} the target of {share}%"),
        Goal::All | Goal::Budget(_) => format!("{covers} every {}", noun(network)),
    }
}

fn remedy_for_no_size(network: &Network) -> Message {
    let instance = network.instance();
    if instance.has_capacities() {
        return message!(
            "so few devices may lack the room; give a larger {} or capacity",
            Setting::Budget
        );
    } else if let stranded @ [_, ..] = Unreachable::new(instance).segments()
        && instance.reaches().is_some()
    {
        return format!("the table has no pair for {}", network.labels(stranded)).into();
    } else if instance.reaches().is_some() && report::budget(network) >= Some(1.into()) {
        return message!(
            "the table lacks the pairs for so few sites; give a larger {}",
            Setting::Budget
        );
    }
    if instance.along().is_some() && report::budget(network) >= Some(1.into()) {
        return message!(
            "each separate part of the network needs a device; give a larger {}, or join them with {}",
            Setting::Budget,
            Setting::Snap
        );
    }
    if instance.has_needs() {
        return message!(
            "each needs up to {} devices at different sites; give a larger {}, or more sites",
            grouped(instance.most_need()),
            Setting::Budget
        );
    }
    let sites = 0..instance.site_count();
    match sites.map(|site| instance.cost(SiteId::new(site))).min().filter(|_| instance.has_costs())
    {
        Some(cost) => message!(
            "give a {} of at least {}, the cost of the cheapest site",
            Setting::Budget,
            instance.cost_value(cost).to_string()
        ),
        None => message!("give a {} of at least 1", Setting::Budget),
    }
}
