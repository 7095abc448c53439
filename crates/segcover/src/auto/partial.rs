//! Budgets and targets.

use segcover_check::Checker;
use segcover_core::Point;
use segcover_lp::{Model, PartialProver, Quota, Tally};
use segcover_range::Demand;
use segcover_search::{Columns, Search};

use super::{Best, Task, full, pace::Pace, parts::columns_for};
use crate::Error;

/// While a full cover may fit the budget, it gets all but this fraction of the run.
const RESERVED_DIVISOR: u32 = 2;
/// Before that, a full cover is improved for this many epochs, since trimming it is a good start.
const WARM_UP_EPOCHS: u32 = 2;
/// The entries of the coarse model that stands in for one that is too large.
const COARSE_ENTRIES: u64 = 2_000_000;

/// Above this many rows a trim takes seconds, so a run that is over does without.
const QUICK_ROWS: usize = 1_000_000;

/// Turns the full cover in `best` into a partial one, and improves it. Returns whether it is optimal.
pub(super) fn improve(task: &Task<'_>, best: &mut Best, pace: &mut Pace) -> Result<bool, Error> {
    let (instance, demand) = (task.instance, task.demand);
    // What existing squares cover is not in the demand, and neither is what no site reaches.
    let existing = Checker::new(instance)
        .cover(&segcover_core::Cover::default())
        .map_or(0, |coverage| coverage.weight());
    let reachable: u64 = demand.rows().map(|row| demand.weight(row)).sum();
    let quota = match instance.budget() {
        Some(budget) => Quota::Budget(budget),
        None => Quota::Target(instance.target().unwrap_or(0).saturating_sub(existing)),
    };
    let offset = if instance.budget().is_some() { existing } else { 0 };
    let first = Search::trim(&task.plane(), &best.squares, quota);
    pace.run().report(
        offset + quota.value(first.1),
        offset + quota.value(Tally { cost: 0, weight: reachable }),
    );

    warm_up(task, best, pace, quota)?;
    let (squares, tally) = if can_trim(task, pace) {
        Search::trim(&task.plane(), &best.squares, quota)
    } else {
        first
    };
    let mut state = Partial {
        task,
        quota,
        offset,
        squares,
        tally,
        bound: quota.value(Tally { cost: 0, weight: reachable }),
        weights: None,
    };
    if tally.weight == reachable && matches!(quota, Quota::Budget(_)) {
        // All is covered. The full cover's certificate shows how few squares would do.
        (best.squares, best.bound) = (state.squares, offset + reachable);
        return Ok(true);
    }
    if !state.is_optimal() && !pace.run().is_over() {
        let entries = Model::estimate_entries(demand, task.sites);
        if pace.affords_matrix(entries) {
            state.improve_on_model(pace)?;
        } else if pace.is_endless() {
            return Err(segcover_lp::Error::TooLarge(entries).into());
        } else {
            state.improve_without_model(pace);
        }
    }
    let optimal = state.is_optimal();
    best.squares = state.squares;
    (best.bound, best.weights) =
        (offset + state.bound, state.weights.unwrap_or_else(|| std::mem::take(&mut best.weights)));
    Ok(optimal)
}

fn can_trim(task: &Task<'_>, pace: &Pace) -> bool {
    task.demand.len() <= QUICK_ROWS || !pace.run().is_over()
}

/// Improves the full cover a little, and for longer if it fits the budget or may come to.
fn warm_up(task: &Task<'_>, best: &mut Best, pace: &mut Pace, quota: Quota) -> Result<(), Error> {
    if let Quota::Budget(budget) = quota
        && best.bound <= budget
        // The search rarely saves more than a quarter of the first cover.
        && best.cost() / 4 * 3 <= budget
    {
        let mut first_part = pace.portion(RESERVED_DIVISOR);
        full::improve(task, best, &mut first_part, |cost, bound| bound > budget && cost > budget)?;
        pace.resume_after(&first_part);
        if best.cost() <= budget {
            full::improve(task, best, pace, |_, _| false)?;
        }
        return Ok(());
    }
    let (mut search, mut effort) = (Search::new(task.seed), pace.account());
    (0..WARM_UP_EPOCHS).filter_map(|_| pace.next_epoch()).for_each(|work| effort.grant(work));
    search.improve(&task.plane(), &mut best.squares, &mut effort);
    Ok(())
}

struct Partial<'a> {
    task: &'a Task<'a>,
    quota: Quota,
    /// What existing squares add to the value and the bound.
    offset: u64,
    squares: Vec<(Point, u64)>,
    tally: Tally,
    bound: u64,
    weights: Option<Vec<(u32, u64)>>,
}

impl Partial<'_> {
    fn is_optimal(&self) -> bool {
        self.quota.value(self.tally) == self.bound
    }

    fn next_epoch(&self, pace: &mut Pace) -> Option<u64> {
        pace.run().report(self.offset + self.quota.value(self.tally), self.offset + self.bound);
        (!self.is_optimal()).then(|| pace.next_epoch()).flatten()
    }

    fn improve_on_model(&mut self, pace: &mut Pace) -> Result<(), Error> {
        let (demand, quota) = (self.task.demand, self.quota);
        let model = match Model::new(demand, self.task.sites, pace.run()) {
            Err(segcover_lp::Error::Stopped) => return Ok(()),
            model => model?,
        };
        let part = model.matrix().without_dominated_columns(pace.run());
        let corners: Vec<_> =
            part.columns().iter().map(|&column| model.corners()[column as usize]).collect();
        drop(model);
        let (matrix, weights) = (part.matrix(), weights_of(demand));
        let mut cover = columns_for(demand, matrix, &self.squares);
        self.tally = matrix.tally(&cover, &weights);

        let (mut search, mut searching) = (Search::new(self.task.seed), pace.account());
        let (mut prover, mut proving) =
            (PartialProver::new(matrix, &weights, quota), pace.account());
        let mut reduced_costs = None;
        while let Some(work) = self.next_epoch(pace) {
            let proof_work =
                if prover.is_branching() && !pace.is_exact() { work / 5 } else { work / 2 };
            proving.grant(proof_work);
            searching.grant(work - proof_work);
            let columns = Columns::new(demand, matrix, &corners);
            let columns =
                reduced_costs.as_deref().map_or(columns, |shares| columns.guided_by(shares));
            let mut proved = cover.clone();
            rayon::join(
                || search.improve_partial(&columns, quota, &mut cover, &mut searching),
                || prover.advance(&mut proved, &mut proving),
            );
            cover = std::cmp::max_by_key(proved, cover, |cover| {
                quota.rank(matrix.tally(cover, &weights))
            });
            (self.tally, self.bound) = (matrix.tally(&cover, &weights), prover.bound());
            reduced_costs = prover.is_near_its_optimum().then(|| prover.reduced_costs());
        }
        let squares: Vec<_> = cover
            .into_iter()
            .map(|column| (corners[column as usize], matrix.cost(column)))
            .collect();
        self.squares = Search::trim(&self.task.plane(), &squares, quota).0;
        self.weights = Some(demand.rows().zip(prover.weights().iter().copied()).collect());
        Ok(())
    }

    /// The bound is left to the checker: a coarse copy of the demand only suggests the weights.
    fn improve_without_model(&mut self, pace: &mut Pace) {
        let (demand, quota, plane) = (self.task.demand, self.quota, self.task.plane());
        let coarse = [16, 11, 8, 6, 4, 3]
            .into_iter()
            .take_while(|_| !pace.run().is_over())
            .map(|steps| demand.coarsened(steps));
        let coarse = coarse.into_iter().find(|(coarse, _)| {
            coarse.estimate_entries() <= COARSE_ENTRIES.min(pace.work_left() / 1000)
        });
        let model = coarse.as_ref().and_then(|(coarse, _)| {
            Some((Model::new(coarse, None, pace.run()).ok()?, weights_of(coarse)))
        });
        // The coarse model counts squares, so a budget in cost is converted at the cover's mean cost.
        let coarse_quota =
            if self.task.instance.has_costs() { Quota::Target(self.tally.weight) } else { quota };
        let mut prover = model
            .as_ref()
            .map(|(model, weights)| PartialProver::new(model.matrix(), weights, coarse_quota));

        let (mut search, mut searching, mut proving) =
            (Search::new(self.task.seed), pace.account(), pace.account());
        while let Some(work) = self.next_epoch(pace) {
            let relaxing = prover.as_mut().filter(|prover| !prover.is_branching());
            let proof_work = if relaxing.is_some() { work / 2 } else { 0 };
            proving.grant(proof_work);
            searching.grant(work - proof_work);
            let search =
                || search.improve_partial(&plane, quota, &mut self.squares, &mut searching);
            rayon::join(search, || {
                relaxing.into_iter().for_each(|prover| prover.relax(&mut proving))
            });
            if can_trim(self.task, pace) {
                (self.squares, self.tally) = Search::trim(&plane, &self.squares, quota);
            }
        }
        if let Some(((coarse, homes), prover)) = coarse.as_ref().zip(prover) {
            let share = |row: u32, home: u32| {
                u128::from(prover.weights()[home as usize]) * u128::from(demand.weight(row))
                    / u128::from(coarse.weight(home).max(1))
            };
            self.weights = Some(
                demand
                    .rows()
                    .zip(homes)
                    .map(|(row, &home)| (row, share(row, home) as u64))
                    .collect(),
            );
        }
    }
}

fn weights_of(demand: &Demand) -> Vec<u64> {
    demand.rows().map(|row| demand.weight(row)).collect()
}
