//! A GeoPackage that is there already, and may be the user's whole project.

use std::{
    fs::File,
    io::{self, BufRead, BufReader, Read},
    path::Path,
};

use flate2::bufread::MultiGzDecoder;
use rusqlite::{Connection, params};
use tempfile::NamedTempFile;

use super::package::{self, LAST_CHANGE, names_for};
use crate::{
    error::{Error, Result},
    sqlite::STAMP_PREFIX,
    write::{output::Output, temporary},
};

const SQLITE: &[u8] = b"SQLite format 3\0";
/// The tables in which a GIS may have come to mention one of our layers.
const REGISTERS: [&str; 6] = [
    "gpkg_ogr_contents",
    "gpkg_extensions",
    "gpkg_data_columns",
    "gpkg_metadata_reference",
    "gpkg_geometry_columns",
    "gpkg_contents",
];

pub(super) struct Copy {
    database: Connection,
    file: NamedTempFile,
}

impl Copy {
    /// `None` if there is no database, or nothing in it but our layers.
    pub(super) fn without_our_layers(output: &Output) -> Result<Option<Self>> {
        let Some(path) = output.file().filter(|path| path.is_file()) else { return Ok(None) };
        require_closed(path)?;
        let Some(file) = copy_of_database(path).map_err(|error| Error::io("copy it", &error))?
        else {
            return Ok(None);
        };
        let database = Connection::open(file.path()).map_err(unusable)?;
        // The copy is thrown away if anything fails, and is flushed when it is staged.
        database
            .execute_batch(
                "PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF; PRAGMA foreign_keys = OFF",
            )
            .map_err(unusable)?;
        remove_our_layers(&database).map_err(unusable)?;
        let others = "SELECT 1 FROM sqlite_master WHERE type IN ('table', 'view') AND name NOT IN \
                      ('gpkg_spatial_ref_sys', 'gpkg_contents', 'gpkg_geometry_columns', 'sqlite_sequence')";
        let has_others =
            database.prepare(others).and_then(|mut others| others.exists([])).map_err(unusable)?;
        Ok(has_others.then_some(Self { database, file }))
    }

    /// Makes a last change, and opens the result for reading.
    pub(super) fn finish(
        self,
        change: impl FnOnce(&Connection) -> package::Result<()>,
    ) -> Result<File> {
        change(&self.database).map_err(unusable)?;
        self.database.close().map_err(|(_, error)| unusable(error))?;
        self.file.reopen().map_err(|error| Error::io("write it", &error))
    }
}

fn unusable(error: impl std::fmt::Display) -> Error {
    Error::new(format!(
        "cannot add the plan to it as a GeoPackage, so it is left as it was: {error}"
    ))
    .with_remedy("check that the disk has room for two more copies of it, or write to another name")
}

/// A log or a journal beside a database belongs to that very file, and would damage a new one in its
/// place. SQLite folds them in and removes them, unless a program still has the database open.
fn require_closed(path: &Path) -> Result<()> {
    let has =
        |ending: &str| Path::new(&[path.as_os_str(), ending.as_ref()].join("".as_ref())).exists();
    if has("-wal") || has("-journal") {
        let lock = |database: Connection| {
            database.execute_batch(
                "PRAGMA busy_timeout = 0; PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; COMMIT",
            )
        };
        Connection::open(path).and_then(lock).map_err(|_| {
            Error::new("another program has it open")
                .with_remedy("close it there, or write to another name")
        })?;
    }
    Ok(())
}

fn copy_of_database(path: &Path) -> io::Result<Option<NamedTempFile>> {
    let mut file = BufReader::new(File::open(path)?);
    let is_packed = file.fill_buf()?.starts_with(&[0x1f, 0x8b]);
    let content: Box<dyn Read> =
        if is_packed { Box::new(MultiGzDecoder::new(file)) } else { Box::new(file) };
    let mut content = BufReader::new(content);
    if !content.fill_buf()?.starts_with(SQLITE) {
        return Ok(None);
    }
    let mut copy = temporary::beside(path)?;
    io::copy(&mut content, copy.as_file_mut())?;
    Ok(Some(copy))
}

/// A layer is ours if it bears our stamp, or the first release's fixed date, and still has one of
/// our names. One that the user renamed is theirs.
fn remove_our_layers(database: &Connection) -> rusqlite::Result<()> {
    let mut is_ours = database.prepare(
        "SELECT 1 FROM gpkg_contents WHERE table_name = ?1 AND (instr(description, ?2) = 1 OR description = '' AND last_change = ?3)",
    )?;
    for name in ["squares", "centres", "links", "service"].into_iter().flat_map(names_for) {
        if is_ours.exists(params![name, STAMP_PREFIX, LAST_CHANGE])? {
            database.execute_batch(&format!(
                "DROP TABLE IF EXISTS {name}; DROP TABLE IF EXISTS rtree_{name}_geom"
            ))?;
            if database.table_exists(None, "layer_styles")? {
                database.execute(
                    "DELETE FROM layer_styles WHERE f_table_name = ?1 AND styleName = 'segcover'",
                    [&name],
                )?;
            }
            for register in REGISTERS {
                if database.table_exists(None, register)? {
                    database.execute(
                        &format!("DELETE FROM {register} WHERE table_name = ?1"),
                        [&name],
                    )?;
                }
            }
        }
    }
    Ok(())
}
