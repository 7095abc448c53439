//! The feature sets of ArcGIS, as its REST services and its tool "Features To JSON" write them.

use std::f64::consts::TAU;

use segcover_crs::Crs;
use serde::{Deserialize, de::IgnoredAny};
use serde_json::{Value, value::RawValue};

use super::{
    features::{Features, Shape},
    geometry::{arc, push_esri_rings},
    json::{self, Members},
};
use crate::{
    error::{Error, Place, Result, quoted},
    position::{Position, floats, position_of},
};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct FeatureSet<'a> {
    #[serde(default)]
    spatial_reference: Value,
    #[serde(borrow)]
    features: Option<Vec<&'a RawValue>>,
    #[serde(default)]
    exceeded_transfer_limit: bool,
    transform: Option<IgnoredAny>,
    error: Option<Value>,
}

#[derive(Deserialize)]
struct Feature<'a> {
    #[serde(borrow, default)]
    attributes: Members<'a>,
    #[serde(default)]
    geometry: Value,
}

pub(super) fn read(text: &str) -> Result<Features> {
    let set: FeatureSet<'_> =
        serde_json::from_str(text).map_err(|error| json::invalid("ArcGIS JSON", &error))?;
    let invalid =
        |error| Error::new(format!("it is not an ArcGIS feature: {}", json::cause_of(&error)));
    if let Some(error) = &set.error {
        let message = error["message"].as_str().unwrap_or_default();
        return Err(Error::new(format!("it is a server's error message: {}", quoted(message)))
            .with_remedy("download it again"));
    }
    if set.transform.is_some() {
        return Err(Error::new("its coordinates are rounded to a screen's pixels")
            .with_remedy("query the service without quantizationParameters"));
    }
    let members = set.features.ok_or_else(|| {
        Error::new("it has no features member")
            .with_remedy("download the answer to the layer's query, not its description")
    })?;
    let mut features = Features::new("ArcGIS JSON");
    features.is_geodata = true;
    features.warnings.extend(set.exceeded_transfer_limit.then(|| json::CUT_SHORT.to_owned()));
    let mut system = set.spatial_reference;
    for (member, number) in members.into_iter().zip(1..) {
        let place = Place("feature", number);
        let mut add = || {
            let feature: Feature<'_> = serde_json::from_str(member.get()).map_err(invalid)?;
            features.begin(place)?;
            feature.attributes.add_to(&mut features)?;
            if system.is_null() {
                system = feature.geometry["spatialReference"].clone();
            }
            add_geometry(&mut features, &feature.geometry)?;
            features.end_record();
            features.check_size()
        };
        add().map_err(|error| error.at(place))?;
    }
    let code = ["latestWkid", "wkid"]
        .iter()
        .find_map(|key| system[key].as_u64())
        .map(|code| code.to_string());
    let definition = code.as_deref().or(system["wkt"].as_str()).or(system["wkt2"].as_str());
    definition.into_iter().for_each(|text| features.declare(Crs::declared(text)));
    Ok(features)
}

fn add_geometry(features: &mut Features, geometry: &Value) -> Result<()> {
    let list = |keys: &[&str]| keys.iter().find_map(|key| geometry[key].as_array());
    let lines = |paths: &Vec<Value>| paths.iter().map(line).collect::<Result<Vec<_>>>();
    if let Some(paths) = list(&["paths", "curvePaths"]) {
        lines(paths)?.iter().for_each(|line| features.push_part(Shape::Line, line));
    } else if let Some(rings) = list(&["rings", "curveRings"]) {
        push_esri_rings(features, &lines(rings)?);
    } else if let Some(points) = list(&["points"]) {
        points
            .iter()
            .try_for_each(|point| vertex(point).map(|at| features.push_part(Shape::Line, &[at])))?;
    } else if let Some(point) = geometry["x"].as_f64().zip(geometry["y"].as_f64()) {
        features.push_part(Shape::Line, &[position_of(point.into())?]);
    } else if geometry.get("x").is_some_and(|x| !x.is_null() && x != "NaN")
        || ["type", "paths", "curvePaths", "rings", "curveRings", "points", "xmin"]
            .iter()
            .any(|key| !geometry[key].is_null())
        || !geometry.is_object() && !geometry.is_null()
    {
        return Err(Error::new(
            "its geometry is not a point, points, paths or rings as ArcGIS writes them",
        ));
    }
    Ok(())
}

fn vertex(numbers: &Value) -> Result<Position> {
    let pair = numbers[0].as_f64().zip(numbers[1].as_f64());
    position_of(pair.ok_or_else(|| Error::new("each position needs two numbers"))?.into())
}

/// A curve gives its end first. `c` is a circular arc through one more point, and `a` an arc around a
/// centre, which is elliptic if it ends in a ratio of axes other than 1.
fn line(path: &Value) -> Result<Vec<Position>> {
    let mut line = Vec::new();
    for step in path.as_array().ok_or_else(|| Error::new("a path must be a list"))? {
        let is_circular = |curve: &&Value| curve[6].as_f64().is_none_or(|ratio| ratio == 1.0);
        match (step.get("c"), step.get("a").filter(is_circular)) {
            (Some(curve), _) => arc(&mut line, vertex(&curve[1])?, vertex(&curve[0])?)?,
            (_, Some(curve)) => {
                let start = *line.last().ok_or_else(|| Error::new("an arc has no start"))?;
                let (end, is_clockwise) = (vertex(&curve[0])?, curve[3] == 1 || curve[3] == true);
                let middle =
                    halfway([start, end].map(floats), floats(vertex(&curve[1])?), is_clockwise);
                arc(&mut line, position_of(middle)?, end)?;
            }
            _ if step.is_object() => {
                return Err(Error::new("it has an elliptic or Bézier curve").with_remedy(
                    "query the service without returnTrueCurves, or densify the layer",
                ));
            }
            _ => line.push(vertex(step)?),
        }
    }
    Ok(line)
}

/// The middle of the arc between two ends. From a point to itself it is a whole circle.
fn halfway(ends: [[f64; 2]; 2], centre: [f64; 2], is_clockwise: bool) -> [f64; 2] {
    let [from, to] = ends.map(|[x, y]| (y - centre[1]).atan2(x - centre[0]));
    let sign = if is_clockwise { -1.0 } else { 1.0 };
    let sweep = if ends[0] == ends[1] { TAU } else { (sign * (to - from)).rem_euclid(TAU) };
    let (sine, cosine) = (from + sign * sweep / 2.0).sin_cos();
    let radius = (ends[0][0] - centre[0]).hypot(ends[0][1] - centre[1]);
    [centre[0] + radius * cosine, centre[1] + radius * sine]
}
