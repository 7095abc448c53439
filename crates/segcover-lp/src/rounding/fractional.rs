//! The covering LP that both roundings start from.

use std::time::Duration;

use rayon::prelude::*;
use segcover_core::{Algorithm, Cover, Point, Run, Segment, Size, Solution, Stopped};
use segcover_range::{Demand, PointIndex};
use segcover_table::raw::{Accuracy, Iterate, Lists, Program};

use crate::{Effort, Error, Kernel, Matrix, Model};

/// Rows between two looks at the clock.
const BATCH: usize = 1024;
/// The time, for each entry, that is kept for what follows an LP.
const ROUNDING_NANOSECONDS: u64 = 40;

/// A nearly optimal solution of a covering LP.
#[derive(Clone, Debug, Default)]
pub struct Fractional {
    /// Empty if there was no time for the LP.
    pub(super) values: Vec<f32>,
    pub(super) weights: Vec<u64>,
    pub(super) bound: u64,
    /// Whether it had all the time that it needed.
    pub(super) is_finished: bool,
}

impl Fractional {
    /// The value of each square, or none at all if the run ended before the LP was built.
    pub fn values(&self) -> &[f32] {
        &self.values
    }

    /// The solution with `cover`, whose `ratio` is promised only if this LP's dual confirms it.
    pub(super) fn confirm(
        self,
        algorithm: Algorithm,
        ratio: u64,
        cover: Cover,
        demand: &Demand,
        run: &Run,
    ) -> Solution {
        let confirmed = cover.len() as u64 <= ratio * self.bound;

        let otherwise = if self.is_finished { Stopped::Finished } else { Stopped::TimeLimit };
        Solution::new(algorithm, cover, demand.certificate(demand.rows().zip(self.weights)))
            .with_guarantee(confirmed.then_some(ratio as f64))
            .with_stopped(run.stopped().unwrap_or(otherwise))
    }

    /// The sum of the values.
    pub fn total(&self) -> f64 {
        self.values.iter().copied().map(f64::from).sum()
    }
}

/// Solves, nearly, the LP with one variable for each square and one row for each segment.
///
/// # Errors
/// If no square covers some segment.
pub fn relax(
    segments: &[Segment],
    corners: &[Point],
    size: Size,
    run: &Run,
) -> Result<Fractional, Error> {
    let squares = PointIndex::numbered(size, corners.iter().copied());
    let row = |segment: &Segment| {
        let mut holders: Vec<_> = segment
            .ends()
            .into_iter()
            .flat_map(|end| squares.holding(end))
            .map(|(_, square)| square)
            .collect();
        holders.sort_unstable();
        holders.dedup();
        holders
    };
    let mut rows = Lists::default();
    for batch in segments.chunks(BATCH) {
        batch.iter().for_each(|segment| rows.push(row(segment)));
        if rows.len() < segments.len() && run.is_over() {
            return Ok(Fractional::default());
        }
    }
    let kernel = Kernel::new(&Matrix::from_rows(rows, vec![1; corners.len()]), run)?;

    // The reductions hold for the LP as they do for covers.
    let mut fractional = Fractional {
        values: vec![0.0; corners.len()],
        weights: vec![0; segments.len()],
        bound: 0,
        is_finished: false,
    };
    for &(column, row) in kernel.forced() {
        (fractional.values[column as usize], fractional.weights[row as usize]) = (1.0, 1);
        fractional.bound += 1;
    }
    let solve = |part: &crate::Part| {
        let mut iterate = Iterate::zero(part.matrix());
        let accuracy = Accuracy {
            gap: 1e-4 * part.rows().len() as f64,
            enough: f64::INFINITY,
            iterations: 4000,
        };
        let program = Program::of(part.matrix());
        (program.solve(&mut iterate, accuracy, &mut Effort::unlimited(run)).0, iterate.x)
    };
    for (part, (dual, values)) in
        kernel.parts().iter().zip(kernel.parts().par_iter().map(solve).collect::<Vec<_>>())
    {
        fractional.bound += dual.bound(1);
        part.columns()
            .iter()
            .zip(values)
            .for_each(|(&column, value)| fractional.values[column as usize] = value);
        part.rows()
            .iter()
            .zip(dual.weights)
            .for_each(|(&row, weight)| fractional.weights[row as usize] = weight);
    }
    Ok(Fractional { is_finished: !run.is_over(), ..fractional })
}

/// As [`relax`], for an LP of about so many `entries`. Without the time for it, all values are 0.
pub(super) fn relax_in_time(
    segments: &[Segment],
    corners: &[Point],
    size: Size,
    entries: u64,
    run: &Run,
) -> Result<Fractional, Error> {
    if entries > Model::ENTRY_LIMIT {
        return Err(Error::TooLarge(entries));
    }
    if !Model::fits_in(entries, run) {
        return Ok(Fractional::default());
    }
    relax(
        segments,
        corners,
        size,
        &run.reserving(Duration::from_nanos(ROUNDING_NANOSECONDS * entries)),
    )
}
