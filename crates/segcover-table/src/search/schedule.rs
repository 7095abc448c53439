//! How large windows are, and how long each is searched.

use rand::RngExt;
use rand_pcg::Pcg64Mcg;

use super::tuning::windows::*;

#[derive(Clone, Debug)]
pub(crate) struct Schedule {
    size: f64,
    /// Steps for each choice.
    steps: f64,
    least_steps: f64,
    /// The work of a step in the latest round.
    step_work: f64,
}

impl Schedule {
    pub(crate) fn new([size, steps]: [f64; 2]) -> Self {
        Self { size, steps, least_steps: steps, step_work: 1000.0 }
    }

    /// The most choices in a window of the next round.
    pub(crate) fn size(&self, rng: &mut Pcg64Mcg) -> usize {
        (self.size * rng.random_range(SIZE_SPREAD)) as usize
    }

    /// The steps for each choice in a round over `choices` that should take at most `work`.
    pub(crate) fn steps(&mut self, choices: usize, work: u64) -> u64 {
        let affordable = work as f64 / (self.step_work * choices.max(1) as f64);
        let useful = if choices as f64 <= self.size { f64::INFINITY } else { MOST_STEPS };
        self.steps = self.steps.min(affordable).min(useful).max(self.least_steps);
        self.steps as u64
    }

    /// Learns from a round that took `step_work` for a step, and improved by the share `gain`.
    pub(crate) fn record(&mut self, gain: f64, shared: f64, step_work: f64) {
        self.step_work = step_work.max(1.0);
        if gain < STALL {
            self.steps *= STEPS_GROWTH;
            self.size = if shared > ENTANGLED {
                (ENTANGLED_GROWTH * self.size).min(ENTANGLED_SIZE)
            } else {
                (SIZE_GROWTH * self.size).min(LARGEST_SIZE).max(self.size)
            };
        }
    }
}
