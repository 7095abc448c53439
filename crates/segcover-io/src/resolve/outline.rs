//! A square or a disc as bounds or polygons, in the input's coordinates or in another system.

use segcover_core::{Point, Rect};
use segcover_crs::{Conversion, Crs};

use super::frame::{Frame, rounded};
use crate::{
    error::Result,
    position::{Position, area, envelope, floats, position_of},
};

/// An edge gets a further vertex for each so many metres, since it curves in other systems.
const METRES_PER_VERTEX: f64 = 50_000.0;
const MOST_VERTICES_PER_EDGE: i64 = 8;
/// Bounds from a fitted plane have this many more decimals than a metre has.
const BOUNDS_PLACES: i32 = 5;

/// The polygon of a disc has this many vertices, which leaves it at most 0.13% of the radius short.
const DISC_VERTICES: u8 = 64;
/// They lie at this share of the radius, so that no rounding takes them outside.
const DISC_SHARE: f64 = 1.0 - 1e-6;

/// A closed, anticlockwise ring.
pub(crate) type Ring = Vec<[f64; 2]>;

impl Frame {
    /// The least and the greatest coordinates of a square. Over the date line they pass ±180.
    pub(crate) fn bounds(&self, square: Rect) -> [Position; 2] {
        if self.plane().is_none() {
            let shift = self.homeward(square.centre());
            return [square.low(), square.high()]
                .map(|corner| self.decimals(corner.offset(shift, 0)));
        }
        envelope(self.ring(square))
            .map(|corner| rounded(corner, self.decimal_places().start + BOUNDS_PLACES))
    }

    /// The edge of a square in the input's coordinates, not closed. Longitudes do not jump.
    pub(crate) fn ring(&self, square: Rect) -> Vec<[f64; 2]> {
        let ring = self.edge(square, self.plane().is_some());
        match self.turn().filter(|_| self.plane().is_some()) {
            Some(turn) => unwrapped(ring, self.locate(square.centre()), turn),
            None => ring,
        }
    }

    fn edge(&self, square: Rect, curves: bool) -> Vec<[f64; 2]> {
        let shift = self.homeward(square.centre());
        let points =
            self.footprint.radius().map_or_else(|| self.border(square, curves), |_| rim(square));
        let place = |point: Point| match self.plane() {
            Some(_) => self.locate(point),
            None => floats(self.decimals(point.offset(shift, 0))),
        };
        points.into_iter().map(place).collect()
    }

    fn border(&self, square: Rect, curves: bool) -> Vec<Point> {
        let metres = self.footprint.decimal(square.width().max(square.height())).to_f64()
            * self.metres.unwrap_or(0.0);
        let steps = if curves {
            ((metres / METRES_PER_VERTEX).ceil() as i64).clamp(1, MOST_VERTICES_PER_EDGE)
        } else {
            1
        };
        let (low, high) = (square.low(), square.high());
        let corners = [low, Point::new(high.x, low.y), high, Point::new(low.x, high.y), low];
        let sides = corners.windows(2).filter(|_| self.overlap > 0);
        let steps = sides.map(|side| self.steps_along(side[0], side[1])).fold(steps, i64::max);
        let points = (0..4).flat_map(move |side| {
            let (from, to) = (corners[side], corners[side + 1]);
            (0..steps).map(move |step| {
                from.offset((to.x - from.x) / steps * step, (to.y - from.y) / steps * step)
            })
        });
        points.collect()
    }

    /// The steps that keep a side of a page within the plane's overlap of where it should be.
    fn steps_along(&self, from: Point, to: Point) -> i64 {
        let is_enough = |&steps: &i64| {
            let next = from.offset((to.x - from.x) / steps, (to.y - from.y) / steps);
            let [a, mut b] = [from, next].map(|point| self.locate(point));
            b[0] -= self.turn().map_or(0.0, |turn| turn * ((b[0] - a[0]) / turn).round());
            let middle = position_of([a[0].midpoint(b[0]), a[1].midpoint(b[1])]);
            middle
                .and_then(|middle| self.point(middle))
                .is_ok_and(|middle| self.is_in_line(from, middle, next))
        };
        (0..8).map(|power| 1 << power).find(is_enough).unwrap_or(256)
    }

    /// The rings of a square in the system `to`, or in the input's. In degrees they are cut at the date
    /// line, or at 0 for an input whose longitudes run to 360.
    pub(crate) fn outline(&self, square: Rect, to: Option<&Crs>) -> Result<Vec<Ring>> {
        let Some(own) = &self.crs else { return Ok(vec![closed(self.ring(square))]) };
        let is_eastward = to.is_none() && self.counts_eastward;
        let (to, centre) = (to.unwrap_or(own), self.locate(square.centre()));
        let conversion = Conversion::near(own, to, centre)?;
        let edge = self.edge(square, self.plane().is_some() || to != own);
        let mut ring = edge
            .into_iter()
            .map(|vertex| conversion.apply(vertex))
            .collect::<Result<Vec<_>, _>>()?;
        let Some(turn) = to.degrees_per_unit().map(|unit| (360.0 / unit).round()) else {
            return Ok(vec![closed(ring)]);
        };
        if self.metres.is_some() || to != own {
            ring = unwrapped(ring, conversion.apply(centre)?, turn);
        }
        let west = if is_eastward { 0.0 } else { -turn / 2.0 };
        let piece = |ring: &[[f64; 2]], shift: f64| {
            let shifted =
                ring.iter().map(|&[lon, lat]| [lon + shift, lat.clamp(-turn / 4.0, turn / 4.0)]);
            let inside =
                clipped(&clipped(&shifted.collect::<Vec<_>>(), west, -1.0), west + turn, 1.0);
            Some(inside).filter(|piece| area(piece) != 0.0).map(closed)
        };
        Ok(match around_the_pole(&ring, turn) {
            Some(repeated) => Vec::from_iter(piece(&repeated, 0.0)),
            None => {
                [0.0, -turn, turn].into_iter().filter_map(|shift| piece(&ring, shift)).collect()
            }
        })
    }
}

/// The vertices of a polygon inside the disc that `square` stands for.
fn rim(square: Rect) -> Vec<Point> {
    let radius = DISC_SHARE * square.width() as f64 / 2.0;
    let vertex = |number: u8| {
        let (sine, cosine) =
            (std::f64::consts::TAU * f64::from(number) / f64::from(DISC_VERTICES)).sin_cos();
        square.centre().offset((radius * cosine) as i64, (radius * sine) as i64)
    };
    (0..DISC_VERTICES).map(vertex).collect()
}

/// Takes the jumps out of the longitudes. A ring around a pole is closed along that pole.
fn unwrapped(mut ring: Vec<[f64; 2]>, centre: [f64; 2], turn: f64) -> Vec<[f64; 2]> {
    let mut last = centre[0];
    for vertex in &mut ring {
        vertex[0] -= turn * ((vertex[0] - last) / turn).round();
        last = vertex[0];
    }
    let first = ring[0];
    if (last - first[0]).abs() > turn / 2.0 {
        let (around, pole) =
            (first[0] + turn.copysign(last - first[0]), (turn / 4.0).copysign(centre[1]));
        ring.extend([[around, first[1]], [around, pole], [first[0], pole]]);
    }
    ring
}

/// For a ring that [`unwrapped`] closed along a pole: the same over five turns. Cut to one, it is a
/// single polygon, where the ring's own pieces would share an edge.
fn around_the_pole(ring: &[[f64; 2]], turn: f64) -> Option<Vec<[f64; 2]>> {
    let [edge @ .., _, [around, pole], [start, _]] = ring else { return None };
    let step =
        Some(around - start).filter(|step| pole.abs() == turn / 4.0 && step.abs() > 0.99 * turn)?;
    let turns = (-2..=2).map(|count| f64::from(count) * turn.copysign(step));
    let repeated: Vec<_> =
        turns.flat_map(|shift| edge.iter().map(move |&[lon, lat]| [lon + shift, lat])).collect();
    let closing = [repeated.last()?[0], repeated[0][0]].map(|lon| [lon, *pole]);
    Some([&repeated[..], &closing].concat())
}

/// The part of a ring that does not pass the meridian `limit` in the direction of `sign`.
fn clipped(ring: &[[f64; 2]], limit: f64, sign: f64) -> Vec<[f64; 2]> {
    let beyond = |vertex: [f64; 2]| (vertex[0] - limit) * sign;
    let mut kept = Vec::new();
    for (&from, &to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
        kept.extend((beyond(from) <= 0.0).then_some(from));
        if beyond(from) * beyond(to) < 0.0 {
            kept.push([limit, from[1] + (to[1] - from[1]) * (limit - from[0]) / (to[0] - from[0])]);
        }
    }
    kept
}

fn closed(mut ring: Vec<[f64; 2]>) -> Ring {
    if area(&ring) < 0.0 {
        ring.reverse();
    }
    ring.push(ring[0]);
    ring
}
