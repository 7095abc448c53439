//! GeoJSON: read with or without the old `crs` member, and written by RFC 7946.

use std::{
    borrow::Cow,
    collections::BTreeMap,
    io::{self, Write},
};

use geozero::GeozeroGeometry;
use serde::Deserialize;
use serde_json::value::RawValue;

use super::geometry;
use crate::{
    Crs, Plan,
    error::{Error, Place, Result, quoted},
    features::Features,
    outline::Ring,
};

/// A collection, a feature or a geometry. Members stay raw until they are needed.
#[derive(Deserialize)]
struct Object<'a> {
    #[serde(rename = "type")]
    kind: String,
    crs: Option<serde_json::Value>,
    #[serde(borrow)]
    features: Option<Vec<&'a RawValue>>,
    id: Option<&'a RawValue>,
    properties: Option<BTreeMap<String, &'a RawValue>>,
    geometry: Option<&'a RawValue>,
}

pub(super) fn read(text: &str) -> Result<Features> {
    let root: Object<'_> = serde_json::from_str(text)
        .map_err(|error| Error::new(format!("it is not valid GeoJSON: {error}")))?;
    let mut features = Features::default();
    features.crs = Some(root.crs.as_ref().map_or_else(Crs::wgs84, declared_crs));
    let members = match (root.kind.as_str(), &root.features) {
        ("FeatureCollection", Some(members)) => members.iter().map(|member| member.get()).collect(),
        ("FeatureCollection", None) => {
            return Err(Error::new("the FeatureCollection has no features member"));
        }
        ("Topology", _) => {
            return Err(Error::new("it is TopoJSON").with_remedy("convert it to GeoJSON"));
        }
        _ => vec![text],
    };
    for (member, number) in members.into_iter().zip(1..) {
        let place = Place("feature", number);
        add_feature(&mut features, place, member).map_err(|error| error.at(place))?;
    }
    Ok(features)
}

fn declared_crs(member: &serde_json::Value) -> Crs {
    let properties = &member["properties"];
    let code = properties["code"].as_u64().map(|code| code.to_string());
    Crs::declared(
        &properties["name"]
            .as_str()
            .map(str::to_owned)
            .or(code)
            .unwrap_or_else(|| member.to_string()),
    )
}

fn add_feature(features: &mut Features, place: Place, text: &str) -> Result<()> {
    let feature: Object<'_> = serde_json::from_str(text)
        .map_err(|error| Error::new(format!("it is not a GeoJSON feature: {error}")))?;
    features.begin(place)?;
    for (name, value) in feature
        .properties
        .iter()
        .flatten()
        .map(|(name, value)| (name.as_str(), value))
        .chain(feature.id.iter().map(|id| ("id", id)))
    {
        features.set(name, &text_of(value))?;
    }
    if let Some(shape) =
        if feature.kind == "Feature" { feature.geometry.map(RawValue::get) } else { Some(text) }
    {
        let invalid =
            |error| Error::new(format!("the geometry {} is not valid: {error}", quoted(shape)));
        check_positions(&serde_json::from_str(shape).map_err(|error| invalid(error.to_string()))?)
            .map_err(|error| invalid(error.to_owned()))?;
        geometry::add(features, |parts| geozero::geojson::GeoJson(shape).process_geom(parts))
            .map_err(|error| invalid(error.to_string()))?;
    }
    features.end_record();
    Ok(())
}

/// The library takes it for granted that a position has two numbers.
fn check_positions(value: &serde_json::Value) -> Result<(), &'static str> {
    fn is_sound(value: &serde_json::Value, depth: usize) -> bool {
        value.as_array().is_some_and(|items| {
            if depth == 0 {
                items.len() >= 2
            } else {
                items.iter().all(|item| is_sound(item, depth - 1))
            }
        })
    }
    let depth = match value["type"].as_str() {
        Some("Point") => 0,
        Some("MultiPoint" | "LineString") => 1,
        Some("MultiLineString" | "Polygon") => 2,
        Some("MultiPolygon") => 3,
        Some("GeometryCollection") => {
            return value["geometries"]
                .as_array()
                .into_iter()
                .flatten()
                .try_for_each(check_positions);
        }
        _ => return Err("its type is unknown"),
    };
    is_sound(&value["coordinates"], depth).then_some(()).ok_or("each position needs two numbers")
}

/// A string's content, nothing for null, and otherwise the JSON as it was written.
fn text_of(value: &RawValue) -> Cow<'_, str> {
    match value.get() {
        "null" => "".into(),
        raw => serde_json::from_str::<String>(raw).map_or(raw.into(), Cow::Owned),
    }
}

/// One polygon for each square. `x` and `y` are its exact centre in the input's coordinates.
pub(crate) fn write(plan: &Plan<'_>, out: &mut dyn Write) -> io::Result<()> {
    let frame = plan.network().frame();
    let wgs84 = Crs::wgs84();
    write!(out, r#"{{"type":"FeatureCollection","name":"squares","features":["#)?;
    for (index, (&square, links)) in
        plan.cover().squares().iter().zip(plan.labels_by_square()).enumerate()
    {
        let (id, [x, y]) = (index + 1, frame.centre(square));
        let properties = format!(
            r#"{{"id":{id},"x":{x},"y":{y},"segments":{},"links":{}}}"#,
            links.len(),
            serde_json::to_string(&links)?
        );
        let geometry = match &frame.outline(square, Some(&wgs84)).map_err(io::Error::other)?[..] {
            [ring] => format!(r#"{{"type":"Polygon","coordinates":{}}}"#, polygon(ring)),
            rings => format!(
                r#"{{"type":"MultiPolygon","coordinates":[{}]}}"#,
                rings.iter().map(polygon).collect::<Vec<_>>().join(",")
            ),
        };
        let comma = if index == 0 { "" } else { "," };
        write!(
            out,
            "{comma}\n{{\"type\":\"Feature\",\"id\":{id},\"properties\":{properties},\"geometry\":{geometry}}}"
        )?;
    }
    writeln!(out, "\n]}}")
}

fn polygon(ring: &Ring) -> String {
    format!("[[{}]]", ring.iter().map(|[x, y]| format!("[{x},{y}]")).collect::<Vec<_>>().join(","))
}
