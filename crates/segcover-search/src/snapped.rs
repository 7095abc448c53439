//! A terrain on which shapes stand only at sites: each move goes to the nearest site that serves it.
//! Behind a fence the sites are its stations, and only a move that the zones forbid goes to one.

use std::cell::Cell;

use rand::Rng;
use segcover_core::{Point, Rect};
use segcover_geometry::{corners_holding, overlap};
use segcover_range::{Area, Demand, Row, Sites, Terrain};

pub(crate) struct Snapped<'a, T> {
    pub(crate) free: &'a T,
    pub(crate) demand: &'a Demand,
    pub(crate) rows: &'a [Row],
    pub(crate) sites: &'a Sites,
    pub(crate) work: Cell<u64>,
}

/// An end of the free terrain, with its row and which of the two it is.
type Spot<S> = (S, Row, bool);

/// A place of the free terrain, with the corner of its site.
#[derive(Clone, Copy, Default)]
pub(crate) struct Place<A>(A, Point);

impl<S: Copy, A: Area<S>> Area<Spot<S>> for Place<A> {
    #[inline]
    fn holds(self, spot: Spot<S>) -> bool {
        self.0.holds(spot.0)
    }

    #[inline]
    fn meets(self, other: Self) -> bool {
        self.0.meets(other.0)
    }
}

impl<T: Terrain> Snapped<'_, T> {
    fn point(&self, (_, row, is_second): Spot<T::Spot>) -> Point {
        self.demand.segment(self.rows[row as usize]).ends()[usize::from(is_second)]
    }

    /// Of the sites that hold both `ends`, one whose corner is about the nearest to `target`.
    /// Adds to `seen` the sites that it looked at.
    fn nearest_holding(
        &self,
        ends: [Spot<T::Spot>; 2],
        target: Point,
        seen: &mut u64,
    ) -> Option<Point> {
        let (size, points) = (self.demand.reach(), ends.map(|end| self.point(end)));
        let holds_the_rest = |&at: &Point| {
            ends.iter().all(|end| self.demand.holds_the_rest(at, self.rows[end.1 as usize]))
        };
        let all = overlap(corners_holding(points[0], size), corners_holding(points[1], size))?;
        let (low, high) = (all.low(), all.high());
        let middle = Point::new(target.x.clamp(low.x, high.x), target.y.clamp(low.y, high.y));
        let distance = |at: &Point| {
            (at.x - target.x).abs() as f64 / size.width() as f64
                + (at.y - target.y).abs() as f64 / size.height() as f64
        };
        [24, 8, 3, 1].into_iter().find_map(|divisor| {
            let (dx, dy) = (size.width() / divisor, size.height() / divisor);
            let near =
                overlap(all, Rect::spanning(middle.offset(-dx, -dy), middle.offset(dx, dy)))?;
            let boxed = self.sites.corners_in_small(near).inspect(|_| *seen += 1);
            let holding =
                boxed.filter(|&at| points.iter().all(|&own| self.demand.shape().holds(at, own)));
            holding.filter(holds_the_rest).min_by(|a, b| distance(a).total_cmp(&distance(b)))
        })
    }

    fn snap(&self, held: [Spot<T::Spot>; 2], target: Point) -> Option<Place<T::Area>> {
        let mut seen = 0;
        let site = self.nearest_holding(held, target, &mut seen);
        self.work.set(self.work.get() + 500 + 10 * seen);
        site.map(|corner| self.place_from(corner))
    }

    /// Behind a fence, the place to which a free shape would go, if it may.
    fn admitted(&self, free: impl FnOnce() -> Option<T::Area>) -> Option<Place<T::Area>> {
        let (fence, to) = (self.demand.fence()?, free()?);
        self.work.set(self.work.get() + 300);
        Some(Place(to, self.free.corner(to))).filter(|own| fence.admits(own.1))
    }
}

impl<T: Terrain> Terrain for Snapped<'_, T> {
    type Spot = Spot<T::Spot>;
    type Area = Place<T::Area>;

    #[inline]
    fn ends(&self, row: u32) -> [Self::Spot; 2] {
        let [a, b] = self.free.ends(row);
        [(a, row, false), (b, row, a != b)]
    }

    fn place_from(&self, corner: Point) -> Self::Area {
        Place(self.free.place_at(corner), corner)
    }

    fn corner(&self, place: Self::Area) -> Point {
        place.1
    }

    fn around(&self, spot: Self::Spot) -> Self::Area {
        Place(self.free.around(spot.0), Point::default())
    }

    /// It stays if no site holds the end.
    fn slide(&self, from: Self::Area, end: Self::Spot) -> Self::Area {
        let free = || Some(self.free.slide(self.free.place_from(from.1), end.0));
        self.admitted(free).or_else(|| self.snap([end; 2], from.1)).unwrap_or(from)
    }

    fn distance(&self, from: Self::Area, end: Self::Spot) -> u64 {
        self.free.distance(self.free.place_from(from.1), end.0)
    }

    fn pivot(
        &self,
        from: Self::Area,
        end: Self::Spot,
        kept: [Self::Spot; 2],
    ) -> Option<Self::Area> {
        if self.demand.fence().is_some() {
            return self.admitted(|| self.free.pivot(from.0, end.0, kept.map(|own| own.0)));
        }
        self.snap([end, if from.holds(kept[0]) { kept[0] } else { kept[1] }], from.1)
    }

    fn grow(
        &self,
        end: Self::Spot,
        others: impl Iterator<Item = [Self::Spot; 2]>,
        rng: &mut impl Rng,
    ) -> Self::Area {
        let free = self.free.grow(end.0, others.map(|ends| ends.map(|end| end.0)), rng);
        self.admitted(|| Some(free))
            .or_else(|| self.snap([end; 2], self.free.corner(free)))
            .unwrap_or_default()
    }

    #[inline]
    fn for_rows_only_in(
        &self,
        place: Self::Area,
        other: Self::Area,
        visit: impl FnMut(u32) -> bool,
    ) -> u64 {
        self.free.for_rows_only_in(place.0, other.0, visit)
    }
}
