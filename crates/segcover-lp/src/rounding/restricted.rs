use std::cmp::Reverse;

use segcover_core::Point;
use segcover_range::{PointIndex, SquareSet};

use super::PointCover;
use crate::Error;

/// The result of [`restricted_point_cover`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RestrictedCover {
    squares: Vec<u32>,
    witnesses: Vec<Point>,
}

impl RestrictedCover {
    /// The chosen squares, as positions in [`PointCover::corners`]: at most two for each witness.
    pub fn squares(&self) -> &[u32] {
        &self.squares
    }

    /// Points of which no square holds two.
    pub fn witnesses(&self) -> &[Point] {
        &self.witnesses
    }
}

/// Level 4: Restricted-Point-Cover, within twice the LP value (Lemma 3).
///
/// All squares must meet the horizontal line at height `line`, and all points must lie on one side
/// of it; otherwise the result is a cover, but its witnesses prove nothing.
///
/// The uncovered point farthest from the line becomes a witness. Of the squares that hold it, the
/// leftmost and the rightmost are chosen. Every square stays available: the paper drops those that
/// overlap a chosen pair, though a low one may be alone in holding a later point.
///
/// Takes O(n log n) time, plus the squares near the witnesses.
///
/// # Errors
/// If no square holds some point.
pub fn restricted_point_cover(problem: &PointCover, line: i64) -> Result<RestrictedCover, Error> {
    let squares = PointIndex::numbered(problem.size, problem.corners.iter().copied());
    let mut points: Vec<_> = problem.points.iter().copied().enumerate().collect();
    points.sort_by_key(|(_, point)| Reverse(point.y.abs_diff(line)));

    let (mut cover, mut placed) = (RestrictedCover::default(), SquareSet::new(problem.size));
    for (index, witness) in points {
        if placed.holds(witness) {
            continue;
        }
        let (leftmost, rightmost) = squares
            .holding(witness)
            .min()
            .zip(squares.holding(witness).max())
            .ok_or(Error::Uncoverable(index))?;
        for (_, square) in [Some(leftmost), (rightmost.0.x != leftmost.0.x).then_some(rightmost)]
            .into_iter()
            .flatten()
        {
            placed.insert(problem.square(square).low());
            cover.squares.push(square);
        }
        cover.witnesses.push(witness);
    }
    Ok(cover)
}
