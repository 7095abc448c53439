//! The reasoning of a run, kept so that it can be written as a VeriPB proof.
//!
//! The provers only note their [reasons](reason). Those that the final bound rests on are written after the run.
//!
//! No step says that a dominated column may be left out. The column joins the *class* of its dominator instead, and
//! whatever is derived for the one holds for all of its class, since sums and divisions of rows keep the order of their
//! coefficients. So each line follows from the model, and none needs a witness.

#![allow(missing_docs, reason = "only `raw` shows these")]

mod cover;
mod frame;
mod lines;
mod model;
mod quota;
pub(crate) mod reason;

use std::{io, sync::Arc};

pub use model::Names;

use crate::{
    Part, Quota, Table,
    kernel::Kernel,
    lists::{pick, positions_in},
};
use lines::Lines;
use reason::{Case, Change, Proved, Reason};

/// A bound on a table, with its reasons.
#[derive(Clone, Debug)]
pub struct Log {
    /// The rows that the reasons need, and the columns that matter for them.
    table: Arc<Table>,
    /// The numbers that those have in the table that was solved.
    rows: Vec<u32>,
    columns: Vec<u32>,
    bound: u64,
    root: Root,
    /// Pairs of columns of which a cover has one at most.
    rivals: Vec<[u32; 2]>,
}

#[derive(Clone, Debug)]
enum Root {
    Cover(Case),
    Quota(Quota, Vec<Leaf>),
}

/// Why no cover that does without some columns beats the bound.
#[derive(Clone, Debug)]
struct Leaf {
    banned: Vec<u32>,
    /// The rows and the columns that the reason is about.
    part: [Vec<u32>; 2],
    reason: Option<Arc<Reason>>,
}

fn all(count: usize) -> Vec<u32> {
    (0..count as u32).collect()
}

impl Log {
    /// That of a model with no rows.
    pub fn empty(quota: Option<Quota>) -> Self {
        let root =
            quota.map_or(Root::Cover(Case::default()), |quota| Root::Quota(quota, Vec::new()));
        Self {
            table: Arc::default(),
            rows: Vec::new(),
            columns: Vec::new(),
            bound: 0,
            root,
            rivals: Vec::new(),
        }
    }

    /// What a model keeps of `table`: the kernel, and the rows that force columns. On those rows, every other column
    /// lies within one of these.
    pub(crate) fn model(table: &Table, kernel: &Kernel) -> Part {
        let (mut columns, mut rows): (Vec<_>, Vec<_>) = kernel.forced().iter().copied().unzip();
        for part in kernel.parts() {
            rows.extend(part.rows());
            columns.extend(part.columns());
        }
        for list in [&mut rows, &mut columns] {
            list.sort_unstable();
            list.dedup();
        }
        let mut model = table.restricted(rows, columns);
        model.table = model.table.needing(pick(table.needs(), &model.rows));
        model
    }

    /// `parts` has what is proved of each part of the kernel.
    pub(crate) fn new(
        model: &Part,
        kernel: &Kernel,
        quota: Option<Quota>,
        bound: u64,
        parts: Vec<Proved>,
    ) -> Self {
        let (rows, columns) = (model.rows.clone(), model.columns.clone());
        let own = |part: &Part| {
            [positions_in(&rows, part.rows()), positions_in(&columns, part.columns())]
        };
        let root = match quota {
            Some(quota) => {
                let leaf = |(part, proved): (&Part, Proved)| Leaf {
                    banned: Vec::new(),
                    part: own(part),
                    reason: proved.reason,
                };
                Root::Quota(quota, kernel.parts().iter().zip(parts).map(leaf).collect())
            }
            None => {
                let forced = kernel.forced().iter().map(|own| {
                    (positions_in(&columns, &[own.0])[0], positions_in(&rows, &[own.1])[0])
                });
                let change = Change {
                    owners: all(columns.len()),
                    forced: forced.collect(),
                    parts: kernel.parts().iter().map(own).collect(),
                    short_row: None,
                };
                Root::Cover(Case { change: Arc::new(change), parts })
            }
        };
        Self {
            table: Arc::new(model.table.clone()),
            rows,
            columns,
            bound,
            root,
            rivals: Vec::new(),
        }
    }

    /// Joins the logs of a tree that branched on which of two rival columns to ban. Each leaf has its bans in the order
    /// of its branches, and no log if its target is out of reach. Rows of `table` need several columns, so no log has
    /// left out a dominated one.
    pub fn of_branches(
        table: &Table,
        quota: Quota,
        rivals: Vec<[u32; 2]>,
        leaves: Vec<(Vec<u32>, Option<Self>)>,
    ) -> Self {
        let bounds = leaves.iter().filter_map(|own| Some(own.1.as_ref()?.bound));
        let bound = match quota {
            Quota::Budget(_) => bounds.max(),
            Quota::Target(_) => bounds.min(),
        };
        let leaf = |(banned, log): (Vec<u32>, Option<Self>)| match log {
            Some(Self { rows, columns, root: Root::Quota(_, mut own), .. }) => {
                Leaf { banned, part: [rows, columns], reason: own.pop().and_then(|own| own.reason) }
            }
            _ => Leaf { banned, part: Default::default(), reason: None },
        };
        let (bound, root) =
            (bound.unwrap_or(0), Root::Quota(quota, leaves.into_iter().map(leaf).collect()));
        Self {
            table: Arc::new(table.clone()),
            rows: all(table.row_count()),
            columns: all(table.column_count()),
            bound,
            root,
            rivals,
        }
    }

    /// The same, with the numbers of a table from which the solved one was made.
    #[must_use]
    pub fn renumbered(self, rows: &[u32], columns: &[u32]) -> Self {
        Self { rows: pick(rows, &self.rows), columns: pick(columns, &self.columns), ..self }
    }

    pub fn rows(&self) -> &[u32] {
        &self.rows
    }

    pub fn columns(&self) -> &[u32] {
        &self.columns
    }

    pub fn bound(&self) -> u64 {
        self.bound
    }

    /// Writes the proof that no solution of [the model](Self::write_model) beats the bound.
    pub fn write_steps(&self, names: &Names, out: &mut dyn io::Write) -> io::Result<()> {
        let constraints =
            self.rows.len() + usize::from(matches!(self.root, Root::Quota(..))) + self.rivals.len();
        let mut lines = Lines::new(&self.table, names, constraints, out)?;
        let (bound, id) = match &self.root {
            Root::Cover(case) => (self.bound.into(), cover::prove(&mut lines, case, self.bound)?),
            Root::Quota(quota, leaves) => quota::prove(&mut lines, *quota, leaves, self.bound)?,
        };
        lines.conclude(bound, id)
    }
}
