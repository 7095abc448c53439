/// A point, in ticks. Points order by `x`, then by `y`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Point {
    /// Ticks to the right of the origin.
    pub x: i64,
    /// Ticks above the origin.
    pub y: i64,
}

impl Point {
    /// The point (`x`, `y`).
    #[inline]
    pub const fn new(x: i64, y: i64) -> Self {
        Self { x, y }
    }

    /// This point, moved by `dx` and `dy`. The result saturates.
    #[inline]
    #[must_use]
    pub const fn offset(self, dx: i64, dy: i64) -> Self {
        Self::new(self.x.saturating_add(dx), self.y.saturating_add(dy))
    }

    /// The straight distance in ticks. It is rounded, so it decides no cover.
    #[doc(hidden)]
    #[inline]
    pub fn distance_to(self, other: Self) -> f64 {
        ((other.x - self.x) as f64).hypot((other.y - self.y) as f64)
    }
}

/// A positive width and height, in ticks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Size {
    width: i64,
    height: i64,
}

impl Size {
    /// The given size, or `None` unless both lengths are positive.
    pub const fn new(width: i64, height: i64) -> Option<Self> {
        if width > 0 && height > 0 { Some(Self { width, height }) } else { None }
    }

    /// The extent along x.
    #[inline]
    pub const fn width(self) -> i64 {
        self.width
    }

    /// The extent along y.
    #[inline]
    pub const fn height(self) -> i64 {
        self.height
    }

    /// Width and height exchanged.
    #[must_use]
    pub const fn transposed(self) -> Self {
        Self { width: self.height, height: self.width }
    }
}

/// One of the two ends of a segment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum End {
    /// The end that was given first.
    First,
    /// The end that was given second.
    Second,
}

/// A segment. Only its ends matter for covering, and they may coincide.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Segment([Point; 2]);

impl Segment {
    /// The segment between two points.
    #[inline]
    pub const fn new(first: Point, second: Point) -> Self {
        Self([first, second])
    }

    /// A segment of length zero: a point to cover.
    pub const fn point(point: Point) -> Self {
        Self([point, point])
    }

    /// Both ends, in the order given.
    #[inline]
    pub const fn ends(self) -> [Point; 2] {
        self.0
    }

    /// One end.
    #[inline]
    pub const fn end(self, end: End) -> Point {
        self.0[end as usize]
    }

    /// The paper's `l(s)`: the left end, or the top of a vertical segment.
    #[inline]
    pub fn left(self) -> Point {
        self.0[usize::from(!self.runs_rightwards())]
    }

    /// The paper's `r(s)`: the right end, or the bottom of a vertical segment.
    #[inline]
    pub fn right(self) -> Point {
        self.0[usize::from(self.runs_rightwards())]
    }

    #[inline]
    fn runs_rightwards(self) -> bool {
        let [first, second] = self.0;
        (first.x, second.y) <= (second.x, first.y)
    }
}

/// A closed axis-parallel box. The squares of a cover are of this type, oblong or not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rect {
    low: Point,
    high: Point,
}

impl Rect {
    /// The least box that holds both points.
    #[inline]
    pub fn spanning(a: Point, b: Point) -> Self {
        Self {
            low: Point::new(a.x.min(b.x), a.y.min(b.y)),
            high: Point::new(a.x.max(b.x), a.y.max(b.y)),
        }
    }

    /// The box of the given size whose lower left corner is `corner`.
    #[inline]
    pub const fn at(corner: Point, size: Size) -> Self {
        Self { low: corner, high: corner.offset(size.width, size.height) }
    }

    /// The least box that holds all the points, or `None` if there are none.
    pub fn bounding(points: impl IntoIterator<Item = Point>) -> Option<Self> {
        let mut points = points.into_iter();
        let first = points.next()?;
        Some(points.fold(Self::spanning(first, first), Self::including))
    }

    /// The lower left corner.
    #[inline]
    pub const fn low(self) -> Point {
        self.low
    }

    /// The upper right corner.
    #[inline]
    pub const fn high(self) -> Point {
        self.high
    }

    /// The extent along x.
    #[inline]
    pub const fn width(self) -> i64 {
        self.high.x.saturating_sub(self.low.x)
    }

    /// The extent along y.
    #[inline]
    pub const fn height(self) -> i64 {
        self.high.y.saturating_sub(self.low.y)
    }

    /// The centre, rounded down to a tick.
    #[inline]
    pub const fn centre(self) -> Point {
        self.low.offset(self.width() / 2, self.height() / 2)
    }

    /// Whether the point lies inside or on the edge.
    #[inline]
    pub const fn holds(self, point: Point) -> bool {
        (self.low.x <= point.x)
            & (point.x <= self.high.x)
            & (self.low.y <= point.y)
            & (point.y <= self.high.y)
    }

    /// Whether the box holds an end of the segment.
    #[inline]
    pub const fn covers(self, segment: Segment) -> bool {
        self.holds(segment.0[0]) || self.holds(segment.0[1])
    }

    /// The least box that holds this one and the point.
    #[inline]
    #[must_use]
    pub fn including(self, point: Point) -> Self {
        Self {
            low: Self::spanning(self.low, point).low,
            high: Self::spanning(self.high, point).high,
        }
    }
}
