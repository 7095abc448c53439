//! `auto` and `exact`: demand, start, then search beside proof in growing epochs, and the finish.
//!
//! All work is counted, so the clock only ever decides where a run ends.

pub(crate) mod curve;
pub(crate) mod decide;
mod exclusive;
pub(crate) mod ground;
mod listed;
pub(crate) mod logged;
mod mend;
mod pairs;
mod partial;
mod pricing;
mod provers;
mod reachable;
mod rounds;
mod searcher;
mod seeds;
mod shapes;
pub(crate) mod shares;
mod source;
mod start;
mod tabled;
mod task;
pub(crate) mod turning;
pub(crate) mod uncut;
pub(crate) mod whole;

use std::{
    borrow::BorrowMut,
    time::{Duration, Instant},
};

use segcover_check::Checker;

use segcover_core::{Algorithm, Certificate, Goal, Instance, Run, Solution, Stopped};
use segcover_range::Sites;
use segcover_search::Search;

use crate::Error;
use ground::{Aim, Ground};
use pricing::Pool;
pub(crate) use reachable::solve_figures;
pub(crate) use segcover_table::raw::Pace;
use segcover_table::{
    Quota,
    raw::{Best, Field, Log},
};
pub(crate) use start::with_witnesses;
use tabled::Tabled;
pub(crate) use tabled::{any_field_of, field_of, require_room};
use task::Task;
pub(crate) use task::cover_of;

/// Checking and centring take at most about this many times as long as the first cover did.
const FINISH_FACTOR: f64 = 0.25;
/// The certificate of a partial cover weighs nearly every segment, and takes longer to check.
const PARTIAL_FINISH_FACTOR: f64 = 3.5;

pub(crate) fn quota_of(instance: &Instance) -> Option<Quota> {
    instance.budget().map(Quota::Budget).or(instance.target().map(Quota::Target))
}

/// What a checked certificate shows of the value that `quota` asks for.
fn bound_under(quota: Quota, proof: &segcover_check::Proof) -> u64 {
    match quota {
        Quota::Budget(budget) => proof.most_weight_within(budget),
        Quota::Target(target) => proof.least_cost_to_cover(target),
    }
}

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
    let started = Instant::now();
    let paced = || self::pace(algorithm, instance, run, started.elapsed());
    if let Some(field) = field_of(instance) {
        return solve_field(&*field, algorithm, seed, &mut paced());
    }
    solve_equal(instance, algorithm, seed, run, paced)
}

/// Figures that may not be split are solved on their table, unless that is large.
pub(crate) fn solve_unsplit(
    instance: &Instance,
    algorithm: Algorithm,
    seed: u64,
    run: &Run,
) -> Result<Solution, Error> {
    let (started, field) = (Instant::now(), uncut::Uncut::new(instance)?);
    let mut pace = pace(algorithm, instance, run, started.elapsed());

    if instance.turns() || algorithm == Algorithm::Exact || field.is_small(&pace) {
        solve_field(&field, algorithm, seed, &mut pace)
    } else {
        solve_figures(instance, seed, run)
    }
}

/// The same, as a part of another run.
pub(crate) fn solve_paced(
    instance: &Instance,
    algorithm: Algorithm,
    seed: u64,
    pace: &mut Pace,
) -> Result<Solution, Error> {
    match field_of(instance) {
        Some(field) => solve_field(&*field, algorithm, seed, pace),
        None => solve_equal(instance, algorithm, seed, &pace.run().clone(), || pace),
    }
}

/// The pace is asked for once there is a first cover.
fn solve_equal<P: BorrowMut<Pace>>(
    instance: &Instance,
    algorithm: Algorithm,
    seed: u64,
    run: &Run,
    paced: impl FnOnce() -> P,
) -> Result<Solution, Error> {
    let sites = Sites::new(instance);
    let (demand, published) =
        rayon::join(|| start::demand(instance, sites.as_ref()), || start::published(instance));
    let task = Task::new(instance, &demand, sites.as_ref());
    pursue(&task, start::first_cover(&task, published, run), algorithm, seed, paced().borrow_mut())
        .map(|own| own.0)
}

fn solve_field(
    field: &dyn Field,
    algorithm: Algorithm,
    seed: u64,
    pace: &mut Pace,
) -> Result<Solution, Error> {
    let (instance, run) = (field.instance(), pace.run().clone());
    if let Some(ground) = Tabled::complete(field, instance.goal() != Goal::All, pace) {
        return pursue(&ground, (ground.first(&run), None), algorithm, seed, pace).map(|own| own.0);
    }
    // Only a proof ends an endless run, and that takes the whole table.
    if pace.is_endless() {
        require_room(field.entries(instance.goal() != Goal::All).unwrap_or(0))?;
    }
    let quota = quota_of(instance);
    let (starts, certificates): (Vec<_>, Vec<_>) = seeds::all(instance, seed, pace)?
        .into_iter()
        .map(|own| (own.chosen, own.certificate))
        .unzip();
    // Under a budget a lower bound is the tighter one, so bounds are compared by their negatives.
    let rank =
        |bound: u64| if instance.budget().is_some() { -i128::from(bound) } else { bound.into() };
    let proved = |own: Certificate| {
        let proof = Checker::new(instance).certificate(&own).ok()?;
        Some((
            instance.budget().map_or(proof.least_cost(), |budget| proof.most_weight_within(budget)),
            own,
        ))
    };
    let by_area = instance.figures().map(|_| whole::by_area(instance));
    let known = certificates
        .into_iter()
        .chain([by_area])
        .flatten()
        .filter_map(proved)
        .max_by_key(|own| rank(own.0));
    let report = |value, bound| {
        let bound = known
            .iter()
            .map(|own| own.0)
            .fold(bound, |a, b| std::cmp::max_by_key(a, b, |&own| rank(own)));
        run.report(value, bound);
        value == bound
    };
    let mut best = match quota {
        Some(quota) => {
            let mut pool = Pool::new(field);
            pool.add(&starts.concat());
            pool.improve(quota, seed, pace, report)?
        }
        None => rounds::cover_all(field, starts, seed, pace, report)?,
    };
    if let Some(own) = known.filter(|own| rank(own.0) >= rank(best.bound)) {
        (best.bound, best.certificate) = own;
    }
    let cells = whole::by_area(instance).cells().to_vec();
    let stopped = run.stopped().filter(|_| best.value != best.bound).unwrap_or_default();
    Ok(Solution::new(algorithm, field.cover(&best.chosen), best.certificate.with_cells(cells))
        .with_bound(best.bound)
        .with_stopped(stopped))
}

/// From a full cover, and the ratio that it is known to keep, to the instance's goal.
fn pursue<G: Ground>(
    ground: &G,
    (mut best, guarantee): (Best<G::Choice>, Option<f64>),
    algorithm: Algorithm,
    seed: u64,
    pace: &mut Pace,
) -> Result<(Solution, Option<Log>), Error> {
    let (instance, run) = (ground.instance(), pace.run().clone());
    // What existing squares cover counts towards a budget's bound.
    let mut offset = 0;
    if instance.goal() == Goal::All {
        ground.improve(Aim::full(seed), &mut best, pace, |cost, bound| {
            run.report(cost, bound);
            false
        })?;
    } else {
        offset = partial::improve(ground, &mut best, seed, pace)?;
    }

    let optimal = best.is_optimal();
    // The search has no reason to drop a needless square that costs nothing.
    let mut chosen = if instance.has_costs() {
        Search::prune(&ground.space(), best.chosen)
    } else {
        best.chosen
    };
    ground.put_in_order(&mut chosen);
    let solution =
        Solution::new(algorithm, ground.cover(&chosen), ground.certificate(&best.weights))
            .with_bound(offset + best.bound.value())
            .with_guarantee(if optimal && algorithm == Algorithm::Exact {
                Some(1.0)
            } else {
                guarantee
            })
            .with_stopped(run.stopped().filter(|_| !optimal).unwrap_or(Stopped::Finished));
    Ok((solution, best.log))
}
