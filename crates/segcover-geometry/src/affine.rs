use nalgebra::{Matrix2, Vector2};
use segcover_core::{Point, Segment};

/// An exact map of the plane that takes axis-parallel squares to such squares.
///
/// Coordinates saturate at the ends of `i64`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Affine {
    linear: Matrix2<i128>,
    shift: Vector2<i128>,
}

impl Affine {
    /// Leaves every point where it is.
    pub const IDENTITY: Self = Self::linear(Matrix2::new(1, 0, 0, 1));
    /// Exchanges x and y.
    pub const TRANSPOSE: Self = Self::linear(Matrix2::new(0, 1, 1, 0));
    /// Mirrors in the x-axis.
    pub const FLIP: Self = Self::linear(Matrix2::new(1, 0, 0, -1));

    const fn linear(linear: Matrix2<i128>) -> Self {
        Self { linear, shift: Vector2::new(0, 0) }
    }

    /// Moves every point by `dx` and `dy`.
    pub fn translation(dx: i64, dy: i64) -> Self {
        Self { shift: Vector2::new(dx.into(), dy.into()), ..Self::IDENTITY }
    }

    /// This map, followed by `next`.
    #[must_use]
    pub fn then(self, next: Self) -> Self {
        Self { linear: next.linear * self.linear, shift: next.linear * self.shift + next.shift }
    }

    /// The image of a point.
    #[inline]
    pub fn point(&self, point: Point) -> Point {
        let image =
            self.linear * Vector2::new(i128::from(point.x), i128::from(point.y)) + self.shift;
        let ticks = |value: i128| value.clamp(i64::MIN.into(), i64::MAX.into()) as i64;
        Point::new(ticks(image.x), ticks(image.y))
    }

    /// The image of a segment.
    #[inline]
    pub fn segment(&self, segment: Segment) -> Segment {
        let [first, second] = segment.ends().map(|end| self.point(end));
        Segment::new(first, second)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn maps_compose_in_reading_order() {
        let map = Affine::translation(10, 0).then(Affine::TRANSPOSE).then(Affine::FLIP);
        assert_eq!(map.point(Point::new(1, 2)), Point::new(2, -11));
    }
}
