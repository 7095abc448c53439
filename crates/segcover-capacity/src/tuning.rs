//! The constants of the search and of the bound.

/// A chain of moves that makes room for a row passes through so many columns at most.
pub(crate) const CHAIN_COLUMNS: usize = 24;
/// A step weighs so many columns to open, and makes so many of the swaps on trial.
pub(crate) const CANDIDATES: usize = 48;
pub(crate) const TRIALS: usize = 4;
/// The chance that a step also tries to close a column far away, and how many it looks at for that.
pub(crate) const FAR_CHANCE: f64 = 0.3;
pub(crate) const FAR_SAMPLE: usize = 24;
/// A row that another open column reaches is at stake by this share of its penalty.
pub(crate) const SHARED_STAKE: f32 = 0.1;
/// A unit of reduced cost weighs so much against one of cost.
pub(crate) const GUIDANCE: f32 = 8.0;
/// A swap tries to serve so many rows besides those that it touches.
pub(crate) const BYSTANDERS: usize = 24;
/// The penalty of a row of mean weight, and what it gains with each step that leaves it unserved.
pub(crate) const PENALTY: f64 = 16.0;
/// Under a quota: the highest temperature in mean weights, and the steps of a cooling for each open column.
pub(crate) const HEAT: f64 = 1.0;
pub(crate) const COOLING_STEPS: u64 = 200;

/// A knapsack that holds about so many rows at most is solved exactly, if so many nodes will do.
pub(crate) const FEW_ROWS: u64 = 6;
pub(crate) const KNAPSACK_NODES: u32 = 400;
/// The share of the latest step in what a row is thought to lack.
pub(crate) const MEMORY: f32 = 0.5;
/// A price moves by at most about this share in a step. That shrinks with each, until the prices count as settled.
pub(crate) const STRIDE: f64 = 0.1;
pub(crate) const DECAY: f64 = 0.996;
pub(crate) const LEAST_STRIDE: f64 = 2e-4;
/// The mean of the prices is over about the last of so many parts of the steps, and at most over so many steps.
pub(crate) const AVERAGED_PARTS: f64 = 8.0;
pub(crate) const AVERAGED_STEPS: f64 = 100.0;
/// The bound is taken after so many steps.
pub(crate) const CHECK_STEPS: u32 = 20;
/// A price moves in proportion to itself plus this share of the mean.
pub(crate) const PRICE_FLOOR: f64 = 0.2;
/// The steps of the prices at a node of the tree.
pub(crate) const NODE_STEPS: u32 = 40;
/// A larger table is branched on only in an exact run.
pub(crate) const TREE_ENTRIES: usize = 20_000;
