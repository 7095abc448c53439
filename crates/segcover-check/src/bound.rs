//! From groups to bounds.
//!
//! A full cover pays for each group at no better than that group's best rate.
//!
//! A partial cover of cost *c* carries at most *c* times the best rate of all in certificate
//! weight. The most worth that fits into so much weight is a fractional knapsack.
//!
//! With needs, a weight counts once for each device that is needed, and sites are bought one by one, the best first.

use rayon::slice::ParallelSliceMut;
use segcover_core::{Instance, closed};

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
    /// Whether some weighted segment is out of every site's reach.
    has_stranded: bool,
    target: Option<u64>,
    rate: Rate,
    /// As in a group, for all of them.
    once: Vec<Rate>,
    /// The worth of the segments without certificate weight, which a cover may get for nothing.
    free_worth: u64,
    /// Certificate weight and worth of the others, the most worth for its weight first. Each entry
    /// has the sums up to and including its segment.
    sums: Vec<(u64, u64)>,
    /// Whether each of them has some worth.
    are_all_needed: bool,
}

impl Proof {
    pub(crate) fn new(instance: &Instance, weighted: &[Weighted], groups: &[Group]) -> Self {
        // A group that no site reaches has no cover at all, so leaving it out is safe.
        let costs = groups
            .iter()
            .filter(|group| group.rate.weight > 0)
            .map(|group| price_among(group.weight, &group.once, group.rate));
        let full_cost = costs.fold(0, u64::saturating_add);
        let mut sums: Vec<_> = weighted.iter().map(|item| (item.weight, item.worth)).collect();
        sums.par_sort_unstable_by(|a, b| times(a.0, b.1).cmp(&times(b.0, a.1)));
        let mut total = (0, 0);
        for item in &mut sums {
            total = (total.0 + item.0, total.1 + item.1);
            *item = total;
        }
        let mut once: Vec<_> = groups.iter().flat_map(|group| &group.once).copied().collect();
        once.par_sort_by(|a, b| b.compare(*a));
        let mut proof = Self {
            least_cost: 0,
            full_cost,
            has_stranded: groups.iter().any(|group| group.rate.weight == 0),
            target: instance.target(),
            rate: groups.iter().map(|group| group.rate).fold(Rate::NOTHING, Rate::max),
            once,
            free_worth: instance.total_weight() - total.1,
            sums,
            are_all_needed: weighted.iter().all(|item| item.worth > 0),
        };
        proof.least_cost = match instance.goal().closed() {
            closed::Goal::All => full_cost,
            closed::Goal::Budget(_) => 0,
            closed::Goal::Target(_) => proof.least_cost_to_cover(instance.target().unwrap_or(0)),
        };
        proof
    }

    /// No cover that meets the goal costs less. Under a budget that is 0.
    pub fn least_cost(&self) -> u64 {
        self.least_cost
    }

    /// Whether no cover of at most this `cost` reaches the target or, without one, covers everything.
    pub fn rules_out(&self, cost: u64) -> bool {
        match self.target {
            Some(target) => self.least_cost > cost || self.most_weight_within(cost) < target,
            None => self.has_stranded || self.full_cost > cost,
        }
    }

    /// No cover that reaches `weight` costs less.
    pub fn least_cost_to_cover(&self, weight: u64) -> u64 {
        if self.rate.weight == 0 {
            return 0;
        }
        let missing = weight.saturating_sub(self.free_worth);
        let (whole, next) = self.split(|&(_, worth)| worth < missing);
        let part = next.map_or(0, |(weight, worth)| {
            times(weight, missing - whole.1).div_ceil(worth.max(1).into()) as u64
        });
        let needs_all = self.are_all_needed && self.sums.last().is_none_or(|all| missing >= all.1);
        price_among(whole.0 + part, &self.once, self.rate).max(if needs_all {
            self.full_cost
        } else {
            0
        })
    }

    /// No cover of at most this `cost` covers more weight.
    pub fn most_weight_within(&self, cost: u64) -> u64 {
        let buys = |cost, rate: Rate| {
            times(cost, rate.weight).checked_div(rate.cost.into()).unwrap_or(u128::MAX)
        };
        let (mut room, mut left) =
            (if self.once.is_empty() { buys(cost, self.rate) } else { 0 }, cost);
        for &rate in &self.once {
            room += buys(left, rate).min(rate.weight.into());
            left = left.saturating_sub(rate.cost);
        }
        let (whole, next) = self.split(|&(weight, _)| u128::from(weight) <= room);
        let part = next.map_or(0, |(weight, worth)| {
            (times(room as u64 - whole.0, worth) / u128::from(weight)) as u64
        });
        self.free_worth + whole.1 + part
    }

    /// The last of the sums that `fits`, and the weight and the worth of the segment after it.
    fn split(&self, fits: impl Fn(&(u64, u64)) -> bool) -> ((u64, u64), Option<(u64, u64)>) {
        let count = self.sums.partition_point(fits);
        let whole = self.sums[..count].last().copied().unwrap_or_default();
        (whole, self.sums.get(count).map(|next| (next.0 - whole.0, next.1 - whole.1)))
    }
}

fn times(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

/// The least cost that buys `weight` at `rate`.
fn price(weight: u64, rate: Rate) -> u64 {
    times(weight, rate.cost).div_ceil(rate.weight.into()).try_into().unwrap_or(u64::MAX)
}

/// The same where each of `once` can be had only once, if there are any.
fn price_among(mut weight: u64, once: &[Rate], rate: Rate) -> u64 {
    let pay = |rate: &Rate| {
        let bought = weight.min(rate.weight);
        weight -= bought;
        price(bought, *rate)
    };
    if once.is_empty() {
        price(weight, rate)
    } else {
        once.iter().map(pay).fold(0, u64::saturating_add)
    }
}
