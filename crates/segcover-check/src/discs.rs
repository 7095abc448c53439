//! Freely placed discs: which ends can share one, and the weight of the heaviest.
//!
//! The plane of centres is quartered again and again. A box gets the weight of all that a disc with
//! its centre anywhere in the box covers, and is given up once that is no more than the best so far.
//! Boxes end at 1/64 of a tick. So the weight is never understated, whatever the real centre, and is
//! overstated at most by growing the disc by 0.023 ticks.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rayon::prelude::*;
use segcover_core::{Point, Rect};

use crate::{Weighted, sets::Sets};

const STEPS_PER_TICK: i64 = 64;

fn square(length: i64) -> i128 {
    i128::from(length) * i128::from(length)
}

pub(crate) fn is_within(a: Point, b: Point, distance: i64) -> bool {
    square(a.x - b.x) + square(a.y - b.y) <= square(distance)
}

/// Whether some point of `area` is within `distance` of `point`.
#[inline]
pub(crate) fn is_near(area: Rect, point: Point, distance: i64) -> bool {
    is_within(area.nearest(point), point, distance)
}

/// Whether all of `area` is.
#[inline]
pub(crate) fn is_all_near(area: Rect, point: Point, distance: i64) -> bool {
    let (low, high) = (area.low(), area.high());
    let farthest = |at: i64, low: i64, high: i64| square((at - low).max(high - at));
    farthest(point.x, low.x, high.x) + farthest(point.y, low.y, high.y) <= square(distance)
}

/// Joins the segments that have ends within a diameter of each other.
pub(crate) fn join(weighted: &[Weighted], radius: i64) -> Sets {
    // The ends of one cell are close enough, and those three cells apart are not.
    let side = radius + radius * 2 / 5;
    let cell_of = |end: Point| (end.x.div_euclid(side), end.y.div_euclid(side));
    let mut ends: Vec<_> = (weighted.iter().enumerate())
        .flat_map(|(index, item)| item.segment.ends().map(|end| (cell_of(end), end, index)))
        .collect();
    ends.par_sort_unstable();
    let mut sets = Sets::new(weighted.len());
    let cells: Vec<_> = ends.chunk_by(|a, b| a.0 == b.0).collect();
    cells.iter().for_each(|cell| cell.iter().for_each(|end| sets.join(cell[0].2, end.2)));

    // Near cells go first. They mostly join the far ones too, which then need no test.
    let mut steps: Vec<_> = (0..=2).flat_map(|right| (-2..=2).map(move |up| (right, up))).collect();
    steps.retain(|&step| step > (0, 0));
    steps.sort_by_key(|(right, up)| right * right + up * up);
    for (right, up) in steps {
        let mut next = 0;
        for cell in &cells {
            let wanted = (cell[0].0.0 + right, cell[0].0.1 + up);
            next += cells[next..].iter().take_while(|other| other[0].0 < wanted).count();
            if let Some(other) = cells.get(next).filter(|other| other[0].0 == wanted)
                && sets.find(cell[0].2) != sets.find(other[0].2)
                && let Some(area) = Rect::bounding(other.iter().map(|end| end.1))
                && (cell.iter().filter(|end| is_near(area, end.1, 2 * radius)))
                    .any(|end| other.iter().any(|far| is_within(end.1, far.1, 2 * radius)))
            {
                sets.join(cell[0].2, other[0].2);
            }
        }
    }
    sets
}

/// A segment as a box sees it. An end that is out of the box's reach is replaced by the other.
#[derive(Clone, Copy)]
struct Item {
    ends: [Point; 2],
    weight: u64,
}

pub(crate) fn heaviest(group: &[Weighted], radius: i64) -> u64 {
    if let [only] = group {
        return only.weight;
    }
    let side = (2 * radius as u64).next_power_of_two() as i64;
    let mut members = Vec::new();
    for (index, item) in group.iter().enumerate() {
        for end in item.segment.ends() {
            let tiles = |at: i64| (at - radius).div_euclid(side)..=(at + radius).div_euclid(side);
            members.extend(tiles(end.x).flat_map(|x| tiles(end.y).map(move |y| ((x, y), index))));
        }
    }
    members.par_sort_unstable();
    members.dedup();

    let best = AtomicU64::new(0);
    members.par_chunk_by(|a, b| a.0 == b.0).for_each(|tile| {
        let low = Point::new(tile[0].0.0 * side, tile[0].0.1 * side);
        let area = Rect::spanning(low, low.offset(side, side));
        let in_steps = |end: Point| {
            Point::new((end.x - low.x) * STEPS_PER_TICK, (end.y - low.y) * STEPS_PER_TICK)
        };
        let items = tile.iter().filter_map(|&(_, index)| {
            let ends = within_reach(group[index].segment.ends(), area, radius)?;
            Some(Item { ends: ends.map(in_steps), weight: group[index].weight })
        });
        let mut search =
            Search { radius: radius * STEPS_PER_TICK, items: items.collect(), best: &best };
        search.quarter(Point::default(), side * STEPS_PER_TICK, 0..search.items.len(), 0);
    });
    best.into_inner()
}

#[inline]
fn within_reach([a, b]: [Point; 2], area: Rect, radius: i64) -> Option<[Point; 2]> {
    match (is_near(area, a, radius), a != b && is_near(area, b, radius)) {
        (true, true) => Some([a, b]),
        (true, false) => Some([a, a]),
        (false, true) => Some([b, b]),
        (false, false) => None,
    }
}

struct Search<'a> {
    radius: i64,
    /// A stack of lists, one for each box that is open.
    items: Vec<Item>,
    best: &'a AtomicU64,
}

impl Search<'_> {
    /// Every centre in the box gets `sure`, and some get each of the `unsure` items.
    fn quarter(&mut self, low: Point, side: i64, unsure: std::ops::Range<usize>, sure: u64) {
        if let Some(weight) = self.settled(&self.items[unsure.clone()], side) {
            self.best.fetch_max(sure + weight, Relaxed);
            return;
        }
        let (half, stack) = (side / 2, self.items.len());
        let mut quarters = [(0, 0), (half, 0), (0, half), (half, half)].map(|(right, up)| {
            let (low, start) = (low.offset(right, up), self.items.len());
            let (area, mut sure, mut more) = (Rect::spanning(low, low.offset(half, half)), sure, 0);
            for index in unsure.clone() {
                let Item { ends, weight } = self.items[index];
                let Some(ends @ [a, b]) = within_reach(ends, area, self.radius) else { continue };
                if is_all_near(area, a, self.radius) || a != b && is_all_near(area, b, self.radius)
                {
                    sure += weight;
                } else {
                    more += weight;
                    self.items.push(Item { ends, weight });
                }
            }
            (sure + more, low, start..self.items.len(), sure)
        });
        quarters.sort_unstable_by_key(|quarter| std::cmp::Reverse(quarter.0));
        for (most, low, unsure, sure) in quarters {
            if most > self.best.load(Relaxed) {
                self.quarter(low, half, unsure, sure);
            }
        }
        self.items.truncate(stack);
    }

    /// The most that a centre in the box gets of these items, if that needs no smaller boxes.
    fn settled(&self, unsure: &[Item], side: i64) -> Option<u64> {
        let can_share = |a: &Item, b: &Item| {
            a.ends.iter().any(|&a| b.ends.iter().any(|&b| is_within(a, b, 2 * self.radius)))
        };
        match unsure {
            // Two circles that all but touch run side by side through very many boxes.
            [a, b] if !can_share(a, b) => Some(a.weight.max(b.weight)),
            _ if unsure.len() <= 1 || side == 1 => {
                Some(unsure.iter().map(|item| item.weight).sum())
            }
            _ => None,
        }
    }
}
