use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;

use super::{dual::Dual, node::CoverNode, program::Accuracy, relaxation::Relaxation, tree::Tree};
use crate::{
    Effort, Table,
    log::reason::{Proved, Reason},
};

/// The plain LP is solved to within this share of its value, since the certificate comes from it.
const PLAIN_GAP: f64 = 4e-4;
/// It is left after this many iterations even so.
const PLAIN_ITERATIONS: usize = 8000;
/// Between rounds of cuts, the LP is solved to within this share of its value.
const CUT_GAP: f64 = 2e-4;
const CUT_ITERATIONS: usize = 384;
/// No LP is solved closer than this share of a typical cost.
const LEAST_GAP: f64 = 0.01;
/// Cutting ends after this many rounds that together close less than `USEFUL_ROUNDS` of the gap.
const PATIENCE: usize = 6;
const USEFUL_ROUNDS: f64 = 0.03;
/// With more rows than this, windows find better covers than dives do.
const DIVE_ROWS: usize = 3000;

/// Raises the lower bound of one table, step by step: by its LP, by cuts, and by branching.
#[derive(Debug)]
pub struct Prover<'a> {
    table: &'a Table,
    stage: Stage,
    relaxation: Relaxation,
    /// The best dual of the plain rows, and the best one with cuts.
    certificate: Dual,
    strongest: Dual,
    proved: Proved,
    step: u64,
    /// The work that dives may still do, if the table suits them. They get as much as cuts and branching.
    diving: Option<i64>,
    rng: Pcg64Mcg,
}

#[derive(Debug)]
enum Stage {
    Plain {
        iterations: usize,
    },
    /// The best LP value after each round.
    Cutting {
        values: Vec<f64>,
    },
    Branching(Tree<CoverNode>),
}

impl<'a> Prover<'a> {
    /// A prover that knows nothing yet. The table should be reduced and connected.
    pub fn new(table: &'a Table) -> Self {
        Self {
            table,
            stage: Stage::Plain { iterations: 0 },
            relaxation: Relaxation::new(table),
            certificate: Dual::empty(table),
            strongest: Dual::empty(table),
            proved: Proved::default(),
            diving: (table.has_unequal_costs() && table.row_count() <= DIVE_ROWS).then_some(0),
            step: table.cost_step(),
            rng: Pcg64Mcg::seed_from_u64(0),
        }
    }

    pub(crate) fn logged(self, is_logged: bool) -> Self {
        Self { relaxation: self.relaxation.logged(is_logged), ..self }
    }

    pub(crate) fn proved(&self) -> Proved {
        self.proved.clone()
    }

    /// No cover costs less.
    pub fn bound(&self) -> u64 {
        self.proved.bound
    }

    /// The weight of each row in the best certificate so far.
    pub fn weights(&self) -> &[u64] {
        &self.certificate.weights
    }

    /// For each column, its reduced cost as a share of its cost. Good covers use columns near 0.
    pub fn reduced_costs(&self) -> Vec<f32> {
        self.strongest.slack_shares(self.table)
    }

    /// Whether the plain LP is solved, so that [`Self::weights`] will not change again.
    pub fn has_its_certificate(&self) -> bool {
        !matches!(self.stage, Stage::Plain { .. })
    }

    /// Works until the bound meets the cost of `cover`, or `effort` is spent.
    ///
    /// Replaces `cover`, which must be a cover, if it finds a cheaper one.
    pub fn advance(&mut self, cover: &mut Vec<u32>, effort: &mut Effort) {
        while self.proved.bound < self.table.cost_of(cover) && !effort.is_spent() {
            let cost = self.table.cost_of(cover);
            let before = effort.balance();
            let dives = self.has_its_certificate() && self.diving.is_some_and(|credit| credit >= 0);
            let found = match self.stage {
                _ if dives => effort
                    .overdraw(|effort| {
                        CoverNode::root(self.table, &self.relaxation).dive(
                            cost,
                            &mut self.rng,
                            effort,
                        )
                    })
                    .map(|own| own.columns),
                Stage::Plain { .. } => self.solve_plain(cost, effort),
                Stage::Cutting { .. } => self.cut(cost, effort),
                Stage::Branching(_) => self.branch(cost, effort),
            };
            let spent = before - effort.balance();
            let earned = if dives { -spent } else { i64::from(self.has_its_certificate()) * spent };
            self.diving = self.diving.map(|credit| credit.saturating_add(earned));
            if let Some(found) = found.filter(|found| self.table.cost_of(found) < cost) {
                *cover = found;
            }
        }
    }

    fn solve(
        &mut self,
        cost: u64,
        gap: f64,
        iterations: usize,
        effort: &mut Effort,
    ) -> (Dual, bool) {
        let gap = (gap * cost as f64).max(LEAST_GAP * self.table.mean_cost());
        let accuracy = Accuracy { gap, enough: (cost - self.step) as f64, iterations };
        let (dual, converged) = self.relaxation.solve(accuracy, effort);
        self.proved.raise(dual.bound(self.step), || Reason::of(self.relaxation.weights(&dual)));
        if dual.total > self.strongest.total {
            self.strongest = dual.clone();
        }
        (dual, converged)
    }

    fn round(&self, cost: u64, effort: &mut Effort) -> Option<Vec<u32>> {
        effort.spend(10 * self.table.entries() as u64);
        (self.proved.bound < cost && !effort.run().is_over())
            .then(|| self.table.round(self.relaxation.values()))
    }

    fn solve_plain(&mut self, cost: u64, effort: &mut Effort) -> Option<Vec<u32>> {
        const STRETCH: usize = 1000;
        let (dual, converged) = self.solve(cost, PLAIN_GAP, STRETCH, effort);
        if dual.total > self.certificate.total {
            self.certificate = dual;
        }
        if let Stage::Plain { iterations } = &mut self.stage {
            *iterations += if effort.is_spent() { 0 } else { STRETCH };
            if converged || *iterations >= PLAIN_ITERATIONS {
                self.stage = Stage::Cutting { values: vec![self.strongest.value()] };
            }
        }
        self.round(cost, effort)
    }

    fn cut(&mut self, cost: u64, effort: &mut Effort) -> Option<Vec<u32>> {
        self.relaxation.add_cuts(&mut self.rng, effort);
        // A round is not cut short by the allowance, so that its value can be compared with others.
        effort.overdraw(|effort| self.solve(cost, CUT_GAP, CUT_ITERATIONS, effort));
        if let Stage::Cutting { values } = &mut self.stage {
            values.push(self.strongest.value());
            if let Some(&[earlier, .., latest]) = values.last_chunk::<PATIENCE>()
                && latest - earlier < USEFUL_ROUNDS * (cost as f64 - earlier)
            {
                self.stage = Stage::Branching(Tree::new());
            }
        }
        self.round(cost, effort)
    }

    fn branch(&mut self, cost: u64, effort: &mut Effort) -> Option<Vec<u32>> {
        let Stage::Branching(tree) = &mut self.stage else { return None };
        // A low cutoff bans more columns, and raises the bound even if the optimum is out of reach.
        let cutoff = cost
            .min(self.proved.bound + (self.table.mean_cost() as u64).next_multiple_of(self.step));
        let verdict =
            tree.advance(|| CoverNode::root(self.table, &self.relaxation), cutoff, effort);
        self.proved.raise(verdict.proved.bound, || verdict.proved.reason);
        verdict.best.map(|best| best.columns)
    }

    /// The name of what it is doing.
    pub(crate) fn step(&self) -> &'static str {
        match self.stage {
            Stage::Plain { .. } => "lp",
            Stage::Cutting { .. } => "cuts",
            Stage::Branching(_) => "branch",
        }
    }
}
