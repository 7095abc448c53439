//! What a run is given, and what it has found.

use std::sync::OnceLock;

use segcover_check::Checker;
use segcover_core::{Certificate, Cover, Goal, Instance, Run, SegmentId};
use segcover_model::{Model, Quota, RowWeight, Tally};
use segcover_range::{Demand, Placed, Sites};
use segcover_search::Plane;

/// Above this many rows a trim takes seconds, so a run that is over does without.
const QUICK_ROWS: usize = 1_000_000;

/// The weight that segments out of every site's reach share, which no bound can afford to count on.
const STRANDED_WEIGHT: u64 = 1 << 61;

#[derive(Clone)]
pub(super) struct Task<'a> {
    pub(super) instance: &'a Instance,
    /// The rows that some square can cover.
    pub(super) demand: &'a Demand,
    pub(super) sites: Option<&'a Sites>,
    pub(super) seed: u64,
    /// `None` for a full cover.
    pub(super) quota: Option<Quota>,
    /// Of its matrix, once they are estimated.
    entries: OnceLock<u64>,
}

impl<'a> Task<'a> {
    /// The task of a full cover.
    pub(super) fn new(
        instance: &'a Instance,
        demand: &'a Demand,
        sites: Option<&'a Sites>,
        seed: u64,
    ) -> Self {
        Self { instance, demand, sites, seed, quota: None, entries: OnceLock::new() }
    }

    pub(super) fn under(&self, quota: Quota) -> Self {
        Self { quota: Some(quota), ..self.clone() }
    }

    pub(super) fn entries(&self) -> u64 {
        *self.entries.get_or_init(|| Model::estimate_entries(self.demand, self.sites))
    }

    pub(super) fn plane(&self) -> Plane<'a, Placed> {
        Plane::new(self.demand, self.sites).placed()
    }

    /// The weight that existing shapes cover, which is not in the demand.
    pub(super) fn existing_weight(&self) -> u64 {
        Checker::new(self.instance).cover(&Cover::default()).map_or(0, |coverage| coverage.weight())
    }

    pub(super) fn open_weight(&self) -> u64 {
        self.demand.rows().map(|row| self.demand.weight(row)).sum()
    }

    /// The certificate with these weights, which also says what no site reaches.
    pub(super) fn certificate(&self, weights: &[RowWeight]) -> Certificate {
        let own = weights.iter().map(|each| (each.row, each.weight));
        let own = self.demand.certificate_for(self.instance, own);
        let stranded = if self.instance.goal() == Goal::All { Vec::new() } else { self.stranded() };
        let weight = STRANDED_WEIGHT / stranded.len().max(1) as u64;
        own.weights().iter().copied().chain(stranded.into_iter().map(|id| (id, weight))).collect()
    }

    fn stranded(&self) -> Vec<SegmentId> {
        let Some(sites) = self.sites else { return Vec::new() };
        self.instance.iter().filter(|own| !sites.can_cover(own.1)).map(|own| own.0).collect()
    }

    pub(super) fn can_trim(&self, run: &Run) -> bool {
        self.demand.len() <= QUICK_ROWS || !run.is_over()
    }
}

pub(super) type Best = segcover_table::raw::Best<Placed>;

pub(crate) fn cover_of(instance: &Instance, placed: &[Placed]) -> Cover {
    Cover::from_corners(instance.footprint(), placed.iter().map(|place| place.corner))
}

pub(super) fn cost_of(placed: &[Placed]) -> Tally {
    Tally { cost: placed.iter().map(|place| place.cost).sum(), weight: 0 }
}
