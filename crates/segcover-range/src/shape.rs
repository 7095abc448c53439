//! The geometric questions that the solver asks of a shape. It asks no others.
//!
//! A placed shape is named by its *corner*, the lower left one of the box around its reach. So
//! indexes and windows work on boxes alone, whatever is in them.

mod disc;
pub(crate) mod fan;
mod piece_sets;
mod pieces;
pub(crate) mod rectangle;
pub(crate) mod terrain;

use std::ops::Range;

use segcover_core::{Footprint, Point, Rect, Run, Segment, Size};

use crate::PointIndex;
use terrain::Visitor;

/// A shape in place, with its cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Placed {
    /// The lower left corner of the box around its reach.
    pub corner: Point,
    /// The cost of its site, in the instance's units.
    pub cost: u64,
}

impl Placed {
    /// One that needs no site, and costs 1.
    pub fn free(corner: Point) -> Self {
        Self { corner, cost: 1 }
    }
}

impl From<(Point, u64)> for Placed {
    fn from((corner, cost): (Point, u64)) -> Self {
        Self { corner, cost }
    }
}

impl From<Placed> for (Point, u64) {
    fn from(placed: Placed) -> Self {
        (placed.corner, placed.cost)
    }
}

/// The part of a footprint in which ends count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reach {
    /// A box of this size.
    Rectangle(Size),
    /// The disc inside a box of this size.
    Disc(Size),
}

/// A corner for each maximal set of ends that a shape can hold.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Maximal {
    /// Corners at which the shape holds its set.
    pub firm: Vec<Point>,
    /// Corners for the rare sets that a disc may hold only from a centre between ticks. Bounds have
    /// to count those sets, which [`crate::Demand::loosely_covered_at`] gives.
    pub loose: Vec<Point>,
}

impl Reach {
    /// The reach of `footprint`.
    pub fn of(footprint: Footprint) -> Self {
        footprint
            .radius()
            .map_or(Self::Rectangle(footprint.reach()), |_| Self::Disc(footprint.reach()))
    }

    /// The size of the box around it.
    #[inline]
    pub fn size(self) -> Size {
        let (Self::Rectangle(size) | Self::Disc(size)) = self;
        size
    }

    #[inline]
    fn radius(self) -> Option<i64> {
        if let Self::Disc(size) = self { Some(size.width() / 2) } else { None }
    }

    /// Whether it holds `point` when it is at `corner`.
    #[inline]
    pub fn holds(self, corner: Point, point: Point) -> bool {
        Rect::at(corner, self.size()).holds(point) && self.holds_boxed(corner, point)
    }

    /// As [`Self::holds`], for a point that is known to be in its box.
    #[inline]
    pub(crate) fn holds_boxed(self, corner: Point, point: Point) -> bool {
        self.radius().is_none_or(|r| disc::is_within(corner.offset(r, r), point, r))
    }

    /// Whether it can hold both points at once, given that its box can.
    #[inline]
    pub(crate) fn joins_boxed(self, a: Point, b: Point) -> bool {
        self.radius().is_none_or(|r| disc::is_within(a, b, 2 * r))
    }

    /// A key that is greater for a point that lies deeper inside, and at least 0 for one that it holds.
    #[inline]
    pub(crate) fn depth(self, corner: Point, point: Point) -> i64 {
        match self.radius() {
            Some(r) => {
                r - (disc::squared_distance(corner.offset(r, r), point) as f64).sqrt() as i64
            }
            None => rectangle::depth(Rect::at(corner, self.size()), point),
        }
    }

    /// The corner at which it holds these points with the most room, if there are any. It must be
    /// able to hold them. A disc that barely can may have none.
    pub(crate) fn around(self, points: impl Iterator<Item = Point>) -> Option<Point> {
        Some(match self.radius() {
            Some(r) => disc::centre_around(&points.collect::<Vec<_>>(), r)?.offset(-r, -r),
            None => rectangle::corner_around(Rect::bounding(points)?, self.size()),
        })
    }

    /// The corners for the maximal sets of `ends`; `None` if `run` ends first.
    pub(crate) fn maximal(self, ends: &PointIndex, run: &Run) -> Option<Maximal> {
        let Some(r) = self.radius() else {
            let firm = rectangle::maximal::corners(ends, self.size(), run)?;
            return Some(Maximal { firm, loose: Vec::new() });
        };
        let mut found = disc::maximal::centres(ends, r, run)?;
        found.firm.iter_mut().chain(&mut found.loose).for_each(|at| *at = at.offset(-r, -r));
        Some(found)
    }

    /// Estimates the sum of `rows_at` over those corners.
    pub(crate) fn estimate(self, ends: &PointIndex, rows_at: impl Fn(Point) -> usize) -> u64 {
        match self.radius() {
            Some(r) => disc::maximal::estimate(ends, r, |centre| rows_at(centre.offset(-r, -r))),
            None => rectangle::maximal::estimate(ends, self.size(), rows_at),
        }
    }

    /// A corner at which it holds `end` and many of the open ends, for a sweep that goes upward.
    /// `open_in` finds those in a box.
    pub(crate) fn next_upward<I: Iterator<Item = Point>>(
        self,
        end: Point,
        open_in: impl Fn(Rect) -> I,
    ) -> Point {
        match self.radius() {
            Some(r) => disc::best_on_rim(end, r, open_in).offset(-r, -r),
            None => rectangle::best_on_edge(end, self.size(), open_in),
        }
    }

    /// Corners of discs that hold all that one disc can hold together with `end`, or the part of that
    /// which is not below it. Squares have the paper's algorithms instead.
    pub(crate) fn ring(self, end: Point, is_half: bool) -> Option<Vec<Point>> {
        let r = self.radius()?;
        Some(disc::ring(end, r, is_half)?.into_iter().map(|centre| centre.offset(-r, -r)).collect())
    }

    /// The same shape, a tick larger on each side.
    #[doc(hidden)]
    #[must_use]
    pub fn grown(self) -> Self {
        let size = Size::new(self.size().width() + 2, self.size().height() + 2);
        size.map_or(self, if self.radius().is_some() { Self::Disc } else { Self::Rectangle })
    }

    /// The shape that holds about as many points of a lattice with this `cell` as it has cells.
    pub(crate) fn on_lattice(self, cell: Size) -> Self {
        let span = |side: i64, cell: i64| (side / cell - 1).max(1) * cell;
        let size = Size::new(
            span(self.size().width(), cell.width()),
            span(self.size().height(), cell.height()),
        );
        size.filter(|_| self.radius().is_none()).map_or(self, Self::Rectangle)
    }

    /// On a lattice with this `cell`, all cells that it can touch while its corner is in cell (0, 0):
    /// a run of them for each line, from line 0 up.
    pub fn runs(self, cell: Size) -> Vec<Range<i64>> {
        let last = |side: i64, cell: i64| (side + cell - 1) / cell;
        let (columns, lines) =
            (last(self.size().width(), cell.width()), last(self.size().height(), cell.height()));
        let run = |line: i64| {
            let touched = (0..=columns).filter(|&column| {
                self.radius().is_none_or(|r| {
                    let gap = |cells: i64, cell: i64| ((cells * cell - r).abs() - cell).max(0);
                    let nearest = Point::new(gap(column, cell.width()), gap(line, cell.height()));
                    disc::is_within(Point::default(), nearest, r)
                })
            });
            touched.clone().next().unwrap_or(0)..touched.max().map_or(0, |last| last + 1)
        };
        (0..=lines).map(run).collect()
    }

    /// Lays out some segments for a search that slides this shape among them. There must be one.
    pub(crate) fn survey<V: Visitor>(self, segments: &[Segment], visitor: V) -> V::Output {
        match self.radius() {
            Some(r) => visitor.visit(&disc::strips::Strips::new(segments, r)),
            None => visitor.visit(&rectangle::ranks::Ranks::new(segments, self.size())),
        }
    }
}
