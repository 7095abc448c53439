//! Shapes in the plane, as the ground of a run.

use std::sync::OnceLock;

use rayon::slice::ParallelSliceMut;
use segcover_core::{Certificate, Cover, Goal, Instance, Run};
use segcover_geometry::strip_of;
use segcover_model::{Model, RowWeight, Tally};
use segcover_range::{Demand, Placed, Sites};
use segcover_search::{Plane, Space};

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
}

impl<'a> Task<'a> {
    pub(super) fn new(
        instance: &'a Instance,
        demand: &'a Demand,
        sites: Option<&'a Sites>,
    ) -> Self {
        Self { instance, demand, sites, entries: OnceLock::new() }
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
        is_done: impl FnMut(u64, u64) -> bool,
    ) -> Result<(), Error> {
        pairs::run(self, aim, best, pace, is_done)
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
        let sites = self.sites.filter(|_| self.instance.goal() != Goal::All);
        let stranded: Vec<_> = sites
            .iter()
            .flat_map(|sites| self.instance.iter().filter(|own| !sites.can_cover(own.1)))
            .collect();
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
