//! The choice between the formats of a cover.

use std::io::{self, Write};

use super::{
    geojson, gpx, kml,
    output::{Output, Staged},
    plan::Plan,
    solution, tables,
};
use crate::{error::Result, stored::Syntax};

/// The formats in which a cover can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CoverFormat {
    /// The columns `id,x,y,xmin,ymin,xmax,ymax,segments`, and those of the sites.
    Csv,
    /// A polygon for each square; in longitude and latitude if the coordinate system is known.
    GeoJson,
    /// The layers `squares`, `centres` and `links`. Needs the feature `geopackage`.
    GeoPackage,
    /// A versioned solution with its options, summary, cover and certificate, in JSON.
    Json,
    /// The same in RON.
    Ron,
    /// Squares, centres and links for Google Earth. Needs a coordinate system.
    Kml,
    /// A waypoint for each centre. Needs a coordinate system.
    Gpx,
}

impl Plan<'_> {
    /// Writes the cover.
    ///
    /// # Errors
    /// Those of `out`; or if a square cannot be taken to longitude and latitude.
    pub fn write_cover(&self, format: CoverFormat, out: &mut dyn Write) -> io::Result<()> {
        let is_table = matches!(format, CoverFormat::Csv | CoverFormat::Json | CoverFormat::Ron);
        if !is_table && !self.network().has_placed_sites() {
            return Err(io::Error::other("this format needs coordinates, and the sites have none"));
        }
        match format {
            CoverFormat::Csv => tables::write_squares(self, out),
            CoverFormat::GeoJson => geojson::write(self, out),
            #[cfg(feature = "geopackage")]
            CoverFormat::GeoPackage => super::geopackage::write(self, out),
            #[cfg(not(feature = "geopackage"))]
            CoverFormat::GeoPackage => {
                Err(io::Error::other(crate::error::Error::not_built_in("gpkg")))
            }
            CoverFormat::Json => solution::write(self, Syntax::Json, out),
            CoverFormat::Ron => solution::write(self, Syntax::Ron, out),
            CoverFormat::Kml => kml::write(self, out),
            CoverFormat::Gpx => gpx::write(self, out),
        }
    }

    /// Writes the cover beside its place. If a GeoPackage is there already, all of it is kept but
    /// the layers that segcover wrote.
    ///
    /// # Errors
    /// As [`Self::write_cover`] and [`Output::stage`]; or if that GeoPackage is damaged or in use.
    pub fn stage_cover(&self, format: CoverFormat, output: &Output) -> Result<Staged> {
        #[cfg(feature = "geopackage")]
        if format == CoverFormat::GeoPackage
            && let Some(staged) = super::geopackage::stage_into_existing(self, output)?
        {
            return Ok(staged);
        }
        output.stage(|out| self.write_cover(format, out))
    }
}
