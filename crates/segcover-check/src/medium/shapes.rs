//! Squares or discs that differ in size, or of which several are needed.

use rayon::prelude::*;
use segcover_core::{End, Instance, Point, Rect, Segment, Size};

use super::{
    Columns, Device, Held, Item, Medium, Offer, Part, Parts, device, offer,
    sweep::{self, Way},
};
use crate::{
    MARK_DISTANCE, Weighted, cells::Cells, groups, holds, mixed::Mixed, sets::Sets, zoned,
};

/// The lists of so many sites are in memory at once.
const BATCH: usize = 4096;

pub(super) struct Shapes<'a> {
    pub(super) instance: &'a Instance,
}

impl Shapes<'_> {
    pub(super) fn reach(&self, device: &Device) -> Rect {
        let footprint = self.instance.footprint_for(device.size, device.kind);
        footprint.reach_of(footprint.square_around(device.centre))
    }

    /// The reach as a certificate must count it, whose marks are only near their figures.
    pub(super) fn loose_reach(&self, device: &Device) -> Rect {
        let is_rounded =
            self.instance.figures().is_some() && self.instance.footprint().radius().is_some();
        Rect::grown(self.reach(device), if is_rounded { MARK_DISTANCE } else { 0 })
    }

    fn segment(&self, item: &Item) -> Segment {
        item.mark.map_or(self.instance.segments()[item.segment.index()], Segment::point)
    }

    /// Up to so many of the devices that hold an end, each with its nearer one.
    fn holding(&self, reaches: &Mixed, segment: Segment, enough: usize) -> Vec<(usize, End, f64)> {
        let (footprint, [first, second]) = (self.instance.footprint(), segment.ends());
        let holding =
            |end: Point| reaches.around(end).filter(move |own| holds(footprint, own.0, end));
        let others = holding(second).filter(|own| !holds(footprint, own.0, first));
        let nearer = |(reach, at): (Rect, usize)| {
            let [one, other] = [first, second].map(|end| {
                let [x, y] =
                    [end.x - reach.centre().x, end.y - reach.centre().y].map(|own| own as f64);
                if holds(footprint, reach, end) { x.hypot(y) } else { f64::INFINITY }
            });
            (at, if other < one { End::Second } else { End::First }, one.min(other))
        };
        holding(first).chain(others).take(enough).map(nearer).collect()
    }

    /// Zones are not heeded, which can only ask more of the columns.
    pub(super) fn sweep(
        &self,
        ways: &[Way<'_>],
        device: &Device,
        columns: &Columns<'_>,
    ) -> Option<Vec<u32>> {
        let footprint = self.instance.footprint_for(device.size, device.kind);
        sweep::unlisted(ways, footprint.reach(), footprint.radius().is_some(), device.cost, columns)
    }

    /// How many hold all that is near a place in a gap.
    pub(super) fn surely_at(&self, devices: &[Device], gap: Point) -> usize {
        let holds_well = |own: &&Device| {
            holds(self.instance.footprint(), Rect::grown(self.reach(own), -MARK_DISTANCE), gap)
        };
        devices.iter().filter(holds_well).count()
    }

    fn parts_up_to<'a>(&'a self, devices: &[Device], enough: usize) -> Parts<'a> {
        let reaches = Mixed::new(devices.par_iter().map(|own| self.reach(own)).collect());
        Box::new(move |id, _| {
            let holders = self.holding(&reaches, self.instance.segments()[id.index()], enough);
            vec![Part { stretch: None, holders }]
        })
    }

    fn at_sites(&self, items: &[Item], sites: &[Device], sets: &mut Sets) -> Vec<Offer> {
        let footprint = self.instance.footprint();
        let ends =
            Cells::new(footprint.reach(), items.iter().flat_map(|item| self.segment(item).ends()));
        let reached = |site: &Device| {
            let reach = self.loose_reach(site);
            let held = ends.inside(reach).filter(|own| holds(footprint, reach, own.0));
            let is_first = |end: usize| {
                end.is_multiple_of(2)
                    || !holds(footprint, reach, self.segment(&items[end / 2]).ends()[0])
            };
            held.filter(|own| is_first(own.1)).map(|own| own.1 / 2).collect::<Vec<_>>()
        };
        let mut offers = Vec::new();
        for batch in sites.chunks(BATCH) {
            let lists: Vec<_> = batch.par_iter().map(reached).collect();
            offers.extend(
                batch
                    .iter()
                    .zip(lists)
                    .filter_map(|(&site, own)| offer(site, own.into_iter(), items, sets)),
            );
        }
        offers
    }

    /// The heaviest of each type in each group. It is not told where that stands.
    fn anywhere(&self, items: &[Item], sets: &mut Sets) -> Vec<Offer> {
        let weighted =
            |item: &Item| Weighted { segment: self.segment(item), weight: item.weight, worth: 0 };
        let weighted: Vec<_> = items.iter().map(weighted).collect();
        let shaped = |kind| {
            let own = device(self.instance, None, kind);
            let reach = self.loose_reach(&own);
            let radius = self.instance.footprint().radius().map(|_| reach.width() / 2);
            Some((own, Size::new(reach.width(), reach.height())?, radius))
        };
        let types: Vec<_> = self.instance.type_numbers().filter_map(shaped).collect();
        let most = |side: fn(Size) -> i64| types.iter().map(|own| side(own.1)).max();
        let Some(size) =
            most(Size::width).zip(most(Size::height)).and_then(|own| Size::new(own.0, own.1))
        else {
            return Vec::new();
        };
        let radius = types.iter().filter_map(|own| own.2).max();
        *sets = groups::join(&weighted, size, radius, self.instance.zones());
        let of_group = |item: usize, group: &[Weighted]| {
            let of_type = |&(device, size, radius): &(Device, _, _)| Offer {
                item,
                weight: groups::heaviest(group, size, radius, self.instance.zones()),
                device: Device { centre: group[0].segment.left(), ..device },
            };
            types.iter().map(of_type).collect::<Vec<_>>()
        };
        groups::each(&weighted, sets, of_group).into_iter().flatten().collect()
    }
}

impl Medium for Shapes<'_> {
    fn parts<'a>(&'a self, devices: &'a [Device]) -> Parts<'a> {
        self.parts_up_to(devices, usize::MAX)
    }

    fn parts_to_count<'a>(&'a self, devices: &'a [Device]) -> Parts<'a> {
        self.parts_up_to(devices, self.instance.most_need() as usize)
    }

    fn held<'a>(&'a self, devices: &'a [Device]) -> Held<'a> {
        let reaches = Mixed::new(devices.iter().map(|own| self.loose_reach(own)).collect());
        Box::new(move |item| self.holding(&reaches, self.segment(item), usize::MAX).len())
    }

    fn unlisted(&self, items: &[Item], device: &Device, columns: &Columns<'_>) -> Option<Vec<u32>> {
        let ends: Vec<_> = items.iter().map(|own| self.segment(own).ends()).collect();
        let ways = ends.iter().zip(0..).flat_map(|(own, row)| {
            own.chunks(1)
                .take(if own[0] == own[1] { 1 } else { 2 })
                .map(move |points| Way { row, points })
        });
        self.sweep(&Vec::from_iter(ways), device, columns)
    }

    fn reaches(&self, devices: &[Device]) -> Option<Vec<Rect>> {
        self.instance.figures().map(|_| devices.iter().map(|own| self.reach(own)).collect())
    }

    fn everywhere(&self) -> Option<Vec<Device>> {
        let of_type = |kind| {
            let (own, footprint) =
                (device(self.instance, None, kind), self.instance.footprint_of(None, kind));
            Some(Vec::from_iter(
                zoned::places_for_all(self.instance, footprint)?
                    .into_iter()
                    .map(|centre| Device { centre, ..own }),
            ))
        };
        self.instance
            .widest_types()
            .map(of_type)
            .collect::<Option<Vec<_>>>()
            .map(|all| all.concat())
    }

    fn offers(&self, items: &[Item], sites: Option<&[Device]>, sets: &mut Sets) -> Vec<Offer> {
        match sites {
            Some(sites) => self.at_sites(items, sites, sets),
            None => self.anywhere(items, sets),
        }
    }
}
