//! The weighting search for freely placed squares. It needs no matrix.
//!
//! Whenever all is covered, the square of least loss is dropped. Each step then takes an uncovered
//! row and makes the best move that covers it: a *slide* of a near square by the least distance, or
//! a *jump* of the cheapest square to a box grown over the uncovered ends around it.

use rand::RngExt;
use rand_pcg::Pcg64Mcg;
use segcover_core::{Point, Segment, Size};

use crate::{
    ledger::Ledger,
    ranks::{Area, Ranks, Spot},
    space::{Attempt, Outcome},
};

/// A moved square may move again after so many steps. Longer rests measure worse.
const REST_STEPS: std::ops::Range<u64> = 2..4;

/// Finds corners that cover `segments` and are no more than `corners`.
pub(crate) fn improve(
    segments: &[Segment],
    corners: &[Point],
    reach: Size,
    mut attempt: Attempt<'_>,
) -> Outcome<Point> {
    if segments.is_empty() {
        return Outcome { squares: Vec::new(), work: 0 };
    }
    let ranks = Ranks::new(segments, reach);
    let mut search = Slides {
        ranks: &ranks,
        ledger: Ledger::new(segments.len(), corners.len()),
        squares: vec![Area::default(); corners.len()],
        rests_until: vec![0; corners.len()],
        slots: (0..corners.len()).collect(),
        nearby: Vec::new(),
        step: 0,
        work: 150 * segments.len() as u64,
    };
    corners
        .iter()
        .enumerate()
        .for_each(|(slot, &corner)| search.relocate(slot, ranks.square_from(corner)));

    let mut best = search.squares.clone();

    loop {
        while search.ledger.uncovered.is_empty() {
            search.record(&mut best, None);
            search.drop_cheapest();
        }
        if search.slots.is_empty() || attempt.is_over(search.step, search.work) {
            let squares = best.into_iter().map(|square| ranks.corner(square)).collect();
            return Outcome { squares, work: search.work };
        }
        search.take_step(&mut best, attempt.rng);
    }
}

struct Slides<'a> {
    ranks: &'a Ranks,
    ledger: Ledger,
    /// The square in each slot. A slot that is not in `slots` has an empty one.
    squares: Vec<Area>,
    rests_until: Vec<u64>,
    slots: Vec<usize>,
    /// The ends and the weight of each uncovered row near the end that is being served.
    nearby: Vec<([Spot; 2], i64)>,
    step: u64,

    work: u64,
}

#[derive(Clone, Copy)]
struct Move {
    slot: usize,
    to: Area,
    score: i64,
}

impl Slides<'_> {
    fn record(&self, best: &mut Vec<Area>, extra: Option<Area>) {
        best.clear();
        best.extend(self.slots.iter().map(|&slot| self.squares[slot]).chain(extra));
    }

    fn relocate(&mut self, slot: usize, to: Area) {
        let from = std::mem::replace(&mut self.squares[slot], to);
        let ledger = &mut self.ledger;
        self.work += 4 * self.ranks.for_rows_only_in(to, from, |row| {
            ledger.cover(row, slot);
            true
        });
        self.work += 4 * self.ranks.for_rows_only_in(from, to, |row| {
            ledger.uncover(row, slot);
            true
        });
    }

    /// Offers the jump to `to` of each square whose loss is low enough to compete.
    fn try_jumps(&self, to: Area, gain: i64, chosen: &mut Option<Move>) {
        let mut most_loss = chosen.map_or(i64::MAX, |chosen| gain - chosen.score);
        for (slot, &loss) in self.ledger.losses.iter().enumerate() {
            if loss <= most_loss && self.rests_until[slot] <= self.step {
                self.prefer(chosen, Move { slot, to, score: gain - loss });
                most_loss = loss;
            }
        }
    }

    fn drop_cheapest(&mut self) {
        let slot = self
            .slots
            .iter()
            .copied()
            .min_by_key(|&slot| self.ledger.losses[slot])
            .unwrap_or_default();
        self.relocate(slot, Area::default());
        self.slots.retain(|&other| other != slot);
        (self.rests_until[slot], self.ledger.losses[slot]) = (u64::MAX, i64::MAX);
    }

    fn take_step(&mut self, best: &mut Vec<Area>, rng: &mut Pcg64Mcg) {
        self.step += 1;
        self.work += 150 + 3 * self.slots.len() as u64;
        let [a, b] = self.ranks.rows[self.ledger.pick_uncovered(rng) as usize];
        let (mut chosen, mut jump) = (None, (0, Area::default()));
        for end in [a, b].into_iter().take(if a == b { 1 } else { 2 }) {
            let around = self.ranks.around(end);
            self.gather_uncovered(around);
            let to = self.grow_box(end, rng);
            if self.nearby.len() == self.ledger.uncovered.len()
                && self.nearby.iter().all(|&(ends, _)| to.covers(ends))
            {
                // One more square would make this a cover as good as the best. Keeping that lets later rounds drift.
                self.record(best, Some(to));
            }
            jump = std::cmp::max_by_key(jump, (self.gain(to), to), |jump| jump.0);
            for slot in 0..self.squares.len() {
                if self.squares[slot].meets(around) && self.rests_until[slot] <= self.step {
                    self.try_slide(slot, end, around, &mut chosen);
                }
            }
        }
        self.try_jumps(jump.1, jump.0, &mut chosen);
        if let Some(Move { slot, to, .. }) = chosen {
            self.relocate(slot, to);
            self.rests_until[slot] = self.step + rng.random_range(REST_STEPS);
        }
        if chosen.is_none_or(|chosen| chosen.score <= 0) {
            self.ledger.raise_uncovered();
        }
    }

    fn gather_uncovered(&mut self, around: Area) {
        let rows = self.ledger.uncovered.iter().map(|&row| {
            (self.ranks.rows[row as usize], i64::from(self.ledger.rows[row as usize].weight))
        });
        self.nearby.clear();
        self.nearby.extend(rows.filter(|&(ends, _)| around.covers(ends)));
        self.work += 3 * self.ledger.uncovered.len() as u64 + 15 * self.nearby.len() as u64;
    }

    fn gain(&self, square: Area) -> i64 {
        self.nearby.iter().map(|&(ends, weight)| if square.covers(ends) { weight } else { 0 }).sum()
    }

    /// A square that holds `end` and, greedily, an end of as many near uncovered rows as fit.
    fn grow_box(&self, end: Spot, rng: &mut Pcg64Mcg) -> Area {
        // `fits` is where another end may lie, and `held` is the lower left of those taken.
        let (mut fits, mut held) = (self.ranks.around(end), end);
        let (before, after) =
            self.nearby.split_at(rng.random_range(0..self.nearby.len() as u32) as usize);
        for (ends, _) in after.iter().chain(before) {
            if let Some(&spot) = ends.iter().find(|&&spot| fits.holds(spot)) {
                let near = self.ranks.around(spot);
                for axis in 0..2 {
                    (fits.low[axis], fits.past[axis]) =
                        (fits.low[axis].max(near.low[axis]), fits.past[axis].min(near.past[axis]));
                    held[axis] = held[axis].min(spot[axis]);
                }
            }
        }
        self.ranks.square([0, 1].map(|axis| rng.random_range(fits.low[axis]..=held[axis])))
    }

    fn try_slide(&mut self, slot: usize, end: Spot, around: Area, chosen: &mut Option<Move>) {
        let from = self.squares[slot];
        let to =
            self.ranks.square([0, 1].map(|axis| from.low[axis].clamp(around.low[axis], end[axis])));
        let to_beat = chosen.map_or(i64::MIN, |chosen| chosen.score);
        let mut score = self.gain(to);
        if score >= to_beat {
            let rows = &self.ledger.rows;
            self.work += 30
                + 3 * self.ranks.for_rows_only_in(from, to, |row| {
                    let row = rows[row as usize];
                    score -= if row.count == 1 { i64::from(row.weight) } else { 0 };
                    score >= to_beat
                });
            self.prefer(chosen, Move { slot, to, score });
        }
    }

    /// Ties go to the square that has rested longest.
    fn prefer(&self, chosen: &mut Option<Move>, candidate: Move) {
        let rank = |choice: Move| (choice.score, std::cmp::Reverse(self.rests_until[choice.slot]));
        if chosen.is_none_or(|chosen| rank(candidate) > rank(chosen)) {
            *chosen = Some(candidate);
        }
    }
}
