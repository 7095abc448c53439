//! `auto` and `exact`: a first cover, then search and proof side by side, in growing epochs.
//!
//! All work is counted, so the clock only ever decides where a run ends.

mod blend;
mod full;
mod pace;
mod partial;
mod parts;

use rayon::slice::ParallelSliceMut;
use segcover_core::{Algorithm, Certificate, Cover, Goal, Instance, Point, Run, Solution, Stopped};
use segcover_geometry::{Class, strip_of};
use segcover_range::{Demand, Sites};
use segcover_search::{Plane, Search};

use crate::Error;
use pace::Pace;

/// What is to be covered, and from where.
struct Task<'a> {
    instance: &'a Instance,
    /// The rows that some square can cover.
    demand: &'a Demand,
    sites: Option<&'a Sites>,
    seed: u64,
}

impl Task<'_> {
    fn plane(&self) -> Plane<'_> {
        Plane::new(self.demand, self.sites)
    }
}

/// The best cover and the best bound so far.
#[derive(Default)]
struct Best {
    /// The corner and the cost of each square.
    squares: Vec<(Point, u64)>,
    /// A certificate, on rows.
    weights: Vec<(u32, u64)>,
    /// On cost or, under a budget, on weight.
    bound: u64,
}

impl Best {
    fn cost(&self) -> u64 {
        self.squares.iter().map(|square| square.1).sum()
    }
}

pub(crate) fn solve(
    instance: &Instance,
    algorithm: Algorithm,
    seed: u64,
    run: &Run,
) -> Result<Solution, Error> {
    let started = std::time::Instant::now();
    let sites = Sites::new(instance);
    let (demand, published) =
        rayon::join(|| reachable_demand(instance, sites.as_ref()), || published_cover(instance));
    let task = Task { instance, demand: &demand, sites: sites.as_ref(), seed };
    let guarantee = published.as_ref().and_then(Solution::guarantee);
    let mut best = full::start(&task, published, run);
    let mut pace = Pace::new(algorithm, instance, run, started.elapsed());

    let optimal = if instance.goal() == Goal::All {
        full::improve(&task, &mut best, &mut pace, |_, _| false)?;
        best.cost() == best.bound
    } else {
        partial::improve(&task, &mut best, &mut pace)?
    };

    // The search has no reason to drop a needless square that costs nothing.
    if instance.has_costs() {
        best.squares = Search::prune(&task.plane(), best.squares);
    }
    best.squares
        .par_sort_unstable_by_key(|&(corner, _)| (strip_of(corner, demand.reach()), corner));
    let cover =
        Cover::from_corners(instance.footprint(), best.squares.iter().map(|square| square.0));
    let guarantee = if optimal && algorithm == Algorithm::Exact { Some(1.0) } else { guarantee };
    Ok(Solution::new(algorithm, cover, demand.certificate(best.weights))
        .with_bound(best.bound)
        .with_guarantee(guarantee)
        .with_stopped(pace.run().stopped().filter(|_| !optimal).unwrap_or(Stopped::Finished)))
}

fn reachable_demand(instance: &Instance, sites: Option<&Sites>) -> Demand {
    let demand = Demand::new(instance);
    // For a full cover, all rows are already known to be in reach.
    let Some(sites) = sites.filter(|_| instance.goal() != Goal::All) else { return demand };
    demand.subset(
        &demand.rows().filter(|&row| sites.can_cover(demand.segment(row))).collect::<Vec<_>>(),
    )
}

/// The cover of the paper's best algorithm for the instance's class, if one takes the instance.
fn published_cover(instance: &Instance) -> Option<Solution> {
    segcover_continuous::solver(Class::of(instance).best_algorithm())?(instance).ok()
}

/// The same solution, with a maximal set of witnesses as its certificate.
pub(crate) fn with_witnesses(instance: &Instance, solution: Solution) -> Solution {
    let demand = Demand::new(instance);
    let witnesses = Plane::new(&demand, None).witnesses().into_iter().map(|row| demand.id(row));
    Solution::new(
        solution.algorithm(),
        solution.cover().clone(),
        Certificate::from_witnesses(witnesses),
    )
    .with_bound(solution.bound().unwrap_or(0))
    .with_guarantee(solution.guarantee())
    .with_stopped(solution.stopped())
}
