//! Edges of whole figures whose longitudes differ by more than half a turn.
//!
//! By RFC 7946 such an edge is straight in its coordinates, and goes the long way round. But
//! receivers and many tools write a step over the date line just so. The long ones get vertices here,
//! so that from then on every edge takes the short way.

use segcover_crs::Crs;

use super::strays::places;
use crate::{
    position::{Position, area, floats, position_of},
    read::features::{Features, Shape},
};

/// A step over the date line is shorter than this share of a turn.
const LONGEST_STEP: f64 = 1.0 / 3.0;
/// No quarter of an edge of a whole turn could be taken for such a step.
const PIECES: u8 = 4;

/// Tells the user of each edge that could have been meant the other way.
pub(super) fn settle(features: &mut Features, crs: &Crs) {
    let Some(turn) = crs.degrees_per_unit().map(|unit| (360.0 / unit).round()) else { return };
    let is_wide =
        |pair: &[Position]| (pair[1][0].to_f64() - pair[0][0].to_f64()).abs() > turn / 2.0;
    let has_wide = |path: &[Position]| {
        path.windows(2).any(is_wide) || path.len() > 2 && is_wide(&[path[0], path[path.len() - 1]])
    };
    if !features.parts().any(|part| has_wide(part.2)) {
        return;
    }
    let (runs_clockwise, mut short, mut long) = (features.runs_clockwise, Vec::new(), Vec::new());
    features.rewrite_shapes(|record, parts| {
        for (shape, path) in parts.iter_mut().filter(|part| has_wide(&part.1)) {
            path.extend(
                path.first()
                    .copied()
                    .filter(|first| *shape != Shape::Line && Some(first) != path.last()),
            );
            let course = Course {
                vertices: path.iter().copied().map(floats).collect(),
                shape: *shape,
                turn,
            };
            let is_plain_box = course.is_box(runs_clockwise);
            for edge in (0..path.len() - 1).rev() {
                let [from, to] = [course.vertices[edge], course.vertices[edge + 1]];
                if !is_wide(&path[edge..]) {
                } else if is_plain_box || course.goes_the_long_way(edge) {
                    let between = (1..PIECES).map(|piece| f64::from(piece) / f64::from(PIECES));
                    let between = between.map(|share| {
                        [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis]))
                    });
                    path.splice(edge + 1..edge + 1, between.filter_map(|at| position_of(at).ok()));
                    long.extend(((to[0] - from[0]).abs() != turn).then_some(record));
                } else {
                    short.push(record);
                }
            }
        }
    });
    let remarks = [
        (short, "the short way, over the date line", "put a vertex in its middle"),
        (
            long,
            "the long way round, straight in its coordinates",
            "write its longitudes past 180, as 181 for -179",
        ),
    ];
    for (mut records, way, remedy) in remarks.into_iter().filter(|remark| !remark.0.is_empty()) {
        records.dedup();
        let places = places(features, &records);
        features
            .warnings
            .push(format!("an edge of {places} is taken to go {way}; for the other way, {remedy}"));
    }
}

struct Course {
    vertices: Vec<[f64; 2]>,
    shape: Shape,
    turn: f64,
}

impl Course {
    /// Whether it is a box that, read as it stands, runs the way that its format asks.
    fn is_box(&self, runs_clockwise: bool) -> bool {
        let is_straight = |pair: &[[f64; 2]]| pair[0][0] == pair[1][0] || pair[0][1] == pair[1][1];
        let is_clockwise = runs_clockwise != (self.shape == Shape::Hole);
        self.shape != Shape::Line
            && self.vertices.len() == 5
            && self.vertices.windows(2).all(is_straight)
            && (area(&self.vertices) < 0.0) == is_clockwise
    }

    fn goes_the_long_way(&self, edge: usize) -> bool {
        let (vertices, last) = (&self.vertices, self.vertices.len() - 1);
        let [from, to] = [vertices[edge], vertices[edge + 1]];
        let rest = self.turn - (to[0] - from[0]).abs();
        if rest != 0.0 {
            return rest >= LONGEST_STEP * self.turn;
        }
        // From one side of the map to the other. Only a line that arrives and goes on has crossed it.
        let is_ring = self.shape != Shape::Line;
        let before = edge.checked_sub(1).or(is_ring.then_some(last - 1));
        let after = Some(edge + 2).filter(|&after| after <= last).or(is_ring.then_some(1));
        let is_off_the_seam = |index: Option<usize>| {
            index.is_some_and(|index| (vertices[index][0] - from[0]) % self.turn != 0.0)
        };
        let is_at_a_pole = from[1].abs() == self.turn / 4.0;
        is_at_a_pole || from[1] != to[1] || !is_off_the_seam(before) || !is_off_the_seam(after)
    }
}
