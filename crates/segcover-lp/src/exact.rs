use rayon::prelude::*;
use segcover_core::{Algorithm, Cover, Goal, Instance, Run, Solution, Stopped, Unsupported};
use segcover_range::{Demand, Sites, Unreachable};
use segcover_table::raw::pick;

use crate::{Effort, Error, Kernel, Model, Prover};

/// Finds a full cover of least cost, by reductions, cuts and branching alone.
///
/// This suits small instances; for large ones the `segcover` crate adds a local search. If `run`
/// ends after the model is built, the result is the best cover and bound so far. The worst case
/// takes exponential time.
///
/// # Errors
/// If the instance has a budget or a target, no cover exists, the model is too large, or `run`
/// ends before it is built.
pub fn branch_and_cut(instance: &Instance, run: &Run) -> Result<Solution, Error> {
    if instance.figures().is_some() {
        return Err(Error::NotFinite);
    }
    if instance.goal() != Goal::All || !instance.has_equal_shapes() {
        let reason = "needs its local search to honour a budget, a target or a table";
        return Err(Unsupported::new(Algorithm::Exact, reason, Algorithm::Auto).into());
    }
    let demand = Demand::new(instance);
    let model = Model::new(&demand, Sites::new(instance).as_ref(), run)?;
    if model.is_loose() {
        let reason = "needs its local search for ends that fit a disc only between ticks";
        return Err(Unsupported::new(Algorithm::Exact, reason, Algorithm::Auto).into());
    }
    let matrix = model.matrix();
    let kernel =
        Kernel::new(matrix, run).map_err(|_| Error::Unreachable(Unreachable::new(instance)))?;

    let (mut columns, rows): (Vec<_>, Vec<_>) = kernel.forced().iter().copied().unzip();
    let mut weights: Vec<_> = rows.into_iter().map(|row| (row, 1)).collect();
    let mut bound = matrix.cost_of(&columns);
    let solve = |part: &crate::Part| {
        let (mut prover, mut cover) =
            (Prover::new(part.matrix()), part.matrix().complete(Vec::new()));
        prover.advance(&mut cover, &mut Effort::unlimited(run));
        (cover, prover.bound(), prover.weights().to_vec())
    };
    let solved: Vec<_> = kernel.parts().par_iter().map(solve).collect();
    for (part, (cover, part_bound, part_weights)) in kernel.parts().iter().zip(solved) {
        columns.extend(pick(part.columns(), &cover));
        weights.extend(part.rows().iter().copied().zip(part_weights));
        bound += part_bound;
    }

    let optimal = bound == matrix.cost_of(&columns);
    let cover = Cover::from_corners(instance.footprint(), pick(model.corners(), &columns));
    Ok(Solution::new(Algorithm::Exact, cover, demand.certificate(weights))
        .with_bound(bound)
        .with_guarantee(optimal.then_some(1.0))
        .with_stopped(run.stopped().filter(|_| !optimal).unwrap_or(Stopped::Finished)))
}
