//! The few columns of a row that a window's search considers, laid out to be weighed all at once.
//!
//! The columns of one row share most of their rows. So a shortlist names each of those rows once,
//! with a bit for each column, and one pass over it adds up a *lane* for each column. The compiler
//! turns the lanes into vector instructions.

use super::coverage::Coverage;
use crate::{
    Table,
    wide::{MASKS, inlined},
};

/// At most `LANES` columns, where `LANES` is a multiple of 4 and at most 32.
#[derive(Clone, Default)]
pub(crate) struct Shortlist<const LANES: usize> {
    pub(crate) columns: Vec<u32>,
    /// Each row that they cover, with a bit for each one that does.
    pub(crate) rows: Vec<(u32, u32)>,
}

impl<const LANES: usize> Shortlist<LANES> {
    /// Those `columns` with the lowest `ranks`. `bits` has a 0 for each row, and keeps it.
    pub(crate) fn new(
        table: &Table,
        mut columns: Vec<u32>,
        ranks: &[f32],
        bits: &mut [u32],
    ) -> Self {
        if columns.len() > LANES {
            columns.select_nth_unstable_by_key(LANES, |&column| {
                (ranks[column as usize].to_bits(), column)
            });
            columns.truncate(LANES);
            columns.sort_unstable();
        }
        let mut rows = Vec::new();
        for (lane, &column) in columns.iter().enumerate() {
            for &row in table.column(column) {
                if bits[row as usize] == 0 {
                    rows.push((row, 0));
                }
                bits[row as usize] |= 1 << lane;
            }
        }
        rows.iter_mut().for_each(|row| row.1 = std::mem::take(&mut bits[row.0 as usize]));
        Self { columns, rows }
    }
}

/// Scratch space for weighing a shortlist. All of it is zero between two calls.
#[derive(Default)]
pub(crate) struct Scales<const LANES: usize> {
    /// For short rows, rows with a surplus, and then each slot's own rows: their weight
    /// in each lane.
    sums: Vec<[f32; LANES]>,
    is_used: Vec<bool>,
    used: Vec<u32>,
}

/// The sums before those of the slots.
const FIRST_SLOT: usize = 2;

impl<const LANES: usize> Scales<LANES> {
    /// Returns the short weight of each column. Calls `relieve` for each slot on which some of their
    /// rows depend, with the weight of those in each column.
    #[inline(always)]
    pub(crate) fn weigh(
        &mut self,
        shortlist: &Shortlist<LANES>,
        coverage: &Coverage,
        mut relieve: impl FnMut(usize, [f32; LANES]),
    ) -> [f32; LANES] {
        let len = FIRST_SLOT + coverage.losses.len();
        self.sums.resize(len, [0.0; LANES]);
        self.is_used.resize(len, false);
        self.used.resize(len + 1, 0);

        let mut used = 0;
        let mut add = inlined(
            #[inline(always)]
            |place: usize, bits: u32, weight: i32| {
                self.used[used] = place as u32;
                used += usize::from(!std::mem::replace(&mut self.is_used[place], true));
                let (sums, weight) = (&mut self.sums[place], (weight as f32).to_bits());
                let masks: [_; LANES] = std::array::from_fn(|lane| {
                    MASKS[bits as usize >> (lane / 8 * 8) & 255].0[lane % 8]
                });
                *sums =
                    std::array::from_fn(|lane| sums[lane] + f32::from_bits(weight & masks[lane]));
            },
        );
        if coverage.is_multicover() {
            for &(number, bits) in &shortlist.rows {
                let row = coverage.rows[number as usize];
                let holders = if row.surplus == 0 { coverage.holders(number) } else { &[] };
                let places = holders.iter().map(|&slot| FIRST_SLOT + slot as usize);
                places
                    .chain((row.surplus < 0).then_some(0))
                    .for_each(|place| add(place, bits, row.weight));
            }
        } else {
            // A row's surplus is as good as random, so this loop has no branch on it.
            for &(row, bits) in &shortlist.rows {
                let row = coverage.rows[row as usize];
                let (own, other) = (FIRST_SLOT + row.owners as usize, usize::from(row.surplus > 0));
                add(
                    std::hint::select_unpredictable(row.surplus == 0, own, other),
                    bits,
                    row.weight,
                );
            }
        }

        let gains = self.sums[0];
        for &place in &self.used[..used] {
            self.is_used[place as usize] = false;
            let sums = std::mem::replace(&mut self.sums[place as usize], [0.0; LANES]);
            if let Some(slot) = (place as usize).checked_sub(FIRST_SLOT) {
                relieve(slot, sums);
            }
        }
        gains
    }
}
