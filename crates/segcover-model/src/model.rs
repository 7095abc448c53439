use std::time::Duration;

use rayon::prelude::*;
use segcover_core::{Point, Run};
use segcover_range::{Demand, Placed, Sites};
use segcover_table::raw::Lists;

use crate::{Error, Matrix};

/// Columns are filled in batches of this many, so that threads share the work and can stop.
const BATCH: usize = 256;
/// Sites in the sample for an estimate.
const SAMPLE_SITES: usize = 512;

/// The matrix of a [`Demand`], whose rows it shares, and the square of each column.
#[derive(Clone, Debug, Default)]
pub struct Model {
    matrix: Matrix,
    corners: Vec<Point>,
    is_loose: bool,
}

impl Model {
    /// The most entries that a model may have. It takes eight bytes for each.
    pub const ENTRY_LIMIT: u64 = Matrix::ENTRY_LIMIT;

    /// The [`Effort`](crate::Effort) of building and reducing a matrix, for each entry.
    pub const WORK_PER_ENTRY: u64 = Matrix::WORK_PER_ENTRY;

    /// The model over `sites` or, without them, over all maximal shapes.
    ///
    /// # Errors
    /// If it would pass [`Self::ENTRY_LIMIT`], or `run` ends first.
    pub fn new(demand: &Demand, sites: Option<&Sites>, run: &Run) -> Result<Self, Error> {
        let most = (demand.len() as u64).saturating_mul(
            sites.map_or(4 * (demand.len() as u64).pow(2), |sites| sites.iter().len() as u64),
        );
        if most > Self::ENTRY_LIMIT {
            let estimate = Self::estimate_entries(demand, sites);
            if estimate > Self::ENTRY_LIMIT {
                return Err(Error::TooLarge(estimate));
            }
        }
        Self::of_any_size(demand, sites, run)
    }

    /// The same, for a caller that has estimated its size.
    #[doc(hidden)]
    pub fn of_any_size(demand: &Demand, sites: Option<&Sites>, run: &Run) -> Result<Self, Error> {
        let (places, loose): (Vec<_>, _) = match sites {
            Some(sites) => (sites.iter().map(Placed::from).collect(), Vec::new()),
            None => {
                let found = demand.maximal(run).ok_or(Error::Stopped)?;
                (found.firm.into_iter().map(Placed::free).collect(), found.loose)
            }
        };
        Self::fill(demand, &places, &loose, run).ok_or(Error::Stopped)
    }

    /// Whether a column has rows that its disc covers only from a centre between ticks. Bounds hold
    /// all the same, but a cover by columns then has to be checked.
    pub fn is_loose(&self) -> bool {
        self.is_loose
    }

    /// The model over those of the given corners, each with its cost, that cover something.
    pub fn over(demand: &Demand, squares: &[(Point, u64)]) -> Self {
        Self::of_places(demand, &squares.iter().copied().map(Placed::from).collect::<Vec<_>>())
    }

    /// The model over those of the given places that cover something.
    pub fn of_places(demand: &Demand, places: &[Placed]) -> Self {
        Self::fill(demand, places, &[], &Run::new()).unwrap_or_default()
    }

    /// A table that was made elsewhere, with the corner of each column.
    #[doc(hidden)]
    pub fn of_table(matrix: Matrix, corners: Vec<Point>) -> Self {
        Self { matrix, corners, is_loose: false }
    }

    fn fill(demand: &Demand, squares: &[Placed], loose: &[Point], run: &Run) -> Option<Self> {
        let fill = |batch: &[Placed]| {
            let (mut lists, mut kept, mut rows) = (Lists::default(), Vec::new(), Vec::new());
            for &square in batch {
                rows.extend(demand.covered_at(square.corner));
                if !rows.is_empty() {
                    rows.sort_unstable();
                    lists.push(rows.drain(..));
                    kept.push(square);
                }
            }
            (lists, kept)
        };
        let batches = squares.par_chunks(BATCH).map(|batch| (!run.is_over()).then(|| fill(batch)));
        let (mut by_column, mut kept) = (Lists::default(), Vec::new());
        for (lists, squares) in batches.collect::<Option<Vec<_>>>()? {
            by_column.append(&lists);
            kept.extend(squares);
        }
        for &corner in loose {
            by_column.push(demand.loosely_covered_at(corner));
            kept.push(Placed::free(corner));
        }
        let (corners, costs) = kept.into_iter().map(|place| (place.corner, place.cost)).unzip();
        Some(Self {
            matrix: Matrix::from_columns(
                by_column,
                costs,
                demand.rows().map(|row| demand.weight(row)).collect(),
            ),
            corners,
            is_loose: !loose.is_empty(),
        })
    }

    /// Estimates the entries of [`Self::new`] from a fixed sample, without building anything.
    pub fn estimate_entries(demand: &Demand, sites: Option<&Sites>) -> u64 {
        let Some(sites) = sites else { return demand.estimate_entries() };
        let stride = sites.iter().len().div_ceil(SAMPLE_SITES).max(1);
        sites
            .iter()
            .step_by(stride)
            .map(|(corner, _)| (demand.covered_at(corner).count() * stride) as u64)
            .sum()
    }

    /// Whether `run` has the time to build and reduce a matrix with so many entries. Neither step can
    /// stop at once, so one that would end late is better not begun.
    pub fn fits_in(entries: u64, run: &Run) -> bool {
        let needed = Duration::from_nanos(entries.saturating_mul(Self::WORK_PER_ENTRY));
        !run.is_over() && run.time_left().is_none_or(|left| needed <= left)
    }

    /// The matrix.
    pub fn matrix(&self) -> &Matrix {
        &self.matrix
    }

    /// The matrix, without the corners.
    pub fn into_matrix(self) -> Matrix {
        self.matrix
    }

    /// The shape of each column.
    pub fn places(&self) -> impl ExactSizeIterator<Item = Placed> {
        self.corners.iter().zip(self.matrix.costs()).map(|(&corner, &cost)| Placed { corner, cost })
    }

    /// The corner of each column's square.
    pub fn corners(&self) -> &[Point] {
        &self.corners
    }
}
