//! The searcher that needs no matrix.

use segcover_model::{Effort, Quota, Tally};
use segcover_range::Placed;
use segcover_search::Search;
use segcover_table::raw::{Incumbent, Searcher};

use super::{
    Pace,
    ground::{Aim, Ground},
    provers::Fractional,
    task::{Best, Task, cost_of},
};

/// A rounded cover settles twice, each time with this work for each row.
const TRIAL_WORK: u64 = 2000;
/// Places with less value than this are not rounded up.
const LEAST_VALUE: f32 = 0.02;

pub(super) struct InPlane<'a> {
    task: &'a Task<'a>,
    aim: Aim,
    placed: Vec<Placed>,
    tally: Tally,
    search: Search,
    effort: Effort,
}

impl<'a> InPlane<'a> {
    pub(super) fn new(task: &'a Task<'a>, aim: Aim, best: &Best, pace: &Pace) -> Self {
        Self {
            task,
            aim,
            placed: best.chosen.clone(),
            tally: best.tally,
            search: Search::new(aim.seed),
            effort: pace.account(),
        }
    }

    pub(super) fn finish(self) -> (Vec<Placed>, Tally) {
        if self.aim.quota.is_some() || self.effort.run().is_over() {
            return (self.placed, self.tally);
        }
        let placed = Search::prune(&self.task.plane(), self.placed);
        let tally = cost_of(&placed);
        (placed, tally)
    }

    /// Rounds a fractional cover, lets it settle, and takes it if it then beats the cover at hand.
    fn try_rounding(&mut self, mut fractional: Fractional, quota: Quota) {
        let (plane, run) = (self.task.plane(), self.effort.run().clone());
        let spent = fractional.iter().map(|&(place, x)| place.cost as f64 * f64::from(x));
        let budget = match quota {
            Quota::Budget(budget) => budget,
            Quota::Target(_) => spent.sum::<f64>() as u64,
        };
        fractional.retain(|own| own.1 > LEAST_VALUE);
        if let Some(fence) = self.task.demand.fence() {
            fractional.retain(|own| fence.admits(own.0.corner));
        }
        let places: Vec<_> =
            fractional.iter().map(|own| own.0).chain(self.placed.iter().copied()).collect();
        let (mut search, trial) =
            (Search::new(self.aim.seed), TRIAL_WORK * self.task.demand.len() as u64);
        let mut settled = |mut cover, quota| {
            search.improve_partial(&plane, quota, &mut cover, &mut Effort::new(trial, &run));
            cover
        };
        let rival = settled(plane.rounded(&fractional, budget, &run), Quota::Budget(budget));
        let rival = settled(plane.extended(rival, &places, quota, &run), quota);
        self.effort.spend(3 * trial);
        let (rival, tally) = Search::trim(&plane, &rival, quota);
        if quota.rank(tally) > quota.rank(self.tally) {
            (self.placed, self.tally, self.search) = (rival, tally, search);
        }
    }
}

impl Searcher<Fractional> for InPlane<'_> {
    fn incumbent(&self) -> Incumbent {
        Incumbent::new(self.tally, self.placed.len())
    }

    fn improve(&mut self, work: u64, hint: Option<Fractional>) -> &'static str {
        let plane = self.task.plane();
        self.effort.grant(work);
        let Some(quota) = self.aim.quota else {
            self.search.improve(&plane, &mut self.placed, &mut self.effort);
            self.tally = cost_of(&self.placed);
            return "slide";
        };
        if let Some(fractional) = hint {
            self.try_rounding(fractional, quota);
        }
        self.search.improve_partial(&plane, quota, &mut self.placed, &mut self.effort);
        if self.task.can_trim(self.effort.run()) {
            (self.placed, self.tally) = Search::trim(&plane, &self.placed, quota);
        }
        "drift"
    }
}
