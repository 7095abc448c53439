//! What was asked, in words.

use segcover::Decimal;
use segcover_core::closed::{Goal, Rule, Shape};
use segcover_io::Network;

use super::{counted, grouped, noun, placed, shape, size_name};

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

/// The size, as its flag takes it.
pub(super) fn size(network: &Network) -> Option<String> {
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
