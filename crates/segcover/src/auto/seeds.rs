//! A first cover from a simpler problem.

use segcover_core::{Algorithm, Instance};
use segcover_table::raw::{Choice, Field};

use super::{Pace, field_of, solve_field};
use crate::Error;

/// The simpler problem gets one part in so many of the run.
const DIVISOR: u32 = 3;

/// Where devices may stand anywhere on a network, a plan at its nodes. It may leave gaps.
pub(super) fn start(field: &dyn Field, seed: u64, pace: &mut Pace) -> Result<Vec<Choice>, Error> {
    let instance = field.instance();
    let Some(along) =
        instance.along().filter(|along| along.sites().is_none() && !pace.is_endless())
    else {
        return Ok(Vec::new());
    };
    let sizes = (0..along.existing().len())
        .map(|at| instance.existing_size(at).unwrap_or(along.distance()))
        .collect();
    let at_nodes = Instance::of_graph(along.clone().with_sites_at_nodes())
        .with_types(instance.types().to_vec());
    let Ok(at_nodes) = at_nodes
        .and_then(|own| own.with_existing_sizes(sizes))
        .map(Instance::with_unreachable_excused)
    else {
        return Ok(Vec::new());
    };
    let Some(simpler) = field_of(&at_nodes) else { return Ok(Vec::new()) };
    let mut portion = pace.portion(DIVISOR).unwatched();
    let solution = solve_field(&*simpler, Algorithm::Auto, seed, &mut portion)?;
    pace.resume_after(&portion);
    let choice = |(at, &spot): (usize, _)| Choice {
        spot,
        kind: solution.cover().device(at).1,
        ..Choice::default()
    };
    Ok(solution.cover().spots().unwrap_or_default().iter().enumerate().map(choice).collect())
}
