//! A table says which site reaches which segment.

use segcover_core::{Decimal, End, Instance, Reaches};

use super::{Columns, Device, Item, Medium, Offer, Part, Parts, offer};
use crate::sets::Sets;

pub(super) struct Listed<'a> {
    pub(super) instance: &'a Instance,
    pub(super) reaches: &'a Reaches,
}

impl Listed<'_> {
    fn limit(&self, device: &Device) -> f64 {
        device.size.or(self.reaches.limit()).map_or(f64::INFINITY, Decimal::to_f64)
    }
}

impl Medium for Listed<'_> {
    fn parts<'a>(&'a self, devices: &'a [Device]) -> Parts<'a> {
        let mut at_sites = vec![Vec::new(); self.reaches.site_count()];
        for (index, device) in devices.iter().enumerate() {
            device
                .site
                .iter()
                .for_each(|site| at_sites[site.index()].push((index, self.limit(device))));
        }
        Box::new(move |segment, _| {
            let holders = self.reaches.pairs_of(segment).flat_map(|(site, distance)| {
                at_sites[site.index()]
                    .iter()
                    .filter(move |own| distance <= own.1)
                    .map(move |own| (own.0, End::First, distance))
            });
            vec![Part { stretch: None, holders: holders.collect() }]
        })
    }

    /// No device stands anywhere but at a site.
    fn unlisted(&self, _: &[Item], _: &Device, _: &Columns<'_>) -> Option<Vec<u32>> {
        None
    }

    fn offers(&self, items: &[Item], sites: Option<&[Device]>, sets: &mut Sets) -> Vec<Offer> {
        let sites = sites.unwrap_or_default();
        let farthest = sites.iter().map(|device| self.limit(device)).fold(0.0, f64::max);
        let mut near = vec![Vec::new(); self.instance.site_count()];
        for (index, item) in items.iter().enumerate() {
            let pairs = self.reaches.pairs_of(item.segment).filter(|pair| pair.1 <= farthest);
            pairs.for_each(|(site, distance)| near[site.index()].push((index, distance)));
        }
        let of_device = |device: &Device| {
            let limit = self.limit(device);
            offer(
                *device,
                near[device.site?.index()].iter().filter(|own| own.1 <= limit).map(|own| own.0),
                items,
                sets,
            )
        };
        sites.iter().filter_map(of_device).collect()
    }
}
