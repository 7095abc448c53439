//! A window's pieces among rectangles that may stand either way. Ranks do not depend on the rectangle, so each way
//! has its own terrain, and a place of one can be asked about in the other.
#![allow(missing_docs, missing_debug_implementations, reason = "only the search uses these")]

use rand::{Rng, RngExt};
use segcover_core::{Point, Size};

use super::boxes::{Boxes, Place, Ranked};
use crate::{
    Piece,
    shape::terrain::{Area, Terrain},
};

pub struct Turning([Boxes; 2]);

/// A rectangle with the way that it stands; or the surroundings of a piece, which have a part for each way.
#[derive(Clone, Copy, Default)]
pub struct Turned {
    place: Place,
    way: usize,
    other: Place,
}

impl Turned {
    fn new(place: Place, way: usize) -> Self {
        Self { place, way, other: Place::default() }
    }

    pub fn is_turned(self) -> bool {
        self.way == 1
    }
}

impl Area<Ranked> for Turned {
    #[inline]
    fn holds(self, piece: Ranked) -> bool {
        self.place.holds(piece) | self.other.holds(piece)
    }

    #[inline]
    fn meets(self, around: Self) -> bool {
        self.place.meets(around.place) | self.place.meets(around.other)
    }

    #[inline]
    fn covers(self, [piece, _]: [Ranked; 2]) -> bool {
        self.holds(piece)
    }
}

impl Turning {
    /// There must be a piece, and each must fit both ways.
    pub fn new(pieces: &[&Piece], reach: Size) -> Self {
        Self([reach, reach.transposed()].map(|own| Boxes::new(pieces, own)))
    }

    pub fn place(&self, corner: Point, is_turned: bool) -> Turned {
        Turned::new(self.0[usize::from(is_turned)].place_from(corner), is_turned.into())
    }
}

impl Terrain for Turning {
    type Spot = Ranked;
    type Area = Turned;

    #[inline]
    fn ends(&self, row: u32) -> [Ranked; 2] {
        self.0[0].ends(row)
    }

    fn place_from(&self, corner: Point) -> Turned {
        self.place(corner, false)
    }

    fn corner(&self, own: Turned) -> Point {
        self.0[own.way].corner(own.place)
    }

    #[inline]
    fn around(&self, piece: Ranked) -> Turned {
        Turned { place: self.0[0].around(piece), way: 0, other: self.0[1].around(piece) }
    }

    #[inline]
    fn slide(&self, from: Turned, piece: Ranked) -> Turned {
        Turned::new(self.0[from.way].slide(from.place, piece), from.way)
    }

    /// Where a slide would lose a piece, the rectangle turns.
    #[inline]
    fn pivot(&self, from: Turned, piece: Ranked, [kept, _]: [Ranked; 2]) -> Option<Turned> {
        let turned = self.slide(self.slide(Turned { way: 1 - from.way, ..from }, kept), piece);
        turned.holds(kept).then_some(turned)
    }

    #[inline]
    fn grow(
        &self,
        piece: Ranked,
        others: impl Iterator<Item = [Ranked; 2]>,
        rng: &mut impl Rng,
    ) -> Turned {
        let way = usize::from(rng.random::<bool>());
        Turned::new(self.0[way].grow(piece, others, rng), way)
    }

    #[inline]
    fn for_rows_only_in(&self, own: Turned, other: Turned, visit: impl FnMut(u32) -> bool) -> u64 {
        self.0[0].for_rows_only_in(own.place, other.place, visit)
    }
}
