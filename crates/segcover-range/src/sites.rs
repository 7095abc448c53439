use kiddo::{ImmutableKdTree, dist::Chebyshev};
use rayon::prelude::*;
use segcover_core::{Decimal, Footprint, Instance, Point, Rect, Segment, SegmentId, SiteId};
use segcover_geometry::strip_of;

use crate::{PointIndex, square_index::SquareIndex};

/// The sites that a cover may use, indexed by their corners.
///
/// Of equal sites the cheapest is kept. In a conflict-free instance, those that hold both ends of
/// a segment are left out.
#[derive(Clone, Debug)]
pub struct Sites {
    /// Labels are positions in `costs`, which follows the index's order.
    corners: PointIndex,
    costs: Vec<u64>,
}

impl Sites {
    /// The sites of `instance`, or `None` if it places squares freely.
    pub fn new(instance: &Instance) -> Option<Self> {
        let footprint = instance.footprint();
        let reach = footprint.reach();
        let mut sites: Vec<_> = (instance.sites()?.iter().enumerate())
            .map(|(index, &centre)| {
                (corner_around(footprint, centre), instance.cost(SiteId::new(index)))
            })
            .collect();
        sites.par_sort_unstable_by_key(|&(corner, cost)| (strip_of(corner, reach), corner, cost));
        sites.dedup_by_key(|site| site.0);
        if instance.is_conflict_free() {
            let segments = instance.segments();
            let firsts =
                PointIndex::numbered(reach, segments.iter().map(|segment| segment.ends()[0]));
            sites.retain(|&(corner, _)| {
                let square = Rect::at(corner, reach);
                !firsts
                    .inside(square)
                    .any(|(_, index)| square.holds(segments[index as usize].ends()[1]))
            });
        }
        let corners = PointIndex::numbered(reach, sites.iter().map(|site| site.0));
        Some(Self { corners, costs: sites.into_iter().map(|site| site.1).collect() })
    }

    /// The corner and the cost of each site.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (Point, u64)> + '_ {
        self.corners.entries().iter().map(|entry| (entry.point, self.costs[entry.label as usize]))
    }

    /// The corner and the cost of each site whose corner lies in `area`.
    pub fn inside(&self, area: Rect) -> impl Iterator<Item = (Point, u64)> + '_ {
        self.corners.inside(area).map(|(corner, site)| (corner, self.costs[site as usize]))
    }

    /// The corner and the cost of each site that covers `segment`, once for each end it holds.
    pub fn covering(&self, segment: Segment) -> impl Iterator<Item = (Point, u64)> + '_ {
        let holders = segment.ends().into_iter().flat_map(|end| self.corners.holding(end));
        holders.map(|(corner, site)| (corner, self.costs[site as usize]))
    }

    /// Whether some site covers `segment`.
    pub fn reach(&self, segment: Segment) -> bool {
        self.covering(segment).next().is_some()
    }
}

fn corner_around(footprint: Footprint, centre: Point) -> Point {
    footprint.reach_of(footprint.square_around(centre)).low()
}

/// The segments that no allowed site covers.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Unreachable {
    open: Vec<SegmentId>,
    covered_by_existing: Vec<SegmentId>,
    size: Option<(Decimal, Decimal)>,
}

impl Unreachable {
    /// Finds them. There are none if squares are placed freely.
    pub fn new(instance: &Instance) -> Self {
        let Some(sites) = Sites::new(instance) else { return Self::default() };
        let existing = SquareIndex::new(instance, instance.existing());
        let segment = |id: &SegmentId| instance.segments()[id.index()];
        let (covered_by_existing, open): (Vec<_>, Vec<_>) = (0..instance.segments().len())
            .into_par_iter()
            .map(SegmentId::new)
            .filter(|id| !sites.reach(segment(id)))
            .partition(|id| existing.covers(segment(id)));
        let size = size_to_reach(instance, &open.iter().map(segment).collect::<Vec<_>>());
        Self { open, covered_by_existing, size }
    }

    /// Those that no existing square covers either, so that no full cover exists.
    pub fn segments(&self) -> &[SegmentId] {
        &self.open
    }

    /// Those that depend on an existing square.
    pub fn covered_by_existing(&self) -> &[SegmentId] {
        &self.covered_by_existing
    }

    /// The least width and height, in the footprint's proportion, with which the sites would reach
    /// all of [`Self::segments`]. Unknown if conflicts are forbidden, since larger squares have more.
    pub fn sufficient_size(&self) -> Option<(Decimal, Decimal)> {
        self.size
    }
}

fn size_to_reach(instance: &Instance, segments: &[Segment]) -> Option<(Decimal, Decimal)> {
    if segments.is_empty() || instance.is_conflict_free() {
        return None;
    }
    let mut centres = instance.sites()?.to_vec();
    centres.sort_unstable();
    centres.dedup();
    let origin = *centres.first()?;
    let footprint = instance.footprint();
    let [width, height] = [footprint.size().width(), footprint.size().height()].map(i128::from);
    let in_sides = |point: Point| {
        [(point.x - origin.x) as f64 / width as f64, (point.y - origin.y) as f64 / height as f64]
    };
    let tree = ImmutableKdTree::<f64, 2>::new_from_slice(
        &centres.iter().copied().map(in_sides).collect::<Vec<_>>(),
    )
    .ok()?;

    // The tree only picks the nearest site. The distance to it is then exact, scaled by width × height.
    let scale_to_hold = |end: Point| {
        let nearest = centres
            [tree.query(&in_sides(end)).nearest_one::<Chebyshev<f64>>().execute().item as usize];
        let side = |distance: u64| 2 * (i128::from(distance) + i128::from(footprint.margin()));
        (side(end.x.abs_diff(nearest.x)) * height).max(side(end.y.abs_diff(nearest.y)) * width)
    };
    let scale = segments
        .iter()
        .filter_map(|segment| segment.ends().map(scale_to_hold).into_iter().min())
        .max()?;
    let side =
        |other: i128| Some(footprint.decimal(i64::try_from((scale + other - 1) / other).ok()?));
    side(height).zip(side(width))
}
