//! What each device reaches of a network, in colours that tell neighbours apart.

use rustc_hash::{FxHashMap, FxHashSet};
use segcover_check::Checker;
use segcover_core::{Cover, Instance, Point, Spot, Stretch};

use crate::Holder;

/// None is near the colours of what is missed, or of existing devices.
const TINTS: [&str; 6] = ["#0072b2", "#882255", "#56b4e9", "#7a68ee", "#997700", "#332288"];
const EXISTING: &str = "#009e73";
const MISSED: &str = "#d55e00";
const IDLE: &str = "#aaaaaa";

/// A stretch of a network, with the nearest device that reaches it, if any does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reached {
    /// Its link is none that repeats another.
    pub stretch: Stretch,
    /// Existing devices come first.
    pub holder: Option<Holder>,
    /// As `#rrggbb`. What no device reaches is red if it should be reached, and otherwise grey.
    pub colour: &'static str,
}

impl Reached {
    /// All of the instance's network, if it has one, with the line of each stretch. With capacities, none has a device.
    pub fn all(instance: &Instance, cover: &Cover) -> Vec<(Self, Vec<Point>)> {
        let Some(graph) = instance.along().map(|along| along.graph()) else { return Vec::new() };
        let mut reached = Checker::new(instance).reached(cover);
        // The nearest device may be full, and then does not serve what it reaches.
        reached.iter_mut().filter(|_| instance.has_capacities()).for_each(|own| own.1 = None);
        let (mut meeting, mut neighbours) =
            (FxHashMap::<_, Vec<_>>::default(), FxHashMap::<_, FxHashSet<_>>::default());
        for (Stretch { link, from, to }, device) in
            reached.iter().filter_map(|own| Some((own.0, own.1?)))
        {
            for offset in [from, to] {
                let others =
                    meeting.entry(graph.normal(Spot { link, offset, leg: 0 })).or_default();
                others.iter().for_each(|&other: &usize| {
                    _ = neighbours.entry(device.max(other)).or_default().insert(device.min(other))
                });
                others.push(device);
            }
        }
        let mut tints: Vec<usize> = Vec::new();
        for device in 0..instance.existing().len() + cover.len() {
            let is_free = |tint: &usize| {
                neighbours
                    .get(&device)
                    .into_iter()
                    .flatten()
                    .all(|&other| tints.get(other) != Some(tint))
            };
            tints.push(
                (device..device + TINTS.len())
                    .map(|own| own % TINTS.len())
                    .find(is_free)
                    .unwrap_or(0),
            );
        }
        let coloured = |(stretch, device): (Stretch, Option<usize>)| {
            let holder = device.map(|own| Holder::counted(own, instance));
            let colour = match holder.zip(device) {
                Some((Holder::New(_), device)) => TINTS[tints[device]],
                Some((Holder::Existing(_), _)) => EXISTING,
                None if instance.counts_parts() => MISSED,
                None => IDLE,
            };
            (Self { stretch, holder, colour }, graph.path(stretch))
        };
        reached.into_iter().map(coloured).collect()
    }
}
