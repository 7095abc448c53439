//! Multilevel LP rounding for given sites (Theorem 8, corrected).
//!
//! Each of four levels simplifies the problem and at most doubles its LP value, so [`lp_rounding`]
//! chooses at most 16 times the LP value of the whole. The *mass* of a point is the sum of the LP
//! values of the squares that hold it.
//!
//! | Level | Function | From | To |
//! | --- | --- | --- | --- |
//! | 1 | [`keep_heavier_ends`] | segments | points |
//! | 2 | [`split_by_lines`] | points | one problem for each horizontal line |
//! | 3 | [`split_at_line`] | a line's problem | the points above it, and the rest |
//! | 4 | [`restricted_point_cover`] | one side of a line | chosen squares |
//!
//! The LP is solved only nearly, so masses are compared with each other and never with ½.
//!
//! Beyond the paper, [`lp_strips`] uses level 1 alone to place squares freely with a ratio of 4.

mod fractional;
mod restricted;
mod strips;

use std::collections::BTreeMap;

use segcover_core::{
    Algorithm, Cover, Goal, Instance, Point, Rect, Run, Segment, Size, Solution, Unsupported,
};
use segcover_range::{Demand, PointIndex, Sites, Unreachable};
use segcover_table::raw::pick;

use crate::{Error, Model};
use fractional::relax_in_time;
pub use fractional::{Fractional, relax};
pub use restricted::{RestrictedCover, restricted_point_cover};
pub use strips::lp_strips;

/// The ratio of Theorem 8.
const RATIO: u64 = 16;

/// Points to cover, and the equal squares that may cover them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PointCover {
    size: Size,
    points: Vec<Point>,
    corners: Vec<Point>,
}

impl PointCover {
    /// The problem with squares of the given size and lower left corners. Equal points merge.
    pub fn new(size: Size, mut points: Vec<Point>, corners: Vec<Point>) -> Self {
        points.sort_unstable();
        points.dedup();
        Self { size, points, corners }
    }

    /// The points.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The lower left corners of the squares.
    pub fn corners(&self) -> &[Point] {
        &self.corners
    }

    /// Solves the LP, nearly.
    ///
    /// # Errors
    /// If no square holds some point.
    pub fn relax(&self, run: &Run) -> Result<Fractional, Error> {
        relax(
            &self.points.iter().copied().map(Segment::point).collect::<Vec<_>>(),
            &self.corners,
            self.size,
            run,
        )
    }
}

/// Level 1: keeps, of each segment, the end with more mass. An end that no square holds never wins.
///
/// The paper gives a square one variable for left ends and one for right ends, which can double the
/// LP value once more. With one variable, as in [`relax`], the ratio of 16 holds.
pub fn keep_heavier_ends(
    segments: &[Segment],
    corners: &[Point],
    size: Size,
    fractional: &Fractional,
) -> PointCover {
    let squares = PointIndex::numbered(size, corners.iter().copied());
    let heavier = |segment: &Segment| {
        let [first, second] = segment.ends();
        if mass(squares.holding(second), fractional) > mass(squares.holding(first), fractional) {
            second
        } else {
            first
        }
    };
    PointCover::new(size, segments.iter().map(heavier).collect(), corners.to_vec())
}

/// Level 2: gives each point to the even or the odd horizontal lines, whichever bring it more mass.
///
/// A square belongs to the one line in [bottom, top). Returns the y of each line that gets points,
/// with its problem.
pub fn split_by_lines(problem: &PointCover, fractional: &Fractional) -> Vec<(i64, PointCover)> {
    let line_of = |corner: Point| -(-corner.y).div_euclid(problem.size.height());
    let squares = PointIndex::numbered(problem.size, problem.corners.iter().copied());
    let mut lines: BTreeMap<i64, (Vec<Point>, Vec<Point>)> = BTreeMap::new();
    for &point in &problem.points {
        // The squares that hold a point belong to two neighbouring lines: one even, and one odd.
        let upper = line_of(point);
        let mass_on = |line| {
            mass(squares.holding(point).filter(|&(corner, _)| line_of(corner) == line), fractional)
        };
        lines
            .entry(if mass_on(upper - 1) > mass_on(upper) { upper - 1 } else { upper })
            .or_default()
            .0
            .push(point);
    }
    for &corner in &problem.corners {
        lines.entry(line_of(corner)).and_modify(|line| line.1.push(corner));
    }
    let line = |(line, (points, corners))| {
        (line * problem.size.height(), PointCover::new(problem.size, points, corners))
    };
    lines.into_iter().map(line).collect()
}

/// Level 3: splits the points into those above the line at height `line`, and the rest.
pub fn split_at_line(problem: &PointCover, line: i64) -> [PointCover; 2] {
    let (above, rest) = problem.points.iter().partition(|point| point.y > line);
    [above, rest].map(|points| PointCover::new(problem.size, points, problem.corners.clone()))
}

/// The sum of the values of some squares, or `None` if there are none.
fn mass(squares: impl Iterator<Item = (Point, u32)>, fractional: &Fractional) -> Option<f32> {
    let wanted = if fractional.values.is_empty() { 1 } else { usize::MAX };
    let value = |(_, square)| fractional.values.get(square as usize).copied().unwrap_or(0.0);
    squares.take(wanted).map(value).reduce(|a, b| a + b)
}

/// Covers segments with at most 16 times the fewest of the given sites (Theorem 8).
///
/// The certificate is the first LP's dual. The ratio is promised only if that certificate confirms
/// it. Its time is that of two LPs of the instance's size. One for which `run` leaves no time is skipped.
///
/// # Errors
/// If the instance has no sites, has costs, a budget or a target, has no cover, or is too large.
pub fn lp_rounding(instance: &Instance, run: &Run) -> Result<Solution, Error> {
    let refuse = |reason| Unsupported::new(Algorithm::LpRounding, reason, Algorithm::Auto);
    if instance.figures().is_some() {
        return Err(refuse("covers ends, and not whole lines or areas").into());
    }
    if !instance.has_equal_shapes() {
        return Err(
            refuse("is about equal squares that never fill up, of which one is enough").into()
        );
    }
    if instance.footprint().radius().is_some() {
        return Err(refuse("is about squares, and cannot place discs").into());
    }
    let sites = Sites::new(instance)
        .ok_or_else(|| refuse("chooses among given sites, and there are none"))?;
    if instance.has_costs() || instance.goal() != Goal::All {
        return Err(refuse(
            "counts squares in a full cover, and cannot honour costs, a budget or a target",
        )
        .into());
    }
    let demand = Demand::new(instance);
    let entries = Model::estimate_entries(&demand, Some(&sites));
    let size = demand.reach();
    let segments: Vec<_> = demand.rows().map(|row| demand.segment(row)).collect();
    let corners: Vec<_> = sites.iter().map(|(corner, _)| corner).collect();

    let unreachable = |error| match error {
        Error::Uncoverable(_) => Error::Unreachable(Unreachable::new(instance)),
        other => other,
    };
    let first = relax_in_time(&segments, &corners, size, entries, run).map_err(unreachable)?;
    let points = keep_heavier_ends(&segments, &corners, size, &first);
    let kept: Vec<_> = points.points.iter().copied().map(Segment::point).collect();
    let second = relax_in_time(&kept, &corners, size, entries / 2, run).map_err(unreachable)?;
    let mut chosen = Vec::new();
    for (line, problem) in split_by_lines(&points, &second) {
        for side in split_at_line(&problem, line) {
            let cover = restricted_point_cover(&side, line).map_err(unreachable)?;
            chosen.extend(pick(side.corners(), cover.squares()));
        }
    }
    chosen.sort_unstable();
    chosen.dedup();

    let cover = Cover::from_corners(instance.footprint(), chosen);
    let first = Fractional { is_finished: first.is_finished && second.is_finished, ..first };
    Ok(first.confirm(Algorithm::LpRounding, RATIO, cover, &demand, run))
}

impl PointCover {
    fn square(&self, index: u32) -> Rect {
        Rect::at(self.corners[index as usize], self.size)
    }
}
