//! From a record's parts to a figure on the plane.

use segcover_core::{Figures, Point, Stroke};

use super::frame::Frame;
use crate::{
    error::{Error, Result},
    position::{Position, floats, position_of},
    read::features::Shape,
};

/// An edge is halved at most so often. One that still strays then is torn by the plane.
const MOST_HALVINGS: u32 = 24;

pub(super) fn add<'a>(
    figures: &mut Figures,
    parts: impl Iterator<Item = (Shape, &'a [Position])>,
    frame: &Frame,
) -> Result<()> {
    let part = |(shape, vertices): (Shape, &[Position])| {
        let stroke = match shape {
            Shape::Ring => Stroke::Ring,
            Shape::Hole => Stroke::Hole,
            Shape::Line | Shape::Bounds => Stroke::Line,
        };
        let is_open = stroke != Stroke::Line && vertices.first() != vertices.last();
        let closing = vertices.first().filter(|_| is_open);
        let (mut points, mut last) = (Vec::with_capacity(vertices.len() + 1), None);
        for &vertex in vertices.iter().chain(closing) {
            let next = (floats(vertex), frame.point(vertex)?);
            if let Some(last) = last.replace(next) {
                frame.trace(last, next, MOST_HALVINGS, &mut points)?;
            }
            points.push(next.1);
        }
        Ok((stroke, points))
    };
    Ok(figures.push(parts.map(part).collect::<Result<Vec<_>>>()?)?)
}

/// A position of the input, and its point on the plane.
type Vertex = ([f64; 2], Point);

impl Frame {
    /// Adds the points between two vertices that it takes to follow their edge, which is straight in
    /// the input's coordinates and takes the shorter way round the globe.
    fn trace(
        &self,
        from: Vertex,
        to: Vertex,
        halvings: u32,
        points: &mut Vec<Point>,
    ) -> Result<()> {
        let mut across = to.0[0] - from.0[0];
        if let Some(turn) = self.turn().filter(|turn| across.abs() > turn / 2.0 && !self.is_flat())
        {
            across -= turn.copysign(across);
        }
        let torn = || {
            let [[x1, y1], [x2, y2]] = [from.0, to.0];
            Error::new(format!(
                "its edge from ({x1}, {y1}) to ({x2}, {y2}) runs off the plane of the plan"
            ))
            .with_remedy("solve it region by region, or reproject it first")
        };
        if self.plane().is_none() {
            let laid = self.footprint.decimal(to.1.x - from.1.x).to_f64();
            let is_torn = self.turn().is_some_and(|turn| laid.abs() > across.abs() + turn / 4.0);
            return if is_torn { Err(torn()) } else { Ok(()) };
        }
        // Two points, since an edge through the middle of the plane bends both ways.
        let at = |share: f64| {
            let position = [from.0[0] + share * across, from.0[1] + share * (to.0[1] - from.0[1])];
            Ok::<_, Error>((position, self.point(position_of(position)?)?))
        };
        let (middle, quarter) = (at(0.5)?, at(0.25)?);
        if [middle, quarter].iter().all(|between| self.is_in_line(from.1, between.1, to.1)) {
            return Ok(());
        }
        let halvings = halvings.checked_sub(1).ok_or_else(torn)?;
        self.trace(from, middle, halvings, points)?;
        points.push(middle.1);
        self.trace(middle, to, halvings, points)
    }

    /// Whether `between` is so near the segment of the others that the plane's overlap makes up for it.
    pub(super) fn is_in_line(&self, from: Point, between: Point, to: Point) -> bool {
        distance_from(from, between, to) <= self.overlap as f64 / 3.0
    }
}

/// How far `between` is from the segment of the others, in ticks.
pub(super) fn distance_from(from: Point, between: Point, to: Point) -> f64 {
    let [[x, y], [dx, dy]] =
        [between, to].map(|at| [(at.x - from.x) as f64, (at.y - from.y) as f64]);
    let along = ((x * dx + y * dy) / (dx * dx + dy * dy).max(1.0)).clamp(0.0, 1.0);
    (x - along * dx).hypot(y - along * dy)
}
