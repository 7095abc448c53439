//! What there is to say of devices that fill up.

use anyhow::anyhow;
use segcover::{Cover, Fault, Holder, SegmentId, Shortage, Unreachable};
use segcover_core::{Message, Setting, message};
use segcover_io::Network;

use crate::{
    failure::Refuted,
    report::{counted, counted_with_verb, grouped, noun, placed},
};

/// Why a run has no plan. Only where none can exist is that a verdict.
pub(super) fn no_plan(network: &Network, shortage: &Shortage) -> anyhow::Error {
    let less = match network.instance().target() {
        Some(_) => message!("or give a lower {}", Setting::Target),
        None => message!("or serve a share with {}", Setting::Target.set("P%")),
    };
    let remedy = match shortage {
        Shortage::TooHeavy(_) => message!(
            "give a larger capacity, or split them in the input; {} serves the rest",
            Setting::Target.set("reachable")
        ),
        Shortage::NotFound => {
            return anyhow!(message!(
                "no plan was found, though none was ruled out\n  give a longer {}, add sites or capacity, {}",
                Setting::TimeLimit,
                less
            ));
        }
        _ => message!("add sites or capacity there, let devices reach farther, {}", less),
    };
    Refuted(message!("no plan exists: {}\n  {}", cause(network, shortage, placed(network)), remedy))
        .into()
}

/// Why no assignment to the devices of a cover is at hand.
pub(super) fn no_assignment(network: &Network, shortage: &Shortage) -> Message {
    match shortage {
        Shortage::NotFound => message!(
            "not shown: no assignment that fits was found, and none was ruled out\n  give one with {}",
            Setting::Assignment.set("FILE")
        ),
        _ => format!("no assignment fits: {}", cause(network, shortage, "device")).into(),
    }
}

fn cause(network: &Network, shortage: &Shortage, device: &str) -> String {
    match shortage {
        Shortage::TooHeavy(segments) => too_heavy(network, segments),
        Shortage::Crowded { segments, load, sites, room, .. } => format!(
            "{} a load of {}, and the {} within reach can serve {}: {}",
            counted(segments.len(), noun(network))
                + if segments.len() == 1 { " has" } else { " have" },
            grouped(load),
            counted(*sites, device),
            grouped(room),
            network.labels(segments)
        ),
        _ => format!(
            "there is room in all, but not if each {} goes whole to one device",
            noun(network)
        ),
    }
}

fn too_heavy(network: &Network, segments: &[SegmentId]) -> String {
    let heaviest = segments.iter().map(|&id| network.instance().weight(id)).max().unwrap_or(0);
    format!(
        "{} heavier than any device within reach can serve, with a load of up to {}: {}",
        counted_with_verb(segments.len(), noun(network)),
        grouped(network.instance().weight_value(heaviest)),
        network.labels(segments)
    )
}

/// Names what some device reaches and none has room for. Returns what no device reaches at all.
pub(super) fn split_unreachable(
    network: &Network,
    all: &Unreachable,
) -> (Option<Message>, Unreachable) {
    let far = Unreachable::new(&network.instance().without_capacities());
    let mut heavy = all.segments().to_vec();
    heavy.retain(|id| far.segments().binary_search(id).is_err());
    ((!heavy.is_empty()).then(|| too_heavy(network, &heavy).into()), far)
}

/// What is wrong with an assignment, in the user's names.
pub(super) fn wrong_assignment(network: &Network, cover: &Cover, fault: &Fault) -> Option<String> {
    let (instance, name) = (network.instance(), |holder| match holder {
        Holder::New(at) => format!("device {}", u64::from(at) + 1),
        Holder::Existing(at) => format!("existing device {}", u64::from(at) + 1),
    });
    Some(match *fault {
        Fault::OutOfReach(id) => {
            format!(
                "{} is assigned to {}, which does not reach it",
                network.labels(&[id]),
                name(cover.assignment()?[id.index()]?)
            )
        }
        Fault::Overloaded(holder, load) => format!(
            "{} has a load of {}, which is over its capacity of {}",
            name(holder),
            grouped(instance.weight_value(load)),
            grouped(instance.capacity_of(cover, holder)?)
        ),
        _ => return None,
    })
}
