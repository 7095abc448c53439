//! Whole figures, of which those that no allowed shapes can cover may be left out.

use segcover_check::Checker;
use segcover_core::{
    Decimal, Error as InstanceError, Figures, Instance, Mark, Rule, Run, SegmentId, SiteId,
    Solution,
};

use super::whole;
use crate::Error;

pub(crate) fn solve_figures(instance: &Instance, seed: u64, run: &Run) -> Result<Solution, Error> {
    let mut ids: Vec<_> = instance.iter().map(|own| own.0).collect();
    let excused = if instance.excuses_unreachable() {
        Checker::new(instance).unreachable(&ids)
    } else {
        Vec::new()
    };
    if excused.is_empty() {
        return whole::solve(instance, seed, run);
    }
    ids.retain(|id| excused.binary_search(id).is_err());
    let rest = only(instance, &ids).map_err(Error::rejected)?;
    let solution = whole::solve(&rest, seed, run)?;
    let own = |mark: &Mark| Mark::new(ids[mark.figure().index()], mark.point(), mark.weight());
    let certificate =
        solution.certificate().clone().with_marks(solution.certificate().marks().iter().map(own));
    Ok(Solution::new(solution.algorithm(), solution.cover().clone(), certificate)
        .with_stopped(solution.stopped()))
}

/// The same problem with these figures alone.
fn only(instance: &Instance, ids: &[SegmentId]) -> Result<Instance, InstanceError> {
    let (mut figures, sites) = (Figures::new(), instance.sites().unwrap_or_default());
    let all = instance.figures().into_iter().flat_map(Figures::iter);
    for (_, figure) in all.filter(|own| ids.binary_search(&own.0).is_ok()) {
        figures
            .push(figure.parts().map(|(stroke, vertices)| (stroke, vertices.iter().copied())))?;
    }
    let of_figures =
        if instance.rule() == Rule::Unsplit { Instance::unsplit } else { Instance::whole };
    let cost = |site| instance.cost_value(instance.cost(SiteId::new(site)));
    let costs: Vec<Decimal> = (0..sites.len()).map(cost).collect();
    let mut rest =
        of_figures(instance.footprint(), figures)?.with_existing(instance.existing().to_vec())?;
    if instance.sites().is_some() {
        rest = rest.with_sites(sites.to_vec())?.with_costs(&costs)?;
    }
    instance.zones().cloned().into_iter().try_fold(rest, Instance::with_zones)
}
