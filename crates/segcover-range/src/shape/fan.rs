//! One shape in several nearby places, which are weighed at once.

use segcover_core::{Point, Rect};

use super::{Reach, disc};

/// The most places of a [`Fan`].
pub const LANES: usize = 32;

/// Places of one shape. Its sums are in floating point, and only suggest.
#[derive(Clone, Copy, Debug)]
pub struct Fan {
    reach: Reach,
    origin: Point,
    /// The box around the corners, and the farthest of them from the origin.
    corners: Rect,
    farthest: i64,
    /// The middle of each place, from the origin, in halves of the shape's width and height.
    middles: [[f32; LANES]; 2],
    scale: [f32; 2],
}

impl Fan {
    /// The shape at the first [`LANES`] of `corners`, which are near `origin`.
    pub fn new(reach: Reach, origin: Point, corners: &[Point]) -> Self {
        let scale = [reach.size().width(), reach.size().height()].map(|side| 2.0 / side as f32);
        let (mut middles, mut farthest) = ([[f32::MAX; LANES]; 2], 0);
        for (lane, &corner) in corners.iter().take(LANES).enumerate() {
            middles[0][lane] = (corner.x - origin.x) as f32 * scale[0] + 1.0;
            middles[1][lane] = (corner.y - origin.y) as f32 * scale[1] + 1.0;
            farthest =
                farthest.max((disc::squared_distance(corner, origin) as f64).sqrt() as i64 + 2);
        }
        let corners =
            corners.iter().fold(Rect::spanning(origin, origin), |all, &at| all.including(at));
        Self { reach, origin, corners, farthest, middles, scale }
    }

    /// A box around all places.
    pub fn outer(&self) -> Rect {
        self.corners.including(Rect::at(self.corners.high(), self.reach.size()).high())
    }

    /// A test that passes only for points that every place holds, and for most of those.
    pub fn inner(&self) -> impl Fn(Point) -> bool + use<> {
        let (low, high) =
            (self.corners.high(), Rect::at(self.corners.low(), self.reach.size()).high());
        let core = self.reach.radius().map(|r| (self.origin.offset(r, r), r - self.farthest));
        move |point| {
            (low.x <= point.x) & (point.x <= high.x) & (low.y <= point.y) & (point.y <= high.y)
                && core.is_none_or(|(centre, r)| r >= 0 && disc::is_within(centre, point, r))
        }
    }

    /// Adds `weight` to the sum of each place that holds one of `ends`.
    #[inline]
    pub fn add(&self, ends: [Point; 2], weight: f32, sums: &mut [f32; LANES]) {
        match self.reach {
            Reach::Rectangle(_) => {
                self.add_by(ends, weight, sums, |x, y| (x.abs() <= 1.0) & (y.abs() <= 1.0))
            }
            Reach::Disc(_) => self.add_by(ends, weight, sums, |x, y| x * x + y * y <= 1.0),
        }
    }

    #[inline]
    fn add_by(
        &self,
        ends: [Point; 2],
        weight: f32,
        sums: &mut [f32; LANES],
        holds: impl Fn(f32, f32) -> bool,
    ) {
        let [a, b] = ends.map(|end| {
            [
                (end.x - self.origin.x) as f32 * self.scale[0],
                (end.y - self.origin.y) as f32 * self.scale[1],
            ]
        });
        for ((sum, x), y) in sums.iter_mut().zip(&self.middles[0]).zip(&self.middles[1]) {
            *sum +=
                if holds(a[0] - x, a[1] - y) | holds(b[0] - x, b[1] - y) { weight } else { 0.0 };
        }
    }
}
