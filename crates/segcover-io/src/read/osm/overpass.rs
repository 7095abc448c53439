//! The JSON of Overpass and of the API.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::extract::Extract;
use crate::{
    error::{Place, Result},
    read::{features::Features, json, reading::Reading},
};

#[derive(Deserialize)]
struct Answer {
    elements: Vec<Element>,
    #[serde(default)]
    remark: String,
}

#[derive(Deserialize)]
struct Element {
    #[serde(rename = "type")]
    kind: String,
    id: i64,
    lon: Option<f64>,
    lat: Option<f64>,
    center: Option<Vertex>,
    #[serde(default)]
    nodes: Vec<i64>,
    /// A vertex outside the box of the query is null.
    #[serde(default)]
    geometry: Vec<Option<Vertex>>,
    #[serde(default)]
    tags: BTreeMap<String, String>,
}

#[derive(Clone, Copy, Deserialize)]
struct Vertex {
    lon: f64,
    lat: f64,
}

pub(in crate::read) fn read(text: &str, reading: Reading<'_>) -> Result<Features> {
    let answer: Answer =
        serde_json::from_str(text).map_err(|error| json::invalid("Overpass JSON", &error))?;
    let mut extract = Extract::default();
    extract.remark(&answer.remark);
    for (element, number) in answer.elements.into_iter().zip(1..) {
        add(&mut extract, element).map_err(|error| error.at(Place("element", number)))?;
    }
    extract.into_features("Overpass JSON", reading)
}

fn add(extract: &mut Extract, element: Element) -> Result<()> {
    let Element { kind, id, lon, lat, center, nodes, geometry, tags } = element;
    let degrees = |Vertex { lon, lat }| [lon, lat];
    let vertex = |at: usize| {
        extract.add_vertex(nodes.get(at).copied(), geometry.get(at).copied().flatten().map(degrees))
    };
    let nodes = (0..nodes.len().max(geometry.len())).map(vertex).collect::<Result<_>>()?;
    let place = lon.zip(lat).map(Into::into).or(center.map(degrees));
    extract.add(&kind, id, place, nodes, tags.into_iter().collect())
}
