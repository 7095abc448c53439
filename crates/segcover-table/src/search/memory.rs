//! What the rounds of a search for full covers hand on: which rows were hard to cover.

use super::{
    coverage::Coverage,
    tuning::swap::{FIRST_WEIGHT, REMEMBERED_SHARE},
};
use crate::lists::pick;

/// For each row, the weight that it starts with beyond the usual. Rows past its end have none.
#[derive(Clone, Debug, Default)]
pub(crate) struct Memory(Vec<i32>);

impl Memory {
    /// Forgets all, unless it is about so many rows.
    pub(crate) fn for_rows(self, count: usize) -> Self {
        if self.0.len() == count { self } else { Self(vec![0; count]) }
    }

    /// The part that is about a window's `rows`.
    pub(crate) fn of(&self, rows: &[u32]) -> Self {
        Self(pick(&self.0, rows))
    }

    /// Takes back a part that [`Self::of`] gave.
    pub(crate) fn merge(&mut self, rows: &[u32], part: Self) {
        rows.iter().zip(part.0).for_each(|(&row, extra)| self.0[row as usize] = extra);
    }

    pub(crate) fn recall(&self, coverage: &mut Coverage) {
        coverage.rows.iter_mut().zip(&self.0).for_each(|(row, extra)| row.weight += extra);
    }

    pub(crate) fn remember(&mut self, coverage: &Coverage) {
        for (extra, row) in self.0.iter_mut().zip(&coverage.rows) {
            *extra = ((row.weight - FIRST_WEIGHT) as f32 * REMEMBERED_SHARE + 0.5) as i32;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_row_that_was_left_short_starts_heavier_in_another_window() {
        let fresh = || Coverage::weighting([1, 1].into_iter(), 1);
        let (mut memory, mut first, mut second) = (Memory::default().for_rows(4), fresh(), fresh());
        first.cover(0, 0);
        (0..100).for_each(|_| first.raise_short());
        let mut part = memory.of(&[1, 2]);
        part.remember(&first);
        memory.merge(&[1, 2], part);

        memory.of(&[2, 3]).recall(&mut second);
        let extras: Vec<_> = second.rows.iter().map(|row| row.weight - FIRST_WEIGHT).collect();
        assert_eq!(extras, [90, 0]);
        assert_eq!(memory.for_rows(3).0, [0; 3]);
    }
}
