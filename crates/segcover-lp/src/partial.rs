//! Budgets and targets.
//!
//! Put a *price*, in weight, on each unit of cost. A row may then go uncovered for its weight over
//! the price, which is the covering LP with caps on the dual. Any packing gives a valid bound, and
//! bisection on the price finds the strongest.

mod bound;
mod branch;

use segcover_core::Run;

use crate::{Effort, Matrix, Part, reduce::Reducer};
use bound::{Knapsack, PricedProgram};

/// How good a partial cover is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    /// The cost of its columns.
    pub cost: u64,
    /// The weight of the rows that they cover.
    pub weight: u64,
}

/// What a partial cover has to achieve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quota {
    /// The most weight at no more than this cost.
    Budget(u64),
    /// At least this weight at the least cost.
    Target(u64),
}

impl Quota {
    /// Whether a cover keeps the budget or reaches the target.
    pub fn admits(self, tally: Tally) -> bool {
        match self {
            Self::Budget(budget) => tally.cost <= budget,
            Self::Target(target) => tally.weight >= target,
        }
    }

    /// The figure that is being optimised: weight under a budget, and cost under a target.
    pub fn value(self, tally: Tally) -> u64 {
        match self {
            Self::Budget(_) => tally.weight,
            Self::Target(_) => tally.cost,
        }
    }

    /// A key that is greater for better covers.
    pub fn rank(self, tally: Tally) -> impl Ord {
        let cheapness = u64::MAX - tally.cost;
        match self {
            Self::Budget(_) => (self.admits(tally), tally.weight, cheapness),
            Self::Target(_) => (self.admits(tally), cheapness, tally.weight),
        }
    }

    /// The most cost and the least weight of a cover with a better value than `tally`, if any can be.
    fn to_beat(self, tally: Tally) -> Option<Tally> {
        match self {
            Self::Budget(cost) => Some(Tally { cost, weight: tally.weight + 1 }),
            Self::Target(weight) => Some(Tally { cost: tally.cost.checked_sub(1)?, weight }),
        }
    }
}

impl Matrix {
    /// The cost of some columns, and the total of the `weights` of the rows that they cover.
    #[doc(hidden)]
    pub fn tally(&self, columns: &[u32], weights: &[u64]) -> Tally {
        let mut covered = vec![false; self.row_count()];
        let rows = columns.iter().flat_map(|&column| self.column(column));
        let weight = rows
            .filter(|&&row| !std::mem::replace(&mut covered[row as usize], true))
            .map(|&row| weights[row as usize])
            .sum();
        Tally { cost: self.cost_of(columns), weight }
    }

    /// All rows, and the columns that no other dominates: the one reduction that partial covers allow.
    #[doc(hidden)]
    pub fn without_dominated_columns(&self, run: &Run) -> Part {
        let mut reducer = Reducer::new(self, false);
        reducer.drop_dominated_columns(run);
        let columns =
            (0..self.column_count() as u32).filter(|&column| reducer.columns.is_live(column));
        self.restricted((0..self.row_count() as u32).collect(), columns.collect())
    }
}

/// Sweeps over the price before branching starts. Each is narrower and more accurate than the last.
const SWEEPS: u32 = 4;
/// The first sweep searches prices down to this share of the highest that matters.
const CHEAPEST: f64 = 1e-6;
/// It solves each LP only roughly, and ends when the bracket is this share of the price wide.
const FIRST_GAP: f64 = 0.004;
const FIRST_ITERATIONS: usize = 128;
const FIRST_WIDTH: f64 = 0.05;

/// Tightens the bound for a budget or a target on one matrix, by its LP and then by branching.
#[derive(Debug)]
pub struct PartialProver<'a> {
    program: PricedProgram<'a>,
    quota: Quota,
    /// The prices between which the best one is thought to lie.
    bracket: (f64, f64),
    sweep: u32,
    strongest: Knapsack,
    bound: u64,
    /// A tree cannot be resumed, so each attempt waits until it can spend twice the last one's work.
    attempt: u64,
}

impl<'a> PartialProver<'a> {
    /// A prover that knows nothing yet.
    ///
    /// # Panics
    /// If there is not one weight for each row.
    pub fn new(matrix: &'a Matrix, weights: &'a [u64], quota: Quota) -> Self {
        assert_eq!(weights.len(), matrix.row_count(), "each row needs a weight");
        let program = PricedProgram::new(matrix, weights);
        let highest = program.highest_price();
        let strongest = Knapsack::empty(matrix, weights);
        Self {
            bound: strongest.bound(quota),
            program,
            quota,
            bracket: (highest * CHEAPEST, highest),
            sweep: 0,
            strongest,
            attempt: 0,
        }
    }

    /// No cover has a better [`Quota::value`].
    pub fn bound(&self) -> u64 {
        self.bound
    }

    /// The weight of each row in the best certificate so far.
    pub fn weights(&self) -> &[u64] {
        &self.strongest.packing.weights
    }

    /// For each column, its reduced cost as a share of its cost. Good covers use columns near 0.
    pub fn reduced_costs(&self) -> Vec<f32> {
        self.strongest.packing.slack_shares(self.program.matrix)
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

    /// Works until the bound meets the value of `cover`, or `effort` is too small to go on.
    ///
    /// Replaces `cover`, which the quota must admit, if it finds a better one.
    pub fn advance(&mut self, cover: &mut Vec<u32>, effort: &mut Effort) {
        let (matrix, weights, quota) = (self.program.matrix, self.program.weights, self.quota);
        while self.bound != quota.value(matrix.tally(cover, weights)) && !effort.is_spent() {
            if !self.is_branching() {
                self.bisect(effort);
                let rounded = self.program.round(quota);
                if quota.rank(matrix.tally(&rounded, weights))
                    > quota.rank(matrix.tally(cover, weights))
                {
                    *cover = rounded;
                }
            } else if effort.left() < self.attempt {
                return;
            } else {
                self.attempt = effort.left().saturating_mul(2);
                if branch::close(&self.program, &self.strongest, quota, cover, effort) {
                    self.bound = quota.value(matrix.tally(cover, weights));
                }
            }
        }
    }

    fn bisect(&mut self, effort: &mut Effort) {
        let (low, high) = self.bracket;
        let price = (low * high).sqrt();
        let (gap, iterations) =
            (FIRST_GAP / f64::from(3_u32.pow(self.sweep)), FIRST_ITERATIONS << self.sweep);
        let knapsack = effort.overdraw(|effort| self.program.solve(price, gap, iterations, effort));
        if knapsack.strength(self.quota) > self.strongest.strength(self.quota) {
            self.bound = knapsack.bound(self.quota);
            self.strongest = knapsack;
        }
        self.bracket =
            if self.program.overshoots(self.quota) { (price, high) } else { (low, price) };
        let width = FIRST_WIDTH / f64::from(1 << self.sweep);
        if self.bracket.1 < self.bracket.0 * (1.0 + width) {
            self.bracket = (price / (1.0 + 2.0 * width), price * (1.0 + 2.0 * width));
            self.sweep += 1;
        }
    }
}
