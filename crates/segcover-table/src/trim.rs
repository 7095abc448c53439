//! Taking choices away.

use std::{
    cmp::Reverse,
    collections::BinaryHeap,
    sync::atomic::{AtomicI32, Ordering::Relaxed},
};

use rayon::prelude::*;

use crate::{Quota, Tally, covering::Covering};

/// Fewer choices than this are not worth a second thread.
const PARALLEL_FROM: usize = 64;

/// For each row, how many more of `chosen` reach it than it needs.
fn surpluses<S: Copy + Sync>(problem: &impl Covering<S>, chosen: &[S]) -> Vec<i32> {
    let rows = 0..problem.row_count() as u32;
    let lacking = |row| AtomicI32::new(0_i32.saturating_sub_unsigned(problem.need(row)));
    let surpluses: Vec<_> = rows.map(lacking).collect();
    chosen.par_iter().with_min_len(PARALLEL_FROM).for_each(|&choice| {
        problem.rows(choice).for_each(|row| _ = surpluses[row as usize].fetch_add(1, Relaxed));
    });
    surpluses.into_iter().map(AtomicI32::into_inner).collect()
}

pub(crate) fn tally<S: Copy + Sync>(problem: &impl Covering<S>, chosen: &[S]) -> Tally {
    tally_from(problem, chosen, &surpluses(problem, chosen))
}

fn tally_from<S: Copy>(problem: &impl Covering<S>, chosen: &[S], surpluses: &[i32]) -> Tally {
    let covered = (0..).zip(surpluses).filter(|&(_, &surplus)| surplus >= 0);
    Tally {
        cost: chosen.iter().map(|&choice| problem.cost(choice)).sum(),
        weight: covered.map(|(row, _)| problem.weight(row)).sum(),
    }
}

/// Drops choices, the dearest first, for as long as no row loses its cover.
pub(crate) fn without_needless<S: Copy + Sync>(
    problem: &impl Covering<S>,
    mut chosen: Vec<S>,
) -> Vec<S> {
    let mut surpluses = surpluses(problem, &chosen);
    chosen.sort_by_key(|&choice| Reverse(problem.cost(choice)));
    chosen.retain(|&choice| {
        let needed = problem.rows(choice).any(|row| surpluses[row as usize] == 0);
        if !needed {
            problem.rows(choice).for_each(|row| surpluses[row as usize] -= 1);
        }
        needed
    });
    chosen
}

/// Drops the choice that loses the least weight for its cost, until the budget is kept or the
/// target allows no more. Those that add no weight always go; `on_loss` hears of the others that do.
pub(crate) fn to_quota<S: Copy + Ord + Send + Sync>(
    problem: &impl Covering<S>,
    chosen: &[S],
    quota: Quota,
    mut on_loss: impl FnMut(S),
) -> (Vec<S>, Tally) {
    let mut surpluses = surpluses(problem, chosen);
    let mut total = tally_from(problem, chosen, &surpluses);
    let loss = |choice, surpluses: &[i32]| -> u64 {
        let critical = problem.rows(choice).filter(|&row| surpluses[row as usize] == 0);
        critical.map(|row| problem.weight(row)).sum()
    };
    // The bits of a positive float order as its value does.
    let entry = |choice, loss: u64| {
        Reverse(((loss as f64 / (problem.cost(choice) as f64 + 1e-9)).to_bits(), choice))
    };
    let first = chosen.par_iter().with_min_len(PARALLEL_FROM);
    let mut heap: BinaryHeap<_> =
        first.map(|&choice| entry(choice, loss(choice, &surpluses))).collect();
    let (mut kept, is_budget) = (Vec::new(), matches!(quota, Quota::Budget(_)));
    let mut has_lost = false;
    while let Some(stored @ Reverse((rate, choice))) = heap.pop() {
        // Where needs are 1, losses only grow, so all that are left add weight.
        if rate > 0 && is_budget && quota.admits(total) {
            kept.push(choice);
            continue;
        }
        let loss = loss(choice, &surpluses);
        let without =
            Tally { cost: total.cost - problem.cost(choice), weight: total.weight - loss };
        if entry(choice, loss) != stored {
            heap.push(entry(choice, loss));
        } else if loss == 0
            || quota.rank(without) > quota.rank(total)
            || is_budget && !quota.admits(total)
        {
            problem.rows(choice).for_each(|row| surpluses[row as usize] -= 1);
            total = without;
            // Where several are needed, one adds no weight once its partner is gone, and yet both belong to a ranking.
            has_lost |= loss > 0;
            if has_lost {
                on_loss(choice);
            }
        } else {
            kept.push(choice);
        }
    }
    (kept, total)
}
