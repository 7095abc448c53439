//! Input that a program builds, without any file.

use segcover_crs::Crs;

use super::{
    attributes::Kind,
    features::{Features, Shape},
    geometry,
};
use crate::{
    error::{Error, Place},
    position::position_of,
};

/// The shape of a record.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Geometry<'a> {
    /// None. Such a link is skipped, with a warning.
    Missing,
    /// A point.
    Point([f64; 2]),
    /// A straight link, as in a table of `x1,y1,x2,y2`. An end whose coordinates are both NaN is missing.
    Link([[f64; 2]; 2]),
    /// A polyline.
    Line(&'a [[f64; 2]]),
    /// Any geometry, in well-known text.
    Wkt(&'a str),
    /// Any geometry, in well-known binary.
    Wkb(&'a [u8]),
}

/// The value of an attribute.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value<'a> {
    /// None.
    Missing,
    /// True or false.
    Boolean(bool),
    /// A whole number.
    Integer(i64),
    /// A number. One that is not finite is missing.
    Real(f64),
    /// Text.
    Text(&'a str),
}

/// Shapes with attributes, which mean what they would in a file. Give them to [`Sources`](crate::Sources).
///
/// ```
/// use segcover_io::{Geometry, Network, Problem, Records, Sources, Value};
///
/// let mut pipes = Records::new().with_crs("EPSG:4326".parse()?);
/// pipes.push(Geometry::Line(&[[8.0, 50.0], [8.01, 50.0]]), &[("id", Value::Text("P1"))])?;
/// let mut problem = Problem::default();
/// problem.side = Some("500m".parse()?);
/// let sources = Sources::new().with_records("pipes", pipes);
/// let network = Network::load_from(&sources, "pipes".as_ref(), &problem)?;
/// assert_eq!(network.instance().iter().map(|(id, _)| network.label(id)).collect::<Vec<_>>(), ["P1"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Records {
    pub(super) features: Features,
}

impl Default for Records {
    fn default() -> Self {
        Self::new()
    }
}

impl Records {
    /// No records, and no coordinate system.
    pub fn new() -> Self {
        Self { features: Features::new("records in memory") }
    }

    /// States the coordinate system.
    #[must_use]
    pub fn with_crs(mut self, crs: Crs) -> Self {
        self.features.declare(crs);
        self
    }

    /// Adds a record.
    ///
    /// # Errors
    /// If the geometry is not valid, or a limit is passed. The record is then there without a shape.
    pub fn push(
        &mut self,
        geometry: Geometry<'_>,
        attributes: &[(&str, Value<'_>)],
    ) -> Result<(), Error> {
        let features = &mut self.features;
        let place = Place("record", u64::from(features.record_count()) + 1);
        features.begin(place)?;
        let added = attributes
            .iter()
            .try_for_each(|&(name, value)| set(features, name, value))
            .and_then(|()| add(features, geometry));
        if added.is_err() {
            features.clear_shape();
        }
        features.end_record();
        added.map_err(|error| error.at(place))
    }
}

fn add(features: &mut Features, geometry: Geometry<'_>) -> Result<(), Error> {
    let vertices = match &geometry {
        Geometry::Missing => &[],
        Geometry::Point(point) => std::slice::from_ref(point),
        Geometry::Line(vertices) => vertices,
        Geometry::Link(ends) => {
            let [from, to] =
                ends.map(|end| (!end.iter().all(|at| at.is_nan())).then(|| position_of(end)));
            features.is_links = true;
            features.push_link(from.transpose()?, &[], to.transpose()?);
            return Ok(());
        }
        Geometry::Wkt(text) => return geometry::add_wkt(features, text),
        Geometry::Wkb(bytes) => return geometry::add_wkb(features, bytes),
    };
    vertices
        .iter()
        .try_for_each(|&vertex| position_of(vertex).map(|at| features.push_vertex(at)))?;
    features.end_part(Shape::Line);
    Ok(())
}

fn set(features: &mut Features, name: &str, value: Value<'_>) -> Result<(), Error> {
    match value {
        Value::Boolean(truth) => features.set_as(name, &truth.to_string(), Some(Kind::Boolean)),
        Value::Integer(number) => features.set_as(name, &number.to_string(), Some(Kind::Integer)),
        Value::Real(number) if number.is_finite() => {
            features.set_as(name, &number.to_string(), Some(Kind::Real))
        }
        Value::Text(text) => features.set_as(name, text, Some(Kind::Text)),
        Value::Missing | Value::Real(_) => features.set(name, ""),
    }
}
