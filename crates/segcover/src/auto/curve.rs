//! One run for all budgets. The loop solves a few of them, where the curve is least certain. Each
//! cover is then trimmed and grown into the others, and each certificate bounds them all.

use std::{sync::Arc, time::Instant};

use segcover_check::{Checker, Fault, Totals};
use segcover_core::{Algorithm, Certificate, Cover, Decimal, Goal, Instance, Run, Stopped};
use segcover_model::{Bound, Quota, RowWeight, Tally};
use segcover_range::Sites;
use segcover_search::Search;
use segcover_table::raw::{Best, Covering, Field, greedy};

use super::{
    Pace,
    ground::{Aim, Ground},
    pricing::Pool,
    start,
    tabled::{Tabled, field_of},
    task::Task,
};
use crate::{Error, curve::budgets};

/// Without a time limit, a curve does the work of this many plain runs.
pub(crate) const RUNS: u64 = 4;
/// The full cover gets one part in so many of the run, and each budget that is solved one in so many.
const FULL_COVER_DIVISOR: u32 = 10;
const STEP_DIVISOR: u64 = 16;
/// A step on a table that is kept needs no time to set up, so there are more of them.
const TABLED_STEP_DIVISOR: u64 = 100;
/// The budgets at which a pool is filled, as shares of the last; and the most work of a curve on a pool, which may never close.
const POOL_SHARES: [f64; 5] = [0.9, 0.6, 0.35, 0.15, 0.03];
const POOL_WORK: u64 = 600_000_000_000;

/// Shapes in an order in which every start of the list is a good cover for its cost.
#[derive(Debug, Default)]
pub(crate) struct Ranking {
    /// Its position among the tracer's lists of choices.
    number: usize,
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

impl Ranking {
    pub(crate) fn of(cover: Cover) -> Arc<Self> {
        Arc::new(Self { number: 0, cover })
    }
}

impl Entry {
    pub(crate) fn new(
        budget: u64,
        ranking: Arc<Ranking>,
        count: usize,
        totals: Totals,
        bound: u64,
    ) -> Self {
        Self { budget, ranking, count, totals, bound, is_tried: false }
    }
}

struct Tracer<'a, G: Ground> {
    ground: &'a G,
    seed: u64,
    /// The choices of each ranking. Those that no entry has any more are emptied.
    lists: Vec<Vec<G::Choice>>,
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
    let instance =
        &instance.clone().with_goal(Goal::Budget(Decimal::ZERO)).map_err(Error::rejected)?;
    let paced = || super::pace(algorithm, instance, run, started.elapsed()).times(RUNS);
    if let Some(field) = field_of(instance) {
        return trace_field(&*field, end, seed, run, paced());
    }
    let sites = Sites::new(instance);
    let demand = start::demand(instance, sites.as_ref());
    trace_on(&Task::new(instance, &demand, sites.as_ref()), &[], end, seed, run, paced)
}

/// Without the whole table, half the run fills a pool at a few budgets, and the curve is traced on that.
fn trace_field(
    field: &dyn Field,
    end: u64,
    seed: u64,
    run: &Run,
    mut pace: Pace,
) -> Result<(Vec<Entry>, Stopped), Error> {
    if let Some(ground) = Tabled::complete(field, true, &mut pace) {
        return trace_on(&ground, &[], end, seed, run, || pace);
    }
    let mut pool = Pool::new(field);
    let mut certificates = vec![pool.plain_certificate()];
    let (last, work) =
        (end.min(pool.full_cost()), pace.work_left().min(POOL_WORK) / 2 / POOL_SHARES.len() as u64);
    for share in POOL_SHARES {
        let mut step = pace.counted_step(work);
        certificates.push(
            pool.improve(
                Quota::Budget((share * last as f64).ceil() as u64),
                seed,
                &mut step,
                |_, _| false,
            )?
            .certificate,
        );
        pace.pay_for(&step);
    }
    trace_on(&pool.table(), &certificates, end, seed, run, || {
        pace.counted_step(pace.work_left().min(POOL_WORK))
    })
}

fn trace_on(
    ground: &impl Ground,
    certificates: &[Certificate],
    end: u64,
    seed: u64,
    run: &Run,
    paced: impl FnOnce() -> Pace,
) -> Result<(Vec<Entry>, Stopped), Error> {
    let mut full = ground.first(run);
    let mut pace = paced();
    let mut portion = pace.portion(FULL_COVER_DIVISOR);
    ground.improve(Aim::full(seed), &mut full, &mut portion, |_, bound| bound > end)?;
    pace.resume_after(&portion);

    let mut tracer = Tracer::new(ground, &full.chosen, end, seed)?;
    // By each row's own weight, no budget covers more than so many of the fullest shape.
    let space = ground.space();
    let plain = Vec::from_iter(
        (0..space.row_count() as u32).map(|row| RowWeight { row, weight: space.weight(row) }),
    );
    let is_prepared = ground.prepare_for_quotas(&mut pace);
    certificates
        .iter()
        .chain(&[&full.weights, &plain].map(|own| ground.certificate(own)))
        .try_for_each(|own| tracer.take_bounds(own))?;
    let mut work = pace.work_left() / if is_prepared { TABLED_STEP_DIVISOR } else { STEP_DIVISOR };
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

impl<'a, G: Ground> Tracer<'a, G> {
    fn new(ground: &'a G, full: &[G::Choice], end: u64, seed: u64) -> Result<Self, Error> {
        let (checker, existing) = (Checker::new(ground.instance()), ground.existing_weight());
        let mut tracer =
            Self { ground, seed, lists: Vec::new(), checker, existing, entries: Vec::new() };
        let (ranking, totals) =
            tracer.judged(Search::ranked(&ground.space(), full)).map_err(Error::rejected)?;
        let (end, bound) =
            (end.min(totals[ranking.cover.len()].cost), existing + ground.open_weight());
        let entry = |budget| {
            let count = totals.partition_point(|own| own.cost <= budget) - 1;
            Entry::new(budget, Arc::clone(&ranking), count, totals[count], bound)
        };
        tracer.entries = budgets::up_to(ground.instance(), end).into_iter().map(entry).collect();
        Ok(tracer)
    }

    fn judged(&mut self, chosen: Vec<G::Choice>) -> Result<(Arc<Ranking>, Vec<Totals>), Fault> {
        let cover = self.ground.cover(&chosen);
        let totals = self.checker.running_totals(&cover)?;
        for (number, list) in self.lists.iter_mut().enumerate().filter(|own| !own.1.is_empty()) {
            if self.entries.iter().all(|entry| entry.ranking.number != number) {
                *list = Vec::new();
            }
        }
        self.lists.push(chosen);
        Ok((Arc::new(Ranking { number: self.lists.len() - 1, cover }), totals))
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
            log: None,
            chosen: self.lists[entry.ranking.number][..entry.count].to_vec(),
            tally: Tally { cost: entry.totals.cost, weight: entry.totals.weight - self.existing },
            bound: Bound::MostWeight(entry.bound - self.existing),
            weights: Vec::new(),
        };
        self.seed = self.seed.wrapping_add(1);
        let aim = Aim::under(Quota::Budget(entry.budget), self.seed);
        self.ground.improve(aim, &mut best, pace, |_, _| false)?;
        let most = self.existing + best.bound.value();
        self.entries[..=index].iter_mut().for_each(|entry| entry.bound = entry.bound.min(most));
        self.take_bounds(&self.ground.certificate(&best.weights))?;
        self.take_cover(index, &best.chosen, pace.run())
    }

    fn take_bounds(&mut self, certificate: &Certificate) -> Result<(), Error> {
        let proof = self.checker.certificate(certificate).map_err(Error::rejected)?;
        for entry in &mut self.entries {
            entry.bound = entry.bound.min(proof.most_weight_within(entry.budget));
        }
        Ok(())
    }

    /// Ranks the cover of one budget, grows it with shapes of larger ones, and offers it to all.
    fn take_cover(&mut self, index: usize, chosen: &[G::Choice], run: &Run) -> Result<(), Error> {
        let (space, reach) = (self.ground.space(), self.entries[index].budget.saturating_mul(2));
        let mut larger: Vec<_> =
            self.entries[index..].iter().take_while(|entry| entry.budget <= reach).collect();
        larger.extend(self.entries.last());
        larger.dedup_by(|a, b| Arc::ptr_eq(&a.ranking, &b.ranking));
        let places: Vec<_> = larger
            .into_iter()
            .flat_map(|entry| &self.lists[entry.ranking.number])
            .copied()
            .collect();
        // With needs, a second device at a site would seem to add something.
        let places = self.ground.open_beside(chosen, places);
        let rate = |index: usize, new: u64| new as f32 / (space.cost(places[index]) as f32 + 1e-3);
        let grown = greedy(
            &space,
            Search::ranked(&space, chosen),
            &places,
            Some(Quota::Budget(reach)),
            run,
            rate,
        );
        let (ranking, totals) = self.judged(grown).map_err(Error::rejected)?;
        for entry in &mut self.entries {
            let count = totals.partition_point(|own| own.cost <= entry.budget) - 1;
            if totals[count].weight > entry.totals.weight {
                (entry.ranking, entry.count, entry.totals) =
                    (Arc::clone(&ranking), count, totals[count]);
            }
            if entry.totals.weight > entry.bound {
                return Err(Error::rejected("the cover is better than its bound"));
            }
        }
        Ok(())
    }

    /// The entries, up to the first that covers all that can be covered.
    fn finish(mut self) -> Vec<Entry> {
        let all = self.existing + self.ground.open_weight();
        let short = self.entries.partition_point(|entry| entry.totals.weight < all);
        self.entries.truncate(short + 1);
        self.entries
    }
}
