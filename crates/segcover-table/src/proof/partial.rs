//! Budgets and targets.
//!
//! Put a *price*, in weight, on each unit of cost. A row may then go uncovered for its weight over
//! the price, which is the covering LP with caps on the dual. Any dual gives a valid bound, and
//! bisection on the price finds the strongest.

mod node;
mod priced;

use std::{borrow::Cow, sync::Arc};

use super::{dual::Dual, knapsack::Knapsack, tree::Tree};
use crate::{
    Effort, Quota, Table,
    log::reason::{Proved, Reason, Source},
};
use node::QuotaNode;
use priced::PricedProgram;

/// Sweeps over the price before branching starts. Each is narrower and more accurate than the last.
const SWEEPS: u32 = 4;
/// The first sweep searches prices down to this share of the highest that matters.
const CHEAPEST: f64 = 1e-6;
/// It solves each LP only roughly, and ends when the bracket is this share of the price wide.
const FIRST_GAP: f64 = 0.004;
const FIRST_ITERATIONS: usize = 128;
const FIRST_WIDTH: f64 = 0.05;

/// Tightens the bound for a budget or a target on one table, by its LP and then by branching.
#[derive(Debug)]
pub struct PartialProver<'a> {
    table: Cow<'a, Table>,
    program: PricedProgram,
    quota: Quota,
    /// The prices between which the best one is thought to lie.
    bracket: (f64, f64),
    sweep: u32,
    strongest: Knapsack,
    bound: u64,
    tree: Tree<QuotaNode>,
    is_logged: bool,
    reason: Option<Arc<Reason>>,
}

impl<'a> PartialProver<'a> {
    /// A prover that knows nothing yet.
    ///
    /// # Panics
    /// If there is not one weight for each row.
    pub fn new(table: &'a Table, weights: &'a [u64], quota: Quota) -> Self {
        assert_eq!(weights.len(), table.row_count(), "each row needs a weight");
        let table = match table.weights() == weights {
            true => Cow::Borrowed(table),
            false => Cow::Owned(table.clone().weighing(weights.to_vec())),
        };
        let (highest, strongest) =
            (priced::highest_price(&table), Knapsack::of(Dual::empty(&table), &table));
        Self {
            bound: strongest.bound(quota),
            program: PricedProgram::new(&table),
            table,
            quota,
            bracket: (highest * CHEAPEST, highest),
            sweep: 0,
            strongest,
            tree: Tree::new(),
            is_logged: false,
            reason: None,
        }
    }

    pub(crate) fn logged(self, is_logged: bool) -> Self {
        Self { is_logged, ..self }
    }

    pub(crate) fn proved(&self) -> Proved {
        Proved { bound: self.bound, reason: self.reason.clone() }
    }

    /// No cover has a better [`Quota::value`].
    pub fn bound(&self) -> u64 {
        self.bound
    }

    /// The weight of each row in the best certificate so far.
    pub fn weights(&self) -> &[u64] {
        &self.strongest.dual.weights
    }

    /// For each column, its reduced cost as a share of its cost. Good covers use columns near 0.
    pub fn reduced_costs(&self) -> Vec<f32> {
        self.strongest.dual.slack_shares(&self.table)
    }

    /// Whether the LP has given what it can, so that only branching is left.
    pub fn is_branching(&self) -> bool {
        self.sweep >= SWEEPS
    }

    /// Whether the price is close enough for the reduced costs to mean something.
    pub fn is_near_its_optimum(&self) -> bool {
        self.sweep > 0
    }

    /// Works on the LP alone, until only branching is left or `effort` is spent.
    pub fn relax(&mut self, effort: &mut Effort) {
        while !self.is_branching() && !effort.is_spent() {
            self.bisect(effort);
        }
    }

    /// Works until the bound meets the value of `cover`, or `effort` is spent.
    ///
    /// Replaces `cover`, which the quota must admit, if it finds a better one.
    pub fn advance(&mut self, cover: &mut Vec<u32>, effort: &mut Effort) {
        let (quota, total) = (self.quota, self.table.weights().iter().sum::<u64>());
        // The tree minimises, so under a budget it counts the weight that is lost.
        let turned = |value: u64| match quota {
            Quota::Budget(_) => total - value,
            Quota::Target(_) => value,
        };
        let mut tally = self.table.tally(cover, self.table.weights());
        while self.bound != quota.value(tally) && !effort.is_spent() {
            let found = if self.is_branching() {
                let root = || QuotaNode::root(&self.table, &self.program, quota, self.is_logged);
                let verdict = self.tree.advance(root, turned(quota.value(tally)), effort);
                let least = verdict.proved.bound.min(turned(quota.value(tally)));
                if least > turned(self.bound) {
                    (self.bound, self.reason) = (turned(least), verdict.proved.reason);
                }
                verdict.best.map(|best| best.columns)
            } else {
                self.bisect(effort);
                Some(self.program.round(&self.table, quota))
            };
            if let Some(found) = found {
                let own = self.table.tally(&found, self.table.weights());
                if quota.rank(own) > quota.rank(tally) {
                    (*cover, tally) = (found, own);
                }
            }
        }
    }

    fn bisect(&mut self, effort: &mut Effort) {
        let (low, high) = self.bracket;
        let price = (low * high).sqrt();
        let (gap, iterations) =
            (FIRST_GAP / f64::from(3_u32.pow(self.sweep)), FIRST_ITERATIONS << self.sweep);
        let knapsack = effort
            .overdraw(|effort| self.program.solve(&self.table, price, gap, iterations, effort));
        if knapsack.strength(self.quota) > self.strongest.strength(self.quota) {
            self.bound = knapsack.bound(self.quota);
            self.reason = Reason::of(self.is_logged.then(|| knapsack.dual.noted(Source::Row)));
            self.strongest = knapsack;
        }
        self.bracket = if self.program.overshoots(&self.table, self.quota) {
            (price, high)
        } else {
            (low, price)
        };
        let width = FIRST_WIDTH / f64::from(1 << self.sweep);
        if self.bracket.1 < self.bracket.0 * (1.0 + width) {
            self.bracket = (price / (1.0 + 2.0 * width), price * (1.0 + 2.0 * width));
            self.sweep += 1;
        }
    }
}
