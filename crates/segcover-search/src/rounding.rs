//! From a fractional partial cover to a real one.

use std::collections::BinaryHeap;

use rayon::prelude::*;
use segcover_core::{Rect, Run};
use segcover_model::{Quota, Tally};
use segcover_range::{Demand, Placed, PointIndex};

use crate::{Plane, space::Moves};

/// Places within this fraction of a side count as one.
const NEAR_DIVISOR: i64 = 8;

impl Plane<'_, Placed> {
    /// Those places of a `fractional` cover that it favours most and that overlap little, within `budget`.
    pub fn rounded(&self, fractional: &[(Placed, f32)], budget: u64, run: &Run) -> Vec<Placed> {
        let reach = self.demand().reach();
        let index = PointIndex::numbered(reach, fractional.iter().map(|own| own.0.corner));

        let (dx, dy) = (reach.width() / NEAR_DIVISOR, reach.height() / NEAR_DIVISOR);
        // The LP spreads one shape over neighbouring places, so a place counts the value around it too.
        let appeal = |&(place, own): &(Placed, f32)| {
            let around = Rect::spanning(place.corner.offset(-dx, -dy), place.corner.offset(dx, dy));
            own + index.inside(around).map(|(_, other)| fractional[other as usize].1).sum::<f32>()
        };
        let appeals: Vec<_> = fractional.par_iter().map(appeal).collect();
        let places: Vec<_> = fractional.iter().map(|own| own.0).collect();
        let score = |index: usize, new: u64, all: u64| {
            let fresh = new as f32 / all.max(1) as f32;
            appeals[index] * fresh * fresh * fresh
        };
        greedily(self.demand(), Vec::new(), &places, Quota::Budget(budget), run, score)
    }

    /// `chosen`, and those `places` that add most for their cost, for as long as `quota` gains by it.
    pub fn extended(
        &self,
        chosen: Vec<Placed>,
        places: &[Placed],
        quota: Quota,
        run: &Run,
    ) -> Vec<Placed> {
        let thrift = |index: usize, new: u64, _| new as f32 / (places[index].cost as f32 + 1e-3);
        greedily(self.demand(), chosen, places, quota, run, thrift)
    }
}

/// A place's `score` follows from the weight that it adds and all that it covers, and never rises.
fn greedily(
    demand: &Demand,
    mut chosen: Vec<Placed>,
    places: &[Placed],
    quota: Quota,
    run: &Run,
    score: impl Fn(usize, u64, u64) -> f32 + Sync,
) -> Vec<Placed> {
    let mut open: Vec<_> = demand.rows().map(|row| demand.weight(row)).collect();
    let take = |place: Placed, open: &mut [u64], tally: &mut Tally| {
        tally.cost += place.cost;
        demand
            .covered_at(place.corner)
            .for_each(|row| tally.weight += std::mem::take(&mut open[row as usize]));
    };
    let mut tally = Tally::default();
    chosen.iter().for_each(|&place| take(place, &mut open, &mut tally));
    let is_done = |tally: Tally| match quota {
        Quota::Budget(budget) => tally.cost >= budget,
        _ => quota.admits(tally),
    };
    if is_done(tally) {
        return chosen;
    }
    // The bits of a positive float order as its value does.
    let entry = |index: usize, open: &[u64]| {
        let (new, all) = demand
            .covered_at(places[index].corner)
            .fold((0, 0), |(new, all), row| (new + open[row as usize], all + demand.weight(row)));
        (new > 0).then(|| (score(index, new, all).to_bits(), index))
    };
    let mut heap: BinaryHeap<_> = (0..places.len())
        .into_par_iter()
        .filter(|_| !run.is_over())
        .filter_map(|index| entry(index, &open))
        .collect();
    while let Some(stored @ (_, index)) = heap.pop().filter(|_| !is_done(tally) && !run.is_over()) {
        if matches!(quota, Quota::Budget(budget) if tally.cost + places[index].cost > budget) {
            continue;
        }
        match entry(index, &open) {
            Some(now) if now == stored => {
                take(places[index], &mut open, &mut tally);
                chosen.push(places[index]);
            }
            other => heap.extend(other),
        }
    }
    chosen
}
