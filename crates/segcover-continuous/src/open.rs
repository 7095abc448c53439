//! What all the algorithms start from, and what they end with.

use segcover_core::{
    Algorithm, Certificate, Cover, Instance, Point, Segment, SegmentId, Solution, Unsupported,
};
use segcover_geometry::Class;
use segcover_range::SquareSet;

/// The segments that no existing square covers, once the instance is known to be of `class`.
pub(crate) fn open_segments(
    instance: &Instance,
    class: Class,
    algorithm: Algorithm,
) -> Result<impl Iterator<Item = (SegmentId, Segment)> + Clone, Unsupported> {
    class.require(instance, algorithm)?;
    let footprint = instance.footprint();
    let mut existing = SquareSet::new(footprint.reach());
    existing.extend(instance.existing().iter().map(|&square| footprint.reach_of(square).low()));
    Ok(instance.iter().filter(move |&(_, segment)| !existing.covers(segment)))
}

/// The lowest y of segments that lie in one strip.
pub(crate) fn strip_floor(instance: &Instance) -> i64 {
    instance.segments().iter().map(|segment| segment.right().y).min().unwrap_or(0)
}

#[derive(Default)]
pub(crate) struct Placement {
    pub(crate) corners: Vec<Point>,
    pub(crate) witnesses: Vec<SegmentId>,
}

impl Placement {
    pub(crate) fn into_solution(
        self,
        instance: &Instance,
        algorithm: Algorithm,
        ratio: f64,
    ) -> Solution {
        let cover = Cover::from_corners(instance.footprint(), self.corners);
        Solution::new(algorithm, cover, Certificate::from_witnesses(self.witnesses))
            .with_guarantee(Some(ratio))
    }
}
