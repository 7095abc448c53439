//! Rectangles that may stand either way. Each way is solved alone first, so that turning is never the worse for it.

use segcover_check::Checker;
use segcover_core::{Cover, Instance, Run, Solution};

use super::whole;
use crate::Error;

/// Each way gets one part in so many of a time limit. Without one, it has the work of a run of its own.
const DIVISOR: u32 = 12;

/// `alone` solves the problem of one way, and `mixed` that of both unless an atlas takes it.
pub(crate) fn solve(
    instance: &Instance,
    seed: u64,
    run: &Run,
    alone: impl Fn(&Instance, &Run) -> Result<Solution, Error>,
    mixed: impl FnOnce() -> Result<Solution, Error>,
) -> Result<Solution, Error> {
    let (checker, share) = (Checker::new(instance), run.time_left().map(|left| left / DIVISOR));
    // Less is better.
    let rank = |cover: &Cover| {
        let own = checker.cover(cover).ok().filter(|own| own.meets_goal())?;
        Some((instance.budget().map(|_| u64::MAX - own.weight()), own.cost()))
    };
    let of_way = |kind| {
        let run = share.map_or_else(|| run.clone(), |share| run.with_time_limit(share)).unwatched();
        let cover = alone(&instance.facing(kind), &run)
            .ok()?
            .cover()
            .identified(instance, |_| Some(kind))
            .ok()?;
        Some((rank(&cover)?, cover))
    };
    let best = instance.type_numbers().filter_map(of_way).min_by_key(|own| own.0);
    if whole::takes(instance) {
        return whole::solve_from(instance, best.as_ref().map(|own| &own.1), seed, run);
    }
    let solution = mixed()?;
    Ok(match best.filter(|own| rank(solution.cover()).is_none_or(|mixed| own.0 < mixed)) {
        Some((_, cover)) => solution.with_cover(cover),
        None => solution,
    })
}
