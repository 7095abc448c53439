//! Taking squares away.

use std::{cmp::Reverse, collections::BinaryHeap};

use segcover_lp::{Quota, Tally};

use crate::space::Space;

/// How many of the squares cover each row.
fn counts<S: Space>(space: &S, squares: &[S::Square]) -> Vec<u32> {
    let mut counts = vec![0; space.demand().len()];
    squares.iter().for_each(|&square| space.rows(square).for_each(|row| counts[row as usize] += 1));
    counts
}

pub(crate) fn tally<S: Space>(space: &S, squares: &[S::Square]) -> Tally {
    let covered = space.demand().rows().zip(counts(space, squares)).filter(|&(_, count)| count > 0);
    Tally {
        cost: squares.iter().map(|&square| space.cost(square)).sum(),
        weight: covered.map(|(row, _)| space.demand().weight(row)).sum(),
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
/// target allows no more. Squares that add no weight always go.
pub(crate) fn to_quota<S: Space>(space: &S, squares: &[S::Square], quota: Quota) -> Vec<S::Square> {
    let (mut counts, mut total) = (counts(space, squares), tally(space, squares));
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
        squares.iter().map(|&square| entry(square, loss(square, &counts))).collect();
    let mut kept = Vec::new();
    while let Some(stored @ Reverse((_, square))) = heap.pop() {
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
        } else {
            kept.push(square);
        }
    }
    kept
}
