//! The weighting search on a matrix, with costs.
//!
//! The chosen columns always cost less than the best cover. Each step takes an uncovered row, adds
//! the column of that row that makes the best swap, and drops the columns of least loss for their
//! cost until that holds again.

use rand::RngExt;
use rand_pcg::Pcg64Mcg;
use segcover_lp::Matrix;

use crate::{
    ledger::Ledger,
    space::{Attempt, Outcome},
};

/// Finds a cover that costs no more than `start`, which must be a cover.
pub(crate) fn improve(matrix: &Matrix, start: &[u32], mut attempt: Attempt<'_>) -> Outcome<u32> {
    let mut search = Swaps {
        matrix,
        ledger: Ledger::new(matrix.row_count(), 0),
        slots: Vec::new(),
        vacant: Vec::new(),
        overlaps: Vec::new(),
        rests_until: vec![0; matrix.column_count()],
        cost: 0,
        best: (matrix.cost_of(start), start.to_vec()),
        step: 0,
        work: 0,
    };
    start.iter().for_each(|&column| search.add(column, 0));
    loop {
        search.shed();
        if search.ledger.uncovered.is_empty() || attempt.is_over(search.step, search.work) {
            return Outcome { squares: search.best.1, work: search.work };
        }
        search.take_step(attempt.rng);
    }
}

#[derive(Clone, Copy)]
struct Slot {
    column: Option<u32>,
    /// One over the column's cost.
    thrift: f32,
    /// The column may not be dropped before this step.
    rests_until: u64,
}

struct Swaps<'a> {
    matrix: &'a Matrix,
    ledger: Ledger,
    slots: Vec<Slot>,
    vacant: Vec<usize>,
    /// For each slot, the weight that it alone shares with a candidate, and a stamp that says which.
    overlaps: Vec<(u64, i64)>,
    /// A column may not be added before this step.
    rests_until: Vec<u64>,
    cost: u64,
    best: (u64, Vec<u32>),
    step: u64,
    work: u64,
}

impl Swaps<'_> {
    fn thrift(&self, column: u32) -> f32 {
        1.0 / (self.matrix.cost(column) as f32).max(1e-3)
    }

    fn add(&mut self, column: u32, rest: u64) {
        let filled = Slot {
            column: Some(column),
            thrift: self.thrift(column),
            rests_until: self.step + rest,
        };
        let slot = self.vacant.pop().unwrap_or_else(|| {
            self.slots.push(filled);
            self.overlaps.push((0, 0));
            self.ledger.losses.push(0);
            self.slots.len() - 1
        });
        self.slots[slot] = filled;
        self.cost += self.matrix.cost(column);
        self.rests_until[column as usize] = u64::MAX;
        self.matrix.column(column).iter().for_each(|&row| self.ledger.cover(row, slot));
        self.work += 8 * self.matrix.column(column).len() as u64;
    }

    fn record(&mut self, extra: Option<u32>) {
        self.best.1.clear();
        self.best.1.extend(self.slots.iter().filter_map(|slot| slot.column).chain(extra));
        self.best.0 = self.cost + extra.map_or(0, |column| self.matrix.cost(column));
    }

    /// The slot of least loss for its cost, and that figure. Resting slots come last, and ties go to
    /// the longest at rest.
    fn cheapest(&self) -> Option<(usize, f32)> {
        let mut best = (None, f32::INFINITY, u64::MAX);
        for (number, (slot, &loss)) in self.slots.iter().zip(&self.ledger.losses).enumerate() {
            let price = loss as f32 * slot.thrift;
            if price <= best.1 && slot.column.is_some() {
                let price =
                    if slot.rests_until > self.step && loss > 0 { price + 1e30 } else { price };
                if (price, slot.rests_until) < (best.1, best.2) {
                    best = (Some(number), price, slot.rests_until);
                }
            }
        }
        Some((best.0?, best.1))
    }

    /// Records any cover on the way, and drops columns until the rest is cheaper than the best.
    fn shed(&mut self) {
        loop {
            if self.ledger.uncovered.is_empty() && self.cost <= self.best.0 {
                self.record(None);
            }
            let Some((slot, _)) = (self.cost >= self.best.0).then(|| self.cheapest()).flatten()
            else {
                return;
            };
            let Some(column) = self.slots[slot].column.take() else { return };
            self.vacant.push(slot);
            self.cost -= self.matrix.cost(column);
            self.rests_until[column as usize] = self.step + 2;
            self.matrix.column(column).iter().for_each(|&row| self.ledger.uncover(row, slot));
            self.work += 2 * self.slots.len() as u64;
        }
    }

    fn take_step(&mut self, rng: &mut Pcg64Mcg) {
        self.step += 1;
        let candidates = self.matrix.row(self.ledger.pick_uncovered(rng));
        let cheapest = self.cheapest().map_or(0.0, |(_, price)| price.min(1e9));
        let mut chosen = (
            f32::NEG_INFINITY,
            0,
            candidates[rng.random_range(0..candidates.len() as u32) as usize],
        );
        let mut completes = None;
        for &column in candidates {
            let (gain, rows, price) = self.evaluate(column, cheapest);
            if rows == self.ledger.uncovered.len()
                && self.cost + self.matrix.cost(column) <= self.best.0
            {
                completes = Some(column);
            }
            let rested = u64::MAX - self.rests_until[column as usize];
            let score = gain as f32 * self.thrift(column) - price;
            if self.rests_until[column as usize] <= self.step
                && (score, rested) > (chosen.0, chosen.1)
            {
                chosen = (score, rested, column);
            }
        }
        if completes.is_some() {
            // That is a cover as good as the best. Keeping it lets later rounds drift.
            self.record(completes);
        }
        if chosen.0 <= 0.0 {
            self.ledger.raise_uncovered();
        }
        self.add(chosen.2, rng.random_range(1..3));
        self.work += 60 + self.slots.len() as u64;
    }

    /// The uncovered weight and rows of `column`, and the least loss for its cost that a chosen
    /// column would have once `column` is added, if that is below `cheapest`.
    #[inline]
    fn evaluate(&mut self, column: u32, mut cheapest: f32) -> (i64, usize, f32) {
        let rows = self.matrix.column(column);
        self.work += 3 * rows.len() as u64 + 10;
        let stamp = self.work;
        let (mut gain, mut uncovered) = (0, 0);
        for &row in rows {
            let row = self.ledger.rows[row as usize];
            if row.count == 1 {
                let slot = row.owners as usize;
                let overlap = &mut self.overlaps[slot];
                *overlap =
                    (stamp, i64::from(row.weight) + if overlap.0 == stamp { overlap.1 } else { 0 });
                if self.slots[slot].rests_until <= self.step {
                    cheapest = cheapest.min(
                        (self.ledger.losses[slot] - overlap.1) as f32 * self.slots[slot].thrift,
                    );
                }
            } else if row.count == 0 {
                gain += i64::from(row.weight);
                uncovered += 1;
            }
        }
        (gain, uncovered, cheapest)
    }
}
