//! From groups to bounds.
//!
//! A full cover pays for each group at no better than that group's best rate.
//!
//! A partial cover of cost *c* carries at most *c* times the best rate of all in certificate
//! weight. The most worth that fits into so much weight is a fractional knapsack.

use rayon::slice::ParallelSliceMut;
use segcover_core::{Goal, Instance};

use crate::{
    Weighted,
    groups::{Group, Rate},
};

/// What a certificate proves, in the instance's units of cost and weight.
#[derive(Clone, Debug)]
pub struct Proof {
    least_cost: u64,
    /// The sum over groups, which bounds every cover that misses no weighted segment.
    full_cost: u64,
    rate: Rate,
    /// The worth of the segments without certificate weight, which a cover may get for nothing.
    free_worth: u64,
    /// Certificate weight and worth of the others, the most worth for its weight first.
    items: Vec<(u64, u64)>,
}

impl Proof {
    pub(crate) fn new(instance: &Instance, weighted: &[Weighted], groups: &[Group]) -> Self {
        // A group that no site reaches has no cover at all, so leaving it out is safe.
        let costs = groups
            .iter()
            .filter(|group| group.rate.weight > 0)
            .map(|group| price(group.weight, group.rate));
        let full_cost = costs.fold(0, u64::saturating_add);
        let mut items: Vec<_> = weighted.iter().map(|item| (item.weight, item.worth)).collect();
        items.par_sort_unstable_by(|a, b| times(a.0, b.1).cmp(&times(b.0, a.1)));
        let mut proof = Self {
            least_cost: 0,
            full_cost,
            rate: groups.iter().map(|group| group.rate).fold(Rate::NOTHING, Rate::max),
            free_worth: instance.total_weight() - items.iter().map(|item| item.1).sum::<u64>(),
            items,
        };
        proof.least_cost = match instance.goal() {
            Goal::All => full_cost,
            _ => instance.target().map_or(0, |target| proof.least_cost_to_cover(target)),
        };
        proof
    }

    /// No cover that meets the goal costs less. Under a budget that is 0.
    pub fn least_cost(&self) -> u64 {
        self.least_cost
    }

    /// No cover that reaches `weight` costs less.
    pub fn least_cost_to_cover(&self, weight: u64) -> u64 {
        if self.rate.weight == 0 {
            return 0;
        }
        let (mut missing, mut carried) = (weight.saturating_sub(self.free_worth), 0);
        let mut needs_all = true;
        for &(item_weight, worth) in &self.items {
            needs_all &= missing >= worth && worth > 0;
            let taken = missing.min(worth);
            carried += times(item_weight, taken).div_ceil(worth.max(1).into()) as u64;
            missing -= taken;
        }
        price(carried, self.rate).max(if needs_all { self.full_cost } else { 0 })
    }

    /// No cover of at most this `cost` covers more weight.
    pub fn most_weight_within(&self, cost: u64) -> u64 {
        let mut room =
            times(cost, self.rate.weight).checked_div(self.rate.cost.into()).unwrap_or(u128::MAX);
        let mut covered = self.free_worth;
        for &(weight, worth) in &self.items {
            let taken = room.min(weight.into());
            covered += (taken * u128::from(worth) / u128::from(weight)) as u64;
            room -= taken;
        }
        covered
    }
}

fn times(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

/// The least cost that buys `weight` at `rate`.
fn price(weight: u64, rate: Rate) -> u64 {
    times(weight, rate.cost).div_ceil(rate.weight.into()).try_into().unwrap_or(u64::MAX)
}
