//! From groups to bounds.
//!
//! A full cover pays for each group at no better than that group's best rate.
//!
//! A partial cover of cost *c* carries at most *c* times the best rate of all in certificate
//! weight. The most worth that fits into so much weight is a fractional knapsack.
//!
//! With needs, a weight counts once for each device that is needed, and sites are bought one by one, the best first. So they are with capacities, where each carries what fits into it.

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
    /// Certificate weight that a cover may carry for nothing.
    given: u64,
    total_weight: u64,
    /// What the same certificate proves in other ways. The best counts.
    others: Vec<Self>,
}

impl Proof {
    pub(crate) fn new(instance: &Instance, weighted: &[Weighted], groups: &[Group]) -> Self {
        // A group that no site reaches has no cover at all, so leaving it out is safe.
        let costs = groups
            .iter()
            .filter(|group| group.rate.weight > 0)
            .map(|group| price_among(group.weight, &group.once, group.rate));
        let full_cost = costs.fold(0, u64::saturating_add);
        let mut once: Vec<_> = groups.iter().flat_map(|group| &group.once).copied().collect();
        once.par_sort_by(|a, b| b.compare(*a));
        let sums = summed(weighted.iter().map(|item| (item.weight, item.worth)).collect());
        let proof = Self {
            has_stranded: groups.iter().any(|group| group.rate.weight == 0),
            rate: groups.iter().map(|group| group.rate).fold(Rate::NOTHING, Rate::max),
            once,
            free_worth: instance.total_weight() - sums.last().map_or(0, |all| all.1),
            sums,
            are_all_needed: weighted.iter().all(|item| item.worth > 0),
            ..Self::of_full_cost(instance, full_cost)
        };
        proof.concluded(instance)
    }

    /// The proof that no full cover costs less, and of nothing else.
    pub(crate) fn of_full_cost(instance: &Instance, full_cost: u64) -> Self {
        Self {
            least_cost: if instance.goal().closed() == closed::Goal::All { full_cost } else { 0 },
            full_cost,
            has_stranded: false,
            target: instance.target(),
            rate: Rate::NOTHING,
            once: Vec::new(),
            free_worth: instance.total_weight(),
            sums: Vec::new(),
            are_all_needed: false,
            given: 0,
            total_weight: instance.total_weight(),
            others: Vec::new(),
        }
    }

    /// For parts of figures, each with a certificate weight that is not too high and a worth that is not too low.
    /// Each device has one of the `rates`, perhaps only `once`.
    pub(crate) fn of_shares(
        instance: &Instance,
        parts: Vec<(f64, f64)>,
        free: f64,
        given: u64,
        mut rates: Vec<Rate>,
        once: bool,
    ) -> Self {
        let (mut free, mut items) = (free.ceil() as u64, Vec::new());
        for (weight, worth) in parts.into_iter().map(|own| (own.0 as u64, own.1.ceil() as u64)) {
            if weight > 0 { items.push((weight, worth)) } else { free += worth }
        }
        rates.retain(|rate| rate.weight > 0);
        rates.par_sort_by(|a, b| b.compare(*a));
        let (rate, sums) = (rates.first().copied().unwrap_or(Rate::NOTHING), summed(items));
        let once = if once { rates } else { Vec::new() };
        Self { rate, once, free_worth: free, sums, given, ..Self::of_full_cost(instance, 0) }
            .concluded(instance)
    }

    fn concluded(self, instance: &Instance) -> Self {
        let least_cost = match instance.goal().closed() {
            closed::Goal::All => self.full_cost,
            closed::Goal::Budget(_) => 0,
            closed::Goal::Target(_) => self.least_cost_to_cover(instance.target().unwrap_or(0)),
        };
        Self { least_cost, ..self }
    }

    /// What this and the `others` prove together.
    pub(crate) fn or(self, others: Vec<Self>) -> Self {
        let least_cost = others.iter().map(|own| own.least_cost).fold(self.least_cost, u64::max);
        let full_cost = others.iter().map(|own| own.full_cost).fold(self.full_cost, u64::max);
        Self { least_cost, full_cost, others, ..self }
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
        let known =
            self.others.iter().map(|own| own.least_cost_to_cover(weight)).max().unwrap_or(0);
        if self.rate.weight == 0 {
            return known;
        }
        let missing = weight.saturating_sub(self.free_worth);
        let (whole, next) = self.split(|&(_, worth)| worth < missing);
        let part = next.map_or(0, |(weight, worth)| {
            times(weight, missing - whole.1).div_ceil(worth.max(1).into()) as u64
        });
        let needs_all = self.are_all_needed && self.sums.last().is_none_or(|all| missing >= all.1);
        price_among((whole.0 + part).saturating_sub(self.given), &self.once, self.rate)
            .max(known)
            .max(if needs_all { self.full_cost } else { 0 })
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
        room = room.saturating_add(self.given.into());
        let (whole, next) = self.split(|&(weight, _)| u128::from(weight) <= room);
        let part = next.map_or(0, |(weight, worth)| {
            (times(room as u64 - whole.0, worth) / u128::from(weight)) as u64
        });
        self.others
            .iter()
            .map(|own| own.most_weight_within(cost))
            .fold(self.total_weight.min(self.free_worth + whole.1 + part), u64::min)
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

/// Pairs of a weight and a worth as running sums, the most worth for its weight first.
fn summed(mut items: Vec<(u64, u64)>) -> Vec<(u64, u64)> {
    items.par_sort_unstable_by(|a, b| times(a.0, b.1).cmp(&times(b.0, a.1)));
    let mut total = (0, 0);
    for item in &mut items {
        total = (total.0 + item.0, total.1 + item.1);
        *item = total;
    }
    items
}

impl Rate {
    /// The least cost that buys `weight`.
    pub(crate) fn price(self, weight: u64) -> u64 {
        times(weight, self.cost).div_ceil(self.weight.into()).try_into().unwrap_or(u64::MAX)
    }
}

/// The least cost that buys `weight` at `rate` or, if there are any, from those that can be had `once`.
fn price_among(mut weight: u64, once: &[Rate], rate: Rate) -> u64 {
    let pay = |rate: &Rate| {
        let bought = weight.min(rate.weight);
        weight -= bought;
        rate.price(bought)
    };
    if once.is_empty() {
        rate.price(weight)
    } else {
        once.iter().map(pay).fold(0, u64::saturating_add)
    }
}
