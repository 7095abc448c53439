use kiddo::{
    ImmutableKdTree,
    dist::{Chebyshev, SquaredEuclidean},
};
use rayon::prelude::*;
use segcover_core::{Decimal, Instance, Point, Segment, SegmentId, SiteId};

use crate::{Fence, Sites, square_index::SquareIndex};

/// The segments that no allowed site covers.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Unreachable {
    open: Vec<SegmentId>,
    covered_by_existing: Vec<SegmentId>,
    size: Option<(Decimal, Decimal)>,
}

impl Unreachable {
    /// Finds them. There are none if squares are placed freely, and there are no zones.
    pub fn new(instance: &Instance) -> Self {
        if let Some(utmost) = (!instance.has_equal_shapes())
            .then(|| segcover_check::Checker::new(instance).utmost())
            .flatten()
        {
            return Self { open: utmost.uncovered().to_vec(), ..Self::default() };
        }
        let (sites, fence) = (Sites::new(instance), Fence::new(instance, instance.footprint()));
        if sites.is_none() && fence.is_none() {
            return Self::default();
        }
        let is_missed = |own: Segment| {
            sites.iter().all(|sites| !sites.can_cover(own))
                && fence.iter().all(|fence| fence.place_for(own).is_none())
        };
        let existing = SquareIndex::new(instance, instance.existing());
        let segment = |id: &SegmentId| instance.segments()[id.index()];
        let (covered_by_existing, open): (Vec<_>, Vec<_>) = (0..instance.segments().len())
            .into_par_iter()
            .map(SegmentId::new)
            .filter(|id| is_missed(segment(id)))
            .partition(|id| existing.covers(segment(id)));
        let size = size_to_reach(instance, &open.iter().map(segment).collect::<Vec<_>>());
        Self { open, covered_by_existing, size }
    }

    /// How many sites and existing devices reach each of these segments, or the worst part of it, if that is fewer
    /// than it needs. It is empty for equal shapes of which one is enough.
    pub fn devices_for(instance: &Instance, segments: &[SegmentId]) -> Vec<usize> {
        segcover_check::Checker::new(instance).most_devices(segments)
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
    /// all of [`Self::segments`]; for discs, the diameter. Unknown if conflicts are forbidden, since larger squares have more.
    pub fn sufficient_size(&self) -> Option<(Decimal, Decimal)> {
        self.size
    }
}

fn size_to_reach(instance: &Instance, segments: &[Segment]) -> Option<(Decimal, Decimal)> {
    if segments.is_empty() || instance.is_conflict_free() {
        return None;
    }
    let allowed =
        instance.sites()?.iter().enumerate().filter(|own| instance.allows_site(SiteId::new(own.0)));
    let mut centres: Vec<_> = allowed.map(|own| *own.1).collect();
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
        if footprint.radius().is_some() {
            let found = tree.query(&in_sides(end)).nearest_one::<SquaredEuclidean<f64>>().execute();
            let site = centres[found.item as usize];
            let squared = i128::from(end.x - site.x).pow(2) + i128::from(end.y - site.y).pow(2);
            let distance = (squared - 1).max(0).isqrt() + 1;
            return 2 * (distance + i128::from(footprint.margin())) * width;
        }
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
