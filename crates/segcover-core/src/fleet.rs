//! Devices that differ or fill up, and demands that need several.

use crate::Decimal;

/// A type of device in a catalogue.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DeviceType {
    name: String,
    size: Decimal,
    cost: Decimal,
    capacity: Option<Decimal>,
}

impl DeviceType {
    /// `size` is its radius, its side or its distance, as the instance has it.
    pub fn new(name: impl Into<String>, size: Decimal, cost: Decimal) -> Self {
        Self { name: name.into(), size, cost, capacity: None }
    }

    /// It serves at most so much weight; see [`Instance::with_capacities`](crate::Instance::with_capacities).
    #[must_use]
    pub fn with_capacity(self, capacity: Decimal) -> Self {
        Self { capacity: Some(capacity), ..self }
    }

    /// The most weight that it serves, if there is a limit.
    pub fn capacity(&self) -> Option<Decimal> {
        self.capacity
    }

    /// What it is called.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// How far it reaches.
    pub fn size(&self) -> Decimal {
        self.size
    }

    /// What it costs, besides its site.
    pub fn cost(&self) -> Decimal {
        self.cost
    }
}

/// Each list is empty unless the instance has that rule.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Fleet {
    pub(crate) types: Vec<DeviceType>,
    pub(crate) site_sizes: Vec<Decimal>,
    pub(crate) existing_sizes: Vec<Decimal>,
    pub(crate) needs: Vec<u32>,
    /// Whether there is a second type, which is the first one turned.
    pub(crate) turns: bool,
    pub(crate) site_capacities: Option<Vec<Decimal>>,
    pub(crate) existing_capacities: Vec<Decimal>,
}
