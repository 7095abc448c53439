//! From a fractional partial cover to a real one.

use rayon::prelude::*;
use segcover_core::{Rect, Run};
use segcover_model::Quota;
use segcover_range::{Placed, PointIndex};
use segcover_table::raw::{Covering, greedy};

use crate::{Plane, tuning::plane::NEAR_DIVISOR};

impl Plane<'_, Placed> {
    /// Those places of a `fractional` cover that it favours most and that overlap little, within `budget`.
    pub fn rounded(&self, fractional: &[(Placed, f32)], budget: u64, run: &Run) -> Vec<Placed> {
        let reach = self.demand.reach();
        let index = PointIndex::numbered(reach, fractional.iter().map(|own| own.0.corner));

        let (dx, dy) = (reach.width() / NEAR_DIVISOR, reach.height() / NEAR_DIVISOR);
        // The LP spreads one shape over neighbouring places, so a place counts the value around it too.
        let appeal = |&(place, own): &(Placed, f32)| {
            let around = Rect::spanning(place.corner.offset(-dx, -dy), place.corner.offset(dx, dy));
            let near: f32 =
                index.inside(around).map(|(_, other)| fractional[other as usize].1).sum();
            let weight =
                (!run.is_over()).then(|| self.rows(place).map(|row| self.weight(row)).sum());
            (own + near, weight.unwrap_or(0_u64).max(1) as f32)
        };
        let appeals: Vec<_> = fractional.par_iter().map(appeal).collect();
        let places: Vec<_> = fractional.iter().map(|own| own.0).collect();
        let score =
            |index: usize, new: u64| appeals[index].0 * (new as f32 / appeals[index].1).powi(3);
        greedy(self, Vec::new(), &places, Some(Quota::Budget(budget)), run, score)
    }

    /// `chosen`, and those `places` that add most for their cost, for as long as `quota` gains by it.
    pub fn extended(
        &self,
        chosen: Vec<Placed>,
        places: &[Placed],
        quota: Quota,
        run: &Run,
    ) -> Vec<Placed> {
        let rate = |index: usize, new: u64| new as f32 / (places[index].cost as f32 + 1e-3);
        greedy(self, chosen, places, Some(quota), run, rate)
    }
}
