//! Pieces for discs: the convex hull of what a cell has, split so that each part has one nearest centre.
//!
//! Discs of one size cover a figure exactly when each holds the part that is nearest to it.

use segcover_core::{Point, Rect};
use segcover_geometry::clipped;
use segcover_range::Piece;

use super::{Cut, holder, keep};
use crate::ground::{Cell, Ground, Stencil};

/// The ticks that a disc keeps between its rim and a piece whose corners were rounded. That is enough
/// for the rounding here, and for the doubt with which the checker judges areas.
pub(crate) const ROOM: u8 = 16;
/// A cell with more discs near it is quartered first, since each is compared with each.
const MOST_STENCILS: usize = 12;
/// Unless it is smaller than this share of a disc.
const FINEST_DIVISOR: i64 = 256;

/// From the lower left corner of the cell.
type Spot = [f64; 2];

pub(super) fn cut(ground: &Ground, cell: &Cell, stencils: &[Stencil], made: &mut Vec<Cut>) {
    let (low, size) = (cell.area.low(), ground.reach.size());
    let spot = |point: Point| [(point.x - low.x) as f64, (point.y - low.y) as f64];
    let ends = ground.segments(cell).map(|edge| clipped(edge, cell.area));
    let edges: Vec<_> = ends
        .map(|ends| {
            ends.map(|end| [0, 1].map(|axis| spot(end.around.low())[axis] + end.rest[axis]))
        })
        .collect();
    let [width, height] = spot(cell.area.high());
    let outline = vec![[0.0, 0.0], [width, 0.0], [width, height], [0.0, height]];
    let Some(whole) = piece(ground, cell, &outline, &edges) else { return };
    let (found, stencils) = (holder(stencils, &whole), ground.near(stencils, whole.bounds()));
    if found.is_some() || stencils.len() < 2 {
        return keep(whole, found, made);
    }
    if stencils.len() > MOST_STENCILS && cell.area.width() > size.width() / FINEST_DIVISOR + 2 {
        let (middle, high) = (cell.area.centre(), cell.area.high());
        let corners = [low, high, Point::new(low.x, high.y), Point::new(high.x, low.y)];
        let parts =
            corners.into_iter().filter_map(|at| ground.part(cell, Rect::spanning(at, middle)));
        return parts.for_each(|part| cut(ground, &part, &stencils, made));
    }
    let centres: Vec<_> =
        stencils.iter().map(|near| spot(Rect::at(near.corner, size).centre())).collect();
    for &own in &centres {
        let (mut outline, mut edges) = (outline.clone(), edges.clone());
        for &other in centres.iter().filter(|&&other| other != own) {
            let [dx, dy] = [other[0] - own[0], other[1] - own[1]];
            let length = dx.hypot(dy);
            let beyond =
                |[x, y]: Spot| ((x - own[0]) * dx + (y - own[1]) * dy) / length - length / 2.0;
            let sides = outline.iter().zip(outline.iter().cycle().skip(1));
            outline = sides.filter_map(|(&a, &b)| before([a, b], beyond)).flatten().collect();
            outline.dedup();
            // An edge that passes within a tick of a corner stands in for it, if that is misjudged.
            edges =
                edges.into_iter().filter_map(|edge| before(edge, |at| beyond(at) - 1.0)).collect();
            if outline.is_empty() && edges.is_empty() {
                break;
            }
        }
        if let Some(part) = piece(ground, cell, &outline, &edges) {
            let found = holder(&stencils, &part);
            keep(part, found, made);
        }
    }
}

/// The part of an edge on which the linear function `beyond` is at most 0.
fn before([a, b]: [Spot; 2], beyond: impl Fn(Spot) -> f64) -> Option<[Spot; 2]> {
    let (first, second) = (beyond(a), beyond(b));
    let crossing = || [0, 1].map(|axis| a[axis] + (b[axis] - a[axis]) * first / (first - second));
    match (first <= 0.0, second <= 0.0) {
        (true, true) => Some([a, b]),
        (true, false) => Some([a, crossing()]),
        (false, true) => Some([crossing(), b]),
        (false, false) => None,
    }
}

/// The hull of these edges, and of those corners of a convex `outline` that are inside an area.
fn piece(ground: &Ground, cell: &Cell, outline: &[Spot], edges: &[[Spot; 2]]) -> Option<Piece> {
    let point = |&[x, y]: &Spot| cell.area.low().offset((x + 0.5) as i64, (y + 0.5) as i64);
    let inside =
        outline.iter().map(point).filter(|&corner| ground.figure_around(cell, corner).is_some());
    let is_exact = cell.inside.is_none()
        && ground.areas_in(cell).next().is_none()
        && edges.as_flattened().as_flattened().iter().all(|&value| value == value as i64 as f64);
    let corners = edges.as_flattened().iter().map(point).chain(inside);
    Piece::around(corners.collect(), if is_exact { 0 } else { ROOM })
}
