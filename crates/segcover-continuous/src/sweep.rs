//! The bookkeeping of the algorithms that tile the surroundings of each witness.

use std::collections::VecDeque;

use segcover_core::{Instance, Point, Segment, SegmentId, Size};
use segcover_range::SquareSet;

use crate::open::Placement;

/// Enough segments at a time to hide the latency of memory, and few enough to stay in the cache.
const FETCH: usize = 256;

/// Visits segments in order, and skips those that a placed square covers.
///
/// Witnesses are more than a unit apart, so few squares share a cell, and each visit takes
/// expected constant time.
pub(crate) struct Sweep<'a> {
    segments: &'a [Segment],
    unit: Size,
    waiting: std::vec::IntoIter<(i64, SegmentId)>,
    /// The next few segments, fetched together so that their cache misses overlap.
    fetched: VecDeque<(SegmentId, Segment)>,
    placed: SquareSet,
    placement: Placement,
}

impl<'a> Sweep<'a> {
    /// A sweep over the `open` segments of `instance` by increasing `key`. Ties go by id.
    pub(crate) fn by(
        instance: &'a Instance,
        open: impl Iterator<Item = (SegmentId, Segment)>,
        key: impl Fn(Segment) -> i64,
    ) -> Self {
        let unit = instance.footprint().reach();
        let mut order: Vec<_> = open.map(|(id, segment)| (key(segment), id)).collect();
        order.sort_unstable();
        Self {
            segments: instance.segments(),
            unit,
            waiting: order.into_iter(),
            fetched: VecDeque::new(),
            placed: SquareSet::new(unit),
            placement: Placement::default(),
        }
    }

    /// The next segment that is still uncovered, which becomes a witness.
    pub(crate) fn next_witness(&mut self) -> Option<Segment> {
        loop {
            if self.fetched.is_empty() {
                self.fetched.extend(
                    self.waiting
                        .by_ref()
                        .take(FETCH)
                        .map(|(_, id)| (id, self.segments[id.index()])),
                );
            }
            let (id, segment) = self.fetched.pop_front()?;
            if !self.placed.covers(segment) {
                self.placement.witnesses.push(id);
                return Some(segment);
            }
        }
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
