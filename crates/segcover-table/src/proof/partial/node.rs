//! A node of branch and bound for a budget or a target. Its value is the weight that a budget leaves
//! uncovered, or the cost of a target.

use std::sync::Arc;

use super::priced::PricedProgram;
use crate::{
    Effort, Quota, Table, Tally,
    kernel::Kernel,
    lists::pick,
    log::reason::{Change, Reason, Source, Weights},
    proof::{
        dual::Dual,
        knapsack::Knapsack,
        program::Iterate,
        tree::{Choice, Left, Node, Verdict},
    },
};

/// A node tries the inherited price, and then prices that differ by these factors in turn.
const PRICE_STEPS: [f64; 4] = [1.0, 1.2, 1.1, 1.05];
const NODE_GAP: f64 = 1e-4;
const NODE_ITERATIONS: usize = 192;

#[derive(Debug)]
pub(super) struct QuotaNode {
    table: Table,
    /// The numbers of its columns at the root.
    columns: Vec<u32>,
    /// What is left of the root's.
    quota: Quota,
    program: PricedProgram,
    knapsack: Knapsack,
    round: usize,
    is_logged: bool,
}

impl QuotaNode {
    pub(super) fn root(
        table: &Table,
        program: &PricedProgram,
        quota: Quota,
        is_logged: bool,
    ) -> Self {
        Self::new(
            table.clone(),
            (0..table.column_count() as u32).collect(),
            quota,
            program.clone(),
            is_logged,
        )
    }

    fn new(
        table: Table,
        columns: Vec<u32>,
        quota: Quota,
        program: PricedProgram,
        is_logged: bool,
    ) -> Self {
        let knapsack = Knapsack::of(Dual::empty(&table), &table);
        Self { table, columns, quota, program, knapsack, round: 0, is_logged }
    }

    fn total(&self) -> u64 {
        self.table.weights().iter().sum()
    }

    /// The most cost and the least weight of a choice whose value is below `cutoff`, which is above 0.
    fn wanted(&self, cutoff: u64) -> Tally {
        match self.quota {
            Quota::Budget(cost) => Tally { cost, weight: self.total().saturating_sub(cutoff - 1) },
            Quota::Target(weight) => Tally { cost: cutoff - 1, weight },
        }
    }

    /// How much reduced cost such a choice can afford, if the knapsack allows one at all.
    fn leeway(&self, wanted: Tally) -> Option<u64> {
        let room = wanted.cost.saturating_mul(self.knapsack.dual.scale);
        room.checked_sub(self.knapsack.least_carried(wanted.weight)?)
    }
}

impl Node for QuotaNode {
    /// Solves the LP at one more price, and rounds it.
    fn tighten(&mut self, verdict: &mut Verdict, cutoff: u64, effort: &mut Effort) -> bool {
        let (table, quota, cutoff) = (&self.table, self.quota, verdict.to_beat(cutoff));
        let (mut trial, factor) = (self.program.clone(), PRICE_STEPS[self.round]);
        let is_cheap = trial.overshoots(table, Quota::Budget(self.wanted(cutoff).cost));
        let price = if is_cheap { trial.price * factor } else { trial.price / factor };
        let knapsack = trial.solve(table, price, NODE_GAP, NODE_ITERATIONS, effort);
        if knapsack.strength(quota) >= self.knapsack.strength(quota) {
            (self.program, self.knapsack) = (trial, knapsack);
        }
        self.round += 1;

        let value = |figure: u64| match quota {
            Quota::Budget(_) => self.total() - figure,
            Quota::Target(_) => figure,
        };
        let least = if self.leeway(self.wanted(cutoff)).is_none() { cutoff } else { 0 };
        verdict
            .proved
            .raise(value(self.knapsack.bound(quota)).max(least), || Reason::of(self.weights()));
        if !verdict.is_settled(cutoff) {
            let rounded = self.program.round(table, quota);
            let (tally, columns) =
                (table.tally(&rounded, table.weights()), pick(&self.columns, &rounded));
            verdict.offer(
                quota.admits(tally).then(|| Choice { value: value(quota.value(tally)), columns }),
            );
        }
        self.round < PRICE_STEPS.len()
    }

    /// The most fractional column, favouring those that cover many rows.
    fn decide(&self, ceiling: u64) -> (Vec<u32>, Option<u32>) {
        let wanted = self.wanted(ceiling);
        let leeway = self.leeway(wanted);
        let is_open = |&column: &u32| {
            Some(self.knapsack.dual.slacks[column as usize]) <= leeway
                && self.table.cost(column) <= wanted.cost
        };
        let (open, banned): (Vec<_>, Vec<_>) = (0..self.columns.len() as u32).partition(is_open);
        let score = |&column: &u32| {
            let x = self.program.iterate.x[column as usize].min(1.0);
            (x * (1.0 - x) + 1e-3 * x + 1e-9) * self.table.column(column).len() as f32
        };
        (banned, open.into_iter().max_by(|a, b| score(a).total_cmp(&score(b))))
    }

    fn weights(&self) -> Option<Arc<Weights>> {
        self.is_logged.then(|| self.knapsack.dual.noted(Source::Row))
    }

    fn restrict(
        &self,
        take: Option<u32>,
        banned: &[u32],
        effort: &mut Effort,
    ) -> (Left<Self>, Option<Arc<Change>>) {
        let mut change = Change::default();
        (self.left(take, banned, &mut change, effort), self.is_logged.then(|| Arc::new(change)))
    }
}

impl QuotaNode {
    /// Notes in `change` what a log needs.
    fn left(
        &self,
        take: Option<u32>,
        banned: &[u32],
        change: &mut Change,
        effort: &mut Effort,
    ) -> Left<Self> {
        let (table, taken) = (&self.table, take.as_slice());
        effort.spend(30 * table.entries() as u64 + 5000);
        let (so_far, mut needs) = (table.tally(taken, table.weights()), table.needs().to_vec());
        taken
            .iter()
            .flat_map(|&column| table.column(column))
            .for_each(|&row| needs[row as usize] -= 1);
        let mut is_open = vec![true; self.columns.len()];
        banned.iter().chain(taken).for_each(|&column| is_open[column as usize] = false);

        let rows = (0..).zip(&needs).filter(|&(_, &need)| need > 0).map(|(row, _)| row).collect();
        let mut open = table.around(rows, |column| is_open[column as usize]);
        open.table = open.table.needing(pick(&needs, &open.rows));
        let mut kernel = Kernel::under_quota(&open.table, self.is_logged, effort.run());
        let (owners, lean) = (kernel.owners.take(), kernel.into_parts().pop()?);
        let (rows, kept) = (pick(&open.rows, &lean.rows), pick(&open.columns, &lean.columns));
        let left: u64 = lean.table.weights().iter().sum();
        let (value, quota, is_done) = match self.quota {
            Quota::Budget(budget) => {
                let lost = self.total() - so_far.weight - left;
                (lost, Quota::Budget(budget.checked_sub(so_far.cost)?), left == 0)
            }
            Quota::Target(target) => {
                let lacking =
                    Some(target.saturating_sub(so_far.weight)).filter(|&own| own <= left)?;
                (so_far.cost, Quota::Target(lacking), lacking == 0)
            }
        };
        let inherited = &self.program.iterate;
        let iterate =
            Iterate { x: pick(&inherited.x, &kept), y: pick(&inherited.y, &rows), ..*inherited };
        let program = PricedProgram { iterate, ..self.program };
        let rest = (!is_done).then(|| {
            Self::new(lean.table, pick(&self.columns, &kept), quota, program, self.is_logged)
        });
        if let Some(owners) = owners.filter(|_| !is_done) {
            (change.owners, change.parts) =
                ((0..self.columns.len() as u32).collect(), vec![[rows, kept]]);
            open.columns.iter().zip(owners).for_each(|(&column, own)| {
                change.owners[column as usize] = open.columns[own as usize]
            });
        }
        Some((Choice { value, columns: pick(&self.columns, taken) }, Vec::from_iter(rest)))
    }
}
