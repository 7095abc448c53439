//! The lines near a point.

use rstar::{
    RTree,
    primitives::{GeomWithData, Line as Piece},
};
use segcover_core::Point;

use crate::Line;

/// The nearest place of one straight piece of a line.
#[derive(Clone, Copy)]
pub(crate) struct Foot {
    pub(crate) line: u32,
    /// Of the line's length.
    pub(crate) share: f64,
    /// In ticks of the plane.
    pub(crate) distance: f64,
}

/// A piece with its line, and the shares at its ends.
type Labelled = GeomWithData<Piece<[f64; 2]>, (u32, [f64; 2])>;

#[derive(Debug)]
pub(crate) struct Nearby(RTree<Labelled>);

fn floats(point: Point) -> [f64; 2] {
    [point.x as f64, point.y as f64]
}

impl Nearby {
    pub(crate) fn new<'a>(lines: impl Iterator<Item = (u32, &'a Line)>) -> Self {
        let mut pieces = Vec::new();
        for (number, line) in lines {
            let piece = |to: usize| {
                let ends = [to.saturating_sub(1), to];
                let [from, to] = ends.map(|at| floats(line.course[at]));
                GeomWithData::new(Piece::new(from, to), (number, ends.map(|at| line.shares[at])))
            };
            // A piece of no length has no nearest place.
            pieces.extend(
                (1..line.course.len())
                    .filter(|&to| line.course[to - 1] != line.course[to])
                    .map(piece),
            );
        }
        Self(RTree::bulk_load(pieces))
    }

    /// The nearest first.
    pub(crate) fn feet(&self, point: Point) -> impl Iterator<Item = Foot> {
        let (at, apart) =
            (floats(point), |a: [f64; 2], b: [f64; 2]| (a[0] - b[0]).hypot(a[1] - b[1]));
        self.0.nearest_neighbor_iter(at).map(move |piece| {
            let (foot, Piece { from, to }, (line, [first, last])) =
                (piece.geom().nearest_point(&at), *piece.geom(), piece.data);
            Foot {
                line,
                share: first + (last - first) * apart(from, foot) / apart(from, to),
                distance: apart(at, foot),
            }
        })
    }
}
