//! How much work a run does, and in what portions.
#![allow(missing_docs, missing_debug_implementations, reason = "only `raw` shows these")]

use std::{num::NonZeroUsize, sync::OnceLock};

use rayon::{ThreadPool, ThreadPoolBuilder};
use segcover_core::Run;

use crate::{Effort, Table};

/// The stack of each thread that solves. Threads take on other work while they wait, which nests.
/// Untouched stack is free.
pub const STACK_BYTES: usize = 64 << 20;

/// Without a time limit, `auto` does this much work for each row, up to `FULL_RATE_ROWS`.
const WORK_PER_ROW: u64 = 80_000;
const FULL_RATE_ROWS: u64 = 100_000;
/// Beyond those, each row gets this much, so that millions take a minute and not an hour.
const WORK_PER_FURTHER_ROW: u64 = 19_000;
/// About a second. A run that closes its gap ends sooner.
const LEAST_WORK: u64 = 1_500_000_000;
/// An epoch is this share of all the work before it, so search and proof hear of each other often.
const EPOCH_DIVISOR: u64 = 3;
const FIRST_EPOCH_PER_ROW: u64 = 2_000;
const LEAST_EPOCH: u64 = 2_000_000;
/// Above this many entries, `auto` works without the table, so memory stops growing with the side.
const TABLE_LIMIT: u64 = 12_000_000;

/// The proof's least share of a step that is taken for the sake of the bound.
const PROVING_SHARE: f64 = 0.9;
/// Its greatest share of a step that is taken for the sake of a cover, where its prices still guide.
const SEARCHING_SHARE: f64 = 0.15;

pub struct Pace {
    run: Run,
    is_exact: bool,
    /// Whether the provers keep their reasons. Then there has to be a table.
    is_logged: bool,
    /// The least and the most of an epoch that a prover gets, whatever it asks for.
    proof_shares: [f64; 2],
    /// The work that is left, unless time or a proof ends the run.
    left: Option<u64>,
    /// The work of the epochs so far, and that before them.
    done: u64,
    setting_up: u64,
    /// The work of the steps and portions before it.
    earlier: u64,
    first_epoch: u64,
}

impl Pace {
    /// The pace for a problem of so many `rows`.
    pub fn new(rows: usize, is_exact: bool, run: &Run) -> Self {
        let rows = rows as u64;
        let work = rows.min(FULL_RATE_ROWS) * WORK_PER_ROW
            + rows.saturating_sub(FULL_RATE_ROWS) * WORK_PER_FURTHER_ROW;
        Self {
            run: run.clone(),
            is_exact,
            is_logged: false,
            proof_shares: [0.0, 1.0],
            left: (!is_exact && run.time_left().is_none()).then_some(work.max(LEAST_WORK)),
            done: 0,
            setting_up: 0,
            earlier: 0,
            first_epoch: (rows * FIRST_EPOCH_PER_ROW).max(LEAST_EPOCH),
        }
    }

    pub fn run(&self) -> &Run {
        &self.run
    }

    pub fn is_exact(&self) -> bool {
        self.is_exact
    }

    #[must_use]
    pub fn logged(self, is_logged: bool) -> Self {
        Self { is_logged, ..self }
    }

    pub fn is_logged(&self) -> bool {
        self.is_logged
    }

    pub(crate) fn proof_share(&self, wanted: f64) -> f64 {
        wanted.clamp(self.proof_shares[0], self.proof_shares[1])
    }

    pub fn is_proving(&self) -> bool {
        self.proof_shares[0] > 0.0
    }

    pub fn is_over(&self) -> bool {
        self.left == Some(0) || self.run.is_over()
    }

    /// Whether only a proof can end the run.
    pub fn is_endless(&self) -> bool {
        self.left.is_none() && self.run.time_left().is_none()
    }

    /// The work that is left, by count or roughly by the clock.
    pub fn work_left(&self) -> u64 {
        let by_clock =
            self.run.time_left().map(|left| u64::try_from(left.as_nanos()).unwrap_or(u64::MAX));
        self.left.or(by_clock).unwrap_or(u64::MAX)
    }

    /// An allowance with nothing granted yet.
    pub fn account(&self) -> Effort {
        Effort::new(0, &self.run)
    }

    /// The work of the next epoch, or `None` if the run is over.
    pub fn next_epoch(&mut self) -> Option<u64> {
        let work =
            (self.done / EPOCH_DIVISOR).max(self.first_epoch).min(self.left.unwrap_or(u64::MAX));
        self.charge(work);
        (work > 0 && !self.run.is_over()).then_some(work)
    }

    /// Whether a table with so many entries is worth building.
    pub fn could_afford_table(&self, entries: u64) -> bool {
        let limit = if self.is_endless() { Table::ENTRY_LIMIT } else { TABLE_LIMIT };
        self.is_logged
            || entries <= limit && entries * Table::WORK_PER_ENTRY <= self.work_left() / 2
    }

    /// The same, and if so, its work is charged.
    pub fn affords_table(&mut self, entries: u64) -> bool {
        let affordable = self.could_afford_table(entries);
        if affordable {
            self.set_up(entries * Table::WORK_PER_ENTRY);
        }
        affordable
    }

    /// A pace for the first part of what is left: one in `divisor` of it.
    pub fn portion(&mut self, divisor: u32) -> Self {
        let left = self.left.map(|left| left / u64::from(divisor));
        self.left = self.left.zip(left).map(|(all, portion)| all - portion);
        let run = self
            .run
            .time_left()
            .map_or_else(|| self.run.clone(), |time| self.run.with_time_limit(time / divisor));
        Self { run, left, ..*self }
    }

    /// Takes back what a [`Self::portion`] did not use.
    pub fn resume_after(&mut self, portion: &Self) {
        self.left = self.left.zip(portion.left).map(|(kept, unused)| kept + unused);
        self.earlier += portion.done + portion.setting_up - self.done - self.setting_up;
    }

    /// The pace for a run of many steps, which does as much work as so many plain runs.
    pub fn times(self, runs: u64) -> Self {
        Self { left: self.left.map(|left| left * runs), ..self }
    }

    /// The pace for one step of at most so much `work`. In an endless run, a step with any is endless.
    pub fn step(&self, work: u64) -> Self {
        let is_counted = work == 0 || !self.is_endless();
        let left = is_counted.then_some(work.min(self.left.unwrap_or(u64::MAX)));
        let earlier = self.earlier + self.setting_up + self.done;
        Self { run: self.run.clone(), left, done: 0, setting_up: 0, earlier, ..*self }
    }

    /// The same, for a step that ends with its work even in an endless run.
    pub fn counted_step(&self, work: u64) -> Self {
        Self { left: Some(work.min(self.left.unwrap_or(u64::MAX))), ..self.step(work) }
    }

    /// The same pace, for work on another problem, whose progress nobody should see.
    pub fn unwatched(self) -> Self {
        Self { run: self.run.unwatched(), ..self }
    }

    /// The same pace, in epochs that suit so many rows.
    pub fn for_rows(self, rows: usize) -> Self {
        Self { first_epoch: (rows as u64 * FIRST_EPOCH_PER_ROW / 4).max(LEAST_EPOCH), ..self }
    }

    /// The same pace, with nearly all work going to the proof.
    pub fn proving(self) -> Self {
        Self { proof_shares: [PROVING_SHARE, 1.0], ..self }
    }

    /// The same pace, with most work going to the search unless only a proof can end it.
    pub fn searching(self) -> Self {
        Self { proof_shares: [0.0, if self.is_endless() { 1.0 } else { SEARCHING_SHARE }], ..self }
    }

    /// Pays for a [`Self::step`] that is done, and for setting it up. Returns that work.
    pub fn pay_for(&mut self, step: &Self) -> u64 {
        let work = step.done + step.setting_up + self.first_epoch;
        self.earlier += work;
        self.left = self.left.map(|left| left.saturating_sub(work));
        work
    }

    /// Says what the next report of progress comes from.
    pub fn name_step(&self, step: &'static str) {
        self.run.name_step(step, self.earlier + self.setting_up + self.done);
    }

    fn charge(&mut self, work: u64) {
        // An epoch of a minute is long enough.
        self.done = (self.done + work).min(EPOCH_DIVISOR * 60_000_000_000);
        self.left = self.left.map(|left| left - work);
    }

    /// Counts work that was done before the first epoch.
    pub fn set_up(&mut self, work: u64) {
        self.setting_up += work;
        // A table that only a log calls for must leave something to log.
        let kept = |left: u64| if self.is_logged { left / 5 } else { 0 };
        self.left = self.left.map(|left| left.saturating_sub(work).max(kept(left)));
    }
}

/// Does `work` on so many `threads`, or else on the rayon pool that it is called in, or else on all cores.
pub fn on_threads<T: Send>(
    threads: Option<NonZeroUsize>,
    work: impl FnOnce() -> T + Send,
) -> Result<T, String> {
    static ALL_CORES: OnceLock<Result<ThreadPool, String>> = OnceLock::new();
    let pool = |count: usize| {
        let builder = ThreadPoolBuilder::new().num_threads(count).stack_size(STACK_BYTES);
        builder.build().map_err(|error| error.to_string())
    };
    Ok(match threads {
        Some(count) => pool(count.get())?.install(work),
        None if rayon::current_thread_index().is_some() => work(),
        // As many as the program gave its global pool, whose stacks are small.
        None => {
            ALL_CORES.get_or_init(|| pool(rayon::current_num_threads())).as_ref()?.install(work)
        }
    })
}
