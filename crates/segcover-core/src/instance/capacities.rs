//! Devices that fill up.

use super::{Instance, devices::counted, exponent};
use crate::{Cover, Decimal, DeviceType, Error, Holder, Rule, SiteId, fleet::Fleet};

impl Instance {
    /// Each segment goes to one device that reaches it, and the device at each site serves at most so much weight. A type
    /// that has a smaller capacity keeps that. A site takes one device at most, and a cover needs an
    /// [assignment](Cover::with_assignment).
    ///
    /// # Errors
    /// If a capacity is negative, or there is not one for each site; if there are no sites; or with whole figures,
    /// needs or conflict-free sites.
    pub fn with_capacities(mut self, capacities: Vec<Decimal>) -> Result<Self, Error> {
        self.sites.as_ref().ok_or(Error::CapacityNeedsSites)?;
        self.fleet.site_capacities = Some(counted(capacities, self.site_count())?);
        self.with_capacities_checked()
    }

    /// The same for the existing devices, which otherwise have no limit.
    ///
    /// # Errors
    /// As [`Self::with_capacities`].
    pub fn with_existing_capacities(mut self, capacities: Vec<Decimal>) -> Result<Self, Error> {
        self.fleet.existing_capacities = counted(capacities, self.existing.len())?;
        self.with_capacities_checked()
    }

    pub(super) fn with_capacities_checked(self) -> Result<Self, Error> {
        let Fleet { types, site_capacities, existing_capacities, .. } = &self.fleet;
        let own = site_capacities.iter().flatten().chain(existing_capacities).copied();
        let least =
            own.chain(types.iter().filter_map(DeviceType::capacity)).min().unwrap_or_default();
        match () {
            () if !self.has_capacities() => Ok(self),
            () if least < Decimal::ZERO => Err(Error::Negative(least)),
            () if self.rule != Rule::Ends => Err(Error::NotWithCapacity("whole coverage")),
            () if self.turns() => Err(Error::NotTurnable),
            () if self.has_needs() => Err(Error::NotWithCapacity("backup")),
            () if self.conflict_free => Err(Error::NotWithCapacity("conflict-free sites")),
            () if self.sites.is_none() => Err(Error::CapacityNeedsSites),
            () => Ok(self),
        }
    }

    /// The same problem, where no device fills up.
    #[doc(hidden)]
    #[must_use]
    pub fn without_capacities(&self) -> Self {
        let types = self
            .fleet
            .types
            .iter()
            .map(|own| DeviceType::new(own.name(), own.size(), own.cost()))
            .collect();
        let fleet = Fleet {
            types,
            site_capacities: None,
            existing_capacities: Vec::new(),
            ..self.fleet.clone()
        };
        Self { fleet, ..self.clone() }
    }

    /// Whether some device has a capacity.
    pub fn has_capacities(&self) -> bool {
        let Fleet { types, site_capacities, existing_capacities, .. } = &self.fleet;
        site_capacities.is_some()
            || !existing_capacities.is_empty()
            || types.iter().any(|own| own.capacity().is_some())
    }

    /// The capacity of a device of the type at this position, if it has one.
    pub fn device_capacity(&self, site: Option<SiteId>, kind: u32) -> Option<Decimal> {
        let own =
            site.and_then(|site| self.fleet.site_capacities.as_ref()?.get(site.index())).copied();
        own.into_iter()
            .chain(self.fleet.types.get(kind as usize).and_then(DeviceType::capacity))
            .min()
    }

    /// That of an existing device, or of one of `cover`.
    pub fn capacity_of(&self, cover: &Cover, holder: Holder) -> Option<Decimal> {
        match holder {
            Holder::Existing(at) => self.fleet.existing_capacities.get(at as usize).copied(),
            Holder::New(at) => {
                let (site, kind) = cover.device(at as usize);
                self.device_capacity(site, kind)
            }
        }
    }

    /// The most units of weight that fit into a capacity.
    #[doc(hidden)]
    pub fn room(&self, capacity: Option<Decimal>) -> u64 {
        // No weights add up to this.
        let ample = 10_i128.pow(16);
        let nearest = capacity
            .and_then(|own| own.in_units(exponent(self.weights.as_ref())))
            .unwrap_or(ample)
            .min(ample) as u64;
        nearest - u64::from(capacity.is_some_and(|own| self.weight_value(nearest) > own))
    }
}
