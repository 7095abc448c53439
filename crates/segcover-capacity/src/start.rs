//! A first plan.

use std::{cmp::Reverse, collections::BinaryHeap};

use segcover_core::Run;
use segcover_table::Quota;

use crate::{
    chains::Chains,
    problem::{NONE, Problem},
    state::State,
    tuning::CHAIN_COLUMNS,
};

/// The start leaves the rest to the search after so much work, which is about two seconds.
const MOST_WORK: u64 = 2_000_000_000;

/// Opens `columns` as far as a budget goes, and then more, until the goal is met or nothing helps.
pub(crate) fn build(
    state: &mut State<'_>,
    chains: &mut Chains,
    columns: &[u32],
    quota: Option<Quota>,
    run: &Run,
) {
    columns.iter().for_each(|&own| _ = affords(state, own, quota) && state.try_open(own));
    fill(state, chains, CHAIN_COLUMNS);
    open_by_merit(state, chains, quota);
    relieve(state, chains, quota, run);
}

fn is_met(state: &State<'_>, quota: Option<Quota>) -> bool {
    match quota {
        Some(Quota::Target(target)) => state.tally().weight >= target,
        _ => state.unserved().is_empty(),
    }
}

fn affords(state: &State<'_>, column: u32, quota: Option<Quota>) -> bool {
    let Some(Quota::Budget(budget)) = quota else { return true };
    state.problem.table.cost(column) <= budget - state.tally().cost
}

fn open_by_merit(state: &mut State<'_>, chains: &mut Chains, quota: Option<Quota>) {
    let problem = state.problem;
    let mut heap: BinaryHeap<_> =
        problem.columns().map(|own| (merit(state, own, quota), Reverse(own))).collect();
    while let Some((_, Reverse(column))) = heap.pop().filter(|_| !is_met(state, quota)) {
        let now = merit(state, column, quota);
        if now == 0 || !affords(state, column, quota) {
            continue;
        } else if heap.peek().is_some_and(|next| next.0 > now) {
            heap.push((now, Reverse(column)));
        } else if state.try_open(column) {
            let mut rows = problem.table.column(column).to_vec();
            rows.retain(|&row| state.holder(row) == NONE);
            hardest_first(problem, &mut rows);
            chains.serve(state, &rows, 0);
            state.commit();
        }
    }
}

/// For rows that have only full columns, opens others that can take over some load from farther away.
fn relieve(state: &mut State<'_>, chains: &mut Chains, quota: Option<Quota>, run: &Run) {
    let problem = state.problem;
    // Under a budget, any plan will do.
    let is_late = || matches!(quota, Some(Quota::Budget(_))) && run.is_over();
    if is_late() {
        return;
    }

    fill(state, chains, usize::MAX);
    let can_open =
        |state: &State<'_>, column| state.occupant(column) == NONE && affords(state, column, quota);
    for row in state.unserved().to_vec() {
        if state.work >= MOST_WORK || is_late() {
            return;
        } else if !problem.columns().any(|own| can_open(state, own)) {
            return fill(state, chains, usize::MAX);
        }
        while state.holder(row) == NONE && !is_met(state, quota) && state.work < MOST_WORK {
            chains.serve(state, &[row], usize::MAX);
            let mut tried = 0;
            let relieving = chains
                .movable()
                .flat_map(|own| problem.table.row(own))
                .copied()
                .inspect(|_| tried += 1)
                .find(|&own| can_open(state, own));
            state.work += 2 * tried;
            let Some(column) = relieving.filter(|_| state.holder(row) == NONE) else { break };
            state.work += problem.table.entries() as u64 / 1000;
            let types = (column..problem.columns().end)
                .take_while(|&own| problem.site(own) == problem.site(column));
            let largest = types
                .filter(|&own| affords(state, own, quota))
                .max_by_key(|&own| problem.capacity(own));
            state.try_open(largest.unwrap_or(column));
        }
        state.commit();
    }
}

/// Serves all that the open columns can, as far as chains of so many columns show.
pub(crate) fn fill(state: &mut State<'_>, chains: &mut Chains, limit: usize) {
    let mut rows = state.unserved().to_vec();
    rows.sort_unstable_by_key(|&row| {
        (state.reachers(row).len() > 1, Reverse(state.problem.load(row)), row)
    });
    chains.serve(state, &rows, 0);
    chains.serve(state, &rows, limit);
    state.commit();
}

/// Closes the columns whose rows the others have room for.
pub(crate) fn tidy(state: &mut State<'_>, chains: &mut Chains) {
    let (problem, mut columns) = (state.problem, state.open_columns().to_vec());
    columns.sort_by_key(|&own| (Reverse(problem.table.cost(own)), state.members(own).len()));
    for column in columns {
        if state.members(column).iter().all(|&row| state.reachers(row).len() > 1) {
            let mut dropped = Vec::new();
            state.close(column, &mut dropped);
            let is_served = |&row: &u32| {
                chains.serve(state, &[row], CHAIN_COLUMNS);
                state.holder(row) != NONE
            };
            if dropped.iter().all(is_served) { state.commit() } else { state.undo() }
        }
    }
}

fn hardest_first(problem: &Problem, rows: &mut [u32]) {
    rows.sort_unstable_by_key(|&row| {
        (Reverse(problem.load(row)), problem.table.row(row).len(), row)
    });
}

/// What a column would serve for its cost, as the bits of a float. In a full plan, rows of no weight count too.
fn merit(state: &mut State<'_>, column: u32, quota: Option<Quota>) -> u64 {
    let problem = state.problem;
    let rows = problem.table.column(column);
    state.work += 10 + 2 * rows.len() as u64;
    let unserved = rows.iter().filter(|&&row| state.holder(row) == NONE);
    let (load, worth) = unserved
        .fold((0, 0), |sums, &row| (sums.0 + problem.load(row), sums.1 + state.penalty(row)));
    let share = if load > problem.capacity(column) {
        problem.capacity(column) as f64 / load as f64
    } else {
        1.0
    };
    let wanted = match quota {
        Some(Quota::Target(target)) => target.saturating_sub(state.tally().weight) as f64,
        _ => f64::MAX,
    };
    ((share * worth as f64).min(wanted) / (problem.table.cost(column) as f64 + 1e-3)).to_bits()
}

#[cfg(test)]
mod tests {
    use segcover_table::Table;

    use super::*;

    /// Each column holds one row. Row 1 is left over, until column 2 opens and takes row 0 from column 0.
    fn served(quota: Option<Quota>, work: u64, run: &Run) -> u64 {
        let table = Table::new(3, [vec![0, 1], vec![0, 2], vec![0]]).unwrap();
        let problem = Problem::new(&table, vec![1; 3]).unwrap();
        let mut state = State::new(&problem, vec![1; 3]);
        for (row, column) in [(0, 0), (2, 1)] {
            state.try_open(column);
            state.assign(row, column);
        }
        state.commit();
        state.work = work;
        relieve(&mut state, &mut Chains::new(3), quota, run);
        state.tally().weight
    }

    #[test]
    fn relief_ends_with_its_work_and_under_a_budget_with_the_run() {
        let (going, over) = (Run::new(), Run::new());
        over.interrupt();
        let budget = Some(Quota::Budget(3));
        assert_eq!([served(budget, 0, &going), served(budget, 0, &over)], [3, 2]);
        assert_eq!([served(None, 0, &over), served(None, MOST_WORK, &going)], [3, 2]);
    }
}
