//! Figures with an index of their edges: what lies at a point, and what passes through a box.
#![allow(missing_docs, reason = "it is hidden")]

mod area;
mod tree;

use crate::{Figures, Point, Rect, Segment, Stroke};
pub use area::Areas;
use tree::Tree;

/// So many edges in a row share a box in the index.
const RUN: usize = 8;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Region {
    figures: Figures,
    runs: Tree<Run>,
    /// The box around each figure that has an area.
    areas: Tree<u32>,
}

/// Some vertices in a row of one part.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Run {
    first: usize,
    last: usize,
    figure: u32,
    part: u32,
    stroke: Stroke,
}

impl Region {
    /// Takes O(n log n) time.
    pub fn new(figures: Figures) -> Self {
        let (mut runs, mut areas, mut start) = (Vec::new(), Vec::new(), 0);
        for (id, figure) in figures.iter() {
            let bounds =
                Rect::bounding(figure.vertices().iter().copied()).filter(|_| figure.has_area());
            areas.extend(bounds.map(|bounds| (bounds, id.index() as u32)));
            for ((stroke, vertices), part) in figure.parts().zip(0..) {
                let end = start + vertices.len() - 1;
                for first in (start..end.max(start + 1)).step_by(RUN) {
                    let run = Run {
                        first,
                        last: end.min(first + RUN),
                        figure: id.index() as u32,
                        part,
                        stroke,
                    };
                    let bounds =
                        Rect::bounding(figures.vertices()[first..=run.last].iter().copied());
                    runs.extend(bounds.map(|bounds| (bounds, run)));
                }
                start = end + 1;
            }
        }
        Self { figures, runs: Tree::new(runs), areas: Tree::new(areas) }
    }

    pub fn figures(&self) -> &Figures {
        &self.figures
    }

    /// The box around all figures, if there are any.
    pub fn bounds(&self) -> Option<Rect> {
        self.runs.bounds()
    }

    fn edges(&self, run: Run) -> impl Iterator<Item = Segment> {
        let (vertices, last) = (self.figures.vertices(), run.last);
        (run.first..last.max(run.first + 1))
            .map(move |at| Segment::new(vertices[at], vertices[last.min(at + 1)]))
    }

    /// Each edge that has a point in `area`, with the position of its figure. A point is an edge of no length.
    #[inline]
    pub fn meeting(&self, area: Rect) -> impl Iterator<Item = (u32, Stroke, Segment)> {
        self.runs.meeting(area).flat_map(move |(_, run)| {
            self.edges(run)
                .filter(move |edge| edge.meets(area))
                .map(move |edge| (run.figure, run.stroke, edge))
        })
    }

    /// The figures that have `point` in their areas, in order, each with whether it lies on one of their rings.
    pub fn around(&self, point: Point) -> Vec<(u32, bool)> {
        let here = Rect::spanning(point, point);
        let near: Vec<_> = self.areas.meeting(here).collect();
        let Some(end) = near.iter().map(|own| own.0.high().x).max() else { return Vec::new() };
        // The rings that a ray to the right crosses. One that the point is on counts for nothing.
        let mut met = Vec::new();
        for (_, run) in self.runs.meeting(Rect::spanning(point, Point::new(end, point.y))) {
            if run.stroke == Stroke::Line || near.iter().all(|own| own.1 != run.figure) {
                continue;
            }
            for edge in self.edges(run) {
                let [a, b] = edge.ends();
                let [low, high] = if a.y < b.y { [a, b] } else { [b, a] };
                if edge.meets(here) {
                    met.push((run.figure, run.part, 0));
                } else if (low.y..high.y).contains(&point.y)
                    && Segment::new(low, high).side_of(point) > 0
                {
                    met.push((
                        run.figure,
                        run.part,
                        if run.stroke == Stroke::Hole { -1 } else { 1 },
                    ));
                }
            }
        }
        met.sort_unstable();
        let holding = met.chunk_by(|a, b| a.0 == b.0).filter_map(|own| {
            let rings = own.chunk_by(|a, b| a.1 == b.1).filter(|ring| ring.len() % 2 == 1);
            let is_on_a_ring = own.iter().any(|crossing| crossing.2 == 0);
            (is_on_a_ring || rings.map(|ring| ring[0].2).sum::<i32>() != 0)
                .then_some((own[0].0, is_on_a_ring))
        });
        holding.collect()
    }
}
