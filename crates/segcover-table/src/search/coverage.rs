//! The one state that every search moves. Chosen columns or shapes sit in numbered *slots*.
//!
//! A row's `surplus` is the number of slots that reach it, less its need. `short` lists exactly the
//! rows where that is negative. A slot's loss is the weight of the rows that depend on it.
//!
//! Where all needs are 1, the xor of a row's slots names the only one if there is only one.
//! Otherwise each row lists its slots.
#![allow(missing_docs, missing_debug_implementations, reason = "only `raw` shows these")]

use rand::RngExt;
use rand_pcg::Pcg64Mcg;

use super::tuning::swap::FIRST_WEIGHT;
use crate::Table;

/// What a slot gets for reaching a row that is still short. With needs of 1 there is no such slot.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Credit {
    /// The row's weight, since a full cover needs each of its slots.
    EachUnit,
    /// Nothing, as under a quota.
    WholeNeed,
}

#[derive(Clone, Copy)]
pub struct Row {
    pub weight: i32,
    pub surplus: i32,
    pub owners: u32,
    /// The position in `short`, while it is there.
    place: u32,
}

pub struct Coverage {
    pub rows: Vec<Row>,
    pub losses: Vec<i64>,
    pub short: Vec<u32>,
    /// Empty if all needs are 1.
    holders: Vec<Vec<u32>>,
    credit: Credit,
}

impl Coverage {
    /// No slot is filled. Each of `rows` is a need and a weight.
    fn new(rows: impl Iterator<Item = (u32, i32)>, slots: usize, credit: Credit) -> Self {
        let row = |((need, weight), place): ((u32, i32), u32)| Row {
            weight,
            surplus: -(need as i32),
            owners: 0,
            place,
        };
        let rows: Vec<_> = rows.zip(0..).map(row).collect();
        let is_multicover = rows.iter().any(|row| row.surplus < -1);
        Self {
            holders: vec![Vec::new(); if is_multicover { rows.len() } else { 0 }],
            losses: vec![0; slots],
            short: (0..rows.len() as u32).collect(),
            rows,
            credit,
        }
    }

    /// For a search that weighs rows by how often they were left short.
    pub fn weighting(needs: impl Iterator<Item = u32>, slots: usize) -> Self {
        Self::new(needs.map(|need| (need, FIRST_WEIGHT)), slots, Credit::EachUnit)
    }

    /// For a quota. The table's weights are scaled so that no column's sum overflows.
    pub(super) fn weighted(table: &Table, slots: usize) -> Self {
        let sum = |rows: &[u32]| rows.iter().map(|&row| table.weights()[row as usize]).sum::<u64>();
        let scale = 1e9 / table.by_column().iter().map(sum).max().unwrap_or(0).max(1) as f64;
        // A row that no column reaches may be heavier still, and would only distort the mean.
        let weights = table.weights().iter().map(|&weight| (weight as f64 * scale).min(1e9) as i32);
        Self::new(table.needs().iter().copied().zip(weights), slots, Credit::WholeNeed)
    }

    #[inline]
    pub(super) fn is_multicover(&self) -> bool {
        !self.holders.is_empty()
    }

    /// The slots of a row whose surplus is 0.
    #[inline]
    pub(super) fn holders(&self, row: u32) -> &[u32] {
        let only = || std::slice::from_ref(&self.rows[row as usize].owners);
        self.holders.get(row as usize).map_or_else(only, Vec::as_slice)
    }

    pub(super) fn mean_weight(&self) -> f64 {
        self.rows.iter().map(|row| f64::from(row.weight)).sum::<f64>()
            / self.rows.len().max(1) as f64
    }

    #[inline]
    pub fn cover(&mut self, number: u32, slot: usize) {
        if self.is_multicover() {
            return self.shift(number, slot, 1);
        }
        let row = &mut self.rows[number as usize];
        let before = *row;
        row.surplus += 1;
        row.owners ^= slot as u32;
        match before.surplus {
            -1 => {
                self.losses[slot] += i64::from(before.weight);
                self.unlist(before.place);
            }
            0 => self.losses[before.owners as usize] -= i64::from(before.weight),
            _ => {}
        }
    }

    #[inline]
    pub fn uncover(&mut self, number: u32, slot: usize) {
        if self.is_multicover() {
            return self.shift(number, slot, -1);
        }
        let row = &mut self.rows[number as usize];
        row.surplus -= 1;
        row.owners ^= slot as u32;
        match row.surplus {
            -1 => {
                self.losses[slot] -= i64::from(row.weight);
                self.list(number);
            }
            0 => self.losses[row.owners as usize] += i64::from(row.weight),
            _ => {}
        }
    }

    /// Adds a slot to a row that lists its slots, or takes it away.
    fn shift(&mut self, number: u32, slot: usize, change: i32) {
        let Row { weight, surplus, place, .. } = self.rows[number as usize];
        let [was, is] =
            [surplus, surplus + change].map(|own| i64::from(weight) * i64::from(self.depends(own)));
        let holders = &mut self.holders[number as usize];
        if change < 0 {
            holders.retain(|&holder| holder != slot as u32);
        }
        if was != is {
            holders.iter().for_each(|&holder| self.losses[holder as usize] += is - was);
        }
        if change > 0 {
            holders.push(slot as u32);
        }
        self.losses[slot] += if change > 0 { is } else { -was };
        self.rows[number as usize].surplus += change;
        match (surplus, change) {
            (-1, 1) => self.unlist(place),
            (0, -1) => self.list(number),
            _ => {}
        }
    }

    /// Whether a row with this surplus depends on its slots.
    #[inline]
    fn depends(&self, surplus: i32) -> bool {
        surplus == 0 || surplus < 0 && self.credit == Credit::EachUnit
    }

    #[inline]
    fn list(&mut self, number: u32) {
        self.rows[number as usize].place = self.short.len() as u32;
        self.short.push(number);
    }

    #[inline]
    fn unlist(&mut self, place: u32) {
        self.short.swap_remove(place as usize);
        if let Some(&moved) = self.short.get(place as usize) {
            self.rows[moved as usize].place = place;
        }
    }

    /// A random short row. There must be one.
    #[inline]
    pub fn pick_short(&self, rng: &mut Pcg64Mcg) -> u32 {
        self.short[rng.random_range(0..self.short.len() as u32) as usize]
    }

    /// The weight that is still to be gained.
    #[inline]
    pub fn shortfall(&self) -> i64 {
        let lack = |row: Row| if self.credit == Credit::EachUnit { -row.surplus } else { 1 };
        let rows = self.short.iter().map(|&row| self.rows[row as usize]);
        rows.map(|row| i64::from(row.weight) * i64::from(lack(row))).sum()
    }

    /// In a debug build, the shortfall, for a move to check itself against.
    #[inline]
    pub fn watch(&self) -> Option<i64> {
        cfg!(debug_assertions).then(|| self.shortfall())
    }

    /// Makes each short row more urgent.
    #[inline]
    pub fn raise_short(&mut self) {
        for &row in &self.short {
            let weight = &mut self.rows[row as usize].weight;
            if *weight < i32::MAX {
                *weight += 1;
                let holders = self.holders.get(row as usize).into_iter().flatten();
                holders.for_each(|&holder| self.losses[holder as usize] += 1);
            }
        }
    }

    /// Recomputes everything from the `needs` and the rows of each filled slot, and compares. It is slow.
    pub fn agrees_with(&self, needs: &[u32], slots: &[(usize, Vec<u32>)]) -> bool {
        let mut holders = vec![Vec::new(); needs.len()];
        for (slot, rows) in slots {
            rows.iter().for_each(|&row| holders[row as usize].push(*slot as u32));
        }
        let surplus = |row: u32| holders[row as usize].len() as i32 - needs[row as usize] as i32;
        let is_right = |number: u32| {
            let row = self.rows[number as usize];
            let mut listed = self.holders(number).iter();
            row.surplus == surplus(number)
                && (row.surplus >= 0 || self.short.get(row.place as usize) == Some(&number))
                && (row.surplus != 0 || listed.all(|slot| holders[number as usize].contains(slot)))
        };
        let loss = |rows: &[u32]| -> i64 {
            let own = rows.iter().filter(|&&row| self.depends(surplus(row)));
            own.map(|&row| i64::from(self.rows[row as usize].weight)).sum()
        };
        let rows = 0..needs.len() as u32;
        rows.clone().all(is_right)
            && self.short.len() == rows.filter(|&row| surplus(row) < 0).count()
            && slots.iter().all(|(slot, rows)| self.losses[*slot] == loss(rows))
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;
    use crate::testing::{random_multicovers, random_tables};

    #[test]
    fn random_moves_leave_what_a_recount_gives() {
        let rng = &mut Pcg64Mcg::seed_from_u64(0);
        for table in random_tables(40).chain(random_multicovers(40)) {
            let count = table.column_count();
            let weighting = Coverage::weighting(table.needs().iter().copied(), count);
            for mut coverage in [weighting, Coverage::weighted(&table, count)] {
                let mut slots: Vec<(usize, Vec<u32>)> = Vec::new();
                for _ in 0..100 {
                    let slot = rng.random_range(0..count);
                    let (rows, before, loss) =
                        (table.column(slot as u32), coverage.shortfall(), coverage.losses[slot]);
                    if let Some(at) = slots.iter().position(|own| own.0 == slot) {
                        slots.remove(at);
                        rows.iter().for_each(|&row| coverage.uncover(row, slot));
                        assert_eq!(
                            (coverage.shortfall(), coverage.losses[slot]),
                            (before + loss, 0)
                        );
                    } else {
                        slots.push((slot, rows.to_vec()));
                        rows.iter().for_each(|&row| coverage.cover(row, slot));
                    }
                    if coverage.credit == Credit::EachUnit && rng.random() {
                        coverage.raise_short();
                    }
                    assert!(coverage.agrees_with(table.needs(), &slots));
                }
                assert!(
                    slots.pop().is_none_or(|lost| lost.1.is_empty())
                        || !coverage.agrees_with(table.needs(), &slots)
                );
            }
        }
    }
}
