//! The maximal sets of ends that a shape holds while its centre moves along a border.
//!
//! A place on a chain is the number of a side plus the share of the way along that. Shapes are a little too large,
//! so every set that is held from any real place of the chain is part of one that is found.

use segcover_core::{Point, Rect};

use super::{Fence, border::Side};
use crate::PointIndex;

/// In ticks, and as a share of the length of an edge, whose far places have lost digits.
const GROWTH: f64 = 0.03;
const RELATIVE_GROWTH: f64 = 1e-15;

/// A corner for each set. It is `Err` if no allowed centre on the grid holds all of its set.
pub(super) fn along(
    fence: &Fence,
    chain: &[Side],
    index: &PointIndex,
) -> Vec<Result<Point, Point>> {
    let bounds = bounds_of(chain);
    let around =
        Rect::at(fence.corner(bounds.high()), index.size()).including(fence.corner(bounds.low()));
    let mut ends: Vec<_> = index.inside(around).map(|own| own.0).collect();
    ends.dedup();
    let mut spans = Vec::new();
    find_spans(fence, chain, 0, &ends, (0..ends.len()).collect(), &mut spans);
    spans.sort_by_key(|span| span.0);
    spans.dedup_by(|later, kept| {
        let meets = later.0 == kept.0 && later.1[0] <= kept.1[1];
        kept.1[1] = if meets { later.1[1] } else { kept.1[1] };
        meets
    });
    let mut events: Vec<_> =
        spans.iter().flat_map(|&(_, [from, to])| [(from, false), (to, true)]).collect();
    events.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));

    // A ragged border goes in and out of the same sets again and again.
    let mut peaks = Vec::<([f64; 2], Vec<usize>)>::new();
    for pair in events.windows(2).filter(|pair| !pair[0].1 && pair[1].1) {
        let range = [pair[0].0, pair[1].0];
        let held: Vec<_> = spans
            .iter()
            .filter(|own| own.1[0] <= range[0] && range[1] <= own.1[1])
            .map(|own| own.0)
            .collect();
        let is_within = |some: &[usize], all: &[usize]| {
            some.len() <= all.len() && some.iter().all(|own| all.binary_search(own).is_ok())
        };
        if peaks.last().is_none_or(|last| !is_within(&held, &last.1)) {
            peaks.pop_if(|last| is_within(&last.1, &held));
            peaks.push((range, held));
        }
    }
    let locate = |place: f64| {
        let number = (place as usize).min(chain.len() - 1);
        (chain[number], place - number as f64)
    };
    let corner = |([from, to], held): ([f64; 2], Vec<usize>)| {
        let holds_all = |corner| held.iter().all(|&end| fence.shape.holds(corner, ends[end]));
        let tried @ [(side, share), ..] = [from.midpoint(to), from, to].map(locate);
        let found =
            tried.into_iter().find_map(|(side, share)| fence.beside(side, share, holds_all));
        found.ok_or_else(|| fence.corner(side.point(share)))
    };
    peaks.into_iter().map(corner).collect()
}

fn bounds_of(sides: &[Side]) -> Rect {
    sides.iter().fold(sides[0].bounds(), |all, side| all.including(side.point(1.0))).grown(1)
}

/// Adds the places from which each of the `unsure` ends is held, in order. The sides begin with number `first`.
fn find_spans(
    fence: &Fence,
    sides: &[Side],
    first: usize,
    ends: &[Point],
    mut unsure: Vec<usize>,
    spans: &mut Vec<(usize, [f64; 2])>,
) {
    if let [side] = sides {
        let found =
            unsure.into_iter().filter_map(|end| Some((end, span(fence, *side, ends[end])?)));
        return spans
            .extend(found.map(|(end, shares)| (end, shares.map(|share| first as f64 + share))));
    }
    let (bounds, holds) =
        (bounds_of(sides), |centre, end: usize| fence.shape.holds(fence.corner(centre), ends[end]));
    unsure.retain(|&end| holds(bounds.nearest(ends[end]), end));
    let sure = unsure
        .extract_if(.., |&mut end| bounds.corners().into_iter().all(|centre| holds(centre, end)));
    spans.extend(sure.map(|end| (end, [first as f64, (first + sides.len()) as f64])));
    if !unsure.is_empty() {
        let (near, far) = sides.split_at(sides.len() / 2);
        find_spans(fence, near, first, ends, unsure.clone(), spans);
        find_spans(fence, far, first + near.len(), ends, unsure, spans);
    }
}

/// The shares of the way along `side` between which a shape holds `end`.
fn span(fence: &Fence, side: Side, end: Point) -> Option<[f64; 2]> {
    let ([from, to], size, way) = (side.edge.ends(), fence.shape.size(), side.way());
    let (length, seen) = (from.distance_to(to), [(end.x - from.x) as f64, (end.y - from.y) as f64]);
    let (growth, mut range) = (GROWTH + RELATIVE_GROWTH * length, side.shares);
    let mut narrow =
        |one: f64, other: f64| range = [range[0].max(one.min(other)), range[1].min(one.max(other))];
    if fence.footprint.radius().is_some() {
        let radius = (size.width() / 2) as f64 + growth;
        let aside = if length > 0.0 {
            side.edge.side_of(end) as f64 / length
        } else {
            from.distance_to(end)
        };
        let half = (aside.abs() <= radius).then(|| ((radius - aside) * (radius + aside)).sqrt())?;
        let middle = (seen[0] * way[0] + seen[1] * way[1]) / length;
        (length > 0.0).then(|| narrow((middle - half) / length, (middle + half) / length));
    } else {
        for (axis, extent) in [size.width(), size.height()].into_iter().enumerate() {
            let [low, high] = [
                seen[axis] + (extent / 2 - extent) as f64 - growth,
                seen[axis] + (extent / 2) as f64 + growth,
            ];
            if way[axis] != 0.0 {
                narrow(low / way[axis], high / way[axis]);
            } else if low > 0.0 || high < 0.0 {
                return None;
            }
        }
    }
    let ([start, stop], whole) = (side.shares, side.shares[1] - side.shares[0]);
    (range[0] <= range[1])
        .then(|| if start < stop { range.map(|own| (own - start) / whole) } else { [0.0, 1.0] })
}
