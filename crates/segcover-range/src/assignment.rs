//! Which square covers which segment.

use rayon::prelude::*;
use segcover_core::{Cover, End, Instance, Point, Rect, Segment, SegmentId};

use crate::PointIndex;

/// A square that holds an end, by its position from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Holder {
    /// One of the instance's existing squares.
    Existing(u32),
    /// One of the cover's squares.
    New(u32),
}

/// For each segment, the square that is responsible for it and the end that this square holds.
///
/// Existing squares come first. Among the others, the end that lies deepest inside its square wins.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Assignment {
    holders: Vec<Option<(Holder, End)>>,
    loads: Vec<usize>,
}

impl Assignment {
    /// Assigns the segments of `instance`. Takes O(n log n) time, in parallel.
    pub fn new(instance: &Instance, cover: &Cover) -> Self {
        let (existing, new) =
            (corners_of(instance, instance.existing()), corners_of(instance, cover.squares()));
        let reach = instance.footprint().reach();
        let deepest = |squares: &PointIndex, segment: Segment| {
            let depth = |corner: Point, end: Point| {
                let (dx, dy) = (end.x - corner.x, end.y - corner.y);
                dx.min(reach.width() - dx).min(dy).min(reach.height() - dy)
            };
            let best = holders(squares, segment)
                .min_by_key(|&(corner, square, end)| (-depth(corner, segment.end(end)), square));
            best.map(|(_, square, end)| (square, end))
        };
        let holder = |&segment: &Segment| match deepest(&existing, segment) {
            Some((square, end)) => Some((Holder::Existing(square), end)),
            None => deepest(&new, segment).map(|(square, end)| (Holder::New(square), end)),
        };
        let holders: Vec<_> = instance.segments().par_iter().map(holder).collect();
        let mut loads = vec![0; cover.len()];
        for holder in holders.iter().flatten() {
            if let (Holder::New(square), _) = holder {
                loads[*square as usize] += 1;
            }
        }
        Self { holders, loads }
    }

    /// The square and the end by which a segment is covered, if it is.
    pub fn holder(&self, segment: SegmentId) -> Option<(Holder, End)> {
        self.holders.get(segment.index()).copied().flatten()
    }

    /// The number of segments assigned to each square of the cover.
    pub fn loads(&self) -> &[usize] {
        &self.loads
    }
}

/// Moves each square so that it is centred on the ends that it is needed for.
///
/// Every segment that was covered stays covered. A segment that has a choice of squares or ends
/// takes the one that costs the least margin. A cover at sites is returned as it is.
pub fn centred(instance: &Instance, cover: &Cover) -> Cover {
    if instance.sites().is_some() {
        return cover.clone();
    }
    let footprint = instance.footprint();
    let reach = footprint.reach();
    let (existing, new) =
        (corners_of(instance, instance.existing()), corners_of(instance, cover.squares()));

    // For each end, one square that holds it. Looking these up is the slow part, and runs in parallel.
    const NONE: u32 = u32::MAX;
    let nearest_centre = |end: Point| {
        let off_centre = |corner| {
            let centre = Rect::at(corner, reach).centre();
            centre.x.abs_diff(end.x).max(centre.y.abs_diff(end.y))
        };
        let (mut count, mut best) = (0, (u64::MAX, NONE));
        for (corner, square) in new.holding(end) {
            (count, best) = (count + 1, best.min((off_centre(corner), square)));
        }
        (best.1, count)
    };
    let choices = |&segment: &Segment| {
        if holders(&existing, segment).next().is_some() {
            return ([NONE; 2], false);
        }
        let [(first, first_count), (second, second_count)] = segment.ends().map(nearest_centre);
        let distinct_second = if segment.ends()[0] == segment.ends()[1] { 0 } else { second_count };
        ([first, second], first_count + distinct_second == 1)
    };
    let choices: Vec<_> = instance.segments().par_iter().map(choices).collect();

    let mut needed: Vec<Option<Rect>> = vec![None; cover.len()];
    for forced_pass in [true, false] {
        for (segment, &(squares, _)) in
            instance.segments().iter().zip(&choices).filter(|(_, choice)| choice.1 == forced_pass)
        {
            let margin =
                |area: Rect| (reach.width() - area.width()).min(reach.height() - area.height());
            let options =
                squares.into_iter().zip(segment.ends()).filter(|&(square, _)| square != NONE).map(
                    |(square, end)| {
                        let before = needed[square as usize].unwrap_or(Rect::spanning(end, end));
                        let after = before.including(end);
                        ((after == before, margin(after)), square, after)
                    },
                );
            if let Some((_, square, area)) = options.max() {
                needed[square as usize] = Some(area);
            }
        }
    }
    let around = |area: Rect| {
        area.low()
            .offset(-((reach.width() - area.width()) / 2), -((reach.height() - area.height()) / 2))
    };
    cover
        .squares()
        .iter()
        .zip(needed)
        .map(|(&square, area)| area.map_or(square, |area| footprint.square_at(around(area))))
        .collect()
}

/// An index of the corners of these squares' reaches.
pub(crate) fn corners_of(instance: &Instance, squares: &[Rect]) -> PointIndex {
    let footprint = instance.footprint();
    PointIndex::numbered(
        footprint.reach(),
        squares.iter().map(|&square| footprint.reach_of(square).low()),
    )
}

fn holders(squares: &PointIndex, segment: Segment) -> impl Iterator<Item = (Point, u32, End)> + '_ {
    let ends = [End::First, End::Second].into_iter().filter(|_| !squares.entries().is_empty());
    ends.flat_map(move |end| {
        squares.holding(segment.end(end)).map(move |(corner, square)| (corner, square, end))
    })
}
