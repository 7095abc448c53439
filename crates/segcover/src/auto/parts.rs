//! Covering every row of a model: each part of its kernel is searched and bounded until they meet.

use rayon::prelude::*;
use segcover_core::Point;
use segcover_lp::{Effort, Kernel, Matrix, Model, Part, Prover};
use segcover_range::Demand;
use segcover_search::{Columns, Plane, Search};

use super::{Best, Task, blend::Blend, pace::Pace};
use crate::Error;

/// The proof's share of the work while it has no certificate yet, or is close to closing its part.
const EAGER_PROOF: f64 = 0.5;
/// Its share otherwise. Cuts then raise the bound slowly, and the search still gains.
const PATIENT_PROOF: f64 = 0.1;
const EXACT_PROOF: f64 = 0.7;
/// A part is close when its gap is at most this many typical squares.
const CLOSE_GAP: u64 = 2;

/// Where rows have this few columns on average, a swap weighs them all for less than a slide costs.
const SHORT_ROW: usize = 4;

pub(super) fn improve(
    task: &Task<'_>,
    model: Model,
    best: &mut Best,
    pace: &mut Pace,
    mut is_done: impl FnMut(u64, u64) -> bool,
) -> Result<(), Error> {
    let matrix = model.matrix();
    if pace.run().is_over() {
        return Ok(());
    }
    let kernel = Kernel::new(matrix, pace.run())?;
    if pace.run().is_over() {
        return Ok(());
    }
    let covers = kernel.split(&columns_for(task.demand, matrix, &best.squares));
    let forced: Vec<_> = kernel
        .forced()
        .iter()
        .map(|&(column, _)| (model.corners()[column as usize], matrix.cost(column)))
        .collect();
    let forced_cost: u64 = forced.iter().map(|square| square.1).sum();
    let mut jobs: Vec<_> = (kernel.parts().par_iter().zip(covers).enumerate())
        .map(|(number, (part, cover))| Job::new(task, &model, part, cover, number, pace))
        .collect();
    drop(model);
    // The largest go first, so that the small ones fill the gaps between threads.
    jobs.sort_by_key(|job| std::cmp::Reverse(job.part.matrix().entries()));

    let totals = |jobs: &[Job<'_>]| {
        jobs.iter().fold((forced_cost, forced_cost), |(cost, bound), job| {
            (cost + job.cost(), bound + job.prover.bound())
        })
    };
    loop {
        let (cost, bound) = totals(&jobs);
        let Some(work) =
            (!is_done(cost, bound.max(best.bound))).then(|| pace.next_epoch()).flatten()
        else {
            break;
        };
        let open: u64 = jobs.iter().filter(|job| job.is_open()).map(Job::claim).sum();
        let share =
            |job: &Job<'_>| (u128::from(work) * u128::from(job.claim()) / u128::from(open)) as u64;
        jobs.par_iter_mut()
            .with_max_len(1)
            .filter(|job| job.is_open())
            .for_each(|job| job.advance(share(job), pace.is_exact()));
    }

    let (_, bound) = totals(&jobs);
    best.squares = forced.into_iter().chain(jobs.iter().flat_map(Job::squares)).collect();
    if bound > best.bound {
        let paying = kernel.forced().iter().map(|&(_, row)| (row, 1));
        let weights = jobs.iter().flat_map(|job| {
            job.part.rows().iter().copied().zip(job.prover.weights().iter().copied())
        });
        (best.bound, best.weights) = (bound, paying.chain(weights).collect());
    }
    Ok(())
}

/// For each square, a column of `matrix` that covers as much of `demand`, at no greater cost.
pub(super) fn columns_for(demand: &Demand, matrix: &Matrix, squares: &[(Point, u64)]) -> Vec<u32> {
    let mut columns: Vec<_> = squares
        .par_iter()
        .filter_map(|square| matrix.best_match(&demand.rows_at(square.0)))
        .collect();
    columns.sort_unstable();
    columns.dedup();
    columns
}

/// One part, with its search and its proof.
struct Job<'a> {
    part: &'a Part,
    demand: Demand,
    corners: Vec<Point>,
    /// Absent unless squares may also slide freely, off the matrix's columns.
    blend: Option<Blend>,
    cover: Vec<u32>,
    swaps: (Search, Effort),
    slides: (Search, Effort),
    prover: Prover<'a>,
    proving: Effort,
}

impl<'a> Job<'a> {
    fn new(
        task: &Task<'_>,
        model: &Model,
        part: &'a Part,
        cover: Vec<u32>,
        number: usize,
        pace: &Pace,
    ) -> Self {
        let search =
            |kind: u64| (Search::new(task.seed ^ (2 * number as u64 + kind) << 32), pace.account());
        Self {
            part,
            demand: task.demand.subset(part.rows()),
            corners: part
                .columns()
                .iter()
                .map(|&column| model.corners()[column as usize])
                .collect(),
            blend: (task.sites.is_none()
                && part.matrix().entries() > SHORT_ROW * part.matrix().row_count())
            .then(Blend::new),
            cover,
            swaps: search(0),
            slides: search(1),
            prover: Prover::new(part.matrix()),
            proving: pace.account(),
        }
    }

    fn cost(&self) -> u64 {
        self.part.matrix().cost_of(&self.cover)
    }

    fn is_open(&self) -> bool {
        self.prover.bound() < self.cost()
    }

    /// This part's claim on an epoch's work.
    fn claim(&self) -> u64 {
        ((self.part.matrix().entries() * self.cover.len()) as u64).isqrt() + 1
    }

    fn squares(&self) -> impl Iterator<Item = (Point, u64)> + '_ {
        self.cover
            .iter()
            .map(|&column| (self.corners[column as usize], self.part.matrix().cost(column)))
    }

    fn advance(&mut self, work: u64, is_exact: bool) {
        let matrix = self.part.matrix();
        let is_close = (self.cost() - self.prover.bound()).saturating_mul(self.cover.len() as u64)
            <= CLOSE_GAP * self.cost();
        let proof_share = match is_exact {
            true => EXACT_PROOF,
            false if is_close || !self.prover.has_its_certificate() => EAGER_PROOF,
            false => PATIENT_PROOF,
        };
        let search_work = work as f64 * (1.0 - proof_share);
        let slide_share = self.blend.as_ref().map_or(0.0, Blend::slide_share);
        self.proving.grant((work as f64 * proof_share) as u64);
        self.slides.1.grant((search_work * slide_share) as u64);
        self.swaps.1.grant((search_work * (1.0 - slide_share)) as u64);

        let reduced_costs = (self.prover.bound() > 0).then(|| self.prover.reduced_costs());
        let mut squares: Vec<_> = self.squares().collect();
        let mut proved = self.cover.clone();
        let search = || {
            let before = matrix.cost_of(&self.cover);
            if !self.slides.1.is_spent() {
                self.slides.0.improve(
                    &Plane::new(&self.demand, None),
                    &mut squares,
                    &mut self.slides.1,
                );
                self.cover = columns_for(&self.demand, matrix, &squares);
            }
            let slid = matrix.cost_of(&self.cover);
            let columns = Columns::new(&self.demand, matrix, &self.corners);
            let columns =
                reduced_costs.as_ref().map_or(columns, |shares| columns.guided_by(shares));
            self.swaps.0.improve(&columns, &mut self.cover, &mut self.swaps.1);
            self.cover = matrix.complete(std::mem::take(&mut self.cover));
            // Swaps show their worth only once the LP guides them.
            if let Some(blend) = self.blend.as_mut().filter(|_| reduced_costs.is_some()) {
                let swapped = matrix.cost_of(&self.cover);
                blend.learn(before.saturating_sub(slid), slid.saturating_sub(swapped));
            }
        };
        rayon::join(search, || self.prover.advance(&mut proved, &mut self.proving));
        if matrix.cost_of(&proved) < self.cost() {
            self.cover = proved;
        }
    }
}
