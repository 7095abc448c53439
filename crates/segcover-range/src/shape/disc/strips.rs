//! A window's ends in thin strips, so that the crescent between two discs is a few short runs.

use std::{cell::RefCell, ops::Range};

use rand::{Rng, RngExt};
use segcover_core::{Point, Segment};

use super::{Circle, ROUNDING, is_within, relative, rounded, squared_distance};
use crate::shape::terrain::{self, Area as _, Terrain};

const MOST_STRIPS_PER_RADIUS: f64 = 24.0;

/// The default has no radius, and is empty.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Disc {
    pub(super) centre: Point,
    pub(super) radius: i64,
    /// The square of the radius, roughly; 0 if it is empty.
    rough_past: f64,
}

impl Disc {
    #[inline]
    pub(super) fn new(centre: Point, radius: i64) -> Self {
        Self { centre, radius, rough_past: (radius as f64).powi(2) + 0.5 }
    }

    /// Half the length of its chord at this height above or below the centre, roughly.
    #[inline]
    fn half_chord(self, height: i64) -> i64 {
        ((self.radius - height) as f64 * (self.radius + height) as f64).sqrt() as i64
    }
}

impl terrain::Area<Point> for Disc {
    #[inline]
    fn holds(self, spot: Point) -> bool {
        // Floating point decides all but the rim.
        let [x, y] = relative(spot, self.centre);
        let excess = x * x + y * y - self.rough_past;
        if excess.abs() > 1e-14 * self.rough_past {
            excess < 0.0
        } else {
            self.rough_past > 0.0
                && squared_distance(self.centre, spot) <= i128::from(self.radius).pow(2)
        }
    }

    /// A disc that only grazes a neighbourhood would have to slide too far to be worth a try.
    #[inline]
    fn meets(self, other: Self) -> bool {
        (self.radius > 0) & other.holds(self.centre)
    }
}

#[derive(Clone, Copy)]
struct End {
    spot: Point,
    other: Point,
    row: u32,
    is_second: bool,
}

struct Strip {
    low: i64,
    high: i64,
    ends: Range<usize>,
}

pub(crate) struct Strips<'a> {
    radius: i64,
    segments: &'a [Segment],
    /// The distinct ends of all rows, by strip and then by x; and their x alone, to search in.
    ends: Vec<End>,
    xs: Vec<i64>,
    strips: Vec<Strip>,
    /// The points of a disc that is being grown. It is kept, so that no step allocates.
    held: RefCell<Vec<[f64; 2]>>,
}

impl<'a> Strips<'a> {
    pub(crate) fn new(segments: &'a [Segment], radius: i64) -> Self {
        let ends = segments.iter().zip(0..).flat_map(|(segment, row)| {
            let [a, b] = segment.ends();
            let second = (a != b).then_some(End { spot: b, other: a, row, is_second: true });
            [Some(End { spot: a, other: b, row, is_second: false }), second].into_iter().flatten()
        });
        let mut ends: Vec<_> = ends.collect();
        // A strip costs about as much as ten ends in it.
        let probes = || ends.iter().step_by(ends.len() / 8 + 1);
        let near =
            |probe: &End| ends.iter().filter(|end| is_within(end.spot, probe.spot, radius)).count();
        let crowd = probes().map(near).sum::<usize>() as f64 / probes().count() as f64;
        let height =
            (radius as f64 / (crowd.sqrt() / 5.0).clamp(0.5, MOST_STRIPS_PER_RADIUS)) as i64;
        let strip_of = |end: &End| end.spot.y.div_euclid(height.max(1));
        ends.sort_by_cached_key(|end| (strip_of(end), end.spot.x));

        let mut past = 0;
        let strips = ends.chunk_by(|a, b| strip_of(a) == strip_of(b)).map(|strip| {
            let ys = strip.iter().map(|end| end.spot.y);
            past += strip.len();
            let (low, high) = (ys.clone().fold(i64::MAX, i64::min), ys.fold(i64::MIN, i64::max));
            Strip { low, high, ends: past - strip.len()..past }
        });
        let (strips, xs) = (strips.collect(), ends.iter().map(|end| end.spot.x).collect());
        Self { radius, segments, ends, xs, strips, held: RefCell::default() }
    }
}

/// The centre nearest to `from` of a disc that has both points just inside its rim.
#[inline]
pub(super) fn pivot(from: Point, end: Point, kept: Point, radius: i64) -> Option<Point> {
    let ([x, y], most) = (relative(kept, end), radius as f64 - ROUNDING);
    let aside = Some(most * most / (x * x + y * y) - 0.25);
    let aside = aside.filter(|room| (0.0..f64::INFINITY).contains(room))?.sqrt();
    let [to_x, to_y] = relative(from, end);
    let aside = aside.copysign(x * to_y - y * to_x);
    Some(rounded(end, [x / 2.0 - aside * y, y / 2.0 + aside * x]))
}

impl Terrain for Strips<'_> {
    type Spot = Point;
    type Area = Disc;

    #[inline]
    fn ends(&self, row: u32) -> [Point; 2] {
        self.segments[row as usize].ends()
    }

    fn place_from(&self, corner: Point) -> Disc {
        Disc::new(corner.offset(self.radius, self.radius), self.radius)
    }

    fn corner(&self, place: Disc) -> Point {
        place.centre.offset(-self.radius, -self.radius)
    }

    #[inline]
    fn around(&self, spot: Point) -> Disc {
        Disc::new(spot, 2 * self.radius)
    }

    #[inline]
    fn slide(&self, from: Disc, end: Point) -> Disc {
        let [x, y] = relative(from.centre, end);
        let share = (self.radius as f64 - ROUNDING) / (x * x + y * y).sqrt().max(1.0);
        Disc::new(rounded(end, [x, y].map(|part| part * share.min(1.0))), self.radius)
    }

    #[inline]
    fn pivot(&self, from: Disc, end: Point, kept: [Point; 2]) -> Option<Disc> {
        let kept = if from.holds(kept[0]) { kept[0] } else { kept[1] };
        Some(Disc::new(pivot(from.centre, end, kept, self.radius)?, self.radius))
    }

    fn grow(
        &self,
        end: Point,
        others: impl Iterator<Item = [Point; 2]>,
        rng: &mut impl Rng,
    ) -> Disc {
        let most = self.radius as f64 - ROUNDING;
        let (mut held, mut circle) =
            (self.held.borrow_mut(), Circle { centre: [0.0; 2], radius: 0.0 });
        held.clear();
        held.push([0.0; 2]);
        for ends in others {
            let [a, b] = ends.map(|other| relative(other, end));
            let spot = if circle.distance_to(a) <= circle.distance_to(b) { a } else { b };
            let (distance, apart) =
                (circle.distance_to(spot), Circle { centre: spot, radius: 2.0 * most });
            if distance <= circle.radius {
                held.push(spot);
            } else if held.iter().all(|&other| apart.distance_to(other) <= apart.radius) {
                held.push(spot);
                match Circle::enclosing(held.iter().copied()) {
                    grown if grown.radius <= most => circle = grown,
                    _ => _ = held.pop(),
                }
            }
        }
        let room = (most - circle.radius) * std::f64::consts::FRAC_1_SQRT_2;
        let centre = circle.centre.map(|part| part + room * rng.random_range(-1.0..1.0));
        Disc::new(rounded(end, centre), self.radius)
    }

    #[inline]
    fn for_rows_only_in(&self, disc: Disc, other: Disc, mut visit: impl FnMut(u32) -> bool) -> u64 {
        let (Point { x, y }, mut looked_at) = (disc.centre, 0);
        let first = self.strips.partition_point(|strip| strip.high < y - disc.radius);
        let strips = self.strips[first..].iter().take_while(|strip| strip.low <= y + disc.radius);
        for strip in strips.take_while(|_| disc.radius > 0) {
            let half = disc.half_chord((strip.low - y).max(y - strip.high).max(0)) + 1;
            let mut runs = [[x - half, x + half], [0, -1]];
            // What lies between the ends of the other disc's shortest chord is surely in that disc.
            let height = (strip.high - other.centre.y).max(other.centre.y - strip.low);
            if height < other.radius {
                let inner = other.half_chord(height) - 1;
                let (left, right) = (other.centre.x - inner, other.centre.x + inner.max(0));
                runs = [[x - half, (x + half).min(left - 1)], [(x - half).max(right), x + half]];
            }
            looked_at += 6;
            for [from, to] in runs.into_iter().filter(|run| run[0] <= run[1]) {
                let skipped = self.xs[strip.ends.clone()].partition_point(|&x| x < from);
                let ends = self.ends[strip.ends.clone()][skipped..].iter();
                for end in ends.take_while(|end| end.spot.x <= to) {
                    looked_at += 1;
                    let counts_here = disc.holds(end.spot) & !other.holds(end.spot)
                        && !(other.holds(end.other) | (end.is_second & disc.holds(end.other)));
                    if counts_here && !visit(end.row) {
                        return looked_at;
                    }
                }
            }
        }
        looked_at
    }
}
