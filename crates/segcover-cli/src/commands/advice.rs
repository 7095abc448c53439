//! What the user can do about what the solver refuses or cannot reach.

use anyhow::anyhow;
use segcover::{Algorithm, Cover, Error, Goal, Rule, SiteId, Unreachable, WholeError};
use segcover_io::Network;

use crate::{
    failure::Refuted,
    report::{self, counted, grouped, noun},
    session::Host,
};

/// With more than this share of the length outside, the user may have meant another rule.
const MUCH_OUTSIDE: f64 = 0.5;

/// Names the links that no site reaches, and the size that would.
pub(super) fn out_of_reach(network: &Network, unreachable: &Unreachable) -> Refuted {
    let segments = unreachable.segments();
    let (sites, remedy) = match unreachable.sufficient_size() {
        Some(size) => (
            "site",
            format!(
                "a {} of {} would reach them all",
                report::size_name(network),
                network.side_text(size)
            ),
        ),
        None if network.instance().is_conflict_free() => (
            "conflict-free site",
            "add sites that hold just one of their ends, or leave out --conflict-free".to_owned(),
        ),
        None => ("site", "add sites near them".to_owned()),
    };
    Refuted(format!(
        "no {sites} reaches {}: {}\n  {remedy}",
        counted(segments.len(), noun(network)),
        network.labels(segments)
    ))
}

/// A link that no site reaches need not stop the run, but the planner has to hear of it.
pub(super) fn warn_of_unreachable_links(network: &Network, is_partial: bool, host: &dyn Host) {
    let instance = network.instance();
    if !is_partial && instance.existing().is_empty() || instance.rule() != Rule::Ends {
        return;
    }
    let unreachable = Unreachable::new(instance);
    if let links @ [_, ..] = unreachable.covered_by_existing() {
        host.warn(&format!(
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
    let is_of_ends = network.instance().rule() == Rule::Ends && !network.is_points();
    if let Some(share) =
        is_of_ends.then(|| network.share_outside(cover)).filter(|&share| share > MUCH_OUTSIDE)
    {
        host.warn(&format!(
            "only an end of each link has to be covered, and about {:.0}% of the covered links' length lies outside the {}s; \
             --whole covers all of each line",
            (100.0 * share).floor(),
            report::shape(network.instance())
        ));
    }
}

/// Adds what the user can do about an error.
pub(super) fn advise(error: Error, network: &Network, algorithm: Algorithm) -> anyhow::Error {
    match error {
        Error::Unreachable(unreachable) => out_of_reach(network, &unreachable).into(),
        Error::Gaps(coverage) => Refuted(format!(
            "even with every site, {}\n  add sites there, or use a larger size",
            report::missed(network, &coverage)
        ))
        .into(),
        Error::Whole(WholeError::TooLarge(large)) => Refuted(format!(
            "{} too large for one {}: {}\n  a {} of {} would hold each; without --unsplit they are split",
            report::counted_with_verb(large.figures().len(), report::noun(network)),
            report::shape(network.instance()),
            network.labels(large.figures()),
            report::size_name(network),
            network.side_text(large.sufficient_size())
        ))
        .into(),
        Error::Whole(cause @ WholeError::TooManyPages) => {
            anyhow!("{cause}\n  check the size, {}, and its unit; or solve region by region", network.side())
        }
        Error::Unsupported(refusal)
            if algorithm == Algorithm::LpRounding
                && network.side().radius().is_none()
                && network.instance().rule() == Rule::Ends
                && network.instance().sites().is_none() =>
        {
            anyhow!(
                "{refusal}\n  try: --at-nodes, --sites FILE, or --algorithm {}",
                refusal.alternative()
            )
        }
        Error::Unsupported(refusal) => {
            anyhow!("{refusal}\n  try: --algorithm {}", refusal.alternative())
        }
        Error::Model(cause) if algorithm == Algorithm::Exact => {
            anyhow!("{cause}\n  give --time-limit, and exact works without the model until then")
        }
        Error::Model(cause) => anyhow!("{cause}\n  try: --algorithm auto"),
        Error::AnySize => anyhow!(
            "{} {} at any size, however small, so none is the least\n  give a smaller --budget",
            budget_words(network),
            goal_words(network, "covers", "reaches")
        ),
        Error::NoSize => Refuted(format!(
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
    match network.instance().goal() {
        Goal::Target(share) => format!("{reaches} the target of {share}%"),
        _ => format!("{covers} every {}", noun(network)),
    }
}

fn remedy_for_no_size(network: &Network) -> String {
    let instance = network.instance();
    let sites = 0..instance.sites().map_or(0, <[_]>::len);
    match sites.map(|site| instance.cost(SiteId::new(site))).min().filter(|_| instance.has_costs())
    {
        Some(cost) => format!(
            "give a --budget of at least {}, the cost of the cheapest site",
            instance.cost_value(cost)
        ),
        None => "give a --budget of at least 1".to_owned(),
    }
}
