//! Between the input's coordinates and the ticks of the plane in which squares are placed.

use segcover_core::{Decimal, Footprint, Point, Rect};

use crate::{
    Crs, Length, Side,
    error::{Error, Result},
    features::{Features, Position, position_of},
    length::Unit,
    projection::{Projection, wrapped},
};

/// Projected ends and sides snap to multiples of this many ticks, so that centres lie on multiples of
/// half of it. A centre that went to degrees and back then snaps to exactly where it was.
pub(crate) const LATTICE: i64 = 10_000;
/// Above this variation of scale, the user is warned.
const NOTABLE_VARIATION: f64 = 0.02;
const WEB_MERCATOR: u32 = 3857;

#[derive(Debug)]
pub(crate) struct Frame {
    pub(crate) footprint: Footprint,
    pub(crate) crs: Option<Crs>,
    pub(crate) projection: Option<Projection>,
    /// Metres to a unit of the plane, if that is known.
    pub(crate) metres: Option<f64>,
    /// Whether the input's longitudes run from 0 to 360.
    counts_eastward: bool,
}

impl Frame {
    /// `chosen` is the system that the user named. Warnings are added to `features`.
    pub(crate) fn new(
        features: &mut Features,
        chosen: Option<&Crs>,
        side: Side,
        margin: Option<Length>,
    ) -> Result<Self> {
        let crs = system(features, chosen, side)?;
        let is_geographic = crs.as_ref().is_some_and(Crs::is_geographic);
        let own_unit = if is_geographic {
            None
        } else {
            crs.as_ref()
                .map(|crs| crs.proj().map(|proj| proj.to_meter()))
                .transpose()?
                .or(features.unit)
        };
        let metres = if is_geographic && side.width.is_metric() { Some(1.0) } else { own_unit };
        let convert = |flag, length| in_plane_units(flag, length, metres, is_geographic);
        let mut footprint =
            Footprint::rectangle(convert("--side", side.width)?, convert("--side", side.height)?)?;
        let mut margin = margin.map_or(Ok(Decimal::ZERO), |margin| convert("--margin", margin))?;
        footprint.with_margin(margin)?;

        let mut projection = None;
        if let Some(crs) = crs.as_ref().filter(|_| is_geographic && metres.is_some()) {
            let [width, height] = [footprint.size().width(), footprint.size().height()]
                .map(|ticks| footprint.decimal(ticks / LATTICE * LATTICE));
            margin =
                footprint.decimal((footprint.ticks(margin)? + LATTICE - 1) / LATTICE * LATTICE);
            footprint = Footprint::rectangle(width, height)?;
            let positions: Vec<_> =
                features.vertices().iter().map(|position| position.map(Decimal::to_f64)).collect();
            let fitted = Projection::fit(&positions, crs, width.max(height).to_f64())?;
            if fitted.variation() > NOTABLE_VARIATION {
                features.warnings.push(format!(
                    "the scale of the {} projection varies by {:.0}% over this network. Every \
                     device reaches what the plan says, but where the scale is high the plan uses \
                     less than its reach; solving region by region needs fewer",
                    fitted.name(),
                    100.0 * fitted.variation()
                ));
            }
            projection = Some(fitted);
        }
        if side.width.is_metric() && crs.as_ref().and_then(Crs::code) == Some(WEB_MERCATOR) {
            let warning = "a metre of Web Mercator is less than a metre on the ground, so the \
                           squares are smaller than --side";
            features.warnings.push(warning.to_owned());
        }
        let counts_eastward =
            is_geographic && features.vertices().iter().any(|position| position[0] > 180.into());
        Ok(Self {
            footprint: footprint.with_margin(margin)?,
            crs,
            projection,
            metres,
            counts_eastward,
        })
    }

    /// The frame in which coordinates are plain numbers.
    pub(crate) fn plain(footprint: Footprint) -> Self {
        Self { footprint, crs: None, projection: None, metres: None, counts_eastward: false }
    }

    /// The system of another file, if positions in it have to be converted.
    pub(crate) fn foreign<'a>(&self, crs: Option<&'a Crs>) -> Option<&'a Crs> {
        crs.filter(|&crs| self.crs.as_ref().is_some_and(|own| own != crs))
    }

    /// The point for an end or a site. `from` is its system, if that is not the input's.
    #[inline]
    pub(crate) fn point(&self, position: Position, from: Option<&Crs>) -> Result<Point> {
        self.point_on(LATTICE, position, from)
    }

    /// As [`Self::point`], where a projected point snaps to multiples of `lattice`.
    pub(crate) fn point_on(
        &self,
        lattice: i64,
        mut position: Position,
        from: Option<&Crs>,
    ) -> Result<Point> {
        if let Some((from, own)) = from.zip(self.crs.as_ref()) {
            from.check_range(position)?;
            let [x, y] = from.convert(position.map(Decimal::to_f64), own)?;
            position = position_of(x, y)?;
        }
        let Some((projection, crs)) = self.projection.as_ref().zip(self.crs.as_ref()) else {
            return Ok(self.footprint.point(position[0], position[1])?);
        };
        crs.check_range(position)?;
        let outside = || {
            Error::new(format!(
                "({}, {}) lies outside the {} projection of the network",
                position[0],
                position[1],
                projection.name()
            ))
        };
        let step = self.footprint.decimal(lattice).to_f64();
        let [x, y] = projection
            .forward(position.map(Decimal::to_f64))
            .ok_or_else(outside)?
            .map(|metres| ((metres / step).round() as i64).saturating_mul(lattice));
        Ok(self.footprint.point(self.footprint.decimal(x), self.footprint.decimal(y))?)
    }

    /// A point in the input's coordinates, as `f64`.
    pub(crate) fn locate(&self, point: Point) -> [f64; 2] {
        let plane = [point.x, point.y].map(|ticks| self.footprint.decimal(ticks).to_f64());
        let Some(projection) = &self.projection else { return plane };
        let [lon, lat] =
            projection.inverse(plane).unwrap_or([projection.meridian(), 90_f64.copysign(plane[1])]);
        [if self.counts_eastward { lon.rem_euclid(360.0) } else { wrapped(lon) }, lat]
    }

    /// A point in the input's coordinates. Degrees get the fewest decimals that lead back to it.
    pub(crate) fn position(&self, point: Point) -> Position {
        if self.projection.is_none() {
            return [point.x, point.y].map(|ticks| self.footprint.decimal(ticks));
        }
        let degrees = self.locate(point);
        let leads_back = |position: &Position| {
            self.point_on(LATTICE / 2, *position, None).is_ok_and(|back| back == point)
        };
        (5..14)
            .map(|places| rounded(degrees, places))
            .find(leads_back)
            .unwrap_or_else(|| rounded(degrees, 14))
    }

    pub(crate) fn centre(&self, square: Rect) -> Position {
        self.position(square.centre())
    }

    /// The least and the greatest coordinates of a square. Over the date line they pass ±180.
    pub(crate) fn bounds(&self, square: Rect) -> [Position; 2] {
        if self.projection.is_none() {
            return [square.low(), square.high()].map(|corner| self.position(corner));
        }
        crate::outline::envelope(self.ring(square)).map(|corner| rounded(corner, 10))
    }
}

/// The value of `flag` in the plane, whose unit is so many `metres`.
fn in_plane_units(
    flag: &str,
    length: Length,
    metres: Option<f64>,
    is_geographic: bool,
) -> Result<Decimal> {
    Err(match (length.unit, metres) {
        _ if length.value == Decimal::ZERO => return Ok(Decimal::ZERO),
        (Unit::Bare, _) if is_geographic => Error::new(format!(
            "the coordinates are longitude and latitude, so {flag} {length} needs a unit"
        ))
        .with_remedy(format!("try {flag} {length}m, {flag} {length}km or {flag} {length}deg")),
        (Unit::Metric(_), Some(metres)) => return Ok(length.in_units_of(metres)),
        (Unit::Bare, _) | (Unit::Degree, None) => return Ok(length.value),
        _ if is_geographic => {
            Error::new("--side and --margin must both be lengths, or both be in deg")
        }
        (Unit::Degree, _) => {
            Error::new(format!("the coordinates are not degrees, so {flag} cannot be {length}"))
                .with_remedy("give a length, such as 500m")
        }
        (Unit::Metric(_), _) => Error::new(format!(
            "the unit of its coordinates is unknown, so {flag} {length} cannot be converted"
        ))
        .with_remedy(format!(
            "give {flag} as a bare number in that unit, or name the system: \
             --crs EPSG:4326 is longitude and latitude"
        )),
    })
}

/// The input's system: the user's, or else the file's, or else a guess that the user is told of.
fn system(features: &mut Features, chosen: Option<&Crs>, side: Side) -> Result<Option<Crs>> {
    let fits_the_globe =
        || features.vertices().iter().all(|&position| Crs::is_on_the_globe(position));
    let crs = match chosen.or(features.crs.as_ref()) {
        Some(crs) => Some(crs.clone()).filter(|crs| !crs.is_none()),
        None if features.is_geodata && side.width.is_metric() && fits_the_globe() => {
            let warning = "it names no coordinate system; its geometries are taken as longitude \
                           and latitude. --crs overrides this";
            features.warnings.push(warning.to_owned());
            Some(Crs::wgs84())
        }
        None => None,
    };
    if let Some(crs) = crs.as_ref().filter(|crs| crs.is_geographic()) {
        for (record, _, vertices) in features.parts() {
            vertices
                .iter()
                .try_for_each(|&position| crs.check_range(position))
                .map_err(|error| features.blame(record, error))?;
        }
    }
    Ok(crs)
}

fn rounded(position: [f64; 2], places: i32) -> Position {
    position.map(|value| Decimal::new((value * 10_f64.powi(places)).round() as i128, -places))
}
