//! Segments of any length.

use segcover_core::{Algorithm, Instance, Point, Solution, Unsupported};
use segcover_geometry::{Class, strip_of};

use crate::{
    open::{open_segments, strip_floor},
    sweep::Sweep,
};

/// The four squares that tile the 2 × 2 box around a point.
const BOX_AROUND: &[(i64, i64)] = &[(-1, -1), (-1, 0), (0, -1), (0, 0)];
/// The right half of that box.
const RIGHT_HALF: &[(i64, i64)] = &[(0, -1), (0, 0)];

/// Covers any segments with at most 8 times the fewest squares (Theorem 6).
///
/// Takes segments in any order; here, strip by strip. A segment that is still uncovered becomes a
/// witness, and gets the 2 × 2 box around each of its ends.
///
/// # Errors
/// If the instance has sites, a budget or a target.
pub fn arb_independent(instance: &Instance) -> Result<Solution, Unsupported> {
    let segments = open_segments(instance, Class::Arbitrary, Algorithm::ArbIndependent)?;
    let unit = instance.footprint().reach();
    let mut sweep = Sweep::by(instance, segments, |segment| strip_of(segment.ends()[0], unit));
    while let Some(witness) = sweep.next_witness() {
        sweep.tile(witness.left(), BOX_AROUND);
        sweep.tile(witness.right(), BOX_AROUND);
    }
    Ok(sweep.finish().into_solution(instance, Algorithm::ArbIndependent, 8.0))
}

/// Covers any segments with at most 6 times the fewest squares (Theorem 7).
///
/// Sweeps left ends by increasing x. A segment that is still uncovered becomes a witness. No later
/// segment has an end further left, so half of the box around its left end is enough.
///
/// # Errors
/// If the instance has sites, a budget or a target.
pub fn arb_sweep(instance: &Instance) -> Result<Solution, Unsupported> {
    let segments = open_segments(instance, Class::Arbitrary, Algorithm::ArbSweep)?;
    let mut sweep = Sweep::by(instance, segments, |segment| segment.left().x);
    while let Some(witness) = sweep.next_witness() {
        sweep.tile(witness.left(), RIGHT_HALF);
        sweep.tile(witness.right(), BOX_AROUND);
    }
    Ok(sweep.finish().into_solution(instance, Algorithm::ArbSweep, 6.0))
}

/// Covers horizontal segments in one strip with at most 3 times the fewest squares (Remark 1).
///
/// As [`arb_sweep`], with squares that fill the strip's height: one to the right of a witness's
/// left end, and one on each side of its right end.
///
/// # Errors
/// If the segments are not of [`Class::Strip`], or the instance has sites, a budget or a target.
pub fn strip_sweep(instance: &Instance) -> Result<Solution, Unsupported> {
    let segments = open_segments(instance, Class::Strip, Algorithm::StripSweep)?;
    let floor = strip_floor(instance);
    let mut sweep = Sweep::by(instance, segments, |segment| segment.left().x);
    while let Some(witness) = sweep.next_witness() {
        sweep.tile(Point::new(witness.left().x, floor), &[(0, 0)]);
        sweep.tile(Point::new(witness.right().x, floor), &[(-1, 0), (0, 0)]);
    }
    Ok(sweep.finish().into_solution(instance, Algorithm::StripSweep, 3.0))
}
