//! Unit segments, strip by strip.

use segcover_core::{Algorithm, Instance, Point, Segment, SegmentId, Size, Solution, Unsupported};
use segcover_geometry::{Affine, Class, strip_of};

use crate::open::{Placement, open_segments, strip_floor};

/// Covers horizontal unit segments in one strip with the fewest squares (Theorem 1).
///
/// Takes segments by increasing right end. For each one that is uncovered, fills the strip's height
/// with a square whose left edge is at that end.
///
/// # Errors
/// If the segments are not of [`Class::H1Strip`], or the instance has sites, a budget or a target.
pub fn strip_greedy(instance: &Instance) -> Result<Solution, Unsupported> {
    let segments = open_segments(instance, Class::H1Strip, Algorithm::StripGreedy)?;
    let mut right_ends: Vec<_> = segments.map(|(id, segment)| (segment.right().x, id)).collect();
    right_ends.sort_unstable();
    let mut placement = Placement::default();
    cover_strip(right_ends, strip_floor(instance), instance.footprint().reach(), &mut placement);
    Ok(placement.into_solution(instance, Algorithm::StripGreedy, 1.0))
}

/// Covers horizontal unit segments with at most twice the fewest squares (Theorem 3).
///
/// Cuts the plane into half-open strips of unit height, and runs [`strip_greedy`] in each. The
/// witnesses are those of the odd strips or of the even ones, whichever are more.
///
/// # Errors
/// If the segments are not of [`Class::H1`], or the instance has sites, a budget or a target.
pub fn h1_strips(instance: &Instance) -> Result<Solution, Unsupported> {
    let segments = open_segments(instance, Class::H1, Algorithm::H1Strips)?;
    Ok(cover_strips(segments, instance.footprint().reach()).into_solution(
        instance,
        Algorithm::H1Strips,
        2.0,
    ))
}

/// Covers horizontal and vertical unit segments with at most 4 times the fewest squares (§2.3).
///
/// Runs [`h1_strips`] on the horizontal segments, and on the vertical ones transposed. The
/// witnesses are those of the run that has more.
///
/// # Errors
/// If the segments are not of [`Class::Hv1`], or the instance has sites, a budget or a target.
pub fn hv1_split(instance: &Instance) -> Result<Solution, Unsupported> {
    let segments = open_segments(instance, Class::Hv1, Algorithm::Hv1Split)?;
    let unit = instance.footprint().reach();
    let is_horizontal = |(_, segment): &(SegmentId, Segment)| segment.left().y == segment.right().y;
    let horizontal = cover_strips(segments.clone().filter(is_horizontal), unit);

    let transposed = segments
        .filter(|item| !is_horizontal(item))
        .map(|(id, segment)| (id, Affine::TRANSPOSE.segment(segment)));
    let mut vertical = cover_strips(transposed, unit.transposed());
    vertical.corners.iter_mut().for_each(|corner| *corner = Affine::TRANSPOSE.point(*corner));

    Ok(join(horizontal, vertical).into_solution(instance, Algorithm::Hv1Split, 4.0))
}

fn cover_strips(segments: impl Iterator<Item = (SegmentId, Segment)>, unit: Size) -> Placement {
    let mut right_ends: Vec<_> = segments
        .map(|(id, segment)| (strip_of(segment.right(), unit), segment.right().x, id))
        .collect();
    right_ends.sort_unstable();
    let [mut even, mut odd] = [Placement::default(), Placement::default()];
    for strip in right_ends.chunk_by(|a, b| a.0 == b.0) {
        let number = strip[0].0;
        let parity = if number % 2 == 0 { &mut even } else { &mut odd };
        cover_strip(strip.iter().map(|&(_, x, id)| (x, id)), number * unit.height(), unit, parity);
    }
    join(even, odd)
}

/// The greedy rule, on the right ends of unit segments in increasing order.
fn cover_strip(
    right_ends: impl IntoIterator<Item = (i64, SegmentId)>,
    floor: i64,
    unit: Size,
    placement: &mut Placement,
) {
    let mut covered_to = i64::MIN;
    for (x, id) in right_ends {
        if x > covered_to {
            placement.corners.push(Point::new(x, floor));
            placement.witnesses.push(id);
            // The square also holds the left ends of segments that end up to a unit past it.
            covered_to = x + 2 * unit.width();
        }
    }
}

/// The squares of both, and the larger set of witnesses.
fn join(mut a: Placement, b: Placement) -> Placement {
    a.corners.extend(b.corners);
    if b.witnesses.len() > a.witnesses.len() {
        a.witnesses = b.witnesses;
    }
    a
}
