//! The moves that open and close columns. All are estimated, and the best few are made on trial.

use rand::RngExt;

use super::Search;
use crate::{
    problem::NONE,
    tuning::{BYSTANDERS, CANDIDATES, FAR_CHANCE, FAR_SAMPLE, GUIDANCE, SHARED_STAKE, TRIALS},
};

/// Either column may be `NONE`.
#[derive(Clone, Copy)]
struct Swap {
    opened: u32,
    closed: u32,
}

pub(super) struct Scratch {
    /// For each open column: what is at stake if it closes, with the step that found it.
    stakes: Vec<(u64, f32)>,
    /// How much of that a candidate would save, and the columns for which that is not 0.
    saved: Vec<f32>,
    touched: Vec<u32>,
    rows: Vec<u32>,
}

impl Scratch {
    pub(super) fn new(columns: usize) -> Self {
        Self {
            stakes: vec![(0, 0.0); columns],
            saved: vec![0.0; columns],
            touched: Vec::new(),
            rows: Vec::new(),
        }
    }
}

impl Search<'_> {
    /// Closes a column, on the way down to the `ceiling`.
    pub(super) fn shed(&mut self, ceiling: u64) {
        let swaps: Vec<_> =
            (0..TRIALS).map(|_| Swap { opened: NONE, closed: self.least_needed(NONE) }).collect();
        self.make_best(&swaps, ceiling, f64::MAX);
    }

    /// Opens a column that serves `row`, or relieves one that could.
    pub(super) fn swap(&mut self, row: u32, ceiling: u64) {
        let (table, mut rated, mut alone) = (&self.state.problem.table, Vec::new(), None);
        let pivot = self.pivot(row);
        let columns = table.row(pivot);
        for at in 0..columns.len().min(CANDIDATES) {
            let opened = columns[if columns.len() > CANDIDATES {
                self.rng.random_range(0..columns.len())
            } else {
                at
            }];
            let occupant = self.state.occupant(opened);
            if occupant == opened || self.frozen[opened as usize] > self.steps {
                continue;
            }
            let gain =
                self.gain(opened) - self.price * table.cost(opened) as f32 - self.doubt(opened);
            // Equal gains are many, and must not always fall the same way.
            let gain = gain + self.rng.random::<f32>() * 0.01 * self.mean_amount as f32;
            if occupant == NONE && alone.is_none_or(|(most, _)| gain > most) {
                alone = Some((gain, opened));
            } else if occupant != NONE && self.scratch.saved[occupant as usize] == 0.0 {
                self.scratch.touched.push(occupant);
            }
            let mut best = None;
            while let Some(closed) = self.scratch.touched.pop() {
                let saved = std::mem::take(&mut self.scratch.saved[closed as usize]);
                if self.may_close(closed) && [NONE, closed].contains(&occupant) {
                    let own = gain + saved - self.stake(closed)
                        + self.price * table.cost(closed) as f32
                        + self.doubt(closed);
                    best = best
                        .filter(|&(most, _)| most >= own)
                        .or(Some((own, Swap { opened, closed })));
                }
            }
            rated.extend(best);
        }
        rated.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let mut swaps: Vec<_> = rated.into_iter().take(TRIALS).map(|own| own.1).collect();
        if let Some((_, opened)) = alone {
            let fits = self.state.tally().cost + table.cost(opened) <= ceiling;
            if fits || swaps.is_empty() || self.rng.random_bool(FAR_CHANCE) {
                swaps.push(Swap {
                    opened,
                    closed: if fits { NONE } else { self.least_needed(NONE) },
                });
            }
        }
        let limit = self.state.missed() as f64 + self.tolerance();
        self.make_best(&swaps, ceiling, limit);
    }

    /// The row whose columns are tried: this one, or now and then one that takes up its room.
    fn pivot(&mut self, row: u32) -> u32 {
        let mut any = |list: &[u32]| list.get(self.rng.random_range(0..list.len().max(1))).copied();
        let rival =
            any(self.state.reachers(row)).and_then(|column| any(self.state.members(column)));
        rival.filter(|_| self.rng.random_bool(0.3)).unwrap_or(row)
    }

    /// The penalty that stands for how poor a buy a column is.
    fn doubt(&self, column: u32) -> f32 {
        self.reduced_costs.get(column as usize).map_or(0.0, |own| GUIDANCE * self.price * own)
    }

    fn may_close(&self, column: u32) -> bool {
        column >= self.state.problem.existing && self.frozen[column as usize] <= self.steps
    }

    fn stake_of(&self, row: u32) -> f32 {
        self.state.penalty(row) as f32
            * if self.state.reachers(row).len() == 1 { 1.0 } else { SHARED_STAKE }
    }

    fn stake(&mut self, column: u32) -> f32 {
        if self.scratch.stakes[column as usize].0 != self.steps {
            let rows = self.state.members(column);
            self.scratch.stakes[column as usize] =
                (self.steps, rows.iter().map(|&row| self.stake_of(row)).sum());
            self.state.work += 3 * rows.len() as u64;
        }
        self.scratch.stakes[column as usize].1
    }

    /// The penalty of the unserved rows that a column has room for. Notes what it would save of each open one.
    fn gain(&mut self, column: u32) -> f32 {
        let (problem, mut gain, mut load) = (self.state.problem, 0, 0);
        for &row in problem.table.column(column) {
            match self.state.holder(row) {
                NONE => (gain, load) = (gain + self.state.penalty(row), load + problem.load(row)),
                holder => {
                    let stake = self.stake_of(row).max(f32::MIN_POSITIVE);
                    let saved = &mut self.scratch.saved[holder as usize];
                    self.scratch.touched.extend((*saved == 0.0).then_some(holder));
                    *saved += stake;
                }
            }
        }
        self.state.work += 60 + 4 * problem.table.column(column).len() as u64;
        gain as f32 * (problem.capacity(column).max(1) as f32 / load.max(1) as f32).min(1.0)
    }

    /// Of some open columns but `kept`, that with least at stake for its cost; `NONE` if none has a cost.
    fn least_needed(&mut self, kept: u32) -> u32 {
        let (table, count) = (&self.state.problem.table, self.state.open_columns().len());
        let (first, mut best, mut seen) =
            (self.rng.random_range(0..count.max(1)), (true, f32::MAX, NONE), 0);
        for at in (first..count).chain(0..first) {
            let column = self.state.open_columns()[at];
            if column != kept && table.cost(column) > 0 {
                let own = (
                    !self.may_close(column),
                    self.stake(column) / table.cost(column) as f32,
                    column,
                );
                best = if own < best { own } else { best };
                seen += 1;
            }
            if seen == FAR_SAMPLE {
                break;
            }
        }
        if best.2 != NONE {
            self.price += 0.05 * (best.1 - self.price);
        }
        best.2
    }

    /// Makes the swap that leaves least penalty for its cost, unless that is more than `limit`.
    fn make_best(&mut self, swaps: &[Swap], ceiling: u64, limit: f64) {
        let (mut best, rng) = (None, self.rng.clone());
        for &swap in swaps {
            // Each trial has the same luck, so that the best can be made again.
            self.rng = rng.clone();
            let price = self.price;
            self.make(swap, ceiling);
            self.price = price;
            let (missed, cost) = (self.state.missed() as f64, self.state.tally().cost);
            let harm = missed
                + f64::from(price) * cost as f64
                + f64::from(self.doubt(swap.opened) - self.doubt(swap.closed));
            if missed <= limit
                && (cost <= ceiling || swap.opened == NONE)
                && best.is_none_or(|(least, _)| harm < least)
            {
                best = Some((harm, swap));
            }
            self.state.undo();
        }
        if let Some((_, swap)) = best {
            self.rng = rng;
            self.make(swap, ceiling);
            for column in [swap.opened, swap.closed].into_iter().filter(|&own| own != NONE) {
                self.frozen[column as usize] = self.steps + self.rng.random_range(2..5);
            }
        }
    }

    fn make(&mut self, Swap { opened, closed }: Swap, ceiling: u64) {
        let (table, mut rows) = (&self.state.problem.table, std::mem::take(&mut self.scratch.rows));
        let mut bystanders = self.bystanders(opened);
        rows.clear();
        if closed != NONE {
            self.state.close(closed, &mut rows);
        }
        if opened != NONE && self.state.try_open(opened) {
            while self.state.tally().cost > ceiling {
                match self.least_needed(opened) {
                    NONE => break,
                    column => self.state.close(column, &mut rows),
                }
            }
            rows.retain(|row| table.column(opened).binary_search(row).is_err());
            rows.extend(table.column(opened).iter().filter(|&&row| self.state.holder(row) == NONE));
        }
        self.serve(&mut rows);
        self.serve(&mut bystanders);
        self.scratch.rows = rows;
    }

    /// Unserved rows for which a new column could make room.
    fn bystanders(&mut self, opened: u32) -> Vec<u32> {
        let (state, table) = (&self.state, &self.state.problem.table);
        if opened == NONE {
            return Vec::new();
        } else if state.unserved().len() <= BYSTANDERS {
            return state.unserved().to_vec();
        }
        let mut neighbours: Vec<_> =
            table.column(opened).iter().map(|&row| state.holder(row)).collect();
        neighbours.sort_unstable();
        neighbours.dedup();
        let rows = neighbours.iter().filter(|&&own| own != NONE).flat_map(|&own| table.column(own));
        let rows =
            rows.copied().filter(|&row| state.holder(row) == NONE).take(BYSTANDERS).collect();
        self.state.work += (10 + neighbours.len() as u64) * table.column(opened).len() as u64;
        rows
    }
}
