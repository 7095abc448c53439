//! The first stage: from a file in any format to its [`Features`].

mod angles;
mod archive;
pub(crate) mod attributes;
mod code_page;
pub(crate) mod coordinates;
mod delimited;
mod detect;
#[cfg(feature = "dimacs")]
pub mod dimacs;
mod esri_json;
pub(crate) mod features;
mod geojson;
mod geometry;
#[cfg(feature = "geopackage")]
mod geopackage;
mod gml;
mod gpx;
mod graph;
mod graphml;
mod inp;
mod json;
mod kml;
pub(crate) mod nodes;
pub(crate) mod numbers;
mod osm;
pub(crate) mod pairs;
pub(crate) mod reading;
pub(crate) mod records;
mod selection;
mod shapefile;
pub(crate) mod source;
pub(crate) mod sources;
mod stored;
mod table;
mod tntp;
mod tsplib;
#[cfg(feature = "xlsx")]
mod xlsx;
mod xml;
mod zipped;

use std::path::Path;

use segcover_core::{Setting, message};

use crate::{
    error::{Error, Result},
    problem::Problem,
};
use detect::{Binary, Text};
use features::Features;
use nodes::{NODE_ID_NAMES, Nodes};
use reading::{Reading, Role};
use source::{decode, extension, is_same_file};
use sources::{Content, Sources};

/// Reads the links, after the node table that they may need.
pub(crate) fn links(sources: &Sources, path: &Path, problem: &Problem) -> Result<Features> {
    let mut others = problem.other_files();
    let is_shared = others.any(|other| is_same_file(other, path));
    let reading = Reading { is_shared, ..Reading::new(Role::Links, problem) };
    let beside = || tntp::node_file(path).filter(|path| sources.has(path));
    let Some(node_file) = problem.nodes.clone().or_else(beside) else {
        return file(sources, path, reading);
    };
    let table = file(sources, &node_file, Reading::new(Role::Nodes, problem))?;
    let nodes = nodes_of(&table, problem)?;
    let mut links = file(sources, path, Reading { nodes: Some(&nodes), ..reading })?;
    if links.nodes.is_none() && links.origin.joins_nodes {
        links.origin.details.push(format!("nodes from {}", node_file.display()));
        links.origin.details.extend(table.origin.details);
        links.warnings.extend(table.warnings);
        (links.crs, links.unit, links.is_geodata) = (table.crs, table.unit, table.is_geodata);
        links.nodes = Some(nodes);
    } else {
        links
            .warnings
            .push(message!("it has coordinates of its own, so {} is not used", Setting::Nodes));
    }
    Ok(links)
}

fn nodes_of(table: &Features, problem: &Problem) -> Result<Nodes> {
    let attributes = &table.attributes;
    let ids = attributes.find(NODE_ID_NAMES).or((attributes.names().len() > 0).then_some(0));
    let ids = ids.ok_or_else(|| Error::new("the nodes have no ids").in_file(&table.path))?;
    let crs = table.crs.as_ref().filter(|_| problem.crs.is_none());
    let mut nodes = Nodes::default();
    nodes.attributes.has_decimal_comma = attributes.has_decimal_comma;
    for (record, _, vertices) in table.parts() {
        let mut add = || {
            if vertices.len() > 1 {
                return Err(Error::new("a node must be a point"));
            }
            let position = vertices.first().copied();
            crs.zip(position).map_or(Ok(()), |(crs, at)| crate::position::check_range(crs, at))?;
            let others = attributes.names().enumerate().filter(|&(column, _)| column != ids);
            let fields = others.map(|(column, name)| (name, attributes.get(column, record)));
            nodes.insert(attributes.get(ids, record), position, fields)
        };
        add().map_err(|error| table.blame(record, error))?;
    }
    Ok(nodes)
}

/// Reads a file in the role that `reading` gives it.
pub(crate) fn file(sources: &Sources, path: &Path, reading: Reading<'_>) -> Result<Features> {
    let read = || {
        let mut features = match sources.content(path)? {
            Content::Records(records) => records.clone(),
            Content::Bytes(bytes) => {
                bytes_named(path, bytes, &mut |extension| sources.beside(path, extension), reading)?
            }
        };
        if !features.is_selected && !reading.conditions().is_empty() {
            selection::apply(&mut features, reading)?;
        }
        features.check_size().map(|()| features)
    };
    let mut features = read().map_err(|error| error.in_file(path))?;
    features.path = path.to_owned();
    Ok(features)
}

fn bytes_named(
    name: &Path,
    bytes: Vec<u8>,
    beside: &mut shapefile::Beside<'_>,
    reading: Reading<'_>,
) -> Result<Features> {
    let extension = extension(name);
    match Binary::of(&bytes, &extension)? {
        #[cfg(feature = "geopackage")]
        Some(Binary::GeoPackage) => geopackage::read(bytes, beside("gpkg-wal")?, reading),
        #[cfg(not(feature = "geopackage"))]
        Some(Binary::GeoPackage) => Err(Error::not_built_in("gpkg")),
        #[cfg(feature = "pbf")]
        Some(Binary::Pbf) => osm::pbf::read(&bytes, reading),
        #[cfg(not(feature = "pbf"))]
        Some(Binary::Pbf) => Err(Error::not_built_in("pbf")),
        Some(Binary::Zip) => zipped::read(&bytes, None, reading),
        Some(Binary::Shapefile) => {
            reading.refuse_layer("a shapefile")?;
            shapefile::read(name, &bytes, beside)
        }
        None => text(&decode(bytes)?, &extension, reading),
    }
}

fn text(text: &str, extension: &str, reading: Reading<'_>) -> Result<Features> {
    let format = Text::of(text, extension)?;
    if !matches!(format, Text::Kml | Text::Gpx) {
        reading.refuse_layer("this format")?;
    }
    match format {
        Text::Table => delimited::read(text, reading),
        Text::Tntp => tntp::read(text, reading),
        Text::Inp => inp::read(text, !reading.problem.is_along()),
        Text::Tsplib => tsplib::read(text),
        Text::Gml => gml::read(text, reading),
        Text::GraphMl => graphml::read(text, reading),
        Text::Kml => kml::read(text, None, reading),
        Text::Osm => osm::xml::read(text, reading),
        Text::Gpx => gpx::read(text, reading),
        Text::Ron => stored::read(text, crate::stored::Syntax::Ron),
        Text::Json if stored::is_json(text) => stored::read(text, crate::stored::Syntax::Json),
        Text::Json => {
            let text = json::without_non_numbers(text);
            match json::Dialect::of(&text) {
                json::Dialect::ArcGis => esri_json::read(&text),
                json::Dialect::Overpass => osm::overpass::read(&text, reading),
                json::Dialect::GeoJson => geojson::read(&text),
            }
        }
    }
}
