//! The vocabulary of segcover: what is to be covered, and what an answer looks like.
//!
//! An [`Instance`] holds segments and the [`Footprint`] of a square. A square covers a segment
//! when it holds at least one end. Every algorithm returns a [`Solution`]: a [`Cover`], and a
//! [`Certificate`] that bounds how much better any other cover can be.
//!
//! Coordinates are whole *ticks* of a decimal grid, so all geometry is exact:
//!
//! ```
//! use segcover_core::{Footprint, Instance, Segment};
//!
//! let footprint = Footprint::square("0.7".parse()?)?;
//! let left = footprint.point("0.1".parse()?, "0".parse()?)?;
//! let right = footprint.point("0.8".parse()?, "0".parse()?)?;
//! assert!(footprint.square_at(left).holds(right)); // In `f64`, 0.1 + 0.7 < 0.8.
//!
//! let instance = Instance::new(footprint, vec![Segment::new(left, right)])?;
//! assert_eq!(instance.segments().len(), 1);
//! # Ok::<(), segcover_core::Error>(())
//! ```

mod algorithm;
mod along;
mod amounts;
mod certificate;
#[doc(hidden)]
pub mod closed;
mod decimal;
mod error;
mod figures;
mod fleet;
mod footprint;
mod graph;
mod holder;
mod ids;
mod instance;
mod message;
mod plane;
mod reaches;
mod region;
mod run;
mod scalable;
mod setting;
mod solution;
mod summary;
mod zones;

pub use algorithm::{Algorithm, Unsupported};
pub use along::Along;
pub use certificate::{Certificate, Mark};
pub use decimal::Decimal;
pub use error::{Error, ParseError};
pub use figures::{Figure, Figures, Rule, Stroke};
pub use fleet::DeviceType;
pub use footprint::{Footprint, Shape};
#[doc(hidden)]
pub use graph::Edge;
pub use graph::{Graph, Link, Spot, Stretch};
pub use holder::Holder;
pub use ids::{SegmentId, SiteId};
pub use instance::{Goal, Instance};
#[doc(hidden)]
pub use message::Draft;
pub use message::Message;
pub use plane::{End, Point, Rect, Segment, Size};
pub use reaches::Reaches;
#[doc(hidden)]
pub use region::{Areas, Region};
pub use run::{Progress, Run, Stopped, TracePoint};
pub use scalable::Scalable;
pub use setting::{Mention, Setting};
pub use solution::{Cover, Solution};
pub use summary::{DeviceCount, Summary};
pub use zones::Zones;
