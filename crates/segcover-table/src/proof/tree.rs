//! Branch and bound that minimises, splits into independent parts, and remembers the solved ones.
//!
//! It goes depth first on a stack of its own, so it can stop after any step and go on later. Each
//! level holds a node, and what is left of that node in the branch that is being tried.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::{
    Effort,
    log::reason::{Case, Change, Proved, Reason, Weights},
};

/// The memory of solved parts is cleared when its keys hold this many numbers.
const MEMORY_LIMIT: usize = 8_000_000;

/// Columns of the root, and their value.
#[derive(Clone, Debug, Default)]
pub(super) struct Choice {
    pub(super) value: u64,
    pub(super) columns: Vec<u32>,
}

/// What a search for values below a cutoff found.
#[derive(Clone, Debug, Default)]
pub(super) struct Verdict {
    /// No choice has a lower value.
    pub(super) proved: Proved,
    pub(super) best: Option<Choice>,
}

impl Verdict {
    /// The value that a choice must stay below to be of interest.
    pub(super) fn to_beat(&self, cutoff: u64) -> u64 {
        self.best.as_ref().map_or(cutoff, |best| best.value.min(cutoff))
    }

    pub(super) fn is_settled(&self, cutoff: u64) -> bool {
        self.proved.bound >= self.to_beat(cutoff)
    }

    pub(super) fn offer(&mut self, choice: Option<Choice>) {
        if choice.as_ref().is_some_and(|choice| choice.value < self.to_beat(u64::MAX)) {
            self.best = choice;
        }
    }
}

/// What a branch settles, and the parts that it leaves, the smallest first; `None` if nothing will do.
pub(super) type Left<N> = Option<(Choice, Vec<N>)>;

/// A problem that is left after some branching. Its columns have numbers of its own.
pub(super) trait Node: Sized {
    /// Does one round of bounding and rounding. Returns whether another is worth its work.
    fn tighten(&mut self, verdict: &mut Verdict, cutoff: u64, effort: &mut Effort) -> bool;

    /// The columns that no choice below `ceiling` has, and one to branch on. It has one or the other.
    fn decide(&self, ceiling: u64) -> (Vec<u32>, Option<u32>);

    /// If the run is logged, the dual by which it decides.
    fn weights(&self) -> Option<Arc<Weights>>;

    /// What is left in one branch and, if the run is logged, how that came about.
    fn restrict(
        &self,
        take: Option<u32>,
        banned: &[u32],
        effort: &mut Effort,
    ) -> (Left<Self>, Option<Arc<Change>>);

    /// What it has in common with the same problem elsewhere in the tree.
    fn key(&self) -> Option<Vec<u32>> {
        None
    }

    /// A first bound for a part that has to wait for others.
    fn glance(&mut self, _cutoff: u64, _effort: &mut Effort) -> Proved {
        Proved::default()
    }
}

#[derive(Debug)]
struct Level<N> {
    /// It is dropped when its last branch begins.
    node: Option<N>,
    key: Option<Vec<u32>>,
    verdict: Verdict,
    cutoff: u64,
    /// The column to take and those to ban in each branch to come, the next last. `None` while bounding.
    branches: Option<Vec<(Option<u32>, Vec<u32>)>>,
    /// The least bound of what lies outside those branches and the open one.
    least: u64,
    open: Option<Branch<N>>,
    /// If the run is logged: the bans, and the branches that are done.
    reason: Option<Reason>,
}

#[derive(Debug)]
struct Branch<N> {
    /// The parts that wait, each with its bound, the next last.
    waiting: Vec<(N, Proved)>,
    /// The sum of the bounds of all parts, and that of the part on the next level.
    bound: u64,
    active: Option<Proved>,
    /// What was chosen so far, unless a part has no choice.
    choice: Option<Choice>,
    /// If the run is logged, with the parts that are done.
    case: Option<Case>,
}

impl<N> Branch<N> {
    /// The bound, the choice and what is proved of the active part, given the verdict on that.
    fn with(&self, part: Verdict) -> (u64, Option<Choice>, Option<Proved>) {
        let joined = self.choice.as_ref().zip(part.best).map(|(own, part)| Choice {
            value: own.value + part.value,
            columns: [&own.columns[..], &part.columns].concat(),
        });
        let gain = part.proved.bound.saturating_sub(self.active_bound());
        (
            self.bound.saturating_add(gain),
            joined,
            if gain > 0 { Some(part.proved) } else { self.active.clone() },
        )
    }

    fn active_bound(&self) -> u64 {
        self.active.as_ref().map_or(0, |own| own.bound)
    }

    /// Its case as it stands, with what is proved of the active part.
    fn case(&self, active: Option<Proved>) -> Option<Case> {
        let mut case = self.case.clone()?;
        case.parts
            .extend(active.into_iter().chain(self.waiting.iter().rev().map(|own| own.1.clone())));
        Some(case)
    }
}

impl<N> Level<N> {
    /// The part on the next level may have what the bounds of the others leave.
    fn cutoff_below(&self) -> u64 {
        let others = self.open.as_ref().map_or(0, |open| open.bound - open.active_bound());
        self.verdict.to_beat(self.cutoff).saturating_sub(others)
    }
}

#[derive(Debug)]
pub(super) struct Tree<N> {
    levels: Vec<Level<N>>,
    known: FxHashMap<Vec<u32>, Verdict>,
    known_size: usize,
}

impl<N: Node> Tree<N> {
    pub(super) fn new() -> Self {
        Self { levels: Vec::new(), known: FxHashMap::default(), known_size: 0 }
    }

    /// Goes on with the search for a value below `cutoff`, or else begins one from `root`. The verdict
    /// is settled if it ends; if `effort` is spent first, it is weaker but still true.
    pub(super) fn advance(
        &mut self,
        root: impl FnOnce() -> N,
        cutoff: u64,
        effort: &mut Effort,
    ) -> Verdict {
        if self.levels.is_empty() {
            self.descend(root(), cutoff);
        }
        self.levels.iter_mut().fold(cutoff, |cutoff, level| {
            level.cutoff = level.cutoff.min(cutoff);
            level.cutoff_below()
        });
        while !effort.is_spent() {
            // A step is never cut short by the allowance, so the tree does not depend on the epochs.
            if let Some(verdict) = effort.overdraw(|effort| self.step(effort)) {
                return verdict;
            }
        }
        self.standing()
    }

    fn recall(&self, key: Option<&Vec<u32>>) -> Verdict {
        key.and_then(|key| self.known.get(key)).cloned().unwrap_or_default()
    }

    fn descend(&mut self, node: N, cutoff: u64) {
        let key = node.key();
        let verdict = self.recall(key.as_ref());
        self.levels.push(Level {
            node: Some(node),
            key,
            verdict,
            cutoff,
            branches: None,
            least: 0,
            open: None,
            reason: None,
        });
    }

    /// Returns the root's verdict once that is settled.
    fn step(&mut self, effort: &mut Effort) -> Option<Verdict> {
        let level = self.levels.last_mut()?;
        let to_beat = level.verdict.to_beat(level.cutoff);
        if level.verdict.is_settled(level.cutoff) {
            return self.ascend();
        }
        if let Some(open) = &mut level.open {
            match open.waiting.pop_if(|_| open.bound < to_beat) {
                Some((part, proved)) => {
                    open.active = Some(proved);
                    let cutoff = level.cutoff_below();
                    self.descend(part, cutoff);
                }
                None => {
                    level.least = level.least.min(open.bound);
                    level.verdict.offer(open.choice.take().filter(|_| open.waiting.is_empty()));
                    level.reason.iter_mut().for_each(|own| own.cases.extend(open.case(None)));
                    level.open = None;
                }
            }
            return None;
        }
        match (&mut level.node, &mut level.branches) {
            (Some(node), None) => {
                let goes_on = node.tighten(&mut level.verdict, level.cutoff, effort);
                if !goes_on && !level.verdict.is_settled(level.cutoff) {
                    level.least = level.verdict.to_beat(level.cutoff);
                    let (banned, column) = node.decide(level.least);
                    level.reason = node.weights().map(|own| Reason {
                        weights: Some(own),
                        banned: banned.clone(),
                        column,
                        cases: Vec::new(),
                    });
                    let without = (None, banned.iter().copied().chain(column).collect());
                    let with = column.map(|column| (Some(column), banned));
                    level.branches = Some([without].into_iter().chain(with).collect());
                }
            }
            (Some(node), Some(branches)) => {
                let (take, banned) = branches.pop()?;
                let (left, change) = node.restrict(take, &banned, effort);
                level.node.take_if(|_| branches.is_empty());
                let case = change.map(|change| Case { change, parts: Vec::new() });
                match left {
                    Some((choice, parts)) => {
                        let open = Branch { case, ..self.branch(choice, parts, to_beat, effort) };
                        self.levels.last_mut()?.open = Some(open);
                    }
                    None => level
                        .reason
                        .iter_mut()
                        .zip(case)
                        .for_each(|(own, case)| own.cases.push(case)),
                }
            }
            (None, _) => {
                level.verdict.proved.raise(level.least, || level.reason.take().map(Arc::new));
                return self.ascend();
            }
        }
        None
    }

    fn branch(&self, choice: Choice, parts: Vec<N>, cutoff: u64, effort: &mut Effort) -> Branch<N> {
        let recalled = |part: N| {
            let proved = self.recall(part.key().as_ref()).proved;
            (part, proved)
        };
        let mut waiting: Vec<_> = parts.into_iter().rev().map(recalled).collect();
        let mut bound = choice.value + waiting.iter().map(|part| part.1.bound).sum::<u64>();
        if waiting.len() > 1 {
            for (part, own) in waiting.iter_mut().rev().filter(|part| part.1.bound == 0) {
                if bound < cutoff {
                    *own = part.glance(cutoff - bound, effort);
                    bound += own.bound;
                }
            }
        }
        Branch { waiting, bound, active: None, choice: Some(choice), case: None }
    }

    fn ascend(&mut self) -> Option<Verdict> {
        let Level { key, verdict, .. } = self.levels.pop()?;
        if self.known_size > MEMORY_LIMIT {
            (self.known, self.known_size) = (FxHashMap::default(), 0);
        }
        if let Some(key) = key {
            self.known_size += key.len();
            self.known.insert(key, verdict.clone());
        }
        let Some(open) = self.levels.last_mut().and_then(|parent| parent.open.as_mut()) else {
            return Some(verdict);
        };
        (open.bound, open.choice, open.active) = open.with(verdict);
        let done = open.active.take();
        open.case.iter_mut().zip(done).for_each(|(case, done)| case.parts.push(done));
        None
    }

    /// What the levels show so far, from the deepest up.
    fn standing(&self) -> Verdict {
        self.levels.iter().rev().fold(Verdict::default(), |below, level| {
            let mut verdict = level.verdict.clone();
            if let Some(open) = &level.open {
                let (bound, choice, active) = open.with(below);
                verdict.offer(choice.filter(|_| open.waiting.is_empty()));
                if level.node.is_none() {
                    verdict.proved.raise(bound.min(level.least), || {
                        let mut reason = level.reason.clone()?;
                        reason.cases.extend(open.case(active));
                        Some(Arc::new(reason))
                    });
                }
            }
            verdict
        })
    }
}
