//! Graphs, whose edges name their nodes.

use segcover_core::{Setting, message};
use segcover_crs::Crs;

use super::{
    attributes::named,
    coordinates::{Names, preferred},
    features::Features,
    geometry,
    nodes::Nodes,
    numbers::{is_missing, is_number, plain},
    reading::{Reading, Role},
};
use crate::{
    error::{Error, Place, Result, listed},
    position::check_range,
};

/// The names of a field that holds both coordinates.
const POSITION_NAMES: [&str; 3] = ["pos", "position", "coordinates"];

/// A node or an edge of a graph file.
pub(super) struct Element {
    pub(super) place: Place,
    pub(super) fields: Vec<(String, String)>,
}

impl Element {
    fn get(&self, name: &str) -> Option<&str> {
        self.fields
            .iter()
            .find(|field| field.0 == name)
            .map(|field| field.1.trim())
            .filter(|value| !value.is_empty())
    }

    /// Adds `x` and `y` from a position that is given as one field twice, which is how NetworkX
    /// writes a pair, or as two numbers in one text, such as `(1, 2)`.
    fn unpack_position(&mut self) {
        let fields = self.fields.iter().filter(|field| POSITION_NAMES.contains(&field.0.as_str()));
        let pieces = fields.flat_map(|field| field.1.split([',', ' ', '(', ')', '[', ']', '!']));
        let numbers: Vec<_> = pieces.filter(|piece| is_number(piece)).map(str::to_owned).collect();
        if (2..=3).contains(&numbers.len()) {
            self.fields.retain(|field| !POSITION_NAMES.contains(&field.0.as_str()));
            self.fields.extend(["x", "y"].map(str::to_owned).into_iter().zip(numbers));
        }
    }

    fn require(&self, name: &str, owner: &str) -> Result<&str> {
        self.get(name).ok_or_else(|| Error::new(format!("the {owner} has no {name}")))
    }
}

/// A graph whose nodes have an `id`, and whose edges have a `source` and a `target`.
#[derive(Default)]
pub(super) struct Graph {
    pub(super) crs: Option<String>,
    pub(super) nodes: Vec<Element>,
    pub(super) edges: Vec<Element>,
}

impl Graph {
    pub(super) fn into_features(
        mut self,
        format: &'static str,
        reading: Reading<'_>,
    ) -> Result<Features> {
        let mut features = Features::new(format);
        self.crs.iter().for_each(|crs| features.declare(Crs::declared(crs)));
        self.nodes.iter_mut().for_each(Element::unpack_position);
        let [x, y] = self.axes(reading, &mut features)?;
        features.origin.details.push(format!("node fields {x},{y}"));
        if reading.role == Role::Links && self.edges.is_empty() && !self.nodes.is_empty() {
            return Err(Error::new("it has nodes, but no edge between them")
                .with_remedy("to cover the nodes themselves, save them as a table x,y"));
        }
        let mut nodes = Nodes::default();
        for node in &self.nodes {
            let mut add = || {
                let position = match [&x, &y].map(|axis| node.get(axis).is_none_or(is_missing)) {
                    [true, true] => None,
                    _ => Some([
                        plain(node.require(&x, "node")?, &x)?,
                        plain(node.require(&y, "node")?, &y)?,
                    ]),
                };
                let crs = features.crs.as_ref().filter(|_| reading.problem.crs.is_none());
                crs.zip(position).map_or(Ok(()), |(crs, position)| check_range(crs, position))?;
                if reading.role != Role::Links {
                    add_record(&mut features, node)?.push_link(position, &[], None);
                }
                let fields = node.fields.iter().filter(|field| field.0 != x && field.0 != y);
                let fields = fields.map(|(name, value)| (name.as_str(), value.trim()));
                nodes.insert(node.require("id", "node")?, position, fields)
            };
            add().map_err(|error| error.at(node.place))?;
        }
        for edge in self.edges.iter().filter(|_| reading.role == Role::Links) {
            let mut add = || {
                let (from, to) = (
                    nodes.get(edge.require("source", "edge")?)?,
                    nodes.get(edge.require("target", "edge")?)?,
                );
                add_record(&mut features, edge)?;
                // An edge's own geometry is in the system of x and y.
                match edge.get("geometry").filter(|text| geometry::is_wkt(text) && x == "x") {
                    Some(line) => geometry::add_wkt(&mut features, line)?,
                    None => features.push_link(from, &[], to),
                }
                features.end_record();
                Ok(())
            };
            add().map_err(|error: Error| error.at(edge.place))?;
        }
        features.nodes = Some(nodes);
        Ok(features)
    }

    /// The names of the nodes' two coordinate fields.
    fn axes(&self, reading: Reading<'_>, features: &mut Features) -> Result<[String; 2]> {
        let mut names: Vec<_> =
            self.nodes.iter().flat_map(|node| &node.fields).map(|field| field.0.as_str()).collect();
        names.sort_unstable();
        names.dedup();
        let simple = Names::new(names.iter().copied());
        let declared = reading.problem.crs.as_ref().or(features.crs.as_ref());
        let columns = match reading.columns() {
            [x, y] => simple.east_first(vec![
                named(names.iter().copied(), x)?,
                named(names.iter().copied(), y)?,
            ]),
            [] if self.nodes.is_empty() => return Ok(Default::default()),
            [] => preferred(simple.points(), declared.is_some_and(|crs| !crs.is_geographic()))
                .map(|set| set.columns)
                .ok_or_else(|| {
                    let cause = format!(
                        "the nodes have no coordinates among their fields: {}",
                        listed(&names, 40)
                    );
                    Error::new(cause).with_remedy(message!(
                        "name the two fields with {}",
                        Setting::Columns.set("X,Y")
                    ))
                })?,
            _ => {
                return Err(Error::about(message!(
                    "for a graph, {} takes the two coordinate fields of its nodes",
                    Setting::Columns
                )));
            }
        };
        if columns.iter().all(|&column| simple.is_geographic(column))
            && !features.crs.as_ref().is_some_and(Crs::is_geographic)
        {
            features.crs = Some(Crs::wgs84());
        }
        Ok([0, 1].map(|axis| names[columns[axis]].to_owned()))
    }
}

fn add_record<'a>(features: &'a mut Features, element: &Element) -> Result<&'a mut Features> {
    features.begin(element.place)?;
    element
        .fields
        .iter()
        .filter(|field| field.0 != "geometry")
        .try_for_each(|(name, value)| features.set(name, value.trim()))?;
    Ok(features)
}
