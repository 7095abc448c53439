//! Sorting that stays within the cache, so that time grows almost linearly.

/// A bucket gets about this many items.
const BUCKET: usize = 1024;

/// Sorts `items`, whose order must agree with `key`.
///
/// They are dealt into buckets of equal width, and each bucket is sorted. However the keys are
/// spread, that takes O(n log n) time.
pub(crate) fn sorted<T: Copy + Ord>(
    items: impl Iterator<Item = T> + Clone,
    key: impl Fn(&T) -> i64,
) -> Vec<T> {
    let Some(first) = items.clone().next() else { return Vec::new() };
    let widen = |(count, low, high): (usize, i64, i64), item| {
        (count + 1, low.min(key(&item)), high.max(key(&item)))
    };
    let (count, low, high) = items.clone().fold((0, i64::MAX, i64::MIN), widen);
    let width = high.abs_diff(low) / count.div_ceil(BUCKET) as u64 + 1;
    let bucket = |item: &T| (key(item).abs_diff(low) / width) as usize;

    let mut next = vec![0; count.div_ceil(BUCKET) + 1];
    items.clone().for_each(|item| next[bucket(&item) + 1] += 1);
    (1..next.len()).for_each(|index| next[index] += next[index - 1]);
    let mut dealt = vec![first; count];
    for item in items {
        let place = &mut next[bucket(&item)];
        dealt[*place] = item;
        *place += 1;
    }
    let mut start = 0;
    next.into_iter().for_each(|end| dealt[std::mem::replace(&mut start, end)..end].sort_unstable());
    dealt
}
