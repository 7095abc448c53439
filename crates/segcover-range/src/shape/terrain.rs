//! What a local search asks of a shape, millions of times a second.

#![allow(missing_docs, reason = "only the search uses these")]

use rand::Rng;
use segcover_core::Point;

use crate::{Demand, Row};

/// A shape in place, or the neighbourhood of an end. The default is empty.
pub trait Area<Spot: Copy>: Copy + Default {
    fn holds(self, spot: Spot) -> bool;

    fn meets(self, other: Self) -> bool;

    #[inline]
    fn covers(self, ends: [Spot; 2]) -> bool {
        self.holds(ends[0]) | self.holds(ends[1])
    }
}

/// The rows of one window, laid out for one shape.
pub trait Terrain {
    /// Where an end is.
    type Spot: Copy + PartialEq;
    type Area: Area<Self::Spot>;

    fn ends(&self, row: u32) -> [Self::Spot; 2];

    /// A place that holds every end that the shape at `corner` does.
    fn place_from(&self, corner: Point) -> Self::Area;

    /// The place that holds those ends and no others. It need not be able to slide.
    fn place_at(&self, corner: Point) -> Self::Area {
        self.place_from(corner)
    }

    fn corner(&self, place: Self::Area) -> Point;

    /// All that one shape can hold together with `spot`.
    fn around(&self, spot: Self::Spot) -> Self::Area;

    /// The place after the least slide that reaches `end`.
    fn slide(&self, from: Self::Area, end: Self::Spot) -> Self::Area;

    /// Roughly how far that slide goes.
    #[inline]
    fn distance(&self, from: Self::Area, end: Self::Spot) -> u64 {
        let [a, b] = [from, self.slide(from, end)].map(|place| self.corner(place));
        a.x.abs_diff(b.x) + a.y.abs_diff(b.y)
    }

    /// For a slide from `from` that would lose the row with the ends `kept`: the nearest place that
    /// holds both that row and `end`, if there is any.
    fn pivot(
        &self,
        _from: Self::Area,
        _end: Self::Spot,
        _kept: [Self::Spot; 2],
    ) -> Option<Self::Area> {
        None
    }

    /// A place that holds `end` and, greedily, an end of as many of `others` as fit.
    fn grow(
        &self,
        end: Self::Spot,
        others: impl Iterator<Item = [Self::Spot; 2]>,
        rng: &mut impl Rng,
    ) -> Self::Area;

    /// Calls `visit` once for each row that `place` covers and `other` does not, until it returns
    /// `false`. Returns the number of ends that it looked at.
    fn for_rows_only_in(
        &self,
        place: Self::Area,
        other: Self::Area,
        visit: impl FnMut(u32) -> bool,
    ) -> u64;
}

/// Work on any terrain. The shape is chosen once, before the work starts.
pub trait Visitor {
    type Output;

    fn visit(self, terrain: &impl Terrain) -> Self::Output;
}

/// Lays out some rows for a search that slides the shape among them. There must be one.
pub fn survey<V: Visitor>(demand: &Demand, rows: &[Row], visitor: V) -> V::Output {
    if let Some(pieces) = rows.iter().map(|&row| demand.piece(row)).collect::<Option<Vec<_>>>() {
        return demand.shape().survey_pieces(&pieces, visitor);
    }
    let segments: Vec<_> = rows.iter().map(|&row| demand.segment(row)).collect();
    demand.shape().survey(&segments, visitor)
}
