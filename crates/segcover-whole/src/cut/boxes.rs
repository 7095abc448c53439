//! Pieces for rectangles: the box around what a cell has, split along the rectangles' edges.

use segcover_core::{Point, Rect, Segment};
use segcover_geometry::{clipped, overlap};
use segcover_range::Piece;

use super::{Cut, holder, keep};
use crate::ground::{Cell, Ground, Stencil};

/// The least box on the grain that holds what `cell` has.
pub(crate) fn bounds_of(ground: &Ground, cell: &Cell) -> Rect {
    let (low, high) = (cell.area.low(), cell.area.high());
    let corners = [low, high, Point::new(low.x, high.y), Point::new(high.x, low.y)];
    let inside = corners.into_iter().filter(|&corner| ground.figure_around(cell, corner).is_some());
    let ends = ground.segments(cell).flat_map(|edge| clipped(edge, cell.area));
    let points = ends.flat_map(|end| [end.around.low(), end.around.high()]).chain(inside);
    let exact = Rect::bounding(points).unwrap_or(cell.area);
    let (down, up) =
        (|at: i64| -at.rem_euclid(ground.grain), |at: i64| (-at).rem_euclid(ground.grain));
    let (low, high) = (exact.low(), exact.high());
    Rect::spanning(low.offset(down(low.x), down(low.y)), high.offset(up(high.x), up(high.y)))
}

pub(super) fn cut(ground: &Ground, cell: &Cell, stencils: &[Stencil], made: &mut Vec<Cut>) {
    let bounds = bounds_of(ground, cell);
    let piece = Piece::of_box(bounds);
    let is_flat = bounds.width() == 0 || bounds.height() == 0;
    // Rectangles that only touch the box can still hold edges that run along its sides.
    if !is_flat && is_hollow(ground, cell, bounds) {
        return cut_edge_by_edge(ground, cell, bounds, stencils, made);
    }
    if let holder @ Some(_) = holder(stencils, &piece) {
        return keep(piece, holder, made);
    }
    let stencils = ground.near(stencils, bounds);
    let shared = stencils
        .iter()
        .filter_map(|near| overlap(Rect::at(near.corner, near.reach.size()), bounds));
    let area = |shared: &Rect| i128::from(shared.width() + 1) * i128::from(shared.height() + 1);
    let split = shared.filter_map(|shared| Some((area(&shared), split(bounds, shared)?))).max();
    if let Some((_, halves)) = split {
        let parts = halves.into_iter().filter_map(|half| ground.part(cell, half));
        return parts.for_each(|part| cut(ground, &part, &stencils, made));
    }
    if stencils.is_empty() || !is_hollow(ground, cell, bounds) {
        return keep(piece, None, made);
    }
    cut_edge_by_edge(ground, cell, bounds, &stencils, made);
}

fn cut_edge_by_edge(
    ground: &Ground,
    cell: &Cell,
    bounds: Rect,
    stencils: &[Stencil],
    made: &mut Vec<Cut>,
) {
    for line in ground.segments(cell).map(|edge| line_of(edge, bounds)) {
        match ground.part(cell, line).filter(|_| line != bounds) {
            Some(part) => cut(ground, &part, stencils, made),
            None => keep(Piece::of_box(line), None, made),
        }
    }
}

/// Whether all that `cell` has is several edges along the sides of its `bounds`.
fn is_hollow(ground: &Ground, cell: &Cell, bounds: Rect) -> bool {
    let (low, high) = (bounds.low(), bounds.high());
    let is_on_a_side = |line: Rect| {
        (line.width() == 0 && [low.x, high.x].contains(&line.low().x))
            || (line.height() == 0 && [low.y, high.y].contains(&line.low().y))
    };
    cell.edges.len() > 1
        && ground.segments(cell).all(|edge| is_on_a_side(line_of(edge, bounds)))
        && ground.figure_around(cell, bounds.centre()).is_none()
}

/// The box around the part of `edge` within `bounds`.
fn line_of(edge: Segment, bounds: Rect) -> Rect {
    let [a, b] = clipped(edge, bounds).map(|end| end.around);
    a.including(b.low()).including(b.high())
}

/// `bounds` in two, along a side of `shared` that runs through it.
fn split(bounds: Rect, shared: Rect) -> Option<[Rect; 2]> {
    let (low, high) = (bounds.low(), bounds.high());
    let [xs, ys] = [[shared.low().x, shared.high().x], [shared.low().y, shared.high().y]];
    let upright =
        xs.into_iter().find(|&x| low.x < x && x < high.x).map(|x| [(x, high.y), (x, low.y)]);
    let level =
        || ys.into_iter().find(|&y| low.y < y && y < high.y).map(|y| [(high.x, y), (low.x, y)]);
    let [first, second] = upright.or_else(level)?.map(|(x, y)| Point::new(x, y));
    Some([Rect::spanning(low, first), Rect::spanning(second, high)])
}
