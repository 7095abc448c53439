//! How a part's search divides its work between sliding shapes and swapping columns.

use crate::search::tuning::blend::*;

/// Slides gain more where ends are spread evenly, and swaps where the LP is tight.
pub(super) struct Blend {
    slide_share: f64,
}

impl Blend {
    pub(super) fn new() -> Self {
        Self { slide_share: FIRST_SLIDE_SHARE }
    }

    pub(super) fn slide_share(&self) -> f64 {
        self.slide_share
    }

    /// Favours the kind of move that saved more for its work in the last epoch.
    pub(super) fn learn(&mut self, saved_by_slides: u64, saved_by_swaps: u64) {
        let slides = saved_by_slides as f64 / self.slide_share;
        let swaps = saved_by_swaps as f64 / (1.0 - self.slide_share);
        if slides + swaps > 0.0 {
            let earned = (slides / (slides + swaps)).clamp(LEAST_SHARE, 1.0 - LEAST_SHARE);
            self.slide_share += LEARNING_RATE * (earned - self.slide_share);
        }
    }
}
