//! Squares and discs as a source of tables.
//!
//! A [`Model`] has a row for each segment and a column for each maximal shape or site. Its
//! [`Matrix`], which is a `segcover_table::Table`, reduces to a [`Kernel`] of independent parts.
//!
//! ```
//! use segcover_core::{Footprint, Instance, Point, Run, Segment};
//! use segcover_model::{Kernel, Model};
//! use segcover_range::Demand;
//!
//! let side = Footprint::UNIT.size().width();
//! let points = [0, side, 5 * side].map(|x| Segment::point(Point::new(x, 0)));
//! let demand = Demand::new(&Instance::new(Footprint::UNIT, points.to_vec())?);
//! let model = Model::new(&demand, None, &Run::new())?;
//! assert_eq!(Kernel::new(model.matrix(), &Run::new())?.forced().len(), 2);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod error;
mod kernel;
mod model;

pub use error::Error;
pub use kernel::Kernel;
pub use model::Model;
pub use segcover_table::{Bound, Effort, Part, Quota, RowWeight, Table as Matrix, Tally};
