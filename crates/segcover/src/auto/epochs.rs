//! The one loop. It owns the epochs, the shares, the progress and the stop.

use rayon::prelude::*;
use segcover_model::{Bound, Effort, RowWeight, Tally};
use segcover_range::Placed;

use super::pace::Pace;

/// A searcher's best cover, as its prover sees it.
#[derive(Clone)]
pub(super) struct Incumbent {
    pub(super) tally: Tally,
    pub(super) shapes: usize,
    /// Empty if there is no matrix. A prover that finds a better cover puts it here.
    pub(super) columns: Vec<u32>,
    /// Whether the last epoch left it as it was. The loop sets this.
    pub(super) is_stalled: bool,
}

impl Incumbent {
    pub(super) fn new(tally: Tally, shapes: usize) -> Self {
        Self { tally, shapes, columns: Vec::new(), is_stalled: false }
    }
}

/// What a prover can tell the search.
pub(super) enum Hint {
    /// The reduced cost of each column.
    Prices(Vec<f32>),
    /// A new fractional cover, to be tried as a start.
    Fractional(Vec<(Placed, f32)>),
}

/// Improves a cover.
pub(super) trait Searcher: Send {
    fn incumbent(&self) -> Incumbent;

    /// Does about so much work.
    fn improve(&mut self, work: u64, hint: Option<Hint>);

    /// Takes a prover's cover, if it is better.
    fn offer(&mut self, _columns: Vec<u32>) {}

    fn finish(self: Box<Self>) -> (Vec<Placed>, Tally);
}

/// Tightens a bound.
pub(super) trait Prover: Send {
    /// The share of the next epoch that it wants.
    fn share(&mut self, incumbent: &Incumbent, is_exact: bool) -> f64;

    fn advance(&mut self, incumbent: &mut Incumbent, effort: &mut Effort);

    fn bound(&self) -> Bound;

    fn hint(&mut self) -> Option<Hint> {
        None
    }

    /// The certificate, on the rows of its job.
    fn weights(&self) -> Vec<RowWeight>;
}

/// Rows that are searched and bounded on their own.
pub(super) struct Job<'a> {
    pub(super) searcher: Box<dyn Searcher + 'a>,
    pub(super) prover: Box<dyn Prover + 'a>,
    incumbent: Incumbent,
    /// How large it is beside the other jobs.
    entries: usize,
    proving: Effort,
}

impl<'a> Job<'a> {
    pub(super) fn new(
        searcher: impl Searcher + 'a,
        prover: impl Prover + 'a,
        entries: usize,
        pace: &Pace,
    ) -> Self {
        let (incumbent, proving) = (searcher.incumbent(), pace.account());
        Self { searcher: Box::new(searcher), prover: Box::new(prover), incumbent, entries, proving }
    }

    fn value(&self) -> u64 {
        self.prover.bound().measure(self.incumbent.tally)
    }

    /// Its claim on an epoch's work, which is 0 once it is proved optimal.
    fn claim(&self) -> u64 {
        let is_open = self.value() != self.prover.bound().value();
        u64::from(is_open) * (((self.entries * self.incumbent.shapes) as u64).isqrt() + 1)
    }

    fn advance(&mut self, work: u64, pace: &Pace) {
        let share = pace.proof_share(self.prover.share(&self.incumbent, pace.is_exact()));
        let proof_work = (work as f64 * share) as u64;
        self.proving.grant(proof_work);
        let hint = self.prover.hint();
        rayon::join(
            || self.searcher.improve(work - proof_work, hint),
            || self.prover.advance(&mut self.incumbent, &mut self.proving),
        );
        self.searcher.offer(std::mem::take(&mut self.incumbent.columns));
        let latest = self.searcher.incumbent();
        self.incumbent = Incumbent { is_stalled: latest.tally == self.incumbent.tally, ..latest };
    }
}

/// Runs the jobs until the run is over, or `is_done` accepts the sums of their values and bounds.
pub(super) fn run(
    jobs: &mut [Job<'_>],
    pace: &mut Pace,
    mut is_done: impl FnMut(u64, u64) -> bool,
) {
    // The largest go first, so that the small ones fill the gaps between threads.
    jobs.sort_by_key(|job| std::cmp::Reverse(job.entries));
    let sum = |jobs: &[Job<'_>], figure: fn(&Job<'_>) -> u64| jobs.iter().map(figure).sum::<u64>();
    while !is_done(sum(jobs, |job| job.value()), sum(jobs, |job| job.prover.bound().value()))
        && let Some(work) = pace.next_epoch()
    {
        let claims = u128::from(sum(jobs, |job| job.claim()));
        jobs.par_iter_mut().with_max_len(1).filter(|job| job.claim() > 0).for_each(|job| {
            job.advance((u128::from(work) * u128::from(job.claim()) / claims) as u64, pace);
        });
    }
}
