//! The demand, the first cover and the first bound.

use segcover_core::{Certificate, Goal, Instance, Run, Solution};
use segcover_geometry::Class;
use segcover_model::{Bound, RowWeight};
use segcover_range::{Demand, Placed, Row, Sites};
use segcover_search::Plane;

use super::task::{Best, Task, cost_of};

/// The rows that some square can cover.
pub(super) fn demand(instance: &Instance, sites: Option<&Sites>) -> Demand {
    let all = Demand::new(instance);
    // For a full cover, all rows are already known to be in reach.
    if instance.goal() == Goal::All { all } else { all.within_reach(sites) }
}

/// The cover of the paper's best algorithm for the instance's class, if one takes the instance.
pub(super) fn published(instance: &Instance) -> Option<Solution> {
    segcover_continuous::solver(Class::of(instance).best_algorithm())?(instance).ok()
}

/// The sweep's cover or one with a proven ratio, whichever is smaller, with a bound from witnesses; and
/// the ratio that is thereby guaranteed.
pub(super) fn first_cover(
    task: &Task<'_>,
    published: Option<Solution>,
    run: &Run,
) -> (Best, Option<f64>) {
    let (plane, footprint) = (task.plane(), task.instance.footprint());
    let (mut placed, witnesses) = rayon::join(|| plane.start(run), || plane.witnesses());
    if let Some(cover) =
        published.as_ref().map(Solution::cover).filter(|cover| cover.len() < placed.len())
    {
        placed = cover
            .squares()
            .iter()
            .map(|&square| Placed::free(footprint.reach_of(square).low()))
            .collect();
    }
    // The witnesses nearly always show that the sweep keeps the ratio of the rings by itself.
    let is_plain = task.sites.is_none()
        && task.instance.zones().is_none()
        && task.instance.goal() == Goal::All;
    let ring_ratio = task.demand.ring_ratio().filter(|_| is_plain);
    let rings = ring_ratio
        .filter(|ratio| placed.len() > ratio * witnesses.len())
        .and_then(|_| task.demand.ring_cover());
    if let Some(rings) = rings.filter(|rings| rings.len() < placed.len()) {
        placed = rings.into_iter().map(Placed::free).collect();
    }
    let (bound, weights) = bound_of(task, witnesses);
    (
        Best { tally: cost_of(&placed), chosen: placed, bound, weights, log: None },
        published
            .and_then(|published| published.guarantee())
            .or(ring_ratio.map(|ratio| ratio as f64)),
    )
}

/// What some rows prove, of which no shape covers two.
pub(super) fn bound_of(task: &Task<'_>, witnesses: Vec<Row>) -> (Bound, Vec<RowWeight>) {
    let price = |&row: &Row| match task.sites {
        Some(sites) => {
            sites.covering(task.demand.segment(row)).map(|site| site.1).min().unwrap_or(0)
        }
        None => 1,
    };
    let bound = Bound::LeastCost(witnesses.iter().map(price).sum());
    (bound, witnesses.into_iter().map(|row| RowWeight { row, weight: 1 }).collect())
}

/// The same solution, with a maximal set of witnesses as its certificate.
pub(crate) fn with_witnesses(instance: &Instance, solution: Solution) -> Solution {
    let demand = Demand::new(instance);
    let witnesses = Plane::new(&demand, None).witnesses().into_iter().map(|row| demand.id(row));
    Solution::new(
        solution.algorithm(),
        solution.cover().clone(),
        Certificate::from_witnesses(witnesses),
    )
    .with_bound(solution.bound().unwrap_or(0))
    .with_guarantee(solution.guarantee())
    .with_stopped(solution.stopped())
}
