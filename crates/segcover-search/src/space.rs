use rand_pcg::Pcg64Mcg;
use segcover_core::{Point, Run};
use segcover_lp::Matrix;
use segcover_range::Demand;

use crate::{swap, windows::Window};

/// Work between two looks at the clock.
const CLOCK_EVERY: u64 = 200_000;

/// Where a search may put squares: a [`crate::Plane`], or the columns of a matrix.
///
/// This trait is sealed.
pub trait Space: Sync + Moves<Self::Square> {
    /// How a square is named in this space.
    type Square: Copy + Ord + Send + Sync;
}

/// The inside of a [`Space`] whose squares are named by `S`. It cannot be named from outside.
#[doc(hidden)]
pub trait Moves<S: Copy> {
    fn demand(&self) -> &Demand;

    fn corner(&self, square: S) -> Point;

    fn cost(&self, square: S) -> u64;

    /// The rows that a square covers, each once.
    fn rows(&self, square: S) -> impl Iterator<Item = u32>;

    /// The squares that a window may choose from, its own among them.
    fn menu(&self, window: &Window<S>, rng: &mut Pcg64Mcg) -> Menu<S>;

    /// Searches for a cover of the window's rows that costs no more than its squares.
    fn improve(&self, window: &Window<S>, attempt: Attempt<'_>) -> Outcome<S> {
        self.menu(window, attempt.rng).improve(attempt)
    }
}

/// What the search of one window is given.
#[derive(Debug)]
pub struct Attempt<'a> {
    pub(crate) steps: u64,
    pub(crate) rng: &'a mut Pcg64Mcg,
    run: &'a Run,
    next_look: u64,
}

impl<'a> Attempt<'a> {
    pub(crate) fn new(steps: u64, rng: &'a mut Pcg64Mcg, run: &'a Run) -> Self {
        Self { steps, rng, run, next_look: 0 }
    }

    /// Whether to stop, after so many steps and so much work.
    #[inline]
    pub(crate) fn is_over(&mut self, step: u64, work: u64) -> bool {
        let looks = work >= self.next_look;
        if looks {
            self.next_look = work + CLOCK_EVERY;
        }
        step >= self.steps || (looks && self.run.is_over())
    }
}

/// What it gives back.
#[derive(Debug)]
pub struct Outcome<S> {
    pub(crate) squares: Vec<S>,
    pub(crate) work: u64,
}

impl<S> Outcome<S> {
    pub(crate) fn map<T>(self, rename: impl FnMut(S) -> T) -> Outcome<T> {
        Outcome { squares: self.squares.into_iter().map(rename).collect(), work: self.work }
    }
}

/// A window's task as a matrix.
#[derive(Debug)]
pub struct Menu<S> {
    /// Its rows are those of the window, in order.
    pub(crate) matrix: Matrix,
    /// The square of each column.
    pub(crate) squares: Vec<S>,
    /// The columns of the window's own squares.
    pub(crate) current: Vec<u32>,
    /// For each column, how unlikely it is to be of use, from 0.
    pub(crate) handicaps: Vec<f32>,
    /// What it took to make.
    pub(crate) work: u64,
}

impl<S: Copy> Menu<S> {
    pub(crate) fn improve(&self, attempt: Attempt<'_>) -> Outcome<S> {
        let outcome = swap::improve(&self.matrix, &self.current, &self.handicaps, attempt)
            .map(|column| self.squares[column as usize]);
        Outcome { work: self.work + outcome.work, ..outcome }
    }
}
