//! From a lattice's floating-point duals to whole weights that provably overload no column.

use segcover_range::Placed;
use segcover_table::raw::Dual;

use super::level::{Level, TABLE_TOTAL};
use crate::Effort;

/// Each round lets the rows beside those that fell take up their room.
const ROUNDS: usize = 2;

impl Level {
    /// Whole weights on the bundles. Its `slacks` are left empty.
    pub(super) fn dual(&mut self, price: Option<f64>, effort: &mut Effort) -> Dual {
        let mut y = self.y.clone();
        for _ in 0..ROUNDS {
            if effort.run().is_over() {
                break;
            }
            self.rescale(&mut y, price);
            effort.spend(5 * self.grid.work(y.len()) as u64);
        }

        // From here on all is exact. If a column is overloaded all the same, the scale grows.
        let scale = Dual::scale_for(self.sites.iter().flatten().map(|site| site.1.cost));
        let total: f64 = y.iter().copied().map(f64::from).sum();
        let unit = (total * scale as f64 / TABLE_TOTAL) as u64 + 1;
        let in_units = |&y: &f32| (f64::from(y) * scale as f64 / unit as f64) as i32;
        let units: Vec<_> = y.iter().map(in_units).collect();
        self.grid.load_all(units.iter().copied());
        let needed = self.columns().try_fold(scale, |scale, (cell, cost)| {
            let load = self.grid.table[cell as usize] as u64 * unit;
            if load <= cost.saturating_mul(scale) {
                Some(scale)
            } else {
                (cost > 0).then(|| load.div_ceil(cost))
            }
        });
        let unit = if needed.is_some() { unit } else { 0 };
        let weights: Vec<_> = units.into_iter().map(|units| units as u64 * unit).collect();
        Dual {
            total: weights.iter().sum(),
            weights,
            slacks: Vec::new(),
            excess: 0,
            scale: needed.unwrap_or(scale),
        }
    }

    /// Scales each bundle by the fullest column near it.
    fn rescale(&mut self, y: &mut [f32], price: Option<f64>) {
        let factor = self.load(y);
        // The bits of a positive float order as its value does. A site that costs nothing has no room.
        let fullness = |load: i32, cost: u64| {
            if cost == 0 { f32::INFINITY } else { load as f32 / (factor * cost as f32) }.to_bits()
                as i32
        };
        let table = &mut self.grid.table;
        match &self.sites {
            None => table.iter_mut().for_each(|load| *load = fullness(*load, 1)),
            Some(sites) => {
                let own = |&(cell, site): &(u32, Placed)| fullness(table[cell as usize], site.cost);
                let all: Vec<_> = sites.iter().map(own).collect();
                table.fill(0);
                sites.iter().zip(all).for_each(|(site, own)| table[site.0 as usize] = own);
            }
        }
        self.grid.spread_greatest();
        for (index, (y, bundle)) in y.iter_mut().zip(&self.grid.bundles).enumerate() {
            let [a, b] = bundle.cells.map(|cell| self.grid.table[cell as usize]);
            *y = (*y / f32::from_bits(a.max(b) as u32).max(0.5)).min(self.cap(index, price));
        }
    }
}
