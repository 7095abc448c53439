//! Budgets and targets: a full cover is improved a little, trimmed, and handed to the loop.

use segcover_model::{Quota, Tally};
use segcover_search::Search;
use segcover_table::raw::Best;

use super::{
    Pace,
    ground::{Aim, Ground},
};
use crate::Error;

/// While a full cover may fit the budget, it gets all but this fraction of the run.
const RESERVED_DIVISOR: u32 = 2;
/// Otherwise a full cover is improved for this many epochs, since trimming it is a good start.
const WARM_UP_EPOCHS: u32 = 2;

/// Turns the full cover in `best` into a partial one, and improves it. Returns what existing squares
/// add to its value and its bound.
pub(super) fn improve<G: Ground>(
    ground: &G,
    best: &mut Best<G::Choice>,
    seed: u64,
    pace: &mut Pace,
) -> Result<u64, Error> {
    let (instance, run, existing) =
        (ground.instance(), pace.run().clone(), ground.existing_weight());
    let (quota, offset) = match instance.budget() {
        Some(budget) => (Quota::Budget(budget), existing),
        None => (Quota::Target(instance.target().unwrap_or(0).saturating_sub(existing)), 0),
    };
    let trivial = quota.value(Tally { cost: 0, weight: ground.open_weight() });
    let report = |value, bound| {
        run.report(offset + value, offset + bound);
        false
    };
    let first = Search::trim(&ground.space(), &best.chosen, quota);
    report(quota.value(first.1), trivial);

    warm_up(ground, best, seed, pace, quota)?;
    (best.chosen, best.tally) = if ground.can_trim(&run) {
        Search::trim(&ground.space(), &best.chosen, quota)
    } else {
        first
    };
    // If all is covered, the full cover's certificate stays, and shows how few squares would do.
    (best.bound, best.log) = (quota.bound(trivial), None);
    ground.improve(Aim::under(quota, seed), best, pace, report)?;
    Ok(offset)
}

/// Improves the full cover a little, and for longer if it fits the budget or may come to.
fn warm_up<G: Ground>(
    ground: &G,
    best: &mut Best<G::Choice>,
    seed: u64,
    pace: &mut Pace,
    quota: Quota,
) -> Result<(), Error> {
    if let Quota::Budget(budget) = quota
        && best.bound.value() <= budget
        // The search rarely saves more than a quarter of the first cover.
        && best.tally.cost / 4 * 3 <= budget
    {
        let mut first_part = pace.portion(RESERVED_DIVISOR);
        ground.improve(Aim::full(seed), best, &mut first_part, |cost, bound| {
            bound > budget && cost > budget
        })?;
        pace.resume_after(&first_part);
        return if best.tally.cost <= budget {
            ground.improve(Aim::full(seed), best, pace, |_, _| false)
        } else {
            Ok(())
        };
    }
    // Without a matrix, the lattice gives a better start.
    if !ground.has_table(pace) {
        return Ok(());
    }
    let mut effort = pace.account();
    (0..WARM_UP_EPOCHS).filter_map(|_| pace.next_epoch()).for_each(|work| effort.grant(work));
    Search::new(seed).improve(&ground.space(), &mut best.chosen, &mut effort);
    Ok(())
}
