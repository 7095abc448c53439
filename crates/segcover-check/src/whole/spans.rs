//! The stretches of an edge that rectangles hold, as exact fractions of the way along it.

use segcover_core::{Point, Rect, Segment};

use super::Union;

/// Its second number is positive. Both are below 2⁶², so cross products fit.
#[derive(Clone, Copy)]
pub(super) struct Fraction(i128, i128);

impl Fraction {
    const START: Self = Self(0, 1);
    const END: Self = Self(1, 1);

    pub(super) fn order(&self, other: &Self) -> std::cmp::Ordering {
        (self.0 * other.1).cmp(&(other.0 * self.1))
    }

    pub(super) fn to_f64(self) -> f64 {
        self.0 as f64 / self.1 as f64
    }

    /// The point so far along `edge`, rounded up.
    pub(super) fn above(self, edge: Segment) -> Point {
        let [from, to] = edge.ends();
        let part = |length: i64| -(-i128::from(length) * self.0).div_euclid(self.1) as i64;
        from.offset(part(to.x - from.x), part(to.y - from.y))
    }

    /// The point so far along `edge`, rounded down.
    pub(super) fn of(self, edge: Segment) -> Point {
        let [from, to] = edge.ends();
        let part = |length: i64| (i128::from(length) * self.0).div_euclid(self.1) as i64;
        from.offset(part(to.x - from.x), part(to.y - from.y))
    }
}

/// Where `edge` enters `area` and where it leaves, if they meet.
pub(super) fn span(edge: Segment, area: Rect) -> Option<[Fraction; 2]> {
    let ([from, to], low, high) = (edge.ends(), area.low(), area.high());
    let (mut enters, mut leaves) = (Fraction::START, Fraction::END);
    for [from, to, low, high] in [[from.x, to.x, low.x, high.x], [from.y, to.y, low.y, high.y]] {
        if from.max(to) < low || from.min(to) > high {
            return None;
        }
        if from != to {
            let [near, far] =
                if from < to { [low - from, high - from] } else { [from - high, from - low] };
            let length = i128::from(from.abs_diff(to));
            enters = std::cmp::max_by(enters, Fraction(near.into(), length), Fraction::order);
            leaves = std::cmp::min_by(leaves, Fraction(far.into(), length), Fraction::order);
        }
    }
    enters.order(&leaves).is_le().then_some([enters, leaves])
}

/// A place in the first gap on `edge`.
pub(super) fn gap(union: &Union<'_>, edge: Segment) -> Option<Point> {
    let mut reached = Fraction::START;
    while reached.order(&Fraction::END).is_lt() {
        let here = reached.of(edge);
        let spans = union.meeting(Rect::spanning(here, here)).filter_map(|reach| span(edge, reach));
        let holding = spans.filter(|[enters, leaves]| {
            enters.order(&reached).is_le() && leaves.order(&reached).is_gt()
        });
        let farthest =
            union.last_needed(holding.map(|[_, leaves]| leaves).collect(), Fraction::order);
        let Some(farthest) = farthest else { return Some(middle_of_gap(union, edge, reached)) };
        reached = farthest;
    }
    None
}

/// Looks at most one shape ahead for the end of the gap.
fn middle_of_gap(union: &Union<'_>, edge: Segment, start: Fraction) -> Point {
    let here = start.of(edge);
    let ahead = union.footprint.reach_of(union.footprint.square_around(here));
    let entries = union.meeting(ahead).filter_map(|reach| Some(span(edge, reach)?[0]));
    let end = entries
        .filter(|enters| enters.order(&start).is_gt())
        .chain(span(edge, ahead).map(|[_, leaves]| leaves))
        .min_by(Fraction::order);
    Rect::spanning(here, end.unwrap_or(start).of(edge)).centre()
}
