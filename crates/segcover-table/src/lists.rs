//! Many short lists in one allocation: one side of a sparse table.

#![allow(missing_docs, reason = "only `raw` shows these")]

/// Marks an item that has no new number.
pub const ABSENT: u32 = u32::MAX;

#[derive(Clone, Debug, PartialEq, Eq)]
#[expect(clippy::len_without_is_empty)]
pub struct Lists {
    starts: Vec<usize>,
    items: Vec<u32>,
}

impl Default for Lists {
    fn default() -> Self {
        Self { starts: vec![0], items: Vec::new() }
    }
}

impl Lists {
    pub fn push(&mut self, list: impl IntoIterator<Item = u32>) {
        self.items.extend(list);
        self.starts.push(self.items.len());
    }

    pub fn append(&mut self, other: &Self) {
        self.starts.extend(other.starts[1..].iter().map(|start| start + self.items.len()));
        self.items.extend_from_slice(&other.items);
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn entries(&self) -> usize {
        self.items.len()
    }

    #[inline]
    pub fn get(&self, index: usize) -> &[u32] {
        &self.items[self.starts[index]..self.starts[index + 1]]
    }

    #[inline]
    pub fn get_mut(&mut self, index: usize) -> &mut [u32] {
        &mut self.items[self.starts[index]..self.starts[index + 1]]
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[u32]> {
        self.starts.windows(2).map(|range| &self.items[range[0]..range[1]])
    }

    /// For each item below `item_count`, the lists that have it, in order.
    pub fn transposed(&self, item_count: usize) -> Self {
        let mut starts = vec![0; item_count + 2];
        self.items.iter().for_each(|&item| starts[item as usize + 2] += 1);
        (2..starts.len()).for_each(|index| starts[index] += starts[index - 1]);
        let mut items = vec![0; self.items.len()];
        for (list, number) in self.iter().zip(0..) {
            for &item in list {
                let next = &mut starts[item as usize + 1];
                items[*next] = number;
                *next += 1;
            }
        }
        starts.pop();
        Self { starts, items }
    }
}

impl<L: IntoIterator<Item = u32>> FromIterator<L> for Lists {
    fn from_iter<I: IntoIterator<Item = L>>(lists: I) -> Self {
        let mut collected = Self::default();
        lists.into_iter().for_each(|list| collected.push(list));
        collected
    }
}

/// The positions of the items of a sorted list. Its size follows their span, not their values.
pub(crate) struct Renumbering {
    first: u32,
    numbers: Vec<u32>,
}

impl Renumbering {
    pub(crate) fn new(sorted: &[u32]) -> Self {
        let first = sorted.first().copied().unwrap_or(0);
        let mut numbers = vec![ABSENT; sorted.last().map_or(0, |last| (last - first) as usize + 1)];
        sorted.iter().zip(0..).for_each(|(item, number)| numbers[(item - first) as usize] = number);
        Self { first, numbers }
    }

    /// The new numbers of those items that have one.
    #[inline]
    pub(crate) fn apply<'a>(&'a self, items: &'a [u32]) -> impl Iterator<Item = u32> + 'a {
        let number = |item: &u32| self.numbers.get(item.wrapping_sub(self.first) as usize).copied();
        items.iter().filter_map(number).filter(|&number| number != ABSENT)
    }
}

/// The `values` at the given positions.
pub fn pick<T: Copy>(values: &[T], positions: &[u32]) -> Vec<T> {
    positions.iter().map(|&position| values[position as usize]).collect()
}

/// The way back from [`pick`]: the positions of those `items` that a sorted list has.
pub fn positions_in<T: Ord>(sorted: &[T], items: &[T]) -> Vec<u32> {
    items.iter().filter_map(|item| sorted.binary_search(item).ok()).map(|at| at as u32).collect()
}
