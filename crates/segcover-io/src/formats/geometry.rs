//! Geometries in WKT, GeoJSON or WKB, into the parts of a record.

use geozero::{GeomProcessor, GeozeroGeometry, error::GeozeroError};

use crate::{
    Crs,
    error::{Error, Result, quoted},
    features::{Features, Shape, position_of},
    source::{NESTING_LIMIT, too_deep},
};

const WKT_KEYWORDS: [&str; 5] = ["SRID=", "POINT", "LINESTRING", "POLYGON", "GEOMETRYCOLLECTION"];

/// Whether a cell looks like a geometry in well-known text.
pub(super) fn is_wkt(cell: &str) -> bool {
    let starts_with = |text: &str, word: &str| {
        text.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
    };
    let single = if starts_with(cell, "MULTI") { &cell[5..] } else { cell };
    let has_body = cell.ends_with(')') && cell.contains(|c: char| c.is_ascii_digit())
        || cell.ends_with("EMPTY");
    has_body && WKT_KEYWORDS.iter().any(|keyword| starts_with(single, keyword))
}

/// Adds a geometry in well-known text, which may start with `SRID=code;`.
pub(super) fn add_wkt(features: &mut Features, mut text: &str) -> Result<()> {
    if let Some((code, rest)) = text.split_once(';').filter(|_| is_wkt(text)) {
        let code = code.get(5..).unwrap_or_default().trim();
        match &features.crs {
            Some(crs) if crs.code().is_some_and(|known| code.parse() == Ok(known)) => {}
            Some(crs) => {
                return Err(Error::new(format!(
                    "SRID {} differs from {crs} in the rows before it",
                    quoted(code)
                )));
            }
            None => features.crs = Some(Crs::declared(code)),
        }
        text = rest;
    }
    if text.is_empty() {
        return Ok(());
    }
    let depths = text.bytes().scan(0_usize, |depth, byte| {
        *depth = (*depth + usize::from(byte == b'(')).saturating_sub((byte == b')').into());
        Some(*depth)
    });
    if depths.max() > Some(NESTING_LIMIT) {
        return Err(too_deep());
    }
    features.is_geodata = true;
    add(features, |parts| geozero::wkt::Wkt(text).process_geom(parts))
        .map_err(|error| Error::new(format!("{} is not valid WKT: {error}", quoted(text))))
}

/// Adds the parts that `process` reports to the current record.
pub(super) fn add(
    features: &mut Features,
    process: impl FnOnce(&mut Parts<'_>) -> geozero::error::Result<()>,
) -> Result<()> {
    process(&mut Parts { features, shape: None, is_in_polygon: false, is_hole: false, depth: 0 })
        .map_err(|error| match error {
            GeozeroError::Geometry(cause) => Error::new(cause),
            other => Error::new(other),
        })
}

pub(super) struct Parts<'a> {
    features: &'a mut Features,
    /// The shape of the open part. Outside one, each vertex is a point.
    shape: Option<Shape>,
    is_in_polygon: bool,
    is_hole: bool,
    depth: usize,
}

impl GeomProcessor for Parts<'_> {
    fn xy(&mut self, x: f64, y: f64, _: usize) -> geozero::error::Result<()> {
        // WKB writes an empty point as NaN.
        if self.is_hole || (self.shape.is_none() && x.is_nan() && y.is_nan()) {
            return Ok(());
        }
        self.features.push_vertex(
            position_of(x, y).map_err(|error| GeozeroError::Geometry(error.to_string()))?,
        );
        if self.shape.is_none() {
            self.features.end_part(Shape::Line);
        }
        Ok(())
    }

    fn empty_point(&mut self, _: usize) -> geozero::error::Result<()> {
        Ok(())
    }

    fn linestring_begin(&mut self, _: bool, _: usize, index: usize) -> geozero::error::Result<()> {
        self.is_hole = self.is_in_polygon && index > 0;
        self.shape = Some(if self.is_in_polygon { Shape::Ring } else { Shape::Line });
        Ok(())
    }

    fn linestring_end(&mut self, _: bool, _: usize) -> geozero::error::Result<()> {
        if let Some(shape) = self.shape.take().filter(|_| !std::mem::take(&mut self.is_hole)) {
            self.features.end_part(shape);
        }
        Ok(())
    }

    fn polygon_begin(&mut self, _: bool, _: usize, _: usize) -> geozero::error::Result<()> {
        self.is_in_polygon = true;
        Ok(())
    }

    fn polygon_end(&mut self, _: bool, _: usize) -> geozero::error::Result<()> {
        self.is_in_polygon = false;
        Ok(())
    }

    fn geometrycollection_begin(&mut self, _: usize, _: usize) -> geozero::error::Result<()> {
        self.depth += 1;
        if self.depth > NESTING_LIMIT {
            Err(GeozeroError::Geometry(too_deep().to_string()))
        } else {
            Ok(())
        }
    }

    fn geometrycollection_end(&mut self, _: usize) -> geozero::error::Result<()> {
        self.depth -= 1;
        Ok(())
    }

    fn circularstring_begin(&mut self, _: usize, _: usize) -> geozero::error::Result<()> {
        Err(curved())
    }

    fn compoundcurve_begin(&mut self, _: usize, _: usize) -> geozero::error::Result<()> {
        Err(curved())
    }

    fn curvepolygon_begin(&mut self, _: usize, _: usize) -> geozero::error::Result<()> {
        Err(curved())
    }

    fn triangle_begin(&mut self, _: bool, _: usize, _: usize) -> geozero::error::Result<()> {
        Err(curved())
    }
}

fn curved() -> GeozeroError {
    GeozeroError::Geometry(
        "curves and surfaces are not read; convert them to plain lines first".to_owned(),
    )
}
