//! The linear program of a table.
//!
//! Minimise c·x over x ≥ 0 with Ax ≥ b. The dual packs weights y ≥ 0 on the rows so that no
//! column's *load* passes its cost. A row with a cap may go uncovered at that price, which bounds
//! its weight. Where rows need several columns x is also at most 1, and a load may pass its cost
//! at the price of that *excess*.
#![allow(missing_docs, missing_debug_implementations, reason = "only `raw` shows these")]

use crate::Table;

#[derive(Clone, Copy)]
pub struct Program<'a> {
    pub table: &'a Table,
    /// Whether x is at most 1. Otherwise only cuts have needs above 1.
    pub is_boxed: bool,
    pub caps: Option<&'a [f32]>,
}

impl<'a> Program<'a> {
    /// The program of a table that has no cuts.
    pub fn of(table: &'a Table) -> Self {
        Self { table, is_boxed: table.is_multicover(), caps: None }
    }
}

/// When to stop solving.
#[derive(Clone, Copy)]
pub struct Accuracy {
    /// The estimated distance from the optimum, in cost.
    pub gap: f64,
    /// A bound above this settles the question.
    pub enough: f64,
    pub iterations: usize,
}

#[derive(Clone, Debug)]
pub struct Iterate {
    pub x: Vec<f32>,
    pub y: Vec<f32>,
    /// The dual step grows with this, and the primal step shrinks.
    pub primal_weight: f32,
    /// The iterations that led here.
    pub age: usize,
}

impl Iterate {
    pub fn zero(table: &Table) -> Self {
        let (x, y) = (vec![0.0; table.column_count()], vec![0.0; table.row_count()]);
        Self { x, y, primal_weight: table.mean_cost() as f32, age: 0 }
    }
}
