//! One side of a table, laid out so that eight of its lists are summed at once.
//!
//! Neighbouring lists have most of their items in common. So a block of them names each item once, with a bit for each list
//! that has it. A sum then reads each value once for the block, and needs neither a gather nor a sum across lanes.

use std::array::from_fn;

use crate::{lists::Lists, wide::MASKS};

pub(crate) const LANES: usize = 8;

pub(crate) type Vector = [f32; LANES];

/// A block's items come in groups of so many, each with a running sum of its own, so that additions do not wait.
const GROUP: usize = 4;

#[derive(Clone, Copy, Default)]
struct Group {
    items: [u32; GROUP],
    bits: [u8; GROUP],
}

pub(crate) struct Blocks {
    starts: Vec<usize>,
    groups: Vec<Group>,
}

/// Calls `visit` with each block that a sorted list touches, and its bits. An item that repeats takes another call.
#[inline]
fn for_blocks(list: &[u32], mut visit: impl FnMut(usize, u8)) {
    let (mut block, mut bits) = (list.first().map_or(0, |&own| own as usize / LANES), 0);
    for (own, bit) in list.iter().map(|&own| (own as usize / LANES, 1 << (own as usize % LANES))) {
        if own != block || bits & bit != 0 {
            visit(std::mem::replace(&mut block, own), std::mem::take(&mut bits));
        }
        bits |= bit;
    }
    if bits != 0 {
        visit(block, bits);
    }
}

impl Blocks {
    /// The blocks of so many lists, from the `other` side of their table.
    pub(crate) fn new(other: &Lists, count: usize) -> Self {
        let (mut lengths, mut found) = (vec![0_usize; count.div_ceil(LANES)], Vec::new());
        for (list, item) in other.iter().zip(0..) {
            for_blocks(list, |block, bits| {
                lengths[block] += 1;
                found.push((block as u32, item, bits));
            });
        }
        let mut starts = vec![0];
        lengths
            .iter()
            .for_each(|length| starts.push(starts[starts.len() - 1] + length.div_ceil(GROUP)));
        let (mut groups, mut next) = (
            vec![Group::default(); starts[lengths.len()]],
            Vec::from_iter(starts.iter().map(|own| own * GROUP)),
        );
        for (block, item, bits) in found {
            let at = next[block as usize];
            (groups[at / GROUP].items[at % GROUP], groups[at / GROUP].bits[at % GROUP]) =
                (item, bits);
            next[block as usize] += 1;
        }
        Self { starts, groups }
    }

    /// The values that one product reads.
    pub(crate) fn reads(&self) -> usize {
        GROUP * self.groups.len()
    }

    /// For each list of a block, the sum of the `values` of its items.
    #[inline(always)]
    pub(crate) fn sums(&self, block: usize, values: &[f32]) -> Vector {
        let mut sums = [[0.0; LANES]; GROUP];
        for group in &self.groups[self.starts[block]..self.starts[block + 1]] {
            for (sum, (&item, &bits)) in sums.iter_mut().zip(group.items.iter().zip(&group.bits)) {
                let (value, mask) = (values[item as usize].to_bits(), MASKS[usize::from(bits)].0);
                *sum = from_fn(|lane| sum[lane] + f32::from_bits(value & mask[lane]));
            }
        }
        from_fn(|lane| (sums[0][lane] + sums[1][lane]) + (sums[2][lane] + sums[3][lane]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::wide::widely;

    #[test]
    fn sums_count_repeats_and_are_the_same_with_any_instructions() {
        let other: Lists =
            [vec![0, 0, 9], vec![], vec![0, 7, 8, 9, 9, 9], vec![1], vec![0], vec![0]]
                .into_iter()
                .collect();
        let (blocks, values) = (Blocks::new(&other, 10), [1.0, 10.0, 100.0, 1000.0, 0.5, 0.25]);
        assert_eq!(
            [0, 1].map(|block| blocks.sums(block, &values)).as_flattened()[..10],
            [102.75, 1000.0, 0.0, 0.0, 0.0, 0.0, 0.0, 100.0, 100.0, 301.0]
        );
        let rounded = values.map(|own| own / 3.0);
        assert_eq!(
            widely(
                #[inline(always)]
                || blocks.sums(0, &rounded)
            ),
            blocks.sums(0, &rounded)
        );
    }
}
