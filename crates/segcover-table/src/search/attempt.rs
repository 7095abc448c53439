//! One try at one window.
#![allow(missing_docs, missing_debug_implementations, reason = "only `raw` shows these")]

use rand_pcg::Pcg64Mcg;
use segcover_core::Run;

use super::{coverage::Coverage, memory::Memory};

/// Work between two looks at the clock.
const CLOCK_EVERY: u64 = 200_000;

/// What the search of one window is given.
#[derive(Debug)]
pub struct Attempt<'a> {
    /// Whether its window has only a part of the cover.
    pub(crate) is_local: bool,
    pub steps: u64,
    pub rng: &'a mut Pcg64Mcg,
    run: &'a Run,
    next_look: u64,
    memory: Option<&'a mut Memory>,
}

impl<'a> Attempt<'a> {
    pub fn new(steps: u64, rng: &'a mut Pcg64Mcg, run: &'a Run) -> Self {
        Self { steps, rng, run, next_look: 0, is_local: false, memory: None }
    }

    pub(crate) fn among_others(self, is_local: bool) -> Self {
        Self { is_local, ..self }
    }

    pub(crate) fn with_memory(self, memory: &'a mut Memory) -> Self {
        Self { memory: Some(memory), ..self }
    }

    /// Adds to the weights of a `coverage` with no slot filled what earlier rounds learned.
    pub fn recall(&self, coverage: &mut Coverage) {
        self.memory.iter().for_each(|memory| memory.recall(coverage));
    }

    /// Hands on the weights that the search has come to.
    pub fn remember(&mut self, coverage: &Coverage) {
        self.memory.iter_mut().for_each(|memory| memory.remember(coverage));
    }

    /// Whether to stop, after so many steps and so much work.
    #[inline]
    pub fn is_over(&mut self, step: u64, work: u64) -> bool {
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
    pub chosen: Vec<S>,
    pub work: u64,
}

impl<S> Outcome<S> {
    pub fn map<T>(self, rename: impl FnMut(S) -> T) -> Outcome<T> {
        Outcome { chosen: self.chosen.into_iter().map(rename).collect(), work: self.work }
    }
}
