//! Freely placed shapes whose centres keep to zones: which ends can share one, and the weight of the heaviest.
//!
//! Boxes of centres are split until each end is held from all of a box or from none of it. A box is given up
//! once the zones forbid all of it, or it cannot beat the best so far. So the weight is never understated.

mod places;

use std::{
    collections::VecDeque,
    sync::atomic::{AtomicU64, Ordering::Relaxed},
};

use rayon::prelude::*;
use segcover_core::{Point, Rect, Segment, Size, Zones};

use crate::{Weighted, cells::Cells, discs, groups, sets::Sets};
pub use places::place_for;
pub(crate) use places::places_for_all;

/// A search for an allowed point gives up after so many boxes.
const MOST_BOXES: usize = 4000;
/// With more pairs of near ends than this, groups are formed as if there were no zones.
const MOST_PAIRS: usize = 20_000_000;
/// A tile of centres is so many shapes wide.
const TILE: i64 = 2;

#[derive(Clone, Copy)]
pub(crate) struct Zoned<'a> {
    pub(crate) zones: &'a Zones,
    pub(crate) reach: Size,
    pub(crate) radius: Option<i64>,
}

/// What a search for an allowed point came to.
#[derive(PartialEq)]
enum Found {
    At(Point),
    Nothing,
    Unknown,
}

/// Halves the boxes that are `promising` and not forbidden, the largest first, until `pick` finds a point in one.
fn search(
    zones: &Zones,
    area: Rect,
    promising: impl Fn(Rect) -> bool,
    pick: impl Fn(Rect) -> Option<Point>,
) -> Found {
    let (mut open, mut count) = (VecDeque::from([area]), 0);
    while let Some(area) = open.pop_front() {
        if !promising(area) || zones.verdict(area) == Some(false) {
            continue;
        } else if let Some(point) = pick(area) {
            return Found::At(point);
        }
        count += 1;
        match area.halves().filter(|_| count < MOST_BOXES) {
            Some(halves) => open.extend(halves),
            None => return Found::Unknown,
        }
    }
    Found::Nothing
}

impl Zoned<'_> {
    /// The box around the centres from which it holds `point`.
    fn centres(&self, point: Point) -> Rect {
        let (width, height) = (self.reach.width(), self.reach.height());
        Rect::at(point.offset(width / 2 - width, height / 2 - height), self.reach)
    }

    fn holds_from_some(&self, area: Rect, point: Point) -> bool {
        self.centres(point).shape_holds(self.radius.is_some(), area.nearest(point))
    }

    fn holds_from_all(&self, area: Rect, point: Point) -> bool {
        area.corners()
            .iter()
            .all(|&centre| self.centres(point).shape_holds(self.radius.is_some(), centre))
    }

    /// `item` with only the ends that some centre in `area` holds.
    fn seen_from(&self, area: Rect, item: &Weighted) -> Option<Weighted> {
        let mut ends =
            item.segment.ends().into_iter().filter(|&end| self.holds_from_some(area, end));
        let first = ends.next()?;
        Some(Weighted { segment: Segment::new(first, ends.next().unwrap_or(first)), ..*item })
    }

    pub(crate) fn heaviest(&self, group: &[Weighted]) -> u64 {
        let (width, height) = (TILE * self.reach.width(), TILE * self.reach.height());
        let mut members = Vec::new();
        for (index, item) in group.iter().enumerate() {
            for centres in item.segment.ends().map(|end| self.centres(end)) {
                let [first, last] = [centres.low(), centres.high()]
                    .map(|at| (at.x.div_euclid(width), at.y.div_euclid(height)));
                members.extend(
                    (first.0..=last.0)
                        .flat_map(|x| (first.1..=last.1).map(move |y| ((x, y), index))),
                );
            }
        }
        members.par_sort_unstable();
        members.dedup();
        let best = AtomicU64::new(0);
        members.par_chunk_by(|a, b| a.0 == b.0).for_each(|tile| {
            let low = Point::new(tile[0].0.0 * width, tile[0].0.1 * height);
            let area = Rect::spanning(low, low.offset(width, height));
            let items: Vec<_> =
                tile.iter().filter_map(|&(_, index)| self.seen_from(area, &group[index])).collect();
            let around = Rect::bounding(
                items
                    .iter()
                    .flat_map(|item| item.segment.ends())
                    .flat_map(|end| self.centres(end).corners()),
            );
            match around.and_then(|around| self.zones.verdict(around)) {
                Some(true) => {
                    _ = best
                        .fetch_max(groups::heaviest(&items, self.reach, self.radius, None), Relaxed)
                }
                _ => self.weigh(area, &items, 0, false, &best),
            }
        });
        best.into_inner()
    }

    /// Every centre in `area` gets `sure`, and some get each of the `unsure` items.
    fn weigh(&self, area: Rect, unsure: &[Weighted], sure: u64, is_open: bool, best: &AtomicU64) {
        // The places between the ticks belong to the boxes on either side.
        let loose = area.grown(1);
        let verdict = if is_open { Some(true) } else { self.zones.verdict(loose) };
        if verdict == Some(false) {
            return;
        }
        let Some(halves) = self.split(area, unsure) else {
            let pick =
                |own: Rect| own.corners().into_iter().find(|&corner| self.zones.allows(corner));
            if verdict.is_some() || search(self.zones, loose, |_| true, pick) != Found::Nothing {
                best.fetch_max(sure + unsure.iter().map(|item| item.weight).sum::<u64>(), Relaxed);
            }
            return;
        };
        let mut halves = halves.map(|half| {
            let mut near: Vec<_> =
                unsure.iter().filter_map(|item| self.seen_from(half, item)).collect();
            let most = sure + near.iter().map(|item| item.weight).sum::<u64>();
            let is_sure = |item: &mut Weighted| {
                item.segment.ends().iter().any(|&end| self.holds_from_all(half, end))
            };
            let sure = sure + near.extract_if(.., is_sure).map(|item| item.weight).sum::<u64>();
            (most, half, near, sure)
        });
        halves.sort_unstable_by_key(|half| std::cmp::Reverse(half.0));
        for (most, half, near, sure) in halves {
            if most > best.load(Relaxed) {
                self.weigh(half, &near, sure, verdict.is_some(), best);
            }
        }
    }

    /// Discs halve a box. Rectangles split it where an end begins or ceases to be held.
    fn split(&self, area: Rect, unsure: &[Weighted]) -> Option<[Rect; 2]> {
        if self.radius.is_some() {
            return area.halves().filter(|_| !unsure.is_empty());
        }
        let (low, high, middle) = (area.low(), area.high(), area.centre());
        let cuts = unsure.iter().flat_map(|item| item.segment.ends()).flat_map(|end| {
            let centres = self.centres(end);
            [centres.low(), centres.high().offset(1, 1)]
        });
        let across = cuts
            .clone()
            .map(|at| at.x)
            .filter(|&x| low.x < x && x <= high.x)
            .min_by_key(|x| x.abs_diff(middle.x));
        let up = cuts
            .map(|at| at.y)
            .filter(|&y| low.y < y && y <= high.y)
            .min_by_key(|y| y.abs_diff(middle.y));
        let is_wide = area.width() as f64 / self.reach.width() as f64
            >= area.height() as f64 / self.reach.height() as f64;
        let [first, second] = match across.filter(|_| is_wide || up.is_none()) {
            Some(x) => [Point::new(x - 1, high.y), Point::new(x, low.y)],
            None => [Point::new(high.x, up? - 1), Point::new(low.x, up?)],
        };
        Some([Rect::spanning(low, first), Rect::spanning(second, high)])
    }

    /// Joins the segments that an allowed shape may cover together; `None` if too many are near each other.
    pub(crate) fn join(&self, weighted: &[Weighted]) -> Option<Sets> {
        let all = || weighted.iter().flat_map(|item| item.segment.ends());
        let (ends, mut sets, mut pairs) =
            (Cells::new(self.reach, all()), Sets::new(weighted.len()), 0);
        let (width, height) = (self.reach.width(), self.reach.height());
        for (first, end) in all().enumerate() {
            for (other, second) in
                ends.inside(Rect::spanning(end.offset(-width, -height), end.offset(width, height)))
            {
                pairs = Some(pairs + 1).filter(|&count| count < MOST_PAIRS)?;
                if first < second
                    && sets.find(first / 2) != sets.find(second / 2)
                    && self.can_share(end, other)
                {
                    sets.join(first / 2, second / 2);
                }
            }
        }
        Some(sets)
    }

    fn can_share(&self, first: Point, second: Point) -> bool {
        let is_near = self.radius.is_none_or(|radius| discs::is_within(first, second, 2 * radius));
        let Some(area) = self.centres(first).overlap(self.centres(second)).filter(|_| is_near)
        else {
            return false;
        };
        let best = AtomicU64::new(1);
        self.zones.allows(Rect::spanning(first, second).centre()) || {
            let items = [first, second].map(|end| Weighted {
                segment: Segment::point(end),
                weight: 1,
                worth: 0,
            });
            self.weigh(area, &items, 0, false, &best);
            best.into_inner() > 1
        }
    }
}
