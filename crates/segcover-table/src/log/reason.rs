//! Why a bound holds. Each reason names rows and columns as its own node does, so it serves wherever that node recurs.

use std::sync::Arc;

/// A row of a node, or a cut.
#[derive(Clone, Debug)]
pub(crate) enum Source {
    Row(u32),
    Cut(Arc<Recipe>),
}

/// How a cut was made.
#[derive(Debug)]
pub(crate) struct Recipe {
    pub(crate) need: u32,
    pub(crate) step: Step,
}

#[derive(Debug)]
pub(crate) enum Step {
    /// These were added up and halved.
    Halving(Vec<Source>),
    /// It was a cut of the parent, for each of whose rows this has the one that stands in, if it is not covered.
    Inherited(Arc<Recipe>, Arc<[u32]>),
}

/// A dual: the weights, and that of a unit of cost.
#[derive(Debug)]
pub(crate) struct Weights {
    pub(crate) terms: Vec<(Source, u64)>,
    pub(crate) scale: u64,
}

/// The weights show the bound by themselves, or they ban some columns, and each case shows it for the rest.
#[derive(Clone, Debug, Default)]
pub(crate) struct Reason {
    pub(crate) weights: Option<Arc<Weights>>,
    pub(crate) banned: Vec<u32>,
    /// The first case takes it, and the second bans it.
    pub(crate) column: Option<u32>,
    pub(crate) cases: Vec<Case>,
}

impl Reason {
    pub(crate) fn of(weights: Option<Arc<Weights>>) -> Option<Arc<Self>> {
        weights.map(|own| Arc::new(Self { weights: Some(own), ..Self::default() }))
    }
}

/// One branch, and what is proved of each part that it leaves.
#[derive(Clone, Debug, Default)]
pub(crate) struct Case {
    pub(crate) change: Arc<Change>,
    pub(crate) parts: Vec<Proved>,
}

/// What the reductions made of a node in one branch.
#[derive(Debug, Default)]
pub(crate) struct Change {
    /// For each column, that at the end of its chain of dominators.
    pub(crate) owners: Vec<u32>,
    /// Each forced column, with the row that forced it.
    pub(crate) forced: Vec<(u32, u32)>,
    /// The rows and the columns of each part.
    pub(crate) parts: Vec<[Vec<u32>; 2]>,
    /// One that the bans left with too few columns.
    pub(crate) short_row: Option<u32>,
}

/// A bound. It has no reason if it is 0, or the run is not logged.
#[derive(Clone, Debug, Default)]
pub(crate) struct Proved {
    pub(crate) bound: u64,
    pub(crate) reason: Option<Arc<Reason>>,
}

impl Proved {
    pub(crate) fn raise(&mut self, bound: u64, reason: impl FnOnce() -> Option<Arc<Reason>>) {
        if bound > self.bound {
            *self = Self { bound, reason: reason() };
        }
    }
}
