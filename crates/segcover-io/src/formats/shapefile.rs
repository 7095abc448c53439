//! ESRI shapefiles.

use std::{
    io::Cursor,
    path::{Path, PathBuf},
};

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use shapefile::{
    ShapeReader,
    dbase::{self, FieldValue},
    record::traits::HasXY,
};

use crate::{
    Crs,
    error::{Error, Place, Result},
    features::{Features, Shape, position_of},
    source::{read_bytes, read_text},
};

const HEADER_BYTES: usize = 100;

pub(super) fn read(path: &Path, bytes: &[u8]) -> Result<Features> {
    let required = |extension: &str| {
        let missing = || {
            Error::new(format!(
                "its side file {} is missing",
                path.with_extension(extension).display()
            ))
        };
        side_file(path, extension).ok_or_else(|| {
            missing().with_remedy("a shapefile is a .shp, a .shx and a .dbf in one folder")
        })
    };
    let (table, _) = (required("dbf")?, required("shx")?);
    let mut features = Features::default();
    features.crs = side_file(path, "prj")
        .map(|path| read_text(&path))
        .transpose()?
        .map(|text| Crs::declared(text.trim()));
    features.is_geodata = true;
    let (names, records) =
        read_table(&table, side_file(path, "cpg")).map_err(|error| error.in_file(&table))?;

    let count = count_records(bytes)?;
    if count != records.len() {
        let cause = format!("it has {count} shapes, but its .dbf has {} records", records.len());
        return Err(Error::new(cause)
            .with_remedy("save the layer again from a GIS, which drops deleted records"));
    }
    let mut shapes = ShapeReader::new(Cursor::new(bytes)).map_err(damaged)?;
    for ((shape, record), number) in shapes.iter_shapes().zip(records).zip(1..) {
        let place = Place("feature", number);
        features.begin(place)?;
        names.iter().try_for_each(|name| {
            features.set(name, &record.get(name).map(text_of).unwrap_or_default())
        })?;
        shape
            .map_err(damaged)
            .and_then(|shape| add_shape(&mut features, &shape))
            .map_err(|error| error.at(place))?;
        features.end_record();
    }
    if features.record_count() as usize == count {
        Ok(features)
    } else {
        Err(damaged("its header states a wrong length"))
    }
}

fn side_file(path: &Path, extension: &str) -> Option<PathBuf> {
    [extension, &extension.to_uppercase()]
        .into_iter()
        .map(|extension| path.with_extension(extension))
        .find(|path| path.is_file())
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("it is damaged: {cause}"))
}

/// Walks the records, and checks that each has room for the points it promises, since the
/// library reserves memory on that promise.
fn count_records(bytes: &[u8]) -> Result<usize> {
    let word = |bytes: &[u8], at: usize| bytes.get(at..)?.first_chunk::<4>().copied();
    let (mut rest, mut count) =
        (bytes.get(HEADER_BYTES..).ok_or_else(|| damaged("it is shorter than its header"))?, 0);
    while !rest.is_empty() {
        count += 1;
        let cut_short = || damaged("the shape is cut short").at(Place("feature", count));
        let length = 2 * u32::from_be_bytes(word(rest, 4).ok_or_else(cut_short)?) as usize;
        let (record, after) =
            rest.get(8..).and_then(|rest| rest.split_at_checked(length)).ok_or_else(cut_short)?;
        let number =
            |at| word(record, at).map_or(usize::MAX >> 8, |word| u32::from_le_bytes(word) as usize);
        let is_sound = match number(0) {
            3 | 5 | 13 | 15 | 23 | 25 | 31 => {
                let starts =
                    || (0..number(36)).map(|part| number(44 + 4 * part)).chain([number(40)]);
                44 + 4 * number(36) + 16 * number(40) <= length && starts().is_sorted()
            }
            8 | 18 | 28 => 40 + 16 * number(36) <= length,
            _ => true,
        };
        rest = is_sound.then_some(after).ok_or_else(cut_short)?;
    }
    Ok(count as usize)
}

fn read_table(
    path: &Path,
    code_page: Option<PathBuf>,
) -> Result<(Vec<String>, Vec<dbase::Record>)> {
    let bytes = read_bytes(path)?;
    let label = code_page.map(|path| read_text(&path)).transpose()?.unwrap_or_default();
    let stated = [label.trim().to_owned(), format!("windows-{}", label.trim())]
        .into_iter()
        .find_map(|label| Encoding::for_label(label.as_bytes()));
    let header_bytes =
        bytes.get(8..10).map_or(0, |length| usize::from(length[0]) + 256 * usize::from(length[1]));
    let body = bytes
        .get(header_bytes..)
        .filter(|_| header_bytes > 32)
        .ok_or_else(|| damaged("its header is cut short"))?;
    let encoding =
        stated.unwrap_or(if str::from_utf8(body).is_ok() { UTF_8 } else { WINDOWS_1252 });

    let builder =
        dbase::ReaderBuilder::new().with_encoding(dbase::encoding::EncodingRs::from(encoding));
    // The library panics on some damaged dates and lengths.
    let read = std::panic::AssertUnwindSafe(|| {
        let mut reader = builder.build(Cursor::new(&bytes)).map_err(damaged)?;
        let names = reader.fields().iter().map(|field| field.name().to_owned()).collect();
        Ok((
            names,
            reader.iter_records().take(body.len()).collect::<Result<_, _>>().map_err(damaged)?,
        ))
    });
    std::panic::catch_unwind(read).map_err(|_| damaged("a field cannot be read"))?
}

fn text_of(value: &FieldValue) -> String {
    fn optional(value: Option<impl ToString>) -> String {
        value.map(|value| value.to_string()).unwrap_or_default()
    }
    match value {
        FieldValue::Character(text) => optional(text.as_ref()),
        FieldValue::Memo(text) => text.clone(),
        FieldValue::Numeric(number) => optional(*number),
        FieldValue::Float(number) => optional(*number),
        FieldValue::Logical(truth) => optional(*truth),
        FieldValue::Integer(number) => number.to_string(),
        FieldValue::Currency(number) | FieldValue::Double(number) => number.to_string(),
        FieldValue::Date(date) => optional(
            date.map(|date| format!("{:04}-{:02}-{:02}", date.year(), date.month(), date.day())),
        ),
        FieldValue::DateTime(moment) => moment.to_unix_timestamp().to_string(),
    }
}

fn add_shape(features: &mut Features, shape: &shapefile::Shape) -> Result<()> {
    use shapefile::Shape as Esri;
    use std::slice::from_ref;

    fn add<'a, P: HasXY + 'a>(
        features: &mut Features,
        shape: Shape,
        parts: impl IntoIterator<Item = &'a [P]>,
    ) -> Result<()> {
        for part in parts {
            part.iter().try_for_each(|point| {
                position_of(point.x(), point.y()).map(|vertex| features.push_vertex(vertex))
            })?;
            features.end_part(shape);
        }
        Ok(())
    }
    match shape {
        Esri::NullShape => Ok(()),
        Esri::Point(point) => add(features, Shape::Line, [from_ref(point)]),
        Esri::PointM(point) => add(features, Shape::Line, [from_ref(point)]),
        Esri::PointZ(point) => add(features, Shape::Line, [from_ref(point)]),
        Esri::Multipoint(points) => add(features, Shape::Line, points.points().chunks(1)),
        Esri::MultipointM(points) => add(features, Shape::Line, points.points().chunks(1)),
        Esri::MultipointZ(points) => add(features, Shape::Line, points.points().chunks(1)),
        Esri::Polyline(line) => add(features, Shape::Line, line.parts().iter().map(Vec::as_slice)),
        Esri::PolylineM(line) => add(features, Shape::Line, line.parts().iter().map(Vec::as_slice)),
        Esri::PolylineZ(line) => add(features, Shape::Line, line.parts().iter().map(Vec::as_slice)),
        Esri::Polygon(polygon) => {
            add(features, Shape::Ring, polygon.rings().iter().map(|ring| ring.points()))
        }
        Esri::PolygonM(polygon) => {
            add(features, Shape::Ring, polygon.rings().iter().map(|ring| ring.points()))
        }
        Esri::PolygonZ(polygon) => {
            add(features, Shape::Ring, polygon.rings().iter().map(|ring| ring.points()))
        }
        Esri::Multipatch(patches) => {
            add(features, Shape::Ring, patches.patches().iter().map(|patch| patch.points()))
        }
    }
}
