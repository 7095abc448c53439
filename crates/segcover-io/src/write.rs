//! The third stage: from a plan to files, in the input's coordinates.

mod cells;
pub(crate) mod formats;
mod geojson;
#[cfg(feature = "geopackage")]
mod geopackage;
mod gpx;
pub(crate) mod instance;
mod kml;
mod loads;
pub(crate) mod output;
pub(crate) mod plan;
mod sheets;
mod solution;
mod tables;
pub(crate) mod temporary;
pub(crate) mod typed;
mod xml;
