//! Taking squares away.

use std::{
    cmp::Reverse,
    collections::BinaryHeap,
    sync::atomic::{AtomicU32, Ordering::Relaxed},
};

use rayon::prelude::*;
use segcover_model::{Quota, Tally};

use crate::space::Space;

/// How many of the squares cover each row.
fn counts<S: Space>(space: &S, squares: &[S::Square]) -> Vec<u32> {
    let counts: Vec<_> = space.demand().rows().map(|_| AtomicU32::new(0)).collect();
    squares.par_iter().for_each(|&square| {
        space.rows(square).for_each(|row| _ = counts[row as usize].fetch_add(1, Relaxed));
    });
    counts.into_iter().map(AtomicU32::into_inner).collect()
}

pub(crate) fn tally<S: Space>(space: &S, squares: &[S::Square]) -> Tally {
    tally_from(space, squares, &counts(space, squares))
}

fn tally_from<S: Space>(space: &S, squares: &[S::Square], counts: &[u32]) -> Tally {
    let covered = space.demand().rows().filter(|&row| counts[row as usize] > 0);

    Tally {
        cost: squares.iter().map(|&square| space.cost(square)).sum(),
        weight: covered.map(|row| space.demand().weight(row)).sum(),
    }
}

/// Drops squares, the dearest first, for as long as no row loses its cover.
pub(crate) fn without_needless<S: Space>(space: &S, mut squares: Vec<S::Square>) -> Vec<S::Square> {
    let mut counts = counts(space, &squares);
    squares.sort_by_key(|&square| Reverse(space.cost(square)));
    squares.retain(|&square| {
        let needed = space.rows(square).any(|row| counts[row as usize] == 1);
        if !needed {
            space.rows(square).for_each(|row| counts[row as usize] -= 1);
        }
        needed
    });
    squares
}

/// Drops the square that loses the least weight for its cost, until the budget is kept or the
/// target allows no more. Squares that add no weight always go; `on_loss` hears of the others that do.
pub(crate) fn to_quota<S: Space>(
    space: &S,
    squares: &[S::Square],
    quota: Quota,
    mut on_loss: impl FnMut(S::Square),
) -> (Vec<S::Square>, Tally) {
    let mut counts = counts(space, squares);
    let mut total = tally_from(space, squares, &counts);
    let loss = |square, counts: &[u32]| -> u64 {
        space
            .rows(square)
            .filter(|&row| counts[row as usize] == 1)
            .map(|row| space.demand().weight(row))
            .sum()
    };
    // The bits of a positive float order as its value does.
    let entry = |square, loss: u64| {
        Reverse(((loss as f64 / (space.cost(square) as f64 + 1e-9)).to_bits(), square))
    };
    let mut heap: BinaryHeap<_> =
        squares.par_iter().map(|&square| entry(square, loss(square, &counts))).collect();
    let mut kept = Vec::new();
    while let Some(stored @ Reverse((rate, square))) = heap.pop() {
        // Losses only grow, so all that are left add weight.
        if rate > 0 && matches!(quota, Quota::Budget(_)) && quota.admits(total) {
            kept.push(square);
            continue;
        }
        let loss = loss(square, &counts);
        let without = Tally { cost: total.cost - space.cost(square), weight: total.weight - loss };
        if entry(square, loss) != stored {
            heap.push(entry(square, loss));
        } else if loss == 0
            || quota.rank(without) > quota.rank(total)
            || !(quota.admits(total) || matches!(quota, Quota::Target(_)))
        {
            space.rows(square).for_each(|row| counts[row as usize] -= 1);
            total = without;
            if loss > 0 {
                on_loss(square);
            }
        } else {
            kept.push(square);
        }
    }
    (kept, total)
}
