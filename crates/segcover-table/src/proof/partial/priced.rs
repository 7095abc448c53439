//! The LP at one price, and what its dual proves.

use crate::{
    Effort, Quota, Table,
    proof::{
        knapsack::Knapsack,
        products::coverage,
        program::{Accuracy, Iterate, Program},
    },
};

/// Its methods take the table that it was made for.
#[derive(Clone, Debug)]
pub(super) struct PricedProgram {
    pub(super) iterate: Iterate,
    pub(super) price: f64,
}

/// Above this price no column is worth its cost.
pub(super) fn highest_price(table: &Table) -> f64 {
    let yields = table.by_column().iter().zip(table.costs()).map(|(rows, &cost)| {
        rows.iter().map(|&row| table.weights()[row as usize]).sum::<u64>() as f64
            / cost.max(1) as f64
    });
    1.1 * yields.fold(1e-15, f64::max)
}

impl PricedProgram {
    pub(super) fn new(table: &Table) -> Self {
        Self { iterate: Iterate::zero(table), price: 1.0 }
    }

    /// Solves to within `gap`, as a share of the last value.
    pub(super) fn solve(
        &mut self,
        table: &Table,
        price: f64,
        gap: f64,
        iterations: usize,
        effort: &mut Effort,
    ) -> Knapsack {
        self.price = price;
        let cap =
            |(&weight, &need): (&u64, &u32)| (weight as f64 / (price * f64::from(need))) as f32;
        let caps: Vec<_> = table.weights().iter().zip(table.needs()).map(cap).collect();
        self.iterate.y.iter_mut().zip(&caps).for_each(|(y, &cap)| *y = y.min(cap));
        let gap = gap * self.spending(table).max(table.mean_cost());
        let accuracy = Accuracy { gap, enough: f64::INFINITY, iterations };
        let program = Program { caps: Some(&caps), ..Program::of(table) };
        let (dual, _) = program.solve(&mut self.iterate, accuracy, effort);
        effort.spend(60 * caps.len() as u64);
        Knapsack::of(dual, table)
    }

    fn spending(&self, table: &Table) -> f64 {
        self.iterate.x.iter().zip(table.costs()).map(|(&x, &cost)| f64::from(x) * cost as f64).sum()
    }

    /// Whether the fractional cover is larger than the quota asks, so that the price is too low.
    pub(super) fn overshoots(&self, table: &Table, quota: Quota) -> bool {
        match quota {
            Quota::Budget(budget) => self.spending(table) > budget as f64,
            Quota::Target(target) => {
                let sums = coverage(table, &self.iterate.x).into_iter();
                let shares =
                    sums.zip(table.needs()).map(|(sum, &need)| (sum / need as f32).min(1.0));
                let covered =
                    shares.zip(table.weights()).map(|(share, &own)| f64::from(share) * own as f64);
                covered.sum::<f64>() > target as f64
            }
        }
    }

    /// Takes columns greedily, by new weight for their cost times their LP value.
    pub(super) fn round(&self, table: &Table, quota: Quota) -> Vec<u32> {
        let appeal = |column: u32| self.iterate.x[column as usize].min(1.0) + 0.01;
        table.extended(Vec::new(), Some(quota), appeal)
    }
}
