//! A primal-dual hybrid gradient method with diagonal steps, Halpern's anchor and restarts.
//!
//! An iteration is two sparse products. Each entry of a product is summed in a fixed order, so the
//! result does not depend on the threads.
#![allow(missing_docs, missing_debug_implementations, reason = "only `raw` shows these")]

use rayon::prelude::*;

use super::{
    products::{CHUNK, PARALLEL_FROM, sum},
    program::{Iterate, Program},
};
use crate::{Effort, Table};

/// Iterations between two tests for a restart.
const RESTART_TEST_EVERY: usize = 16;
/// An iteration of so much work is followed by a look at the clock.
const LONG_ITERATION: u64 = 1_000_000;
/// Restart when the residual has shrunk to this share, as PDLP does.
const RESTART_AT: f64 = 0.2;
/// Restart at the latest when the anchor is this share of all iterations old, as PDLP does.
const OLDEST_ANCHOR: f64 = 0.36;

/// The two products of a table, which need not be stored.
pub trait Coupling {
    /// The work of both, in entries.
    fn entries(&self) -> usize;

    /// For each column, the sum of `y` over its rows.
    fn loads(&mut self, y: &[f32]) -> impl Fn(usize) -> f32 + Sync;

    /// For each row, the sum of `x` over its columns.
    fn coverage(&mut self, x: &[f32]) -> impl Fn(usize) -> f32 + Sync;
}

impl Coupling for &Table {
    fn entries(&self) -> usize {
        Table::entries(self)
    }

    fn loads(&mut self, y: &[f32]) -> impl Fn(usize) -> f32 + Sync {
        let lists = self.by_column();
        move |column| sum(lists.get(column), y)
    }

    fn coverage(&mut self, x: &[f32]) -> impl Fn(usize) -> f32 + Sync {
        let lists = self.by_row();
        move |row| sum(lists.get(row), x)
    }
}

/// What is fixed about a variable.
#[derive(Clone, Copy)]
pub struct Terms {
    /// The cost of a column, or the need of a row.
    pub offset: f32,
    /// One over the length of its list.
    pub step: f32,
    pub cap: f32,
}

/// The primal or the dual variables. The gradient of each is its `offset` minus a sum of the others.
struct Variables {
    states: Vec<State>,
    is_parallel: bool,
    /// The point before the latest step, mirrored in that step's result.
    mirrored: Vec<f32>,
    /// The current point, which lies between the anchor and the mirrored one.
    current: Vec<f32>,
}

#[derive(Clone, Copy)]
struct State {
    terms: Terms,
    anchor: f32,
    /// The result of the latest step, and the change that it made.
    stepped: f32,
    change: f32,
}

impl Variables {
    fn new(start: &[f32], terms: impl Fn(usize) -> Terms, entries: usize) -> Self {
        let state = |(index, &value): (usize, &f32)| State {
            terms: terms(index),
            anchor: value,
            stepped: value,
            change: 0.0,
        };
        Self {
            states: start.iter().enumerate().map(state).collect(),
            is_parallel: entries >= PARALLEL_FROM,
            mirrored: start.to_vec(),
            current: start.to_vec(),
        }
    }

    /// Steps by `scale` times the gradient, mirrors, and pulls toward the anchor by `pull`.
    fn step(&mut self, sum: impl Fn(usize) -> f32 + Sync, scale: f32, pull: f32) {
        let update =
            |first: usize, states: &mut [State], mirrored: &mut [f32], current: &mut [f32]| {
                for (index, ((state, mirrored), current)) in
                    (first..).zip(states.iter_mut().zip(mirrored).zip(current))
                {
                    let Terms { offset, step, cap } = state.terms;
                    state.stepped =
                        (*current + scale * step * (offset - sum(index))).max(0.0).min(cap);
                    state.change = state.stepped - *current;
                    *mirrored = state.stepped + state.change;
                    *current = *mirrored + pull * (state.anchor - *mirrored);
                }
            };
        if !self.is_parallel {
            return update(0, &mut self.states, &mut self.mirrored, &mut self.current);
        }
        (
            self.states.par_chunks_mut(CHUNK),
            self.mirrored.par_chunks_mut(CHUNK),
            self.current.par_chunks_mut(CHUNK),
        )
            .into_par_iter()
            .enumerate()
            .for_each(|(chunk, (states, mirrored, current))| {
                update(chunk * CHUNK, states, mirrored, current)
            });
    }

    /// The squared length, in the norm of the diagonal steps.
    fn norm(&self, of: impl Fn(&State) -> f32) -> f64 {
        self.states
            .iter()
            .map(|state| f64::from(of(state)).powi(2) / f64::from(state.terms.step))
            .sum()
    }

    fn restart(&mut self) {
        for (state, current) in self.states.iter_mut().zip(&mut self.current) {
            (state.anchor, *current) = (state.stepped, state.stepped);
        }
    }
}

pub struct Stepper<C> {
    coupling: C,
    primal: Variables,
    dual: Variables,
    since_restart: usize,
    first_residual: f64,
}

impl<'a> Stepper<&'a Table> {
    pub fn new(Program { table, is_boxed, caps }: Program<'a>, start: &Iterate) -> Self {
        let step = |list: &[u32]| 1.0 / list.len().max(1) as f32;
        let column = |column: usize| Terms {
            offset: table.costs()[column] as f32,
            step: step(table.column(column as u32)),
            cap: if is_boxed { 1.0 } else { f32::INFINITY },
        };
        let row = |row: usize| Terms {
            offset: table.needs()[row] as f32,
            step: step(table.row(row as u32)),
            cap: caps.map_or(f32::INFINITY, |caps| caps[row]),
        };
        Self::over(table, column, row, start)
    }
}

impl<C: Coupling> Stepper<C> {
    pub fn over(
        coupling: C,
        column: impl Fn(usize) -> Terms,
        row: impl Fn(usize) -> Terms,
        start: &Iterate,
    ) -> Self {
        Self {
            primal: Variables::new(&start.x, column, coupling.entries()),
            dual: Variables::new(&start.y, row, coupling.entries()),
            coupling,
            since_restart: 0,
            first_residual: 0.0,
        }
    }

    /// Continues for `iterations`, or until the run is over, and writes the result to `iterate`.
    pub fn run(&mut self, iterate: &mut Iterate, iterations: usize, effort: &mut Effort) {
        let work = (self.coupling.entries()
            + 6 * (self.primal.states.len() + self.dual.states.len())) as u64;
        for _ in 0..iterations {
            let pull = 1.0 / (self.since_restart + 2) as f32;
            self.primal.step(
                self.coupling.loads(&self.dual.current),
                -1.0 / iterate.primal_weight,
                pull,
            );
            self.dual.step(
                self.coupling.coverage(&self.primal.mirrored),
                iterate.primal_weight,
                pull,
            );
            self.since_restart += 1;
            iterate.age += 1;
            effort.spend(work);
            if self.since_restart == 1 {
                self.first_residual = self.residual(iterate.primal_weight);
            } else if self.since_restart.is_multiple_of(RESTART_TEST_EVERY) {
                self.consider_restart(iterate);
            }
            let looks =
                work >= LONG_ITERATION || self.since_restart.is_multiple_of(RESTART_TEST_EVERY);
            if looks && effort.run().is_over() {
                break;
            }
        }
        for (values, side) in [(&mut iterate.x, &self.primal), (&mut iterate.y, &self.dual)] {
            values.iter_mut().zip(&side.states).for_each(|(value, state)| *value = state.stepped);
        }
    }

    fn residual(&self, primal_weight: f32) -> f64 {
        let change = |state: &State| state.change;
        (self.primal.norm(change) * f64::from(primal_weight)
            + self.dual.norm(change) / f64::from(primal_weight))
        .sqrt()
    }

    fn consider_restart(&mut self, iterate: &mut Iterate) {
        let is_old = self.since_restart as f64 >= OLDEST_ANCHOR * iterate.age as f64;
        if !is_old && self.residual(iterate.primal_weight) > RESTART_AT * self.first_residual {
            return;
        }
        // Move the primal_weight halfway, on a log scale, to where both sides travel equally far.
        let travelled = |state: &State| state.stepped - state.anchor;
        let (primal, dual) = (self.primal.norm(travelled), self.dual.norm(travelled));
        if primal > 1e-9 && dual > 1e-9 {
            let ideal = (dual / primal).sqrt() as f32;
            iterate.primal_weight *= (ideal / iterate.primal_weight).clamp(0.25, 4.0).sqrt();
        }
        self.primal.restart();
        self.dual.restart();
        self.since_restart = 0;
    }
}
