//! Whole lines and areas: the loop runs an atlas of pieces beside a prover of sample points.

use segcover_check::Checker;
use segcover_core::{
    Algorithm, Certificate, Cover, Figures, Instance, Rect, Rule, Run, Solution, Stopped,
};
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

/// A certificate with this cell has the checker compare the area of the figures with that of a shape.
pub(super) fn by_area(instance: &Instance) -> Certificate {
    let areas =
        instance.figures().into_iter().flat_map(Figures::iter).filter(|own| own.1.has_area());
    let all = Rect::bounding(areas.flat_map(|own| own.1.vertices()).copied());
    Certificate::default().with_cells(all.map(|all| (all, 1)))
}

/// Whether an atlas can search for the cover of `instance`.
pub(crate) fn takes(instance: &Instance) -> bool {
    let is_free =
        instance.sites().is_none() && instance.zones().is_none() && instance.rule() == Rule::Whole;
    instance.figures().is_some()
        && !instance.counts_shares()
        && (instance.has_equal_shapes() || instance.turns() && is_free)
}

pub(crate) fn solve(instance: &Instance, seed: u64, run: &Run) -> Result<Solution, Error> {
    solve_from(instance, None, seed, run)
}

/// Shapes that turn go on from a cover that is `known`.
pub(super) fn solve_from(
    instance: &Instance,
    known: Option<&Cover>,
    seed: u64,
    run: &Run,
) -> Result<Solution, Error> {
    let started = std::time::Instant::now();
    let mut start = begin(instance, seed, run)?;
    known
        .filter(|own| own.len() <= start.0.placed().len())
        .into_iter()
        .for_each(|own| start.0.turn_from(own.squares()));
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
    let (mut atlas, samples) = (atlas?, samples?);
    if instance.turns() {
        let other = Atlas::new(&instance.facing(1), seed, run).map(|own| own.pages());
        let pages =
            other.into_iter().fold(atlas.pages(), |a, b| std::cmp::min_by_key(a, b, Vec::len));
        atlas.turn_from(&pages);
    }
    if !atlas.is_proven() {
        let checked = Checker::new(instance).cover(&cover_of(instance, atlas.placed()));
        let coverage = checked.map_err(Error::rejected)?;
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
    let demand = Demand::new(samples.instance()).within_reach(sites.as_ref());
    let task = Task::new(samples.instance(), &demand, sites.as_ref());
    let (known, witnesses) = start::bound_of(
        &task,
        if instance.turns() { Vec::new() } else { task.plane().witnesses() },
    );
    let by_area = by_area(instance);
    let least = Checker::new(instance).certificate(&by_area).map_or(0, |proof| proof.least_cost());
    pace.set_up(START_WORK * demand.len() as u64);
    let mut jobs = [Job::new(
        Pages(atlas, pace.account()),
        Sampled::new(&task).turning(instance.turns()),
        0,
        pace,
    )];
    run_epochs(&mut jobs, pace, &mut |cost, bound| {
        let bound = bound.max(known.value()).max(least);
        is_enough(cost, bound) || cost <= bound
    });

    // The bound is left to the checker, which knows how far a sample may be from its figure.
    let [Job { searcher, prover, .. }] = jobs;
    let weights = if prover.bound().value() > known.value() { prover.weights() } else { witnesses };
    let is_of_use = prover.bound().value().max(known.value()) >= least;
    let certificate = demand
        .certificate(weights.iter().filter(|_| is_of_use).map(|each| (each.row, each.weight)));
    let certificate = samples.marked(&certificate).with_cells(by_area.cells().iter().copied());
    let cover = Cover::new(searcher.0.pages());
    let turned = instance.turns().then(|| cover.identified(instance, |_| None).ok()).flatten();
    Solution::new(Algorithm::Auto, turned.unwrap_or(cover), certificate)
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
