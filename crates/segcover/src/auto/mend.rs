//! Making a real cover of one that may count on discs with centres between ticks.

use segcover_model::{Quota, Tally};
use segcover_range::Placed;
use segcover_search::Search;
use segcover_table::raw::Searcher;

use super::{
    Pace,
    ground::Aim,
    searcher::InPlane,
    task::{Best, Task, cost_of},
};

/// The work of the search that follows a repair, for each row.
const WORK_PER_ROW: u64 = 20_000;

/// The best of `found`, `found` repaired, and the cover from before.
pub(super) fn mend(
    task: &Task<'_>,
    aim: Aim,
    mut found: Vec<Placed>,
    before: &Best,
    pace: &Pace,
) -> (Vec<Placed>, Tally) {
    let judged = |placed: Vec<Placed>| match aim.quota {
        Some(quota) => Search::trim(&task.plane(), &placed, quota),
        None => (placed.clone(), cost_of(&placed)),
    };
    found.retain(|own| task.demand.allows(own.corner));
    let mut covers = vec![(before.chosen.clone(), before.tally)];
    covers.extend(aim.quota.map(|_| judged(found.clone())));
    covers.push(judged(task.plane().complete(found, pace.run())));
    let quota = aim.quota.unwrap_or(Quota::Target(0));
    let (placed, tally) =
        covers.into_iter().max_by_key(|cover| quota.rank(cover.1)).unwrap_or_default();
    let mended =
        Best { chosen: placed, tally, bound: before.bound, weights: Vec::new(), log: None };
    let mut searcher = InPlane::new(task, aim, &mended, pace);
    if !mended.is_optimal() {
        searcher.improve(WORK_PER_ROW * task.demand.len() as u64, None);
    }
    searcher.finish()
}
