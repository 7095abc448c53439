//! Devices that fill up: a cover is judged by its own assignment.

use rayon::prelude::*;
use segcover_core::{Cover, End, Holder, SegmentId};

use super::{Device, Judge, Offer};
use crate::{Coverage, Fault};

impl Judge<'_> {
    pub(crate) fn pairs(&self, cover: &Cover) -> Result<Vec<Vec<(u32, f64)>>, Fault> {
        Ok(self.each_segment(self.medium.parts(&self.devices(cover)?), |_, parts| {
            parts.iter().flat_map(|part| &part.holders).map(|own| (own.0 as u32, own.2)).collect()
        }))
    }

    /// The position of each segment's device, and the end that this reaches.
    pub(super) fn assigned(
        &self,
        cover: &Cover,
        devices: &[Device],
    ) -> Result<Vec<Option<(usize, End)>>, Fault> {
        let holders = cover.assignment().filter(|own| own.len() == self.instance.segments().len());
        let holders = holders.ok_or(Fault::Unassigned)?;
        let reached = self.each_segment(self.medium.parts(devices), |id, parts| {
            let reach = |holder: Holder| {
                let mut all = parts.iter().flat_map(|part| &part.holders);
                let found = all.find(|own| Some(own.0) == holder.position(self.instance));
                found.map(|own| (own.0, own.1)).ok_or(Fault::OutOfReach(id))
            };
            holders[id.index()].map(reach).transpose()
        });
        reached.into_iter().collect()
    }

    /// The weight on each device, and the segments that have none.
    fn loads(
        &self,
        cover: &Cover,
        devices: &[Device],
    ) -> Result<(Vec<u64>, Vec<SegmentId>), Fault> {
        let (mut loads, mut unserved) = (vec![0; devices.len()], Vec::new());
        for ((id, _), own) in self.instance.iter().zip(self.assigned(cover, devices)?) {
            match own {
                Some((device, _)) => loads[device] += self.instance.weight(id),
                None => unserved.push(id),
            }
        }
        match (0..devices.len()).find(|&at| devices[at].room.is_some_and(|room| loads[at] > room)) {
            Some(at) => Err(Fault::Overloaded(Holder::counted(at, self.instance), loads[at])),
            None => Ok((loads, unserved)),
        }
    }

    pub(super) fn served(&self, cover: &Cover, devices: &[Device]) -> Result<Coverage, Fault> {
        let (loads, unserved) = self.loads(cover, devices)?;
        let cost = devices.iter().map(|device| device.cost).fold(0, u64::saturating_add);
        Ok(Coverage::of_weight(self.instance, cost, loads.iter().sum(), unserved))
    }

    pub(super) fn assigned_gains(&self, cover: &Cover) -> Result<Vec<u64>, Fault> {
        let (loads, _) = self.loads(cover, &self.devices(cover)?)?;
        let (existing, new) = loads.split_at(self.existing.len());
        Ok([&[existing.iter().sum()], new].concat())
    }

    /// What is left of all that is `reached`, without the segments that are too heavy for each device that reaches them.
    pub(super) fn servable(&self, reached: &Coverage) -> Coverage {
        let (instance, devices) = (self.instance, [self.existing.clone(), self.offered()].concat());
        let least = devices.iter().filter_map(|own| own.room).min().unwrap_or(u64::MAX);
        let mut lost: Vec<_> =
            instance.iter().map(|own| own.0).filter(|&id| instance.weight(id) > least).collect();
        if !lost.is_empty() {
            let parts = self.medium.parts(&devices);
            let is_too_heavy = |&id: &SegmentId| {
                parts(id, None)
                    .iter()
                    .flat_map(|part| &part.holders)
                    .all(|own| devices[own.0].room < Some(instance.weight(id)))
            };
            lost = lost.into_par_iter().filter(is_too_heavy).collect();
        }
        lost.extend(reached.uncovered());
        lost.sort_unstable();
        lost.dedup();
        let weight =
            instance.total_weight() - lost.iter().map(|&id| instance.weight(id)).sum::<u64>();
        Coverage::of_weight(instance, 0, weight, lost)
    }
}

/// A site takes one type. So its offers become the steps from one to the next along their upper hull, of which
/// each is a worse buy than the one before. Those of a site must be next to each other.
pub(super) fn in_steps(offers: Vec<Offer>) -> Vec<Offer> {
    let mut steps = Vec::new();
    for own in offers.chunk_by(|a, b| {
        a.device.site.is_some() && a.device.site == b.device.site && a.device.kind < b.device.kind
    }) {
        let (mut cost, mut weight) = (0, 0);
        let step = |to: &Offer, cost: u64, weight: u64| {
            (u128::from(to.weight - weight), u128::from(to.device.cost.saturating_sub(cost)))
        };
        while let Some(next) = own.iter().filter(|to| to.weight > weight).max_by(|a, b| {
            let [a, b] = [a, b].map(|to| step(to, cost, weight));
            (a.0 * b.1).cmp(&(b.0 * a.1))
        }) {
            let device = Device { cost: next.device.cost.saturating_sub(cost), ..next.device };
            steps.push(Offer { item: next.item, weight: next.weight - weight, device });
            (cost, weight) = (cost.max(next.device.cost), next.weight);
        }
    }
    steps
}
