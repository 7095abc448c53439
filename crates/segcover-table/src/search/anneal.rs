//! Simulated annealing for partial covers of one window.
//!
//! It maximises covered weight minus a price times cost. The price is steered so that the cost
//! ends near that of the start: now a column less, now a column more.

use rand::RngExt;
use rand_pcg::Pcg64Mcg;

use super::{
    attempt::{Attempt, Outcome},
    coverage::Coverage,
    tuning::anneal::*,
};
use crate::Table;

/// Finds another partial cover. As a whole it may be worse than `start`.
pub(crate) fn anneal(table: &Table, start: &[u32], mut attempt: Attempt<'_>) -> Outcome<u32> {
    if table.column_count() == 0 {
        return Outcome { chosen: Vec::new(), work: 0 };
    }
    let mut state = State::new(table, start);
    let typical = (state.cost / start.len().max(1) as u64).max(1);
    let aim = state.cost as f64 + typical as f64 * attempt.rng.random_range(AIM);

    let mut price = start
        .iter()
        .map(|&column| {
            state.coverage.losses[column as usize] as f64 / table.cost(column).max(1) as f64
        })
        .fold(f64::INFINITY, f64::min);
    let mean_weight = state.coverage.mean_weight().max(1.0);
    price = if price.is_finite() {
        price.max(mean_weight / typical as f64)
    } else {
        mean_weight / typical as f64
    };
    let heat = attempt.rng.random_range(HEAT);
    let stretches = attempt.steps.div_ceil(STRETCH);
    let steering = 1.0 + (STEERING / stretches as f64).clamp(GENTLEST_STEERING, SHARPEST_STEERING);
    for stretch in 0..stretches {
        if attempt.is_over(stretch * STRETCH, state.work) {
            break;
        }
        let done = stretch as f64 / stretches as f64;
        let temperature =
            (price * typical as f64).max(3.0 * mean_weight) * (heat + (COLDEST - heat) * done);
        price = if state.cost as f64 > aim { price * steering } else { price / steering };
        (0..STRETCH).for_each(|_| state.step(price, temperature, attempt.rng));
    }
    Outcome { chosen: state.chosen, work: state.work }
}

/// Each column has the slot of its own number.
struct State<'a> {
    table: &'a Table,
    coverage: Coverage,
    chosen: Vec<u32>,
    is_chosen: Vec<bool>,
    cost: u64,
    /// The chosen columns on which rows of the candidate depend, and how much weight.
    overlaps: Vec<(u32, i64)>,
    work: u64,
}

impl<'a> State<'a> {
    fn new(table: &'a Table, start: &[u32]) -> Self {
        let mut state = Self {
            table,
            coverage: Coverage::weighted(table, table.column_count()),
            chosen: Vec::new(),
            is_chosen: vec![false; table.column_count()],
            cost: 0,
            overlaps: Vec::new(),
            work: table.entries() as u64,
        };
        start.iter().for_each(|&column| state.add(column));
        state
    }

    fn add(&mut self, column: u32) {
        self.table.column(column).iter().for_each(|&row| self.coverage.cover(row, column as usize));
        self.cost += self.table.cost(column);
        self.chosen.push(column);
        self.is_chosen[column as usize] = true;
        self.work += 8 * self.table.column(column).len() as u64 + self.chosen.len() as u64;
    }

    fn remove(&mut self, column: u32) {
        self.table
            .column(column)
            .iter()
            .for_each(|&row| self.coverage.uncover(row, column as usize));
        self.cost -= self.table.cost(column);
        self.chosen.retain(|&other| other != column);
        self.is_chosen[column as usize] = false;
    }

    /// Proposes to drop a column, or to add one alone or in place of another.
    fn step(&mut self, price: f64, temperature: f64, rng: &mut Pcg64Mcg) {
        let table = self.table;
        self.work += 40;
        let tolerated = temperature * f64::from(rng.random::<f32>().max(1e-9).ln());
        let random_chosen = |chosen: &[u32], rng: &mut Pcg64Mcg| {
            chosen.get(rng.random_range(0..chosen.len().max(1) as u32) as usize).copied()
        };
        let saving = |column: u32, loss: i64| price * table.cost(column) as f64 - loss as f64;
        let any = random_chosen(&self.chosen, rng);
        if let Some(column) = any.filter(|&column| {
            saving(column, self.coverage.losses[column as usize]) > tolerated
                && rng.random_ratio(1, DROP_ODDS)
        }) {
            return self.remove(column);
        }

        // Half of the candidates are near a chosen column, since most good moves are small.
        let pick = |list: &[u32], rng: &mut Pcg64Mcg| {
            list[rng.random_range(0..list.len() as u32) as usize]
        };
        let column = match any.filter(|_| rng.random()) {
            Some(near) => pick(table.row(pick(table.column(near), rng)), rng),
            None => rng.random_range(0..table.column_count() as u32),
        };
        if self.is_chosen[column as usize] {
            return;
        }
        let gain = self.weigh(column);
        let swaps = self.overlaps.iter().copied().chain(any.map(|column| (column, 0)));
        let savings = swaps.map(|(other, overlap)| {
            (saving(other, self.coverage.losses[other as usize] - overlap), Some(other))
        });
        let (saved, replaced) =
            savings.fold((0.0, None), |best, swap| if swap.0 > best.0 { swap } else { best });
        if saved - saving(column, gain) >= tolerated {
            self.add(column);
            debug_assert_eq!(self.coverage.losses[column as usize], gain);
            replaced.into_iter().for_each(|other| self.remove(other));
        }
    }

    /// The weight that a column would complete. Fills `overlaps`.
    fn weigh(&mut self, column: u32) -> i64 {
        self.overlaps.clear();
        self.work += 3 * self.table.column(column).len() as u64;
        let mut gain = 0;
        for &number in self.table.column(column) {
            let row = self.coverage.rows[number as usize];
            let weight = i64::from(row.weight);
            gain += if row.surplus == -1 { weight } else { 0 };
            for &owner in if row.surplus == 0 { self.coverage.holders(number) } else { &[] } {
                let mut recent = self.overlaps.iter_mut().rev().take(RECENT_OVERLAPS);
                match recent.find(|overlap| overlap.0 == owner) {
                    Some(overlap) => overlap.1 += weight,
                    None => self.overlaps.push((owner, weight)),
                }
            }
        }
        gain
    }
}
