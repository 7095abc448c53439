//! The weight of the heaviest freely placed square.
//!
//! The corners from which a square covers a segment are two boxes, one for each end. Adding the
//! segment's weight on both, and subtracting it where they overlap, counts the segment once. A
//! sweep along x then finds the highest sum.

use rayon::prelude::*;
use segcover_core::{Point, Rect, Size};

use crate::{Weighted, cells::corners_holding};

/// Corners are swept in tiles of this many reaches to a side, which fit the cache and run in parallel.
const TILE: i64 = 16;

pub(crate) fn heaviest_square(group: &[Weighted], reach: Size) -> u64 {
    if let [only] = group {
        return only.weight;
    }
    // A tile gets each segment that a square with its corner there can cover.
    let tile_of = |corner: Point| {
        (corner.x.div_euclid(TILE * reach.width()), corner.y.div_euclid(TILE * reach.height()))
    };
    let mut members = Vec::with_capacity(group.len());
    for (index, item) in group.iter().enumerate() {
        for corners in item.segment.ends().map(|end| corners_holding(end, reach)) {
            let (first, last) = (tile_of(corners.low()), tile_of(corners.high()));
            for column in first.0..=last.0 {
                members.extend((first.1..=last.1).map(|row| ((column, row), index)));
            }
        }
    }
    members.dedup();
    members.par_sort_unstable();
    members.dedup();
    let tiles = members.par_chunk_by(|a, b| a.0 == b.0);
    tiles.map(|tile| sweep(tile.iter().map(|&(_, index)| group[index]), reach)).max().unwrap_or(0)
}

fn sweep(items: impl Iterator<Item = Weighted>, reach: Size) -> u64 {
    deepest(items.flat_map(|item| {
        let (weight, [a, b]) =
            (item.weight as i64, item.segment.ends().map(|end| corners_holding(end, reach)));
        let others =
            [Some((b, weight)), a.overlap(b).map(|both| (both, -weight))].into_iter().flatten();
        others.filter(move |_| a != b).chain([(a, weight)])
    }))
}

/// The greatest sum of the weights of the boxes that hold one point.
pub(crate) fn deepest(boxes: impl Iterator<Item = (Rect, i64)>) -> u64 {
    // Each step adds its weight to all corners at or right of x, and at or above y.
    let mut steps: Vec<(i64, i64, i64)> = Vec::new();
    for (area, weight) in boxes {
        let (low, past) = (area.low(), area.high().offset(1, 1));
        steps.extend([
            (low.x, low.y, weight),
            (low.x, past.y, -weight),
            (past.x, low.y, -weight),
            (past.x, past.y, weight),
        ]);
    }

    // Replace each y by its rank.
    steps.sort_unstable_by_key(|step| step.1);
    let mut ranks = 0;
    for level in steps.chunk_by_mut(|a, b| a.1 == b.1) {
        level.iter_mut().for_each(|step| step.1 = ranks);
        ranks += 1;
    }

    steps.sort_unstable_by_key(|step| step.0);
    let mut sums = PrefixSums::new(ranks as usize);
    let mut heaviest = 0;
    for at_one_x in steps.chunk_by(|a, b| a.0 == b.0) {
        at_one_x.iter().for_each(|&(_, rank, weight)| sums.add(rank as usize, weight));
        heaviest = heaviest.max(sums.highest());
    }
    heaviest as u64
}

/// A binary tree over an array. Each node has the sum of its range, and its highest prefix sum.
///
/// Sums wrap while the steps at one x are half applied, and are exact again when all are.
struct PrefixSums {
    nodes: Vec<(i64, i64)>,
}

impl PrefixSums {
    fn new(len: usize) -> Self {
        Self { nodes: vec![(0, 0); 2 * len.next_power_of_two()] }
    }

    fn add(&mut self, index: usize, amount: i64) {
        let mut node = self.nodes.len() / 2 + index;
        let value = self.nodes[node].0.wrapping_add(amount);
        self.nodes[node] = (value, value);
        while node > 1 {
            node /= 2;
            let (left, right) = (self.nodes[2 * node], self.nodes[2 * node + 1]);
            self.nodes[node] =
                (left.0.wrapping_add(right.0), left.1.max(left.0.wrapping_add(right.1)));
        }
    }

    fn highest(&self) -> i64 {
        self.nodes[1].1
    }
}
