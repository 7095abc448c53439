//! Covering as an integer program: the model, its reductions, bounds, exact optima and rounding.
//!
//! A [`Model`] has a row for each segment and a column for each maximal square or site. Its
//! [`Matrix`] reduces to a [`Kernel`] of independent parts, and a [`Prover`] raises the bound of a
//! part for as long as it is given [`Effort`]. Floating point only ever suggests: each bound is
//! recomputed in integers before it is used.
//!
//! ```
//! use segcover_core::Run;
//! use segcover_geometry::{Kind, generate};
//!
//! let instance = generate(Kind::Uniform, 100, 1)?;
//! let solution = segcover_lp::branch_and_cut(&instance, &Run::new())?;
//! assert_eq!(solution.bound(), Some(solution.cover().len() as u64));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bits;
mod branch;
mod cuts;
mod effort;
mod error;
mod exact;
mod export;
mod first_order;
mod greedy;
mod kernel;
mod lists;
mod matrix;
mod model;
mod packing;
mod partial;
mod program;
mod prover;
mod reduce;
mod relaxation;
pub mod rounding;
mod sampled;
mod simplex;
#[cfg(test)]
mod testing;

pub use effort::Effort;
pub use error::Error;
pub use exact::branch_and_cut;
pub use export::{Export, ExportFormat};
pub use kernel::Kernel;
pub use matrix::{Matrix, Part};
pub use model::Model;
#[doc(hidden)]
pub use partial::{PartialProver, Quota, Tally};
pub use prover::Prover;
#[doc(hidden)]
pub use sampled::SampledProver;
