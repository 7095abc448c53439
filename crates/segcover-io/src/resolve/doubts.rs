//! Coordinates that are plainly not what they are taken for.

use segcover_core::{Message, Setting, message};
use segcover_crs::{Conversion, Crs};

use crate::{
    error::{Error, Result},
    length::{Side, Unit},
    position::{envelope, fits_the_globe, floats},
    read::features::Features,
};

/// Data may lie this many degrees outside its system's area of use, as it does in a zone's neighbours.
const AREA_SLACK: f64 = 10.0;

pub(super) fn could_be_degrees(features: &Features) -> bool {
    let vertices = features.vertices();
    !vertices.is_empty() && vertices.iter().all(|&vertex| fits_the_globe(floats(vertex)))
}

/// With no system, a side in metres or kilometres would swallow coordinates that are degrees.
pub(super) fn of_plain_numbers(features: &Features, side: Side) -> Option<Message> {
    if side.width.unit != Unit::Bare || features.unit.is_some() || !could_be_degrees(features) {
        return None;
    }
    let [low, high] = envelope(features.vertices().iter().copied().map(floats));
    let (extent, width) = ((high[0] - low[0]).max(high[1] - low[1]), side.width.value.to_f64());
    let is_precise = features.vertices().iter().flatten().any(|value| value.last_place() < -2);
    let is_large = width >= 10.0 * extent && width > 1.0
        || width > 180.0
        || width > extent && width >= 5.0 && is_precise;
    // Made-up data starts at the origin, and no network does.
    let is_made_up = features.vertices().contains(&Default::default()) && !is_precise;
    (extent > 0.0 && is_large && !is_made_up).then(|| {
        message!("the coordinates could be longitude and latitude, but are taken as plain numbers, and a {} of {} spans \
             them all. If they are degrees, give {} and a unit, as in {}; {} says that they are not", side.setting().name(), side.radius().map_or(side.to_string(), |radius| radius.to_string()), Setting::Crs.set("EPSG:4326"), side.setting().set(format!("{}m", side.width)), Setting::Crs.set("none"))
    })
}

/// Whether the data lies where its system is meant to be used.
pub(super) fn of_area(features: &Features, crs: &Crs) -> Option<Message> {
    if !crs.is_geographic()
        && could_be_degrees(features)
        && features.vertices().iter().any(|&at| floats(at) != [0.0; 2])
    {
        return Some(message!(
            "all coordinates could be longitude and latitude, but {crs} is a grid. If they are degrees, give {}",
            Setting::Crs.set("EPSG:4326")
        ));
    }
    let vertices = features.vertices();
    let sample: Vec<_> =
        vertices.iter().step_by(vertices.len() / 20 + 1).map(|&at| floats(at)).collect();
    let is_mostly_within = |slack: f64, turned: bool| {
        let distance =
            |&[x, y]: &[f64; 2]| crs.distance_from_area(if turned { [y, x] } else { [x, y] });
        2 * sample.iter().filter(|at| distance(at).is_none_or(|degrees| degrees <= slack)).count()
            >= sample.len()
    };
    let area = format!("the area for which {crs} ({}) is meant", crs.name());
    if !is_mostly_within(2.0, false) && is_mostly_within(0.0, true) {
        return Some(message!(
            "the coordinates lie outside {area}, but inside it if x and y are swapped. The easting or longitude must come \
             first; {} sets the order",
            Setting::Columns
        ));
    }
    (!is_mostly_within(AREA_SLACK, false)).then(|| {
        message!("the coordinates lie far outside {area}; {} names another system", Setting::Crs)
    })
}

/// What the input is known to be in.
#[derive(Clone, Copy)]
pub(super) struct Input<'a> {
    pub(super) crs: Option<&'a Crs>,
    /// Whether the user said that coordinates are plain numbers.
    pub(super) is_plain: bool,
    pub(super) could_be_degrees: bool,
}

/// Checks that another file can be laid over the input, and returns what the user should know.
pub(super) fn of_second_file(input: Input<'_>, other: &Features) -> Result<Option<Message>> {
    let Some(first) = other.vertices().first().map(|&at| floats(at)) else { return Ok(None) };
    // A plan for an input with no system is written as GeoJSON all the same.
    let is_own_plan = other.is_crs_implied && other.attributes.find(&["segments"]).is_some();
    Ok(match (input.crs, &other.crs) {
        (None, Some(_))
            if input.is_plain
                || is_own_plan
                || other.is_crs_implied && !could_be_degrees(other) =>
        {
            None
        }
        (None, Some(crs)) if crs.is_geographic() && !input.could_be_degrees => {
            return Err(Error::new("it is in longitude and latitude, but the input's coordinate system is unknown")
                .with_remedy(message!("name the input's system with {}, or give {} if both are plain numbers", Setting::Crs.set("EPSG:CODE"), Setting::Crs.set("none"))));
        }
        (None, Some(crs)) => Some(format!(
            "it is in {crs}, and the input, which names no system, is taken to be so too"
        ).into()),
        (Some(own), None)
            if !own.is_geographic() && !input.could_be_degrees && could_be_degrees(other) =>
        {
            Some(format!(
                "its coordinates could be longitude and latitude, but are taken to be in {own}. If they are degrees, name its \
             columns lon,lat"
            ).into())
        }
        (Some(own), Some(crs)) => {
            unknown_shift(crs, own, first).map(Message::from).or_else(|| of_area(other, crs).filter(|_| crs != own))
        }
        _ => None,
    })
}

/// A warning, if the way between two systems at a position in the first is not known.
pub(super) fn unknown_shift(from: &Crs, to: &Crs, position: [f64; 2]) -> Option<String> {
    Conversion::near(from, to, position).ok().filter(|conversion| !conversion.is_certain()).map(|_| {
        format!("the shift between the datums of {from} and {to} is not known here, so converted positions may be hundreds of metres off")
    })
}
