//! What a dual proves about a budget or a target.
#![allow(missing_docs, missing_debug_implementations, reason = "only `raw` shows these")]

use super::dual::Dual;
use crate::{Quota, Table};

/// A cover of cost c carries at most c times the scale, and the excess, in dual weight. The most row
/// weight that fits into so much is a fractional knapsack.
#[derive(Clone, Debug)]
pub struct Knapsack {
    pub dual: Dual,
    /// The dual weight that it takes to cover each row, and its own weight, the best bargain first.
    items: Vec<(u64, u64)>,
}

impl Knapsack {
    pub fn of(dual: Dual, table: &Table) -> Self {
        Self::new(dual, table.needs().iter().copied().zip(table.weights().iter().copied()))
    }

    /// Each of `rows` is a need and a weight.
    pub fn new(dual: Dual, rows: impl Iterator<Item = (u32, u64)>) -> Self {
        let item = |(&packed, (need, own)): (&u64, (u32, u64))| (packed * u64::from(need), own);
        let mut items: Vec<_> =
            dual.weights.iter().zip(rows).map(item).filter(|item| item.1 > 0).collect();
        items.sort_unstable_by(|a, b| times(a.0, b.1).cmp(&times(b.0, a.1)));
        Self { dual, items }
    }

    /// The least dual weight beyond the excess that a cover of this much weight carries, if there is so much.
    pub(crate) fn least_carried(&self, mut weight: u64) -> Option<u64> {
        let mut carried = 0_u64;
        for &(packed, own) in &self.items {
            let taken = weight.min(own);
            carried += times(packed, taken).div_ceil(own.into()) as u64;
            weight -= taken;
        }
        (weight == 0).then_some(carried.saturating_sub(self.dual.excess))
    }

    fn most_weight(&self, cost: u64) -> u64 {
        let mut room = cost.saturating_mul(self.dual.scale).saturating_add(self.dual.excess);
        let take = |&(packed, own): &(u64, u64)| {
            let taken = room.min(packed);
            room -= taken;
            times(taken, own).checked_div(packed.into()).map_or(own, |share| share as u64)
        };
        self.items.iter().map(take).sum()
    }

    pub fn bound(&self, quota: Quota) -> u64 {
        match quota {
            Quota::Budget(budget) => self.most_weight(budget),
            Quota::Target(_) => self.strength(quota).div_ceil(self.dual.scale),
        }
    }

    /// A key that is greater for stronger bounds.
    pub fn strength(&self, quota: Quota) -> u64 {
        match quota {
            Quota::Budget(budget) => u64::MAX - self.most_weight(budget),
            Quota::Target(target) => self.least_carried(target).unwrap_or(0),
        }
    }
}

fn times(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}
