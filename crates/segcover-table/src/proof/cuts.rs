//! Zero-half cuts: add up some rows, halve, and round up.
//!
//! If the needs add up to an odd number, the result is violated when the rows' surplus plus the
//! values of the columns with an odd sum is below 1. Gaussian elimination modulo 2, in small
//! patches of nearly tight rows, finds such sets. Any set of rows gives a valid cut.

use rand::{RngExt, seq::SliceRandom};
use rand_pcg::Pcg64Mcg;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{bits::Bits, products::coverage};
use crate::{
    Effort, Table,
    lists::{ABSENT, Lists},
    wide::widely,
};

/// Columns with less than this value count as unused.
const TRACE: f32 = 1e-3;
/// Rows with a greater surplus are not tried.
const LOOSE: f32 = 0.25;
/// A set is kept if its surplus and odd columns stay below this. The cut is violated by half the rest.
const HEAVIEST_SET: f32 = 0.94;
/// Larger needs make long cuts that slow the LP down more than they raise it.
const NEED_LIMIT: u32 = 40;
/// A patch gives at most one cut for this many of its rows.
const ROWS_PER_CUT: usize = 12;
const PATCH_ROWS: usize = 256;
const PATCH_COLUMNS: usize = 512;

/// Σ x over `columns`, which repeat for coefficients above 1, is at least `need`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Cut {
    pub(crate) columns: Vec<u32>,
    pub(crate) need: u32,
    /// Those whose sum was halved, or the one that was inherited.
    pub(crate) rows: Vec<u32>,
}

impl Cut {
    /// The cut with no coefficient above the need, which is as valid. `columns` must be sorted.
    pub(crate) fn new(
        columns: impl Iterator<Item = (u32, u32)>,
        need: u32,
        rows: Vec<u32>,
    ) -> Self {
        let copies = |(column, coefficient): (u32, u32)| {
            std::iter::repeat_n(column, coefficient.min(need) as usize)
        };
        Self { columns: columns.flat_map(copies).collect(), need, rows }
    }

    fn halving(table: &Table, rows: &[u32]) -> Self {
        let mut sum: Vec<_> = rows.iter().flat_map(|&row| table.row(row)).copied().collect();
        sum.sort_unstable();
        let need = rows.iter().map(|&row| table.needs()[row as usize]).sum::<u32>().div_ceil(2);
        Self::new(
            sum.chunk_by(u32::eq).map(|copies| (copies[0], copies.len().div_ceil(2) as u32)),
            need,
            rows.to_vec(),
        )
    }
}

/// Cuts that `x` violates.
pub(crate) fn separate(
    table: &Table,
    x: &[f32],
    rng: &mut Pcg64Mcg,
    effort: &mut Effort,
) -> Vec<Cut> {
    let tight = TightRows::new(table, x);
    effort.spend(5 * table.entries() as u64);
    let mut seeds: Vec<_> = (0..tight.rows.len() as u32).collect();
    seeds.shuffle(rng);
    let mut visited = vec![false; tight.rows.len()];
    let mut places = vec![ABSENT; x.len()];
    let (mut cuts, mut seen) = (Vec::new(), FxHashSet::default());
    for seed in seeds {
        if visited[seed as usize] || effort.run().is_over() {
            continue;
        }
        let size = PATCH_ROWS >> rng.random_range(0..3);
        let (rows, mut columns) = tight.patch(seed, size, &mut places);
        // Sets near the rim are cut off, so the rim may seed another patch.
        let whole = if rows.len() < size / 2 { rows.len() } else { rows.len() * 2 / 3 };
        rows[..whole].iter().for_each(|&row| visited[row as usize] = true);
        columns.shuffle(rng);
        columns.sort_by_key(|&column| std::cmp::Reverse((x[column as usize] * 50.0) as u32));
        columns.iter().zip(0..).for_each(|(&column, place)| places[column as usize] = place);
        effort.spend(12 * (rows.len() * columns.len()) as u64);

        let mut sets = widely(
            #[inline(always)]
            || Patch::new(&tight, &rows, &columns, &places, x).light_odd_sets(),
        );
        columns.iter().for_each(|&column| places[column as usize] = ABSENT);
        sets.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut used = Bits::default();
        let novel = sets.into_iter().filter(|(_, set)| {
            let is_novel = 3 * set.and(used).count() <= 2 * set.count();
            used = if is_novel { used.or(*set) } else { used };
            is_novel
        });
        for (_, set) in novel.take(rows.len().div_ceil(ROWS_PER_CUT)) {
            let mut members: Vec<_> =
                set.ones().map(|place| tight.rows[rows[place] as usize].row).collect();
            members.sort_unstable();
            let cut = Cut::halving(table, &members);
            effort.spend(30 * cut.columns.len() as u64);
            if cut.need <= NEED_LIMIT && seen.insert(members) {
                cuts.push(cut);
            }
        }
    }
    cuts
}

#[derive(Clone, Copy)]
struct TightRow {
    row: u32,
    surplus: f32,
    need: u32,
    length: usize,
}

/// The nearly tight rows, as seen modulo 2 on the used columns. Of equal ones the best is kept.
struct TightRows {
    rows: Vec<TightRow>,
    odd_columns: Lists,
    by_column: Lists,
}

impl TightRows {
    fn new(table: &Table, x: &[f32]) -> Self {
        let mut rows: Vec<TightRow> = Vec::new();
        let mut odd_columns = Lists::default();
        let mut known = FxHashMap::default();
        for (row, covered) in (0..).zip(coverage(table, x)) {
            let (columns, need) = (table.row(row), table.needs()[row as usize]);
            let tight = TightRow {
                row,
                surplus: (covered - need as f32).max(0.0),
                need,
                length: columns.len(),
            };
            if tight.surplus > LOOSE {
                continue;
            }
            let odd = columns
                .chunk_by(u32::eq)
                .filter(|copies| copies.len() % 2 == 1)
                .map(|copies| copies[0]);
            let odd: Vec<_> = odd.filter(|&column| x[column as usize] > TRACE).collect();
            if odd.iter().all(|&column| x[column as usize] > 1.0 - TRACE) {
                continue;
            }
            let place = *known.entry((odd.clone(), need % 2)).or_insert(rows.len());
            let rank = |row: &TightRow| ((row.surplus * 100.0) as u32, row.length);
            match rows.get_mut(place) {
                Some(twin) if rank(&tight) < rank(twin) => *twin = tight,
                Some(_) => {}
                None => {
                    rows.push(tight);
                    odd_columns.push(odd);
                }
            }
        }
        Self { rows, by_column: odd_columns.transposed(x.len()), odd_columns }
    }

    /// Up to `size` rows around `seed`, breadth first, and their columns, which get marked in `places`.
    fn patch(&self, seed: u32, size: usize, places: &mut [u32]) -> (Vec<u32>, Vec<u32>) {
        let (mut queue, mut queued) = (vec![seed], FxHashSet::from_iter([seed]));
        let (mut taken, mut columns) = (0, Vec::new());
        while let Some(&row) = queue.get(taken).filter(|_| taken < size) {
            let odd = self.odd_columns.get(row as usize);
            if columns.len() + odd.len() > PATCH_COLUMNS {
                break;
            }
            taken += 1;
            for &column in odd
                .iter()
                .filter(|&&column| std::mem::replace(&mut places[column as usize], 0) == ABSENT)
            {
                columns.push(column);
                let room = size.saturating_sub(queue.len());
                queue.extend(
                    self.by_column
                        .get(column as usize)
                        .iter()
                        .filter(|&&row| queued.insert(row))
                        .take(room),
                );
            }
        }
        queue.truncate(taken);
        (queue, columns)
    }
}

/// A sum of rows, modulo 2.
#[derive(Clone, Copy, Default)]
struct Sum {
    rows: Bits<{ PATCH_ROWS / 64 }>,
    odd_columns: Bits<{ PATCH_COLUMNS / 64 }>,
    odd_need: bool,
    surplus: f32,
    is_pivot: bool,
}

struct Patch {
    sums: Vec<Sum>,
    rows: Vec<TightRow>,
    /// The values of the columns, roughly decreasing.
    values: Vec<f32>,
}

impl Patch {
    fn new(tight: &TightRows, rows: &[u32], columns: &[u32], places: &[u32], x: &[f32]) -> Self {
        let single = |(place, &row): (usize, &u32)| Sum {
            rows: Bits::of([place]),
            odd_columns: Bits::of(
                tight
                    .odd_columns
                    .get(row as usize)
                    .iter()
                    .map(|&column| places[column as usize] as usize),
            ),
            odd_need: tight.rows[row as usize].need % 2 == 1,
            surplus: tight.rows[row as usize].surplus,
            is_pivot: false,
        };
        Self {
            sums: rows.iter().enumerate().map(single).collect(),
            rows: rows.iter().map(|&row| tight.rows[row as usize]).collect(),
            values: columns.iter().map(|&column| x[column as usize]).collect(),
        }
    }

    /// Eliminates the columns from the most valuable down. Returns the best set that each sum went
    /// through, with its violation for its length.
    #[inline(always)]
    fn light_odd_sets(mut self) -> Vec<(f32, Bits<{ PATCH_ROWS / 64 }>)> {
        let mut best = vec![(0.0, Bits::default()); self.sums.len()];
        for column in 0..self.values.len() {
            let candidates = self
                .sums
                .iter()
                .enumerate()
                .filter(|(_, sum)| !sum.is_pivot && sum.odd_columns.has(column));
            let burden = |sum: &Sum| (sum.surplus * 200.0) as u32 + sum.rows.count();
            let Some((place, &pivot)) = candidates.min_by_key(|(_, sum)| burden(sum)) else {
                continue;
            };
            self.sums[place].is_pivot = true;
            for (other, sum) in self.sums.iter_mut().enumerate() {
                if other == place || !sum.odd_columns.has(column) {
                    continue;
                }
                sum.rows = sum.rows.xor(pivot.rows);
                sum.odd_columns = sum.odd_columns.xor(pivot.odd_columns);
                sum.odd_need ^= pivot.odd_need;
                sum.surplus = sum.rows.ones().map(|row| self.rows[row].surplus).sum();
                let add = |weight: f32, column: usize| {
                    Some(weight + self.values[column]).filter(|&weight| weight < HEAVIEST_SET)
                };
                if sum.odd_need
                    && sum.surplus < HEAVIEST_SET
                    && let Some(weight) = sum.odd_columns.ones().try_fold(sum.surplus, add)
                {
                    let length: usize = sum.rows.ones().map(|row| self.rows[row].length).sum();
                    let merit = (1.0 - weight) / (length as f32).sqrt();
                    if merit > best[other].0 {
                        best[other] = (merit, sum.rows);
                    }
                }
            }
        }
        best.retain(|&(merit, _)| merit > 0.0);
        best
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;
    use segcover_core::Run;

    use super::*;
    use crate::{
        proof::{program::Program, simplex},
        testing::{covers, random_tables},
    };

    #[test]
    fn cuts_remove_the_fractional_point_and_no_cover() {
        let mut found = 0;
        for table in random_tables(200) {
            let effort = &mut Effort::unlimited(&Run::new());
            let x = simplex::solve(&Program::of(&table), effort).unwrap().x;
            for cut in separate(&table, &x, &mut Pcg64Mcg::seed_from_u64(0), effort) {
                found += 1;
                assert!(
                    cut.columns.iter().map(|&column| x[column as usize]).sum::<f32>()
                        < cut.need as f32
                );
                let holds = |cover: Vec<u32>| {
                    cut.columns.iter().filter(|column| cover.contains(column)).count()
                        >= cut.need as usize
                };
                assert!(covers(&table).all(holds));
            }
        }
        assert!(found > 20);
    }
}
