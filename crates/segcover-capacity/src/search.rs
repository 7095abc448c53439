//! The local search. It keeps the cost below the best plan's, and works on the rows that this leaves unserved.
//!
//! For a full plan, the penalty of a row grows while it is unserved. Under a quota, penalties are the
//! weights, and the search anneals.

mod swaps;

use std::cmp::Reverse;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use segcover_core::Run;
use segcover_table::{Effort, Quota};

use crate::{
    chains::Chains,
    problem::{Aim, NONE, Plan, Problem},
    start,
    state::State,
    tuning::{CHAIN_COLUMNS, COOLING_STEPS, HEAT, PENALTY},
};

pub(crate) struct Search<'a> {
    state: State<'a>,
    chains: Chains,
    quota: Option<Quota>,
    pub(crate) best: Option<Plan>,
    rng: Pcg64Mcg,
    steps: u64,
    /// The first penalties, which are also what they grow by.
    amounts: Vec<u64>,
    mean_amount: f64,
    /// The step until which each column stays as it is.
    frozen: Vec<u64>,
    /// The penalty that a unit of cost has lately been worth.
    price: f32,
    /// By the prices of the bound, or 0 until there are some.
    pub(crate) reduced_costs: Vec<f32>,
    scratch: swaps::Scratch,
}

impl<'a> Search<'a> {
    /// Builds a plan on each of `starts`, and goes on from the best. Once `run` is over, one plan is enough.
    pub(crate) fn new(
        problem: &'a Problem,
        quota: Option<Quota>,
        starts: &[Vec<u32>],
        seed: u64,
        run: &Run,
    ) -> Self {
        let mean = (problem.total_load() as f64 / problem.rows().len().max(1) as f64).max(1e-9);
        let amount = |row| match quota {
            Some(_) => problem.load(row),
            None => (PENALTY * (0.5 + 0.5 * problem.load(row) as f64 / mean)) as u64,
        };
        let amounts: Vec<_> = problem.rows().map(amount).collect();
        let mut search = Self {
            state: State::new(problem, amounts.clone()),
            chains: Chains::new(problem.columns().len()),
            quota,
            best: None,
            rng: Pcg64Mcg::seed_from_u64(seed),
            steps: 0,
            amounts,
            mean_amount: quota.map_or(PENALTY, |_| mean),
            frozen: vec![0; problem.columns().len()],
            price: 0.0,
            reduced_costs: vec![0.0; problem.columns().len()],
            scratch: swaps::Scratch::new(problem.columns().len()),
        };
        for columns in starts {
            if search.best.is_some() && run.is_over() {
                break;
            }
            search.state = State::new(problem, search.amounts.clone());
            start::build(&mut search.state, &mut search.chains, columns, quota, run);
            start::tidy(&mut search.state, &mut search.chains);
            search.record();
        }
        search.best.iter().for_each(|best| search.state.adopt(best));
        search
    }

    /// Goes on from `plan`, if that is better than its own.
    pub(crate) fn offer(&mut self, plan: Option<&Plan>) {
        let is_better = |plan: &&Plan| self.aim().is_some_and(|aim| aim.admits(plan.tally, true));
        if let Some(plan) = plan.filter(is_better) {
            self.state.adopt(plan);
            self.best = Some(plan.clone());
        }
    }

    /// The best plan, without the columns that it can spare.
    pub(crate) fn finish(mut self) -> Option<Plan> {
        self.state.adopt(&self.best?);
        if self.quota.is_some() {
            start::fill(&mut self.state, &mut self.chains, CHAIN_COLUMNS);
        }
        start::tidy(&mut self.state, &mut self.chains);
        Some(self.state.plan())
    }

    pub(crate) fn aim(&self) -> Option<Aim> {
        Aim::beyond(self.best.as_ref(), self.quota)
    }

    /// Stops early at a plan of this value, which is the best possible.
    pub(crate) fn run(&mut self, effort: &mut Effort, bound: u64) {
        let value =
            |plan: &Plan| self.quota.map_or(plan.tally.cost, |quota| quota.value(plan.tally));
        let (mut is_open, quota) = (self.best.as_ref().map(value) != Some(bound), self.quota);
        while let Some(aim) = self.aim().filter(|_| is_open && !effort.is_spent()) {
            self.step(aim.cost);
            self.state.commit();
            if self.record() {
                let tally = self.state.tally();
                is_open = quota.map_or(tally.cost, |quota| quota.value(tally)) != bound;
            }
            effort.spend(100 + std::mem::take(&mut self.state.work));
        }
    }

    fn record(&mut self) -> bool {
        let (tally, serves_all) = (self.state.tally(), self.state.unserved().is_empty());
        let is_better = self.aim().is_some_and(|aim| aim.admits(tally, serves_all));
        if is_better {
            self.best = Some(self.state.plan());
            self.state.work += self.amounts.len() as u64 / 2;
        }
        is_better
    }

    fn step(&mut self, ceiling: u64) {
        self.steps += 1;
        if self.state.tally().cost > ceiling {
            return self.shed(ceiling);
        }
        let unserved = self.state.unserved();
        let Some(&row) = unserved.get(self.rng.random_range(0..unserved.len().max(1))) else {
            return;
        };
        self.chains.serve(&mut self.state, &[row], CHAIN_COLUMNS);
        if self.state.holder(row) == NONE && !(self.rng.random_bool(0.5) && self.force(row)) {
            self.swap(row, ceiling);
        }
        if self.quota.is_none() {
            self.state.penalise(&self.amounts);
        }
    }

    /// How much more penalty a move may leave than there is now.
    fn tolerance(&mut self) -> f64 {
        if self.quota.is_none() {
            return f64::MAX;
        }
        let period = COOLING_STEPS * (self.state.open_columns().len() as u64 + 1);
        let left = 1.0 - (self.steps % period) as f64 / period as f64;
        let spread: f64 = self.rng.random();
        3.0 * HEAT * self.mean_amount * left * left * spread * spread
    }

    /// Puts `row` into a full column, whose least rows make way, unless that does harm.
    fn force(&mut self, row: u32) -> bool {
        let (problem, before) = (self.state.problem, self.state.missed());
        let reachers = self.state.reachers(row);
        let Some(&column) = reachers.get(self.rng.random_range(0..reachers.len().max(1))) else {
            return false;
        };
        let mut dropped = Vec::new();
        while let Some(lack) =
            problem.load(row).checked_sub(self.state.room(column)).filter(|&own| own > 0)
        {
            let members = self.state.members(column);
            let (first, state) = (self.rng.random_range(0..members.len()), &self.state);
            let harm = |own: u32| state.penalty(own) as f32 / problem.load(own).min(lack) as f32;
            let turned = members[first..].iter().chain(&members[..first]).copied();
            let least =
                turned.filter(|&own| problem.load(own) > 0).min_by_key(|&own| harm(own).to_bits());
            self.state.work += 4 * members.len() as u64;
            // A column that reaches a row is large enough for it, so it cannot run out of rows.
            let Some(least) = least else { break };
            self.state.assign(least, NONE);
            dropped.push(least);
        }
        self.state.assign(row, column);
        self.serve(&mut dropped);
        let is_kept = self.state.missed() <= before;
        if !is_kept {
            self.state.undo();
        }
        is_kept
    }

    fn serve(&mut self, rows: &mut [u32]) {
        let state = &self.state;
        rows.sort_unstable_by_key(|&row| {
            (state.reachers(row).len() > 1, Reverse(state.penalty(row)), row)
        });
        self.state.work += 25 * rows.len() as u64;
        self.chains.serve(&mut self.state, rows, CHAIN_COLUMNS);
    }
}
