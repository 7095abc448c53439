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
use crate::{cells::Cells, discs::is_within};

/// A crossing of two rims is computed to within this many ticks.
const DOUBT: i64 = 2;
/// A point that stands for a pocket is this many ticks from every disc, and so from every covered edge.
const CLEARANCE: i64 = 3 * DOUBT;

pub(super) struct Pockets<'a> {
    union: Union<'a>,
    corners: Cells,
}

impl<'a> Pockets<'a> {
    pub(super) fn new(union: Union<'a>) -> Self {
        let (size, union_ref) = (union.footprint.reach(), &union);
        let found = union.reaches.reaches().par_iter().flat_map_iter(|&own| {
            union_ref.meeting(own).filter_map(move |other| match union.footprint.radius() {
                Some(_) => between_discs(union_ref, own, other),
                None => between_rectangles(union_ref, own, other),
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
        let side = self
            .union
            .meeting(ahead)
            .map(room)
            .filter(|&room| room > 0)
            .fold(ahead.width().min(ahead.height()), i64::min);
        corner.offset(side / 2, side / 2)
    }
}

fn widened(area: Rect) -> Rect {
    Rect::grown(area, DOUBT)
}

fn between_rectangles(union: &Union<'_>, left: Rect, below: Rect) -> Option<Point> {
    let corner = Point::new(left.high().x, below.high().y);
    let is_corner = left.holds(corner.offset(0, 1)) && below.holds(corner.offset(1, 0));
    (is_corner && !union.has_enough_around(&[corner, corner.offset(1, 1)])).then_some(corner)
}

/// A point for the crossing of their rims to the left of the way from one centre to the other, if
/// that is the corner of a pocket.
fn between_discs(union: &Union<'_>, first: Rect, second: Rect) -> Option<Point> {
    let pair = Pair::new(first, second)?;
    let ([dx, dy], distance) = (pair.way, (pair.apart as f64).sqrt());
    let (crossing, radius) = (pair.crossing(), |reach: Rect| reach.width() / 2);
    let holds_well = |reach: Rect| {
        radius(reach) > DOUBT && is_within(reach.centre(), crossing, radius(reach) - DOUBT)
    };
    if union.holding(crossing).filter(|&own| holds_well(own)).nth(union.need - 1).is_some() {
        return None;
    }
    let closes = |third: Rect| {
        holds_well(third)
            || is_within(third.centre(), crossing, radius(third) + DOUBT)
                && pair.is_closed_by(third)
    };
    let near = union.meeting(widened(Rect::spanning(crossing, crossing)));
    if near.filter(|&third| closes(third)).nth(union.need - 1).is_some() {
        return None;
    }
    // Between discs that only touch, the pocket widens with the square of the depth.
    let depths = [32 * CLEARANCE, (8 * CLEARANCE * radius(first).max(radius(second))).isqrt()];
    let deeper = |depth: i64| {
        let along = |across: i128| (across as f64 * depth as f64 / distance) as i64;
        let inside = crossing.offset(along(-dy), along(dx));
        // The way there is free if it leads away from each disc that is not counted.
        let is_behind = |centre: Point| {
            let ahead =
                i128::from(centre.y - crossing.y) * dx - i128::from(centre.x - crossing.x) * dy;
            ahead < -i128::from(DOUBT) * (dx.abs() + dy.abs())
        };
        let around = union.meeting(Rect::grown(Rect::spanning(crossing, inside), CLEARANCE));
        let mut close = around.filter(|&own| {
            is_within(own.centre(), crossing, radius(own) + depth + 2 * CLEARANCE) && !closes(own)
        });
        close
            .all(|own| {
                ([first, second].contains(&own) || is_behind(own.centre()))
                    && !is_within(own.centre(), inside, radius(own) + CLEARANCE)
            })
            .then_some(inside)
    };
    depths.into_iter().find_map(deeper).or(Some(crossing))
}

/// Two rims that cross, or touch from outside. With d the way from one centre to the other and n that turned
/// left, the crossing is at (`along` · d + √(`outer` · `inner`) · n) / 2 `apart` from the first.
struct Pair {
    from: Point,
    radius: i128,
    way: [i128; 2],
    apart: i128,
    along: i128,
    outer: i128,
    inner: i128,
}

impl Pair {
    fn new(first: Rect, second: Rect) -> Option<Self> {
        let (from, to) = (first.centre(), second.centre());
        let [radius, other] = [first, second].map(|own| i128::from(own.width() / 2));
        let way @ [dx, dy] = [to.x - from.x, to.y - from.y].map(i128::from);
        let apart = dx * dx + dy * dy;
        let (outer, inner) = ((radius + other).pow(2) - apart, apart - (radius - other).pow(2));
        let along = apart + radius * radius - other * other;
        (outer >= 0 && inner > 0).then_some(Self { from, radius, way, apart, along, outer, inner })
    }

    /// Each term is within the radius, and is a few roundings from exact factors. So it is off by less than a tick.
    fn crossing(&self) -> Point {
        let ([dx, dy], along) = (self.way.map(|own| own as f64), self.along as f64);
        let across = (self.outer as f64 * self.inner as f64).sqrt();
        let nearest = |sum: f64| (sum / (2.0 * self.apart as f64)).round() as i64;
        self.from.offset(nearest(along * dx - across * dy), nearest(along * dy + across * dx))
    }

    /// Whether `third` holds the crossing inside it, or has it on its rim and lies on the pocket's side. Then either the
    /// corner is closed, or another pair of discs has it too.
    fn is_closed_by(&self, third: Rect) -> bool {
        let ([dx, dy], centre) = (self.way, third.centre());
        let [ex, ey] = [centre.x - self.from.x, centre.y - self.from.y].map(i128::from);
        let excess = self.radius.pow(2) + ex * ex + ey * ey - i128::from(third.width() / 2).pow(2);
        let beyond =
            BigInt::from(self.apart) * excess - BigInt::from(self.along) * (dx * ex + dy * ey);
        let (left, squared) =
            (BigInt::from(dx * ey - dy * ex), BigInt::from(self.outer) * self.inner);
        // It is inside if beyond < left · √squared. Squaring keeps each side's sign.
        let signed_square = |value: &BigInt| value * BigInt::from(value.magnitude().clone());
        let (outward, inward) = (signed_square(&beyond), signed_square(&left) * &squared);
        outward < inward || outward == inward && signed_square(&left) * 4 > squared
    }
}
