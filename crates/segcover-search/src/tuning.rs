//! The constants of each search in the plane.

/// Cuts vary, so that borders fall elsewhere in each round.
pub(crate) mod regions {
    /// The longer side is cut, after the width is stretched by such a factor.
    pub(crate) const SKEW: std::ops::Range<f64> = 0.6..1.6;
    /// The share of the shapes on the low side.
    pub(crate) const CUT: std::ops::Range<f64> = 0.3..0.7;
}

/// First covers, menus and rounding.
pub(crate) mod plane {
    /// A window's menu has about this many squares for each of its own.
    pub(crate) const CHOICES_PER_SQUARE: usize = 40;
    /// Where a search without a menu would do, this share of windows still gets one, for its other moves.
    pub(crate) const MENU_SHARE: f64 = 0.1;
    /// This share of a menu lies near the window's own shapes, within a side that is halved so often.
    pub(crate) const NEAR_SHARE: f64 = 0.75;
    pub(crate) const CLOSENESS: std::ops::Range<i32> = 2..6;
    /// In rounding, places within this fraction of a side count as one.
    pub(crate) const NEAR_DIVISOR: i64 = 8;
    /// The sites that are compared for each square of the first cover.
    pub(crate) const SITES_TRIED: usize = 24;
}

/// The weighting search for full covers.
pub(crate) mod slide {
    /// A moved square may move again after so many steps. Longer rests measure worse.
    pub(crate) const REST_STEPS: std::ops::Range<u64> = 2..4;
    /// So many squares are tried for an end, the nearest first.
    pub(crate) const SLIDES_TRIED: usize = 4;
    /// A slide that loses rows is tried again this often, each time turned so as to keep the heaviest.
    pub(crate) const PIVOTS: usize = 2;
}

/// Annealing for partial covers.
pub(crate) mod drift {
    /// The temperature falls to nothing from a random share of this much of the least loss.
    pub(crate) const HEAT: f32 = 0.02;
    pub(crate) const HEAT_SHARE: std::ops::Range<f32> = 0.3..1.0;
    /// Sweeps between two jumps, which are tried in the first half.
    pub(crate) const JUMP_EVERY: u64 = 8;
    /// A jump is made if it gains this share of its loss, since the new place has yet to settle.
    pub(crate) const HOPE: f64 = 0.85;
    /// A step goes at most this share of a side, or that halved a few times.
    pub(crate) const WIDEST: f64 = 0.25;
}
