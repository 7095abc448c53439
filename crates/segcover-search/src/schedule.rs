//! How large windows are, and how long each is searched.

use rand::RngExt;
use rand_pcg::Pcg64Mcg;

/// Small, short windows take the easy gains at little cost.
const FIRST_SIZE: f64 = 50.0;
const FIRST_STEPS: f64 = 5.0;
/// Beyond these, more rounds gain more than larger or longer windows do.
const LARGEST_SIZE: f64 = 150.0;
const MOST_STEPS: f64 = 250.0;
/// A round stalls if it saves less than this share of the cost.
const STALL: f64 = 0.002;
/// If windows share more than this share of their rows, they are too small to have any freedom.
const ENTANGLED: f64 = 0.4;
/// Even then windows stop growing here, since a step takes time in proportion to their size.
const ENTANGLED_SIZE: f64 = 2000.0;

#[derive(Clone, Debug)]
pub(crate) struct Schedule {
    size: f64,
    /// Steps for each square.
    steps: f64,
    /// The work of a step in the latest round.
    step_work: f64,
}

impl Schedule {
    pub(crate) fn new() -> Self {
        Self { size: FIRST_SIZE, steps: FIRST_STEPS, step_work: 1000.0 }
    }

    /// The most squares in a window of the next round.
    pub(crate) fn size(&self, rng: &mut Pcg64Mcg) -> usize {
        (self.size * rng.random_range(0.7..1.4)) as usize
    }

    /// The steps for each square in a round over `squares` that should take at most `work`.
    pub(crate) fn steps(&mut self, squares: usize, work: u64) -> u64 {
        let affordable = work as f64 / (self.step_work * squares.max(1) as f64);
        let useful = if squares as f64 <= self.size { f64::INFINITY } else { MOST_STEPS };
        self.steps = self.steps.min(affordable).min(useful).max(FIRST_STEPS);
        self.steps as u64
    }

    /// Learns from a round that took `step_work` for a step, and improved by the share `gain`.
    pub(crate) fn record(&mut self, gain: f64, shared: f64, step_work: f64) {
        self.step_work = step_work.max(1.0);
        if gain < STALL {
            self.steps *= 1.5;
            self.size = if shared > ENTANGLED {
                (2.0 * self.size).min(ENTANGLED_SIZE)
            } else {
                (1.1 * self.size).min(LARGEST_SIZE).max(self.size)
            };
        }
    }
}
