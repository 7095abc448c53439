//! Which ends lie in a shape, which shapes hold a point, and which shapes are worth trying.
//!
//! Solvers speak of a shape by its *corner*: the lower left corner of the box around its [`Reach`].
//!
//! ```
//! use segcover_core::{Footprint, Instance, Point, Segment};
//! use segcover_range::Demand;
//!
//! let side = Footprint::UNIT.size().width();
//! let points = [0, side, 2 * side].map(|x| Segment::point(Point::new(x, 0)));
//! let demand = Demand::new(&Instance::new(Footprint::UNIT, points.to_vec())?);
//!
//! let (corner, weight) = demand.heaviest_square().unwrap();
//! assert_eq!(weight, 2);
//! assert_eq!(demand.rows_at(corner).len(), 2);
//! # Ok::<(), segcover_core::Error>(())
//! ```

mod assignment;
mod centring;
mod demand;
mod fence;

mod mixed;
mod piece;
mod point_index;
mod reached;
mod rings;
mod scan;
mod shape;
mod shown;
mod sites;
mod square_index;
mod square_set;
mod unreachable;

pub use assignment::Assignment;
pub use centring::centred;
pub use demand::{Demand, Row, share_of};
#[doc(hidden)]
pub use fence::Fence;
#[doc(hidden)]
pub use mixed::Mixed;
pub use piece::Piece;
pub use point_index::PointIndex;
#[doc(hidden)]
pub use reached::Reached;
#[doc(hidden)]
pub use scan::visit_where;
pub use segcover_core::Holder;
pub use shape::{Maximal, Placed, Reach};
#[doc(hidden)]
pub use shape::{
    fan::{Fan, LANES},
    rectangle::turning::Turning,
    terrain::{Area, Terrain, Visitor, survey},
};
pub use sites::{Sites, sites_under};
pub use square_set::SquareSet;
pub use unreachable::Unreachable;
