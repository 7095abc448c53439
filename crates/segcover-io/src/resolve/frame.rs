//! Between the input's coordinates and the ticks of the plane in which squares are placed.

mod choice;

use segcover_core::{Decimal, Footprint, Point};
use segcover_crs::{Conversion, Crs, Plane};

use crate::{
    error::{Error, Result},
    position::{Position, check_range, floats, position_of},
};

/// On a fitted plane, ends and sides snap to multiples of this many ticks, so that centres lie on
/// multiples of half of it. A centre that went to degrees and back then snaps to exactly where it was.
pub(crate) const LATTICE: i64 = 10_000;

#[derive(Debug)]
pub(crate) struct Frame {
    pub(crate) footprint: Footprint,
    pub(crate) crs: Option<Crs>,
    surface: Surface,
    /// Metres to a unit of the plane, if that is known.
    pub(crate) metres: Option<f64>,
    /// Whether the input's longitudes run from 0 to 360.
    pub(super) counts_eastward: bool,
    /// The ticks by which a fitted plane widens the margin for whole figures. They make up for lines
    /// that are straight on the plane and not in the input's coordinates, or the other way round.
    pub(crate) overlap: i64,
    /// The lowest format version that would have had the same plane and the same ends.
    pub(crate) version: u64,
}

#[derive(Debug)]
enum Surface {
    /// The input's own coordinates.
    Grid,
    /// The input's own longitudes and latitudes.
    Degrees(Wrap),
    Fitted(Box<Plane>),
}

/// How longitudes are laid out as x, all in ticks.
#[derive(Clone, Copy, Debug)]
struct Wrap {
    middle: i64,
    /// One that is farther from the middle moves by whole turns.
    reach: i64,
    turn: i64,
    /// Whether the input's own longitudes move, because it lies across the end of their range.
    moves_the_seam: bool,
}

impl Frame {
    /// The frame in which coordinates are plain numbers.
    pub(crate) fn plain(footprint: Footprint) -> Self {
        Self {
            footprint,
            crs: None,
            surface: Surface::Grid,
            metres: None,
            counts_eastward: false,
            overlap: 0,
            version: 1,
        }
    }

    /// The fitted plane, if the input's own coordinates are not used.
    pub(crate) fn plane(&self) -> Option<&Plane> {
        if let Surface::Fitted(plane) = &self.surface { Some(plane) } else { None }
    }

    /// Whether the input's coordinates are used as they are, with no longitude wrapping around.
    pub(crate) fn is_flat(&self) -> bool {
        matches!(self.surface, Surface::Grid)
    }

    /// A whole turn in the input's longitudes, if it has those.
    pub(crate) fn turn(&self) -> Option<f64> {
        Some((360.0 / self.crs.as_ref()?.degrees_per_unit()?).round())
    }

    /// The system of another file, if positions in it have to be converted.
    pub(crate) fn foreign<'a>(&self, crs: Option<&'a Crs>) -> Option<&'a Crs> {
        crs.filter(|&crs| self.crs.as_ref().is_some_and(|own| own != crs))
    }

    /// A position in the input's system. `from` is its own, if that is another.
    pub(crate) fn adopt(&self, position: Position, from: Option<&Crs>) -> Result<Position> {
        let Some((from, own)) = from.zip(self.crs.as_ref()) else { return Ok(position) };
        check_range(from, position)?;
        position_of(Conversion::near(from, own, floats(position))?.apply(floats(position))?)
    }

    /// On a fitted plane, freely placed centres lie on multiples of this.
    pub(crate) fn centre_lattice(&self) -> i64 {
        if self.footprint.radius().is_some() { 1 } else { LATTICE / 2 }
    }

    /// The point for an end or a site.
    #[inline]
    pub(crate) fn point(&self, position: Position) -> Result<Point> {
        self.point_on(LATTICE, position)
    }

    /// As [`Self::point`], where a point on a fitted plane snaps to multiples of `lattice`.
    #[inline]
    pub(crate) fn point_on(&self, lattice: i64, position: Position) -> Result<Point> {
        match &self.surface {
            Surface::Grid => Ok(self.footprint.point(position[0], position[1])?),
            Surface::Degrees(wrap) => {
                let point = self.footprint.point(position[0], position[1])?;
                let offset = point.x - wrap.middle;
                let turns = if offset.abs() > wrap.reach {
                    (offset + wrap.turn / 2).div_euclid(wrap.turn)
                } else {
                    0
                };
                Ok(point.offset(-turns * wrap.turn, 0))
            }
            Surface::Fitted(plane) => self.projected(plane, lattice, position),
        }
    }

    fn projected(&self, plane: &Plane, lattice: i64, position @ [x, y]: Position) -> Result<Point> {
        self.crs.iter().try_for_each(|crs| check_range(crs, position))?;
        let outside = || {
            Error::new(format!(
                "({x}, {y}) lies outside the {} projection of the network",
                plane.name()
            ))
        };
        let step = self.footprint.decimal(lattice).to_f64();
        let [x, y] = (plane.forward(floats(position)).ok_or_else(outside)?).map(|metres| {
            self.footprint.decimal(((metres / step).round() as i64).saturating_mul(lattice))
        });
        Ok(self.footprint.point(x, y)?)
    }

    /// The vertices of one shape, on one side of the place where longitudes wrap around.
    pub(crate) fn gathered(&self, mut points: Vec<Point>) -> Vec<Point> {
        if let (Surface::Degrees(Wrap { turn, .. }), Some(&first)) = (&self.surface, points.first())
            && self.footprint.size().width() < turn / 2
        {
            points.iter_mut().for_each(|point| {
                point.x -= (point.x - first.x + turn / 2).div_euclid(*turn) * turn
            });
        }
        points
    }

    /// Whether a position is the same after a trip through ticks.
    #[inline]
    pub(crate) fn keeps(&self, position: Position) -> bool {
        let tick = self.footprint.decimal(1).last_place();
        matches!(self.surface, Surface::Grid)
            && position.iter().all(|value| value.last_place() >= tick)
    }

    /// The ticks by which a point has to move east to have a longitude in the input's own range.
    pub(crate) fn homeward(&self, point: Point) -> i64 {
        let Surface::Degrees(Wrap { turn, moves_the_seam: true, .. }) = self.surface else {
            return 0;
        };
        let west = if self.counts_eastward { 0 } else { -turn / 2 };
        if (west..=west + turn).contains(&point.x) {
            0
        } else {
            -(point.x - west).div_euclid(turn) * turn
        }
    }

    /// A point in the input's coordinates, as `f64`.
    pub(crate) fn locate(&self, point: Point) -> [f64; 2] {
        let Some(plane) = self.plane() else { return floats(self.position(point)) };
        let metres = floats(self.decimals(point));
        let Some(turn) = self.turn() else { return plane.inverse(metres).unwrap_or([f64::NAN; 2]) };
        let [lon, lat] =
            plane.inverse(metres).unwrap_or([plane.meridian(), (turn / 4.0).copysign(metres[1])]);
        let west = if self.counts_eastward { 0.0 } else { -turn / 2.0 };
        [lon - turn * ((lon - west) / turn).floor(), lat]
    }

    /// A point in the system `to`, or in the input's if either is unknown.
    pub(crate) fn locate_in(&self, point: Point, to: Option<&Crs>) -> Result<[f64; 2]> {
        self.convert(self.locate(point), to)
    }

    /// Takes a position of the input to the system `to`, unless either is unknown.
    pub(crate) fn convert(&self, position: [f64; 2], to: Option<&Crs>) -> Result<[f64; 2]> {
        let Some((own, to)) = self.crs.as_ref().zip(to) else { return Ok(position) };
        let [x, y] = Conversion::near(own, to, position)?.apply(position)?;
        Ok([if to.degrees_per_unit() == Some(1.0) && x > 180.0 { x - 360.0 } else { x }, y])
    }

    /// A point in the input's coordinates. From a fitted plane it gets the fewest decimals that
    /// lead back to it.
    pub(crate) fn position(&self, point: Point) -> Position {
        if self.plane().is_none() {
            return self.decimals(point.offset(self.homeward(point), 0));
        }
        let (place, places) = (self.locate(point), self.decimal_places());
        let leads_back = |position: &Position| {
            self.point_on(self.centre_lattice(), *position).is_ok_and(|back| back == point)
        };
        (places.start..places.end)
            .map(|places| rounded(place, places))
            .find(leads_back)
            .unwrap_or_else(|| rounded(place, places.end))
    }

    /// From the decimals of a metre, to those of a nanometre.
    pub(crate) fn decimal_places(&self) -> std::ops::Range<i32> {
        if self.turn().is_some() { 5..14 } else { 0..9 }
    }

    /// A point in the unit of the plane.
    pub(crate) fn decimals(&self, point: Point) -> Position {
        [point.x, point.y].map(|ticks| self.footprint.decimal(ticks))
    }
}

pub(crate) fn rounded(position: [f64; 2], places: i32) -> Position {
    position.map(|value| Decimal::new((value * 10_f64.powi(places)).round() as i128, -places))
}
