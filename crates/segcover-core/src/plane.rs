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

/// Exact predicates, on which the meaning of zones and of shares rests.
#[doc(hidden)]
impl Segment {
    /// Positive if `point` lies to the left of the way from the first end to the second, and 0 on that line.
    #[inline]
    pub fn side_of(self, point: Point) -> i128 {
        let [from, to] = self.0;
        i128::from(point.y - from.y) * i128::from(to.x - from.x)
            - i128::from(point.x - from.x) * i128::from(to.y - from.y)
    }

    /// Whether any of its points lies in `area`.
    #[inline]
    pub fn meets(self, area: Rect) -> bool {
        let Some(near) = Rect::spanning(self.0[0], self.0[1]).overlap(area) else { return false };
        area.covers(self) || {
            let [a, b, c, d] = near.corners().map(|corner| self.side_of(corner).signum());
            a * c <= 0 || b * d <= 0
        }
    }
}

#[doc(hidden)]
impl Rect {
    #[inline]
    pub fn overlap(self, other: Self) -> Option<Self> {
        let low = Point::new(self.low.x.max(other.low.x), self.low.y.max(other.low.y));
        let high = Point::new(self.high.x.min(other.high.x), self.high.y.min(other.high.y));
        ((low.x <= high.x) & (low.y <= high.y)).then_some(Self { low, high })
    }

    /// With so many more ticks on each side.
    #[inline]
    #[must_use]
    pub fn grown(self, ticks: i64) -> Self {
        Self::spanning(self.low.offset(-ticks, -ticks), self.high.offset(ticks, ticks))
    }

    /// Anticlockwise from the lower left.
    #[inline]
    pub fn corners(self) -> [Point; 4] {
        let Self { low, high } = self;
        [low, Point::new(high.x, low.y), high, Point::new(low.x, high.y)]
    }

    /// Its point that is nearest to `point`.
    #[inline]
    pub fn nearest(self, point: Point) -> Point {
        Point::new(
            point.x.max(self.low.x).min(self.high.x),
            point.y.max(self.low.y).min(self.high.y),
        )
    }

    /// Its halves along the longer side, which share their border; `None` if it is a tick at most.
    pub fn halves(self) -> Option<[Self; 2]> {
        let (Self { low, high }, middle) = (self, self.centre());
        let [first, second] = match self.width() >= self.height() {
            true => [Point::new(middle.x, high.y), Point::new(middle.x, low.y)],
            false => [Point::new(high.x, middle.y), Point::new(low.x, middle.y)],
        };
        (middle != low).then_some([Self { low, high: first }, Self { low: second, high }])
    }

    /// Whether the box, or the disc in it, holds `point`.
    #[inline]
    pub fn shape_holds(self, is_round: bool, point: Point) -> bool {
        let square = |length: i64| i128::from(length) * i128::from(length);
        self.holds(point)
            && (!is_round
                || square(point.x - self.centre().x) + square(point.y - self.centre().y)
                    <= square(self.width() / 2))
    }
}
