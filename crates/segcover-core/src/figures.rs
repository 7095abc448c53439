use crate::{Error, Point, Segment, SegmentId};

/// What it takes to cover one item of an instance.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// A shape holds one of its ends. This is the paper's problem.
    #[default]
    Ends,
    /// Each of its points lies in some shape.
    Whole,
    /// One shape holds all of it.
    Unsplit,
}

/// What the vertices of a part of a figure stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stroke {
    /// A polyline or, with one vertex, a point.
    Line,
    /// The outer ring of a polygon.
    Ring,
    /// The ring of a hole.
    Hole,
}

/// Points, lines and areas, numbered as the segments of their instance are.
///
/// A figure has all the points of its strokes, and those around which it has not as many holes as
/// outer rings. So polygons may overlap, and rings may run either way. A ring is closed if it was
/// not, and one that crosses itself goes around what the even-odd rule says, as a GIS draws it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Figures {
    vertices: Vec<Point>,
    /// Each part, with the end of its vertices.
    parts: Vec<(Stroke, usize)>,
    /// The end of each figure's parts.
    figures: Vec<usize>,
}

impl Figures {
    /// No figures.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a figure with these parts. Those without a vertex are left out.
    ///
    /// # Errors
    /// If none has a vertex.
    pub fn push<V: IntoIterator<Item = Point>>(
        &mut self,
        parts: impl IntoIterator<Item = (Stroke, V)>,
    ) -> Result<(), Error> {
        let before = self.parts.len();
        for (stroke, vertices) in parts {
            let start = self.vertices.len();
            self.vertices.extend(vertices);
            let Some(&first) = self.vertices.get(start) else { continue };
            if stroke != Stroke::Line && self.vertices.last() != Some(&first) {
                self.vertices.push(first);
            }
            self.parts.push((stroke, self.vertices.len()));
        }
        if self.parts.len() == before {
            return Err(Error::EmptyFigure);
        }
        self.figures.push(self.parts.len());
        Ok(())
    }

    /// The number of figures.
    pub fn len(&self) -> usize {
        self.figures.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.figures.is_empty()
    }

    /// The figure with this id, if there is one.
    pub fn get(&self, id: SegmentId) -> Option<Figure<'_>> {
        (id.index() < self.len()).then(|| self.at(id.index()))
    }

    /// Each figure with its id.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (SegmentId, Figure<'_>)> + Clone {
        (0..self.len()).map(|index| (SegmentId::new(index), self.at(index)))
    }

    /// The vertices of all figures.
    pub fn vertices(&self) -> &[Point] {
        &self.vertices
    }

    /// The same figures, with each vertex moved.
    pub(crate) fn mapped(
        &self,
        moved: impl Fn(Point) -> Result<Point, Error>,
    ) -> Result<Self, Error> {
        let vertices = self.vertices.iter().copied().map(moved).collect::<Result<_, _>>()?;
        Ok(Self { vertices, parts: self.parts.clone(), figures: self.figures.clone() })
    }

    fn at(&self, index: usize) -> Figure<'_> {
        let first = index.checked_sub(1).map_or(0, |before| self.figures[before]);
        let start = first.checked_sub(1).map_or(0, |before| self.parts[before].1);
        Figure { all: &self.vertices, parts: &self.parts[first..self.figures[index]], start }
    }
}

/// One of some [`Figures`]. It has at least one vertex.
#[derive(Clone, Copy, Debug)]
pub struct Figure<'a> {
    all: &'a [Point],
    parts: &'a [(Stroke, usize)],
    start: usize,
}

impl<'a> Figure<'a> {
    /// Each part with its vertices. A ring ends where it starts.
    pub fn parts(self) -> impl Iterator<Item = (Stroke, &'a [Point])> + Clone {
        self.parts.iter().scan(self.start, move |start, &(stroke, past)| {
            Some((stroke, &self.all[std::mem::replace(start, past)..past]))
        })
    }

    /// The vertices of all its parts.
    pub fn vertices(self) -> &'a [Point] {
        &self.all[self.start..self.parts.last().map_or(self.start, |part| part.1)]
    }

    /// The straight pieces of all its parts. A point is one of no length.
    pub fn edges(self) -> impl Iterator<Item = Segment> + Clone + use<'a> {
        self.parts().flat_map(|(_, vertices)| {
            let ends = vertices.iter().zip(&vertices[usize::from(vertices.len() > 1)..]);
            ends.map(|(&from, &to)| Segment::new(from, to))
        })
    }

    /// Whether it has a ring.
    pub fn has_area(self) -> bool {
        self.parts.iter().any(|part| part.0 != Stroke::Line)
    }

    /// 2 if it has a ring, 1 if it has some length, and otherwise 0.
    pub fn dimension(self) -> u32 {
        if self.has_area() {
            2
        } else {
            self.edges().any(|edge| edge.left() != edge.right()).into()
        }
    }

    /// The length of its edges in ticks or, if that is 0, their number.
    #[doc(hidden)]
    pub fn extent(self) -> f64 {
        let length: f64 = self.edges().map(|edge| edge.left().distance_to(edge.right())).sum();
        if length > 0.0 { length } else { self.edges().count() as f64 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rings_are_closed_and_empty_parts_left_out() {
        let [a, b, c] = [(0, 0), (4, 0), (0, 3)].map(|(x, y)| Point::new(x, y));
        let mut figures = Figures::new();
        figures.push([(Stroke::Line, vec![c])]).unwrap();
        assert_eq!(figures.push([(Stroke::Line, vec![])]), Err(Error::EmptyFigure));
        figures.push([(Stroke::Hole, vec![]), (Stroke::Ring, vec![a, b, c])]).unwrap();

        let edges: Vec<Vec<_>> = figures.iter().map(|(_, one)| one.edges().collect()).collect();
        let ring = [(a, b), (b, c), (c, a)].map(|(from, to)| Segment::new(from, to));
        assert_eq!(edges, [&[Segment::point(c)][..], &ring]);
    }
}
