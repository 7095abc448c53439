//! From a table to an answer.

use std::num::NonZeroUsize;

use segcover_core::{Run, Stopped};

use crate::{
    Bound, Error, Quota, Table, Tally,
    engine::{
        Best, Reduced,
        pace::{Pace, on_threads},
    },
    trim,
};

/// What to aim for, and how hard to try.
#[derive(Clone, Debug, Default)]
pub struct Options {
    quota: Option<Quota>,
    is_exact: bool,
    seed: u64,
    threads: Option<NonZeroUsize>,
    run: Run,
}

impl Options {
    /// The cheapest cover of all rows, with seed 0, on all cores, for a fixed amount of work.
    ///
    /// Without a time limit, the answer depends only on the table and these options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks for the most weight within a budget, or for the cheapest way to a target.
    #[must_use]
    pub fn with_quota(self, quota: Quota) -> Self {
        Self { quota: Some(quota), ..self }
    }

    /// Goes on until the answer is proven the best, or the run ends.
    #[must_use]
    pub fn exact(self) -> Self {
        Self { is_exact: true, ..self }
    }

    /// Sets the seed of the search.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Uses this many threads.
    #[must_use]
    pub fn with_threads(self, threads: NonZeroUsize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// Improves until the time limit of `run`, whose holder may watch and interrupt the solver.
    #[must_use]
    pub fn with_run(self, run: Run) -> Self {
        Self { run, ..self }
    }
}

/// Some columns, and what is proven about them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Answer {
    columns: Vec<u32>,
    tally: Tally,
    bound: Bound,
    stopped: Stopped,
}

impl Answer {
    /// The chosen columns, in order.
    pub fn columns(&self) -> &[u32] {
        &self.columns
    }

    /// Their cost, and the weight that they cover.
    pub fn tally(&self) -> Tally {
        self.tally
    }

    /// What no answer can beat: a cost, or under a budget a weight.
    pub fn bound(&self) -> Bound {
        self.bound
    }

    /// Whether it meets its bound.
    pub fn is_optimal(&self) -> bool {
        self.bound.measure(self.tally) == self.bound.value()
    }

    /// Why the run ended.
    pub fn stopped(&self) -> Stopped {
        self.stopped
    }
}

/// Chooses columns of `table`. There is an answer however soon the run ends.
///
/// # Errors
/// If a row of a full cover has too few columns, or the target is out of reach.
pub fn solve(table: &Table, options: &Options) -> Result<Answer, Error> {
    on_threads(options.threads, || solve_here(table, options)).map_err(Error::Threads)?
}

fn solve_here(table: &Table, options: &Options) -> Result<Answer, Error> {
    let (quota, run) = (options.quota, &options.run);
    let mut pace = Pace::new(table.row_count(), options.is_exact, run);
    let mut best = Best::greedy(table, quota)?;
    let reduced = Reduced::new(table, quota, &pace).map_err(Error::Uncoverable)?;
    reduced.improve(&mut best, quota, options.seed, &mut pace, &mut |value, bound| {
        run.report(value, bound);
        value == bound
    });
    let stopped = run.stopped().filter(|_| !best.is_optimal()).unwrap_or_default();
    let mut columns = trim::without_needless(table, best.chosen);
    columns.sort_unstable();
    Ok(Answer {
        tally: table.tally(&columns, table.weights()),
        columns,
        bound: best.bound,
        stopped,
    })
}

impl Best<u32> {
    /// A first cover of `table`, with the bound that needs no proof.
    pub fn greedy(table: &Table, quota: Option<Quota>) -> Result<Self, Error> {
        let full = table.complete(Vec::new());
        let all = table.tally(&full, table.weights());
        let (chosen, tally) = match quota {
            None => (full, Tally { weight: 0, ..all }),
            Some(Quota::Target(target)) if target > all.weight => {
                return Err(Error::OutOfReach(all.weight));
            }
            Some(quota) => {
                let starts = [table.extended(Vec::new(), Some(quota), |_| 1.0), full];
                let [grown, cut] = starts.map(|own| trim::to_quota(table, &own, quota, drop));
                std::cmp::max_by_key(cut, grown, |own| quota.rank(own.1))
            }
        };
        let free = Tally { cost: 0, ..all };
        let bound = quota.map_or(Bound::LeastCost(0), |quota| quota.bound(quota.value(free)));
        Ok(Self { chosen, tally, bound, weights: Vec::new(), log: None })
    }
}
