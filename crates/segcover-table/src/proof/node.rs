//! A node of branch and cut for a full cover. Each branch is reduced and split again.

use std::sync::Arc;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::{
    dual::Dual,
    program::Accuracy,
    relaxation::Relaxation,
    tree::{Choice, Left, Node, Verdict},
};
use crate::{
    Effort, Table,
    lists::pick,
    log::reason::{Change, Proved, Reason, Weights},
    reduce::Reducer,
};

/// The LP of a node is solved to within this share of a typical cost.
const NODE_GAP: f64 = 0.03;
const NODE_ITERATIONS: usize = 320;
/// A node adds cuts while each round closes at least this share of what is missing to prune it.
const USEFUL_ROUND: f64 = 0.1;
/// After one column in so many is banned, the table may fall apart without a branch.
const MANY_BANS: usize = 10;
/// Each step of a dive takes one column, and up to this share of a cover from those whose value is sure.
const DIVE_SHARE: f32 = 0.2;
const DIVE_SURE: f32 = 0.6;
/// A dive ranks columns by their values, each raised by a random share up to one of these.
const DIVE_NOISES: [f32; 2] = [0.3, 3.0];

/// A connected, reduced table, with the numbers that its rows and columns have at the root.
#[derive(Debug)]
pub(super) struct CoverNode {
    table: Table,
    rows: Vec<u32>,
    columns: Vec<u32>,
    relaxation: Relaxation,
    /// That of the latest round.
    dual: Option<Dual>,
    weights: Option<Arc<Weights>>,
    /// Every cover's cost is a multiple of this.
    step: u64,
}

impl CoverNode {
    pub(super) fn root(table: &Table, relaxation: &Relaxation) -> Self {
        Self {
            rows: (0..table.row_count() as u32).collect(),
            columns: (0..table.column_count() as u32).collect(),
            table: table.clone(),
            relaxation: relaxation.clone(),
            dual: None,
            weights: None,
            step: table.cost_step(),
        }
    }

    fn relax(&mut self, cutoff: u64, effort: &mut Effort) -> Dual {
        let accuracy = Accuracy {
            gap: NODE_GAP * self.table.mean_cost(),
            enough: cutoff.saturating_sub(self.step) as f64,
            iterations: NODE_ITERATIONS,
        };
        let dual = self.relaxation.solve(accuracy, effort).0;
        self.weights = self.relaxation.weights(&dual);
        dual
    }

    /// Looks for a cover below `cutoff` down one branch: it takes what the LP is surest of, and solves again.
    pub(super) fn dive(
        self,
        cutoff: u64,
        rng: &mut Pcg64Mcg,
        effort: &mut Effort,
    ) -> Option<Choice> {
        let (mut open, mut all) = (vec![self], Choice::default());
        let noise = DIVE_NOISES[usize::from(rng.random::<bool>())];
        while let Some(mut node) = open.pop() {
            let left = cutoff
                .checked_sub(all.value)
                .filter(|&left| left > 0 && !effort.run().is_over())?;
            let dual = node.relax(left, effort);
            if dual.bound(node.step) >= left {
                return None;
            }
            let is_hopeless = |&column: &u32| dual.bound_with(column as usize, node.step) >= left;
            let (banned, free): (Vec<_>, Vec<_>) =
                (0..node.columns.len() as u32).partition(is_hopeless);
            let values = node.relaxation.values();
            let mut ranked: Vec<_> = free
                .into_iter()
                .map(|own| (values[own as usize] * (1.0 + noise * rng.random::<f32>()), own))
                .collect();
            ranked.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
            let count = (DIVE_SHARE * values.iter().sum::<f32>()) as usize;
            let taken: Vec<_> = ranked
                .iter()
                .enumerate()
                .take_while(|&(at, own)| {
                    at == 0 || at < count && values[own.1 as usize] > DIVE_SURE
                })
                .map(|own| own.1.1)
                .collect();
            let (choice, parts) = node.settle(&taken, &banned, effort).0?;
            all.value += choice.value;
            all.columns.extend(choice.columns);
            open.extend(parts.into_iter().rev());
        }
        Some(all).filter(|all| all.value < cutoff)
    }

    fn settle(
        &self,
        take: &[u32],
        banned: &[u32],
        effort: &mut Effort,
    ) -> (Left<Self>, Option<Arc<Change>>) {
        let is_logged = self.relaxation.is_logged();
        let mut reducer = Reducer::new(&self.table, true).logged(is_logged);
        take.iter().for_each(|&column| reducer.take(column));
        banned.iter().for_each(|&column| reducer.ban(column));
        effort.spend(40 * self.table.entries() as u64 + 5000);
        let mut kernel = match reducer.into_kernel(effort.run()) {
            Ok(kernel) => kernel,
            Err(row) => {
                return (
                    None,
                    is_logged
                        .then(|| Arc::new(Change { short_row: Some(row), ..Change::default() })),
                );
            }
        };
        let taken: Vec<_> =
            take.iter().copied().chain(kernel.forced().iter().map(|forced| forced.0)).collect();
        let relaxations = self.relaxation.inherit(&kernel, &taken);
        let change = kernel.owners.take().map(|owners| Change {
            owners,
            forced: kernel.forced().to_vec(),
            ..Change::default()
        });
        let mut parts: Vec<_> = kernel.into_parts().into_iter().zip(relaxations).collect();
        parts.sort_by_key(|own| own.0.table.entries());
        let numbers = parts.iter().map(|own| [own.0.rows.clone(), own.0.columns.clone()]);
        let change = change.map(|own| Arc::new(Change { parts: numbers.collect(), ..own }));
        let parts = parts
            .into_iter()
            .map(|(part, relaxation)| Self {
                rows: pick(&self.rows, part.rows()),
                columns: pick(&self.columns, part.columns()),
                table: part.table,
                relaxation,
                dual: None,
                weights: None,
                step: self.step,
            })
            .collect();
        (Some((self.choice(&taken), parts)), change)
    }

    fn choice(&self, columns: &[u32]) -> Choice {
        Choice { value: self.table.cost_of(columns), columns: pick(&self.columns, columns) }
    }
}

impl Node for CoverNode {
    /// Solves the LP, rounds it, and adds cuts if they still pay.
    fn tighten(&mut self, verdict: &mut Verdict, cutoff: u64, effort: &mut Effort) -> bool {
        let dual = self.relax(verdict.to_beat(cutoff), effort);
        verdict.proved.raise(dual.bound(self.step), || Reason::of(self.weights()));
        if !verdict.is_settled(cutoff) {
            effort.spend(10 * self.table.entries() as u64);
            verdict.offer(Some(self.choice(&self.table.round(self.relaxation.values()))));
        }
        let (value, seed) = (dual.value(), dual.total);
        let pays = self.dual.replace(dual).is_none_or(|last| {
            let missing = verdict.to_beat(cutoff).saturating_sub(self.step) as f64 - last.value();
            value - last.value() > USEFUL_ROUND * missing.max(NODE_GAP)
        });
        pays && !verdict.is_settled(cutoff)
            && self.relaxation.add_cuts(&mut Pcg64Mcg::seed_from_u64(seed), effort)
    }

    /// The most fractional column, favouring those that are dear and cover many rows.
    fn decide(&self, ceiling: u64) -> (Vec<u32>, Option<u32>) {
        let is_hopeless = |&column: &u32| {
            self.dual
                .as_ref()
                .is_some_and(|dual| dual.bound_with(column as usize, self.step) >= ceiling)
        };
        let (banned, open): (Vec<_>, Vec<_>) =
            (0..self.columns.len() as u32).partition(is_hopeless);
        let score = |&column: &u32| {
            let x = self.relaxation.values()[column as usize].min(1.0);
            (x * (1.0 - x) + 1e-4 * x)
                * (self.table.column(column).len() as f32).sqrt()
                * (self.table.cost(column) as f32 + 1e-3)
        };
        let column = open.into_iter().max_by(|a, b| score(a).total_cmp(&score(b)));
        let column = column.filter(|_| MANY_BANS * banned.len() < self.columns.len());
        (banned, column)
    }

    fn weights(&self) -> Option<Arc<Weights>> {
        self.weights.clone()
    }

    fn restrict(
        &self,
        take: Option<u32>,
        banned: &[u32],
        effort: &mut Effort,
    ) -> (Left<Self>, Option<Arc<Change>>) {
        self.settle(take.as_slice(), banned, effort)
    }

    fn key(&self) -> Option<Vec<u32>> {
        let needs = if self.table.is_multicover() { self.table.needs() } else { &[] };
        let lengths = [self.rows.len() as u32, needs.len() as u32];
        Some([&lengths, &self.rows[..], needs, &self.columns].concat())
    }

    fn glance(&mut self, cutoff: u64, effort: &mut Effort) -> Proved {
        let mut proved = Proved::default();
        proved.raise(self.relax(cutoff, effort).bound(self.step), || Reason::of(self.weights()));
        proved
    }
}

#[cfg(test)]
mod tests {
    use segcover_core::Run;

    use super::*;
    use crate::{
        proof::tree::Tree,
        testing::{brute_force, covers, random_multicovers, random_tables},
    };

    #[test]
    fn tree_is_true_at_every_step_and_ends_at_the_optimum() {
        for table in random_tables(200).chain(random_multicovers(200)) {
            let (optimum, all): (_, Vec<_>) = (brute_force(&table), covers(&table).collect());
            for cutoff in [optimum, optimum + 1, 1000] {
                let (mut tree, mut roots) = (Tree::new(), 0);
                let verdict = loop {
                    let root = || {
                        roots += 1;
                        CoverNode::root(&table, &Relaxation::new(&table))
                    };
                    let mut verdict = tree.advance(root, cutoff, &mut Effort::new(1, &Run::new()));
                    assert!(verdict.proved.bound <= optimum);
                    if let Some(best) = &mut verdict.best {
                        best.columns.sort_unstable();
                        assert!(
                            all.contains(&best.columns)
                                && table.cost_of(&best.columns) == best.value
                        );
                    }
                    if verdict.is_settled(cutoff) {
                        break verdict;
                    }
                };
                assert_eq!(
                    (verdict.proved.bound, verdict.to_beat(cutoff), roots),
                    (optimum, optimum, 1)
                );
            }
        }
    }
}
