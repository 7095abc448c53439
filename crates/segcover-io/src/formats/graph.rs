//! Links that name their nodes.

use std::path::Path;

use rustc_hash::FxHashMap;

use super::{
    Reading, Role,
    coordinates::{Names, preferred},
    geometry,
};
use crate::{
    Crs,
    attributes::named,
    error::{Error, Place, Result, quoted},
    features::{Features, Position},
    numbers::plain,
};

/// The usual names of a node table's id column.
const NODE_ID_NAMES: &[&str] =
    &["nodeid", "node", "id", "vid", "busid", "bus", "osmid", "vertexid", "n", "name", "label"];

/// Each node by its id, with its position if it has one.
#[derive(Default)]
pub(super) struct Nodes(FxHashMap<String, Option<Position>>);

impl Nodes {
    /// Reads a file of points with ids. Its coordinate system becomes that of `links`.
    pub(super) fn read(path: &Path, reading: Reading<'_>, links: &mut Features) -> Result<Self> {
        let (table, _) = super::read(path, Reading { role: Role::Nodes, ..reading })?;
        let first = (table.attributes.names().len() > 0).then_some(0);
        let ids = table
            .attributes
            .find(NODE_ID_NAMES)
            .or(first)
            .ok_or_else(|| Error::new("the nodes have no ids").in_file(path))?;
        let mut nodes = Self::default();
        for (record, _, vertices) in table.parts() {
            let added = match vertices {
                [] | [_] => {
                    nodes.insert(table.attributes.get(ids, record), vertices.first().copied())
                }
                _ => Err(Error::new("a node must be a point")),
            };
            let in_range = || {
                vertices.iter().try_for_each(|&vertex| {
                    table.crs.as_ref().map_or(Ok(()), |crs| crs.check_range(vertex))
                })
            };
            added
                .and_then(|()| if reading.problem.crs.is_none() { in_range() } else { Ok(()) })
                .map_err(|error| table.blame(record, error))?;
        }
        (links.crs, links.is_geodata) = (table.crs, table.is_geodata);
        Ok(nodes)
    }

    /// A node may be listed again, but not at another place.
    pub(super) fn insert(&mut self, id: &str, position: Option<Position>) -> Result<()> {
        let known = self.0.entry(key(id).to_owned()).or_insert(position);
        match (*known, position) {
            (Some(before), Some(now)) if before != now => {
                return Err(Error::new(format!(
                    "node {} is listed twice, at different places",
                    quoted(id)
                )));
            }
            _ => *known = known.or(position),
        }
        Ok(())
    }

    pub(super) fn get(&self, id: &str) -> Result<Option<Position>> {
        let unknown = || {
            Error::new(format!("the link names node {}, which is not among the nodes", quoted(id)))
        };
        self.0
            .get(key(id))
            .copied()
            .ok_or_else(|| unknown().with_remedy("add the node, or remove the link"))
    }
}

/// Data frames write the id 17 as `17.0` in a column that has gaps.
fn key(id: &str) -> &str {
    id.strip_suffix(".0")
        .filter(|whole| whole.bytes().all(|byte| byte.is_ascii_digit()))
        .unwrap_or(id)
}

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
    pub(super) fn into_features(self, reading: Reading<'_>) -> Result<Features> {
        let mut features = Features::default();
        features.crs = self.crs.as_deref().map(Crs::declared);
        let [x, y] = self.axes(reading, &mut features)?;
        let mut nodes = Nodes::default();
        for node in &self.nodes {
            let mut add = || {
                let position = match (node.get(&x), node.get(&y)) {
                    (None, None) => None,
                    _ => Some([
                        plain(node.require(&x, "node")?, &x)?,
                        plain(node.require(&y, "node")?, &y)?,
                    ]),
                };
                let crs = features.crs.as_ref().filter(|_| reading.problem.crs.is_none());
                crs.zip(position).map_or(Ok(()), |(crs, position)| crs.check_range(position))?;
                if reading.role != Role::Links {
                    add_record(&mut features, node)?.push_link(position, &[], None);
                }
                nodes.insert(node.require("id", "node")?, position)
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
            [x, y] => vec![named(names.iter().copied(), x)?, named(names.iter().copied(), y)?],
            [] if self.nodes.is_empty() => return Ok(Default::default()),
            [] => preferred(simple.points(), declared.is_some_and(|crs| !crs.is_geographic()))
                .map(|set| set.columns)
                .ok_or_else(|| {
                    let cause = format!(
                        "the nodes have no coordinates among their fields: {}",
                        crate::error::listed(&names, 40)
                    );
                    Error::new(cause).with_remedy("name the two fields with --columns X,Y")
                })?,
            _ => {
                return Err(Error::new(
                    "for a graph, --columns takes the two coordinate fields of its nodes",
                ));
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
