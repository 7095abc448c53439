//! Geometries in WKT, WKB or GeoJSON, into the parts of a record.

mod json;
mod parts;
mod wkb;
mod wkt;

use super::features::{Features, Shape};
use crate::error::{Error, Place, Result};
#[cfg(feature = "geopackage")]
pub(super) use wkb::add_geopackage_blob;
pub(super) use {
    json::{add_json, declared_crs},
    parts::{arc, push_esri_rings},
    wkb::add_wkb,
    wkt::{add_wkt, is_wkt},
};

use wkt::starts_as_wkt;

/// The hex digits of the shortest geometry with a vertex.
const LEAST_HEX_DIGITS: usize = 42;

/// Whether a table's cell looks like a geometry.
pub(super) fn is_geometry(cell: &str) -> bool {
    let is_json = || {
        cell.starts_with('{')
            && cell.contains("\"type\"")
            && (cell.contains("\"coordinates\"") || cell.contains("\"geometries\""))
    };
    let is_hex =
        || cell.len() >= LEAST_HEX_DIGITS && from_hex(cell).is_some() && probe(cell).is_some();
    is_wkt(cell) || is_json() || is_hex()
}

/// Whether a cell holds a geometry that has a line, and not only points or polygons.
pub(super) fn has_line(cell: &str) -> bool {
    probe(cell).is_some_and(|features| {
        features.parts().any(|(_, shape, vertices)| shape == Shape::Line && vertices.len() > 1)
    })
}

/// What is wrong with a cell that starts as a geometry does.
pub(super) fn fault_of(cell: &str) -> Option<Error> {
    let is_meant = starts_as_wkb(cell) || starts_as_wkt(cell) || cell.starts_with("{\"type\"");
    is_meant.then(|| parsed(cell).err())?
}

fn probe(cell: &str) -> Option<Features> {
    parsed(cell).ok()
}

fn parsed(cell: &str) -> Result<Features> {
    let mut features = Features::default();
    features.begin(Place::line(1))?;
    add_cell(&mut features, cell).map(|()| features)
}

/// Adds the geometry in a table's cell to the current record.
pub(super) fn add_cell(features: &mut Features, cell: &str) -> Result<()> {
    features.is_geodata = true;
    match from_hex(cell) {
        Some(bytes) => add_wkb(features, &bytes),
        None if starts_as_wkb(cell) => Err(wkb::invalid("its hex digits are cut short or damaged")),
        None if cell.starts_with('{') => add_json(features, cell),
        None => add_wkt(features, cell),
    }
}

/// A byte order and a type, and more after them.
fn starts_as_wkb(cell: &str) -> bool {
    let start = hex_digits(cell).get(..18).and_then(from_hex);
    start.is_some_and(
        |start| matches!(start[..], [1, kind, _, 0, ..] | [0, _, 0, _, kind, ..] if kind > 0),
    )
}

fn hex_digits(cell: &str) -> &str {
    cell.strip_prefix("\\x").or(cell.strip_prefix("0x")).unwrap_or(cell)
}

/// Databases write bytes bare, or after `\x` or `0x`.
fn from_hex(cell: &str) -> Option<Vec<u8>> {
    let digits = hex_digits(cell).as_bytes();
    let digit = |byte: u8| char::from(byte).to_digit(16).map(|digit| digit as u8);
    let byte = |pair: &[u8]| Some(16 * digit(pair[0])? + digit(*pair.get(1)?)?);
    digits.starts_with(b"0").then(|| digits.chunks(2).map(byte).collect()).flatten()
}
