//! A module for each format, and the choice between them.

mod coordinates;
mod delimited;
mod epanet;
pub(crate) mod geojson;
mod geometry;
#[cfg(feature = "geopackage")]
pub(crate) mod geopackage;
mod gml;
mod graph;
#[cfg(feature = "graphml")]
mod graphml;
#[cfg(feature = "shapefile")]
mod shapefile;
pub(crate) mod stored;
mod table;
mod tntp;
mod tsplib;
#[cfg(feature = "xlsx")]
mod xlsx;

use std::path::Path;

use crate::{
    Problem,
    error::{Error, Result},
    features::Features,
    source::{decode, extension, read_bytes},
};
use stored::{Stored, Syntax};

/// What a file is read for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Links,
    Nodes,
    Sites,
    Squares,
    /// A table of segments and their weights, which has no coordinates.
    Certificate,
}

/// A file's role, and the options that apply to it.
#[derive(Clone, Copy)]
pub(crate) struct Reading<'a> {
    pub(crate) role: Role,
    pub(crate) problem: &'a Problem,
}

impl<'a> Reading<'a> {
    /// The layer that the user chose. Options that pick from a file are for the links alone.
    #[cfg_attr(not(any(feature = "xlsx", feature = "geopackage")), expect(dead_code))]
    fn layer(self) -> Option<&'a str> {
        self.problem.layer.as_deref().filter(|_| self.role == Role::Links)
    }

    fn node_file(self) -> Option<&'a Path> {
        self.problem.nodes.as_deref().filter(|_| self.role == Role::Links)
    }

    /// The chosen columns. With a node table the first two are the links', and the rest the nodes'.
    fn columns(self) -> &'a [String] {
        let columns = &self.problem.columns[..];
        let (links, nodes) = columns.split_at(if self.problem.nodes.is_some() {
            columns.len().min(2)
        } else {
            columns.len()
        });
        match self.role {
            Role::Links => links,
            Role::Nodes => nodes,
            _ => &[],
        }
    }
}

/// Reads a file. One of segcover's own formats also gives what it stores besides its shapes.
pub(crate) fn read(path: &Path, reading: Reading<'_>) -> Result<(Features, Option<Stored>)> {
    let (mut features, stored) =
        read_as_named(path, reading).map_err(|error| error.in_file(path))?;
    features.check_size().map_err(|error| error.in_file(path))?;
    features.path = path.to_owned();
    Ok((features, stored))
}

fn read_as_named(path: &Path, reading: Reading<'_>) -> Result<(Features, Option<Stored>)> {
    let bytes = read_bytes(path)?;
    let kind = match extension(path) {
        _ if bytes.starts_with(b"SQLite format 3\0") => "gpkg".to_owned(),
        _ if bytes.starts_with(b"PK\x03\x04") => "xlsx".to_owned(),
        _ if bytes.starts_with(b"\xd0\xcf\x11\xe0") => {
            return Err(
                Error::new("it is an old Excel file").with_remedy("save it as .xlsx or CSV")
            );
        }
        extension => extension,
    };
    let has_layers = matches!(kind.as_str(), "gpkg" | "xlsx");
    if reading.role == Role::Links && reading.problem.layer.is_some() && !has_layers {
        return Err(Error::new(
            "--layer was given, but only GeoPackage and xlsx files have layers",
        ));
    }
    match kind.as_str() {
        #[cfg(feature = "geopackage")]
        "gpkg" => Ok((geopackage::read(path, bytes, reading)?, None)),
        #[cfg(feature = "xlsx")]
        "xlsx" => Ok((xlsx::read(&bytes, reading)?, None)),
        #[cfg(feature = "shapefile")]
        "shp" => Ok((shapefile::read(path, &bytes)?, None)),
        _ if has_layers || kind == "shp" => Err(not_built_in(&kind)),
        _ => read_text(path, &decode(bytes)?, &kind, reading),
    }
}

/// The extension decides. Where it is unknown, as on standard input, the first character does.
fn read_text(
    path: &Path,
    text: &str,
    extension: &str,
    reading: Reading<'_>,
) -> Result<(Features, Option<Stored>)> {
    let start = text.trim_start();
    let features = match (extension, start.bytes().next()) {
        ("csv" | "tsv", _) => delimited::read(text, reading)?,
        ("tntp", _) => tntp::read(path, text, reading)?,
        ("inp", _) => epanet::read(text)?,
        ("tsp", _) => tsplib::read(text)?,
        ("gml", Some(b'<')) => {
            return Err(Error::new("it is Geography Markup, not a GML graph")
                .with_remedy("convert it to GeoJSON or a GeoPackage"));
        }
        ("gml", _) => gml::read(text, reading)?,
        ("ron", _) | (_, Some(b'(')) => return stored::read(text, Syntax::Ron),
        ("json" | "geojson", _) | (_, Some(b'{')) if stored::is_stored_json(text) => {
            return stored::read(text, Syntax::Json);
        }
        ("json" | "geojson", _) | (_, Some(b'{')) => geojson::read(text)?,
        #[cfg(feature = "graphml")]
        ("graphml", _) | (_, Some(b'<')) => graphml::read(text, reading)?,
        #[cfg(not(feature = "graphml"))]
        ("graphml", _) => return Err(not_built_in("graphml")),
        _ => delimited::read(text, reading)?,
    };
    Ok((features, None))
}

pub(crate) fn not_built_in(extension: &str) -> Error {
    Error::new(format!("this build has no support for .{extension} files"))
        .with_remedy("turn on that format's feature of segcover-io")
}

/// Picks the layer or sheet that the user named, or else the only one.
#[cfg(any(feature = "xlsx", feature = "geopackage"))]
fn choose_layer(names: &[&str], wanted: Option<&str>) -> Result<usize> {
    let cause = match (wanted, names.len()) {
        (_, 0) => return Err(Error::new("it has no layer with data")),
        (None, 1) => return Ok(0),
        (None, count) => format!("it has {count} layers"),
        (Some(wanted), _) => match crate::attributes::named(names.iter().copied(), wanted) {
            Ok(layer) => return Ok(layer),
            Err(_) => format!("it has no layer {}", crate::error::quoted(wanted)),
        },
    };
    Err(Error::new(cause)
        .with_remedy(format!("choose one with --layer: {}", crate::error::listed(names, 40))))
}
