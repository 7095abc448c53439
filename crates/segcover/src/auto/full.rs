//! Covering every row.

use segcover_core::{Goal, Run, Solution};
use segcover_lp::{Model, SampledProver};
use segcover_search::Search;

use super::{Best, Task, pace::Pace, parts};
use crate::Error;

/// Without a matrix, the proof gets half of the work once an epoch saves less than one in this many.
const BRISK_GAIN_DIVISOR: u64 = 150;
/// Until then it gets one in this many, since a short run needs a good cover most.
const EARLY_PROOF_DIVISOR: u64 = 8;

/// The sweep's cover or the published one, whichever is smaller, and a bound from witnesses.
pub(super) fn start(task: &Task<'_>, published: Option<Solution>, run: &Run) -> Best {
    let plane = task.plane();
    let (mut squares, witnesses) = rayon::join(|| plane.start(run), || plane.witnesses());
    if let Some(published) = published.filter(|published| published.cover().len() < squares.len()) {
        let footprint = task.instance.footprint();
        squares = published
            .cover()
            .squares()
            .iter()
            .map(|&square| (footprint.reach_of(square).low(), 1))
            .collect();
    }
    let price = |&row: &u32| match task.sites {
        Some(sites) => {
            sites.covering(task.demand.segment(row)).map(|site| site.1).min().unwrap_or(0)
        }
        None => 1,
    };
    let best = Best {
        squares,
        bound: witnesses.iter().map(price).sum(),
        weights: witnesses.into_iter().map(|row| (row, 1)).collect(),
    };
    if task.instance.goal() == Goal::All {
        run.report(best.cost(), best.bound);
    }
    best
}

/// Improves `best` until it is optimal, the run is over, or `is_enough` accepts its cost and bound.
pub(super) fn improve(
    task: &Task<'_>,
    best: &mut Best,
    pace: &mut Pace,
    mut is_enough: impl FnMut(u64, u64) -> bool,
) -> Result<(), Error> {
    let run = pace.run().clone();
    let mut is_done = |cost, bound| {
        if task.instance.goal() == Goal::All {
            run.report(cost, bound);
        }
        cost == bound || is_enough(cost, bound)
    };
    if is_done(best.cost(), best.bound) || run.is_over() {
        return Ok(());
    }
    let entries = Model::estimate_entries(task.demand, task.sites);
    if pace.affords_matrix(entries) {
        return match Model::new(task.demand, task.sites, &run) {
            Ok(model) => parts::improve(task, model, best, pace, is_done),
            Err(segcover_lp::Error::Stopped) => Ok(()),
            Err(error) => Err(error.into()),
        };
    }
    if pace.is_endless() {
        return Err(segcover_lp::Error::TooLarge(entries).into());
    }

    improve_without_model(task, best, pace, is_done);
    Ok(())
}

fn improve_without_model(
    task: &Task<'_>,
    best: &mut Best,
    pace: &mut Pace,
    mut is_done: impl FnMut(u64, u64) -> bool,
) {
    let run = pace.run().clone();
    let (mut search, mut searching) = (Search::new(task.seed), pace.account());
    let Some(work) = pace.next_epoch() else { return };
    searching.grant(work);
    search.improve(&task.plane(), &mut best.squares, &mut searching);
    if is_done(best.cost(), best.bound) || run.is_over() {
        return;
    }

    let mut prover = SampledProver::new(task.demand, task.sites, best.squares.len(), &run);
    let mut proving = pace.account();
    let mut earlier_cost = u64::MAX;
    while let Some(work) = pace.next_epoch() {
        let cost = best.cost();
        let is_gaining =
            std::mem::replace(&mut earlier_cost, cost) - cost > cost / BRISK_GAIN_DIVISOR;
        let proof_work = if is_gaining { work / EARLY_PROOF_DIVISOR } else { work / 2 };
        searching.grant(work - proof_work);
        proving.grant(proof_work);
        rayon::join(
            || search.improve(&task.plane(), &mut best.squares, &mut searching),
            || prover.advance(cost, &mut proving),
        );
        if prover.bound() > best.bound {
            (best.bound, best.weights) = (prover.bound(), prover.weights().collect());
        }

        if is_done(best.cost(), best.bound) {
            break;
        }
    }
    if !run.is_over() {
        best.squares = Search::prune(&task.plane(), std::mem::take(&mut best.squares));
    }
}
