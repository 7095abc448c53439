//! Choosing the searcher and the prover: the engine's own if the matrix is affordable, or else a pair
//! that works in the plane.

use segcover_lp::LatticeProver;
use segcover_model::{Error as ModelError, Model};
use segcover_table::raw::{self, Job, Proving, Reduced, pick, run_epochs};

use super::{
    Pace,
    mend::mend,
    provers::{Fractional, Lattice, Sampled},
    searcher::InPlane,
    source::{Shapes, columns_for},
    task::{Best, Task},
};
use crate::Error;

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
    let entries = task.entries();
    if pace.affords_table(entries) {
        return match on_matrix(task, best, pace, is_done) {
            Err(ModelError::Stopped) => Ok(()),
            outcome => Ok(outcome?),
        };
    }
    match task.quota {
        _ if pace.is_endless() => return Err(ModelError::TooLarge(entries).into()),
        None => in_plane(task, Sampled::new(task), best, pace, is_done),
        Some(_) => {
            let lattice = LatticeProver::new(task.demand, task.sites, task.quota, best.tally);
            in_plane(task, Lattice(lattice), best, pace, is_done);
        }
    }
    Ok(())
}

fn in_plane(
    task: &Task<'_>,
    prover: impl Proving<Hint = Fractional>,
    best: &mut Best,
    pace: &mut Pace,
    is_done: impl FnMut(u64, u64) -> bool,
) {
    let mut jobs = [Job::new(InPlane::new(task, best, pace), prover, 0, pace)];
    run_epochs(&mut jobs, pace, is_done);
    let [Job { searcher, prover, .. }] = jobs;
    best.take_proof(prover.bound().value(), prover.weights(), task.quota);
    (best.chosen, best.tally) = searcher.finish();
}

fn on_matrix(
    task: &Task<'_>,
    best: &mut Best,
    pace: &mut Pace,
    is_done: impl FnMut(u64, u64) -> bool,
) -> Result<(), ModelError> {
    let run = pace.run().clone();
    let in_time = || if run.is_over() { Err(ModelError::Stopped) } else { Ok(()) };
    let model = Model::of_any_size(task.demand, task.sites, &run)?;
    in_time()?;
    let reduced = Reduced::new(model.matrix(), task.quota, &run);
    let reduced = reduced.map_err(|row| ModelError::Uncoverable(row as usize))?;
    in_time()?;
    let chosen = columns_for(task.demand, model.matrix(), &best.chosen);
    let (places, is_loose): (Vec<_>, _) = (model.places().collect(), model.is_loose());
    drop(model);

    let weights = std::mem::take(&mut best.weights);
    let mut found = raw::Best { chosen, tally: best.tally, bound: best.bound, weights };
    let source = |part: &_| Shapes::new(task, part, &places, is_loose);
    reduced.improve(&mut found, source, task.seed, pace, is_done);
    (best.bound, best.weights) = (found.bound, found.weights);
    let placed = pick(&places, &found.chosen);
    (best.chosen, best.tally) =
        if is_loose { mend(task, placed, best, pace) } else { (placed, found.tally) };
    Ok(())
}
