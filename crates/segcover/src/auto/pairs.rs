//! Choosing the searcher and the prover: the engine's own if the matrix is affordable, or else a pair
//! that works in the plane.

use segcover_lp::LatticeProver;
use segcover_model::{Error as ModelError, Model};
use segcover_table::raw::{self, Job, Proving, Reduced, pick, run_epochs};

use super::{
    Pace,
    ground::Aim,
    mend::mend,
    provers::{Fractional, Lattice, Sampled},
    searcher::InPlane,
    source::{Shapes, columns_for},
    task::{Best, Task},
};
use crate::Error;

pub(super) fn run(
    task: &Task<'_>,
    aim: Aim,
    best: &mut Best,
    pace: &mut Pace,
    is_done: impl FnMut(u64, u64) -> bool,
) -> Result<(), Error> {
    let entries = task.entries();
    if pace.affords_table(entries) {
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
    is_done: impl FnMut(u64, u64) -> bool,
) {
    let mut jobs = [Job::new(InPlane::new(task, aim, best, pace), prover, 0, pace)];
    run_epochs(&mut jobs, pace, is_done);
    let [Job { searcher, prover, .. }] = jobs;
    best.take_proof(prover.bound().value(), prover.weights(), aim.quota);
    (best.chosen, best.tally) = searcher.finish();
}

fn on_matrix(
    task: &Task<'_>,
    aim: Aim,
    best: &mut Best,
    pace: &mut Pace,
    is_done: impl FnMut(u64, u64) -> bool,
) -> Result<(), ModelError> {
    let run = pace.run().clone();
    let in_time = || if run.is_over() { Err(ModelError::Stopped) } else { Ok(()) };
    let model = Model::of_any_size(task.demand, task.sites, &run)?;
    in_time()?;
    let reduced = Reduced::new(model.matrix(), aim.quota, &run);
    let reduced = reduced.map_err(|row| ModelError::Uncoverable(row as usize))?;
    in_time()?;
    let chosen = columns_for(task.demand, model.matrix(), &best.chosen);
    let (places, is_loose): (Vec<_>, _) = (model.places().collect(), model.is_loose());
    drop(model);

    let weights = std::mem::take(&mut best.weights);
    let mut found = raw::Best { chosen, tally: best.tally, bound: best.bound, weights };
    let source = |part: &_| Shapes::new(task, part, &places, is_loose);
    reduced.improve(&mut found, source, aim.seed, pace, is_done);
    (best.bound, best.weights) = (found.bound, found.weights);
    let placed = pick(&places, &found.chosen);
    (best.chosen, best.tally) =
        if is_loose { mend(task, aim, placed, best, pace) } else { (placed, found.tally) };
    Ok(())
}
