//! What a plan says of pages that are to be printed.

use super::{
    cells::{Column, columns},
    plan::Plan,
};
use crate::read::attributes::Kind;

impl Plan<'_> {
    fn has_orientations(&self) -> bool {
        self.network().instance().turns() || self.network().problem().paper.is_some()
    }

    /// In the words that QGIS takes.
    pub(super) fn orientation(&self, index: usize) -> Option<&'static str> {
        let page = self.cover().squares()[index];
        self.has_orientations().then_some(if page.width() > page.height() {
            "landscape"
        } else {
            "portrait"
        })
    }

    pub(super) fn orientation_column(&self) -> Vec<Column> {
        columns(&[("orientation", Kind::Text)][..self.has_orientations().into()])
    }

    /// The system in which a GIS has to draw a page, and the scale in that system that is true on the ground.
    #[cfg(feature = "geopackage")]
    pub(super) fn map_columns(&self) -> Vec<Column> {
        columns(
            &[("map_crs", Kind::Text), ("map_scale", Kind::Real)]
                [..self.network().problem().paper.map_or(0, |_| 2)],
        )
    }

    #[cfg(feature = "geopackage")]
    pub(super) fn map_cells(&self, index: usize) -> Vec<super::cells::Cell<'static>> {
        use super::cells::Cell;

        let network = self.network();
        let Some(scale) = network.problem().paper.and(network.problem().scale) else {
            return Vec::new();
        };
        let own = network.crs().map(|crs| {
            crs.code().map_or(format!("WKT:{}", crs.wkt().unwrap_or_default()), |code| {
                format!("EPSG:{code}")
            })
        });
        let system = network.proj_string().map(|text| format!("PROJ:{text}")).or(own);
        let scale = scale.to_f64() * network.stretch_at(self.cover().squares()[index].centre());
        vec![
            system.map_or(Cell::Missing, |own| Cell::Text(own.into())),
            Cell::Real(segcover_core::Decimal::new((100.0 * scale).round() as i128, -2)),
        ]
    }
}
