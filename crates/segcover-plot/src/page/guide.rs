//! What a crew needs to find things, beyond what the plane tells.

use segcover_core::Decimal;

use crate::Scene;

/// Where a device is.
#[derive(Clone, Debug)]
pub struct Place {
    /// In the input's coordinates, unless those are degrees.
    pub position: Option<[Decimal; 2]>,
    /// The longitude and the latitude.
    pub degrees: Option<[f64; 2]>,
    /// Its link, and how far along that it is.
    pub spot: Option<String>,
}

/// The places of the devices, and further names to search by.
#[derive(Clone, Debug, Default)]
pub struct Guide {
    /// The existing devices come after the others.
    pub places: Vec<Place>,
    /// For each page, the next one to the north, east, south and west.
    pub neighbours: Vec<[Option<usize>; 4]>,
    /// For each link. An empty one is none.
    pub link_aliases: Vec<String>,
    /// For each site.
    pub site_aliases: Vec<String>,
}

/// The position, the latitude and the longitude, the spot, and the neighbours.
pub(super) type Shown =
    (Option<String>, Option<String>, Option<String>, Option<[Option<usize>; 4]>);

impl Scene<'_> {
    #[doc(hidden)]
    #[must_use]
    pub fn with_guide(mut self, guide: Guide) -> Self {
        self.guide = guide;
        self
    }

    /// Without a guide, a device is at its centre on the plane.
    pub(super) fn places(&self) -> Vec<Shown> {
        let shapes = self.cover.squares().iter().chain(self.instance.existing());
        let shown = |(at, centre): (usize, segcover_core::Point)| {
            let bare = || Place {
                position: Some(
                    [centre.x, centre.y].map(|own| self.instance.footprint().decimal(own)),
                ),
                degrees: None,
                spot: None,
            };
            let own = self.guide.places.get(at).cloned().unwrap_or_else(bare);
            (
                own.position.map(|[x, y]| format!("{x}, {y}")),
                own.degrees.map(|[east, north]| format!("{north:.6} {east:.6}")),
                own.spot,
                self.guide.neighbours.get(at).copied(),
            )
        };
        shapes.map(|own| own.centre()).enumerate().map(shown).collect()
    }
}
