//! Whether some columns can serve enough, by trying every assignment if need be.

use std::cmp::Reverse;

use segcover_table::Effort;

use crate::{
    chains::Chains,
    flow::Flow,
    problem::{Aim, NONE, Plan, Problem},
    start,
    state::State,
};

pub(crate) enum Packed {
    Plan(Plan),
    Impossible,
    Undecided,
}

/// `columns` are in order, and within the aim's cost.
pub(crate) fn pack(problem: &Problem, columns: &[u32], aim: Aim, effort: &mut Effort) -> Packed {
    let Some(spare) = aim.weight.map_or(Some(0), |weight| problem.total_load().checked_sub(weight))
    else {
        return Packed::Impossible;
    };
    effort.spend(2000 + 40 * problem.table.entries() as u64);
    if Flow::new(problem, |own| columns.binary_search(&own).is_ok()).lost() > spare {
        return Packed::Impossible;
    }
    let mut state = State::new(problem, problem.table.weights().to_vec());
    columns.iter().for_each(|&column| _ = state.try_open(column));
    start::fill(&mut state, &mut Chains::new(problem.columns().len()), usize::MAX);
    if aim.admits(state.tally(), state.unserved().is_empty()) {
        return Packed::Plan(state.plan());
    }
    problem.rows().for_each(|row| state.assign(row, NONE));

    // Each row that is settled, with the choices that are left for it. `NONE` leaves it out.
    let (mut trail, mut is_settled) =
        (Vec::<(u32, Vec<u32>)>::new(), vec![false; problem.rows().len()]);
    while !effort.is_spent() {
        state.commit();
        if aim.admits(state.tally(), state.unserved().is_empty()) {
            return Packed::Plan(state.plan());
        }
        let fitting = |row| {
            state.reachers(row).iter().copied().filter({
                let state = &state;
                move |&own| state.room(own) >= problem.load(row)
            })
        };
        let (mut lost, mut hardest) = (0, None);
        for &row in state.unserved() {
            match if is_settled[row as usize] { 0 } else { fitting(row).count() } {
                0 => lost += aim.weight.map_or(1, |_| problem.load(row)),
                count => hardest = hardest.max(Some((Reverse(count), problem.load(row), row))),
            }
        }
        effort.spend(50 + 10 * state.unserved().len() as u64);
        if let Some((.., row)) = hardest.filter(|_| lost <= spare) {
            let out = (aim.weight.is_some() && lost + problem.load(row) <= spare).then_some(NONE);
            trail.push((row, out.into_iter().chain(fitting(row)).collect()));
        }
        loop {
            let Some((row, choices)) = trail.last_mut() else { return Packed::Impossible };
            let choice = choices.pop();
            state.assign(*row, choice.unwrap_or(NONE));
            is_settled[*row as usize] = choice.is_some();
            if choice.is_some() {
                break;
            }
            trail.pop();
        }
    }
    Packed::Undecided
}
