//! Annealing equal shapes on fine samples. Each round has new points, so that none learns their errors.

use segcover_core::Cover;
use segcover_model::Effort;
use segcover_range::{Demand, Placed, Sites};
use segcover_search::{Plane, Search};
use segcover_table::{Quota, Tally};

use super::{
    super::{Pace, cover_of},
    Ledger, relax,
    sample::{Sampler, on_grain},
};
use crate::Error;

/// Steps to a side in the first round and in the last, and how they grow.
const FIRST_STEPS: f64 = 24.0;
const MOST_STEPS: f64 = 96.0;
const GROWTH: f64 = 1.08;
/// The work of a round for each point, and that of making and measuring it.
const SEARCH_WORK: u64 = 6000;
const SAMPLE_WORK: u64 = 800;
const LEAST_WORK: u64 = 20_000_000;
/// Discs that push each other apart need the search only to fill holes, and no finer points.
const LOOSE_SEARCH_WORK: u64 = 1000;
/// The last shape of a cover adds about this share of what the mean one covers.
const LAST_GAIN: f64 = 0.6;

/// `start` is a cover that is near the goal, as the checker measured it.
pub(super) fn polish(
    ledger: &mut Ledger<'_>,
    sampler: &Sampler<'_>,
    start: (Cover, Tally),
    seed: u64,
    pace: &mut Pace,
    mut is_done: impl FnMut(&Ledger<'_>, &Pace) -> bool,
) -> Result<(), Error> {
    let (instance, footprint) = (ledger.instance, ledger.instance.footprint());
    let sites = Sites::new(instance);
    let place = |&square: &_| {
        let corner = footprint.reach_of(square).low();
        let site = sites
            .iter()
            .flat_map(|all| all.inside(segcover_core::Rect::spanning(corner, corner)))
            .next();
        site.map_or(Placed::free(corner), Placed::from)
    };
    // A cover that falls short of the target is a better start if it would reach it for less.
    let is_ahead = matches!(ledger.quota, Quota::Target(_))
        && next_budget(ledger, start.1) + 1 < ledger.tally.cost;
    let (start, mut measured) = if is_ahead { start } else { (ledger.cover.clone(), ledger.tally) };
    let mut placed: Vec<_> = start.squares().iter().map(place).collect();
    let (mut search, mut steps, mut round) = (Search::new(seed), FIRST_STEPS, seed);
    let (rate, growth) =
        if sampler.is_loose() { (LOOSE_SEARCH_WORK, 1.0) } else { (SEARCH_WORK, GROWTH) };
    while !is_done(ledger, pace) {
        let sample = sampler.sample(steps, Some(round));
        let demand = Demand::new(&sample.points);
        let plane = Plane::new(&demand, sites.as_ref()).placed();
        let quota = Quota::Budget(next_budget(ledger, measured));
        let others: Vec<_> = ledger.cover.squares().iter().map(place).collect();
        placed = plane.extended(Search::trim(&plane, &placed, quota).0, &others, quota, pace.run());
        let work = (rate * demand.len() as u64).max(LEAST_WORK);
        search.improve_partial(&plane, quota, &mut placed, &mut Effort::new(work, pace.run()));
        pace.set_up(work + SAMPLE_WORK * demand.len() as u64);
        if sampler.is_loose() {
            relax::relax(&demand, sample.cells, &mut placed, round, pace.run());
            pace.set_up(relax::WORK_PER_DISC * placed.len() as u64);
        }
        measured = ledger.offer(on_grain(instance, cover_of(instance, &placed)))?;
        pace.name_step("polish");

        (steps, round) = ((steps * growth).min(MOST_STEPS), round.wrapping_add(1));
    }
    Ok(())
}

/// Under a target: the cost that should just reach it, and is less than that of the best cover.
fn next_budget(ledger: &Ledger<'_>, last: Tally) -> u64 {
    let Quota::Target(target) = ledger.quota else { return ledger.quota.limit() };
    let lacking = target as f64 / last.weight.max(1) as f64 - 1.0;
    let cost = last.cost.max(1) as f64 * (1.0 + lacking / LAST_GAIN);
    (cost.ceil() as u64).max(ledger.bound).min(ledger.tally.cost.saturating_sub(1))
}
