//! A point of each bounded part of the plane that the shapes leave out.
//!
//! Among rectangles, a pocket has a lower left corner where a right edge meets a top edge, and the
//! tick beyond that is in it. Among discs it has a corner where two rims cross, and whether a third disc
//! closes that corner is decided exactly. A point a little way into the pocket then stands for it. In
//! a pocket too narrow for one, the corner does: it is known only to a tick, and counts against an
//! area that it only comes near. So discs may be refused by a hair, and never accepted.

use num_bigint::BigInt;
use rayon::prelude::*;
use segcover_core::{Figure, Point, Rect};

use super::{Union, area, spans::span};
use crate::{cells::Cells, discs::is_within, grown};

/// A crossing of two rims is computed to within this many ticks.
const DOUBT: i64 = 2;
/// A point that stands for a pocket is this many ticks from every disc, and so from every covered edge.
const CLEARANCE: i64 = 3 * DOUBT;

pub(super) struct Pockets<'a> {
    union: &'a Union,
    corners: Cells,
}

impl<'a> Pockets<'a> {
    /// The pockets beside the shapes with these corners.
    pub(super) fn new(union: &'a Union, corners: &[Point]) -> Self {
        let size = union.footprint.reach();
        let found = corners.par_iter().flat_map_iter(|&corner| {
            let own = Rect::at(corner, size);
            union.meeting(own).filter_map(move |other| match union.footprint.radius() {
                Some(_) => between_discs(union, own, other),
                None => between_rectangles(union, own, other),
            })
        });
        Self { union, corners: Cells::new(size, found.collect::<Vec<_>>().into_iter()) }
    }

    /// A place in a pocket inside `figure`, all of whose edges are covered.
    pub(super) fn one_in(&self, figure: Figure<'_>) -> Option<Point> {
        let around =
            Rect::bounding(figure.vertices().iter().copied()).filter(|_| figure.has_area())?;
        let near = self.corners.inside(widened(around));
        let mut corners: Vec<_> = near.map(|(corner, _)| corner).collect();
        corners.sort_unstable_by_key(|corner| (corner.y, corner.x));
        let inside = area::inside(figure, &corners).into_iter().position(|is_inside| is_inside);
        if self.union.footprint.radius().is_none() {
            return inside.map(|index| self.middle(corners[index]));
        }
        inside.map(|index| corners[index]).or_else(|| {
            figure.edges().find_map(|edge| {
                let heights = widened(Rect::spanning(edge.left(), edge.right()));
                let level = &corners[area::at_heights(&corners, heights.low().y, heights.high().y)];
                level
                    .iter()
                    .copied()
                    .find(|&at| span(edge, widened(Rect::spanning(at, at))).is_some())
            })
        })
    }

    /// The middle of the largest square that is free from the corner of a pocket on.
    fn middle(&self, corner: Point) -> Point {
        let ahead = Rect::at(corner.offset(1, 1), self.union.footprint.reach());
        let room = |reach: Rect| (reach.low().x - corner.x).max(reach.low().y - corner.y);
        let side =
            self.union.meeting(ahead).map(room).fold(ahead.width().min(ahead.height()), i64::min);
        corner.offset(side / 2, side / 2)
    }
}

fn widened(area: Rect) -> Rect {
    grown(area, DOUBT)
}

fn between_rectangles(union: &Union, left: Rect, below: Rect) -> Option<Point> {
    let corner = Point::new(left.high().x, below.high().y);
    let is_corner = left.holds(corner.offset(0, 1)) && below.holds(corner.offset(1, 0));
    (is_corner && !union.has_one_around(&[corner, corner.offset(1, 1)])).then_some(corner)
}

/// A point for the crossing of their rims to the left of the way from one centre to the other, if
/// that is the corner of a pocket.
fn between_discs(union: &Union, first: Rect, second: Rect) -> Option<Point> {
    let (from, to, radius) = (first.centre(), second.centre(), first.width() / 2);
    let (dx, dy) = (i128::from(to.x - from.x), i128::from(to.y - from.y));
    let apart = Some(dx * dx + dy * dy).filter(|&squared| squared > 0)?;
    // The chord in 2⁻²⁰ ticks, and the distance of the centres to 60 binary digits.
    let chord = ((4 * i128::from(radius).pow(2) - apart) << 40).checked_isqrt()?;
    let shift = (120 - apart.ilog2()) / 2;
    let distance = (apart << (2 * shift)).isqrt();
    let nearest = |along: i128, across: i128| {
        (((along << 20) + (across << shift) * chord / distance + (1 << 20)) >> 21) as i64
    };
    let crossing = from.offset(nearest(dx, -dy), nearest(dy, dx));
    let holds_well =
        |reach: Rect| radius > DOUBT && is_within(reach.centre(), crossing, radius - DOUBT);
    let mut near = union.meeting(widened(Rect::spanning(crossing, crossing)));
    if union.holding(crossing).any(holds_well)
        || near.any(|third| closes([from, to], third.centre(), radius))
    {
        return None;
    }
    // Between discs that only touch, the pocket widens with the square of the depth.
    let depths = [32 * CLEARANCE, (8 * CLEARANCE * radius).isqrt()];
    let deeper = |depth: i64| {
        let along = |across: i128| ((across << shift) * i128::from(depth) / distance) as i64;
        let inside = crossing.offset(along(-dy), along(dx));
        // The way there is free if it leads away from each other disc.
        let is_behind = |centre: Point| {
            let ahead =
                i128::from(centre.y - crossing.y) * dx - i128::from(centre.x - crossing.x) * dy;
            [from, to].contains(&centre) || ahead < -i128::from(DOUBT) * (dx.abs() + dy.abs())
        };
        let around = union
            .meeting(grown(Rect::spanning(crossing, inside), CLEARANCE))
            .map(|reach| reach.centre());
        let mut close =
            around.filter(|&centre| is_within(centre, crossing, radius + depth + 2 * CLEARANCE));
        close
            .all(|centre| is_behind(centre) && !is_within(centre, inside, radius + CLEARANCE))
            .then_some(inside)
    };
    depths.into_iter().find_map(deeper).or(Some(crossing))
}

/// Whether the disc around `third` holds that crossing inside it. If its rim passes through the crossing
/// from the pocket's side, either the corner is closed, or another pair of discs has it too.
fn closes([from, to]: [Point; 2], third: Point, radius: i64) -> bool {
    let [[dx, dy], [ex, ey]] = [to, third].map(|at| [at.x - from.x, at.y - from.y].map(i128::from));
    let (apart, beyond, left) =
        (dx * dx + dy * dy, ex * (ex - dx) + ey * (ey - dy), dx * ey - dy * ex);
    // It is inside if beyond · √apart < left · √(4r² − apart). Squaring keeps each side's sign.
    let signed_square = |value: i128| BigInt::from(value) * value.abs();
    let (outward, inward) = (
        signed_square(beyond) * apart,
        signed_square(left) * (4 * i128::from(radius).pow(2) - apart),
    );
    outward < inward || outward == inward && left > 0
}
