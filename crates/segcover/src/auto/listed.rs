//! The sites of a user's table, as the ground of a run. Its columns are those sites.

use segcover_core::{Certificate, Cover, Instance, Reaches, Run, SegmentId, SiteId};
use segcover_model::{Error as ModelError, Model};
use segcover_range::Unreachable;
use segcover_table::{
    Bound, Space, Table,
    raw::{Best, Columns, Plain, Reduced},
};

use super::{
    Pace,
    ground::{Aim, Ground},
};
use crate::Error;

pub(super) struct Listed<'a> {
    instance: &'a Instance,
    table: Table,
    /// The segment of each row.
    ids: Vec<SegmentId>,
}

impl<'a> Listed<'a> {
    pub(super) fn new(instance: &'a Instance, reaches: &Reaches) -> Self {
        let (model, ids) = Model::of_table(instance, reaches, true);
        Self { instance, table: model.into_matrix(), ids }
    }
}

impl Ground for Listed<'_> {
    type Choice = u32;

    fn instance(&self) -> &Instance {
        self.instance
    }

    fn space(&self) -> impl Space<Square = u32> {
        Columns { table: &self.table, reduced_costs: None }
    }

    fn first(&self, _: &Run) -> Best<u32> {
        let chosen = self.table.complete(Vec::new());
        Best {
            tally: self.cost_of(&chosen),
            chosen,
            bound: Bound::LeastCost(0),
            weights: Vec::new(),
        }
    }

    fn run_loop(
        &self,
        aim: Aim,
        best: &mut Best<u32>,
        pace: &mut Pace,
        is_done: impl FnMut(u64, u64) -> bool,
    ) -> Result<(), Error> {
        let reduced = Reduced::new(&self.table, aim.quota, pace.run());
        let reduced = reduced.map_err(|row| ModelError::Uncoverable(row as usize))?;
        reduced.improve(best, |_| Plain, aim.seed, pace, is_done);
        Ok(())
    }

    fn has_table(&self, _: &Pace) -> bool {
        true
    }

    fn cover(&self, chosen: &[u32]) -> Cover {
        let sites = chosen.iter().map(|&column| SiteId::new(column as usize));
        Cover::at_sites(self.instance, sites.collect()).unwrap_or_default()
    }

    fn on_segments(&self, weights: impl Iterator<Item = (u32, u64)>) -> Certificate {
        weights.map(|(row, weight)| (self.ids[row as usize], weight)).collect()
    }

    fn stranded(&self) -> Vec<SegmentId> {
        Unreachable::new(self.instance).segments().to_vec()
    }
}
