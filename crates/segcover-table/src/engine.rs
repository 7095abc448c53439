//! The engine: a table is reduced, and each part is searched and bounded side by side.
//!
//! ```text
//! table → reduce → [ searcher ∥ prover, epoch by epoch ] → columns
//! ```
#![allow(missing_docs, missing_debug_implementations, reason = "only `raw` shows these")]

mod blend;
pub(crate) mod epochs;
pub(crate) mod pace;
pub(crate) mod provers;
mod searcher;

use rayon::prelude::*;

use crate::{
    Bound, Effort, Part, Quota, RowWeight, Search, Space, Table, Tally, kernel::Kernel, log::Log,
    proof::dual::Dual, reduce::Reducer, search::columns::Columns,
};
use epochs::{IsDone, Job, Prover};
use pace::Pace;
use provers::OnPart;
use searcher::OnTable;

/// The best cover and the best bound so far.
pub struct Best<S> {
    pub chosen: Vec<S>,
    /// Its weight is counted only under a quota.
    pub tally: Tally,
    pub bound: Bound,
    pub weights: Vec<RowWeight>,
    /// The reasons for the bound of the latest table, if the run is logged.
    pub log: Option<Log>,
}

impl<S> Best<S> {
    pub fn is_optimal(&self) -> bool {
        self.bound.measure(self.tally) == self.bound.value()
    }

    /// Takes a prover's bound and certificate, unless its own say more.
    pub fn take_proof(&mut self, bound: u64, weights: Vec<RowWeight>, quota: Option<Quota>) {
        let tighter = self.bound.tightened(bound);
        // Under a quota, the checker may get more out of the weights than the prover could claim.
        if tighter != self.bound || quota.is_some() && !weights.is_empty() {
            (self.bound, self.weights) = (tighter, weights);
        }
    }
}

/// What the source of a table knows of one part of it, and the table does not.
pub trait Source: Send {
    /// The same columns, perhaps with better windows.
    fn space<'a>(&'a self, columns: Columns<'a>) -> impl Space<Square = u32> + 'a {
        columns
    }

    /// Whether [`Self::slide`] is worth a share of the work.
    fn slides(&self, _: &Table) -> bool {
        false
    }

    /// Improves a full cover by moves that are not between the table's columns.
    fn slide(&self, _: &Table, _cover: &mut Vec<u32>, _: &mut Search, _: &mut Effort) {}
}

/// The source that knows no more than the table.
struct Plain;

impl Source for Plain {}

/// A table after its reductions. The table itself may then be dropped. Those for one quota serve for any other.
pub struct Reduced {
    kernel: Kernel,
    /// The cost of the forced columns.
    fixed: u64,
    /// The weights that pay for them in a certificate.
    payments: Vec<RowWeight>,
    /// What a log is about, if the run is logged.
    model: Option<Part>,
}

impl Reduced {
    /// Fails with a row that a full cover cannot have.
    pub fn new(table: &Table, quota: Option<Quota>, pace: &Pace) -> Result<Self, u32> {
        let (is_logged, run) = (pace.is_logged(), pace.run());
        let kernel = match quota {
            Some(_) => Kernel::under_quota(table, is_logged, run),
            None => Reducer::new(table, false).logged(is_logged).into_kernel(run)?,
        };
        let model = is_logged.then(|| Log::model(table, &kernel));
        let fixed = kernel.forced().iter().map(|&(column, _)| table.cost(column)).sum();
        // With needs, a forced column also reaches rows that keep their weight, so its row must be on their scale.
        let scale = table
            .needs()
            .iter()
            .any(|&need| need > 1)
            .then(|| Dual::scale_for(table.costs().iter().copied()));
        let payment = |&(_, row): &(u32, u32)| {
            let columns = table
                .row(row)
                .iter()
                .filter(|_| table.row(row).len() == table.needs()[row as usize] as usize);
            let weight = scale
                .zip(columns.map(|&own| table.cost(own)).max())
                .map_or(1, |(scale, cost)| scale * cost);
            RowWeight { row, weight }
        };
        // A row that forces several columns pays once.
        let mut payments: Vec<_> = kernel.forced().iter().map(payment).collect();
        payments.dedup();
        Ok(Self { payments, kernel, fixed, model })
    }

    /// Under a quota, all that is left of the table.
    pub fn only_part(&self) -> Option<&Part> {
        self.kernel.parts().first()
    }

    /// As [`Self::improve_with`], where nothing is known beyond the table.
    pub fn improve(
        &self,
        best: &mut Best<u32>,
        quota: Option<Quota>,
        seed: u64,
        pace: &mut Pace,
        is_done: IsDone<'_>,
    ) -> Vec<(f32, u32)> {
        self.improve_with(best, quota, &|_| Plain, seed, pace, is_done)
    }

    /// Improves `best` until the run is over, or `is_done` accepts the value and the bound that the
    /// table gives. That must be so when they meet.
    ///
    /// Returns the columns that the reductions left, each with its reduced cost as a share of its cost.
    pub fn improve_with<S: Source>(
        &self,
        best: &mut Best<u32>,
        quota: Option<Quota>,
        source: &(dyn Fn(&Part) -> S + Sync),
        seed: u64,
        pace: &mut Pace,
        is_done: IsDone<'_>,
    ) -> Vec<(f32, u32)> {
        let Self { ref kernel, fixed, ref payments, ref model } = *self;
        let covers = if quota.is_some() {
            kernel.standing_in_for(&best.chosen)
        } else {
            kernel.split(&best.chosen)
        };
        let job = |(number, (part, cover)): (usize, (_, _))| {
            let seeds = [0, 1].map(|kind| seed ^ (2 * number as u64 + kind) << 32);
            let searcher = OnTable::new(part, source(part), quota, cover, seeds, pace);
            Job::new(
                searcher,
                OnPart::new(part, quota, model.is_some()),
                part.table().entries(),
                pace,
            )
        };
        let mut jobs: Vec<_> = kernel.parts().par_iter().zip(covers).enumerate().map(job).collect();
        pace.name_step("reduce");
        epochs::run(&mut jobs, pace, &mut |value, bound| is_done(fixed + value, fixed + bound));

        let bound = fixed + jobs.iter().map(|job| job.prover.bound().value()).sum::<u64>();
        best.log = model.as_ref().map(|model| {
            let mut parts: Vec<_> = jobs.iter().map(|job| job.prover.proved()).collect();
            parts.sort_by_key(|own| own.0);
            Log::new(model, kernel, quota, bound, parts.into_iter().map(|own| own.1).collect())
        });
        let paying = payments.iter().copied();
        best.take_proof(
            bound,
            paying.chain(jobs.iter().flat_map(|job| job.prover.weights())).collect(),
            quota,
        );
        let forced = kernel.forced().iter().map(|forced| (0.0, forced.0));
        let prices = forced.chain(jobs.iter().flat_map(|job| job.prover.prices())).collect();
        best.chosen = kernel.forced().iter().map(|forced| forced.0).collect();
        best.tally = Tally { cost: fixed, weight: 0 };
        for (own, tally) in jobs.into_iter().map(|job| job.searcher.finish()) {
            best.chosen.extend(own);
            best.tally = Tally { cost: best.tally.cost + tally.cost, weight: tally.weight };
        }
        prices
    }
}
