//! The constants of the search among pieces.

/// Steps of the lattice to a side: at first, at least and at most.
pub(crate) const FIRST_STEPS: f64 = 8.0;
pub(crate) const FEWEST_STEPS: f64 = 3.0;
pub(crate) const MOST_STEPS: f64 = 1000.0;
/// They vary by these factors, so that cuts fall elsewhere in each round.
pub(crate) const STEPS_SPREAD: std::ops::Range<f64> = 0.8..1.25;
/// Pieces to a shape: few at first, then more, and faster so when a round gains nothing.
pub(crate) const FIRST_PIECES: f64 = 60.0;
pub(crate) const MOST_PIECES: f64 = 400.0;
pub(crate) const GROWTH: f64 = 1.15;
pub(crate) const STALLED_GROWTH: f64 = 1.3;
/// Pieces in all, which bounds the memory.
pub(crate) const PIECE_LIMIT: f64 = 2e6;
/// The work of cutting, for each piece and each edge.
pub(crate) const CUT_WORK: u64 = 700;
/// A round searches for this many times as long as it cut.
pub(crate) const SEARCH_PER_CUT: u64 = 6;
/// Figures with areas get a careful first cover if they touch at most so many cells of the first lattice.
pub(crate) const CAREFUL_CELLS: u64 = 150_000;
/// A round on areas of more shapes than this moves only so many of them, around a place on an edge.
pub(crate) const WINDOWED_FROM: usize = 2500;
pub(crate) const WINDOW_SHAPES: usize = 500;
