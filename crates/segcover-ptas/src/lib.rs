//! The shifting scheme of Theorem 5, corrected, and its extension to any short segments.
//!
//! A grid of m × m cells is laid at each of its m² shifts by whole units. Each segment goes to the
//! **one** cell of its *anchor*, each cell is solved exactly, and the best shift wins.
//!
//! | Segments | Anchor | Ratio |
//! | --- | --- | --- |
//! | horizontal and vertical, of unit length | the left or bottom end | (1 + 1/m)(1 + 3/m) |
//! | any that span at most L units on each axis | the mid-point | (1 + (1 + L)/m)² |
//!
//! The paper gives a segment to every cell that it meets, and claims (1 + 1/m)². That is false:
//! an optimal square serves segments that reach a unit beyond it, and is paid for in their cells.
//!
//! ```
//! use segcover_core::Run;
//! use segcover_geometry::{Kind, generate};
//!
//! let solution = segcover_ptas::ptas(&generate(Kind::Hv1, 60, 1)?, 1.0, &Run::new())?;
//! assert!(solution.guarantee().unwrap() <= 2.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod error;
mod scheme;
mod shifting;

pub use error::Error;
pub use scheme::Scheme;
pub use shifting::ptas;
