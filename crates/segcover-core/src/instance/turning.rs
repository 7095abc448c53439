//! Oblongs that may stand either way. They are two types of device, of one cost.

use super::Instance;
use crate::{Decimal, Error, Footprint, Rect, Shape, SiteId, Size, fleet::Fleet};

/// Pieces have to fit both ways, so their number grows with this ratio of the sides.
const ASPECT_LIMIT: i64 = 10;

impl Instance {
    /// Each rectangle may also have its width and its height exchanged, and is then of type 1. So may the existing
    /// ones that are set after this.
    ///
    /// # Errors
    /// Unless the shapes are equal oblongs, at most ten times as long as wide, and conflicts are allowed.
    pub fn with_turning(mut self) -> Result<Self, Error> {
        let (width, height) = (self.footprint.size().width(), self.footprint.size().height());
        let is_oblong = self.shape() == Shape::Rectangle
            && width.max(height) <= ASPECT_LIMIT * width.min(height);
        self.fleet.turns =
            self.turns() || is_oblong && self.has_equal_shapes() && !self.conflict_free;
        if self.turns() { Ok(self) } else { Err(Error::NotTurnable) }
    }

    /// Whether rectangles may be turned.
    pub fn turns(&self) -> bool {
        self.fleet.turns
    }

    /// The footprint of a shape of the type at this position.
    pub fn footprint_of(&self, site: Option<SiteId>, kind: u32) -> Footprint {
        self.footprint_for(self.device_size(site, kind), kind)
    }

    /// The same for one whose size is known.
    #[doc(hidden)]
    pub fn footprint_for(&self, size: Option<Decimal>, kind: u32) -> Footprint {
        if self.turns() && kind == 1 { self.footprint.turned() } else { self.footprint_at(size) }
    }

    /// 1 for a shape that is turned, and otherwise 0.
    #[doc(hidden)]
    pub fn turn_of(&self, shape: Rect) -> u32 {
        u32::from(self.turns() && self.footprint.turned().fits(shape))
    }

    /// The types that no other one contains.
    #[doc(hidden)]
    pub fn widest_types(&self) -> std::ops::Range<u32> {
        let largest =
            self.type_numbers().max_by_key(|&kind| self.device_size(None, kind)).unwrap_or(0);
        if self.turns() { self.type_numbers() } else { largest..largest + 1 }
    }

    /// The least box that holds the reach of any type.
    #[doc(hidden)]
    pub fn envelope(&self) -> Size {
        let most = |side: fn(Size) -> i64| {
            self.widest_types().map(|kind| side(self.footprint_of(None, kind).reach())).max()
        };
        most(Size::width)
            .zip(most(Size::height))
            .and_then(|own| Size::new(own.0, own.1))
            .unwrap_or(self.footprint.reach())
    }

    /// The problem in which all shapes stand one way, without the existing ones that do not.
    #[doc(hidden)]
    #[must_use]
    pub fn facing(&self, kind: u32) -> Self {
        let existing =
            self.existing.iter().copied().filter(|&own| self.turn_of(own) == kind).collect();
        let fleet = Fleet { turns: false, ..self.fleet.clone() };
        Self { footprint: self.footprint_for(None, kind), existing, fleet, ..self.clone() }
    }
}
