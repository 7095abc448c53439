//! Covers whole lines and areas, through two finite problems that bracket the real one.
//!
//! From above, an [`Atlas`] cuts the figures into pieces, and has the search hold each piece in one
//! shape. From below, any [`Samples`] of the figures have to be covered, so their bound holds.
//!
//! ```
//! use segcover_core::{Figures, Footprint, Instance, Run, Stroke};
//! use segcover_whole::Atlas;
//!
//! let page = Footprint::square(1000.into())?;
//! let at = |x: i64, y: i64| page.point(x.into(), y.into());
//! let mut figures = Figures::new();
//! figures.push([(Stroke::Ring, [at(0, 0)?, at(3000, 0)?, at(3000, 2000)?, at(0, 2000)?])])?;
//!
//! let instance = Instance::whole(page, figures)?;
//! assert_eq!(Atlas::new(&instance, 0, &Run::new())?.placed().len(), 6);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod atlas;
mod centring;
mod cut;
mod error;
mod ground;
mod lattice;
mod samples;
mod start;
mod tuning;
mod unsplit;

pub use atlas::Atlas;
pub use error::{Error, Oversize, PAGE_LIMIT};
pub use samples::Samples;
