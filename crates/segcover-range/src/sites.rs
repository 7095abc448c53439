use std::sync::OnceLock;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use segcover_core::{Cover, Footprint, Instance, Point, Rect, Segment, SiteId};
use segcover_geometry::strip_of;

use crate::{PointIndex, Reach};

/// The strips of the index for small boxes are so many times thinner than a shape.
const THIN_STRIPS: i64 = 12;

/// The sites that a cover may use, indexed by their corners.
///
/// Of equal sites the cheapest is kept. Those that the zones forbid are left out. In a conflict-free instance, those that hold both ends of
/// a segment are left out.
#[derive(Clone, Debug)]
pub struct Sites {
    /// Labels are positions in `costs`, which follows the index's order.
    corners: PointIndex,
    /// The same in thin strips, once they are asked for.
    thin: OnceLock<PointIndex>,
    costs: Vec<u64>,
    shape: Reach,
    is_even: bool,
}

impl Sites {
    /// The sites of `instance`, or `None` if it places squares freely.
    pub fn new(instance: &Instance) -> Option<Self> {
        let footprint = instance.footprint();
        let (reach, shape) = (footprint.reach(), Reach::of(footprint));
        let mut sites: Vec<_> = (instance.sites()?.iter().enumerate())
            .filter(|own| instance.allows_site(SiteId::new(own.0)))
            .map(|(index, &centre)| {
                (corner_of_site(footprint, centre), instance.cost(SiteId::new(index)))
            })
            .collect();
        sites.par_sort_unstable_by_key(|&(corner, cost)| (strip_of(corner, reach), corner, cost));
        sites.dedup_by_key(|site| site.0);
        if instance.is_conflict_free() {
            let segments = instance.segments();
            let firsts =
                PointIndex::numbered(reach, segments.iter().map(|segment| segment.ends()[0]));
            sites.retain(|&(corner, _)| {
                let holds_all = |index: u32| {
                    segments[index as usize].ends().iter().all(|&end| shape.holds(corner, end))
                };
                !firsts.inside(Rect::at(corner, reach)).any(|(_, index)| holds_all(index))
            });
        }
        let corners = PointIndex::numbered(reach, sites.iter().map(|site| site.0));
        let costs: Vec<_> = sites.into_iter().map(|site| site.1).collect();
        Some(Self {
            corners,
            thin: OnceLock::new(),
            is_even: costs.iter().all(|&cost| cost == costs[0]),
            costs,
            shape,
        })
    }

    /// Places at these corners, each at a cost of 1.
    pub(crate) fn free(shape: Reach, corners: Vec<Point>) -> Self {
        Self {
            costs: vec![1; corners.len()],
            corners: PointIndex::numbered(shape.size(), corners),
            thin: OnceLock::new(),
            shape,
            is_even: true,
        }
    }

    /// The corner and the cost of each site.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (Point, u64)> + '_ {
        self.corners.entries().iter().map(|entry| (entry.point, self.costs[entry.label as usize]))
    }

    /// The corner and the cost of each site whose corner lies in `area`.
    pub fn inside(&self, area: Rect) -> impl Iterator<Item = (Point, u64)> + '_ {
        self.corners.inside(area).map(|(corner, site)| (corner, self.costs[site as usize]))
    }

    /// The corners in `area`, faster than by [`Self::inside`] if that is much smaller than a shape.
    #[doc(hidden)]
    pub fn corners_in_small(&self, area: Rect) -> impl Iterator<Item = Point> + '_ {
        let thin = self.thin.get_or_init(|| self.corners.in_thinner_strips(THIN_STRIPS));
        thin.inside(area).map(|(corner, _)| corner)
    }

    /// The corner and the cost of each site that covers `segment`, once for each end it holds.
    pub fn covering(&self, segment: Segment) -> impl Iterator<Item = (Point, u64)> + '_ {
        let holding = move |end| {
            self.corners.holding(end).filter(move |site| self.shape.holds_boxed(site.0, end))
        };
        let holders = segment.ends().into_iter().flat_map(holding);
        holders.map(|(corner, site)| (corner, self.costs[site as usize]))
    }

    /// Whether all sites cost the same.
    pub fn is_even(&self) -> bool {
        self.is_even
    }

    /// Whether some site covers `segment`.
    pub fn can_cover(&self, segment: Segment) -> bool {
        self.covering(segment).next().is_some()
    }
}

/// The site on which each square of `cover` is centred, if any. Of equal sites it is the cheapest,
/// and then the first. Takes O(n) expected time.
pub fn sites_under(instance: &Instance, cover: &Cover) -> Vec<Option<SiteId>> {
    if let Some(sites) = cover.sites() {
        return sites.iter().copied().map(Some).collect();
    }
    let Some(centres) = instance.sites() else { return vec![None; cover.len()] };
    let mut found: FxHashMap<_, Option<SiteId>> =
        cover.squares().iter().map(|square| (square.centre(), None)).collect();
    for (index, centre) in centres.iter().enumerate() {
        let site = SiteId::new(index);
        if let Some(best) = found
            .get_mut(centre)
            .filter(|best| best.is_none_or(|best| instance.cost(site) < instance.cost(best)))
        {
            *best = Some(site);
        }
    }
    cover.squares().iter().map(|square| found[&square.centre()]).collect()
}

fn corner_of_site(footprint: Footprint, centre: Point) -> Point {
    footprint.reach_of(footprint.square_around(centre)).low()
}
