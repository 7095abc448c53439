//! Covers and groups where a table says which site reaches which segment.

use rayon::prelude::*;
use segcover_core::{Cover, Instance, Reaches, SegmentId, SiteId};

use crate::{
    Fault,
    groups::{Group, Rate},
    sets::Sets,
};

/// The cover's sites. It has to name them, since several may share a place or have none.
pub(crate) fn sites_of<'a>(reaches: &Reaches, cover: &'a Cover) -> Result<&'a [SiteId], Fault> {
    let sites = cover.sites().or(cover.is_empty().then_some(&[])).ok_or(Fault::NotASite(0))?;
    let unknown = sites.iter().position(|site| site.index() >= reaches.site_count());
    unknown.map_or(Ok(sites), |index| Err(Fault::NotASite(index)))
}

/// For each segment, how many of the first `chosen` it takes to cover it: 0 if an existing site does.
pub(crate) fn needed(reaches: &Reaches, chosen: &[SiteId]) -> Vec<Option<usize>> {
    let mut counts = vec![None; reaches.site_count()];
    chosen.iter().enumerate().rev().for_each(|(at, site)| counts[site.index()] = Some(at + 1));
    reaches.existing().iter().for_each(|site| counts[site.index()] = Some(0));
    let least = |segment| {
        reaches.of(SegmentId::new(segment)).filter_map(|(site, _)| counts[site.index()]).min()
    };
    (0..reaches.demand_count()).into_par_iter().map(least).collect()
}

/// Segments are in one group when a site reaches both.
pub(crate) fn groups(
    instance: &Instance,
    reaches: &Reaches,
    weighted: &[(SegmentId, u64)],
) -> Vec<Group> {
    // For each site, the first segment that it reaches, and the weight of all.
    let mut loads = vec![None; reaches.site_count()];
    let mut sets = Sets::new(weighted.len());
    for (index, &(segment, weight)) in weighted.iter().enumerate() {
        for (site, _) in reaches.of(segment) {
            let (first, load) = loads[site.index()].get_or_insert((index, 0));
            *load += weight;
            sets.join(*first, index);
        }
    }
    let mut groups: Vec<_> =
        weighted.iter().map(|_| Group { weight: 0, rate: Rate::NOTHING }).collect();
    weighted.iter().enumerate().for_each(|(index, own)| groups[sets.find(index)].weight += own.1);
    for (site, load) in loads.into_iter().enumerate() {
        if let Some((first, weight)) = load {
            let rate = &mut groups[sets.find(first)].rate;
            *rate = rate.max(Rate { weight, cost: instance.cost(SiteId::new(site)) });
        }
    }
    groups.retain(|group| group.weight > 0);
    groups
}
