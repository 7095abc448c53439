//! Bounds: the LP, zero-half cuts, and branching.
//!
//! Floating point only ever suggests. A [`dual::Dual`] is recomputed in integers before it bounds
//! or prunes anything.

mod bits;
mod cuts;
pub(crate) mod dual;
pub(crate) mod first_order;
pub(crate) mod knapsack;
mod lanes;
mod node;
pub(crate) mod partial;
pub(crate) mod products;
pub(crate) mod program;
pub(crate) mod prover;
mod relaxation;
mod simplex;
mod tree;
pub(crate) mod working_set;
