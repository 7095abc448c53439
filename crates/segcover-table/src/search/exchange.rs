//! Recombination of partial covers.
//!
//! Where a window's new cover differs from its old one splits into independent *changes*. Each has
//! its own effect on cost and weight, and a knapsack over the changes of all windows takes the best set.

use super::tuning::anneal::BEAM;
use crate::{Quota, Table, Tally};

/// Choices that may be replaced by others, and what that adds to the cost and the weight.
pub(crate) struct Change<S> {
    old: Vec<S>,
    new: Vec<S>,
    cost: i64,
    weight: i64,
}

impl<S: Copy> Change<S> {
    /// Choices that stay as they are.
    pub(crate) fn none(choices: Vec<S>) -> Self {
        Self { old: Vec::new(), new: choices, cost: 0, weight: 0 }
    }
}

/// The changes from the columns `old` to the columns `new`, whose names are in `choices`.
///
/// The first one changes nothing, and has the choices that both share.
pub(crate) fn changes<S: Copy>(
    table: &Table,
    choices: &[S],
    old: &[u32],
    new: &[u32],
) -> Vec<Change<S>> {
    // Which of the two covers has each column: 1 for the old, 2 for the new, and 3 for both.
    let mut sides = vec![0_u8; table.column_count()];
    old.iter().for_each(|&column| sides[column as usize] |= 1);
    new.iter().for_each(|&column| sides[column as usize] |= 2);
    let shared: Vec<_> =
        old.iter().copied().filter(|&column| sides[column as usize] == 3).collect();
    // What each row needs beyond those. It is set to 0 once the row is accounted for.
    let mut needs = table.needs().to_vec();
    for &row in shared.iter().flat_map(|&column| table.column(column)) {
        needs[row as usize] = needs[row as usize].saturating_sub(1);
    }
    let shared: Vec<_> = shared.into_iter().map(|column| choices[column as usize]).collect();

    let mut changes = vec![Change::none(shared)];
    let mut reached: Vec<_> = sides.iter().map(|&side| side == 0 || side == 3).collect();
    for &seed in old.iter().chain(new) {
        if std::mem::replace(&mut reached[seed as usize], true) {
            continue;
        }
        let (mut change, mut waiting) = (Change::none(Vec::new()), vec![seed]);
        while let Some(column) = waiting.pop() {
            let (list, sign) = if sides[column as usize] == 1 {
                (&mut change.old, -1)
            } else {
                (&mut change.new, 1)
            };
            list.push(choices[column as usize]);
            change.cost += sign * table.cost(column) as i64;
            for &row in table.column(column) {
                let need = std::mem::take(&mut needs[row as usize]) as usize;
                if need == 0 {
                    continue;
                }
                let is_covered = |side: u8| {
                    let mut own =
                        table.row(row).iter().filter(|&&column| sides[column as usize] == side);
                    i64::from(own.nth(need - 1).is_some())
                };
                change.weight +=
                    (is_covered(2) - is_covered(1)) * table.weights()[row as usize] as i64;
                waiting.extend(
                    table
                        .row(row)
                        .iter()
                        .filter(|&&column| !std::mem::replace(&mut reached[column as usize], true)),
                );
            }
        }
        changes.push(change);
    }
    changes
}

/// What some changes add up to, and how that came about.
#[derive(Clone, Copy, Default)]
struct Choice {
    cost: i64,
    weight: i64,
    earlier: u8,
    is_taken: bool,
}

/// The choices after the best set of `changes`. `current` is the tally before them, which the
/// result is never worse than if needs are 1: then windows count disjoint rows, so the true gain is at least their sum.
pub(crate) fn best_combination<S: Copy>(
    changes: impl Iterator<Item = Change<S>>,
    quota: Quota,
    current: Tally,
) -> Vec<S> {
    // One that loses nothing is taken, even if it gains nothing, so that the cover drifts.
    let (mut choices, mut total, mut trades) = (Vec::new(), Choice::default(), Vec::new());
    for change in changes {
        if change.cost <= 0 && change.weight >= 0 {
            (total.cost, total.weight) = (total.cost + change.cost, total.weight + change.weight);
            choices.extend(change.new);
        } else if change.cost >= 0 && change.weight <= 0 {
            choices.extend(change.old);
        } else {
            trades.push(change);
        }
    }

    let mut layers = vec![vec![total]];
    for trade in &trades {
        let both_ways = |(before, earlier): (&Choice, u8)| {
            let taken = Choice {
                cost: before.cost + trade.cost,
                weight: before.weight + trade.weight,
                earlier,
                is_taken: true,
            };
            [taken, Choice { earlier, is_taken: false, ..*before }]
        };
        let mut front: Vec<_> =
            layers[layers.len() - 1].iter().zip(0..).flat_map(both_ways).collect();
        front.sort_by_key(|choice| (choice.cost, -choice.weight, !choice.is_taken));
        front.dedup_by(|choice, cheaper| choice.weight <= cheaper.weight);
        let dearer = front.partition_point(|choice| choice.cost <= 0);
        layers.push(front[dearer.saturating_sub(BEAM)..front.len().min(dearer + BEAM)].to_vec());
    }

    let outcome = |choice: &Choice| Tally {
        cost: current.cost.saturating_add_signed(choice.cost),
        weight: current.weight.saturating_add_signed(choice.weight),
    };
    let last = &layers[layers.len() - 1];
    let mut at = (0..last.len()).max_by_key(|&at| quota.rank(outcome(&last[at]))).unwrap_or(0);
    for (layer, trade) in layers[1..].iter().zip(trades).rev() {
        choices.extend(if layer[at].is_taken { trade.new } else { trade.old });
        at = layer[at].earlier.into();
    }
    choices
}
