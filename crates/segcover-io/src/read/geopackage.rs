//! GeoPackage.

use rusqlite::{Connection, types::ValueRef};
use segcover_crs::Crs;

use super::{
    attributes::Kind,
    features::Features,
    geometry,
    reading::{Reading, Role},
};
use crate::{
    error::{Error, Place, Result, quoted},
    sqlite::{self, STAMP_PREFIX, identifier},
    stored::Stored,
};

/// Views are left out: one can compute for ever.
const LAYERS: &str = "
    SELECT table_name, column_name, organization, organization_coordsys_id, definition, srs_id,
        (SELECT description FROM gpkg_contents AS c WHERE c.table_name = g.table_name)
    FROM gpkg_geometry_columns AS g LEFT JOIN gpkg_spatial_ref_sys USING (srs_id)
    WHERE lower(table_name) IN (SELECT lower(name) FROM sqlite_master WHERE type = 'table')
    ORDER BY table_name";

struct Layer {
    name: String,
    column: String,
    /// Its system by its code, if it has one, and as WKT.
    system: Option<(Option<String>, String)>,
    /// The options of the run that wrote it, if it is ours.
    stamp: Option<String>,
}

/// `log` is the write-ahead log beside the file.
pub(super) fn read(bytes: Vec<u8>, log: Option<Vec<u8>>, reading: Reading<'_>) -> Result<Features> {
    if log.is_some_and(|log| !log.is_empty()) {
        return Err(Error::new("it has changes that are not saved into it yet")
            .with_remedy("close the program that has it open"));
    }
    let database = sqlite::in_memory(bytes).map_err(unreadable)?;
    let layers = layers(&database).map_err(unreadable)?;
    let names: Vec<_> = layers.iter().map(|layer| layer.name.as_str()).collect();
    let layer = &layers[match cover_among(&layers) {
        Some(own) if reading.role == Role::Cover && reading.layer().is_none() => own,
        _ => reading.choose_layer(&names)?,
    }];

    let mut features = Features::new("a GeoPackage");
    (features.origin.layer, features.is_geodata) = (Some(layer.name.clone()), true);
    features.warnings.extend(reading.doubt_of_layers(&names));
    if let Some((code, definition)) = &layer.system {
        features.declare(
            code.as_deref()
                .and_then(|code| code.parse().ok())
                .unwrap_or_else(|| Crs::declared(definition)),
        );
    }
    features.stored = layer
        .stamp
        .as_deref()
        .filter(|_| reading.role.is_placed())
        .map(Stored::from_stamp)
        .transpose()?;
    add_rows(&database, layer, &mut features)?;
    Ok(features)
}

/// The latest plan, which may have a prefix beside a layer of the user's. A plan that the user
/// renamed to keep it counts only if there is no other.
fn cover_among(layers: &[Layer]) -> Option<usize> {
    let ours = || layers.iter().enumerate().filter(|(_, layer)| layer.stamp.is_some());
    let named = |name| ours().find(|(_, layer)| layer.name.trim_start_matches("segcover_") == name);
    // A plan on a table has no shapes.
    let latest = named("squares").or(named("service").and(named("centres")));
    let kept: Vec<_> = ours().filter(|(_, layer)| layer.name.ends_with("squares")).collect();
    let is_alone = kept.len() == 1 && layers.iter().all(|layer| layer.name != "squares");
    latest.or(kept.first().copied().filter(|_| is_alone)).map(|found| found.0)
}

fn add_rows(database: &Connection, layer: &Layer, features: &mut Features) -> Result<()> {
    let mut declared =
        database.prepare("SELECT name, type FROM pragma_table_info(?1)").map_err(unreadable)?;
    let columns = declared
        .query_map([&layer.name], |row| Ok((row.get::<_, String>(0)?, row.get::<_, String>(1)?)));
    let mut columns =
        columns.and_then(Iterator::collect::<rusqlite::Result<Vec<_>>>).map_err(unreadable)?;
    if columns.extract_if(.., |column| column.0.eq_ignore_ascii_case(&layer.column)).count() == 0 {
        return Err(Error::new(format!(
            "the layer has no geometry column {}",
            quoted(&layer.column)
        )));
    }
    columns.retain(|column| !column.1.to_ascii_uppercase().starts_with("BLOB"));
    let kinds: Vec<_> = columns.iter().map(|column| kind_of(&column.1)).collect();
    for ((name, _), kind) in columns.iter().zip(&kinds) {
        let column = features.attributes.new_column(name)?;
        kind.iter().for_each(|&kind| features.attributes.declare(column, kind));
    }

    let selected: String =
        columns.iter().map(|column| format!(", {}", identifier(&column.0))).collect();
    let query =
        format!("SELECT {}{selected} FROM {}", identifier(&layer.column), identifier(&layer.name));
    let mut query = database.prepare(&query).map_err(unreadable)?;
    let mut rows = query.query([]).map_err(unreadable)?;
    while let Some(row) = rows.next().map_err(unreadable)? {
        let place = Place("feature", u64::from(features.record_count()) + 1);
        let record = features.begin(place)?;
        if let ValueRef::Blob(blob) = row.get_ref(0).map_err(unreadable)? {
            geometry::add_geopackage_blob(features, blob).map_err(|error| error.at(place))?;
        }
        for (column, kind) in kinds.iter().enumerate() {
            let text = match row.get_ref(column + 1).map_err(unreadable)? {
                ValueRef::Integer(truth) if *kind == Some(Kind::Boolean) => {
                    (truth != 0).to_string()
                }
                ValueRef::Integer(number) => number.to_string(),
                ValueRef::Real(number) => number.to_string(),
                ValueRef::Text(text) => String::from_utf8_lossy(text).into_owned(),
                ValueRef::Null | ValueRef::Blob(_) => continue,
            };
            features.attributes.set(column, record, &text);
        }
        features.end_record();
    }
    Ok(())
}

fn kind_of(declared: &str) -> Option<Kind> {
    Some(match declared.to_ascii_uppercase().as_str() {
        "BOOLEAN" => Kind::Boolean,
        "DATE" => Kind::Date,
        "DATETIME" => Kind::DateTime,
        "REAL" | "FLOAT" | "DOUBLE" => Kind::Real,
        other if other.contains("INT") => Kind::Integer,
        other if other.starts_with("TEXT") => Kind::Text,
        _ => return None,
    })
}

fn layers(database: &Connection) -> rusqlite::Result<Vec<Layer>> {
    let layer = |row: &rusqlite::Row<'_>| {
        let text = |index| row.get::<_, Option<String>>(index).map(Option::unwrap_or_default);
        let (organization, definition) = (text(2)?.to_ascii_uppercase(), text(4)?);
        let code =
            row.get::<_, Option<i64>>(3)?.filter(|_| ["EPSG", "ESRI"].contains(&&*organization));
        let is_defined = code.is_some_and(|code| code > 0)
            || row.get::<_, i64>(5)? > 0 && definition != "undefined";
        Ok(Layer {
            name: row.get(0)?,
            column: row.get(1)?,
            system: is_defined
                .then(|| (code.map(|code| format!("{organization}:{code}")), definition)),
            stamp: text(6)?.strip_prefix(STAMP_PREFIX).map(str::to_owned),
        })
    };
    database.prepare(LAYERS)?.query_map([], layer)?.take(10_000).collect()
}

fn unreadable(error: rusqlite::Error) -> Error {
    Error::new(format!("it is not a readable GeoPackage: {error}"))
}
