//! A primal-dual hybrid gradient method with diagonal steps, Halpern's anchor and restarts.
//!
//! An iteration is two sparse products. Each entry of a product is summed in a fixed order, so the
//! result does not depend on the threads.
#![allow(missing_docs, missing_debug_implementations, reason = "only `raw` shows these")]

use std::array::from_fn;

use rayon::prelude::*;

use super::{
    lanes::{Blocks, LANES, Vector},
    program::{Iterate, Program},
};
use crate::{Effort, wide::widely};

/// With less work than this, a step is over before a second thread has woken.
const PARALLEL_FROM: usize = 150_000;
/// Blocks of variables in one task of a parallel step.
const CHUNK: usize = 128;
/// So many values are read in a unit of work.
const READS_PER_WORK: usize = 2;
/// A smaller value is 0, so that none is ever subnormal, which is slow.
const NEGLIGIBLE: f32 = 1e-20;
/// Iterations between two tests for a restart.
const RESTART_TEST_EVERY: usize = 16;
/// An iteration of so much work is followed by a look at the clock.
const LONG_ITERATION: u64 = 1_000_000;
/// Restart when the residual has shrunk to this share, as PDLP does.
const RESTART_AT: f64 = 0.2;
/// Restart at the latest when the anchor is this share of all iterations old, as PDLP does.
const OLDEST_ANCHOR: f64 = 0.36;

/// One product of a table, which need not be stored.
pub trait Sums: Sync {
    /// Those of a block of lists, where there are so many lists in all.
    fn of(&self, block: usize, count: usize) -> Vector;

    fn all(&self, count: usize) -> Vec<f32> {
        (0..count.div_ceil(LANES)).flat_map(|block| self.of(block, count)).take(count).collect()
    }
}

impl<F: Fn(usize) -> f32 + Sync> Sums for F {
    #[inline(always)]
    fn of(&self, block: usize, count: usize) -> Vector {
        from_fn(|lane| if LANES * block + lane < count { self(LANES * block + lane) } else { 0.0 })
    }
}

struct Product<'a>(&'a Blocks, &'a [f32]);

impl Sums for Product<'_> {
    #[inline(always)]
    fn of(&self, block: usize, _: usize) -> Vector {
        self.0.sums(block, self.1)
    }
}

/// The two products of a table.
pub trait Coupling {
    /// The work of both.
    fn work(&self) -> usize;

    /// For each column, the sum of `y` over its rows.
    fn loads<'a>(&'a mut self, y: &'a [f32]) -> impl Sums + 'a;

    /// For each row, the sum of `x` over its columns.
    fn coverage<'a>(&'a mut self, x: &'a [f32]) -> impl Sums + 'a;
}

/// The blocks of the columns, and those of the rows.
pub struct Stored([Blocks; 2]);

impl Coupling for Stored {
    fn work(&self) -> usize {
        (self.0[0].reads() + self.0[1].reads()) / READS_PER_WORK
    }

    fn loads<'a>(&'a mut self, y: &'a [f32]) -> impl Sums + 'a {
        Product(&self.0[0], y)
    }

    fn coverage<'a>(&'a mut self, x: &'a [f32]) -> impl Sums + 'a {
        Product(&self.0[1], x)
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
    count: usize,
    states: Vec<State>,
    is_parallel: bool,
    /// The point before the latest step, mirrored in that step's result.
    mirrored: Vec<Vector>,
    /// The current point, which lies between the anchor and the mirrored one.
    current: Vec<Vector>,
}

/// Of a block of variables. Those that only fill it up stay 0.
#[derive(Clone, Copy)]
#[repr(align(32))]
struct State {
    offset: Vector,
    step: Vector,
    cap: Vector,
    anchor: Vector,
    /// The result of the latest step, and the change that it made.
    stepped: Vector,
    change: Vector,
}

impl State {
    #[inline(always)]
    fn step(
        &mut self,
        sums: Vector,
        scale: f32,
        pull: f32,
        mirrored: &mut Vector,
        current: &mut Vector,
    ) {
        let before = *current;
        self.stepped = from_fn(|lane| {
            let free = before[lane] + scale * self.step[lane] * (self.offset[lane] - sums[lane]);
            let positive = if free > NEGLIGIBLE { free } else { 0.0 };
            if positive < self.cap[lane] { positive } else { self.cap[lane] }
        });
        self.change = from_fn(|lane| self.stepped[lane] - before[lane]);
        let far: Vector = from_fn(|lane| self.stepped[lane] + self.change[lane]);
        (*mirrored, *current) =
            (far, from_fn(|lane| far[lane] + pull * (self.anchor[lane] - far[lane])));
    }
}

impl Variables {
    fn new(start: &[f32], terms: impl Fn(usize) -> Terms, work: usize) -> Self {
        let state = |(block, values): (usize, &[f32])| {
            let filler = Terms { offset: 0.0, step: 1.0, cap: 0.0 };
            let terms: [_; LANES] =
                from_fn(
                    |lane| if lane < values.len() { terms(LANES * block + lane) } else { filler },
                );
            let anchor = from_fn(|lane| values.get(lane).copied().unwrap_or(0.0));
            State {
                offset: terms.map(|own| own.offset),
                step: terms.map(|own| own.step),
                cap: terms.map(|own| own.cap),
                anchor,
                stepped: anchor,
                change: [0.0; LANES],
            }
        };
        let states: Vec<_> = start.chunks(LANES).enumerate().map(state).collect();
        let current: Vec<_> = states.iter().map(|own| own.anchor).collect();
        Self {
            count: start.len(),
            states,
            is_parallel: work >= PARALLEL_FROM,
            mirrored: current.clone(),
            current,
        }
    }

    /// Steps by `scale` times the gradient, mirrors, and pulls toward the anchor by `pull`.
    fn step(&mut self, sums: impl Sums, scale: f32, pull: f32) {
        let count = self.count;
        let update = |first: usize,
                      states: &mut [State],
                      mirrored: &mut [Vector],
                      current: &mut [Vector]| {
            widely(
                #[inline(always)]
                || {
                    for (block, ((state, mirrored), current)) in
                        (first..).zip(states.iter_mut().zip(mirrored).zip(current))
                    {
                        state.step(sums.of(block, count), scale, pull, mirrored, current);
                    }
                },
            );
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
    fn norm(&self, of: impl Fn(&State, usize) -> f32) -> f64 {
        let add = |sums: [f64; LANES], own: &State| {
            from_fn(|lane| sums[lane] + f64::from(of(own, lane) * of(own, lane) / own.step[lane]))
        };
        self.states.iter().fold([0.0; LANES], add).iter().sum()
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

impl Stepper<Stored> {
    pub fn new(Program { table, is_boxed, caps }: Program<'_>, start: &Iterate) -> Self {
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
        let blocks = [
            Blocks::new(table.by_row(), table.column_count()),
            Blocks::new(table.by_column(), table.row_count()),
        ];
        Self::over(Stored(blocks), column, row, start)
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
            primal: Variables::new(&start.x, column, coupling.work()),
            dual: Variables::new(&start.y, row, coupling.work()),
            coupling,
            since_restart: 0,
            first_residual: 0.0,
        }
    }

    /// Continues for `iterations`, or until the run is over, and writes the result to `iterate`.
    pub fn run(&mut self, iterate: &mut Iterate, iterations: usize, effort: &mut Effort) {
        let work = (self.coupling.work() + self.primal.count + self.dual.count) as u64;
        for _ in 0..iterations {
            let pull = 1.0 / (self.since_restart + 2) as f32;
            self.primal.step(
                self.coupling.loads(&self.dual.current.as_flattened()[..self.dual.count]),
                -1.0 / iterate.primal_weight,
                pull,
            );
            self.dual.step(
                self.coupling.coverage(&self.primal.mirrored.as_flattened()[..self.primal.count]),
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
            values
                .iter_mut()
                .zip(side.states.iter().flat_map(|own| own.stepped))
                .for_each(|(value, own)| *value = own);
        }
    }

    fn residual(&self, primal_weight: f32) -> f64 {
        let change = |state: &State, lane: usize| state.change[lane];
        (self.primal.norm(change) * f64::from(primal_weight)
            + self.dual.norm(change) / f64::from(primal_weight))
        .sqrt()
    }

    fn consider_restart(&mut self, iterate: &mut Iterate) {
        let is_old = self.since_restart as f64 >= OLDEST_ANCHOR * iterate.age as f64;
        if !is_old && self.residual(iterate.primal_weight) > RESTART_AT * self.first_residual {
            return;
        }
        // Move the primal weight halfway, on a log scale, to where both sides travel equally far.
        let travelled = |state: &State, lane: usize| state.stepped[lane] - state.anchor[lane];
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
