//! Small programs, solved to a vertex by minilp.

use std::panic::{AssertUnwindSafe, catch_unwind};

use minilp::{ComparisonOp, OptimizationDirection, Problem};

use super::program::{Iterate, Program};
use crate::{Effort, lists::Lists};

/// Above this many entries the first-order method is faster.
const ENTRY_LIMIT: usize = 400;
/// minilp's tolerances are absolute, and suit costs up to about this.
const COST_LIMIT: u64 = 1_000_000;

/// An optimal pair, or `None` if the program is not for minilp or minilp fails on it.
pub(crate) fn solve(program: &Program<'_>, effort: &mut Effort) -> Option<Iterate> {
    let table = program.table;
    let is_plain = program.caps.is_none() && !table.is_multicover();
    if !is_plain
        || table.entries() > ENTRY_LIMIT
        || table.costs().iter().any(|&cost| cost > COST_LIMIT)
    {
        return None;
    }
    effort.spend(500 * table.entries() as u64);
    let costs: Vec<_> = table.costs().iter().map(|&cost| cost as f64).collect();
    let ones = vec![1.0; table.row_count()];
    // minilp gives no duals, so the dual is solved as a program of its own.
    let x =
        optimise(OptimizationDirection::Minimize, &costs, table.by_row(), ComparisonOp::Ge, &ones)?;
    let y = optimise(
        OptimizationDirection::Maximize,
        &ones,
        table.by_column(),
        ComparisonOp::Le,
        &costs,
    )?;
    Some(Iterate { x, y, age: 1, ..Iterate::zero(table) })
}

fn optimise(
    direction: OptimizationDirection,
    objective: &[f64],
    constraints: &Lists,
    comparison: ComparisonOp,
    limits: &[f64],
) -> Option<Vec<f32>> {
    let mut problem = Problem::new(direction);
    let variables: Vec<_> =
        objective.iter().map(|&gain| problem.add_var(gain, (0.0, f64::INFINITY))).collect();
    for (list, &limit) in constraints.iter().zip(limits) {
        let terms = list
            .chunk_by(u32::eq)
            .map(|copies| (variables[copies[0] as usize], copies.len() as f64));
        problem.add_constraint(terms, comparison, limit);
    }
    // minilp panics on a singular basis.
    let solution = catch_unwind(AssertUnwindSafe(|| problem.solve())).ok()?.ok()?;
    let values: Vec<_> =
        variables.iter().map(|&variable| solution[variable].max(0.0) as f32).collect();
    values.iter().all(|value| value.is_finite()).then_some(values)
}
