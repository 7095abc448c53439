use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use rayon::prelude::*;
use segcover_model::{Effort, Quota, Tally};

use crate::{
    attempt::{Attempt, LONE_WINDOW_ATTEMPTS, Window},
    exchange::{self, Change},
    schedule::Schedule,
    space::{Menu, Space},
    trim,
    vary::{more_squares, vary},
    windows::{Partition, partition},
};

/// The work of cutting windows, for each row.
const PARTITION_WORK: u64 = 60;
/// The state that a search keeps between calls: its random numbers, and how hard it has to try.
#[derive(Clone, Debug)]
pub struct Search {
    rng: Pcg64Mcg,
    schedule: Schedule,
}

impl Search {
    /// A search whose every choice follows from `seed`.
    pub fn new(seed: u64) -> Self {
        Self { rng: Pcg64Mcg::seed_from_u64(seed), schedule: Schedule::new() }
    }

    /// Makes a full cover cheaper, or at least no dearer, until `effort` is spent.
    pub fn improve<S: Space>(
        &mut self,
        space: &S,
        squares: &mut Vec<S::Square>,
        effort: &mut Effort,
    ) {
        let round_work = effort.left() / 2;
        while !effort.is_spent() {
            self.round(space, squares, round_work, effort);
        }
    }

    /// One round, planned to take at most about `work`.
    fn round<S: Space>(
        &mut self,
        space: &S,
        squares: &mut Vec<S::Square>,
        work: u64,
        effort: &mut Effort,
    ) {
        let cost = |squares: &[S::Square]| {
            squares.iter().map(|&square| space.cost(square)).sum::<u64>() as f64
        };
        let (before, count, run) = (cost(squares), squares.len(), effort.run().clone());
        let improve = |window: &Window<S::Square>, steps, rng: &mut Pcg64Mcg| {
            if run.is_over() {
                return (window.squares.clone(), 0);
            }
            let attempts = if window.squares.len() == count { LONE_WINDOW_ATTEMPTS } else { 1 };
            let seeds: Vec<u64> = (0..attempts).map(|_| rng.random()).collect();
            let attempt = |seed| {
                space.improve(window, Attempt::new(steps, &mut Pcg64Mcg::seed_from_u64(seed), &run))
            };
            let outcomes: Vec<_> = seeds.into_par_iter().map(attempt).collect();
            let work = outcomes.iter().map(|outcome| outcome.work).sum();
            (
                outcomes
                    .into_iter()
                    .map(|outcome| outcome.squares)
                    .min_by_key(|squares| cost(squares) as u64)
                    .unwrap_or_default(),
                work,
            )
        };
        if let Some((results, shared, step_work)) =
            self.in_windows(space, squares, work, effort, improve)
        {
            *squares = results.concat();
            self.schedule.record(1.0 - cost(squares) / before.max(1.0), shared, step_work);
        }
    }

    /// Makes a cover that `quota` admits better, or at least no worse, until `effort` is spent.
    pub fn improve_partial<S: Space>(
        &mut self,
        space: &S,
        quota: Quota,
        squares: &mut Vec<S::Square>,
        effort: &mut Effort,
    ) {
        let (round_work, run) = (effort.left() / 2, effort.run().clone());
        let mut tally = trim::tally(space, squares);
        while !effort.is_spent() {
            let propose = |window: &Window<S::Square>, steps: u64, rng: &mut Pcg64Mcg| {
                if run.is_over() {
                    return (vec![Change::none(window.squares.clone())], 0);
                }
                let weights: Vec<_> =
                    window.rows.iter().map(|&row| space.demand().weight(row)).collect();
                let alone = (window.squares.len() == squares.len()).then_some(quota);
                let more = more_squares(
                    alone,
                    tally.cost,
                    window.squares.first().map_or(1, |&own| space.cost(own)),
                    rng,
                );
                let drifted = space.drift(window, more, Attempt::new(steps, rng, &run));
                let (menu, new) = drifted.unwrap_or_else(|| {
                    let mut menu = space.menu(window, rng);
                    let new = vary(&menu, &weights, alone, steps, rng, &run);
                    menu.work += new.work;
                    (menu, new.squares)
                });
                let Menu { matrix, squares, current, work, .. } = menu;
                (exchange::changes(&matrix, &weights, &squares, &current, &new), work)
            };
            let Some((changes, shared, step_work)) =
                self.in_windows(space, squares, round_work, effort, propose)
            else {
                return;
            };
            *squares = exchange::best_combination(changes.into_iter().flatten(), quota, tally);
            let before = std::mem::replace(&mut tally, trim::tally(space, squares));
            let gain = quota.value(tally).abs_diff(quota.value(before)) as f64
                / quota.value(before).max(1) as f64;
            self.schedule.record(gain, shared, step_work);
        }
    }

    /// Takes squares out of a cover, those that do least first, for as long as `quota` gains by it.
    /// Returns what is left, with its cost and weight.
    pub fn trim<S: Space>(
        space: &S,
        squares: &[S::Square],
        quota: Quota,
    ) -> (Vec<S::Square>, Tally) {
        trim::to_quota(space, squares, quota, drop)
    }

    /// The squares that add weight, in the order that [`Self::trim`] holds on to them: every start of
    /// the list is a good cover for its cost.
    pub fn ranked<S: Space>(space: &S, squares: &[S::Square]) -> Vec<S::Square> {
        let mut dropped = Vec::new();
        let (mut free, _) =
            trim::to_quota(space, squares, Quota::Budget(0), |own| dropped.push(own));
        free.extend(dropped.into_iter().rev());
        free
    }

    /// Drops the squares without which the same rows are covered.
    pub fn prune<S: Space>(space: &S, squares: Vec<S::Square>) -> Vec<S::Square> {
        trim::without_needless(space, squares)
    }

    /// Runs `job` on each window of a new partition. Returns the results, the share of rows that
    /// windows shared, and the work of a step; or `None` if the run ended first.
    fn in_windows<S: Space, T: Send>(
        &mut self,
        space: &S,
        squares: &[S::Square],
        work: u64,
        effort: &mut Effort,
        job: impl Fn(&Window<S::Square>, u64, &mut Pcg64Mcg) -> (T, u64) + Sync,
    ) -> Option<(Vec<T>, f64, f64)> {
        let size = self.schedule.size(&mut self.rng);
        let Partition { windows, shared } =
            partition(space, squares, size, &mut self.rng, effort.run())?;
        let steps = self.schedule.steps(squares.len(), work);
        let seed: u64 = self.rng.random();
        let run_window = |(number, window): (usize, &Window<S::Square>)| {
            job(
                window,
                steps * window.squares.len().max(1) as u64,
                &mut Pcg64Mcg::seed_from_u64(seed.wrapping_add(number as u64)),
            )
        };
        let (results, works): (Vec<_>, Vec<u64>) =
            windows.par_iter().enumerate().with_max_len(1).map(run_window).unzip();
        let work: u64 = works.into_iter().sum();
        effort.spend(work + PARTITION_WORK * space.demand().len() as u64 + 2000);
        Some((results, shared, work as f64 / (steps * squares.len().max(1) as u64) as f64))
    }
}
