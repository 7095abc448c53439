//! The words and the figures of a summary.

mod question;
mod result;

use std::fmt::Display;

use segcover::{Cover, Coverage, Decimal, Instance, SegmentId, Stretch};
use segcover_core::closed::{Goal, Rule, Shape};
use segcover_io::Network;

pub(crate) use question::{question, rule};
pub(crate) use result::{beyond_certificate, closing, describe, ratio};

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

/// The whole features that are left out, because all sites together leave a gap in them.
pub(crate) fn excused(network: &Network, cover: &Cover) -> Option<String> {
    let instance = Some(network.instance())
        .filter(|own| own.excuses_unreachable() && own.rule().closed() != Rule::Ends)?;
    let verdict = segcover::verify(instance, cover, &Default::default()).ok()?;
    Some(verdict.coverage())
        .filter(|own| !own.uncovered().is_empty())
        .map(|own| missed(network, own))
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
