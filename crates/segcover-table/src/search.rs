//! An anytime local search that improves a cover in independent windows, on all cores.
//!
//! Each round cuts the cover into windows at random. A window's task is the rows that depend on it.
//! Every window and round has its own seed and a counted amount of work, so the result does not
//! depend on the number of threads.

mod anneal;
pub(crate) mod attempt;
pub(crate) mod columns;
pub(crate) mod coverage;
mod exchange;
mod memory;
pub(crate) mod relocate;
mod schedule;
mod shortlist;
pub(crate) mod space;
mod swap;
pub(crate) mod tuning;
mod vary;
pub(crate) mod windows;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use rayon::prelude::*;

use crate::{Effort, Quota, Tally, trim};
use attempt::Attempt;
use exchange::Change;
use memory::Memory;
use schedule::Schedule;
use space::{Menu, Space};
use tuning::windows::{FULL, LONE_WINDOW_ATTEMPTS, PARTIAL};
use vary::{more_choices, vary};
use windows::{Partition, Window, joined, partition};

/// The work of cutting windows, for each row.
const PARTITION_WORK: u64 = 60;

/// The state that a search keeps between calls: its random numbers, how hard it has to try, and which rows are hard.
#[derive(Clone, Debug)]
pub struct Search {
    rng: Pcg64Mcg,
    full: Schedule,
    partial: Schedule,
    memory: Memory,
}

impl Search {
    /// A search whose every choice follows from `seed`.
    pub fn new(seed: u64) -> Self {
        Self {
            rng: Pcg64Mcg::seed_from_u64(seed),
            full: Schedule::new(FULL),
            partial: Schedule::new(PARTIAL),
            memory: Memory::default(),
        }
    }

    /// Makes a full cover cheaper, or at least no dearer, until `effort` is spent.
    pub fn improve<S: Space>(
        &mut self,
        space: &S,
        chosen: &mut Vec<S::Square>,
        effort: &mut Effort,
    ) {
        let round_work = effort.left() / 2;
        while !effort.is_spent() {
            self.round(space, chosen, round_work, effort);
        }
    }

    /// One round, planned to take at most about `work`.
    fn round<S: Space>(
        &mut self,
        space: &S,
        chosen: &mut Vec<S::Square>,
        work: u64,
        effort: &mut Effort,
    ) {
        let cost = |chosen: &[S::Square]| {
            chosen.iter().map(|&choice| space.cost(choice)).sum::<u64>() as f64
        };
        let (before, count, run) = (cost(chosen), chosen.len(), effort.run().clone());
        self.memory = std::mem::take(&mut self.memory).for_rows(space.row_count());
        let improve = |window: &Window<S::Square>, steps, rng: &mut Pcg64Mcg| {
            if run.is_over() {
                return ((window.chosen.clone(), Memory::default()), 0);
            }
            let attempts = if window.chosen.len() == count { LONE_WINDOW_ATTEMPTS } else { 1 };
            let seeds: Vec<u64> = (0..attempts).map(|_| rng.random()).collect();
            let attempt = |seed| {
                let (rng, mut memory) =
                    (&mut Pcg64Mcg::seed_from_u64(seed), self.memory.of(&window.rows));
                let attempt = Attempt::new(steps, rng, &run).among_others(attempts == 1);
                let outcome = space.improve(window, attempt.with_memory(&mut memory));
                ((outcome.chosen, memory), outcome.work)
            };
            let (outcomes, works): (Vec<_>, Vec<u64>) = seeds.into_par_iter().map(attempt).unzip();
            let best = outcomes.into_iter().min_by_key(|outcome| cost(&outcome.0) as u64);
            (best.unwrap_or_default(), works.into_iter().sum())
        };
        if let Some((results, Partition { windows, shared }, step_work)) =
            in_windows(space, chosen, (&mut self.full, &mut self.rng), work, effort, improve)
        {
            let (results, memories): (Vec<_>, Vec<_>) = results.into_iter().unzip();
            for (window, memory) in windows.iter().zip(memories) {
                self.memory.merge(&window.rows, memory);
            }
            *chosen = joined(&windows, results);
            self.full.record(1.0 - cost(chosen) / before.max(1.0), shared, step_work);
        }
    }

    /// Makes a cover that `quota` admits better, or at least no worse, until `effort` is spent.
    pub fn improve_partial<S: Space>(
        &mut self,
        space: &S,
        quota: Quota,
        chosen: &mut Vec<S::Square>,
        effort: &mut Effort,
    ) {
        let (round_work, run) = (effort.left() / 2, effort.run().clone());
        let mut tally = trim::tally(space, chosen);
        while !effort.is_spent() {
            let propose = |window: &Window<S::Square>, steps: u64, rng: &mut Pcg64Mcg| {
                if run.is_over() {
                    return (vec![Change::none(window.chosen.clone())], 0);
                }
                let alone = (window.chosen.len() == chosen.len()).then_some(quota);
                let more = more_choices(
                    alone,
                    tally.cost,
                    window.chosen.first().map_or(1, |&own| space.cost(own)),
                    rng,
                );
                let drifted = space.drift(window, more, Attempt::new(steps, rng, &run));
                let (menu, new) = drifted.unwrap_or_else(|| {
                    let mut menu = space.menu(window, rng);
                    let new = vary(&menu, alone, steps, rng, &run);
                    menu.work += new.work;
                    (menu, new.chosen)
                });
                let Menu { table, choices, current, work, .. } = menu;
                (exchange::changes(&table, &choices, &current, &new), work)
            };
            let Some((changes, Partition { windows, shared }, step_work)) = in_windows(
                space,
                chosen,
                (&mut self.partial, &mut self.rng),
                round_work,
                effort,
                propose,
            ) else {
                return;
            };
            let mut new = exchange::best_combination(changes.into_iter().flatten(), quota, tally);
            // With needs above 1, windows may take the same choice, or count on each other in vain.
            let is_multicover = windows.iter().any(|window| !window.taken.is_empty());
            if is_multicover {
                new.sort_unstable();
                new.dedup();
            }
            let (before, own) = (tally, trim::tally(space, &new));
            let is_no_worse = quota.rank(own) >= quota.rank(before);
            debug_assert!(is_no_worse || is_multicover);
            if is_no_worse {
                (*chosen, tally) = (new, own);
            }
            let gain = quota.value(tally).abs_diff(quota.value(before)) as f64
                / quota.value(before).max(1) as f64;
            self.partial.record(gain, shared, step_work);
        }
    }

    /// Takes choices out of a cover, those that do least first, for as long as `quota` gains by it.
    /// Returns what is left, with its cost and weight.
    pub fn trim<S: Space>(
        space: &S,
        chosen: &[S::Square],
        quota: Quota,
    ) -> (Vec<S::Square>, Tally) {
        trim::to_quota(space, chosen, quota, drop)
    }

    /// The choices that add weight, in the order that [`Self::trim`] holds on to them: every start of
    /// the list is a good cover for its cost.
    pub fn ranked<S: Space>(space: &S, chosen: &[S::Square]) -> Vec<S::Square> {
        let mut dropped = Vec::new();
        let (mut free, _) =
            trim::to_quota(space, chosen, Quota::Budget(0), |own| dropped.push(own));
        free.extend(dropped.into_iter().rev());
        free
    }

    /// Drops the choices without which the same rows are covered.
    pub fn prune<S: Space>(space: &S, chosen: Vec<S::Square>) -> Vec<S::Square> {
        trim::without_needless(space, chosen)
    }
}

/// Runs `job` on each window of a new partition. Returns the results, the partition, and the
/// work of a step; or `None` if the run ended first.
fn in_windows<S: Space, T: Send>(
    space: &S,
    chosen: &[S::Square],
    (schedule, rng): (&mut Schedule, &mut Pcg64Mcg),
    work: u64,
    effort: &mut Effort,
    job: impl Fn(&Window<S::Square>, u64, &mut Pcg64Mcg) -> (T, u64) + Sync,
) -> Option<(Vec<T>, Partition<S::Square>, f64)> {
    let size = schedule.size(rng);
    let partition = partition(space, chosen, size, rng, effort.run())?;
    let steps = schedule.steps(chosen.len(), work);
    let seed: u64 = rng.random();
    let run_window = |(number, window): (usize, &Window<S::Square>)| {
        job(
            window,
            steps * window.chosen.len().max(1) as u64,
            &mut Pcg64Mcg::seed_from_u64(seed.wrapping_add(number as u64)),
        )
    };
    let (results, works): (Vec<_>, Vec<u64>) =
        partition.windows.par_iter().enumerate().with_max_len(1).map(run_window).unzip();
    let work: u64 = works.into_iter().sum();
    effort.spend(work + PARTITION_WORK * space.row_count() as u64 + 2000);
    Some((results, partition, work as f64 / (steps * chosen.len().max(1) as u64) as f64))
}

#[cfg(test)]
mod tests {
    use segcover_core::Run;

    use super::*;
    use crate::{Table, search::columns::Columns};

    /// Each column reaches some of the rows near it on a line, so a cover has many windows.
    fn band(rng: &mut Pcg64Mcg, most_need: u32) -> Table {
        let column = |at: u32| {
            [at / 4]
                .into_iter()
                .chain((0..6).map(|_| at / 4 + rng.random_range(0..20)))
                .map(|row| row % 800)
                .collect::<Vec<_>>()
        };
        let table = Table::new(800, (0..3200).map(column)).unwrap();
        table.with_needs((0..800).map(|row| 1 + row % most_need).collect()).unwrap()
    }

    #[test]
    fn windows_keep_each_need_and_take_no_column_twice() {
        for most_need in [1, 2, 3] {
            let table = band(&mut Pcg64Mcg::seed_from_u64(0), most_need);
            let (space, full) =
                (Columns { table: &table, reduced_costs: None }, table.complete(Vec::new()));
            for quota in
                [Quota::Target(800), Quota::Budget(full.len() as u64 / 2), Quota::Target(600)]
            {
                let ((mut chosen, first), mut search) =
                    (Search::trim(&space, &full, quota), Search::new(0));
                for _ in 0..8 {
                    let effort = &mut Effort::new(4_000_000, &Run::new());
                    match quota {
                        Quota::Target(800) => search.improve(&space, &mut chosen, effort),
                        partial => search.improve_partial(&space, partial, &mut chosen, effort),
                    }
                    let distinct: std::collections::BTreeSet<_> = chosen.iter().collect();
                    assert!(most_need == 1 || distinct.len() == chosen.len());
                    assert!(quota.admits(table.tally(&chosen, table.weights())));
                }
                let last = table.tally(&chosen, table.weights());
                assert!(quota.rank(last) > quota.rank(first), "{most_need} {quota:?}");
            }
        }
    }
}
