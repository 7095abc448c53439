//! The stretches of an edge that discs hold. Their ends are irrational, and are compared exactly.

use num_bigint::{BigInt, Sign};
use segcover_core::{Point, Rect, Segment};

use super::Union;

/// From `middle` − √`half_squared` to `middle` + √`half_squared`, where the edge runs from 0 to the
/// square of its length.
struct Chord {
    middle: BigInt,
    half_squared: BigInt,
}

impl Chord {
    fn point(at: impl Into<BigInt>) -> Self {
        Self { middle: at.into(), half_squared: BigInt::ZERO }
    }

    fn new(edge: Segment, reach: Rect) -> Option<Self> {
        let ([from, _], [dx, dy], centre) = (edge.ends(), direction(edge), reach.centre());
        let (x, y) = (i128::from(centre.x - from.x), i128::from(centre.y - from.y));
        let radius = i128::from(reach.width() / 2);
        let half_squared = BigInt::from(dx * dx + dy * dy) * (radius * radius)
            - BigInt::from(x * dy - y * dx).pow(2);
        (half_squared.sign() != Sign::Minus)
            .then(|| Self { middle: (x * dx + y * dy).into(), half_squared })
    }

    /// Whether it starts no later than `other` ends: the distance of their middles ≤ √a + √b.
    fn starts_by_the_end_of(&self, other: &Self) -> bool {
        let (apart, a, b) = (&self.middle - &other.middle, &self.half_squared, &other.half_squared);
        let excess = apart.pow(2) - a - b;
        apart <= BigInt::ZERO || excess <= BigInt::ZERO || excess.pow(2) <= 4 * a * b
    }

    /// Whether it ends later than `other`: their distance + √a > √b.
    fn ends_after(&self, other: &Self) -> bool {
        let (ahead, a, b) = (&self.middle - &other.middle, &self.half_squared, &other.half_squared);
        // Compares |ahead| + √inner with √outer, by squaring twice.
        let compare = |inner: &BigInt, outer: &BigInt| {
            let rest = outer - inner - ahead.pow(2);
            match rest.sign() {
                Sign::Minus => std::cmp::Ordering::Greater,
                _ => (ahead.pow(2) * inner * 4_u8).cmp(&rest.pow(2)),
            }
        };
        if ahead.sign() == Sign::Minus { compare(b, a).is_lt() } else { compare(a, b).is_gt() }
    }

    /// Within two ticks of its end.
    fn end_on(&self, edge: Segment) -> Point {
        let (end, [dx, dy]) = (&self.middle + self.half_squared.sqrt(), direction(edge));
        let part = |length: i128| i64::try_from(&end * length / (dx * dx + dy * dy)).unwrap_or(0);
        edge.ends()[0].offset(part(dx), part(dy))
    }
}

fn direction(edge: Segment) -> [i128; 2] {
    let [from, to] = edge.ends();
    [to.x - from.x, to.y - from.y].map(i128::from)
}

/// The start of the first gap on `edge`, which has some length.
pub(super) fn gap(union: &Union<'_>, edge: Segment) -> Option<Point> {
    let [dx, dy] = direction(edge);
    let (mut reached, end) = (Chord::point(0), Chord::point(dx * dx + dy * dy));
    while end.ends_after(&reached) {
        let here = reached.end_on(edge);
        let near = union.meeting(Rect::spanning(here.offset(-3, -3), here.offset(3, 3)));
        let holding = near
            .filter_map(|reach| Chord::new(edge, reach))
            .filter(|chord| chord.starts_by_the_end_of(&reached) && chord.ends_after(&reached));
        let farthest =
            union.last_needed(holding.collect(), |a, b| a.ends_after(b).cmp(&b.ends_after(a)));
        let Some(farthest) = farthest else { return Some(here) };
        reached = farthest;
    }
    None
}
