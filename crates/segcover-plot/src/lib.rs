//! Pictures of a plan: SVG, PNG and PDF with the features `png` and `pdf`, and one self-contained map page. A
//! [`Chart`] shows coverage against budget.
//!
//! All are drawn in the plane of the instance, where squares are square. The colours are those of
//! Okabe and Ito, which colour-blind readers can tell apart.
//!
//! ```
//! use segcover_core::{Cover, Footprint, Instance, Point, Segment};
//! use segcover_plot::Scene;
//!
//! let instance = Instance::new(Footprint::UNIT, vec![Segment::point(Point::new(0, 0))])?;
//! let cover = Cover::from_corners(Footprint::UNIT, [Point::new(0, 0)]);
//! let svg = Scene::new(&instance, &cover).with_caption("R&D").svg();
//! assert!(svg.contains("R&amp;D"));
//! # Ok::<(), segcover_core::Error>(())
//! ```

mod canvas;
mod chart;
mod clip;
mod figures;
mod furniture;
mod layers;
mod loads;
mod marks;
mod numbers;
mod page;
#[cfg(feature = "pdf")]
mod pdf;
mod pen;
mod picture;
#[cfg(feature = "png")]
mod png;
#[cfg(feature = "png")]
mod raster;
mod scene;
mod style;

pub use chart::Chart;
#[doc(hidden)]
pub use page::guide::{Guide, Place};
#[cfg(feature = "pdf")]
#[doc(hidden)]
pub use pdf::{Book, Print};
pub use scene::Scene;
