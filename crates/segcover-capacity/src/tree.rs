//! Branching on the columns, depth first, for a plan that meets an aim or the proof that there is none.

use segcover_table::Effort;

use crate::{
    dual::{Dual, Status},
    packing::{Packed, pack},
    problem::{Aim, Plan, Problem},
    tuning::NODE_STEPS,
};

pub(crate) struct Tree<'a> {
    problem: &'a Problem,
    dual: Dual<'a>,
    root: Vec<Status>,
    /// The way to the next node: each column, and whether it is open there. Open comes first.
    way: Vec<(u32, bool)>,
    is_exhausted: bool,
    /// The work that a leaf may take. It doubles when that is too little.
    leaf_work: u64,
}

impl<'a> Tree<'a> {
    pub(crate) fn new(problem: &'a Problem, dual: Dual<'a>) -> Self {
        Self {
            problem,
            root: dual.statuses.clone(),
            dual,
            way: Vec::new(),
            is_exhausted: false,
            leaf_work: 1_000_000,
        }
    }

    /// Whether no plan meets the latest aim.
    pub(crate) fn is_exhausted(&self) -> bool {
        self.is_exhausted
    }

    /// Goes on where it stopped. Aims only get harder, so what was ruled out stays so.
    pub(crate) fn run(&mut self, aim: Aim, effort: &mut Effort) -> Option<Plan> {
        let (problem, step) = (self.problem, self.problem.table.cost_step());
        while !self.is_exhausted && !effort.is_spent() {
            let open = self.enter(aim);
            self.dual.restart(aim.weight);
            for _ in 0..NODE_STEPS {
                if self.dual.least_cost(step) <= aim.cost && !effort.run().is_over() {
                    self.dual.step();
                }
            }
            effort.spend(std::mem::take(&mut self.dual.work));
            let free =
                problem.columns().filter(|&own| self.dual.statuses[own as usize] == Status::Free);
            let likeliest = free
                .max_by_key(|&own| (0.75 - (self.dual.share(own) - 0.75).abs()).max(0.0).to_bits());
            if problem.table.cost_of(&open) > aim.cost || self.dual.least_cost(step) > aim.cost {
                self.leave();
            } else if let Some(column) = likeliest {
                self.way.push((column, true));
            } else {
                let mut own = Effort::new(self.leaf_work, effort.run());
                let packed = pack(problem, &open, aim, &mut own);
                effort.spend(self.leaf_work - own.left());
                match packed {
                    Packed::Plan(plan) => return Some(plan),
                    Packed::Impossible => self.leave(),
                    Packed::Undecided => self.leaf_work = (2 * self.leaf_work).min(1 << 60),
                }
            }
        }
        None
    }

    /// Sets the statuses of the next node, and returns its open columns.
    fn enter(&mut self, aim: Aim) -> Vec<u32> {
        let (problem, statuses) = (self.problem, &mut self.dual.statuses);
        statuses.clone_from(&self.root);
        for &(column, is_open) in &self.way {
            statuses[column as usize] = if is_open { Status::Open } else { Status::Closed };
        }
        let open: Vec<_> =
            problem.columns().filter(|&own| statuses[own as usize] == Status::Open).collect();
        let (left, mut is_taken) =
            (aim.cost.saturating_sub(problem.table.cost_of(&open)), vec![false; statuses.len()]);
        open.iter().for_each(|&own| is_taken[problem.site(own)] = true);
        for (status, column) in statuses.iter_mut().zip(0..).filter(|own| *own.0 == Status::Free) {
            if is_taken[problem.site(column)]
                || problem.table.cost(column) > left
                || problem.table.column(column).is_empty()
            {
                *status = Status::Closed;
            }
        }
        open
    }

    fn leave(&mut self) {
        while self.way.pop_if(|last| !last.1).is_some() {}
        match self.way.last_mut() {
            Some(last) => last.1 = false,
            None => self.is_exhausted = true,
        }
    }
}
