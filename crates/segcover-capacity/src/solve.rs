//! The search beside the proof, epoch by epoch.

use segcover_core::Run;
use segcover_table::{Bound, Effort, Quota, raw::Pace};

use crate::{
    dual::Dual,
    flow::Flow,
    problem::{Aim, Plan, Problem},
    search::Search,
    tree::Tree,
    tuning::TREE_ENTRIES,
};

/// A plan, or why there is none.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// The best plan that was found.
    Found(Plan),
    /// There is none: all the sites that reach these rows together lack the room that the goal asks for.
    Short(Vec<u32>),
    /// There is none, though there would be room if rows could be split.
    Unpackable,
    /// None was found, but there may be one.
    Unknown,
}

/// What a run found and proved.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Answer {
    outcome: Outcome,
    bound: Bound,
    prices: Vec<u64>,
}

impl Answer {
    /// The plan, or why there is none.
    pub fn outcome(&self) -> &Outcome {
        &self.outcome
    }

    /// The plan, if one was found.
    pub fn plan(&self) -> Option<&Plan> {
        if let Outcome::Found(plan) = &self.outcome { Some(plan) } else { None }
    }

    /// What no plan can beat.
    pub fn bound(&self) -> Bound {
        self.bound
    }

    /// A price for each row, from which the bound follows, unless branching has added to it.
    pub fn prices(&self) -> &[u64] {
        &self.prices
    }
}

/// What a run starts from.
#[derive(Debug, Default)]
pub struct Known {
    /// Sets of columns to build plans on.
    pub starts: Vec<Vec<u32>>,
    /// A cost that no plan is below or, under a budget, a weight that none is above.
    pub bound: Option<u64>,
    /// Prices for the bound to start from, or none.
    pub prices: Vec<u64>,
}

/// The cheapest plan that serves every row, or the best under a quota. It takes a fixed amount of work, or the
/// time limit of `run`, on the threads of the rayon pool that it is called in.
pub fn solve(problem: &Problem, quota: Option<Quota>, seed: u64, run: &Run) -> Answer {
    let pace = &mut Pace::new(problem.rows().len(), false, run);
    solve_from(problem, quota, Known::default(), seed, pace, |value, bound| {
        value.into_iter().for_each(|value| run.report(value, bound));
        false
    })
}

/// The same, until the value of the best plan and the bound are enough.
pub fn solve_from(
    problem: &Problem,
    quota: Option<Quota>,
    mut known: Known,
    seed: u64,
    pace: &mut Pace,
    mut is_enough: impl FnMut(Option<u64>, u64) -> bool,
) -> Answer {
    known.starts.push(Vec::new());
    pace.name_step("start");
    let (mut search, dual) = rayon::join(
        || Search::new(problem, quota, &known.starts, seed, pace.run()),
        || {
            Dual::new(
                problem,
                quota.map(|own| if let Quota::Target(weight) = own { weight } else { 0 }),
                known.prices,
            )
        },
    );
    let bound = match quota {
        Some(Quota::Budget(_)) => Bound::MostWeight(problem.total_load()),
        _ => Bound::LeastCost(0),
    };
    let bound = bound.tightened(known.bound.unwrap_or(bound.value()));
    let branches = pace.is_exact() || problem.table.entries() <= TREE_ENTRIES;
    let mut helper = Helper {
        problem,
        quota,
        dual,
        bound,
        branches,
        tree: None,
        search: None,
        seed,
        reduced_costs: Vec::new(),
    };
    if let Some(rows) = search.best.is_none().then(|| crowd(problem, quota)).flatten() {
        return Answer { outcome: Outcome::Short(rows), bound, prices: Vec::new() };
    }
    helper.take_bound();

    let (mut own, mut other) = (pace.account(), pace.account());
    while let Some(aim) = search.aim().filter(|_| !helper.is_exhausted()) {
        let (value, bound) =
            (search.best.as_ref().map(|own| helper.bound.measure(own.tally)), helper.bound.value());
        let is_done = is_enough(value, bound) || value == Some(bound);
        let Some(work) = (!is_done).then(|| pace.next_epoch()).flatten() else { break };
        own.grant(work / 2);
        other.grant(work / 2);
        let best = search.best.clone();
        let ((), found) = rayon::join(
            || search.run(&mut own, bound),
            || helper.run(aim, best.as_ref(), &mut other),
        );
        search.offer(found.as_ref());
        pace.name_step("assign");
        search.reduced_costs.clone_from(&helper.reduced_costs);
    }

    let plan = search.finish();
    let proven =
        plan.as_ref().filter(|_| helper.is_exhausted()).map(|own| helper.bound.measure(own.tally));
    let bound = helper.bound.tightened(proven.unwrap_or(helper.bound.value()));
    is_enough(plan.as_ref().map(|own| bound.measure(own.tally)), bound.value());
    let none = if helper.is_exhausted() { Outcome::Unpackable } else { Outcome::Unknown };
    Answer { outcome: plan.map_or(none, Outcome::Found), bound, prices: helper.dual.prices }
}

/// Rows whose sites lack the room, if that alone rules out every plan.
fn crowd(problem: &Problem, quota: Option<Quota>) -> Option<Vec<u32>> {
    if let Some(row) =
        problem.rows().find(|&row| quota.is_none() && problem.table.row(row).is_empty())
    {
        return Some(vec![row]);
    }
    let (flow, total) = (Flow::new(problem, |_| true), problem.total_load());
    (total - flow.lost() < quota.map_or(total, Quota::limit)).then(|| flow.crowd(quota.is_some()))
}

/// What runs beside the search: the prices until they settle, and then the tree or a second search.
struct Helper<'a> {
    problem: &'a Problem,
    quota: Option<Quota>,
    dual: Dual<'a>,
    bound: Bound,
    branches: bool,
    tree: Option<Tree<'a>>,
    search: Option<Search<'a>>,
    seed: u64,
    reduced_costs: Vec<f32>,
}

impl Helper<'_> {
    fn is_exhausted(&self) -> bool {
        let costs_more_than_all = matches!(self.bound, Bound::LeastCost(least) if least > self.problem.table.costs().iter().sum());
        costs_more_than_all || self.tree.as_ref().is_some_and(Tree::is_exhausted)
    }

    fn take_bound(&mut self) {
        self.bound = self.bound.tightened(match self.quota {
            Some(Quota::Budget(budget)) => self.dual.most_weight(budget),
            _ => self.dual.least_cost(self.problem.table.cost_step()),
        });
    }

    fn run(&mut self, aim: Aim, best: Option<&Plan>, effort: &mut Effort) -> Option<Plan> {
        // Under a budget the prices suit one weight, and follow the best plan's when that has grown enough.
        let (old, new) = (self.dual.weight().unwrap_or(0), aim.weight.unwrap_or(0));
        if new > old && (old == 0 || 4 * (new - old) > self.bound.value().saturating_sub(new)) {
            self.dual.restart(aim.weight);
        }
        let step = self.problem.table.cost_step();
        let is_open = |dual: &Dual<'_>| !dual.is_settled() && dual.least_cost(step) <= aim.cost;
        let moves = is_open(&self.dual) && !effort.is_spent();
        while is_open(&self.dual) && !effort.is_spent() {
            self.dual.step();
            effort.spend(std::mem::take(&mut self.dual.work));
        }
        self.take_bound();
        if moves && self.dual.is_fair() && !effort.run().is_over() {
            self.reduced_costs = self.dual.reduced_costs();
        }
        if is_open(&self.dual) {
            None
        } else if self.branches {
            self.tree
                .get_or_insert_with(|| Tree::new(self.problem, self.dual.clone()))
                .run(aim, effort)
        } else {
            let search = self.search.get_or_insert_with(|| {
                Search::new(self.problem, self.quota, &[], !self.seed, effort.run())
            });
            search.offer(best);
            search.reduced_costs.clone_from(&self.reduced_costs);
            search.run(effort, self.bound.value());
            search.best.clone()
        }
    }
}
