//! The bookkeeping of the algorithms that tile the surroundings of each witness.

use segcover_core::{Point, Segment, SegmentId, Size};
use segcover_range::SquareSet;

use crate::open::Placement;

/// Visits segments in order, and skips those that a placed square covers.
///
/// Witnesses are more than a unit apart, so few squares share a cell, and each visit takes
/// expected constant time.
pub(crate) struct Sweep {
    unit: Size,
    waiting: std::vec::IntoIter<(SegmentId, Segment)>,
    placed: SquareSet,
    placement: Placement,
}

impl Sweep {
    /// A sweep by increasing `key`. Ties go by id.
    pub(crate) fn by<K: Ord>(
        mut segments: Vec<(SegmentId, Segment)>,
        unit: Size,
        key: impl Fn(Segment) -> K,
    ) -> Self {
        segments.sort_unstable_by_key(|&(id, segment)| (key(segment), id));
        Self {
            unit,
            waiting: segments.into_iter(),
            placed: SquareSet::new(unit),
            placement: Placement::default(),
        }
    }

    /// The next segment that is still uncovered, which becomes a witness.
    pub(crate) fn next_witness(&mut self) -> Option<Segment> {
        let (id, segment) = self.waiting.find(|&(_, segment)| !self.placed.covers(segment))?;
        self.placement.witnesses.push(id);
        Some(segment)
    }

    /// Places a square for each offset, in units, of its lower left corner from `origin`.
    pub(crate) fn tile(&mut self, origin: Point, offsets: &[(i64, i64)]) {
        for &(right, up) in offsets {
            let corner = origin.offset(right * self.unit.width(), up * self.unit.height());
            self.placed.insert(corner);
            self.placement.corners.push(corner);
        }
    }

    pub(crate) fn finish(self) -> Placement {
        self.placement
    }
}
