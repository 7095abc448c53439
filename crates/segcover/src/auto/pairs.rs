//! Choosing the searcher and the prover: the engine's own if the matrix is affordable, or else a pair
//! that works in the plane.

use std::sync::Arc;

use segcover_lp::LatticeProver;
use segcover_model::{Error as ModelError, Model};
use segcover_range::Placed;
use segcover_table::raw::{self, IsDone, Job, Proving, Reduced, pick, run_epochs};

use super::{
    Pace,
    ground::Aim,
    mend::mend,
    provers::{Fractional, Lattice, Sampled},
    searcher::InPlane,
    source::{PartInPlane, columns_for},
    task::{Best, Task},
};
use crate::Error;

/// A matrix after its reductions, and the place of each of its columns.
pub(super) struct Prepared {
    reduced: Reduced,
    places: Vec<Placed>,
    is_loose: bool,
}

pub(super) fn run(
    task: &Task<'_>,
    aim: Aim,
    best: &mut Best,
    pace: &mut Pace,
    is_done: IsDone<'_>,
) -> Result<(), Error> {
    let entries = task.entries();
    if aim.quota.is_some() && task.for_quotas.get().is_some() || pace.affords_table(entries) {
        return match on_matrix(task, aim, best, pace, is_done) {
            Err(ModelError::Stopped) => Ok(()),
            outcome => Ok(outcome?),
        };
    }
    match aim.quota {
        _ if pace.is_endless() => return Err(ModelError::TooLarge(entries).into()),
        None => in_plane(task, aim, Sampled::new(task), best, pace, is_done),
        Some(_) => {
            let lattice = LatticeProver::new(task.demand, task.sites, aim.quota, best.tally);
            in_plane(task, aim, Lattice(lattice), best, pace, is_done);
        }
    }
    Ok(())
}

fn in_plane(
    task: &Task<'_>,
    aim: Aim,
    prover: impl Proving<Hint = Fractional>,
    best: &mut Best,
    pace: &mut Pace,
    is_done: IsDone<'_>,
) {
    let mut jobs = [Job::new(InPlane::new(task, aim, best, pace), prover, 0, pace)];
    run_epochs(&mut jobs, pace, is_done);
    let [Job { searcher, prover, .. }] = jobs;
    best.take_proof(prover.bound().value(), prover.weights(), aim.quota);
    (best.chosen, best.tally) = searcher.finish();
}

/// Also returns the columns for the shapes that are `placed`. What is prepared for one quota is kept for the next.
pub(super) fn prepare(
    task: &Task<'_>,
    aim: Aim,
    placed: &[Placed],
    pace: &Pace,
) -> Result<(Arc<Prepared>, Vec<u32>), ModelError> {
    if let Some(own) = task.for_quotas.get().filter(|_| aim.quota.is_some()) {
        let chosen = own
            .reduced
            .only_part()
            .map(|part| pick(part.columns(), &columns_for(task.demand, part.table(), placed)));
        return Ok((Arc::clone(own), chosen.unwrap_or_default()));
    }
    let in_time = || if pace.run().is_over() { Err(ModelError::Stopped) } else { Ok(()) };
    let model = Model::of_any_size(task.demand, task.sites, pace.run())?;
    in_time()?;
    let reduced = Reduced::new(model.matrix(), aim.quota, pace);
    let reduced = reduced.map_err(|row| ModelError::Uncoverable(row as usize))?;
    in_time()?;
    let prepared = Arc::new(Prepared {
        reduced,
        places: model.places().collect(),
        is_loose: model.is_loose(),
    });
    if aim.quota.is_some() && model.matrix().coverable_rows().count() == task.demand.len() {
        task.for_quotas.get_or_init(|| Arc::clone(&prepared));
    }
    Ok((prepared, columns_for(task.demand, model.matrix(), placed)))
}

fn on_matrix(
    task: &Task<'_>,
    aim: Aim,
    best: &mut Best,
    pace: &mut Pace,
    is_done: IsDone<'_>,
) -> Result<(), ModelError> {
    let (prepared, chosen) = prepare(task, aim, &best.chosen, pace)?;
    let Prepared { ref reduced, ref places, is_loose } = *prepared;

    let weights = std::mem::take(&mut best.weights);
    let mut found = raw::Best { chosen, tally: best.tally, bound: best.bound, weights, log: None };
    let source = |part: &_| PartInPlane::new(task, part, places, is_loose);
    reduced.improve_with(&mut found, aim.quota, &source, aim.seed, pace, is_done);
    (best.bound, best.weights, best.log) = (found.bound, found.weights, found.log);
    let placed = pick(places, &found.chosen);
    (best.chosen, best.tally) =
        if is_loose { mend(task, aim, placed, best, pace) } else { (placed, found.tally) };
    Ok(())
}
