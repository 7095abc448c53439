//! The sample and the LP of one region.

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use segcover_core::{Point, Size};
use segcover_geometry::cell_of;
use segcover_model::RowWeight;
use segcover_range::{Demand, Sites};
use segcover_table::raw::{Accuracy, Iterate, Program, coverage};

use crate::{Effort, Error, Matrix, Model, lattice::Start};

/// One row joins for each cell of this fraction of a side. With more, the matrix grows faster than the bound.
const CELLS_PER_SIDE: i64 = 2;
/// Up to so many entries, new rows are worth more than iterations.
const SMALL_MATRIX: usize = 3_000_000;
/// A row joins if it is covered by less than this.
const MISSED: f32 = 0.98;
/// A row without weight leaves if it is covered by more than this.
const SLACK: f32 = 1.02;

/// Rows that share no square with those of any other tile.
#[derive(Debug, Default)]
pub(super) struct Tile {
    rows: Vec<u32>,
    /// The sample's rows in order, with their dual weights.
    sample: Vec<(u32, f32)>,
    /// The fractional cover of the sample: corners, the ways that they stand, and their shares.
    squares: Vec<(Point, usize, f32)>,
    primal_weight: Option<f32>,
    generation: usize,
    is_small: bool,
    takes_all: bool,
    /// The best certificate so far, and what it proves.
    pub(super) weights: Vec<RowWeight>,
    value: f64,
    pub(super) bound: u64,
}

impl Tile {
    /// A tile whose first sample is thin, or else has all its rows.
    pub(super) fn new(rows: Vec<u32>, is_small: bool, takes_all: bool) -> Self {
        Self { rows, is_small, takes_all, ..Self::default() }
    }

    /// Starts from another LP's fractional cover and its `most` heaviest rows.
    pub(super) fn seed(&mut self, start: Start, most: usize) {
        self.sample = (0..).zip(start.y).filter(|entry| entry.1 > 0.0).collect();
        self.sample.sort_by(|a, b| b.1.total_cmp(&a.1));
        self.sample.truncate(most);
        self.sample.sort_unstable_by_key(|entry| entry.0);
        let used = start.x.into_iter().filter(|own| own.1 > 1e-3);
        self.squares = used.map(|(place, x)| (place.corner, 0, x)).collect();
        (self.primal_weight, self.generation, self.is_small) =
            (Some(start.primal_weight), 3, false);
    }

    /// `ways` has the demand once for each way that a shape may stand.
    pub(super) fn regenerate(
        &mut self,
        ways: &[&Demand],
        sites: Option<&Sites>,
        effort: &mut Effort,
    ) {
        if std::mem::take(&mut self.takes_all) {
            self.sample = self.rows.iter().map(|&row| (row, 0.0)).collect();
        } else {
            self.admit_missed_rows(ways, effort);
        }
        let rows: Vec<_> = self.sample.iter().map(|entry| entry.0).collect();
        let samples: Vec<_> = ways.iter().map(|own| own.subset(&rows)).collect();
        let Ok((matrix, places)) = matrix_of(&samples, sites, effort) else {
            // Too large or too late. A thinner sample gets another chance.
            self.sample = self.sample.iter().copied().step_by(4).collect();
            return effort.spend(1000 * rows.len() as u64);
        };
        let matrix = &matrix;
        effort.spend(25 * matrix.entries() as u64 + 1500 * rows.len() as u64);

        let mut iterate = Iterate {
            y: self.sample.iter().map(|entry| entry.1).collect(),
            ..Iterate::zero(matrix)
        };
        if let Some(primal_weight) = self.primal_weight {
            (iterate.primal_weight, iterate.age) = (primal_weight, 256);
        }
        let matches: Vec<_> = self
            .squares
            .par_iter()
            .map(|&(corner, way, _)| matrix.best_match(&samples[way].rows_at(corner)))
            .collect();
        for (column, &(.., x)) in matches.into_iter().zip(&self.squares) {
            column.into_iter().for_each(|column| iterate.x[column as usize] += x);
        }

        self.generation += 1;
        self.is_small &= matrix.entries() < SMALL_MATRIX;
        let accuracy = Accuracy {
            gap: 0.002 * self.value,
            enough: f64::INFINITY,
            iterations: 64 * self.generation.clamp(2, if self.is_small { 3 } else { 10 }),
        };
        let (dual, _) = Program::of(matrix).solve(&mut iterate, accuracy, effort);
        if dual.value() > self.value {
            (self.value, self.bound) = (dual.value(), dual.bound(1));
            self.weights = rows
                .iter()
                .copied()
                .zip(dual.weights)
                .filter(|&(_, weight)| weight > 0)
                .map(RowWeight::from)
                .collect();
        }

        let covered = coverage(matrix, &iterate.x);
        let entries = rows.into_iter().zip(iterate.y).zip(covered);
        self.sample = entries
            .filter(|&((_, y), covered)| y > 0.0 || covered < SLACK)
            .map(|(entry, _)| entry)
            .collect();
        // A centred square misses fewer of the rows that are not in the sample.
        let place = |((corner, way), x): ((Point, usize), f32)| {
            (if sites.is_some() { corner } else { samples[way].centred(corner) }, way, x)
        };
        self.squares =
            places.into_iter().zip(iterate.x).filter(|&(_, x)| x > 1e-4).map(place).collect();
        self.primal_weight = Some(iterate.primal_weight);
    }

    /// Adds, for each small cell, the row there that the fractional cover misses most.
    fn admit_missed_rows(&mut self, ways: &[&Demand], effort: &mut Effort) {
        let demand = ways[0];
        let (Some(&first), Some(&last)) = (self.rows.first(), self.rows.last()) else { return };
        let mut covered = vec![0.0; (last - first) as usize + 1];
        for &(corner, way, x) in self.squares.iter().take_while(|_| !effort.run().is_over()) {
            for row in ways[way].covered_at(corner) {
                covered
                    .get_mut(row.wrapping_sub(first) as usize)
                    .into_iter()
                    .for_each(|covered| *covered += x);
            }
        }
        effort.spend(400 * self.rows.len() as u64 + 1000);
        self.sample.iter().for_each(|&(row, _)| covered[(row - first) as usize] = 1.0);

        let reach = demand.reach();
        let cell = Size::new(reach.width() / CELLS_PER_SIDE, reach.height() / CELLS_PER_SIDE)
            .unwrap_or(reach);
        let shift = self.generation as i64 % 3;
        let mut neediest: FxHashMap<_, (u32, i64, u32)> = FxHashMap::default();
        for &row in self.rows.iter().filter(|&&row| covered[(row - first) as usize] < MISSED) {
            let [a, b] = demand.segment(row).ends();
            // Among equals the shortest is taken, since it is the hardest to cover.
            let need =
                (covered[(row - first) as usize].to_bits(), (a.x - b.x).abs().max(b.y - a.y), row);
            let key = cell_of(a.offset(shift * cell.width() / 3, shift * cell.height() / 3), cell);
            neediest.entry(key).and_modify(|best| *best = need.min(*best)).or_insert(need);
        }
        self.sample.extend(neediest.into_values().map(|(_, _, row)| (row, 0.0)));
        self.sample.sort_unstable_by_key(|entry| entry.0);
    }
}

/// The columns of all `samples`, each with its corner and the position of its sample.
fn matrix_of(
    samples: &[Demand],
    sites: Option<&Sites>,
    effort: &Effort,
) -> Result<(Matrix, Vec<(Point, usize)>), Error> {
    let (mut all, mut places) = (None::<Matrix>, Vec::new());
    for (way, sample) in samples.iter().enumerate() {
        let model = Model::new(sample, sites, effort.run())?;
        places.extend(model.corners().iter().map(|&corner| (corner, way)));
        let own = model.into_matrix();
        all = Some(match all {
            None => own,
            Some(before) => {
                let mut lists = before.by_column().clone();
                lists.append(own.by_column());
                Matrix::from_columns(
                    lists,
                    [before.costs(), own.costs()].concat(),
                    own.weights().to_vec(),
                )
            }
        });
    }
    Ok((all.unwrap_or_default(), places))
}
