//! Whole lines and areas: the loop runs an atlas of pieces beside a prover of sample points.

use segcover_check::Checker;
use segcover_core::{Algorithm, Instance, Run, Solution, Stopped};
use segcover_model::Effort;
use segcover_range::{Demand, Sites};
use segcover_table::raw::{Incumbent, Job, Proving, Searcher, run_epochs};
use segcover_whole::{Atlas, Samples};

use super::{
    Pace,
    provers::{Fractional, Sampled},
    start,
    task::{Task, cost_of, cover_of},
};
use crate::Error;

/// The work of a first atlas and of sampling, for each sample.
const START_WORK: u64 = 2000;

pub(crate) fn solve(instance: &Instance, seed: u64, run: &Run) -> Result<Solution, Error> {
    let started = std::time::Instant::now();
    let start = begin(instance, seed, run)?;
    let mut pace = super::pace(Algorithm::Auto, start.1.instance(), run, started.elapsed());
    let solution = improve(instance, start, &mut pace, |cost, bound| {
        run.report(cost, bound);
        false
    });
    Ok(solution.with_stopped(pace.run().stopped().unwrap_or(Stopped::Finished)))
}

/// A first cover, and the points that will bound it.
pub(super) fn begin(instance: &Instance, seed: u64, run: &Run) -> Result<(Atlas, Samples), Error> {
    let (atlas, samples) =
        rayon::join(|| Atlas::new(instance, seed, run), || Samples::new(instance));
    let (atlas, samples) = (atlas?, samples?);
    if !atlas.is_proven() {
        let checked = Checker::new(instance).cover(&cover_of(instance, atlas.placed()));
        let coverage = checked.map_err(|fault| Error::Rejected(fault.to_string()))?;
        if !coverage.meets_goal() {
            return Err(Error::Gaps(coverage));
        }
    }

    Ok((atlas, samples))
}

/// Improves the atlas until it is optimal, the run is over, or `is_enough` accepts its cost and bound.
pub(super) fn improve(
    instance: &Instance,
    (atlas, samples): (Atlas, Samples),
    pace: &mut Pace,
    mut is_enough: impl FnMut(u64, u64) -> bool,
) -> Solution {
    let sites = Sites::new(instance);
    // Rounding can take a sample just out of every site's reach.
    let demand = start::within_reach(Demand::new(samples.instance()), sites.as_ref());
    let task = Task::new(samples.instance(), &demand, sites.as_ref());
    let (known, witnesses) = start::bound_of(&task, task.plane().witnesses());
    pace.set_up(START_WORK * demand.len() as u64);
    let mut jobs = [Job::new(Pages(atlas, pace.account()), Sampled::new(&task), 0, pace)];
    run_epochs(&mut jobs, pace, |cost, bound| {
        let bound = bound.max(known.value());
        is_enough(cost, bound) || cost <= bound
    });

    // The bound is left to the checker, which knows how far a sample may be from its figure.
    let [Job { searcher, prover, .. }] = jobs;
    let weights = if prover.bound().value() > known.value() { prover.weights() } else { witnesses };
    let certificate = demand.certificate(weights.iter().map(|each| (each.row, each.weight)));
    let cover = cover_of(instance, searcher.0.placed());
    Solution::new(Algorithm::Auto, cover, samples.marked(&certificate))
}

struct Pages(Atlas, Effort);

impl Searcher<Fractional> for Pages {
    fn incumbent(&self) -> Incumbent {
        Incumbent::new(cost_of(self.0.placed()), self.0.placed().len())
    }

    fn improve(&mut self, work: u64, _: Option<Fractional>) -> &'static str {
        self.1.grant(work);
        self.0.improve(&mut self.1);
        "pieces"
    }
}
