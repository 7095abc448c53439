//! Gibbs sampling for partial covers by a fixed number of equally dear columns.
//!
//! `shares` has, for each slot and column, what the slot would cover alone if it moved there. So a
//! step weighs every move of one slot at once, and draws one by its Boltzmann factor. That beats
//! proposing moves one by one, as long as rows are short enough to keep them current.

use rand::RngExt;
use rand_pcg::Pcg64Mcg;

use super::{
    attempt::{Attempt, Outcome},
    coverage::{Coverage, Row},
    tuning::relocate::*,
};
use crate::{Table, wide::widely};

/// Columns are scanned in runs of this many, which the compiler turns into vector instructions.
const RUN: usize = 32;

/// Whether [`anneal`] suits this table.
pub(crate) fn suits(table: &Table, slots: usize) -> bool {
    slots > 0
        && !table.is_multicover()
        && (slots + 1) * table.column_count() <= MOST_SHARES
        && table.entries() <= LONGEST_ROW * table.row_count()
        && table.costs().iter().all(|&cost| cost == table.cost(0))
}

/// Finds a partial cover with `more` columns than `start`. As a whole it may be worse.
pub(crate) fn anneal(
    table: &Table,
    start: &[u32],
    more: isize,
    mut attempt: Attempt<'_>,
) -> Outcome<u32> {
    let mut state = State::new(table, start.len() + 1);
    start.iter().enumerate().for_each(|(slot, &column)| state.relocate(slot, Some(column)));
    let mut losses: Vec<_> = (0..start.len()).map(|slot| (state.loss(slot), slot)).collect();
    losses.sort_unstable();
    let mut slots: Vec<_> = losses.iter().map(|entry| entry.1).collect();
    match more {
        0 => {}
        1.. => slots.push(start.len()),
        _ => state.relocate(slots.remove(0), None),
    }

    let mean_weight = state.coverage.mean_weight() as f32;
    let scale = (losses[0].0 as f32).max(mean_weight).max(1.0);
    let heat = attempt.rng.random_range(HEAT);
    let sweeps = attempt.steps / slots.len().max(1) as u64 + 2;
    let (mut best, mut most) = (Vec::new(), i64::MIN);
    for sweep in 0..sweeps {
        let is_over = attempt.is_over(0, state.work);
        let is_last = sweep + 2 >= sweeps || is_over;
        let done = sweep as f32 / sweeps as f32;
        let temperature = if is_last { 0.1 } else { scale * (heat + (COLDEST - heat) * done) };
        widely(
            #[inline(always)]
            || {
                for &slot in &slots {
                    state.step(slot, temperature, attempt.rng);
                }
            },
        );
        // Early on it is still near the start, which the caller has.
        if (is_last || 2 * sweep > sweeps) && state.covered > most {
            (best, most) = (state.chosen.iter().flatten().copied().collect(), state.covered);
        }
        if is_over {
            break;
        }
    }
    best.sort_unstable();
    best.dedup();
    Outcome { chosen: best, work: state.work }
}

struct State<'a> {
    table: &'a Table,
    coverage: Coverage,
    chosen: Vec<Option<u32>>,
    /// For each column, its uncovered weight.
    gains: Vec<i32>,
    /// For each slot and then each column, the weight there that the slot alone covers.
    shares: Vec<i32>,
    covered: i64,
    candidates: Vec<(u32, f32)>,
    work: u64,
}

impl<'a> State<'a> {
    fn new(table: &'a Table, slots: usize) -> Self {
        let coverage = Coverage::weighted(table, slots);
        let gain = |rows: &[u32]| rows.iter().map(|&row| coverage.rows[row as usize].weight).sum();
        let mut gains: Vec<i32> = table.by_column().iter().map(gain).collect();
        gains.resize(gains.len().next_multiple_of(RUN), i32::MIN);
        Self {
            table,
            chosen: vec![None; slots],
            shares: vec![0; slots * gains.len()],
            work: (2 * table.entries() + slots * gains.len() / 4) as u64,
            coverage,
            gains,
            covered: 0,
            candidates: Vec::new(),
        }
    }

    fn loss(&self, slot: usize) -> i32 {
        self.coverage.losses[slot] as i32
    }

    #[inline(always)]
    fn step(&mut self, slot: usize, temperature: f32, rng: &mut Pcg64Mcg) {
        let (width, slack) = (self.gains.len(), (HOPELESS * temperature) as i32);
        let shares = self.shares[slot * width..][..width].as_chunks::<RUN>().0;
        let mut top = self.loss(slot);
        self.candidates.clear();
        for (run, (gains, shares)) in self.gains.as_chunks::<RUN>().0.iter().zip(shares).enumerate()
        {
            let floor = top.saturating_sub(slack).max(0);
            if (0..RUN).fold(false, |any, at| any | (gains[at].wrapping_add(shares[at]) >= floor)) {
                for at in (0..RUN).filter(|&at| gains[at] + shares[at] >= floor) {
                    top = top.max(gains[at] + shares[at]);
                    self.candidates
                        .push(((run * RUN + at) as u32, (gains[at] + shares[at]) as f32));
                }
            }
        }
        self.work += 60 + width as u64 / 4 + 20 * self.candidates.len() as u64;
        let mut total = 0.0;
        for candidate in &mut self.candidates {
            total += boltzmann((candidate.1 - top as f32) / temperature);
            candidate.1 = total;
        }
        let drawn = total * rng.random::<f32>();
        let column =
            self.candidates.iter().find(|candidate| candidate.1 > drawn).map(|found| found.0);
        if column.is_some() && column != self.chosen[slot] {
            let value = |column: u32| {
                self.gains[column as usize] + self.shares[slot * width + column as usize]
            };
            let predicted = column.map(value);
            self.relocate(slot, column);
            debug_assert_eq!(Some(self.loss(slot)), predicted);
        }
    }

    /// Touches only the rows in which the two columns differ.
    fn relocate(&mut self, slot: usize, to: Option<u32>) {
        let (table, from) = (self.table, std::mem::replace(&mut self.chosen[slot], to));
        let [old, new] =
            [from, to].map(|column| column.map_or(&[][..], |column| table.column(column)));
        self.work += 3 * (old.len() + new.len()) as u64;
        let mut old = old.iter().copied().peekable();
        for &row in new {
            while let Some(left) = old.next_if(|&left| left < row) {
                self.toggle(left, slot, false);
            }
            if old.next_if_eq(&row).is_none() {
                self.toggle(row, slot, true);
            }
        }
        old.for_each(|left| self.toggle(left, slot, false));
    }

    #[inline]
    fn toggle(&mut self, row: u32, slot: usize, is_covering: bool) {
        if !is_covering {
            self.coverage.uncover(row, slot);
        }
        // As the other slots leave it.
        let Row { weight, surplus, owners: other, .. } = self.coverage.rows[row as usize];
        if is_covering {
            self.coverage.cover(row, slot);
        }
        let (others, weight) = (surplus + 1, if is_covering { weight } else { -weight });
        let (columns, width) = (self.table.row(row), self.gains.len());
        if others == 0 {
            let shares = &mut self.shares[slot * width..][..width];
            for &column in columns {
                self.gains[column as usize] -= weight;
                shares[column as usize] += weight;
            }
            self.covered += i64::from(weight);
        } else if others == 1 {
            let shares = &mut self.shares[other as usize * width..][..width];
            columns.iter().for_each(|&column| shares[column as usize] -= weight);
        }
        self.work += 5 + if others <= 1 { columns.len() as u64 } else { 0 };
    }
}

/// Roughly e to the power of `x`, for `x` of at most 0, and the same on every machine.
#[inline]
pub fn boltzmann(x: f32) -> f32 {
    (0..4).fold((1.0 + x / 16.0).max(0.0), |power, _| power * power)
}
