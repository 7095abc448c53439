//! A square as polygons, in the input's coordinates or in another system.

use segcover_core::{Point, Rect};

use crate::{Crs, error::Result, frame::Frame, projection::wrapped};

/// An edge gets a further vertex for each so many metres, since it curves in degrees.
const METRES_PER_VERTEX: f64 = 50_000.0;
const MOST_VERTICES_PER_EDGE: i64 = 8;

/// A closed, anticlockwise ring.
pub(crate) type Ring = Vec<[f64; 2]>;

impl Frame {
    /// The edge of a square in the input's coordinates, not closed. Longitudes do not jump.
    pub(crate) fn ring(&self, square: Rect) -> Vec<[f64; 2]> {
        let ring =
            self.edge(square, self.projection.is_some()).map(|point| self.locate(point)).collect();
        if self.projection.is_some() { unwrapped(ring, self.locate(square.centre())) } else { ring }
    }

    fn edge(&self, square: Rect, curves: bool) -> impl Iterator<Item = Point> {
        let metres = self.footprint.decimal(square.width().max(square.height())).to_f64()
            * self.metres.unwrap_or(0.0);
        let steps = if curves {
            ((metres / METRES_PER_VERTEX).ceil() as i64).clamp(1, MOST_VERTICES_PER_EDGE)
        } else {
            1
        };
        let (low, high) = (square.low(), square.high());
        let corners = [low, Point::new(high.x, low.y), high, Point::new(low.x, high.y), low];
        (0..4).flat_map(move |side| {
            let (from, to) = (corners[side], corners[side + 1]);
            (0..steps).map(move |step| {
                from.offset((to.x - from.x) / steps * step, (to.y - from.y) / steps * step)
            })
        })
    }

    /// The rings of a square in the system `to`, or in the input's. In degrees they are cut at the date line.
    pub(crate) fn outline(&self, square: Rect, to: Option<&Crs>) -> Result<Vec<Ring>> {
        let Some(own) = &self.crs else { return Ok(vec![closed(self.ring(square))]) };
        let to = to.unwrap_or(own);
        let convert = |point| own.convert(self.locate(point), to);
        let ring = self
            .edge(square, self.projection.is_some() || to != own)
            .map(convert)
            .collect::<Result<Vec<_>>>()?;
        if !to.is_geographic() {
            return Ok(vec![closed(ring)]);
        }
        let ring =
            if self.metres.is_some() { unwrapped(ring, convert(square.centre())?) } else { ring };
        let ring: Vec<_> =
            ring.into_iter().map(|[lon, lat]| [lon, lat.clamp(-90.0, 90.0)]).collect();
        let piece = |turn: f64| {
            let shifted: Vec<_> = ring.iter().map(|&[lon, lat]| [lon + turn, lat]).collect();
            Some(clipped(&clipped(&shifted, -180.0), 180.0))
                .filter(|piece| area(piece) != 0.0)
                .map(closed)
        };
        Ok([0.0, -360.0, 360.0].into_iter().filter_map(piece).collect())
    }
}

/// Takes the jumps out of the longitudes. A ring around a pole is closed along that pole.
fn unwrapped(mut ring: Vec<[f64; 2]>, centre: [f64; 2]) -> Vec<[f64; 2]> {
    let mut last = centre[0];
    for vertex in &mut ring {
        vertex[0] += (wrapped(vertex[0] - last) - (vertex[0] - last)).round();
        last = vertex[0];
    }
    let first = ring[0];
    if (last - first[0]).abs() > 180.0 {
        let (around, pole) =
            (first[0] + 360_f64.copysign(last - first[0]), 90_f64.copysign(centre[1]));
        ring.extend([[around, first[1]], [around, pole], [first[0], pole]]);
    }
    ring
}

/// The part of a ring that is no further from 0 than the meridian `limit`.
fn clipped(ring: &[[f64; 2]], limit: f64) -> Vec<[f64; 2]> {
    let beyond = |vertex: [f64; 2]| (vertex[0] - limit) * limit.signum();
    let mut kept = Vec::new();
    for (&from, &to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
        kept.extend((beyond(from) <= 0.0).then_some(from));
        if beyond(from) * beyond(to) < 0.0 {
            kept.push([limit, from[1] + (to[1] - from[1]) * (limit - from[0]) / (to[0] - from[0])]);
        }
    }
    kept
}

/// Twice the signed area, which is positive for an anticlockwise ring.
fn area(ring: &[[f64; 2]]) -> f64 {
    let fan = |pair: &[[f64; 2]]| {
        (pair[0][0] - ring[0][0]) * (pair[1][1] - ring[0][1])
            - (pair[1][0] - ring[0][0]) * (pair[0][1] - ring[0][1])
    };
    ring.windows(2).map(fan).sum()
}

fn closed(mut ring: Vec<[f64; 2]>) -> Ring {
    if area(&ring) < 0.0 {
        ring.reverse();
    }
    ring.push(ring[0]);
    ring
}

/// The least and the greatest coordinates of some vertices.
pub(crate) fn envelope(vertices: impl IntoIterator<Item = [f64; 2]>) -> [[f64; 2]; 2] {
    let widen = |[low, high]: [[f64; 2]; 2], [x, y]: [f64; 2]| {
        [[low[0].min(x), low[1].min(y)], [high[0].max(x), high[1].max(y)]]
    };
    vertices.into_iter().fold([[f64::INFINITY; 2], [f64::NEG_INFINITY; 2]], widen)
}
