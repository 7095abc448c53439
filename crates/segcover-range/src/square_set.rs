use rustc_hash::FxHashMap;
use segcover_core::{Point, Rect, Segment, Size};
use segcover_geometry::cell_of;

/// A growing set of equal squares, hashed by cell, that tells whether a point is covered.
///
/// A query takes expected constant time, as long as few squares share a cell.
#[derive(Clone, Debug)]
pub struct SquareSet {
    size: Size,
    /// The latest square whose corner lies in each cell.
    latest: FxHashMap<(i64, i64), usize>,
    /// Each corner, with the square that came before it in its cell.
    squares: Vec<(Point, Option<usize>)>,
}

impl SquareSet {
    /// An empty set of squares of the given size.
    pub fn new(size: Size) -> Self {
        Self { size, latest: FxHashMap::default(), squares: Vec::new() }
    }

    /// Adds the square with this lower left corner.
    pub fn insert(&mut self, corner: Point) {
        let earlier = self.latest.insert(cell_of(corner, self.size), self.squares.len());
        self.squares.push((corner, earlier));
    }

    /// Whether some square holds the point.
    pub fn holds(&self, point: Point) -> bool {
        let (column, strip) = cell_of(point, self.size);
        [(0, 0), (1, 0), (0, 1), (1, 1)].into_iter().any(|(left, down)| {
            let latest =
                self.latest.get(&(column.wrapping_sub(left), strip.wrapping_sub(down))).copied();
            std::iter::successors(latest, |&square| self.squares[square].1)
                .any(|square| Rect::at(self.squares[square].0, self.size).holds(point))
        })
    }

    /// Whether some square holds an end of the segment.
    pub fn covers(&self, segment: Segment) -> bool {
        !self.squares.is_empty() && segment.ends().into_iter().any(|end| self.holds(end))
    }

    /// Removes all squares, and keeps the memory.
    pub fn clear(&mut self) {
        self.latest.clear();
        self.squares.clear();
    }
}

impl Extend<Point> for SquareSet {
    fn extend<I: IntoIterator<Item = Point>>(&mut self, corners: I) {
        corners.into_iter().for_each(|corner| self.insert(corner));
    }
}
