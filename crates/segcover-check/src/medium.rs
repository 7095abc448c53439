//! Judging whatever is not the paper's problem: a table, a network, devices that differ, needs and capacities.
//!
//! A [`Medium`] says which devices reach what. Counting them and pricing them is the same for all.

mod along;
mod capacity;
mod certificate;
mod judge;
mod knapsack;
mod model;
mod shapes;
mod sweep;
mod table;
mod uncut;

use std::panic::{RefUnwindSafe, UnwindSafe};

use rayon::prelude::*;
use segcover_core::{Decimal, End, Instance, Point, Rect, SegmentId, SiteId, Spot, Stretch};

use crate::sets::Sets;

pub(crate) use judge::Judge;
use model::Columns;
pub use model::ModelFault;

/// One that stands, or one that could.
#[allow(missing_docs, reason = "only the solver sees it")]
#[derive(Clone, Copy, Debug, Default)]
pub struct Device {
    pub site: Option<SiteId>,
    pub kind: u32,
    pub spot: Spot,
    pub centre: Point,
    pub size: Option<Decimal>,
    pub cost: u64,
    /// The weight that it can serve, if the instance has capacities.
    pub room: Option<u64>,
}

/// A segment, or a stretch of a link, that the same devices reach throughout.
pub(crate) struct Part {
    pub(crate) stretch: Option<Stretch>,
    /// Each device's position, the end that it reaches, and how far that is.
    pub(crate) holders: Vec<(usize, End, f64)>,
}

/// What a certificate weighs.
#[derive(Clone, Copy)]
pub(crate) struct Item {
    pub(crate) segment: SegmentId,
    pub(crate) stretch: Option<Stretch>,
    pub(crate) mark: Option<Point>,
    pub(crate) weight: u64,
    /// The room that it takes of a device.
    pub(crate) load: u64,
}

/// What a device could carry of the items.
pub(crate) struct Offer {
    /// The position of one of those.
    pub(crate) item: usize,
    pub(crate) weight: u64,
    pub(crate) device: Device,
}

/// Finds the parts of a segment, or the one part that has every device which reaches some of a stretch.
pub(crate) type Parts<'a> = Box<dyn Fn(SegmentId, Option<Stretch>) -> Vec<Part> + Sync + 'a>;

/// Counts the devices that reach an item, or some of it.
pub(crate) type Held<'a> = Box<dyn Fn(&Item) -> usize + 'a>;

/// The bounds keep those of `Checker`, which holds one.
pub(crate) trait Medium: Send + Sync + UnwindSafe + RefUnwindSafe {
    /// Without capacities, it may leave out a device where as many earlier ones as any segment needs reach farther.
    fn parts<'a>(&'a self, devices: &'a [Device]) -> Parts<'a>;

    /// The same, where it only matters whether a part has the devices that it needs, and not which.
    fn parts_to_count<'a>(&'a self, devices: &'a [Device]) -> Parts<'a> {
        self.parts(devices)
    }

    fn held<'a>(&'a self, devices: &'a [Device]) -> Held<'a> {
        let parts = self.parts(devices);
        Box::new(move |item| {
            parts(item.segment, item.stretch)
                .iter()
                .map(|part| part.holders.len())
                .max()
                .unwrap_or(0)
        })
    }

    /// For each item, all devices that reach it, or some of it.
    fn holders(&self, items: &[Item], devices: &[Device]) -> Vec<Vec<usize>> {
        let parts = self.parts(devices);
        items
            .par_iter()
            .map(|item| {
                parts(item.segment, None)
                    .iter()
                    .flat_map(|part| &part.holders)
                    .map(|own| own.0)
                    .collect()
            })
            .collect()
    }

    /// Some items that a device of this type reaches from one place, and that no column has together at its cost.
    fn unlisted(&self, items: &[Item], device: &Device, columns: &Columns<'_>) -> Option<Vec<u32>>;

    /// For whole figures, which have no parts: the box around what each device reaches.
    fn reaches(&self, _: &[Device]) -> Option<Vec<Rect>> {
        None
    }

    /// No device carries more for its cost than one of these offers, and none serves two of the `sets`.
    /// `sites` has each type at each free site, unless devices may stand anywhere.
    fn offers(&self, items: &[Item], sites: Option<&[Device]>, sets: &mut Sets) -> Vec<Offer>;

    /// Devices that reach all that can be reached from wherever the zones allow.
    fn everywhere(&self) -> Option<Vec<Device>> {
        None
    }
}

/// A device of this type, which is still to be placed.
fn device(instance: &Instance, site: Option<SiteId>, kind: u32) -> Device {
    Device {
        site,
        kind,
        size: instance.device_size(site, kind),
        cost: instance.device_cost(site, kind),
        room: instance
            .has_capacities()
            .then(|| instance.room(instance.device_capacity(site, kind))),
        ..Device::default()
    }
}

/// The offer of a device that reaches the items at these positions, which it joins.
fn offer(
    device: Device,
    reached: impl Iterator<Item = usize>,
    items: &[Item],
    sets: &mut Sets,
) -> Option<Offer> {
    let mut reached = reached.peekable();
    let item = *reached.peek()?;
    let own = reached
        .inspect(|&other| sets.join(item, other))
        .map(|own| (items[own].weight, items[own].load));
    let weight = match device.room {
        Some(room) => knapsack::most(own.collect(), room),
        None => own.map(|own| own.0).sum(),
    };
    Some(Offer { item, weight, device })
}
