//! What the plane adds to the search on a matrix: windows that are regions, and slides.

use std::borrow::Cow;

use rayon::prelude::*;
use segcover_core::Point;
use segcover_range::{Demand, Placed};
use segcover_search::{Columns, Plane};
use segcover_table::{
    Effort, Part, Search, Space, Table,
    raw::{self, Source},
};

use super::task::Task;

/// Where rows have this few columns on average, a swap weighs them all for less than a slide costs.
const SHORT_ROW: usize = 4;

/// The rows and the corners of one part.
pub(super) struct PartInPlane<'a> {
    demand: Cow<'a, Demand>,
    corners: Vec<Point>,
    is_free: bool,
    is_loose: bool,
}

impl<'a> PartInPlane<'a> {
    /// `places` are those of the whole model.
    pub(super) fn new(task: &Task<'a>, part: &Part, places: &[Placed], is_loose: bool) -> Self {
        let demand = match part.rows().len() == task.demand.len() {
            true => Cow::Borrowed(task.demand),
            false => Cow::Owned(task.demand.subset(part.rows())),
        };
        let corners = part.columns().iter().map(|&column| places[column as usize].corner).collect();
        Self { demand, corners, is_free: task.sites.is_none(), is_loose }
    }
}

impl Source for PartInPlane<'_> {
    fn space<'a>(&'a self, own: raw::Columns<'a>) -> impl Space<Square = u32> + 'a {
        let columns = Columns::new(&self.demand, own.table, &self.corners);
        own.reduced_costs.map_or(columns, |shares| columns.guided_by(shares))
    }

    fn slides(&self, table: &Table) -> bool {
        self.is_free && table.entries() > SHORT_ROW * table.row_count()
    }

    fn slide(&self, table: &Table, cover: &mut Vec<u32>, search: &mut Search, effort: &mut Effort) {
        let mut placed =
            cover.iter().map(|&column| Placed::free(self.corners[column as usize])).collect();
        search.improve(&Plane::new(&self.demand, None).placed(), &mut placed, effort);
        *cover = columns_for(&self.demand, table, &placed);
        // A loose column slides as the disc that it really is, and may lose rows.
        if self.is_loose {
            *cover = table.complete(std::mem::take(cover));
        }
    }
}

/// For each shape, a column of `table` that covers as much of `demand`, at no greater cost.
pub(super) fn columns_for(demand: &Demand, table: &Table, placed: &[Placed]) -> Vec<u32> {
    let matches =
        placed.par_iter().filter_map(|place| table.best_match(&demand.rows_at(place.corner)));
    let mut columns: Vec<_> = matches.collect();
    columns.sort_unstable();
    columns.dedup();
    columns
}
