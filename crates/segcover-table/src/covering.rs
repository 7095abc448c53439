//! What every method needs to know of a problem, whether or not its table is held.

use crate::Table;

/// Rows, and the choices that reach them. `S` names a choice: a column, or a shape in the plane.
#[expect(missing_docs)]
pub trait Covering<S>: Sync {
    fn row_count(&self) -> usize;

    fn weight(&self, row: u32) -> u64;

    fn need(&self, _row: u32) -> u32 {
        1
    }

    fn cost(&self, choice: S) -> u64;

    /// The rows that a choice reaches, each once.
    fn rows(&self, choice: S) -> impl Iterator<Item = u32>;
}

impl Covering<u32> for Table {
    fn row_count(&self) -> usize {
        self.row_count()
    }

    #[inline]
    fn weight(&self, row: u32) -> u64 {
        self.weights()[row as usize]
    }

    #[inline]
    fn need(&self, row: u32) -> u32 {
        self.needs()[row as usize]
    }

    #[inline]
    fn cost(&self, column: u32) -> u64 {
        self.cost(column)
    }

    #[inline]
    fn rows(&self, column: u32) -> impl Iterator<Item = u32> {
        self.column(column).iter().copied()
    }
}
