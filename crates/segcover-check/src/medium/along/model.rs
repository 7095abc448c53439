//! What devices on a network reach of the rows of a model.

use rayon::prelude::*;
use segcover_core::Stretch;

use super::{Columns, Device, Item, Labels, Network, events};
use crate::medium::model::transposed;

impl<'a> Network<'a> {
    /// What each item reaches with so much, unless some item is a stretch with a length.
    fn labels_of(&self, items: &[Item], reach: u64) -> Option<Labels<'a>> {
        let (places, mut labels) = (
            items.iter().map(|own| self.places(own)).collect::<Option<Vec<_>>>()?,
            Labels::new(self.along.graph()),
        );
        places.iter().enumerate().for_each(|(id, own)| labels.add(id, own, reach, usize::MAX));
        Some(labels)
    }

    pub(super) fn all_holders(&self, items: &[Item], devices: &[Device]) -> Vec<Vec<usize>> {
        let (graph, farthest) =
            (self.along.graph(), devices.iter().map(|own| self.reach(own)).max().unwrap_or(0));
        // A model has far fewer rows than there are sites, so the ways are followed from the rows if they can be.
        if let Some(labels) = self.labels_of(items, farthest) {
            let reached = |own: &Device| {
                Vec::from_iter(
                    labels
                        .at(own.spot)
                        .into_iter()
                        .filter(|item| item.1 >= farthest - self.reach(own))
                        .map(|item| item.0),
                )
            };
            let reached: Vec<_> = devices.par_iter().map(reached).collect();
            return transposed(reached.into_iter().zip(0..), items.len());
        }
        let mut labels = Labels::new(graph);
        devices
            .iter()
            .enumerate()
            .for_each(|(id, own)| labels.add(id, &[own.spot], self.reach(own), usize::MAX));
        let of_item = |item: &Item| {
            let mut ids = Vec::from_iter(
                self.places(item)
                    .into_iter()
                    .flatten()
                    .flat_map(|spot| labels.at(spot))
                    .map(|own| own.0),
            );
            for Stretch { link, from, to } in
                item.stretch.into_iter().filter(|own| own.from < own.to)
            {
                for number in graph.edges_of(graph.original(link)) {
                    let start = graph.edges()[number as usize].start;
                    ids.extend(
                        labels
                            .on(number)
                            .iter()
                            .filter(|own| start + own.from < to && from < start + own.to)
                            .map(|own| own.id),
                    );
                }
            }
            ids.sort_unstable();
            ids.dedup();
            ids
        };
        items.par_iter().map(of_item).collect()
    }

    /// A device reaches most where the reach of an item is about to end. Stretches with a length count as unlisted.
    pub(super) fn unlisted_anywhere(
        &self,
        items: &[Item],
        device: &Device,
        columns: &Columns<'_>,
    ) -> Option<Vec<u32>> {
        let Some(labels) = self.labels_of(items, self.reach(device)) else {
            return Some((0..items.len() as u32).collect());
        };
        Vec::from_iter(self.open_stretches()).into_par_iter().find_map_first(|open| {
            let (mut held, mut has_grown) = (Vec::new(), false);
            for (_, is_end, item) in events(&labels, 0, open) {
                if !is_end {
                    held.push(item as u32);
                } else if has_grown && !columns.allow(&held, device.cost) {
                    return Some(held);
                } else if let Some(at) = held.iter().position(|&own| own == item as u32) {
                    held.swap_remove(at);
                }
                has_grown = !is_end;
            }
            None
        })
    }
}
