//! What the rows and the columns of a node stand for in the model.

use std::{io, sync::Arc};

use rustc_hash::FxHashMap;

use super::{
    lines::{Id, Lines, Terms, sum},
    reason::{Change, Recipe, Source, Step, Weights},
};
use crate::{
    Table,
    lists::{ABSENT, pick},
};

/// A constraint, and what it needs.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Line {
    pub(super) id: Id,
    pub(super) need: u32,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Frame {
    /// For each row, that of the model, and what is left of it.
    pub(super) rows: Vec<(u32, Line)>,
    /// For each column, that of the model, and then those that it dominates.
    pub(super) classes: Vec<Vec<u32>>,
}

/// The maps that lead from the rows of an ancestor down to those of a node.
struct Descent<'a>(&'a [u32], Option<&'a Descent<'a>>);

impl Frame {
    pub(super) fn root(table: &Table) -> Self {
        let rows = (0..)
            .zip(table.needs())
            .map(|(row, &need)| (row, Line { id: Id::from(row) + 1, need }));
        Self {
            rows: rows.collect(),
            classes: (0..table.column_count() as u32).map(|own| vec![own]).collect(),
        }
    }

    pub(super) fn part(&self, [rows, columns]: &[Vec<u32>; 2]) -> Self {
        Self {
            rows: pick(&self.rows, rows),
            classes: columns.iter().map(|&own| self.classes[own as usize].clone()).collect(),
        }
    }

    /// The parts that are left once the forced columns, and perhaps one more, are taken.
    pub(super) fn parts(
        &self,
        lines: &mut Lines<'_>,
        change: &Change,
        taken: Option<u32>,
    ) -> io::Result<Vec<Self>> {
        let (mut merged, mut weakenings) = (self.clone(), FxHashMap::<_, (String, u32)>::default());
        for (column, &owner) in
            change.owners.iter().enumerate().filter(|own| own.0 != *own.1 as usize)
        {
            merged.classes[owner as usize].extend(&self.classes[column]);
        }
        for column in change
            .forced
            .iter()
            .map(|own| own.0)
            .chain(taken)
            .map(|own| self.classes[own as usize][0])
        {
            for &row in lines
                .table
                .column(column)
                .iter()
                .filter(|&&row| lines.table.needs()[row as usize] > 1)
            {
                let (steps, count) = weakenings.entry(row).or_default();
                (*steps, *count) = (format!("{steps} {} w", lines.name(column)), *count + 1);
            }
        }
        let mut parts: Vec<_> = change.parts.iter().map(|own| merged.part(own)).collect();
        for (row, line) in parts.iter_mut().flat_map(|own| &mut own.rows) {
            if let Some((steps, count)) = weakenings.get(row) {
                *line = Line {
                    id: lines.derive(format!(" {}{steps} s", line.id))?,
                    need: line.need - count,
                };
            }
        }
        Ok(parts)
    }

    /// The constraints that the weights lie on, each with its weight. Cuts are derived first.
    pub(super) fn weighed(&self, lines: &mut Lines<'_>, weights: &Weights) -> io::Result<Terms> {
        let (mut known, mut terms) = (FxHashMap::default(), Vec::new());
        for (source, weight) in &weights.terms {
            terms
                .extend(self.line(lines, source, None, &mut known)?.map(|line| (line.id, *weight)));
        }
        Ok(terms)
    }

    /// An inherited cut is made again from the rows of this node, since only on those do the classes keep their order.
    /// It comes out at least as strong. `None` if all of its rows are covered.
    fn line(
        &self,
        lines: &mut Lines<'_>,
        source: &Source,
        descent: Option<&Descent<'_>>,
        known: &mut FxHashMap<*const Recipe, Option<Line>>,
    ) -> io::Result<Option<Line>> {
        let recipe = match source {
            Source::Cut(recipe) => recipe,
            Source::Row(row) => {
                let mut maps = std::iter::successors(descent, |own| own.1);
                let row = maps.try_fold(*row, |row, map| {
                    Some(map.0[row as usize]).filter(|&own| own != ABSENT)
                });
                return Ok(row.map(|own| self.rows[own as usize].1));
            }
        };
        if let Some(&line) = known.get(&Arc::as_ptr(recipe)) {
            return Ok(line);
        }
        let derive = |lines: &mut Lines<'_>, steps: String, need: u32| {
            let lowering = if need > recipe.need {
                format!(" {} -", need - recipe.need)
            } else {
                String::new()
            };
            lines
                .derive(format!("{steps}{lowering} s"))
                .map(|id| Line { id, need: need.min(recipe.need) })
        };
        let line = match &recipe.step {
            Step::Inherited(cut, map) => match self.line(
                lines,
                &Source::Cut(Arc::clone(cut)),
                Some(&Descent(map, descent)),
                known,
            )? {
                Some(line) if line.need > recipe.need => {
                    Some(derive(lines, sum([(line.id, 1)]), line.need)?)
                }
                line => line,
            },
            Step::Halving(sources) => {
                let own: io::Result<Vec<_>> = sources
                    .iter()
                    .filter_map(|own| self.line(lines, own, descent, known).transpose())
                    .collect();
                let own = own?;
                let need = own.iter().map(|line| line.need).sum::<u32>().div_ceil(2);
                (need > 0)
                    .then(|| derive(lines, sum(own.iter().map(|line| (line.id, 1))) + " 2 d", need))
                    .transpose()?
            }
        };
        known.insert(Arc::as_ptr(recipe), line);
        Ok(line)
    }
}
