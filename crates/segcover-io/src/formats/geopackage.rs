//! GeoPackage.

mod write;

use std::path::Path;

use rusqlite::{Connection, MAIN_DB, types::ValueRef};

use super::{Reading, Role, choose_layer, geometry};
use crate::{
    Crs,
    error::{Error, Place, Result, quoted},
    features::Features,
};
pub(crate) use write::write;

/// Views are left out: one can compute for ever.
const LAYERS: &str = "
    SELECT table_name, column_name, organization, organization_coordsys_id, definition, srs_id
    FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id)
    WHERE lower(table_name) IN (SELECT lower(name) FROM sqlite_master WHERE type = 'table')
    ORDER BY table_name";

struct Layer {
    name: String,
    column: String,
    crs: Option<Crs>,
}

pub(super) fn read(path: &Path, bytes: Vec<u8>, reading: Reading<'_>) -> Result<Features> {
    let database = open(path, bytes)?;
    let layers = layers(&database).map_err(unreadable)?;
    let names: Vec<_> = layers.iter().map(|layer| layer.name.as_str()).collect();
    // Other files may have one layer, or one that is named for what they are read for.
    let usual = match reading.role {
        Role::Squares => "squares",
        Role::Sites => "sites",
        Role::Nodes => "nodes",
        _ => "",
    };
    let chosen = choose_layer(&names, reading.layer().or(names.contains(&usual).then_some(usual)));
    let layer = &layers[chosen.map_err(|error| {
        if usual.is_empty() {
            error
        } else {
            error.with_remedy(format!("name the layer to use {usual:?}"))
        }
    })?];

    let mut features = Features::default();
    (features.crs, features.is_geodata) = (layer.crs.clone(), true);
    let mut query = database
        .prepare(&format!("SELECT * FROM {}", identifier(&layer.name)))
        .map_err(unreadable)?;
    let columns: Vec<_> = query.column_names().map(str::to_owned).collect();
    if !columns.iter().any(|name| name.eq_ignore_ascii_case(&layer.column)) {
        return Err(Error::new(format!(
            "the layer has no geometry column {}",
            quoted(&layer.column)
        )));
    }
    let mut rows = query.query([]).map_err(unreadable)?;
    while let Some(row) = rows.next().map_err(unreadable)? {
        let place = Place("feature", u64::from(features.record_count()) + 1);
        features.begin(place)?;
        for (index, name) in columns.iter().enumerate() {
            match row.get_ref(index).map_err(unreadable)? {
                ValueRef::Blob(mut blob) if name.eq_ignore_ascii_case(&layer.column) => {
                    let added = geometry::add(&mut features, |parts| {
                        geozero::wkb::process_gpkg_geom(&mut blob, parts)
                    });
                    added.map_err(|error| {
                        Error::new(format!("the geometry is not valid: {error}")).at(place)
                    })?;
                }
                ValueRef::Integer(number) => features.set(name, &number.to_string())?,
                ValueRef::Real(number) => features.set(name, &number.to_string())?,
                ValueRef::Text(text) => features.set(name, &String::from_utf8_lossy(text))?,
                ValueRef::Null if !name.eq_ignore_ascii_case(&layer.column) => {
                    features.set(name, "")?
                }
                ValueRef::Null | ValueRef::Blob(_) => {}
            }
        }
        features.end_record();
    }
    Ok(features)
}

/// Opens a copy in memory, so that the input is never touched.
fn open(path: &Path, mut bytes: Vec<u8>) -> Result<Connection> {
    let mut log = path.as_os_str().to_owned();
    log.push("-wal");
    if std::fs::metadata(log).is_ok_and(|log| log.len() > 0) {
        return Err(Error::new("it has changes that are not saved into it yet")
            .with_remedy("close the program that has it open"));
    }
    // These two bytes ask for a write-ahead log, which a database in memory cannot have.
    bytes.iter_mut().skip(18).take(2).for_each(|version| *version = 1);
    let mut database = Connection::open_in_memory().map_err(unreadable)?;
    database.deserialize_read_exact(MAIN_DB, &bytes[..], bytes.len(), true).map_err(unreadable)?;
    Ok(database)
}

fn layers(database: &Connection) -> rusqlite::Result<Vec<Layer>> {
    let layer = |row: &rusqlite::Row<'_>| {
        let (organization, code): (Option<String>, Option<i64>) = (row.get(2)?, row.get(3)?);
        let definition = row.get::<_, Option<String>>(4)?.unwrap_or_default();
        let by_code = code
            .filter(|_| organization.is_some_and(|name| name.eq_ignore_ascii_case("EPSG")))
            .and_then(|code| code.to_string().parse().ok());
        let is_undefined = row.get::<_, i64>(5)? <= 0
            || definition == "undefined"
            || definition.starts_with("LOCAL_CS");
        Ok(Layer {
            name: row.get(0)?,
            column: row.get(1)?,
            crs: by_code.or_else(|| (!is_undefined).then(|| Crs::declared(&definition))),
        })
    };
    database.prepare(LAYERS)?.query_map([], layer)?.take(10_000).collect()
}

fn identifier(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\"").replace('\0', " "))
}

fn unreadable(error: rusqlite::Error) -> Error {
    Error::new(format!("it is not a readable GeoPackage: {error}"))
}
