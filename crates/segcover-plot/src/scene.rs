use std::fmt;

use segcover_core::{Certificate, Cover, Instance, Rect, SegmentId};
use segcover_range::Assignment;

/// What is to be drawn.
pub struct Scene<'a> {
    pub(crate) instance: &'a Instance,
    pub(crate) cover: &'a Cover,
    pub(crate) assignment: Assignment,
    pub(crate) certificate: Option<&'a Certificate>,
    pub(crate) caption: String,
    pub(crate) metres_per_unit: Option<f64>,
    pub(crate) label: Box<dyn Fn(SegmentId) -> String + Send + Sync + 'a>,
}

impl<'a> Scene<'a> {
    /// The segments, sites and existing squares of `instance`, with `cover`, which need not be valid.
    pub fn new(instance: &'a Instance, cover: &'a Cover) -> Self {
        Self {
            instance,
            cover,
            assignment: Assignment::new(instance, cover),
            certificate: None,
            caption: String::new(),
            metres_per_unit: None,
            label: Box::new(|segment| segment.to_string()),
        }
    }

    /// Sets the lines of text above the map.
    #[must_use]
    pub fn with_caption(self, caption: impl Into<String>) -> Self {
        Self { caption: caption.into(), ..self }
    }

    /// Gives the page a layer that shows these weights.
    #[must_use]
    pub fn with_certificate(self, certificate: &'a Certificate) -> Self {
        Self { certificate: Some(certificate), ..self }
    }

    /// Makes the scale bar show metres, where one unit of the coordinates is so many.
    #[must_use]
    pub fn with_metres_per_unit(self, metres: f64) -> Self {
        Self {
            metres_per_unit: Some(metres).filter(|metres| metres.is_normal() && *metres > 0.0),
            ..self
        }
    }

    /// Names the segments. By default they are numbered from 1. Any text is safe.
    #[must_use]
    pub fn with_labels(self, label: impl Fn(SegmentId) -> String + Send + Sync + 'a) -> Self {
        Self { label: Box::new(label), ..self }
    }

    /// The box around all segments and squares. Far-off sites that are not used do not widen it.
    pub(crate) fn extent(&self) -> Rect {
        let ends = self.instance.segments().iter().flat_map(|segment| segment.ends());
        let corners = self
            .cover
            .squares()
            .iter()
            .chain(self.instance.existing())
            .flat_map(|square| [square.low(), square.high()]);
        let footprint = self.instance.footprint();
        let around =
            Rect::bounding(ends.chain(corners)).unwrap_or(footprint.square_at(Default::default()));
        let least = footprint.square_around(around.centre());
        around.including(least.low()).including(least.high())
    }

    /// The length of a tick in metres if that is known, and else in the coordinates' unit.
    pub(crate) fn tick_length(&self) -> f64 {
        self.instance.footprint().decimal(1).to_f64() * self.metres_per_unit.unwrap_or(1.0)
    }
}

impl fmt::Debug for Scene<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scene").field("caption", &self.caption).finish_non_exhaustive()
    }
}
