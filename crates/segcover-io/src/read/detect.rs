//! Which format a file is in. Formats that we do not read are named, with a way to convert them.

use super::{archive, xml};
use crate::error::{Error, Result, quoted};

const WITH_GDAL: &str = "convert it with QGIS, or with: ogr2ogr network.gpkg FILE";

/// Binary formats, by bytes at an offset.
const FOREIGN: &[(usize, &[u8], &str, &str)] = &[
    (0, b"\xd0\xcf\x11\xe0", "an old Excel file", "save it as .xlsx or CSV"),
    (0, b"PAR1", "Parquet", "save it as a GeoPackage or CSV, with QGIS or GeoPandas' to_file"),
    (0, b"ARROW1", "an Arrow file", "save it as a GeoPackage or CSV, with GeoPandas' to_file"),
    (0, b"fgb\x03", "FlatGeobuf", WITH_GDAL),
    (0, b"\xff\xe0\x04o5m", "OpenStreetMap O5M", "convert it with: osmium cat FILE -o map.osm.pbf"),
    (4, b"Standard Jet", "an Access database", WITH_GDAL),
    (4, b"Standard ACE", "an Access database", WITH_GDAL),
    (0, b"AC10", "an AutoCAD drawing", "save it as DXF, then: ogr2ogr network.gpkg FILE"),
    (0, b"\x89HDF", "HDF5 or NetCDF", "export its tables of links and nodes as CSV"),
    (0, b"7z\xbc\xaf", "a 7-Zip archive", "unpack it first"),
    (0, b"Rar!", "a RAR archive", "unpack it first"),
    (0, b"\xfd7zXZ", "packed with xz", "unpack it first"),
    (0, b"\x28\xb5\x2f\xfd", "packed with zstd", "unpack it first"),
    (4, b"1AY&SY", "packed with bzip2", "unpack it first"),
    (257, b"ustar", "a tar archive", "unpack it first"),
    (0, b"%PDF", "a PDF document", "export the network from the program that drew it"),
];

/// Text formats, by their extension.
const FOREIGN_EXTENSIONS: &[(&str, &str, &str)] = &[
    ("dxf", "an AutoCAD drawing", WITH_GDAL),
    ("mif", "a MapInfo file", WITH_GDAL),
    ("dbf", "the table of a shapefile", "name the .shp beside it"),
    ("shx", "the index of a shapefile", "name the .shp beside it"),
    ("prj", "the coordinate system of a shapefile", "name the .shp beside it"),
];

/// Kinds of XML, by their root element.
const FOREIGN_ROOTS: &[(&str, &str, &str)] = &[
    ("osmChange", "a list of changes to OpenStreetMap", "download an extract, as .osm or .osm.pbf"),
    ("network", "a MATSim network", "save its links and its nodes as two CSV files, and give both"),
    ("net", "a SUMO network", "convert it with SUMO's net2geojson.py"),
    ("gexf", "a GEXF graph", "save it as GraphML, with Gephi or NetworkX"),
    ("FeatureCollection", "Geography Markup", WITH_GDAL),
    ("Workbook", "an XML spreadsheet", "save it as .xlsx or CSV"),
    ("html", "a web page", "download the data that it links to"),
];

fn foreign(name: &str, remedy: &str) -> Error {
    Error::new(format!("it is {name}, which segcover does not read")).with_remedy(remedy)
}

pub(super) enum Binary {
    GeoPackage,
    Pbf,
    Zip,
    Shapefile,
}

impl Binary {
    /// `None` for what may be text.
    pub(super) fn of(bytes: &[u8], extension: &str) -> Result<Option<Self>> {
        let has = |at: usize, mark| bytes.get(at..).is_some_and(|rest| rest.starts_with(mark));
        // A table's first cell may happen to start like one of these.
        let is_binary = bytes.iter().take(512).any(|&byte| byte == 0);
        let by_mark = FOREIGN
            .iter()
            .find(|&&(at, mark, ..)| has(at, mark) && (is_binary || extension != "csv"));
        let by_name = FOREIGN_EXTENSIONS.iter().find(|format| format.0 == extension);
        if let Some((name, remedy)) =
            by_mark.map(|row| (row.2, row.3)).or(by_name.map(|row| (row.1, row.2)))
        {
            return Err(foreign(name, remedy));
        }
        Ok(match extension {
            _ if has(0, b"SQLite format 3\0") => Some(Self::GeoPackage),
            _ if has(0, archive::MARK) => Some(Self::Zip),
            _ if has(4, b"\n\tOSMHeader") => Some(Self::Pbf),
            "pbf" => Some(Self::Pbf),
            "gpkg" => Some(Self::GeoPackage),
            "xlsx" | "zip" | "kmz" => Some(Self::Zip),
            "shp" => Some(Self::Shapefile),
            _ => None,
        })
    }
}

#[derive(Clone, Copy)]
pub(super) enum Text {
    Table,
    Tntp,
    Inp,
    Tsplib,
    Gml,
    GraphMl,
    Kml,
    Gpx,
    Osm,
    Ron,
    Json,
}

impl Text {
    /// The extension decides. Where it is unknown, as on standard input, the first character does.
    pub(super) fn of(text: &str, extension: &str) -> Result<Self> {
        Ok(match (extension, text.trim_start().bytes().next()) {
            ("csv" | "tsv", _) => Self::Table,
            ("tntp", _) => Self::Tntp,
            ("inp", _) => Self::Inp,
            ("tsp", _) => Self::Tsplib,
            ("graphml" | "kml" | "gpx", _) | (_, Some(b'<')) => Self::of_xml(&xml::root(text)?)?,
            ("gml", _) => Self::Gml,
            ("ron", _) | (_, Some(b'(')) => Self::Ron,
            (
                "json" | "geojson" | "geojsonl" | "geojsons" | "geojsonseq" | "jsonl" | "ndjson",
                _,
            )
            | (_, Some(b'{' | 0x1e)) => Self::Json,
            (_, Some(b'[')) if text.to_ascii_uppercase().contains("[COORDINATES]") => Self::Inp,
            _ => Self::Table,
        })
    }

    fn of_xml(root: &str) -> Result<Self> {
        match (root, FOREIGN_ROOTS.iter().find(|format| format.0 == root)) {
            ("graphml" | "graph", _) => Ok(Self::GraphMl),
            ("kml" | "Document" | "Folder" | "Placemark", _) => Ok(Self::Kml),
            ("gpx", _) => Ok(Self::Gpx),
            ("osm", _) => Ok(Self::Osm),
            (_, Some(&(_, name, remedy))) => Err(foreign(name, remedy)),
            _ => Err(foreign(&format!("XML whose root is {}", quoted(root)), WITH_GDAL)),
        }
    }
}
