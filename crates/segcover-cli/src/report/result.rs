//! What a run reached and proved, in words.

use segcover::{Algorithm, Answer, Decimal, DeviceCount, Stopped, Summary};
use segcover_core::closed::Goal;
use segcover_io::Network;

use super::{
    amount, are_adjacent, budget, counted, excess, grouped, measure, noun, percent, placed,
    question::{question, size},
};

/// What was asked, and what was reached. Of a cover that is not valid, nothing is claimed.
pub(crate) fn describe(network: &Network, summary: &Summary, is_valid: bool) -> String {
    let (instance, mut problem) = (network.instance(), question(network));
    problem.extend(budget(network).map(|budget| format!("budget {}", grouped(budget))));
    if let Goal::Target(share) = instance.goal().closed() {
        problem.push(format!("target {share}%"));
    }
    problem.extend(instance.excuses_unreachable().then(|| "all that is reachable".to_owned()));
    let cost =
        summary.cost.map_or_else(String::new, |cost| format!(" at a cost of {}", grouped(cost)));
    let squares = format!("{}{cost}", counted(summary.squares, placed(network)));
    let is_full = instance.goal().closed() == Goal::All && summary.covered == summary.segments;
    let reached = if is_full {
        squares
    } else {
        format!("{squares}, covering {}", coverage(network, summary))
    };
    let result = match summary.size_bound {
        _ if !is_valid => reached,
        Some(bound) => {
            format!(
                "{reached}\n{}{}",
                size(network).unwrap_or_default(),
                size_quality(network, summary, bound)
            )
        }
        None => reached + &quality(network, summary),
    };
    format!("{}\n{result}{}", problem.join(", "), bill(summary))
}

/// The bill of materials.
fn bill(summary: &Summary) -> String {
    let line = |own: &DeviceCount| {
        format!("{} of {} for {}", grouped(own.count), own.name, grouped(own.cost))
    };
    let lines: Vec<_> = summary.devices.iter().filter(|own| own.count > 0).map(line).collect();
    if lines.is_empty() { String::new() } else { format!("\ndevices: {}", lines.join("; ")) }
}

fn coverage(network: &Network, summary: &Summary) -> String {
    let instance = network.instance();
    let share = |part, whole| percent(part, whole, 1);
    let links = format!(
        "{} ({}%)",
        counted(summary.covered, noun(network)),
        share(summary.covered as f64, summary.segments as f64)
    );
    let total = instance.weight_value(instance.total_weight());
    match summary.covered_weight.filter(|_| instance.has_weights()) {
        Some(weight) if let Some(what) = measure(network) => {
            format!(
                "{} {what} of {} ({}%)",
                if what == "area" { "an" } else { "a" },
                amount(instance, weight, false),
                share(weight.to_f64(), total.to_f64())
            )
        }
        Some(weight) => format!(
            "{links} with a weight of {} ({}%)",
            grouped(weight),
            share(weight.to_f64(), total.to_f64())
        ),
        None => links,
    }
}

fn quality(network: &Network, summary: &Summary) -> String {
    if let Some((most, weight)) = summary.upper_bound.zip(summary.covered_weight) {
        let whole = network.instance().weight_value(network.instance().total_weight());
        return match summary.optimal {
            true => ", the most possible".to_owned(),
            false if most >= whole || weight >= most => String::new(),
            false => format!(
                ", at most {}% below the most (no more than {} can be covered)",
                excess(most, weight, most),
                amount(network.instance(), most, true)
            ),
        };
    }
    let (cost, least) =
        (summary.cost.unwrap_or(Decimal::from(summary.squares as i64)), summary.lower_bound);
    let (best, verb) = if summary.cost.is_some() {
        ("least cost", "is")
    } else {
        ("fewest", if least == 1.into() { "is" } else { "are" })
    };
    match summary.optimal {
        true => format!(", the {best} possible"),
        false if least == Decimal::ZERO => String::new(),
        false if least >= cost => format!(" (at least {} {verb} needed)", grouped(least)),
        false => format!(
            ", at most {}% above the {best} (at least {} {verb} needed)",
            excess(cost, least, least),
            grouped(least)
        ),
    }
}

fn size_quality(network: &Network, summary: &Summary, bound: Decimal) -> String {
    let (size, unit) = (network.size(), network.size_unit());
    let least =
        summary.round_scale.map_or(format!("{bound}{unit}"), |_| format!("1:{}", grouped(bound)));
    let round = summary
        .round_scale
        .filter(|&own| own != size)
        .map(|own| format!("; the next round scale is 1:{}", grouped(own)));
    let quality = match summary.optimal {
        true => ", the least possible".to_owned(),
        false if bound == Decimal::ZERO => ", which may be far above the least".to_owned(),
        false => format!(
            ", at most {}% above the least (at least {least} is needed)",
            excess(size, bound, bound)
        ),
    };
    quality + &round.unwrap_or_default()
}

/// What the certificate shows of an optimum that rests on more.
pub(crate) fn beyond_certificate(network: &Network, answer: &Answer) -> Option<String> {
    let summary = Some(answer.summary()).filter(|summary| summary.optimal)?;
    let shown = match answer.certified_upper_bound() {
        _ if summary.size.is_some() => {
            let (certified, bound) = summary.certified_size_bound.zip(summary.size_bound)?;
            (!are_adjacent(network, certified, bound))
                .then(|| format!("at least {certified}{}", network.size_unit()))?
        }
        Some(most) if Some(most) != summary.upper_bound => {
            format!("at most {}", amount(network.instance(), most, true))
        }
        None if summary.certified_bound < summary.lower_bound => {
            format!("at least {}", grouped(summary.certified_bound))
        }
        _ => return None,
    };
    Some(format!("that rests on the solver's own proof; the certificate alone shows {shown}"))
}

/// What the paper proves of the algorithm that ran, if it is one of the paper's or their kin.
pub(crate) fn ratio(summary: &Summary) -> Option<String> {
    let name = Some(summary.algorithm)
        .filter(|name| ![Algorithm::Auto, Algorithm::Exact].contains(name))?;
    let best = if summary.cost.is_some() { "least cost" } else { "fewest" };
    Some(match summary.guarantee {
        Some(1.0) => format!("algorithm: {name}, ratio 1: always the {best}"),
        Some(ratio) => format!(
            "algorithm: {name}, ratio {}: never more than that times the {best}",
            (ratio * 1000.0 - 1e-9).ceil() / 1000.0
        ),
        None => format!("algorithm: {name}, with no proven ratio for this run"),
    })
}

/// How the run went.
pub(crate) fn closing(stopped: Stopped, seconds: f64, written: &[String]) -> String {
    let did = if written.is_empty() {
        "solved".to_owned()
    } else {
        format!("wrote {}", written.join(", "))
    };
    let why = match stopped {
        Stopped::TimeLimit => ", stopped by the time limit",
        Stopped::Interrupt => ", interrupted",
        _ => "",
    };
    format!("{did} in {seconds:.1} s{why}")
}
