//! Choosing the searcher and the prover, and taking in what they find.

use rayon::prelude::*;

use segcover_lp::{LatticeProver, PartialProver, Prover};
use segcover_model::{Error as ModelError, Kernel, Model, Part, Quota, RowWeight};
use segcover_range::{Placed, Row};

use super::{
    epochs::{self, Job},
    mend::mend,
    pace::Pace,
    provers::{Priced, Sampled},
    searchers::{InPlane, OnMatrix, Places, columns_for},
    task::{Best, Task, cost_of, weights_of},
};
use crate::Error;

/// What the jobs work on.
enum Ground {
    /// The parts of the reduced matrix, each with its cover.
    Parts(Kernel, Vec<Vec<u32>>, Places),
    /// The matrix as a quota lets it be reduced, and the weights of its rows.
    Whole(Quota, Part, Vec<u64>, Places),
    Plane,
}

fn jobs<'a>(task: &'a Task<'a>, ground: &'a Ground, best: &Best, pace: &Pace) -> Vec<Job<'a>> {
    let in_plane = || InPlane::new(task, best, pace);
    match ground {
        Ground::Parts(kernel, covers, places) => (kernel
            .parts()
            .par_iter()
            .zip(covers)
            .enumerate())
        .map(|(number, (part, cover))| {
            let searcher =
                OnMatrix::new(task, part, places, Some(cover.clone()), number as u64, best, pace);
            Job::new(searcher, (Prover::new(part.matrix()), part), part.matrix().entries(), pace)
        })
        .collect(),
        Ground::Whole(quota, part, weights, places) => {
            let prover = Priced(PartialProver::new(part.matrix(), weights, *quota), *quota);
            vec![Job::new(OnMatrix::new(task, part, places, None, 0, best, pace), prover, 0, pace)]
        }
        Ground::Plane if task.quota.is_some() => {
            let prover = LatticeProver::new(task.demand, task.sites, task.quota, best.tally);
            vec![Job::new(in_plane(), prover, 0, pace)]
        }
        Ground::Plane => vec![Job::new(in_plane(), Sampled::new(task), 0, pace)],
    }
}

/// Improves `best` until it is optimal, the run is over, or `is_enough` accepts its value and bound.
pub(super) fn improve(
    task: &Task<'_>,
    best: &mut Best,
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
    let (ground, forced) = match prepare(task, best, pace) {
        Err(ModelError::Stopped) => return Ok(()),
        prepared => prepared?,
    };
    let (mut placed, paying): (Vec<_>, Vec<_>) = forced.into_iter().unzip();
    let (fixed, mut jobs) = (cost_of(&placed).cost, jobs(task, &ground, best, pace));
    epochs::run(&mut jobs, pace, |value, bound| is_done(fixed + value, fixed + bound));

    best.bound =
        known.tightened(fixed + jobs.iter().map(|job| job.prover.bound().value()).sum::<u64>());
    let paying = paying.into_iter().map(|row| RowWeight { row, weight: 1 });
    let weights: Vec<_> = paying.chain(jobs.iter().flat_map(|job| job.prover.weights())).collect();
    // Under a quota, the checker may get more out of the weights than the prover could claim.
    if best.bound != known || task.quota.is_some() && !weights.is_empty() {
        best.weights = weights;
    }
    let mut total = cost_of(&placed);
    for (own, tally) in jobs.into_iter().map(|job| job.searcher.finish()) {
        placed.extend(own);
        (total.cost, total.weight) = (total.cost + tally.cost, tally.weight);
    }
    (best.placed, best.tally) = match &ground {
        Ground::Parts(.., places) | Ground::Whole(.., places) if places.is_loose => {
            mend(task, placed, best, pace)
        }
        _ => (placed, total),
    };
    Ok(())
}

/// The ground, and the shapes that every cover needs, each with the row that pays for it.
fn prepare(
    task: &Task<'_>,
    best: &Best,
    pace: &mut Pace,
) -> Result<(Ground, Vec<(Placed, Row)>), ModelError> {
    let (entries, run) = (Model::estimate_entries(task.demand, task.sites), pace.run().clone());
    if !pace.affords_matrix(entries) {
        return match pace.is_endless() {
            true => Err(ModelError::TooLarge(entries)),
            false => Ok((Ground::Plane, Vec::new())),
        };
    }
    let in_time = || if run.is_over() { Err(ModelError::Stopped) } else { Ok(()) };
    let model = Model::new(task.demand, task.sites, &run)?;
    let (matrix, places) =
        (model.matrix(), Places { corners: model.corners().to_vec(), is_loose: model.is_loose() });
    in_time()?;
    if let Some(quota) = task.quota {
        let part = matrix.without_dominated_columns(&run);
        return Ok((Ground::Whole(quota, part, weights_of(task.demand), places), Vec::new()));
    }
    let kernel = Kernel::new(matrix, &run)?;
    in_time()?;
    let place = |&(column, row): &(u32, Row)| {
        (Placed { corner: places.corners[column as usize], cost: matrix.cost(column) }, row)
    };
    let forced = kernel.forced().iter().map(place).collect();
    let covers = kernel.split(&columns_for(task.demand, matrix, &best.placed));
    Ok((Ground::Parts(kernel, covers, places), forced))
}
