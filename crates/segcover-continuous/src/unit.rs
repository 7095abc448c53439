//! Horizontal and vertical unit segments, in one sweep.

use segcover_core::{Algorithm, Instance, Solution, Unsupported};
use segcover_geometry::Class;

use crate::{open::open_segments, sweep::Sweep};

/// Covers horizontal and vertical unit segments with at most 3 times the fewest squares
/// (Algorithm 1, Theorem 4).
///
/// Sweeps right ends, which are the bottoms of vertical segments, by decreasing y. A segment that
/// is still uncovered becomes a witness, and gets a row of squares below it that reaches one unit
/// past it on each side.
///
/// # Errors
/// If the segments are not of [`Class::Hv1`], or the instance has sites, a budget or a target.
pub fn hv1_sweep(instance: &Instance) -> Result<Solution, Unsupported> {
    let segments = open_segments(instance, Class::Hv1, Algorithm::Hv1Sweep)?;
    let mut sweep = Sweep::by(instance, segments, |segment| -segment.right().y);
    while let Some(witness) = sweep.next_witness() {
        if witness.left().y == witness.right().y {
            sweep.tile(witness.left(), &[(-1, -1), (0, -1), (1, -1)]);
        } else {
            sweep.tile(witness.right(), &[(-1, -1), (0, -1)]);
        }
    }
    Ok(sweep.finish().into_solution(instance, Algorithm::Hv1Sweep, 3.0))
}
