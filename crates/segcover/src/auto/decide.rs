//! Whether a budget is enough: the loop stops at a cover within it, or at a bound beyond it.

use segcover_check::Checker;
use segcover_core::{Certificate, Cover, Goal, Instance};
use segcover_model::{Bound, Quota};
use segcover_range::{Demand, Placed, Sites, Unreachable};
use segcover_search::Search;
use segcover_table::raw::{Field, Want};
use segcover_whole::{Error as WholeError, Samples};

use super::{
    Pace,
    ground::{Aim, Ground},
    pricing::Pool,
    rounds, shares, start,
    tabled::{Tabled, field_of},
    task::Task,
    uncut::Uncut,
    whole,
};
use crate::{Error, solve::require_reachable};

#[derive(Default)]
pub(crate) struct Decision {
    /// The best that the search came to.
    pub(crate) cover: Cover,
    /// The cost of that cover.
    pub(crate) cost: u64,
    /// Whether that keeps the budget and meets the goal.
    pub(crate) is_found: bool,
    /// Whether the solver proved that there is none. The certificate may show that without it.
    pub(crate) is_refuted: bool,
    pub(crate) certificate: Certificate,
    /// How much of the way to a refutation the bound came, where 1 is all of it.
    pub(crate) pressure: f64,
}

/// The `hints` are covers that may nearly do. Of equal ones the last is taken.
pub(crate) fn decide(
    instance: &Instance,
    budget: u64,
    mut hints: Vec<Vec<Placed>>,
    seed: u64,
    pace: &mut Pace,
) -> Result<Decision, Error> {
    if instance.has_capacities() {
        let mut portion = pace.portion(2);
        let loose = decide(&instance.without_capacities(), budget, hints, seed, &mut portion)?;
        pace.resume_after(&portion);
        return crate::capacity::decide(instance, budget, loose, seed, pace);
    } else if instance.counts_shares() {
        return shares::decide(instance, budget, seed, pace);
    } else if Uncut::takes(instance) {
        let Ok(field) = Uncut::new(instance) else {
            return Ok(Decision { is_refuted: true, ..Decision::default() });
        };
        if instance.turns() || pace.is_exact() || field.is_small(pace) {
            return decide_field(&field, budget, seed, pace);
        }
    }
    if whole::takes(instance) {
        return decide_whole(instance, budget, seed, pace);
    } else if let Some(field) = field_of(instance) {
        return decide_field(&*field, budget, seed, pace);
    }
    if instance.goal() == Goal::All
        && let Some(&stranded) = Unreachable::new(instance).segments().first()
    {
        let certificate = Certificate::from_witnesses([stranded]);
        return Ok(Decision { certificate, is_refuted: true, ..Decision::default() });
    }
    let sites = Sites::new(instance);
    let demand = start::demand(instance, sites.as_ref());
    let task = Task::new(instance, &demand, sites.as_ref());
    hints.iter_mut().for_each(|hint| {
        hint.retain(|own| demand.fence().is_none_or(|fence| fence.admits(own.corner)))
    });
    hints.retain(|hint| !hint.is_empty());
    let covers = hints.iter().map(|hint| task.plane().complete(hint.clone(), pace.run())).collect();
    settle(&task, budget, covers, hints, seed, pace)
}

fn decide_field(
    field: &dyn Field,
    budget: u64,
    seed: u64,
    pace: &mut Pace,
) -> Result<Decision, Error> {
    let (instance, target) = (field.instance(), field.instance().target());
    if let Some(utmost) = Checker::new(instance)
        .utmost()
        .filter(|own| target.is_none() && !own.uncovered().is_empty())
    {
        let place = utmost
            .stretches()
            .first()
            .map_or([0; 2], |own| [own.from, own.to].map(|offset| offset as i64));
        let stranded = Want { segment: utmost.uncovered()[0], place, need: 1 };
        // A gap in a figure is known only to a tick or two, so no mark can show it.
        let weights = Vec::from_iter(instance.figures().is_none().then_some((stranded, 1)));
        return Ok(Decision {
            certificate: field.certificate(weights, false),
            is_refuted: true,
            ..Decision::default()
        });
    } else if let Some(ground) = Tabled::complete(field, target.is_some(), pace) {
        return settle(&ground, budget, Vec::new(), Vec::new(), seed, pace);
    }
    let best = match target {
        None => rounds::cover_all(field, Vec::new(), seed, pace, |cost, bound| {
            cost <= budget || bound > budget
        })?,
        Some(target) => {
            Pool::new(field).improve(Quota::Budget(budget), seed, pace, |weight, most| {
                weight >= target || most < target
            })?
        }
    };
    let [is_found, is_refuted] = target
        .map_or([best.value <= budget, best.bound > budget], |target| {
            [best.value >= target, best.bound < target]
        });
    Ok(Decision {
        cover: field.cover(&best.chosen),
        cost: field.cost_of(&best.chosen),
        is_found,
        is_refuted,
        certificate: best.certificate,
        pressure: 0.0,
    })
}

/// `covers` are full ones, and `hints` need not be.
fn settle<G: Ground>(
    ground: &G,
    budget: u64,
    mut covers: Vec<Vec<G::Choice>>,
    hints: Vec<Vec<G::Choice>>,
    seed: u64,
    pace: &mut Pace,
) -> Result<Decision, Error> {
    let mut best = ground.first(pace.run());
    covers.insert(0, std::mem::take(&mut best.chosen));
    let (is_found, is_refuted, pressure) = match ground.instance().target() {
        None => {
            best.chosen = covers
                .into_iter()
                .rev()
                .min_by_key(|own| ground.cost_of(own).cost)
                .unwrap_or_default();
            best.tally = ground.cost_of(&best.chosen);
            ground.improve(Aim::full(seed), &mut best, pace, |cost, bound| {
                cost <= budget || bound > budget
            })?;
            let bound = best.bound.value();
            (best.tally.cost <= budget, bound > budget, pressure(bound, budget))
        }
        // It covers as much as the budget can, until that is the needed weight or cannot be.
        Some(target) => {
            let (needed, quota) =
                (target.saturating_sub(ground.existing_weight()), Quota::Budget(budget));
            let trimmed = covers
                .iter()
                .chain(&hints)
                .map(|cover| Search::trim(&ground.space(), cover, quota));
            (best.chosen, best.tally) =
                trimmed.max_by_key(|own| quota.rank(own.1)).unwrap_or_default();
            best.bound = Bound::MostWeight(ground.open_weight());
            ground.improve(Aim::under(quota, seed), &mut best, pace, |weight, most| {
                weight >= needed || most < needed
            })?;
            let bound = best.bound.value();
            (best.tally.weight >= needed, bound < needed, needed as f64 / bound.max(1) as f64)
        }
    };
    let (cover, certificate) = (ground.cover(&best.chosen), ground.certificate(&best.weights));
    Ok(Decision { cover, cost: best.tally.cost, is_found, is_refuted, certificate, pressure })
}

/// A bound in whole shapes stands for an LP value that is half a shape less, on average.
fn pressure(bound: u64, budget: u64) -> f64 {
    (bound as f64 - 0.5).max(0.0) / budget.max(1) as f64
}

/// Only the checker knows how far a sample may be from its figure, so a bound here refutes nothing.
fn decide_whole(
    instance: &Instance,
    budget: u64,
    seed: u64,
    pace: &mut Pace,
) -> Result<Decision, Error> {
    let reachable = instance.zones().map_or(Ok(()), |_| require_reachable(instance));
    let start = match reachable.and_then(|()| whole::begin(instance, seed, pace.run())) {
        Ok(start) => start,
        Err(Error::Gaps(_)) => {
            let samples = Samples::new(instance)?;
            let sites = Sites::new(instance);
            let demand = Demand::new(samples.instance());
            let stranded =
                samples.instance().iter().filter(|own| !demand.can_cover(sites.as_ref(), own.1));
            let stranded = Certificate::from_witnesses(stranded.map(|own| own.0));
            return Ok(Decision { certificate: samples.marked(&stranded), ..Decision::default() });
        }
        Err(Error::Whole(WholeError::TooLarge(_))) => {
            return Ok(Decision { is_refuted: true, ..Decision::default() });
        }
        Err(Error::Whole(WholeError::TooManyPages)) => return Ok(Decision::default()),
        Err(error) => return Err(error),
    };
    let mut last = (u64::MAX, 0);
    let solution = whole::improve(instance, start, pace, |cost, bound| {
        last = (cost, bound);
        cost <= budget || bound > budget
    });
    Ok(Decision {
        cover: solution.cover().clone(),
        cost: last.0,
        is_found: last.0 <= budget,
        is_refuted: false,
        certificate: solution.certificate().clone(),
        pressure: pressure(last.1, budget),
    })
}
