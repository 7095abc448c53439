//! Whether all of a figure is covered, with no tolerance.
//!
//! Each edge is walked from shape to shape. Once the edges are covered, a part of the plane that
//! the shapes leave out is wholly inside the figure or wholly outside it, so one point of each
//! such *pocket* decides. Where several shapes are needed, what has too few counts as left out.

mod area;
mod chords;
mod marks;
mod pockets;
mod spans;

use std::collections::BTreeMap;

use rayon::prelude::*;
use segcover_core::{Figure, Footprint, Instance, Point, Rect, Rule, Segment, SegmentId};

use crate::{holds, mixed::Mixed};
pub(crate) use marks::first_stray;

/// The reaches of all shapes, new and existing, and how many of them each point needs.
#[derive(Clone, Copy)]
struct Union<'a> {
    footprint: Footprint,
    reaches: &'a Mixed,
    need: usize,
}

impl Union<'_> {
    /// The reaches whose boxes meet `area`.
    fn meeting(&self, area: Rect) -> impl Iterator<Item = Rect> {
        self.reaches.meeting(area).map(|own| own.0)
    }

    /// Of the shapes that hold a place of an edge, the one up to whose end enough of them go on.
    fn last_needed<T>(
        &self,
        mut ends: Vec<T>,
        order: impl Fn(&T, &T) -> std::cmp::Ordering,
    ) -> Option<T> {
        ends.sort_by(|a, b| order(b, a));
        ends.into_iter().nth(self.need - 1)
    }

    fn holding(&self, point: Point) -> impl Iterator<Item = Rect> {
        self.meeting(Rect::spanning(point, point))
            .filter(move |&reach| holds(self.footprint, reach, point))
    }

    /// Shapes are convex, so the vertices decide.
    fn has_enough_around(&self, vertices: &[Point]) -> bool {
        let holds_all =
            |&reach: &Rect| vertices.iter().all(|&vertex| holds(self.footprint, reach, vertex));
        self.holding(vertices[0]).filter(holds_all).nth(self.need - 1).is_some()
    }

    fn gap_on(&self, edge: Segment) -> Option<Point> {
        match self.footprint.radius() {
            _ if self.has_enough_around(&edge.ends()) => None,
            _ if edge.ends()[0] == edge.ends()[1] => Some(edge.ends()[0]),
            Some(_) => chords::gap(self, edge),
            None => spans::gap(self, edge),
        }
    }
}

/// Each figure that the shapes with these reaches do not cover, with a place within a tick or two of
/// a gap. For one that is only split, it is a vertex that leaves the shape of the first.
pub(crate) fn gaps(instance: &Instance, reaches: Vec<Rect>) -> Vec<(SegmentId, Point)> {
    let Some(figures) = instance.figures() else { return Vec::new() };
    let (footprint, rule, reaches) = (instance.footprint(), instance.rule(), &Mixed::new(reaches));
    let union_for = |id| Union { footprint, reaches, need: instance.need(id) as usize };
    let areas: BTreeMap<_, _> = figures
        .iter()
        .filter(|own| own.1.has_area())
        .map(|own| (instance.need(own.0), own.0))
        .collect();
    let pockets: BTreeMap<_, _> =
        areas.into_iter().map(|(need, id)| (need, pockets::Pockets::new(union_for(id)))).collect();
    let gap = |id: SegmentId, figure: Figure<'_>| {
        let union = union_for(id);
        let vertices = figure.vertices();
        if union.has_enough_around(vertices) {
            return None;
        }
        let on_an_edge = figure.edges().find_map(|edge| union.gap_on(edge));
        on_an_edge.or_else(|| pockets.get(&instance.need(id))?.one_in(figure)).or_else(|| {
            let first = union.holding(vertices[0]).next().filter(|_| rule == Rule::Unsplit)?;
            vertices.iter().copied().find(|&vertex| !holds(footprint, first, vertex))
        })
    };
    let ids = (0..figures.len()).into_par_iter().map(SegmentId::new);
    ids.filter_map(|id| Some((id, gap(id, figures.get(id)?)?))).collect()
}

/// The corners of the least box of ticks around each end of the part of `edge` that lies in `area`.
pub(crate) fn within(edge: Segment, area: Rect) -> impl Iterator<Item = Point> {
    spans::span(edge, area)
        .into_iter()
        .flatten()
        .flat_map(move |end| [end.of(edge), end.above(edge)])
}

/// The share of `edge` that lies in `area`.
pub(crate) fn share_within(edge: Segment, area: Rect) -> Option<[f64; 2]> {
    spans::span(edge, area).map(|ends| ends.map(spans::Fraction::to_f64))
}
