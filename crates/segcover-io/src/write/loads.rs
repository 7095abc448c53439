//! What a plan says of devices that fill up.

use segcover_core::{Decimal, Holder};

use super::{
    cells::{Cell, Column, LOAD_COLUMNS, columns},
    plan::Plan,
};
use crate::stored::StoredAssignment;

impl Plan<'_> {
    fn has_loads(&self) -> bool {
        self.network().instance().has_capacities()
    }

    /// The weight that the device at this position serves, if devices have capacities.
    pub(super) fn load(&self, index: usize) -> Option<Decimal> {
        let units =
            self.has_loads().then(|| self.assignment().weight_on(Holder::New(index as u32)));
        units.map(|own| self.network().instance().weight_value(own))
    }

    pub(super) fn capacity(&self, index: usize) -> Option<Decimal> {
        self.network().instance().capacity_of(self.cover(), Holder::New(index as u32))
    }

    pub(super) fn load_columns(&self) -> Vec<Column> {
        columns(if self.has_loads() { &LOAD_COLUMNS } else { &[] })
    }

    pub(super) fn load_cells(&self, index: usize) -> Vec<Cell<'static>> {
        let cells =
            |load| vec![Cell::Real(load), self.capacity(index).map_or(Cell::Missing, Cell::Real)];
        self.load(index).map(cells).unwrap_or_default()
    }

    pub(super) fn stored_assignment(&self) -> StoredAssignment {
        let links = self.network().links();
        let number =
            |position| match links.segment(position).and_then(|id| self.assignment().holder(id)) {
                Some((Holder::New(own), _)) => i64::from(own) + 1,
                Some((Holder::Existing(own), _)) => -i64::from(own) - 1,
                None => 0,
            };
        (0..if self.has_loads() { links.len() } else { 0 }).map(number).collect()
    }
}
