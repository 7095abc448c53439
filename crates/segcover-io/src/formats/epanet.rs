//! EPANET input files. Pipes, pumps and valves are the links.

use rustc_hash::FxHashMap;

use super::graph::Nodes;
use crate::{
    Crs,
    error::{Error, Place, Result},
    features::{Features, Position},
    numbers::plain,
    source::filled_lines,
};

const PIPE_FIELDS: &[&str] =
    &["id", "node1", "node2", "length", "diameter", "roughness", "minor_loss", "status"];
const PUMP_FIELDS: &[&str] = &["id", "node1", "node2"];
const VALVE_FIELDS: &[&str] =
    &["id", "node1", "node2", "diameter", "valve_type", "setting", "minor_loss"];

#[derive(Default)]
struct Model<'a> {
    nodes: Nodes,
    has_coordinates: bool,
    bends: FxHashMap<&'a str, Vec<Position>>,
    /// The place, the kind, the names of the fields, and their values.
    links: Vec<(Place, &'static str, &'static [&'static str], Vec<&'a str>)>,
    features: Features,
}

pub(super) fn read(text: &str) -> Result<Features> {
    let mut model = Model::default();
    let mut section = String::new();
    for (place, line) in filled_lines(text) {
        let line = line.split(';').next().unwrap_or_default();
        if let Some(name) = line.strip_prefix('[') {
            section = name.trim_end().trim_end_matches(']').trim().to_ascii_uppercase();
        } else {
            model.add(&section, place, words(line)).map_err(|error| error.at(place))?;
        }
    }
    if !model.has_coordinates {
        return Err(Error::new("it has no [COORDINATES], so its links have no place"));
    }

    let Model { nodes, bends, links, mut features, .. } = model;
    for (place, kind, names, values) in links {
        features.begin(place)?;
        names.iter().zip(&values).try_for_each(|(name, value)| features.set(name, value))?;
        features.set("kind", kind)?;
        let [from, to] =
            [values[1], values[2]].map(|node| nodes.get(node).map_err(|error| error.at(place)));
        features.push_link(from?, bends.get(values[0]).map_or(&[], Vec::as_slice), to?);
    }
    Ok(features)
}

/// Splits at spaces, except inside double quotes.
fn words(line: &str) -> Vec<&str> {
    let pieces = line.split('"').enumerate();
    pieces
        .flat_map(
            |(index, piece)| {
                if index % 2 == 1 { vec![piece] } else { piece.split_whitespace().collect() }
            },
        )
        .collect()
}

impl<'a> Model<'a> {
    fn add(&mut self, section: &str, place: Place, values: Vec<&'a str>) -> Result<()> {
        let position =
            |x, y| Ok::<_, Error>([plain(x, "x coordinate")?, plain(y, "y coordinate")?]);
        match (section, &values[..]) {
            (_, []) => {}
            ("JUNCTIONS" | "RESERVOIRS" | "TANKS", [id, ..]) => self.nodes.insert(id, None)?,
            ("COORDINATES", [id, x, y, ..]) => {
                self.has_coordinates = true;
                self.nodes.insert(id, Some(position(x, y)?))?;
            }
            ("VERTICES", [id, x, y, ..]) => self.bends.entry(id).or_default().push(position(x, y)?),
            ("PIPES", [_, _, _, ..]) => self.links.push((place, "pipe", PIPE_FIELDS, values)),
            ("PUMPS", [_, _, _, ..]) => self.links.push((place, "pump", PUMP_FIELDS, values)),
            ("VALVES", [_, _, _, ..]) => self.links.push((place, "valve", VALVE_FIELDS, values)),
            ("COORDINATES" | "VERTICES" | "PIPES" | "PUMPS" | "VALVES", _) => {
                return Err(Error::new(format!(
                    "a row of [{section}] needs at least 3 values, but this has {}",
                    values.len()
                )));
            }
            ("BACKDROP", [key, unit]) if key.eq_ignore_ascii_case("UNITS") => {
                match unit.to_ascii_uppercase().as_str() {
                    "FEET" => self.features.unit = Some(0.3048),
                    "METERS" => self.features.unit = Some(1.0),
                    "DEGREES" => self.features.crs = Some(Crs::wgs84()),
                    _ => {}
                }
            }
            _ => {}
        }
        Ok(())
    }
}
