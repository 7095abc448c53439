//! Types of device, sizes of their own, and needs.

use super::Instance;
use crate::{
    Decimal, DeviceType, Error, Footprint, Point, Rule, SegmentId, SiteId, amounts::Amounts,
    fleet::Fleet, footprint::SIZE_RATIO,
};

impl Instance {
    /// Each device is of one of these types. It costs what its type does, and its site if that has a cost.
    /// A site takes one device at most.
    ///
    /// # Errors
    /// If a size is not positive or a cost is negative; if a shape is larger than the footprint, or less than a
    /// thousandth of it; or if conflicts are forbidden, or figures may not be split. With a capacity, as [`Self::with_capacities`].
    pub fn with_types(mut self, types: Vec<DeviceType>) -> Result<Self, Error> {
        if types.is_empty() && self.turns() {
            return Ok(self);
        }
        self.require_sizes(types.iter().map(DeviceType::size))?;
        let width = self.footprint.size().width();
        let is_off = |&size: &Decimal| {
            !(width / SIZE_RATIO..=width).contains(&self.footprint_at(Some(size)).size().width())
        };
        if let Some(size) =
            types.iter().map(DeviceType::size).find(is_off).filter(|_| self.has_shapes())
        {
            return Err(Error::TypeSize(size));
        }
        let own = |site| {
            if self.has_costs() {
                self.cost_value(self.cost(SiteId::new(site)))
            } else {
                Decimal::ZERO
            }
        };
        let costs: Vec<_> = (0..self.site_count()).map(own).collect();
        if !types.is_empty() {
            self.fleet.types = types;
            return self.priced(&costs)?.with_capacities_checked();
        }
        Ok(self)
    }

    /// Gives each site its own radius, side or distance. A type of device reaches no farther there.
    ///
    /// # Errors
    /// If a size is not positive, there is not one for each site, or conflicts are forbidden.
    pub fn with_site_sizes(mut self, sizes: Vec<Decimal>) -> Result<Self, Error> {
        self.require_sizes(sizes.iter().copied())?;
        self.fleet.site_sizes = counted(sizes, self.site_count())?;
        Ok(self)
    }

    /// The same for the existing devices, which keep their centres.
    ///
    /// # Errors
    /// As [`Self::with_site_sizes`].
    pub fn with_existing_sizes(mut self, sizes: Vec<Decimal>) -> Result<Self, Error> {
        self.require_sizes(sizes.iter().copied())?;
        self.fleet.existing_sizes = counted(sizes, self.existing.len())?;
        if self.has_shapes() {
            for at in 0..self.existing.len() {
                self.existing[at] = self
                    .footprint_at(self.existing_size(at))
                    .square_around(self.existing[at].centre());
            }
        }
        Ok(self)
    }

    /// Says how many devices, at different sites, each segment needs. Existing ones count.
    ///
    /// # Errors
    /// If a need is 0, there is not one for each segment, or one is above 1 and there are no sites.
    pub fn with_needs(mut self, needs: Vec<u32>) -> Result<Self, Error> {
        if let Some(index) = needs.iter().position(|&need| need == 0) {
            return Err(Error::NoNeed(SegmentId::new(index)));
        }
        self.fleet.needs = counted(needs, self.segments.len())?;
        self.fleet.needs.truncate(if self.most_need() > 1 { usize::MAX } else { 0 });
        if self.has_needs() {
            self.require_plain_rule()?;
            self.sites.as_ref().ok_or(Error::BackupNeedsSites)?;
        }
        self.with_capacities_checked()
    }

    /// The problem of equal shapes of such a size, placed anywhere. Existing ones shrink to it, or are left out.
    #[doc(hidden)]
    #[must_use]
    pub fn of_one_size(&self, size: Option<Decimal>) -> Self {
        let footprint = self.footprint_at(size);
        let kept = self.existing.iter().filter(|own| {
            own.width() >= footprint.size().width() && own.height() >= footprint.size().height()
        });
        let existing = kept.map(|own| footprint.square_around(own.centre())).collect();
        Self {
            footprint,
            existing,
            sites: None,
            costs: None,
            fleet: Fleet::default(),
            excuses_unreachable: false,
            ..self.clone()
        }
    }

    fn require_plain_rule(&self) -> Result<(), Error> {
        if self.turns() {
            return Err(Error::NotTurnable);
        }
        let rule = self
            .conflict_free
            .then_some("conflict-free sites")
            .or((self.rule == Rule::Unsplit).then_some("unsplit features"));
        rule.map_or(Ok(()), |rule| Err(Error::NeedsOneSize(rule)))
    }

    fn require_sizes(&self, mut sizes: impl Iterator<Item = Decimal>) -> Result<(), Error> {
        self.require_plain_rule()?;
        sizes.try_for_each(|size| match self.has_shapes() {
            true => self.footprint.with_size(size).map(drop),
            false => (size > Decimal::ZERO).then_some(()).ok_or(Error::SideNotPositive(size)),
        })
    }

    /// The number of sites, which is 0 if devices may stand anywhere.
    pub fn site_count(&self) -> usize {
        self.sites().map_or(0, <[Point]>::len)
    }

    /// The costs of the sites, and then those of the types, share one unit.
    pub(super) fn priced(self, sites: &[Decimal]) -> Result<Self, Error> {
        let all: Vec<_> = counted(sites.to_vec(), self.site_count())?
            .into_iter()
            .chain(self.fleet.types.iter().map(DeviceType::cost))
            .collect();
        Ok(Self { costs: Some(Amounts::new(&all, all.len())?), ..self })
    }

    /// Only the types keep their costs.
    pub(super) fn at_new_sites(self, sites: Vec<Point>) -> Self {
        let (before, has_types) = (self.site_count(), !self.fleet.types.is_empty());
        let moved = |own: Amounts| Amounts {
            units: [&vec![0; sites.len()], &own.units[before..]].concat(),
            ..own
        };
        let costs = self.costs.filter(|_| has_types).map(moved);
        Self {
            sites: Some(sites),
            costs,
            fleet: Fleet { site_sizes: Vec::new(), site_capacities: None, ..self.fleet },
            ..self
        }
    }

    /// The types of device. There are none if all are alike.
    pub fn types(&self) -> &[DeviceType] {
        &self.fleet.types
    }

    /// Whether some device has a type, or a size of its own.
    pub fn has_sizes(&self) -> bool {
        !(self.fleet.types.is_empty()
            && self.fleet.site_sizes.is_empty()
            && self.fleet.existing_sizes.is_empty())
    }

    /// Whether some segment needs more than one device.
    pub fn has_needs(&self) -> bool {
        !self.fleet.needs.is_empty()
    }

    /// Whether this is the paper's problem: equal shapes that never fill up, of which one is enough.
    pub fn has_equal_shapes(&self) -> bool {
        self.has_shapes()
            && !self.has_sizes()
            && !self.has_needs()
            && !self.has_capacities()
            && !self.turns()
    }

    /// The number of devices that a segment needs.
    #[inline]
    pub fn need(&self, segment: SegmentId) -> u32 {
        self.fleet.needs.get(segment.index()).copied().unwrap_or(1)
    }

    /// The greatest of those.
    pub fn most_need(&self) -> u32 {
        self.fleet.needs.iter().copied().max().unwrap_or(1)
    }

    /// Whether a site takes one device at most, new or existing.
    #[doc(hidden)]
    pub fn has_exclusive_sites(&self) -> bool {
        self.has_needs() || !self.fleet.types.is_empty() || self.has_capacities()
    }

    /// The sites that can take a new device, as far as the zones allow. With types, needs or capacities, one that has an existing device cannot.
    pub fn free_sites(&self) -> Vec<SiteId> {
        fn free<T: Ord + Copy>(sites: &[T], mut taken: Vec<T>) -> Vec<SiteId> {
            taken.sort_unstable();
            (0..sites.len())
                .filter(|&site| taken.binary_search(&sites[site]).is_err())
                .map(SiteId::new)
                .collect()
        }
        let all: Vec<_> = (0..self.site_count()).map(SiteId::new).collect();
        let mut sites = match (self.reaches(), self.along()) {
            _ if !self.has_exclusive_sites() => all,
            (Some(reaches), _) => free(&all, reaches.existing().to_vec()),
            (_, Some(along)) => free(along.sites().unwrap_or_default(), along.existing().to_vec()),
            (None, None) => free(
                self.sites().unwrap_or_default(),
                self.existing.iter().map(|own| own.centre()).collect(),
            ),
        };
        sites.retain(|&site| self.allows_site(site));
        sites
    }

    /// The positions of the types, or only 0 if there are none. Shapes that turn have 0 and 1.
    pub fn type_numbers(&self) -> std::ops::Range<u32> {
        0..self.fleet.types.len().max(1 + usize::from(self.turns())) as u32
    }

    /// The size of a device of the type at this position, unless it has the instance's own.
    pub fn device_size(&self, site: Option<SiteId>, kind: u32) -> Option<Decimal> {
        let own = site.and_then(|site| self.fleet.site_sizes.get(site.index())).copied();
        own.into_iter().chain(self.fleet.types.get(kind as usize).map(DeviceType::size)).min()
    }

    /// The footprint of a shape of such a size, on the instance's grid.
    pub(crate) fn footprint_at(&self, size: Option<Decimal>) -> Footprint {
        size.and_then(|size| self.footprint.with_size(size).ok()).unwrap_or(self.footprint)
    }

    /// Its cost, in units.
    pub fn device_cost(&self, site: Option<SiteId>, kind: u32) -> u64 {
        let of_type = self
            .costs
            .as_ref()
            .and_then(|costs| costs.units.get(self.site_count() + kind as usize));
        site.map(|site| self.cost(site))
            .into_iter()
            .chain(of_type.copied())
            .reduce(|a, b| a + b)
            .unwrap_or(1)
    }

    /// The size of the existing device at this position, unless it has the instance's own.
    pub fn existing_size(&self, index: usize) -> Option<Decimal> {
        self.fleet.existing_sizes.get(index).copied()
    }
}

pub(super) fn counted<T>(values: Vec<T>, expected: usize) -> Result<Vec<T>, Error> {
    let given = values.len();
    if given == expected { Ok(values) } else { Err(Error::Count { given, expected }) }
}
