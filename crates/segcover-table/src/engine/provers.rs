//! The provers of a table, each with the share of an epoch that it deserves.

use super::epochs::{Incumbent, Prover};
use crate::{Bound, Effort, Part, PartialProver, Quota, RowWeight, log::reason::Proved};

/// The proof's share of the work while it is making good progress.
pub const EAGER: f64 = 0.5;
/// Its share once only cuts or branching are left, which raise the bound slowly.
pub const PATIENT: f64 = 0.1;
const REFINING_A_PRICE: f64 = 0.25;
const EXACT: f64 = 0.7;
/// A part is close to being closed when its gap is at most this many typical columns.
const CLOSE_GAP: u64 = 2;
/// No cuts close a gap of more than one part in so many, so even a stalled search keeps its share.
const WIDE_GAP_DIVISOR: u64 = 25;

/// A prover, with the part that it is about.
pub(super) enum OnPart<'a> {
    Full(Box<crate::Prover<'a>>, &'a Part),
    Partial(Box<PartialProver<'a>>, &'a Part, Quota),
}

impl<'a> OnPart<'a> {
    pub(super) fn new(part: &'a Part, quota: Option<Quota>, is_logged: bool) -> Self {
        let table = part.table();
        match quota {
            None => Self::Full(Box::new(crate::Prover::new(table).logged(is_logged)), part),
            Some(quota) => Self::Partial(
                Box::new(PartialProver::new(table, table.weights(), quota).logged(is_logged)),
                part,
                quota,
            ),
        }
    }
}

impl OnPart<'_> {
    /// Its bound and the reason, with the first row of its part, by which the parts are in order.
    pub(super) fn proved(&self) -> (Option<u32>, Proved) {
        match self {
            Self::Full(prover, part) => (part.rows().first().copied(), prover.proved()),
            Self::Partial(prover, ..) => (None, prover.proved()),
        }
    }

    /// The reduced cost of each column, with its number in the whole table.
    pub(super) fn prices(&self) -> impl Iterator<Item = (f32, u32)> {
        let (prices, part) = match self {
            Self::Full(prover, part) => (prover.reduced_costs(), part),
            Self::Partial(prover, part, _) => (prover.reduced_costs(), part),
        };
        prices.into_iter().zip(part.columns().iter().copied())
    }
}

impl Prover for OnPart<'_> {
    /// The reduced cost of each column.
    type Hint = Vec<f32>;

    fn share(&mut self, incumbent: &Incumbent, is_exact: bool) -> f64 {
        match self {
            Self::Full(..) if is_exact => EXACT,
            Self::Full(prover, part) => {
                let (cost, choices) = (incumbent.tally.cost, incumbent.choices as u64);
                let is_close = (cost - prover.bound()).saturating_mul(choices) <= CLOSE_GAP * cost;
                // With unequal costs the prover also dives for covers.
                let is_hopeless = (cost - prover.bound()).saturating_mul(WIDE_GAP_DIVISOR) > cost
                    && !part.table().has_unequal_costs();
                let is_eager = is_close
                    || incumbent.is_stalled && !is_hopeless
                    || !prover.has_its_certificate();
                if is_eager { EAGER } else { PATIENT }
            }
            Self::Partial(prover, ..) if is_exact || !prover.is_near_its_optimum() => EAGER,
            Self::Partial(prover, ..) if prover.is_branching() => PATIENT,
            Self::Partial(..) => REFINING_A_PRICE,
        }
    }

    fn advance(&mut self, incumbent: &mut Incumbent, effort: &mut Effort) -> &'static str {
        match self {
            Self::Full(prover, _) => {
                prover.advance(&mut incumbent.columns, effort);
                prover.step()
            }
            Self::Partial(prover, ..) => {
                prover.advance(&mut incumbent.columns, effort);
                if prover.is_branching() { "branch" } else { "lp" }
            }
        }
    }

    fn bound(&self) -> Bound {
        match self {
            Self::Full(prover, _) => Bound::LeastCost(prover.bound()),
            Self::Partial(prover, _, quota) => quota.bound(prover.bound()),
        }
    }

    fn hint(&mut self) -> Option<Vec<f32>> {
        match self {
            Self::Full(prover, _) => (prover.bound() > 0).then(|| prover.reduced_costs()),
            Self::Partial(prover, ..) => {
                prover.is_near_its_optimum().then(|| prover.reduced_costs())
            }
        }
    }

    fn weights(&self) -> Vec<RowWeight> {
        let (weights, part) = match self {
            Self::Full(prover, part) => (prover.weights(), part),
            Self::Partial(prover, part, _) => (prover.weights(), part),
        };
        part.rows().iter().copied().zip(weights.iter().copied()).map(RowWeight::from).collect()
    }
}
