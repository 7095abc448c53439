use std::num::NonZeroU32;

use rustc_hash::FxHashMap;
use segcover_core::{Point, Rect, Segment, Size};
use segcover_geometry::cell_of;

/// Cells are hashed in blocks of this many to a side, so that a sweep stays within the cache.
const BLOCK: i64 = 4;

/// A growing set of equal squares, hashed by cell, that tells whether a point is covered.
///
/// A query takes expected constant time, as long as few squares share a cell.
#[derive(Clone, Debug)]
pub struct SquareSet {
    size: Size,
    /// The position in `latest` of each block that has a square.
    blocks: FxHashMap<(i64, i64), usize>,
    /// For each cell of each block, the latest square whose corner lies there.
    latest: Vec<[Link; (BLOCK * BLOCK) as usize]>,
    /// Each corner, with the square that came before it in its cell.
    squares: Vec<(Point, Link)>,
}

/// A square's position, from 1.
type Link = Option<NonZeroU32>;

/// A cell's block, and its place in that block.
fn locate(column: i64, strip: i64) -> ((i64, i64), usize) {
    (
        (column.div_euclid(BLOCK), strip.div_euclid(BLOCK)),
        (column.rem_euclid(BLOCK) * BLOCK + strip.rem_euclid(BLOCK)) as usize,
    )
}

impl SquareSet {
    /// An empty set of squares of the given size.
    pub fn new(size: Size) -> Self {
        Self { size, blocks: FxHashMap::default(), latest: Vec::new(), squares: Vec::new() }
    }

    /// Adds the square with this lower left corner.
    pub fn insert(&mut self, corner: Point) {
        let (column, strip) = cell_of(corner, self.size);
        let (block, place) = locate(column, strip);
        let block = *self.blocks.entry(block).or_insert_with(|| {
            self.latest.push(Default::default());
            self.latest.len() - 1
        });
        self.squares.push((corner, self.latest[block][place]));
        self.latest[block][place] = NonZeroU32::new(self.squares.len() as u32);
    }

    /// Whether some square holds the point.
    pub fn holds(&self, point: Point) -> bool {
        let (column, strip) = cell_of(point, self.size);
        [(0, 0), (1, 0), (0, 1), (1, 1)].into_iter().any(|(left, down)| {
            let (block, place) = locate(column.wrapping_sub(left), strip.wrapping_sub(down));
            let square = |link: Link| Some(self.squares[link?.get() as usize - 1]);
            let latest =
                self.blocks.get(&block).and_then(|&block| square(self.latest[block][place]));
            std::iter::successors(latest, |&(_, earlier)| square(earlier))
                .any(|(corner, _)| Rect::at(corner, self.size).holds(point))
        })
    }

    /// Whether some square holds an end of the segment.
    pub fn covers(&self, segment: Segment) -> bool {
        !self.squares.is_empty() && segment.ends().into_iter().any(|end| self.holds(end))
    }
}

impl Extend<Point> for SquareSet {
    fn extend<I: IntoIterator<Item = Point>>(&mut self, corners: I) {
        corners.into_iter().for_each(|corner| self.insert(corner));
    }
}
