//! Products of a whole table with a vector that is mostly zero, summed in a fixed order.

use std::ops::AddAssign;

use crate::{Table, lists::Lists};

/// For each of so many items, the sum of the `values` of the lists that have it.
fn spread<T: Copy + Default + PartialEq + AddAssign>(
    lists: &Lists,
    values: impl Iterator<Item = T>,
    count: usize,
) -> Vec<T> {
    let mut sums = vec![T::default(); count];
    for (list, value) in lists.iter().zip(values).filter(|own| own.1 != T::default()) {
        list.iter().for_each(|&item| sums[item as usize] += value);
    }
    sums
}

/// For each row, the sum of `x` over its columns.
pub fn coverage(table: &Table, x: &[f32]) -> Vec<f32> {
    spread(table.by_column(), x.iter().copied(), table.row_count())
}

/// For each column, the sum of `y` over its rows.
pub fn loads<T: Copy + Default + PartialEq + AddAssign>(table: &Table, y: &[T]) -> Vec<T> {
    spread(table.by_row(), y.iter().copied(), table.column_count())
}
