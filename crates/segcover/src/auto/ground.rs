//! What the goals need of a problem, whether its choices are shapes in the plane or the sites of a table.

use segcover_check::Checker;
use segcover_core::{Certificate, Cover, Instance, Run};
use segcover_table::{
    Quota, RowWeight, Space, Tally,
    raw::{Best, Covering, IsDone},
};

use super::Pace;
use crate::Error;

/// Above this many rows a trim takes seconds, so a run that is over does without.
const QUICK_ROWS: usize = 1_000_000;

/// The weight that segments out of every site's reach share, which no bound can afford to count on.
pub(crate) const STRANDED_WEIGHT: u64 = 1 << 61;

/// What one run of the loop is for.
#[derive(Clone, Copy)]
pub(super) struct Aim {
    /// `None` for a full cover.
    pub(super) quota: Option<Quota>,
    pub(super) seed: u64,
}

impl Aim {
    pub(super) fn full(seed: u64) -> Self {
        Self { quota: None, seed }
    }

    pub(super) fn under(quota: Quota, seed: u64) -> Self {
        Self { quota: Some(quota), seed }
    }
}

/// Its rows are those that some choice can cover, and no existing device does.
pub(super) trait Ground {
    type Choice: Copy + Ord + Send + Sync;

    fn instance(&self) -> &Instance;

    fn space(&self) -> impl Space<Square = Self::Choice>;

    /// A full cover, with a bound.
    fn first(&self, run: &Run) -> Best<Self::Choice>;

    /// Improves `best` until it is optimal, the run is over, or `is_enough` accepts its value and bound.
    fn improve(
        &self,
        aim: Aim,
        best: &mut Best<Self::Choice>,
        pace: &mut Pace,
        mut is_enough: impl FnMut(u64, u64) -> bool,
    ) -> Result<(), Error> {
        let known = best.bound;
        let mut is_done = |value, bound| {
            let bound = known.tightened(bound).value();
            is_enough(value, bound) || value == bound
        };
        if is_done(known.measure(best.tally), known.value()) || pace.is_over() {
            return Ok(());
        }
        self.run_loop(aim, best, pace, &mut is_done)
    }

    fn run_loop(
        &self,
        aim: Aim,
        best: &mut Best<Self::Choice>,
        pace: &mut Pace,
        is_done: IsDone<'_>,
    ) -> Result<(), Error>;

    /// Makes the table that many short runs will share, which none of them could afford. Returns whether it has one.
    fn prepare_for_quotas(&self, pace: &mut Pace) -> bool;

    /// Whether the loop would work on a table.
    fn has_table(&self, pace: &Pace) -> bool;

    fn cover(&self, chosen: &[Self::Choice]) -> Cover;

    /// Those of `others` that may all be added to `chosen`.
    fn open_beside(
        &self,
        _chosen: &[Self::Choice],
        others: Vec<Self::Choice>,
    ) -> Vec<Self::Choice> {
        others
    }

    fn put_in_order(&self, chosen: &mut [Self::Choice]) {
        chosen.sort_unstable();
    }

    /// The certificate with these weights, which also says what no site reaches.
    fn certificate(&self, weights: &[RowWeight]) -> Certificate;

    /// The weight that existing devices cover.
    fn existing_weight(&self) -> u64 {
        Checker::new(self.instance())
            .cover(&Cover::default())
            .map_or(0, |coverage| coverage.weight())
    }

    fn open_weight(&self) -> u64 {
        let space = self.space();
        (0..space.row_count() as u32).map(|row| space.weight(row)).sum()
    }

    fn cost_of(&self, chosen: &[Self::Choice]) -> Tally {
        let space = self.space();
        Tally { cost: chosen.iter().map(|&choice| space.cost(choice)).sum(), weight: 0 }
    }

    fn can_trim(&self, run: &Run) -> bool {
        self.space().row_count() <= QUICK_ROWS || !run.is_over()
    }
}
