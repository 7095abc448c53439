//! From floating-point duals to whole weights that prove a bound.
#![allow(missing_docs, missing_debug_implementations, reason = "only `raw` shows these")]

use std::sync::Arc;

use super::{products::loads, program::Program};
use crate::{
    Table,
    log::reason::{Source, Weights},
};

/// A unit of cost is this much weight, unless costs are large.
const FINEST_SCALE: u64 = 1_000_000;
/// Weights below this share of the scale are dropped: they prove little, and join groups.
const NOISE: f64 = 1e-4;

/// Whole weights on the rows, such that each column's load is at most `scale` times its cost,
/// but for an excess.
#[derive(Clone, Debug)]
pub struct Dual {
    pub weights: Vec<u64>,
    /// What each column could still carry: its reduced cost, times `scale`.
    pub slacks: Vec<u64>,
    /// The sum of the weights, each times its row's need, less the excess.
    pub total: u64,
    /// By how much all columns together are overloaded.
    pub excess: u64,
    pub scale: u64,
}

impl Dual {
    /// The weight of a unit of cost. All costs together are below 2⁵⁰, so all capacities together
    /// stay below 2⁶⁰.
    pub fn scale_for(costs: impl Iterator<Item = u64>) -> u64 {
        (1000 * FINEST_SCALE / costs.max().unwrap_or(1).max(1)).clamp(256, FINEST_SCALE)
    }

    pub fn empty(table: &Table) -> Self {
        let scale = Self::scale_for(table.costs().iter().copied());
        let slacks = table.costs().iter().map(|cost| cost * scale).collect();
        Self { weights: vec![0; table.row_count()], slacks, total: 0, excess: 0, scale }
    }

    /// Scales each row by the fullest column that covers it, then fills the slack that is left.
    pub fn new(program: &Program<'_>, y: &[f32]) -> Self {
        let table = program.table;
        let empty = Self::empty(table);
        let scale = empty.scale as f64;
        let cap = |row: usize| {
            program.caps.map_or(u64::MAX, |caps| (f64::from(caps[row]) * scale).ceil() as u64)
        };
        if program.is_boxed {
            let weight = |(row, &y): (usize, &f32)| ((f64::from(y) * scale) as u64).min(cap(row));
            return empty.overloaded(table, y.iter().enumerate().map(weight).collect());
        }
        let noise = if program.caps.is_some() { 0.0 } else { NOISE * scale };

        let wishes: Vec<_> = y
            .iter()
            .map(|&y| Some(f64::from(y) * scale).filter(|&wish| wish > noise).unwrap_or(0.0))
            .collect();
        let room: Vec<_> = loads(table, &wishes)
            .iter()
            .zip(&empty.slacks)
            .map(|(load, &slack)| slack as f64 / load)
            .collect();
        let weight = |(row, columns): (usize, &[u32])| {
            if wishes[row] == 0.0 {
                return 0;
            }
            let factor = columns
                .iter()
                .map(|&column| room[column as usize])
                .fold(2.0, |least, own| if own < least { own } else { least });
            ((wishes[row] * factor * (1.0 - 1e-9)) as u64).min(cap(row))
        };
        let weights: Vec<_> = table.by_row().iter().enumerate().map(weight).collect();

        // From here on all is exact. If rounding did overload a column, nothing is claimed.
        let mut slacks = empty.slacks.clone();
        for (columns, &weight) in table.by_row().iter().zip(&weights).filter(|own| *own.1 > 0) {
            for &column in columns {
                let Some(left) = slacks[column as usize].checked_sub(weight) else { return empty };
                slacks[column as usize] = left;
            }
        }
        let mut dual = Self { weights, slacks, ..empty };
        for weighted_pass in [true, false] {
            for row in 0..table.row_count() {
                if table.needs()[row] == 1 && (dual.weights[row] > 0) == weighted_pass {
                    let least = if weighted_pass { 1 } else { (100.0 * noise) as u64 + 1 };
                    dual.raise(row, table.row(row as u32), least, cap(row));
                }
            }
        }
        let terms = dual
            .weights
            .iter()
            .zip(table.needs())
            .map(|(&weight, &need)| weight.saturating_mul(need.into()));
        dual.total = terms.fold(0, u64::saturating_add);
        dual
    }

    /// An empty dual with these weights. No column is taken twice, so none adds more than its excess.
    fn overloaded(self, table: &Table, weights: Vec<u64>) -> Self {
        let weight = |&row: &u32| u128::from(weights[row as usize]);
        let loads = loads(table, &Vec::from_iter(weights.iter().map(|&own| u128::from(own))));
        let columns =
            || loads.iter().zip(&self.slacks).map(|(&load, &room)| (load, u128::from(room)));
        let excess: u128 = columns().map(|(load, room)| load.saturating_sub(room)).sum();
        let needed: u128 =
            (0..).zip(table.needs()).map(|(row, &need)| weight(&row) * u128::from(need)).sum();
        if needed < excess || needed > 1 << 62 {
            return self;
        }
        let slacks = columns().map(|(load, room)| room.saturating_sub(load) as u64).collect();
        Self { weights, slacks, total: (needed - excess) as u64, excess: excess as u64, ..self }
    }

    /// Raises a row, whose columns are distinct, as far as they allow if that is at least `least`.
    fn raise(&mut self, row: usize, columns: &[u32], least: u64, cap: u64) {
        let room = columns.iter().try_fold(cap - self.weights[row], |room, &column| {
            Some(room.min(self.slacks[column as usize])).filter(|&room| room >= least)
        });
        if let Some(room) = room.filter(|_| !columns.is_empty()) {
            self.weights[row] += room;
            columns.iter().for_each(|&column| self.slacks[column as usize] -= room);
        }
    }

    /// Its weights as a log keeps them.
    pub(crate) fn noted(&self, source: impl Fn(u32) -> Source) -> Arc<Weights> {
        let terms = (0..)
            .zip(&self.weights)
            .filter(|own| *own.1 > 0)
            .map(|(row, &weight)| (source(row), weight));
        Arc::new(Weights { terms: terms.collect(), scale: self.scale })
    }

    pub fn value(&self) -> f64 {
        self.total as f64 / self.scale as f64
    }

    /// The least cost of a cover, given that it is a multiple of `step`.
    pub fn bound(&self, step: u64) -> u64 {
        self.total.div_ceil(self.scale * step) * step
    }

    /// The least cost of a cover that uses `column`.
    pub(crate) fn bound_with(&self, column: usize, step: u64) -> u64 {
        (self.total + self.slacks[column]).div_ceil(self.scale * step) * step
    }

    /// The share of each column's cost that the weights leave unused.
    pub(crate) fn slack_shares(&self, table: &Table) -> Vec<f32> {
        self.slacks
            .iter()
            .zip(table.costs())
            .map(|(&slack, &cost)| slack as f32 / (cost * self.scale).max(1) as f32)
            .collect()
    }
}
