//! The tables of a GeoPackage.

use rusqlite::{Connection, OptionalExtension, params, params_from_iter, types::Value};
use segcover_crs::Crs;

use super::geometry::Layout;
use crate::{
    position::{Member, envelope},
    read::attributes::Kind,
    sqlite::{STAMP_PREFIX, identifier},
    write::cells::{Cell, Column},
};

pub(super) type Result<T, E = Box<dyn std::error::Error + Send + Sync>> = std::result::Result<T, E>;

const SCHEMA: &str = "
    PRAGMA application_id = 0x47504B47;
    PRAGMA user_version = 10300;
    CREATE TABLE gpkg_spatial_ref_sys (
        srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
        organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
    CREATE TABLE gpkg_contents (
        table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE,
        description TEXT DEFAULT '',
        last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
        min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE,
        srs_id INTEGER REFERENCES gpkg_spatial_ref_sys(srs_id));
    INSERT INTO gpkg_spatial_ref_sys VALUES
        ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', NULL),
        ('Undefined geographic SRS', 0, 'NONE', 0, 'undefined', NULL);";
/// A GeoPackage of tiles alone lacks this.
const GEOMETRY_COLUMNS: &str = "
    CREATE TABLE IF NOT EXISTS gpkg_geometry_columns (
        table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents(table_name), column_name TEXT NOT NULL,
        geometry_type_name TEXT NOT NULL, srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys(srs_id),
        z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name))";
/// Where QGIS keeps the styles of a GeoPackage.
const STYLES: &str = "
    CREATE TABLE IF NOT EXISTS layer_styles (
        id INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, f_table_catalog TEXT(256), f_table_schema TEXT(256),
        f_table_name TEXT(256), f_geometry_column TEXT(256), styleName TEXT(30), styleQML TEXT, styleSLD TEXT,
        useAsDefault BOOLEAN, description TEXT, owner TEXT(30), ui TEXT(30), update_time DATETIME);
    INSERT OR IGNORE INTO gpkg_contents (table_name, data_type, identifier, last_change, srs_id)
        VALUES ('layer_styles', 'attributes', 'layer_styles', '2000-01-01T00:00:00.000Z', 0)";
const COLOURED: &str = r#"<qgis version="3.22"><renderer-v2 type="singleSymbol"><symbols><symbol name="0" type="line" alpha="1"><layer class="SimpleLine" enabled="1"><Option type="Map"><Option name="line_width" type="QString" value="0.6"/></Option><data_defined_properties><Option type="Map"><Option name="properties" type="Map"><Option name="outlineColor" type="Map"><Option name="active" type="bool" value="true"/><Option name="field" type="QString" value="colour"/><Option name="type" type="int" value="2"/></Option></Option><Option name="type" type="QString" value="collection"/></Option></data_defined_properties></layer></symbol></symbols></renderer-v2></qgis>"#;
/// The time of the last change is fixed, so that equal plans give equal bytes.
pub(super) const LAST_CHANGE: &str = "2000-01-01T00:00:00.000Z";
/// Ids from here on are for systems that have no code, or whose code is taken as an id.
const CUSTOM_SYSTEM: i32 = 100_000;

pub(super) fn make_empty(database: &Connection) -> Result<()> {
    database.execute_batch(SCHEMA)?;
    system_id(database, &Crs::wgs84()).map(drop)
}

/// The names that one of our layers may have. Each but the first is for when the user has the one before.
pub(super) fn names_for(layer: &str) -> impl Iterator<Item = String> {
    std::iter::successors(Some(layer.to_owned()), |name| Some(format!("segcover_{name}"))).take(8)
}

pub(super) struct Package<'a> {
    database: &'a Connection,
    system: i32,
    description: String,
}

impl<'a> Package<'a> {
    pub(super) fn new(database: &'a Connection, crs: Option<&Crs>, stamp: &str) -> Result<Self> {
        database.execute_batch(GEOMETRY_COLUMNS)?;
        let system = crs.map_or(Ok(-1), |crs| system_id(database, crs))?;
        Ok(Self { database, system, description: format!("{STAMP_PREFIX}{stamp}") })
    }

    /// Lines with a column `colour`, in which QGIS draws them.
    pub(super) fn add_coloured_layer<'b>(
        &self,
        layer: &str,
        columns: &[Column],
        rows: impl Iterator<Item = (Vec<Member>, Vec<Cell<'b>>)>,
    ) -> Result<()> {
        let name = self.free_name(layer)?;
        self.add_layer(layer, Layout::LINES, columns, rows)?;
        self.database.execute_batch(STYLES)?;
        let style = "INSERT INTO layer_styles (f_table_catalog, f_table_schema, f_table_name, f_geometry_column, styleName, styleQML, useAsDefault) VALUES ('', '', ?1, 'geom', 'segcover', ?2, 1)";
        self.database.execute(style, params![name, COLOURED])?;
        Ok(())
    }

    pub(super) fn add_layer<'b>(
        &self,
        layer: &str,
        layout: Layout,
        columns: &[Column],
        rows: impl Iterator<Item = (Vec<Member>, Vec<Cell<'b>>)>,
    ) -> Result<()> {
        let kind = layout.name();
        let (database, name) = (self.database, self.free_name(layer)?);
        let declared: String = columns
            .iter()
            .map(|(name, kind)| format!(", {} {}", identifier(name), type_of(*kind)))
            .collect();
        let key = "fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL";
        database.execute_batch(&format!("CREATE TABLE {name} ({key}, geom {kind}{declared})"))?;
        let mut insert = database.prepare(&format!(
            "INSERT INTO {name} VALUES (NULL, ?{})",
            ", ?".repeat(columns.len())
        ))?;
        let mut extent = None;
        for (geometry, cells) in rows {
            extent = Some(envelope(
                geometry
                    .iter()
                    .flat_map(Member::paths)
                    .flatten()
                    .copied()
                    .chain(extent.into_iter().flatten()),
            ));
            // The header: version 0, little-endian, and no envelope.
            let blob =
                [&b"GP\x00\x01"[..], &self.system.to_le_bytes(), &layout.wkb(&geometry)].concat();
            insert.execute(params_from_iter(
                [Value::Blob(blob)].into_iter().chain(cells.into_iter().map(value_of)),
            ))?;
        }
        let [[west, south], [east, north]] =
            [0, 1].map(|corner| [0, 1].map(|axis| extent.map(|extent| extent[corner][axis])));
        database.execute(
            "INSERT INTO gpkg_contents (table_name, data_type, identifier, description, last_change, min_x, min_y, max_x, max_y, srs_id) \
             VALUES (?1, 'features', ?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8)",
            params![name, self.description, LAST_CHANGE, west, south, east, north, self.system],
        )?;
        database.execute(
            "INSERT INTO gpkg_geometry_columns (table_name, column_name, geometry_type_name, srs_id, z, m) VALUES (?1, 'geom', ?2, ?3, 0, 0)",
            params![name, kind, self.system],
        )?;
        Ok(())
    }

    fn free_name(&self, layer: &str) -> Result<String> {
        let mut uses = self.database.prepare(
            "SELECT 1 FROM sqlite_master WHERE lower(name) = ?1 \
             UNION SELECT 1 FROM gpkg_contents WHERE ?1 IN (lower(table_name), lower(identifier))",
        )?;
        for name in names_for(layer) {
            if !uses.exists([&name])? {
                return Ok(name);
            }
        }
        Err(format!("every name for the layer {layer} is taken").into())
    }
}

/// The id under which the package has a system, which is added if need be.
fn system_id(database: &Connection, crs: &Crs) -> Result<i32> {
    let Some(definition) = crs.wkt() else { return Ok(-1) };
    let coded = crs
        .definition()
        .split_once(':')
        .and_then(|(organization, code)| Some((organization, code.parse::<i32>().ok()?)));
    let (organization, code) =
        coded.map_or(("NONE", None), |(organization, code)| (organization, Some(code)));
    let find = "SELECT srs_id FROM gpkg_spatial_ref_sys WHERE upper(organization) = ?1 AND organization_coordsys_id = ?2 OR definition = ?3";
    if let Some(id) = database
        .query_row(find, params![organization, code, definition], |row| row.get(0))
        .optional()?
    {
        return Ok(id);
    }
    let mut uses = database.prepare("SELECT 1 FROM gpkg_spatial_ref_sys WHERE srs_id = ?1")?;
    let id = code
        .into_iter()
        .chain(CUSTOM_SYSTEM..)
        .find(|id| !uses.exists([id]).unwrap_or(false))
        .unwrap_or(CUSTOM_SYSTEM);
    // The extension for WKT 2 adds a column that may have no default.
    let (column, value) =
        match database.prepare("SELECT definition_12_063 FROM gpkg_spatial_ref_sys") {
            Ok(_) => (", definition_12_063", ", 'undefined'"),
            Err(_) => ("", ""),
        };
    let insert = format!(
        "INSERT INTO gpkg_spatial_ref_sys (srs_name, srs_id, organization, organization_coordsys_id, definition{column}) \
         VALUES (?1, ?2, ?3, ?4, ?5{value})"
    );
    database
        .execute(&insert, params![crs.name(), id, organization, code.unwrap_or(id), definition])?;
    Ok(id)
}

fn type_of(kind: Kind) -> &'static str {
    match kind {
        Kind::Boolean => "BOOLEAN",
        Kind::Integer => "INTEGER",
        Kind::Real => "REAL",
        Kind::Date => "DATE",
        Kind::DateTime => "DATETIME",
        Kind::Text => "TEXT",
    }
}

fn value_of(cell: Cell<'_>) -> Value {
    match cell {
        Cell::Missing => Value::Null,
        Cell::Boolean(truth) => truth.into(),
        Cell::Integer(number) => number.into(),
        Cell::Real(number) => number.to_f64().into(),
        Cell::Text(text) => text.into_owned().into(),
    }
}
