use std::sync::Arc;

use segcover_core::Run;

use crate::{
    Part, Table,
    lists::{ABSENT, pick},
    reduce::Reducer,
};

/// What is left of a table after its reductions: forced columns, and independent parts.
///
/// The forced columns and an optimal cover of each part make an optimal cover.
#[derive(Clone, Debug)]
pub struct Kernel {
    forced: Vec<(u32, u32)>,
    parts: Vec<Part>,
    /// For each column of the parent, the part and the column there that stands in for it.
    stand_ins: Vec<(u32, u32)>,
    /// If the run is logged: for each column, that at the end of its chain of dominators.
    pub(crate) owners: Option<Vec<u32>>,
    /// And for each row, the one that stands in for it, by its number in its part.
    pub(crate) heirs: Arc<[u32]>,
}

impl Kernel {
    /// Reduces `table` to a fixed point, or as far as `run` allows, and splits it.
    ///
    /// # Errors
    /// With a row that has fewer columns than it needs.
    pub fn new(table: &Table, run: &Run) -> Result<Self, u32> {
        Reducer::new(table, false).into_kernel(run)
    }

    /// One part, without the dominated columns and the rows that cannot be covered. A budget or a
    /// target allows no other reduction.
    pub(crate) fn under_quota(table: &Table, is_logged: bool, run: &Run) -> Self {
        let (mut reducer, rows) =
            (Reducer::new(table, false).logged(is_logged), table.coverable_rows().collect());
        reducer.drop_dominated_columns(run);
        let columns = reducer.live_columns();
        let mut stand_ins = vec![(ABSENT, ABSENT); table.column_count()];
        columns.iter().zip(0..).for_each(|(&column, own)| stand_ins[column as usize] = (0, own));
        let owners = reducer.owners();
        follow_dominators(&mut reducer.dominators, &mut stand_ins);
        Self {
            forced: Vec::new(),
            parts: vec![table.restricted(rows, columns)],
            stand_ins,
            owners,
            heirs: Arc::default(),
        }
    }

    /// Each forced column, with the row that pays for it in a certificate.
    pub fn forced(&self) -> &[(u32, u32)] {
        &self.forced
    }

    /// The connected parts.
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// The connected parts, by value.
    pub fn into_parts(self) -> Vec<Part> {
        self.parts
    }

    /// For each column of the whole table, the part and the column there that can stand in for
    /// it; both are `u32::MAX` if none is needed.
    pub fn stand_ins(&self) -> &[(u32, u32)] {
        &self.stand_ins
    }

    /// Turns a cover of the whole table into one for each part, at no greater total cost.
    pub fn split(&self, cover: &[u32]) -> Vec<Vec<u32>> {
        let covers = self.parts.iter().zip(self.standing_in_for(cover));
        covers.map(|(part, cover)| part.table.complete(cover)).collect()
    }

    /// For each part, the columns that stand in for some of `cover`.
    pub(crate) fn standing_in_for(&self, cover: &[u32]) -> Vec<Vec<u32>> {
        let mut covers = vec![Vec::new(); self.parts.len()];
        for (part, column) in
            pick(&self.stand_ins, cover).into_iter().filter(|&(part, _)| part != ABSENT)
        {
            covers[part as usize].push(column);
        }
        for cover in &mut covers {
            cover.sort_unstable();
            cover.dedup();
        }
        covers
    }
}

impl Table {
    /// All rows, and the columns that no other dominates: the one reduction that partial covers allow.
    pub fn without_dominated_columns(&self, run: &Run) -> Part {
        let mut reducer = Reducer::new(self, false);
        reducer.drop_dominated_columns(run);
        self.restricted((0..self.row_count() as u32).collect(), reducer.live_columns())
    }
}

impl Reducer<'_> {
    fn live_columns(&self) -> Vec<u32> {
        (0..self.table.column_count() as u32)
            .filter(|&column| self.columns.is_live(column))
            .collect()
    }

    fn owners(&self) -> Option<Vec<u32>> {
        let mut owners: Vec<_> =
            self.row_dominators.as_ref().map(|_| (0..self.dominators.len() as u32).collect())?;
        follow_dominators(&mut self.dominators.clone(), &mut owners);
        Some(owners)
    }

    fn heirs(&mut self, parts: &[Part]) -> Arc<[u32]> {
        let Some(dominators) = &mut self.row_dominators else { return Arc::default() };
        let mut heirs = vec![ABSENT; dominators.len()];
        parts
            .iter()
            .flat_map(|own| own.rows.iter().zip(0..))
            .for_each(|(&row, own)| heirs[row as usize] = own);
        follow_dominators(dominators, &mut heirs);
        heirs.into()
    }

    /// Fails with a row that has too few columns left.
    pub(crate) fn into_kernel(self, run: &Run) -> Result<Kernel, u32> {
        let (table, mut reducer) = (self.table, self);
        reducer.reduce(run)?;
        let mut stand_ins = vec![(ABSENT, ABSENT); table.column_count()];
        let mut reached = vec![false; table.row_count()];
        let mut parts = Vec::new();
        for seed in (0..table.row_count() as u32).filter(|&row| reducer.rows.is_live(row)) {
            if std::mem::replace(&mut reached[seed as usize], true) {
                continue;
            }
            let (mut rows, mut columns, mut visited) = (vec![seed], Vec::new(), 0);
            while let Some(&row) = rows.get(visited) {
                visited += 1;
                for &column in reducer.rows.get(row) {
                    if std::mem::replace(&mut stand_ins[column as usize].0, parts.len() as u32)
                        == ABSENT
                    {
                        columns.push(column);
                        let neighbours = reducer.columns.get(column).iter();
                        rows.extend(
                            neighbours.filter(|&&row| {
                                !std::mem::replace(&mut reached[row as usize], true)
                            }),
                        );
                    }
                }
            }
            rows.sort_unstable();
            columns.sort_unstable();
            columns
                .iter()
                .zip(0..)
                .for_each(|(&column, number)| stand_ins[column as usize].1 = number);
            let by_row = rows.iter().map(|&row| {
                reducer.rows.get(row).iter().map(|&column| stand_ins[column as usize].1)
            });
            let (by_row, needs) = (by_row.collect(), pick(&reducer.needs, &rows));
            let part = table.part(by_row, rows, columns);
            parts.push(Part { table: part.table.needing(needs), ..part });
        }
        let (owners, heirs) = (reducer.owners(), reducer.heirs(&parts));
        follow_dominators(&mut reducer.dominators, &mut stand_ins);
        Ok(Kernel { forced: reducer.forced, parts, stand_ins, owners, heirs })
    }
}

/// Gives each dominated column the stand-in of the column at the end of its chain of dominators.
fn follow_dominators<T: Copy>(dominators: &mut [u32], stand_ins: &mut [T]) {
    let mut chain = Vec::new();
    for mut column in 0..dominators.len() {
        while dominators[column] != ABSENT {
            chain.push(column);
            column = std::mem::replace(&mut dominators[column], ABSENT) as usize;
        }
        chain.drain(..).for_each(|link| stand_ins[link] = stand_ins[column]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{brute_force, random_multicovers, random_tables};

    #[test]
    fn reductions_keep_the_optimum() {
        for table in random_tables(400).chain(random_multicovers(400)) {
            let kernel = Kernel::new(&table, &Run::new()).unwrap();
            let forced: u64 = kernel.forced().iter().map(|&(column, _)| table.cost(column)).sum();
            let parts: u64 = kernel.parts().iter().map(|part| brute_force(part.table())).sum();
            assert_eq!(forced + parts, brute_force(&table));
        }
    }

    #[test]
    fn column_dominance_alone_keeps_the_optimum() {
        for table in random_tables(200).chain(random_multicovers(200)) {
            let rest = table.without_dominated_columns(&Run::new());
            assert_eq!(brute_force(rest.table()), brute_force(&table));
        }
    }

    #[test]
    fn no_rule_applies_to_a_kernel() {
        let is_within = |a: &[u32], b: &[u32]| a.iter().all(|item| b.contains(item));
        for table in random_tables(400) {
            for Part { table, .. } in Kernel::new(&table, &Run::new()).unwrap().parts() {
                let pairs = |count: usize| {
                    (0..count as u32)
                        .flat_map(move |a| (0..count as u32).map(move |b| (a, b)))
                        .filter(|(a, b)| a != b)
                };
                assert!(table.by_row().iter().all(|row| row.len() > 1));
                assert!(
                    !pairs(table.row_count()).any(|(a, b)| is_within(table.row(a), table.row(b)))
                );
                let dominated = |(a, b)| {
                    table.cost(b) <= table.cost(a) && is_within(table.column(a), table.column(b))
                };
                assert!(!pairs(table.column_count()).any(dominated));
            }
        }
    }
}
