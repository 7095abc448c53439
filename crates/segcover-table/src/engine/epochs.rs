//! The one loop. It owns the epochs, the shares, the progress and the stop.
#![allow(missing_docs, missing_debug_implementations, reason = "only `raw` shows these")]

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::pace::Pace;
use crate::{Bound, Effort, RowWeight, Tally};

/// Whether a value and a bound are enough. It is no type parameter, or the whole loop would be compiled for each caller.
pub type IsDone<'a> = &'a mut dyn FnMut(u64, u64) -> bool;

/// A searcher's best cover, as its prover sees it.
#[derive(Clone)]
pub struct Incumbent {
    pub tally: Tally,
    pub choices: usize,
    /// Empty if there is no table. A prover that finds a better cover puts it here.
    pub(super) columns: Vec<u32>,
    /// Whether the last epoch left it as it was. The loop sets this.
    pub(super) is_stalled: bool,
}

impl Incumbent {
    pub fn new(tally: Tally, choices: usize) -> Self {
        Self { tally, choices, columns: Vec::new(), is_stalled: false }
    }
}

/// Improves a cover, with hints of type `H` from a prover.
pub trait Searcher<H>: Send {
    fn incumbent(&self) -> Incumbent;

    /// Does about so much work, and names the step that gained most.
    fn improve(&mut self, work: u64, hint: Option<H>) -> &'static str;

    /// Takes a prover's cover, if it is better.
    fn offer(&mut self, _columns: Vec<u32>) {}
}

/// Tightens a bound.
pub trait Prover: Send {
    type Hint: Send;

    /// The share of the next epoch that it wants.
    fn share(&mut self, incumbent: &Incumbent, is_exact: bool) -> f64;

    /// Works on, and names the step that it came to.
    fn advance(&mut self, incumbent: &mut Incumbent, effort: &mut Effort) -> &'static str;

    fn bound(&self) -> Bound;

    fn hint(&mut self) -> Option<Self::Hint> {
        None
    }

    /// The certificate, on the rows of its job.
    fn weights(&self) -> Vec<RowWeight>;
}

/// Rows that are searched and bounded on their own.
pub struct Job<S, P> {
    pub searcher: S,
    pub prover: P,
    incumbent: Incumbent,
    /// How large it is beside the other jobs.
    entries: usize,
    proving: Effort,
}

/// A step, and what it added to the value and to the bound.
type Gain = (&'static str, [i64; 2]);

impl<S: Searcher<P::Hint>, P: Prover> Job<S, P> {
    pub fn new(searcher: S, prover: P, entries: usize, pace: &Pace) -> Self {
        Self { incumbent: searcher.incumbent(), searcher, prover, entries, proving: pace.account() }
    }

    /// The value and the bound.
    fn figures(&self) -> [i64; 2] {
        let bound = self.prover.bound();
        [bound.measure(self.incumbent.tally) as i64, bound.value() as i64]
    }

    /// Its claim on an epoch's work, which is 0 once it is proved optimal.
    fn claim(&self) -> u64 {
        let [value, bound] = self.figures();
        u64::from(value != bound) * (((self.entries * self.incumbent.choices) as u64).isqrt() + 1)
    }

    fn advance(&mut self, work: u64, pace: &Pace) -> [Gain; 2] {
        let share = pace.proof_share(self.prover.share(&self.incumbent, pace.is_exact()));
        let (proof_work, hint, before) =
            ((work as f64 * share) as u64, self.prover.hint(), self.figures());
        self.proving.grant(proof_work);
        let (search, proof) = rayon::join(
            || self.searcher.improve(work - proof_work, hint),
            || self.prover.advance(&mut self.incumbent, &mut self.proving),
        );
        let searched = self.prover.bound().measure(self.searcher.incumbent().tally) as i64;
        self.searcher.offer(std::mem::take(&mut self.incumbent.columns));
        let latest = self.searcher.incumbent();
        self.incumbent = Incumbent { is_stalled: latest.tally == self.incumbent.tally, ..latest };
        let [value, bound] = self.figures();
        [(search, [searched - before[0], 0]), (proof, [value - searched, bound - before[1]])]
    }
}

/// Runs the jobs until the run is over, or `is_done` accepts the sums of their values and bounds.
pub fn run<S: Searcher<P::Hint>, P: Prover>(
    jobs: &mut [Job<S, P>],
    pace: &mut Pace,
    is_done: IsDone<'_>,
) {
    // The largest go first, so that the small ones fill the gaps between threads.
    jobs.sort_by_key(|job| std::cmp::Reverse(job.entries));
    let plus = |a: [i64; 2], b: [i64; 2]| [a[0] + b[0], a[1] + b[1]];
    let mut sums = jobs.iter().map(Job::figures).fold([0; 2], plus);
    let mut is_over = is_done(sums[0] as u64, sums[1] as u64);
    while !is_over && let Some(work) = pace.next_epoch() {
        let claims = u128::from(jobs.iter().map(Job::claim).sum::<u64>());
        let open = jobs.par_iter_mut().with_max_len(1).filter(|job| job.claim() > 0);
        let gains: Vec<_> = open
            .flat_map_iter(|job| {
                job.advance((u128::from(work) * u128::from(job.claim()) / claims) as u64, pace)
            })
            .collect();
        let mut by_step = BTreeMap::new();
        for (step, gain) in gains {
            by_step.entry(step).and_modify(|sum| *sum = plus(*sum, gain)).or_insert(gain);
        }
        for (step, gain) in by_step {
            sums = plus(sums, gain);
            pace.name_step(step);
            is_over = is_done(sums[0] as u64, sums[1] as u64);
        }
    }
}
