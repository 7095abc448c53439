//! Bounds for dense demands, from the LP on lattices that grow finer.
//!
//! No matrix is built: time and memory follow the cells of the lattice, whatever a shape holds.

mod dual;
mod grid;
mod level;
#[cfg(test)]
mod tests;

use segcover_model::{Bound, RowWeight};
use segcover_range::{Demand, Placed, Sites, share_of};
use segcover_table::raw::Knapsack;

use crate::{Effort, Quota, Tally};
use grid::Grid;
use level::Level;
pub(crate) use level::Start;

/// Cells to a side of a shape. Each lattice starts from the solution on the one before.
const STEPS: [i64; 12] = [2, 4, 8, 16, 24, 32, 48, 64, 96, 128, 192, 256];
/// A cell takes four bytes.
const MOST_CELLS: usize = 24_000_000;
/// Iterations between two looks at the bound and the price.
const BURST: usize = 48;
/// A lattice is left when two bursts gain less than this share of the bound, over its steps.
const STALL: f64 = 0.3;
/// Covers from coarser lattices round too badly to be worth a try.
const ROUNDED_FROM: i64 = 16;

/// Tightens the bound for a full cover, a budget or a target, with or without sites.
#[derive(Debug)]
pub struct LatticeProver<'a> {
    demand: &'a Demand,
    sites: Option<&'a Sites>,
    quota: Option<Quota>,
    /// The weight that a unit of cost is worth, under a quota.
    price: Option<f64>,
    level: Option<Level>,
    /// The steps of the lattices to come.
    ahead: &'static [i64],
    /// Whether work ends once the last of them is settled.
    is_finite: bool,
    /// What each burst on this lattice proved.
    values: Vec<f64>,
    fractional: Option<Vec<(Placed, f32)>>,
    best: f64,
    bound: Bound,
    weights: Vec<RowWeight>,
}

impl<'a> LatticeProver<'a> {
    /// A prover that knows nothing yet. Some cover has this `tally`, which hints at the price.
    pub fn new(
        demand: &'a Demand,
        sites: Option<&'a Sites>,
        quota: Option<Quota>,
        tally: Tally,
    ) -> Self {
        let all = Tally { cost: 0, weight: demand.rows().map(|row| demand.weight(row)).sum() };
        Self {
            demand,
            sites,
            quota,
            price: quota.map(|_| 0.5 * tally.weight.max(1) as f64 / tally.cost.max(1) as f64),
            level: None,
            ahead: &STEPS,
            is_finite: false,
            values: Vec::new(),
            fractional: None,
            best: f64::NEG_INFINITY,
            bound: quota.map_or(Bound::LeastCost(0), |quota| quota.bound(quota.value(all))),
            weights: Vec::new(),
        }
    }

    /// No cover does better.
    pub fn bound(&self) -> Bound {
        self.bound
    }

    /// The rows of the best certificate so far, with their weights.
    pub fn weights(&self) -> &[RowWeight] {
        &self.weights
    }

    /// The fractional cover of the finest lattice that is done with, once. Its shapes are counted as
    /// a cell larger than they are.
    pub fn take_fractional_cover(&mut self) -> Option<Vec<(Placed, f32)>> {
        self.fractional.take()
    }

    /// Whether the finest lattice that fits has given most of what it can.
    pub fn is_settled(&self) -> bool {
        self.ahead.is_empty() && self.has_stalled()
    }

    /// The same prover, which ends with the lattice of these `steps`.
    pub(crate) fn up_to(self, steps: i64) -> Self {
        let ahead = &STEPS[..STEPS.partition_point(|&own| own <= steps)];
        Self { ahead, is_finite: true, ..self }
    }

    /// The solution on the last lattice, once that is settled. Each bundle's weight is on one row.
    pub(crate) fn take_last(&mut self) -> Option<Start> {
        let is_settled = self.is_settled();
        Some(self.level.take_if(|_| is_settled)?.into_sparse_start())
    }

    /// Works until the bound meets the cover with this `tally`, or `effort` is spent.
    pub fn advance(&mut self, tally: Tally, effort: &mut Effort) {
        while self.bound.measure(tally) != self.bound.value() && !effort.is_spent() {
            if self.has_stalled() {
                self.refine(effort);
            }
            let is_done = self.is_finite && self.is_settled();
            let Some(mut level) = self.level.take_if(|_| !is_done) else { return };
            level.iterate(self.price, BURST, effort);
            if !effort.run().is_over() {
                self.certify(&mut level, effort);
                self.reprice(&level);
            }
            self.level = Some(level);
        }
    }

    /// A lattice of k steps overrates a shape by about 2/k, so small gains are not worth waiting for.
    fn has_stalled(&self) -> bool {
        let Some(level) = &self.level else { return true };
        let [.., earlier, _, latest] = self.values[..] else { return false };
        latest - earlier <= STALL * latest.abs() / level.grid.steps() as f64
    }

    fn refine(&mut self, effort: &mut Effort) {
        let Some(&steps) = self.ahead.split_off_first() else { return };
        let grid = Grid::new(self.demand, steps, MOST_CELLS);
        effort.spend(300 * self.demand.len() as u64 + 1000);
        if steps > ROUNDED_FROM || grid.is_none() {
            self.fractional = self.level.as_ref().map(|level| level.shapes().collect());
        }
        let Some(grid) = grid else { return self.ahead = &[] };
        let start = self.level.take().map(|level| level.into_start(self.demand));
        self.level = Some(Level::new(grid, self.demand, self.sites, self.quota.is_some(), start));
        self.values.clear();
    }

    fn certify(&mut self, level: &mut Level, effort: &mut Effort) {
        let dual = level.dual(self.price, effort);
        let (value, bound, dual) = match self.quota {
            None => (dual.value(), dual.bound(1), dual),
            Some(quota) => {
                effort.spend(80 * level.weights.len() as u64);
                let knapsack = Knapsack::new(dual, level.weights.iter().map(|&weight| (1, weight)));
                let bound = knapsack.bound(quota);
                let value = match quota {
                    Quota::Budget(_) => -(bound as f64),
                    Quota::Target(_) => {
                        knapsack.strength(quota) as f64 / knapsack.dual.scale as f64
                    }
                };
                (value, bound, knapsack.dual)
            }
        };
        self.values.push(value);
        if value > self.best {
            (self.best, self.bound) = (value, self.bound.tightened(bound));
            self.weights = self.shared_out(level, dual.weights);
        }
    }

    /// Under a quota, a bundle's rows share its packed weight as they do its own. Otherwise one has it.
    fn shared_out(&self, level: &Level, mut packed: Vec<u64>) -> Vec<RowWeight> {
        let mut left = level.weights.clone();
        let share = |(row, &home): (u32, &u32)| {
            let home = home as usize;
            let own = if self.quota.is_some() { self.demand.weight(row) } else { left[home] };
            RowWeight { row, weight: share_of(&mut packed[home], &mut left[home], own) }
        };
        self.demand.rows().zip(&level.grid.homes).map(share).filter(|own| own.weight > 0).collect()
    }

    /// Raises the price if the fractional cover spends more than the quota asks, and else lowers it.
    fn reprice(&mut self, level: &Level) {
        let (Some(quota), Some(price)) = (self.quota, &mut self.price) else { return };
        let (spent, covered) = level.tally();
        let wanted = match quota {
            Quota::Budget(budget) => budget as f64,
            Quota::Target(target) => spent + (target as f64 - covered) / *price,
        };
        let ratio = spent.max(1e-9) / wanted.max(1e-9);
        *price = (*price * ratio.clamp(0.25, 4.0).sqrt()).clamp(1e-18, 1e18);
    }
}
