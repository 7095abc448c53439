//! Devices that fill up. The problem without capacities gives a start and a first bound, and often the answer.

pub(crate) mod assign;
pub(crate) mod curve;
pub(crate) mod tabled;

use std::time::Instant;

use rayon::prelude::*;
use segcover_capacity::{Known, Outcome, solve_from};
use segcover_check::Checker;
use segcover_core::{Algorithm, Certificate, Cover, Decimal, Instance, Run, SegmentId, Solution};
use segcover_table::Quota;

use crate::{
    Error,
    auto::{self, Pace, decide::Decision},
};
use tabled::LoadTable;

/// The run without capacities gets one part in so many of the work, and this much in an endless run.
const TRIAL_DIVISOR: u32 = 12;
const TRIAL_WORK: u64 = 500_000_000;
/// If its cover fits, it gets all of the work, but leaves one part in so many of a time limit.
const SPARE_DIVISOR: u32 = 8;
/// Weighing two certificates and checking one take about so many times as long as making the table.
const FINISH_FACTOR: u32 = 5;
/// A step of a search for the least size does at least this much, since a first plan is seldom tight.
const LEAST_STEP: u64 = 20_000_000;

/// Why devices with capacities have no plan.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Shortage {
    /// There is none: these segments are heavier than each device that reaches them.
    #[error("no plan exists: {} of the segments are heavier than any device that reaches them", .0.len())]
    TooHeavy(Vec<SegmentId>),
    /// There is none: all devices that can reach some segments together lack the room for them.
    #[error("no plan exists: {} segments weigh {load}, and their sites have room for {room}", segments.len())]
    #[non_exhaustive]
    Crowded {
        /// Those segments, in order.
        segments: Vec<SegmentId>,
        /// Their weight.
        load: Decimal,
        /// The sites and existing devices that reach any of them.
        sites: usize,
        /// The most that these can serve.
        room: Decimal,
    },
    /// There is none, though there would be room if a segment could be split between devices.
    #[error("no plan exists: there is room in all, but the weights cannot be packed into it")]
    Unpackable,
    /// None was found, and none was ruled out.
    #[error("no plan was found, though there may be one")]
    NotFound,
}

pub(crate) fn solve(
    instance: &Instance,
    algorithm: Algorithm,
    seed: u64,
    run: &Run,
) -> Result<Solution, Error> {
    let (started, plain, quota) =
        (Instant::now(), instance.without_capacities(), auto::quota_of(instance));
    let tabled =
        LoadTable::of_sites(instance, &auto::pace(algorithm, instance, run, started.elapsed()))?;

    let run = &run.reserving(FINISH_FACTOR * started.elapsed() + assign::time_to_shorten(instance));
    let mut pace = auto::pace(algorithm, instance, run, started.elapsed());

    let mut trial =
        if pace.is_endless() { pace.counted_step(TRIAL_WORK) } else { pace.portion(TRIAL_DIVISOR) }
            .unwatched();
    let mut loose = Vec::new();
    if !tabled.is_roomy {
        loose.extend(plain_solution(auto::solve_paced(&plain, algorithm, seed, &mut trial))?);
    }
    let fitted = |own: &Solution| assign::fitted(instance, &plain, own.cover(), seed, run);
    let mut fitting = loose.first().and_then(|own| Some((fitted(own)?, own.clone())));
    // If it is known to meet its bound, it cannot get better.
    if tabled.is_roomy
        || fitting.as_ref().is_some_and(|own| own.1.bound() != value_of(&plain, &own.1))
    {
        let spare =
            run.time_left().filter(|_| !tabled.is_roomy).unwrap_or_default() / SPARE_DIVISOR;
        let own = if tabled.is_roomy { run.clone() } else { run.reserving(spare).unwatched() };
        let full = plain_solution(auto::solve(&plain, algorithm, seed, &own))?;
        fitting = full.as_ref().and_then(|own| Some((fitted(own)?, own.clone())));
        loose.extend(full);
    }
    // Where too heavy a segment is excused, the problem without capacities asks for more.
    let is_relaxed = !(instance.excuses_unreachable() && tabled.has_too_heavy);
    if let Some((cover, solution)) = fitting.filter(|_| is_relaxed) {
        value_of(&plain, &solution)
            .zip(solution.bound())
            .into_iter()
            .for_each(|(value, bound)| run.report(value, bound));
        return Ok(solution.with_cover(cover));
    }

    let known = Known {
        starts: loose.iter().map(|own| tabled.columns_of(own.cover())).collect(),
        bound: loose.last().and_then(Solution::bound).filter(|_| is_relaxed),
        prices: Vec::new(),
    };
    let (first, mut certificates) =
        (known.bound, Vec::from_iter(loose.last().map(|own| own.certificate().clone())));
    let answer = solve_from(&tabled.problem, quota, known, seed, &mut pace, |value, bound| {
        value.into_iter().for_each(|value| {
            run.report(value, if tabled.is_complete { bound } else { first.unwrap_or(bound) })
        });
        false
    });
    let Outcome::Found(plan) = answer.outcome() else {
        return Err(tabled.shortage(answer.outcome()).into());
    };
    certificates.push(tabled.certificate(answer.prices()));
    let solution = Solution::new(algorithm, tabled.cover(plan), strongest(instance, certificates));
    let bound = if tabled.is_complete { Some(answer.bound().value()) } else { first };
    let is_optimal = bound == Some(answer.bound().measure(plan.tally()));
    let solution = solution
        .with_guarantee((is_optimal && algorithm == Algorithm::Exact).then_some(1.0))
        .with_stopped(pace.run().stopped().filter(|_| !is_optimal).unwrap_or_default());
    Ok(bound.into_iter().fold(solution, Solution::with_bound))
}

/// A model that was not built in time is no reason to stop.
fn plain_solution(result: Result<Solution, Error>) -> Result<Option<Solution>, Error> {
    match result {
        Err(Error::Model(_)) => Ok(None),
        other => other.map(Some),
    }
}

fn value_of(plain: &Instance, solution: &Solution) -> Option<u64> {
    let coverage = Checker::new(plain).cover(solution.cover()).ok()?;
    Some(if plain.budget().is_some() { coverage.weight() } else { coverage.cost() })
}

fn strongest(instance: &Instance, certificates: Vec<Certificate>) -> Certificate {
    let checker = Checker::new(instance);
    let strength = |own: &Certificate| {
        let proof = checker.certificate(own).ok()?;
        Some(
            instance
                .budget()
                .map_or(proof.least_cost(), |budget| u64::MAX - proof.most_weight_within(budget)),
        )
    };
    certificates
        .into_par_iter()
        .map(|own| (strength(&own), own))
        .max_by_key(|own| own.0)
        .map(|own| own.1)
        .unwrap_or_default()
}

/// Whether a budget is enough, given what is known of that without capacities.
pub(crate) fn decide(
    instance: &Instance,
    budget: u64,
    loose: Decision,
    seed: u64,
    pace: &mut Pace,
) -> Result<Decision, Error> {
    if !loose.is_found {
        return Ok(loose);
    }
    let (tabled, target) = (LoadTable::of_sites(instance, pace)?, instance.target());
    if target.is_none() && tabled.has_too_heavy {
        return Ok(Decision {
            certificate: tabled.certificate(&[]),
            is_refuted: true,
            ..Decision::default()
        });
    }
    let verdicts = |value: Option<u64>, bound| match target {
        Some(target) => [value >= Some(target), bound < target],
        None => [value.is_some_and(|cost| cost <= budget), bound > budget],
    };
    let known = Known { starts: vec![tabled.columns_of(&loose.cover)], ..Known::default() };
    let mut least =
        Pace::new(instance.segments().len(), false, pace.run()).counted_step(LEAST_STEP);
    let pace = if pace.work_left() < LEAST_STEP { &mut least } else { pace };
    pace.set_up(10 * tabled.problem.table().entries().min(LEAST_STEP as usize / 20) as u64);
    let quota = target.map(|_| Quota::Budget(budget));
    let answer = solve_from(&tabled.problem, quota, known, seed, pace, |value, bound| {
        verdicts(value, bound).contains(&true)
    });
    let plan = answer.plan();
    let [is_found, is_bounded] =
        verdicts(plan.map(|own| answer.bound().measure(own.tally())), answer.bound().value());
    let is_impossible = matches!(answer.outcome(), Outcome::Short(_) | Outcome::Unpackable);
    Ok(Decision {
        cover: plan.map_or_else(Cover::default, |own| tabled.cover(own)),
        cost: plan.map_or(0, |own| own.tally().cost),
        is_found,
        is_refuted: tabled.is_complete && (is_bounded || is_impossible),
        certificate: tabled.certificate(answer.prices()),
        pressure: 0.0,
    })
}
