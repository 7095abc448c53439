//! Which size to try next, and how hard.

use segcover_core::Decimal;

use super::bracket::{Bracket, Outcome};

/// The shares by which a step down may shrink the best size. Below the least, it takes the next size.
const LONGEST: f64 = 0.5;
const SHORTEST: f64 = 2e-4;
const NEAR: f64 = 0.02;
/// An atlas does not shrink to fit, so a shorter step would gain too little for its work.
const SHORTEST_FOR_WHOLE: f64 = 2e-3;
/// The work of the first step on either side, for each segment and at least.
const FIRST_WORK: (u64, u64) = (10_000, 30_000_000);

/// Steps down from the best cover. They lengthen with each easy success, and otherwise shorten.
pub(super) struct Descent {
    share: f64,
    is_whole: bool,
    pub(super) work: u64,
    pub(super) spent: u64,
}

impl Descent {
    /// `is_near` says that the first size was a good guess.
    pub(super) fn new(segments: usize, is_whole: bool, is_near: bool) -> Self {
        Self {
            share: if is_near { NEAR } else { LONGEST / 2.0 },
            is_whole,
            work: first_work(segments),
            spent: 0,
        }
    }

    pub(super) fn next(&self, bracket: &Bracket<'_>) -> Decimal {
        let (sizes, size) = (bracket.sizes, bracket.size().to_f64());
        let share = if self.is_whole { self.share.max(SHORTEST_FOR_WHOLE) } else { self.share };
        let previous = sizes.previous(bracket.size());
        if share < SHORTEST {
            return previous;
        }
        let most = if self.share < SHORTEST_FOR_WHOLE && self.is_whole { 0.01 } else { 0.75 };
        let step = sizes.roundest(size * (1.0 - 1.25 * share), size * (1.0 - most * share));
        step.max(sizes.between(bracket.floor, bracket.size()).unwrap_or(previous)).min(previous)
    }

    pub(super) fn learn(&mut self, outcome: Outcome, work: u64) {
        self.spent += work;
        let (shorter, longer) = ((self.share / 4.0).max(SHORTEST / 3.0), self.share * 2.0);
        self.share = match outcome {
            Outcome::Found(taken) => {
                // A large atlas is never quick, but the pages that are left over show how far to go.
                let spare = if self.is_whole { 1.0 - taken.sqrt() } else { 0.0 };
                if work <= self.work / 2 { longer } else { shorter }.max(spare).min(LONGEST)
            }
            Outcome::Undecided(_) => {
                self.work = self.work.saturating_add(self.work / 2);
                shorter
            }
            Outcome::Refuted => shorter,
        };
    }
}

/// Steps up from the bound, by bisection below the least size at which a proof has failed.
pub(super) struct Ascent {
    ceiling: Option<Decimal>,
    /// Where the bounds at larger sizes suggest that a proof begins to succeed.
    estimate: f64,
    pub(super) work: u64,
    pub(super) spent: u64,
}

impl Ascent {
    pub(super) fn new(segments: usize) -> Self {
        Self { ceiling: None, estimate: 0.0, work: 2 * first_work(segments), spent: 0 }
    }

    pub(super) fn next(&mut self, bracket: &Bracket<'_>) -> Decimal {
        let (sizes, floor, size) = (bracket.sizes, bracket.floor, bracket.size());
        // A ceiling that the floor has nearly reached may yield to the greater work since.
        let room = |top: Decimal| top.to_f64() - floor.to_f64();
        self.ceiling = self.ceiling.filter(|&own| own < size && 16.0 * room(own) > room(size));
        let ceiling = self.ceiling.unwrap_or(size);
        let middle = sizes.between(floor, ceiling).unwrap_or(sizes.previous(size));
        let estimate = sizes.roundest(0.996 * self.estimate, 0.998 * self.estimate);
        if estimate > floor && estimate < ceiling { estimate } else { middle }
    }

    /// Takes note of a step on either side.
    pub(super) fn observe(&mut self, size: Decimal, outcome: Outcome) {
        if let Outcome::Undecided(estimate) = outcome {
            // The farther it is from the size that was tried, the less an estimate can be trusted.
            self.estimate = self.estimate.max(estimate - (size.to_f64() - estimate) / 4.0);
            self.ceiling = Some(self.ceiling.map_or(size, |own| own.min(size)));
        }
    }

    pub(super) fn learn(&mut self, outcome: Outcome, work: u64) {
        self.spent += work;
        if let Outcome::Undecided(_) = outcome {
            self.work = self.work.saturating_mul(2);
        }
    }
}

fn first_work(segments: usize) -> u64 {
    (FIRST_WORK.0 * segments as u64).max(FIRST_WORK.1)
}
