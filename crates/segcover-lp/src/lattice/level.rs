//! The LP on one lattice.

use rayon::prelude::*;
use segcover_range::{Demand, Placed, Sites};
use segcover_table::raw::{Coupling, Iterate, ROW_SURPLUS, Stepper, Sums, Terms, pick};

use super::grid::{Bundle, Grid};
use crate::Effort;

/// All values in the table together are about this much, so that no sum overflows.
pub(super) const TABLE_TOTAL: f64 = (1 << 30) as f64;

/// A fractional cover and a dual, which carry over from one lattice to the next.
#[derive(Debug)]
pub(crate) struct Start {
    pub(crate) x: Vec<(Placed, f32)>,
    /// For each row of the demand.
    pub(crate) y: Vec<f32>,
    pub(crate) primal_weight: f32,
}

#[derive(Debug)]
pub(super) struct Level {
    pub(super) grid: Grid,
    /// The cells that have sites, in order, each with its cheapest; or those that the zones leave.
    pub(super) sites: Option<Vec<(u32, Placed)>>,
    /// The weight of each bundle. For a full cover it is 1.
    pub(super) weights: Vec<u64>,
    /// The columns in use, in order, with their values.
    x: Vec<(u32, f32)>,
    pub(super) y: Vec<f32>,
    /// How much of each bundle `x` covers.
    covered: Vec<f32>,
    primal_weight: f32,
    age: usize,
}

/// Some rows and columns of a grid.
struct WorkingSet<'a> {
    grid: &'a mut Grid,
    bundles: Vec<Bundle>,
    cells: &'a [u32],
}

/// The factor that brings values to whole numbers for the table.
fn resolution(values: &[f32]) -> f32 {
    (TABLE_TOTAL / values.iter().map(|&value| f64::from(value.abs())).sum::<f64>().max(1e-9)) as f32
}

fn whole(value: f32) -> i32 {
    (value + 0.5_f32.copysign(value)) as i32
}

impl Coupling for WorkingSet<'_> {
    fn work(&self) -> usize {
        self.grid.work(self.bundles.len()) + 8 * self.cells.len() + 4 * self.bundles.len()
    }

    fn loads<'a>(&'a mut self, y: &'a [f32]) -> impl Sums + 'a {
        let factor = resolution(y);
        self.grid.load(self.bundles.iter().zip(y).map(|(&bundle, y)| (bundle, whole(y * factor))));
        let (table, cells, unit) = (&self.grid.table, self.cells, factor.recip());
        move |column: usize| table[cells[column] as usize] as f32 * unit
    }

    fn coverage<'a>(&'a mut self, x: &'a [f32]) -> impl Sums + 'a {
        let factor = resolution(x);
        self.grid.place(self.cells.iter().zip(x).map(|(&cell, x)| (cell, whole(x * factor))));
        let (grid, bundles, unit) = (&*self.grid, &self.bundles, factor.recip());
        move |row: usize| grid.coverage(bundles[row]) as f32 * unit
    }
}

impl Level {
    pub(super) fn new(
        grid: Grid,
        demand: &Demand,
        sites: Option<&Sites>,
        is_weighted: bool,
        start: Option<Start>,
    ) -> Self {
        let sites = sites.map(|sites| {
            let cell = |site: Placed| Some((grid.index(site.corner)?, site));
            let mut cells: Vec<_> = sites.iter().map(Placed::from).filter_map(cell).collect();
            cells.sort_unstable_by_key(|&(cell, site)| (cell, site.cost, site.corner));
            cells.dedup_by_key(|cell| cell.0);
            cells
        });
        let sites = sites.or_else(|| {
            let fence = demand.fence()?;
            let open = (0..grid.table.len() as u32)
                .into_par_iter()
                .filter(|&cell| fence.verdict(grid.corners(cell)) != Some(false));
            Some(open.map(|cell| (cell, Placed::free(grid.middle(cell)))).collect())
        });
        let start = start.unwrap_or_else(|| {
            let costs = sites.iter().flatten().map(|site| site.1.cost as f64);
            let mean = costs.clone().sum::<f64>() / costs.count().max(1) as f64;
            Start { x: Vec::new(), y: Vec::new(), primal_weight: mean.max(1.0) as f32 }
        });
        let count = grid.bundles.len();
        let (mut weights, mut y) = (vec![u64::from(!is_weighted); count], vec![0.0; count]);
        for (row, &home) in demand.rows().zip(&grid.homes) {
            weights[home as usize] += if is_weighted { demand.weight(row) } else { 0 };
            y[home as usize] += start.y.get(row as usize).unwrap_or(&0.0);
        }
        let mut x: Vec<_> =
            start.x.iter().filter_map(|&(place, x)| Some((grid.index(place.corner)?, x))).collect();
        x.sort_by_key(|column| column.0);
        let merged = |same: &[(u32, f32)]| (same[0].0, same.iter().map(|own| own.1).sum());
        let x = x.chunk_by(|a, b| a.0 == b.0).map(merged).collect();
        Self {
            grid,
            sites,
            weights,
            x,
            y,
            covered: vec![0.0; count],
            primal_weight: start.primal_weight,
            age: 0,
        }
    }

    /// Each column's cell and cost, in order.
    pub(super) fn columns(&self) -> impl Iterator<Item = (u32, u64)> + '_ {
        let free = 0..if self.sites.is_some() { 0 } else { self.grid.table.len() as u32 };
        free.map(|cell| (cell, 1))
            .chain(self.sites.iter().flatten().map(|site| (site.0, site.1.cost)))
    }

    /// The fractional cover.
    pub(super) fn shapes(&self) -> impl Iterator<Item = (Placed, f32)> + '_ {
        self.x.iter().map(|&(cell, x)| match &self.sites {
            Some(sites) => (sites[sites.partition_point(|site| site.0 < cell)].1, x),
            None => (Placed::free(self.grid.middle(cell)), x),
        })
    }

    /// Each bundle's rows share its dual as they do its weight.
    pub(super) fn into_start(self, demand: &Demand) -> Start {
        let mut sizes = vec![0.0; self.y.len()];
        let size = |row| demand.weight(row) as f32 + 1e-3;
        let members = || demand.rows().zip(self.grid.homes.iter().map(|&home| home as usize));
        members().for_each(|(row, home)| sizes[home] += size(row));
        let y = members().map(|(row, home)| self.y[home] * size(row) / sizes[home]).collect();
        Start { x: self.shapes().collect(), y, primal_weight: self.primal_weight }
    }

    /// Each bundle's first row has its dual.
    pub(super) fn into_sparse_start(mut self) -> Start {
        let y = self
            .grid
            .homes
            .iter()
            .map(|&home| std::mem::take(&mut self.y[home as usize]))
            .collect();
        let x: Vec<_> = self.shapes().collect();
        let mean_cost = x.iter().map(|own| own.0.cost as f32).sum::<f32>() / x.len().max(1) as f32;
        Start { x, y, primal_weight: mean_cost.max(1.0) }
    }

    /// The cost of the fractional cover, and the weight that it covers.
    pub(super) fn tally(&self) -> (f64, f64) {
        let covered = self.covered.iter().zip(&self.weights);
        let weight = covered.map(|(&share, &weight)| f64::from(share.min(1.0)) * weight as f64);
        (self.shapes().map(|(place, x)| place.cost as f64 * f64::from(x)).sum(), weight.sum())
    }

    pub(super) fn cap(&self, bundle: usize, price: Option<f64>) -> f32 {
        price.map_or(f32::INFINITY, |price| (self.weights[bundle] as f64 / price) as f32)
    }

    /// Puts each column's sum of these `values` into the table, times the factor that it returns.
    pub(super) fn load(&mut self, values: &[f32]) -> f32 {
        let factor = resolution(values);
        self.grid.load_all(values.iter().map(|value| whole(value * factor)));
        factor
    }

    /// The columns that are in use or nearly full, with their costs and values.
    fn working_columns(&mut self) -> Vec<(u32, f32, f32)> {
        // With no dual yet, every column that covers anything may matter.
        let is_new = self.y.iter().all(|&y| y == 0.0);
        let values = if is_new { vec![1.0; self.y.len()] } else { self.y.clone() };
        let margin = (self.grid.steps() as f32).recip();
        let least = self.load(&values) * if is_new { 0.0 } else { 1.0 - margin };
        let mut used = self.x.iter().peekable();
        let column = |(cell, cost): (u32, u64)| {
            let x = used.next_if(|own| own.0 == cell).map(|own| own.1);
            let is_full = self.grid.table[cell as usize] as f32 > least * cost as f32;
            x.or(is_full.then_some(0.0)).map(|x| (cell, cost as f32, x))
        };
        self.columns().filter_map(column).collect()
    }

    /// Iterates on the rows and columns that matter now. Without a `price` all must be covered.
    pub(super) fn iterate(&mut self, price: Option<f64>, iterations: usize, effort: &mut Effort) {
        let caps: Vec<_> = (0..self.y.len()).map(|bundle| self.cap(bundle, price)).collect();
        self.y.iter_mut().zip(&caps).for_each(|(y, &cap)| *y = y.min(cap));
        let columns = self.working_columns();
        if effort.run().is_over() {
            return;
        }
        let is_open = |&row: &u32| {
            self.y[row as usize] > 0.0 || self.covered[row as usize] < 1.0 + ROW_SURPLUS
        };
        let rows: Vec<_> = (0..self.y.len() as u32).filter(is_open).collect();
        let cells: Vec<_> = columns.iter().map(|column| column.0).collect();
        let steps = self.grid.steps() as f32;
        let bundles = pick(&self.grid.bundles, &rows);
        let mut set = WorkingSet { grid: &mut self.grid, bundles, cells: &cells };

        // A bundle steps as so many rows of weight 1 would.
        let sizes: Vec<_> =
            rows.iter().map(|&row| self.weights[row as usize].max(1) as f32).collect();
        let mean =
            sizes.iter().map(|&size| f64::from(size)).sum::<f64>() / rows.len().max(1) as f64;
        let sizes: Vec<_> = sizes.into_iter().map(|size| size / mean as f32).collect();
        let least = sizes.iter().copied().fold(1.0, f32::min).max(0.01);
        let heights: Vec<_> = set.loads(&sizes).all(cells.len());
        let lengths: Vec<_> = set.coverage(&vec![1.0; cells.len()]).all(rows.len());
        let column = |column: usize| Terms {
            offset: columns[column].1,
            step: heights[column].max(least).recip(),
            cap: f32::INFINITY,
        };
        // A row with few columns here may have many outside, so it must not rise fast.
        let row = |row: usize| Terms {
            offset: 1.0,
            step: sizes[row].max(least) / lengths[row].max(steps),
            cap: caps[rows[row] as usize],
        };
        let mut iterate = Iterate {
            x: columns.iter().map(|column| column.2).collect(),
            y: pick(&self.y, &rows),
            primal_weight: self.primal_weight,
            age: self.age,
        };
        effort.spend(4 * set.work() as u64);
        Stepper::over(set, column, row, &iterate).run(&mut iterate, iterations, effort);

        if effort.run().is_over() {
            return;
        }
        rows.iter().zip(iterate.y).for_each(|(&row, y)| self.y[row as usize] = y);
        let factor = resolution(&iterate.x);
        self.x = cells.into_iter().zip(iterate.x).filter(|column| column.1 > 0.0).collect();
        self.grid.place(self.x.iter().map(|&(cell, x)| (cell, whole(x * factor))));
        let covered = self.grid.bundles.iter().map(|&own| self.grid.coverage(own) as f32 / factor);
        self.covered = covered.collect();
        (self.primal_weight, self.age) = (iterate.primal_weight, iterate.age);
    }
}
