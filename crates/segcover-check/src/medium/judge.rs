//! What a cover costs and covers, in any medium.

use rayon::prelude::*;
use segcover_core::{Cover, End, Holder, Instance, Rect, Rule, SegmentId, SiteId, Stretch};

use super::{Device, Medium, Part, Parts, along, device, shapes, table, uncut};
use crate::{Coverage, Fault};

pub(crate) struct Judge<'a> {
    pub(super) instance: &'a Instance,
    pub(super) medium: Box<dyn Medium + 'a>,
    pub(super) existing: Vec<Device>,
}

impl std::fmt::Debug for Judge<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Judge").finish_non_exhaustive()
    }
}

impl<'a> Judge<'a> {
    /// `None` for the paper's problem.
    pub(crate) fn new(instance: &'a Instance) -> Option<Self> {
        (!instance.has_equal_shapes()).then(|| Self::of_any(instance))
    }

    pub(crate) fn of_any(instance: &'a Instance) -> Self {
        let medium: Box<dyn Medium> = match (instance.reaches(), instance.along()) {
            (Some(reaches), _) => Box::new(table::Listed { instance, reaches }),
            (_, Some(along)) => Box::new(along::Network { instance, along }),

            (None, None) if instance.rule() == Rule::Unsplit => {
                Box::new(uncut::Uncut(shapes::Shapes { instance }))
            }
            (None, None) => Box::new(shapes::Shapes { instance }),
        };
        let existing = |(index, square): (usize, &Rect)| Device {
            site: instance.reaches().map(|reaches| reaches.existing()[index]),
            spot: instance.along().map(|along| along.existing()[index]).unwrap_or_default(),
            centre: square.centre(),
            size: instance.existing_size(index),
            kind: instance.turn_of(*square),
            room: instance.has_capacities().then(|| {
                instance
                    .room(instance.capacity_of(&Cover::default(), Holder::Existing(index as u32)))
            }),
            ..Device::default()
        };
        Self {
            instance,
            medium,
            existing: instance.existing().iter().enumerate().map(existing).collect(),
        }
    }

    fn at_site(&self, site: SiteId, kind: u32) -> Option<Device> {
        let (centre, spots) = (
            *self.instance.sites()?.get(site.index())?,
            self.instance.along().and_then(|along| along.sites()),
        );
        Some(Device {
            centre,
            spot: spots.map(|spots| spots[site.index()]).unwrap_or_default(),
            ..device(self.instance, Some(site), kind)
        })
    }

    /// The existing devices, and then those of `cover`.
    pub(super) fn devices(&self, cover: &Cover) -> Result<Vec<Device>, Fault> {
        let (instance, mut devices) = (self.instance, self.existing.clone());
        let mut is_free = vec![false; instance.site_count()];
        instance.free_sites().into_iter().for_each(|site| is_free[site.index()] = true);
        let identified = instance.has_shapes().then(|| cover.identified(instance, |_| None));
        let identified = identified.transpose().map_err(Fault::NotASite)?;
        let cover = identified.as_ref().unwrap_or(cover);
        for (index, square) in cover.squares().iter().enumerate() {
            let (site, kind) = cover.device(index);
            let placed = match (instance.sites(), instance.along()) {
                (Some(_), _) => site.and_then(|site| self.at_site(site, kind)),
                (None, Some(along)) => {
                    let spot = cover
                        .spots()
                        .map(|spots| spots[index])
                        .filter(|&spot| along.graph().has(spot));
                    spot.map(|spot| Device { spot, ..device(instance, None, kind) })
                }
                (None, None) => {
                    Some(Device { centre: square.centre(), ..device(instance, None, kind) })
                }
            };
            let placed = placed.ok_or(Fault::NotASite(index))?;
            if !instance.type_numbers().contains(&kind)
                || instance.has_shapes() && !instance.footprint_for(placed.size, kind).fits(*square)
            {
                return Err(Fault::WrongSize(index));
            } else if !self.is_allowed(&placed) {
                return Err(Fault::Forbidden(index));
            } else if instance.has_exclusive_sites()
                && placed.site.is_some_and(|site| !std::mem::take(&mut is_free[site.index()]))
            {
                return Err(Fault::SiteTaken(index));
            }
            devices.push(placed);
        }
        Ok(devices)
    }

    fn is_allowed(&self, device: &Device) -> bool {
        match self.instance.along().filter(|_| device.site.is_none()) {
            Some(_) => self.instance.allows_spot(device.spot),
            None => self.instance.zones().is_none_or(|zones| zones.allows(device.centre)),
        }
    }

    /// Each type at each free site or, if there are no sites, each type.
    pub(crate) fn offered(&self) -> Vec<Device> {
        let (instance, kinds) = (self.instance, self.instance.type_numbers());
        let each_type = |site| kinds.clone().filter_map(move |kind| self.at_site(site, kind));
        match instance.sites() {
            Some(_) => instance.free_sites().into_iter().flat_map(each_type).collect(),
            None => kinds.clone().map(|kind| device(instance, None, kind)).collect(),
        }
    }

    pub(crate) fn costs(&self, cover: &Cover) -> Result<Vec<u64>, Fault> {
        Ok(self.devices(cover)?[self.existing.len()..].iter().map(|device| device.cost).collect())
    }

    pub(super) fn each_segment<T: Send>(
        &self,
        parts: Parts<'_>,
        judge: impl Fn(SegmentId, Vec<Part>) -> T + Sync,
    ) -> Vec<T> {
        let ids = (0..self.instance.segments().len()).into_par_iter();
        ids.map(SegmentId::new).map(|id| judge(id, parts(id, None))).collect()
    }

    pub(super) fn worth(&self, id: SegmentId, stretch: Option<Stretch>) -> u64 {
        stretch.map_or(self.instance.weight(id), |stretch| self.instance.weight_of(stretch))
    }

    pub(crate) fn coverage(&self, cover: &Cover) -> Result<Coverage, Fault> {
        let devices = self.devices(cover)?;
        if self.instance.has_capacities() {
            self.served(cover, &devices)
        } else {
            Ok(self.coverage_by(&devices))
        }
    }

    fn coverage_by(&self, devices: &[Device]) -> Coverage {
        let cost = devices.iter().map(|device| device.cost).fold(0, u64::saturating_add);
        if let Some(reaches) = self.medium.reaches(devices) {
            return Coverage::of_figures(self.instance, cost, reaches);
        }
        let missed = self.each_segment(self.medium.parts_to_count(devices), |id, parts| {
            let short =
                parts.iter().filter(|part| part.holders.len() < self.instance.need(id) as usize);
            short.map(|part| part.stretch).collect::<Vec<_>>()
        });
        let (mut uncovered, mut stretches, mut lost) = (Vec::new(), Vec::<Stretch>::new(), 0);
        for (index, own) in missed.into_iter().enumerate().filter(|own| !own.1.is_empty()) {
            uncovered.push(SegmentId::new(index));
            lost +=
                own.iter().map(|&stretch| self.worth(SegmentId::new(index), stretch)).sum::<u64>();
            for stretch in own.into_iter().flatten() {
                match stretches.last_mut() {
                    Some(last) if (last.link, last.to) == (stretch.link, stretch.from) => {
                        last.to = stretch.to
                    }
                    _ => stretches.push(stretch),
                }
            }
        }
        Coverage::of_weight(self.instance, cost, self.instance.total_weight() - lost, uncovered)
            .with_stretches(stretches)
    }

    /// The farthest-reaching types at each free site, or wherever it has to stand.
    pub(crate) fn everywhere(&self) -> Option<Vec<Device>> {
        let at_site =
            |site| self.instance.widest_types().filter_map(move |kind| self.at_site(site, kind));
        let at_sites = |_| self.instance.free_sites().into_iter().flat_map(at_site).collect();
        self.instance.sites().map(at_sites).or_else(|| self.medium.everywhere())
    }

    /// The existing devices, and those. `None` if all can be reached.
    fn all_devices(&self) -> Option<Vec<Device>> {
        let is_free = self.instance.has_shapes()
            && self.instance.sites().is_none()
            && self.instance.zones().is_none();
        (!is_free).then(|| Some([self.existing.clone(), self.everywhere()?].concat()))?
    }

    /// What is covered with a device wherever one may stand.
    pub(crate) fn utmost(&self) -> Coverage {
        let all =
            || Coverage::of_weight(self.instance, 0, self.instance.total_weight(), Vec::new());
        let reached = self.all_devices().map_or_else(all, |devices| self.coverage_by(&devices));
        if self.instance.has_capacities() { self.servable(&reached) } else { reached }
    }

    /// How many devices can reach the worst-served part of a segment, up to its need.
    pub(crate) fn most_devices(&self, segments: &[SegmentId]) -> Vec<usize> {
        let devices = self.all_devices().unwrap_or_default();
        if let Some(gaps) =
            self.medium.reaches(&devices).map(|own| crate::whole::gaps(self.instance, own))
        {
            let at_gap = |&segment: &SegmentId| {
                let mark = gaps.iter().find(|own| own.0 == segment).map(|own| own.1);
                let found = shapes::Shapes { instance: self.instance }
                    .surely_at(&devices, mark.unwrap_or_default());
                found.min(self.instance.need(segment) as usize - 1)
            };
            return segments.iter().map(at_gap).collect();
        }
        let parts = self.medium.parts_to_count(&devices);
        segments
            .iter()
            .map(|&id| parts(id, None).iter().map(|part| part.holders.len()).min().unwrap_or(0))
            .collect()
    }

    /// The weight that each start of `cover` adds, from that with no device.
    pub(crate) fn gains(&self, cover: &Cover) -> Result<Vec<u64>, Fault> {
        if self.instance.has_capacities() {
            return self.assigned_gains(cover);
        }
        let own = self.each_segment(self.medium.parts(&self.devices(cover)?), |id, parts| {
            let gain = |mut part: Part| {
                part.holders.sort_unstable_by_key(|holder| holder.0);
                let last = part.holders.get(self.instance.need(id) as usize - 1)?.0;
                Some(((last + 1).saturating_sub(self.existing.len()), self.worth(id, part.stretch)))
            };
            parts.into_iter().filter_map(gain).collect::<Vec<_>>()
        });
        let mut gains = vec![0; cover.len() + 1];
        own.into_iter().flatten().for_each(|(count, weight)| gains[count] += weight);
        Ok(gains)
    }

    /// For each segment, the devices that it relies on, by their positions after the existing ones.
    pub(crate) fn holders(&self, cover: &Cover) -> Result<Vec<Vec<(usize, End)>>, Fault> {
        if self.instance.has_capacities() {
            return Ok(self
                .assigned(cover, &self.devices(cover)?)?
                .into_iter()
                .map(Vec::from_iter)
                .collect());
        }
        Ok(self.each_segment(self.medium.parts(&self.devices(cover)?), |id, parts| {
            let mut all = Vec::new();
            for holder in
                parts.into_iter().flat_map(|part| self.nearest(part, self.instance.need(id)))
            {
                all.extend(
                    all.iter().all(|own: &(usize, End)| own.0 != holder.0).then_some(holder),
                );
            }
            all
        }))
    }

    /// Existing devices come first.
    fn nearest(&self, mut part: Part, count: u32) -> impl Iterator<Item = (usize, End)> + use<> {
        let is_new = |device: usize| device >= self.existing.len();
        part.holders.sort_by(|a, b| is_new(a.0).cmp(&is_new(b.0)).then(a.2.total_cmp(&b.2)));
        part.holders.into_iter().take(count as usize).map(|own| (own.0, own.1))
    }

    /// All of a network in stretches, each with its nearest device unless it has too few.
    pub(crate) fn reached(&self, cover: &Cover) -> Result<Vec<(Stretch, Option<usize>)>, Fault> {
        let Some(along) = self.instance.along() else { return Ok(Vec::new()) };
        let mut reached = Vec::<(Stretch, Option<usize>)>::new();
        for part in
            (along::Network { instance: self.instance, along }).all_parts(&self.devices(cover)?)
        {
            let stretch = part.stretch.unwrap_or_default();
            let is_short = self.instance.counts_parts()
                && part.holders.len()
                    < self.instance.need(SegmentId::new(stretch.link as usize)) as usize;
            let device = self.nearest(part, 1).next().filter(|_| !is_short).map(|own| own.0);
            match reached.last_mut() {
                Some((last, own)) if last.link == stretch.link && *own == device => {
                    last.to = stretch.to
                }
                _ => reached.push((stretch, device)),
            }
        }
        Ok(reached)
    }
}
