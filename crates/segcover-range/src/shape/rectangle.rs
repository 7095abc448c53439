//! Squares and rectangles.

pub(super) mod boxes;
pub(super) mod maximal;
pub(super) mod ranks;
pub(crate) mod turning;

use segcover_core::{Point, Rect, Size};

#[inline]
pub(super) fn depth(reach: Rect, point: Point) -> i64 {
    let (low, high) = (reach.low(), reach.high());
    (point.x - low.x).min(high.x - point.x).min(point.y - low.y).min(high.y - point.y)
}

/// The corner of the square that has equal room on each side of `area`.
pub(super) fn corner_around(area: Rect, reach: Size) -> Point {
    area.low().offset((area.width() - reach.width()) / 2, (area.height() - reach.height()) / 2)
}

/// The square with `end` on its bottom edge that holds the most open ends.
pub(super) fn best_on_edge<I: Iterator<Item = Point>>(
    end: Point,
    reach: Size,
    open_in: impl Fn(Rect) -> I,
) -> Point {
    let within_reach =
        Rect::spanning(end.offset(-reach.width(), 0), end.offset(reach.width(), reach.height()));
    let mut xs: Vec<_> = open_in(within_reach).map(|end| end.x).collect();
    xs.sort_unstable();
    let mut past = 0;
    let counts = xs.iter().take_while(|&&x| x <= end.x).enumerate().map(|(first, &x)| {
        past += xs[past..].iter().take_while(|&&other| other <= x + reach.width()).count();
        (past - first, x)
    });
    Point::new(counts.max().map_or(end.x, |(_, x)| x), end.y)
}
