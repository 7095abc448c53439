//! Forced columns, dominated rows and dominated columns, to a fixed point.
//!
//! A row with just as many columns as it needs forces them. A row that has all the columns of another,
//! and needs no more, is covered along with it. A column is not needed if its rows need only one, and
//! another reaches them all at no greater cost.

use std::cmp::Ordering;

use rayon::prelude::*;
use segcover_core::Run;

use crate::{
    Table,
    lists::{ABSENT, Lists},
};

/// Lists are checked in batches of this many. Deletions between batches shorten the later checks.
const BATCH: usize = 8192;
/// Fewer lists than this are not worth a second thread.
const PARALLEL_FROM: usize = 512;

/// The rows or the columns of a table that is being reduced.
pub(crate) struct Side {
    lists: Lists,
    /// Each live list's length, or `ABSENT`. Its items are the start of its place in `lists`.
    lengths: Vec<u32>,
    /// Lists that still name a deleted item.
    stale: Worklist,
    /// Lists that lost an item since they were last checked.
    changed: Worklist,
}

struct Worklist {
    items: Vec<u32>,
    queued: Vec<bool>,
}

impl Worklist {
    fn new(len: usize, full: bool) -> Self {
        Self {
            items: if full { (0..len as u32).collect() } else { Vec::new() },
            queued: vec![full; len],
        }
    }

    #[inline]
    fn push(&mut self, item: u32) {
        if !std::mem::replace(&mut self.queued[item as usize], true) {
            self.items.push(item);
        }
    }

    fn take(&mut self) -> Vec<u32> {
        self.items.iter().for_each(|&item| self.queued[item as usize] = false);
        std::mem::take(&mut self.items)
    }
}

impl Side {
    fn new(lists: &Lists, unchecked: bool) -> Self {
        Self {
            lengths: lists.iter().map(|list| list.len() as u32).collect(),
            stale: Worklist::new(lists.len(), false),
            changed: Worklist::new(lists.len(), unchecked),
            lists: lists.clone(),
        }
    }

    #[inline]
    pub(crate) fn is_live(&self, index: u32) -> bool {
        self.lengths[index as usize] != ABSENT
    }

    #[inline]
    pub(crate) fn get(&self, index: u32) -> &[u32] {
        &self.lists.get(index as usize)[..self.lengths[index as usize] as usize]
    }

    fn delete(&mut self, index: u32, other: &mut Self) {
        if self.is_live(index) {
            self.get(index).iter().for_each(|&item| other.stale.push(item));
            self.lengths[index as usize] = ABSENT;
        }
    }

    /// Takes the items that `other` has deleted out of the lists.
    fn purge(&mut self, other: &Self) {
        for index in self.stale.take() {
            if self.is_live(index) {
                let list = &mut self.lists.get_mut(index as usize)
                    [..self.lengths[index as usize] as usize];
                let mut kept = 0;
                for at in 0..list.len() {
                    list[kept] = list[at];
                    kept += usize::from(other.is_live(list[at]));
                }
                self.lengths[index as usize] = kept as u32;
                self.changed.push(index);
            }
        }
    }

    /// The other lists that have every item of this one.
    fn supersets<'a>(&'a self, index: u32, other: &'a Self) -> impl Iterator<Item = u32> + 'a {
        let list = self.get(index);
        let rarest = list
            .iter()
            .map(|&item| other.get(item))
            .min_by_key(|holders| holders.len())
            .unwrap_or_default();
        // Most candidates lack the item that the one before them lacked, so that is tried first.
        let mut telling = list.last().map_or(&[][..], |&item| other.get(item));
        rarest.iter().copied().filter(move |&candidate| {
            telling = &telling[telling.iter().take_while(|&&holder| holder < candidate).count()..];
            if telling.first() != Some(&candidate)
                || candidate == index
                || self.get(candidate).len() < list.len()
            {
                return false;
            }
            let lacking = first_missing(list, self.get(candidate));
            if let Some(item) = lacking {
                let holders = other.get(item);
                telling = &holders[holders.partition_point(|&holder| holder < candidate)..];
            }
            lacking.is_none()
        })
    }
}

/// The first item of one sorted list that another lacks.
pub(crate) fn first_missing(items: &[u32], mut within: &[u32]) -> Option<u32> {
    items.iter().copied().find(|&item| {
        within = &within[within.iter().take_while(|&&other| other < item).count()..];
        within.first() != Some(&item)
    })
}

/// A table under reduction.
pub(crate) struct Reducer<'a> {
    pub(crate) table: &'a Table,
    pub(crate) rows: Side,
    pub(crate) columns: Side,
    /// What each row needs beyond the columns that were taken.
    pub(crate) needs: Vec<u32>,
    /// Each forced column, with the row that forced it.
    pub(crate) forced: Vec<(u32, u32)>,
    /// For each dominated column, the one that dominated it.
    pub(crate) dominators: Vec<u32>,
    /// The same for rows, if the run is logged.
    pub(crate) row_dominators: Option<Vec<u32>>,
}

impl<'a> Reducer<'a> {
    /// If the table is `already_reduced`, only what later changes touch is checked.
    pub(crate) fn new(table: &'a Table, already_reduced: bool) -> Self {
        Self {
            table,
            rows: Side::new(table.by_row(), !already_reduced),
            columns: Side::new(table.by_column(), !already_reduced),
            needs: table.needs().to_vec(),
            forced: Vec::new(),
            dominators: vec![ABSENT; table.column_count()],
            row_dominators: None,
        }
    }

    pub(crate) fn logged(self, is_logged: bool) -> Self {
        Self { row_dominators: is_logged.then(|| vec![ABSENT; self.table.row_count()]), ..self }
    }

    /// Puts a column into the cover.
    pub(crate) fn take(&mut self, column: u32) {
        for row in self.columns.get(column).to_vec() {
            self.needs[row as usize] = self.needs[row as usize].saturating_sub(1);
            if self.needs[row as usize] == 0 {
                self.rows.delete(row, &mut self.columns);
            }
        }
        self.ban(column);
    }

    /// Keeps a column out of the cover.
    pub(crate) fn ban(&mut self, column: u32) {
        self.columns.delete(column, &mut self.rows);
    }

    /// Reduces until nothing changes or `run` is over. Fails with a row that has too few columns.
    pub(crate) fn reduce(&mut self, run: &Run) -> Result<(), u32> {
        self.purge();
        while !(self.rows.changed.items.is_empty() && self.columns.changed.items.is_empty()) {
            for batch in self.rows.changed.take().chunks(BATCH) {
                self.force(batch)?;
                if !run.is_over() {
                    self.drop_dominated_rows(batch);
                }
            }
            self.drop_dominated_columns(run);
        }
        Ok(())
    }

    fn purge(&mut self) {
        self.rows.purge(&self.columns);
        self.columns.purge(&self.rows);
    }

    fn force(&mut self, rows: &[u32]) -> Result<(), u32> {
        for &row in rows {
            if !self.rows.is_live(row) {
                continue;
            }
            // Its list may still name columns that were taken a moment ago.
            let open = self.rows.get(row).iter().filter(|&&column| self.columns.is_live(column));
            let need = self.needs[row as usize] as usize;
            match open.clone().take(need + 1).count().cmp(&need) {
                Ordering::Less => return Err(row),
                Ordering::Equal => {
                    for column in open.copied().collect::<Vec<_>>() {
                        self.forced.push((column, row));
                        self.take(column);
                    }
                }
                Ordering::Greater => {}
            }
        }
        self.purge();
        Ok(())
    }

    fn drop_dominated_rows(&mut self, batch: &[u32]) {
        let (rows, columns) = (&self.rows, &self.columns);
        // Of equal rows the neediest stays, and then the first. A later one need look no further than to an earlier one.
        let dominated = |&row: &u32| {
            let mut found = Vec::new();
            for other in
                rows.is_live(row).then(|| rows.supersets(row, columns)).into_iter().flatten()
            {
                let needs = self.needs[other as usize].cmp(&self.needs[row as usize]);
                let is_twin = rows.get(other).len() == rows.get(row).len();
                if is_twin && needs.then(row.cmp(&other)).is_gt() {
                    return vec![(row, other)];
                }
                found.extend(needs.is_le().then_some((other, row)));
            }
            found
        };
        let dominated: Vec<_> =
            batch.par_iter().with_min_len(PARALLEL_FROM).flat_map_iter(dominated).collect();
        for (row, dominator) in dominated {
            self.row_dominators.iter_mut().for_each(|all| all[row as usize] = dominator);
            self.rows.delete(row, &mut self.columns);
        }
        self.purge();
    }

    /// One pass over the columns that changed.
    pub(crate) fn drop_dominated_columns(&mut self, run: &Run) {
        // A log's classes cannot say that a column is taken once at most.
        let (is_multicover, is_logged) =
            (self.table.is_multicover(), self.row_dominators.is_some());
        for batch in self.columns.changed.take().chunks(BATCH).take_while(|_| !run.is_over()) {
            let (rows, columns) = (&self.rows, &self.columns);
            // A strict order, so that no two columns are dropped for each other.
            let rank = |column: u32| {
                (self.table.cost(column), usize::MAX - columns.get(column).len(), column)
            };
            let dominated = |&column: &u32| {
                if !columns.is_live(column) {
                    return None;
                }
                if columns.get(column).is_empty() {
                    return Some(vec![(column, ABSENT)]);
                }
                if is_multicover
                    && (is_logged
                        || columns.get(column).iter().any(|&row| self.needs[row as usize] > 1))
                {
                    return None;
                }
                let mut found = Vec::new();
                for other in columns.supersets(column, rows) {
                    if rank(other) < rank(column) {
                        return Some(vec![(column, other)]);
                    }
                    found.extend(
                        (columns.get(other).len() == columns.get(column).len())
                            .then_some((other, column)),
                    );
                }
                Some(found)
            };
            let dominated: Vec<_> = batch
                .par_iter()
                .with_min_len(PARALLEL_FROM)
                .filter_map(dominated)
                .flatten_iter()
                .collect();
            for (column, dominator) in dominated {
                self.dominators[column as usize] = dominator;
                self.ban(column);
            }
            self.purge();
        }
    }
}
