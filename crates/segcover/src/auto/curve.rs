//! One run for all budgets. The loop solves a few of them, where the curve is least certain. Each
//! cover is then trimmed and grown into the others, and each certificate bounds them all.

use std::{sync::Arc, time::Instant};

use segcover_check::{Checker, Fault, Totals};
use segcover_core::{Algorithm, Cover, Decimal, Goal, Instance, Run, Stopped};
use segcover_model::{Bound, Quota, Tally};
use segcover_range::{Placed, Sites};
use segcover_search::Search;

use super::{
    Pace, pairs, start,
    task::{Best, Task, cover_of},
};
use crate::{Error, curve::budgets};

/// Without a time limit, a curve does the work of this many plain runs.
const RUNS: u64 = 4;
/// The full cover gets one part in so many of the run, and each budget that is solved one in so many.
const FULL_COVER_DIVISOR: u32 = 10;
const STEP_DIVISOR: u64 = 16;

/// Shapes in an order in which every start of the list is a good cover for its cost.
#[derive(Debug, Default)]
pub(crate) struct Ranking {
    placed: Vec<Placed>,
    pub(crate) cover: Cover,
}

/// A budget, whose cover is the first `count` shapes of a ranking.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub(crate) budget: u64,
    pub(crate) ranking: Arc<Ranking>,
    pub(crate) count: usize,
    pub(crate) totals: Totals,
    pub(crate) bound: u64,
    /// Whether the loop has had it since the steps last grew.
    is_tried: bool,
}

struct Tracer<'a> {
    task: Task<'a>,
    checker: Checker<'a>,
    existing: u64,
    entries: Vec<Entry>,
}

pub(crate) fn trace(
    instance: &Instance,
    algorithm: Algorithm,
    seed: u64,
    run: &Run,
) -> Result<(Vec<Entry>, Stopped), Error> {
    let (started, end) = (Instant::now(), instance.budget().unwrap_or(u64::MAX));
    let instance = &instance.clone().with_goal(Goal::Budget(Decimal::ZERO)).map_err(rejected)?;
    let sites = Sites::new(instance);
    let demand = start::demand(instance, sites.as_ref());
    let task = Task::new(instance, &demand, sites.as_ref(), seed);
    let (mut full, _) = start::first_cover(&task, None, run);
    let mut pace = super::pace(algorithm, instance, run, started.elapsed()).times(RUNS);
    let mut portion = pace.portion(FULL_COVER_DIVISOR);
    pairs::improve(&task, &mut full, &mut portion, |_, bound| bound > end)?;
    pace.resume_after(&portion);

    let mut tracer = Tracer::new(task, &full.chosen, end)?;
    tracer.take_bounds(&full)?;
    let mut work = pace.work_left() / STEP_DIVISOR;
    while tracer.report(run) && !pace.is_over() {
        let Some(index) = tracer.least_certain() else {
            tracer.entries.iter_mut().for_each(|entry| entry.is_tried = false);
            work = work.saturating_mul(4);
            // An endless step falls short only if a disc would fit between ticks, and would do so again.
            if pace.is_endless() { break } else { continue }
        };
        let mut step = pace.step(work);
        tracer.solve(index, &mut step)?;
        pace.pay_for(&step);
    }
    let stopped = pace.run().stopped().filter(|_| tracer.report(run));
    Ok((tracer.finish(), stopped.unwrap_or(Stopped::Finished)))
}

fn rejected(cause: impl ToString) -> Error {
    Error::Rejected(cause.to_string())
}

impl<'a> Tracer<'a> {
    fn new(task: Task<'a>, full: &[Placed], end: u64) -> Result<Self, Error> {
        let (checker, existing) = (Checker::new(task.instance), task.existing_weight());
        let mut tracer = Self { task, checker, existing, entries: Vec::new() };
        let (ranking, totals) =
            tracer.judged(Search::ranked(&tracer.task.plane(), full)).map_err(rejected)?;
        let (end, bound) =
            (end.min(totals[ranking.placed.len()].cost), existing + tracer.task.open_weight());
        let entry = |budget| {
            let count = totals.partition_point(|own| own.cost <= budget) - 1;
            Entry {
                budget,
                ranking: Arc::clone(&ranking),
                count,
                totals: totals[count],
                bound,
                is_tried: false,
            }
        };
        tracer.entries = budgets::up_to(tracer.task.instance, end).into_iter().map(entry).collect();
        Ok(tracer)
    }

    fn judged(&self, placed: Vec<Placed>) -> Result<(Arc<Ranking>, Vec<Totals>), Fault> {
        let cover = cover_of(self.task.instance, &placed);
        let totals = self.checker.running_totals(&cover)?;
        Ok((Arc::new(Ranking { placed, cover }), totals))
    }

    /// Publishes the progress, and says whether any budget is still open.
    fn report(&self, run: &Run) -> bool {
        let sum = |figure: fn(&Entry) -> u64| self.entries.iter().map(figure).sum::<u64>();
        let (weight, bound) = (sum(|entry| entry.totals.weight), sum(|entry| entry.bound));
        run.report(weight, bound);
        weight < bound
    }

    /// The open budget whose gap is widest, and farthest from the budgets that were tried.
    fn least_certain(&self) -> Option<usize> {
        let place = |entry: &Entry| (entry.count as f64 + 1.0).ln();
        let doubt = |entry: &Entry| {
            let tried = self.entries.iter().filter(|other| other.is_tried);
            let distance =
                tried.map(|other| (place(other) - place(entry)).abs()).fold(1.0, f64::min);
            (1.0 - entry.totals.weight as f64 / entry.bound as f64) * (distance + 1e-3)
        };
        let open = self
            .entries
            .iter()
            .enumerate()
            .filter(|(_, own)| !own.is_tried && own.totals.weight < own.bound);
        open.map(|(index, entry)| (doubt(entry).to_bits(), index)).max().map(|(_, index)| index)
    }

    fn solve(&mut self, index: usize, pace: &mut Pace) -> Result<(), Error> {
        let entry = &mut self.entries[index];
        entry.is_tried = true;
        let mut best = Best {
            chosen: entry.ranking.placed[..entry.count].to_vec(),
            tally: Tally { cost: entry.totals.cost, weight: entry.totals.weight - self.existing },
            bound: Bound::MostWeight(entry.bound - self.existing),
            weights: Vec::new(),
        };
        self.task.seed = self.task.seed.wrapping_add(1);
        let task = self.task.under(Quota::Budget(entry.budget));
        pairs::improve(&task, &mut best, pace, |_, _| false)?;
        let most = self.existing + best.bound.value();
        self.entries[..=index].iter_mut().for_each(|entry| entry.bound = entry.bound.min(most));
        self.take_bounds(&best)?;
        self.take_cover(index, &best.chosen, pace.run())
    }

    fn take_bounds(&mut self, best: &Best) -> Result<(), Error> {
        let proof =
            self.checker.certificate(&self.task.certificate(&best.weights)).map_err(rejected)?;
        for entry in &mut self.entries {
            entry.bound = entry.bound.min(proof.most_weight_within(entry.budget));
        }
        Ok(())
    }

    /// Ranks the cover of one budget, grows it with shapes of larger ones, and offers it to all.
    fn take_cover(&mut self, index: usize, placed: &[Placed], run: &Run) -> Result<(), Error> {
        let (plane, reach) = (self.task.plane(), self.entries[index].budget.saturating_mul(2));
        let mut larger: Vec<_> =
            self.entries[index..].iter().take_while(|entry| entry.budget <= reach).collect();
        larger.extend(self.entries.last());
        larger.dedup_by(|a, b| Arc::ptr_eq(&a.ranking, &b.ranking));
        let places: Vec<_> =
            larger.into_iter().flat_map(|entry| &entry.ranking.placed).copied().collect();
        let grown =
            plane.extended(Search::ranked(&plane, placed), &places, Quota::Budget(reach), run);
        let (ranking, totals) = self.judged(grown).map_err(rejected)?;
        for entry in &mut self.entries {
            let count = totals.partition_point(|own| own.cost <= entry.budget) - 1;
            if totals[count].weight > entry.totals.weight {
                (entry.ranking, entry.count, entry.totals) =
                    (Arc::clone(&ranking), count, totals[count]);
            }
            if entry.totals.weight > entry.bound {
                return Err(rejected("the cover is better than its bound"));
            }
        }
        Ok(())
    }

    /// The entries, up to the first that covers all that can be covered.
    fn finish(mut self) -> Vec<Entry> {
        let all = self.existing + self.task.open_weight();
        let short = self.entries.partition_point(|entry| entry.totals.weight < all);
        self.entries.truncate(short + 1);
        self.entries
    }
}
