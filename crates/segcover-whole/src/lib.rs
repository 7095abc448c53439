//! Covers whole lines and areas, through two finite problems that bracket the real one.
//!
//! From above, an [`Atlas`] cuts the figures into pieces, and has the search hold each piece in one
//! shape. From below, any [`Samples`] of the figures have to be covered, so their bound holds.
//!
//! The first cover is the best of strips, a sweep and, for discs, a honeycomb. The strips never need more pages than any of
//! 64 shifted grids. An area of many thousand pages starts from one pattern, and is improved window by window. Each round
//! cuts the figures anew, by a random lattice and by the edges of the present pages. The checker also divides an area by
//! that of a shape or, for discs well inside it, by that of their hexagon (Fejes Tóth).
//!
//! For a share, weighted points stand in for the figures, and are drawn anew each round. Free discs on an area also push
//! each other apart, which finds the honeycombs that single moves miss.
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
mod walk;

pub use atlas::Atlas;
#[doc(hidden)]
pub use atlas::{pattern_of, require_few_pages};
pub use error::{Error, Oversize, PAGE_LIMIT};
pub use samples::Samples;
#[doc(hidden)]
pub use unsplit::require_fitting;
