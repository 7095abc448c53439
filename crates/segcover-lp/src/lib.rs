//! Covering as an integer program: bounds, exact optima and rounding.
//!
//! A [`Prover`] raises the bound of a part of a [`Model`] for as long as it is given [`Effort`]. A
//! [`PartialProver`] does so for a budget or a target, and a [`SampledProver`] or a
//! [`LatticeProver`] without a matrix.
//! Floating point only ever suggests: each bound is recomputed in integers before it is used.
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

mod exact;
mod export;
mod lattice;
pub mod rounding;
mod sampled;

pub use exact::branch_and_cut;
pub use export::{Export, ExportFormat};
pub use lattice::LatticeProver;
pub use sampled::SampledProver;
pub use segcover_model::{Effort, Error, Kernel, Matrix, Model, Part, Quota, Tally};
pub use segcover_table::{PartialProver, Prover};
