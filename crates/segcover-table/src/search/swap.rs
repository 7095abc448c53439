//! The weighting search on a table, with costs.
//!
//! The chosen columns always cost less than the best cover. Each step takes a short row, makes
//! the best swap that adds a column of its shortlist, and drops the columns of least loss for their
//! cost until that holds again.

use rand::RngExt;
use rand_pcg::Pcg64Mcg;

use super::{
    attempt::{Attempt, Outcome},
    coverage::Coverage,
    shortlist::{Scales, Shortlist},
    tuning::swap::*,
};
use crate::{Table, wide::widely};

/// Added to the price of a resting slot, so that it is dropped last.
const RESTING: f32 = 1e30;
/// The rest of a column that is chosen.
const CHOSEN: u64 = u64::MAX;

/// Finds a cover that costs no more than `start`, which must be a cover.
///
/// Shortlists prefer the columns of `start`, and then those whose `handicaps` are low. A difference
/// of 1 always decides, and a smaller one leaves some room for chance.
pub(crate) fn improve(
    table: &Table,
    start: &[u32],
    handicaps: &[f32],
    attempt: Attempt<'_>,
) -> Outcome<u32> {
    let mut ranks: Vec<_> =
        handicaps.iter().map(|handicap| handicap + attempt.rng.random::<f32>()).collect();
    start.iter().for_each(|&column| ranks[column as usize] = 0.0);
    if table.entries() <= SHORT * table.row_count() {
        Swaps::<SHORT>::new(table, start, handicaps, ranks, &attempt).run(attempt)
    } else {
        Swaps::<LONG>::new(table, start, handicaps, ranks, &attempt).run(attempt)
    }
}

#[derive(Clone, Copy)]
struct Slot {
    column: Option<u32>,
    inverse_cost: f32,
    /// The column may not be dropped before this step.
    rests_until: u64,
}

struct Swaps<'a, const LANES: usize> {
    table: &'a Table,
    coverage: Coverage,
    slots: Vec<Slot>,
    vacant: Vec<usize>,
    /// A column may not be added before this step.
    rests_until: Vec<u64>,
    /// A row's shortlist is made when the row is first picked, from `ranks` and with `bits`.
    shortlists: Vec<Shortlist<LANES>>,
    ranks: Vec<f32>,
    handicaps: &'a [f32],
    bits: Vec<u32>,
    scales: Scales<LANES>,
    cost: u64,
    best: (u64, Vec<u32>),
    /// How much the loss of the column that has to go counts against the gain of a new one.
    caution: f32,
    /// Whether a swap is judged by its whole gain, and not by that for a unit of cost. That suits tables with locality.
    heeds_size: bool,
    step: u64,
    work: u64,
}

impl<'a, const LANES: usize> Swaps<'a, LANES> {
    fn new(
        table: &'a Table,
        start: &[u32],
        handicaps: &'a [f32],
        ranks: Vec<f32>,
        attempt: &Attempt<'_>,
    ) -> Self {
        let mut search = Self {
            table,
            coverage: Coverage::weighting(table.needs().iter().copied(), 0),
            slots: Vec::new(),
            vacant: Vec::new(),
            rests_until: vec![0; table.column_count()],
            shortlists: vec![Shortlist::default(); table.row_count()],
            ranks,
            handicaps,
            bits: vec![0; table.row_count()],
            scales: Scales::default(),
            cost: 0,
            best: (table.cost_of(start), start.to_vec()),
            caution: 1.0,
            heeds_size: false,
            step: 0,
            work: 0,
        };
        if table.has_unequal_costs() {
            search.weigh_rows_by_cost();
        } else {
            attempt.recall(&mut search.coverage);
        }
        start.iter().for_each(|&column| search.add(column, 0));
        search
    }

    /// A row that only dear columns reach starts as more urgent.
    fn weigh_rows_by_cost(&mut self) {
        let cheapest = |columns: &[u32]| {
            columns.iter().map(|&own| self.table.cost(own)).min().unwrap_or(0) as f32
        };
        let costs: Vec<_> = self.table.by_row().iter().map(cheapest).collect();
        let mean = costs.iter().sum::<f32>() / costs.len() as f32;
        let unit = costs.iter().copied().fold(mean, f32::min).max(LEAST_COST_SHARE * mean).max(1.0);
        for (row, cost) in self.coverage.rows.iter_mut().zip(costs) {
            row.weight = ((FIRST_WEIGHT as f32 * cost / unit) as i32).max(1);
        }
    }

    fn run(mut self, mut attempt: Attempt<'_>) -> Outcome<u32> {
        self.heeds_size = self.table.has_unequal_costs() && attempt.is_local;
        if self.table.has_unequal_costs() && !attempt.is_local {
            self.caution = CAUTIONS[attempt.rng.random_range(0..CAUTIONS.len() as u32) as usize];
        }
        let mut first_to_go = None;
        loop {
            self.shed(first_to_go);
            if self.coverage.short.is_empty() || attempt.is_over(self.step, self.work) {
                debug_assert!(self.is_consistent());
                if !self.table.has_unequal_costs() {
                    attempt.remember(&self.coverage);
                }
                return Outcome { chosen: self.best.1, work: self.work };
            }
            first_to_go = widely(
                #[inline(always)]
                || self.take_step(attempt.rng),
            );
        }
    }

    fn inverse_cost(&self, column: u32) -> f32 {
        1.0 / (self.table.cost(column) as f32).max(1e-3)
    }

    fn add(&mut self, column: u32, rest: u64) {
        let filled = Slot {
            column: Some(column),
            inverse_cost: self.inverse_cost(column),
            rests_until: self.step + rest,
        };
        let slot = self.vacant.pop().unwrap_or_else(|| {
            self.slots.push(filled);
            self.coverage.losses.push(0);
            self.slots.len() - 1
        });
        self.slots[slot] = filled;
        self.cost += self.table.cost(column);
        self.rests_until[column as usize] = CHOSEN;
        self.table.column(column).iter().for_each(|&row| self.coverage.cover(row, slot));
        self.work += 8 * self.table.column(column).len() as u64;
    }

    fn record(&mut self, extra: Option<u32>) {
        self.best.1.clear();
        self.best.1.extend(self.slots.iter().filter_map(|slot| slot.column).chain(extra));
        self.best.0 = self.cost + extra.map_or(0, |column| self.table.cost(column));
    }

    /// The slot of least loss for its cost, and that figure. Resting slots come last, and ties go to
    /// the longest at rest.
    #[inline(always)]
    fn cheapest(&self) -> Option<(usize, f32)> {
        let mut best = (None, f32::INFINITY, u64::MAX);
        for (number, (slot, &loss)) in self.slots.iter().zip(&self.coverage.losses).enumerate() {
            let price = loss as f32 * slot.inverse_cost;
            if price <= best.1 && slot.column.is_some() {
                let is_resting = slot.rests_until > self.step && loss > 0;
                let price = if is_resting { price + RESTING } else { price };
                if (price, slot.rests_until) < (best.1, best.2) {
                    best = (Some(number), price, slot.rests_until);
                }
            }
        }
        Some((best.0?, best.1))
    }

    /// Records any cover on the way, and drops columns until the rest is cheaper than the best.
    fn shed(&mut self, mut first_to_go: Option<usize>) {
        loop {
            if self.coverage.short.is_empty() && self.cost <= self.best.0 {
                self.record(None);
            }
            if self.cost < self.best.0 {
                return;
            }
            let Some(slot) = first_to_go.take().or_else(|| Some(self.cheapest()?.0)) else {
                return;
            };
            let Some(column) = self.slots[slot].column.take() else { return };
            self.vacant.push(slot);
            self.cost -= self.table.cost(column);
            self.rests_until[column as usize] = self.step + BAN_STEPS;
            let predicted = self.coverage.watch().map(|before| before + self.coverage.losses[slot]);
            self.table.column(column).iter().for_each(|&row| self.coverage.uncover(row, slot));
            debug_assert_eq!(self.coverage.watch(), predicted);
        }
    }

    /// Adds a column, and returns the slot that then has the least loss for its cost.
    #[inline(always)]
    fn take_step(&mut self, rng: &mut Pcg64Mcg) -> Option<usize> {
        self.step += 1;
        let row = self.coverage.pick_short(rng);
        let shortlist = self.take_shortlist(row, rng);
        let (gains, prices, victims) = self.weigh(&shortlist);

        let shortfall = self.coverage.shortfall() as f32;
        let any = rng.random_range(0..shortlist.columns.len() as u32) as usize;
        // A row that needs several columns may be short and yet have some.
        let mut lanes = (any..shortlist.columns.len()).chain(0..any);
        let any = lanes.find(|&lane| !self.is_chosen(shortlist.columns[lane])).unwrap_or(any);
        let (mut chosen, mut completes) = ((f32::NEG_INFINITY, 0, any), None);
        for (lane, &column) in shortlist.columns.iter().enumerate() {
            if gains[lane] >= shortfall {
                completes = Some(column);
            }
            let score = gains[lane] * self.inverse_cost(column) - self.caution * prices[lane];
            let score = if self.heeds_size { score / self.inverse_cost(column) } else { score };
            let rests_until = self.rests_until[column as usize];
            if (score, !rests_until) > (chosen.0, chosen.1) && rests_until <= self.step {
                chosen = (score, !rests_until, lane);
            }
        }
        if completes.is_some_and(|column| self.completes_as_well_as_the_best(column)) {
            // Keeping such a cover lets later rounds drift.
            self.record(completes);
        }
        let (score, _, lane) = chosen;
        debug_assert!(self.bears_out(
            shortlist.columns[lane],
            gains[lane],
            victims[lane],
            prices[lane]
        ));
        if score <= 0.0 || self.caution < 1.0 {
            self.coverage.raise_short();
        }
        self.add(shortlist.columns[lane], rng.random_range(REST_STEPS));
        self.work += (100 + 6 * LANES + self.slots.len() + 3 * shortlist.rows.len()) as u64;
        self.shortlists[row as usize] = shortlist;
        Some(victims[lane] as usize).filter(|_| prices[lane] < RESTING)
    }

    fn take_shortlist(&mut self, row: u32, rng: &mut Pcg64Mcg) -> Shortlist<LANES> {
        let known = std::mem::take(&mut self.shortlists[row as usize]);
        let is_stale = self.step > STEPS_BEFORE_RENEWAL * self.slots.len() as u64
            && known.columns.len() < self.table.row(row).len()
            && rng.random_ratio(1, RENEWAL_ODDS);
        if is_stale {
            for &column in self.table.row(row) {
                self.ranks[column as usize] = self.handicaps[column as usize] + rng.random::<f32>();
            }
        } else if known.columns.iter().any(|&column| !self.is_chosen(column)) {
            return known;
        }
        let free = self.table.row(row).iter().copied().filter(|&column| !self.is_chosen(column));
        let new = Shortlist::new(self.table, free.collect(), &self.ranks, &mut self.bits);
        self.work += (300 + 5 * self.table.row(row).len() + LANES * new.rows.len()) as u64;
        new
    }

    /// For each column: its short weight, the least loss for its cost that a slot would have
    /// once the column is added, and that slot.
    #[inline(always)]
    fn weigh(&mut self, list: &Shortlist<LANES>) -> ([f32; LANES], [f32; LANES], [u32; LANES]) {
        let (victim, price) = self.cheapest().unwrap_or((0, RESTING));
        let (mut prices, mut victims) = ([price.min(RESTING); LANES], [victim as u32; LANES]);
        let gains = self.scales.weigh(
            list,
            &self.coverage,
            #[inline(always)]
            |slot, reliefs| {
                let Slot { inverse_cost, rests_until, .. } = self.slots[slot];
                if rests_until <= self.step {
                    let loss = self.coverage.losses[slot] as f32;
                    let offers = reliefs.map(|relief| (loss - relief) * inverse_cost);
                    let is_lower: [_; LANES] =
                        std::array::from_fn(|lane| offers[lane] < prices[lane]);
                    victims = std::array::from_fn(|lane| {
                        if is_lower[lane] { slot as u32 } else { victims[lane] }
                    });
                    prices = std::array::from_fn(|lane| {
                        if is_lower[lane] { offers[lane] } else { prices[lane] }
                    });
                }
            },
        );
        (gains, prices, victims)
    }

    /// The lanes are rounded, so they only suggest this.
    fn completes_as_well_as_the_best(&self, column: u32) -> bool {
        let rows = self.table.column(column);
        let is_met = |row: &u32| {
            self.coverage.rows[*row as usize].surplus == -1 && rows.binary_search(row).is_ok()
        };
        self.cost + self.table.cost(column) <= self.best.0
            && !self.is_chosen(column)
            && self.coverage.short.iter().all(is_met)
    }

    #[inline]
    fn is_chosen(&self, column: u32) -> bool {
        self.rests_until[column as usize] == CHOSEN
    }

    /// Whether adding `column` gains so much, and leaves `victim` with that `price`.
    fn bears_out(&self, column: u32, gain: f32, victim: u32, price: f32) -> bool {
        let rows =
            || self.table.column(column).iter().map(|&row| (row, self.coverage.rows[row as usize]));
        let gained: f32 =
            rows().filter(|row| row.1.surplus < 0).map(|row| row.1.weight as f32).sum();
        let is_relieved = |&(number, row): &(u32, super::coverage::Row)| {
            row.surplus == 0 && self.coverage.holders(number).contains(&victim)
        };
        let relief: f32 = rows().filter(is_relieved).map(|row| row.1.weight as f32).sum();
        let is_priced = || {
            let (slot, loss) =
                (self.slots[victim as usize], self.coverage.losses[victim as usize] as f32);
            (loss - relief) * slot.inverse_cost <= price + 1e-3 * loss * slot.inverse_cost
        };
        !self.is_chosen(column)
            && (gained - gain).abs() <= 1e-3 * gained
            && (price >= RESTING || is_priced())
    }

    fn is_consistent(&self) -> bool {
        let rows =
            |(slot, own): (usize, &Slot)| Some((slot, self.table.column(own.column?).to_vec()));
        let filled: Vec<_> = self.slots.iter().enumerate().filter_map(rows).collect();
        self.coverage.agrees_with(self.table.needs(), &filled)
    }
}
