//! Esri shapefiles.

mod shapes;
mod table;

use std::path::Path;

use segcover_crs::Crs;

use super::{features::Features, source::decode};
use crate::error::{Error, Place, Result};
use table::Table;

/// Gives the side file with an extension, if it is there.
pub(super) type Beside<'a> = dyn FnMut(&str) -> Result<Option<Vec<u8>>> + 'a;

pub(super) fn read(path: &Path, bytes: &[u8], beside: &mut Beside<'_>) -> Result<Features> {
    let name = |extension| path.with_extension(extension).display().to_string();
    let mut required = |extension| {
        beside(extension)?.ok_or_else(|| {
            Error::new(format!("its side file {} is missing", name(extension)))
                .with_remedy("a shapefile is a .shp, a .shx and a .dbf in one folder")
        })
    };
    let (table, index) = (required("dbf")?, required("shx")?);
    let mut text = |extension| {
        let text = beside(extension)?.map(decode).transpose();
        text.map(Option::unwrap_or_default).map_err(|error| error.in_member(&name(extension)))
    };
    let mut features = Features::new("a shapefile");
    features.is_geodata = true;
    features.declare(Crs::declared(&text("prj")?));
    let table = Table::new(&table, text("cpg")?.trim(), &mut features);
    let table = table.map_err(|error| error.in_member(&name("dbf")))?;

    let records = shapes::records(bytes, &index)?;
    if records.len() != table.len() {
        let cause =
            format!("it has {} shapes, but its .dbf has {} records", records.len(), table.len());
        return Err(Error::new(cause).with_remedy("check that its files belong together"));
    }
    for (index, shape) in records.enumerate() {
        let place = Place("feature", index as u64 + 1);
        if table.is_deleted(index) {
            features.origin.deleted += 1;
            continue;
        }
        let record = features.begin(place)?;
        table.copy(index, record, &mut features.attributes);
        shape
            .and_then(|shape| shapes::add(&mut features, shape))
            .map_err(|error| error.at(place))?;
        features.end_record();
    }
    Ok(features)
}
