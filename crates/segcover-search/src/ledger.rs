//! The bookkeeping of a weighting search. Squares sit in numbered *slots*.
//!
//! For each row, `count` is the number of squares that cover it, and `owners` is the xor of their
//! slots, which names the only one if there is only one. A slot's loss is the weight of the rows
//! that it alone covers. `uncovered` lists exactly the rows whose count is 0.

use rand::RngExt;
use rand_pcg::Pcg64Mcg;

/// Weights rise by 1. Starting above 1 keeps the first rises from upsetting a good cover.
const FIRST_WEIGHT: i32 = 4;

#[derive(Clone, Copy)]
pub(crate) struct Row {
    pub(crate) weight: i32,
    pub(crate) count: u32,
    pub(crate) owners: u32,
    /// The position in `uncovered`, while it is there.
    place: u32,
}

pub(crate) struct Ledger {
    pub(crate) rows: Vec<Row>,
    pub(crate) losses: Vec<i64>,
    pub(crate) uncovered: Vec<u32>,
}

impl Ledger {
    /// All rows start uncovered.
    pub(crate) fn new(rows: usize, slots: usize) -> Self {
        Self {
            rows: (0..rows as u32)
                .map(|place| Row { weight: FIRST_WEIGHT, count: 0, owners: 0, place })
                .collect(),
            losses: vec![0; slots],
            uncovered: (0..rows as u32).collect(),
        }
    }

    #[inline]
    pub(crate) fn cover(&mut self, number: u32, slot: usize) {
        let row = &mut self.rows[number as usize];
        let before = *row;
        row.count += 1;
        row.owners ^= slot as u32;
        match before.count {
            0 => {
                self.losses[slot] += i64::from(before.weight);
                self.uncovered.swap_remove(before.place as usize);
                if let Some(&moved) = self.uncovered.get(before.place as usize) {
                    self.rows[moved as usize].place = before.place;
                }
            }
            1 => self.losses[before.owners as usize] -= i64::from(before.weight),
            _ => {}
        }
    }

    #[inline]
    pub(crate) fn uncover(&mut self, number: u32, slot: usize) {
        let row = &mut self.rows[number as usize];
        row.count -= 1;
        row.owners ^= slot as u32;
        match row.count {
            0 => {
                self.losses[slot] -= i64::from(row.weight);
                row.place = self.uncovered.len() as u32;
                self.uncovered.push(number);
            }
            1 => self.losses[row.owners as usize] += i64::from(row.weight),
            _ => {}
        }
    }

    /// A random uncovered row. There must be one.
    #[inline]
    pub(crate) fn pick_uncovered(&self, rng: &mut Pcg64Mcg) -> u32 {
        self.uncovered[rng.random_range(0..self.uncovered.len() as u32) as usize]
    }

    #[inline]
    pub(crate) fn uncovered_weight(&self) -> i64 {
        self.uncovered.iter().map(|&row| i64::from(self.rows[row as usize].weight)).sum()
    }

    /// Makes each uncovered row more urgent.
    #[inline]
    pub(crate) fn raise_uncovered(&mut self) {
        for &row in &self.uncovered {
            let weight = &mut self.rows[row as usize].weight;
            *weight = weight.saturating_add(1);
        }
    }
}
