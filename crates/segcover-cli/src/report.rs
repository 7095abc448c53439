//! The summary, in words.

use std::fmt::Display;

use segcover::{
    Algorithm, Answer, Cover, Coverage, Decimal, DeviceCount, Instance, SegmentId, Stopped,
    Stretch, Summary,
};
use segcover_core::closed::{Goal, Rule, Shape};
use segcover_io::Network;

/// The gaps that a message names before it only counts them.
const NAMED_GAPS: usize = 10;

/// A number with commas between its thousands.
pub(crate) fn grouped(number: impl Display) -> String {
    let mut text = number.to_string();
    let whole = text.find('.').unwrap_or(text.len());
    (1..whole).rev().skip(2).step_by(3).for_each(|at| text.insert(at, ','));
    text
}

pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

pub(crate) fn counted_with_verb(count: usize, noun: &str) -> String {
    format!("{} {}", counted(count, noun), if count == 1 { "is" } else { "are" })
}

/// What is to be covered.
pub(crate) fn noun(network: &Network) -> &'static str {
    match network.instance().rule().closed() {
        _ if network.is_points() => "point",
        _ if network.instance().along().is_some() => "link",
        Rule::Ends => "link",
        Rule::Whole | Rule::Unsplit => "feature",
    }
}

/// What is placed.
pub(crate) fn shape(instance: &Instance) -> &'static str {
    match instance.shape().closed() {
        Shape::Table | Shape::Along => "device",
        Shape::Disc => "disc",
        _ if instance.rule().closed() != Rule::Ends => "page",
        Shape::Rectangle => "rectangle",
        Shape::Square => "square",
    }
}

/// What is counted: the shapes, or the places that are chosen for them.
pub(crate) fn placed(network: &Network) -> &'static str {
    match network.instance().sites() {
        Some(_) if network.is_at_nodes() => "node",
        Some(_) => "site",
        None => shape(network.instance()),
    }
}

pub(crate) fn size_name(network: &Network) -> &'static str {
    match network.instance().shape().closed() {
        Shape::Table | Shape::Along => "distance",
        Shape::Disc => "radius",
        _ if network.problem().paper.is_some() => "scale",
        Shape::Square | Shape::Rectangle => "side",
    }
}

/// The budget of the goal, or that for which the least size is asked.
pub(crate) fn budget(network: &Network) -> Option<Decimal> {
    match network.instance().goal().closed() {
        Goal::Budget(budget) => Some(budget),
        Goal::All | Goal::Target(_) => network.problem().least.map(|least| least.budget()),
    }
}

/// A share with so many decimals. It is rounded down, so that 100% means all.
pub(crate) fn percent(part: f64, whole: f64, decimals: i32) -> f64 {
    let steps = 10_f64.powi(decimals);
    if whole > 0.0 { (100.0 * steps * part / whole + 1e-9).floor() / steps } else { 100.0 }
}

/// A difference in per cent of `base`. It is rounded up, so that "at most" stays true.
pub(crate) fn excess(high: Decimal, low: Decimal, base: Decimal) -> f64 {
    (1000.0 * (high.to_f64() - low.to_f64()) / base.to_f64()).ceil() / 10.0
}

/// Names what is not covered and, for whole features, where.
pub(crate) fn missed(network: &Network, coverage: &Coverage) -> String {
    let (instance, uncovered) = (network.instance(), coverage.uncovered());
    let start = counted_with_verb(uncovered.len(), noun(network));
    match instance.rule().closed() {
        Rule::Ends if instance.has_needs() => {
            format!("{start} not covered often enough: {}", network.labels(uncovered))
        }
        Rule::Ends if instance.has_capacities() => {
            format!("{start} not served: {}", network.labels(uncovered))
        }
        Rule::Ends => format!("{start} not covered: {}", network.labels(uncovered)),
        Rule::Unsplit => {
            format!("{start} not within one {}: {}", shape(instance), network.labels(uncovered))
        }
        Rule::Whole if let Some(along) = instance.along() => {
            let named = |own: &Stretch| {
                let [from, to] = [(own.from, false), (own.to, true)]
                    .map(|(ticks, is_up)| amount(instance, along.graph().decimal(ticks), is_up));
                format!(
                    "\n  {} is missed from {from} to {to}",
                    network.labels(&[SegmentId::new(along.graph().original(own.link) as usize)])
                )
            };
            let mut stretches = coverage
                .stretches()
                .iter()
                .filter(|own| along.graph().original(own.link) == own.link);
            let places: String = stretches.by_ref().take(NAMED_GAPS).map(named).collect();
            let more = Some(stretches.count())
                .filter(|&more| more > 0)
                .map(|more| format!("\n  and {} more", grouped(more)));
            format!("{start} not wholly covered:{places}{}", more.unwrap_or_default())
        }
        Rule::Whole => {
            let place = |(&figure, &gap)| {
                let [x, y] = network.rough_position(gap);
                format!("\n  {} has a gap at ({x}, {y})", network.labels(&[figure]))
            };
            let places: String =
                uncovered.iter().zip(coverage.gaps()).take(NAMED_GAPS).map(place).collect();
            let more = uncovered.len().checked_sub(NAMED_GAPS).filter(|&more| more > 0);
            let more = more.map(|more| format!("\n  and {} more", grouped(more)));
            format!("{start} not wholly covered:{places}{}", more.unwrap_or_default())
        }
    }
}

/// What was asked, but for the goal.
pub(crate) fn question(network: &Network) -> Vec<String> {
    let instance = network.instance();
    let rule = match instance.rule().closed() {
        Rule::Ends => "",
        Rule::Unsplit => " to cover unsplit",
        Rule::Whole if instance.counts_shares() => " to cover in part",
        Rule::Whole => " to cover whole",
    };
    let mut problem = vec![counted(instance.segments().len(), noun(network)) + rule];
    problem.extend(
        (network.skipped() > 0).then(|| format!("{} more skipped", grouped(network.skipped()))),
    );
    problem.extend(match network.problem().least {
        Some(_) => Some(format!("least {}", size_name(network))),
        None if !instance.types().is_empty() => {
            Some(format!("{} of device", counted(instance.types().len(), "type")))
        }
        None => size(network).map(|size| match &network.problem().reach {
            Some(column) => format!("{size} or as {column} says"),
            None => size,
        }),
    });
    problem.extend(instance.turns().then(|| "either way up".to_owned()));
    problem.extend(instance.has_needs().then(|| format!("{} times", times(network))));
    problem.extend(network.problem().capacity.as_ref().map(|own| match own.parse::<Decimal>() {
        Ok(all) => format!("capacity {}", grouped(all)),
        Err(_) => format!("capacity as {own} says"),
    }));
    problem.extend(
        instance
            .sites()
            .map(|sites| format!("{} to choose from", counted(sites.len(), placed(network)))),
    );
    problem.extend(
        (!instance.existing().is_empty())
            .then(|| counted(instance.existing().len(), &format!("existing {}", shape(instance)))),
    );
    problem
}

/// The need, or the least and the most.
fn times(network: &Network) -> String {
    let instance = network.instance();
    match (instance.iter().map(|own| instance.need(own.0)).min().unwrap_or(1), instance.most_need())
    {
        (least, most) if least == most => most.to_string(),
        (least, most) => format!("{least} to {most}"),
    }
}

/// The bill of materials.
fn bill(summary: &Summary) -> String {
    let line = |own: &DeviceCount| {
        format!("{} of {} for {}", grouped(own.count), own.name, grouped(own.cost))
    };
    let lines: Vec<_> = summary.devices.iter().filter(|own| own.count > 0).map(line).collect();
    if lines.is_empty() { String::new() } else { format!("\ndevices: {}", lines.join("; ")) }
}

/// The size, as its flag takes it.
fn size(network: &Network) -> Option<String> {
    let side = network.side();
    match network.instance().shape().closed() {
        Shape::Table => network.problem().within.map(|distance| format!("within {distance}")),
        Shape::Along => Some(format!("along {}", distance(network))),
        Shape::Disc => side.radius().map(|radius| format!("radius {radius}")),
        _ if let Some(paper) = network.problem().paper => {
            Some(format!("{paper} at 1:{}", grouped(network.size())))
        }
        Shape::Square | Shape::Rectangle => Some(format!("side {side}")),
    }
}

/// How far a device reaches along the network, as its flag takes it.
fn distance(network: &Network) -> String {
    let given = network.problem().along.filter(|_| network.problem().least.is_none());
    given
        .map_or_else(|| format!("{}{}", network.size(), network.size_unit()), |own| own.to_string())
}

/// A length or a share of a weight, to six digits. A bound is rounded up, and all else down.
pub(crate) fn amount(instance: &Instance, value: Decimal, is_bound: bool) -> String {
    let place = value
        .magnitude()
        .filter(|_| instance.counts_parts() || instance.counts_shares())
        .map_or(value.last_place(), |own| (own - 5).min(0));
    let nearest = value.in_units(place).unwrap_or(0);
    let off = Decimal::new(nearest, place).cmp(&value);
    grouped(Decimal::new(
        nearest + i128::from(is_bound && off.is_lt()) - i128::from(!is_bound && off.is_gt()),
        place,
    ))
}

/// What it takes for something to count as covered.
pub(crate) fn rule(network: &Network) -> String {
    let (instance, noun) = (network.instance(), noun(network));
    let (shape, counted) = (
        shape(instance),
        if instance.goal().closed() == Goal::All && !instance.excuses_unreachable() {
            ""
        } else {
            " that counts"
        },
    );
    let devices = |one: &str| match &network.problem().times {
        Some(column) if instance.has_needs() && times(network).contains(' ') => {
            format!("as many {one}s as {column} says")
        }
        Some(_) if instance.has_needs() => format!("{} {one}s", times(network)),
        _ => format!("a {one}"),
    };
    let (device, shapes) = (devices("device"), devices(shape));
    let distance = || if instance.has_sizes() { "reach".to_owned() } else { distance(network) };
    let rule = match instance.rule().closed() {
        Rule::Whole if instance.along().is_some() && instance.goal().closed() != Goal::All => {
            format!(
                "the parts of links count that are within {} of {device}, along the network",
                distance()
            )
        }
        rule if instance.along().is_some() => {
            let what = if network.is_points() {
                "each"
            } else if rule == Rule::Ends {
                "an end of each"
            } else {
                "every point of each"
            };
            format!(
                "{what} {noun}{counted} is within {} of {device}, along the network",
                distance()
            )
        }
        _ if instance.reaches().is_some() => {
            let near = network.problem().within.filter(|_| !instance.has_sizes()).map_or(
                if instance.has_needs() { "within reach" } else { "that reaches it" }.to_owned(),
                |distance| format!("at {distance} or less"),
            );
            format!("each {noun}{counted} has {device} {near}, by the table")
        }
        _ if network.is_points() => format!("each point{counted} lies in {shapes}"),
        Rule::Whole if instance.counts_shares() => {
            format!("the parts of {noun}s count that lie in {shapes}")
        }
        Rule::Ends if instance.has_needs() => {
            format!("each link{counted} has an end in each of {shapes}")
        }
        Rule::Whole if instance.has_needs() => {
            format!("every point of each {noun} lies in {shapes}")
        }
        Rule::Ends => format!("an end of each link{counted} lies in {shapes}"),
        Rule::Unsplit => format!("all of each {noun} lies in one {shape}"),
        Rule::Whole => format!("all of each {noun} lies in the {shape}s"),
    };
    let margin =
        network.problem().margin.map(|margin| format!(", at least {margin} from the edge"));
    let zones = instance.zones().map_or("", |zones| match (zones.avoided(), zones.inside()) {
        (Some(_), Some(_)) => "; each new centre is in a zone to keep inside, and in none to avoid",
        (Some(_), None) => "; no new centre is in a zone to avoid",
        (None, _) => "; each new centre is in a zone to keep inside",
    });
    let load = network.problem().weight.clone().unwrap_or(format!("{noun}s"));
    let room = instance.has_capacities().then(|| {
        format!("; each goes to one device, and no device has more {load} than its capacity")
    });
    format!("rule: {rule}{}{}{zones}", margin.unwrap_or_default(), room.unwrap_or_default())
}

/// The whole features that are left out, because all sites together leave a gap in them.
pub(crate) fn excused(network: &Network, cover: &Cover) -> Option<String> {
    let instance = Some(network.instance())
        .filter(|own| own.excuses_unreachable() && own.rule().closed() != Rule::Ends)?;
    let verdict = segcover::verify(instance, cover, &Default::default()).ok()?;
    Some(verdict.coverage())
        .filter(|own| !own.uncovered().is_empty())
        .map(|own| missed(network, own))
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

/// Whether no size that the search tells apart lies between these two. Metres have five digits.
pub(crate) fn are_adjacent(network: &Network, low: Decimal, high: Decimal) -> bool {
    if network.instance().reaches().is_some() {
        return low == high;
    }
    let digits = match network.size_unit() {
        _ if network.problem().paper.is_some() => 5,
        _ if !network.instance().has_equal_shapes() => 6,
        "m" => 5,
        _ => 8,
    };
    let step = low.magnitude().map_or(0.0, |magnitude| 10_f64.powi(magnitude + 1 - digits));
    high.to_f64() - low.to_f64() <= 1.001 * step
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

/// The denominator of the first scale of the usual series that is no more detailed than the one that was searched for.
pub(crate) fn round_scale(network: &Network) -> Option<Decimal> {
    let scale = network.problem().paper.and(network.problem().least).map(|_| network.size())?;
    let series = [100, 125, 150, 200, 250, 300, 400, 500, 600, 750, 800, 1000];
    series
        .into_iter()
        .filter_map(|own| Some(Decimal::new(own, scale.magnitude()? - 2)))
        .find(|&own| own >= scale)
}

/// What is counted where a part counts for its share.
pub(crate) fn measure(network: &Network) -> Option<&'static str> {
    let instance =
        Some(network.instance()).filter(|own| own.counts_parts() || own.counts_shares())?;
    let dimension =
        instance.figures().and_then(|all| all.iter().map(|own| own.1.dimension()).max());
    Some(
        network
            .problem()
            .weight
            .as_ref()
            .map_or(["weight", "length", "area"][dimension.unwrap_or(1) as usize], |_| "weight"),
    )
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thousands_are_grouped_before_the_point() {
        assert_eq!(
            ["0", "999", "1000", "1234567.8901"].map(grouped),
            ["0", "999", "1,000", "1,234,567.8901"]
        );
    }
}
