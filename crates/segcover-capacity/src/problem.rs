//! The question, and an answer to it.

use std::ops::Range;

use segcover_table::{Error, Quota, Table, Tally};

/// No column.
pub(crate) const NONE: u32 = u32::MAX;

/// A table with a capacity for each column. The weight of a row is the room that it takes.
#[derive(Clone, Debug)]
pub struct Problem {
    pub(crate) table: Table,
    capacities: Vec<u64>,
    /// For each column, the first one at its site.
    sites: Vec<u32>,
    /// So many of the first columns are always open.
    pub(crate) existing: u32,
}

impl Problem {
    /// Gives each column its capacity. The needs of `table` are not heeded.
    ///
    /// # Errors
    /// If there is not one capacity for each column.
    pub fn new(table: &Table, capacities: Vec<u64>) -> Result<Self, Error> {
        match (capacities.len(), table.column_count()) {
            (given, expected) if given != expected => Err(Error::count(given, expected)),
            _ => Ok(Self::unchecked(table, capacities)),
        }
    }

    #[doc(hidden)]
    pub fn unchecked(table: &Table, mut capacities: Vec<u64>) -> Self {
        let loads = table.weights();
        let fitting = |(rows, capacity): (&[u32], &mut u64)| {
            let rows: Vec<_> =
                rows.iter().copied().filter(|&row| loads[row as usize] <= *capacity).collect();
            // Room that no set of rows can fill would only weaken the bound.
            let own = || rows.iter().map(|&row| loads[row as usize]);
            let grain = own().fold(0, num_integer::gcd).max(1);
            *capacity = (*capacity / grain * grain).min(own().sum());
            rows
        };
        let by_column = table.by_column().iter().zip(&mut capacities).map(fitting).collect();
        let table = Table::from_columns(by_column, table.costs().to_vec(), loads.to_vec());
        Self { sites: (0..capacities.len() as u32).collect(), table, capacities, existing: 0 }
    }

    /// Puts each column at the site of the one before, where `shares_site` says so. A site takes one column.
    #[must_use]
    pub fn with_sites(mut self, shares_site: impl Fn(usize) -> bool) -> Self {
        for column in (1..self.sites.len()).filter(|&own| shares_site(own)) {
            self.sites[column] = self.sites[column - 1];
        }
        self
    }

    /// The first columns are in every plan. They must cost nothing, and have sites of their own.
    #[doc(hidden)]
    #[must_use]
    pub fn with_existing(self, count: usize) -> Self {
        Self { existing: count.min(self.sites.len()) as u32, ..self }
    }

    /// The table, without the pairs of a row and a column that is too small for it.
    pub fn table(&self) -> &Table {
        &self.table
    }

    /// The part of a column's capacity that its rows could fill.
    ///
    /// # Panics
    /// If there is no such column.
    #[inline]
    pub fn capacity(&self, column: u32) -> u64 {
        self.capacities[column as usize]
    }

    #[inline]
    pub(crate) fn load(&self, row: u32) -> u64 {
        self.table.weights()[row as usize]
    }

    #[inline]
    pub(crate) fn site(&self, column: u32) -> usize {
        self.sites[column as usize] as usize
    }

    /// The columns of each site.
    pub(crate) fn sites(&self) -> impl Iterator<Item = Range<u32>> {
        self.sites.chunk_by(u32::eq).map(|own| own[0]..own[0] + own.len() as u32)
    }

    pub(crate) fn rows(&self) -> Range<u32> {
        0..self.table.row_count() as u32
    }

    pub(crate) fn columns(&self) -> Range<u32> {
        0..self.sites.len() as u32
    }

    pub(crate) fn total_load(&self) -> u64 {
        self.table.weights().iter().sum()
    }
}

/// Some columns, and the one that serves each row.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Plan {
    pub(crate) columns: Vec<u32>,
    pub(crate) holders: Vec<u32>,
    pub(crate) tally: Tally,
}

impl Plan {
    /// The open columns, in order.
    pub fn columns(&self) -> &[u32] {
        &self.columns
    }

    /// The column that serves a row, if one does.
    pub fn holder(&self, row: u32) -> Option<u32> {
        self.holders.get(row as usize).copied().filter(|&own| own != NONE)
    }

    /// The cost of the columns, and the weight that they serve.
    pub fn tally(&self) -> Tally {
        self.tally
    }
}

/// What a plan has to do to be better than the best so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Aim {
    pub(crate) cost: u64,
    /// The weight to serve, unless every row has to be.
    pub(crate) weight: Option<u64>,
}

impl Aim {
    /// `None` if nothing can be better.
    pub(crate) fn beyond(best: Option<&Plan>, quota: Option<Quota>) -> Option<Self> {
        let cheaper = best.map_or(Some(u64::MAX), |own| own.tally.cost.checked_sub(1));
        Some(match quota {
            None => Self { cost: cheaper?, weight: None },
            Some(Quota::Target(weight)) => Self { cost: cheaper?, weight: Some(weight) },
            Some(Quota::Budget(cost)) => {
                Self { cost, weight: Some(best.map_or(0, |own| own.tally.weight + 1)) }
            }
        })
    }

    pub(crate) fn admits(self, tally: Tally, serves_all: bool) -> bool {
        tally.cost <= self.cost && self.weight.map_or(serves_all, |weight| tally.weight >= weight)
    }
}
