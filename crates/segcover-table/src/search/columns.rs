//! The space in which choices are the columns of a table, and neighbours are those that share rows.
#![allow(missing_docs, reason = "only `raw` shows these")]

use rand::{RngExt, seq::SliceRandom};
use rand_pcg::Pcg64Mcg;

use super::{
    space::{Menu, Moves, Regions, Space},
    tuning::swap::{HANDICAP, REDUCED_COST_LIMITS},
    windows::Window,
};
use crate::{Table, covering::Covering, lists::ABSENT};

#[derive(Clone, Copy, Debug)]
pub struct Columns<'a> {
    pub table: &'a Table,
    /// For each column, as a share of its cost. Most windows leave out those where it is high.
    pub reduced_costs: Option<&'a [f32]>,
}

impl Space for Columns<'_> {
    type Square = u32;
}

impl Covering<u32> for Columns<'_> {
    fn row_count(&self) -> usize {
        self.table.row_count()
    }

    fn weight(&self, row: u32) -> u64 {
        self.table.weight(row)
    }

    fn need(&self, row: u32) -> u32 {
        self.table.need(row)
    }

    fn cost(&self, column: u32) -> u64 {
        self.table.cost(column)
    }

    fn rows(&self, column: u32) -> impl Iterator<Item = u32> {
        self.table.rows(column)
    }
}

impl Moves<u32> for Columns<'_> {
    /// Regions grow from random chosen columns, all at one pace, through rows and their columns.
    fn regions(&self, chosen: &[u32], size: usize, rng: &mut Pcg64Mcg) -> Regions<'_, u32> {
        let (table, count) = (self.table, chosen.len().div_ceil(size));
        if count <= 1 {
            return (vec![chosen.to_vec()], Box::new(|_| 0));
        }
        let mut seeds = chosen.to_vec();
        seeds.shuffle(rng);
        let mut of_column = vec![ABSENT; table.column_count()];
        let mut of_row = vec![ABSENT; table.row_count()];
        let (mut queue, mut next) = (Vec::new(), 0);
        // A later seed starts only where no region came, and joins one.
        for (number, &seed) in seeds.iter().enumerate() {
            if of_column[seed as usize] == ABSENT {
                of_column[seed as usize] = (number % count) as u32;
                queue.push(seed);
            }
            while let Some(&column) = queue.get(next).filter(|_| number + 1 >= count) {
                next += 1;
                let region = of_column[column as usize];
                let claim = |owner: &mut u32| {
                    *owner == ABSENT && std::mem::replace(owner, region) == ABSENT
                };
                for &row in
                    table.column(column).iter().filter(|&&row| claim(&mut of_row[row as usize]))
                {
                    queue.extend(
                        table
                            .row(row)
                            .iter()
                            .filter(|&&other| claim(&mut of_column[other as usize])),
                    );
                }
            }
        }
        let mut groups = vec![Vec::new(); count];
        chosen.iter().for_each(|&column| groups[of_column[column as usize] as usize].push(column));
        (groups, Box::new(move |row| of_row[row as usize] as usize % count))
    }

    fn menu(&self, window: &Window<u32>, rng: &mut Pcg64Mcg) -> Menu<u32> {
        let mut own = window.chosen.clone();
        own.sort_unstable();
        let limit =
            REDUCED_COST_LIMITS[rng.random_range(0..REDUCED_COST_LIMITS.len() as u32) as usize];
        let share = |column: u32| self.reduced_costs.map_or(0.0, |shares| shares[column as usize]);
        let is_free = |column: u32| window.taken.binary_search(&column).is_err();
        let part = self.table.around(window.rows.clone(), |column| {
            share(column) <= limit && is_free(column) || own.binary_search(&column).is_ok()
        });
        let current = own.iter().filter_map(|column| part.columns.binary_search(column).ok());
        let scanned: usize = window.rows.iter().map(|&row| self.table.row(row).len()).sum();
        Menu {
            current: current.map(|column| column as u32).collect(),
            handicaps: part.columns.iter().map(|&column| HANDICAP * share(column)).collect(),
            choices: part.columns,
            work: 8 * scanned as u64 + 2000,
            table: part.table.needing(window.needs.clone()),
        }
    }
}
