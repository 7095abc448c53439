//! The local search among shapes in the plane, with or without a matrix.
//!
//! [`Search`] improves a cover in independent windows. Here those are regions of the plane, and
//! shapes also slide, drift and jump to places that no table lists.
//!
//! ```
//! use segcover_core::Run;
//! use segcover_geometry::{Kind, generate};
//! use segcover_model::Effort;
//! use segcover_range::Demand;
//! use segcover_search::{Plane, Search};
//!
//! let demand = Demand::new(&generate(Kind::Town, 2000, 1)?);
//! let plane = Plane::new(&demand, None);
//! let mut squares = plane.start(&Run::new());
//! let at_start = squares.len();
//! Search::new(0).improve(&plane, &mut squares, &mut Effort::new(20_000_000, &Run::new()));
//! assert!(squares.len() < at_start);
//! # Ok::<(), segcover_core::Error>(())
//! ```

mod columns;
mod drift;
mod plane;
mod regions;
mod rounding;
mod slide;
mod snapped;
mod start;
mod tuning;
mod turnable;

pub use columns::Columns;
pub use plane::Plane;
pub use segcover_table::{Search, Space};
#[doc(hidden)]
pub use turnable::Turnable;
