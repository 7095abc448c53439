//! The lazy greedy rule: take the best candidate, and rate another anew only when it comes to the top.

use std::collections::BinaryHeap;

use rayon::prelude::*;
use segcover_core::Run;

use crate::{Quota, Table, Tally, covering::Covering, trim};

/// Fewer candidates than this are not worth a second thread.
const PARALLEL_FROM: usize = 512;
/// A budget of up to so many typical columns gets so many first covers.
const FEW_COLUMNS: f64 = 10.0;
const STARTS: usize = 6;

/// Adds `candidates` to `chosen`, which they must differ from, for as long as `quota` gains by it.
/// Without one, every row counts 1, and all are covered that can be.
///
/// A candidate's `score` follows from its position and the weight that it adds, and grows with that.
pub fn greedy<S: Copy + Sync>(
    problem: &impl Covering<S>,
    mut chosen: Vec<S>,
    candidates: &[S],
    quota: Option<Quota>,
    run: &Run,
    score: impl Fn(usize, u64) -> f32 + Sync,
) -> Vec<S> {
    let weight = |row: u32| if quota.is_some() { problem.weight(row) } else { 1 };
    // A row that lacks several columns offers each a share of its weight.
    let lack =
        |row: u32, need: u32| (need, if need == 0 { 0 } else { weight(row).div_ceil(need.into()) });
    let mut open: Vec<_> =
        (0..problem.row_count() as u32).map(|row| lack(row, problem.need(row))).collect();
    let take = |choice: S, open: &mut [(u32, u64)], tally: &mut Tally| {
        tally.cost += problem.cost(choice);
        problem.rows(choice).for_each(|row| {
            let need = open[row as usize].0;
            tally.weight += if need == 1 { weight(row) } else { 0 };
            open[row as usize] = lack(row, need.saturating_sub(1));
        });
    };
    let mut tally = Tally::default();
    chosen.iter().for_each(|&choice| take(choice, &mut open, &mut tally));

    let quota = quota.unwrap_or(Quota::Target(open.len() as u64));
    let is_done = |tally: Tally| match quota {
        Quota::Budget(budget) => tally.cost > budget,
        Quota::Target(target) => tally.weight >= target,
    };
    // The bits of a positive float order as its value does.
    let entry = |index: usize, open: &[(u32, u64)], tally: Tally| {
        let cost = tally.cost + problem.cost(candidates[index]);
        if matches!(quota, Quota::Budget(budget) if cost > budget) {
            return None;
        }
        let gain = problem.rows(candidates[index]).map(|row| open[row as usize].1).sum();
        (gain > 0).then(|| (score(index, gain).to_bits(), index))
    };
    let mut heap: BinaryHeap<_> = (0..if is_done(tally) { 0 } else { candidates.len() })
        .into_par_iter()
        .with_min_len(PARALLEL_FROM)
        .filter(|_| !run.is_over())
        .filter_map(|index| entry(index, &open, tally))
        .collect();
    while let Some(stored @ (_, index)) = heap.pop().filter(|_| !is_done(tally) && !run.is_over()) {
        match entry(index, &open, tally) {
            Some(now) if now >= stored => {
                take(candidates[index], &mut open, &mut tally);
                chosen.push(candidates[index]);
            }
            other => heap.extend(other),
        }
    }
    chosen
}

impl Table {
    /// Adds to `columns` greedily until every row that can be is covered, then drops those that are
    /// not needed.
    pub fn complete(&self, columns: Vec<u32>) -> Vec<u32> {
        trim::without_needless(self, self.extended(columns, None, |_| 1.0))
    }

    /// Where a budget buys only a few columns of unequal cost, the best bargain may leave too little for any other. So these
    /// covers each begin with one of the heaviest columns that it can buy.
    pub(crate) fn starts_within(&self, budget: u64) -> impl Iterator<Item = Vec<u32>> {
        let is_lumpy = self.has_unequal_costs() && (budget as f64) < FEW_COLUMNS * self.mean_cost();
        let weight = |column: u32| {
            self.column(column).iter().map(|&row| self.weights()[row as usize]).sum::<u64>()
        };
        let affordable =
            (0..self.column_count() as u32).filter(|&own| is_lumpy && self.cost(own) <= budget);
        let mut heaviest: BinaryHeap<_> = affordable.map(|own| (weight(own), own)).collect();
        let firsts = std::iter::from_fn(move || heaviest.pop()).take(STARTS);
        firsts.map(move |own| self.extended(vec![own.1], Some(Quota::Budget(budget)), |_| 1.0))
    }

    /// A cover that follows a fractional one, which has a value for each column.
    pub fn round(&self, values: &[f32]) -> Vec<u32> {
        // Outside the LP's support, the plain greedy rule decides.
        let appeal = |column: u32| values[column as usize].powi(2) + 1e-4;
        trim::without_needless(self, self.extended(Vec::new(), None, appeal))
    }

    /// Takes the column with the most new weight for its cost, times its `appeal`, and repeats.
    pub(crate) fn extended(
        &self,
        chosen: Vec<u32>,
        quota: Option<Quota>,
        appeal: impl Fn(u32) -> f32 + Sync,
    ) -> Vec<u32> {
        let mut is_free = vec![true; self.column_count()];
        chosen.iter().for_each(|&column| is_free[column as usize] = false);
        let free: Vec<_> = (0..).zip(is_free).filter(|own| own.1).map(|own| own.0).collect();
        let score = |index: usize, gain: u64| {
            gain as f32 * appeal(free[index]) / (self.cost(free[index]) as f32 + 1e-3)
        };
        greedy(self, chosen, &free, quota, &Run::new(), score)
    }
}
