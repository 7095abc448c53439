//! Joins lines into a network, and lists what a device reaches along it.
//!
//! [`Joined`] makes a [`Graph`](segcover_core::Graph) of lines that share vertices or nearly touch. With an
//! [`Along`](segcover_core::Along) on it, an instance goes to `segcover::solve`, which takes its tables from here.
//!
//! ```
//! use segcover_core::Point;
//! use segcover_network::{Joined, Line};
//!
//! // A side street that ends one tick short of the main street.
//! let main = Line::new(vec![Point::new(0, 0), Point::new(200, 0)], 200.into());
//! let side = Line::new(vec![Point::new(50, 1), Point::new(50, 81)], 80.into());
//! assert_eq!(Joined::new(vec![main.clone(), side.clone()], 0.0)?.part_count(), 2);
//!
//! let snapped = Joined::new(vec![main, side], 2.0)?;
//! assert_eq!((snapped.part_count(), snapped.graph().node_count()), (1, 4));
//! # Ok::<(), segcover_core::Error>(())
//! ```

#[cfg(feature = "tables")]
mod columns;
mod join;
mod line;
mod nearby;
#[cfg(feature = "tables")]
mod rows;
#[cfg(feature = "tables")]
mod sweep;
#[cfg(feature = "tables")]
mod tables;
#[cfg_attr(not(feature = "tables"), expect(dead_code, reason = "joining needs only a part of it"))]
mod ways;

pub use join::Joined;
pub use line::Line;
#[cfg(feature = "tables")]
#[doc(hidden)]
pub use tables::Tables;
