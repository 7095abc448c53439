//! The LP of one connected table, with the cuts that have been added to it.

use std::sync::Arc;

use rand_pcg::Pcg64Mcg;

use super::{
    cuts::{Cut, separate},
    dual::Dual,
    products::coverage,
    program::{Accuracy, Iterate, Program},
};
use crate::{
    Effort, Table,
    kernel::Kernel,
    lists::{ABSENT, Lists, pick},
    log::reason::{Recipe, Source, Step, Weights},
};

/// A cut with no weight is dropped once it has this much surplus.
const IDLE_SURPLUS: f32 = 0.02;

#[derive(Clone, Debug)]
pub(crate) struct Relaxation {
    /// The rows of the plain table, followed by the cuts.
    table: Table,
    plain_rows: usize,
    is_boxed: bool,
    iterate: Iterate,
    /// How each cut was made, if the run is logged.
    recipes: Option<Vec<Arc<Recipe>>>,
}

impl Relaxation {
    pub(crate) fn new(table: &Table) -> Self {
        Self::with_cuts(table, Iterate::zero(table), Vec::new())
    }

    /// `iterate` is for the plain rows. Each cut comes with its weight.
    pub(crate) fn with_cuts(plain: &Table, mut iterate: Iterate, cuts: Vec<(Cut, f32)>) -> Self {
        let (mut by_row, mut needs) = (plain.by_row().clone(), plain.needs().to_vec());
        for (cut, weight) in cuts {
            by_row.push(cut.columns);
            needs.push(cut.need);
            iterate.y.push(weight);
        }
        Self {
            table: Table::from_rows(by_row, plain.costs().to_vec()).needing(needs),
            plain_rows: plain.row_count(),
            is_boxed: plain.is_multicover(),
            iterate,
            recipes: None,
        }
    }

    pub(crate) fn logged(self, is_logged: bool) -> Self {
        Self { recipes: is_logged.then(Vec::new), ..self }
    }

    pub(crate) fn is_logged(&self) -> bool {
        self.recipes.is_some()
    }

    fn source(&self, row: u32) -> Source {
        let cut = (row as usize).checked_sub(self.plain_rows).zip(self.recipes.as_ref());
        cut.map_or(Source::Row(row), |(at, recipes)| Source::Cut(Arc::clone(&recipes[at])))
    }

    /// For a log, a dual of the rows and the cuts as they are now.
    pub(crate) fn weights(&self, dual: &Dual) -> Option<Arc<Weights>> {
        self.is_logged().then(|| dual.noted(|row| self.source(row)))
    }

    pub(crate) fn solve(&mut self, accuracy: Accuracy, effort: &mut Effort) -> (Dual, bool) {
        Program { table: &self.table, is_boxed: self.is_boxed, caps: None }.solve(
            &mut self.iterate,
            accuracy,
            effort,
        )
    }

    pub(crate) fn values(&self) -> &[f32] {
        &self.iterate.x
    }

    /// Drops idle cuts and adds violated ones. Returns whether there were any to add.
    pub(crate) fn add_cuts(&mut self, rng: &mut Pcg64Mcg, effort: &mut Effort) -> bool {
        let cuts = separate(&self.table, &self.iterate.x, rng, effort);
        if cuts.is_empty() {
            return false;
        }
        let covered = coverage(&self.table, &self.iterate.x);
        let is_kept = |row: usize| {
            row < self.plain_rows
                || self.iterate.y[row] > 0.0
                || covered[row] < self.table.needs()[row] as f32 + IDLE_SURPLUS
        };
        let kept: Vec<_> =
            (0..self.table.needs().len() as u32).filter(|&row| is_kept(row as usize)).collect();
        let mut by_row: Lists =
            kept.iter().map(|&row| self.table.row(row).iter().copied()).collect();
        let mut needs = pick(self.table.needs(), &kept);
        self.iterate.y = pick(&self.iterate.y, &kept);
        self.recipes = self.recipes.as_ref().map(|recipes| {
            let old = kept[self.plain_rows..]
                .iter()
                .map(|&row| Arc::clone(&recipes[row as usize - self.plain_rows]));
            let new = |cut: &Cut| Recipe {
                need: cut.need,
                step: Step::Halving(cut.rows.iter().map(|&row| self.source(row)).collect()),
            };
            old.chain(cuts.iter().map(new).map(Arc::new)).collect()
        });
        for cut in cuts {
            by_row.push(cut.columns);
            needs.push(cut.need);
            self.iterate.y.push(0.0);
        }
        self.table = Table::from_rows(by_row, self.table.costs().to_vec()).needing(needs);
        effort.spend(4 * self.table.entries() as u64);
        true
    }

    /// The relaxation of each part of `kernel`, a reduction of this one in which `taken` are in the
    /// cover. Each inherits its share of the iterate, and the cuts that lie within it.
    pub(crate) fn inherit(&self, kernel: &Kernel, taken: &[u32]) -> Vec<Self> {
        let mut homes = vec![(ABSENT, ABSENT); self.table.column_count()];
        for part in kernel.parts() {
            part.columns()
                .iter()
                .for_each(|&column| homes[column as usize] = kernel.stand_ins()[column as usize]);
        }
        let mut needs = self.table.needs().to_vec();
        for &row in taken.iter().flat_map(|&column| self.table.column(column)) {
            needs[row as usize] = needs[row as usize].saturating_sub(1);
        }

        let mut cuts = vec![Vec::new(); kernel.parts().len()];
        for row in (self.plain_rows..needs.len())
            .filter(|&row| needs[row] > 0 && self.iterate.y[row] > 0.0)
        {
            let terms = self
                .table
                .row(row as u32)
                .chunk_by(u32::eq)
                .map(|copies| (homes[copies[0] as usize], copies.len() as u32));
            let terms: Vec<_> = terms.filter(|&((part, _), _)| part != ABSENT).collect();
            if let Some(&((home, _), _)) = terms.first()
                && terms.iter().all(|&((part, _), _)| part == home)
            {
                let cut = Cut::new(
                    terms.into_iter().map(|((_, column), coefficient)| (column, coefficient)),
                    needs[row],
                    vec![row as u32],
                );
                cuts[home as usize].push((cut, self.iterate.y[row]));
            }
        }

        let mut values: Vec<_> =
            kernel.parts().iter().map(|part| vec![0.0; part.columns().len()]).collect();
        for (&(part, column), &x) in
            kernel.stand_ins().iter().zip(&self.iterate.x).filter(|((part, _), _)| *part != ABSENT)
        {
            values[part as usize][column as usize] += x;
        }
        let inherit = |((part, cuts), x): ((&crate::Part, Vec<(Cut, f32)>), _)| {
            let iterate = Iterate { x, y: pick(&self.iterate.y, part.rows()), ..self.iterate };
            let recipes = self.recipes.as_ref().map(|recipes| {
                let step = |cut: &Cut| {
                    Step::Inherited(
                        Arc::clone(&recipes[cut.rows[0] as usize - self.plain_rows]),
                        Arc::clone(&kernel.heirs),
                    )
                };
                cuts.iter()
                    .map(|own| Arc::new(Recipe { need: own.0.need, step: step(&own.0) }))
                    .collect()
            });
            Self { recipes, ..Self::with_cuts(part.table(), iterate, cuts) }
        };
        kernel.parts().iter().zip(cuts).zip(values).map(inherit).collect()
    }
}
