//! Sparse products, summed in a fixed order.

use rayon::prelude::*;

use crate::lists::Lists;

/// Below this many entries, a product is over before a second thread has woken.
pub(crate) const PARALLEL_FROM: usize = 60_000;
/// Lists in one task of a parallel product.
pub(crate) const CHUNK: usize = 1024;

/// For each list, the sum of the `values` of its items.
pub fn products(lists: &Lists, values: &[f32]) -> Vec<f32> {
    map_lists(lists, |_, list| sum(list, values))
}

/// Maps each list and its number, in parallel if there are many entries.
pub(crate) fn map_lists<T: Send>(lists: &Lists, map: impl Fn(usize, &[u32]) -> T + Sync) -> Vec<T> {
    let one = |index| map(index, lists.get(index));
    if lists.entries() < PARALLEL_FROM {
        (0..lists.len()).map(one).collect()
    } else {
        (0..lists.len()).into_par_iter().with_min_len(CHUNK).map(one).collect()
    }
}

/// Four running sums, so that additions do not wait for each other.
#[inline]
pub(crate) fn sum(list: &[u32], values: &[f32]) -> f32 {
    let (fours, rest) = list.as_chunks::<4>();
    let mut sums = [0.0; 4];
    for four in fours {
        (0..4).for_each(|lane| sums[lane] += values[four[lane] as usize]);
    }
    rest.iter()
        .fold((sums[0] + sums[1]) + (sums[2] + sums[3]), |sum, &item| sum + values[item as usize])
}
