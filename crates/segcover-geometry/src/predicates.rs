use segcover_core::{Point, Rect, Segment, Size};

/// Whether one box of size `reach` can hold both points.
#[inline]
pub fn within_reach(a: Point, b: Point, reach: Size) -> bool {
    a.x.abs_diff(b.x) <= reach.width() as u64 && a.y.abs_diff(b.y) <= reach.height() as u64
}

/// Whether no box of size `reach` covers both segments.
pub fn independent(a: Segment, b: Segment, reach: Size) -> bool {
    a.ends().into_iter().all(|p| b.ends().into_iter().all(|q| !within_reach(p, q, reach)))
}

/// Where the lower left corner of a box of size `reach` must lie for it to hold `point`.
#[inline]
pub fn corners_holding(point: Point, reach: Size) -> Rect {
    Rect::at(point.offset(-reach.width(), -reach.height()), reach)
}

/// The number of the half-open horizontal strip, as high as `size`, in which `point` lies.
#[inline]
pub fn strip_of(point: Point, size: Size) -> i64 {
    point.y.div_euclid(size.height())
}

/// The column and the strip of the half-open cell of the given size in which `point` lies.
#[inline]
pub fn cell_of(point: Point, size: Size) -> (i64, i64) {
    (point.x.div_euclid(size.width()), strip_of(point, size))
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEN: Size = Size::new(10, 10).unwrap();

    #[test]
    fn segments_exactly_one_side_apart_are_not_independent() {
        let at = |x| Segment::new(Point::new(x, 0), Point::new(x + 100, 0));
        assert!(!independent(at(0), at(110), TEN));
        assert!(independent(at(0), at(111), TEN));
        assert!(independent(at(0), at(50), TEN), "overlapping middles do not count");
    }

    #[test]
    fn cells_are_half_open_on_both_sides_of_zero() {
        assert_eq!(cell_of(Point::new(-1, 10), TEN), (-1, 1));
        assert_eq!(cell_of(Point::new(-10, 9), TEN), (-1, 0));
    }
}
