//! `auto` and `exact`: demand, start, then search beside proof in growing epochs, and the finish.
//!
//! All work is counted, so the clock only ever decides where a run ends.

pub(crate) mod curve;
pub(crate) mod decide;
mod mend;
mod pairs;
mod partial;
mod provers;
mod searcher;
mod source;
mod start;
mod task;
pub(crate) mod whole;

use std::time::{Duration, Instant};

use rayon::slice::ParallelSliceMut;
use segcover_core::{Algorithm, Goal, Instance, Run, Solution, Stopped};
use segcover_geometry::strip_of;
use segcover_range::Sites;
use segcover_search::Search;

use crate::Error;
pub(crate) use segcover_table::raw::Pace;
pub(crate) use start::with_witnesses;
use task::Task;
pub(crate) use task::cover_of;

/// Checking and centring take at most about this many times as long as the first cover did.
const FINISH_FACTOR: f64 = 0.25;
/// The certificate of a partial cover weighs nearly every segment, and takes longer to check.
const PARTIAL_FINISH_FACTOR: f64 = 3.5;

/// `start` is how long the first cover took, which tells how fast this machine is on this instance.
pub(crate) fn pace(algorithm: Algorithm, instance: &Instance, run: &Run, start: Duration) -> Pace {
    let factor = if instance.goal() == Goal::All { FINISH_FACTOR } else { PARTIAL_FINISH_FACTOR };
    let run = run.reserving(start.mul_f64(factor));
    Pace::new(instance.segments().len(), algorithm == Algorithm::Exact, &run)
}

pub(crate) fn solve(
    instance: &Instance,
    algorithm: Algorithm,
    seed: u64,
    run: &Run,
) -> Result<Solution, Error> {
    let (started, sites) = (Instant::now(), Sites::new(instance));
    let (demand, published) =
        rayon::join(|| start::demand(instance, sites.as_ref()), || start::published(instance));
    let task = Task::new(instance, &demand, sites.as_ref(), seed);
    let (mut best, guarantee) = start::first_cover(&task, published, run);

    let mut pace = self::pace(algorithm, instance, run, started.elapsed());
    // What existing squares cover counts towards a budget's bound.
    let mut offset = 0;
    if instance.goal() == Goal::All {
        pairs::improve(&task, &mut best, &mut pace, |cost, bound| {
            run.report(cost, bound);
            false
        })?;
    } else {
        offset = partial::improve(&task, &mut best, &mut pace)?;
    }

    let optimal = best.is_optimal();
    // The search has no reason to drop a needless square that costs nothing.
    let mut placed =
        if instance.has_costs() { Search::prune(&task.plane(), best.chosen) } else { best.chosen };
    placed.par_sort_unstable_by_key(|place| (strip_of(place.corner, demand.reach()), place.corner));
    Ok(Solution::new(algorithm, cover_of(instance, &placed), task.certificate(&best.weights))
        .with_bound(offset + best.bound.value())
        .with_guarantee(if optimal && algorithm == Algorithm::Exact {
            Some(1.0)
        } else {
            guarantee
        })
        .with_stopped(pace.run().stopped().filter(|_| !optimal).unwrap_or(Stopped::Finished)))
}
