//! The rows of whole figures, for some shapes: the places that have fewer of them than the places around.
//!
//! Those lie along an edge, between the end of one shape and the start of the next, or inside an area, at a
//! corner where two rims cross. Shapes that all but touch are taken to touch, so the checker has the last word.

use rayon::prelude::*;
use segcover_core::{Figure, Instance, Point, Rect, Segment, SegmentId};
use segcover_geometry::{Interior, grown};
use segcover_range::Mixed;
use segcover_table::raw::{Lists, Sieve, Want};

use super::holding;

/// Ticks that are put down to rounding, and the same as a share of a length.
const TOLERANCE: f64 = 0.01;
const RELATIVE_TOLERANCE: f64 = 1e-15;
/// A corner is tested against an area so many ticks into the space beyond it.
const DEPTH: f64 = 4.0;
/// A share of an edge is exact to so many binary digits.
const SHARE_DIGITS: u32 = 52;
/// A long edge looks for its shapes in so many pieces at most.
const MOST_PIECES: i64 = 1 << 16;
/// Edges and shapes are handed to threads so many at a time.
const BATCH: usize = 256;

struct Rows<'a> {
    instance: &'a Instance,
    reaches: &'a Mixed,
    /// The reaches from this position on exist.
    new: usize,
    sieve: Sieve<Want>,
}

pub(super) fn of(
    instance: &Instance,
    figures: Vec<(SegmentId, Figure<'_>)>,
    reaches: &Mixed,
    new: usize,
) -> (Vec<Want>, Lists) {
    let rows = || Rows { instance, reaches, new, sieve: Sieve::default() };
    let edges: Vec<_> =
        figures.iter().flat_map(|&(id, own)| own.edges().map(move |edge| (id, edge))).collect();
    let on_edges = edges.par_chunks(BATCH).map(|batch| {
        let mut rows = rows();
        batch.iter().for_each(|&(id, edge)| rows.along(id, edge));
        rows.sieve
    });
    let areas = figures.par_iter().filter_map(|&(id, own)| Some((id, Interior::new(own)?)));
    let inside = areas.flat_map(|(id, area)| {
        let batch = |shapes: &[(Rect, u32)]| {
            let mut rows = rows();
            shapes.iter().for_each(|own| rows.around(id, &area, own.0));
            rows.sieve
        };
        reaches
            .meeting(area.bounds())
            .collect::<Vec<_>>()
            .par_chunks(BATCH)
            .map(batch)
            .collect::<Vec<_>>()
    });
    Sieve::join(on_edges.chain(inside).collect::<Vec<_>>())
}

impl Rows<'_> {
    fn add(&mut self, segment: SegmentId, place: Point, found: &[u32]) {
        let Some((need, columns)) = Want::lack(self.instance.need(segment), found, self.new) else {
            return;
        };
        self.sieve.push(Want { segment, place: [place.x, place.y], need }, columns, Want::outdoes);
    }

    fn along(&mut self, id: SegmentId, edge: Segment) {
        let ([from, to], mut found) = (edge.ends(), Vec::new());
        if from == to {
            holding(self.reaches, edge, &mut found);
            return self.add(id, from, &found);
        }
        let ticks = from.x.abs_diff(to.x).max(from.y.abs_diff(to.y)) as i64;
        let pieces = (ticks / self.instance.footprint().reach().width() + 1).min(MOST_PIECES);
        let cut = |piece: i64| point_on(edge, piece as f64 / pieces as f64);
        let mut near: Vec<_> = (0..pieces)
            .flat_map(|piece| {
                self.reaches.meeting(grown(Rect::spanning(cut(piece), cut(piece + 1)), 1))
            })
            .collect();
        near.sort_unstable_by_key(|own| own.1);
        near.dedup();
        let spans = near
            .into_iter()
            .filter_map(|(reach, at)| Some((span(edge, reach, self.reaches.is_round())?, at)));
        let mut events: Vec<_> =
            spans.flat_map(|([from, to], at)| [(from, false, at), (to, true, at)]).collect();
        events.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let mut last = (0.0, true);
        for (share, is_end, at) in events.into_iter().chain([(1.0, false, u32::MAX)]) {
            if last.0 < share && (last.1 || last.0 == 0.0) && (!is_end || share == 1.0) {
                self.add(id, point_on(edge, last.0.midpoint(share)), &found);
            }
            match found.binary_search(&at) {
                Ok(place) => _ = found.remove(place),
                Err(place) => found.insert(place, at),
            }
            last = (share, is_end);
        }
    }

    /// The corners on the rim of `own`, in their order along it.
    fn around(&mut self, id: SegmentId, area: &Interior, own: Rect) {
        let mut near: Vec<_> = self.reaches.meeting(own).collect();
        near.sort_unstable_by_key(|other| other.1);
        let corner = if self.reaches.is_round() { between_discs } else { between_rectangles };
        let mut corners: Vec<_> =
            near.iter().filter_map(|other| corner(own, other.0, area, &near)).collect();
        corners.sort_by_cached_key(|(place, _)| {
            let [x, y] = offset(own.centre(), *place);
            if y < 0.0 { (0, x as i64, y as i64) } else { (1, -x as i64, y as i64) }
        });
        corners.into_iter().for_each(|(place, found)| self.add(id, place, &found));
    }
}

fn offset(from: Point, to: Point) -> [f64; 2] {
    [(to.x - from.x) as f64, (to.y - from.y) as f64]
}

/// A point of the edge, rounded down as a mark must be.
fn point_on(edge: Segment, share: f64) -> Point {
    let ([from, to], steps) = (edge.ends(), (share * (1_u64 << SHARE_DIGITS) as f64) as i128);
    let part = |length: i64| ((i128::from(length) * steps) >> SHARE_DIGITS) as i64;
    from.offset(part(to.x - from.x), part(to.y - from.y))
}

/// The shares of the way along `edge` at which it enters a reach and leaves it.
fn span(edge: Segment, reach: Rect, is_round: bool) -> Option<[f64; 2]> {
    let ([from, to], mut ends) = (edge.ends(), [f64::MIN, f64::MAX]);
    let way @ [dx, dy] = offset(from, to);
    let length = (dx * dx + dy * dy).sqrt();
    if is_round {
        let ([x, y], radius) = (offset(from, reach.centre()), (reach.width() / 2) as f64);
        let (middle, aside) = ((x * dx + y * dy) / length, (x * dy - y * dx).abs() / length);
        let half = (aside < radius).then(|| ((radius - aside) * (radius + aside)).sqrt())?;
        ends = [middle - half, middle + half].map(|own| own / length);
    }
    let (low, high) = (offset(from, reach.low()), offset(from, reach.high()));
    for axis in (0..2).filter(|_| !is_round) {
        if way[axis] != 0.0 {
            let [one, other] = [low[axis], high[axis]].map(|own| own / way[axis]);
            ends = [ends[0].max(one.min(other)), ends[1].min(one.max(other))];
        } else if low[axis] > 0.0 || high[axis] < 0.0 {
            return None;
        }
    }
    let slack = TOLERANCE / length + RELATIVE_TOLERANCE;
    Some([(ends[0] - slack).max(0.0), (ends[1] + slack).min(1.0)]).filter(|own| own[0] < own[1])
}

/// A place in `area` just beyond a corner, with those of the shapes `near` that hold it.
type Corner = Option<(Point, Vec<u32>)>;

/// Where the right edge of one meets the top edge of the other.
fn between_rectangles(left: Rect, below: Rect, area: &Interior, near: &[(Rect, u32)]) -> Corner {
    let corner = Point::new(left.high().x, below.high().y);
    let (place, is_corner) =
        (corner.offset(1, 1), left.holds(corner.offset(0, 1)) && below.holds(corner.offset(1, 0)));
    let holders =
        near.iter().filter(|own| own.0.holds(corner) && own.0.holds(place)).map(|own| own.1);
    (is_corner && area.holds(place)).then(|| (place, holders.collect()))
}

/// Where their rims cross, to the left of the way from one centre to the other.
fn between_discs(first: Rect, second: Rect, area: &Interior, near: &[(Rect, u32)]) -> Corner {
    let (from, to) = (first.centre(), second.centre());
    let [one, other] = [first, second].map(|own| i128::from(own.width() / 2));
    let apart = i128::from(to.x - from.x).pow(2) + i128::from(to.y - from.y).pow(2);
    let (outer, inner) = ((one + other).pow(2) - apart, apart - (one - other).pow(2));
    let across = (outer >= 0 && inner > 0).then(|| (outer as f64 * inner as f64).sqrt())?;
    let ([dx, dy], along, apart) =
        (offset(from, to), (apart + one * one - other * other) as f64, apart as f64);
    let [x, y] =
        [along * dx - across * dy, along * dy + across * dx].map(|own| own / (2.0 * apart));
    let step = DEPTH / apart.sqrt();
    let place = from.offset((x - step * dy).round() as i64, (y + step * dx).round() as i64);
    // A rim that passes through the corner counts if its disc lies beyond it.
    let holds = |own: &&(Rect, u32)| {
        let [east, north] = offset(from, own.0.centre());
        let depth = (own.0.width() / 2) as f64 - ((east - x).powi(2) + (north - y).powi(2)).sqrt();
        depth > TOLERANCE
            || depth > -TOLERANCE && ((north - y) * dx - (east - x) * dy) * step > TOLERANCE
    };
    area.holds(place).then(|| (place, near.iter().filter(holds).map(|own| own.1).collect()))
}
