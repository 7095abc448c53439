//! Shapes in the plane, as the ground of a run.

use std::sync::{Arc, OnceLock};

use rayon::slice::ParallelSliceMut;
use segcover_core::{Certificate, Cover, Goal, Instance, Run};
use segcover_geometry::strip_of;
use segcover_model::{Model, Quota, RowWeight, Tally};
use segcover_range::{Demand, Placed, Sites};
use segcover_search::{Plane, Space};
use segcover_table::raw::IsDone;

use super::{
    Pace,
    ground::{Aim, Ground, STRANDED_WEIGHT},
    pairs, start,
};
use crate::Error;

pub(super) type Best = segcover_table::raw::Best<Placed>;

pub(super) struct Task<'a> {
    pub(super) instance: &'a Instance,
    /// The rows that some square can cover.
    pub(super) demand: &'a Demand,
    pub(super) sites: Option<&'a Sites>,
    /// Of its matrix, once they are estimated.
    entries: OnceLock<u64>,
    pub(super) for_quotas: OnceLock<Arc<pairs::Prepared>>,
}

impl<'a> Task<'a> {
    pub(super) fn new(
        instance: &'a Instance,
        demand: &'a Demand,
        sites: Option<&'a Sites>,
    ) -> Self {
        Self { instance, demand, sites, entries: OnceLock::new(), for_quotas: OnceLock::new() }
    }

    pub(super) fn entries(&self) -> u64 {
        *self.entries.get_or_init(|| Model::estimate_entries(self.demand, self.sites))
    }

    pub(super) fn plane(&self) -> Plane<'a, Placed> {
        Plane::new(self.demand, self.sites).placed()
    }
}

impl Ground for Task<'_> {
    type Choice = Placed;

    fn instance(&self) -> &Instance {
        self.instance
    }

    fn space(&self) -> impl Space<Square = Placed> {
        self.plane()
    }

    fn first(&self, run: &Run) -> Best {
        start::first_cover(self, None, run).0
    }

    fn run_loop(
        &self,
        aim: Aim,
        best: &mut Best,
        pace: &mut Pace,
        is_done: IsDone<'_>,
    ) -> Result<(), Error> {
        pairs::run(self, aim, best, pace, is_done)
    }

    fn prepare_for_quotas(&self, pace: &mut Pace) -> bool {
        pace.affords_table(self.entries())
            && pairs::prepare(self, Aim::under(Quota::Budget(0), 0), &[], pace).is_ok()
    }

    fn has_table(&self, pace: &Pace) -> bool {
        pace.could_afford_table(self.entries())
    }

    fn cover(&self, chosen: &[Placed]) -> Cover {
        cover_of(self.instance, chosen)
    }

    /// Centring is faster on neighbours in a row.
    fn put_in_order(&self, chosen: &mut [Placed]) {
        chosen.par_sort_unstable_by_key(|place| {
            (strip_of(place.corner, self.demand.reach()), place.corner)
        });
    }

    fn certificate(&self, weights: &[RowWeight]) -> Certificate {
        let own = self
            .demand
            .certificate_for(self.instance, weights.iter().map(|each| (each.row, each.weight)));
        let counted = self.instance.iter().filter(|_| self.instance.goal() != Goal::All);
        let stranded: Vec<_> =
            counted.filter(|own| !self.demand.can_cover(self.sites, own.1)).collect();
        let weight = STRANDED_WEIGHT / stranded.len().max(1) as u64;
        own.weights()
            .iter()
            .copied()
            .chain(stranded.into_iter().map(|own| (own.0, weight)))
            .collect()
    }
}

pub(crate) fn cover_of(instance: &Instance, placed: &[Placed]) -> Cover {
    Cover::from_corners(instance.footprint(), placed.iter().map(|place| place.corner))
}

pub(super) fn cost_of(placed: &[Placed]) -> Tally {
    Tally { cost: placed.iter().map(|place| place.cost).sum(), weight: 0 }
}
