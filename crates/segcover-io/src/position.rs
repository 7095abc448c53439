//! Positions in a file's own coordinates.

use segcover_core::{Decimal, Setting, message};
use segcover_crs::Crs;

use crate::error::{Error, Result};

pub(crate) type Position = [Decimal; 2];

/// One simple geometry of a record.
pub(crate) enum Member {
    /// With one vertex, it is a point.
    Line(Vec<[f64; 2]>),
    /// Closed rings, the outer one first.
    Polygon(Vec<Vec<[f64; 2]>>),
}

impl Member {
    pub(crate) fn paths(&self) -> &[Vec<[f64; 2]>] {
        match self {
            Self::Line(vertices) => std::slice::from_ref(vertices),
            Self::Polygon(rings) => rings,
        }
    }
}

pub(crate) fn position_of([x, y]: [f64; 2]) -> Result<Position> {
    Ok([x.try_into()?, y.try_into()?])
}

pub(crate) fn floats(position: Position) -> [f64; 2] {
    position.map(Decimal::to_f64)
}

/// Whether a position could be a longitude and a latitude.
pub(crate) fn fits_the_globe([x, y]: [f64; 2]) -> bool {
    x.abs() <= 180.0 && y.abs() <= 90.0
}

/// The least and the greatest coordinates of some vertices.
pub(crate) fn envelope(vertices: impl IntoIterator<Item = [f64; 2]>) -> [[f64; 2]; 2] {
    let widen = |[low, high]: [[f64; 2]; 2], [x, y]: [f64; 2]| {
        [[low[0].min(x), low[1].min(y)], [high[0].max(x), high[1].max(y)]]
    };
    vertices.into_iter().fold([[f64::INFINITY; 2], [f64::NEG_INFINITY; 2]], widen)
}

/// Twice the signed area, which is positive for an anticlockwise ring.
pub(crate) fn area(ring: &[[f64; 2]]) -> f64 {
    let fan = |pair: &[[f64; 2]]| {
        (pair[0][0] - ring[0][0]) * (pair[1][1] - ring[0][1])
            - (pair[1][0] - ring[0][0]) * (pair[0][1] - ring[0][1])
    };
    ring.windows(2).map(fan).sum()
}

/// Checks that a geographic position is on the globe. Longitudes may run to 360.
pub(crate) fn check_range(crs: &Crs, position: Position) -> Result<()> {
    let Some(unit) = crs.degrees_per_unit() else { return Ok(()) };
    let cause = match floats(position) {
        [_, y] if (y * unit).abs() > 90.0 => format!("the latitude {y} is beyond 90"),
        [x, _] if (x * unit).abs() > 360.0 => format!("the longitude {x} is beyond 360"),
        _ => return Ok(()),
    };
    let remedy = message!(
        "are the columns swapped? Longitude comes first. If these are not degrees, \
                  give {} or {}",
        Setting::Crs.set("EPSG:CODE"),
        Setting::Crs.set("none")
    );
    Err(Error::new(cause).with_remedy(remedy))
}

/// Whether a point is inside a ring.
pub(crate) fn encloses(ring: &[[f64; 2]], [x, y]: [f64; 2]) -> bool {
    let edges = ring.iter().zip(ring.iter().cycle().skip(1));
    let crossings = edges.filter(|(a, b)| {
        (a[1] > y) != (b[1] > y) && x < a[0] + (b[0] - a[0]) * (y - a[1]) / (b[1] - a[1])
    });
    crossings.count() % 2 == 1
}
