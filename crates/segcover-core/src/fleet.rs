//! Devices that differ, and demands that need several.

use crate::Decimal;

/// A type of device in a catalogue.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DeviceType {
    name: String,
    size: Decimal,
    cost: Decimal,
}

impl DeviceType {
    /// `size` is its radius, its side or its distance, as the instance has it.
    pub fn new(name: impl Into<String>, size: Decimal, cost: Decimal) -> Self {
        Self { name: name.into(), size, cost }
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
}
