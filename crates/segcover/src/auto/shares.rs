//! Budgets and targets on whole figures.
//!
//! Weighted points stand in for the figures, and the loop solves that problem. They only suggest: the checker measures
//! each cover, and derives the bound from prices on cells.

pub(crate) mod curve;
mod polish;
mod pricing;
mod relax;
mod sample;

use std::time::Instant;

use segcover_check::{Checker, Proof};
use segcover_core::{
    Algorithm, Certificate, Cover, Decimal, Goal, Instance, Run, Solution, Stopped,
};
use segcover_table::{Effort, Quota, Tally};
use segcover_whole::Error as WholeError;

use super::{Pace, decide::Decision, whole};
use crate::{Error, solve::require_reachable};
use pricing::Pricing;
use sample::{Sample, Sampler};

/// Each sample gets one part in so many of what is left of the run; less if it only gives the start for equal shapes.
const DIVISOR: u32 = 2;
const START_DIVISOR: u32 = 4;
/// Discs that will push each other apart keep little of their start.
const LOOSE_DIVISOR: u32 = 20;
/// The prices get at most one part in so many.
const PRICING_DIVISOR: u32 = 3;
/// Without a time limit, the run does the work of so many plain ones on the first sample.
const RUNS: u64 = 3;
/// Steps to a side of the samples that the loop solves. Equal shapes need only the first.
const STEPS: [f64; 4] = [12.0, 16.0, 20.0, 24.0];

/// The best cover that the checker has measured, and the best certificate.
struct Ledger<'a> {
    instance: &'a Instance,
    checker: Checker<'a>,
    quota: Quota,
    cover: Cover,
    tally: Tally,
    certificate: Certificate,
    bound: u64,
}

impl<'a> Ledger<'a> {
    fn new(instance: &'a Instance, quota: Quota) -> Self {
        let (checker, tally) = (Checker::new(instance), Tally { cost: u64::MAX, weight: 0 });
        let bound = quota.value(Tally { cost: 0, weight: instance.total_weight() });
        Self {
            instance,
            checker,
            quota,
            cover: Cover::default(),
            tally,
            certificate: Certificate::default(),
            bound,
        }
    }

    /// Measures `cover`, and keeps it if it is the best.
    fn offer(&mut self, cover: Cover) -> Result<Tally, Error> {
        let coverage = self.checker.coverage(&cover).map_err(Error::rejected)?;
        let tally = Tally { cost: coverage.cost(), weight: coverage.weight() };
        if self.quota.admits(tally)
            && (!self.quota.admits(self.tally)
                || self.quota.rank(tally) > self.quota.rank(self.tally))
        {
            (self.cover, self.tally) = (cover, tally);
        }
        Ok(tally)
    }

    /// Offers the best start of a ranked cover.
    fn offer_a_start(&mut self, ranked: &Cover) -> Result<(), Error> {
        let Quota::Budget(budget) = self.quota else {
            let (mut low, mut high) = (0, ranked.len() + 1);
            while low < high {
                let middle = low.midpoint(high);
                if self.quota.admits(self.offer(ranked.picked(0..middle))?) {
                    high = middle
                } else {
                    low = middle + 1
                }
            }
            return Ok(());
        };
        let totals = self.checker.running_totals(ranked).map_err(Error::rejected)?;
        self.offer(ranked.picked(0..totals.partition_point(|own| own.cost <= budget) - 1)).map(drop)
    }

    fn proof(&self, certificate: &Certificate) -> Result<Proof, Error> {
        self.checker.certificate(certificate).map_err(Error::rejected)
    }

    fn take(&mut self, certificate: Certificate) -> Result<(), Error> {
        let proof = self.proof(&certificate)?;
        let bound = super::bound_under(self.quota, &proof);
        if self.quota.bound(self.bound).tightened(bound).value() == bound {
            (self.certificate, self.bound) = (certificate, bound);
        }
        Ok(())
    }

    fn value(&self) -> u64 {
        self.quota.value(self.tally)
    }
}

pub(crate) fn solve(instance: &Instance, seed: u64, run: &Run) -> Result<Solution, Error> {
    let started = Instant::now();
    let quota =
        instance.budget().map_or(Quota::Target(instance.target().unwrap_or(0)), Quota::Budget);
    let (mut ledger, sampler) = (Ledger::new(instance, quota), Sampler::new(instance)?);
    let first = begin(&mut ledger, &sampler, seed, run)?;
    let mut pace =
        Pace::new(first.points.segments().len(), false, &run.reserving(started.elapsed() / 2))
            .times(RUNS);
    improve(&mut ledger, &sampler, first, seed, &mut pace, |value, bound| {
        run.report(value, bound);
        false
    })?;
    let stopped = pace.run().stopped().unwrap_or(Stopped::Finished);
    Ok(Solution::new(Algorithm::Auto, ledger.cover, ledger.certificate).with_stopped(stopped))
}

/// Whether `budget` reaches the instance's target.
pub(super) fn decide(
    instance: &Instance,
    budget: u64,
    seed: u64,
    pace: &mut Pace,
) -> Result<Decision, Error> {
    match require_reachable(instance) {
        Err(Error::Whole(WholeError::TooManyPages)) => return Ok(Decision::default()),
        Err(Error::Gaps(_)) | Ok(()) => {}
        Err(error) => return Err(error),
    }
    let target = instance.target().unwrap_or(0);
    let (mut ledger, sampler) =
        (Ledger::new(instance, Quota::Budget(budget)), Sampler::new(instance)?);
    let first = begin(&mut ledger, &sampler, seed, pace.run())?;
    improve(&mut ledger, &sampler, first, seed, pace, |weight, most| {
        weight >= target || most < target
    })?;
    let Ledger { cover, tally, certificate, bound, .. } = ledger;
    let pressure = target as f64 / bound.max(1) as f64;
    Ok(Decision {
        cover,
        cost: tally.cost,
        is_found: tally.weight >= target,
        is_refuted: false,
        certificate,
        pressure,
    })
}

/// A first cover, from a full one, and a first bound. Returns the first sample.
fn begin(
    ledger: &mut Ledger<'_>,
    sampler: &Sampler<'_>,
    seed: u64,
    run: &Run,
) -> Result<Sample, Error> {
    let first = sampler.sample(STEPS[0], None);
    ledger.offer_a_start(&first.ranked(&sampler.full_cover(seed, run)?))?;
    if !ledger.quota.admits(ledger.tally) {
        ledger.offer_a_start(&first.ranked(&sampler.everywhere()))?;
    }
    for comb in sampler.honeycombs().into_iter().take_while(|_| !run.is_over()) {
        ledger.offer_a_start(&first.ranked(&comb))?;
    }
    ledger.take(whole::by_area(ledger.instance))?;
    Ok(first)
}

fn improve(
    ledger: &mut Ledger<'_>,
    sampler: &Sampler<'_>,
    first: Sample,
    seed: u64,
    pace: &mut Pace,
    mut is_enough: impl FnMut(u64, u64) -> bool,
) -> Result<(), Error> {
    let mut is_done = |ledger: &Ledger<'_>, pace: &Pace| {
        is_enough(ledger.value(), ledger.bound) || ledger.value() == ledger.bound || pace.is_over()
    };
    let (instance, mut first, mut excess) = (ledger.instance, Some(first), 0.0);
    if !is_done(ledger, pace) {
        let mut portion = pace.portion(PRICING_DIVISOR);
        let mut effort = Effort::new(portion.work_left().saturating_mul(2), portion.run());
        if let Some(mut pricing) = Pricing::new(instance, sampler, &mut effort) {
            ledger.take(pricing.certificate(ledger.quota, &mut effort))?;
        }
        portion.set_up(portion.work_left().saturating_sub(effort.left() / 2));
        pace.resume_after(&portion);
        pace.name_step("price");
    }
    for steps in STEPS {
        if is_done(ledger, pace) {
            break;
        }
        let mut sample = first.take().unwrap_or_else(|| sampler.sample(steps, None));
        let total = instance.total_weight().max(1) as f64;
        let goal = match ledger.quota {
            Quota::Budget(budget) => Goal::Budget(instance.cost_value(budget)),
            Quota::Target(target) => {
                Goal::Target(sample.attainable(target as f64 / total + excess))
            }
        };
        sample.points = sample.points.with_goal(goal).map_err(Error::rejected)?;
        let divisor = match instance.has_equal_shapes() {
            true if sampler.is_loose() => LOOSE_DIVISOR,
            true => START_DIVISOR,
            false => DIVISOR,
        };
        let mut portion = pace.portion(divisor).unwatched();
        let solution = super::solve_paced(&sample.points, Algorithm::Auto, seed, &mut portion)?;
        pace.resume_after(&portion);
        let cover = sample.settled(solution.cover());
        let measured = ledger.offer(cover.clone())?;

        pace.name_step("sample");
        if instance.has_equal_shapes() {
            return polish::polish(ledger, sampler, (cover, measured), seed, pace, is_done);
        }
        // The loop makes the most of the points' errors, so the next target is higher by as much.
        excess = (excess + (ledger.quota.limit() as f64 - measured.weight as f64) / total).max(0.0);
    }
    is_done(ledger, pace);
    Ok(())
}

/// A share, as a target in per cent that is below 100.
fn percentage(share: f64) -> Decimal {
    Decimal::new((share * 1e8).clamp(0.0, 1e8 - 1.0) as i128, -6)
}
